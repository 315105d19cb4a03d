//! The effects that ship: their populations, their particles and their pictures.

use ash_particles::{Effect, SimulationPath, Technique};
use host::{Device, Mesh, Rig, RigOptions, SKY, ScreenSpec, Shot};

use crate::support::*;

#[test]
fn the_classic_effects_hold_the_particles_of_the_cpu_reference() {
    for (name, seconds) in [("fire", 2.0), ("rain", 3.5), ("waterfall", 4.0), ("fireworks", 9.0)] {
        let effect = Effect::shipped(name).unwrap();
        let expected = reference::Expected::of(&effect, seconds.into());
        for setup in ALL {
            let mut rig = setup.rig();
            let (id, _) = rig.play(&effect);
            rig.run(seconds, 20.0).unwrap();
            // With coarse sines, a shell's error grows for eight seconds.
            let tolerance = if setup.is_coarse() && name == "fireworks" { 0.1 } else { 5e-3 };
            expected.assert_matches(&rig.snapshot(id).unwrap(), tolerance, 0.0);
        }
    }
}

#[test]
fn steady_populations_do_not_depend_on_the_frame_rate() {
    for setup in ALL {
        let mut rig = setup.rig();
        for (name, expected, tolerance) in
            [("fire", 200.0, 0.0), ("rain", 7500.0, 1.0), ("waterfall", 755.0, 15.0)]
        {
            let (id, instance) = rig.play(&Effect::shipped(name).unwrap());
            for frames_a_second in [1.0, 20.0, 144.0] {
                rig.particles.reset(instance).unwrap();
                rig.run(4.0, frames_a_second).unwrap();
                assert_near(rig.alive() as f32, expected, tolerance);
            }
            assert_eq!(rig.particles.effect_stats(id).unwrap().dropped, 0);
            rig.particles.unload(id).unwrap();
        }
    }
}

#[test]
fn fireworks_average_nine_hundred() {
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        let (_, instance) = rig.play(&Effect::shipped("fireworks").unwrap());
        for frames_a_second in [2.0, 13.0] {
            rig.particles.reset(instance).unwrap();
            rig.run(8.0, frames_a_second).unwrap();
            let counts =
                (0..40).map(|_| (rig.run(1.0, frames_a_second).unwrap(), rig.particles.stats().alive).1);
            assert_near(counts.sum::<u64>() as f32 / 40.0, 900.0, 45.0);
        }
    }
}

#[test]
fn every_shipped_effect_looks_the_same_on_both_paths_and_drops_nothing() {
    let others: &[Setup] =
        if *MATRIX == Matrix::Complement { &[] } else { &[Setup::Workaround, Setup::SwiftShader] };
    let mut rigs: Vec<_> =
        PATHS.iter().chain(others).map(|&setup| (setup, setup.rig_with(ScreenSpec::new(240, 160)))).collect();
    for (index, name) in Effect::shipped_names().enumerate() {
        if index == 4 {
            // After the four classic effects. Additive particles come in another order on each path, and an 8-bit
            // target rounds after each one, which over the spiral's dozens of dim layers costs a few decibels.
            rigs.iter_mut().for_each(|(_, rig)| rig.set_screen(float_screen(240, 160)).unwrap());
        }
        let effect = Effect::shipped(name).unwrap();
        // Both paths draw every effect. Short of the full matrix, each other setup draws one in three.
        let has_turn = |setup: Setup| {
            *MATRIX == Matrix::Full || PATHS.contains(&setup) || index % 3 == setup as usize % 3
        };
        let pictures = rigs.iter_mut().filter(|(setup, _)| has_turn(*setup)).map(|(setup, rig)| {
            let shot = Shot::of(&effect, rig).unwrap();
            rig.look(&shot);
            rig.background = SKY;
            rig.set_scenery(&Mesh::terrain()).unwrap();
            rig.adjust(|settings| settings.technique = Technique::Full).unwrap();
            let empty = rig.shot(0.0);

            let (id, instance) = rig.play(&effect);
            rig.particles.teleport(instance, shot.emitter).unwrap();
            (0..5).for_each(|_| rig.draw(shot.seconds / 6.0).unwrap());
            let picture = rig.shot(shot.seconds / 6.0);
            assert!(picture.share_off(&empty, 8) > 0.005, "{name} cannot be seen");
            assert_eq!(rig.stats().unwrap().dropped, 0, "{name}");
            rig.particles.unload(id).unwrap();
            (*setup, picture)
        });
        let pictures: Vec<_> = pictures.collect();
        let of = |wanted| &pictures.iter().find(|(setup, _)| *setup == wanted).unwrap().1;
        for (setup, picture) in &pictures {
            let decibels = likeness(&effect, picture, of(Setup::Compute));
            match setup {
                // With one stream, parents are stepped by another shader, which may round otherwise.
                Setup::Workaround if effect.kinds.iter().any(|kind| kind.birth.parent.is_some()) => {
                    let decibels = likeness(&effect, picture, of(Setup::Feedback));
                    assert!(decibels >= 80.0, "{name}: {decibels} dB");
                }
                Setup::Workaround => assert_eq!(picture, of(Setup::Feedback), "{name}"),
                Setup::SwiftShader => assert!(decibels >= 30.0, "{name}: {decibels} dB"),
                _ if host::is_chaotic(&effect) => assert!(decibels >= 45.0, "{name}: {decibels} dB"),
                Setup::Feedback | Setup::Compute => assert!(decibels >= 50.0, "{name}: {decibels} dB"),
            }
        }
    }
}

#[test]
fn feedback_is_taken_only_where_the_host_enabled_it_and_the_path_says_why() {
    let screen = ScreenSpec::new(8, 8);
    let lacking =
        CHOSEN_DEVICE.is_none().then_some((Setup::SwiftShader, false, "no VK_EXT_transform_feedback"));
    for (setup, is_bare, reason) in lacking.into_iter().chain([(Setup::Compute, true, "did not enable")]) {
        let device = Device::new(host::DeviceOptions { is_bare, ..setup.device() }).unwrap();
        let automatic = Rig::new(&device, RigOptions::new(screen, None)).unwrap();
        assert_eq!(automatic.particles.path(), SimulationPath::Compute);
        assert!(automatic.particles.path_reason().contains(reason));
        assert_refused(
            Rig::new(&device, RigOptions::new(screen, Some(SimulationPath::Feedback))).map(drop),
            &["feedback path", reason],
        );
    }
}

#[test]
fn feedback_works_when_the_host_enabled_point_sizes() {
    let setup = Setup::Feedback;
    let device = host::DeviceOptions { geometry_point_size: true, ..setup.device() };
    let (mut rig, effect) =
        (setup.rig_on(device, setup.options(ScreenSpec::new(8, 8))), Effect::shipped("fireworks").unwrap());
    let (id, _) = rig.play(&effect);
    (0..10).for_each(|_| rig.draw(0.5).unwrap());
    reference::assert_matches(&rig.snapshot(id).unwrap(), &effect, 5.0, 5e-3, 0.0);
}

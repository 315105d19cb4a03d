//! Loading on other threads, from archives, and beside what is loaded.

use std::collections::HashMap;
use std::io;

use ash_particles::effect::{Effect, Sprite};
use ash_particles::glam::Vec3;
use ash_particles::{Environment, Error, Fog, Loader, LocalLight, PipelineCreation, PreparedEffect};
use host::RigOptions;

use crate::support::*;

const COMPILING: [&str; 3] =
    ["vkCreateComputePipelines", "vkCreateGraphicsPipelines", "vkCreateShaderModule"];

fn painted(side: u32, color: [u8; 4]) -> Effect {
    let mut effect = single("life = 99\nlook.size = 0.5");
    let pixels = color.repeat((side * side) as usize);
    effect.kinds[0].look.sprites = vec![Sprite::from_rgba8(side, side, &pixels).unwrap()];
    effect
}

#[test]
fn effects_are_made_ready_on_other_threads_while_frames_go_on() {
    fn shared<T: Send + Sync + 'static>() {}
    shared::<Loader>();
    shared::<PreparedEffect>();

    for setup in PATHS {
        let options = RigOptions {
            pipeline_creation: PipelineCreation::AheadOfTime,
            ..setup.options(float_screen(64, 64))
        };
        let mut rig = setup.rig_on(setup.device(), options);
        rig.play(&Effect::shipped("smoke").unwrap());
        let threads = ["fire", "rain", "fire"].map(|name| {
            let loader = rig.particles.loader();
            std::thread::spawn(move || loader.prepare(&Effect::shipped(name).unwrap()).unwrap())
        });
        while !threads.iter().all(|thread| thread.is_finished()) {
            rig.draw(0.01).unwrap();
        }
        let [fire, _, _] = threads.map(|thread| rig.particles.add_effect(thread.join().unwrap()).unwrap());
        let instance = rig.particles.spawn(fire, Vec3::ZERO).unwrap();
        rig.particles.set_seed(instance, reference::SEED).unwrap();
        rig.draw(0.5).unwrap();
        let effect = Effect::shipped("fire").unwrap();
        reference::assert_matches(&rig.snapshot(fire).unwrap(), &effect, 0.5, 1e-3, 0.0);
    }
}

#[test]
fn an_environment_that_a_loader_has_prepared_makes_no_pipeline_nor_do_its_lights_as_they_come_and_go() {
    for setup in PATHS {
        let mut rig = spy::rig_made_ahead(setup);
        rig.play(&single("life = 9\nlook.lit = 1"));
        let mut environment = Environment::default();
        environment.lights = vec![LocalLight::point(Vec3::Z * 3.0, Vec3::ONE * 9.0, 99.0)];
        environment.fog = Some(Fog::new(Vec3::ZERO, 0.01));
        rig.particles.loader().prepare_environment(&environment).unwrap();
        assert!(!spy::take_calls(&COMPILING).is_empty());

        let [lit, unlit] = [1, 0].map(|count| {
            environment.lights.truncate(count);
            rig.particles.set_environment(&environment).unwrap();
            total_light(&rig.shot(0.1)).x
        });
        assert!(lit > 1.3 * unlit && unlit > 0.0 && rig.particles.environment().fog.is_some());
        assert_eq!(spy::take_calls(&COMPILING), [""; 0]);
    }
}

#[test]
fn what_a_loader_has_prepared_is_taken_in_with_no_pipeline() {
    for setup in PATHS {
        let mut rig = spy::rig_made_ahead(setup);
        let loader = rig.particles.loader();
        let [first, second] = [painted(8, [255; 4]), Effect::shipped("portal").unwrap()];
        let [first, second] = [first, second].map(|effect| loader.prepare(&effect).unwrap());
        let spec = float_screen(64, 64);
        let screen = host::Screen::new(&rig.device.clone(), &mut rig.memory, spec).unwrap();
        loader.prepare_target(&screen.target()).unwrap();
        assert!(!spy::take_calls(&COMPILING).is_empty());

        let id = rig.particles.add_effect(first).unwrap();
        // SAFETY: the screen describes itself, and outlives the frames that draw to it.
        let target = unsafe { rig.particles.add_target(&screen.target()) }.unwrap();
        rig.particles.spawn(id, Vec3::ZERO).unwrap();
        rig.draw(0.1).unwrap();
        rig.particles.replace_prepared(id, second).unwrap();
        rig.draw(0.1).unwrap();
        assert!(rig.alive() > 1000);
        assert_eq!(spy::take_calls(&COMPILING), [""; 0]);
        rig.particles.remove_target(target).unwrap();
        // SAFETY: no frame has used it.
        unsafe { screen.destroy(&mut rig.memory) };
    }
}

#[test]
fn a_loader_serves_only_its_own_service_and_only_while_that_lasts() {
    let (first, mut second) = (Setup::Compute.rig(), Setup::Compute.rig());
    let loader = first.particles.loader();
    let prepared = loader.prepare(&single("")).unwrap();
    assert_refused(second.particles.add_effect(prepared.clone()), &["another service"]);
    assert_refused(loader.prepare(&Effect::default()), &["at least one [[kind]]"]);
    drop(first);
    assert!(matches!(loader.prepare(&single("")), Err(Error::Stale(_))));
    drop(prepared);
}

#[test]
fn a_new_sprite_uploads_only_itself() {
    for setup in PATHS {
        let mut rig = setup.rig();
        let held = |rig: &Checked| rig.memory.device_bytes + rig.memory.mapped_bytes;
        let place = |rig: &mut Checked, effect: &Effect, x: f32| {
            let (id, instance) = rig.play(effect);
            rig.particles.teleport(instance, Vec3::X * x).unwrap();
            id
        };
        let large = place(&mut rig, &painted(1024, [255, 0, 0, 255]), -1.0);
        place(&mut rig, &painted(8, [0, 255, 0, 255]), 0.0);
        (0..300).for_each(|_| rig.step(0.01).unwrap());
        let before = held(&rig);

        place(&mut rig, &painted(8, [0, 0, 255, 255]), 1.0);
        let picture = rig.shot(0.01);
        assert!(held(&rig) < before + (1 << 20), "{before} bytes became {}", held(&rig));
        for (x, color) in [(-1.0, Vec3::X), (0.0, Vec3::Y), (1.0, Vec3::Z)] {
            assert_color(at(&picture, x, 0.0), color.into(), 0.01);
        }

        // The texture shrinks, and the sprites that stay move within it.
        rig.particles.unload(large).unwrap();
        rig.run(0.1, 100.0).unwrap();
        assert!(held(&rig) + (4 << 20) < before);
        assert_color(at(&rig.shot(0.0), 1.0, 0.0), [0.0, 0.0, 1.0], 0.01);
    }
}

#[test]
fn an_effect_and_all_that_it_names_load_from_an_archive() {
    let file = |path: &str| std::fs::read(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let mut archive = HashMap::from([
        ("fx/gate.toml", file("effects/portal.toml")),
        ("fx/portal.glsl", file("effects/portal.glsl")),
        ("fx/portal.glsl.spirv", file("effects/portal.glsl.spirv")),
        ("fx/dot.toml", b"version = 1\n[[kind]]\nlook.sprites = ['..\\art/./dot.png']".to_vec()),
    ]);
    let read = |archive: &HashMap<&str, Vec<u8>>, name| {
        let resolver = |name: &str| archive.get(name).cloned().ok_or(io::ErrorKind::NotFound.into());
        Effect::from_resolver(name, &resolver)
    };
    assert_eq!(read(&archive, "fx\\gate.toml").unwrap(), Effect::shipped("portal").unwrap());
    assert_refused(read(&archive, "fx/none.toml"), &["fx/none.toml"]);
    assert_refused(read(&archive, "fx/dot.toml"), &["dot.toml:3:", "art/dot.png"]);

    if cfg!(feature = "images") {
        let png = host::Picture::from_fn(2, 2, |_, _| Vec3::X.extend(1.0)).png().unwrap();
        let red = Sprite::from_rgba8(2, 2, &[255, 0, 0, 255].repeat(4)).unwrap();
        assert_eq!(Sprite::from_bytes(&png).unwrap(), red);
        archive.insert("art/dot.png", png);
        assert_eq!(read(&archive, "fx/dot.toml").unwrap().kinds[0].look.sprites, [red]);
    }
}

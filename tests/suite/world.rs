//! The host's world: its up axis, its wind, its solids, and what comes back to it.

use std::f32::consts::FRAC_PI_2;

use ash_particles::effect::{Effect, Event, Volume};
use ash_particles::glam::{Mat4, Quat, Vec3, vec3};
use ash_particles::{Camera, Error, Technique, Transform, UpAxis};
use host::{RigOptions, ScreenSpec, Shot};

use crate::support::*;

fn rig_with_options(setup: Setup, screen: ScreenSpec, change: impl FnOnce(&mut RigOptions)) -> Checked {
    let mut options = setup.options(screen);
    change(&mut options);
    let mut rig = setup.rig_from(options);
    rig.adjust(|settings| settings.technique = Technique::Full).unwrap();
    rig
}

#[test]
fn every_shipped_effect_stands_upright_under_every_up_axis_with_feedback() {
    assert_shipped_effects_stand_upright(Setup::Feedback);
}

#[test]
fn every_shipped_effect_stands_upright_under_every_up_axis_with_compute() {
    assert_shipped_effects_stand_upright(Setup::Compute);
}

/// A world turned with its camera gives the same picture.
///
/// Each axis needs shaders of its own, so only the full matrix tries every effect under both axes on both paths. Otherwise one path
/// tries every effect with Z up, and the other the first few with Y down. The complement swaps the paths.
fn assert_shipped_effects_stand_upright(setup: Setup) {
    let worlds = [(UpAxis::Y, 0.0), (UpAxis::Z, FRAC_PI_2), (UpAxis::NegativeY, 2.0 * FRAC_PI_2)];
    let mut rigs = worlds.map(|(up, angle)| {
        (
            rig_with_options(setup, float_screen(120, 80), |options| options.up = up),
            Mat4::from_rotation_x(angle),
        )
    });
    for (index, name) in Effect::shipped_names().enumerate() {
        let axes: &[usize] = match *MATRIX {
            Matrix::Full => &[1, 2],
            _ if (setup == Setup::Compute) == (*MATRIX == Matrix::Usual) => &[1],
            _ if index < 4 => &[2],
            _ => continue,
        };
        let effect = Effect::shipped(name).unwrap();
        let mut picture = |world: usize| {
            let (rig, turn) = &mut rigs[world];
            let shot = Shot::of(&effect, rig).unwrap();
            rig.look(&shot);
            rig.camera.view *= turn.inverse();
            let (id, instance) = rig.play(&effect);
            rig.particles.teleport(instance, turn.transform_point3(shot.emitter)).unwrap();
            rig.run(shot.seconds * 0.8, 4.0 / shot.seconds / 0.8).unwrap();
            (rig.shot(shot.seconds * 0.2), rig.particles.unload(id).unwrap()).0
        };
        let upright = picture(0);
        assert!(total_light(&upright).max_element() > 1.0, "{name}");
        for decibels in axes.iter().map(|&world| likeness(&effect, &picture(world), &upright)) {
            assert!(decibels > 35.0, "{name}: {decibels} dB");
        }
    }
}

#[test]
fn in_pixels_with_y_down_things_fall_down_the_screen_and_sprites_are_upright() {
    let mut arrow = single("motion.acceleration = [0, -2, 0]\nlife = 9");
    let red_over_green = [[255, 0, 0, 255].repeat(32), [0, 255, 0, 255].repeat(32)].concat();
    arrow.kinds[0].look.sprites =
        vec![ash_particles::effect::Sprite::from_rgba8(8, 8, &red_over_green).unwrap()];
    for setup in PATHS {
        let mut rig = rig_with_options(setup, float_screen(64, 64), |options| options.up = UpAxis::NegativeY);
        let from_pixels = Mat4::from_translation(vec3(-1.0, -1.0, 0.5))
            * Mat4::from_scale(vec3(1.0 / 32.0, 1.0 / 32.0, 1e-3));
        rig.camera = Camera::new(Mat4::IDENTITY, from_pixels);
        let (_, instance) = rig.play(&arrow);
        rig.particles.teleport(instance, Transform::at(vec3(20.0, 10.0, 0.0)).with_scale(16.0)).unwrap();
        let picture = rig.shot(1.0);
        assert_color(picture.at(20, 26 - 5), [1.0, 0.0, 0.0], 0.01);
        assert_color(picture.at(20, 26 + 5), [0.0, 1.0, 0.0], 0.01);
    }
}

#[test]
fn the_wind_acts_through_drag_in_either_space() {
    for (setup, space) in PATHS_AND_DRIVERS.into_iter().flat_map(|setup| [(setup, "world"), (setup, "local")])
    {
        let mut rig = setup.rig();
        let kind = |name, motion| {
            format!(
                "[[kind]]\nname = '{name}'\nlife = 9\nbirth.bursts = [{{ count = 1 }}]\nmotion = {{ {motion} }}\n"
            )
        };
        let kinds = kind("a", "drag = 2") + &kind("b", "drag = 2, world_wind = 0.5") + &kind("c", "");
        let (id, instance) = rig.play(&effect(&format!("space = '{space}'\n{kinds}")));
        let turn = Quat::from_rotation_z(1.0);
        rig.particles.teleport(instance, Transform::IDENTITY.with_rotation(turn).with_scale(2.0)).unwrap();
        rig.particles.set_wind(Vec3::X * 3.0).unwrap();
        rig.run(1.0, 7.0).unwrap();
        for (particle, share) in rig.snapshot(id).unwrap().iter().zip([1.0, 0.5, 0.0]) {
            let velocity = if space == "local" { turn * particle.velocity * 2.0 } else { particle.velocity };
            assert!(
                velocity.abs_diff_eq(Vec3::X * 3.0 * share * (1.0 - (-2.0_f32).exp()), 1e-3),
                "{velocity}"
            );
        }
        assert_refused(rig.particles.set_wind(Vec3::NAN), &["wind"]);
    }
}

#[test]
fn particles_that_opt_in_bounce_off_each_of_the_hosts_shapes() {
    let falling = |colliders| single(&format!("life = 9\nbirth.velocity = [0, -4, 0]\n{colliders}"));
    let (center, lying) = (Vec3::ZERO, Quat::from_rotation_z(FRAC_PI_2));
    // Each has its top at y = −2.
    let solids = [
        (Volume::GROUND, Transform::at(Vec3::Y * -2.0)),
        (Volume::Sphere { center, radius: 0.5 }, Transform::at(Vec3::Y * -3.0).with_scale(2.0)),
        (
            Volume::Box { center, size: vec3(2.0, 9.0, 9.0) },
            Transform::at(Vec3::Y * -3.0).with_rotation(lying),
        ),
        (Volume::Capsule { center, radius: 1.0, length: 2.0 }, Transform::at(Vec3::Y * -4.0)),
        (
            Volume::Capsule { center, radius: 1.0, length: 6.0 },
            Transform::at(vec3(2.0, -3.0, 0.0)).with_rotation(lying),
        ),
    ];
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        let (solid, ball) =
            rig.play(&falling("motion.colliders = [{ shape = { type = 'host' }, bounce = 0.5 }]"));
        let (ghost, _) = rig.play(&falling(""));
        for (shape, transform) in solids {
            let collider = rig.particles.add_collider(shape, transform).unwrap();
            rig.particles.reset(ball).unwrap();
            rig.run(1.0, 3.0).unwrap();
            let particle = rig.snapshot(solid).unwrap()[0];
            assert!(particle.position.abs_diff_eq(Vec3::NEG_Y, 2e-3), "{shape:?}: {particle:?}");
            assert_eq!(rig.particles.collider(collider).unwrap().0, shape);
            rig.particles.remove_collider(collider).unwrap();
            assert!(matches!(rig.particles.move_collider(collider, Vec3::ZERO), Err(Error::Stale(_))));
        }
        assert_near(rig.snapshot(ghost).unwrap()[0].position.y, -20.0, 1e-3);
        assert_refused(rig.particles.add_collider(Volume::Host {}, center), &["a plane, a sphere"]);
        assert_refused(
            rig.particles.add_collider(Volume::Sphere { center, radius: -1.0 }, center),
            &["radius"],
        );
        let crowd = (0..65).try_for_each(|_| rig.particles.add_collider(Volume::GROUND, center).map(drop));
        assert_refused(crowd, &["colliders", "limit is 64"]);
    }
}

#[test]
fn a_solid_that_the_host_moves_bats_what_is_in_its_way() {
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        let (id, instance) =
            rig.play(&single("life = 9\nmotion.colliders = [{ shape = { type = 'host' }, bounce = 0.5 }]"));
        let ball = Volume::Sphere { center: Vec3::ZERO, radius: 1.0 };
        let bat = rig.particles.add_collider(ball, Vec3::X * -6.0).unwrap();
        rig.step(0.01).unwrap();
        rig.particles.move_collider(bat, Vec3::X * 4.0).unwrap();
        rig.step(0.01).unwrap();
        // It is hit halfway through the step at 1,000 a second, and leaves half as fast again.
        let particle = rig.snapshot(id).unwrap()[0];
        assert!(particle.velocity.abs_diff_eq(Vec3::X * 1500.0, 1.0), "{particle:?}");
        assert_near(particle.position.x, 7.5, 0.01);
        assert!(rig.particles.bounds(instance).unwrap().is_none_or(|bounds| bounds.max.x > 7.5));
    }
}

#[test]
fn deaths_and_collisions_come_back_in_order_with_their_places() {
    let dropped = "[[kind]]\nname = 'quiet'\nlife = 0.1\nbirth.rate = 50\n\
        [[kind]]\nlife = 1.25\nreport = ['death', 'collision']\nbirth = { bursts = [{ count = 1 }], velocity = [1, 0, 0] }\n\
        motion = { acceleration = [0, -2, 0], colliders = [{ shape = { type = 'plane', point = [0, -1, 0] } }] }";
    for (setup, space) in ALL.into_iter().flat_map(|setup| [(setup, "world"), (setup, "local")]) {
        let mut rig = setup.rig();
        let (id, instance) = rig.play(&effect(&format!("space = '{space}'\n{dropped}")));
        rig.particles.teleport(instance, Vec3::Z * 5.0).unwrap();
        for frames_a_second in [0.5, 31.0] {
            rig.run(2.0, frames_a_second).unwrap();
            rig.stats().unwrap();
            let [hit, death] = rig.particles.take_events()[..] else { panic!("expected two events") };
            for (found, event, position, normal, velocity) in [
                (hit, Event::Collision, vec3(1.0, -1.0, 5.0), Vec3::Y, vec3(1.0, -2.0, 0.0)),
                (death, Event::Death, vec3(1.25, -0.8125, 5.0), Vec3::ZERO, vec3(1.0, 0.5, 0.0)),
            ] {
                assert_eq!((found.event, found.instance, found.effect, found.kind), (event, instance, id, 1));
                let pairs = [(found.position, position), (found.normal, normal), (found.velocity, velocity)];
                assert!(pairs.iter().all(|(found, wanted)| found.abs_diff_eq(*wanted, 5e-3)), "{found:?}");
            }
            rig.particles.reset(instance).unwrap();
        }
    }
}

#[test]
fn events_beyond_the_limit_are_counted_and_a_prewarm_or_a_removal_reports_none() {
    for setup in PATHS_AND_DRIVERS {
        let mut rig = rig_with_options(setup, ScreenSpec::new(8, 8), |options| options.max_events = 100);
        let (_, warm) = rig.play(&effect("prewarm = 5\n[[kind]]\nreport = ['death']\nbirth.rate = 10"));
        rig.step(0.3).unwrap();
        rig.particles.remove(warm).unwrap();
        rig.run(2.0, 4.0).unwrap();
        assert_eq!(rig.particles.take_events().len(), 3);

        let flash = effect(
            "[[kind]]\nlife = 0.1\nreport = ['death']\nbirth.bursts = [{ count = 130 }, { count = 20, time = 0.5 }]",
        );
        let id = rig.particles.load(&flash).unwrap();
        let gone = rig.particles.play(id, Vec3::ZERO).unwrap();
        rig.run(2.0, 4.0).unwrap();
        let events = rig.particles.take_events();
        assert_eq!((events.len(), rig.particles.stats().events_lost), (100, 50));
        assert!(events.iter().all(|event| event.instance == gone) && rig.particles.take_events().is_empty());
    }
}

#[test]
fn an_effect_that_floods_the_events_does_not_crowd_out_anothers() {
    for setup in PATHS_AND_DRIVERS {
        let mut rig = rig_with_options(setup, ScreenSpec::new(8, 8), |options| options.max_events = 100);
        let mut play = |life: f32, count: u32| {
            rig.play(&effect(&format!(
                "[[kind]]\nlife = {life}\nreport = ['death']\nbirth.bursts = [{{ count = {count} }}]"
            )))
            .0
        };
        // One event comes in the same step as the flood, after it, and ten come when the list is already full.
        let effects = [play(0.1, 5000), play(0.2, 1), play(0.9, 10)];
        rig.run(2.0, 4.0).unwrap();
        let events = rig.particles.take_events();
        assert_eq!(effects.map(|id| events.iter().filter(|event| event.effect == id).count()), [89, 1, 10]);
        assert_eq!(rig.particles.stats().events_lost, 4911);
        assert!(events.is_sorted_by_key(|event| effects.iter().position(|&id| id == event.effect)));
    }
}

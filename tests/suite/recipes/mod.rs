//! Runs the recipes of `docs/recipes.md`. Each file beside this one is a block of that page.

mod beam;
mod bullet_holes;
mod hot_reload;
mod lights;
mod slow_motion;
mod water;
mod weapon;
mod weather;

use ash_particles::Effect;
use ash_particles::glam::{Mat4, Vec3, vec3};
use host::Mesh;

use crate::support::*;

#[test]
fn the_page_shows_just_the_code_that_is_tested() {
    let read =
        |path: &str| std::fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let page: String = read("docs/recipes.md");
    let shown = Vec::from_iter(page.split("```rust\n").skip(1).map(|rest| rest.split("```").next().unwrap()));
    let names = ["beam", "bullet_holes", "weather", "water", "weapon", "slow_motion", "hot_reload", "lights"];
    assert_eq!(shown, names.map(|name| read(&format!("tests/suite/recipes/{name}.rs"))));
}

#[test]
fn a_beam_spans_two_moving_points() {
    for setup in PATHS {
        let mut rig = setup.rig();
        let (_, instance) = rig.play(&Effect::shipped("beam").unwrap());
        for height in [-1.0, 0.0, 1.0] {
            beam::aim_beam(&mut rig.particles, instance, vec3(-1.8, height, 0.0), vec3(1.8, height, 0.0))
                .unwrap();
            rig.run(0.3, 10.0).unwrap();
        }
        let picture = rig.shot(0.1);
        assert!([-1.0, 0.0, 1.0].into_iter().all(|x| at(&picture, x, 1.0).x > 1.0));
        assert!(at(&picture, 0.0, -1.0).x < 0.3);
    }
}

#[test]
fn bullet_holes_mark_a_wall_and_the_oldest_give_way() {
    for setup in PATHS {
        let (mut rig, mut wall) = (setup.rig(), Mesh::default());
        wall.wall(Vec3::ZERO, Vec3::X * 20.0, Vec3::Y * 20.0, Vec3::ONE);
        rig.set_scenery(&wall).unwrap();
        let (holes, bare) = (bullet_holes::start_holes(&mut rig.particles).unwrap(), rig.shot(0.1));
        for (hit, shots) in [(Vec3::NEG_X, 1), (Vec3::X, 200)] {
            (0..shots).for_each(|_| bullet_holes::shoot(&mut rig.particles, holes, hit, Vec3::Z).unwrap());
            rig.step(0.1).unwrap();
            let picture = rig.shot(0.1);
            assert!(at(&picture, hit.x, 0.0).x < 0.5 * at(&bare, hit.x, 0.0).x);
            assert_eq!(at(&picture, -hit.x, 0.0), at(&bare, -hit.x, 0.0));
        }
    }
}

#[test]
fn rain_stays_all_round_a_fast_camera_and_takes_the_wind() {
    for setup in PATHS {
        let mut rig = setup.rig();
        let rain = weather::start_rain(&mut rig.particles, Vec3::ZERO).unwrap();
        for frame in 0..=40 {
            weather::follow(&mut rig.particles, rain, Vec3::X * 2.5 * frame as f32, Vec3::Z * 3.0).unwrap();
            rig.step(0.1).unwrap();
        }
        let id = rig.particles.instance(rain).unwrap().effect;
        let drops = rig.snapshot(id).unwrap();
        let just_ahead: usize = drops.iter().filter(|drop| (100.0..105.0).contains(&drop.position.x)).count();
        assert!((650..850).contains(&just_ahead) && drops[0].velocity.abs_diff_eq(vec3(0.0, -9.0, 3.0), 0.1));
    }
}

#[test]
fn water_goes_between_the_two_halves_of_one_particle() {
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.play(&single("look = { size = 3, blend = 'blended' }"));
        let views = water::split_at_water(&mut rig.particles, 0.5).unwrap();
        // SAFETY: `frame` gives a command buffer that is recording, and each pass leaves the images in the target's layouts.
        let frame = rig.frame(0.1, |rig, cmd| unsafe {
            rig.screen.pass(cmd, rig.background, || ());
            // This water is so murky that it hides all that was drawn before it.
            let murky = || rig.screen.pass(cmd, [0.0, 0.0, 0.5, 1.0], || ());
            Ok(water::draw(&mut rig.particles, (cmd, rig.target, &mut rig.memory), rig.camera, views, murky)?)
        });
        frame.unwrap();
        let picture = rig.picture().unwrap();
        assert_color(at(&picture, 0.0, 0.75), [1.0; 3], 0.01);
        assert_color(at(&picture, 0.0, 0.25), [0.0, 0.0, 0.5], 0.01);
    }
}

#[test]
fn a_muzzle_flash_stays_on_the_weapon_and_out_of_the_world() {
    for setup in PATHS {
        let mut rig = setup.rig();
        let (flash, in_world) = rig.play(&single("look.size = 0.5"));
        rig.particles.set_view_mask(in_world, !weapon::WEAPON).unwrap();
        weapon::fire(&mut rig.particles, flash, vec3(1.0, -1.0, -1.0)).unwrap();
        let flat = rig.camera;
        for x in [0.0, 1.0] {
            let mut moved = flat;
            moved.view *= Mat4::from_translation(Vec3::NEG_X * x);
            let views =
                weapon::cameras(moved, flat.projection).map(|camera| (camera, rig.particles.settings()));
            // SAFETY: `frame` gives a command buffer that is recording.
            rig.frame(0.1, |rig, cmd| unsafe { rig.record_views(cmd, &views) }).unwrap();
            let picture = rig.picture().unwrap();
            assert_eq!(
                [at(&picture, 1.0, -1.0).x, at(&picture, -x, 0.0).x, total_light(&picture).x],
                [1.0, 1.0, 128.0]
            );
        }
    }
}

#[test]
fn slow_motion_spares_the_instances_that_are_exempt() {
    for setup in PATHS {
        let mut rig = setup.rig();
        let (id, _) = rig.play(&single("life = 9\nbirth.velocity = [2, 0, 0]"));
        let players = rig.particles.spawn(id, Vec3::ZERO).unwrap();
        for _ in 0..10 {
            let step: f32 = slow_motion::slow_down(&mut rig.particles, 0.1, 0.25, &[players]).unwrap();
            rig.step(step).unwrap();
        }
        for particle in <[_; 2]>::try_from(rig.snapshot(id).unwrap()).unwrap() {
            assert_near(particle.position.x, if particle.instance == players { 2.0 } else { 0.5 }, 1e-4);
        }
    }
}

#[test]
fn a_reload_changes_live_particles_and_a_broken_file_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("glow.toml");
    let write = |look: &str| {
        std::fs::write(
            &path,
            format!("version = 1\n[[kind]]\nlife = 9\nbirth.bursts = [{{ count = 1 }}]\nlook.{look}"),
        )
        .unwrap()
    };
    for setup in PATHS {
        // A loader makes every pipeline that could be needed, so this host declares few uses.
        let uses =
            ash_particles::Uses::default().with_techniques(&[]).with_debug_views(&[]).with_splat(false);
        let uses = uses.with_depth_order(ash_particles::DepthOrder::Standard);
        let mut rig = setup.rig_from(host::RigOptions { uses, ..setup.options(float_screen(64, 64)) });
        rig.camera = flat_camera(&rig.screen.spec);
        write("size = 1");
        let (id, _) = rig.play(&Effect::from_file(&path).unwrap());
        rig.step(0.1).unwrap();
        assert_eq!(hot_reload::watched(&rig.particles, id, &path).unwrap(), [path.as_path()]);
        for (look, is_valid) in [("size = 2", true), ("siz = 3", false)] {
            write(look);
            let loaded = hot_reload::start_reload(&rig.particles, path.clone()).join().unwrap();
            assert_eq!(hot_reload::finish_reload(&mut rig.particles, id, loaded).is_ok(), is_valid);
            assert_eq!(lit_size(&rig.shot(0.1)), [32, 32]);
        }
    }
}

#[test]
fn the_nearest_of_equal_lights_are_kept() {
    for setup in PATHS {
        let mut rig = setup.rig();
        let lamp = rig.particles.load(&effect("[[light]]\n[[kind]]")).unwrap();
        [30.0, 5.0, 20.0, 10.0].into_iter().for_each(|x| _ = rig.particles.spawn(lamp, Vec3::X * x).unwrap());
        rig.step(0.1).unwrap();
        let kept = lights::brightest_lights(&rig.particles, Vec3::ZERO, 2);
        assert_eq!(Vec::from_iter(kept.iter().map(|light| light.position.x)), [5.0, 10.0]);
    }
}

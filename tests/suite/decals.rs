//! Sprites that are projected onto the scene, and kinds that recycle their oldest particles.

use ash_particles::effect::{Layer, Role};
use ash_particles::glam::{Quat, Vec2, Vec3, vec2, vec3};
use ash_particles::{BurstDesc, Content, Effect, Transform};
use host::{Mesh, Picture, ScreenSpec};

use crate::support::*;

/// A decal of side 2 that is projected along −Z.
fn facing_camera(look: &str) -> Effect {
    single(&format!("look = {{ size = 2, axis = [0, 0, 1], decal = {{ depth = 2 }}, {look} }}"))
}

fn wall(color: Vec3) -> Mesh {
    let mut mesh = Mesh::default();
    mesh.wall(Vec3::ZERO, Vec3::X * 9.0, Vec3::Y * 9.0, color);
    mesh
}

#[test]
fn each_pixel_of_uneven_ground_takes_the_texel_above_it_from_near_and_far() {
    // A roof with its ridge along Y: each side falls back by a quarter for each unit.
    let mut roof = Mesh::default();
    for side in [-1.0, 1.0] {
        roof.wall(vec3(4.0 * side, 0.0, -0.8), vec3(4.0, 0.0, -side), Vec3::Y * 9.0, Vec3::ZERO);
    }
    let mut effect = facing_camera("rotation = 30, aspect = 0.75");
    effect.kinds[0].look.sprites =
        vec![painted(64, 64, |place| Vec3::ONE.extend(0.5 + 0.3 * place.x + 0.15 * place.y))];
    effect.kinds[0].look.layers =
        vec![Layer::new(painted(64, 64, |place| Vec3::ONE.extend(0.75 + 0.25 * place.y)), Role::Mask)];
    for (setup, samples) in PATHS_AND_DRIVERS.into_iter().zip([4, 1, 1]) {
        let mut rig = setup.rig_with(ScreenSpec { samples, ..float_screen(64, 64) });
        rig.set_scenery(&roof).unwrap();
        rig.play(&effect);
        // The last eye is inside the box.
        for eye in [vec3(0.3, 0.2, 9.0), vec3(-0.5, 0.0, 4.0), vec3(0.6, 0.1, 0.9)] {
            rig.camera = perspective_camera(eye);
            let (picture, mut inside) = (rig.shot(0.1), 0);
            for (x, y) in (0..64).flat_map(|x| (0..64).map(move |y| (x, y))) {
                let way: Vec3 = point_seen(&rig.camera, &picture, x, y) - eye;
                let hits = [-1.0, 1.0].map(|side| {
                    eye + way * (0.2 - eye.z - side * eye.x / 4.0) / (way.z + side * way.x / 4.0)
                });
                let hit: Vec3 = if hits[0].z < hits[1].z { hits[0] } else { hits[1] };
                let place: Vec2 =
                    Vec2::from_angle(-30_f32.to_radians()).rotate(hit.truncate()) / vec2(1.0, 0.75);
                let margin: f32 = 1.0 - place.abs().max_element();
                if margin.abs() > 0.1 {
                    let expected: f32 = (0.5 + 0.3 * place.x + 0.15 * place.y) * (0.75 + 0.25 * place.y);
                    assert_near(picture.at(x, y).x, expected * f32::from(margin > 0.0), 0.015);
                    inside += u32::from(margin > 0.0);
                }
            }
            assert!(inside > 200, "{inside} from {eye}");
        }
    }
}

#[test]
fn a_decal_fades_on_slopes_and_toward_its_ends_and_leaves_the_sky_and_opaque_particles_alone() {
    // Five strips, with sky between them. The first three lean by 0°, 60° and 80°, and the others lie 7/8 and 9/8 of the way to the front.
    let strips: [(f32, f32); 5] = [(0.0, 0.0), (60.0, 0.0), (80.0, 0.0), (0.0, 0.875), (0.0, 1.125)];
    let mut scene = Mesh::default();
    for (number, (degrees, z)) in strips.into_iter().enumerate() {
        let up: Vec3 = vec3(0.0, 1.0, degrees.to_radians().tan()) * 0.5;
        scene.wall(vec3(0.375 * number as f32 - 0.75, 0.0, z), Vec3::X / 8.0, up, Vec3::ZERO);
    }
    let cosine = |degrees: f32| degrees.to_radians().cos();
    let expected: [f32; 5] = [1.0, (0.5 - cosine(75.0)) / (cosine(50.0) - cosine(75.0)), 0.0, 0.5, 0.0];
    let rock = single(
        "birth.offset = [0, 0.75, 0]\nlook = { blend = 'opaque', mesh = 'cube', size = 0.3, color = [0, 0, 1, 1] }",
    );
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.set_scenery(&scene).unwrap();
        rig.play(&facing_camera("color = [1, 0, 0, 1]"));
        rig.play(&rock);
        let picture = rig.shot(0.1);
        for (number, share) in expected.into_iter().enumerate() {
            let x: f32 = 0.375 * number as f32 - 0.75;
            // The strips' outermost pixels must be right too, though their neighbours are sky.
            [-0.1, 0.0, 0.1]
                .into_iter()
                .for_each(|aside| assert_color(at(&picture, x + aside, 0.0), [share, 0.0, 0.0], 0.01));
            assert_color(at(&picture, x + 0.19, 0.0), [0.0; 3], 0.0);
        }
        assert_color(at(&picture, 0.0, 0.75), [0.0, 0.0, 1.0], 1e-3);
        assert_eq!(total_light(&rig.in_hosts_pass()).x, 0.0);
    }
}

#[test]
fn decals_take_every_blend_and_the_light_and_the_younger_lies_on_top() {
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.set_scenery(&wall(Vec3::ONE)).unwrap();
        rig.set_sun(vec3(0.0, 3.0, 4.0), 1.0, 0.125);
        let bare: Vec3 = at(&rig.shot(0.0), 0.3, 0.3).truncate();
        assert!(bare.min_element() > 0.2);
        for (look, expected) in [
            ("color = [1, 0, 0, 0.5]", bare + Vec3::X / 2.0),
            ("color = [1, 0, 0, 0.5], blend = 'blended'", bare.lerp(Vec3::X, 0.5)),
            ("color = [1, 0, 0, 0.6], blend = 'opaque'", Vec3::X),
            ("color = [1, 0, 0, 0.5], blend = 'multiply'", bare * vec3(1.0, 0.5, 0.5)),
            ("blend = 'blended', lit = 1", Vec3::splat(0.925)),
        ] {
            assert_color(at(&rig.still(&facing_camera(look), 0.1), 0.3, 0.3), expected.into(), 3e-3);
        }
        let (_, instance) = rig.play(&effect("[[kind]]\nlife = 9\nlook = { blend = 'blended', decal = {} }"));
        for color in Vec3::AXES {
            let burst = BurstDesc::new("particle", 1, Vec3::ZERO)
                .with_direction(Vec3::Z)
                .with_color(color.extend(1.0));
            rig.particles.emit(instance, &burst).unwrap();
            assert_color(at(&rig.shot(0.1), 0.0, 0.0), color.into(), 1e-3);
        }
    }
}

#[test]
fn a_decal_in_local_space_goes_with_its_instance_and_one_that_distorts_writes_offsets() {
    let mut local = facing_camera("aspect = 0.25");
    local.space = ash_particles::effect::Space::Local;
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.set_scenery(&wall(Vec3::ZERO)).unwrap();
        let bare: Picture = rig.shot(0.0);
        let (id, instance) = rig.play(&local);
        assert_eq!(lit_size(&added_to(&bare, &rig.shot(0.1))), [32, 8]);
        let turned =
            Transform::at(Vec3::X).with_rotation(Quat::from_rotation_z(90_f32.to_radians())).with_scale(1.5);
        rig.particles.set_transform(instance, turned).unwrap();
        let picture: Picture = added_to(&bare, &rig.shot(0.1));
        assert_eq!(lit_size(&picture), [12, 48]);
        assert_color(at(&picture, 1.0, 0.0), [1.0; 3], 2e-3);
        rig.particles.unload(id).unwrap();

        let mut haze = facing_camera("blend = 'distort', distortion = 0.25");
        haze.kinds[0].look.normal_map = Some(painted(4, 4, |_| vec3(1.0, 0.5, 0.5).extend(1.0)));
        rig.play(&haze);
        let offsets: Picture = rig.content(Content::Distortion, 0.1);
        // A quarter of a unit is a sixteenth of the view.
        assert_near(at(&offsets, 0.0, 0.0).x.abs(), 1.0 / 16.0, 2e-3);
        assert_eq!(at(&offsets, 1.5, 0.0).x, 0.0);
    }
}

#[test]
fn a_kind_that_is_recycled_keeps_its_latest_births_in_memory_that_does_not_grow() {
    let effect = effect(
        "[[kind]]\nname = 'hole'\nlife = inf\nrecycle_at = 20\nlook.decal = {}\nreport = ['death']\n\
         [[kind]]\nname = 'spark'\nlife = 0.05\nbirth.parent = { kind = 'hole', on = 'birth', count = 3 }\n\
         [[kind]]\nname = 'flow'\nlife = 100\nrecycle_at = 7\nbirth.rate = 50",
    );
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        let (id, instance) = rig.play(&effect);
        let (mut born, mut bytes) = (0, Vec::new());
        for (frame, seconds) in (0..120).zip([0.1, 1.0 / 240.0, 0.0].into_iter().cycle()) {
            // Some frames have more bursts than are kept.
            for _ in 0..if frame % 30 == 7 { 25 } else { frame % 4 } {
                rig.particles.burst(instance, "hole", 1, Vec3::X * born as f32).unwrap();
                born += 1;
            }
            rig.step(seconds).unwrap();
            bytes.push(rig.particles.effect_stats(id).unwrap().bytes);
            if frame % 10 == 7 {
                let particles = rig.snapshot(id).unwrap();
                let mut holes: Vec<i32> =
                    particles.iter().filter(|it| it.kind == 0).map(|it| it.position.x as i32).collect();
                holes.sort_unstable();
                assert_eq!(holes, Vec::from_iter((born - 20).max(0)..born));
                let flow: Vec<f32> = particles.iter().filter(|it| it.kind == 2).map(|it| it.age).collect();
                assert!(flow.len() == 7 && flow.iter().all(|&age| age < 7.01 / 50.0), "{flow:?}");
            }
        }
        assert_eq!(rig.stats().unwrap().dropped, 0);
        assert_eq!(rig.particles.take_events().len() as i32, born - 20);
        let most = |frames: &[u64]| frames.iter().copied().max().unwrap();
        assert!(most(&bytes[90..]) <= most(&bytes[..60]) * 5 / 4, "{bytes:?}");
    }
}

//! Kinds that distort the scene behind them.

use ash_particles::glam::{Vec3, Vec4, vec3, vec4};
use ash_particles::{Content, Effect};
use host::{Mesh, ScreenSpec};

use crate::support::*;

/// Each reads the scene four pixels to the right.
fn hazes() -> [Effect; 3] {
    let mut effects = forms("blend = 'distort', distortion = 0.25");
    // The ribbon's head, and so its sprite's left, is at +X.
    for (effect, red) in effects.iter_mut().zip([1.0, 0.0, 1.0]) {
        effect.kinds[0].look.normal_map = Some(painted(4, 4, |_| vec4(red, 0.5, 0.5, 1.0)));
    }
    effects
}

/// Stripes of green and blue far behind, and a red post in front.
fn scenery() -> Mesh {
    let mut mesh = Mesh::default();
    for stripe in 0..32 {
        let color = vec3(0.0, (stripe % 5) as f32 / 5.0, (stripe % 3) as f32 / 3.0);
        mesh.wall(vec3(stripe as f32 / 8.0 - 1.9375, 0.0, -5.0), Vec3::X / 16.0, Vec3::Y * 3.0, color);
    }
    mesh.wall(vec3(0.5, 0.0, 2.0), Vec3::X / 4.0, Vec3::Y * 3.0, Vec3::X);
    mesh
}

#[test]
fn haze_shifts_what_is_behind_it_and_smears_nothing_in_front() {
    let spark = single(
        "life = 9\nbirth.offset = [-0.75, 1, 1]\nlook = { size = 0.25, color = [5, 0, 0, 1], blend = 'blended' }",
    );
    for (setup, samples) in PATHS_AND_DRIVERS.into_iter().zip([1, 4, 1]) {
        let mut rig = setup.rig_with(ScreenSpec {
            samples,
            has_heat_haze: true,
            reverse_z: samples > 1,
            ..float_screen(64, 64)
        });
        rig.camera = flat_camera(&rig.screen.spec);
        rig.set_scenery(&scenery()).unwrap();
        let bare = rig.shot(0.0);
        rig.play(&spark);
        let plain = rig.shot(0.1);
        for effect in hazes() {
            let picture = rig.still(&effect, 0.1);
            for (x, y) in (0..64).flat_map(|x| [(x, 2), (x, 16), (x, 40)]) {
                let is_post = |x| (36..44).contains(&x);
                let is_shifted =
                    (8..56).contains(&x) && y > 8 && !is_post(x) && !is_post(x + 4) && plain.at(x, y).x < 4.0;
                let expected = if is_shifted { bare.at(x + 4, y) } else { plain.at(x, y) };
                assert_color(picture.at(x, y), expected.truncate().into(), 0.01);
            }
        }
    }
}

#[test]
fn a_host_can_take_the_offsets_and_its_colour_is_then_left_alone() {
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.set_scenery(&scenery()).unwrap();
        let plain = rig.shot(0.0);
        for effect in hazes() {
            let (id, _) = rig.play(&effect);
            let offsets = rig.content(Content::Distortion, 0.1);
            assert!(
                at(&offsets, -0.6, 0.3).abs_diff_eq(vec4(4.0 / 64.0, 0.0, 10.0, 1.0), 0.002),
                "{}",
                at(&offsets, -0.6, 0.3)
            );
            assert_eq!([at(&offsets, 0.5, 0.0), at(&offsets, 1.8, 0.0)], [Vec4::ZERO; 2]);
            assert_eq!(rig.picture().unwrap(), plain);
            rig.particles.unload(id).unwrap();
        }
    }
}

//! Quads trimmed to what shows of their sprites.

use ash_particles::{DebugView, Effect, Technique};
use host::{ScreenSpec, Shot};

use crate::support::*;

/// An effect's own shading is never trimmed, so one that changes nothing is the reference.
#[cfg(feature = "shaderc")]
#[test]
fn a_trimmed_quad_has_the_picture_of_a_whole_one_in_fewer_pixels() {
    let looks = [
        ("'soft'], size = 15", 1.0, 0.86),
        ("'soft'], size = 15", 0.01, 0.7),
        ("'soft'], size = 15", 30.0, 0.87),
        ("'flame'], size = 11, rotation = 30, mirror = [1, 1]", 1.0, 0.6),
        ("'raindrop'], size = 4, aspect = 3", 1.0, 1.0),
        ("'billow'], size = 11, flipbook = { columns = 4, rows = 4, fps = 5 }", 0.2, 0.85),
        ("'flame'], size = 1.1, rotation = 70", 1.0, 1.0),
        ("'diamond'], size = 0.4, aspect = 20", 1.0, 1.0),
    ];
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig_with(float_screen(256, 256));
        rig.camera = flat_camera(&rig.screen.spec);
        rig.adjust(|settings| (settings.technique, settings.measure) = (Technique::Full, true)).unwrap();
        // One effect has them all, and so one set of pipelines.
        let kinds = looks.iter().enumerate().map(|(number, (look, brightness, _))| {
            format!(
                "[[kind]]\nname = 'k{number}'\nlife = 0.9\nbirth.bursts = [{{ count = 1, time = {number} }}]\n\
                 look = {{ sprites = [{look}, blend = 'blended', color = [{0}, {0}, {0}, {1}] }}\n",
                f32::max(*brightness, 1.0),
                f32::min(*brightness, 1.0),
            )
        });
        let plain = effect(&kinds.collect::<String>());
        let mut shaded = plain.clone();
        shaded.glsl = Some(ash_particles::effect::Glsl::new(
            "same.glsl",
            "vec4 shade(Pixel pixel) { return pixel.color; }",
        ));
        let [trimmed, whole] = [plain, shaded].map(|effect| {
            let (id, _) = rig.play(&effect);
            rig.step(0.5).unwrap();
            let shots = looks.map(|_| {
                let shot = (rig.shot(0.0), rig.pixels_shaded());
                rig.step(1.0).map(|()| shot).unwrap()
            });
            rig.particles.unload(id).map(|()| shots).unwrap()
        });
        for (((trimmed, pixels), (whole, all_pixels)), (look, brightness, share)) in
            trimmed.into_iter().zip(whole).zip(looks)
        {
            let worst = trimmed
                .pixels
                .iter()
                .zip(&whole.pixels)
                .map(|(a, b)| (a - b).abs().max_element())
                .fold(0.0, f32::max);
            // Beside what is cut off, the new vertices are rounded to the rasterizer's grid.
            let rounding = brightness * if setup.is_coarse() { 0.05 } else { 0.004 };
            assert!(
                total_light(&whole).x > 0.0 && worst < 1.0 / 1024.0 + rounding,
                "{look} at {brightness}: {worst}"
            );
            assert!(pixels > 0 && pixels as f32 <= all_pixels as f32 * share, "{look}: {pixels:?}");
        }
    }
}

#[test]
fn shipped_smoke_shades_a_quarter_fewer_pixels_than_its_quads_cover() {
    for setup in PATHS {
        let mut rig = setup.rig_as_cpu(ScreenSpec::new(960, 540));
        let smoke = Effect::shipped("smoke").unwrap();
        rig.look(&Shot { eye: [1.0, 5.0, 28.0].into(), target: [0.5, 6.0, 0.0].into(), ..Shot::default() });
        rig.play(&smoke);
        // The overdraw view has no sprites, and so shows whole quads.
        let [trimmed, whole] = [None, Some(DebugView::Overdraw)].map(|view| {
            rig.adjust(|it| (it.technique, it.measure, it.debug_view) = (Technique::Full, true, view))
                .unwrap();
            rig.draw(0.001).unwrap();
            rig.pixels_shaded()
        });
        assert!(whole > 1_000_000 && 4 * trimmed <= 3 * whole, "{trimmed} of {whole}");
    }
}

//! Drawing at low resolution.

use ash_particles::ash::vk;
use ash_particles::glam::{Vec3, Vec4, vec3};
use ash_particles::{DebugView, DepthFilter, Effect, Stage, Technique, ViewStats};
use host::{Mesh, Picture, SKY, ScreenSpec, Shot};

use crate::support::*;

const SMALL: [Technique; 3] = [Technique::Low, Technique::Nearest, Technique::Mixed];

fn draw(rig: &mut Checked, technique: Technique, scale: u32) -> (Picture, ViewStats) {
    rig.adjust(|settings| (settings.technique, settings.scale, settings.measure) = (technique, scale, true))
        .unwrap();
    (rig.shot(0.0), rig.stats().unwrap().views.remove(0))
}

fn smoke_rig(setup: Setup, screen: ScreenSpec, has_fence: bool) -> (Checked, Shot) {
    let (mut rig, smoke) = (setup.rig_as_cpu(screen), Effect::shipped("smoke").unwrap());
    let shot = Shot::of(&smoke, &mut rig).unwrap();
    rig.look(&shot);
    rig.background = SKY;
    rig.set_scenery(&if has_fence { Mesh::fence(&shot, screen.extent.height) } else { Mesh::terrain() })
        .unwrap();
    // A seed whose eddies do not carry the smoke away from the camera.
    let (_, instance) = rig.play(&smoke);
    rig.particles.set_seed(instance, 2).unwrap();
    rig.step(1.0).unwrap();
    (rig, shot)
}

#[test]
fn at_scale_one_every_technique_equals_blending_on_the_cpu() {
    // Back to front: its middle, its colour and opacity, and whether it is additive.
    let panes = [
        (vec3(0.0, 0.0, -2.0), Vec4::new(1.0, 0.2, 0.1, 0.6), false),
        (vec3(0.5, 0.5, -1.0), Vec4::new(0.0, 2.0, 0.0, 0.4), true),
        (vec3(-0.5, 0.25, 0.0), Vec4::new(0.1, 0.3, 0.9, 0.3), false),
        (vec3(0.25, -0.75, 1.0), Vec4::new(0.5, 0.0, 0.5, 1.0), true),
    ];
    for (setup, background) in
        PATHS_AND_DRIVERS.into_iter().flat_map(|setup| [(setup, [0.3, 0.2, 0.1, 1.0]), (setup, [0.0; 4])])
    {
        let mut rig = setup.rig();
        rig.background = background;
        for (place, color, is_additive) in panes.into_iter().rev() {
            let blend = if is_additive { "additive" } else { "blended" };
            rig.play(&single(&format!(
                "birth.offset = {place}\nlook = {{ size = 2, blend = '{blend}', color = {color} }}"
            )));
        }
        let shape = rig.shot(0.1);
        let expected = Picture::from_fn(64, 64, |x, y| {
            let covering = panes
                .iter()
                .filter(|pane| (flat_point(&shape, x, y) - pane.0.truncate()).abs().max_element() < 1.0);
            covering.fold(background.into(), |behind: Vec4, &(_, color, is_additive)| {
                let cover = if is_additive { 0.0 } else { color.w };
                (color.truncate() * color.w).extend(cover) + behind * (1.0 - cover)
            })
        });
        for technique in SMALL.into_iter().chain([Technique::Full]) {
            let (picture, _) = draw(&mut rig, technique, 1);
            assert!(
                picture.pixels.iter().zip(&expected.pixels).all(|(a, b)| a.abs_diff_eq(*b, 4e-3)),
                "{technique:?}"
            );
        }
    }
}

/// Bars one pixel wide at 1 in front of the particle, in the columns given.
fn bars(screen: &ScreenSpec, columns: &[u32]) -> Mesh {
    let mut mesh = Mesh::default();
    for &column in columns {
        let x = (column as f32 + 0.5 - screen.extent.width as f32 / 2.0) / 16.0;
        mesh.wall(vec3(x, 0.0, 1.0), Vec3::X / 32.0, Vec3::Y * 9.0, Vec3::ZERO);
    }
    mesh
}

#[test]
fn each_depth_filter_reads_the_whole_block_at_every_scale_and_an_odd_size() {
    let columns: Vec<_> =
        (0..61).filter(|column| column % 19 < 9 && *column != 22 || *column == 60).collect();
    for (setup, reverse_z, samples) in
        [(Setup::Feedback, false, 1), (Setup::Compute, true, 4), (Setup::SwiftShader, true, 1)]
    {
        let screen = ScreenSpec { reverse_z, samples, ..float_screen(61, 37) };
        let mut rig = setup.rig_with(screen);
        rig.camera = flat_camera(&screen);
        rig.set_scenery(&bars(&screen, &columns)).unwrap();
        rig.play(&single("look.size = 20"));
        rig.step(0.1).unwrap();
        for (filter, scale) in [DepthFilter::Point, DepthFilter::Farthest, DepthFilter::Checkerboard]
            .into_iter()
            .flat_map(|filter| (1..=8).map(move |scale| (filter, scale)))
        {
            rig.adjust(|settings| {
                (settings.depth_filter, settings.debug_view) = (Some(filter), Some(DebugView::SmallDepth))
            })
            .unwrap();
            let (picture, _) = draw(&mut rig, Technique::Low, scale);
            let expected = Picture::from_fn(61, 37, |x, y| {
                let is_open = |offset: u32| !columns.contains(&(x / scale * scale + offset).min(60));
                let is_far = match filter {
                    DepthFilter::Point => is_open(scale / 2),
                    DepthFilter::Checkerboard if (x / scale + y / scale) % 2 == 1 => (0..scale).all(is_open),
                    _ => (0..scale).any(is_open),
                };
                Vec3::splat(is_far.into()).extend(1.0)
            });
            assert_eq!(picture.share_off(&expected, 1), 0.0, "{filter:?} {scale}");
        }
    }
}

#[test]
fn mixed_keeps_thin_geometry_and_hard_edges_exactly_whatever_the_filter() {
    for (setup, samples) in
        [(Setup::Feedback, 1), (Setup::Compute, 4), (Setup::SwiftShader, 1), (Setup::SwiftShader, 4)]
    {
        let screen = ScreenSpec { samples, ..float_screen(125, 93) };
        let mut rig = setup.rig_with(screen);
        rig.camera = flat_camera(&screen);
        let mut scene = bars(&screen, &[40, 50, 51, 70, 71, 72]);
        scene.wall(vec3(1.0, 0.0, 2.0), vec3(0.05, 0.02, 0.0), vec3(-1.0, 2.5, 0.0), Vec3::ZERO);
        rig.set_scenery(&scene).unwrap();
        rig.play(&single("look = { size = 3.7, rotation = 20, blend = 'blended', color = [1, 1, 1, 0.8] }"));
        rig.step(0.1).unwrap();
        let (full, _) = draw(&mut rig, Technique::Full, 1);
        assert!(draw(&mut rig, Technique::Low, 4).0.share_off(&full, 8) > 0.05);
        for filter in [DepthFilter::Farthest, DepthFilter::Checkerboard] {
            rig.adjust(|settings| settings.depth_filter = Some(filter)).unwrap();
            let (mixed, _) = draw(&mut rig, Technique::Mixed, 4);
            // But for a pixel or two where a corner meets a bar.
            assert!(mixed.share_off(&full, 8) < 0.002, "{filter:?}: {}", mixed.share_off(&full, 8));
        }
    }
}

#[test]
fn soft_fade_holds_at_every_resolution() {
    for setup in PATHS {
        let mut rig = setup.rig();
        let mut ramp = Mesh::default();
        ramp.wall(Vec3::Z * -2.5, vec3(3.0, 0.0, -3.0), Vec3::Y * 3.0, Vec3::ZERO);
        rig.set_scenery(&ramp).unwrap();
        rig.play(&single("look = { size = 9, softness = 5 }"));
        rig.step(0.1).unwrap();
        for (technique, scale) in SMALL.into_iter().flat_map(|technique| [(technique, 2), (technique, 5)]) {
            let (picture, _) = draw(&mut rig, technique, scale);
            (4..60).for_each(|x| {
                assert_color(picture.at(x, 32), [(2.5 + flat_point(&picture, x, 32).x) / 5.0; 3], 0.03)
            });
        }
    }
}

#[test]
fn smoke_meets_its_targets_for_pixels_and_picture() {
    for (setup, has_fence) in [(Setup::Feedback, false), (Setup::Compute, true)] {
        let (mut rig, _) = smoke_rig(setup, ScreenSpec::new(1600, 1200), has_fence);
        // This view has no depth test, and so counts the hidden pixels too.
        rig.adjust(|settings| settings.debug_view = Some(DebugView::Overdraw)).unwrap();
        let (_, covered) = draw(&mut rig, Technique::Full, 1);
        assert!(covered.pixels.unwrap() >= 20 * 1600 * 1200, "{covered:?}");
        rig.adjust(|settings| settings.debug_view = None).unwrap();
        let (full, all) = draw(&mut rig, Technique::Full, 1);
        for (technique, fewer, decibels) in [(Technique::Mixed, 12, 42.0), (Technique::Nearest, 15, 38.0)] {
            let (picture, view) = draw(&mut rig, technique, 4);
            assert!(view.pixels.unwrap() * fewer <= all.pixels.unwrap(), "{view:?}");
            assert!(picture.psnr(&full) >= decibels, "{technique:?}: {}", picture.psnr(&full));
            assert!(technique != Technique::Mixed || picture.share_off(&full, 8) <= 0.001);
        }
    }
}

#[test]
fn smoke_holds_up_with_reversed_multisampled_depth_on_both_drivers() {
    for setup in PATHS_AND_DRIVERS {
        let (mut rig, _) =
            smoke_rig(setup, ScreenSpec { reverse_z: true, samples: 4, ..ScreenSpec::new(401, 299) }, true);
        let (full, _) = draw(&mut rig, Technique::Full, 1);
        let [low, nearest, mixed] = SMALL.map(|technique| draw(&mut rig, technique, 2).0.psnr(&full));
        assert!(mixed >= 40.0 && mixed > nearest && nearest > low, "{low} {nearest} {mixed}");
    }
}

#[test]
fn auto_goes_from_coarse_to_full_as_smoke_recedes_and_holds_still_meanwhile() {
    for setup in PATHS {
        let (mut rig, shot) = smoke_rig(setup, ScreenSpec::new(800, 600), false);
        let mut scales = Vec::new();
        for distance in [1.0, 1.8, 30.0] {
            rig.look(&Shot { eye: shot.target + (shot.eye - shot.target) * distance, ..shot });
            rig.adjust(|settings| settings.technique = Technique::Auto).unwrap();
            let chosen = |rig: &mut Checked| {
                (
                    rig.draw(0.01).unwrap(),
                    rig.particles.stats().views.first().map(|view| (view.technique, view.scale)),
                )
                    .1
            };
            let mut choices: Vec<_> = (0..75).map(|_| chosen(&mut rig)).skip(45).collect();
            choices.dedup();
            assert_eq!(choices.len(), 1, "{choices:?}");

            let (picture, view) = draw(&mut rig, Technique::Auto, 4);
            assert!(picture.psnr(&draw(&mut rig, Technique::Full, 1).0) >= 40.0);
            assert_eq!(view.times.iter().any(|&(stage, _)| stage == Stage::Composite), view.scale > 1);
            scales.push(view.scale);
        }
        assert!(scales[0] >= 4 && scales[1] > 1 && scales[2] == 1, "{scales:?}");
    }
}

/// The sprites are too small for a low resolution, and so faint that eight bits round away much of each layer.
#[test]
fn on_lavapipe_auto_blends_a_deep_stack_in_floats_and_elsewhere_draws_it_as_full_does() {
    let kind = |name: &str, look: &str| {
        format!(
            "[[kind]]\nname = '{name}'\nlife = 99\nbirth = {{ bursts = [{{ count = 3000 }}], shape = {{ type = 'ball', radius = 3 }} }}\n\
             look = {{ size = 0.9, {look} }}\n"
        )
    };
    let stack = effect(
        &(kind("puff", "blend = 'blended', sprites = ['soft'], color = [0.2, 0.6, 0.9, 0.02]")
            + &kind("glow", "color = [1, 0.3, 0.1, 0.002]")),
    );
    let viewport =
        vk::Viewport { x: 20.0, y: 8.0, width: 128.0, height: 128.0, min_depth: 0.0, max_depth: 1.0 };
    for (setup, reverse_z) in PATHS_AND_DRIVERS.into_iter().zip([false, true, false]) {
        let srgb = ScreenSpec { reverse_z, ..ScreenSpec::new(160, 144) };
        let rig_with = |screen: ScreenSpec| {
            let mut rig = setup.rig_as_cpu(screen);
            rig.background = SKY;
            rig.camera = flat_camera(&screen).with_viewport(viewport);
            rig.set_scenery(&bars(&screen, &Vec::from_iter(70..76))).unwrap();
            rig.play(&stack);
            rig.step(0.1).unwrap();
            rig
        };
        let exact =
            draw(&mut rig_with(ScreenSpec { color: float_screen(1, 1).color, ..srgb }), Technique::Full, 1).0;
        let mut rig = rig_with(srgb);
        let full = draw(&mut rig, Technique::Full, 1).0;
        (0..6).for_each(|_| _ = draw(&mut rig, Technique::Auto, 1));
        let (auto, view) = draw(&mut rig, Technique::Auto, 1);
        assert_eq!((view.technique, view.scale), (Technique::Full, 1));
        let is_in_floats: bool = view.times.iter().any(|&(stage, _)| stage == Stage::Composite);
        assert_eq!(is_in_floats, rig.device.name.contains("llvmpipe"));
        if is_in_floats {
            let [auto, full] = [auto, full].map(|picture| picture.psnr(&exact));
            assert!(auto >= 45.0 && auto > full + 3.0, "{auto} dB, and {full} with Full");
            let with_image: u64 = rig.stats().unwrap().memory.targets;
            (0..250).for_each(|_| rig.step(0.0).unwrap());
            assert!(
                with_image - rig.stats().unwrap().memory.targets >= 160 * 144 * 16,
                "its image of floats is kept"
            );
        } else {
            assert_eq!(auto.pixels, full.pixels);
        }
    }
}

fn big_puffs() -> Effect {
    effect(
        "[[kind]]\nlife = 99\nbirth.bursts = [{ count = 30 }]\n\
         look = { blend = 'blended', size = 16, sprites = ['soft'], softness = 0.1, color = [1, 1, 1, 0.1] }",
    )
}

#[test]
fn auto_draws_at_full_resolution_what_is_mostly_hidden_or_off_the_screen() {
    for setup in PATHS {
        let mut rig = setup.rig_as_cpu(float_screen(256, 256));
        let screen = rig.screen.spec;
        rig.camera = flat_camera(&screen);
        rig.play(&big_puffs());
        let settled = |rig: &mut Checked| {
            (0..24).for_each(|_| rig.draw(0.01).unwrap());
            rig.stats().unwrap().views[0].scale
        };
        assert!(settled(&mut rig) > 1);
        rig.set_scenery(&bars(&screen, &Vec::from_iter(24..256))).unwrap();
        assert_eq!(settled(&mut rig), 1);
        rig.set_scenery(&Mesh::default()).unwrap();
        rig.camera.view.w_axis.x += 14.5;
        assert_eq!(settled(&mut rig), 1);
    }
}

#[test]
fn auto_keeps_its_choice_for_a_view_while_another_comes_and_goes_before_it() {
    for setup in PATHS {
        let mut rig = setup.rig_as_cpu(float_screen(256, 256));
        let main = flat_camera(&rig.screen.spec);
        let inset = main.with_viewport(ash::vk::Viewport::default().width(16.0).height(16.0).max_depth(1.0));
        rig.play(&big_puffs());
        for frame in 0..40 {
            let both = [inset, main].map(|camera| (camera, rig.particles.settings()));
            let cameras = &both[usize::from(frame % 3 != 0)..];
            // SAFETY: `frame` gives a command buffer that is recording.
            rig.frame(0.01, |rig, cmd| unsafe { rig.record_views(cmd, cameras) }).unwrap();
            if frame > 20 {
                let is_small = Vec::from_iter(rig.particles.stats().views.iter().map(|view| view.scale > 1));
                assert!(is_small == [true] || is_small == [false, true], "{is_small:?} in frame {frame}");
            }
        }
    }
}

#[test]
fn the_debug_views_show_their_stages() {
    let mut rig = Setup::Feedback.rig();
    rig.background = [0.0, 0.0, 0.5, 1.0];
    rig.play(&effect(
        "[[kind]]\nbirth.bursts = [{ count = 4 }]\nlook = { size = 2, color = [0.2, 0, 0, 1] }",
    ));
    rig.step(0.1).unwrap();
    for (view, x, expected) in [
        (DebugView::SmallTarget, 0.0, [0.8, 0.0, 0.0]),
        (DebugView::EdgeMask, 0.0, [0.8, 0.0, 0.5]),
        (DebugView::EdgeMask, 1.0, [0.0, 0.8, 1.0]),
        (DebugView::Overdraw, 0.0, [0.1, 0.024, 0.506]),
    ] {
        rig.adjust(|settings| settings.debug_view = Some(view)).unwrap();
        assert_color(at(&draw(&mut rig, Technique::Mixed, 4).0, x, 0.0), expected, 3e-3);
    }
}

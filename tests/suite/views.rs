//! Views that last, clip planes, and the soft fade inside the host's pass.

use ash::vk;
use ash_particles::glam::{Vec2, Vec3, vec3};
use ash_particles::{ClipPlane, Content, Environment, PassDesc, Technique};

use crate::support::*;

#[test]
fn a_lasting_view_has_its_own_settings_environment_and_figures() {
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.play(&single("life = 99\nlook.size = 3"));
        let ([dim, rough], camera) =
            (["dim", "rough"].map(|name| rig.particles.add_view(name).unwrap()), rig.camera);
        let (mut environment, settings) = (Environment::default(), rig.particles.settings());
        environment.exposure = 0.25;
        rig.particles.set_view_environment(dim, Some(&environment)).unwrap();
        rig.particles
            .set_view_settings(rough, Some(settings.with_technique(Technique::Low).with_measure(true)))
            .unwrap();
        assert_refused(rig.particles.set_view_settings(dim, Some(settings.with_scale(0))), &["scale"]);

        let views = [camera.with_id(rough), camera, camera.with_id(dim)].map(|camera| (camera, settings));
        // SAFETY: `frame` gives a command buffer that is recording.
        rig.frame(0.1, |rig, cmd| unsafe { rig.record_views(cmd, &views) }).unwrap();
        assert_color(at(&rig.picture().unwrap(), 0.0, 0.0), [2.25; 3], 0.01);
        let stats = rig.stats().unwrap();
        assert_eq!(Vec::from_iter(stats.views.iter().map(|view| view.id)), [Some(rough), None, Some(dim)]);
        let figures = |view| stats.view(view).map(|view| (view.technique, view.pixels.is_some()));
        assert_eq!(
            [figures(rough), figures(dim)],
            [Some((Technique::Low, true)), Some((Technique::Full, false))]
        );

        // Its pipelines outlast the frames after which those of an environment that is not in use are freed.
        rig.run(25.0, 10.0).unwrap();
        let made: u64 = rig.stats().unwrap().pipelines_made;
        rig.camera = camera.with_id(dim);
        assert_color(at(&rig.shot(0.1), 0.0, 0.0), [0.25; 3], 0.01);
        assert_eq!(rig.stats().unwrap().pipelines_made, made);
        rig.particles.set_view_environment(dim, None).unwrap();
        assert_color(at(&rig.shot(0.0), 0.0, 0.0), [1.0; 3], 0.01);

        rig.particles.remove_view(dim).unwrap();
        assert_refused(rig.draw(0.0), &["view", "removed"]);
        assert_refused(rig.particles.set_view_environment(dim, None), &["view", "removed"]);
    }
}

#[test]
fn a_clip_plane_fades_every_form_across_its_slab_and_cuts_opaque_ones() {
    let (point, normal) = (vec3(0.0, 0.25, 0.0), vec3(0.6, 0.8, 0.0));
    let share = |at: Vec2, sign: f32| (0.5 + sign * normal.dot(at.extend(0.0) - point)).clamp(0.0, 1.0);
    let pixels = || (10..54).step_by(3).flat_map(|y| (10..54).step_by(3).map(move |x| (x, y)));
    for setup in PATHS {
        let mut rig = setup.rig();
        let [quad, ribbon, _] = forms("blend = 'blended'");
        let [.., mesh] = forms("blend = 'opaque'");
        for (effect, sign, is_opaque) in [(quad, 1.0, false), (ribbon, -1.0, false), (mesh, 1.0, true)] {
            let (id, _) = rig.play(&effect);
            rig.set_environment(|it| it.clip_plane = Some(ClipPlane::new(point, 5.0 * sign * normal, 1.0)));
            rig.step(0.1).unwrap();
            let mut pictures = Vec::from_iter(rig.every_way().into_iter().map(|picture| (picture, 1.0)));
            pictures.extend((!is_opaque).then(|| (rig.content(Content::ReactiveMask, 0.0), 0.9)));
            for ((picture, whole), (x, y)) in
                pictures.iter().flat_map(|each| pixels().map(move |pixel| (each, pixel)))
            {
                let kept: f32 = share(flat_point(picture, x, y), sign);
                if !is_opaque || (kept - 0.5).abs() > 0.01 {
                    assert_near(
                        picture.at(x, y).x,
                        whole * if is_opaque { kept.round() } else { kept },
                        0.01,
                    );
                }
            }
            rig.particles.unload(id).unwrap();
        }
        for (plane, word) in [
            (ClipPlane::new(point, Vec3::ZERO, 1.0), "normal"),
            (ClipPlane::new(Vec3::NAN, normal, 1.0), "point"),
            (ClipPlane::new(point, normal, -1.0), "fade"),
        ] {
            let mut environment = Environment::default();
            environment.clip_plane = Some(plane);
            assert_refused(rig.particles.set_environment(&environment), &["clip plane", word]);
        }
    }
}

#[test]
fn the_two_sides_of_a_plane_share_a_crowd_and_neither_shades_the_others_particles() {
    let crowd = |count: u32, size: f32| {
        effect(&format!(
            "[[kind]]\nlife = 9\nbirth = {{ bursts = [{{ count = {count} }}], shape = {{ type = 'box', size = [3, 3, 3] }} }}\nlook.size = {size}"
        ))
    };
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.adjust(|settings| settings.measure = true).unwrap();
        for (effect, is_splatted) in [(crowd(12_000, 0.04), true), (crowd(300, 0.25), false)] {
            let (id, _) = rig.play(&effect);
            let [whole, near, far] = [None, Some(Vec3::Z), Some(Vec3::NEG_Z)].map(|normal| {
                rig.set_environment(|it| {
                    it.clip_plane = normal.map(|normal| ClipPlane::new(Vec3::ZERO, normal, 0.2))
                });
                (0..12).for_each(|_| rig.draw(0.01).unwrap());
                (total_light(&rig.picture().unwrap()).x, rig.pixels_shaded() as f32)
            });
            assert_near((near.0 + far.0) / whole.0, 1.0, 0.01);
            assert_near(near.0 / whole.0, 0.5, 0.1);
            assert!(
                if is_splatted { near.1 == 0.0 } else { near.1 + far.1 < 1.2 * whole.1 },
                "{near:?} {far:?} {whole:?}"
            );
            rig.particles.unload(id).unwrap();
        }
    }
}

#[test]
fn inside_the_hosts_pass_particles_fade_into_a_depth_that_can_be_read() {
    // The camera sees from z = 10 to z = −20. The scene is 0.25 behind the particles in the even columns, and 0.75 in the odd ones.
    let depths: [f32; 2] = [10.25 / 30.0, 10.75 / 30.0];
    for setup in PATHS {
        let mut rig = setup.rig();
        let [depth, small] = [64, 32].map(|side| {
            let layout = vk::ImageLayout::DEPTH_STENCIL_READ_ONLY_OPTIMAL;
            HostImage::new(
                &mut rig,
                vk::Format::D32_SFLOAT,
                [side, side, 1, 1],
                layout,
                bytemuck::cast_slice(&depths),
            )
        });
        let [image, too_small] = [&depth, &small].map(|image| image.add_plain(&mut rig));
        for effect in forms("softness = 1, blend = 'blended'") {
            let (id, _) = rig.play(&effect);
            rig.step(0.1).unwrap();
            for (depth, expected) in [(None, [1.0, 1.0]), (Some(image), [0.25, 0.75])] {
                rig.set_environment(|it| it.depth = depth);
                let picture = rig.in_hosts_pass();
                (0..2).for_each(|column| {
                    assert_near(picture.at(30 + column, 30).x, expected[column as usize], 0.01)
                });
            }
            // A target goes by its own depth.
            assert_near(rig.shot(0.0).at(30, 30).x, 1.0, 0.01);
            rig.particles.unload(id).unwrap();
        }

        let mut environment = Environment::default();
        environment.depth = Some(depth.add(&mut rig));
        assert_refused(rig.particles.set_environment(&environment), &["depth", "plain image"]);
        // SAFETY: the pass is the screen's, and `frame` gives a command buffer that is recording.
        let prepare = |rig: &mut Checked| unsafe {
            let desc = PassDesc::render_pass(rig.screen.pass, 0);
            let pass = rig.particles.add_pass(&desc).unwrap();
            rig.frame(0.0, |rig, cmd| {
                Ok(rig
                    .particles
                    .prepare(cmd, &rig.camera, pass, rig.screen.spec.extent, &mut rig.memory)
                    .map(drop)?)
            })
        };
        rig.set_environment(|it| it.depth = Some(too_small));
        assert_refused(prepare(&mut rig), &["32×32", "64×64"]);
        rig.particles.remove_image(too_small).unwrap();
        assert_refused(prepare(&mut rig), &["image", "removed"]);
        [depth, small].into_iter().for_each(|image| image.destroy(&mut rig));
    }
}

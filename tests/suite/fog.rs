//! The host's fog, as a formula and as a volume.

use ash::vk;
use ash_particles::glam::{Vec3, vec3};
use ash_particles::{Environment, Fog, Froxels, Technique};
use host::{Mesh, Scene, ScreenSpec, Shot, Weather};

use crate::support::*;

/// Summed in small steps.
fn transmittance(fog: &Fog, eye: Vec3, point: Vec3) -> f32 {
    let (way, length) = (point - eye).normalize_and_length();
    let step = (length - fog.start) / 500.0;
    let density =
        |place: Vec3| fog.density + fog.ground_density * (-fog.falloff * (place.y - fog.ground)).exp();
    (-(0..500)
        .map(|index| density(eye + way * (fog.start + (index as f32 + 0.5) * step)) * step)
        .sum::<f32>())
    .exp()
}

#[test]
fn every_form_and_blend_is_fogged_as_the_cpu_integrates_it_in_every_way_of_drawing() {
    let (eye, behind, color) = (vec3(0.2, 0.0, 7.0), vec3(0.2, 0.1, 0.3), vec3(1.0, 0.5, 0.0));
    let mut fog = Fog::new(vec3(0.1, 0.4, 0.7), 0.03).with_ground(-1.0, 0.2, 1.3);
    fog.start = 1.5;
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        (rig.camera, rig.background) = (perspective_camera(eye), behind.extend(1.0).into());
        rig.set_environment(|environment| environment.fog = Some(fog));
        for (index, blend) in ["blended", "additive", "multiply", "opaque"].into_iter().enumerate() {
            for (form, effect) in
                forms(&format!("blend = '{blend}', color = [1, 0.5, 0, 0.75]")).iter().enumerate()
            {
                // A mesh that is not opaque shows its front alone, as the others do.
                let (id, _) = rig.play(effect);
                rig.step(0.1).unwrap();
                for picture in if form == index { rig.every_way() } else { vec![rig.shot(0.0)] } {
                    for (x, y) in [(32, 32), (20, 16), (44, 48)] {
                        let share = transmittance(&fog, eye, point_seen(&rig.camera, &picture, x, y));
                        let expected = match blend {
                            "blended" => behind.lerp(fog.color.lerp(color, share), 0.75),
                            "additive" => behind + color * 0.75 * share,
                            "multiply" => behind * Vec3::ONE.lerp(color, 0.75 * share),
                            _ => fog.color.lerp(color, share),
                        };
                        assert_color(picture.at(x, y), expected.into(), 0.005);
                    }
                }
                rig.particles.unload(id).unwrap();
            }
        }
    }
}

#[test]
fn additive_sprites_show_no_rectangle_and_splats_fade_as_quads_do() {
    let sparks = effect(
        "[[kind]]\nlife = 9\nbirth = { bursts = [{ count = 30000 }], shape = { type = 'ball', radius = 1.2 } }\nlook = { size = 0.02, color = [1, 1, 1, 0.05] }",
    );
    let fog = Fog::new(Vec3::ONE, 0.1);
    for setup in PATHS {
        let mut rig = setup.rig_as_cpu(float_screen(64, 64));
        rig.camera = flat_camera(&rig.screen.spec);
        let (id, _) = rig.play(&sparks);
        let settled = |rig: &mut Checked| {
            (0..8).try_for_each(|_| rig.draw(0.01)).map(|()| total_light(&rig.shot(0.0)).x).unwrap()
        };
        let clear = settled(&mut rig);
        rig.set_environment(|environment| (environment.fog, environment.exposure) = (Some(fog), 3.0));
        assert_near(settled(&mut rig) / clear, 3.0 / 1_f32.exp(), 0.02);
        let splatting = rig.stats().unwrap().commands;
        rig.adjust(|settings| settings.splat = false).unwrap();
        assert_near(settled(&mut rig) / clear, 3.0 / 1_f32.exp(), 0.05);
        assert_ne!(rig.stats().unwrap().commands, splatting);
        rig.particles.unload(id).unwrap();
        let picture = rig.still(&single("look = { size = 3, sprites = ['disc'] }"), 0.1);
        assert_color(at(&picture, 1.4, 1.4), [0.0; 3], 0.0);
    }
}

#[test]
fn froxels_are_read_at_each_pixels_own_place_and_slice() {
    // Red grows to the right, green downward, and blue with the slice, as what gets through falls.
    let texel = |index: u32| {
        [index % 8 * 30, index / 8 % 8 * 30, index / 64 * 15, 255 - index / 64 * 15].map(|byte| byte as u8)
    };
    let bytes: Vec<_> = (0..8 * 8 * 16).flat_map(texel).collect();
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        rig.camera = perspective_camera(Vec3::Z * 7.0);
        let volume = HostImage::new(
            &mut rig,
            vk::Format::R8G8B8A8_UNORM,
            [8, 8, 16, 1],
            vk::ImageLayout::SHADER_READ_ONLY_OPTIMAL,
            &bytes,
        );
        let mut froxels = Froxels::new(volume.add(&mut rig), 1.0, 21.0);
        for (power, slice) in [(None, 7_f32.ln() / 21_f32.ln()), (Some(2.0), 0.3_f32.sqrt())] {
            froxels.power = power;
            rig.set_environment(|environment| environment.froxels = Some(froxels));
            for (form, effect) in forms("blend = 'blended', color = [0.5, 0, 0, 1]").iter().enumerate() {
                let (id, _) = rig.play(effect);
                rig.step(0.1).unwrap();
                for picture in if form == 0 { rig.every_way() } else { vec![rig.shot(0.0)] } {
                    for (x, y) in [(20, 40), (45, 18)] {
                        let added = (vec3((x as f32 + 0.5) / 8.0, (y as f32 + 0.5) / 8.0, slice * 16.0)
                            - 0.5)
                            * vec3(30.0, 30.0, 15.0)
                            / 255.0;
                        assert_color(
                            picture.at(x, y),
                            (added + Vec3::X * 0.5 * (1.0 - added.z)).into(),
                            0.012,
                        );
                    }
                }
                rig.particles.unload(id).unwrap();
            }
        }

        let mut environment = Environment::default();
        environment.froxels = Some(Froxels::new(froxels.image, 0.0, 5.0));
        assert_refused(rig.particles.set_environment(&environment), &["froxels run from 0"]);
        rig.particles.remove_image(froxels.image).unwrap();
        assert_refused(rig.draw(0.0), &["image"]);
        rig.set_environment(|_| ());
        rig.draw(0.0).unwrap();
        volume.destroy(&mut rig);
    }
}

#[test]
fn lit_shadowed_and_fogged_smoke_under_auto_is_within_45_decibels_of_full() {
    let smoke = ash_particles::Effect::shipped("smoke").unwrap();
    for (setup, has_fence) in [(Setup::Feedback, false), (Setup::Compute, true)] {
        let mut rig = setup
            .rig_as_cpu(ScreenSpec { color: vk::Format::R16G16B16A16_SFLOAT, ..ScreenSpec::new(960, 540) });
        let shot = Shot::of(&smoke, &mut rig).unwrap();
        rig.look(&shot);
        rig.set_scene(Scene::Fog, true, &shot).unwrap();
        let weather = Weather { lamps: Weather::night(&shot).lamps, ..Weather::fog(&shot) };
        let scenery = if has_fence { Mesh::fence(&shot, 540) } else { Mesh::terrain() };
        rig.set_scenery(&scenery.under(&weather)).and(rig.set_weather(Some(weather))).unwrap();
        rig.play(&smoke);
        rig.step(1.0).unwrap();
        (0..8).for_each(|_| rig.draw(0.0).unwrap());
        let (auto, stats) = (rig.shot(0.0), rig.stats().unwrap());
        assert_ne!(rig.of_own_views(&stats).views[0].technique, Technique::Full);
        rig.adjust(|settings| settings.technique = Technique::Full).unwrap();
        let decibels = auto.psnr(&rig.shot(0.0));
        println!("{decibels} dB, {:?}", stats.views.last());
        assert!(decibels >= 45.0, "{decibels} dB");
    }
}

//! Shadows that particles take, and that they cast.

use ash::vk::{self, ImageLayout as Layout};
use ash_particles::glam::camera::rh::{proj::vulkan, view};
use ash_particles::glam::{Vec2, Vec3, vec3};
use ash_particles::{Camera, Content, Environment, LightLayer, TargetDesc};

use crate::support::*;

const TO_SUN: Vec3 = vec3(0.6, 0.0, 0.8);

/// It sees a square round the origin, which is halfway along its depth.
fn sun_camera(half_side: f32, is_reversed: bool) -> Camera {
    let (near, far) = if is_reversed { (20.0, 0.0) } else { (0.0, 20.0) };
    Camera::new(
        view::look_at_mat4(TO_SUN * 10.0, Vec3::ZERO, Vec3::Y),
        vulkan::orthographic(-half_side, half_side, -half_side, half_side, near, far),
    )
}

#[test]
fn every_form_takes_four_cascades_as_the_cpu_looks_them_up_in_every_way_of_drawing() {
    let mut random = Random(4);
    let depths: Vec<_> = (0..4 * 64).map(|_| random.pick(&[0.2_f32, 0.8])).collect();
    for (setup, format, is_reversed) in [
        (Setup::Feedback, vk::Format::D32_SFLOAT, false),
        (Setup::Compute, vk::Format::D32_SFLOAT, true),
        (Setup::SwiftShader, vk::Format::R32_SFLOAT, false),
    ]
    .into_iter()
    .filter(|(setup, ..)| PATHS_AND_DRIVERS.into_iter().any(|each| each == *setup))
    {
        let cascades = [(0.3, 2), (0.55, 0), (0.8, 3), (1.1, 1)]
            .map(|(half_side, layer)| LightLayer::new(sun_camera(half_side, is_reversed), layer));
        let sunlight = |point: Vec3| {
            let seen = cascades
                .iter()
                .map(|it| ((it.camera.projection * it.camera.view).project_point3(point), it.layer));
            let Some((clip, layer)) =
                seen.into_iter().find(|(clip, _)| clip.truncate().abs().max_element() < 1.0)
            else {
                return 1.0;
            };
            let place = clip.truncate() * 4.0 + 3.5;
            let tap = |step: Vec2| {
                let texel = (place.floor() + step).clamp(Vec2::ZERO, Vec2::splat(7.0));
                let depth = depths[layer as usize * 64 + (texel.y * 8.0 + texel.x) as usize];
                f32::from((depth > clip.z) != is_reversed)
                    * (1.0 - (place.fract_gl() - step).abs()).element_product()
            };
            [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE].map(tap).iter().sum()
        };
        let mut rig = setup.rig();
        let layout = if format == vk::Format::D32_SFLOAT {
            Layout::DEPTH_STENCIL_READ_ONLY_OPTIMAL
        } else {
            Layout::SHADER_READ_ONLY_OPTIMAL
        };
        let map = HostImage::new(&mut rig, format, [8, 8, 1, 4], layout, bytemuck::cast_slice(&depths));
        let image = map.add(&mut rig);
        rig.set_sun(TO_SUN, 1.0, 0.1);
        for (form, effect) in forms("blend = 'blended', lit = 1").iter().enumerate() {
            let (id, _) = rig.play(effect);
            rig.set_environment(|_| ());
            let sunlit = rig.shot(0.1);
            rig.set_environment(|environment| environment.shadow = Some((image, cascades.into())));
            for picture in if form == 0 { rig.every_way() } else { vec![rig.shot(0.0)] } {
                for (x, y) in (10..54).flat_map(|x| (10..54).map(move |y| (x, y))) {
                    let share = sunlight(flat_point(&picture, x, y).extend(0.0));
                    assert_near(picture.at(x, y).x, 0.1 + (sunlit.at(x, y).x - 0.1) * share, 0.02);
                }
            }
            rig.particles.unload(id).unwrap();
        }

        let mut environment = Environment::default();
        for (layers, words) in [
            (vec![cascades[0]; 5], "cascades"),
            (vec![], "cascades"),
            (vec![LightLayer::new(cascades[0].camera, 4)], "layer 4"),
        ] {
            environment.shadow = Some((image, layers));
            assert_refused(rig.particles.set_environment(&environment), &[words]);
        }
        rig.particles.remove_image(image).unwrap();
        map.destroy(&mut rig);
    }
}

#[test]
fn opaque_kinds_cast_shadows_and_smoke_dims_the_sun_for_what_is_behind_it() {
    let kind = |name: &str, place: Vec3, look: &str| {
        format!(
            "[[kind]]\nname = '{name}'\nlife = 9\nbirth = {{ bursts = [{{ count = 1 }}], offset = {place} }}\nlook = {{ {look} }}\n"
        )
    };
    let toward = |x, y, distance| vec3(x, y, 0.0) + TO_SUN * distance;
    let effect = effect(
        &[
            kind(
                "floor",
                Vec3::ZERO,
                "mesh = 'cube', size = 4, pivot = [0, 0, 0.5], blend = 'opaque', lit = 1",
            ),
            kind("block", toward(-1.0, 1.0, 6.0), "mesh = 'cube', size = 0.5, blend = 'opaque'"),
            kind("ring", toward(1.0, 1.0, 6.0), "size = 1, blend = 'opaque', sprites = ['disc']"),
            kind("smoke", toward(-1.0, -1.0, 6.0), "size = 1, blend = 'blended', color = [1, 1, 1, 0.5]"),
            kind("more", toward(-1.0, -1.3, 8.0), "size = 1, blend = 'blended', color = [1, 1, 1, 0.4]"),
            kind("glow", toward(1.0, -1.0, 6.0), "size = 1"),
            kind("beyond", toward(0.0, 0.0, -3.0), "size = 1, blend = 'blended'"),
        ]
        .concat(),
    );
    for (setup, is_reversed) in PATHS_AND_DRIVERS.into_iter().zip([false, true, false]) {
        let (mut rig, camera) = (setup.rig(), sun_camera(3.0, is_reversed));
        let far = f32::from(!is_reversed).to_ne_bytes();
        let depth = HostImage::new(&mut rig, vk::Format::D32_SFLOAT, [128, 128, 1, 2], Layout::GENERAL, &far);
        // Halves of 1.
        let smoke = HostImage::new(
            &mut rig,
            vk::Format::R16G16B16A16_SFLOAT,
            [64, 64, 1, 1],
            Layout::GENERAL,
            &0x3c00_u16.to_ne_bytes(),
        );
        let mut second_layer = depth.target();
        second_layer.layer = 1;
        let descs = [
            TargetDesc::new(second_layer, depth.size()).with_content(Content::Depth),
            TargetDesc::new(smoke.target(), smoke.size()).with_content(Content::Transmittance),
        ];
        // SAFETY: the images describe themselves, and the targets are removed before they are destroyed.
        let targets = descs.map(|desc| unsafe { rig.particles.add_target(&desc) }.unwrap());
        let images = [depth.add(&mut rig), smoke.add(&mut rig)];
        rig.set_sun(TO_SUN, 1.0, 0.1);
        rig.set_environment(|environment| {
            environment.shadow = Some((images[0], vec![LightLayer::new(camera, 1)]));
            environment.shadow_bias = 0.15;
            environment.transmittance = Some((images[1], LightLayer::new(camera, 0)));
        });
        rig.play(&effect);
        // SAFETY: `frame` gives a command buffer that is recording.
        rig.frame(0.1, |rig, cmd| unsafe {
            targets
                .iter()
                .try_for_each(|&target| rig.particles.render(cmd, &camera, target, &mut rig.memory))?;
            rig.record_views(cmd, &[(rig.camera, rig.particles.settings())])
        })
        .unwrap();
        let picture = rig.picture().unwrap();
        let shares = [
            (-1.0, 1.0, 0.0),
            (1.0, 1.0, 0.0),
            (1.55, 1.44, 1.0),
            (-1.0, -0.65, 0.5),
            (-1.0, -1.2, 0.3),
            (-1.0, -1.66, 0.6),
            (1.0, -1.0, 1.0),
            (0.0, 0.0, 1.0),
        ];
        for (x, y, share) in shares {
            assert_color(at(&picture, x, y), [0.1 + 0.8 * share; 3], 0.01);
        }
        assert_near(smoke.picture(&mut rig, 0).at(23, 44).w, 0.3, 0.002);
        targets.into_iter().for_each(|target| rig.particles.remove_target(target).unwrap());
        images.into_iter().for_each(|image| rig.particles.remove_image(image).unwrap());
        [depth, smoke].into_iter().for_each(|image| image.destroy(&mut rig));
    }
}

#[test]
fn what_turns_to_the_camera_is_not_cut_by_its_own_shadow_but_takes_anothers() {
    let band =
        "birth.shape = { type = 'line', to = [0, 2, 0] }\nbirth.offset = [0, -1, 0]\nbirth.spacing = 'even'";
    let cases = [
        (1, "", ""),
        (1, "", "facing = 'camera', aspect = 0.3, rotation = 20, pivot = [0.4, 0, 0],"),
        (1, "", "facing = 'upright', tumble = 300,"),
        (1, "", "facing = 'axis', axis = [0.2, 1, 0],"),
        (1, "birth.velocity = [0.3, 1, 0.3]", "facing = 'velocity', stretch = 0.6,"),
        (1, "", "facing = 'camera', mesh = 'cube',"),
        (2, band, "ribbon = {},"),
    ];
    for setup in PATHS {
        let (mut rig, camera) = (setup.rig(), sun_camera(3.0, false));
        rig.set_sun(TO_SUN, 1.0, 0.0);
        for (count, birth, look) in cases {
            let map = HostImage::new(
                &mut rig,
                vk::Format::D32_SFLOAT,
                [128, 128, 1, 1],
                Layout::GENERAL,
                &1_f32.to_ne_bytes(),
            );
            let desc = TargetDesc::new(map.target(), map.size()).with_content(Content::Depth);
            // SAFETY: the image describes itself, and the target is removed before it is destroyed.
            let (target, image) = (unsafe { rig.particles.add_target(&desc) }.unwrap(), map.add(&mut rig));
            rig.set_environment(|environment| {
                environment.shadow = Some((image, vec![LightLayer::new(camera, 0)]));
                environment.shadow_bias = 0.1;
            });
            let cast_and_draw = |rig: &mut Checked, seconds: f32| {
                // SAFETY: `frame` gives a command buffer that is recording.
                let frame = rig.frame(seconds, |rig, cmd| unsafe {
                    rig.particles.render(cmd, &camera, target, &mut rig.memory)?;
                    rig.record_views(cmd, &[(rig.camera, rig.particles.settings())])
                });
                frame.and_then(|()| rig.picture()).unwrap()
            };
            let (id, _) = rig.play(&effect(&format!(
                "[[kind]]\nbirth.bursts = [{{ count = {count} }}]\n{birth}\nlook = {{ {look} blend = 'opaque', lit = 1, size = 1.5 }}"
            )));
            let (unshadowed, alone) = (rig.shot(0.1), cast_and_draw(&mut rig, 0.0));
            assert!(total_light(&unshadowed).x > 50.0 && alone.share_off(&unshadowed, 2) == 0.0, "{look}");

            let (roof, _) = rig.play(&single(&format!(
                "birth.offset = {}\nlook = {{ blend = 'opaque', size = 5 }}",
                TO_SUN * 9.0
            )));
            assert_eq!(total_light(&cast_and_draw(&mut rig, 0.01)), Vec3::ZERO, "{look}");
            rig.particles.unload(id).and(rig.particles.unload(roof)).unwrap();
            rig.set_environment(|_| ());
            rig.particles.remove_target(target).and(rig.particles.remove_image(image)).unwrap();
            map.destroy(&mut rig);
        }
    }
}

//! The host's images, cameras and passes.

use ash::vk::{self, Format, ImageLayout as Layout};
use ash_particles::glam::camera::{lh, rh};
use ash_particles::glam::{Mat4, Vec3, Vec4, vec3};
use ash_particles::{Camera, PassDesc, TargetDesc, TargetImage, Technique};
use host::{Buffer, Image, Mesh, Screen, ScreenSpec, barrier};

use crate::support::*;

const PANE: &str = "life = 99\nlook = { size = 9, blend = 'blended', color = [0.8, 0.4, 0.1, 0.5] }";

/// A black wall in front of the origin, over all with x < 0.
fn left_wall() -> Mesh {
    let mut mesh = Mesh::default();
    mesh.wall(vec3(-10.0, 0.0, 1.0), Vec3::X * 10.0, Vec3::Y * 10.0, Vec3::ZERO);
    mesh
}

#[test]
fn every_colour_and_depth_format_works() {
    let colors = [
        Format::R8G8B8A8_SRGB,
        Format::B8G8R8A8_SRGB,
        Format::R8G8B8A8_UNORM,
        Format::B8G8R8A8_UNORM,
        Format::R16G16B16A16_SFLOAT,
        Format::B10G11R11_UFLOAT_PACK32,
    ];
    let depths = [
        Some(Format::D16_UNORM),
        Some(Format::D24_UNORM_S8_UINT),
        Some(Format::D32_SFLOAT),
        Some(Format::D32_SFLOAT_S8_UINT),
        None,
    ];
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        rig.set_scenery(&left_wall()).unwrap();
        rig.play(&single(PANE));
        for (color, depth) in colors.into_iter().zip(depths.into_iter().cycle()) {
            // SwiftShader has no 24-bit depth.
            let depth = depth
                .filter(|&depth| rig.device.can(depth, vk::FormatFeatureFlags::DEPTH_STENCIL_ATTACHMENT));
            rig.set_screen(ScreenSpec { color, depth, ..ScreenSpec::new(64, 64) }).unwrap();
            for technique in [Technique::Full, Technique::Mixed] {
                rig.adjust(|settings| settings.technique = technique).unwrap();
                let picture = rig.shot(0.1);
                assert_color(at(&picture, 1.0, 0.0), [0.4, 0.2, 0.05], 0.01);
                assert_color(
                    at(&picture, -1.0, 0.0),
                    if depth.is_some() { [0.0; 3] } else { [0.4, 0.2, 0.05] },
                    0.01,
                );
            }
        }
    }
}

#[test]
fn the_size_can_change_every_frame_down_to_one_pixel() {
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        rig.play(&single(PANE));
        let mut random = Random(5);
        let sizes = [(1, 1), (2, 1), (1, 70), (200, 130)]
            .into_iter()
            .chain((0..8).map(|_| (1 + random.below(99) as u32, 1 + random.below(99) as u32)));
        for ((width, height), technique) in
            sizes.zip([Technique::Mixed, Technique::Nearest, Technique::Low].into_iter().cycle())
        {
            rig.set_screen(float_screen(width, height)).unwrap();
            rig.camera.projection = rh::proj::vulkan::orthographic(-0.2, 0.2, -0.2, 0.2, 0.0, 30.0);
            rig.adjust(|settings| settings.technique = technique).unwrap();
            rig.shot(0.1).pixels.into_iter().for_each(|pixel| assert_color(pixel, [0.4, 0.2, 0.05], 2e-3));
        }
    }
}

#[test]
fn every_camera_convention_gives_the_same_picture() {
    let (eye, fov) = (Vec3::Z * 6.0, 0.8);
    let right_handed = rh::view::look_at_mat4(eye, Vec3::ZERO, Vec3::Y);
    let left_handed = Mat4::from_scale(vec3(1.0, 1.0, -1.0)) * right_handed;
    let whole = vk::Viewport::default().width(64.0).height(64.0).max_depth(1.0);
    let flipped = whole.y(64.0).height(-64.0);
    let perspective = [
        (right_handed, rh::proj::vulkan::perspective(fov, 1.0, 0.5, 50.0), whole, false),
        (right_handed, rh::proj::vulkan::perspective_infinite(fov, 1.0, 0.5), whole, false),
        (right_handed, rh::proj::vulkan::perspective_infinite_reverse(fov, 1.0, 0.5), whole, true),
        (
            right_handed,
            rh::proj::directx::perspective(fov, 1.0, 0.5, 50.0),
            flipped.min_depth(1.0).max_depth(0.0),
            true,
        ),
        (left_handed, lh::proj::directx::perspective(fov, 1.0, 0.5, 50.0), flipped, false),
        (left_handed, lh::proj::vulkan::perspective_infinite_reverse(fov, 1.0, 0.5), whole, true),
    ];
    let orthographic = [
        (right_handed, rh::proj::vulkan::orthographic(-2.0, 2.0, -2.0, 2.0, 0.5, 50.0), whole, false),
        (right_handed, rh::proj::vulkan::orthographic(-2.0, 2.0, -2.0, 2.0, 50.0, 0.5), whole, true),
        (right_handed, rh::proj::vulkan::orthographic(-2.0, 2.0, -2.0, 2.0, -50.0, 50.0), whole, false),
        (left_handed, lh::proj::directx::orthographic(-2.0, 2.0, -2.0, 2.0, 0.5, 50.0), flipped, false),
        (left_handed, lh::proj::vulkan::orthographic(-2.0, 2.0, -2.0, 2.0, 50.0, 0.5), whole, true),
    ];
    let mut sprite =
        single("life = 99\nlook = { size = 3, blend = 'blended', softness = 1, rotation = 20, lit = 0.5 }");
    sprite.kinds[0].look.sprites = vec![crate::looks::quarters()];
    let mut ramp = Mesh::default();
    ramp.wall(Vec3::ZERO, vec3(3.0, 0.0, -3.0), Vec3::Y * 3.0, Vec3::ONE);

    for (setup, technique) in [(Setup::Feedback, Technique::Full), (Setup::Compute, Technique::Mixed)] {
        let mut rig = setup.rig();
        rig.adjust(|settings| (settings.technique, settings.scale) = (technique, 2)).unwrap();
        rig.set_scenery(&ramp).unwrap();
        rig.play(&sprite);
        rig.play(&single("life = 99\nbirth.offset = [0, 1, -0.2]\nlook = { blend = 'opaque', size = 1.3 }"));
        for cameras in [&perspective[..], &orthographic] {
            let pictures = cameras.iter().map(|&(view, projection, viewport, reverse_z)| {
                rig.set_screen(ScreenSpec { reverse_z, ..float_screen(64, 64) }).unwrap();
                rig.camera = Camera::new(view, projection).with_viewport(viewport);
                rig.shot(0.1)
            });
            let pictures: Vec<_> = pictures.collect();
            pictures
                .iter()
                .enumerate()
                .for_each(|(index, picture)| assert!(picture.psnr(&pictures[0]) > 45.0, "camera {index}"));
        }
    }
}

#[test]
fn two_views_of_one_step_stay_within_their_viewports() {
    for (setup, technique) in
        PATHS.into_iter().flat_map(|setup| [(setup, Technique::Full), (setup, Technique::Mixed)])
    {
        let mut rig = setup.rig();
        rig.adjust(|settings| settings.technique = technique).unwrap();
        rig.set_scenery(&left_wall()).unwrap();
        rig.play(&single(PANE));
        rig.play(&single(
            "life = 99\nbirth.offset = [1, 1, 0]\nlook = { sharp = true, color = [0, 0, 1, 1] }",
        ));
        let alone = rig.shot(0.1);

        rig.set_screen(float_screen(140, 70)).unwrap();
        let view = |x| {
            (
                rig.camera.with_viewport(vk::Viewport {
                    x,
                    y: 3.0,
                    width: 64.0,
                    height: 64.0,
                    min_depth: 0.0,
                    max_depth: 1.0,
                }),
                rig.particles.settings(),
            )
        };
        let views = [view(1.0), view(71.0)];
        // SAFETY: `frame` gives a command buffer that is recording.
        rig.frame(0.0, |rig, cmd| unsafe { rig.record_views(cmd, &views) }).unwrap();
        let expected = host::Picture::from_fn(140, 70, |x, y| match (x % 70, y) {
            (x @ 1..65, y @ 3..67) => alone.at(x - 1, y - 3),
            _ => rig.background.into(),
        });
        assert_eq!(rig.picture().unwrap(), expected);
    }
}

#[test]
fn depth_can_come_from_a_colour_image_in_any_layout() {
    for setup in PATHS_AND_DRIVERS {
        let mut checked = setup.rig();
        checked.play(&single("life = 99\nlook = { size = 9, softness = 4 }"));
        let rig = &mut *checked;
        let (spec, layout) = (rig.screen.spec, Layout::GENERAL);
        let usage = vk::ImageUsageFlags::SAMPLED | vk::ImageUsageFlags::TRANSFER_DST;
        let image =
            Image::new(&mut rig.memory, Format::R32_SFLOAT, spec.extent, spec.sample_count(), usage).unwrap();
        let plain = TargetDesc::new(
            TargetImage::new(rig.screen.color.raw, spec.color, Layout::COLOR_ATTACHMENT_OPTIMAL),
            spec.extent,
        );
        let depth = TargetImage::new(image.raw, Format::R32_SFLOAT, layout);
        // The scene is 11 away, and so 1 behind the particle.
        for (desc, value, technique) in [
            (plain.with_depth(depth), 11.0 / 30.0, Technique::Full),
            (plain.with_linear_depth(depth), 11.0, Technique::Mixed),
        ] {
            rig.adjust(|settings| settings.technique = technique).unwrap();
            // SAFETY: the images are as described, and the image is destroyed only after the picture was waited for.
            unsafe {
                rig.target = rig.particles.add_target(&desc).unwrap();
                rig.queue
                    .run(|cmd| {
                        barrier(&rig.device, cmd, image.raw, image.range, [Layout::UNDEFINED, layout]);
                        rig.device.raw.cmd_clear_color_image(
                            cmd,
                            image.raw,
                            layout,
                            &vk::ClearColorValue { float32: [value; 4] },
                            &[image.range],
                        );
                    })
                    .unwrap();
            }
            (0..2).for_each(|_| rig.draw(0.1).unwrap());
            assert_color(at(&rig.picture().unwrap(), 0.0, 0.0), [0.25; 3], 3e-3);
        }
        // SAFETY: reading the picture waited for the device.
        unsafe { image.destroy(&mut rig.memory) };
    }
}

#[test]
fn the_hosts_stencil_is_left_untouched() {
    for setup in PATHS_AND_DRIVERS {
        let mut checked =
            setup.rig_with(ScreenSpec { depth: Some(Format::D32_SFLOAT_S8_UINT), ..ScreenSpec::new(64, 64) });
        checked.play(&ash_particles::Effect::shipped("campfire").unwrap());
        checked.adjust(|settings| settings.technique = Technique::Mixed).unwrap();
        assert!(total_light(&checked.shot(0.1)).x > 1.0);

        let rig = &mut *checked;
        let mut stencil =
            Buffer::mapped(&mut rig.memory, 64 * 64, vk::BufferUsageFlags::TRANSFER_DST).unwrap();
        let depth = rig.screen.depth.as_ref().unwrap();
        let layers =
            vk::ImageSubresourceLayers::default().aspect_mask(vk::ImageAspectFlags::STENCIL).layer_count(1);
        let region = vk::BufferImageCopy::default()
            .image_subresource(layers)
            .image_extent(rig.screen.spec.extent.into());
        // SAFETY: the buffer has a byte for each pixel, and `run` waits for the copy.
        unsafe {
            rig.queue
                .run(|cmd| {
                    barrier(
                        &rig.device,
                        cmd,
                        depth.raw,
                        depth.range,
                        [Layout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL, Layout::TRANSFER_SRC_OPTIMAL],
                    );
                    rig.device.raw.cmd_copy_image_to_buffer(
                        cmd,
                        depth.raw,
                        Layout::TRANSFER_SRC_OPTIMAL,
                        stencil.raw,
                        &[region],
                    );
                })
                .unwrap();
            assert_eq!(stencil.bytes()[..64 * 64], [Screen::STENCIL; 64 * 64]);
            stencil.destroy(&mut rig.memory);
        }
    }
}

#[test]
fn particles_are_drawn_inside_the_hosts_pass_just_where_it_asks() {
    for (setup, samples, reverse_z) in
        [(Setup::Feedback, 1, false), (Setup::Compute, 4, true), (Setup::SwiftShader, 1, true)]
    {
        let spec = ScreenSpec { samples, reverse_z, ..float_screen(64, 64) };
        let mut rig = setup.rig_with(spec);
        rig.camera = flat_camera(&spec);
        rig.set_scenery(&left_wall()).unwrap();
        rig.play(&single(PANE));
        let desc = PassDesc::render_pass(rig.screen.pass, 0).with_samples(spec.sample_count());
        // SAFETY: the description is of the screen's pass, which outlives the service.
        let pass = unsafe { rig.particles.add_pass(&desc) }.unwrap();
        rig.play(&single("life = 99\nbirth.offset = [1, 0, 2]\nlook.color = [0, 0, 1, 1]"));

        let mut stale = None;
        let scribble = |rig: &host::Rig, cmd, y| {
            let color = vk::ClearValue { color: vk::ClearColorValue { float32: [0.0, 1.0, 0.0, 1.0] } };
            let what = vk::ClearAttachment {
                aspect_mask: vk::ImageAspectFlags::COLOR,
                color_attachment: 0,
                clear_value: color,
            };
            let rect = vk::Rect2D {
                offset: vk::Offset2D { x: 32, y },
                extent: vk::Extent2D { width: 32, height: 8 },
            };
            // SAFETY: it is called inside the pass.
            unsafe {
                rig.device.raw.cmd_clear_attachments(
                    cmd,
                    &[what],
                    &[vk::ClearRect { rect, base_array_layer: 0, layer_count: 1 }],
                )
            };
        };
        for _ in 0..2 {
            // SAFETY: the view is prepared outside the pass that it is for, and drawn inside it.
            rig.frame(0.1, |rig, cmd| unsafe {
                let view = rig.particles.prepare(cmd, &rig.camera, pass, spec.extent, &mut rig.memory)?;
                rig.screen.begin(cmd, rig.background);
                rig.record_scenery(cmd, &rig.camera);
                scribble(rig, cmd, 0);
                stale
                    .replace(view)
                    .into_iter()
                    .for_each(|old| assert_refused(rig.particles.draw(cmd, old), &["earlier frame"]));
                rig.particles.draw(cmd, view)?;
                scribble(rig, cmd, 56);
                rig.device.raw.cmd_end_render_pass(cmd);
                Ok(())
            })
            .unwrap();
        }
        let picture = rig.picture().unwrap();
        assert_color(at(&picture, -1.0, 0.0), [0.0; 3], 0.01);
        assert_color(at(&picture, 1.0, 0.0), [0.4, 0.2, 1.05], 3e-3);
        assert_color(picture.at(48, 4), [0.4, 0.7, 0.05], 3e-3);
        assert_color(picture.at(48, 60), [0.0, 1.0, 0.0], 0.0);
        rig.particles.remove_pass(pass).unwrap();
        assert_refused(rig.particles.remove_pass(pass), &["removed"]);
    }
}

#[test]
fn ribbons_meshes_and_multiplied_quads_look_the_same_inside_the_hosts_pass() {
    let effect = effect(
        "[[kind]]\nname = 'box'\nbirth = { bursts = [{ count = 1 }], offset = [-1, 1.2, 0] }\n\
         look = { mesh = 'cube', blend = 'opaque', facing = 'random', color = [1, 0.5, 0, 1], lit = 1 }\n\
         [[kind]]\nname = 'stain'\nbirth = { bursts = [{ count = 1 }], offset = [0.5, 0, 1.5] }\n\
         look = { blend = 'multiply', color = [0.5, 1, 1, 1] }\n\
         [[kind]]\nname = 'band'\nlook = { blend = 'blended', size = 0.3, color = [0, 0, 1, 0.5], ribbon = {} }\n\
         birth = { bursts = [{ count = 9 }], shape = { type = 'line', to = [3, 1, 3] }, spacing = 'even', offset = [-1.5, -0.5, -1.5] }",
    );
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.play(&effect);
        let expected = rig.shot(0.1);
        let desc = PassDesc::render_pass(rig.screen.pass, 0);
        // SAFETY: the description is of the screen's pass, which outlives the service.
        let pass = unsafe { rig.particles.add_pass(&desc) }.unwrap();
        // SAFETY: the view is prepared outside the pass that it is for, and drawn inside it.
        rig.frame(0.0, |rig, cmd| unsafe {
            let view =
                rig.particles.prepare(cmd, &rig.camera, pass, rig.screen.spec.extent, &mut rig.memory)?;
            rig.screen.begin(cmd, rig.background);
            rig.particles.draw(cmd, view)?;
            rig.device.raw.cmd_end_render_pass(cmd);
            Ok(())
        })
        .unwrap();
        assert!(total_light(&expected).min_element() > 20.0);
        assert!(rig.picture().unwrap().share_off(&expected, 1) < 0.002);
    }
}

#[test]
fn a_view_that_scales_or_shears_does_so_to_sizes_too() {
    let shear = Mat4::from_cols(Vec4::X, Vec4::X + Vec4::Y, Vec4::Z, Vec4::W);
    for setup in PATHS {
        let mut rig = setup.rig();
        let camera = rig.camera;
        rig.play(&single("life = 9\nbirth.offset = [0.5, 0, 0]\nlook.size = 0.5"));
        for (change, size, x) in [
            (Mat4::from_scale(vec3(2.0, 2.0, 1.0)), [16, 16], 1.0),
            (Mat4::from_scale(vec3(-2.0, 0.5, 2.0)), [16, 4], -1.0),
            (shear, [15, 8], 0.5),
        ] {
            rig.camera.view = change * camera.view;
            let picture = rig.shot(0.1);
            assert_eq!((lit_size(&picture), at(&picture, x, 0.0)), (size, Vec4::ONE));
        }
    }
}

#[test]
fn a_view_with_no_depth_before_the_main_one_leaves_depth_collision_working() {
    let ball = single(
        "life = 9\nbirth.velocity = [0, 0, -4]\nmotion.colliders = [{ shape = { type = 'depth', thickness = 1 }, bounce = 1 }]",
    );
    for setup in PATHS {
        let mut rig = setup.rig();
        let mut wall = Mesh::default();
        wall.wall(vec3(0.0, 0.0, -2.0), Vec3::X * 3.0, Vec3::Y * 3.0, Vec3::ZERO);
        rig.set_scenery(&wall).unwrap();
        let spec = rig.screen.spec;
        let color = TargetImage::new(rig.screen.color.raw, spec.color, Layout::COLOR_ATTACHMENT_OPTIMAL);
        // SAFETY: it is the screen's own image, in the layout in which its pass leaves it.
        let flat = unsafe { rig.particles.add_target(&TargetDesc::new(color, spec.extent)) }.unwrap();
        let (id, _) = rig.play(&ball);
        for _ in 0..10 {
            // SAFETY: `frame` gives a command buffer that is recording.
            rig.frame(0.1, |rig, cmd| unsafe {
                rig.record_views(cmd, &[])?;
                rig.particles.render(cmd, &rig.camera, flat, &mut rig.memory)?;
                rig.record_views(cmd, &[(rig.camera, rig.particles.settings())])
            })
            .unwrap();
        }
        assert_near(rig.snapshot(id).unwrap()[0].velocity.z, 4.0, 0.01);
        rig.particles.remove_target(flat).unwrap();
    }
}

//! Images that the host has on the device, as sprites and layers.

use ash::vk::{self, Format, ImageLayout as Layout};
use ash_particles::effect::{Alpha, Flipbook, Layer, Role, Sprite};
use ash_particles::glam::Vec3;
use ash_particles::{Effect, Error, ImageDesc};
use host::barrier;

use crate::support::*;

const READ_ONLY: Layout = Layout::SHADER_READ_ONLY_OPTIMAL;

/// Rows of pixels with fine detail, coarse detail, and colour where there is no opacity.
fn pixels(width: u32, height: u32) -> Vec<u8> {
    let pixel = |index: u32| {
        let (x, y) = (index % width, index / width);
        [
            255 * x / width,
            255 * y / height,
            255 * ((x + y) % 2),
            if (x / 5 + y / 3) % 3 == 0 { 0 } else { 200 },
        ]
    };
    (0..width * height).flat_map(pixel).map(|value| value as u8).collect()
}

fn showing(sprite: &str) -> Effect {
    single(&format!("life = 99\nlook = {{ size = 2, sprites = [{sprite}] }}"))
}

#[test]
fn an_image_of_the_hosts_looks_as_its_pixels_do_from_a_file_in_every_use() {
    let [width, height] = [48, 32];
    let from_file = Sprite::from_rgba8(width, height, &pixels(width, height)).unwrap();
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        let images =
            [("color", Format::R8G8B8A8_SRGB), ("data", Format::R8G8B8A8_UNORM)].map(|(name, format)| {
                let image = HostImage::new(
                    &mut rig,
                    format,
                    [width, height, 1, 1],
                    READ_ONLY,
                    &pixels(width, height),
                );
                let id = image.add_plain(&mut rig);
                rig.particles.bind_image(name, id).unwrap();
                image
            });
        let [color, data] = ["color", "data"].map(|name| Sprite::from_host(name, width, height).unwrap());
        let mut assert_same = |effect: &Effect, host: &Sprite, put: &dyn Fn(&mut Effect, Sprite)| {
            let [found, expected] = [host, &from_file].map(|sprite| {
                let mut effect: Effect = effect.clone();
                put(&mut effect, sprite.clone());
                rig.still(&effect, 0.6)
            });
            assert!(
                total_light(&expected).x > 0.3 && found.psnr(&expected) > 48.0,
                "{}: {effect:?}",
                found.psnr(&expected)
            );
        };
        let as_sprite = |effect: &mut Effect, sprite: Sprite| effect.kinds[0].look.sprites = vec![sprite];
        let [quad, ribbon, mesh] = forms("blend = 'blended'");
        // The small ones show the mips.
        for effect in [
            &quad,
            &ribbon,
            &mesh,
            &single("look.size = 0.5"),
            &single("look = { size = 0.1, color = [9, 9, 9, 1] }"),
        ] {
            assert_same(effect, &color, &as_sprite);
        }
        assert_same(&quad, &color, &|effect, sprite| {
            let mut book = Flipbook::default();
            (book.columns, book.rows) = (3, 2);
            effect.kinds[0].look.flipbook = Some(book);
            as_sprite(effect, sprite);
        });
        if setup != Setup::SwiftShader {
            assert_same(&quad, &data, &|effect, sprite| {
                effect.kinds[0].look.layers = vec![Layer::new(sprite, Role::Mask)]
            });
        }
        images.into_iter().for_each(|image| image.destroy(&mut rig));
    }
}

#[test]
fn a_render_target_shows_as_it_is_in_each_frame_and_an_unchanging_image_is_copied_once() {
    for setup in PATHS {
        let mut rig = setup.rig();
        let (_, instance) =
            rig.play(&showing("{ host = 'screen', size = [16, 16], hdr = true, alpha = 'premultiplied' }"));
        assert_color(at(&rig.shot(0.1), 0.0, 0.0), [1.0; 3], 1e-3);
        // This frame has no birth, like the later ones.
        rig.draw(0.1).unwrap();
        let unbound: u32 = rig.stats().unwrap().commands.dispatches;

        let image = HostImage::new(&mut rig, Format::R16G16B16A16_SFLOAT, [100, 60, 1, 1], READ_ONLY, &[0]);
        let paint = |rig: &mut Checked, [red, green, blue]: [f32; 3]| {
            let (raw, range, device) = (image.image.raw, image.image.range, rig.device.clone());
            let color = vk::ClearColorValue { float32: [red, green, blue, 0.5] };
            // SAFETY: the image is in these layouts, and the queue runs this after the earlier frames.
            let clear = |cmd| unsafe {
                barrier(&device, cmd, raw, range, [READ_ONLY, Layout::TRANSFER_DST_OPTIMAL]);
                device.raw.cmd_clear_color_image(cmd, raw, Layout::TRANSFER_DST_OPTIMAL, &color, &[range]);
                barrier(&device, cmd, raw, range, [Layout::TRANSFER_DST_OPTIMAL, READ_ONLY]);
            };
            rig.queue.run(clear).unwrap();
        };
        let live = image.add_plain(&mut rig);
        rig.particles.bind_image("screen", live).unwrap();
        for (painted, shown) in
            [([3.0, 0.5, 0.0], [3.0, 0.5, 0.0]), ([f32::NAN, 0.25, 7.0], [0.0, 0.25, 7.0])]
        {
            paint(&mut rig, painted);
            assert_color(at(&rig.shot(0.1), 0.0, 0.0), shown, 0.02);
        }

        // SAFETY: the image describes itself, and is destroyed only when the device is idle.
        let still = unsafe { rig.particles.add_image(&image.plain().unchanging()) }.unwrap();
        rig.particles.bind_image("screen", still).unwrap();
        rig.step(0.1).unwrap();
        paint(&mut rig, [1.0, 0.0, 0.0]);
        // Another effect's sprite moves it into a larger atlas.
        rig.particles.load(&showing("{ host = 'other', size = [512, 512], hdr = true }")).unwrap();
        assert_color(at(&rig.shot(0.1), 0.0, 0.0), [0.0, 0.25, 7.0], 0.02);
        assert_eq!(rig.stats().unwrap().commands.dispatches, unbound);
        rig.particles.bind_image("screen", still).unwrap();
        assert_color(at(&rig.shot(0.1), 0.0, 0.0), [1.0, 0.0, 0.0], 0.02);

        // With no instance to show it, even a live image costs nothing.
        rig.particles.bind_image("screen", live).and(rig.particles.remove(instance)).unwrap();
        rig.run(0.3, 10.0).unwrap();
        assert_eq!(rig.stats().unwrap().commands.dispatches, 0);
        image.destroy(&mut rig);
    }
}

#[test]
fn a_block_compressed_image_gives_its_colour_even_to_a_crowd_of_specks() {
    // In BC7's mode 6, each end of a block's gradient has seven bits for each channel, and one low bit for all.
    let ends =
        [127, 127, 0, 0, 0, 0, 127, 127].into_iter().rev().fold(0b11, |bits: u128, end| bits << 7 | end);
    let red: [u8; 16] = (ends << 7 | 1 << 6).to_le_bytes();
    let crowd = "[[kind]]\nlife = 9\nbirth = { bursts = [{ count = 6000 }], shape = { type = 'box', size = [3, 3, 0] } }\n\
        look = { size = 0.04, sprites = [{ host = 'streamed', size = [8, 8] }] }";
    for setup in PATHS {
        let mut rig = setup.rig();
        let image = HostImage::new(&mut rig, Format::BC7_SRGB_BLOCK, [32, 32, 1, 1], READ_ONLY, &red);
        let id = image.add_plain(&mut rig);
        rig.particles.bind_image("streamed", id).unwrap();
        rig.play(&effect(crowd));
        (0..12).for_each(|_| rig.draw(0.01).unwrap());
        let light: Vec3 = total_light(&rig.picture().unwrap());
        assert_near(light.x, 6000.0 * (0.04_f32 * 16.0).powi(2), 60.0);
        assert!(light.y < 0.002 * light.x, "{light}");
        image.destroy(&mut rig);
    }
}

#[test]
fn an_image_that_is_removed_or_of_the_wrong_sort_is_refused_and_the_service_runs_on() {
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.play(&showing("{ host = 'video' }"));
        let [color, depth, volume] =
            [(Format::R8G8B8A8_UNORM, 1), (Format::D32_SFLOAT, 1), (Format::R8G8B8A8_UNORM, 4)].map(
                |(format, slices)| {
                    HostImage::new(&mut rig, format, [4, 4, slices, 1], Layout::GENERAL, &[0, 255, 0, 255])
                },
            );
        for (wrong, words) in [
            (color.add(&mut rig), "plain image"),
            (volume.add(&mut rig), "plain image"),
            (depth.add_plain(&mut rig), "colour format"),
        ] {
            assert_refused(rig.particles.bind_image("video", wrong), &["video", words]);
        }
        let in_format =
            |format: Format| ImageDesc::plain(color.image.raw, format, Layout::GENERAL, color.size());
        for (desc, words) in [
            (in_format(Format::R8G8B8A8_UINT), "R8G8B8A8_UINT"),
            (in_format(Format::G8_B8R8_2PLANE_420_UNORM), "2PLANE"),
            (color.plain().with_mips(4), "mip levels"),
            (color.plain().with_mips(0), "mip levels"),
        ] {
            // SAFETY: it is refused before the image is touched.
            assert_refused(unsafe { rig.particles.add_image(&desc) }, &[words]);
        }

        let id = color.add_plain(&mut rig);
        rig.particles.bind_image("video", id).unwrap();
        // Each allocation of the first frame fails in turn.
        let mut failures: u64 = 0;
        loop {
            rig.memory.refused_request = Some(rig.memory.requests + failures + 1);
            let Err(error) = rig.step(0.1) else { break };
            assert!(matches!(error.downcast_ref(), Some(Error::Allocation { .. })), "{error}");
            failures += 1;
        }
        rig.memory.refused_request = None;
        assert!(failures > 3);
        assert_color(at(&rig.shot(0.1), 0.0, 0.0), [0.0, 1.0, 0.0], 1e-3);

        rig.particles.remove_image(id).unwrap();
        [color, depth, volume].into_iter().for_each(|image| image.destroy(&mut rig));
        assert_refused(rig.step(0.1), &["video", "removed"]);
        assert_refused(rig.particles.bind_image("video", id), &["image", "removed"]);
        rig.particles.bind_image("video", None).unwrap();
        assert_color(at(&rig.shot(0.1), 0.0, 0.0), [0.0, 1.0, 0.0], 1e-3);
    }
}

#[test]
fn a_file_names_an_image_of_the_hosts_or_a_file_but_not_both() {
    let read = |sprite: &str| Effect::from_toml(&format!("version = 1\n[[kind]]\nlook.sprites = [{sprite}]"));
    assert_refused(read("{ file = 'glow', host = 'video' }"), &["line 3", "`host`"]);
    assert_refused(read("{ file = 'glow', hdr = true }"), &["`hdr`"]);
    assert_refused(read("{ host = '' }"), &["name"]);
    assert_refused(read("{ host = 'video', size = [0, 4097] }"), &["0×4097", "4096"]);
    assert_refused(read("{ size = [4, 4] }"), &["file"]);
    assert_ne!(Sprite::from_host("a", 4, 4).unwrap(), Sprite::from_host("b", 4, 4).unwrap());
}

#[test]
fn the_file_of_host_keys_still_opens_whole_with_its_compiled_code() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/host_keys/host_keys.toml");
    let mut effect = Effect::from_file(path).unwrap();
    let video = Sprite::from_host_hdr("video", 32, 16).unwrap().with_alpha(Alpha::Premultiplied);
    assert_eq!((&effect.kinds[0].look.sprites[0], effect.kinds[0].motion.host_layers), (&video, 6));
    assert_eq!((effect.debug_name.as_str(), effect.files().len()), ("host_keys", 2));
    assert!(effect.warnings().is_empty(), "the included file reads the parameter");

    // Compiling keeps the saved code, since that is still good.
    let folder = tempfile::tempdir().unwrap();
    let from_archive = |name: &str| std::fs::read(std::path::Path::new(path).with_file_name(name));
    effect = Effect::from_resolver("host_keys.toml", &from_archive).unwrap();
    effect.compile().and(effect.save(folder.path().join("copy.toml"))).unwrap();
    assert_eq!(
        std::fs::read(folder.path().join("own.glsl.spirv")).unwrap(),
        from_archive("own.glsl.spirv").unwrap()
    );
    assert_eq!(Effect::from_file(folder.path().join("copy.toml")).unwrap(), effect);
    for setup in PATHS {
        let mut rig = setup.rig();
        let (id, _) = rig.play(&effect);
        let picture = rig.shot(0.1);
        assert_eq!(rig.snapshot(id).unwrap().len(), 4);
        (0..4).for_each(|index| assert_near(at(&picture, index as f32 - 1.5, 0.5).z, index as f32, 0.01));
    }
}

//! Sprites from files and from pixels.

use std::fs;
use std::path::Path;

use ash_particles::effect::{Effect, Sprite};

use crate::support::*;

fn png(size: [u32; 2], color: png::ColorType, depth: png::BitDepth, data: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, size[0], size[1]);
    encoder.set_color(color);
    encoder.set_depth(depth);
    if color == png::ColorType::Indexed {
        encoder.set_palette(&[9, 9, 9, 10, 20, 30][..]);
        encoder.set_trns(&[255, 40][..]);
    }
    encoder.write_header().unwrap().write_image_data(data).unwrap();
    bytes
}

/// `format` is the flags, the four-character code, the bits in a pixel and the four masks.
pub fn dds([width, height]: [u32; 2], format: [u32; 7], data: &[u8]) -> Vec<u8> {
    let header =
        [&[124, 0x1007, height, width][..], &[0; 14], &[32], &format, &[0x1000, 0, 0, 0, 0]].concat();
    [b"DDS ", bytemuck::cast_slice(&header), data].concat()
}

fn read(bytes: &[u8]) -> ash_particles::Result<Sprite> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("art.bin"), bytes).unwrap();
    Sprite::from_file(folder.path().join("art.bin"))
}

#[test]
fn png_and_dds_files_decode_to_their_pixels() {
    use png::{BitDepth::*, ColorType::*};
    let compressed = |code: &[u8; 4]| [4, u32::from_le_bytes(*code), 0, 0, 0, 0, 0];
    let red_block = [0x00, 0xf8, 0x00, 0x00, 0, 0, 0, 0];
    let dxgi_bgra = [87, 3, 0, 1, 0].map(u32::to_le_bytes).concat();
    for (bytes, [width, height], pixel) in [
        (png([1, 1], Grayscale, Eight, &[77]), [1, 1], [77, 77, 77, 255]),
        (png([1, 1], GrayscaleAlpha, Eight, &[77, 9]), [1, 1], [77, 77, 77, 9]),
        (png([1, 1], Rgb, Eight, &[1, 2, 3]), [1, 1], [1, 2, 3, 255]),
        (png([1, 1], Rgba, Sixteen, &[1, 1, 2, 2, 3, 3, 4, 4]), [1, 1], [1, 2, 3, 4]),
        (png([3, 1], Indexed, One, &[0xe0]), [3, 1], [10, 20, 30, 40]),
        (
            dds([1, 1], [0x41, 0, 32, 0xff_0000, 0xff00, 0xff, 0xff00_0000], &[3, 2, 1, 4]),
            [1, 1],
            [1, 2, 3, 4],
        ),
        (dds([1, 1], [0x40, 0, 32, 0xff_0000, 0xff00, 0xff, 0], &[3, 2, 1, 0]), [1, 1], [1, 2, 3, 255]),
        (dds([1, 1], [0x40, 0, 16, 0xf800, 0x7e0, 0x1f, 0], &[0xe0, 0x07]), [1, 1], [0, 255, 0, 255]),
        (dds([1, 1], [0x2_0000, 0, 8, 0xff, 0, 0, 0], &[77]), [1, 1], [77, 77, 77, 255]),
        (dds([1, 1], compressed(b"DX10"), &[&dxgi_bgra[..], &[3, 2, 1, 4]].concat()), [1, 1], [1, 2, 3, 4]),
        (dds([5, 3], compressed(b"DXT1"), &red_block.repeat(2)), [5, 3], [255, 0, 0, 255]),
        (
            dds([4, 4], compressed(b"DXT5"), &[[99, 0, 0, 0, 0, 0, 0, 0], red_block].concat()),
            [4, 4],
            [255, 0, 0, 99],
        ),
    ] {
        assert_eq!(
            read(&bytes).unwrap(),
            Sprite::from_rgba8(width, height, &pixel.repeat((width * height) as usize)).unwrap(),
            "{pixel:?}"
        );
    }
}

#[test]
fn damaged_and_oversized_images_are_refused() {
    let masks = [0x41, 0, 32, 0xff, 0xff00, 0xff_0000, 0xff00_0000];
    assert_refused(read(b"GIF89a"), &["art.bin", "is a GIF file", "save it as PNG"]);
    assert_refused(read(&dds([2, 2], masks, &[0; 15])), &["end early"]);
    assert_refused(read(&dds([u32::MAX, 0], masks, &[])), &["4294967295×0", "8192"]);
    assert_refused(
        read(&png([8193, 1], png::ColorType::Grayscale, png::BitDepth::Eight, &[0; 8193])),
        &["8193×1", "8192"],
    );
    assert_refused(Sprite::from_rgba8(2, 2, &[0; 15]), &["16 bytes, not 15"]);

    let mut random = Random(9);
    for whole in
        [png([3, 2], png::ColorType::Rgba, png::BitDepth::Eight, &[7; 24]), dds([3, 2], masks, &[7; 24])]
    {
        (0..whole.len() - 12).for_each(|length| assert!(read(&whole[..length]).is_err(), "{length}"));
        let refused = (0..300).filter(|_| {
            let mut damaged = whole.clone();
            damaged[random.below(whole.len())] = random.below(256) as u8;
            read(&damaged).is_err()
        });
        assert!(refused.count() > 10);
    }
}

#[test]
fn paths_are_relative_to_the_effect_with_either_slash_and_follow_it_when_it_is_saved_elsewhere() {
    let root = tempfile::tempdir().unwrap();
    let write = |path: &str, bytes: &[u8]| {
        fs::create_dir_all(root.path().join(path).parent().unwrap()).unwrap();
        fs::write(root.path().join(path), bytes).unwrap();
    };
    write("art/dôt.png", &png([1, 1], png::ColorType::Rgb, png::BitDepth::Eight, &[1, 2, 3]));
    write(
        "fx/a.toml",
        "version = 1\n[[kind]]\nlook.sprites = ['..\\art\\dôt.png', '../art/dôt.png']".as_bytes(),
    );
    let effect = Effect::from_file(root.path().join("fx/a.toml")).unwrap();
    assert_eq!(effect.kinds[0].look.sprites, vec![Sprite::from_rgba8(1, 1, &[1, 2, 3, 255]).unwrap(); 2]);
    assert!(
        effect.files().len() == 2
            && effect.files().iter().all(|file| file.ends_with(Path::new("art/dôt.png")))
    );

    effect.save(root.path().join("b.toml")).unwrap();
    assert!(fs::read_to_string(root.path().join("b.toml")).unwrap().contains("\"art/dôt.png\""));
    assert_eq!(Effect::from_file(root.path().join("b.toml")).unwrap(), effect);
    fs::remove_file(root.path().join("art/dôt.png")).unwrap();
    assert_refused(Effect::from_file(root.path().join("fx/a.toml")), &["a.toml:3:", "dôt.png"]);
}

#[test]
fn filtering_leaves_no_dark_fringe_and_mips_keep_the_mean() {
    // White stripes between black ones that cannot be seen.
    let stripes = |side: u32, width: u32| {
        let pixels: Vec<u8> = (0..side * side)
            .flat_map(|index| [if (index % side / width).is_multiple_of(2) { 255 } else { 0 }; 4])
            .collect();
        let mut effect = single("look = { blend = 'blended', size = 3 }");
        effect.kinds[0].look.sprites = vec![Sprite::from_rgba8(side, side, &pixels).unwrap()];
        effect
    };
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        rig.background = [1.0; 4];
        for effect in [stripes(6, 2), stripes(500, 3)] {
            rig.still(&effect, 0.1).pixels.into_iter().for_each(|pixel| assert_color(pixel, [1.0; 3], 0.015));
        }
        rig.background = [0.0; 4];
        let minified = rig.still(&stripes(512, 1), 0.1);
        (10..54).for_each(|x| assert_color(minified.at(x, 32), [0.5; 3], 0.015));
    }
}

#[test]
fn a_sprite_from_an_absolute_path_is_saved_with_a_relative_one() {
    let folder = tempfile::tempdir().unwrap();
    let [art, file] = ["dot.png", "a.toml"].map(|name| folder.path().join(name));
    fs::write(&art, png([1, 1], png::ColorType::Rgb, png::BitDepth::Eight, &[1, 2, 3])).unwrap();
    let mut effect = single("");
    effect.kinds[0].look.sprites = vec![Sprite::from_file(&art).unwrap()];
    effect.save(&file).unwrap();
    assert!(fs::read_to_string(&file).unwrap().contains("[\"dot.png\"]"));
}

//! The other formats of sprites, what their numbers mean, sequences and large sheets.

use std::collections::HashMap;
use std::io::{self, Cursor};

use ash_particles::Effect;
use ash_particles::effect::{Alpha, Flipbook, Sprite};
use image::{DynamicImage, ImageFormat, Rgb, RgbImage, Rgba, Rgba32FImage, RgbaImage};

use crate::sprites::dds;
use crate::support::*;

pub fn encoded(picture: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    picture.into().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

fn plain(pixel: [u8; 4]) -> Sprite {
    Sprite::from_rgba8(4, 4, &pixel.repeat(16)).unwrap()
}

fn exr(pixel: [f32; 4]) -> Vec<u8> {
    encoded(Rgba32FImage::from_pixel(4, 4, Rgba(pixel)), ImageFormat::OpenExr)
}

fn four_cc(code: u32, data: &[u8]) -> Vec<u8> {
    dds([4, 4], [4, code, 0, 0, 0, 0, 0], data)
}

fn dxgi(format: u32, alpha_mode: u32, data: &[u8]) -> Vec<u8> {
    four_cc(
        u32::from_le_bytes(*b"DX10"),
        &[bytemuck::cast_slice(&[format, 3, 0, 1, alpha_mode]), data].concat(),
    )
}

/// A block in the mode of one pair of 10-bit ends, both of which stand for the half float 0x43ff, or about 4.
fn bc6h() -> Vec<u8> {
    dxgi(95, 0, &(0..6).fold(3, |block, end| block | 561_u128 << (5 + 10 * end)).to_le_bytes())
}

#[test]
fn tga_jpeg_webp_and_more_sorts_of_dds_decode_to_their_pixels() {
    let picture = RgbaImage::from_fn(3, 2, |x, y| Rgba([x as u8, y as u8, 200, 100 + x as u8]));
    for format in [ImageFormat::Tga, ImageFormat::WebP] {
        let found = Sprite::from_bytes(&encoded(picture.clone(), format)).unwrap();
        assert_eq!(found, Sprite::from_rgba8(3, 2, &picture).unwrap(), "{format:?}");
    }
    // Bottom row first, as most tools write it.
    let tga = [&[0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 2, 0, 24, 0][..], &[3, 2, 1, 6, 5, 4]].concat();
    assert_eq!(
        Sprite::from_bytes(&tga).unwrap(),
        Sprite::from_rgba8(1, 2, &[4, 5, 6, 255, 1, 2, 3, 255]).unwrap()
    );

    let level = |value| [value, value, 0, 0, 0, 0, 0, 0];
    for (bytes, pixel) in [
        (encoded(RgbImage::from_pixel(4, 4, Rgb([128; 3])), ImageFormat::Jpeg), [128, 128, 128, 255]),
        (dxgi(80, 0, &level(77)), [77, 77, 77, 255]),
        (four_cc(u32::from_le_bytes(*b"ATI2"), &[level(77), level(99)].concat()), [77, 99, 0, 255]),
        (dxgi(65, 0, &[77; 16]), [255, 255, 255, 77]),
        (
            dds([4, 4], [0x2_0000, 0, 8, 0xff00_0000, 0xff00_0000, 0xff00_0000, 0], &[77; 16]),
            [77, 77, 77, 255],
        ),
        (dds([4, 4], [0x2_0001, 0, 16, 0xff, 0xff, 0xff, 0xff00_0000], &[77, 9].repeat(16)), [77, 77, 77, 9]),
        (dds([4, 4], [0x2_0001, 0, 8, 0xf, 0, 0, 0xf0], &[0x5a; 16]), [170, 170, 170, 85]),
        (dds([4, 4], [0x40, 0, 8, 0xff, 0, 0, 0], &[77; 16]), [77, 77, 77, 255]),
        (dds([4, 4], [0x2, 0, 8, 0, 0, 0, 0xff], &[77; 16]), [255, 255, 255, 77]),
    ] {
        assert_eq!(Sprite::from_bytes(&bytes).unwrap(), plain(pixel), "{pixel:?}");
    }
    assert_eq!(
        Sprite::from_bytes(&dxgi(28, 2, &[9; 64])).unwrap(),
        plain([9; 4]).with_alpha(Alpha::Premultiplied)
    );
}

#[test]
fn no_damage_to_any_format_makes_a_panic_and_huge_headers_are_refused() {
    let (picture, mut random) =
        (RgbImage::from_fn(9, 7, |x, y| Rgb([30 * x as u8, 40 * y as u8, 9])), Random(15));
    let files = [ImageFormat::Tga, ImageFormat::Jpeg, ImageFormat::WebP]
        .map(|format| encoded(picture.clone(), format));
    for whole in files.iter().chain(&[exr([1.0; 4]), bc6h()]) {
        assert!(Sprite::from_bytes(&whole[..whole.len() / 3]).is_err());
        let refused = (0..200).filter(|_| {
            let mut damaged = whole.clone();
            damaged[random.below(whole.len())] = random.below(256) as u8;
            Sprite::from_bytes(&damaged).is_err()
        });
        assert!(refused.count() > 3);
    }
    let mut huge = files[0].clone();
    huge[12..16].fill(0xff);
    assert_refused(Sprite::from_bytes(&huge), &["65535×65535", "8192"]);
    assert_refused(Sprite::from_bytes(&dds([8192; 2], [4, 116, 0, 0, 0, 0, 0], &[])), &["end early"]);
    assert_refused(Sprite::from_bytes(b"version https://git-lfs.github.com/spec/v1"), &["Git LFS"]);
}

#[test]
fn floats_keep_their_range_and_alpha_means_what_the_sprite_says() {
    let read = |bytes: Vec<u8>| Sprite::from_bytes(&bytes).unwrap();
    // The byte 188 is 0.503 in linear light, and 51 is a fifth.
    let cases = [
        (read(exr([40.0, 0.001, 2.0, 0.5])), [40.0, 0.001, 2.0], 0.5),
        (read(exr([40.0, f32::NAN, -2.0, 0.5])).with_alpha(Alpha::Straight), [20.0, 0.0, 0.0], 0.5),
        (read(four_cc(116, bytemuck::cast_slice(&[[8.0_f32, 4.0, 2.0, 0.25]; 16]))), [2.0, 1.0, 0.5], 0.25),
        (read(bc6h()), [4.0; 3], 1.0),
        (plain([255, 188, 0, 51]), [0.2, 0.1, 0.0], 0.2),
        (plain([51, 38, 0, 51]).with_alpha(Alpha::Premultiplied), [0.2, 0.103, 0.0], 0.2),
        (plain([255, 188, 0, 0]).with_alpha(Alpha::Premultiplied), [1.0, 0.503, 0.0], 0.0),
        (plain([51, 38, 0, 255]).with_alpha(Alpha::Brightness), [0.2, 0.103, 0.0], 0.2),
        (plain([255, 128, 51, 51]).with_data(true), [1.0, 0.502, 0.2], 0.2),
    ];
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        rig.background = [0.0, 0.0, 1.0, 1.0];
        // All at once, so that one draw has sprites of both atlases.
        let place = |index: usize| [index % 3, index / 3].map(|step| step as f32 - 1.0);
        for (index, (sprite, ..)) in cases.iter().enumerate() {
            let mut effect = single(&format!(
                "birth.offset = [{}, {}, 0]\nlook.blend = 'blended'",
                place(index)[0],
                place(index)[1]
            ));
            effect.kinds[0].look.sprites = vec![sprite.clone()];
            rig.play(&effect);
        }
        let picture = rig.shot(0.1);
        for (index, &(_, [red, green, blue], opacity)) in cases.iter().enumerate() {
            let found = at(&picture, place(index)[0], place(index)[1]);
            assert_color(found, [red, green, blue + 1.0 - opacity], 0.006 * red.max(1.0));
        }
        assert_near(at(&picture, -1.0, -1.0).y, 0.001, 1e-5);
    }
}

/// A file of 4×4 pixels, each of whose channels has one value all over.
fn exr_with(channels: &[(&str, f32)]) -> Vec<u8> {
    use exr::prelude::{AnyChannel, AnyChannels, FlatSamples, Image, WritableImage};
    let channels =
        channels.iter().map(|&(name, value)| AnyChannel::new(name, FlatSamples::F32(vec![value; 16])));
    let mut bytes = Cursor::new(Vec::new());
    Image::from_channels((4, 4), AnyChannels::sort(channels.collect()))
        .write()
        .to_buffered(&mut bytes)
        .unwrap();
    bytes.into_inner()
}

#[test]
fn an_exr_may_be_grey_have_two_channels_or_name_its_layers() {
    type Channels<'a> = &'a [(&'a str, f32)];
    let cases: [(Channels, [f32; 4]); 7] = [
        (&[("Y", 0.5)], [0.5, 0.5, 0.5, 1.0]),
        (&[("Y", 0.25), ("A", 0.5)], [0.25, 0.25, 0.25, 0.5]),
        (&[("density", 3.0)], [3.0, 3.0, 3.0, 1.0]),
        (&[("R", 2.0), ("G", 3.0)], [2.0, 3.0, 0.0, 1.0]),
        (&[("Z", 9.0), ("forward.u", 1.0), ("forward.v", 2.0)], [1.0, 2.0, 0.0, 1.0]),
        (
            &[
                ("v.AO.R", 9.0),
                ("v.AO.G", 9.0),
                ("v.Combined.R", 1.0),
                ("v.Combined.G", 2.0),
                ("v.Combined.B", 3.0),
                ("v.Combined.A", 0.5),
            ],
            [1.0, 2.0, 3.0, 0.5],
        ),
        (
            &[("R", 1.0), ("G", 2.0), ("B", 3.0), ("N.X", 9.0), ("N.Y", 9.0), ("N.A", 9.0)],
            [1.0, 2.0, 3.0, 1.0],
        ),
    ];
    for (channels, expected) in cases {
        let found = Sprite::from_bytes(&exr_with(channels)).unwrap().thumbnail(4);
        assert!(
            found.iter().all(|pixel| pixel.abs_diff_eq(expected.into(), 1e-3)),
            "{channels:?}: {found:?}"
        );
    }
    assert_refused(
        Sprite::from_bytes(&exr_with(&[("Y", 1.0), ("RY", 0.0), ("BY", 0.0)])),
        &["cannot be decoded", "chroma"],
    );
}

#[test]
fn a_float_sprite_keeps_its_edges_whatever_fresh_memory_held() {
    let mut effect = single("look = { size = 2, blend = 'blended' }");
    effect.kinds[0].look.sprites = vec![Sprite::from_bytes(&exr([1.0; 4])).unwrap()];
    for setup in PATHS_AND_DRIVERS {
        // The rig fills new memory with NaN.
        let picture = setup.rig().still(&effect, 0.1);
        assert!(picture.pixels.iter().all(|pixel| pixel.is_finite()));
        assert_near(total_light(&picture).x, 32.0 * 32.0, 2.0);
    }
}

fn from_archive(look: &str, files: &HashMap<String, Vec<u8>>) -> ash_particles::Result<Effect> {
    let text = format!("version = 1\n[[kind]]\nbirth.bursts = [{{}}]\n[kind.look]\n{look}");
    let read = |name: &str| match name {
        "fx/a.toml" => Ok(text.clone().into_bytes()),
        name => files.get(name).cloned().ok_or(io::Error::from(io::ErrorKind::NotFound)),
    };
    Effect::from_resolver("fx/a.toml", &read)
}

#[test]
fn a_numbered_sequence_of_files_plays_as_a_flipbook() {
    let frame = |side, color| encoded(RgbImage::from_pixel(side, 3, Rgb(color)), ImageFormat::Tga);
    let colors = [[255, 0, 0], [0, 255, 0], [0, 0, 255]];
    let mut files: HashMap<_, _> =
        (9..).zip(colors).map(|(number, color)| (format!("fx/f_{number:03}.tga"), frame(5, color))).collect();
    let played = from_archive("sprites = ['f_###.tga']", &files).unwrap();
    let held = from_archive("sprites = ['f_###.tga']\nflipbook = { start = 2, fps = 0 }", &files).unwrap();
    for setup in PATHS {
        let mut rig = setup.rig();
        for (effect, age, color) in
            [(&played, 0.25, [0.5, 0.5, 0.0]), (&played, 0.5, [0.0, 1.0, 0.0]), (&held, 0.5, [0.0, 0.0, 1.0])]
        {
            assert_color(at(&rig.still(effect, age), 0.0, 0.0), color, 0.01);
        }
    }
    assert_refused(from_archive("sprites = ['g_##.tga']", &files), &["g_##.tga", "is no file"]);
    assert_refused(from_archive("sprites = ['f_###.tga', 'glow']", &files), &["sequences of one length"]);
    assert_refused(
        from_archive("sprites = ['f_###.tga']\nflipbook.rows = 3", &files),
        &["`rows` do nothing"],
    );
    files.insert("fx/f_012.tga".into(), frame(6, [0; 3]));
    assert_refused(from_archive("sprites = ['f_###.tga']", &files), &["f_012.tga", "6×3", "5×3"]);
    files.insert("fx/f_###.tga".into(), frame(1, [7; 3]));
    let literal = from_archive("sprites = ['f_###.tga']", &files).unwrap();
    assert_eq!(literal.kinds[0].look.sprites, [Sprite::from_rgba8(1, 3, &[7, 7, 7, 255].repeat(3)).unwrap()]);
}

#[test]
fn a_sheet_of_8192_squared_works_beside_other_sprites() {
    let mut pixels = vec![0; 4 << 26];
    // The last of its 8×8 frames is green.
    for row in pixels.chunks_mut(4 << 13).skip(7 << 10) {
        row[4 * (7 << 10)..].copy_from_slice(&[0, 255, 0, 255].repeat(1 << 10));
    }
    let (mut large, mut book) = (single(""), Flipbook::new(8, 8));
    (book.start, book.fps) = (63.0.into(), Some(0.0.into()));
    (large.kinds[0].look.sprites, large.kinds[0].look.flipbook) =
        (vec![Sprite::from_rgba8(8192, 8192, &pixels).unwrap()], Some(book));
    drop(pixels);
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.play(&large);
        rig.play(&single("birth.offset = [1.5, 0, 0]\nlook.sprites = ['disc']"));
        let picture = rig.shot(0.1);
        assert_color(at(&picture, 0.0, 0.0), [0.0, 1.0, 0.0], 0.01);
        assert_color(at(&picture, 1.5, 0.0), [1.0; 3], 0.01);
    }
}

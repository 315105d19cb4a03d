//! Sprites from block-compressed DDS and KTX2 files.

use ash_particles::effect::{Alpha, Flipbook, Sprite};
use ash_particles::glam::Vec3;
use ash_particles::{Effect, Technique};
use dds::{ColorFormat, CompressionQuality, EncodeOptions, Format, ImageView, Size};
use host::DeviceOptions;

use crate::support::*;

/// The numbers of some formats in Vulkan, and so in KTX2.
const RGBA8_SRGB: u32 = 43;
const RGBA16_FLOAT: u32 = 97;
const BC1_RGB: u32 = 131;
const BC1_RGBA: u32 = 133;
const BC3: u32 = 137;
const BC6H: u32 = 143;
const BC7_SRGB: u32 = 146;
const ETC2: u32 = 147;

#[derive(Clone, Copy)]
enum Supercompression {
    None = 0,
    Zstandard = 2,
    Zlib = 3,
}

/// A file with one level, whose descriptor says no more than whether its colour is premultiplied.
fn ktx2_with(
    format: u32,
    size: [u32; 2],
    level: &[u8],
    scheme: Supercompression,
    is_premultiplied: bool,
) -> Vec<u8> {
    use ruzstd::encoding::{CompressionLevel, compress_to_vec};
    let stored: Vec<u8> = match scheme {
        Supercompression::None => level.to_vec(),
        Supercompression::Zstandard => compress_to_vec(level, CompressionLevel::Fastest),
        Supercompression::Zlib => miniz_oxide::deflate::compress_to_vec_zlib(level, 6),
    };
    let header: [u32; 17] =
        [format, 1, size[0], size[1], 0, 0, 1, 1, scheme as u32, 104, 28, 0, 0, 0, 0, 0, 0];
    let index: [u64; 3] = [132, stored.len() as u64, level.len() as u64];
    let descriptor: [u32; 7] = [28, 0, 2 | 24 << 16, u32::from(is_premultiplied) << 24, 0, 0, 0];
    let magic: &[u8] = b"\xabKTX 20\xbb\r\n\x1a\n";
    [magic, bytemuck::bytes_of(&header), bytemuck::bytes_of(&index), bytemuck::bytes_of(&descriptor), &stored]
        .concat()
}

fn ktx2(format: u32, size: [u32; 2], level: &[u8]) -> Sprite {
    Sprite::from_bytes(&ktx2_with(format, size, level, Supercompression::None, false)).unwrap()
}

fn blocks(format: Format, [width, height]: [u32; 2], pixel: impl Fn(u32, u32) -> [u8; 4]) -> Vec<u8> {
    let pixels: Vec<[u8; 4]> = (0..width * height).map(|index| pixel(index % width, index / width)).collect();
    let view = ImageView::new(pixels.as_flattened(), Size::new(width, height), ColorFormat::RGBA_U8).unwrap();
    let (mut bytes, mut options) = (Vec::new(), EncodeOptions::default());
    options.quality = CompressionQuality::Fast;
    dds::encode(&mut bytes, view, format, None, &options).unwrap();
    bytes
}

/// A block of BC6H in the mode with one pair of 10-bit ends, both of which stand for about 4.
fn bright_block() -> [u8; 16] {
    (0..6).fold(3, |block, end| block | 561_u128 << (5 + 10 * end)).to_le_bytes()
}

fn showing(keys: &str, sprite: &Sprite) -> Effect {
    let mut effect = single(keys);
    effect.kinds[0].look.sprites = vec![sprite.clone()];
    effect
}

fn rig_without_bc() -> Checked {
    let setup = Setup::Compute;
    let mut rig =
        setup.rig_on(DeviceOptions { is_bare: true, ..setup.device() }, setup.options(float_screen(64, 64)));
    rig.camera = flat_camera(&rig.screen.spec);
    rig.adjust(|settings| settings.technique = Technique::Full).unwrap();
    rig
}

#[test]
fn ktx2_files_decode_to_their_pixels() {
    let pixels: Vec<u8> = (0..5 * 3 * 4).collect();
    let expected = Sprite::from_rgba8(5, 3, &pixels).unwrap();
    for scheme in [Supercompression::None, Supercompression::Zstandard, Supercompression::Zlib] {
        // The second copy stands for another layer, which is not read.
        for level in [pixels.clone(), pixels.repeat(2)] {
            assert_eq!(
                Sprite::from_bytes(&ktx2_with(RGBA8_SRGB, [5, 3], &level, scheme, false)).unwrap(),
                expected
            );
        }
    }
    let premultiplied = ktx2_with(RGBA8_SRGB, [5, 3], &pixels, Supercompression::None, true);
    assert_eq!(Sprite::from_bytes(&premultiplied).unwrap(), expected.with_alpha(Alpha::Premultiplied));

    // The half floats 4, 2, 1 and 1.
    let halves = ktx2(RGBA16_FLOAT, [1, 1], bytemuck::bytes_of(&[0x4400_u16, 0x4000, 0x3c00, 0x3c00]));
    assert_color(halves.thumbnail(1)[0], [4.0, 2.0, 1.0], 0.0);
    // With equal ends, the index 3 is transparent in one variant of BC1 and black in the other.
    let block: [u8; 8] = [0, 0, 0, 0, 255, 255, 255, 255];
    assert_eq!([BC1_RGBA, BC1_RGB].map(|format| ktx2(format, [4, 4], &block).thumbnail(1)[0].w), [0.0, 1.0]);
}

#[test]
fn ktx2_files_that_cannot_be_read_say_why_and_no_damage_makes_a_panic() {
    let read = |format: u32, size: [u32; 2]| {
        Sprite::from_bytes(&ktx2_with(format, size, &[0; 16], Supercompression::None, false))
    };
    assert_refused(read(0, [4, 4]), &["Basis Universal", "BC7"]);
    assert_refused(read(ETC2, [4, 4]), &["ETC2", "BC7"]);
    assert_refused(read(BC7_SRGB, [8, 4]), &["end early"]);
    assert_refused(read(BC7_SRGB, [1 << 20, 4]), &["8192"]);

    let mut random = Random(25);
    for scheme in [Supercompression::None, Supercompression::Zstandard, Supercompression::Zlib] {
        let whole = ktx2_with(BC6H, [8, 8], &bright_block().repeat(4), scheme, false);
        assert!((0..whole.len() - 4).all(|length| Sprite::from_bytes(&whole[..length]).is_err()));
        let is_refused = |_: &u32| {
            let mut damaged = whole.clone();
            damaged[random.below(whole.len())] = random.below(256) as u8;
            Sprite::from_bytes(&damaged).is_err()
        };
        assert!((0..1000).filter(is_refused).count() > 100);
    }
}

#[test]
fn they_take_a_quarter_or_an_eighth_where_the_formats_are_enabled_and_are_unpacked_elsewhere() {
    let bc7 = ktx2(
        BC7_SRGB,
        [512; 2],
        &blocks(Format::BC7_UNORM, [4; 2], |_, _| [9, 99, 199, 255]).repeat(128 * 128),
    );
    let bc6h = ktx2(BC6H, [512; 2], &bright_block().repeat(128 * 128));
    for (mut rig, bytes_in_texel) in [(Setup::Feedback.rig(), [1, 1]), (rig_without_bc(), [4, 8])] {
        for (sprite, texel_bytes) in [&bc7, &bc6h].into_iter().zip(bytes_in_texel) {
            let id = rig.particles.load(&showing("", sprite)).unwrap();
            (0..5).for_each(|_| rig.step(0.01).unwrap());
            let (bytes, finest_level) = (rig.particles.stats().memory.sprites, 512 * 512 * texel_bytes);
            assert!((finest_level..=finest_level * 3 / 2).contains(&bytes), "{bytes} for {finest_level}");
            rig.particles.unload(id).unwrap();
        }
    }
}

#[test]
fn they_look_as_they_do_unpacked_at_every_size_with_no_fringe_and_no_bleeding_between_frames() {
    // The second of three frames is a red ring on transparent green. The others are blue.
    let ring = |side: u32| {
        move |x: u32, y: u32| {
            let from_middle =
                (x as f32 + 0.5 - side as f32 / 2.0).hypot(y as f32 + 0.5 - 1.5 * side as f32) / side as f32;
            match y / side {
                1 if (0.25..0.45).contains(&from_middle) => [255, 0, 0, 255],
                1 => [0, 255, 0, 0],
                _ => [0, 0, 255, 255],
            }
        }
    };
    let sheets: [Sprite; 4] = [
        ktx2(BC7_SRGB, [64, 192], &blocks(Format::BC7_UNORM, [64, 192], ring(64))),
        ktx2(BC3, [36, 108], &blocks(Format::BC3_UNORM, [36, 108], ring(36))),
        ktx2(BC6H, [8, 24], &[[[0; 16]; 4], [bright_block(); 4], [[0; 16]; 4]].as_flattened().concat()),
        // This one makes its atlas wider than the others.
        ktx2(
            BC6H,
            [1024, 24],
            &[[[0; 16]; 512], [bright_block(); 512], [[0; 16]; 512]].as_flattened().concat(),
        ),
    ];
    let shots = |rig: &mut Checked| {
        // An uncompressed sprite is drawn in the same list, and the growing atlas is copied.
        rig.play(&single("life = 99\nbirth.offset = [1.8, 1.8, 0]\nlook = { sprites = ['disc'], size = 0.2, color = [0, 0, 0, 1], blend = 'blended' }"));
        let mut pictures: Vec<host::Picture> = Vec::new();
        for (sheet, size) in
            sheets.iter().flat_map(|sheet| [3.0, 0.6, 0.24, 0.1, 0.05].map(|size| (sheet, size)))
        {
            let mut effect = showing(&format!("look = {{ size = {size}, blend = 'blended' }}"), sheet);
            let book = effect.kinds[0].look.flipbook.insert(Flipbook::new(1, 3));
            (book.start, book.fps) = (1.0.into(), Some(0.0.into()));
            let (_, instance) = rig.play(&effect);
            pictures.push(rig.shot(0.1));
            rig.particles.remove(instance).unwrap();
        }
        pictures
    };
    let unpacked = shots(&mut rig_without_bc());
    for setup in PATHS_AND_DRIVERS {
        for (index, (found, expected)) in shots(&mut setup.rig()).iter().zip(&unpacked).enumerate() {
            // The hard edge of the ring that is stretched to a power of two has more shades than a block can hold.
            let least_db: f64 = if index == 5 { 30.0 } else { 38.0 };
            let (light, expected_light): (Vec3, Vec3) = (total_light(found), total_light(expected));
            assert!(
                light.x > 0.0 && found.psnr(expected) > least_db,
                "{index}: {} dB, {light} for {expected_light}",
                found.psnr(expected)
            );
            assert!(
                light.abs_diff_eq(
                    expected_light,
                    if setup.is_coarse() { 0.12 } else { 0.08 } * expected_light.x
                ),
                "{index}: {light} for {expected_light}"
            );
            assert!(index >= 10 || light.z < 0.02 * light.x, "{index}: {light}");
        }
    }
}

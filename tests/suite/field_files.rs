//! FGA and VF files, and the effect file that names every sort of asset.

use std::fs;

use ash_particles::Effect;
use ash_particles::effect::{Asset, Bounds, DistanceField, VectorField};
use ash_particles::glam::Vec3;

use crate::support::*;

fn vf(sort: u8, size: [u16; 3], numbers: &[f32]) -> Vec<u8> {
    [&b"VF_"[..], &[sort], bytemuck::cast_slice(&size), bytemuck::cast_slice(numbers)].concat()
}

fn fga(text: &str) -> ash_particles::Result<VectorField> {
    VectorField::from_bytes(text.as_bytes())
}

#[test]
fn any_field_survives_being_written_in_any_way() {
    let mut random = Random(4);
    for _ in 0..200 {
        let size = [(); 3].map(|()| 1 + random.below(4) as u32);
        let vectors: Vec<_> = (0..size.iter().product())
            .map(|_| random.vector(1.0) * 10_f32.powi(random.below(12) as i32 - 6))
            .collect();
        let (counts, corner) = (Vec3::from(size.map(|side| side as f32)), random.vector(9.0));
        let numbers = [&[counts, corner, corner + 2.0][..], &vectors].concat();
        let gap = random.pick(&[",", ", ", " ,\t", ",\n", ",\r\n", ",\r", "\n", " "]);
        let spell = |number: &f32| {
            random
                .pick(&[
                    &format!("{number}"),
                    &format!("{number:e}"),
                    &format!("{number:+E}"),
                    &format!("{number:?}"),
                ])
                .clone()
        };
        let words: Vec<_> = bytemuck::cast_slice(&numbers).iter().map(spell).collect();
        let text =
            [random.pick(&["", "\u{feff}"]), &words.join(gap), random.pick(&["", ",", ",\r\n\r\n"])].concat();
        let expected = VectorField::new(size, Bounds::new(corner, corner + 2.0), &vectors).unwrap();
        assert_eq!(fga(&text).unwrap(), expected, "{text}");
        let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(VectorField::from_bytes(&wide).unwrap(), expected);

        let (half, bytes) = (
            counts / counts.max_element() / 2.0,
            vf(b'V', size.map(|side| side as u16), bytemuck::cast_slice(&vectors)),
        );
        assert_eq!(
            VectorField::from_bytes(&bytes).unwrap(),
            VectorField::new(size, Bounds::new(-half, half), &vectors).unwrap()
        );
    }
}

#[test]
fn a_file_of_distances_is_as_large_as_its_slopes_imply_even_if_it_is_clamped() {
    // A ball of radius 0.9, on nodes that are 0.125 apart.
    let node = |index: usize| {
        Vec3::from([index % 32, index / 32 % 32, index / 1024].map(|at| (at as f32 - 15.5) / 8.0))
    };
    let values: Vec<_> = (0..32_768).map(|index| (node(index).length() - 0.9).min(0.5)).collect();
    let field = DistanceField::from_bytes(&vf(b'F', [32; 3], &values)).unwrap();
    for direction in [Vec3::X, Vec3::NEG_Y, Vec3::ONE.normalize()] {
        assert_near(field.distance(direction * 0.9), 0.0, 0.02);
        assert_near(field.distance(direction * 1.2), 0.3, 0.02);
    }
}

#[test]
fn bad_fields_are_refused_with_their_cause() {
    const HEADER: &str = "2,1,1, 0,0,0, 1,1,1,\n";
    for (text, words) in [
        (String::new(), ["neither FGA nor VF", "nine"]),
        (format!("{HEADER}1,2,3,4,5"), ["ends after 1", "of its 2"]),
        (format!("{HEADER}1,2,3,4,5,6,7"), ["goes on", "decimal"]),
        (format!("{HEADER}1,2,3\n4,five,6"), ["line 3", "\"five\""]),
        (format!("{HEADER}1,2,3,4,nan,6"), ["cell [1, 0, 0]", "not finite"]),
        ("4096,4096,2, 0,0,0, 1,1,1".into(), ["4096×4096×2", "16777216"]),
        ("1.5,-1,1, 0,0,0, 1,1,1".into(), ["1.5", "whole numbers"]),
        ("1,1,1, 1,1,1, 0,0,0, 1,2,3".into(), ["box", "holds nothing"]),
    ] {
        assert_refused(fga(&text), &words);
    }
    assert_refused(VectorField::from_bytes(&vf(b'V', [65_535; 3], &[])), &["65535×65535×65535", "4096"]);
    assert_refused(VectorField::from_bytes(&vf(b'V', [2, 1, 1], &[0.0; 5])), &["24 bytes", "has 20"]);
    assert_refused(VectorField::from_bytes(&vf(b'F', [1; 3], &[0.0])), &["holds distances"]);
    assert_refused(DistanceField::from_bytes(&vf(b'V', [1; 3], &[0.0; 3])), &["holds vectors"]);
    assert_refused(DistanceField::from_bytes(&vf(b'F', [2, 1, 1], &[1.0; 2])), &["no surface"]);
    assert_refused(DistanceField::new([2, 1, 1], 0.0, &[1.0; 2]), &["0 wide"]);
    assert_refused(DistanceField::new([2, 2, 1], 1.0, &[1.0; 2]), &["4 values, not 2"]);

    let read = |name: &str| {
        Ok(if name == "a.toml" {
            "version = 1\n[[kind]]\n\nmotion.forces = [{ type = 'field', file = 'b.fga' }]"
        } else {
            "1,x"
        }
        .into())
    };
    assert_refused(Effect::from_resolver("a.toml", &read), &["a.toml:4:", "b.fga:1:", "not a number"]);
    for (force, words) in [
        ("type = 'field'", ["file", "is missing"]),
        ("type = 'vortex', tile = true", ["tile", "works only"]),
        ("type = 'field', file = 'torus', size = [1, 0, 1]", ["size", "is 0"]),
        ("type = 'surface'", ["shape", "is missing"]),
        ("type = 'surface', shape.type = 'host'", ["shape", "must be a \"mesh\""]),
        (
            "type = 'surface', shape = { type = 'mesh', file = 'cube', resolution = 8 }",
            ["resolution", "from 16"],
        ),
    ] {
        assert_refused(
            Effect::from_toml(&format!("version = 1\n[[kind]]\nmotion.forces = [{{ {force} }}]")),
            &words,
        );
    }
}

#[test]
fn no_mutation_of_a_field_makes_a_panic() {
    let numbers: Vec<_> = (0..24).map(|number| number as f32 - 9.5).collect();
    let text = format!(
        "2,2,2,\n-1,-1,-1,\n1,1,1,\n{}",
        numbers.iter().map(|number| format!("{number},")).collect::<String>()
    );
    let (mut random, mut opened) = (Random(5), 0);
    for whole in [text.into_bytes(), vf(b'V', [2; 3], &numbers), vf(b'F', [2, 3, 4], &numbers)] {
        for _ in 0..5000 {
            let mut bytes = whole.clone();
            for _ in 0..=random.below(3) {
                let (at, byte) = (random.below(bytes.len()), random.below(256) as u8);
                match random.below(5) {
                    0 => bytes.truncate(at + 1),
                    1 => bytes.insert(at, random.pick(b"9e-.,\n")),
                    2 => bytes[at] = random.pick(&[0, 0x7f, 0x80, 0xff]),
                    _ => bytes[at] = byte,
                }
            }
            opened += usize::from(VectorField::from_bytes(&bytes).is_ok());
            if let Ok(field) = DistanceField::from_bytes(&bytes) {
                assert!(field.distance(random.vector(9.0)).is_finite());
                opened += 1;
            }
        }
    }
    assert!((1000..14_000).contains(&opened), "{opened}");
}

/// These files are as their keys were first released. They are never edited.
#[test]
fn the_file_with_every_sort_of_asset_still_opens_whole_and_runs() {
    let source = std::path::Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/asset_keys"));
    let (effect, folder) =
        (Effect::from_file(source.join("asset_keys.toml")).unwrap(), tempfile::tempdir().unwrap());
    // Its wedge has no texture coordinates for the sprite that it names.
    let warned_keys = Vec::from_iter(effect.warnings().into_iter().map(|warning| warning.key));
    assert!(warned_keys == ["birth.shape.sprite"] && effect.assets.len() == 5, "{warned_keys:?}");
    assert!(matches!(effect.assets[&"ball.vf".into()], Asset::DistanceField(_)));
    assert!(effect.files().iter().any(|file| file.ends_with("frame_2.tga")));
    let archived =
        Effect::from_resolver("asset_keys.toml", &|name: &str| fs::read(source.join(name))).unwrap();
    assert_eq!(archived, effect);

    effect.save(folder.path().join("copy.toml")).unwrap();
    let copy = Effect::from_file(folder.path().join("copy.toml")).unwrap();
    assert!(copy.assets.values().eq(effect.assets.values()));
    let [feedback, compute] = [(Setup::Feedback, &effect), (Setup::Compute, &copy)].map(|(setup, effect)| {
        let mut rig = setup.rig();
        let (id, _) = rig.play(effect);
        rig.run(1.0, 20.0).unwrap();
        let particles = rig.snapshot(id).unwrap();
        assert!((0..3).all(|kind| particles.iter().any(|particle| particle.kind == kind)));
        rig.shot(0.0)
    });
    assert!(
        total_light(&compute).x > 10.0 && feedback.psnr(&compute) > 45.0,
        "{} dB",
        feedback.psnr(&compute)
    );
}

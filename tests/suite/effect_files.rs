//! Reading, refusing and saving effect files.

use std::fs;

use ash_particles::Error;
use ash_particles::effect::*;
use ash_particles::glam::Vec3;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use proptest::{collection, option};

use crate::support::*;

const PLAIN: &str = "version = 1\n# Caf\u{e9} \u{b1}\nspace = \"local\"\n\n[[kind]]\nname = \"spark\"\nlife = 2.0\n\n[kind.birth]\n\
    shape = { type = \"ball\", radius = 1.0 }\n\n[kind.look]\nblend = \"blended\" # smoky\nsprites = [\"glow\"]\n";

fn read(bytes: &[u8]) -> Result<Effect, Error> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("my effect.toml"), bytes).unwrap();
    Effect::from_file(folder.path().join("my effect.toml"))
}

fn encodings(text: &str) -> [Vec<u8>; 6] {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    [
        text.into(),
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        // Windows-1252, for the letters used here.
        text.chars().map(|letter| letter as u8).collect(),
    ]
}

#[test]
fn a_file_is_the_same_effect_as_its_rust_however_it_was_saved() {
    let mut spark = Kind::new("spark");
    (spark.life, spark.birth.shape) = (2.0.into(), Shape::Ball { radius: 1.0.into() });
    (spark.look.blend, spark.look.sprites) = (Blend::Blended, vec![Sprite::built_in("glow").unwrap()]);
    let mut expected = Effect::new([spark]);
    expected.space = Space::Local;

    let retyped = PLAIN
        .replace(".0", "")
        .replace("local", "LOCAL")
        .replace("ball", "Ball")
        .replace("blended", "Alpha")
        .replace("glow", "Glow");
    for bytes in encodings(PLAIN).into_iter().chain([retyped.into(), PLAIN.replace('\n', "\r").into()]) {
        assert_eq!(read(&bytes).unwrap(), expected);
    }
}

#[test]
fn names_may_be_in_any_script_but_not_in_a_code_page() {
    let family =
        effect("[[kind]]\nname = '花火 🎆'\n[[kind]]\nname = 'Искра'\nbirth.parent.kind = '花火 🎆'");
    assert_eq!(Effect::from_toml(&family.to_toml().unwrap()).unwrap(), family);
    assert_refused(
        read(b"version = 1\n[[kind]]\nname = 'caf\xe9'"),
        &["my effect.toml:3:", "save the file as UTF-8"],
    );
}

#[test]
fn a_misspelling_gives_file_line_and_the_nearest_spelling() {
    for (right, wrong, line, meant) in [
        ("life", "lfie", 7, "life"),
        ("space", "Space", 3, "space"),
        ("\"local\"", "\"locale\"", 3, "local"),
        ("ball", "bal", 10, "ball"),
        ("radius", "raduis", 10, "radius"),
        ("kind.look", "kind.looks", 12, "look"),
        ("\"blended\"", "\"addtive\"", 13, "additive"),
        ("glow", "glwo", 14, "glow"),
    ] {
        let place = format!("my effect.toml:{line}:");
        assert_refused(
            read(PLAIN.replace(right, wrong).as_bytes()),
            &[&place, &format!("did you mean \"{meant}\"")],
        );
    }
    let section = "version = 1\n[[kind]]\n[kind.birth.shape]\ntype = 'cone'\nangle = 3\nradiu = 2";
    assert_refused(Effect::from_toml(section), &["line 6:", "did you mean \"radius\""]);
}

#[test]
fn what_is_wrong_or_would_be_ignored_is_refused_by_name() {
    for (body, words) in [
        ("[[kind]]\nlife = -1", &["line 3", "\"particle\"", "`life` is -1"][..]),
        ("[[kind]]\nlife = [1, inf]", &["`life` is inf"]),
        ("[[kind]]\nlife = [3, 1]", &["put the least first"]),
        ("[[kind]]\nlife = [1, 2, 3]", &["line 3", "2 values, found 3"]),
        ("[[kind]]\nlife = 'long'", &["line 3", "a number"]),
        ("[[kind]]\n\nmotion.drag = nan", &["line 4", "`motion.drag` is NaN"]),
        ("[[kind]]\nbirth.rate = 1e40", &["`birth.rate` is inf"]),
        ("[[kind]]\nlook.color = [1, 1, 1]", &["4 values, found 3"]),
        ("[[kind]]\nlook.axis = [0, 1, 0, 0]", &["3 values, found 4"]),
        ("[[kind]]\nlook = { facing = 'axis', axis = [0, 0, 0] }", &["cannot be zero"]),
        ("[[kind]]\nlook.color_over_life = [{ at = 0, value = [1, 1, 1, 1, 1] }]", &["4 values, found 5"]),
        ("[[kind]]\nlook.size_over_life = [{ at = 1, value = 1 }, { at = 0, value = 1 }]", &["in order"]),
        ("[[kind]]\nlook.stretch = 1", &["facing = \"velocity\""]),
        ("[[kind]]\nlook.axis = [1, 0, 0]", &["`look.axis`", "facing"]),
        ("[[kind]]\nlook.flipbook = { columns = 2 }", &["needs `sprites`"]),
        ("[[kind]]\nmotion.wind = [1, 0, 0]", &["through `drag`"]),
        ("[[kind]]\nbirth.shape = { type = 'point', radius = 1 }", &["unknown key \"radius\""]),
        (
            "[[kind]]\nbirth.parent.kind = 'partcle'",
            &["line 3", "unknown kind \"partcle\"", "did you mean \"particle\""],
        ),
        (
            "[[kind]]\nname = 'a'\nbirth.parent.kind = 'b'\n[[kind]]\nname = 'b'\nbirth.parent.kind = 'a'",
            &["endless birth cycle: a from b from a"],
        ),
        ("[[kind]]\n[[kind]]", &["earlier kind"]),
        ("looping = true\n[[kind]]", &["line 2", "needs a `duration`"]),
        ("capacity = -4\n[[kind]]", &["line 2", "whole number"]),
        ("capacity = 2.5\n[[kind]]", &["line 2", "whole number"]),
        ("", &["at least one [[kind]]"]),
        ("[[kind]]\nlook.sprites = [\"art\\puff.png\"]", &["line 3", "single quotes"]),
        ("[[kind]]\n[glsl]\nfile = 'none.glsl'", &["line 4", "none.glsl"]),
        ("[[kind]]\n[glsl]\nfile = 'a'\nparameters.tint = [1, 2, 3, 4, 5]", &["line 5", "2 to 4"]),
    ] {
        assert_refused(Effect::from_toml(&format!("version = 1\n{body}")), words);
    }
    assert_refused(Effect::from_toml("version = 2\nribbons = true"), &["line 1", "version 2 is newer"]);
    assert_refused(Effect::from_toml("[[kind]]"), &["`version` is missing"]);
    assert_refused(Effect::shipped("fier"), &["did you mean \"fire\""]);
    assert_eq!(effect("capacity = 500.0\n[[kind]]").capacity, Some(500));
}

#[test]
fn limits_are_refused_with_their_numbers() {
    let kinds = |count| (0..count).map(|name| format!("[[kind]]\nname = '{name}'\n")).collect::<String>();
    assert_eq!(effect(&kinds(64)).kinds.len(), 64);
    for (body, words) in [
        (kinds(65), ["65 entries", "limit is 64"]),
        (
            format!("[[kind]]\nlook.size_over_life = [{}]", "{ at = 0, value = 1 },".repeat(65)),
            ["65 entries", "limit is 64"],
        ),
        ("capacity = 100000001\n[[kind]]".into(), ["100000001", "to 100000000"]),
        ("[[kind]]\nlife = 100\nbirth.rate = 1e7".into(), ["works out to 1000000000", "limit is 100000000"]),
        (format!("[[kind]]\n{}", "# comment\n".repeat(110_000)), ["1100021 bytes", "limit is 1048576"]),
    ] {
        assert_refused(read(format!("version = 1\n{body}").as_bytes()), &words);
    }
    assert_refused(Effect::from_file(std::env::temp_dir()), &["not a regular file"]);
    assert_refused(Effect::from_toml(&format!("version = 1\nkind = {}", "[".repeat(100_000))), &["line 2"]);
}

#[test]
fn saving_changes_only_what_changed_and_keeps_the_encoding() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("effect.toml");
    let edited = PLAIN.replace("\"blended\"", "\"opaque\"").replace("radius = 1.0", "radius = 0.1")
        + "size = [1.0, 2.5]\n";
    for (before, after) in encodings(PLAIN).into_iter().zip(encodings(&edited)) {
        fs::write(&path, &before).unwrap();
        let mut effect = Effect::from_file(&path).unwrap();
        effect.save(&path).unwrap();
        assert_eq!(fs::read(&path).unwrap(), before);

        let spark = &mut effect.kinds[0];
        (spark.look.blend, spark.look.size, spark.birth.shape) =
            (Blend::Opaque, Range::new(1.0, 2.5), Shape::Ball { radius: 0.1.into() });
        effect.save(&path).unwrap();
        assert_eq!(String::from_utf8_lossy(&fs::read(&path).unwrap()), String::from_utf8_lossy(&after));
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn comments_stay_with_their_kinds_and_a_file_that_is_no_effect_is_not_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("effect.toml");
    let section =
        |name| format!("\n# About {name}\n[[kind]]\nname = '{name}'\n[kind.look] # of {name}\nsize = 2\n");
    fs::write(&path, format!("version = 1\n{}{}{}", section("a"), section("b"), section("c"))).unwrap();
    let mut effect = Effect::from_file(&path).unwrap();
    effect.kinds.swap_remove(0);
    effect.save(&path).unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), format!("version = 1\n{}{}", section("c"), section("b")));

    fs::write(&path, "my notes").unwrap();
    assert_refused(effect.save(&path), &["effect.toml:1:"]);
    assert_eq!(fs::read_to_string(&path).unwrap(), "my notes");
    effect.kinds[0].look.sprites.push(Sprite::from_rgba8(1, 1, &[0; 4]).unwrap());
    assert_refused(effect.to_toml(), &["raw pixels"]);
}

#[test]
fn every_shipped_effect_equals_its_file_and_can_be_saved_over_every_other() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("effect.toml");
    for name in Effect::shipped_names() {
        let file = format!("{}/effects/{name}.toml", env!("CARGO_MANIFEST_DIR"));
        assert_eq!(Effect::from_file(&file).unwrap(), Effect::shipped(name).unwrap());
        for other in Effect::shipped_names().map(|other| Effect::shipped(other).unwrap()) {
            fs::copy(&file, &path).unwrap();
            other.save(&path).unwrap();
            assert_eq!(Effect::from_file(&path).unwrap(), other, "over {name}");
        }
    }
}

/// These files are as version 1 was first released. They are never edited.
#[test]
fn version_one_files_still_open_whole() {
    let mut effect =
        Effect::from_file(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/version_1/every_key.toml")).unwrap();
    let [parent, child] = &effect.kinds[..] else { panic!("expected two kinds") };
    assert_eq!(
        (parent.motion.forces.len(), parent.motion.colliders.len(), parent.look.color_over_life[1].ease),
        (3, 4, Ease::Smooth)
    );
    assert_eq!(
        child.birth.parent.as_ref().unwrap().count,
        Range::new(1.0, 3.0).with_distribution(Distribution::Low)
    );
    let saved =
        fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/version_1/every_key.glsl.spirv")).unwrap();
    assert!(saved.starts_with(b"ASHPFX01"));
    effect.compile().unwrap();
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        let (id, _) = rig.play(&effect);
        (0..4).for_each(|_| rig.draw(0.1).unwrap());
        assert!(rig.picture().unwrap().pixels.iter().any(|pixel| pixel.y > 0.1));
        assert!(rig.snapshot(id).unwrap().iter().any(|particle| particle.kind == 1));
    }
}

fn range(most: f32) -> impl Strategy<Value = Range> {
    let distribution =
        prop::sample::select(vec![Distribution::Uniform, Distribution::Triangular, Distribution::Low]);
    let random = (1e-3..most, 1e-3..most, distribution)
        .prop_map(|(a, b, spread)| Range::new(a.min(b), a.max(b)).with_distribution(spread));
    prop_oneof![random, (1e-3..most).prop_map(Range::from), Just(1.0.into())]
}

prop_compose! {
    fn kind()(
        name in "\\PC{0,6}",
        ranges in [range(9.0), range(9.0), range(1.0), range(1e5), range(9.0)],
        size in any::<[u8; 3]>(),
        choices in any::<[u8; 4]>(),
        keys in collection::vec((0.0..1.0_f32, 0.0..9.0_f32), 0..4),
        bursts in collection::vec((range(99.0), option::of(range(9.0))), 0..3),
    ) -> Kind {
        let (mut kind, size) = (Kind::new(name), Vec3::from(size.map(|side| f32::from(side) / 7.0 + 0.1)));
        [kind.life, kind.birth.rate, kind.look.lit, kind.birth.offset[1], kind.look.color[2]] = ranges;
        kind.birth.shape = [Shape::Point {}, Shape::Box { size: [ranges[0], ranges[2], ranges[4]] }, Shape::Cone { angle: ranges[0], radius: ranges[1] }][usize::from(choices[0] % 3)];
        kind.motion.colliders = [Volume::GROUND, Volume::Box { center: size, size }].map(Collider::new)[..usize::from(choices[1] % 3)].to_vec();
        kind.motion.forces = [Field::Vortex, Field::Attractor].map(|field| Force::new(field, ranges[4]))[..usize::from(choices[2] % 3)].to_vec();
        kind.look.flicker = (choices[3] % 2 == 0).then(Flicker::default);
        kind.look.size_over_life = keys.into_iter().map(|(at, value)| Key::new(at, value)).collect();
        kind.look.size_over_life.sort_by(|a, b| a.at.total_cmp(&b.at));
        for (count, times) in bursts {
            let mut burst = Burst::new(count);
            (burst.every, burst.times) = (times.map(|_| 0.5.into()), times);
            kind.birth.bursts.push(burst);
        }
        kind
    }
}

prop_compose! {
    fn any_effect()(kinds in collection::vec(kind(), 1..4), capacity in option::of(1..99_u32), duration in option::of(range(9.0)), has_child: bool) -> Effect {
        let mut effect = Effect::new(kinds);
        (effect.capacity, effect.duration) = (capacity, duration);
        effect.kinds.iter_mut().zip('a'..).for_each(|(kind, letter)| kind.name.push(letter));
        if let ([first, .., last], true) = (&mut effect.kinds[..], has_child) {
            last.birth.parent = Some(Parent::new(&first.name, Event::Life));
        }
        effect
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_effect_survives_saving_anew_and_over_another(old in any_effect(), new in any_effect()) {
        prop_assert_eq!(&Effect::from_toml(&new.to_toml()?)?, &new);
        let folder = tempfile::tempdir()?;
        let path = folder.path().join("effect.toml");
        fs::write(&path, format!("# Mine\n{}", old.to_toml()?))?;
        new.save(&path)?;
        prop_assert_eq!(Effect::from_file(&path)?, new);
        prop_assert!(fs::read_to_string(&path)?.starts_with("# Mine\n"));
    }

    #[test]
    fn a_damaged_file_is_refused_with_a_line_or_is_a_valid_effect(
        name in prop::sample::select(vec!["campfire", "fireworks", "waterfall", "splashes"]),
        edits in collection::vec((any::<prop::sample::Index>(), 0..9_usize, "[-\\[\\]{}=.,\"'#\n e0-9é]{0,3}|nan|inf|1e99"), 1..4),
    ) {
        let mut bytes = fs::read(format!("{}/effects/{name}.toml", env!("CARGO_MANIFEST_DIR")))?;
        for (place, length, text) in edits {
            let start = place.index(bytes.len());
            bytes.splice(start..(start + length).min(bytes.len()), text.bytes());
        }
        match read(&bytes) {
            Ok(effect) => prop_assert_eq!(Effect::from_toml(&effect.to_toml()?)?, effect),
            Err(error) => prop_assert!(matches!(error, Error::Effect { file: Some(_), line: Some(_), .. }), "{}", error),
        }
    }
}

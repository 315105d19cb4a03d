//! What an author is told: suggestions, the causes of odd errors, and warnings.

use ash_particles::Effect;
use ash_particles::effect::{Alpha, Asset, Mesh, MeshVertex};
use ash_particles::glam::Vec3;

use crate::support::*;

#[test]
fn only_what_is_close_is_suggested() {
    for (key, meant) in [
        ("look.origin", None),
        ("birth.delay", None),
        ("motion.gravity", None),
        ("look.shadow", None),
        ("look.colour", Some("color")),
        ("look.sprite", Some("sprites")),
        ("lifetime", Some("life")),
        ("motion.accel", Some("acceleration")),
    ] {
        let message =
            Effect::from_toml(&format!("version = 1\n[[kind]]\n{key} = 1")).unwrap_err().to_string();
        assert_eq!(
            message.split("did you mean \"").nth(1).and_then(|rest| rest.split('"').next()),
            meant,
            "{message}"
        );
        assert!(message.contains("(all: "), "{message}");
    }
}

#[test]
fn letters_that_look_right_are_named() {
    let cases: [(&[u8], _); 8] = [
        // 表示 and ソ in Shift-JIS, in which a letter may end on a backslash.
        (b"name = \"\x95\x5c\x8e\xa6\"", "not UTF-8"),
        (b"name = \"\x83\x5c\"", "not UTF-8"),
        ("life\u{a0}= 1".as_bytes(), "U+00A0 is a no-break space"),
        ("life = 1\u{200b}".as_bytes(), "U+200B is an invisible"),
        ("life\u{3000}= 1".as_bytes(), "U+3000 is a special space"),
        ("name = “a”".as_bytes(), "curly quote"),
        ("birth.speed = −1".as_bytes(), "hyphen"),
        ("life ＝ 1".as_bytes(), "full-width"),
    ];
    for (line, words) in cases {
        let file = [b"version = 1\n[[kind]]\n", line].concat();
        assert_refused(Effect::from_resolver("a.toml", &|_: &str| Ok(file.clone())), &["a.toml:3:", words]);
    }
    assert_refused(Effect::from_toml("version = \"1\""), &["in quotes", "the number 1"]);
}

#[test]
fn keys_that_do_nothing_and_capacities_that_drop_births_are_warned_of() {
    let fading = "[{ at = 0, value = [1, 1, 1, 0] }, { at = 0.1, value = [1, 1, 1, 1] }]";
    for (top, kind, key) in [
        ("", &*format!("life = inf\nlook.color_over_life = {fading}"), "look.color_over_life"),
        (
            "",
            "life = inf\nlook = { sprites = ['billow'], flipbook = { columns = 4, rows = 4 } }",
            "look.flipbook",
        ),
        ("capacity = 50", "birth.rate = 100", "capacity"),
        ("capacity = 50", "birth.bursts = [{ count = 60 }]", "capacity"),
        ("duration = 1", "birth.bursts = [{ time = 1 }]", "birth.bursts"),
        ("duration = 1\nprewarm = 3", "", "prewarm"),
        ("parameters.power = 1", "", "parameters.power"),
        ("lod.near = 5", "", "lod"),
        ("space = 'local'", "birth.inherit_velocity = 1", "birth.inherit_velocity"),
        ("", "birth.direction = 'tangent'", "birth.direction"),
        ("", "motion.colliders = [{ response = 'die', bounce = 0.9 }]", "motion.colliders"),
        ("", "look = { blend = 'opaque', color = [1, 1, 1, 0.4] }", "look.color"),
    ] {
        let warnings = effect(&format!("{top}\n[[kind]]\n{kind}")).warnings();
        assert!(warnings.len() == 1 && warnings[0].to_string().contains(&format!("`{key}`")), "{warnings:?}");
    }
    for name in Effect::shipped_names() {
        assert_eq!(Effect::shipped(name).unwrap().warnings(), [], "{name}");
    }
}

#[test]
fn a_mistyped_path_gets_a_hint_on_one_line() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("tex")).unwrap();
    std::fs::write(folder.path().join("tex/smoke.glsl"), "").unwrap();
    for (typed, hint) in [
        ("Tex/Smoke.glsl", "did you mean \"tex/smoke.glsl\"?"),
        ("tex/smoek.glsl", "did you mean \"smoke.glsl\"?"),
        (r"tex\noise.glsl", "'single quotes'"),
    ] {
        let path = folder.path().join("a.toml");
        std::fs::write(&path, format!("version = 1\nglsl.file = \"{typed}\"\n[[kind]]")).unwrap();
        let message = Effect::from_file(path).unwrap_err().to_string();
        assert!(message.ends_with(hint) && message.contains(typed) && !message.contains('\n'), "{message}");
    }
}

#[test]
fn the_bounce_of_a_deadly_collider_is_idle_only_if_no_child_can_inherit_it() {
    let drop = "[[kind]]\nbirth.rate = 1\nmotion.colliders = [{ response = 'die', bounce = 1 }]\n";
    let splash = "[[kind]]\nname = 'splash'\nbirth = { parent.kind = 'particle', inherit_velocity = 1 }";
    assert_eq!([drop.into(), format!("{drop}{splash}")].map(|text| effect(&text).warnings().len()), [1, 0]);
}

#[test]
fn assets_that_cannot_do_what_a_key_asks_and_kinds_that_are_never_born_are_warned_of() {
    let keys = |effect: &Effect| Vec::from_iter(effect.warnings().into_iter().map(|warning| warning.key));
    let noise = painted(4, 4, |place| Vec3::splat(place.x.abs()).extend(1.0));
    let mut dissolving = single("look = { sprites = ['puff'], dissolve = {} }");
    assert_eq!(keys(&dissolving), [""; 0]);
    dissolving.kinds[0].look.sprites = vec![noise.clone()];
    assert_eq!(keys(&dissolving), ["look.dissolve"]);
    dissolving.kinds[0].look.sprites = vec![noise.with_alpha(Alpha::Brightness)];
    assert_eq!(keys(&dissolving), [""; 0]);

    let unmapped = Mesh::new(&[Vec3::X, Vec3::Y, Vec3::Z].map(MeshVertex::new), &[[0, 1, 2]]).unwrap();
    let mut textured = single("look = { sprites = ['puff'], mesh = 'cube' }");
    assert_eq!(keys(&textured), [""; 0]);
    textured.kinds[0].look.meshes = vec![unmapped.clone()];
    assert_eq!(keys(&textured), ["look.mesh"]);
    let born_on = "[[kind]]\nbirth.shape = { type = 'mesh', file = 'own', sprite = 'puff' }";
    assert_eq!(keys(&with_assets(born_on, &[("own", Asset::Mesh(unmapped))])), ["birth.shape.sprite"]);

    assert_eq!(keys(&single("[[kind]]\nname = 'orphan'")), ["birth"]);
    assert_eq!(keys(&effect("[[kind]]\nname = 'for the host'")), [""; 0]);
}

//! Tests the format's JSON Schema. It is here so that the library's examples need not build a validator.

use std::fs;
use std::path::Path;

use ash_particles::Effect;
use serde_json::Value;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

#[test]
fn the_schema_takes_every_effect_file_and_refuses_wrong_keys() {
    let (mut schemas, mut compiler) = (boon::Schemas::new(), boon::Compiler::new());
    compiler
        .add_resource(
            "urn:effect",
            serde_json::from_str(include_str!("../../docs/effect.schema.json")).unwrap(),
        )
        .unwrap();
    let schema = compiler.compile("urn:effect", &mut schemas).unwrap();
    let validate = |text: &str| {
        // JSON has no infinity.
        let value: Value = toml_edit::de::from_str(&text.replace("= inf", "= 1e30")).unwrap();
        schemas.validate(&value, schema).map_err(|error| format!("{error:#}"))
    };
    let folders = fs::read_dir(format!("{ROOT}/tests"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([Path::new(ROOT).join("effects")]);
    let files =
        folders.flat_map(|folder| folder.read_dir().into_iter().flatten()).map(|entry| entry.unwrap().path());
    let files: Vec<_> = files
        .filter(|path| path.extension().is_some_and(|it| it == "toml") && !path.ends_with("Cargo.toml"))
        .collect();
    assert!(files.len() >= Effect::shipped_names().count() + 5);
    files
        .iter()
        .for_each(|path| assert_eq!(validate(&fs::read_to_string(path).unwrap()), Ok(()), "{path:?}"));
    for wrong in [
        "look.sise = 1",
        "look.blend = 'add'",
        "life = [1, 2, 3]",
        "birth.shape = { type = 'ball' }",
        "look.axis = [0, 1]",
        "look.sprites = 'glow'",
    ] {
        assert!(validate(&format!("version = 1\n[[kind]]\n{wrong}")).is_err(), "{wrong}");
    }
}

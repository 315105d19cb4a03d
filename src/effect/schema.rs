//! Makes `docs/effect.schema.json` from the model. With `UPDATE_SCHEMA=1`, its test writes that file.

#![expect(clippy::unwrap_used, reason = "it is a test")]

use std::borrow::Cow;

use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde_json::{Value, json};

use super::{AssetName, Effect, Mesh, Range, Sprite, range, sprite};

/// For the types that are read by hand.
macro_rules! schemas {
    ($($type:ident: |$generator:pat_param| $schema:tt,)*) => {$(
        impl JsonSchema for $type {
            fn schema_name() -> Cow<'static, str> {
                stringify!($type).into()
            }

            fn json_schema($generator: &mut SchemaGenerator) -> Schema {
                json_schema!($schema)
            }
        }
    )*};
}

schemas! {
    Range: |generator| {
        "anyOf": [generator.subschema_for::<f32>(), generator.subschema_for::<[f32; 2]>(), generator.subschema_for::<range::Spelt>()]
    },
    Sprite: |generator| { "anyOf": [name(Sprite::built_in_names()), generator.subschema_for::<sprite::Spelt>()] },
    Mesh: |_| { "anyOf": [name(Mesh::built_in_names()), { "type": "array", "items": name(Mesh::built_in_names()) }] },
    AssetName: |_| { "type": "string" },
}

/// A built-in name, for editors to offer, or a path.
fn name(built_in: impl Iterator<Item = &'static str>) -> Value {
    json!({ "type": "string", "examples": Vec::from_iter(built_in) })
}

/// TOML has no null, an editor no use for Rust's links, and nobody for a whole table of defaults.
fn tidy(schema: &mut Schema) {
    let Some(keys) = schema.as_object_mut() else { return };
    keys.retain(|key, value| {
        key != "format" && !(key == "default" && (value.is_null() || value.is_object()))
    });
    for choices in keys
        .iter_mut()
        .filter(|(key, _)| ["type", "anyOf"].contains(&key.as_str()))
        .filter_map(|(_, value)| value.as_array_mut())
    {
        choices.retain(|choice| choice != "null" && choice["type"] != "null");
    }
    if let Some(Value::String(text)) = keys.get_mut("description") {
        let mut parts = text.split("](");
        let first = parts.next().unwrap_or_default();
        let plain: String = [first]
            .into_iter()
            .chain(parts.map(|part| part.split_once(')').map_or(part, |halves| halves.1)))
            .collect();
        *text = plain
            .replace("[`", "`")
            .replace("`]", "`")
            .replace("`None`", "Leaving it out")
            .replace('\n', " ");
    }
    keys.get_mut("default").into_iter().for_each(shorten);
}

/// Writes the `f32` 0.1 as 0.1, not as the longer `f64` that it equals.
fn shorten(value: &mut Value) {
    match value {
        Value::Array(values) => values.iter_mut().for_each(shorten),
        Value::Number(number) => *number = (number.as_f64().unwrap() as f32).to_string().parse().unwrap(),
        _ => {}
    }
}

#[test]
fn the_shipped_schema_is_that_of_the_model() {
    let settings = SchemaSettings::draft07().with_transform(RecursiveTransform(tidy));
    let mut schema = settings.into_generator().into_root_schema_for::<Effect>().to_value();
    // The parser reads these before the model does.
    schema["properties"]["version"] = json!({ "description": "The format's version.", "const": 1 });
    schema["required"] = json!(["version", "kind"]);
    schema["definitions"]["Blend"]["oneOf"]
        .as_array_mut()
        .unwrap()
        .push(json!({ "description": "As `blended`.", "const": "alpha" }));

    let (text, path) =
        (format!("{schema:#}\n"), concat!(env!("CARGO_MANIFEST_DIR"), "/docs/effect.schema.json"));
    if std::env::var_os("UPDATE_SCHEMA").is_some() {
        std::fs::write(path, &text).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == text, "run this test with UPDATE_SCHEMA=1");
}

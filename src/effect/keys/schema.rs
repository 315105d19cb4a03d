//! Writes `docs/effect.schema.json` from the keys' declarations.

use serde_json::{Map, Value, json};

use super::limits::MAX_KEYS;
use super::sorts::{for_each_sort, shortened, summary};
use super::{KeyInfo, Sort};
use crate::effect::{Mesh, Sprite};
use crate::generated::assert_current;

fn reference(name: &str) -> Value {
    json!({ "$ref": format!("#/definitions/{name}") })
}

fn array(items: Value, length: usize) -> Value {
    json!({ "type": "array", "items": items, "minItems": length, "maxItems": length })
}

fn one_or_array(item: Value, length: usize) -> Value {
    if length == 1 { item } else { array(item, length) }
}

fn object(properties: Value, required: &[&str]) -> Value {
    json!({ "type": "object", "properties": properties, "required": required, "additionalProperties": false })
}

fn of_value(sort: Sort, key: &KeyInfo) -> Value {
    let [least, most] = key.limits.map(|limit| shortened(limit.into()));
    // JSON has no infinity to allow, so a key that may be endless has no greatest value here.
    let number = if key.endless {
        json!({ "type": "number", "minimum": least })
    } else {
        json!({ "type": "number", "minimum": least, "maximum": most })
    };
    let curve = |value: Value| {
        let at = json!({ "type": "number", "minimum": 0, "maximum": 1 });
        json!({ "type": "array", "maxItems": MAX_KEYS, "items": object(json!({ "at": at, "value": value, "ease": reference("Ease") }), &["at", "value"]) })
    };
    match sort {
        Sort::Flag => json!({ "type": "boolean" }),
        Sort::Whole => json!({ "type": "integer", "minimum": least, "maximum": most }),
        Sort::Numbers(count) => one_or_array(number, count),
        Sort::Ranges(count) => {
            let table = object(
                json!({ "min": number, "max": number, "distribution": reference("Distribution") }),
                &["min", "max"],
            );
            one_or_array(json!({ "anyOf": [number, array(number.clone(), 2), table] }), count)
        }
        Sort::Curve => curve(number),
        Sort::Gradient => curve(array(number, 4)),
        Sort::Optional(inner) => of_value(*inner, key),
        Sort::List(inner) if key.longest == usize::MAX => {
            json!({ "type": "array", "items": of_value(*inner, key) })
        }
        Sort::List(inner) => {
            json!({ "type": "array", "items": of_value(*inner, key), "maxItems": key.longest })
        }
        Sort::Array(inner, length) => array(of_value(*inner, key), length),
        // Beside a bare reference, this draft of JSON Schema would ignore the description.
        Sort::Choice(super::ChoiceInfo { name, .. }) | Sort::Table(super::TableInfo { name, .. }) => {
            json!({ "allOf": [reference(name)] })
        }
        Sort::Variants(name, _) | Sort::Opaque(name) => json!({ "allOf": [reference(name)] }),
        Sort::NotInFile => Value::Null,
    }
}

fn of_table(keys: &[KeyInfo]) -> Value {
    let keys = || keys.iter().filter(|key| !matches!(key.sort, Sort::NotInFile));
    let property = |key: &KeyInfo| {
        let mut schema = of_value(key.sort, key);
        schema["description"] = summary(key.meaning).into();
        if let Some(default) =
            key.default.map(|default| default()).filter(|default| !default.is_null() && !default.is_object())
        {
            schema["default"] = shortened(default);
        }
        (key.name.to_owned(), schema)
    };
    object(
        keys().map(property).collect(),
        &Vec::from_iter(keys().filter(|key| key.default.is_none()).map(|key| key.name)),
    )
}

/// The definitions of the values that are read by hand.
fn opaque_definitions() -> Map<String, Value> {
    let name = |built_in: Vec<&str>| json!({ "type": "string", "examples": built_in });
    let (sprite, mesh) = (name(Sprite::built_in_names().collect()), name(Mesh::built_in_names().collect()));
    let sprite_table = object(
        json!({ "file": sprite, "alpha": reference("Alpha"), "data": { "type": "boolean" } }),
        &["file"],
    );
    let size = json!({ "type": "array", "items": { "type": "integer", "minimum": 1, "maximum": 4096 }, "minItems": 2, "maxItems": 2 });
    let flag = json!({ "type": "boolean" });
    let hosts_sprite = object(
        json!({ "host": reference("Text"), "size": size, "hdr": flag, "alpha": reference("Alpha"), "data": flag }),
        &["host"],
    );
    let textures = json!({ "type": "object", "additionalProperties": reference("Sprite") });
    let vector = json!({ "type": "array", "items": { "type": "number" }, "minItems": 2, "maxItems": 4 });
    let definitions = [
        ("Text", json!({ "type": "string" })),
        ("Sprite", json!({ "anyOf": [sprite, sprite_table, hosts_sprite] })),
        (
            "Meshes",
            json!({ "anyOf": [mesh, { "type": "array", "items": mesh, "maxItems": super::limits::MAX_LIST }] }),
        ),
        (
            "Parameters",
            json!({ "type": "object", "additionalProperties": { "anyOf": [{ "type": "number" }, vector] } }),
        ),
        (
            "Glsl",
            object(
                json!({ "file": reference("Text"), "parameters": reference("Parameters"), "textures": textures }),
                &["file"],
            ),
        ),
    ];
    definitions.into_iter().map(|(name, schema)| (name.to_owned(), schema)).collect()
}

#[test]
fn the_generated_schema_is_current() {
    let mut definitions = opaque_definitions();
    for_each_sort(&mut |sort| {
        let (name, schema) = match sort {
            Sort::Table(table) => (table.name, of_table(table.keys)),
            Sort::Choice(choice) => {
                let words = choice
                    .variants
                    .iter()
                    .map(|it| json!({ "const": it.spelling(), "description": summary(it.meaning) }));
                let alias = (choice.name == "Blend")
                    .then(|| json!({ "const": "alpha", "description": "Another word for `blended`." }));
                (choice.name, json!({ "oneOf": Vec::from_iter(words.chain(alias)) }))
            }
            Sort::Variants(name, variants) => {
                let tables = variants.iter().map(|(variant, keys)| {
                    let mut schema = of_table(keys);
                    schema["description"] = summary(variant.meaning).into();
                    schema["properties"]["type"] = json!({ "const": variant.spelling() });
                    schema["required"]
                        .as_array_mut()
                        .into_iter()
                        .for_each(|required| required.push("type".into()));
                    schema
                });
                (name, json!({ "oneOf": Vec::from_iter(tables) }))
            }
            _ => return,
        };
        definitions.insert(name.into(), schema);
    });
    let mut schema = definitions.shift_remove("Effect").unwrap_or_default();
    schema["$schema"] = "http://json-schema.org/draft-07/schema#".into();
    schema["title"] = "Effect".into();
    // The parser reads the version before the model does.
    schema["properties"]["version"] = json!({ "description": "The format's version.", "const": 1 });
    schema["required"] = json!(["version", "kind"]);

    // One line for each definition's key keeps the file short, and its changes easy to read.
    let lines = |schema: &Value, indent: &str| {
        let entries =
            schema.as_object().into_iter().flatten().map(|(key, value)| match (key.as_str(), value) {
                ("properties", Value::Object(keys)) => {
                    let each =
                        Vec::from_iter(keys.iter().map(|(name, key)| format!("{indent}  \"{name}\": {key}")));
                    format!("{indent}\"{key}\": {{\n{}\n{indent}}}", each.join(",\n"))
                }
                ("oneOf", Value::Array(choices)) => {
                    format!(
                        "{indent}\"{key}\": [\n{}\n{indent}]",
                        Vec::from_iter(choices.iter().map(|it| format!("{indent}  {it}"))).join(",\n")
                    )
                }
                _ => format!("{indent}\"{key}\": {value}"),
            });
        Vec::from_iter(entries).join(",\n")
    };
    let definitions = definitions
        .iter()
        .map(|(name, schema)| format!("    \"{name}\": {{\n{}\n    }}", lines(schema, "      ")));
    let text = format!(
        "{{\n{},\n  \"definitions\": {{\n{}\n  }}\n}}\n",
        lines(&schema, "  "),
        Vec::from_iter(definitions).join(",\n")
    );
    assert_current("docs/effect.schema.json", &text);
}

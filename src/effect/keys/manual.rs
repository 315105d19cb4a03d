//! Writes the tables of keys in `docs/effect-format.md` from their declarations. A table is found by its first heading.

use serde_json::Value;

use super::limits::ANY;
use super::sorts::{for_each_sort, shortened, summary};
use super::{KeyInfo, Sort, Unit, VariantInfo, snake_case};
use crate::generated::assert_current;

const HEADINGS: &str = "Unit | Default | Limits | Meaning |\n| --- | --- | --- | --- | --- |";

fn unit(unit: Unit) -> &'static str {
    match unit {
        Unit::None | Unit::Direction | Unit::Color => "",
        Unit::Share => "share",
        Unit::Metres => "m",
        Unit::Seconds => "s",
        Unit::PerMetre => "1/m",
        Unit::PerSecond => "1/s",
        Unit::MetresPerSecond => "m/s",
        Unit::MetresPerSecondSquared => "m/s²",
        Unit::Pictures => "pictures",
        Unit::PicturesPerSecond => "pictures/s",
        Unit::Degrees => "°",
        Unit::DegreesPerSecond => "°/s",
    }
}

/// A value as TOML spells it.
fn spelt(value: &Value) -> String {
    match value {
        Value::Array(values) => format!("[{}]", Vec::from_iter(values.iter().map(spelt)).join(", ")),
        Value::Object(keys) => format!(
            "{{ {} }}",
            Vec::from_iter(keys.iter().map(|(key, it)| format!("{key} = {}", spelt(it)))).join(", ")
        ),
        other => other.to_string(),
    }
}

fn default(key: &KeyInfo) -> String {
    let Some(value) = key.default.map(|default| shortened(default())) else { return "required".into() };
    match value {
        _ if matches!(key.sort, Sort::Table(_)) => String::new(),
        Value::Number(number) => number.to_string(),
        _ if ["null", "[]", "{}", "\"\""].contains(&value.to_string().as_str()) => key.absent.into(),
        _ => format!("`{}`", spelt(&value)),
    }
}

fn row(key: &KeyInfo, meaning: &str) -> String {
    let sort = if let Sort::Optional(inner) = key.sort { *inner } else { key.sort };
    let limits = match (sort, key.limits) {
        (Sort::Whole | Sort::Numbers(_) | Sort::Ranges(_) | Sort::Curve | Sort::Gradient, [least, most]) => {
            match most == *ANY.end() {
                true if least == *ANY.start() => String::new(),
                true if least > 0.0 && least < 1e-3 => "above 0".into(),
                true => format!("from {least}"),
                false => format!("{least} to {most}").replace('-', "−"),
            }
        }
        _ => String::new(),
    };
    let variants = if let Sort::Choice(choice) = sort { choice.variants } else { &[] };
    // The ways to face have a table of their own.
    let explained = |it: &VariantInfo| match key.name {
        "facing" => format!("`\"{}\"`", it.spelling()),
        _ => format!("`\"{}\"`: {}", it.spelling(), summary(it.meaning)),
    };
    let meaning =
        Vec::from_iter([meaning.to_owned()].into_iter().chain(variants.iter().map(explained))).join(" ");
    let may_be_random = if matches!(sort, Sort::Ranges(_)) { " ±" } else { "" };
    format!(
        "| `{}`{may_be_random} | {} | {} | {limits} | {meaning} |",
        key.name,
        unit(key.unit),
        default(key)
    )
    .replace("|  |", "| |")
    .replace("|  |", "| |")
}

/// The manual's tables for one table or enum of the format, each as its lines.
fn tables(sort: Sort) -> Vec<Vec<String>> {
    match sort {
        Sort::Table(table) => {
            let title = table.name[..1].to_owned() + &snake_case(table.name)[1..].replace('_', "-");
            let keys = table.keys.iter().filter(|key| !matches!(key.sort, Sort::NotInFile));
            vec![
                [format!("| {title} key | {HEADINGS}")]
                    .into_iter()
                    .chain(keys.map(|key| row(key, &summary(key.meaning))))
                    .collect(),
            ]
        }
        Sort::Variants(name, variants) => {
            let title = if name == "Volume" { "Solid" } else { name };
            let types = variants.iter().map(|(variant, keys)| {
                let names = Vec::from_iter(keys.iter().map(|key| format!("`{}`", key.name))).join(", ");
                format!("| `\"{}\"` | {names} | {} |", variant.spelling(), summary(variant.meaning))
                    .replace("|  |", "| |")
            });
            // A key that several types have is listed once for each meaning that it has.
            let mut rows: Vec<String> = Vec::new();
            for key in variants.iter().flat_map(|(_, keys)| *keys) {
                let row = row(key, &summary(key.meaning));
                rows.extend((!rows.contains(&row)).then_some(row));
            }
            vec![
                [format!("| {title} `type` | Keys | Meaning |\n| --- | --- | --- |")]
                    .into_iter()
                    .chain(types)
                    .collect(),
                [format!("| {title} key | {HEADINGS}")].into_iter().chain(rows).collect(),
            ]
        }
        _ => Vec::new(),
    }
}

#[test]
fn the_generated_tables_of_the_manual_are_current() {
    let manual = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/effect-format.md"))
        .unwrap_or_default();
    let mut blocks = Vec::from_iter(manual.split("\n\n").map(String::from));
    for_each_sort(&mut |sort| {
        for lines in tables(sort) {
            let title = lines[0].split_inclusive(" |").next().unwrap_or_default();
            let mut found = Vec::from_iter(blocks.iter_mut().filter(|block| block.starts_with(title)));
            assert_eq!(found.len(), 1, "the manual needs one table that starts with {title}");
            *found[0] = lines.join("\n");
        }
    });
    assert_current("docs/effect-format.md", &blocks.join("\n\n"));
}

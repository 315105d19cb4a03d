//! What the generators of the schema, the manual and the GLSL share.

use super::{KeyType, Sort};
use crate::effect::{Alpha, Distribution, Ease, Effect};

/// Calls `visit` once for each table and each enum of the format.
pub fn for_each_sort(visit: &mut dyn FnMut(Sort)) {
    let mut seen = Vec::new();
    // Ranges, curves and sprites are read by hand, so no declaration leads to their enums.
    for sort in [Effect::SORT, Distribution::SORT, Ease::SORT, Alpha::SORT] {
        walk(sort, &mut seen, visit);
    }
}

fn walk(sort: Sort, seen: &mut Vec<&str>, visit: &mut dyn FnMut(Sort)) {
    let (name, keys) = match sort {
        Sort::Choice(choice) => (choice.name, Vec::new()),
        Sort::Table(table) => (table.name, Vec::from_iter(table.keys)),
        Sort::Variants(name, variants) => (name, variants.iter().flat_map(|(_, keys)| *keys).collect()),
        Sort::Optional(inner) | Sort::List(inner) | Sort::Array(inner, _) => {
            return walk(*inner, seen, visit);
        }
        _ => return,
    };
    if !seen.contains(&name) {
        seen.push(name);
        visit(sort);
        keys.into_iter().for_each(|key| walk(key.sort, seen, visit));
    }
}

/// The first paragraph of a doc comment, on one line. The paragraphs after it are for Rust's readers alone.
pub fn summary(doc: &str) -> String {
    Vec::from_iter(doc.lines().map(str::trim).take_while(|line| !line.is_empty())).join(" ")
}

/// A default as a file would have it. It writes the `f32` 0.1 as 0.1, and not as the longer `f64` that it equals.
pub fn shortened(value: serde_json::Value) -> serde_json::Value {
    use serde_json::Value::{Array, Number, Object};
    match value {
        Array(values) => values.into_iter().map(shortened).collect(),
        Object(entries) => entries.into_iter().map(|(key, value)| (key, shortened(value))).collect(),
        Number(number) => (number.as_f64().unwrap_or(0.0) as f32).to_string().parse().unwrap_or_default(),
        other => other,
    }
}

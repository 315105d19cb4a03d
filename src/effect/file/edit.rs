//! Writes an effect as an edit of the text that was there, so that all the rest of it stays.

use serde::Serialize;
use toml_edit::visit_mut::{self, VisitMut};
use toml_edit::{Array, ArrayOfTables, DocumentMut, Formatted, InlineTable, Item, Table, TableLike, Value};

use super::parse::{VERSION, parse};
use crate::effect::{
    Burst, Collider, Dissolve, Effect, Flicker, Flipbook, Force, Kill, Kind, Lod, Parent, Ribbon, View,
};
use crate::{Error, Result};

/// The tables that get a `[header]` of their own when they are new.
const SECTIONS: [&str; 5] = ["glsl", "parameters", "birth", "motion", "look"];
/// The keys that say what a table is, and are written even at their default.
const TITLES: [&str; 3] = ["name", "type", "on"];

pub fn write(effect: &Effect, previous: Option<&str>) -> Result<String> {
    let (text, before) = match previous {
        Some(text) => (text.to_owned(), parse(text)?),
        None => (format!("version = {VERSION}\n"), Effect::default()),
    };
    let mut document: DocumentMut = text.parse().map_err(|error| Error::effect(format!("{error}")))?;
    if let (Value::InlineTable(before), Value::InlineTable(after)) = (spell(&before)?, spell(effect)?) {
        edit_table(document.as_item_mut(), &before, &after)?;
    }
    Ok(document.to_string())
}

/// A value with every key spelt out, in one fixed form, so that equal values have equal text.
fn spell(value: &impl Serialize) -> Result<Value> {
    let serializer = toml_edit::ser::ValueSerializer::new();
    let mut value = value.serialize(serializer).map_err(|error| Error::effect(error.to_string()))?;
    ShortNumbers.visit_value_mut(&mut value);
    Ok(value)
}

/// Writes the `f32` 0.1 as `0.1`, not as the longer `f64` that it equals.
struct ShortNumbers;

impl VisitMut for ShortNumbers {
    fn visit_float_mut(&mut self, number: &mut Formatted<f64>) {
        let shortest = (*number.value() as f32).to_string().parse();
        *number = Formatted::new(shortest.unwrap_or(*number.value()));
    }
}

fn same(a: &Value, b: &Value) -> bool {
    a.clone().decorated("", "").to_string() == b.clone().decorated("", "").to_string()
}

/// Changes in `written`, which means `before`, just what it takes to mean `after`.
fn edit_table(written: &mut Item, before: &InlineTable, after: &InlineTable) -> Result<()> {
    let has_header = written.as_table().is_some_and(|table| !table.is_dotted());
    let Some(written) = written.as_table_like_mut() else { return Ok(()) };
    for (key, _) in before.iter().filter(|(key, _)| !after.contains_key(key)) {
        written.remove(key);
    }
    for (key, value) in after {
        match (before.get(key), written.get_mut(key)) {
            (Some(old), _) if same(old, value) => {}
            (Some(old), Some(item)) => edit_item(key, item, old, value)?,
            (old, _) => insert(written, key, without_defaults(key, value, old)?, has_header),
        }
    }
    Ok(())
}

fn edit_item(key: &str, written: &mut Item, before: &Value, after: &Value) -> Result<()> {
    match (before, after) {
        (Value::InlineTable(before), Value::InlineTable(after)) if written.is_table_like() => {
            edit_table(written, before, after)
        }
        (Value::Array(before), Value::Array(after)) if written.is_array_of_tables() && !after.is_empty() => {
            edit_sections(key, written, before, after)
        }
        (Value::Array(before), Value::Array(after)) if written.is_array() && before.len() == after.len() => {
            let changed = before.iter().zip(after).enumerate().filter(|(_, (old, new))| !same(old, new));
            changed
                .into_iter()
                .try_for_each(|(index, (old, new))| edit_item(key, &mut written[index], old, new))
        }
        _ => {
            let mut value = without_defaults(key, after, None)?;
            *value.decor_mut() = written.as_value().map(|old| old.decor().clone()).unwrap_or_default();
            *written = Item::Value(value);
            Ok(())
        }
    }
}

/// Edits a list of `[[sections]]`. Each keeps its comments when others come, go or change places.
fn edit_sections(key: &str, written: &mut Item, before: &Array, after: &Array) -> Result<()> {
    let name = |value: &Value| value.as_inline_table()?.get("name").cloned();
    let matches =
        |a: &Value, b: &Value| name(a).zip(name(b)).map_or_else(|| same(a, b), |(a, b)| same(&a, &b));
    let is_gone = |old: &Value| !after.iter().any(|new| matches(old, new));
    let old_sections = written.as_array_of_tables().into_iter().flatten().cloned();
    let mut unclaimed: Vec<_> = before.iter().zip(old_sections).collect();

    let mut sections = Vec::new();
    for new in after {
        let found = unclaimed.iter().position(|(old, _)| matches(old, new));
        let renamed =
            || unclaimed.iter().position(|(old, _)| is_gone(old)).filter(|_| after.len() >= before.len());
        sections.push(match found.or_else(renamed).map(|index| unclaimed.remove(index)) {
            Some((old, section)) => {
                let mut item = Item::Table(section);
                edit_item(key, &mut item, old, new)?;
                item.into_table().unwrap_or_default()
            }
            None => section(without_defaults(key, new, None)?),
        });
    }
    // Sections print in the order in which they were read, unless told otherwise.
    if !sections.iter().filter_map(Table::position).is_sorted() {
        let first = sections.iter().filter_map(Table::position).min();
        sections.iter_mut().for_each(|section| MoveTo(first).visit_table_mut(section));
    }
    *written = Item::ArrayOfTables(sections.into_iter().collect());
    Ok(())
}

struct MoveTo(Option<isize>);

impl VisitMut for MoveTo {
    fn visit_table_mut(&mut self, table: &mut Table) {
        table.set_position(self.0);
        visit_mut::visit_table_mut(self, table);
    }
}

fn insert(table: &mut dyn TableLike, key: &str, value: Value, may_have_header: bool) {
    let item = match value {
        Value::Array(kinds) if may_have_header && key == "kind" => {
            Item::ArrayOfTables(kinds.into_iter().map(section).collect::<ArrayOfTables>())
        }
        Value::InlineTable(_) if may_have_header && SECTIONS.contains(&key) => Item::Table(section(value)),
        value => Item::Value(value.decorated(" ", "")),
    };
    table.insert(key, item);
}

fn section(value: Value) -> Table {
    let mut table = Table::new();
    if let Value::InlineTable(entries) = value {
        entries.into_iter().for_each(|(key, value)| insert(&mut table, &key, value, true));
    }
    table
}

/// `value` less what a reader would fill in by itself. `default` is that, if the caller knows it.
fn without_defaults(key: &str, value: &Value, default: Option<&Value>) -> Result<Value> {
    let own_default = match key {
        _ if value.is_array() => None,
        "kind" => Some(spell(&Kind::default())?),
        "bursts" => Some(spell(&Burst::default())?),
        "parent" => Some(spell(&Parent::default())?),
        "forces" => Some(spell(&Force::default())?),
        "colliders" => Some(spell(&Collider::default())?),
        "kills" => Some(spell(&Kill::default())?),
        "flipbook" => Some(spell(&Flipbook::default())?),
        "ribbon" => Some(spell(&Ribbon::default())?),
        "dissolve" => Some(spell(&Dissolve::default())?),
        "lod" => Some(spell(&Lod::default())?),
        "view" => Some(spell(&View::default())?),
        "flicker" => Some(spell(&Flicker::default())?),
        _ => default.filter(|_| SECTIONS.contains(&key)).cloned(),
    };
    Ok(match (value, &own_default) {
        (Value::Array(items), _) if items.iter().any(Value::is_inline_table) => {
            let items = items.iter().map(|item| without_defaults(key, item, None));
            Value::Array(items.collect::<Result<_>>()?)
        }
        (Value::InlineTable(entries), Some(Value::InlineTable(defaults))) => {
            let is_needed = |(key, value): &(&str, &Value)| {
                TITLES.contains(key) || !defaults.get(key).is_some_and(|default| same(default, value))
            };
            let trim = |(key, value)| Ok((key, without_defaults(key, value, defaults.get(key))?));
            Value::InlineTable(entries.iter().filter(is_needed).map(trim).collect::<Result<_>>()?)
        }
        _ => value.clone(),
    })
}

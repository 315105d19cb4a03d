//! The default controls of keys, which follow from their declarations in the library.

use ash_particles::effect::keys::{AnyChoice, KeyInfo, Sort, Table, Unit, ValueMut, snake_case};
use egui::Ui;

use crate::studio::widgets::{self, Span, color, curve, flag, gradient, number, range, row, vector, whole};

/// Shows the controls of the keys that are named. `owner` is the table's name in the manual.
pub fn some(ui: &mut Ui, owner: &str, table: &mut dyn Table, names: &[&str]) {
    for name in names {
        controls(ui, owner, table, |key| key == *name);
    }
}

/// Shows the controls of all the keys but those that are named. So a new key gets a control with no change to the studio.
pub fn all_but(ui: &mut Ui, owner: &str, table: &mut dyn Table, names: &[&str]) {
    controls(ui, owner, table, |key| !names.contains(&key));
}

/// Puts each key that the table's other keys leave nothing to do back to its default.
pub fn reset_idle(table: &mut dyn Table) {
    let idle = table.entries().into_iter().filter(|entry| entry.objection.is_some() && !entry.is_default);
    Vec::from_iter(idle.map(|entry| entry.key.name)).into_iter().for_each(|name| table.reset(name));
}

/// A key that the table's other keys leave nothing to do is hidden, and put back to its default.
fn controls(ui: &mut Ui, owner: &str, table: &mut dyn Table, is_wanted: impl Fn(&str) -> bool) {
    let keys = Vec::from_iter(table.entries().iter().map(|entry| entry.key));
    for (index, key) in keys.into_iter().enumerate().filter(|(_, key)| is_wanted(key.name)) {
        // The control before this one may just have changed the answer.
        if table.entries()[index].objection.is_some() {
            table.reset(key.name);
        } else {
            control(ui, &format!("{owner}.{}", key.name), key, key.sort, table.value_mut(key.name));
        }
    }
}

fn control(ui: &mut Ui, label: &str, key: &KeyInfo, sort: Sort, value: ValueMut) {
    let [least, most] = key.slider.unwrap_or(key.limits);
    let span: Span = least..=most;
    let part = |index: usize, count: usize| match count {
        1 => label.to_owned(),
        2 if !matches!(key.unit, Unit::Share | Unit::Pictures | Unit::PicturesPerSecond) => {
            format!("{label} {}", ["from", "to"][index])
        }
        _ => format!("{label} {}", ["x", "y", "z", "w"][index]),
    };
    match (value, sort) {
        (ValueMut::Flag(value), _) => flag(ui, label, value),
        (ValueMut::Whole(value), _) => whole(ui, label, value, least as u32..=most as u32),
        (ValueMut::Vector(value), _) => vector(ui, label, value),
        (ValueMut::Numbers([red, green, blue]), _) if key.unit == Unit::Color => {
            let mut channels: [f32; 3] = [*red, *green, *blue];
            color::edit(ui, label, &mut channels);
            [*red, *green, *blue] = channels;
        }
        (ValueMut::Numbers(values), Sort::Numbers(count)) => values
            .iter_mut()
            .enumerate()
            .for_each(|(index, value)| number(ui, &part(index, count), value, span.clone())),
        (ValueMut::Ranges(values), Sort::Ranges(count)) => values
            .iter_mut()
            .enumerate()
            .for_each(|(index, value)| range(ui, &part(index, count), value, span.clone())),
        (ValueMut::Curve(keys), _) => curve::edit(ui, label, keys, key.limits[0]..=key.limits[1]),
        (ValueMut::Gradient(keys), _) => gradient::edit(ui, label, keys),
        (ValueMut::Choice(value), _) => choice(ui, label, value),
        (ValueMut::Table(table), Sort::Table(info)) => {
            // A table that is optional has its check box for a heading.
            if matches!(key.sort, Sort::Table(_)) {
                widgets::label(ui, label);
            }
            all_but(ui, &snake_case(info.name), table, &[])
        }
        (_, Sort::Optional(Sort::Opaque(_) | Sort::Variants(..))) => {}
        (ValueMut::Optional(value), Sort::Optional(inner)) => {
            let mut is_on = value.get().is_some();
            flag(ui, label, &mut is_on);
            value.set_present(is_on, key);
            if let Some(value) = value.get() {
                ui.indent(label, |ui| control(ui, label, key, *inner, value));
            }
        }
        // Files, lists and shapes have controls of their own.
        _ => {}
    }
}

fn choice(ui: &mut Ui, label: &str, value: &mut dyn AnyChoice) {
    let (names, mut chosen) =
        (Vec::from_iter(value.info().variants.iter().map(|it| widgets::words(it.name))), value.get());
    row(ui, label, |ui| {
        egui::ComboBox::from_id_salt(label).show_index(ui, &mut chosen, names.len(), |index| &names[index])
    });
    value.set(chosen);
}

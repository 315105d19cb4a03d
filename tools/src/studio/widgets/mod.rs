//! Controls for the kinds of value that effects have.

pub mod color;
pub mod curve;
pub mod gradient;
mod handles;
mod keyframes;
pub mod manual;

use std::fmt::Debug;
use std::ops::RangeInclusive;

use ash_particles::effect::{Distribution, Range};
use ash_particles::glam::Vec3;
use egui::{Id, Response, Slider, SliderClamping, TextEdit, Ui};

/// How far a slider runs. A value beyond can still be typed.
pub type Span = RangeInclusive<f32>;

const LABEL_WIDTH: f32 = 104.0;

#[cfg(test)]
thread_local! {
    /// The keys that have been given a label.
    pub static SHOWN: std::cell::RefCell<std::collections::BTreeSet<String>> = Default::default();
}

/// The words to show for a label, and its tooltip. A label may start with a key and its table, as in `birth.offset x`.
fn read(label: &str) -> (String, Option<&'static str>) {
    let key = label.split(' ').next().filter(|key| key.contains('.'));
    #[cfg(test)]
    SHOWN.with_borrow_mut(|shown| shown.extend(key.map(String::from)));
    let words = key.and(label.split_once('.')).map_or(label.into(), |(_, rest)| rest.replace('_', " "));
    (words, key.and_then(manual::explain))
}

fn with_tooltip(response: Response, tooltip: Option<&str>) -> Response {
    tooltip.into_iter().fold(response, Response::on_hover_text)
}

pub fn label(ui: &mut Ui, label: &str) {
    let (words, tooltip) = read(label);
    with_tooltip(ui.add(egui::Label::new(words).wrap()), tooltip);
}

/// Gives a control that has no label the tooltip of its key.
pub fn explained(response: Response, key: &str) -> Response {
    with_tooltip(response, read(key).1)
}

pub fn heading(ui: &mut Ui, title: &str) {
    ui.add_space(6.0);
    ui.label(egui::RichText::new(title.to_uppercase()).size(11.5).strong().extra_letter_spacing(1.0));
}

/// The least of 1, 2 and 5 times a power of ten that is no shorter than `shortest`.
pub fn tick_length(shortest: f32) -> f32 {
    let power: f32 = 10_f32.powf(shortest.max(1e-6).log10().floor());
    [1.0, 2.0, 5.0]
        .map(|factor| factor * power)
        .into_iter()
        .find(|&length| length >= shortest)
        .unwrap_or(10.0 * power)
}

pub fn row<T>(ui: &mut Ui, name: &str, control: impl FnOnce(&mut Ui) -> T) -> T {
    ui.horizontal(|ui| {
        let layout = egui::Layout::left_to_right(egui::Align::Center);
        ui.allocate_ui_with_layout(egui::vec2(LABEL_WIDTH, 18.0), layout, |ui| {
            (ui.set_min_width(LABEL_WIDTH), label(ui, name))
        });
        ui.push_id(name, control).inner
    })
    .inner
}

/// A field for a name, which gives the text when it has just changed. What is being typed stays in the field even if the caller refuses it.
pub fn name_field(
    ui: &mut Ui,
    id: Id,
    name: &str,
    show: impl FnOnce(&mut Ui, TextEdit) -> Response,
) -> Option<String> {
    let has_focus: bool = ui.memory(|memory| memory.has_focus(id));
    let mut text: String = ui.data(|data| data.get_temp(id)).filter(|_| has_focus).unwrap_or(name.into());
    let has_changed: bool = show(ui, TextEdit::singleline(&mut text).id(id)).changed();
    ui.data_mut(|data| data.insert_temp(id, text.clone()));
    has_changed.then_some(text)
}

/// A field for the name of something new, followed by the buttons that add it. Those take the name out of the field.
pub fn new_name(ui: &mut Ui, buttons: impl FnOnce(&mut Ui, &mut String)) {
    let id: Id = ui.id().with("new name");
    let mut name: String = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    ui.horizontal(|ui| {
        ui.add(TextEdit::singleline(&mut name).hint_text("name").desired_width(80.0));
        buttons(ui, &mut name);
    });
    ui.data_mut(|data| data.insert_temp(id, name));
}

fn slider(ui: &mut Ui, value: &mut f32, span: Span) {
    let is_wide = *span.start() >= 0.0 && *span.end() > 10.0 && *span.end() != 180.0;
    let smallest = f64::from(*span.end()) / 5000.0;
    ui.add(
        Slider::new(value, span)
            .clamping(SliderClamping::Never)
            .logarithmic(is_wide)
            .smallest_positive(smallest),
    );
}

pub fn number(ui: &mut Ui, label: &str, value: &mut f32, span: Span) {
    row(ui, label, |ui| slider(ui, value, span));
}

pub fn whole(ui: &mut Ui, label: &str, value: &mut u32, span: RangeInclusive<u32>) {
    let is_wide = *span.end() > 100;
    row(ui, label, |ui| {
        ui.add(Slider::new(value, span).clamping(SliderClamping::Never).logarithmic(is_wide))
    });
}

pub fn flag(ui: &mut Ui, label: &str, value: &mut bool) {
    row(ui, label, |ui| ui.checkbox(value, ""));
}

pub fn vector(ui: &mut Ui, label: &str, vector: &mut Vec3) {
    row(ui, label, |ui| {
        vector.as_mut().iter_mut().for_each(|value| drop(ui.add(egui::DragValue::new(value).speed(0.02))))
    });
}

/// One slider, and a second when the value is random.
pub fn range(ui: &mut Ui, label: &str, range: &mut Range, span: Span) {
    // Remembered, so that the second slider does not vanish when the first is dragged up to it.
    let id = ui.id().with(label).with("is random");
    let mut is_random = range.min != range.max || ui.data(|data| data.get_temp(id) == Some(true));
    let was = *range;
    row(ui, label, |ui| {
        slider(ui, &mut range.min, span.clone());
        ui.toggle_value(&mut is_random, "±").on_hover_text("Random, between two values");
    });
    if is_random {
        row(ui, "    up to", |ui| {
            ui.push_id(id, |ui| slider(ui, &mut range.max, span));
            let name = ["even", "mid", "low"][range.distribution as usize];
            if ui.small_button(name).on_hover_text("Where the values gather").clicked() {
                range.distribution = [Distribution::Triangular, Distribution::Low, Distribution::Uniform]
                    [range.distribution as usize];
            }
        });
    }
    if !is_random || (range.min > range.max && range.min != was.min) {
        range.max = range.min;
    }
    range.min = range.min.min(range.max);
    ui.data_mut(|data| data.insert_temp(id, is_random));
}

/// The name of a variant or a type, as words in lower case.
pub fn words(name: &str) -> String {
    let spaced = name
        .split([' ', '('])
        .next()
        .unwrap_or_default()
        .chars()
        .flat_map(|letter| [letter.is_uppercase().then_some(' '), Some(letter)]);
    spaced.flatten().collect::<String>().trim().to_lowercase()
}

/// Picks an enum's variant. A variant with fields keeps them while it stays the same.
pub fn choice<T: Copy + Debug>(ui: &mut Ui, label: &str, value: &mut T, options: &[T]) {
    let mut chosen = Some(*value);
    optional_choice(ui, label, "", &mut chosen, options);
    *value = chosen.unwrap_or(*value);
}

/// Offers `None` too, unless its name is empty.
pub fn optional_choice<T: Copy + Debug>(
    ui: &mut Ui,
    label: &str,
    none: &str,
    value: &mut Option<T>,
    options: &[T],
) {
    let name =
        |option: &Option<T>| option.as_ref().map_or(none.into(), |option| words(&format!("{option:?}")));
    row(ui, label, |ui| {
        egui::ComboBox::from_id_salt(label).selected_text(name(value)).show_ui(ui, |ui| {
            for option in
                [None].into_iter().filter(|_| !none.is_empty()).chain(options.iter().copied().map(Some))
            {
                let is_current = name(&option) == name(value);
                if ui.selectable_label(is_current, name(&option)).clicked() && !is_current {
                    *value = option;
                }
            }
        })
    });
}

/// A check box, and the controls of the value while there is one.
pub fn optional<T>(
    ui: &mut Ui,
    label: &str,
    value: &mut Option<T>,
    new: impl FnOnce() -> T,
    edit: impl FnOnce(&mut Ui, &mut T),
) {
    let mut is_on = value.is_some();
    flag(ui, label, &mut is_on);
    *value = is_on.then(|| value.take().unwrap_or_else(new));
    if let Some(value) = value {
        ui.indent(label, |ui| edit(ui, value));
    }
}

pub fn list<T>(
    ui: &mut Ui,
    label: &str,
    items: &mut Vec<T>,
    new: impl FnOnce() -> Option<T>,
    mut edit: impl FnMut(&mut Ui, &mut T),
) {
    let mut number = 0;
    items.retain_mut(|item| {
        number += 1;
        let title = format!("{label} {number}");
        let is_kept = !row(ui, &title, |ui| ui.small_button("Remove").clicked());
        ui.push_id(&title, |ui| ui.indent("controls", |ui| edit(ui, item)));
        is_kept
    });
    let (words, tooltip) = read(label);
    if with_tooltip(ui.button(format!("Add to {words}")), tooltip).clicked() {
        items.extend(new());
    }
}

//! Editors for curves and gradients.

use ash_particles::effect::{Ease, Key};
use ash_particles::glam::Vec4;
use egui::{Color32, Painter, Pos2, Rect, Rgba, Sense, Ui, pos2};

use super::widgets;

const STEPS: usize = 64;

/// What a curve is made of.
pub trait Value: Copy {
    const NEUTRAL: Self;
    const HEIGHT: f32;

    fn mix(self, other: Self, share: f32) -> Self;
    /// How high its key is drawn, for a drag to change.
    fn level(&mut self) -> &mut f32;
    fn paint(painter: &Painter, from: (Pos2, Self), to: Pos2);
    fn edit(&mut self, ui: &mut Ui);
}

impl Value for f32 {
    const NEUTRAL: Self = 1.0;
    const HEIGHT: f32 = 60.0;

    fn mix(self, other: Self, share: f32) -> Self {
        self + (other - self) * share
    }

    fn level(&mut self) -> &mut f32 {
        self
    }

    fn paint(painter: &Painter, (from, _): (Pos2, Self), to: Pos2) {
        painter.line_segment([from, to], (1.5, Color32::LIGHT_BLUE));
    }

    fn edit(&mut self, ui: &mut Ui) {
        widgets::number(ui, "curve.value", self, 0.0..=4.0);
    }
}

/// A strip of the colour, under a line for the opacity.
impl Value for [f32; 4] {
    const NEUTRAL: Self = [1.0; 4];
    const HEIGHT: f32 = 44.0;

    fn mix(self, other: Self, share: f32) -> Self {
        Vec4::from(self).lerp(other.into(), share).into()
    }

    fn level(&mut self) -> &mut f32 {
        &mut self[3]
    }

    fn paint(painter: &Painter, (from, [red, green, blue, _]): (Pos2, Self), to: Pos2) {
        let strip = Rect::from_x_y_ranges(from.x..=to.x + 1.0, painter.clip_rect().y_range());
        painter.rect_filled(strip, 0.0, Rgba::from_rgb(red.min(1.0), green.min(1.0), blue.min(1.0)));
        painter.line_segment([from, to], (2.0, Color32::from_gray(40)));
    }

    fn edit(&mut self, ui: &mut Ui) {
        widgets::color(ui, "curve.value", self);
        widgets::number(ui, "curve.value opacity", &mut self[3], 0.0..=1.0);
    }
}

fn value_at<T: Value>(keys: &[Key<T>], at: f32) -> T {
    keys.windows(2).fold(keys.first().map_or(T::NEUTRAL, |key| key.value), |value, pair| {
        let share = ((at - pair[0].at) / (pair[1].at - pair[0].at).max(1e-6)).clamp(0.0, 1.0);
        let eased = match pair[1].ease {
            Ease::Smooth => share * share * (3.0 - 2.0 * share),
            Ease::In => share * share,
            Ease::Out => share * (2.0 - share),
            _ => share,
        };
        value.mix(pair[1].value, eased)
    })
}

/// For a curve that few kinds have: a check box, and the editor while it has keys.
pub fn optional<T: Value>(ui: &mut Ui, label: &str, keys: &mut Vec<Key<T>>) {
    let mut curve = Some(std::mem::take(keys)).filter(|keys| !keys.is_empty());
    let level = || vec![Key::new(0.0, T::NEUTRAL), Key::new(1.0, T::NEUTRAL)];
    widgets::optional(ui, label, &mut curve, level, |ui, keys| canvas(ui, label, keys));
    *keys = curve.unwrap_or_default();
}

pub fn edit<T: Value>(ui: &mut Ui, label: &str, keys: &mut Vec<Key<T>>) {
    widgets::label(ui, label);
    canvas(ui, label, keys);
}

/// The earliest and the latest that a key can be at.
fn room_for<T>(keys: &[Key<T>], index: usize) -> [f32; 2] {
    [
        keys.get(index.wrapping_sub(1)).map_or(0.0, |before| before.at),
        keys.get(index + 1).map_or(1.0, |after| after.at),
    ]
}

fn canvas<T: Value>(ui: &mut Ui, label: &str, keys: &mut Vec<Key<T>>) {
    let id = ui.id().with(label);
    let (response, painter) =
        ui.allocate_painter(egui::vec2(ui.available_width() - 12.0, T::HEIGHT), Sense::click());
    let area = response.rect.shrink(6.0);
    // The scale stands still during a drag, or the key would run away from the pointer.
    let highest = keys.iter().map(|key| *{ key.value }.level()).fold(1.0, f32::max);
    let (mut selected, old_top): (usize, f32) = ui.data(|data| data.get_temp(id)).unwrap_or((0, highest));
    let top = if ui.input(|input| input.pointer.any_down()) { old_top } else { highest };
    let place = |at: f32, mut value: T| {
        pos2(area.left() + at * area.width(), area.bottom() - *value.level() / top * area.height())
    };
    let round = |value: f32| (value * 100.0).round() / 100.0;
    let time_at = |x: f32| round((x - area.left()) / area.width()).clamp(0.0, 1.0);

    painter.rect_filled(response.rect, 2.0, ui.visuals().extreme_bg_color);
    for [from, to] in (0..STEPS).map(|step| [step, step + 1].map(|step| step as f32 / STEPS as f32)) {
        T::paint(
            &painter,
            (place(from, value_at(keys, from)), value_at(keys, from)),
            place(to, value_at(keys, to)),
        );
    }
    for index in 0..keys.len() {
        let center = place(keys[index].at, keys[index].value);
        let handle = ui.interact(
            Rect::from_center_size(center, egui::Vec2::splat(14.0)),
            id.with(index),
            Sense::click_and_drag(),
        );
        selected = if handle.clicked() || handle.dragged() { index } else { selected };
        if let Some(pointer) = handle.interact_pointer_pos().filter(|_| handle.dragged()) {
            let [earliest, latest] = room_for(keys, index);
            keys[index].at = time_at(pointer.x).max(earliest).min(latest);
            *keys[index].value.level() = round((area.bottom() - pointer.y) / area.height() * top).max(0.0);
        }
        painter.circle(
            center,
            4.5,
            if index == selected { Color32::YELLOW } else { Color32::WHITE },
            (1.0, Color32::BLACK),
        );
    }
    let response = response.on_hover_text("Click to add a key, and drag a key to move it");
    if let Some(at) =
        response.interact_pointer_pos().filter(|_| response.clicked()).map(|pointer| time_at(pointer.x))
    {
        selected = keys.partition_point(|key| key.at <= at);
        keys.insert(selected, Key::new(at, value_at(keys, at)));
    }
    ui.data_mut(|data| data.insert_temp(id, (selected, top)));

    let [earliest, latest] = room_for(keys, selected);
    let Some(key) = keys.get_mut(selected) else { return };
    let was = key.at;
    let is_removed = ui.push_id(id, |ui| {
        ui.indent("key", |ui| {
            widgets::number(ui, "curve.at", &mut key.at, 0.0..=1.0);
            if key.at != was {
                key.at = key.at.clamp(earliest, latest.max(earliest));
            }
            key.value.edit(ui);
            widgets::choice(
                ui,
                "curve.ease",
                &mut key.ease,
                &[Ease::Linear, Ease::Smooth, Ease::In, Ease::Out],
            );
            ui.small_button("Remove key").clicked()
        })
        .inner
    });
    if is_removed.inner {
        keys.remove(selected);
    }
}

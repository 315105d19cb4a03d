//! The editor of a curve of numbers.

use ash_particles::effect::{Ease, Key};
use egui::emath::RectTransform;
use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Response, Sense, Ui, pos2, vec2};

use super::handles::Track;
use super::keyframes::{eased, insert, move_to, value_at};
use super::{Span, number, row, tick_length};

const HEIGHT: f32 = 150.0;
const LINE: Color32 = Color32::from_rgb(120, 200, 255);
const HINT: &str =
    "Click to add a key. Delete or a right click removes one.\nCtrl and the wheel zoom, and a drag pans.";

/// A name, and each key's place, value and easing.
type Preset = (&'static str, &'static [(f32, f32, Ease)]);

const PRESETS: [Preset; 7] = [
    ("Constant", &[(0.0, 1.0, Ease::Linear), (1.0, 1.0, Ease::Linear)]),
    ("Rise", &[(0.0, 0.0, Ease::Linear), (1.0, 1.0, Ease::Linear)]),
    ("Fall", &[(0.0, 1.0, Ease::Linear), (1.0, 0.0, Ease::Linear)]),
    ("Burst out", &[(0.0, 0.0, Ease::Linear), (1.0, 1.0, Ease::Out)]),
    ("Die away", &[(0.0, 1.0, Ease::Linear), (1.0, 0.0, Ease::In)]),
    ("Swell", &[(0.0, 0.0, Ease::Linear), (0.5, 1.0, Ease::Smooth), (1.0, 0.0, Ease::Smooth)]),
    (
        "Pop",
        &[(0.0, 0.0, Ease::Linear), (0.1, 1.2, Ease::Out), (0.25, 1.0, Ease::Smooth), (1.0, 0.0, Ease::In)],
    ),
];

/// What part of the curve is shown. X is the place along it, and Y is the value.
#[derive(Clone, Copy)]
struct Window {
    shown: Rect,
    /// Whether the user has zoomed or panned. Otherwise it fits the keys.
    is_own: bool,
}

fn fit(keys: &[Key<f32>]) -> Rect {
    let [least, most] =
        keys.iter().fold([0.0_f32, 1.0], |[least, most], key| [least.min(key.value), most.max(key.value)]);
    Rect::from_x_y_ranges(0.0..=1.0, least..=most + 0.2 * (most - least))
}

/// `limits` are those of its values. A curve with no keys has only the menu from which it gets some.
pub fn edit(ui: &mut Ui, label: &str, keys: &mut Vec<Key<f32>>, limits: Span) {
    let track = Track(ui.id().with(label));
    let mut window: Window =
        ui.data(|data| data.get_temp(track.0)).unwrap_or(Window { shown: fit(keys), is_own: false });
    row(ui, label, |ui| {
        ui.menu_button(if keys.is_empty() { "Add a curve" } else { "Presets" }, |ui| {
            for (name, preset) in PRESETS {
                if ui.button(name).clicked() {
                    let key = |&(at, value, ease): &(f32, f32, Ease)| {
                        eased(at, value.clamp(*limits.start(), *limits.end()), ease)
                    };
                    (*keys, window.is_own) = (preset.iter().map(key).collect(), false);
                }
            }
        });
        window.is_own = window.is_own && !ui.button("Fit").on_hover_text("Show all the keys").clicked();
    });
    // The scale stands still during a drag, or the key would run away from the pointer.
    if !window.is_own && !ui.input(|input| input.pointer.any_down()) {
        window.shown = fit(keys);
    }
    if !keys.is_empty() {
        canvas(ui, track, keys, &limits, &mut window);
    }
    ui.data_mut(|data| data.insert_temp(track.0, window));
}

fn canvas(ui: &mut Ui, track: Track, keys: &mut Vec<Key<f32>>, limits: &Span, window: &mut Window) {
    let (response, painter) =
        ui.allocate_painter(vec2(ui.available_width(), HEIGHT), Sense::click_and_drag());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Other, true, "curve"));
    let plot = Rect::from_min_max(response.rect.min + vec2(34.0, 8.0), response.rect.max - vec2(10.0, 20.0));
    // Values rise up the screen.
    let upright = Rect::from_x_y_ranges(plot.x_range(), plot.bottom()..=plot.top());
    zoom_and_pan(ui, &response, window, RectTransform::from_to(upright, window.shown));
    let to_screen = RectTransform::from_to(window.shown, upright);
    let steps: egui::Vec2 = window.shown.size() / 100.0;
    let key_at = |pointer: Pos2| {
        let place: Pos2 = to_screen.inverse() * pointer;
        // To a round number that is finer than a hundredth of the window.
        let round = |value: f32, step: f32| {
            let factor: f32 = 10_f32.powf((-step.log10() - 0.3).ceil().max(0.0));
            (value * factor).round() / factor
        };
        (
            round(place.x, steps.x).clamp(0.0, 1.0),
            round(place.y, steps.y).clamp(*limits.start(), *limits.end()),
        )
    };

    painter.rect_filled(response.rect, 3.0, ui.visuals().extreme_bg_color);
    axes(&painter, to_screen, plot, ui.visuals().weak_text_color());
    let inside: Painter = painter.with_clip_rect(plot.expand(7.0));
    let points = (0..=120).map(|step| egui::lerp(window.shown.x_range(), step as f32 / 120.0));
    inside.line(points.map(|at| to_screen * pos2(at, value_at(keys, at))).collect(), (2.0, LINE));

    let mut deleted: Option<usize> = None;
    for index in 0..keys.len() {
        let center: Pos2 = to_screen * pos2(keys[index].at, keys[index].value);
        if !plot.expand(1.0).contains(center) && !ui.ctx().is_being_dragged(track.0.with(index)) {
            continue;
        }
        let handle: Response = track.handle(ui, "key", index, &mut keys[index], center, &mut deleted);
        if let Some(pointer) = handle.interact_pointer_pos().filter(|_| handle.dragged()) {
            let (at, value) = key_at(pointer);
            move_to(keys, index, at);
            keys[index].value = value;
        }
        let color: Color32 = if track.picked(ui) == Some(index) { Color32::YELLOW } else { Color32::WHITE };
        inside.circle(center, if handle.hovered() { 6.0 } else { 4.5 }, color, (1.0, Color32::BLACK));
    }
    if let Some((at, value)) = response.interact_pointer_pos().filter(|_| response.clicked()).map(key_at) {
        track.pick(ui, insert(keys, Key::new(at, value)));
    }
    response.on_hover_text(HINT);
    let span: Span = window.shown.top().max(*limits.start())..=window.shown.bottom().min(*limits.end());
    track.finish(ui, keys, deleted, |ui, value| {
        number(ui, "curve.value", value, span);
        *value = value.clamp(*limits.start(), *limits.end());
    });
}

fn zoom_and_pan(ui: &Ui, response: &Response, window: &mut Window, from_screen: RectTransform) {
    let pointer: Option<Pos2> =
        ui.input(|input| input.pointer.hover_pos()).filter(|_| response.contains_pointer());
    let zoom: f32 = pointer.map_or(1.0, |_| ui.input(|input| input.zoom_delta()));
    if zoom == 1.0 && !response.dragged() {
        return;
    }
    let (shown, fixed): (Rect, Pos2) =
        (window.shown, from_screen * pointer.unwrap_or(response.rect.center()));
    let size: egui::Vec2 = (shown.size() / zoom).clamp(vec2(0.02, 0.02), vec2(1.0, 1e6));
    let mut corner: Pos2 =
        fixed - (fixed - shown.min) * size / shown.size() - response.drag_delta() * from_screen.scale();
    corner.x = corner.x.clamp(0.0, 1.0 - size.x);
    *window = Window { shown: Rect::from_min_size(corner, size), is_own: true };
}

fn axes(painter: &Painter, to_screen: RectTransform, plot: Rect, text: Color32) {
    let (shown, font) = (*to_screen.from(), FontId::proportional(11.0));
    let ticks = |least: f32, most: f32| {
        let length: f32 = tick_length((most - least) / 6.0);
        let numbers = (least / length - 1e-3).ceil() as i64..=(most / length + 1e-3).floor() as i64;
        numbers.map(move |number| (number as f32 * length * 1e4).round() / 1e4)
    };
    let line = |value: f32| (1.0, Color32::from_gray(if value == 0.0 || value == 1.0 { 75 } else { 36 }));
    for at in ticks(shown.left(), shown.right()) {
        let x: f32 = (to_screen * pos2(at, 0.0)).x;
        painter.vline(x, plot.y_range(), line(at));
        painter.text(pos2(x, plot.bottom() + 6.0), Align2::CENTER_TOP, at, font.clone(), text);
    }
    for value in ticks(shown.top(), shown.bottom()) {
        let y: f32 = (to_screen * pos2(0.0, value)).y;
        painter.hline(plot.x_range(), y, line(value));
        painter.text(pos2(plot.left() - 8.0, y), Align2::RIGHT_CENTER, value, font.clone(), text);
    }
}

#[cfg(test)]
mod tests {
    use egui_kittest::Harness;
    use egui_kittest::kittest::Queryable;

    use super::*;
    use crate::studio::testing::{click_at, drag, harness};

    /// A curve that rises from 0 to 1, with a way from its coordinates to the screen.
    fn rising() -> (Harness<'static, Vec<Key<f32>>>, impl Fn(f32, f32) -> Pos2) {
        let mut editor = harness(Vec::new(), |ui, keys| edit(ui, "look.size_over_life", keys, 0.0..=100.0));
        for button in ["Add a curve", "Rise"] {
            editor.get_by_label(button).click();
            editor.run();
        }
        let [zero, one] = ["key 1", "key 2"].map(|key| editor.get_by_label(key).rect().center());
        (editor, move |at, value| zero + (one - zero) * vec2(at, value))
    }

    #[test]
    fn a_key_is_added_at_the_pointer_dragged_within_its_limits_eased_and_deleted() {
        let (mut editor, place) = rising();
        click_at(&mut editor, place(0.3, 0.9));
        assert_eq!(editor.state()[1], Key::new(0.3, 0.9));
        drag(&mut editor, place(0.3, 0.9), place(0.6, -0.1));
        assert_eq!(editor.state()[1], Key::new(0.6, 0.0));

        editor.get_by_label("key 3").click_secondary();
        editor.run();
        editor.get_by_label("out").click();
        editor.run();
        assert_eq!(editor.state()[2].ease, Ease::Out);
        editor.get_by_label("key 2").click();
        editor.run();
        editor.key_press(egui::Key::Delete);
        editor.run();
        assert_eq!(editor.state()[..], [Key::new(0.0, 0.0), eased(1.0, 1.0, Ease::Out)]);
        editor.get_by_label("key 1").click_secondary();
        editor.run();
        editor.get_by_label("Delete key").click();
        editor.run();
        assert_eq!(editor.state().len(), 1);
    }

    #[test]
    fn a_zoom_keeps_the_point_under_the_pointer_and_fit_undoes_it() {
        let (mut editor, place) = rising();
        editor.hover_at(place(0.5, 0.5));
        editor.event(egui::Event::Zoom(4.0));
        editor.run();
        click_at(&mut editor, place(0.9, 0.1));
        assert_eq!(editor.state()[1], Key::new(0.6, 0.4));
        editor.get_by_label("Fit").click();
        editor.run();
        assert!(editor.get_by_label("key 2").rect().center().distance(place(0.6, 0.4)) < 1.0);
    }
}

//! The editor of a gradient, with its keys of opacity above and its keys of colour below.

use ash_particles::effect::Key;
use egui::{Color32, Mesh, Painter, Pos2, Rangef, Rect, Response, Rgba, Sense, Shape, Ui, pos2, vec2};

use super::color::{self, hue_of};
use super::handles::Track;
use super::keyframes::{Tracks, Value, insert, move_to, value_at};
use super::{number, row};

const LANE_HEIGHT: f32 = 18.0;
const STRIP_HEIGHT: f32 = 34.0;
const STEPS: usize = 96;

/// A name, and each key's place and colour.
type Preset = (&'static str, &'static [(f32, [f32; 4])]);

const PRESETS: [Preset; 5] = [
    ("White", &[(0.0, [1.0; 4]), (1.0, [1.0; 4])]),
    ("Fade out", &[(0.0, [1.0; 4]), (1.0, [1.0, 1.0, 1.0, 0.0])]),
    ("Fade in and out", &[(0.0, [1.0, 1.0, 1.0, 0.0]), (0.2, [1.0; 4]), (1.0, [1.0, 1.0, 1.0, 0.0])]),
    ("Fire", &[(0.0, [6.0, 3.5, 1.0, 1.0]), (0.4, [3.0, 0.7, 0.05, 1.0]), (1.0, [0.6, 0.02, 0.0, 0.0])]),
    ("Magic", &[(0.0, [1.5, 4.0, 6.0, 1.0]), (0.5, [0.5, 0.5, 4.0, 1.0]), (1.0, [1.0, 0.0, 1.5, 0.0])]),
];

/// A gradient with no keys has only the menu from which it gets some.
pub fn edit(ui: &mut Ui, label: &str, keys: &mut Vec<Key<[f32; 4]>>) {
    row(ui, label, |ui| {
        ui.menu_button(if keys.is_empty() { "Add a gradient" } else { "Presets" }, |ui| {
            for (name, preset) in PRESETS {
                if ui.button(name).clicked() {
                    *keys = preset.iter().map(|&(at, value)| Key::new(at, value)).collect();
                }
            }
        })
    });
    if keys.is_empty() {
        return;
    }
    // The tracks are remembered, since a key that has just been added does not yet change the gradient.
    let id = ui.id().with(label);
    let remembered: Option<(Vec<Key<[f32; 4]>>, Tracks)> = ui.data(|data| data.get_temp(id));
    let before: Tracks =
        remembered.filter(|(of, _)| of == keys).map_or_else(|| Tracks::of(keys), |(_, tracks)| tracks);
    let mut tracks: Tracks = before.clone();

    let (whole, _) =
        ui.allocate_exact_size(vec2(ui.available_width(), STRIP_HEIGHT + 2.0 * LANE_HEIGHT), Sense::hover());
    let strip: Rect = whole.shrink2(vec2(8.0, LANE_HEIGHT));
    paint_strip(ui.painter(), strip, &tracks);
    let (opacities, colors) = (Track(id.with("opacities")), Track(id.with("colors")));
    let above = Lane {
        track: opacities,
        name: "opacity",
        area: whole.with_max_y(strip.center().y),
        along: strip.x_range(),
        tip: strip.top(),
        outward: -1.0,
    };
    let below = Lane {
        track: colors,
        name: "colour",
        area: whole.with_min_y(strip.center().y),
        along: strip.x_range(),
        tip: strip.bottom(),
        outward: 1.0,
    };
    let deleted_opacity =
        above.show(ui, &mut tracks.opacities, |opacity| Color32::from_gray((opacity * 255.0) as u8));
    let deleted_color = below.show(ui, &mut tracks.colors, |color| hue_of(color).into());
    opacities.finish(ui, &mut tracks.opacities, deleted_opacity, |ui, value| {
        number(ui, "curve.value opacity", value, 0.0..=1.0)
    });
    colors.finish(ui, &mut tracks.colors, deleted_color, |ui, value| color::edit(ui, "curve.value", value));

    if tracks != before {
        *keys = tracks.merged();
    }
    ui.data_mut(|data| data.insert_temp(id, (keys.clone(), tracks)));
}

/// The upper part shows the colour at its opacity over a chequer, and the lower part shows the colour alone.
fn paint_strip(painter: &Painter, strip: Rect, tracks: &Tracks) {
    let (side, divide): (f32, f32) = (strip.height() / 3.0, strip.top() + strip.height() * 2.0 / 3.0);
    for (column, row) in
        (0..(strip.width() / side).ceil() as u32).flat_map(|column| [(column, 0), (column, 1)])
    {
        let square =
            Rect::from_min_size(strip.min + vec2(column as f32, row as f32) * side, vec2(side, side));
        painter.rect_filled(
            square.intersect(strip),
            0.0,
            Color32::from_gray(if (column + row) % 2 == 0 { 25 } else { 60 }),
        );
    }
    let mut mesh = Mesh::default();
    for step in 0..STEPS {
        let [red, green, blue, opacity] = tracks.at((step as f32 + 0.5) / STEPS as f32);
        let [left, right] =
            [step, step + 1].map(|step| egui::lerp(strip.x_range(), step as f32 / STEPS as f32));
        let hue: Rgba = hue_of([red, green, blue]);
        mesh.add_colored_rect(
            Rect::from_x_y_ranges(left..=right, strip.top()..=divide),
            (hue * opacity.clamp(0.0, 1.0)).into(),
        );
        mesh.add_colored_rect(Rect::from_x_y_ranges(left..=right, divide..=strip.bottom()), hue.into());
    }
    painter.add(mesh);
}

/// The half of the editor that one track has.
struct Lane {
    track: Track,
    name: &'static str,
    area: Rect,
    /// The pixels from the gradient's start to its end.
    along: Rangef,
    /// The edge of the strip that its markers point at.
    tip: f32,
    /// Which way they lie from there: 1 is down.
    outward: f32,
}

impl Lane {
    /// Returns the key that is to be deleted, if any.
    fn show<T: Value>(
        &self,
        ui: &Ui,
        keys: &mut Vec<Key<T>>,
        color_of: impl Fn(T) -> Color32,
    ) -> Option<usize> {
        let place_of =
            |pointer: Pos2| (egui::remap_clamp(pointer.x, self.along, 0.0..=1.0) * 100.0).round() / 100.0;
        let lane: Response = ui.interact(self.area, self.track.0.with("lane"), Sense::click());
        lane.widget_info(|| {
            egui::WidgetInfo::labeled(egui::WidgetType::Other, true, format!("keys of {}", self.name))
        });
        if let Some(at) = lane.interact_pointer_pos().filter(|_| lane.clicked()).map(place_of) {
            let key: Key<T> = Key::new(at, value_at(keys, at));
            self.track.pick(ui, insert(keys, key));
        }
        lane.on_hover_text(format!(
            "Click to add a key of {}. Delete or a right click removes one.",
            self.name
        ));

        let (outward, mut deleted): (f32, Option<usize>) = (self.outward, None);
        for index in 0..keys.len() {
            let tip: Pos2 = pos2(egui::lerp(self.along, keys[index].at), self.tip);
            let center: Pos2 = tip + vec2(0.0, 9.0 * outward);
            let handle: Response =
                self.track.handle(ui, self.name, index, &mut keys[index], center, &mut deleted);
            if let Some(pointer) = handle.interact_pointer_pos().filter(|_| handle.dragged()) {
                move_to(keys, index, place_of(pointer));
            }
            let outline = if self.track.picked(ui) == Some(index) {
                (2.0, Color32::YELLOW)
            } else {
                (1.0, Color32::GRAY)
            };
            let corners = [(0.0, 0.0), (6.0, 5.0), (6.0, 15.0), (-6.0, 15.0), (-6.0, 5.0)]
                .map(|(x, y)| tip + vec2(x, y) * outward);
            ui.painter().add(Shape::convex_polygon(corners.into(), color_of(keys[index].value), outline));
        }
        deleted
    }
}

#[test]
fn keys_of_colour_and_of_opacity_are_added_moved_typed_and_deleted_apart() {
    use egui::accesskit::Role;
    use egui_kittest::kittest::Queryable;

    use crate::studio::testing::{click_at, drag, harness, type_into};

    let fading = vec![Key::new(0.0, [4.0, 0.0, 0.0, 1.0]), Key::new(1.0, [0.0, 0.0, 4.0, 0.0])];
    let mut editor = harness(fading, |ui, keys| edit(ui, "look.color_over_life", keys));
    let along = |editor: &egui_kittest::Harness<_>, track: &str| {
        let [start, end] =
            [1, 2].map(|number| editor.get_by_label(&format!("{track} {number}")).rect().center());
        move |at: f32| start.lerp(end, at)
    };
    let (color, opacity) = (along(&editor, "colour"), along(&editor, "opacity"));
    click_at(&mut editor, opacity(0.5));
    drag(&mut editor, opacity(0.5), opacity(0.25));
    assert_eq!(editor.state()[1], Key::new(0.25, [3.0, 0.0, 1.0, 0.5]));
    assert!(editor.query_by_label("colour 3").is_none());

    // The key keeps its brightness of 2, and takes the hue that is typed.
    click_at(&mut editor, color(0.5));
    editor.get_by_role(Role::TextInput).click();
    type_into(&mut editor, "#ff8000");
    let [red, green, blue, alpha] = editor.state()[2].value;
    assert!(
        (red, blue) == (2.0, 0.0) && (green - 2.0 * 0.216).abs() < 2e-3 && (alpha - 1.0 / 3.0).abs() < 1e-3
    );

    editor.get_by_label("opacity 2").click();
    editor.run();
    editor.key_press(egui::Key::Backspace);
    editor.run();
    assert_eq!(
        Vec::from_iter(editor.state().iter().map(|key| (key.at, key.value[3]))),
        [(0.0, 1.0), (0.5, 0.5), (1.0, 0.0)]
    );
}

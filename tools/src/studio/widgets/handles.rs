//! What the editors of curves and of gradients share: keys that are picked, dragged, eased and deleted.

use ash_particles::effect::Key;
use egui::{Id, Pos2, Rect, Response, Sense, Ui};

use super::keyframes::{EASES, move_to};
use super::{choice, words};

/// The key that was last picked, in whichever editor. The Delete key removes it.
#[derive(Clone, Copy, PartialEq)]
struct Picked {
    track: Id,
    index: usize,
}

/// One row of keys in an editor.
#[derive(Clone, Copy)]
pub struct Track(pub Id);

impl Track {
    pub fn picked(self, ui: &Ui) -> Option<usize> {
        ui.data(|data| data.get_temp::<Picked>(Id::NULL))
            .filter(|picked| picked.track == self.0)
            .map(|picked| picked.index)
    }

    pub fn pick(self, ui: &Ui, index: usize) {
        ui.data_mut(|data| data.insert_temp(Id::NULL, Picked { track: self.0, index }));
    }

    pub fn pick_none(self, ui: &Ui) {
        if self.picked(ui).is_some() {
            ui.data_mut(|data| data.remove::<Picked>(Id::NULL));
        }
    }

    /// Makes a key's handle, which a press picks and which has a menu. It sets `deleted` if the key is to go.
    pub fn handle<T>(
        self,
        ui: &Ui,
        name: &str,
        index: usize,
        key: &mut Key<T>,
        center: Pos2,
        deleted: &mut Option<usize>,
    ) -> Response {
        let area = Rect::from_center_size(center, egui::Vec2::splat(14.0));
        let handle: Response = ui.interact(area, self.0.with(index), Sense::click_and_drag());
        handle.widget_info(|| {
            egui::WidgetInfo::labeled(egui::WidgetType::Other, true, format!("{name} {}", index + 1))
        });
        if handle.is_pointer_button_down_on() || handle.clicked() {
            self.pick(ui, index);
        }
        handle.context_menu(|ui| {
            EASES
                .into_iter()
                .for_each(|ease| drop(ui.radio_value(&mut key.ease, ease, words(&format!("{ease:?}")))));
            if ui.button("Delete key").clicked() {
                *deleted = Some(index);
            }
        });
        let is_delete_pressed = || {
            let pressed = |input: &egui::InputState| {
                [egui::Key::Delete, egui::Key::Backspace].iter().any(|&key| input.key_pressed(key))
            };
            !ui.ctx().egui_wants_keyboard_input() && ui.input(pressed)
        };
        if self.picked(ui) == Some(index) && is_delete_pressed() {
            *deleted = Some(index);
        }
        handle
    }

    /// Shows the numbers of the picked key, with `value` for those of its value. It then removes any key that is to go, but never the last.
    pub fn finish<T>(
        self,
        ui: &mut Ui,
        keys: &mut Vec<Key<T>>,
        mut deleted: Option<usize>,
        value: impl FnOnce(&mut Ui, &mut T),
    ) {
        let is_all_shown: bool = ui.memory(|memory| memory.everything_is_visible());
        if let Some(index) = self.picked(ui).or(is_all_shown.then_some(0)).filter(|&index| index < keys.len())
        {
            ui.push_id(self.0, |ui| {
                let mut at: f32 = keys[index].at;
                super::number(ui, "curve.at", &mut at, 0.0..=1.0);
                if at != keys[index].at {
                    move_to(keys, index, at);
                }
                value(ui, &mut keys[index].value);
                ui.horizontal(|ui| {
                    choice(ui, "curve.ease", &mut keys[index].ease, &EASES);
                    if ui.add_enabled(keys.len() > 1, egui::Button::new("Delete")).clicked() {
                        deleted = Some(index);
                    }
                });
            });
        }
        if let Some(index) = deleted.filter(|_| keys.len() > 1) {
            keys.remove(index);
            self.pick_none(ui);
        }
    }
}

//! Works widgets with a mouse and keys, but with no window.

use egui::{Key, Modifiers, Pos2, Ui};
use egui_kittest::Harness;

pub fn harness<State>(
    state: State,
    show: impl FnMut(&mut Ui, &mut State) + 'static,
) -> Harness<'static, State> {
    let mut harness =
        Harness::builder().with_size([600.0, 900.0]).with_max_steps(20).build_ui_state(show, state);
    harness.run();
    harness
}

pub fn click_at<State>(harness: &mut Harness<State>, place: Pos2) {
    harness.hover_at(place);
    harness.run();
    for pressed in [true, false] {
        harness.event(egui::Event::PointerButton {
            pos: place,
            button: egui::PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        });
    }
    harness.run();
}

pub fn drag<State>(harness: &mut Harness<State>, from: Pos2, to: Pos2) {
    harness.hover_at(from);
    harness.run();
    harness.drag_at(from);
    for share in [0.5, 1.0] {
        harness.step();
        harness.hover_at(from.lerp(to, share));
    }
    harness.step();
    harness.drop_at(to);
    harness.run();
}

/// Replaces the text of the field that has just been clicked.
pub fn type_into<State>(harness: &mut Harness<State>, text: &str) {
    type_in_parts(harness, &[text]);
}

/// Does the same, but each part comes in a frame of its own, as a person's letters would.
pub fn type_in_parts<State>(harness: &mut Harness<State>, parts: &[&str]) {
    harness.run_steps(2);
    harness.key_press_modifiers(Modifiers::COMMAND, Key::A);
    for &part in parts {
        harness.event(egui::Event::Text(part.into()));
        harness.run_steps(2);
    }
    harness.key_press(Key::Enter);
    harness.run_steps(2);
}

//! Where the studio's panels are, with its toolbars and its keys.

use ash_particles::SimulationPath;
use egui::{Button, Key, Modifiers, Panel, Rect, ScrollArea, Ui};

use super::preview::Preview;
use super::workbench::{Command, Dialog, Workbench};
use super::{dialogs, drawing, editor, timeline, viewport};

type Action<'a> = &'a dyn Fn(&mut Workbench);

/// Returns the space that is left for the picture.
pub fn show(ui: &mut Ui, workbench: &mut Workbench) -> Rect {
    if ui.memory(|memory| memory.top_modal_layer().is_none()) && workbench.dialog.is_none() {
        shortcuts(ui, workbench);
    }
    Panel::top("toolbar").show(ui, |ui| ui.horizontal_wrapped(|ui| toolbar(ui, workbench)));
    Panel::left("effect").default_size(370.0).show(ui, |ui| {
        let folder = workbench.document.folder();
        let edit = |ui: &mut Ui| {
            editor::effect(ui, &mut workbench.document.effect, &mut workbench.selection, &folder)
        };
        ScrollArea::vertical().auto_shrink(false).show(ui, edit);
    });
    Panel::right("drawing").default_size(245.0).show(ui, |ui| {
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| drawing::show(ui, workbench));
    });
    Panel::bottom("timeline").show(ui, |ui| {
        ui.horizontal(|ui| transport(ui, &mut workbench.preview));
        timeline::show(ui, &workbench.document.effect, &mut workbench.selection, &mut workbench.preview);
    });
    let middle = ui.available_rect_before_wrap();
    viewport::show(ui, middle, workbench);
    dialogs::show(ui, workbench);
    middle
}

fn shortcuts(ui: &Ui, workbench: &mut Workbench) {
    const PLAIN: Modifiers = Modifiers::NONE;
    const CTRL: Modifiers = Modifiers::COMMAND;
    let other_path = match workbench.preview.rig.particles.path() {
        SimulationPath::Compute => SimulationPath::Feedback,
        _ => SimulationPath::Compute,
    };
    // Those with more modifiers come first, or the others would take their keys.
    let actions: [(_, _, Action); 16] = [
        (CTRL | Modifiers::SHIFT, Key::Z, &|it| it.ask(Command::Redo)),
        (CTRL, Key::Y, &|it| it.ask(Command::Redo)),
        (CTRL, Key::Z, &|it| it.ask(Command::Undo)),
        (CTRL, Key::Q, &|it| it.ask(Command::Quit)),
        (CTRL, Key::N, &|it| it.dialog = Some(Dialog::New)),
        (CTRL, Key::O, &Workbench::ask_what_to_open),
        (CTRL, Key::S, &|it| it.save_then(None)),
        (CTRL, Key::E, &Workbench::ask_what_to_export),
        (PLAIN, Key::N, &|it| it.ask(Command::Browse(1))),
        (PLAIN, Key::B, &|it| it.ask(Command::Browse(-1))),
        (PLAIN, Key::P, &|it| it.ask(Command::SetPath(other_path))),
        (PLAIN, Key::R, &|it| it.ask(Command::Restart)),
        (PLAIN, Key::F, &|it| it.preview.frame()),
        (PLAIN, Key::Space, &|it| it.preview.is_paused ^= true),
        (PLAIN, Key::Period, &|it| it.preview.step_by(1.0)),
        (PLAIN, Key::Comma, &|it| it.preview.step_by(-1.0)),
    ];
    let is_typing = ui.ctx().egui_wants_keyboard_input();
    for (modifiers, key, action) in actions {
        if (modifiers.any() || !is_typing) && ui.input_mut(|input| input.consume_key(modifiers, key)) {
            action(workbench);
        }
    }
}

fn toolbar(ui: &mut Ui, workbench: &mut Workbench) {
    let document = &workbench.document;
    let save = if document.is_modified() { "Save*" } else { "Save" };
    let buttons: [(_, _, _, Action); 8] = [
        ("New…", "Ctrl+N", true, &|it| it.dialog = Some(Dialog::New)),
        ("Open…", "Ctrl+O, or drop a file on the window", true, &Workbench::ask_what_to_open),
        (save, "Ctrl+S. A view that you have moved is saved too.", true, &|it| it.save_then(None)),
        ("Save as…", "To another file", true, &|it| it.ask_where_to_save(None)),
        ("Export…", "Ctrl+E: a picture, a GIF or a sprite sheet", true, &Workbench::ask_what_to_export),
        ("Undo", "Ctrl+Z", document.history.can_undo(&document.effect), &|it| it.ask(Command::Undo)),
        ("Redo", "Ctrl+Y", document.history.can_redo(), &|it| it.ask(Command::Redo)),
        ("Frame", "F: back to the effect's view", true, &|it| it.preview.frame()),
    ];
    for (words, tip, is_enabled, action) in buttons {
        if ui.add_enabled(is_enabled, Button::new(words)).on_hover_text(tip).clicked() {
            action(workbench);
        }
    }
    ui.separator();
    ui.strong(&workbench.document.name);
}

fn transport(ui: &mut Ui, preview: &mut Preview) {
    let mut button = |words, tip| ui.button(words).on_hover_text(tip).clicked();
    if button("⏮", "R: restart") {
        preview.restart();
    }
    preview.is_paused ^= button(if preview.is_paused { "▶" } else { "⏸" }, "Space");
    for (words, tip, steps) in [("⏴", "Comma: a step back", -1.0), ("⏵", "Full stop: a step on", 1.0)] {
        if button(words, tip) {
            preview.step_by(steps);
        }
    }
    ui.add(egui::Slider::new(&mut preview.speed, 0.01..=4.0).logarithmic(true).text("speed"));
    ui.monospace(format!("{:.2} s", preview.playback.time()));
    if let Some(stats) = preview.history.back() {
        ui.label(format!("{} alive, {} dropped", stats.alive, stats.dropped));
    }
}

//! Where the studio's panels are, with its toolbars and its keys.

use ash_particles::SimulationPath;
use egui::{Button, Key, Modifiers, Panel, ScrollArea, Ui};

use super::workbench::{Command, Dialog, Tab, Workbench};
use super::{cost, dialogs, inspector, stage, timeline, tree, viewport};

type Action<'a> = &'a dyn Fn(&mut Workbench);

pub fn set_style(context: &egui::Context) {
    context.set_theme(egui::Theme::Dark);
    context.all_styles_mut(|style| {
        style.visuals.widgets.noninteractive.fg_stroke.color = egui::Color32::from_gray(185);
        style.visuals.weak_text_alpha = 0.75;
        style.spacing.scroll = egui::style::ScrollStyle::thin();
        style.spacing.slider_width = 90.0;
        style.interaction.selectable_labels = false;
    });
}

pub fn show(ui: &mut Ui, workbench: &mut Workbench) {
    if ui.memory(|memory| memory.top_modal_layer().is_none()) && workbench.dialog.is_none() {
        shortcuts(ui, workbench);
    }
    Panel::top("toolbar").show(ui, |ui| ui.horizontal_wrapped(|ui| toolbar(ui, workbench)));
    let before: ash_particles::Effect = workbench.document.effect.clone();
    // An undo or a reload may have taken kinds away.
    workbench.selection.kind = workbench.selection.kind.map(|index| index.min(before.kinds.len() - 1));
    Panel::right("tabs").default_size(370.0).min_size(340.0).show(ui, |ui| tabs(ui, workbench));
    Panel::bottom("timeline").resizable(true).default_size(200.0).min_size(90.0).show(ui, |ui| {
        let shown: Option<f64> = workbench.preview.frame.as_ref().map(|frame| frame.time);
        let (effect, transport) = (&mut workbench.document.effect, &mut workbench.preview.controls.transport);
        timeline::show(ui, effect, &mut workbench.selection, transport, shown.unwrap_or_default());
    });
    Panel::left("kinds").default_size(208.0).min_size(150.0).show(ui, |ui| {
        let was_selected: Option<usize> = workbench.selection.kind;
        tree::show(ui, &mut workbench.document.effect, &mut workbench.selection);
        if workbench.selection.kind != was_selected {
            workbench.tab = Tab::Keys;
        }
    });
    viewport::show(ui, ui.available_rect_before_wrap(), workbench);
    if workbench.document.effect != before {
        inspector::tidy(&mut workbench.document.effect);
    }
    dialogs::show(ui, workbench);
}

fn tabs(ui: &mut Ui, workbench: &mut Workbench) {
    ui.add_space(4.0);
    ui.horizontal(|ui| {
        for tab in [Tab::Keys, Tab::Stage, Tab::Cost] {
            ui.selectable_value(&mut workbench.tab, tab, format!("  {tab:?}  "));
        }
    });
    ui.separator();
    let scrolled = ScrollArea::vertical().id_salt(workbench.tab as u8).auto_shrink(false);
    match workbench.tab {
        Tab::Keys => {
            let folder = workbench.document.folder();
            inspector::show(ui, &mut workbench.document.effect, &mut workbench.selection, &folder);
        }
        Tab::Stage => scrolled.show(ui, |ui| stage::show(ui, workbench)).inner,
        Tab::Cost => {
            if let Some(path) =
                scrolled.show(ui, |ui| cost::show(ui, &mut workbench.preview, &workbench.machine)).inner
            {
                workbench.ask(Command::SetPath(path));
            }
        }
    }
}

fn shortcuts(ui: &Ui, workbench: &mut Workbench) {
    const PLAIN: Modifiers = Modifiers::NONE;
    const CTRL: Modifiers = Modifiers::COMMAND;
    let other_path = match workbench.preview.frame.as_ref().map(|frame| frame.path) {
        Some(SimulationPath::Compute) => SimulationPath::Feedback,
        _ => SimulationPath::Compute,
    };
    // Those with more modifiers come first, or the others would take their keys.
    let actions: [(_, _, Action); 17] = [
        (CTRL | Modifiers::SHIFT, Key::Z, &|it| it.ask(Command::Redo)),
        (CTRL, Key::Y, &|it| it.ask(Command::Redo)),
        (CTRL, Key::Z, &|it| it.ask(Command::Undo)),
        (CTRL, Key::Q, &|it| it.ask(Command::Quit)),
        (CTRL, Key::N, &|it| it.dialog = Some(Dialog::New)),
        (CTRL, Key::O, &Workbench::ask_what_to_open),
        (CTRL, Key::S, &|it| it.save_then(None)),
        (CTRL, Key::E, &Workbench::ask_what_to_export),
        (CTRL, Key::F, &|it| {
            (it.tab, it.selection.search) = (Tab::Keys, String::new());
            ui.memory_mut(|memory| memory.request_focus(inspector::search_field()));
        }),
        (PLAIN, Key::N, &|it| it.ask(Command::Browse(1))),
        (PLAIN, Key::B, &|it| it.ask(Command::Browse(-1))),
        (PLAIN, Key::P, &|it| it.ask(Command::SetPath(other_path))),
        (PLAIN, Key::R, &|it| it.ask(Command::Restart)),
        (PLAIN, Key::F, &|it| it.preview.frame_effect()),
        (PLAIN, Key::Space, &|it| it.preview.controls.transport.is_paused ^= true),
        (PLAIN, Key::Period, &|it| it.preview.controls.transport.step_by(1.0)),
        (PLAIN, Key::Comma, &|it| it.preview.controls.transport.step_by(-1.0)),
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
        ("Frame", "F: back to the effect's view", true, &|it| it.preview.frame_effect()),
    ];
    for (words, tip, is_enabled, action) in buttons {
        if ui.add_enabled(is_enabled, Button::new(words)).on_hover_text(tip).clicked() {
            action(workbench);
        }
    }
    ui.separator();
    ui.strong(&workbench.document.name);
    workbench.news.iter().for_each(|news| drop(ui.weak(news)));
}

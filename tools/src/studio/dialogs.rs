//! The questions that the studio asks.

use std::path::Path;

use egui::Ui;

use super::browser::Answer;
use super::extension::ending_in;
use super::gallery;
use super::recovery::Draft;
use super::workbench::{Command, Dialog, Workbench};

pub fn show(ui: &Ui, workbench: &mut Workbench) {
    let Some(mut dialog) = workbench.dialog.take() else { return };
    let modal = egui::Modal::new(ui.id().with(std::mem::discriminant(&dialog)))
        .show(ui.ctx(), |ui| ask(ui, workbench, &mut dialog));
    if !(modal.inner || modal.should_close()) {
        workbench.dialog = Some(dialog);
    }
}

/// Returns whether the user has answered.
fn ask(ui: &mut Ui, workbench: &mut Workbench, dialog: &mut Dialog) -> bool {
    let answer = match dialog {
        Dialog::Unsaved(command) => return unsaved(ui, workbench, command),
        Dialog::Replace(path, command, next) => {
            let answer = replace(ui, path);
            if answer == Some(true) {
                workbench.run_then(command.clone(), next.take());
            }
            return answer.is_some();
        }
        Dialog::New => {
            ui.heading("Start from");
            let is_blank: bool = ui.button("A blank effect").clicked();
            let chosen: Option<Command> = gallery::choose(ui).map(|name| Command::Open(name.into()));
            return chosen
                .or(is_blank.then_some(Command::Blank))
                .map(|command| workbench.ask(command))
                .is_some();
        }
        Dialog::Recover(draft) => return recover(ui, workbench, draft),
        Dialog::Level(browser) => {
            ui.heading("Choose a mesh to collide with");
            browser.show(ui, "Choose", &[])
        }
        Dialog::Open(browser) => {
            ui.heading("Open an effect file");
            browser.show(ui, "Open", &[])
        }
        Dialog::SaveAs(browser, _) => {
            ui.heading("Save the effect as");
            browser.show(ui, "Save", &[])
        }
        Dialog::Export(export, browser) => {
            ui.heading("Export");
            export.edit(ui);
            browser.show(ui, "Export", &[])
        }
    };
    match (&answer, dialog) {
        (Some(Answer::File(path)), Dialog::SaveAs(_, next)) => {
            let path = ending_in(path, "toml");
            workbench.write_then(path.clone(), Command::SaveAs(path), next.take())
        }
        (Some(Answer::File(path)), Dialog::Export(export, _)) => {
            let path = export.file_name(path);
            workbench.write_then(path.clone(), Command::Export(*export, path), None)
        }
        (Some(Answer::File(path)), Dialog::Level(_)) => workbench.ask(Command::SetLevel(path.clone())),
        (Some(Answer::File(path)), _) => workbench.ask(Command::Open(path.display().to_string())),
        _ => {}
    }
    answer.is_some()
}

/// Returns whether the user has answered.
fn recover(ui: &mut Ui, workbench: &mut Workbench, draft: &mut Option<Draft>) -> bool {
    ui.heading("Recover your changes?");
    ui.label(format!(
        "The studio ended before the changes to {} were saved.",
        draft.as_ref().map_or("", |draft| &draft.origin)
    ));
    let [recovers, discards, waits] = ui
        .horizontal(|ui| ["Recover", "Discard", "Ask next time"].map(|words| ui.button(words).clicked()))
        .inner;
    let recovers: bool =
        recovers || ui.input(|input| input.key_pressed(egui::Key::Enter)) && !discards && !waits;
    match draft.take_if(|_| recovers || discards) {
        Some(draft) if recovers => workbench.recover(draft),
        Some(draft) => draft.discard(),
        None => return waits,
    }
    true
}

/// Returns whether the file may be replaced, once the user has said. Enter does not answer, since it led here.
fn replace(ui: &mut Ui, path: &Path) -> Option<bool> {
    ui.heading("Replace the file?");
    ui.label(format!("{} is there already.", path.display()));
    let [replaces, cancels] =
        ui.horizontal(|ui| ["Replace", "Cancel"].map(|words| ui.button(words).clicked())).inner;
    (replaces || cancels).then_some(replaces)
}

/// Returns whether the user has answered.
fn unsaved(ui: &mut Ui, workbench: &mut Workbench, command: &Command) -> bool {
    let is_reload = matches!(command, Command::Reload);
    ui.heading(if is_reload { "The effect has changed on disk" } else { "Save your changes?" });
    ui.label(format!("{} has changes that are not saved.", workbench.document.name));
    ui.horizontal(|ui| {
        if !is_reload && ui.button("Save").clicked() {
            workbench.save_then(Some(command.clone()));
        } else if ui.button(if is_reload { "Reload, and drop my changes" } else { "Drop them" }).clicked() {
            workbench.run(command.clone());
        } else {
            return ui.button(if is_reload { "Keep mine" } else { "Cancel" }).clicked();
        }
        true
    })
    .inner
}

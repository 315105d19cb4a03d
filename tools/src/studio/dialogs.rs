//! The questions that the studio asks.

use egui::Ui;

use super::browser::Answer;
use super::gallery;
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
        Dialog::New => {
            ui.heading("Start from");
            return gallery::choose(ui).inspect(|&name| workbench.ask(Command::Open(name.into()))).is_some();
        }
        Dialog::Open(browser) => {
            ui.heading("Open an effect file");
            browser.show(ui, "Open", &[])
        }
        Dialog::SaveAs(browser, _) => {
            ui.heading("Save the effect as");
            browser.show(
                ui,
                if browser.path().is_file() { "Replace that file's effect" } else { "Save" },
                &[],
            )
        }
        Dialog::Export(export, browser) => {
            ui.heading("Export");
            export.edit(ui);
            browser.show(
                ui,
                if browser.path().with_extension(export.extension()).is_file() {
                    "Replace that file"
                } else {
                    "Export"
                },
                &[],
            )
        }
    };
    match (&answer, dialog) {
        (Some(Answer::File(path)), Dialog::SaveAs(_, next)) => workbench.save_as_then(path, next.take()),
        (Some(Answer::File(path)), Dialog::Export(export, _)) => {
            workbench.ask(Command::Export(*export, path.with_extension(export.extension())))
        }
        (Some(Answer::File(path)), _) => workbench.ask(Command::Open(path.display().to_string())),
        _ => {}
    }
    answer.is_some()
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

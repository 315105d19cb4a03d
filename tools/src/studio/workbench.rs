//! All that the panels show and change, and what their commands do.

use std::path::{Path, PathBuf};

use anyhow::Result;
use ash_particles::{Effect, SimulationPath};

use super::browser::Browser;
use super::document::Document;
use super::export::{Export, Subject};
use super::kinds::Selection;
use super::preview::Preview;
use super::timeline;
use crate::outputs::refuse_input;

const EFFECTS: &[&str] = &["toml"];

#[derive(Clone)]
pub enum Command {
    Open(String),
    /// The shipped effect this many places on.
    Browse(isize),
    Reload,
    Quit,
    SaveAs(PathBuf),
    SetPath(SimulationPath),
    Restart,
    Undo,
    Redo,
    Export(Export, PathBuf),
}

pub enum Dialog {
    /// Asks before a command that would drop edits.
    Unsaved(Command),
    New,
    Open(Browser),
    /// With the command that was waiting for the save.
    SaveAs(Browser, Option<Command>),
    Export(Export, Browser),
    /// Asks before a file is overwritten by the first command. The second is waiting for that one.
    Replace(PathBuf, Command, Option<Command>),
}

pub struct Workbench {
    pub document: Document,
    pub preview: Preview,
    pub dialog: Option<Dialog>,
    /// What came of the last command, if it failed.
    pub failure: Option<String>,
    pub selection: Selection,
    pub has_quit: bool,
}

impl Workbench {
    pub fn new(document: Document, mut preview: Preview) -> Self {
        preview.show(&document.effect);
        Self {
            document,
            preview,
            dialog: None,
            failure: None,
            selection: Selection::default(),
            has_quit: false,
        }
    }

    fn browser(&self, extension: &str, extensions: &'static [&'static str]) -> Browser {
        let name = Path::new(Path::new(&self.document.name).file_name().unwrap_or_default())
            .with_extension(extension);
        Browser::new(self.document.folder(), &name.to_string_lossy(), extensions)
    }

    pub fn ask_what_to_open(&mut self) {
        self.dialog = Some(Dialog::Open(Browser::new(self.document.folder(), "", EFFECTS)));
    }

    pub fn ask_where_to_save(&mut self, next: Option<Command>) {
        self.dialog = Some(Dialog::SaveAs(self.browser("toml", EFFECTS), next));
    }

    pub fn ask_what_to_export(&mut self) {
        let export =
            Export::new(self.preview.time.min(600.0) as f32, timeline::length(&self.preview.running));
        self.dialog = Some(Dialog::Export(export, self.browser("", &["png", "gif"])));
    }

    /// Runs a command, or first asks what to do with the edits that it would drop.
    pub fn ask(&mut self, command: Command) {
        let drops_edits =
            matches!(command, Command::Open(_) | Command::Browse(_) | Command::Reload | Command::Quit);
        if drops_edits && self.document.is_modified() {
            self.dialog = Some(Dialog::Unsaved(command));
        } else {
            self.run(command);
        }
    }

    /// Returns whether it worked.
    pub fn run(&mut self, command: Command) -> bool {
        self.failure = self.try_run(command).err().map(|error| format!("{error:#}"));
        self.failure.is_none()
    }

    /// Saves, asking where if need be, and then runs `next`.
    pub fn save_then(&mut self, next: Option<Command>) {
        match self.document.path.clone() {
            None => self.ask_where_to_save(next),
            Some(path) => self.run_then(Command::SaveAs(path), next),
        }
    }

    /// Runs a command that writes the file at `path`, and then `next`. It asks first if another file is there.
    pub fn write_then(&mut self, path: PathBuf, command: Command, next: Option<Command>) {
        if path.exists() && !self.document.is_own_file(&path) {
            self.dialog = Some(Dialog::Replace(path, command, next));
        } else {
            self.run_then(command, next);
        }
    }

    /// Runs `next` only if the first command works.
    pub fn run_then(&mut self, command: Command, next: Option<Command>) {
        if let (true, Some(next)) = (self.run(command), next) {
            self.run(next);
        }
    }

    fn try_run(&mut self, command: Command) -> Result<()> {
        match command {
            Command::Open(name) => {
                (self.document, self.selection) = (Document::open(&name)?, Selection::default());
                self.preview.is_raining = false;
                self.preview.show(&self.document.effect);
            }
            Command::Browse(places) => {
                let names: Vec<_> = Effect::shipped_names().collect();
                let index = names
                    .iter()
                    .position(|&name| name == self.document.name)
                    .map_or(0, |index| index as isize + places);
                self.try_run(Command::Open(names[index.rem_euclid(names.len() as isize) as usize].into()))?;
            }
            Command::Reload => self.document.reload(),
            Command::Quit => self.has_quit = true,
            Command::SaveAs(path) => {
                self.document.effect.view =
                    self.preview.moved_shot().map(Into::into).or(self.document.effect.view);
                self.document.save(&path)?;
            }
            Command::SetPath(path) => self.preview.set_path(path)?,
            Command::Restart => self.preview.restart(),
            Command::Undo => self.document.history.undo(&mut self.document.effect),
            Command::Redo => self.document.history.redo(&mut self.document.effect),
            Command::Export(export, path) => {
                let Preview { rig, running, shot, flight, scene, .. } = &self.preview;
                // They differ while a kind is muted, or an edit is not valid.
                for effect in [&self.document.effect, running] {
                    refuse_input(&path, effect, self.document.path.as_deref())?;
                }
                export.write(
                    &rig.device,
                    Subject { effect: running, shot: *shot, flight: *flight, scene: *scene },
                    &path,
                )?;
            }
        }
        Ok(())
    }
}

//! All that the panels show and change, and what their commands do.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use ash_particles::effect::Mesh;
use ash_particles::{Effect, SimulationPath};

use super::browser::{Browser, MESHES};
use super::cost::Machine;
use super::document::Document;
use super::export::{Export, Subject};
use super::jobs::{Crew, Job};
use super::kinds::Selection;
use super::preview::Preview;
use super::preview::backdrop::Level;
use super::preview::controls::Controls;
use super::recovery::{Autosave, Draft};
use super::spans;
use crate::outputs::refuse_input;

const EFFECTS: &[&str] = &["toml"];

#[derive(Clone)]
pub enum Command {
    Blank,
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
    /// Bakes a mesh file as the level.
    SetLevel(PathBuf),
}

pub enum Dialog {
    /// Asks before a command that would drop edits.
    Unsaved(Command),
    New,
    /// Offers the edits that an earlier run did not save.
    Recover(Option<Draft>),
    Level(Browser),
    Open(Browser),
    /// With the command that was waiting for the save.
    SaveAs(Browser, Option<Command>),
    Export(Export, Browser),
    /// Asks before a file is overwritten by the first command. The second is waiting for that one.
    Replace(PathBuf, Command, Option<Command>),
}

/// The pages of the right panel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tab {
    Keys,
    Stage,
    Cost,
}

pub struct Workbench {
    pub document: Document,
    pub preview: Preview,
    pub dialog: Option<Dialog>,
    /// What came of the last command, if it failed.
    pub failure: Option<String>,
    /// What came of the last export, if it worked.
    pub news: Option<String>,
    pub selection: Selection,
    pub tab: Tab,
    pub machine: Machine,
    pub export: Option<Job<PathBuf>>,
    pub bake: Option<Job<Level>>,
    pub has_quit: bool,
    autosave: Autosave,
    /// It comes last, since it waits for the threads that the fields above keep going.
    crew: Crew,
}

impl Workbench {
    /// `drafts` is the folder in which unsaved edits are kept.
    pub fn new(
        crew: Crew,
        document: Document,
        preview: Preview,
        machine: Machine,
        drafts: Option<PathBuf>,
    ) -> Self {
        Self {
            document,
            preview,
            dialog: drafts.as_deref().and_then(Draft::find).map(|draft| Dialog::Recover(Some(draft))),
            failure: None,
            news: None,
            selection: Selection::default(),
            tab: Tab::Keys,
            machine,
            export: None,
            bake: None,
            has_quit: false,
            autosave: Autosave::new(&crew, drafts),
            crew,
        }
    }

    /// Takes in what other threads have finished. Call it before the panels are drawn.
    pub fn receive(&mut self) {
        self.preview.receive(&self.crew.interface);
        match Job::finish(&mut self.export) {
            Some(Ok(path)) => self.news = Some(format!("Exported {}", path.display())),
            Some(Err(error)) => self.failure = Some(format!("{error:#}")),
            None => {}
        }
        match Job::finish(&mut self.bake) {
            Some(Ok(level)) => self.preview.controls.backdrop.level = Some(Arc::new(level)),
            Some(Err(error)) => self.failure = Some(format!("{error:#}")),
            None => {}
        }
    }

    /// Passes the user's changes on. Call it after the panels are drawn.
    pub fn follow(&mut self) {
        self.preview.follow(&self.crew, &self.selection.apply(&self.document.effect));
        // A whole drag, or all that is typed into one field, is undone at once.
        let interface: &egui::Context = &self.crew.interface;
        if !interface.input(|input| input.pointer.any_down()) {
            if !interface.egui_wants_keyboard_input() {
                self.document.history.record(&self.document.effect);
            }
            if !self.has_quit {
                self.autosave.keep(&self.document);
            }
        }
    }

    pub fn recover(&mut self, draft: Draft) {
        match draft.recover() {
            Ok(document) => {
                self.take_up(document);
                self.autosave.keep(&self.document);
                draft.discard();
            }
            Err(error) => self.failure = Some(format!("{error:#}")),
        }
    }

    fn take_up(&mut self, document: Document) {
        (self.document, self.selection) =
            (document, Selection { opened: self.selection.opened + 1, ..Selection::default() });
        self.preview.controls.is_raining = false;
        self.preview.start_over();
    }

    pub fn ask_for_a_level(&mut self) {
        self.dialog = Some(Dialog::Level(Browser::new(self.document.folder(), "", MESHES)));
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
        let transport = &self.preview.controls.transport;
        let span: [f32; 2] = transport.loop_range.unwrap_or(spans::first_pass(&self.document.effect));
        let export = Export::new(transport.time.min(600.0) as f32, span);
        self.dialog = Some(Dialog::Export(export, self.browser("", &["png", "gif"])));
    }

    /// Runs a command, or first asks what to do with the edits that it would drop.
    pub fn ask(&mut self, command: Command) {
        let drops_edits = matches!(
            command,
            Command::Blank | Command::Open(_) | Command::Browse(_) | Command::Reload | Command::Quit
        );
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
            Command::Blank => self.take_up(Document::blank(None)),
            Command::Open(name) => self.take_up(Document::open(&name)?),
            Command::Browse(places) => {
                let names: Vec<_> = Effect::shipped_names().collect();
                let index = names
                    .iter()
                    .position(|&name| name == self.document.name)
                    .map_or(0, |index| index as isize + places);
                self.try_run(Command::Open(names[index.rem_euclid(names.len() as isize) as usize].into()))?;
            }
            Command::Reload => self.document.reload(),
            Command::Quit => {
                self.autosave.forget();
                self.has_quit = true;
            }
            Command::SaveAs(path) => {
                self.document.effect.view =
                    self.preview.moved_shot().map(Into::into).or(self.document.effect.view);
                self.document.save(&path)?;
            }
            Command::SetPath(path) => {
                let obstacle: Option<&String> = self.machine.feedback_obstacle.as_ref();
                ensure!(
                    path == SimulationPath::Compute || obstacle.is_none(),
                    "{}",
                    obstacle.map_or("", String::as_str)
                );
                self.preview.set_path(&self.crew, path);
            }
            Command::Restart => self.preview.restart(),
            Command::Undo => self.document.history.undo(&mut self.document.effect),
            Command::Redo => self.document.history.redo(&mut self.document.effect),
            Command::Export(export, path) => {
                ensure!(self.export.is_none(), "another export is still running");
                let effect: Effect =
                    self.preview.running.clone().context("there is no effect that can run")?;
                // They differ while a kind is muted, or an edit is not valid.
                for effect in [&self.document.effect, &effect] {
                    refuse_input(&path, effect, self.document.path.as_deref())?;
                }
                let Controls { transport, shot, flight, backdrop, .. } = self.preview.controls.clone();
                let (subject, devices) = (
                    Subject { effect, seed: transport.seed, shot, flight, backdrop },
                    self.crew.devices.clone(),
                );
                let write = move |progress: &_| {
                    export.write(&devices.open()?, &subject, &path, progress).map(|()| path)
                };
                (self.export, self.news) = (Some(self.crew.start(write)), None);
            }
            Command::SetLevel(path) => {
                self.bake = Some(self.crew.start(move |progress| {
                    progress.report("Reading the level", 0.0)?;
                    let mesh: Mesh = Mesh::from_file(&path)?;
                    progress.report("Baking the level", 0.3)?;
                    Level::new(path.file_name().unwrap_or_default().to_string_lossy().into(), &mesh)
                }));
            }
        }
        Ok(())
    }
}

//! Chooses a file.

use std::path::{Path, PathBuf};

use ash_particles::effect::Sprite;
use egui::{Key, Ui};

use super::extension::has_extension;
use super::thumbnail::{thumbnail, tile};

pub const PICTURES: &[&str] = &["png", "tga", "jpg", "jpeg", "webp", "exr", "dds", "ktx2"];
pub const MESHES: &[&str] = &["gltf", "glb", "obj"];
const TILE: egui::Vec2 = egui::Vec2::splat(80.0);

pub enum Answer {
    File(PathBuf),
    BuiltIn(&'static str),
    Cancel,
}

#[derive(Clone)]
pub struct Browser {
    /// Empty for the working directory.
    folder: PathBuf,
    /// What has been typed or clicked, relative to that.
    name: String,
    extensions: &'static [&'static str],
}

impl Browser {
    pub fn new(folder: PathBuf, name: &str, extensions: &'static [&'static str]) -> Self {
        Self { folder, name: name.into(), extensions }
    }

    fn path(&self) -> PathBuf {
        self.folder.join(self.name.trim())
    }

    fn absolute_folder(&self) -> PathBuf {
        std::path::absolute(self.folder.join(".")).unwrap_or_default()
    }

    /// The names of the folders, and of the files that suit.
    fn list(&self) -> std::io::Result<[Vec<String>; 2]> {
        let names = self
            .absolute_folder()
            .read_dir()?
            .flatten()
            .filter_map(|entry| entry.file_name().into_string().ok());
        let mut names: Vec<_> = names.filter(|name| !name.starts_with('.')).collect();
        names.sort_by_cached_key(|name| name.to_lowercase());
        let (folders, mut files): (Vec<_>, Vec<_>) =
            names.into_iter().partition(|name| self.folder.join(name).is_dir());
        files.retain(|name| self.extensions.iter().any(|wanted| has_extension(Path::new(name), wanted)));
        Ok([folders, files])
    }

    /// Returns the answer, once there is one. The name of a built-in asset can be typed like a file's.
    pub fn show(&mut self, ui: &mut Ui, verb: &str, built_in: &[&'static str]) -> Option<Answer> {
        ui.set_width(640.0);
        ui.horizontal(|ui| {
            if ui.button("Up").clicked() {
                self.folder = self.absolute_folder().parent().map_or(self.folder.clone(), Path::to_owned);
            }
            ui.add(egui::Label::new(self.absolute_folder().display().to_string()).truncate());
        });
        let area =
            egui::ScrollArea::vertical().max_height(340.0).min_scrolled_height(340.0).auto_shrink(false);
        let clicked = area.show(ui, |ui| self.entries(ui, built_in)).inner;
        ui.separator();
        let hint = self.extensions.join(", ");
        let field =
            ui.add(egui::TextEdit::singleline(&mut self.name).hint_text(hint).desired_width(f32::INFINITY));
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if ui.memory(|memory| memory.focused().is_none()) {
            field.request_focus();
        }
        let [goes_on, cancels] =
            ui.horizontal(|ui| [verb, "Cancel"].map(|words| ui.button(words).clicked())).inner;
        if !(goes_on || is_entered) || self.name.trim().is_empty() {
            return clicked.or(cancels.then_some(Answer::Cancel));
        }
        let typed: Option<&&'static str> = built_in.iter().find(|&&name| name == self.name.trim());
        if let (Some(name), false) = (typed, self.path().exists()) {
            return Some(Answer::BuiltIn(name));
        }
        if !self.path().is_dir() {
            return Some(Answer::File(self.path()));
        }
        (self.folder, self.name) = (self.path(), String::new());
        None
    }

    fn entries(&mut self, ui: &mut Ui, built_in: &[&'static str]) -> Option<Answer> {
        let (mut answer, has_pictures) = (None, self.extensions == PICTURES);
        let [folders, files] = self.list().unwrap_or_else(|error| {
            (ui.colored_label(ui.visuals().error_fg_color, error.to_string()), Default::default()).1
        });
        let opened = ui
            .horizontal_wrapped(|ui| {
                folders.into_iter().filter(|name| ui.button(format!("🗀 {name}")).clicked()).last()
            })
            .inner;
        let mut file = |ui: &mut Ui, name: &String| {
            let path = self.folder.join(name);
            let response = if has_pictures {
                let is_in_sight = ui.is_rect_visible(egui::Rect::from_min_size(ui.cursor().min, TILE));
                let stamp = || path.metadata().and_then(|metadata| metadata.modified()).ok();
                let own: PathBuf = path.clone();
                let picture = is_in_sight
                    .then(|| thumbnail(ui.ctx(), (&path, stamp()), move || Sprite::from_file(own).ok()));
                tile(ui, name, picture.flatten(), TILE)
            } else {
                ui.selectable_label(*name == self.name, name)
            };
            if response.clicked() {
                self.name.clone_from(name);
            }
            answer = response.double_clicked().then_some(Answer::File(path)).or(answer.take());
        };
        if has_pictures {
            ui.horizontal_wrapped(|ui| files.iter().for_each(|name| file(ui, name)));
        } else {
            files.iter().for_each(|name| file(ui, name));
        }
        if !built_in.is_empty() {
            ui.separator();
            ui.weak("Built in");
        }
        ui.horizontal_wrapped(|ui| {
            for &name in built_in {
                let picture =
                    has_pictures.then(|| thumbnail(ui.ctx(), name, move || Sprite::built_in(name).ok()));
                let response = match picture {
                    Some(picture) => tile(ui, name, picture, TILE),
                    None => ui.button(name),
                };
                answer = response.clicked().then_some(Answer::BuiltIn(name)).or(answer.take());
            }
        });
        self.folder.extend(opened);
        answer
    }
}

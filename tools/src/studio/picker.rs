//! Chooses a sprite, a mesh or a field: a built-in one, or a file.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use ash_particles::Result;
use ash_particles::effect::{Alpha, Asset, AssetName, DistanceField, Mesh, Sprite, VectorField};
use egui::Ui;

use super::widgets::{optional_choice, row};

pub trait Pickable: Sized {
    const FORMATS: &str;

    fn built_in() -> Vec<(&'static str, Result<Self>)>;
    fn read(path: PathBuf) -> Result<Self>;
    fn into_asset(self) -> Asset;
}

macro_rules! pickable {
    ($($type:ident: $formats:literal, $built_in:expr;)*) => {$(
        impl Pickable for $type {
            const FORMATS: &str = $formats;

            fn built_in() -> Vec<(&'static str, Result<Self>)> {
                $built_in
            }

            fn read(path: PathBuf) -> Result<Self> {
                Self::from_file(path)
            }

            fn into_asset(self) -> Asset {
                Asset::$type(self)
            }
        }
    )*};
}

pickable! {
    Sprite: "PNG, TGA, JPEG, WebP, EXR, DDS", Self::built_in_names().map(|name| (name, Self::built_in(name))).collect();
    Mesh: "glTF, GLB or OBJ", Self::built_in_names().map(|name| (name, Self::built_in(name))).collect();
    VectorField: "FGA or VF", Self::built_in_names().map(|name| (name, Self::built_in(name))).collect();
    DistanceField: "VF", Vec::new();
}

/// An effect's assets, and the folder in which files are looked for.
pub struct Assets<'a> {
    pub named: &'a mut BTreeMap<AssetName, Asset>,
    pub folder: &'a Path,
}

impl Assets<'_> {
    /// For the `file` of a shape or a force.
    pub fn pick<T: Pickable>(&mut self, ui: &mut Ui, name: &mut AssetName) {
        if let Some((chosen, asset)) = pick_named::<T>(ui, Some(name.as_str()), self.folder) {
            *name = chosen.as_str().into();
            self.named.insert(*name, asset.into_asset());
        }
    }
}

/// What has just been chosen, if anything.
pub fn pick<T: Pickable>(ui: &mut Ui, current: Option<&str>, folder: &Path) -> Option<T> {
    pick_named(ui, current, folder).map(|(_, asset)| asset)
}

pub fn alpha(ui: &mut Ui, alpha: &mut Option<Alpha>) {
    optional_choice(
        ui,
        "alpha",
        "as the file says",
        alpha,
        &[Alpha::Straight, Alpha::Premultiplied, Alpha::Brightness],
    );
}

/// Shows why a file could not be read, until something else is chosen.
fn pick_named<T: Pickable>(ui: &mut Ui, current: Option<&str>, folder: &Path) -> Option<(String, T)> {
    let mut chosen = None;
    row(ui, "built in", |ui| {
        egui::ComboBox::from_id_salt("asset").selected_text(current.unwrap_or_default()).truncate().show_ui(
            ui,
            |ui| {
                for (name, asset) in T::built_in() {
                    if ui.selectable_label(current == Some(name), name).clicked() {
                        chosen = Some((name.to_owned(), asset));
                    }
                }
            },
        )
    });
    let id = ui.id().with("file");
    let (mut file, mut error): (String, Option<String>) =
        ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let field = row(ui, "or a file", |ui| {
        ui.add(egui::TextEdit::singleline(&mut file).hint_text(T::FORMATS).desired_width(150.0))
    });
    if field.lost_focus() && !file.is_empty() {
        chosen = Some((file.clone(), T::read(folder.join(&file))));
    }
    if let Some((_, asset)) = &chosen {
        error = asset.as_ref().err().map(ToString::to_string);
    }
    error.iter().for_each(|error| drop(ui.colored_label(ui.visuals().error_fg_color, error)));
    ui.data_mut(|data| data.insert_temp(id, (file, error)));
    chosen.and_then(|(name, asset)| Some((name, asset.ok()?)))
}

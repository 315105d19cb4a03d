//! Chooses a sprite, a mesh, a field or GLSL: a built-in one, or a file.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use ash_particles::effect::{Alpha, Asset, AssetName, DistanceField, Glsl, Mesh, Sprite, VectorField};
use ash_particles::{Error, Result};
use egui::Ui;

use crate::studio::browser::{Answer, Browser, MESHES, PICTURES};
use crate::studio::thumbnail::thumbnail;
use crate::studio::widgets::{optional_choice, row};

pub trait Pickable: Sized {
    const EXTENSIONS: &[&str];

    fn names() -> Vec<&'static str>;
    fn named(name: &str) -> Result<Self>;
    fn read(path: PathBuf) -> Result<Self>;
    fn into_asset(self) -> Option<Asset>;
}

macro_rules! pickable {
    ($($type:ident: $extensions:expr, $names:expr, $named:expr, $asset:expr;)*) => {$(
        impl Pickable for $type {
            const EXTENSIONS: &[&str] = $extensions;

            fn names() -> Vec<&'static str> {
                Vec::from_iter($names)
            }

            fn named(name: &str) -> Result<Self> {
                $named(name)
            }

            fn read(path: PathBuf) -> Result<Self> {
                Self::from_file(path)
            }

            fn into_asset(self) -> Option<Asset> {
                $asset(self).into()
            }
        }
    )*};
}

fn none_built_in<T>(name: &str) -> Result<T> {
    Err(Error::Invalid(format!("{name} is not built in")))
}

pickable! {
    Sprite: PICTURES, Self::built_in_names(), Self::built_in, Asset::Sprite;
    Mesh: MESHES, Self::built_in_names(), Self::built_in, Asset::Mesh;
    VectorField: &["fga", "vf"], Self::built_in_names(), Self::built_in, Asset::VectorField;
    DistanceField: &["vf"], [], none_built_in, Asset::DistanceField;
    Glsl: &["glsl"], [], none_built_in, |_| None;
}

/// An effect's assets, and the folder in which files are looked for.
pub struct Assets<'a> {
    pub named: &'a mut BTreeMap<AssetName, Asset>,
    pub folder: &'a Path,
}

impl Assets<'_> {
    /// For the `file` of a shape or a force.
    pub fn pick<T: Pickable>(&mut self, ui: &mut Ui, label: &str, name: &mut AssetName) {
        if let Some((chosen, asset)) = pick_named::<T>(ui, label, Some(name.as_str()), self.folder) {
            *name = chosen.as_str().into();
            self.named.extend(asset.into_asset().map(|asset| (*name, asset)));
        }
    }
}

/// What has just been chosen, if anything.
pub fn pick<T: Pickable>(ui: &mut Ui, label: &str, current: Option<&str>, folder: &Path) -> Option<T> {
    pick_named(ui, label, current, folder).map(|(_, asset)| asset)
}

pub fn alpha(ui: &mut Ui, label: &str, alpha: &mut Option<Alpha>) {
    optional_choice(
        ui,
        label,
        "as the file says",
        alpha,
        &[Alpha::Straight, Alpha::Premultiplied, Alpha::Brightness],
    );
}

/// A button that opens a browser. That stays open, with the reason, if the file cannot be read.
fn pick_named<T: Pickable>(
    ui: &mut Ui,
    label: &str,
    current: Option<&str>,
    folder: &Path,
) -> Option<(String, T)> {
    let (id, current) = (ui.id().with(("browser", label)), current.unwrap_or_default());
    let mut open: Option<(Browser, String)> = ui.data(|data| data.get_temp(id)).flatten();
    let is_clicked = row(ui, label, |ui| {
        let (name, path): (String, PathBuf) = (current.into(), folder.join(current));
        let read = move || {
            Sprite::built_in(&name)
                .or_else(|_| Sprite::from_file(path))
                .or_else(|_| Sprite::from_file(&name))
                .ok()
        };
        let picture =
            (T::EXTENSIONS == PICTURES).then(|| thumbnail(ui.ctx(), (folder, current), read)).flatten();
        let picture =
            picture.map(|picture| egui::Image::new(&picture).fit_to_exact_size(egui::Vec2::splat(32.0)));
        let name = current.rsplit(['/', '\\']).next().unwrap_or_default();
        ui.add(egui::Button::opt_image_and_text(picture, Some(name.into())).truncate()).clicked()
    });
    if is_clicked {
        open = Some((Browser::new(folder.into(), "", T::EXTENSIONS), String::new()));
    }
    let mut chosen = None;
    open.take_if(|(browser, error)| {
        let modal = egui::Modal::new(id).show(ui.ctx(), |ui| {
            (browser.show(ui, "Choose", &T::names()), ui.colored_label(ui.visuals().error_fg_color, &*error))
                .0
        });
        let is_cancelled = modal.should_close() || matches!(modal.inner, Some(Answer::Cancel));
        let read = match modal.inner {
            Some(Answer::BuiltIn(name)) => T::named(name).map(|asset| (name.into(), asset)),
            Some(Answer::File(path)) => {
                T::read(path.clone()).map(|asset| (path.display().to_string(), asset))
            }
            _ => return is_cancelled,
        };
        chosen = read.inspect_err(|cause| *error = cause.to_string()).ok();
        chosen.is_some()
    });
    ui.data_mut(|data| data.insert_temp(id, open));
    chosen
}

//! The sprites, meshes and fields that an effect file names.

use std::io::ErrorKind;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use crate::asset::{AssetCache, Files};
use crate::effect::asset_uses::{Sort, Use};
use crate::effect::source::{Content, Source, Sourced};
use crate::effect::validate::Violation;
use crate::effect::{Asset, AssetName, DistanceField, Effect, Glsl, Kind, Mesh, Sprite, VectorField};
use crate::suggest::nearest_path;
use crate::{Error, Result};

impl Effect {
    /// The sprite, mesh, field and GLSL files that the effect was read from: what to watch in order to reload it.
    pub fn files(&self) -> Vec<PathBuf> {
        let drawn = self.kinds.iter().flat_map(|Kind { look, .. }| {
            look.named_pictures()
                .cloned()
                .map(Asset::Sprite)
                .chain(look.meshes.iter().cloned().map(Asset::Mesh))
        });
        let sampled = self.textures().cloned().map(Asset::Sprite);
        let files = drawn.chain(sampled).chain(self.assets.values().cloned()).flat_map(|asset| match asset {
            Asset::Sprite(sprite) => sprite.files(),
            Asset::Mesh(mesh) => {
                let companions =
                    mesh.geometry().map(|geometry| geometry.companions.clone()).unwrap_or_default();
                mesh.0
                    .source
                    .origin()
                    .map(|own| [vec![own.to_owned()], companions].concat())
                    .unwrap_or_default()
            }
            other => Vec::from_iter(other.source().origin().map(Path::to_owned)),
        });
        files.chain(self.glsl.iter().flat_map(Glsl::files)).collect()
    }

    /// Adds to `faults` what is wrong with each file that cannot be read. It gives up at a limit, or at more than `tolerated`
    /// faults.
    pub(super) fn read_assets(
        &mut self,
        files: Files,
        folder: &Path,
        tolerated: usize,
        faults: &mut Vec<Violation>,
    ) -> ControlFlow<()> {
        let mut reader = Reader { files, folder, cache: AssetCache::default() };
        let mut note = |key: &str, result: Result<()>| {
            let Err(error) = result else { return ControlFlow::Continue(()) };
            // Reading on would take the very memory that a limit is there to save.
            let is_last = faults.len() >= tolerated || matches!(error, Error::Limit { .. });
            faults.push(unreadable(files, key, &error));
            if is_last { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        for (name, sprite) in self.glsl.iter_mut().flat_map(|glsl| &mut glsl.textures) {
            note(&format!("glsl.textures.{name}"), reader.read(&mut sprite.pixels, AssetCache::image))?;
        }
        for (index, kind) in self.kinds.iter_mut().enumerate() {
            let mut note = |key: &str, result: Result<()>| note(&format!("kind.{index}.{key}"), result);
            for (key, sprite) in kind.look.named_pictures_mut() {
                note(&format!("look.{key}"), reader.read(&mut sprite.pixels, AssetCache::image))?;
            }
            for mesh in &mut kind.look.meshes {
                note("look.mesh", reader.read(&mut mesh.0, AssetCache::mesh))?;
            }
            for Use { path, name, sort } in kind.asset_uses() {
                if Source::is_path(name.text()) {
                    note(&path, reader.asset(*name, sort).map(|asset| _ = self.assets.insert(*name, asset)))?;
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// With each asset named by its file: from `folder`, or else as it was given.
    pub(super) fn spelt_from(&self, folder: Option<&Path>) -> Result<Self> {
        let mut effect = self.clone();
        let rebase = |source: &mut Source| folder.into_iter().for_each(|folder| source.rebase(folder));
        for kind in &mut effect.kinds {
            kind.look
                .named_pictures_mut()
                .into_iter()
                .for_each(|(_, sprite)| rebase(&mut sprite.pixels.source));
            kind.look.meshes.iter_mut().for_each(|mesh| rebase(&mut mesh.0.source));
            for Use { name, .. } in kind.asset_uses() {
                let Some(mut source) = self.assets.get(name).map(|asset| asset.source().clone()) else {
                    continue;
                };
                rebase(&mut source);
                let nameless = || {
                    Error::effect(format!("\"{name}\" is from memory, and cannot be named in an effect file"))
                };
                *name = source.name().ok_or_else(nameless)?.into();
            }
        }
        for (glsl, folder) in effect.glsl.iter_mut().zip(folder) {
            glsl.file.rebase(folder);
            glsl.textures.values_mut().for_each(|sprite| sprite.pixels.source.rebase(folder));
        }
        Ok(effect)
    }
}

/// The fault of a key whose file cannot be read, with a hint if its name looks mistyped.
pub fn unreadable(files: Files, key: &str, error: &Error) -> Violation {
    let mut hint = String::new();
    if let Error::Io { file, cause } = error {
        if file.to_string_lossy().contains(char::is_control) {
            // In double quotes, TOML reads the `\n` of `tex\noise.png` as a new line.
            hint = "; a path with backslashes goes in 'single quotes'".into();
        } else if matches!((files, cause.kind()), (Files::Disk, ErrorKind::NotFound)) {
            hint = nearest_path(file);
        }
    }
    let visible = |letter: char| {
        if letter.is_control() { letter.escape_debug().collect() } else { String::from(letter) }
    };
    Violation::at(
        key,
        format!("cannot be read: {}{hint}", String::from_iter(error.to_string().chars().map(visible))),
    )
}

struct Reader<'a> {
    files: Files<'a>,
    folder: &'a Path,
    cache: AssetCache,
}

type Read<T> = fn(&mut AssetCache, Files, PathBuf) -> Result<std::sync::Arc<T>>;

impl Reader<'_> {
    fn read<T: Content>(&mut self, asset: &mut Sourced<T>, read: Read<T>) -> Result<()> {
        asset.read(self.files, self.folder, |path| read(&mut self.cache, self.files, path))
    }

    fn named<T: Content>(&mut self, name: AssetName, read: Read<T>) -> Result<Sourced<T>> {
        let mut asset = Sourced::unread(name.text());
        self.read(&mut asset, read).map(|()| asset)
    }

    fn asset(&mut self, name: AssetName, sort: Sort) -> Result<Asset> {
        Ok(match sort {
            Sort::Mesh => Asset::Mesh(Mesh(self.named(name, AssetCache::mesh)?)),
            Sort::Sprite => Asset::Sprite(Sprite::plain(self.named(name, AssetCache::image)?)),
            Sort::VectorField => Asset::VectorField(VectorField(self.named(name, AssetCache::vectors)?)),
            Sort::DistanceField => {
                Asset::DistanceField(DistanceField(self.named(name, AssetCache::distances)?))
            }
        })
    }
}

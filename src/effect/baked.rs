//! What an effect's shapes and forces are on the GPU, made from the assets that they name.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{AssetName, Effect, ImageShape, Kind, MeshShape, Shape, Sprite, Volume};
use crate::asset::{BirthTable, DistanceGrid, Encoding, MeshPart, VectorGrid, WeakCache, bake};
use crate::error::within_limit;
use crate::{Error, Result};

/// The most bytes that one effect may have baked, so that loading it takes bounded time and memory.
const MAX_BYTES: u64 = 1 << 28;

/// The fingerprints of a mesh and of an image, with how each is used.
type Recipe = (Option<(u64, MeshPart)>, Option<(u64, Encoding)>);

/// Keeps an effect that is loaded again, with other values, from being baked again.
#[derive(Default)]
pub struct BakeCache {
    tables: WeakCache<Recipe, BirthTable>,
    /// By a mesh's fingerprint and the resolution.
    grids: WeakCache<(u64, u32), DistanceGrid>,
}

/// Bytes for the GPU.
pub type Array = Arc<dyn AsRef<[u8]> + Send + Sync + std::panic::RefUnwindSafe>;

#[derive(Default)]
pub struct Baked {
    tables: Vec<(Shape, Arc<BirthTable>)>,
    distances: Vec<(Volume, Arc<DistanceGrid>)>,
    vectors: BTreeMap<AssetName, Arc<VectorGrid>>,
    /// All of those, each once, by fingerprint.
    pub arrays: BTreeMap<u64, Array>,
}

impl Baked {
    pub fn of(effect: &Effect, cache: &BakeCache) -> Result<Self> {
        let mut baked = Self::default();
        let failure =
            effect.kinds.iter().find_map(|kind| baked.add_kind(effect, kind, cache).into_iter().next());
        failure.map_or(Ok(baked), |(_, error)| Err(error))
    }

    /// Bakes all that one kind names. Returns what could not be baked, with the keys that name it, parted by dots.
    pub fn add_kind(&mut self, effect: &Effect, kind: &Kind, cache: &BakeCache) -> Vec<(String, Error)> {
        let Kind { birth, motion, .. } = kind;
        let mut failures = Vec::new();
        let mut note =
            |path: String, result: Result<()>| failures.extend(result.err().map(|error| (path, error)));
        note("birth.shape.file".into(), self.add_shape(effect, birth.shape, cache));
        for (index, force) in motion.forces.iter().enumerate() {
            note(
                format!("motion.forces.{index}.file"),
                force.file.map_or(Ok(()), |name| self.add_vectors(effect, name)),
            );
        }
        let lists: [(_, Vec<Option<Volume>>); 3] = [
            ("colliders", motion.colliders.iter().map(|collider| Some(collider.shape)).collect()),
            ("kills", motion.kills.iter().map(|kill| Some(kill.shape)).collect()),
            ("forces", motion.forces.iter().map(|force| force.shape).collect()),
        ];
        for (list, solids) in lists {
            for (index, solid) in solids.into_iter().enumerate() {
                let added = solid.map_or(Ok(()), |solid| self.add_solid(effect, solid, cache));
                note(format!("motion.{list}.{index}.shape.file"), added);
            }
        }
        failures
    }

    fn add_shape(&mut self, effect: &Effect, shape: Shape, cache: &BakeCache) -> Result<()> {
        let Some(table) = self.if_room(|| cache.table(effect, shape))? else { return Ok(()) };
        self.tables.push((shape, table.clone()));
        self.add(table.fingerprint, table)
    }

    fn add_solid(&mut self, effect: &Effect, solid: Volume, cache: &BakeCache) -> Result<()> {
        let Some(grid) = self.if_room(|| cache.grid(effect, solid))? else { return Ok(()) };
        self.distances.push((solid, grid.clone()));
        self.add(grid.fingerprint, grid)
    }

    fn add_vectors(&mut self, effect: &Effect, name: AssetName) -> Result<()> {
        let grid = effect.vectors_named(name)?.0.content()?.clone();
        self.vectors.insert(name, grid.clone());
        self.add(grid.fingerprint, grid)
    }

    /// Bakes nothing more once the limit has been passed, which has been reported by then.
    fn if_room<T>(&self, bake: impl FnOnce() -> Result<Option<T>>) -> Result<Option<T>> {
        if self.bytes() <= MAX_BYTES { bake() } else { Ok(None) }
    }

    pub fn table(&self, shape: Shape) -> Option<&BirthTable> {
        self.tables.iter().find(|(known, _)| *known == shape).map(|(_, table)| &**table)
    }

    pub fn distances(&self, solid: Volume) -> Option<&DistanceGrid> {
        self.distances.iter().find(|(known, _)| *known == solid).map(|(_, grid)| &**grid)
    }

    pub fn vectors(&self, name: Option<AssetName>) -> Option<&VectorGrid> {
        self.vectors.get(&name?).map(|grid| &**grid)
    }

    fn add(&mut self, fingerprint: u64, array: Array) -> Result<()> {
        self.arrays.insert(fingerprint, array);
        within_limit("bytes in an effect's fields and birth shapes", self.bytes(), MAX_BYTES)
    }

    fn bytes(&self) -> u64 {
        self.arrays.values().map(|array| (**array).as_ref().len() as u64).sum()
    }
}

impl BakeCache {
    fn table(&self, effect: &Effect, shape: Shape) -> Result<Option<Arc<BirthTable>>> {
        let (file, mesh, sprite) = match shape {
            Shape::Mesh(MeshShape { file, on, sprite, .. }) => (
                file,
                Some((effect.mesh_named(file)?, on)),
                sprite.map(|name| effect.sprite_named(name)).transpose()?,
            ),
            Shape::Image(ImageShape { file, alpha, .. }) => {
                let with_alpha = |sprite: Sprite| sprite.clone().with_alpha(alpha.or(sprite.alpha()));
                (file, None, Some(effect.sprite_named(file).map(with_alpha)?))
            }
            _ => return Ok(None),
        };
        let mesh = mesh.as_ref().map(|(mesh, on)| mesh.geometry().map(|mesh| (&**mesh, *on))).transpose()?;
        let image = sprite
            .as_ref()
            .map(|sprite| sprite.image().map(|image| (&**image, sprite.encoding())))
            .transpose()?;
        let recipe = (
            mesh.map(|(mesh, on)| (mesh.fingerprint, on)),
            image.map(|(image, how)| (image.fingerprint, how)),
        );
        let table = match (mesh, image) {
            (Some((mesh, on)), _) => Some(self.tables.get(recipe, || BirthTable::of_mesh(mesh, on, image))),
            (None, _) => {
                image.map(|(image, how)| self.tables.get(recipe, || BirthTable::of_image(image, how)))
            }
        };
        table.transpose().map_err(naming(file))
    }

    fn grid(&self, effect: &Effect, volume: Volume) -> Result<Option<Arc<DistanceGrid>>> {
        match volume {
            Volume::Field(solid) => Ok(Some(effect.distances_named(solid.file)?.grid()?.clone())),
            Volume::Mesh(solid) => {
                let (mesh, resolution) = (effect.mesh_named(solid.file)?, solid.resolution.unwrap_or(64));
                let mesh = mesh.geometry()?;
                self.grids
                    .get((mesh.fingerprint, resolution), || bake(mesh, resolution))
                    .map(Some)
                    .map_err(naming(solid.file))
            }
            _ => Ok(None),
        }
    }
}

fn naming(file: AssetName) -> impl FnOnce(Error) -> Error {
    move |error| Error::effect(error.to_string()).in_file(file.text().as_ref())
}

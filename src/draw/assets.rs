//! The sprites and meshes of the loaded effects, on the device.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::atlas::{Atlas, Layout, sheets_of};
use super::meshes::{MeshLayout, MeshStore};
use crate::Result;
use crate::asset::{Geometry, Sheet, SheetCache};
use crate::effect::{Effect, Look};
use crate::gpu::{CommandList, FrameContext, Gpu};
use crate::shaders::{Cell, Placements};

/// Those of one effect, each once, ready to be uploaded.
#[derive(Clone, Default)]
pub struct EffectAssets {
    sheets: Vec<Arc<Sheet>>,
    meshes: Vec<Arc<Geometry>>,
}

impl EffectAssets {
    pub fn of(gpu: &Gpu, effect: &Effect, cache: &SheetCache) -> Result<Self> {
        let meshes = effect.kinds.iter().flat_map(|kind| &kind.look.meshes);
        let meshes = meshes.map(|mesh| mesh.geometry().map(|mesh| (mesh.fingerprint, mesh.clone())));
        let meshes = meshes.collect::<Result<BTreeMap<_, _>>>()?.into_values().collect();
        Ok(Self { sheets: sheets_of(gpu, effect, cache)?, meshes })
    }
}

#[derive(Default)]
pub struct Assets {
    pub atlas: Atlas,
    pub meshes: MeshStore,
    updates: u64,
}

/// The layouts that have changed, while their commands are yet to be recorded.
pub struct AssetUpdate {
    atlas: Option<Layout>,
    meshes: Option<MeshLayout>,
    /// It changes whenever a sprite's or a mesh's place may have.
    pub version: u64,
}

impl Assets {
    pub fn acquire(&mut self, gpu: &Gpu, assets: &EffectAssets) -> Result<()> {
        self.meshes.check_room(gpu, &assets.meshes)?;
        self.atlas.acquire(gpu, &assets.sheets).map(|()| self.meshes.acquire(&assets.meshes))
    }

    pub fn release(&mut self, assets: &EffectAssets) {
        self.atlas.release(&assets.sheets);
        self.meshes.release(&assets.meshes);
    }

    pub fn update(&mut self, context: &mut FrameContext, commands: &mut CommandList) -> Result<AssetUpdate> {
        let (atlas, meshes) = (self.atlas.update(context, commands)?, self.meshes.update(context, commands)?);
        self.updates += u64::from(atlas.is_some() || meshes.is_some());
        Ok(AssetUpdate { atlas, meshes, version: self.updates })
    }

    /// As they will be after the update.
    pub fn placements<'a>(&'a self, update: &'a AssetUpdate) -> impl Placements + 'a {
        (
            update.atlas.as_ref().unwrap_or(self.atlas.layout()),
            update.meshes.as_ref().unwrap_or(self.meshes.layout()),
        )
    }

    pub fn commit(&mut self, update: AssetUpdate) {
        update.atlas.into_iter().for_each(|layout| self.atlas.commit(layout));
        update.meshes.into_iter().for_each(|layout| self.meshes.commit(layout));
    }
}

impl Placements for (&Layout, &MeshLayout) {
    fn cells(&self, look: &Look) -> Vec<Cell> {
        self.0.cells(look)
    }

    fn first_patch(&self, mesh: &Geometry) -> u32 {
        self.1.first_patch(mesh)
    }
}

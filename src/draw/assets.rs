//! The sprites, meshes and fields of the loaded effects, on the device.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::atlas::{Atlas, Layout, SheetCache, sheets_of};
use crate::asset::{Sheet, SheetKey, TexelFormat};
use crate::effect::baked::Array;
use crate::effect::{Look, Sprite};
use crate::emission::Schedule;
use crate::gpu::{Command, CommandList, FrameContext, Gpu, Slice, Store, StoreLayout, Stored, View};
use crate::shaders::{Cell, Placements};
use crate::{Error, Result};

/// Those of one effect, each once, ready to be uploaded.
#[derive(Clone)]
pub struct EffectAssets {
    sheets: Vec<Arc<Sheet>>,
    /// By fingerprint.
    arrays: BTreeMap<u64, Array>,
}

impl EffectAssets {
    pub fn of(gpu: &Gpu, Schedule { effect, baked, .. }: &Schedule, cache: &SheetCache) -> Result<Self> {
        let mut arrays = baked.arrays.clone();
        for mesh in effect.kinds.iter().flat_map(|kind| kind.look.true_meshes()) {
            let geometry = mesh.geometry()?;
            // Now, and not on the thread that renders.
            geometry.packed();
            arrays.insert(geometry.fingerprint, geometry.clone());
        }
        Ok(Self { sheets: sheets_of(gpu, effect, cache)?, arrays })
    }
}

/// Those that one effect has on the device.
#[derive(Default)]
pub struct HeldAssets {
    sheets: Vec<Arc<Sheet>>,
    arrays: Vec<Stored>,
}

impl HeldAssets {
    pub(super) fn sheets(&self) -> impl Iterator<Item = &Sheet> {
        self.sheets.iter().map(Arc::as_ref)
    }
}

pub struct Assets {
    /// One for each [`TexelFormat`].
    pub atlases: [Atlas; TexelFormat::COUNT],
    pub arrays: Store,
    updates: u64,
    /// Whether the latest update changed a layout, and has not been committed.
    is_pending: bool,
}

/// The layouts that have changed, while their commands are yet to be recorded.
pub struct AssetUpdate {
    atlases: [Option<Layout>; TexelFormat::COUNT],
    arrays: Option<StoreLayout>,
    /// It changes whenever the place of a sprite or an array may have.
    pub version: u64,
    /// Whether some sprites or arrays found no memory.
    pub is_incomplete: bool,
}

/// The layouts as they will be after an update.
pub struct Layouts<'a> {
    atlases: [&'a Layout; TexelFormat::COUNT],
    pub arrays: &'a StoreLayout,
}

impl Assets {
    pub fn new() -> Self {
        Self {
            atlases: TexelFormat::ALL.map(Atlas::new),
            arrays: Store::default(),
            updates: 0,
            is_pending: false,
        }
    }

    /// The caller is about to release `leaving`, so those do not count against the room.
    pub fn acquire(
        &mut self,
        gpu: &Gpu,
        EffectAssets { sheets, arrays }: EffectAssets,
        leaving: &HeldAssets,
    ) -> Result<HeldAssets> {
        let arrays = self.arrays.add_all(gpu, arrays, &Vec::from_iter(&leaving.arrays))?;
        self.atlases.iter().try_for_each(|atlas| atlas.check_room(gpu, &sheets, &leaving.sheets))?;
        self.atlases.iter_mut().for_each(|atlas| atlas.acquire(&sheets));
        Ok(HeldAssets { sheets, arrays })
    }

    pub fn release(&mut self, held: HeldAssets) {
        self.atlases.iter_mut().for_each(|atlas| atlas.release(&held.sheets));
    }

    /// With `does_without`, an atlas or the buffer of arrays stays as it is if the allocator has no memory to change it.
    pub fn update(
        &mut self,
        context: &mut FrameContext,
        commands: &mut CommandList,
        does_without: bool,
    ) -> Result<AssetUpdate> {
        let mut is_incomplete: bool = false;
        let mut tolerate = |error: Error| match error {
            Error::Allocation { .. } if does_without => {
                is_incomplete = true;
                Ok(())
            }
            error => Err(error),
        };
        let mut atlases: [Option<Layout>; TexelFormat::COUNT] = Default::default();
        for (layout, atlas) in atlases.iter_mut().zip(&mut self.atlases) {
            *layout = atlas.update(context, commands).or_else(|error| tolerate(error).map(|()| None))?;
        }
        let arrays = self.arrays.update(context, commands).or_else(|error| tolerate(error).map(|()| None))?;
        // Tables may have been packed for the layouts of an update that was then given up.
        let has_changed: bool = atlases.iter().any(Option::is_some) || arrays.is_some();
        self.updates += u64::from(std::mem::replace(&mut self.is_pending, has_changed) || has_changed);
        Ok(AssetUpdate { atlases, arrays, version: self.updates, is_incomplete })
    }

    pub fn layouts<'a>(&'a self, update: &'a AssetUpdate) -> Layouts<'a> {
        Layouts {
            atlases: std::array::from_fn(|index| {
                update.atlases[index].as_ref().unwrap_or(self.atlases[index].layout())
            }),
            arrays: update.arrays.as_ref().unwrap_or(self.arrays.layout()),
        }
    }

    pub fn commit(&mut self, update: AssetUpdate) {
        self.is_pending = false;
        for (atlas, layout) in self.atlases.iter_mut().zip(update.atlases) {
            layout.into_iter().for_each(|layout| atlas.commit(layout));
        }
        update.arrays.into_iter().for_each(|layout| self.arrays.commit(layout));
    }
}

impl Layouts<'_> {
    pub fn hold(&self, HeldAssets { sheets, arrays }: &HeldAssets) -> bool {
        sheets.iter().all(|sheet| self.has_place(&sheet.key))
            && arrays.iter().all(|array| self.arrays.holds(array))
    }

    /// The layout of the atlas of one format.
    pub fn atlas(&self, format: TexelFormat) -> &Layout {
        self.atlases[format as usize]
    }

    /// The image of each atlas that has one.
    pub fn views(&self) -> [Option<View>; TexelFormat::COUNT] {
        self.atlases.map(Layout::view)
    }

    pub(super) fn has_place(&self, sheet: &SheetKey) -> bool {
        self.atlases[sheet.1.format as usize].holds(sheet)
    }

    /// The command that puts a sheet's texels in its place, if it has one.
    pub(super) fn copy_in(&self, sheet: &Sheet, from: Slice) -> Option<Command> {
        self.atlases[sheet.key.1.format as usize].copy_in(sheet, from)
    }
}

impl Placements for Layouts<'_> {
    fn cell(&self, look: &Look, sprite: &Sprite) -> Cell {
        self.atlases.iter().find_map(|atlas| atlas.cell(look, sprite)).unwrap_or_default()
    }

    fn first_block(&self, fingerprint: u64) -> u32 {
        self.arrays.first_block(fingerprint)
    }
}

//! One buffer for the meshes of all effects, so that one draw can interleave their particles.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::Result;
use crate::asset::{Geometry, Patch};
use crate::error::within_limit;
use crate::gpu::{Buffer, Command, CommandList, FrameContext, Gpu, Slice};
use crate::layout::bytes;

#[derive(Default)]
pub struct MeshStore {
    /// By fingerprint, with how many loaded effects use each.
    wanted: BTreeMap<u64, (Arc<Geometry>, u32)>,
    has_changed: bool,
    layout: MeshLayout,
}

/// The buffer, and where the meshes are in it.
#[derive(Clone, Default)]
pub struct MeshLayout {
    buffer: Option<Arc<Buffer>>,
    places: BTreeMap<u64, Slice>,
}

impl MeshStore {
    /// Whether [`acquire`](Self::acquire) may be called.
    pub fn check_room(&self, gpu: &Gpu, meshes: &[Arc<Geometry>]) -> Result<()> {
        let new = meshes.iter().filter(|mesh| !self.wanted.contains_key(&mesh.fingerprint));
        let needed = self.wanted_bytes() + new.map(|mesh| size(mesh)).sum::<u64>();
        within_limit(
            "bytes in the meshes of all loaded effects",
            needed,
            gpu.limits.max_storage_buffer_range.min(1 << 30).into(),
        )
    }

    /// The buffer follows at the next [`update`](Self::update).
    pub fn acquire(&mut self, meshes: &[Arc<Geometry>]) {
        for mesh in meshes {
            self.has_changed |= !self.wanted.contains_key(&mesh.fingerprint);
            self.wanted.entry(mesh.fingerprint).or_insert_with(|| (mesh.clone(), 0)).1 += 1;
        }
    }

    pub fn release(&mut self, meshes: &[Arc<Geometry>]) {
        meshes
            .iter()
            .for_each(|mesh| _ = self.wanted.entry(mesh.fingerprint).and_modify(|(_, users)| *users -= 1));
        self.has_changed |= self.wanted.extract_if(.., |_, (_, users)| *users == 0).count() > 0;
    }

    pub fn layout(&self) -> &MeshLayout {
        &self.layout
    }

    /// If the meshes have changed, a new layout and the commands that bring it about. Only new ones are uploaded.
    pub fn update(
        &self,
        context: &mut FrameContext,
        commands: &mut CommandList,
    ) -> Result<Option<MeshLayout>> {
        if !self.has_changed || self.wanted.is_empty() {
            return Ok(self.has_changed.then(MeshLayout::default));
        }
        let buffer = context.buffer("meshes", self.wanted_bytes())?;
        let (mut places, mut copies, mut offset) = (BTreeMap::new(), Vec::new(), 0);
        for (&key, (mesh, _)) in &self.wanted {
            let to = buffer.whole().part(offset, size(mesh));
            let from =
                self.layout.places.get(&key).copied().map_or_else(|| context.upload(mesh.patches()), Ok)?;
            copies.push(Command::Copy { from, to });
            places.insert(key, to);
            offset += to.size;
        }
        commands.together(copies);
        Ok(Some(MeshLayout { buffer: Some(buffer.into()), places }))
    }

    /// Takes up a layout whose commands have been recorded.
    pub fn commit(&mut self, layout: MeshLayout) {
        (self.layout, self.has_changed) = (layout, false);
    }

    fn wanted_bytes(&self) -> u64 {
        self.wanted.values().map(|(mesh, _)| size(mesh)).sum()
    }
}

impl MeshLayout {
    pub fn patches(&self) -> Option<Slice> {
        self.buffer.as_ref().map(|buffer| buffer.whole())
    }

    pub fn first_patch(&self, mesh: &Geometry) -> u32 {
        self.places.get(&mesh.fingerprint).map_or(0, |slice| (slice.offset / bytes::<Patch>()) as u32)
    }
}

fn size(mesh: &Geometry) -> u64 {
    size_of_val(mesh.patches()) as u64
}

//! The instanced draws of a list of meshes. There is one for each mesh, and one more for each that can be inside out.

use std::collections::HashMap;

use ash::vk;

use crate::Result;
use crate::asset::{Geometry, PackedMesh};
use crate::draw::{Source, ViewEncoder};
use crate::gpu::{Bindings, Command, Groups, Slice, Storage, StoreLayout, Vertices};
use crate::layout::{BLOCK_BYTES, bytes, shader_struct};
use crate::pipeline::{Kernel, Material};

/// The most draws among which a long list is shared out, unless it has more batches than that.
const MOST_PARTS: u64 = 8;

shader_struct! {
    /// `glsl/draw/mesh/batch.glsl` says what these mean.
    struct Batch {
        index_count: u32,
        instance_count: u32,
        first_index: u32,
        first_vertex: u32,
        first_instance: u32,
        key: u32,
        first_handle: u32,
        part: u32,
    }
}

impl Batch {
    fn new(mesh: &Geometry, block: u32, is_inside_out: bool) -> Self {
        let (indices, start) = (&mesh.packed().indices, u64::from(block) * BLOCK_BYTES);
        Self {
            index_count: indices.end - indices.start,
            first_index: (start / bytes::<u32>()) as u32 + indices.start,
            // The vertices follow the mesh's header.
            first_vertex: ((start + BLOCK_BYTES) / PackedMesh::VERTEX_BYTES) as u32,
            key: block << 1 | u32::from(is_inside_out),
            ..Self::default()
        }
    }
}

pub struct Batches {
    /// A [`Batch`] for each draw.
    arguments: Slice,
    materials: Vec<Material>,
    are_several: bool,
    /// Whether each draw should be followed by a timestamp. `Costs::patches_in_part` says why.
    pub is_long: bool,
}

impl Batches {
    /// They are drawn in the order of their effects and kinds, so that order does not depend on where the meshes are stored.
    /// `patches` is the most pairs of triangles that the list can have.
    pub fn new(encoder: &mut ViewEncoder, sources: &[Source], patches: u64) -> Result<Self> {
        let (mut batches, mut materials) = (Vec::<Batch>::new(), Vec::<Vec<Material>>::new());
        let mut places: HashMap<u32, usize> = HashMap::new();
        for source in sources {
            for ((effect, _), material) in source.effects().zip(source.materials(false, encoder.scene)) {
                let kinds = effect.pieces.iter().filter(|pieces| pieces.class & source.classes != 0);
                for (pieces, mesh) in
                    kinds.flat_map(|pieces| pieces.meshes.iter().map(move |mesh| (pieces, mesh)))
                {
                    for is_inside_out in
                        [true, false].into_iter().filter(|&it| !it || pieces.may_be_inside_out)
                    {
                        let batch =
                            Batch::new(mesh, encoder.meshes.first_block(mesh.fingerprint), is_inside_out);
                        let place: usize = *places.entry(batch.key).or_insert_with(|| {
                            batches.push(batch);
                            materials.push(Vec::new());
                            batches.len() - 1
                        });
                        materials[place].push(material);
                    }
                }
            }
        }
        let parts = (patches / encoder.context.gpu.costs.patches_in_part).min(MOST_PARTS) as u32;
        let is_long: bool = parts > 1;
        let (are_several, parts) = (batches.len() > 1, (parts / batches.len().max(1) as u32).max(1));
        let in_parts = |batch: Batch| (0..parts).map(move |part| Batch { part: part | parts << 16, ..batch });
        let batches: Vec<Batch> = batches.into_iter().flat_map(in_parts).collect();
        let from: Slice = encoder.context.upload(&batches)?;
        let arguments: Slice = encoder.lease("mesh batches", from.size)?;
        encoder.clears.push(Command::Copy { from, to: arguments });
        let materials = materials.into_iter().map(|all| Material::of_mixture(all.iter().copied()));
        let materials =
            materials.flat_map(|material| std::iter::repeat_n(material, parts as usize)).collect();
        Ok(Self { arguments, materials, are_several, is_long })
    }

    /// Whether the list must be sorted to bring each batch's entries together.
    pub fn are_several(&self) -> bool {
        self.are_several
    }

    /// Completes the arguments of the draws. `list` has the bindings of the finished list.
    pub fn find(&self, encoder: &mut ViewEncoder, list: Bindings) -> Result<Command> {
        let groups = Groups::Covering(self.materials.len() as u32);
        encoder.dispatch(Kernel::FindBatches, &list.write(Storage::BATCHES, self.arguments), &(), groups)
    }

    pub fn bind(&self, bindings: Bindings) -> Bindings {
        bindings.read(Storage::BATCHES, self.arguments)
    }

    /// The material and the vertices of each.
    pub fn draws(&self, meshes: &StoreLayout) -> Vec<(Material, Vertices)> {
        let draw = |(number, &material): (u64, &Material)| {
            let arguments: Slice = self.arguments.part(number * bytes::<Batch>(), bytes::<Batch>());
            Some((
                material,
                Vertices::Indexed { indices: meshes.whole()?, index_type: vk::IndexType::UINT32, arguments },
            ))
        };
        (0..).zip(&self.materials).filter_map(draw).collect()
    }
}

//! Finds out what an effect's compiled function reads, so that the library provides only that.

use std::collections::HashSet;

use bitflags::bitflags;
use rspirv::dr::{Instruction, Module, Operand};
use rspirv::spirv::{Decoration, Dim, Op, StorageClass, Word};

use super::constants::{READS_HOSTS_SET, READS_OWN_DATA, READS_SURFACE, READS_TEXTURES};
use super::link::{SAMPLING_FUNCTION, global, is_in_hosts_set, is_private, names, number_of, pointee};

bitflags! {
    /// What a function reads beyond what every function is given.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
    pub struct Reads: u32 {
        /// A particle's spare vector, or its birth index.
        const OWN_DATA = READS_OWN_DATA;
        /// Where a pixel is in the scene, or which way it faces.
        const SURFACE = READS_SURFACE;
        const TEXTURES = READS_TEXTURES;
        const HOSTS_SET = READS_HOSTS_SET;
    }
}

/// A binding of the host's descriptor set, as a function declares it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Resource {
    pub binding: u32,
    pub sort: ResourceSort,
    /// The length of its array, or 1.
    pub count: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ResourceSort {
    UniformBuffer,
    StorageBuffer,
    CombinedImageSampler,
    SampledImage,
    Sampler,
    UniformTexelBuffer,
}

/// What one compiled function needs.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Needs {
    pub reads: Reads,
    pub resources: Vec<Resource>,
}

impl Needs {
    pub fn of(module: &Module) -> Self {
        let (names, used) = (names(module), used_by_code(module));
        let uses = |all: &[&str]| all.iter().filter_map(|&name| names.get(name)).any(|id| used.contains(id));
        let resources: Vec<Resource> = outside_variables(module)
            .filter(|variable| used.contains(variable))
            .filter_map(|variable| Resource::of(module, variable))
            .collect();
        let surface = [
            "hook_world_position",
            "hook_normal",
            "hook_to_camera",
            "hook_depth",
            "hook_scene_depth",
            "hook_screen_uv",
        ];
        let all = [
            (Reads::OWN_DATA, uses(&["hook_data", "hook_index"])),
            (Reads::SURFACE, uses(&surface)),
            (Reads::TEXTURES, uses(&[SAMPLING_FUNCTION])),
            (Reads::HOSTS_SET, !resources.is_empty()),
        ];
        Self {
            reads: all.into_iter().filter(|&(_, is_read)| is_read).map(|(reads, _)| reads).collect(),
            resources,
        }
    }
}

/// The global variables through which a module talks to anything but the library's own code.
pub(super) fn outside_variables(module: &Module) -> impl Iterator<Item = Word> {
    let parameters: Option<Word> = names(module).get("parameters").copied();
    let variables =
        module.types_global_values.iter().filter(|it| it.class.opcode == Op::Variable && !is_private(it));
    // Code that earlier releases compiled has its parameters in a buffer of the first set, which the linker replaces.
    variables
        .filter_map(|variable| variable.result_id)
        .filter(move |&id| Some(id) != parameters || is_in_hosts_set(module, id))
}

fn used_by_code(module: &Module) -> HashSet<Word> {
    let instructions = module.functions.iter().flat_map(|function| function.all_inst_iter());
    instructions.flat_map(|instruction| &instruction.operands).filter_map(Operand::id_ref_any).collect()
}

impl Resource {
    /// `None` for a variable that is not in the host's set, or that a shader could write to.
    pub(super) fn of(module: &Module, variable: Word) -> Option<Self> {
        let binding: u32 =
            number_of(module, variable, Decoration::Binding).filter(|_| is_in_hosts_set(module, variable))?;
        let whole: &Instruction = pointee(module, variable)?;
        let (element, count) = match (whole.class.opcode, &whole.operands[..]) {
            (Op::TypeArray, &[Operand::IdRef(element), Operand::IdRef(length)]) => {
                let [Operand::LiteralBit32(count)] = global(module, length)?.operands[..] else {
                    return None;
                };
                (global(module, element)?, count)
            }
            _ => (whole, 1),
        };
        let is_uniform: bool =
            global(module, variable)?.operands.first() == Some(&Operand::StorageClass(StorageClass::Uniform));
        let is_texel_buffer =
            |image: &Instruction| image.operands.get(1) == Some(&Operand::Dim(Dim::DimBuffer));
        let is_sampled = |image: &Instruction| image.operands.get(5) == Some(&Operand::LiteralBit32(1));
        let sort: ResourceSort = match element.class.opcode {
            Op::TypeStruct if is_uniform => ResourceSort::UniformBuffer,
            Op::TypeStruct if is_read_only(module, element) => ResourceSort::StorageBuffer,
            Op::TypeSampler => ResourceSort::Sampler,
            Op::TypeImage if is_sampled(element) && is_texel_buffer(element) => {
                ResourceSort::UniformTexelBuffer
            }
            Op::TypeImage if is_sampled(element) => ResourceSort::SampledImage,
            Op::TypeSampledImage
                if is_texel_buffer(global(module, element.operands.first()?.id_ref_any()?)?) =>
            {
                ResourceSort::UniformTexelBuffer
            }
            Op::TypeSampledImage => ResourceSort::CombinedImageSampler,
            _ => return None,
        };
        Some(Self { binding, sort, count })
    }
}

/// Whether no member of a block can be written to.
fn is_read_only(module: &Module, block: &Instruction) -> bool {
    let is_marked = |member: u32| {
        module.annotations.iter().any(|note| {
            matches!(note.operands[..], [Operand::IdRef(target), Operand::LiteralBit32(number), Operand::Decoration(Decoration::NonWritable)]
                if Some(target) == block.result_id && number == member)
        })
    };
    (0..block.operands.len() as u32).all(is_marked)
}

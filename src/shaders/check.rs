//! Refuses compiled code that the linker cannot take, or that needs more than the library's pipelines provide.
//!
//! It is no validator: code that was made to do harm can pass.

use std::collections::HashSet;

use rspirv::dr::{Instruction, Module, Operand};
use rspirv::spirv::Capability;

use super::Hook;
use super::link::{bound, names};
use super::module::load;
use super::reads::{Needs, Reads, Resource, outside_variables};
use crate::{Error, Result};

/// Well within the ids that every driver takes, for all hooks and the library's shader together.
const MAX_IDS: u32 = 1 << 19;

/// Returns what code that passes needs of the library and of the host.
pub fn check(custom: &[u32], hook: Hook) -> Result<Needs> {
    let Some(module) = is_parsable(custom).then(|| load(custom)).transpose()?.filter(is_whole) else {
        return Err(Error::effect(format!("the compiled `{}` is damaged", hook.name())));
    };
    let needs = Needs::of(&module);
    forbidden(&module, hook, needs.reads)
        .map_or(Ok(needs), |what| Err(Error::effect(format!("`{}` cannot use {what}", hook.name()))))
}

/// Rules out what the parser would panic on: an instruction that runs past the end.
fn is_parsable(code: &[u32]) -> bool {
    const HEADER_WORDS: usize = 5;
    let next = |&start: &usize| {
        code.get(start).filter(|&word| word >> 16 > 0).map(|word| start + (word >> 16) as usize)
    };
    std::iter::successors(Some(HEADER_WORDS), next).last() == Some(code.len())
}

/// Whether it has a `main`, and every id that it uses is defined once.
fn is_whole(module: &Module) -> bool {
    let mut defined = HashSet::new();
    let mut results = module.all_inst_iter().filter_map(|instruction| instruction.result_id);
    let used = |instruction: &Instruction| {
        instruction
            .operands
            .iter()
            .filter_map(Operand::id_ref_any)
            .chain(instruction.result_type)
            .collect::<Vec<_>>()
    };
    bound(module) <= MAX_IDS
        && results.all(|id| id < bound(module) && defined.insert(id))
        && module.all_inst_iter().flat_map(used).all(|id| defined.contains(&id))
        && names(module).contains_key("main")
}

fn forbidden(module: &Module, hook: Hook, reads: Reads) -> Option<String> {
    let operands = |instructions: &[Instruction]| {
        instructions.iter().flat_map(|each| each.operands.clone()).collect::<Vec<_>>()
    };
    let is_basic = |operand: &Operand| {
        use Capability::{DerivativeControl, ImageQuery, Sampled1D, SampledBuffer, Shader};
        matches!(
            operand,
            Operand::Capability(Shader | DerivativeControl | ImageQuery | Sampled1D | SampledBuffer)
        )
    };
    if let Some(capability) = operands(&module.capabilities).iter().find(|operand| !is_basic(operand)) {
        return Some(format!("the optional capability {capability}"));
    }
    let imports = operands(&module.ext_inst_imports);
    let foreign =
        imports.iter().enumerate().filter(|&(index, set)| index > 0 || *set != Operand::from("GLSL.std.450"));
    if let Some(extension) = operands(&module.extensions).iter().chain(foreign.map(|(_, set)| set)).next() {
        return Some(format!("the extension {extension}"));
    }

    let uses = |starts: &[&str]| {
        module.all_inst_iter().any(|each| starts.iter().any(|start| each.class.opname.starts_with(start)))
    };
    let needs_pixels =
        uses(&["DPd", "Fwidth", "Kill", "TerminateInvocation", "DemoteToHelper", "ImageSampleImplicitLod"]);
    [
        (
            outside_variables(module).any(|variable| Resource::of(module, variable).is_none()),
            "inputs, outputs or gl_ variables, nor uniforms, buffers or textures but read-only ones in the host's `set = 1`",
        ),
        (hook != Hook::Shade && reads.contains(Reads::HOSTS_SET), "the host's descriptor set: only `shade` can"),
        (hook != Hook::Shade && reads.contains(Reads::SURFACE), "what is known only of a pixel, such as `particle_normal`: only `shade` can"),
        (uses(&["SpecConstant"]), "specialization constants: use `parameters`"),
        (uses(&["String", "Line"]), "strings or debug information"),
        (uses(&["Atomic", "ControlBarrier", "MemoryBarrier"]), "atomics or barriers"),
        (hook != Hook::Shade && needs_pixels, "derivatives or `discard`: only `shade` can"),
    ]
    .into_iter()
    .find_map(|(is_used, what)| is_used.then(|| what.into()))
}

//! Refuses compiled code that the linker cannot take, or that needs more than the library's pipelines provide.
//!
//! It is no validator: code that was made to do harm can pass.

use std::collections::HashSet;

use rspirv::dr::{Instruction, Module, Operand};
use rspirv::spirv::{Capability, Op};

use super::Hook;
use super::link::{bound, is_private, names};
use super::module::load;
use crate::{Error, Result};

/// Well within the ids that every driver takes, for all hooks and the library's shader together.
const MAX_IDS: u32 = 1 << 19;

pub fn check(custom: &[u32], hook: Hook) -> Result<()> {
    let Some(module) = is_parsable(custom).then(|| load(custom)).transpose()?.filter(is_whole) else {
        return Err(Error::effect(format!("the compiled `{}` is damaged", hook.name())));
    };
    forbidden(&module, hook)
        .map_or(Ok(()), |what| Err(Error::effect(format!("`{}` cannot use {what}", hook.name()))))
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

fn forbidden(module: &Module, hook: Hook) -> Option<String> {
    let operands = |instructions: &[Instruction]| {
        instructions.iter().flat_map(|each| each.operands.clone()).collect::<Vec<_>>()
    };
    let is_basic = |operand: &Operand| {
        matches!(operand, Operand::Capability(Capability::Shader | Capability::DerivativeControl))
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

    let (parameters, globals) = (names(module).get("parameters").copied(), &module.types_global_values);
    let is_resource = |global: &Instruction| {
        global.class.opcode == Op::Variable && !is_private(global) && global.result_id != parameters
    };
    let uses = |starts: &[&str]| {
        module.all_inst_iter().any(|each| starts.iter().any(|start| each.class.opname.starts_with(start)))
    };
    let needs_pixels = uses(&["DPd", "Fwidth", "Kill", "TerminateInvocation", "DemoteToHelper"]);
    [
        (
            globals.iter().any(is_resource),
            "inputs, outputs, uniforms, buffers, textures or gl_ variables: use `parameters`",
        ),
        (uses(&["SpecConstant"]), "specialization constants: use `parameters`"),
        (uses(&["String", "Line"]), "strings or debug information"),
        (uses(&["Atomic", "ControlBarrier", "MemoryBarrier"]), "atomics or barriers"),
        (hook != Hook::Shade && needs_pixels, "derivatives or `discard`: only `shade` can"),
    ]
    .into_iter()
    .find_map(|(is_used, what)| is_used.then(|| what.into()))
}

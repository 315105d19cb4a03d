//! Puts an effect's compiled function into one of the library's shaders.
//!
//! The two modules meet only in plain global variables (`glsl/custom/exchange.glsl`). So linking comes down to
//! renumbering the effect's ids, and giving its `main` the id of the library's empty `run_…` function.

use std::collections::HashMap;

use rspirv::binary::Assemble;
use rspirv::dr::{Instruction, Module, Operand};
use rspirv::spirv::{Op, StorageClass, Word};

use super::Hook;
use crate::{Error, Result};

pub fn link(shader: &[u32], custom: &[u32], hook: Hook) -> Result<Vec<u32>> {
    let (mut shader, mut custom) = (parse(shader)?, parse(custom)?);
    let (ours, theirs) = (names(&shader), names(&custom));
    let missing =
        || Error::effect(format!("the compiled `{}` does not fit the library's shaders", hook.name()));
    let placeholder = *ours.get(&format!("run_{}(", hook.name())).ok_or_else(missing)?;

    let offset = bound(&shader);
    let mut shared = HashMap::from([(*theirs.get("main").ok_or_else(missing)?, placeholder)]);
    for (import, our_import) in custom.ext_inst_imports.iter().zip(&shader.ext_inst_imports) {
        shared.extend(import.result_id.zip(our_import.result_id));
    }
    for mut global in std::mem::take(&mut custom.types_global_values) {
        let id = global.result_id;
        renumber(&mut global, &shared, offset);
        let twin = if is_private(&global) {
            theirs
                .iter()
                .find(|&(name, &theirs)| Some(theirs) == id && name.starts_with("hook_"))
                .and_then(|(name, _)| ours.get(name).copied())
        } else {
            same_type(&shader, &global)
        };
        match id.zip(twin) {
            Some((id, twin)) => drop(shared.insert(id, twin)),
            None => shader.types_global_values.push(global),
        }
    }

    custom.all_inst_iter_mut().for_each(|instruction| renumber(instruction, &shared, offset));
    let new_capabilities: Vec<_> =
        custom.capabilities.iter().filter(|new| !shader.capabilities.contains(new)).cloned().collect();
    shader.capabilities.extend(new_capabilities);
    shader.annotations.append(&mut custom.annotations);
    shader.functions.retain(|function| function.def_id() != Some(placeholder));
    shader.functions.append(&mut custom.functions);
    shader.header.iter_mut().for_each(|header| header.bound = offset + bound(&custom));
    Ok(shader.assemble())
}

/// Refuses code that would need more of the pipeline or the device than the library provides.
#[cfg(feature = "shaderc")]
pub fn check(custom: &[u32], hook: Hook) -> Result<()> {
    use rspirv::spirv::Capability;
    let module = parse(custom)?;
    let refuse = |what: &str| Err(Error::effect(format!("`{}` cannot use {what}", hook.name())));

    for operand in module.capabilities.iter().flat_map(|capability| &capability.operands) {
        if !matches!(operand, Operand::Capability(Capability::Shader | Capability::DerivativeControl)) {
            return refuse(&format!("the optional capability {operand}"));
        }
    }
    let parameters = names(&module).get("parameters").copied();
    let mut variables =
        module.types_global_values.iter().filter(|global| global.class.opcode == Op::Variable);
    if variables.any(|variable| !is_private(variable) && variable.result_id != parameters) {
        return refuse("inputs, outputs, uniforms, buffers, textures or gl_ variables: use `parameters`");
    }
    if module.types_global_values.iter().any(|global| global.class.opname.starts_with("SpecConstant")) {
        return refuse("specialization constants: use `parameters`");
    }
    let needs_pixels = |name: &str| name.starts_with("DPd") || name.starts_with("Fwidth") || name == "Kill";
    if hook != Hook::Shade && module.all_inst_iter().any(|instruction| needs_pixels(instruction.class.opname))
    {
        return refuse("derivatives or `discard`: only `shade` can");
    }
    Ok(())
}

fn parse(words: &[u32]) -> Result<Module> {
    rspirv::dr::load_words(words)
        .map_err(|error| Error::effect(format!("the compiled GLSL is damaged: {error}")))
}

fn bound(module: &Module) -> Word {
    module.header.as_ref().map_or(0, |header| header.bound)
}

/// The ids of globals and functions, by name.
fn names(module: &Module) -> HashMap<String, Word> {
    let globals = module.types_global_values.iter().filter_map(|global| global.result_id);
    let top_level: Vec<_> =
        globals.chain(module.functions.iter().filter_map(|function| function.def_id())).collect();
    let name = |instruction: &Instruction| match &instruction.operands[..] {
        [Operand::IdRef(id), Operand::LiteralString(name)] if top_level.contains(id) => {
            Some((name.clone(), *id))
        }
        _ => None,
    };
    module.debug_names.iter().filter_map(name).collect()
}

fn is_private(global: &Instruction) -> bool {
    global.class.opcode == Op::Variable
        && global.operands.first() == Some(&Operand::StorageClass(StorageClass::Private))
}

/// SPIR-V allows only one declaration of each simple type, and a function's type needs its pointers to match.
fn same_type(shader: &Module, wanted: &Instruction) -> Option<Word> {
    use Op::{TypeBool, TypeFloat, TypeFunction, TypeInt, TypeMatrix, TypePointer, TypeVector, TypeVoid};
    let opcode = wanted.class.opcode;
    let is_simple = matches!(
        opcode,
        TypeVoid | TypeBool | TypeInt | TypeFloat | TypeVector | TypeMatrix | TypePointer | TypeFunction
    );
    let is_same = |global: &&Instruction| {
        is_simple && global.class.opcode == opcode && global.operands == wanted.operands
    };
    shader.types_global_values.iter().find(is_same)?.result_id
}

fn renumber(instruction: &mut Instruction, shared: &HashMap<Word, Word>, offset: Word) {
    let operands = instruction.operands.iter_mut().filter_map(Operand::id_ref_any_mut);
    for id in operands.chain(&mut instruction.result_type).chain(&mut instruction.result_id) {
        *id = shared.get(id).copied().unwrap_or(id.wrapping_add(offset));
    }
}

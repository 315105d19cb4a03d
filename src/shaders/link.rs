//! Puts an effect's compiled function into one of the library's shaders.
//!
//! The two modules meet only in plain global variables (`glsl/custom/exchange.glsl`). So linking comes down to
//! renumbering the effect's ids, and giving its `main` the id of the library's empty `run_…` function.
//!
//! The effect's `parameters` differ from instance to instance, so they are a private variable, which is filled before the code runs.
//! Code that earlier releases compiled has them in a buffer, which becomes such a variable.

use std::collections::HashMap;

use rspirv::binary::Assemble;
use rspirv::dr::{Instruction, Module, Operand};
use rspirv::spirv::{Decoration, Op, StorageClass, Word};

use super::Hook;
use super::module::load;
use crate::{Error, Result};

/// The number of the host's descriptor set.
const HOSTS_SET: u32 = 1;
/// The function by which an effect's code samples its textures. It is empty there, and the library's takes its place.
pub(super) const SAMPLING_FUNCTION: &str = "hook_sample(";

pub fn link(shader: &[u32], custom: &[u32], hook: Hook) -> Result<Vec<u32>> {
    let (mut shader, mut custom) = (load(shader)?, load(custom)?);
    let (ours, theirs) = (names(&shader), names(&custom));
    let missing =
        || Error::effect(format!("the compiled `{}` does not fit the library's shaders", hook.name()));
    let placeholder = *ours.get(&format!("run_{}(", hook.name())).ok_or_else(missing)?;

    let parameters: Option<Word> =
        theirs.get("parameters").copied().filter(|&variable| !is_in_hosts_set(&custom, variable));
    if let Some(variable) = parameters.filter(|&variable| !global(&custom, variable).is_some_and(is_private))
    {
        make_private(&mut custom, variable);
    }

    let offset = bound(&shader);
    let mut shared = HashMap::from([(*theirs.get("main").ok_or_else(missing)?, placeholder)]);
    if let Some(&empty) = theirs.get(SAMPLING_FUNCTION) {
        shared.insert(empty, *ours.get(SAMPLING_FUNCTION).ok_or_else(missing)?);
        custom.functions.retain(|function| function.def_id() != Some(empty));
    }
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
    if let Some(variable) = parameters {
        let read = *ours.get("hook_parameter(u1;").ok_or_else(missing)?;
        fill_parameters(&mut shader, placeholder, variable.wrapping_add(offset), read).ok_or_else(missing)?;
    }
    Ok(shader.assemble())
}

pub(super) fn is_in_hosts_set(module: &Module, variable: Word) -> bool {
    number_of(module, variable, Decoration::DescriptorSet) == Some(HOSTS_SET)
}

/// The number with which something is decorated.
pub(super) fn number_of(module: &Module, id: Word, decoration: Decoration) -> Option<u32> {
    module.annotations.iter().find_map(|note| match note.operands[..] {
        [Operand::IdRef(target), Operand::Decoration(found), Operand::LiteralBit32(number)]
            if (target, found) == (id, decoration) =>
        {
            Some(number)
        }
        _ => None,
    })
}

/// The variable must be the module's only buffer.
fn make_private(custom: &mut Module, variable: Word) {
    let operands = custom.types_global_values.iter_mut().flat_map(|global| &mut global.operands);
    for class in operands.filter(|operand| **operand == Operand::StorageClass(StorageClass::StorageBuffer)) {
        *class = Operand::StorageClass(StorageClass::Private);
    }
    let targets = [Some(variable), pointee(custom, variable).and_then(|block| block.result_id)];
    custom.annotations.retain(|note| !targets.contains(&note.operands.first().and_then(Operand::id_ref_any)));
}

pub(super) fn global(module: &Module, id: Word) -> Option<&Instruction> {
    module.types_global_values.iter().find(|global| global.result_id == Some(id))
}

/// The type of what a global variable holds.
pub(super) fn pointee(module: &Module, variable: Word) -> Option<&Instruction> {
    let pointer = global(module, global(module, variable)?.result_type?)?;
    global(module, pointer.operands.get(1)?.id_ref_any()?)
}

/// Starts the function `hook` by setting each member of `variable` to what `read` gives for its number.
fn fill_parameters(shader: &mut Module, hook: Word, variable: Word, read: Word) -> Option<()> {
    use Operand::{IdRef, LiteralBit32};
    let reader = shader.functions.iter().find(|function| function.def_id() == Some(read))?;
    let (row_type, number_type) = (reader.def.as_ref()?.result_type, reader.parameters.first()?.result_type);
    let block = pointee(shader, variable)?.clone();
    let mut next_id = bound(shader);
    let mut add = |to: &mut Vec<Instruction>, opcode, result_type, operands| {
        to.push(Instruction::new(opcode, result_type, Some(next_id), operands));
        next_id += 1;
        IdRef(next_id - 1)
    };

    let (mut code, mut members) = (Vec::new(), Vec::new());
    for (number, member) in (0..).zip(&block.operands) {
        let member = global(shader, member.id_ref_any()?)?.clone();
        let number =
            add(&mut shader.types_global_values, Op::Constant, number_type, vec![LiteralBit32(number)]);
        let row = add(&mut code, Op::FunctionCall, row_type, vec![IdRef(read), number]);
        members.push(match (member.class.opcode, &member.operands[..]) {
            (Op::TypeVector, &[_, LiteralBit32(length @ 2..=4)]) => {
                let operands = [row.clone(), row].into_iter().chain((0..length).map(LiteralBit32)).collect();
                add(&mut code, Op::VectorShuffle, member.result_id, operands)
            }
            _ => add(&mut code, Op::CompositeExtract, member.result_id, vec![row, LiteralBit32(0)]),
        });
    }
    let whole = add(&mut code, Op::CompositeConstruct, block.result_id, members);
    code.push(Instruction::new(Op::Store, None, None, vec![IdRef(variable), whole]));
    shader.header.as_mut()?.bound = next_id;

    let function = shader.functions.iter_mut().find(|function| function.def_id() == Some(hook))?;
    let body = &mut function.blocks.first_mut()?.instructions;
    let start = body.iter().position(|instruction| instruction.class.opcode != Op::Variable)?;
    body.splice(start..start, code);
    Some(())
}

pub(super) fn bound(module: &Module) -> Word {
    module.header.as_ref().map_or(0, |header| header.bound)
}

/// The ids of globals and functions, by name.
pub(super) fn names(module: &Module) -> HashMap<String, Word> {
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

pub(super) fn is_private(global: &Instruction) -> bool {
    global.class.opcode == Op::Variable
        && global.operands.first() == Some(&Operand::StorageClass(StorageClass::Private))
}

/// SPIR-V allows only one declaration of each simple type, and a function's type needs its pointers to match.
fn same_type(shader: &Module, wanted: &Instruction) -> Option<Word> {
    use Op::{
        TypeBool, TypeFloat, TypeFunction, TypeImage, TypeInt, TypeMatrix, TypePointer, TypeSampledImage,
        TypeSampler, TypeVector, TypeVoid,
    };
    let opcode = wanted.class.opcode;
    let is_simple = matches!(
        opcode,
        TypeVoid | TypeBool | TypeInt | TypeFloat | TypeVector | TypeMatrix | TypePointer | TypeFunction
    ) || matches!(opcode, TypeImage | TypeSampledImage | TypeSampler);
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

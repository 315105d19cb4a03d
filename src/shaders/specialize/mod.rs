//! Applies specialization constants to SPIR-V before a driver sees it.
//!
//! Drivers inline every call before they remove what the constants rule out, and some never remove it. For the step shader
//! that takes lavapipe a third of a second and SwiftShader minutes. So this turns the constants into plain ones, folds the
//! branches that they decide, inlines the calls that are left, and removes all that is then unused. Constants that make no difference to a shader leave no
//! trace in the result, so equal results can share a pipeline.

mod branches;
mod inline;
mod sweep;
#[cfg(test)]
mod tests;
mod values;

use rspirv::spirv::{Decoration, Op, Word};
pub use sweep::{IdSet, remove_unused};
use values::Values;

use super::module::{Function, Instruction, Module};

/// `constants` are in the order of their ids, from 0. One that is not given keeps its default.
pub fn specialize(module: &Module, constants: &[u32]) -> Module {
    let mut values = Values::new(module.bound());
    let mut notes: Vec<Instruction> = Vec::with_capacity(module.notes.len());
    for note in &module.notes {
        match (note.opcode, &note.operands[..]) {
            (Op::Decorate, &[id, decoration, number]) if decoration == Decoration::SpecId as Word => {
                values.set(id, constants.get(number as usize).copied());
            }
            _ => notes.push(note.clone()),
        }
    }
    let globals = freeze(&module.globals, &mut values);
    let functions = fold_called(module, &mut values);
    let mut result =
        Module { header: module.header, preamble: module.preamble.clone(), notes, globals, functions };
    inline::inline_calls(&mut result);
    remove_unused(&mut result);
    result
}

/// Works out each constant's value, and returns the globals with plain constants in place of the specialization ones.
fn freeze(globals: &[Instruction], values: &mut Values) -> Vec<Instruction> {
    let bool_type = globals.iter().find(|global| global.opcode == Op::TypeBool).and_then(|it| it.result);
    let frozen = |global: &Instruction| {
        let Some(value) = values.learn(global) else { return global.clone() };
        let plain = match (global.result_type == bool_type, value) {
            (true, 0) => Instruction::new(Op::ConstantFalse, &[], &[]),
            (true, _) => Instruction::new(Op::ConstantTrue, &[], &[]),
            (false, _) => Instruction::new(Op::Constant, &[], &[value]),
        };
        plain.with_result(global.result_type, global.result)
    };
    globals.iter().map(frozen).collect()
}

/// Folds the branches of the entry point, and of each function that is still called then. The other functions are left out.
fn fold_called(module: &Module, values: &mut Values) -> Vec<Function> {
    let mut folded: Vec<Option<Function>> = vec![None; module.functions.len()];
    let mut called: Vec<Word> = Vec::from_iter(module.entry_point());
    while let Some(id) = called.pop() {
        let index = module.functions.iter().position(|function| function.id == id);
        let Some(index) = index.filter(|&index| folded[index].is_none()) else { continue };
        called.extend(folded[index].insert(branches::fold(&module.functions[index], values)).callees());
    }
    folded.into_iter().flatten().collect()
}

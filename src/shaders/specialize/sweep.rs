//! Removes the declarations that nothing refers to.

use rspirv::spirv::{Op, Word};

use crate::shaders::module::{Function, Instruction, Module};

/// Some of the ids of a module.
pub struct IdSet(Vec<bool>);

impl IdSet {
    /// The ids that the module's functions refer to.
    pub fn used_by_code(module: &Module) -> Self {
        let mut set = Self(vec![false; module.bound()]);
        let code =
            module.functions.iter().flat_map(|function| function.signature.iter().chain(function.body()));
        set.extend(code.flat_map(Instruction::references));
        set
    }

    pub fn contains(&self, id: Word) -> bool {
        self.0.get(id as usize) == Some(&true)
    }

    fn extend(&mut self, ids: impl Iterator<Item = Word>) {
        ids.for_each(|id| self.0.get_mut(id as usize).into_iter().for_each(|slot| *slot = true));
    }
}

/// Removes the unused variables, constants and types, and the names and decorations of all that is gone. The entry point's
/// inputs and outputs stay, since the stages of a pipeline must agree on them.
pub fn remove_unused(module: &mut Module) {
    let used = IdSet::used_by_code(module);
    for block in module.functions.iter_mut().filter_map(|function| function.blocks.first_mut()) {
        block
            .instructions
            .retain(|it| it.opcode != Op::Variable || it.result.is_some_and(|id| used.contains(id)));
    }

    let mut kept = IdSet::used_by_code(module);
    kept.extend(module.preamble.iter().flat_map(Instruction::references));
    // A global refers only to those before it, so one pass from the end finds all that are needed.
    for global in module.globals.iter().rev() {
        if global.result.is_none_or(|id| kept.contains(id)) {
            kept.extend(global.references());
        }
    }
    module.globals.retain(|global| global.result.is_none_or(|id| kept.contains(id)));

    kept.extend(
        module.functions.iter().flat_map(Function::body).filter_map(|instruction| instruction.result),
    );
    module.notes.retain(|note| note.ids.first().is_some_and(|&target| kept.contains(target)));
}

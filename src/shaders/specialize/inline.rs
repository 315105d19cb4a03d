//! Replaces calls by the bodies of their functions.
//!
//! Every driver does this too. But Mesa first prepares each function and each copy of it, which takes a third of the time
//! that it spends on a pipeline. A function that returns from inside a branch or a loop is left to the driver.

use std::collections::{BTreeMap, BTreeSet};

use rspirv::spirv::{Op, Word};

use crate::shaders::module::{Block, Function, Instruction, Module};

/// Well within the ids that every driver takes. Calls that would need more stay calls.
const MAX_IDS: usize = 1 << 21;

pub fn inline_calls(module: &mut Module) {
    let originals = std::mem::take(&mut module.functions);
    let inlinable: BTreeMap<Word, (&Function, Word)> = originals
        .iter()
        .filter_map(|function| Some((function.id, (function, only_exit(function)?))))
        .collect();
    let mut decorations: BTreeMap<Word, Vec<Instruction>> = BTreeMap::new();
    for note in module.notes.iter().filter(|note| note.opcode == Op::Decorate) {
        decorations.entry(note.ids[0]).or_default().push(note.clone());
    }

    let (mut done, mut called) = (BTreeSet::new(), Vec::from_iter(module.entry_point()));
    while let Some(id) = called.pop() {
        let Some(original) = originals.iter().find(|function| function.id == id && done.insert(id)) else {
            continue;
        };
        let mut writer = Writer {
            module,
            inlinable: &inlinable,
            decorations: &decorations,
            blocks: Vec::new(),
            variables: Vec::new(),
            last_parts: BTreeMap::new(),
            callers: vec![id],
        };
        original.blocks.iter().for_each(|block| writer.block(block.label, true, &block.instructions));
        let function = Function { id, signature: original.signature.clone(), blocks: writer.finish() };
        called.extend(function.callees());
        module.functions.push(function);
    }
}

/// The one block that returns, if no branch or loop encloses it and nothing else ends the invocation.
fn only_exit(function: &Function) -> Option<Word> {
    let leaves = |it: &&Instruction| {
        matches!(it.opcode, Op::Return | Op::ReturnValue | Op::Kill | Op::TerminateInvocation)
    };
    let mut block = function.blocks.first().filter(|_| function.body().filter(leaves).count() == 1)?;
    for _ in &function.blocks {
        let next = match &block.instructions[..] {
            [.., merge, _] if matches!(merge.opcode, Op::SelectionMerge | Op::LoopMerge) => {
                merge.ids.first()?
            }
            [.., last] if last.opcode == Op::Branch => last.ids.first()?,
            [.., last] => return matches!(last.opcode, Op::Return | Op::ReturnValue).then_some(block.label),
            [] => return None,
        };
        block = function.blocks.iter().find(|block| block.label == *next)?;
    }
    None
}

/// Writes the new body of one function.
struct Writer<'a> {
    module: &'a mut Module,
    /// Each function that can be inlined, with the block that returns.
    inlinable: &'a BTreeMap<Word, (&'a Function, Word)>,
    decorations: &'a BTreeMap<Word, Vec<Instruction>>,
    blocks: Vec<Block>,
    /// The local variables, which must all come first in the function.
    variables: Vec<Instruction>,
    /// For each block that a call has split, the label of the part that it now ends in.
    last_parts: BTreeMap<Word, Word>,
    /// The functions that are being written out, which keeps damaged code from recursing without end.
    callers: Vec<Word>,
}

impl Writer<'_> {
    /// Writes out a block. Unless it `is_new`, its instructions go on from where the last block stopped.
    fn block(&mut self, label: Word, is_new: bool, instructions: &[Instruction]) {
        if is_new {
            self.blocks.push(Block { label, instructions: Vec::new() });
        }
        // The header of a loop must stay one block.
        let can_split = instructions.iter().all(|instruction| instruction.opcode != Op::LoopMerge);
        for instruction in instructions {
            match (instruction.opcode, &instruction.ids[..]) {
                (Op::Variable, initial) => {
                    let plain = Instruction::new(Op::Variable, &[], &instruction.operands[..1]);
                    self.variables.push(plain.with_result(instruction.result_type, instruction.result));
                    let store = instruction.result.zip(initial.first().copied());
                    store
                        .into_iter()
                        .for_each(|(to, value)| self.push(Instruction::new(Op::Store, &[to, value], &[])));
                }
                (Op::FunctionCall, [callee, ..])
                    if let Some(&(function, exit)) = self.inlinable.get(callee)
                        && can_split
                        && self.module.bound() < MAX_IDS
                        && !self.callers.contains(callee) =>
                {
                    self.call(instruction, function, exit)
                }
                _ => self.push(instruction.clone()),
            }
        }
        self.last_parts
            .extend(self.blocks.last().filter(|last| last.label != label).map(|last| (label, last.label)));
    }

    fn call(&mut self, call: &Instruction, function: &Function, exit: Word) {
        let parameters = function.signature.iter().skip(1).filter_map(|parameter| parameter.result);
        let mut new_ids: BTreeMap<Word, Word> = parameters.zip(call.ids[1..].iter().copied()).collect();
        let labels = function.blocks.iter().map(|block| block.label);
        for old in labels.chain(function.body().filter_map(|instruction| instruction.result)) {
            let new = *new_ids.entry(old).or_insert(self.module.new_id());
            let notes = self.decorations.get(&old).into_iter().flatten();
            self.module
                .notes
                .extend(notes.map(|note| note.renumbered(|id| if id == old { new } else { id })));
        }
        let new_id = |id: Word| new_ids.get(&id).copied().unwrap_or(id);

        // The block that returns comes last, so that the caller's code can go on in it.
        let mut blocks: Vec<&Block> = function.blocks.iter().collect();
        blocks[1..].sort_by_key(|block| block.label == exit);
        self.callers.push(function.id);
        for (index, block) in blocks.into_iter().enumerate() {
            let mut code: Vec<Instruction> =
                block.instructions.iter().map(|it| it.renumbered(new_id)).collect();
            if let Some(end) =
                code.pop_if(|_| block.label == exit).filter(|end| end.opcode == Op::ReturnValue)
            {
                code.push(
                    Instruction::new(Op::CopyObject, &end.ids, &[])
                        .with_result(call.result_type, call.result),
                );
            }
            self.block(new_id(block.label), index > 0, &code);
        }
        self.callers.pop();
    }

    fn push(&mut self, instruction: Instruction) {
        if let Some(block) = self.blocks.last_mut() {
            block.instructions.push(instruction);
        }
    }

    fn finish(mut self) -> Vec<Block> {
        let all = self.blocks.iter_mut().flat_map(|block| &mut block.instructions);
        for phi in all.filter(|instruction| instruction.opcode == Op::Phi) {
            *phi = phi.renumbered(|id| self.last_parts.get(&id).copied().unwrap_or(id));
        }
        if let Some(first) = self.blocks.first_mut() {
            first.instructions.splice(..0, self.variables);
        }
        self.blocks
    }
}

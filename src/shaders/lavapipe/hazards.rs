//! Finds the loads that may have to see what their own shader has written.
//!
//! An invocation sees its own writes, and after a barrier those of its workgroup. The library's shaders read nothing else that their
//! own command writes, except by atomic operations.
//!
//! Lavapipe has no cache for texels, so a fetch sees all that has been written when it runs. But its compiler is free to move a fetch,
//! or to merge two that are alike. It moves none far out of its loop, so a loop that only reads a buffer may fetch from it.

use std::collections::{BTreeSet, HashSet};

use rspirv::spirv::{Op, Word};

use super::address::Addresses;
use crate::shaders::module::{Function, Module};

/// The results of the loads from a binding that can come after a write to it, or after a barrier if it is written at all.
/// For a load in a loop that has no barrier, only that loop's writes count.
pub fn loads_after_writes(module: &Module, addresses: &Addresses) -> HashSet<Word> {
    let (now, before_loop) = (Past::default(), Past::default());
    let mut walk =
        Walk { module, addresses, callers: Vec::new(), now, before_loop, loads: Vec::new(), in_loop: 0 };
    module.entry_point().into_iter().for_each(|main| walk.function(main, false));
    let is_unsafe = |load: &&Load| {
        let past: &Past = if load.past.has_barrier { &walk.now } else { &load.past };
        past.written.contains(&load.binding)
    };
    walk.loads.iter().filter(is_unsafe).map(|load| load.result).collect()
}

/// What an invocation may have done so far.
#[derive(Clone, Default)]
struct Past {
    /// The bindings that it may have written to.
    written: BTreeSet<Word>,
    has_barrier: bool,
}

struct Load {
    result: Word,
    binding: Word,
    past: Past,
}

/// Goes through the code in its order, and into each call. Only a loop leads back to earlier code.
struct Walk<'a> {
    module: &'a Module,
    addresses: &'a Addresses,
    callers: Vec<Word>,
    /// Within a loop, this has only what that loop has done, and `before_loop` has the rest.
    now: Past,
    before_loop: Past,
    loads: Vec<Load>,
    /// How many of the last loads are in the outermost loop that is being walked.
    in_loop: usize,
}

impl Walk<'_> {
    fn function(&mut self, id: Word, is_called_in_loop: bool) {
        let is_wanted = |function: &&Function| function.id == id && !self.callers.contains(&id);
        let Some(function) = self.module.functions.iter().find(is_wanted) else { return };
        self.callers.push(id);
        let mut loop_end: Option<Word> = None;
        for block in &function.blocks {
            if loop_end.take_if(|&mut end| end == block.label).is_some() {
                self.end_loop();
            }
            if loop_end.is_none() && !is_called_in_loop {
                let merge = block.instructions.iter().find(|it| it.opcode == Op::LoopMerge);
                loop_end = merge.and_then(|merge| merge.ids.first().copied());
                if loop_end.is_some() {
                    self.before_loop = std::mem::take(&mut self.now);
                }
            }
            let is_in_loop: bool = is_called_in_loop || loop_end.is_some();
            for instruction in &block.instructions {
                let bindings = instruction.ids.iter().filter_map(|&id| Some(self.addresses.get(id)?.binding));
                match (instruction.opcode, instruction.result) {
                    (Op::AccessChain | Op::ArrayLength, _) => {}
                    (Op::Load, Some(result)) => {
                        for binding in bindings {
                            self.loads.push(Load { result, binding, past: self.now.clone() });
                            self.in_loop += usize::from(is_in_loop);
                        }
                    }
                    (Op::ControlBarrier | Op::MemoryBarrier, _) => self.now.has_barrier = true,
                    (opcode, _) => {
                        self.now.written.extend(bindings);
                        let callee = instruction.ids.first().filter(|_| opcode == Op::FunctionCall);
                        callee.into_iter().for_each(|&callee| self.function(callee, is_in_loop));
                    }
                }
            }
        }
        if loop_end.is_some() {
            self.end_loop();
        }
        self.callers.pop();
    }

    /// Each load of a loop can come after all that the loop does.
    fn end_loop(&mut self) {
        let loads = self.loads.iter_mut().rev().take(std::mem::take(&mut self.in_loop));
        loads.for_each(|load| load.past = self.now.clone());
        self.now.written.append(&mut self.before_loop.written);
        self.now.has_barrier |= self.before_loop.has_barrier;
    }
}

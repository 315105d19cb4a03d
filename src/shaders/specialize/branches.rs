//! Removes the blocks of a function that its constants rule out, and keeps its control flow structured.

use std::collections::BTreeMap;

use rspirv::spirv::{Op, Word};

use super::values::Values;
use crate::shaders::module::{Block, Function, Instruction};

/// Each block that can run, with the blocks that it can go to next.
type Flow = BTreeMap<Word, Vec<Word>>;

pub fn fold(function: &Function, values: &mut Values) -> Function {
    // Removing a branch can make an `OpPhi` constant, as after `a && b`, and that can decide another branch.
    let mut flow = reachable(function, values);
    while learn_values(function, &flow, values) {
        flow = reachable(function, values);
    }

    let live = function.blocks.iter().filter(|block| flow.contains_key(&block.label));
    let mut blocks: BTreeMap<Word, Block> =
        live.map(|block| (block.label, fold_branch(block, values))).collect();
    let mut stubs: Vec<Block> = blocks.values().flat_map(stubs_for).collect();
    stubs.retain(|stub| !blocks.contains_key(&stub.label));
    blocks.extend(stubs.iter().map(|stub| (stub.label, stub.clone())));
    let in_order = function.blocks.iter().filter_map(|block| blocks.remove(&block.label));
    let mut folded =
        Function { id: function.id, signature: function.signature.clone(), blocks: in_order.collect() };
    folded.blocks.iter_mut().for_each(|block| prune_phis(block, &flow, &stubs));
    folded
}

fn reachable(function: &Function, values: &Values) -> Flow {
    let blocks: BTreeMap<Word, &Block> = function.blocks.iter().map(|block| (block.label, block)).collect();
    let (mut flow, mut frontier) = (Flow::new(), Vec::from_iter(function.blocks.first()));
    while let Some(block) = frontier.pop() {
        if !flow.contains_key(&block.label) {
            let next = flow.entry(block.label).or_insert(successors(block, values));
            frontier.extend(next.iter().filter_map(|label| blocks.get(label)));
        }
    }
    flow
}

/// The one block to which a conditional branch goes, if its condition is known.
fn decided_target(branch: &Instruction, values: &Values) -> Option<Word> {
    let (Op::BranchConditional, &[condition, then, otherwise]) = (branch.opcode, &branch.ids[..]) else {
        return None;
    };
    values.get(condition).map(|value| if value == 1 { then } else { otherwise })
}

fn successors(block: &Block, values: &Values) -> Vec<Word> {
    let Some(last) = block.instructions.last() else { return Vec::new() };
    match (last.opcode, decided_target(last, values)) {
        (_, Some(target)) => vec![target],
        (Op::Branch, _) => last.ids.to_vec(),
        (Op::BranchConditional | Op::Switch, _) => last.ids.iter().skip(1).copied().collect(),
        _ => Vec::new(),
    }
}

/// The values of an `OpPhi` that come along edges which can be taken, each with the block that it comes from.
fn incoming(phi: &Instruction, label: Word, flow: &Flow) -> impl Iterator<Item = [Word; 2]> {
    let is_taken = move |[_, from]: &[Word; 2]| flow.get(from).is_some_and(|next| next.contains(&label));
    phi.ids.as_chunks().0.iter().copied().filter(is_taken)
}

/// Returns whether it found the value of any more results.
fn learn_values(function: &Function, flow: &Flow, values: &mut Values) -> bool {
    let mut has_learnt = false;
    for block in function.blocks.iter().filter(|block| flow.contains_key(&block.label)) {
        for instruction in &block.instructions {
            let Some(id) = instruction.result.filter(|&id| values.get(id).is_none()) else { continue };
            if instruction.opcode == Op::Phi {
                let each = incoming(instruction, block.label, flow).map(|[value, _]| values.get(value));
                values.set(id, each.reduce(|a, b| a.filter(|_| a == b)).flatten());
            }
            has_learnt |= values.learn(instruction).is_some();
        }
    }
    has_learnt
}

/// The block, ending in a plain branch if its condition is known. An `if` is then no construct any more, but a loop stays one.
fn fold_branch(block: &Block, values: &Values) -> Block {
    let mut block = block.clone();
    if let Some(target) = block.instructions.last().and_then(|last| decided_target(last, values)) {
        block.instructions.pop();
        block.instructions.pop_if(|merge| merge.opcode == Op::SelectionMerge);
        block.instructions.push(Instruction::new(Op::Branch, &[target], &[]));
    }
    block
}

/// What must stand in for the merge block and the continue target that a header names, should they be unreachable.
fn stubs_for(header: &Block) -> Vec<Block> {
    let stub =
        |label, opcode, ids: &[Word]| Block { label, instructions: vec![Instruction::new(opcode, ids, &[])] };
    match header.instructions.iter().nth_back(1).map(|merge| (merge.opcode, &merge.ids[..])) {
        Some((Op::SelectionMerge, &[merge])) => vec![stub(merge, Op::Unreachable, &[])],
        Some((Op::LoopMerge, &[merge, next])) => {
            vec![stub(merge, Op::Unreachable, &[]), stub(next, Op::Branch, &[header.label])]
        }
        _ => Vec::new(),
    }
}

/// Gives each `OpPhi` exactly one value for each block that leads to it. The value from a stub is never read, so the first
/// of the others will do.
fn prune_phis(Block { label, instructions }: &mut Block, flow: &Flow, stubs: &[Block]) {
    for phi in instructions.iter_mut().filter(|instruction| instruction.opcode == Op::Phi) {
        let mut pairs: Vec<[Word; 2]> = incoming(phi, *label, flow).collect();
        let leads_here = |stub: &&Block| stub.instructions[0].ids.contains(label);
        if let Some(&[value, _]) = pairs.first() {
            pairs.extend(stubs.iter().filter(leads_here).map(|stub| [value, stub.label]));
        }
        *phi = Instruction::new(Op::Phi, pairs.as_flattened(), &[]).with_result(phi.result_type, phi.result);
    }
}

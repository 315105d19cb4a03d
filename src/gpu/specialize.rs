//! Applies specialization constants to SPIR-V before a driver sees it.
//!
//! Drivers inline every call before they remove what the constants rule out, and some never remove it. For the
//! step shader that took lavapipe a third of a second and SwiftShader minutes. So this makes the constants plain
//! ones, and takes out the calls that they make unreachable. The control flow stays as it is, and so stays valid.

use std::collections::{HashMap, HashSet};

use rspirv::binary::Assemble;
use rspirv::dr::{Block, Function, Instruction, Module, Operand};
use rspirv::spirv::{Decoration, Op, Word};

use crate::{Error, Result};

/// Booleans are 0 and 1.
type Values = HashMap<Word, u32>;

/// `constants` are by id, from 0. One that is not given keeps its default.
pub fn specialize(code: &[u32], constants: &[u32]) -> Result<Vec<u32>> {
    let damaged = |error| Error::effect(format!("a shader is damaged: {error}"));
    let mut module = rspirv::dr::load_words(code).map_err(damaged)?;
    let values = freeze(&mut module, constants);
    let void = module
        .types_global_values
        .iter()
        .find(|global| global.class.opcode == Op::TypeVoid)
        .and_then(|void| void.result_id);
    module.functions.iter_mut().for_each(|function| cut_dead_calls(function, &values, void));
    drop_uncalled(&mut module);
    Ok(module.assemble())
}

fn freeze(module: &mut Module, constants: &[u32]) -> Values {
    let mut given = Values::new();
    module.annotations.retain(|annotation| match annotation.operands[..] {
        [Operand::IdRef(id), Operand::Decoration(Decoration::SpecId), Operand::LiteralBit32(number)] => {
            given.extend(constants.get(number as usize).map(|&value| (id, value)));
            false
        }
        _ => true,
    });

    let (mut values, mut bool_type) = (Values::new(), None);
    for global in &mut module.types_global_values {
        let Some(id) = global.result_id else { continue };
        let value = match (global.class.opcode, &global.operands[..]) {
            (Op::TypeBool, _) => {
                bool_type = Some(id);
                None
            }
            (Op::Constant | Op::SpecConstant, &[Operand::LiteralBit32(default)]) => {
                Some(given.get(&id).copied().unwrap_or(default))
            }
            (Op::SpecConstantOp, [Operand::LiteralSpecConstantOpInteger(operation), operands @ ..]) => {
                evaluate(*operation, operands, &values)
            }
            _ => None,
        };
        let Some(value) = value else { continue };
        values.insert(id, value);
        let (opcode, operands) = match (global.result_type == bool_type, value) {
            (true, 0) => (Op::ConstantFalse, Vec::new()),
            (true, _) => (Op::ConstantTrue, Vec::new()),
            (false, _) => (Op::Constant, vec![Operand::LiteralBit32(value)]),
        };
        *global = Instruction::new(opcode, global.result_type, Some(id), operands);
    }
    values
}

/// `None` for an operation that the library's shaders do not use, which is then left to the driver.
fn evaluate(operation: Op, operands: &[Operand], values: &Values) -> Option<u32> {
    let operands = operands
        .iter()
        .map(|operand| values.get(&operand.id_ref_any()?).copied())
        .collect::<Option<Vec<_>>>()?;
    Some(match (operation, &operands[..]) {
        (Op::IAdd, &[a, b]) => a.wrapping_add(b),
        (Op::IMul, &[a, b]) => a.wrapping_mul(b),
        (Op::BitwiseAnd | Op::LogicalAnd, &[a, b]) => a & b,
        (Op::BitwiseOr | Op::LogicalOr, &[a, b]) => a | b,
        (Op::LogicalNot, &[a]) => a ^ 1,
        (Op::IEqual, &[a, b]) => (a == b).into(),
        (Op::INotEqual, &[a, b]) => (a != b).into(),
        (Op::ULessThan, &[a, b]) => (a < b).into(),
        (Op::UGreaterThan, &[a, b]) => (a > b).into(),
        (Op::UGreaterThanEqual, &[a, b]) => (a >= b).into(),
        (Op::Select, &[condition, a, b]) => {
            if condition == 1 {
                a
            } else {
                b
            }
        }
        _ => return None,
    })
}

fn cut_dead_calls(function: &mut Function, values: &Values, void: Option<Word>) {
    let blocks: HashMap<_, _> =
        function.blocks.iter().filter_map(|block| Some((block.label_id()?, block))).collect();
    let entry = function.blocks.first().and_then(Block::label_id);
    let live = reachable(entry, |label| {
        blocks.get(&label).map(|block| successors(block, values)).unwrap_or_default()
    });
    for block in function
        .blocks
        .iter_mut()
        .filter(|block| block.label_id().is_some_and(|label| !live.contains(&label)))
    {
        block.instructions.retain(|instruction| !is_call(instruction) || instruction.result_type != void);
        for call in block.instructions.iter_mut().filter(|instruction| is_call(instruction)) {
            *call = Instruction::new(Op::Undef, call.result_type, call.result_id, Vec::new());
        }
    }
}

/// The ids that a block's last instruction can branch to, and perhaps others that are not labels.
fn successors(block: &Block, values: &Values) -> Vec<Word> {
    let Some(last) = block.instructions.last() else { return Vec::new() };
    let ids: Vec<_> = last.operands.iter().filter_map(Operand::id_ref_any).collect();
    match (last.class.opcode, &ids[..]) {
        (Op::BranchConditional, [condition, then, otherwise]) if let Some(&value) = values.get(condition) => {
            vec![if value == 1 { *then } else { *otherwise }]
        }
        _ => ids,
    }
}

fn drop_uncalled(module: &mut Module) {
    let callees = |caller| {
        let body = module
            .functions
            .iter()
            .filter(|function| function.def_id() == Some(caller))
            .flat_map(Function::all_inst_iter);
        body.filter(|instruction| is_call(instruction))
            .filter_map(|call| call.operands.first()?.id_ref_any())
            .collect()
    };
    let main =
        module.entry_points.first().and_then(|entry| entry.operands.iter().find_map(Operand::id_ref_any));
    let called = reachable(main, callees);
    module.functions.retain(|function| function.def_id().is_some_and(|id| called.contains(&id)));

    let defined: HashSet<_> =
        module.all_inst_iter().filter_map(|instruction| instruction.result_id).collect();
    let has_target = |note: &Instruction| {
        note.operands.first().and_then(Operand::id_ref_any).is_some_and(|id| defined.contains(&id))
    };
    module.debug_names.retain(has_target);
    module.annotations.retain(has_target);
}

fn is_call(instruction: &Instruction) -> bool {
    instruction.class.opcode == Op::FunctionCall
}

fn reachable(start: Option<Word>, next: impl Fn(Word) -> Vec<Word>) -> HashSet<Word> {
    let (mut found, mut frontier) = (HashSet::new(), Vec::from_iter(start));
    while let Some(id) = frontier.pop() {
        if found.insert(id) {
            frontier.extend(next(id));
        }
    }
    found
}

//! The values of integers and booleans that are known before a shader runs.

use rspirv::spirv::{Op, Word};

use crate::shaders::module::Instruction;

/// The known value of each id. Booleans are 0 and 1.
pub struct Values(Vec<Option<u32>>);

impl Values {
    pub fn new(bound: usize) -> Self {
        Self(vec![None; bound])
    }

    pub fn get(&self, id: Word) -> Option<u32> {
        *self.0.get(id as usize)?
    }

    pub fn set(&mut self, id: Word, value: Option<u32>) {
        self.0.get_mut(id as usize).into_iter().for_each(|slot| *slot = value);
    }

    /// Returns the value of an instruction's result, and notes it, if that follows from what is known.
    pub fn learn(&mut self, instruction: &Instruction) -> Option<u32> {
        let id = instruction.result?;
        let value = self.get(id).or_else(|| match (instruction.opcode, &instruction.operands[..]) {
            (Op::Constant | Op::SpecConstant, &[value]) => Some(value),
            (Op::ConstantTrue | Op::SpecConstantTrue, _) => Some(1),
            (Op::ConstantFalse | Op::SpecConstantFalse, _) => Some(0),
            (Op::SpecConstantOp, &[operation, ..]) => {
                self.evaluate(Op::from_u32(operation)?, &instruction.ids)
            }
            (operation, _) => self.evaluate(operation, &instruction.ids),
        });
        self.set(id, value);
        value
    }

    /// An operation that is not listed here is left to the driver.
    fn evaluate(&self, operation: Op, operands: &[Word]) -> Option<u32> {
        let operand = |index: usize| self.get(*operands.get(index)?);
        Some(match (operation, operand(0), operand(1)) {
            // One operand is enough to decide these.
            (Op::LogicalAnd | Op::BitwiseAnd, Some(0), _) | (Op::LogicalAnd | Op::BitwiseAnd, _, Some(0)) => {
                0
            }
            (Op::LogicalOr, Some(1), _) | (Op::LogicalOr, _, Some(1)) => 1,
            (Op::Select, Some(condition), _) => operand(if condition == 1 { 1 } else { 2 })?,
            (Op::LogicalNot, Some(a), _) => a ^ 1,
            (Op::IAdd, Some(a), Some(b)) => a.wrapping_add(b),
            (Op::ISub, Some(a), Some(b)) => a.wrapping_sub(b),
            (Op::IMul, Some(a), Some(b)) => a.wrapping_mul(b),
            (Op::ShiftLeftLogical, Some(a), Some(b)) => a.checked_shl(b)?,
            (Op::ShiftRightLogical, Some(a), Some(b)) => a.checked_shr(b)?,
            (Op::BitwiseAnd | Op::LogicalAnd, Some(a), Some(b)) => a & b,
            (Op::BitwiseOr | Op::LogicalOr, Some(a), Some(b)) => a | b,
            (Op::IEqual, Some(a), Some(b)) => (a == b).into(),
            (Op::INotEqual, Some(a), Some(b)) => (a != b).into(),
            (Op::ULessThan, Some(a), Some(b)) => (a < b).into(),
            (Op::ULessThanEqual, Some(a), Some(b)) => (a <= b).into(),
            (Op::UGreaterThan, Some(a), Some(b)) => (a > b).into(),
            (Op::UGreaterThanEqual, Some(a), Some(b)) => (a >= b).into(),
            _ => return None,
        })
    }
}

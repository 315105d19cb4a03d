//! Changes to the feedback path's geometry shader that specialization constants cannot make.

use rspirv::binary::Assemble;
use rspirv::dr::{Instruction, Operand};
use rspirv::spirv::{Decoration, ExecutionMode, Op};

use super::link::parse;
use crate::Result;

/// A GPU runs as few invocations at once as it has room for all the vertices that they declare.
pub fn with_most_vertices(code: &[u32], vertices: u32) -> Result<Vec<u32>> {
    let mut module = parse(code)?;
    for mode in &mut module.execution_modes {
        if let [_, Operand::ExecutionMode(ExecutionMode::OutputVertices), count] = &mut mode.operands[..] {
            *count = Operand::LiteralBit32(vertices);
        }
    }
    Ok(module.assemble())
}

/// Has all arithmetic done as it is written. Particles and their requests may be captured by separate pipelines, and a
/// death that only one of them saw would lose its children, or have them twice.
pub fn precise(code: &[u32]) -> Result<Vec<u32>> {
    use Op::{Dot, FAdd, FDiv, FMul, FSub, MatrixTimesVector, VectorTimesMatrix, VectorTimesScalar};
    let mut module = parse(code)?;
    let is_arithmetic = |instruction: &&Instruction| {
        matches!(
            instruction.class.opcode,
            FAdd | FSub | FMul | FDiv | Dot | VectorTimesScalar | MatrixTimesVector | VectorTimesMatrix
        )
    };
    let results: Vec<_> =
        module.all_inst_iter().filter(is_arithmetic).filter_map(|each| each.result_id).collect();
    let exact = Operand::Decoration(Decoration::NoContraction);
    module.annotations.retain(|note| note.operands.get(1) != Some(&exact));
    let note = |id| Instruction::new(Op::Decorate, None, None, vec![Operand::IdRef(id), exact.clone()]);
    module.annotations.extend(results.into_iter().map(note));
    Ok(module.assemble())
}

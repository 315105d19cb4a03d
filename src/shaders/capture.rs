//! Changes to the feedback path's geometry shader that specialization constants cannot make.

use rspirv::spirv::{Capability, Decoration, ExecutionMode, Op, Word};

use super::module::{Function, Instruction, Module};
use super::varyings::remove_unused_interface;

/// What one pipeline of the feedback path's step captures.
#[derive(Clone, Copy, Debug)]
pub struct CaptureLayout {
    /// The most particles that one invocation emits. It is 0 if the pipeline captures only requests.
    pub particles: u32,
    /// The most requests that one invocation emits. It is 0 if the pipeline captures only particles.
    pub requests: u32,
    /// The bytes from one captured particle to the next.
    pub record_stride: u32,
    pub writes_point_size: bool,
    /// Whether arithmetic must be done exactly as it is written. Particles and their requests may be captured by separate
    /// pipelines, and a death that only one of them saw would lose its children, or have them twice.
    pub is_precise: bool,
}

impl CaptureLayout {
    /// Fits the declarations of a specialized shader to what it does.
    pub fn apply(self, module: &mut Module) {
        remove_unused_interface(module);
        // A GPU runs only as many invocations at once as it has space for all the vertices that they declare.
        for mode in module.preamble.iter_mut().filter(|it| it.opcode == Op::ExecutionMode) {
            if mode.operands[1] == ExecutionMode::OutputVertices as Word {
                mode.operands[2] = self.particles + self.requests;
            }
        }
        let is_for_particles =
            |note: &&Instruction| has(note, Decoration::XfbBuffer) && note.operands[2] == 0;
        let particle_outputs: Vec<Word> =
            module.notes.iter().filter(is_for_particles).map(|it| it.ids[0]).collect();
        for stride in module.notes.iter_mut().filter(|note| has(note, Decoration::XfbStride)) {
            if particle_outputs.contains(&stride.ids[0]) {
                stride.operands[2] = self.record_stride;
            }
        }
        if self.particles == 0 {
            // The requests go to the only buffer, which the point size is not part of.
            let is_on_point_size =
                |note: &Instruction| note.ids.first().is_some_and(|id| particle_outputs.contains(id));
            module.notes.retain(|note| {
                !(is_on_point_size(note)
                    && (has(note, Decoration::XfbBuffer) || has(note, Decoration::XfbStride)))
            });
            let buffers = module.notes.iter_mut().filter(|note| has(note, Decoration::XfbBuffer));
            buffers.for_each(|buffer| buffer.operands[2] = 0);
        }
        if self.particles == 0 || self.requests == 0 {
            module.notes.retain(|note| !has(note, Decoration::Stream));
            remove_capability(module, Capability::GeometryStreams);
        }
        if !self.writes_point_size {
            remove_capability(module, Capability::GeometryPointSize);
        }
        if self.is_precise {
            forbid_contraction(module);
        }
    }
}

fn has(note: &Instruction, decoration: Decoration) -> bool {
    note.opcode == Op::Decorate && note.operands[1] == decoration as Word
}

fn remove_capability(module: &mut Module, capability: Capability) {
    module.preamble.retain(|it| it.opcode != Op::Capability || it.operands[0] != capability as Word);
}

fn forbid_contraction(module: &mut Module) {
    use Op::{Dot, FAdd, FDiv, FMul, FSub, MatrixTimesVector, VectorTimesMatrix, VectorTimesScalar};
    let arithmetic = module.functions.iter().flat_map(Function::body).filter(|instruction| {
        matches!(
            instruction.opcode,
            FAdd | FSub | FMul | FDiv | Dot | VectorTimesScalar | MatrixTimesVector | VectorTimesMatrix
        )
    });
    let note = |id| Instruction::new(Op::Decorate, &[id], &[Decoration::NoContraction as Word]);
    module.notes.retain(|note| !has(note, Decoration::NoContraction));
    module.notes.extend(arithmetic.filter_map(|instruction| instruction.result).map(note));
}

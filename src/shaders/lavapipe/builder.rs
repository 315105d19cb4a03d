//! Writes the code that stands in for an instruction, and declares what that code needs.

use std::collections::HashMap;

use rspirv::spirv::{Capability, Decoration, GlslStd450Op, Op, StorageClass, Word};
use smallvec::SmallVec;

use crate::shaders::module::{Instruction, Module};

/// A type or a constant: its opcode, its own type and its operands.
type Declaration = (Op, Option<Word>, SmallVec<[Word; 4]>);

pub struct Builder<'a> {
    pub module: &'a mut Module,
    /// The id of each type and constant, since a module must not declare a type twice.
    declared: HashMap<Declaration, Word>,
    /// What has been written for the current instruction.
    code: Vec<Instruction>,
}

impl<'a> Builder<'a> {
    pub fn new(module: &'a mut Module) -> Self {
        let entry = |it: &Instruction| Some(((it.opcode, it.result_type, it.operands.clone()), it.result?));
        Self { declared: module.globals.iter().filter_map(entry).collect(), module, code: Vec::new() }
    }

    /// The code that has been written, ending in a copy of `value` to the instruction's result. With no value, the instruction itself.
    pub fn finish(
        &mut self,
        instruction: Instruction,
        value: Option<Word>,
    ) -> impl Iterator<Item = Instruction> + use<> {
        let code: Vec<Instruction> = std::mem::take(&mut self.code);
        let copy = |value: Word| {
            Instruction::new(Op::CopyObject, &[value], &[])
                .with_result(instruction.result_type, instruction.result)
        };
        let (code, last) = value.map(copy).map_or((Vec::new(), instruction), |copy| (code, copy));
        code.into_iter().chain([last])
    }

    /// Writes an instruction, and returns its result.
    pub fn write(&mut self, opcode: Op, result_type: Word, ids: &[Word], literals: &[Word]) -> Word {
        let id: Word = self.module.new_id();
        self.code.push(Instruction::new(opcode, ids, literals).with_result(Some(result_type), Some(id)));
        id
    }

    /// Writes a call of a function of the imported set `glsl`, and returns its result.
    pub fn call(
        &mut self,
        result_type: Word,
        glsl: Word,
        function: GlslStd450Op,
        arguments: &[Word],
    ) -> Word {
        let id: Word = self.module.new_id();
        self.code.push(
            Instruction::extended(glsl, function as Word, arguments).with_result(Some(result_type), Some(id)),
        );
        id
    }

    /// The id of a type or a constant, which is added to the module if it is not there yet.
    pub fn declare(&mut self, global: Instruction) -> Word {
        let key: Declaration = (global.opcode, global.result_type, global.operands.clone());
        *self.declared.entry(key).or_insert_with(|| {
            let (result_type, id) = (global.result_type, self.module.new_id());
            self.module.globals.push(global.with_result(result_type, Some(id)));
            id
        })
    }

    /// Adds a global variable, with the value of each of its decorations.
    pub fn variable(&mut self, class: StorageClass, of_type: Word, notes: &[(Decoration, Word)]) -> Word {
        let pointer: Word = self.declare(Instruction::pointer_type(class, of_type));
        let variable: Word = self.module.new_id();
        let declaration = Instruction::new(Op::Variable, &[], &[class as Word]);
        self.module.globals.push(declaration.with_result(Some(pointer), Some(variable)));
        let note = |&(sort, value): &(Decoration, Word)| {
            Instruction::new(Op::Decorate, &[variable], &[sort as Word, value])
        };
        self.module.notes.extend(notes.iter().map(note));
        variable
    }

    /// Has the module ask for a capability, unless it does already.
    pub fn require(&mut self, capability: Capability) {
        let preamble: &mut Vec<Instruction> = &mut self.module.preamble;
        if !preamble.iter().any(|it| it.opcode == Op::Capability && it.operands[0] == capability as Word) {
            preamble.insert(0, Instruction::new(Op::Capability, &[], &[capability as Word]));
        }
    }

    /// The type of a vector of `count` of a scalar type, or for 1 that type itself.
    pub fn vector_type(&mut self, scalar: Word, count: u32) -> Word {
        if count == 1 { scalar } else { self.declare(Instruction::new(Op::TypeVector, &[scalar], &[count])) }
    }

    /// The type of `count` unsigned words.
    pub fn words_type(&mut self, count: u32) -> Word {
        let word: Word = self.declare(Instruction::new(Op::TypeInt, &[], &[u32::BITS, 0]));
        self.vector_type(word, count)
    }

    /// A constant of `count` words that all have one value.
    pub fn constant(&mut self, value: u32, count: u32) -> Word {
        let (word, words): (Word, Word) = (self.words_type(1), self.words_type(count));
        let scalar: Word =
            self.declare(Instruction::new(Op::Constant, &[], &[value]).with_result(Some(word), None));
        let vector = || Instruction::new(Op::ConstantComposite, &vec![scalar; count as usize], &[]);
        if count == 1 { scalar } else { self.declare(vector().with_result(Some(words), None)) }
    }

    /// Writes an operation on `count` words and a number.
    pub fn with_number(&mut self, opcode: Op, (words, count): (Word, u32), number: u32) -> Word {
        let (of_type, number): (Word, Word) = (self.words_type(count), self.constant(number, count));
        self.write(opcode, of_type, &[words, number], &[])
    }
}

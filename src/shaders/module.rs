//! SPIR-V that has been parsed once, in a form that is small to keep and quick to copy from.

use std::sync::{Arc, OnceLock};

use rspirv::binary::Assemble;
use rspirv::dr;
use rspirv::spirv::{Op, StorageClass, Word};
use smallvec::SmallVec;

use super::Shader;
use crate::{Error, Result};

/// The words before a module's first instruction. The fourth is the bound on its ids.
const HEADER_WORDS: usize = 5;

#[derive(Clone, Debug)]
pub struct Instruction {
    pub opcode: Op,
    pub result_type: Option<Word>,
    pub result: Option<Word>,
    /// The words that follow the result, as they are in the binary.
    pub operands: SmallVec<[Word; 4]>,
    /// The operands that are ids, in their order.
    pub ids: SmallVec<[Word; 4]>,
    /// Where each of those is among the operands.
    id_places: SmallVec<[u16; 8]>,
}

#[derive(Clone, Debug)]
pub struct Block {
    pub label: Word,
    pub instructions: Vec<Instruction>,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub id: Word,
    /// Its `OpFunction` and its parameters.
    pub signature: Vec<Instruction>,
    pub blocks: Vec<Block>,
}

#[derive(Clone, Debug)]
pub struct Module {
    pub header: [Word; HEADER_WORDS],
    /// From the capabilities to the execution modes.
    pub preamble: Vec<Instruction>,
    /// Names, and then decorations. The first operand of each is its target.
    pub notes: Vec<Instruction>,
    /// Types, constants and global variables.
    pub globals: Vec<Instruction>,
    pub functions: Vec<Function>,
}

impl Instruction {
    /// An instruction with no result, whose operands are some ids and then some literal words.
    pub fn new(opcode: Op, ids: &[Word], literals: &[Word]) -> Self {
        let operands = ids.iter().chain(literals).copied().collect();
        Self {
            opcode,
            result_type: None,
            result: None,
            operands,
            ids: ids.into(),
            id_places: (0..ids.len() as u16).collect(),
        }
    }

    /// The declaration of a type of pointer, whose id comes after its literal.
    pub fn pointer_type(class: StorageClass, pointee: Word) -> Self {
        let operands = [class as Word, pointee].into_iter().collect();
        Self { operands, id_places: [1].into_iter().collect(), ..Self::new(Op::TypePointer, &[pointee], &[]) }
    }

    /// A call of a function of an imported set, whose number comes between the ids.
    pub fn extended(set: Word, function: Word, arguments: &[Word]) -> Self {
        Self {
            operands: [set, function].iter().chain(arguments).copied().collect(),
            id_places: [0].into_iter().chain(2..2 + arguments.len() as u16).collect(),
            ..Self::new(Op::ExtInst, &[&[set], arguments].concat(), &[])
        }
    }

    #[must_use]
    pub fn with_result(self, result_type: Option<Word>, result: Option<Word>) -> Self {
        Self { result_type, result, ..self }
    }

    /// A copy with other ids for its result and among its operands.
    #[must_use]
    pub fn renumbered(&self, new_id: impl Fn(Word) -> Word) -> Self {
        let mut copy = Self { result: self.result.map(&new_id), ..self.clone() };
        for (id, &place) in copy.ids.iter_mut().zip(&self.id_places) {
            *id = new_id(*id);
            copy.operands[usize::from(place)] = *id;
        }
        copy
    }

    /// Every id that it refers to, its type among them.
    pub fn references(&self) -> impl Iterator<Item = Word> {
        self.ids.iter().copied().chain(self.result_type)
    }

    fn parsed(instruction: &dr::Instruction) -> Self {
        let (mut operands, mut id_places) = (Vec::new(), SmallVec::new());
        for operand in &instruction.operands {
            id_places.extend(operand.id_ref_any().map(|_| operands.len() as u16));
            operand.assemble_into(&mut operands);
        }
        Self {
            opcode: instruction.class.opcode,
            result_type: instruction.result_type,
            result: instruction.result_id,
            operands: SmallVec::from_slice(&operands),
            ids: instruction.operands.iter().filter_map(dr::Operand::id_ref_any).collect(),
            id_places,
        }
    }

    fn write(&self, words: &mut Vec<Word>) {
        let start = words.len();
        words.push(self.opcode as Word);
        words.extend(self.result_type.into_iter().chain(self.result));
        words.extend_from_slice(&self.operands);
        words[start] |= ((words.len() - start) as Word) << 16;
    }
}

impl Function {
    pub fn body(&self) -> impl Iterator<Item = &Instruction> {
        self.blocks.iter().flat_map(|block| &block.instructions)
    }

    /// The functions that it calls.
    pub fn callees(&self) -> impl Iterator<Item = Word> {
        self.body().filter(|it| it.opcode == Op::FunctionCall).filter_map(|call| call.ids.first().copied())
    }
}

impl Module {
    /// One of the library's shaders. It is parsed the first time that any service asks for it.
    pub fn of(shader: Shader) -> Result<Arc<Self>> {
        static PARSED: [OnceLock<Arc<Module>>; Shader::ALL.len()] = [const { OnceLock::new() }; _];
        let slot = &PARSED[shader as usize];
        if let Some(module) = slot.get() {
            return Ok(module.clone());
        }
        let module = Self::parse(&words(shader.bytes()))?;
        Ok(slot.get_or_init(|| module.into()).clone())
    }

    pub fn parse(code: &[Word]) -> Result<Self> {
        let (module, damaged) = (load(code)?, || Error::effect("the compiled GLSL is damaged"));
        let all = |sections: &[&[dr::Instruction]]| -> Vec<Instruction> {
            sections.iter().copied().flatten().map(Instruction::parsed).collect()
        };
        let block = |block: &dr::Block| {
            Some(Block { label: block.label_id()?, instructions: all(&[&block.instructions]) })
        };
        let function = |function: &dr::Function| {
            Some(Function {
                id: function.def_id()?,
                signature: all(&[function.def.as_slice(), &function.parameters]),
                blocks: function.blocks.iter().map(block).collect::<Option<_>>()?,
            })
        };
        Ok(Self {
            header: *code.first_chunk().ok_or_else(damaged)?,
            preamble: all(&[
                &module.capabilities,
                &module.extensions,
                &module.ext_inst_imports,
                module.memory_model.as_slice(),
                &module.entry_points,
                &module.execution_modes,
            ]),
            notes: all(&[&module.debug_names, &module.annotations]),
            globals: all(&[&module.types_global_values]),
            functions: module.functions.iter().map(function).collect::<Option<_>>().ok_or_else(damaged)?,
        })
    }

    /// Every id is less than this.
    pub fn bound(&self) -> usize {
        self.header[3] as usize
    }

    /// An id that is not in use yet.
    pub fn new_id(&mut self) -> Word {
        self.header[3] += 1;
        self.header[3] - 1
    }

    /// The function at which it starts.
    pub fn entry_point(&self) -> Option<Word> {
        self.preamble.iter().find(|instruction| instruction.opcode == Op::EntryPoint)?.ids.first().copied()
    }

    /// Whether it gives an id this name.
    pub fn is_named(&self, id: Word, name: &str) -> bool {
        let mut names = self.notes.iter().filter(|note| note.opcode == Op::Name && note.operands[0] == id);
        names.any(|note| {
            let bytes = note.operands[1..].iter().flat_map(|word| word.to_le_bytes());
            bytes.take_while(|&byte| byte != 0).eq(name.bytes())
        })
    }

    /// The module as a driver takes it.
    pub fn words(&self) -> Vec<Word> {
        let mut words = self.header.to_vec();
        let declarations = self.preamble.iter().chain(&self.notes).chain(&self.globals);
        declarations.for_each(|instruction| instruction.write(&mut words));
        for function in &self.functions {
            function.signature.iter().for_each(|instruction| instruction.write(&mut words));
            for block in &function.blocks {
                Instruction::new(Op::Label, &[block.label], &[]).write(&mut words);
                block.instructions.iter().for_each(|instruction| instruction.write(&mut words));
            }
            Instruction::new(Op::FunctionEnd, &[], &[]).write(&mut words);
        }
        words
    }
}

/// Parses code into rspirv's own form, which is larger but can be edited freely.
pub(super) fn load(code: &[Word]) -> Result<dr::Module> {
    dr::load_words(code).map_err(|error| Error::effect(format!("the compiled GLSL is damaged: {error}")))
}

/// Reads little-endian words.
pub fn words(bytes: &[u8]) -> Vec<Word> {
    bytes.as_chunks().0.iter().copied().map(Word::from_le_bytes).collect()
}

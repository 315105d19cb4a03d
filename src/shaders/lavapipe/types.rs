//! How a module's types lie in a buffer.

use std::collections::HashMap;

use rspirv::spirv::{Decoration, Op, Word};

use crate::shaders::module::Module;

pub const WORD_BYTES: u32 = 4;

/// A type that a buffer may hold. Matrices and numbers of other widths than a word are not known, and so are never fetched.
pub enum Type {
    Word,
    /// A vector or an array. It has no `count` if it is as long as its buffer.
    Sequence {
        element: Word,
        stride: u32,
        count: Option<u32>,
    },
    /// The type of each member, and its offset in bytes.
    Struct(Vec<(Word, u32)>),
}

#[derive(Default)]
pub struct Types {
    types: HashMap<Word, Type>,
    pointees: HashMap<Word, Word>,
    constants: HashMap<Word, u32>,
    /// The value of each decoration, by its target, the member of that if it is for one, and its sort.
    decorations: HashMap<(Word, Option<u32>, Word), u32>,
}

impl Types {
    pub fn of(module: &Module) -> Self {
        let decorations = module.notes.iter().filter_map(|note| match (note.opcode, &note.operands[..]) {
            (Op::Decorate, &[id, sort, value]) => Some(((id, None, sort), value)),
            (Op::MemberDecorate, &[id, member, sort, value]) => Some(((id, Some(member), sort), value)),
            _ => None,
        });
        let mut known = Self { decorations: decorations.collect(), ..Self::default() };
        for (id, global) in module.globals.iter().filter_map(|global| Some((global.result?, global))) {
            match (global.opcode, &global.operands[..]) {
                (Op::Constant, &[value]) => known.constants.extend([(id, value)]),
                (Op::TypePointer, &[_, pointee]) => known.pointees.extend([(id, pointee)]),
                (opcode, operands) => {
                    let declared: Option<Type> = known.declared(id, opcode, operands);
                    known.types.extend(declared.map(|declared| (id, declared)));
                }
            }
        }
        known
    }

    fn declared(&self, id: Word, opcode: Op, operands: &[Word]) -> Option<Type> {
        match (opcode, operands) {
            (Op::TypeInt | Op::TypeFloat, &[u32::BITS, ..]) => Some(Type::Word),
            (Op::TypeVector, &[element, count]) => {
                self.get(element).map(|_| Type::Sequence { element, stride: WORD_BYTES, count: Some(count) })
            }
            (Op::TypeArray | Op::TypeRuntimeArray, &[element, ref length @ ..]) => Some(Type::Sequence {
                element,
                stride: self.decoration(id, Decoration::ArrayStride)?,
                count: length.first().and_then(|&length| self.constant(length)),
            }),
            (Op::TypeStruct, members) => {
                let placed = |(number, &member): (u32, &Word)| {
                    Some((member, *self.decorations.get(&(id, Some(number), Decoration::Offset as Word))?))
                };
                (0..).zip(members).map(placed).collect::<Option<_>>().map(Type::Struct)
            }
            _ => None,
        }
    }

    pub fn get(&self, id: Word) -> Option<&Type> {
        self.types.get(&id)
    }

    pub fn pointee(&self, pointer_type: Word) -> Option<Word> {
        self.pointees.get(&pointer_type).copied()
    }

    pub fn constant(&self, id: Word) -> Option<u32> {
        self.constants.get(&id).copied()
    }

    pub fn decoration(&self, id: Word, sort: Decoration) -> Option<u32> {
        self.decorations.get(&(id, None, sort as Word)).copied()
    }
}

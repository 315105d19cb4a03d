//! Where in the library's storage buffers a module's pointers lead.

use std::collections::HashMap;

use rspirv::spirv::{Decoration, Op, StorageClass, Word};

use super::types::{Type, Types};
use crate::shaders::module::{Function, Instruction, Module};

/// A place in a buffer, as a sum of bytes.
#[derive(Clone)]
pub struct Address {
    /// The binding of the buffer.
    pub binding: Word,
    /// The part of the sum that is constant.
    pub offset: u32,
    /// The rest of it: the id of each index, with its stride.
    pub indices: Vec<(Word, u32)>,
    /// The type of what lies there. It is `None` if the way there led through a type that is not known.
    pub pointee: Option<Word>,
    /// Whether its indices are sure to come out as constants once the driver has optimized the shader.
    is_fixed: bool,
}

impl Address {
    /// Whether it can differ between invocations.
    pub fn varies(&self) -> bool {
        !self.indices.is_empty() && !self.is_fixed
    }

    /// Moves on to a member or an element, and returns its type.
    fn enter(&mut self, index: Word, types: &Types) -> Option<Word> {
        let (inner, offset): (Word, u32) = match (types.get(self.pointee?)?, types.constant(index)) {
            (Type::Struct(members), number) => *members.get(number? as usize)?,
            (&Type::Sequence { element, stride, .. }, Some(number)) => (element, number.checked_mul(stride)?),
            (&Type::Sequence { element, stride, .. }, None) => {
                self.indices.push((index, stride));
                (element, 0)
            }
            (Type::Word, _) => return None,
        };
        self.offset = self.offset.checked_add(offset)?;
        Some(inner)
    }
}

/// The address of each pointer into the library's descriptor set.
pub struct Addresses(HashMap<Word, Address>);

impl Addresses {
    /// `fixed` names the blocks in which every address comes out as a constant.
    pub fn of(module: &Module, types: &Types, fixed: &[&str]) -> Self {
        let start = |global: &Instruction| {
            let id: Word = global.result?;
            let is_ours: bool = global.opcode == Op::Variable
                && global.operands.first() == Some(&(StorageClass::StorageBuffer as Word))
                && types.decoration(id, Decoration::DescriptorSet) == Some(0);
            let binding: Word = types.decoration(id, Decoration::Binding).filter(|_| is_ours)?;
            let pointee: Option<Word> = types.pointee(global.result_type?);
            let is_fixed: bool = fixed.iter().any(|name| pointee.is_some_and(|id| module.is_named(id, name)));
            Some((id, Address { binding, offset: 0, indices: Vec::new(), pointee, is_fixed }))
        };
        let mut addresses = Self(module.globals.iter().filter_map(start).collect());
        for chain in
            module.functions.iter().flat_map(Function::body).filter(|it| it.opcode == Op::AccessChain)
        {
            let Some((base, indices)) = chain.ids.split_first() else { continue };
            let Some(mut address) = addresses.get(*base).cloned() else { continue };
            for &index in indices {
                address.pointee = address.enter(index, types);
            }
            addresses.0.extend(chain.result.map(|id| (id, address)));
        }
        addresses
    }

    pub fn get(&self, pointer: Word) -> Option<&Address> {
        self.0.get(&pointer)
    }
}

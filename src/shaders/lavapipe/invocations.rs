//! Works out an invocation's number from its place in its subgroup.
//!
//! Lavapipe 25 gets that number by a division for each invocation in turn, which is a fifth of the work of a simple shader. But it
//! fills its subgroups in order, so the subgroup's number and the invocation's place in it say the same.

use std::collections::HashMap;

use rspirv::spirv::{BuiltIn, Capability, Decoration, ExecutionMode, Op, StorageClass, Word};

use super::builder::Builder;
use super::types::Types;
use crate::shaders::module::{Function, Instruction, Module};

/// What a number is counted within.
#[derive(Clone, Copy, PartialEq)]
enum Scope {
    Workgroup,
    Dispatch,
}

pub struct Invocations {
    /// How many a workgroup has. They all lie along X.
    group_size: u32,
    /// The pointers from which an invocation's number is loaded.
    pointers: HashMap<Word, Scope>,
    /// The variable of each built-in input.
    inputs: HashMap<Word, Word>,
}

impl Invocations {
    /// `None` unless it is a compute shader whose workgroups are one row of invocations.
    pub fn of(module: &Module, types: &Types) -> Option<Self> {
        let group_size: u32 = module.preamble.iter().find_map(|it| match (it.opcode, &it.operands[..]) {
            (Op::ExecutionMode, &[_, mode, size, 1, 1]) if mode == ExecutionMode::LocalSize as Word => {
                Some(size)
            }
            _ => None,
        })?;
        let variables =
            module.globals.iter().filter(|it| it.opcode == Op::Variable).filter_map(|it| it.result);
        let inputs: HashMap<Word, Word> =
            variables.filter_map(|id| Some((types.decoration(id, Decoration::BuiltIn)?, id))).collect();

        let variable_of = |built_in: BuiltIn| inputs.get(&(built_in as Word)).copied();
        let vectors =
            [(BuiltIn::LocalInvocationId, Scope::Workgroup), (BuiltIn::GlobalInvocationId, Scope::Dispatch)];
        let chains =
            module.functions.iter().flat_map(Function::body).filter(|it| it.opcode == Op::AccessChain);
        let to_first_component = |chain: &Instruction| {
            let &[vector, component] = &chain.ids[..] else { return None };
            let (_, scope) =
                vectors.into_iter().find(|&(built_in, _)| variable_of(built_in) == Some(vector))?;
            Some((chain.result?, scope)).filter(|_| types.constant(component) == Some(0))
        };
        let index = variable_of(BuiltIn::LocalInvocationIndex).map(|variable| (variable, Scope::Workgroup));
        Some(Self {
            group_size,
            pointers: chains.filter_map(to_first_component).chain(index).collect(),
            inputs,
        })
    }

    /// Writes code with the value of a load, if that is an invocation's number.
    pub fn number(&mut self, builder: &mut Builder, load: &Instruction) -> Option<Word> {
        let scope: Scope = *self.pointers.get(load.ids.first()?)?;
        let word: Word = builder.words_type(1);
        let [subgroup, size, place] =
            [BuiltIn::SubgroupId, BuiltIn::SubgroupSize, BuiltIn::SubgroupLocalInvocationId]
                .map(|built_in| self.load(builder, built_in, 1));
        let first: Word = builder.write(Op::IMul, word, &[subgroup, size], &[]);
        let local: Word = builder.write(Op::IAdd, word, &[first, place], &[]);
        if scope == Scope::Workgroup {
            return Some(local);
        }
        let group: Word = self.load(builder, BuiltIn::WorkgroupId, 3);
        let group: Word = builder.write(Op::CompositeExtract, word, &[group], &[0]);
        let first: Word = builder.with_number(Op::IMul, (group, 1), self.group_size);
        Some(builder.write(Op::IAdd, word, &[first, local], &[]))
    }

    /// Loads a built-in input of so many words, and declares it if the shader has not.
    fn load(&mut self, builder: &mut Builder, built_in: BuiltIn, words: u32) -> Word {
        let of_type: Word = builder.words_type(words);
        let variable: Word = *self.inputs.entry(built_in as Word).or_insert_with(|| {
            builder.require(Capability::GroupNonUniform);
            let variable: Word =
                builder.variable(StorageClass::Input, of_type, &[(Decoration::BuiltIn, built_in as Word)]);
            for entry in builder.module.preamble.iter_mut().filter(|it| it.opcode == Op::EntryPoint) {
                entry.ids.push(variable);
                entry.operands.push(variable);
            }
            variable
        });
        builder.write(Op::Load, of_type, &[variable], &[])
    }
}

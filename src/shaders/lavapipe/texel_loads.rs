//! Reads storage buffers through texel buffers.
//!
//! Where an address differs between invocations, lavapipe loads from a storage buffer for each in turn, but fetches texels for all at
//! once. So such a load becomes a fetch of the rows of four words that hold it, from a view of the same memory.

use std::collections::{HashMap, HashSet};

use rspirv::spirv::{Capability, Decoration, Dim, ImageFormat, Op, StorageClass, Word};

use super::address::{Address, Addresses};
use super::builder::Builder;
use super::types::{Type, Types, WORD_BYTES};
use crate::shaders::module::Instruction;

const WORDS_IN_TEXEL: u32 = 4;

pub struct TexelLoads<'a> {
    types: &'a Types,
    addresses: &'a Addresses,
    /// The results of the loads that must stay, since a fetch may miss what the shader itself has written.
    stale: HashSet<Word>,
    texel_binding: &'a dyn Fn(Word) -> Option<Word>,
    /// By the binding of each storage buffer: the variable of its texel buffer, once it has one.
    buffers: HashMap<Word, Word>,
}

/// The part of one load's address that varies, and the texels that have been fetched for it.
struct Fetches {
    /// The bindings of the storage buffer and of its texel buffer.
    bindings: [Word; 2],
    /// Every stride is a multiple of so many words: 1, 2 or 4. An aligned run of that many lies in one texel.
    run: u32,
    /// The id of that part of the address, counted in such runs.
    runs: Word,
    /// By the number of the run from there: the id of its texel, and unless it fills that, the id of its first word's place in it.
    texels: HashMap<u32, (Word, Option<Word>)>,
}

impl<'a> TexelLoads<'a> {
    pub fn new(
        types: &'a Types,
        addresses: &'a Addresses,
        stale: HashSet<Word>,
        texel_binding: &'a dyn Fn(Word) -> Option<Word>,
    ) -> Self {
        Self { types, addresses, stale, texel_binding, buffers: HashMap::new() }
    }

    /// The bindings that it has written fetches from.
    pub fn fetched(&self) -> Vec<Word> {
        self.buffers.keys().copied().collect()
    }

    /// Writes code with the value of a load, unless that is better left as it is or has a type that is not known.
    pub fn fetch(&mut self, builder: &mut Builder, load: &Instruction) -> Option<Word> {
        let address: &Address = self.addresses.get(*load.ids.first()?)?;
        let bindings: [Word; 2] = [address.binding, (self.texel_binding)(address.binding)?];
        if !address.varies() || self.stale.contains(&load.result?) {
            return None;
        }
        let strides = address.indices.iter().map(|(_, stride)| stride / WORD_BYTES);
        let run: u32 = 1 << strides.fold(WORDS_IN_TEXEL, |all, stride| all | stride).trailing_zeros();
        let (word, mut runs): (Word, Word) = (builder.words_type(1), builder.constant(0, 1));
        for &(index, stride) in &address.indices {
            let term: Word = builder.with_number(Op::IMul, (index, 1), stride / WORD_BYTES / run);
            runs = builder.write(Op::IAdd, word, &[runs, term], &[]);
        }
        let mut fetches = Fetches { bindings, run, runs, texels: HashMap::new() };
        self.value(builder, &mut fetches, address.pointee?, address.offset)
    }

    /// Puts together the value of a type that lies `offset` bytes on.
    fn value(
        &mut self,
        builder: &mut Builder,
        fetches: &mut Fetches,
        of_type: Word,
        offset: u32,
    ) -> Option<Word> {
        let parts: Vec<(Word, u32)> = match self.types.get(of_type)? {
            Type::Word => {
                let word: Word = self.word(builder, fetches, offset / WORD_BYTES);
                let is_cast: bool = of_type != builder.words_type(1);
                return Some(if is_cast { builder.write(Op::Bitcast, of_type, &[word], &[]) } else { word });
            }
            &Type::Sequence { element, stride, count } => {
                (0..count?).map(|at| (element, at * stride)).collect()
            }
            Type::Struct(members) => members.clone(),
        };
        let parts =
            parts.into_iter().map(|(part, within)| self.value(builder, fetches, part, offset + within));
        let parts: Vec<Word> = parts.collect::<Option<_>>()?;
        Some(builder.write(Op::CompositeConstruct, of_type, &parts, &[]))
    }

    /// The word that lies so many words on.
    fn word(&mut self, builder: &mut Builder, fetches: &mut Fetches, words: u32) -> Word {
        let (number, within): (u32, u32) = (words / fetches.run, words % fetches.run);
        let known = fetches.texels.get(&number).copied();
        let (texel, first) = known.unwrap_or_else(|| self.texel(builder, fetches, number));
        fetches.texels.insert(number, (texel, first));
        let word: Word = builder.words_type(1);
        match first {
            None => builder.write(Op::CompositeExtract, word, &[texel], &[within]),
            Some(first) => {
                let place: Word = builder.with_number(Op::IAdd, (first, 1), within);
                builder.write(Op::VectorExtractDynamic, word, &[texel, place], &[])
            }
        }
    }

    /// Makes an entry for [`Fetches::texels`].
    fn texel(&mut self, builder: &mut Builder, fetches: &Fetches, number: u32) -> (Word, Option<Word>) {
        let (mut index, mut first) = (builder.with_number(Op::IAdd, (fetches.runs, 1), number), None);
        if fetches.run < WORDS_IN_TEXEL {
            let words: Word = builder.with_number(Op::IMul, (index, 1), fetches.run);
            first = Some(builder.with_number(Op::BitwiseAnd, (words, 1), WORDS_IN_TEXEL - 1));
            index = builder.with_number(Op::ShiftRightLogical, (words, 1), WORDS_IN_TEXEL.ilog2());
        }
        let (word, texel_type): (Word, Word) = (builder.words_type(1), builder.words_type(WORDS_IN_TEXEL));
        // It is no depth, no array and not multisampled, and it is sampled rather than written.
        let traits: [Word; 6] = [Dim::DimBuffer as Word, 0, 0, 0, 1, ImageFormat::Unknown as Word];
        let buffer_type: Word = builder.declare(Instruction::new(Op::TypeImage, &[word], &traits));
        let variable: Word = self.buffer(builder, fetches.bindings, buffer_type);
        let buffer: Word = builder.write(Op::Load, buffer_type, &[variable], &[]);
        (builder.write(Op::ImageFetch, texel_type, &[buffer, index], &[]), first)
    }

    /// The variable of a binding's texel buffer.
    fn buffer(&mut self, builder: &mut Builder, [storage, texels]: [Word; 2], buffer_type: Word) -> Word {
        *self.buffers.entry(storage).or_insert_with(|| {
            builder.require(Capability::SampledBuffer);
            let place = [(Decoration::DescriptorSet, 0), (Decoration::Binding, texels)];
            builder.variable(StorageClass::UniformConstant, buffer_type, &place)
        })
    }
}

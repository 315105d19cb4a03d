//! Converts floats to integers by working on their bits.
//!
//! Lavapipe 25 clamps such a conversion to the integer's range, and for that takes each invocation in turn. SPIR-V leaves the result
//! beyond that range undefined, so a shader has no use for the clamp. The functions that pack normalized numbers convert in the same way.

use rspirv::spirv::{GlslStd450Op, Op, Word};

use super::builder::Builder;
use super::types::{Type, Types};
use crate::shaders::module::Instruction;

const MANTISSA_BITS: u32 = f32::MANTISSA_DIGITS - 1;
/// The stored exponent of 1.
const BIAS: u32 = 127;
const TOP_BIT: u32 = u32::BITS - 1;

/// Writes code with the value of a conversion of 32-bit floats, which are the only ones that a shader here may have.
pub fn by_shifts(builder: &mut Builder, types: &Types, conversion: &Instruction) -> Option<Word> {
    let result_type: Word = conversion.result_type?;
    let count: u32 = match types.get(result_type)? {
        Type::Sequence { count, .. } => (*count)?,
        _ => 1,
    };
    let (words, boolean) =
        (builder.words_type(count), builder.declare(Instruction::new(Op::TypeBool, &[], &[])));
    let booleans: Word = builder.vector_type(boolean, count);
    let [zero, bias, greatest] = [0, BIAS, BIAS + TOP_BIT].map(|value| builder.constant(value, count));

    let bits: Word = builder.write(Op::Bitcast, words, &[*conversion.ids.first()?], &[]);
    let exponent: Word = builder.with_number(Op::ShiftRightLogical, (bits, count), MANTISSA_BITS);
    let exponent: Word = builder.with_number(Op::BitwiseAnd, (exponent, count), u8::MAX.into());
    // The mantissa goes to the top of the word, behind its leading 1. From there it is shifted down to its place.
    let mantissa: Word = builder.with_number(Op::ShiftLeftLogical, (bits, count), TOP_BIT - MANTISSA_BITS);
    let mantissa: Word = builder.with_number(Op::BitwiseOr, (mantissa, count), 1 << TOP_BIT);
    let shift: Word = builder.write(Op::ISub, words, &[greatest, exponent], &[]);
    let magnitude: Word = builder.write(Op::ShiftRightLogical, words, &[mantissa, shift], &[]);
    let is_fraction: Word = builder.write(Op::ULessThan, booleans, &[exponent, bias], &[]);
    let magnitude: Word = builder.write(Op::Select, words, &[is_fraction, zero, magnitude], &[]);

    let sign: Word = builder.with_number(Op::ShiftRightArithmetic, (bits, count), TOP_BIT);
    let flipped: Word = builder.write(Op::BitwiseXor, words, &[magnitude, sign], &[]);
    Some(builder.write(Op::ISub, result_type, &[flipped, sign], &[]))
}

/// Writes code with the value of a call of one of GLSL's functions, if that packs normalized numbers into a word.
pub fn packed(builder: &mut Builder, call: &Instruction) -> Option<Word> {
    /// Adding this to a small float rounds it, and leaves it as a whole number in the low bits of the sum.
    const ROUNDER: f32 = (3 << (MANTISSA_BITS - 1)) as f32;
    let &[glsl, function, vector] = &call.operands[..] else { return None };
    let (count, is_signed): (u32, bool) = match GlslStd450Op::from_u32(function)? {
        GlslStd450Op::PackUnorm4x8 => (4, false),
        GlslStd450Op::PackUnorm2x16 => (2, false),
        GlslStd450Op::PackSnorm2x16 => (2, true),
        _ => return None,
    };
    let (bits, word, words): (u32, Word, Word) =
        (u32::BITS / count, builder.words_type(1), builder.words_type(count));
    let float: Word = builder.declare(Instruction::new(Op::TypeFloat, &[], &[u32::BITS]));
    let floats: Word = builder.vector_type(float, count);
    let steps: u32 = (1 << (bits - u32::from(is_signed))) - 1;
    let [least, greatest, scale, rounder] =
        [-f32::from(is_signed), 1.0, steps as f32, ROUNDER].map(|number| {
            let constant: Word = builder.constant(number.to_bits(), count);
            builder.write(Op::Bitcast, floats, &[constant], &[])
        });

    let clamped: Word = builder.call(floats, glsl, GlslStd450Op::NClamp, &[vector, least, greatest]);
    let scaled: Word = builder.write(Op::FMul, floats, &[clamped, scale], &[]);
    let rounded: Word = builder.write(Op::FAdd, floats, &[scaled, rounder], &[]);
    let rounded: Word = builder.write(Op::Bitcast, words, &[rounded], &[]);
    let fields: Word = builder.with_number(Op::BitwiseAnd, (rounded, count), (1 << bits) - 1);
    let mut whole: Word = builder.constant(0, 1);
    for index in 0..count {
        let field: Word = builder.write(Op::CompositeExtract, word, &[fields], &[index]);
        let placed: Word = builder.with_number(Op::ShiftLeftLogical, (field, 1), index * bits);
        whole = builder.write(Op::BitwiseOr, word, &[whole, placed], &[]);
    }
    Some(whole)
}

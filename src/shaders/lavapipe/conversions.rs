//! Converts floats to integers by shifting their bits.
//!
//! Lavapipe 25 clamps such a conversion to the integer's range, and for that takes each invocation in turn. SPIR-V leaves the result
//! beyond that range undefined, so a shader has no use for the clamp.

use rspirv::spirv::{Op, Word};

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

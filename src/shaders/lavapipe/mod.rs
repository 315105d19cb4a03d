//! Rewrites specialized shaders for lavapipe, which runs some operations for one invocation at a time. Each is replaced by code that
//! it runs for all invocations at once.
//!
//! Each keeps its value wherever SPIR-V defines that. No other driver's shaders are changed.

mod address;
mod builder;
mod conversions;
mod hazards;
mod invocations;
#[cfg(test)]
mod tests;
mod texel_loads;
mod types;

use address::Addresses;
use builder::Builder;
use invocations::Invocations;
use rspirv::spirv::{Op, Word};
use texel_loads::TexelLoads;
use types::Types;

use super::module::{Instruction, Module};
use super::specialize::remove_unused;

/// `texel_binding` gives the binding of the texel buffer for that of a storage buffer, if that one may be read so. `fixed` names the blocks
/// in which the driver will find every address to be a constant, and which it then loads from faster than it could fetch.
/// Returns the bindings of the storage buffers that the shader now reads as texels.
pub fn suit_lavapipe(
    module: &mut Module,
    texel_binding: &dyn Fn(Word) -> Option<Word>,
    fixed: &[&str],
) -> Vec<Word> {
    let types = Types::of(module);
    let addresses = Addresses::of(module, &types, fixed);
    let stale = hazards::loads_after_writes(module, &addresses);
    let mut loads = TexelLoads::new(&types, &addresses, stale, texel_binding);
    let mut invocations: Option<Invocations> = Invocations::of(module, &types);

    let mut functions = std::mem::take(&mut module.functions);
    let mut builder = Builder::new(module);
    for block in functions.iter_mut().flat_map(|function| &mut function.blocks) {
        let rewritten = |instruction: Instruction| {
            let value = match instruction.opcode {
                Op::Load => {
                    let number = invocations.as_mut().and_then(|it| it.number(&mut builder, &instruction));
                    number.or_else(|| loads.fetch(&mut builder, &instruction))
                }
                Op::ConvertFToS | Op::ConvertFToU => {
                    conversions::by_shifts(&mut builder, &types, &instruction)
                }
                Op::ExtInst => conversions::packed(&mut builder, &instruction),
                _ => None,
            };
            builder.finish(instruction, value)
        };
        block.instructions =
            std::mem::take(&mut block.instructions).into_iter().flat_map(rewritten).collect();
    }
    module.functions = functions;
    remove_unused(module);
    loads.fetched()
}

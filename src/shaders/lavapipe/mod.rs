//! Rewrites specialized shaders for lavapipe, which runs some operations for one invocation at a time. Each is replaced by code that
//! it runs for all invocations at once.
//!
//! A load or a conversion keeps its value wherever SPIR-V defines that. No other driver's shaders are changed.

mod address;
mod builder;
mod conversions;
mod hazards;
#[cfg(test)]
mod tests;
mod texel_loads;
mod types;

use address::Addresses;
use builder::Builder;
use rspirv::spirv::{Op, Word};
use texel_loads::TexelLoads;
use types::Types;

use super::module::{Instruction, Module};
use super::specialize::remove_unused;

/// `texel_binding` gives the binding of the texel buffer for that of a storage buffer, if that one may be read so. Returns the bindings
/// of the storage buffers that the shader then does read so.
pub fn suit_lavapipe(module: &mut Module, texel_binding: &dyn Fn(Word) -> Option<Word>) -> Vec<Word> {
    let types = Types::of(module);
    let addresses = Addresses::of(module, &types);
    let stale = hazards::loads_after_writes(module, &addresses);
    let mut loads = TexelLoads::new(&types, &addresses, stale, texel_binding);

    let mut functions = std::mem::take(&mut module.functions);
    let mut builder = Builder::new(module);
    for block in functions.iter_mut().flat_map(|function| &mut function.blocks) {
        let rewritten = |instruction: Instruction| {
            let value = match instruction.opcode {
                Op::Load => loads.fetch(&mut builder, &instruction),
                Op::ConvertFToS | Op::ConvertFToU => {
                    conversions::by_shifts(&mut builder, &types, &instruction)
                }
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

//! What differs between the releases of hanabi that this program is built against.

use bevy_hanabi::prelude::*;

/// What `Modifier::attributes` returns.
#[cfg(not(feature = "hanabi_0_20"))]
pub type Attributes<'a> = &'a [Attribute];
#[cfg(feature = "hanabi_0_20")]
pub type Attributes<'a> = std::borrow::Cow<'a, [Attribute]>;

/// Gives a module its one texture slot, and returns the modifier that samples it.
#[cfg(not(feature = "hanabi_0_20"))]
pub fn add_texture(module: &mut Module) -> ParticleTextureModifier {
    module.add_texture_slot("picture");
    ParticleTextureModifier::new(module.lit(0u32))
}

#[cfg(feature = "hanabi_0_20")]
pub fn add_texture(module: &mut Module) -> ParticleTextureModifier {
    module.add_texture_slot("picture", bevy_hanabi::SlotDimension::D2);
    ParticleTextureModifier::new(0)
}

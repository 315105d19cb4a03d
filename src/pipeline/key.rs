//! The one type that names a pipeline.

use super::recipe::Recipe;
use super::step::StepKey;
use super::{
    DeviceTraits, Formats, GatherKey, Kernel, LinkJob, Material, ScreenJob, SpritePass, gather, screen,
    sprites,
};
use crate::shaders::LookVariant;

/// All that a pipeline depends on, beside the device. An effect's step, its look and its material are in separate keys, so
/// that a change to one of them leaves the pipelines of the others alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PipelineKey {
    /// A compute shader that knows nothing of any effect.
    Kernel(Kernel),
    /// Moves particles, or spawns them.
    Step(StepKey),
    /// Makes the entries of a draw list from particles.
    Gather(GatherKey),
    /// Joins the points of ribbons.
    Link(LookVariant, LinkJob),
    /// Draws a list.
    Sprites(SpritePass, Material),
    /// Draws particles straight from a capture, with no list. It works out their look itself.
    CapturedSprites(SpritePass, Material, LookVariant),
    /// Draws over a rectangle of the screen.
    Screen(Formats, ScreenJob),
    /// Draws the flat copy of the atlas.
    FlattenAtlas,
}

impl PipelineKey {
    /// Whether it is for some effects and not for others.
    pub(super) fn depends_on_effect(&self) -> bool {
        !matches!(self, Self::Kernel(_) | Self::Screen(..) | Self::FlattenAtlas)
    }

    pub(super) fn recipe(&self, device: &DeviceTraits) -> Recipe {
        match *self {
            Self::Kernel(kernel) => kernel.recipe(),
            Self::Step(key) => key.recipe(device),
            Self::Gather(key) => key.recipe(),
            Self::Link(look, job) => gather::link_recipe(look, job),
            Self::Sprites(pass, material) => sprites::recipe(pass, material, None, device),
            Self::CapturedSprites(pass, material, look) => {
                sprites::recipe(pass, material, Some(look), device)
            }
            Self::Screen(formats, job) => job.recipe(formats, device),
            Self::FlattenAtlas => screen::flatten_recipe(),
        }
    }
}

impl From<Kernel> for PipelineKey {
    fn from(kernel: Kernel) -> Self {
        Self::Kernel(kernel)
    }
}

impl From<StepKey> for PipelineKey {
    fn from(key: StepKey) -> Self {
        Self::Step(key)
    }
}

impl From<GatherKey> for PipelineKey {
    fn from(key: GatherKey) -> Self {
        Self::Gather(key)
    }
}

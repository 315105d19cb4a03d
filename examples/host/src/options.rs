//! Command-line options that several examples have.

use ash::vk;
use ash_particles::{SimulationPath, Technique};

use crate::DeviceOptions;

#[derive(clap::Args, Clone, Default)]
pub struct DeviceArgs {
    /// Use the Vulkan device whose name contains this, or the one with this number
    #[arg(long, value_name = "NAME")]
    pub device: Option<String>,
    /// Run under the validation layer, with synchronization validation
    #[arg(long)]
    pub validate: bool,
}

impl From<&DeviceArgs> for DeviceOptions {
    fn from(arguments: &DeviceArgs) -> Self {
        Self { name: arguments.device.clone(), validate: arguments.validate, ..Self::default() }
    }
}

#[derive(clap::ValueEnum, Clone, Copy, PartialEq)]
pub enum PathChoice {
    Auto,
    Feedback,
    Compute,
}

impl From<PathChoice> for Option<SimulationPath> {
    fn from(choice: PathChoice) -> Self {
        match choice {
            PathChoice::Auto => None,
            PathChoice::Feedback => Some(SimulationPath::Feedback),
            PathChoice::Compute => Some(SimulationPath::Compute),
        }
    }
}

#[derive(clap::ValueEnum, Clone, Copy)]
pub enum TechniqueChoice {
    Full,
    Low,
    Nearest,
    Mixed,
    Auto,
}

impl From<TechniqueChoice> for Technique {
    fn from(choice: TechniqueChoice) -> Self {
        [Self::Full, Self::Low, Self::Nearest, Self::Mixed, Self::Auto][choice as usize]
    }
}

pub fn path_name(path: SimulationPath) -> String {
    format!("{path:?}").to_lowercase()
}

pub fn technique_name(technique: Technique) -> String {
    format!("{technique:?}").to_lowercase()
}

pub fn parse_size(text: &str) -> Result<vk::Extent2D, String> {
    let side = |text: &str| text.trim().parse().ok().filter(|side| (1..=16384).contains(side));
    let (width, height) = text.split_once(['x', 'X', '×']).unwrap_or_default();
    let extent = side(width).zip(side(height)).map(|(width, height)| vk::Extent2D { width, height });
    extent.ok_or("expected WIDTHxHEIGHT, each from 1 to 16384, such as 1280x720".into())
}

/// What stands around an effect.
#[derive(clap::ValueEnum, Clone, Copy, Debug, PartialEq)]
pub enum Scene {
    /// Black
    None,
    /// Lit ground with a few pillars
    Terrain,
    /// The terrain, and bars 1 to 3 pixels wide before the effect and inside it
    Fence,
    /// The terrain under the moon, with coloured lamps
    Night,
    /// The terrain in fog, with shadows
    Fog,
    /// Uneven ground at dusk, on which decals and lights show well
    Dunes,
    /// A dark, neutral floor with a line every metre, in an even light
    Stage,
}

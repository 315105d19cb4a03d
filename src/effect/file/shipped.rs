//! The effects in `effects/`, built into the library.

use super::parse::parse;
use crate::effect::Effect;
use crate::suggest::nearest;
use crate::{Error, Result};

macro_rules! shipped {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../../effects/", $name, ".toml")))),*]
    };
}

const SHIPPED: [(&str, &str); 35] = shipped!(
    "fire",
    "rain",
    "fireworks",
    "waterfall",
    "smoke",
    "campfire",
    "explosion",
    "splashes",
    "snow",
    "spiral",
    "portal",
    "sword",
    "missiles",
    "gunfire",
    "leaves",
    "debris",
    "lightning",
    "disintegrate",
    "flow",
    "cascade",
    "lit_smoke",
    "heat_haze",
    "fountain",
    "firework_show",
    "slash",
    "magic_bolt",
    "shockwave",
    "shield",
    "aura",
    "beam",
    "bullet_holes",
    "blast",
    "muzzle_flash",
    "downpour",
    "blizzard"
);

impl Effect {
    /// The names that [`shipped`](Self::shipped) knows.
    pub fn shipped_names() -> impl Iterator<Item = &'static str> {
        SHIPPED.iter().map(|&(name, _)| name)
    }

    /// One of the effects that ship with the library, such as `"fire"`. None needs a file or a feature.
    ///
    /// # Errors
    /// There is no effect of that name.
    pub fn shipped(name: &str) -> Result<Self> {
        let Some(&(name, text)) = SHIPPED.iter().find(|(shipped, _)| shipped.eq_ignore_ascii_case(name))
        else {
            let hint = nearest(name, Self::shipped_names());
            return Err(Error::effect(format!("no shipped effect is called \"{name}\"{hint}")));
        };
        let mut effect = Self { debug_name: name.into(), ..parse(text)? };
        // Only the portal has code of its own.
        if let Some(glsl) = &mut effect.glsl {
            glsl.source = include_str!("../../../effects/portal.glsl").into();
            glsl.compiled = Some(include_bytes!("../../../effects/portal.glsl.spirv")[..].into());
        }
        Ok(effect)
    }
}

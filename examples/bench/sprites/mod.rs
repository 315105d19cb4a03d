//! The `sprites` scenario: blended, textured, rotating quads, which is what most of a game's particles are.

pub mod plan;

use ash_particles::effect::Sprite;
use ash_particles::{Effect, Result};
use plan::{BOX, LIFE, OPACITY, SIDE, SIZES, SPEED, SPIN};

pub fn effect() -> Result<Effect> {
    let mut effect = Effect::from_toml(&format!(
        "version = 1\n[[kind]]\nname = 'puff'\nlife = {LIFE}\n\
         birth = {{ shape = {{ type = 'box', size = {BOX:?} }}, speed = {SPEED} }}\n\
         [kind.look]\nblend = 'blended'\nsize = {SIZES:?}\nrotation = [0, 360]\nspin = {}\n\
         color_over_life = [{{ at = 0, value = [1, 1, 1, {OPACITY}] }}, {{ at = 1, value = [1, 1, 1, 0] }}]",
        SPIN.to_degrees()
    ))?;
    effect.kinds[0].look.sprites = vec![Sprite::from_rgba8(SIDE, SIDE, &plan::pixels())?];
    Ok(effect)
}

use ash_particles::glam::{Mat4, Vec3};
use ash_particles::{Camera, EffectId, Particles, Result};

/// No other instance may have this bit in its view mask, or the weapon's view would draw that too.
pub const WEAPON: u32 = 1 << 31;

/// `muzzle` is in the space of the view, so the flash stays on the weapon however fast the player turns.
pub fn fire(particles: &mut Particles, flash: EffectId, muzzle: Vec3) -> Result<()> {
    let instance = particles.play(flash, muzzle)?;
    particles.set_view_mask(instance, WEAPON)
}

/// Render the first after the world, and the second after the weapon.
pub fn cameras(world: Camera, weapon_projection: Mat4) -> [Camera; 2] {
    [world.with_mask(!WEAPON), Camera::new(Mat4::IDENTITY, weapon_projection).with_mask(WEAPON)]
}

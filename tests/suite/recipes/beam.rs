use ash_particles::glam::Vec3;
use ash_particles::{InstanceId, Particles, Result};

/// Call this in each frame while the beam is on. `stop` then lets it play its outro.
pub fn aim_beam(particles: &mut Particles, beam: InstanceId, muzzle: Vec3, hit: Vec3) -> Result<()> {
    particles.set_transform(beam, muzzle)?;
    particles.set_target(beam, hit)
}

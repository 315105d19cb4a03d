use ash_particles::{InstanceId, Particles, Result};

/// Returns the step to give `simulate`. The `exempt` instances, such as the player's own, keep to real time.
pub fn slow_down(particles: &mut Particles, seconds: f32, pace: f32, exempt: &[InstanceId]) -> Result<f32> {
    exempt.iter().try_for_each(|&instance| particles.set_time_scale(instance, 1.0 / pace))?;
    Ok(seconds * pace)
}

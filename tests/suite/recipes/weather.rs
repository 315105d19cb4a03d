use ash_particles::glam::Vec3;
use ash_particles::{Effect, InstanceId, Particles, Result};

const RAIN: &str = r#"
version = 1
[[kind]]
name = "drop"
life = inf
birth = { bursts = [{ count = 3000 }], shape = { type = "box", size = [20, 12, 20] }, velocity = [0, -9, 0] }
motion = { wrap = [20, 12, 20], drag = 1, wind = [0, -9, 0] }
look = { size = 0.01, facing = "velocity", stretch = 0.03, color = [0.3, 0.3, 0.35, 1], sharp = true }
"#;

pub fn start_rain(particles: &mut Particles, camera: Vec3) -> Result<InstanceId> {
    let rain = particles.load(&Effect::from_toml(RAIN)?)?;
    particles.spawn(rain, camera)
}

/// Call this in each frame.
pub fn follow(particles: &mut Particles, rain: InstanceId, camera: Vec3, wind: Vec3) -> Result<()> {
    particles.set_transform(rain, camera)?;
    particles.set_wind(wind)
}

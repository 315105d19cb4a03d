use ash_particles::glam::Vec3;
use ash_particles::{BurstDesc, Effect, InstanceId, KindId, Particles, Result};

const HOLES: &str = r#"
version = 1
[[kind]]
name = "hole"
life = 60
recycle_at = 200
look = { decal.depth = 0.2, size = 0.3, sprites = ["hole"], color = [0, 0, 0, 1], blend = "blended", fade_out = 5 }
"#;

pub fn start_holes(particles: &mut Particles) -> Result<(InstanceId, KindId)> {
    let effect = particles.load(&Effect::from_toml(HOLES)?)?;
    Ok((particles.spawn(effect, Vec3::ZERO)?, particles.kind_id(effect, "hole")?))
}

pub fn shoot(
    particles: &mut Particles,
    (holes, hole): (InstanceId, KindId),
    hit: Vec3,
    normal: Vec3,
) -> Result<()> {
    particles.emit(holes, &BurstDesc::by_id(hole, 1, hit).with_direction(normal))
}

use ash_particles::ash::vk;
use ash_particles::glam::Vec3;
use ash_particles::{Allocator, Camera, ClipPlane, Particles, Result, TargetId, ViewId};

/// Returns the views of what is under the water, and of what is above it.
pub fn split_at_water(particles: &mut Particles, level: f32) -> Result<[ViewId; 2]> {
    let views = [particles.add_view("under water")?, particles.add_view("above water")?];
    for (view, kept) in views.into_iter().zip([Vec3::NEG_Y, Vec3::Y]) {
        let mut environment = particles.environment().clone();
        environment.clip_plane = Some(ClipPlane::new(Vec3::Y * level, kept, 0.1));
        particles.set_view_environment(view, Some(&environment))?;
    }
    Ok(views)
}

/// This is for a camera above the water. Swap the views for one below it.
///
/// # Safety
/// As `Particles::render`.
pub unsafe fn draw(
    particles: &mut Particles,
    (cmd, target, allocator): (vk::CommandBuffer, TargetId, &mut dyn Allocator),
    camera: Camera,
    [under, above]: [ViewId; 2],
    draw_water: impl FnOnce(),
) -> Result<()> {
    // SAFETY: passed on from the caller.
    unsafe {
        particles.render(cmd, &camera.with_id(under), target, allocator)?;
        draw_water();
        particles.render(cmd, &camera.with_id(above), target, allocator)
    }
}

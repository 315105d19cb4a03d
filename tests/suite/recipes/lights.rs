use ash_particles::glam::Vec3;
use ash_particles::{LocalLight, Particles};

/// Call this after `simulate`. It keeps the `most` lights that are brightest as seen from the camera.
pub fn brightest_lights(particles: &Particles, camera: Vec3, most: usize) -> Vec<LocalLight> {
    let weight =
        |light: &LocalLight| light.color.max_element() / light.position.distance_squared(camera).max(1.0);
    let mut lights: Vec<LocalLight> = particles.lights().map(|(_instance, light)| light).collect();
    lights.sort_by(|first, second| weight(second).total_cmp(&weight(first)));
    lights.truncate(most);
    lights
}

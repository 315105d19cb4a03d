//! The effect of the `sprites` scenario, as plain data. `peers/hanabi` includes this file too, so both programs do the same work.

pub const COUNT: u32 = 20_000;
/// The seconds that a particle lives.
pub const LIFE: f32 = 2.0;
/// The sides of the box in which particles are born, in metres. It covers most of the view.
pub const BOX: [f32; 3] = [36.0, 19.0, 1.0];
/// The speed at birth, away from the middle of the box.
pub const SPEED: f32 = 0.5;
/// The least and the greatest size, in metres. From the camera, those are 8 and 64 pixels.
pub const SIZES: [f32; 2] = [8.0 / 31.18, 64.0 / 31.18];
/// How fast a particle turns from a random angle, in radians a second.
pub const SPIN: f32 = 1.5;
/// The opacity at birth, from which a particle fades out.
pub const OPACITY: f32 = 0.6;
/// The pixels along the side of the sprite.
pub const SIDE: u32 = 64;

/// The rows of the sprite, in sRGB with straight alpha. It is a puff with five lobes, yellow in the middle and red at the rim.
pub fn pixels() -> Vec<u8> {
    let pixel = |index: u32| {
        let [x, y] = [index % SIDE, index / SIDE].map(|along| (along as f32 + 0.5) * 2.0 / SIDE as f32 - 1.0);
        let radius: f32 = x.hypot(y) / (0.9 + 0.1 * (5.0 * y.atan2(x)).cos());
        let alpha: f32 = (1.0 - radius * radius).max(0.0);
        [1.0, 0.2 + 0.7 * alpha, 0.1 + 0.4 * alpha * alpha, alpha].map(|it| (it * 255.0).round() as u8)
    };
    (0..SIDE * SIDE).flat_map(pixel).collect()
}

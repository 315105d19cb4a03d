//! Moving the camera with the mouse.

use ash_particles::Camera;
use ash_particles::glam::{Quat, Vec2, Vec3};
use host::{ScreenSpec, Shot};

/// The camera stays this share of its distance above the ground.
const LEAST_HEIGHT: f32 = 0.02;

/// The camera for a view of this width over height.
pub fn camera(shot: &Shot, aspect: f32) -> Camera {
    shot.camera(&ScreenSpec { reverse_z: true, ..ScreenSpec::new((aspect * 4096.0).max(1.0) as u32, 4096) })
}

/// Turns the camera round what it looks at, and moves it nearer. Both amounts are in points of the screen.
pub fn orbit(shot: &mut Shot, drag: Vec2, zoom: f32) {
    let away: Vec3 = shot.eye - shot.target;
    let distance: f32 = (away.length() * (-zoom * 0.003).exp()).clamp(0.05, 1e6);
    let lowest_tilt: f32 =
        (LEAST_HEIGHT - shot.target.y / distance).clamp(-0.997, 0.997).asin().clamp(-1.5, 1.5);
    let tilt: f32 = ((away.y / away.length()).asin() + drag.y * 0.006).clamp(lowest_tilt, 1.5);
    let turn: f32 = away.x.atan2(away.z) - drag.x * 0.006;
    shot.eye = shot.target + Quat::from_rotation_y(turn) * Quat::from_rotation_x(-tilt) * Vec3::Z * distance;
}

/// Moves the camera and what it looks at, so that the latter follows the pointer. `drag` is in heights of the view.
pub fn pan(shot: &mut Shot, drag: Vec2) {
    let distance: f32 = shot.eye.distance(shot.target);
    let in_view: Vec3 = Vec3::new(-drag.x, drag.y, 0.0) * 2.0 * distance * (Shot::FIELD_OF_VIEW / 2.0).tan();
    let mut moved: Vec3 = camera(shot, 1.0).view.transpose().transform_vector3(in_view);
    moved.y = moved.y.max((LEAST_HEIGHT * distance - shot.eye.y).min(0.0));
    (shot.eye, shot.target) = (shot.eye + moved, shot.target + moved);
}

#[test]
fn a_pan_follows_the_pointer_and_the_camera_stays_above_the_ground() {
    let mut shot = Shot { eye: Vec3::new(3.0, 5.0, 9.0), target: Vec3::Y, ..Shot::default() };
    pan(&mut shot, Vec2::new(0.25, 0.1));
    let Camera { view, projection, .. } = camera(&shot, 1.0);
    assert!((projection * view).project_point3(Vec3::Y).truncate().abs_diff_eq(Vec2::new(0.5, 0.2), 1e-3));
    for _ in 0..20 {
        orbit(&mut shot, Vec2::new(30.0, -200.0), -20.0);
        assert!(shot.eye.y > 0.0);
        pan(&mut shot, Vec2::NEG_Y * 0.1);
        assert!(shot.eye.y > 0.0);
    }
}

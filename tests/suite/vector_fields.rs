//! Grids of vectors as forces.

use ash_particles::effect::{Asset, Bounds, VectorField};
use ash_particles::glam::{Quat, UVec3, Vec3, vec3};
use ash_particles::{Effect, Particle, Transform};

use crate::support::*;

/// With the value of `flow` at the middle of each cell of a cube round the origin.
fn sampled(cells: u32, side: f32, flow: impl Fn(Vec3) -> Vec3) -> Asset {
    let middle = |index| {
        (UVec3::new(index % cells, index / cells % cells, index / cells / cells).as_vec3() + 0.5)
            / cells as f32
            - 0.5
    };
    let vectors: Vec<_> = (0..cells.pow(3)).map(|index| flow(middle(index) * side)).collect();
    let bounds = Bounds::new(Vec3::splat(-side / 2.0), Vec3::splat(side / 2.0));
    Asset::VectorField(VectorField::new([cells; 3], bounds, &vectors).unwrap())
}

fn in_field(top: &str, birth: &str, force: &str, field: &Asset) -> Effect {
    let text = format!(
        "{top}\n[[kind]]\nlife = 4\nbirth = {{ {birth} }}\nmotion.forces = [{{ type = 'field', file = 'f', {force} }}]"
    );
    with_assets(&text, &[("f", field.clone())])
}

fn after(rig: &mut Checked, effect: &Effect, transform: Transform, seconds: f32, rate: f32) -> Vec<Particle> {
    let (id, instance) = rig.play(effect);
    rig.particles.teleport(instance, transform).unwrap();
    rig.run(seconds, rate).unwrap();
    let (particles, bounds) = (rig.snapshot(id).unwrap(), rig.particles.bounds(instance).unwrap().unwrap());
    let is_local = effect.space == ash_particles::effect::Space::Local;
    assert!(
        is_local || particles.iter().all(|each| each.position.clamp(bounds.min, bounds.max) == each.position)
    );
    rig.particles.remove(instance).unwrap();
    particles
}

#[test]
fn a_known_flow_carries_particles_along_its_lines() {
    // A helix whose radius shrinks as e^(−t/4).
    let field = sampled(9, 12.0, |at| vec3(at.z - at.x / 4.0, 0.5, -at.x - at.z / 4.0));
    let line =
        |time: f32| (Quat::from_rotation_y(time) * Vec3::X * 3.0 * (-time / 4.0).exp()).with_y(time / 2.0);
    let effect = in_field(
        "",
        "rate = 20, offset = [3, 0, 0], velocity = [-1.5, 1, -6]",
        "strength = 2, follow = 10000",
        &field,
    );
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        for rate in [5.0, 20.0, 144.0] {
            let particles = after(&mut rig, &effect, Transform::IDENTITY, 3.0, rate);
            assert_eq!(particles.len(), 60);
            for Particle { position, age, .. } in particles {
                assert!(
                    position.abs_diff_eq(line(2.0 * age), 0.01),
                    "{position} at {age} s, {rate} frames a second"
                );
            }
        }
    }
}

#[test]
fn a_field_accelerates_or_is_followed_and_its_box_can_be_placed_turned_mirrored_and_tiled() {
    let (even, rising) = (sampled(2, 2.0, |_| vec3(1.0, 2.0, 3.0)), sampled(4, 4.0, |at| Vec3::Y * at.x));
    let (still, turned) = (
        Transform::IDENTITY,
        Transform::IDENTITY.with_rotation(Quat::from_rotation_y(90_f32.to_radians())).with_scale(2.0),
    );
    let eased = (1.0 - (-0.3_f32).exp()) * 10.0;
    // The acceleration that each should give, over a tenth of a second.
    let cases = [
        ("", "0", "strength = 2", &even, still, vec3(2.0, 4.0, 6.0)),
        ("", "0", "follow = 3", &even, still, vec3(1.0, 2.0, 3.0) * eased),
        ("", "1.1", "follow = 3", &even, still, Vec3::ZERO),
        ("", "1.1", "center = [1, 0, 0]", &even, still, vec3(1.0, 2.0, 3.0)),
        ("", "0", "up = 'z'", &even, still, vec3(1.0, 3.0, -2.0)),
        ("", "0", "rotation = [0, 0, 90]", &even, still, vec3(-2.0, 1.0, 3.0)),
        ("", "0", "size = [-2, 2, 2]", &even, still, vec3(-1.0, 2.0, 3.0)),
        ("", "0", "strength = 1", &even, turned, vec3(6.0, 4.0, -2.0)),
        ("", "0", "anchor = 'world'", &even, turned, vec3(1.0, 2.0, 3.0)),
        ("space = 'local'", "0", "anchor = 'world'", &even, turned, vec3(-1.5, 1.0, 0.5)),
        ("", "1.25", "strength = 1", &rising, still, Vec3::Y * 1.25),
        ("", "1.25", "size = [8, 1, 1]", &rising, still, Vec3::Y * 0.625),
        ("", "1.9", "strength = 1", &rising, still, Vec3::Y * 1.5),
        ("", "-10.75", "tile = true", &rising, still, Vec3::Y * 1.25),
        // A quarter of the way from the last cell to the first.
        ("", "1.75", "tile = true", &rising, still, Vec3::Y * 0.75),
    ];
    for setup in PATHS {
        let mut rig = setup.rig();
        for (top, x, force, field, transform, acceleration) in cases {
            let effect = in_field(top, &format!("bursts = [{{}}], offset = [{x}, 0, 0]"), force, field);
            let found = after(&mut rig, &effect, transform, 0.1, 10.0)[0].velocity * 10.0;
            assert!(found.abs_diff_eq(acceleration, 2e-3), "{force} at {x}: {found}, not {acceleration}");
        }
    }
}

#[test]
fn a_force_that_is_anchored_to_the_world_moves_with_its_origin() {
    let text = "[[kind]]\nbirth.bursts = [{}]\nmotion.forces = [{ center = [0, 3, 0], radius = 1000, anchor = 'world' }]";
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.particles.shift_origin(Vec3::X * 400.0).unwrap();
        let found = after(&mut rig, &effect(text), Transform::at(vec3(0.0, 303.0, 0.0)), 0.1, 10.0)[0]
            .velocity
            * 10.0;
        assert!(found.abs_diff_eq(vec3(0.8, -0.6, 0.0) / 1.25, 2e-3), "{found}");
    }
}

//! Baked meshes and grids of distances, as colliders, kills and forces.

use ash_particles::effect::{Asset, DistanceField, Mesh, MeshVertex};
use ash_particles::glam::{Quat, UVec3, Vec3, vec3};
use ash_particles::{Effect, Particle, Transform};

use crate::support::*;

fn changed(
    name: &str,
    place: impl Fn(Vec3) -> Vec3,
    triangle: impl Fn(&[u32; 3]) -> Option<[u32; 3]>,
) -> Mesh {
    let mesh = Mesh::built_in(name).unwrap();
    let vertices: Vec<_> =
        mesh.vertices().iter().map(|vertex| MeshVertex::new(place(vertex.position))).collect();
    Mesh::new(&vertices, &mesh.triangles().iter().filter_map(triangle).collect::<Vec<_>>()).unwrap()
}

fn block(size: Vec3, turn: Quat) -> Mesh {
    changed("cube", |place| turn * (place * size), |&triangle| Some(triangle))
}

/// A square that faces +X, through the origin.
fn sheet(side: f32, turn: Quat) -> Mesh {
    changed(
        "cube",
        |place| turn * place.with_x(0.0) * side,
        |&triangle| (triangle[0] < 4).then_some(triangle),
    )
}

/// Of radius 1.
fn ball() -> DistanceField {
    let node = |index: u32| (UVec3::new(index % 33, index / 33 % 33, index / 1089).as_vec3() - 16.0) / 8.0;
    DistanceField::new(
        [33; 3],
        0.125,
        &(0..35_937).map(|index| node(index).length() - 1.0).collect::<Vec<_>>(),
    )
    .unwrap()
}

fn after(rig: &mut Checked, effect: &Effect, seconds: f32) -> Vec<Particle> {
    let (id, instance) = rig.play(effect);
    rig.run(seconds, 20.0).unwrap();
    let (particles, bounds) = (rig.snapshot(id).unwrap(), rig.particles.bounds(instance).unwrap().unwrap());
    assert!(particles.iter().all(|each| each.position.clamp(bounds.min, bounds.max) == each.position));
    rig.particles.remove(instance).unwrap();
    particles
}

/// All of one shape, so that they share their pipelines.
fn meeting(birth: &str, gravity: f32, collider: &str, asset: Asset) -> Effect {
    let motion = format!("acceleration = [0, {}, 0], colliders = [{{ {collider} }}]", -gravity);
    with_assets(
        &format!("[[kind]]\nlife = 9\nbirth = {{ {birth} }}\nmotion = {{ {motion} }}"),
        &[("solid", asset)],
    )
}

#[test]
fn a_bake_has_the_distances_of_its_mesh() {
    let (turn, half, mut random) =
        (Quat::from_scaled_axis(vec3(0.3, 0.9, -0.4)), vec3(1.0, 0.7, 0.4), Random(3));
    let field = DistanceField::bake(&block(half * 2.0, turn), 48).unwrap();
    for point in (0..3000).map(|_| random.vector(1.0) * (half + 0.1)) {
        let beyond = point.abs() - half;
        let exact = beyond.max(Vec3::ZERO).length() + beyond.max_element().min(0.0);
        // Within half a cell, but exact before the middle of a face.
        let is_flat = exact.abs() < 0.1 && beyond.cmplt(Vec3::splat(-0.3)).bitmask().count_ones() == 2;
        assert_near(field.distance(turn * point), exact, if is_flat { 1e-3 } else { 0.035 });
    }
    assert!((8.0..9.7).contains(&field.distance(Vec3::X * 10.0)));

    // An open mesh, and a room, are exact in front and two cells thick behind.
    let room = changed("cube", |place| place * 5.7, |&[a, b, c]| Some([a, c, b]));
    for (mesh, wall, inward) in
        [(sheet(5.7, Quat::IDENTITY), Vec3::ZERO, Vec3::X), (room, Vec3::Y * 2.85, Vec3::NEG_Y)]
    {
        let field = DistanceField::bake(&mesh, 64).unwrap();
        for (height, distance) in [(0.15, 0.15), (0.0, 0.0), (-0.04, -0.04), (-0.25, 0.05)] {
            assert_near(field.distance(wall + inward * height), distance, 2e-3);
        }
    }
    for name in Mesh::built_in_names() {
        let mesh = Mesh::built_in(name).unwrap();
        let field = DistanceField::bake(&mesh, 32).unwrap();
        assert!(mesh.vertices().iter().all(|vertex| field.distance(vertex.position) < 0.03), "{name}");
        assert!(name == "rocks" || name == "knot" || field.distance(Vec3::ZERO) < -0.15, "{name} is hollow");
    }
    assert_refused(DistanceField::bake(&block(Vec3::X, turn), 64), &["no area"]);
    assert_refused(DistanceField::bake(&block(half, turn), 257), &["257", "256"]);
}

#[test]
fn nothing_passes_a_wall_of_two_cells_or_a_thinner_one_or_an_open_one() {
    let (askew, cell) = (Quat::from_scaled_axis(vec3(0.2, 0.6, 0.7)), 11.4 / 57.0);
    let walls = [
        (100_000, block(vec3(2.0 * cell, 11.4, 11.4), Quat::IDENTITY), Quat::IDENTITY, 1.0),
        (10_000, block(vec3(0.01, 11.4, 11.4), askew), askew, 1.0),
        (10_000, sheet(11.4, askew), askew, 1.0),
        (10_000, sheet(11.4, askew), askew, -1.0),
    ];
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        for (count, mesh, turn, side) in &walls {
            let normal = turn * Vec3::X * side;
            let birth = format!(
                "bursts = [{{ count = {count} }}], shape = {{ type = 'ball', radius = 1 }}, offset = {}, direction = 'axis', axis = {}, spread = 45, speed = 50",
                normal * 2.0,
                -normal
            );
            let effect = meeting(
                &birth,
                0.0,
                "shape = { type = 'mesh', file = 'solid' }, bounce = 1",
                Asset::Mesh(mesh.clone()),
            );
            let particles = after(&mut rig, &effect, 0.2);
            assert_eq!(particles.len(), *count);
            let passed = particles
                .iter()
                .filter(|each| each.position.dot(normal) < 0.0 || each.velocity.dot(normal) < 0.0);
            assert_eq!(passed.count(), 0);
            assert!(particles.iter().all(|each| (each.velocity.length() - 50.0).abs() < 0.1));
        }
    }
}

#[test]
fn a_bounce_is_that_of_the_true_surface_and_nothing_jitters_at_rest() {
    let bowl = changed("sphere", |place| place * 4.0, |&[a, b, c]| (a >= 256).then_some([a, c, b]));
    for setup in PATHS {
        let mut rig = setup.rig();
        // It meets the ball of radius 2 at 45°, after 3 − √2 m. A normal is off by up to half a cell in eight.
        let birth = "bursts = [{}], offset = [1.41421, 4, 0], velocity = [0, -10, 0]";
        let solid = "shape = { type = 'field', file = 'solid', center = [0, 1, 0], scale = 2 }, bounce = 1";
        let bounced = after(&mut rig, &meeting(birth, 0.0, solid, Asset::DistanceField(ball())), 0.3)[0];
        assert!(bounced.velocity.abs_diff_eq(Vec3::X * 10.0, 2.0 * 7.1 / 16.0 + 0.02), "{bounced:?}");
        assert!(bounced.position.abs_diff_eq(vec3(2.828, 2.414, 0.0), 0.13), "{bounced:?}");

        let birth = "bursts = [{ count = 300 }], shape = { type = 'ball', radius = 1 }, speed = 1";
        let effect = meeting(
            birth,
            9.8,
            "shape = { type = 'mesh', file = 'solid' }, bounce = 0.3, friction = 0.6",
            Asset::Mesh(bowl.clone()),
        );
        let (id, _) = rig.play(&effect);
        rig.run(6.0, 20.0).unwrap();
        let (field, mut before) = (DistanceField::bake(&bowl, 64).unwrap(), rig.snapshot(id).unwrap());
        for _ in 0..10 {
            rig.step(1.0 / 60.0).unwrap();
            let now = rig.snapshot(id).unwrap();
            for (before, now) in before.iter().zip(&now) {
                assert!(
                    now.position.distance(before.position) < 2e-4 && now.velocity.length() < 0.01,
                    "{before:?} {now:?}"
                );
                assert_near(field.distance(now.position), 0.0, 1e-3);
            }
            before = now;
        }
        assert!(before.len() == 300 && before.iter().all(|each| each.position.y < -1.4));
    }
}

#[test]
fn sliding_over_a_floor_does_not_carry_a_particle_through_a_wall() {
    let birth = "bursts = [{ count = 2000 }], shape = { type = 'box', size = [2, 0.002, 1] }, offset = [-3, 0.001, 0], velocity = [50, 0, 0]";
    let text = |wall: &str| {
        format!(
            "[[kind]]\nbirth = {{ {birth} }}\nmotion = {{ acceleration = [0, -9.8, 0], colliders = [{{}}, {{ shape = {{ {wall} }} }}] }}"
        )
    };
    for setup in PATHS {
        let mut rig = setup.rig();
        for wall in ["type = 'box', size = [0.05, 4, 4]", "type = 'mesh', file = 'wall'"] {
            let effect = with_assets(&text(wall), &[("wall", Asset::Mesh(sheet(4.0, Quat::IDENTITY)))]);
            assert_eq!(
                after(&mut rig, &effect, 0.2).iter().filter(|each| each.position.x > 0.0).count(),
                0,
                "{wall}"
            );
        }
    }
}

#[test]
fn fields_kill_and_draw_particles_onto_their_surface() {
    let ball = [("ball", Asset::DistanceField(ball()))];
    let kind = |motion: &str| {
        let birth = "bursts = [{ count = 2000 }], shape = { type = 'ball', radius = 3 }";
        with_assets(&format!("[[kind]]\nlife = 9\nbirth = {{ {birth} }}\nmotion = {{ {motion} }}"), &ball)
    };
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        let [outer, inner] = ["inside", "outside"].map(|side| {
            after(
                &mut rig,
                &kind(&format!(
                    "kills = [{{ shape = {{ type = 'field', file = 'ball', scale = 2 }}, side = '{side}' }}]"
                )),
                0.1,
            )
        });
        assert_eq!(outer.len() + inner.len(), 2000);
        assert!(
            outer.iter().all(|each| each.position.length() > 1.98)
                && inner.iter().all(|each| each.position.length() < 2.0)
        );

        for strength in [40.0, 1e6] {
            let force = format!(
                "type = 'surface', shape = {{ type = 'field', file = 'ball' }}, strength = {strength}, radius = 0.2"
            );
            let held = after(&mut rig, &kind(&format!("drag = 3, forces = [{{ {force} }}]")), 4.0);
            assert_eq!(held.len(), 2000);
            for each in held {
                assert!(
                    (each.position.length() - 1.0).abs() < 0.01 && each.velocity.length() < 0.01,
                    "{each:?}"
                );
            }
        }
    }
}

#[test]
fn the_hosts_level_stops_particles_at_their_radius_and_follows_the_origin() {
    let floor = DistanceField::bake(&block(vec3(8.0, 1.0, 8.0), Quat::IDENTITY), 32).unwrap();
    let motion = "acceleration = [0, -10, 0], radius = 1, colliders = [{ shape.type = 'level', bounce = 0 }]";
    for (setup, space) in PATHS.into_iter().flat_map(|setup| ["world", "local"].map(|space| (setup, space))) {
        let mut rig = setup.rig();
        let text = format!(
            "space = '{space}'\n[[kind]]\nlife = 9\nbirth.bursts = [{{}}]\nmotion = {{ {motion} }}\nlook.size = 0.2"
        );
        let (id, instance) = rig.play(&effect(&text));
        let height_after = |rig: &mut Checked, seconds| {
            (rig.run(seconds, 20.0).unwrap(), rig.snapshot(id).unwrap()[0].position.y).1
        };
        assert_near(height_after(&mut rig, 0.5), -1.25, 1e-3);
        rig.particles.set_level(&floor, Transform::at(Vec3::Y * -4.0).with_scale(2.0)).unwrap();
        assert_near(height_after(&mut rig, 1.0), -2.9, 1e-3);

        rig.particles.shift_origin(Vec3::Y * 100.0).unwrap();
        let shift = if space == "world" { 100.0 } else { 0.0 };
        assert_near(height_after(&mut rig, 0.5), shift - 2.9, 1e-3);
        assert_eq!(
            rig.particles.level().map(|(field, transform)| (field, transform.translation.y)),
            Some((&floor, 96.0))
        );
        rig.particles.reset(instance).unwrap();
        assert_near(height_after(&mut rig, 1.0), shift - 2.9, 1e-3);
        assert!(rig.particles.bounds(instance).unwrap().is_some_and(|bounds| bounds.min.y < 97.0));
        rig.particles.remove_level();
        assert_near(height_after(&mut rig, 1.0), shift - 7.9, 2e-3);
    }
}

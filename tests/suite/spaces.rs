//! Each kind's own space and rotation, and an instance's target.

use std::f32::consts::FRAC_PI_2;

use ash_particles::effect::Space;
use ash_particles::glam::{Quat, Vec3, vec3};
use ash_particles::{BurstDesc, Effect, EffectId, Particle, Transform};

use crate::support::*;

fn of_kind(rig: &mut Checked, id: EffectId, kind: usize) -> Vec<Particle> {
    rig.snapshot(id).unwrap().into_iter().filter(|particle| particle.kind == kind).collect()
}

#[track_caller]
fn assert_at(found: Vec3, expected: Vec3, tolerance: f32) {
    assert!(found.abs_diff_eq(expected, tolerance), "found {found}, expected {expected}");
}

#[test]
fn each_kind_stays_in_its_own_space_and_children_cross_between_them() {
    let effect = effect(
        "space = 'local'\n\
         [[kind]]\nname = 'rider'\nlife = 0.45\nreport = ['death']\nbirth = { bursts = [{ count = 1 }], offset = [1, 0, 0] }\n\
         [[kind]]\nname = 'left'\nlife = 0.75\nspace = 'world'\nbirth = { parent.kind = 'rider', inherit_velocity = 1, velocity = [0, 1, 0] }\n\
         [[kind]]\nname = 'caught'\nlife = 9\nbirth = { parent.kind = 'left', inherit_velocity = 1 }",
    );
    // The instance has twice the size, goes along X, and turns round Y.
    let pose = |time: f32| {
        Transform::at(Vec3::X * 3.0 * time).with_rotation(Quat::from_rotation_y(0.5 * time)).with_scale(2.0)
    };
    let place = |time: f32| pose(time).translation + pose(time).rotation * Vec3::X * 2.0;
    let carried =
        |time: f32, point: Vec3| Vec3::X * 3.0 + (Vec3::Y * 0.5).cross(point - pose(time).translation);
    let velocity: Vec3 = carried(0.45, place(0.45)) + Vec3::Y * 2.0;
    for (setup, fps) in PATHS_AND_DRIVERS.into_iter().flat_map(|setup| [(setup, 10), (setup, 240)]) {
        let mut rig = setup.rig();
        let (id, instance) = rig.play(&effect);
        rig.particles.teleport(instance, pose(0.0)).unwrap();
        rig.step(0.0).unwrap();
        for frame in 1..=fps * 3 / 2 {
            rig.particles.set_transform(instance, pose(frame as f32 / fps as f32)).unwrap();
            rig.step(1.0 / fps as f32).unwrap();
            if frame == fps {
                assert_at(of_kind(&mut rig, id, 1)[0].position, place(0.45) + velocity * 0.55, 0.01);
            }
        }
        let (end, inverse) = (place(0.45) + velocity * 0.75, pose(1.2).rotation.inverse());
        let own_velocity: Vec3 = inverse * (velocity - carried(1.2, end)) / 2.0;
        assert_at(
            of_kind(&mut rig, id, 2)[0].position,
            inverse * (end - pose(1.2).translation) / 2.0 + own_velocity * 0.3,
            0.01,
        );
        assert_at(rig.particles.take_events()[0].position, place(0.45), 0.01);
    }
}

#[test]
fn a_kinds_rotation_turns_its_births_and_its_axis_and_its_shape_can_be_stretched() {
    let ring = effect(
        "[[kind]]\nrotation = [0, 0, 90]\n\
         birth = { shape = { type = 'ring', radius = 1 }, shape_scale = [2, 1, 0.5], offset = [0, 1, 0], velocity = [0, 4, 0] }",
    );
    let pane = single(
        "rotation = [0, 0, 90]\nlook = { facing = 'fixed', axis = [0, 0, 1], size = 2, aspect = 0.25 }",
    );
    for setup in PATHS {
        let mut rig = setup.rig();
        let (id, instance) = rig.play(&ring);
        rig.particles
            .emit(instance, &BurstDesc::new("particle", 50, Vec3::Z * 7.0).with_direction(Vec3::NEG_X))
            .unwrap();
        rig.step(0.1).unwrap();
        let particles = rig.snapshot(id).unwrap();
        assert_eq!(particles.len(), 50);
        // The burst and the kind each make a quarter turn round Z.
        for Particle { position, velocity, .. } in particles {
            assert_at(
                vec3((position.x / 2.0).hypot((position.z - 7.0) / 0.5), position.y, 0.0),
                vec3(1.0, -1.0, 0.0),
                3e-3,
            );
            assert_at(velocity, Vec3::NEG_Y * 4.0, 1e-3);
        }
        rig.particles.unload(id).unwrap();
        assert_eq!(lit_size(&rig.still(&pane, 0.1)), [8, 32]);
    }
}

#[test]
fn a_beam_joins_two_moving_points_and_its_picture_keeps_its_scale() {
    let mut beam = effect(
        "[[kind]]\nlife = inf\nspace = 'target'\nbirth = { bursts = [{ count = 2 }], shape.type = 'target', spacing = 'even' }\n\
         look = { size = 0.5, sprites = ['glow'], ribbon = { tile = 1, attached = false } }",
    );
    beam.kinds[0].look.sprites = vec![painted(64, 64, |place| Vec3::ONE.extend(0.6 + 0.4 * place.x))];
    for setup in PATHS {
        let mut rig = setup.rig();
        let (_, instance) = rig.play(&beam);
        for (from, to, seconds) in [
            (vec3(-1.5, 1.0, 0.0), vec3(1.5, 1.0, 0.0), 0.1),
            (vec3(0.5, 1.0, 0.0), vec3(0.5, -0.5, 0.0), 1.0 / 240.0),
        ] {
            let turned = Transform::at(from).with_rotation(Quat::from_rotation_x(from.x));
            rig.particles.set_transform(instance, turned).unwrap();
            rig.particles.set_target(instance, to).unwrap();
            let picture = rig.shot(seconds);
            assert_eq!(
                lit_size(&picture),
                ((to - from).abs().truncate() * 16.0).to_array().map(|side| (side as u32).max(8))
            );
            // The head is at the target, and each tile is a unit long.
            for along in [0.28125, 0.78125, 1.28125] {
                let point: Vec3 = to + (from - to).normalize() * along;
                assert_near(at(&picture, point.x, point.y).x, 0.2 + 0.8 * along.fract(), 0.02);
            }
            let bounds = rig.particles.bounds(instance).unwrap().unwrap();
            assert!(
                bounds.min.cmple(from.min(to) - 0.25).all() && bounds.max.cmpge(from.max(to) + 0.25).all(),
                "{bounds:?}"
            );
        }
        assert_eq!(rig.particles.instance(instance).unwrap().target, Some(vec3(0.5, -0.5, 0.0)));
        assert_refused(rig.particles.set_target(instance, Vec3::NAN), &["target", "finite"]);
    }
}

#[test]
fn births_lie_on_the_line_to_the_target_or_aim_at_it_and_the_file_gives_the_first() {
    let mut effect = effect(
        "target = [4, 0, 0]\n\
         [[kind]]\nname = 'line'\nbirth = { shape.type = 'target', spacing = 'even' }\n\
         [[kind]]\nname = 'aimed'\nbirth = { offset = [0, 3, 0], direction = 'target', speed = 5 }",
    );
    for (setup, space) in PATHS.into_iter().flat_map(|setup| [(setup, Space::World), (setup, Space::Local)]) {
        effect.space = space;
        let mut rig = setup.rig();
        let (id, instance) = rig.play(&effect);
        let (origin, turn) = (vec3(1.0, 2.0, 3.0), Quat::from_rotation_y(FRAC_PI_2));
        rig.particles.teleport(instance, Transform::at(origin).with_rotation(turn).with_scale(2.0)).unwrap();
        rig.particles.burst(instance, "line", 5, origin).unwrap();
        rig.particles.burst(instance, "aimed", 1, origin).unwrap();
        rig.step(0.1).unwrap();
        let own = |vector: Vec3| if space == Space::Local { vector } else { turn.inverse() * vector / 2.0 };
        let from: Vec3 = if space == Space::Local { Vec3::ZERO } else { origin };
        let mut line: Vec<Vec3> =
            of_kind(&mut rig, id, 0).iter().map(|particle| own(particle.position - from)).collect();
        line.sort_by(|first, second| first.x.total_cmp(&second.x));
        assert_eq!(line.len(), 5);
        (0..).zip(line).for_each(|(index, place)| assert_at(place, Vec3::X * index as f32, 1e-3));
        assert_at(own(of_kind(&mut rig, id, 1)[0].velocity), vec3(4.0, -3.0, 0.0), 1e-3);
    }
}

#[test]
fn a_swarm_homes_in_on_a_moving_target_and_dies_there_even_as_the_origin_shifts() {
    let swarm = effect(
        "[[kind]]\nlife = 20\nreport = ['death']\nbirth = { bursts = [{ count = 30 }], speed = 4 }\n[kind.motion]\ndrag = 4\n\
         forces = [{ anchor = 'target', strength = 40, radius = 1000 }]\nkills = [{ shape = { type = 'sphere', radius = 0.5 }, anchor = 'target' }]",
    );
    for (setup, fps) in PATHS.into_iter().flat_map(|setup| [(setup, 10), (setup, 240)]) {
        let mut rig = setup.rig();
        let (_, instance) = rig.play(&swarm);
        let mut shift = Vec3::ZERO;
        for frame in 1..=2 * fps {
            // The target runs along the line x = 8, y = 0.
            rig.particles
                .set_target(instance, vec3(8.0, 0.0, 2.0 * frame as f32 / fps as f32) + shift)
                .unwrap();
            if frame == fps / 2 {
                shift = Vec3::Y * 50.0;
                rig.particles.shift_origin(shift).unwrap();
            }
            rig.step(1.0 / fps as f32).unwrap();
        }
        assert_eq!(rig.alive(), 0);
        let events = rig.particles.take_events();
        assert_eq!(events.len(), 30);
        for place in events.iter().map(|event| event.position - shift) {
            assert!((place.x - 8.0).hypot(place.y) <= 0.51 && place.z > 1.0, "{place}");
        }
    }
}

#[test]
fn a_particle_in_the_targets_space_arrives_on_time_however_far_that_is() {
    let bolt = effect(
        "[[kind]]\nname = 'bolt'\nlife = 0.5\nspace = 'target'\nreport = ['death']\nbirth = { bursts = [{ count = 1 }], velocity = [0, 2, 0] }\n\
         [[kind]]\nname = 'trail'\nlife = 9\nbirth = { parent = { kind = 'bolt', on = 'life', every = 0.1 } }",
    );
    for (setup, target) in
        PATHS.into_iter().flat_map(|setup| [(setup, vec3(3.0, -4.0, 1.0)), (setup, vec3(-200.0, 0.0, 90.0))])
    {
        let mut rig = setup.rig();
        let (id, instance) = rig.play(&bolt);
        rig.particles.set_target(instance, target).unwrap();
        rig.run(1.0, 7.0).unwrap();
        let trail = of_kind(&mut rig, id, 1);
        assert_eq!(trail.len(), 5);
        trail.iter().for_each(|point| {
            assert_at(point.position, target * 2.0 * (1.0 - point.age), 1e-3 * target.length())
        });
        let arrival = rig.particles.take_events()[0];
        assert_at(arrival.position, target, 1e-3 * target.length());
        assert_at(arrival.velocity, target * 2.0, 1e-3 * target.length());
    }
}

#[test]
fn spaces_that_cannot_work_are_refused_by_their_keys() {
    let refused = |text: &str, words: &[&str]| {
        assert_refused(Effect::from_toml(&format!("version = 1\n{text}")), words)
    };
    refused("space = 'parent'\n[[kind]]", &["space", "whole effect"]);
    refused("[[kind]]\nspace = 'target'\nmotion.colliders = [{ anchor = 'world' }]", &["space", "anchored"]);
    refused("[[kind]]\nspace = 'parent'", &["space", "birth.parent"]);
    let follower = |keys: &str| {
        format!(
            "[[kind]]\nname = 'a'\n[[kind]]\nname = 'b'\nspace = 'parent'\nbirth.parent = {{ kind = 'a', on = 'birth' }}\n{keys}"
        )
    };
    refused(&follower("birth.rate = 1"), &["space", "rate"]);
    refused(&follower("life = inf"), &["space", "inf"]);
    refused(&follower("motion.colliders = [{}]"), &["space", "colliders"]);
    refused(
        &follower("[[kind]]\nspace = 'parent'\nbirth.parent = { kind = 'b', on = 'life' }"),
        &["space", "does not follow"],
    );
    refused(
        "[[kind]]\nname = 'a'\n[[kind]]\nrecycle_at = 5\nbirth.parent.kind = 'a'",
        &["recycle_at", "parent"],
    );
    refused("[[kind]]\nphases = {}", &["phases", "inf"]);
    refused("[[kind]]\nmotion.wrap = [1, 1, 1]\nlook.ribbon = {}", &["wrap", "ribbon"]);
    refused(
        "parameters.n = 2\n[[kind]]\nname = 'a'\n[[kind]]\nscale_by.count = 'n'\nbirth.parent.kind = 'a'",
        &["count", "0 to 1"],
    );
}

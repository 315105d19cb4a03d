//! Who is born when and where.

use ash_particles::Transform;
use ash_particles::glam::{Quat, Vec3};

use crate::support::*;

fn sorted(values: impl Iterator<Item = f32>) -> Vec<f32> {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f32::total_cmp);
    values
}

#[test]
fn births_lie_evenly_along_a_move_and_none_along_a_teleport() {
    for setup in ALL {
        let mut rig = setup.rig();
        let (id, instance) = rig.play(&effect("[[kind]]\nlife = 10\nbirth.rate = 1000"));
        rig.step(0.0).unwrap();
        rig.particles.set_transform(instance, Vec3::X * 10.0).unwrap();
        rig.step(0.1).unwrap();
        rig.particles.teleport(instance, Vec3::X * 50.0).unwrap();
        rig.step(0.1).unwrap();

        let places = sorted(rig.snapshot(id).unwrap().iter().map(|particle| particle.position.x));
        assert_eq!(places.len(), 200);
        (0..100).for_each(|index| assert_near(places[index], (index as f32 + 0.5) / 10.0, 1e-4));
        assert!(places[100..].iter().all(|&place| place == 50.0));
    }
}

#[test]
fn a_slow_rate_gives_the_same_particles_at_any_frame_rate() {
    let slow = effect(
        "[[kind]]\nlife = 10\nbirth = { rate = 7, speed = 2 }\nmotion = { acceleration = [0, -1, 0], drag = 0.4 }",
    );
    let mut random = Random(1);
    let uneven: Vec<_> =
        (0..50).map(|_| random.between(0.0, 0.08)).flat_map(|cut| [cut, 0.08 - cut]).collect();
    for setup in ALL {
        let mut rig = setup.rig();
        let (id, instance) = rig.play(&slow);
        for steps in [vec![1.0 / 24.0; 96], vec![1.0 / 60.0; 240], vec![1.0 / 240.0; 960], uneven.clone()] {
            rig.particles.reset(instance).unwrap();
            steps.into_iter().for_each(|step| rig.step(step).unwrap());
            let particles = rig.snapshot(id).unwrap();
            assert_eq!(particles.len(), 28);
            reference::assert_matches(&particles, &slow, 4.0, 5e-3, 0.0);
        }
    }
}

#[test]
fn lowering_the_rate_kills_nothing_and_keeps_births_even() {
    let with_rate = |rate| effect(&format!("[[kind]]\nlife = 10\nbirth.rate = {rate}"));
    for (setup, by_replacing) in ALL.into_iter().flat_map(|setup| [(setup, false), (setup, true)]) {
        let mut rig = setup.rig();
        let (id, instance) = rig.play(&with_rate(100));
        rig.run(1.0, 30.0).unwrap();
        if by_replacing {
            rig.particles.replace(id, &with_rate(10))
        } else {
            rig.particles.set_rate(instance, 0.1)
        }
        .unwrap();
        rig.run(1.0, 30.0).unwrap();

        let ages = sorted(rig.snapshot(id).unwrap().iter().map(|particle| particle.age));
        assert_eq!(ages.len(), 110);
        ages[..10].windows(2).for_each(|pair| assert_near(pair[1] - pair[0], 0.1, 1e-4));
        ages[10..].windows(2).for_each(|pair| assert_near(pair[1] - pair[0], 0.01, 1e-4));
    }
}

#[test]
fn every_shape_direction_and_distribution_matches_the_reference() {
    let shapes = [
        "type = 'point'",
        "type = 'sphere', radius = [1, 2]",
        "type = 'ball', radius = 2",
        "type = 'box', size = [1, [1, 2], 3]",
        "type = 'disc', radius = 2",
        "type = 'ring', radius = { min = 1, max = 2, distribution = 'low' }",
        "type = 'cone', angle = [20, 40], radius = 0.5",
        "type = 'line', to = [[-1, 1], 2, { min = 0, max = 3, distribution = 'low' }]",
    ];
    let kind = |(index, (shape, direction))| {
        format!(
            "[[kind]]\nname = '{index}'\nlife = [0.5, 2]\n[kind.birth]\nrate = [40, 60]\nshape = {{ {shape} }}\ndirection = '{direction}'\n\
            speed = {{ min = 1, max = 3, distribution = 'triangular' }}\noffset = [[0, 1], 2, 0]\nvelocity = [0, [1, 2], -1]\ndirection_scale = [1, [0.2, 0.8], 2]\n"
        )
    };
    let combinations =
        shapes.iter().flat_map(|shape| ["outward", "random", "tangent"].map(|direction| (shape, direction)));
    let shapes = effect(&combinations.enumerate().map(kind).collect::<String>());
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        let (id, _) = rig.play(&shapes);
        rig.run(1.5, 10.0).unwrap();
        reference::assert_matches(&rig.snapshot(id).unwrap(), &shapes, 1.5, 0.02, 0.0);
    }
}

#[test]
fn timed_bursts_loops_durations_and_prewarm_match_the_reference() {
    let kind = "[[kind]]\nlife = 2.2\nbirth = { rate = 11, speed = 1, bursts = [{ count = [5, 20], time = [0.1, 0.2], every = 0.13, times = [2, 7] }, { count = 3, every = 0.31 }] }";
    for setup in PATHS {
        let mut rig = setup.rig();
        for timeline in [
            "",
            "duration = 1.1",
            "duration = [0.7, 0.9]\nlooping = true",
            "prewarm = [6, 8]\nduration = 0.9\nlooping = true",
        ] {
            let effect = effect(&format!("{timeline}\n{kind}"));
            for frames_a_second in [0.8, 40.0] {
                let (id, _) = rig.play(&effect);
                rig.run(2.5, frames_a_second).unwrap();
                reference::assert_matches(&rig.snapshot(id).unwrap(), &effect, 2.5, 1e-3, 0.0);
                rig.particles.unload(id).unwrap();
            }
        }
        assert_eq!(rig.stats().unwrap().dropped, 0);
    }
}

#[test]
fn each_instance_draws_its_own_prewarm_and_number_of_repeats() {
    let varied = effect(
        "prewarm = [1, 3]\n[[kind]]\nlife = 9\nbirth.bursts = [{ count = 1, every = 0.1, times = [2, 5] }]",
    );
    for setup in PATHS {
        let mut rig = setup.rig();
        let id = rig.particles.load(&varied).unwrap();
        let instances: Vec<_> = (0..200).map(|_| rig.particles.spawn(id, Vec3::ZERO).unwrap()).collect();
        let particles = rig.snapshot(id).unwrap();

        let ages = sorted(instances.iter().map(|&instance| rig.particles.age(instance).unwrap() as f32));
        [(0, 1.0), (100, 2.0), (199, 3.0)]
            .into_iter()
            .for_each(|(rank, age)| assert_near(ages[rank], age, 0.2));
        let count = |&instance| particles.iter().filter(|particle| particle.instance == instance).count();
        let mut counts = sorted(instances.iter().map(|instance| count(instance) as f32));
        counts.dedup();
        assert_eq!(counts, [2.0, 3.0, 4.0, 5.0]);
    }
}

#[test]
fn three_generations_within_one_step_match_the_reference() {
    let family = effect(
        "[[kind]]\nname = 'a'\nlife = [0.02, 0.3]\nbirth = { rate = 20, speed = 3 }\nmotion.acceleration = [0, -5, 0]\n\
        [[kind]]\nname = 'b'\nlife = [0.01, 0.05]\nbirth = { parent = { kind = 'a', on = 'life', every = [0.01, 0.05] }, inherit_velocity = 0.5 }\n\
        [[kind]]\nname = 'c'\nlife = 0.03\nbirth = { parent = { kind = 'b', count = [1, 3] }, speed = 1, inherit_velocity = 1 }\n\
        [[kind]]\nname = 'd'\nlife = 0.7\nbirth = { parent = { kind = 'c', count = 2 }, speed = 1 }",
    );
    for (setup, frames_a_second) in ALL.into_iter().flat_map(|setup| [(setup, 2.0), (setup, 120.0)]) {
        let mut rig = setup.rig();
        let (id, _) = rig.play(&family);
        rig.run(1.5, frames_a_second).unwrap();
        reference::assert_matches(&rig.snapshot(id).unwrap(), &family, 1.5, 5e-3, 0.0);
        assert_eq!(rig.particles.stats().dropped, 0);
    }
}

#[test]
fn bursts_of_any_size_come_whole_from_instances_and_from_parents() {
    let big = effect(
        "[[kind]]\nname = 'shell'\nlife = 0.1\nbirth.bursts = [{ count = 2 }]\n\
        [[kind]]\nname = 'child'\nbirth = { parent = { kind = 'shell', count = 50001 }, bursts = [{ count = 200003 }] }",
    );
    let wide = (0..16)
        .map(|child| format!("[[kind]]\nname = '{child}'\nbirth.parent = {{ kind = 'middle', count = 3 }}\n"))
        .collect::<String>();
    let wide = effect(&format!(
        "[[kind]]\nname = 'root'\nlife = 0.05\nbirth.bursts = [{{ count = 1 }}]\n\
        [[kind]]\nname = 'middle'\nlife = 0.05\nbirth.parent = {{ kind = 'root', count = 37 }}\n{wide}"
    ));
    for setup in ALL {
        let mut rig = setup.rig();
        let [big, wide] = [&big, &wide].map(|effect| rig.play(effect).0);
        rig.step(0.2).unwrap();
        assert_eq!(rig.stats().unwrap().dropped, 0);
        assert_eq!(rig.particles.effect_stats(big).unwrap().alive, 300_005);
        assert_eq!(rig.particles.effect_stats(wide).unwrap().alive, 37 * 16 * 3);
    }
}

#[test]
fn a_full_pool_keeps_its_particles_and_counts_the_births_it_drops() {
    let crowded = effect(
        "capacity = 101\n[[kind]]\nname = 'old'\nlife = 9\nbirth.bursts = [{ count = 90 }, { count = 1000000, time = 1.2 }]\n\
        [[kind]]\nname = 'shell'\nlife = 0.7\nbirth.bursts = [{ count = 2 }]\n\
        [[kind]]\nname = 'child'\nlife = 9\nbirth.parent = { kind = 'shell', count = 40 }",
    );
    for setup in ALL {
        let mut rig = setup.rig();
        let (id, _) = rig.play(&crowded);
        for (alive, dropped) in [(92, 0), (101, 69), (101, 1_000_069)] {
            rig.step(0.5).unwrap();
            let old = rig.snapshot(id).unwrap().into_iter().filter(|particle| particle.kind == 0).count();
            let stats = rig.particles.effect_stats(id).unwrap();
            assert_eq!((old, stats.alive, stats.dropped), (90, alive, dropped));
        }
    }
}

#[test]
fn births_by_distance_are_evenly_spaced_and_inherit_the_velocity() {
    for setup in PATHS {
        let mut rig = setup.rig();
        let (id, instance) =
            rig.play(&effect("[[kind]]\nlife = 10\nbirth = { per_distance = 4, inherit_velocity = 0.5 }"));
        for x in [0.0, 0.1, 1.7, 1.7, 5.0] {
            rig.particles.set_transform(instance, Vec3::X * x).unwrap();
            rig.step(0.5).unwrap();
        }
        let particles = rig.snapshot(id).unwrap();
        let birthplaces =
            sorted(particles.iter().map(|particle| particle.position.x - particle.velocity.x * particle.age));
        assert_eq!(birthplaces.len(), 20);
        (0..20).for_each(|index| assert_near(birthplaces[index], (index as f32 + 0.5) / 4.0, 1e-4));
        particles.iter().for_each(|particle| {
            assert_near(particle.velocity.x, if particle.age < 0.5 { 3.3 } else { 1.6 }, 1e-4)
        });
    }
}

#[test]
fn bursts_from_code_appear_at_their_place_in_either_space() {
    let transform = Transform::at(Vec3::Y).with_rotation(Quat::from_rotation_z(1.0)).with_scale(2.0);
    for (setup, space) in PATHS.into_iter().flat_map(|setup| [(setup, "world"), (setup, "local")]) {
        let mut rig = setup.rig();
        let (id, instance) = rig.play(&effect(&format!(
            "space = '{space}'\n[[kind]]\nname = 'a'\n[[kind]]\nname = 'hit'\nlook.size = 0.1"
        )));
        rig.particles.teleport(instance, transform).unwrap();
        rig.run(5.0, 2.0).unwrap();
        assert!(rig.particles.is_finished(instance).unwrap());
        assert_refused(
            rig.particles.burst(instance, "hti", 1, Vec3::ZERO),
            &["\"hti\"", "did you mean \"hit\""],
        );

        (0..2).for_each(|_| rig.particles.burst(instance, "hit", 5, Vec3::new(1.0, -1.0, 0.0)).unwrap());
        assert_color(at(&rig.shot(0.3), 1.0, -1.0), [10.0; 3], 0.0);
        let mut ids: Vec<_> =
            rig.snapshot(id).unwrap().iter().map(|particle| (particle.kind, particle.id)).collect();
        ids.dedup();
        assert!(ids.len() == 10 && ids.iter().all(|&(kind, _)| kind == 1));
    }
}

#[test]
fn an_aimed_and_scaled_instance_turns_its_births_within_the_step() {
    for setup in PATHS {
        let mut rig = setup.rig();
        let (id, instance) =
            rig.play(&effect("[[kind]]\nlife = 5\nbirth = { rate = 10, velocity = [0, 1, 0] }"));
        rig.particles.teleport(instance, Transform::IDENTITY.with_scale(3.0)).unwrap();
        rig.step(0.0).unwrap();
        rig.particles
            .set_transform(instance, Transform::IDENTITY.with_scale(3.0).aimed(Vec3::X * 9.0))
            .unwrap();
        rig.step(1.0).unwrap();
        let particles = rig.snapshot(id).unwrap();
        assert_eq!(particles.len(), 10);
        for particle in particles {
            assert_near(particle.velocity.length(), 3.0, 1e-4);
            assert_near(
                particle.velocity.angle_between(Vec3::Y).to_degrees(),
                90.0 * (1.0 - particle.age),
                1.0,
            );
        }
    }
}

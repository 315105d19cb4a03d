//! Forces, collisions and kill volumes.

use ash_particles::Transform;
use ash_particles::glam::{Vec3, vec3};
use host::{Mesh, ScreenSpec, Shot};

use crate::support::*;

#[test]
fn drag_wind_and_forces_match_the_reference() {
    let motions = [
        "acceleration = [[-1, 1], -3, 0], drag = [0.1, 30], wind = [2, 0, [-1, 1]]",
        "forces = [{ type = 'attractor', strength = [3, 6], center = [0, 4, 0], radius = 2 }]",
        "drag = 0.5, forces = [{ type = 'vortex', strength = 3, pull = [0, 2], center = [4, 0, 0], axis = [0, 1, 1], radius = 3 }]",
        "forces = [{ type = 'turbulence', strength = 2, radius = 1.5, speed = 0.4 }, { type = 'attractor', strength = -1, center = [0, -4, 0] }]",
    ];
    let kind = |(index, motion)| {
        format!(
            "[[kind]]\nname = '{index}'\nlife = 1\nbirth = {{ rate = 40, speed = 1 }}\nmotion = {{ {motion} }}\n"
        )
    };
    let moving = effect(&motions.iter().enumerate().map(kind).collect::<String>());
    for (setup, frames_a_second) in
        PATHS_AND_DRIVERS.into_iter().flat_map(|setup| [(setup, 4.0), (setup, 100.0)])
    {
        let mut rig = setup.rig();
        let (id, _) = rig.play(&moving);
        rig.run(1.5, frames_a_second).unwrap();
        reference::assert_matches(&rig.snapshot(id).unwrap(), &moving, 1.5, 4e-3, 0.0);
    }
}

#[test]
fn colliders_kills_and_their_children_match_the_reference() {
    let solids = effect(
        "[[kind]]\nname = 'ball'\nlife = 0.6\nbirth = { rate = 300, speed = 5 }\n[kind.motion]\nacceleration = [0, -2, 0]\n\
        colliders = [\n{ shape = { type = 'plane', point = [0, -1, 0], normal = [0.2, 1, 0] }, bounce = [0.6, 0.9], friction = 0.1 },\n\
        { shape = { type = 'sphere', center = [0, 2, 0], radius = 1 }, bounce = 0.8 },\n\
        { shape = { type = 'box', center = [2, 0.5, 0], size = [1, 1.5, 2] }, response = 'die' }]\n\
        kills = [{ shape = { type = 'box', center = [-2, 0, 0], size = [1, 2, 2] } }, { shape = { type = 'sphere', center = [0, 0, -2], radius = 1 } }]\n\
        [[kind]]\nname = 'splash'\nlife = 0.3\nbirth.parent = { kind = 'ball', on = 'collision' }\n\
        [[kind]]\nname = 'ash'\nlife = 0.3\nbirth.parent = { kind = 'ball', on = 'death' }",
    );
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        let (id, _) = rig.play(&solids);
        rig.run(1.0, 20.0).unwrap();
        // A few graze an edge, or collide just when the id of their child changes.
        reference::assert_matches(&rig.snapshot(id).unwrap(), &solids, 1.0, 0.02, 0.02);
    }
}

#[test]
fn a_fast_drop_splashes_once_on_the_floor_and_bounces_as_physics_says() {
    let drop = effect(
        "[[kind]]\nname = 'drop'\nlife = 9\nbirth = { bursts = [{ count = 1 }], offset = [0, 7, 0], velocity = [0, -50, 0] }\n\
        motion = { acceleration = [0, -9.8, 0], colliders = [{ bounce = 0.2 }] }\n\
        [[kind]]\nname = 'splash'\nlife = 9\nbirth.parent = { kind = 'drop', on = 'collision' }",
    );
    let impact = (50.0_f32.powi(2) + 2.0 * 9.8 * 7.0).sqrt();
    for (setup, frames_a_second) in ALL.into_iter().flat_map(|setup| [(setup, 20.0), (setup, 240.0)]) {
        let mut rig = setup.rig();
        let (id, _) = rig.play(&drop);
        rig.run(1.0, frames_a_second).unwrap();
        let [drop, splash] = rig.snapshot(id).unwrap()[..] else {
            panic!("expected the drop and one splash")
        };
        assert_near(splash.position.y, 0.0, 1e-3);
        assert_near(splash.age, 1.0 - (impact - 50.0) / 9.8, 1e-4);
        let peak = drop.position.y + drop.velocity.y.powi(2) / (2.0 * 9.8);
        assert_near(peak, (0.2 * impact).powi(2) / (2.0 * 9.8), 2e-3);
    }
}

#[test]
fn nothing_tunnels_through_thin_solids() {
    for setup in PATHS {
        let mut rig = setup.rig();
        for shape in [
            "type = 'plane', point = [5, 0, 0], normal = [-1, 0, 0]",
            "type = 'box', center = [5, 0, 0], size = [0.01, 9, 9]",
            "type = 'sphere', center = [5, 0, 0], radius = 0.02",
        ] {
            for (list, survivors) in [("colliders", 100), ("kills", 0)] {
                let (id, _) = rig.play(&effect(&format!(
                    "[[kind]]\nbirth = {{ bursts = [{{ count = 100 }}], velocity = [[100, 2000], 0, 0] }}\nmotion.{list} = [{{ shape = {{ {shape} }} }}]"
                )));
                rig.step(0.1).unwrap();
                let particles = rig.snapshot(id).unwrap();
                assert_eq!(particles.len(), survivors, "{list} {shape}");
                assert!(
                    particles.iter().all(|particle| particle.position.x < 5.0 && particle.velocity.x < 0.0),
                    "{shape}"
                );
                rig.particles.unload(id).unwrap();
            }
        }
    }
}

#[test]
fn a_sliding_particle_stops_where_friction_says_and_makes_no_splashes() {
    let puck = effect(
        "[[kind]]\nname = 'puck'\nlife = 9\nbirth = { bursts = [{ count = 1 }], velocity = [4, 0, 0] }\n\
        motion = { acceleration = [0, -10, 0], colliders = [{ friction = 0.4 }] }\n\
        [[kind]]\nname = 'splash'\nlife = 9\nbirth.parent = { kind = 'puck', on = 'collision' }",
    );
    for (setup, frames_a_second) in PATHS.into_iter().flat_map(|setup| [(setup, 20.0), (setup, 240.0)]) {
        let mut rig = setup.rig();
        let (id, _) = rig.play(&puck);
        rig.run(2.0, frames_a_second).unwrap();
        let [puck] = rig.snapshot(id).unwrap()[..] else { panic!("expected the puck alone") };
        assert!(puck.position.abs_diff_eq(vec3(4.0 * 4.0 / (2.0 * 0.4 * 10.0), 0.0, 0.0), 0.04), "{puck:?}");
        assert!(puck.velocity.length() < 0.05, "{puck:?}");
    }
}

#[test]
fn solids_stand_in_the_world_or_move_with_the_instance_in_either_space() {
    for setup in PATHS {
        let mut rig = setup.rig();
        for (space, anchor, floor) in [
            ("world", "world", -1.0),
            ("world", "instance", 3.0),
            ("local", "world", -3.0),
            ("local", "instance", -1.0),
        ] {
            let (id, instance) = rig.play(&effect(&format!(
                "space = '{space}'\n[[kind]]\nlife = 9\nbirth = {{ bursts = [{{ count = 1 }}], velocity = [0, -9, 0] }}\n\
                motion.colliders = [{{ shape = {{ type = 'plane', point = [0, -1, 0] }}, anchor = '{anchor}', bounce = 0 }}]"
            )));
            rig.particles.teleport(instance, Transform::at(Vec3::Y * 5.0).with_scale(2.0)).unwrap();
            rig.run(1.0, 10.0).unwrap();
            assert_near(rig.snapshot(id).unwrap()[0].position.y, floor, 1e-3);
        }
    }
}

#[test]
fn a_kill_volume_can_keep_particles_inside() {
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.play(&effect("[[kind]]\nlife = 9\nbirth = { rate = 100, speed = 2 }\nmotion.kills = [{ shape = { type = 'sphere', radius = 1 }, side = 'outside' }]"));
        rig.run(2.0, 30.0).unwrap();
        assert_eq!(rig.alive(), 50);
    }
}

#[test]
fn particles_land_on_what_the_depth_buffer_shows() {
    let hail = effect(
        "[[kind]]\nlife = 9\nbirth = { bursts = [{ count = 200 }], shape = { type = 'box', size = [8, 0, 2] }, offset = [0, 3, 0], velocity = [0, -20, 0] }\n\
        motion.colliders = [{ shape = { type = 'depth', thickness = 0.5 }, bounce = 0 }]",
    );
    for (setup, reverse_z, samples) in
        [(Setup::Feedback, false, 1), (Setup::Compute, true, 4), (Setup::SwiftShader, true, 1)]
    {
        let mut rig = setup.rig_with(ScreenSpec { reverse_z, samples, ..ScreenSpec::new(256, 256) });
        let mut table = Mesh::default();
        table.wall(vec3(-3.0, 1.0, 0.0), Vec3::X * 3.0, Vec3::NEG_Z * 3.0, Vec3::ONE);
        rig.set_scenery(&table).unwrap();
        rig.look(&Shot { eye: vec3(0.0, 9.0, 9.0), ..Shot::default() });
        let (id, _) = rig.play(&hail);
        [0.0, 0.05, 0.1, 0.1].into_iter().for_each(|step| rig.draw(step).unwrap());

        let particles = rig.snapshot(id).unwrap();
        assert_eq!(particles.len(), 200);
        for particle in particles.iter().filter(|particle| particle.position.x.abs() > 0.2) {
            assert_near(particle.position.y, if particle.position.x < 0.0 { 1.0 } else { -2.0 }, 0.05);
        }
    }
}

#[test]
#[should_panic = "more than once"]
fn the_reference_refuses_a_particle_that_is_there_twice() {
    let (mut rig, effect) = (Setup::Compute.rig(), single(""));
    let (id, _) = rig.play(&effect);
    rig.step(0.5).unwrap();
    reference::assert_matches(&rig.snapshot(id).unwrap().repeat(2), &effect, 0.5, 1e-3, 1.0);
}

/// The reference repeats the lattice of the noise, so this holds it to what a curl must be, whatever its lattice.
#[test]
fn turbulence_has_no_divergence_no_mean_and_about_its_strength() {
    const APART: f32 = 0.01;
    const SECONDS: f32 = 0.004;
    let probe = effect("[[kind]]\nmotion.forces = [{ type = 'turbulence', strength = 5, radius = 2 }]");
    for setup in PATHS {
        let (mut rig, mut random) = (setup.rig(), Random(3));
        let (id, instance) = rig.play(&probe);
        // Six probes at rest round each of many places. The velocity that each gains tells the acceleration where it is.
        let stencil = |middle: Vec3| Vec3::AXES.map(|axis| [middle + axis * APART, middle - axis * APART]);
        let places: Vec<[[Vec3; 2]; 3]> = (0..150).map(|_| stencil(random.vector(20.0))).collect();
        for &place in places.as_flattened().as_flattened() {
            rig.particles.burst(instance, "particle", 1, place).unwrap();
        }
        rig.step(SECONDS).and(rig.step(SECONDS)).unwrap();
        let particles = rig.snapshot(id).unwrap();
        let acceleration = |place: Vec3| {
            let probe =
                particles.iter().find(|particle| particle.position.distance(place) < APART / 2.0).unwrap();
            probe.velocity / probe.age
        };
        let slopes = |pairs: &[[Vec3; 2]; 3]| {
            Vec3::from(
                [0, 1, 2].map(|axis| (acceleration(pairs[axis][0]) - acceleration(pairs[axis][1]))[axis]),
            )
        };
        let divergence: f32 = places.iter().map(|pairs| slopes(pairs).element_sum().abs()).sum();
        let change: f32 = places.iter().map(|pairs| slopes(pairs).abs().element_sum()).sum();
        assert!(divergence < 0.02 * change, "{divergence} of {change}");

        let samples = || places.iter().map(|pairs| acceleration(pairs[0][0]));
        let strength = (samples().map(Vec3::length_squared).sum::<f32>() / 150.0).sqrt();
        assert!(
            (2.5..10.0).contains(&strength) && (samples().sum::<Vec3>() / 150.0).length() < 0.25 * strength,
            "{strength}"
        );
    }
}

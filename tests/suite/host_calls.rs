//! The host's own numbers, births as events, layers of colliders, names that are looked up once, and seeking.

use ash_particles::effect::{Event, Parameter, Volume};
use ash_particles::glam::{Quat, Vec3, vec3};
use ash_particles::{BurstDesc, Effect, KindId, ParameterId, ParticleEvent, Transform};

use crate::support::*;

fn events(rig: &mut Checked) -> Vec<ParticleEvent> {
    rig.stats().unwrap();
    rig.particles.take_events()
}

#[test]
fn each_birth_is_reported_once_where_it_happens_with_the_hosts_number() {
    let family = "[[kind]]\nlife = 0.2\nreport = ['birth', 'death']\nbirth = { rate = 10, velocity = [0, 1, 0] }\n\
        [[kind]]\nname = 'child'\nreport = ['birth']\nbirth.parent = { kind = 'particle', count = 2, delay = 0.12 }";
    for (setup, (space, rate)) in
        ALL.into_iter().zip([("world", 10.0), ("local", 240.0), ("world", 240.0), ("local", 10.0)])
    {
        let mut rig = setup.rig();
        let (_, instance) = rig.play(&effect(&format!("space = '{space}'\n{family}")));
        rig.particles.set_user_data(instance, u64::MAX - 7).unwrap();
        rig.step(0.0).unwrap();
        for frame in 1..=rate as u32 {
            rig.particles.set_transform(instance, Vec3::X * 4.0 * frame as f32 / rate).unwrap();
            rig.step(1.0 / rate).unwrap();
        }
        let all: Vec<ParticleEvent> = events(&mut rig);
        let of = |kind: usize, event: Event| {
            Vec::from_iter(all.iter().filter(move |it| (it.kind, it.event) == (kind, event)))
        };
        assert_eq!(
            [of(0, Event::Birth).len(), of(0, Event::Death).len(), of(1, Event::Birth).len()],
            [10, 8, 14]
        );
        assert!(all.iter().all(|event| event.user_data == u64::MAX - 7));
        // A stream's births are due in the middle of each interval.
        for (number, birth) in of(0, Event::Birth).into_iter().enumerate() {
            assert!(birth.position.abs_diff_eq(Vec3::X * 0.4 * (number as f32 + 0.5), 1e-3), "{birth:?}");
            assert!(birth.velocity.abs_diff_eq(Vec3::Y, 1e-4) && birth.normal == Vec3::ZERO, "{birth:?}");
        }

        // A burst in a step of no time, of an instance that is gone before its events arrive.
        rig.particles
            .set_user_data(instance, 5)
            .and(rig.particles.burst(instance, "particle", 300, Vec3::Z))
            .unwrap();
        assert_eq!(rig.particles.instance(instance).unwrap().user_data, 5);
        rig.step(0.0).unwrap();
        rig.particles.remove(instance).unwrap();
        let all: Vec<ParticleEvent> = events(&mut rig);
        assert_eq!(all.len(), 300);
        assert!(all.iter().all(
            |it| (it.event, it.user_data) == (Event::Birth, 5) && it.position.abs_diff_eq(Vec3::Z, 1e-4)
        ));
    }
}

#[test]
fn a_kind_meets_only_the_colliders_in_its_layers() {
    let kind = |name: &str, keys: &str| {
        format!(
            "[[kind]]\nname = '{name}'\nlife = 9\nbirth = {{ bursts = [{{ count = 1 }}], velocity = [0, -5, 0] }}\nmotion = {{ {keys} }}\n"
        )
    };
    let hits = "colliders = [{ shape = { type = 'host' }, bounce = 0 }]";
    let kinds = [
        kind("any", hits),
        kind("second", &format!("{hits}, host_layers = 0b010")),
        kind("third", &format!("{hits}, host_layers = 0b1100")),
        kind("none", &format!("{hits}, host_layers = 0b10000")),
        kind("killed", "kills = [{ shape = { type = 'host' } }], host_layers = 0b100"),
        kind("spared", "kills = [{ shape = { type = 'host' } }], host_layers = 0"),
    ];
    for (setup, rate) in PATHS.into_iter().zip([10.0, 240.0]) {
        let mut rig = setup.rig();
        let (id, _) = rig.play(&effect(&kinds.concat()));
        let floors = [1.0, 2.0, 3.0]
            .map(|depth| rig.particles.add_collider(Volume::GROUND, Vec3::NEG_Y * depth).unwrap());
        rig.particles
            .set_collider_layers(floors[1], 0b010)
            .and(rig.particles.set_collider_layers(floors[2], 0b110))
            .unwrap();
        rig.run(1.0, rate).unwrap();
        let found = Vec::from_iter(
            rig.snapshot(id).unwrap().iter().map(|it| (it.kind, (10.0 * it.position.y).round())),
        );
        assert_eq!(found, [(0, -10.0), (1, -20.0), (2, -30.0), (3, -50.0), (5, -50.0)]);
        rig.particles.remove_collider(floors[0]).unwrap();
        assert_refused(rig.particles.set_collider_layers(floors[0], 1), &["collider", "removed"]);
    }
}

#[test]
fn ids_stand_for_names_and_outlast_a_reload_that_reorders_them() {
    let spark = "[[kind]]\nname = 'spark'\nlife = 9\nscale_by.speed = 'power'\nbirth.velocity = [1, 0, 0]\n";
    for setup in PATHS {
        let mut rig = setup.rig();
        let (id, instance) = rig.play(&effect(&format!("parameters.power = 1\n{spark}")));
        let (power, kind) =
            (rig.particles.parameter_id(id, "power").unwrap(), rig.particles.kind_id(id, "spark").unwrap());
        assert_eq!(
            (ParameterId::from_bits(power.to_bits()), KindId::from_bits(kind.to_bits())),
            (power, kind)
        );
        rig.particles
            .replace(
                id,
                &effect(&format!("parameters = {{ heat = 7, power = 1 }}\n[[kind]]\nname = 'ash'\n{spark}")),
            )
            .unwrap();
        rig.particles.set_parameter_by_id(instance, power, 3.0).unwrap();
        rig.particles.emit(instance, &BurstDesc::by_id(kind, 1, Vec3::ZERO)).unwrap();
        rig.step(0.1).unwrap();
        let found = rig.snapshot(id).unwrap();
        assert_eq!((found.len(), found[0].kind, found[0].velocity), (1, 1, Vec3::X * 3.0));
        assert_eq!(rig.particles.parameter(instance, "power").unwrap(), Parameter::Float(3.0));

        assert_refused(rig.particles.parameter_id(id, "powr"), &["no parameter", "power"]);
        assert_refused(rig.particles.kind_id(id, "sparc"), &["no kind", "spark"]);
        assert_refused(rig.particles.set_parameter_by_id(instance, power, -1.0), &["power", "from 0"]);
        assert_refused(
            rig.particles.set_parameter_by_id(instance, ParameterId::from_bits(0), 1.0),
            &["no parameter"],
        );
        assert_refused(
            rig.particles.emit(instance, &BurstDesc::by_id(KindId::from_bits(9), 1, Vec3::ZERO)),
            &["no kind"],
        );
    }
}

#[test]
fn seeking_gives_the_particles_of_that_age_forward_and_back_and_reports_nothing() {
    let fountain: Effect = effect(
        "duration = 2\nlooping = true\n[[kind]]\nlife = [0.5, 0.9]\nreport = ['birth', 'death']\n\
         birth = { rate = 23, bursts = [{ count = 5, time = 0.31 }], speed = [1, 3] }\nmotion = { acceleration = [0, -5, 0], drag = 0.4 }\n\
         [[kind]]\nname = 'child'\nlife = 0.4\nbirth = { parent = { kind = 'particle', count = 2 }, speed = 1 }",
    );
    let place = Transform::at(vec3(1.0, 2.0, 3.0)).with_rotation(Quat::from_rotation_z(0.7));
    for setup in PATHS {
        let mut rig = setup.rig();
        let (id, instance) = rig.play(&fountain);
        rig.particles.teleport(instance, place).unwrap();
        let mut played = |seconds: f32| (rig.run(seconds, 10.0).unwrap(), rig.snapshot(id).unwrap()).1;
        let (early, late) = (played(0.6), played(8.0));
        events(&mut rig);
        rig.particles.pause(instance).unwrap();
        for (age, expected) in [(0.6, &early), (8.6, &late)] {
            rig.particles.seek(instance, age).unwrap();
            let found = rig.snapshot(id).unwrap();
            assert!(
                found.len() == expected.len() && found.len() > 10,
                "{} against {}",
                found.len(),
                expected.len()
            );
            for (found, expected) in found.iter().zip(expected) {
                assert!(
                    found.id == expected.id && found.position.abs_diff_eq(expected.position, 2e-3),
                    "{found:?} {expected:?}"
                );
            }
            assert_near(rig.particles.age(instance).unwrap() as f32, age as f32, 1e-5);
        }
        assert_eq!(events(&mut rig), []);
        for bad in [-1.0, f64::NAN, 1e7, f64::INFINITY] {
            assert_refused(rig.particles.seek(instance, bad), &["the age"]);
        }

        // An immortal is there however far off the age is, and the age takes the place of the prewarm.
        let (id, instance) =
            rig.play(&effect("prewarm = 3\n[[kind]]\nlife = inf\nbirth.bursts = [{ count = 2 }]"));
        for age in [1.0, 5000.0] {
            rig.particles.seek(instance, age).unwrap();
            let found = rig.snapshot(id).unwrap();
            assert_eq!(
                (found.len(), found[0].age, rig.particles.age(instance).unwrap()),
                (2, age.min(128.0) as f32, age)
            );
        }
    }
}

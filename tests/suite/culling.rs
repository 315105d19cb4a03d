//! Bounds, masks, and paying less for what is not seen.

use ash_particles::effect::Space;
use ash_particles::glam::camera::rh::view;
use ash_particles::glam::{Quat, Vec3, vec3};
use ash_particles::{BurstDesc, Effect, EffectId, InstanceId, Transform};

use crate::support::random_effect::Motion;
use crate::support::*;

/// The space that a snapshot gives a kind's places in.
fn stored_space(effect: &Effect, kind: usize) -> Space {
    match (effect.kinds[kind].space.unwrap_or(effect.space), &effect.kinds[kind].birth.parent) {
        (Space::Parent, Some(link)) => {
            stored_space(effect, effect.kinds.iter().position(|it| it.name == link.kind).unwrap())
        }
        (space, _) => space,
    }
}

/// Returns how many particles it checked.
#[track_caller]
fn assert_within_bounds(
    rig: &mut Checked,
    id: EffectId,
    instance: InstanceId,
    radius: impl Fn(usize) -> f32,
) -> usize {
    let (particles, transform) = (rig.snapshot(id).unwrap(), rig.particles.transform(instance).unwrap());
    let Some(bounds) = rig.particles.bounds(instance).unwrap() else { return 0 };
    for particle in &particles {
        let (effect, turn) = (rig.particles.effect(id).unwrap(), transform.rotation);
        let own_target: Vec3 = transform.translation + turn * effect.target * transform.scale;
        let way: Vec3 =
            rig.particles.instance(instance).unwrap().target.unwrap_or(own_target) - transform.translation;
        let place = match stored_space(effect, particle.kind) {
            Space::Local => transform.translation + turn * particle.position * transform.scale,
            Space::Target => {
                let right: Vec3 = (turn * Vec3::Y).cross(way).normalize();
                let aside: Vec3 =
                    right * particle.position.x + right.cross(way.normalize()) * particle.position.z;
                transform.translation + way * particle.position.y + aside * transform.scale
            }
            _ => particle.position,
        };
        let radius = radius(particle.kind);
        let is_inside = (place - radius).cmpge(bounds.min).all() && (place + radius).cmple(bounds.max).all();
        assert!(is_inside, "{particle:?} at {place} is outside {bounds:?}");
    }
    particles.len()
}

#[test]
fn no_particle_is_ever_outside_its_instances_bounds() {
    assert_bounds_hold(48, |random, case| effect(&random.family(case / 8, Motion::Chaotic)));
}

#[test]
fn bounds_hold_in_every_space_and_under_orbits_delays_wrapping_and_targets() {
    assert_bounds_hold(120, |random, case| random.rigged_family(case % 6));
}

fn assert_bounds_hold(cases: usize, random_effect: impl Fn(&mut Random, usize) -> Effect) {
    const LEAST_SCALE: f32 = 0.5;
    for setup in PATHS {
        let (mut rig, mut random, mut checked) = (setup.rig(), Random(11), 0);
        for case in 0..cases {
            let (effect, is_restless) = (random_effect(&mut random, case), case % 2 == 1);
            let (id, instance) = rig.play(&effect);
            println!("{}", effect.to_toml().unwrap());
            for _ in 0..12 {
                let turn = Quat::from_scaled_axis(random.vector(2.0));
                let transform = Transform::at(random.vector(5.0))
                    .with_rotation(turn)
                    .with_scale(random.between(LEAST_SCALE, 3.0));
                let may_be_burst: usize = if effect.kinds[1].space == Some(Space::Parent) { 1 } else { 2 };
                let burst = BurstDesc::new(random.pick(&["a", "b"][..may_be_burst]), 5, random.vector(9.0));
                match random.below(if is_restless { 8 } else { 24 }) {
                    0 | 1 => rig.particles.set_transform(instance, transform),
                    2 => rig.particles.teleport(instance, transform),
                    3 => rig.particles.emit(
                        instance,
                        &burst.with_velocity(random.vector(9.0)).with_direction(random.vector(1.0)),
                    ),
                    4 => rig.particles.set_wind(random.vector(9.0)),
                    5 => rig.particles.shift_origin(random.vector(3.0)),
                    6 => rig.particles.set_time_scale(instance, random.between(0.0, 3.0)),
                    7 => rig.particles.set_target(instance, random.vector(9.0)),
                    _ => Ok(()),
                }
                .unwrap();
                rig.step(random.between(0.01, 0.5)).unwrap();
                let radius = |kind: usize| effect.kinds[kind].look.size.min * LEAST_SCALE / 2.0;
                checked += assert_within_bounds(&mut rig, id, instance, radius);
            }
            // The next of its plan takes over the pipelines.
            rig.particles.remove(instance).unwrap();
        }
        assert!(checked > 10_000, "{checked}");
    }
}

#[test]
fn every_shipped_effect_has_bounds_that_hold_it() {
    let mut rig = Setup::Compute.rig();
    for name in Effect::shipped_names() {
        let (id, instance) = rig.play(&Effect::shipped(name).unwrap());
        let checked: usize = [0.1; 6]
            .into_iter()
            .chain([0.7; 12])
            .map(|seconds| {
                (rig.step(seconds).unwrap(), assert_within_bounds(&mut rig, id, instance, |_| 0.0)).1
            })
            .sum();
        assert!(checked > 100, "{name}");
        rig.particles.unload(id).unwrap();
    }
}

#[test]
fn bounds_are_tight_for_simple_motion_and_given_ones_follow_the_instance() {
    let mut rig = Setup::Compute.rig();
    let (_, rising) =
        rig.play(&effect("[[kind]]\nlife = 2\nbirth = { rate = 9, velocity = [0, 3, 0] }\nlook.size = 0"));
    let bounds = rig.particles.bounds(rising).unwrap().unwrap();
    assert!(
        bounds.min.abs_diff_eq(Vec3::ZERO, 0.05) && bounds.max.abs_diff_eq(Vec3::Y * 6.0, 0.05),
        "{bounds:?}"
    );

    let (_, given) = rig.play(&effect("bounds = { min = [0, 0, 0], max = [1, 2, 3] }\n[[kind]]"));
    rig.particles.teleport(given, Transform::at(Vec3::X).with_scale(2.0)).unwrap();
    let bounds = rig.particles.bounds(given).unwrap().unwrap();
    assert_eq!((bounds.min, bounds.max), (Vec3::X, vec3(3.0, 4.0, 6.0)));
}

#[test]
fn a_view_draws_only_the_instances_that_it_can_see_and_that_its_mask_admits() {
    for setup in ALL {
        let mut rig = setup.rig();
        let (id, first) = rig.play(&single("life = 9\nlook.size = 0.5"));
        let second = rig.particles.spawn(id, Vec3::X).unwrap();
        rig.particles.spawn(id, Vec3::Z * 50.0).unwrap();
        rig.particles.set_view_mask(first, 0b01).and(rig.particles.set_view_mask(second, 0b10)).unwrap();
        let shown = |rig: &mut Checked, mask| {
            rig.camera.mask = mask;
            let picture = rig.shot(0.1);
            [0.0, 1.0].map(|x| at(&picture, x, 0.0).x)
        };
        assert_eq!(
            [0b01, 0b10, 0b11, 0].map(|mask| shown(&mut rig, mask)),
            [[1.0, 0.0], [0.0, 1.0], [1.0; 2], [0.0; 2]]
        );
        rig.particles.set_visible(first, false).unwrap();
        assert_eq!((shown(&mut rig, !0), rig.alive()), ([0.0, 1.0], 3));

        rig.step(0.1).unwrap();
        let alone = rig.stats().unwrap().commands;
        rig.camera.view = view::look_to_mat4(Vec3::X * 99.0, Vec3::NEG_Z, Vec3::Y);
        rig.draw(0.1).unwrap();
        assert_eq!(rig.stats().unwrap().commands, alone, "a view of nothing records nothing");
    }
}

#[test]
fn far_and_unseen_instances_have_fewer_births_and_still_evenly_spaced() {
    let stream = effect(
        "lod = { near = 12, far = 20, far_rate = 0.2, unseen_rate = 0.5 }\n[[kind]]\nlife = 1\nbirth.rate = 100\nlook.size = 0.1",
    );
    for setup in PATHS {
        let mut rig = setup.rig();
        let id = rig.particles.load(&stream).unwrap();
        let cases = [(Vec3::ZERO, 100), (Vec3::Z * -6.0, 60), (Vec3::Z * -15.0, 20), (Vec3::Z * 15.0, 50)];
        let instances = cases.map(|(place, count)| (rig.particles.spawn(id, place).unwrap(), count));
        (0..20).for_each(|_| rig.draw(0.07).unwrap());
        let particles = rig.snapshot(id).unwrap();
        for (instance, count) in instances {
            let mut ages: Vec<_> =
                particles.iter().filter(|each| each.instance == instance).map(|each| each.age).collect();
            ages.sort_by(f32::total_cmp);
            assert!(ages.len().abs_diff(count) <= 1, "{} for {count}", ages.len());
            ages.windows(2).for_each(|pair| assert_near(pair[1] - pair[0], 1.0 / count as f32, 1e-4));
        }
    }
}

#[test]
fn an_instance_that_sleeps_costs_nothing_and_wakes_as_if_it_had_run() {
    let family = "[[kind]]\nlife = [0.5, 1]\nbirth = { rate = 20, speed = 1 }\nmotion.acceleration = [0, -1, 0]\n\
        [[kind]]\nname = 'trail'\nlife = 0.4\nbirth.parent = { kind = 'particle', on = 'life', every = 0.15 }";
    for (setup, lod) in
        PATHS.into_iter().flat_map(|setup| [(setup, "sleep_unseen = 0.2"), (setup, "sleep_distance = 50")])
    {
        let mut rig = setup.rig();
        let (effect, home) = (effect(&format!("lod = {{ {lod} }}\n{family}")), rig.camera);
        let (id, instance) = rig.play(&effect);
        let mut age = 0.0;
        // Shorter than its particles' lives, and far longer.
        for frames_asleep in [6, 200] {
            (0..8).for_each(|_| rig.draw(0.125).unwrap());
            rig.camera.view = view::look_to_mat4(Vec3::X * 99.0, Vec3::NEG_Z, Vec3::Y);
            (0..frames_asleep).for_each(|_| rig.draw(0.125).unwrap());
            let commands = rig.stats().unwrap().commands;
            assert!(
                rig.particles.instance(instance).unwrap().is_asleep
                    && commands.draws + commands.dispatches == 0
            );

            rig.camera = home;
            rig.particles.announce_view(&home).unwrap();
            rig.draw(0.125).unwrap();
            age += f64::from(9 + frames_asleep) * 0.125;
            assert_eq!(rig.particles.age(instance).unwrap(), age);
            reference::assert_matches(&rig.snapshot(id).unwrap(), &effect, age, 5e-3, 0.0);
        }
    }
}

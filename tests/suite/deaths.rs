//! What happens as particles die: each death is reported once, and its room is free again.

use std::collections::BTreeSet;

use ash_particles::effect::Event;
use ash_particles::glam::Vec3;

use crate::support::*;

/// How many deaths of each kind have been reported since the last call. It fails if one was reported twice, or lost.
fn deaths(rig: &mut Checked) -> [usize; 2] {
    assert_eq!(rig.stats().unwrap().events_lost, 0);
    let events = rig.particles.take_events();
    let particles = BTreeSet::from_iter(events.iter().map(|event| (event.kind, event.id)));
    assert!(particles.len() == events.len() && events.iter().all(|each| each.event == Event::Death));
    [0, 1].map(|kind| events.iter().filter(|event| event.kind == kind).count())
}

#[test]
fn a_life_that_is_a_whole_number_of_steps_ends_in_one_event() {
    for setup in ALL {
        let mut rig = setup.rig();
        let (_, instance) = rig.play(&effect("[[kind]]\nlife = 1\nreport = ['death']"));
        rig.particles.burst(instance, "particle", 1, Vec3::ZERO).unwrap();
        rig.run(2.0, 60.0).unwrap();
        assert_eq!(deaths(&mut rig), [1, 0]);
    }
}

/// Lives are whole numbers of steps, since that is when rounding decides in which step one ends.
#[test]
fn each_birth_has_one_death_whatever_its_life_its_step_and_its_source() {
    for setup in PATHS_AND_DRIVERS {
        let (mut rig, mut random) = (setup.rig(), Random(5));
        for case in 0..24 {
            let rate: f32 = [10.0, 30.0, 60.0, 144.0, 240.0][random.below(5)];
            let steps: [usize; 2] = [1 + random.below(40), 1 + random.below(20)];
            let [life, child_life] = steps.map(|steps| steps as f32 / rate);
            let count: usize = 1 + random.below(5);
            let (is_scheduled, has_children, is_immortal) = (case % 3 > 0, case % 2 == 1, case % 6 == 5);
            let mut text = format!(
                "space = '{}'\n{}\n[[kind]]\nlife = {}\nreport = ['death']\nbirth.bursts = [{}]\n",
                ["world", "local"][case / 12],
                if is_immortal { format!("duration = {life}") } else { String::new() },
                if is_immortal { f32::INFINITY } else { life },
                if is_scheduled { format!("{{ count = {count} }}") } else { String::new() },
            );
            if has_children {
                text += &format!(
                    "[[kind]]\nname = 'child'\nlife = {child_life}\nreport = ['death']\nbirth.parent = {{ kind = 'particle', count = 2 }}"
                );
            }
            let (id, instance) = rig.play(&effect(&text));
            if !is_scheduled {
                rig.particles.burst(instance, "particle", count as u32, Vec3::ZERO).unwrap();
            }
            for step in 0..steps[0] + steps[1] + 3 {
                rig.particles.set_transform(instance, Vec3::X * step as f32).unwrap();
                rig.step(1.0 / rate).unwrap();
            }
            assert_eq!(
                deaths(&mut rig),
                [count, 2 * count * usize::from(has_children)],
                "at {rate} Hz:\n{text}"
            );
            rig.particles.unload(id).unwrap();
        }
    }
}

#[test]
fn an_age_that_steps_are_too_short_to_advance_still_ends_in_an_event() {
    for setup in PATHS {
        let mut rig = setup.rig();
        let (_, instance) = rig.play(&effect("[[kind]]\nlife = 1.000001\nreport = ['death']"));
        rig.particles.burst(instance, "particle", 1, Vec3::ZERO).unwrap();
        // It is born at the end of the first step.
        rig.run(2.0, 1.0).unwrap();
        assert_eq!(rig.alive(), 1);
        // As floats, 1 + 5e-8 is 1.
        (0..40).for_each(|_| rig.step(5e-8).unwrap());
        assert_eq!((deaths(&mut rig), rig.alive()), ([1, 0], 0));
    }
}

#[test]
fn the_particles_of_an_instance_that_is_removed_report_nothing() {
    for setup in PATHS {
        let mut rig = setup.rig();
        let (id, removed) = rig.play(&single("report = ['death']"));
        rig.particles.spawn(id, Vec3::ZERO).unwrap();
        rig.step(0.5).unwrap();
        rig.particles.remove(removed).unwrap();
        rig.step(0.1).unwrap();
        assert_eq!((deaths(&mut rig), rig.alive()), ([0, 0], 1));
    }
}

#[test]
fn a_capacity_holds_after_the_whole_population_has_died() {
    let volley =
        effect("capacity = 40\n[[kind]]\nlife = 0.45\nbirth.bursts = [{ count = 100, every = 0.5 }]");
    for setup in ALL {
        for rate in [10.0, 240.0] {
            let mut rig = setup.rig();
            let (id, _) = rig.play(&volley);
            rig.run(1.2, rate).unwrap();
            let (alive, own) = (rig.alive(), rig.particles.effect_stats(id).unwrap());
            // Each of three bursts has 60 too many.
            assert_eq!((alive, own.alive, own.dropped), (40, 40, 180), "at {rate} Hz");
            assert_eq!(rig.snapshot(id).unwrap().len(), 40);
        }
    }
}

#[test]
fn a_death_on_a_surface_has_the_velocity_that_came_there_even_just_after_a_bounce() {
    // It meets the floor after 4 ms, and the wall after 8.
    let ricochet = single(
        "birth.velocity = [10, -10, 0]\nreport = ['collision', 'death']\n\
         motion.colliders = [{ shape = { type = 'plane', point = [0, -0.04, 0] }, bounce = 0.5, friction = 0 }, \
         { shape = { type = 'plane', point = [0.08, 0, 0], normal = [-1, 0, 0] }, response = 'die' }]",
    );
    for setup in ALL {
        let mut rig = setup.rig();
        rig.play(&ricochet);
        rig.run(0.05, 60.0).and_then(|()| rig.stats()).unwrap();
        let [bounce, death] = <[_; 2]>::try_from(rig.particles.take_events()).unwrap();
        assert_eq!([bounce.event, death.event], [Event::Collision, Event::Death]);
        assert!(bounce.velocity.abs_diff_eq(Vec3::new(10.0, -10.0, 0.0), 1e-3), "{bounce:?}");
        assert!(death.velocity.abs_diff_eq(Vec3::new(10.0, 5.0, 0.0), 1e-3), "{death:?}");
    }
}

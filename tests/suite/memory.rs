//! Memory that shrinks, is reserved, or is short.

use ash_particles::effect::{Mesh, Sprite};
use ash_particles::glam::Vec3;
use ash_particles::{Particle, Technique};

use crate::support::*;

const STREAM: &str = "[[kind]]\nlife = 1\nbirth = { rate = 1000, speed = 1 }\nlook.size = 0.01";

fn held(rig: &Checked) -> u64 {
    rig.memory.device_bytes + rig.memory.mapped_bytes
}

#[test]
fn memory_shrinks_after_a_crowd_and_after_a_spike_and_stats_give_its_bytes() {
    for setup in PATHS {
        let mut rig = setup.rig();
        let (id, first) = rig.play(&effect(STREAM));
        let settle = |rig: &mut Checked| (0..520).for_each(|_| rig.draw(1.0 / 32.0).unwrap());
        settle(&mut rig);
        let start = held(&rig);

        let crowd: Vec<_> = (0..100).map(|_| rig.particles.spawn(id, Vec3::ZERO).unwrap()).collect();
        rig.particles.set_rate(first, 50.0).unwrap();
        rig.draw(1.0).unwrap();
        assert_eq!(rig.alive(), 150_000);
        assert!(held(&rig) > 3 * start && rig.particles.stats().pool_bytes > 150_000 * 32);
        crowd.into_iter().for_each(|instance| rig.particles.remove(instance).unwrap());
        rig.particles.set_rate(first, 1.0).unwrap();
        settle(&mut rig);
        assert!(held(&rig) <= start * 3 / 2, "{start} bytes became {}", held(&rig));
        let stats = rig.stats().unwrap();
        assert_eq!((stats.alive, stats.dropped), (1000, 0));
        assert_near(stats.bytes as f32 / held(&rig) as f32, 1.0, 0.01);
    }
}

#[test]
fn within_reserved_room_no_pool_grows() {
    for setup in PATHS {
        let mut rig = setup.rig();
        let id = rig.particles.load(&effect(STREAM)).unwrap();
        rig.particles.reserve(id, 12_000).unwrap();
        rig.run(3.0, 100.0).unwrap();
        let reserved = rig.particles.stats().pool_bytes;
        assert!(reserved >= 12_000 * 32);
        for _ in 0..10 {
            rig.particles.spawn(id, Vec3::ZERO).unwrap();
            rig.step(0.25).unwrap();
            assert_eq!(rig.particles.stats().pool_bytes, reserved);
        }
        rig.run(1.0, 4.0).unwrap();
        assert_eq!(rig.alive(), 10_000);
    }
}

#[test]
fn under_a_budget_low_priorities_lose_births_first() {
    for setup in PATHS {
        let mut rig = setup.rig();
        let effects = [STREAM.into(), format!("{STREAM}\nlook.spin = 1"), STREAM.into()]
            .map(|text| rig.play(&effect(&text)));
        effects
            .iter()
            .zip([-1, 0, 1])
            .for_each(|(&(_, instance), priority)| rig.particles.set_priority(instance, priority).unwrap());
        rig.run(1.5, 20.0).unwrap();
        let each = rig.particles.effect_stats(effects[0].0).unwrap().bytes;

        for (budget, expected) in
            [(each * 8 / 5, [0..=100, 450..=550, 1000..=1000]), (each * 4, [const { 1000..=1000 }; 3])]
        {
            rig.particles.set_budget(Some(budget));
            rig.run(3.0, 20.0).unwrap();
            for _ in 0..20 {
                rig.step(0.05).unwrap();
                assert!(rig.particles.stats().pool_bytes <= budget);
            }
            rig.stats().unwrap();
            let stats = effects.map(|(id, _)| rig.particles.effect_stats(id).unwrap());
            assert!(
                stats.iter().zip(&expected).all(|(stats, range)| range.contains(&stats.alive)),
                "{stats:?}"
            );
            assert!(stats[0].dropped > stats[1].dropped && stats[2].dropped == 0);
        }
    }
}

#[test]
fn with_a_budget_an_effect_that_finds_no_memory_does_not_fail_the_others_frame() {
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.particles.set_budget(Some(u64::MAX));
        let (small, _) = rig.play(&effect(STREAM));
        let (vast, _) = rig.play(&effect("[[kind]]\nlife = 9\nbirth.bursts = [{ count = 1e6, time = 0.5 }]"));
        rig.memory.largest_request = 8 << 20;
        (0..4).for_each(|_| rig.draw(0.25).unwrap());
        reference::assert_matches(&rig.snapshot(small).unwrap(), &effect(STREAM), 1.0, 1e-3, 0.0);
        let vast = rig.particles.effect_stats(vast).unwrap();
        assert_eq!((vast.alive, vast.dropped), (0, 1_000_000));
    }
}

#[test]
fn a_budget_holds_through_a_long_step_of_particles_that_report() {
    const BUDGET: u64 = 2_000_000;
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.particles.set_budget(Some(BUDGET));
        rig.play(&effect(
            "[[kind]]\nlife = 1\nreport = ['death', 'collision']\nbirth = { rate = 5000, speed = 1 }\n\
             motion = { acceleration = [0, -9, 0], colliders = [{ shape = { type = 'plane', point = [0, -1, 0] } }] }",
        ));
        for seconds in [0.5, 0.5, 0.01, 0.5] {
            rig.step(seconds).unwrap();
            let memory = rig.particles.stats().memory;
            // An outgrown pool is freed only once its frames have finished.
            assert!(memory.particles + memory.stepping < BUDGET * 5 / 4, "{memory:?}");
        }
        // Births are thinned by a whole number, and the budget has room for between a third and a half of them.
        assert!(rig.alive() > 1500, "{}", rig.alive());
    }
}

#[test]
fn stats_say_what_the_bytes_are_for() {
    for setup in PATHS {
        let mut rig = setup.rig();
        let mut memory_with = |text: &str| {
            rig.play(&effect(text));
            (0..8).for_each(|_| rig.draw(0.25).unwrap());
            let stats = rig.particles.stats();
            let it = stats.memory;
            let parts =
                [it.particles, it.stepping, it.drawing, it.targets, it.sprites, it.geometry, it.transfers];
            assert_eq!(parts.iter().sum::<u64>(), stats.bytes);
            it
        };
        let plain = memory_with(&format!("{STREAM}\nlook.blend = 'blended'"));
        assert!(
            plain.particles >= 1000 * 40 && plain.drawing >= 1000 * 64 && plain.transfers > 0,
            "{plain:?}"
        );
        assert_eq!([plain.stepping, plain.geometry], [0; 2]);
        let rich = memory_with(&format!(
            "{STREAM}\nreport = ['death']\nlook.sprites = ['glow']\nlook.mesh = 'cube'"
        ));
        assert!(rich.stepping > 0 && rich.sprites >= 128 * 128 * 4 && rich.geometry > 0, "{rich:?}");
    }
}

#[test]
fn the_last_of_a_crowd_of_instances_keeps_its_particles_and_not_the_crowds_memory() {
    let few = effect("[[kind]]\nlife = 3\nbirth = { rate = 2, speed = 1 }\nmotion.acceleration = [0, -1, 0]");
    for setup in PATHS {
        let mut rig = setup.rig();
        // The neighbour shares the pool, so that the pool counts each instance's particles.
        let (neighbour, _) = rig.play(&effect(&STREAM.replace("1000", "10")));
        let id = rig.particles.load(&few).unwrap();
        let crowd: Vec<_> = (0..20_000).map(|_| rig.particles.spawn(id, Vec3::ZERO).unwrap()).collect();
        rig.run(1.0, 4.0).unwrap();
        let (&last, others) = crowd.split_last().unwrap();
        let ids = |particles: Vec<Particle>| {
            Vec::from_iter(particles.iter().filter(|it| it.instance == last && it.age > 0.2).map(|it| it.id))
        };
        let before = rig.snapshot(id).unwrap();
        others.iter().for_each(|&instance| rig.particles.remove(instance).unwrap());
        rig.run(1.0, 4.0).unwrap();
        let after = rig.snapshot(id).unwrap();
        assert!(after.len() >= 4 && after.iter().all(|particle| particle.instance == last), "{after:?}");
        assert_eq!(rig.particles.effect_stats(id).unwrap().alive, after.len() as u64);
        assert_eq!(rig.particles.effect_stats(neighbour).unwrap().alive, 10);
        let (before, after) = (ids(before), ids(after));
        assert!(!before.is_empty() && before.iter().all(|id| after.contains(id)));

        (0..520).for_each(|_| rig.step(1.0 / 32.0).unwrap());
        assert!(held(&rig) < 1_000_000, "{:?}", rig.particles.stats().memory);
        assert_eq!(rig.alive(), 16);
    }
}

#[test]
fn with_a_budget_a_view_that_finds_no_memory_draws_less_and_later_all_again() {
    for setup in PATHS {
        let mut rig = setup.rig_with(float_screen(256, 256));
        rig.camera = flat_camera(&rig.screen.spec);
        rig.adjust(|settings| (settings.technique, settings.scale) = (Technique::Nearest, 2)).unwrap();
        rig.play(&effect(
            "[[kind]]\nlife = 99\nbirth = { bursts = [{ count = 8000 }], shape = { type = 'box', size = [7, 7, 1] } }\n\
             look = { blend = 'blended', size = 0.1, color = [1, 1, 1, 0.1] }",
        ));
        rig.play(&effect("[[kind]]\nlife = 99\nbirth = { bursts = [{ count = 3000 }], speed = 0.01 }\nlook = { ribbon = {}, size = 0.001 }"));
        (0..4).for_each(|_| rig.step(0.01).unwrap());
        rig.memory.largest_request = 100_000;
        assert!(rig.draw(0.01).is_err());

        rig.particles.set_budget(Some(u64::MAX));
        let short = total_light(&rig.shot(0.01)).x;
        let view = |rig: &mut Checked| {
            (0..4).for_each(|_| rig.draw(0.01).unwrap());
            rig.particles.stats().views[0].clone()
        };
        let stats = view(&mut rig);
        assert!(stats.is_short_of_memory && stats.technique == Technique::Full, "{stats:?}");
        assert!((5000..8000).contains(&stats.undrawn), "{stats:?}");

        rig.memory.largest_request = u64::MAX;
        (0..60).for_each(|_| rig.step(0.01).unwrap());
        let stats = view(&mut rig);
        assert!(
            !stats.is_short_of_memory && stats.technique == Technique::Nearest && stats.undrawn == 0,
            "{stats:?}"
        );
        assert!(short > 0.0 && total_light(&rig.shot(0.01)).x > 2.0 * short);
    }
}

#[test]
fn a_budget_covers_the_lists_that_particles_are_drawn_from() {
    const BUDGET: u64 = 3_000_000;
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.particles.set_budget(Some(BUDGET));
        for look in ["look.mesh = 'cube'", "look.ribbon = {}", ""] {
            let rate: u32 = if look.is_empty() { 90_000 } else { 400 };
            rig.play(&effect(&format!(
                "{}\nlook.blend = 'blended'\n{look}",
                STREAM.replace("1000", &rate.to_string())
            )));
        }
        (0..12).for_each(|_| rig.step(0.25).unwrap());
        (0..8).for_each(|_| rig.draw(1.0 / 30.0).unwrap());
        let stats = rig.stats().unwrap();
        let memory = stats.memory;
        assert!(memory.particles + memory.stepping + memory.drawing <= BUDGET, "{memory:?}");
        assert!(memory.drawing > BUDGET / 3 && stats.dropped > 0 && stats.views[0].undrawn == 0, "{stats:?}");
    }
}

#[test]
fn a_few_ribbons_and_maps_do_not_widen_the_entries_of_the_quads_that_are_sorted_with_them() {
    let drawing_bytes = |others: &[&str]| {
        let mut rig = Setup::Compute.rig();
        rig.play(&effect(&format!("{}\nlook.blend = 'blended'", STREAM.replace("1000", "20000"))));
        for look in others {
            rig.play(&effect(&format!("{}\nlook.blend = 'blended'\n{look}", STREAM.replace("1000", "10"))));
        }
        (0..4).for_each(|_| rig.step(0.5).unwrap());
        rig.draw(0.01).unwrap();
        rig.stats().unwrap().memory.drawing
    };
    let (alone, mixed) = (
        drawing_bytes(&[]),
        drawing_bytes(&["look.ribbon = {}", "look.lit = 1\nlook.normal_map = 'ripples'"]),
    );
    assert!(alone >= 20_000 * 96 && mixed < alone * 4 / 3, "{alone} bytes became {mixed}");
}

#[test]
fn with_a_budget_an_effect_whose_sprite_or_mesh_finds_no_memory_waits_and_the_others_play() {
    let mut textured = effect(
        &format!("{STREAM}\nbirth.offset = [99, 0, 0]")
            .replace("birth = { rate = 1000, speed = 1 }", "birth.rate = 10"),
    );
    let mut solid = textured.clone();
    textured.kinds[0].look.sprites = vec![Sprite::from_rgba8(512, 512, &vec![255; 4 << 18]).unwrap()];
    let corners: Vec<Vec3> =
        (0..30_000).map(|index| Vec3::new(index as f32, (index % 2) as f32, (index % 3) as f32)).collect();
    let obj: String = corners
        .iter()
        .map(|it| format!("v {} {} {}\n", it.x, it.y, it.z))
        .chain((0..10_000).map(|index| format!("f {} {} {}\n", 3 * index + 1, 3 * index + 2, 3 * index + 3)))
        .collect();
    solid.kinds[0].look.meshes = vec![Mesh::from_bytes(obj.as_bytes()).unwrap()];
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.particles.set_budget(Some(u64::MAX));
        rig.play(&single("life = 99\nlook = { sprites = ['disc'], color = [0, 1, 0, 1] }"));
        rig.draw(0.1).unwrap();
        rig.memory.largest_request = 500_000;
        let waiting = [&textured, &solid].map(|effect| rig.play(effect).0);
        let counts = |rig: &mut Checked| {
            (0..3).for_each(|_| rig.draw(0.5).unwrap());
            assert_color(at(&rig.shot(0.5), 0.0, 0.0), [0.0, 1.0, 0.0], 0.01);
            rig.stats().unwrap();
            waiting
                .map(|id| rig.particles.effect_stats(id).map(|stats| (stats.alive, stats.dropped)).unwrap())
        };
        assert_eq!(counts(&mut rig), [(0, 20); 2]);
        rig.memory.largest_request = u64::MAX;
        assert_eq!(counts(&mut rig), [(10, 20); 2]);
    }
}

#[test]
fn with_a_budget_no_frame_fails_however_little_the_allocator_gives() {
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.particles.set_budget(Some(u64::MAX));
        let reporting =
            effect(&format!("{STREAM}\nreport = ['death']\nlook.sprites = ['soft']\nlook.blend = 'blended'"));
        let (id, _) = rig.play(&reporting);
        for largest in [0, 300, 1 << 12, 1 << 16, 1 << 17, 0] {
            rig.memory.largest_request = largest;
            (0..4).for_each(|_| rig.draw(0.25).unwrap());
        }
        assert!(rig.particles.stats().coarse_steps >= 12);
        rig.memory.largest_request = u64::MAX;
        rig.run(2.0, 32.0).unwrap();
        rig.draw(1.0 / 32.0).unwrap();
        assert_eq!(rig.snapshot(id).unwrap().len(), 1000);
        assert!(total_light(&rig.picture().unwrap()).x > 0.0);
    }
}

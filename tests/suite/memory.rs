//! Memory that shrinks, is reserved, or is short.

use ash_particles::glam::Vec3;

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

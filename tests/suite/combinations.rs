//! Random scenes of several different effects at once, on emitters that move and turn, with levels of detail, the host's bursts,
//! small capacities and populations that die out. Each path is held against the reference and against the other.

use std::collections::HashMap;

use ash_particles::effect::{Anchor, Lod, Space};
use ash_particles::glam::{DVec3, Vec3};
use ash_particles::{Effect, EffectId, InstanceId, Particle, Transform};

use crate::support::random_effect::Motion;
use crate::support::reference::{Expected, HostBurst, Script};
use crate::support::*;

/// The host acts only at multiples of this many seconds, which are whole frames at every rate.
const BEAT: f64 = 0.1;
const BEATS: usize = 70;
/// The beats after which the particles are looked at. By the last, all have died.
const CHECKS: [usize; 4] = [7, 13, 24, BEATS];

struct Actor {
    effect: Effect,
    script: Script,
}

impl Actor {
    fn random(random: &mut Random, plan: usize) -> Self {
        let mut effect = effect(&random.family(plan, Motion::Smooth));
        let anchor = if effect.space == Space::World { Anchor::World } else { Anchor::Instance };
        let motion = &mut effect.kinds[0].motion;
        motion.colliders.iter_mut().for_each(|collider| collider.anchor = anchor);
        motion.forces.iter_mut().for_each(|force| force.anchor = anchor);
        // An emitter over a floor keeps its height, so that nothing is born under that.
        let (way, axes) =
            if motion.colliders.is_empty() { (Vec3::ONE, Vec3::ONE) } else { (Vec3::ONE - Vec3::Y, Vec3::Y) };

        let (velocity, detail) = ((random.vector(4.0) * way).as_dvec3(), random.pick(&[1.0, 0.5, 0.25]));
        let mut lod = Lod::default();
        (lod.near, lod.far, lod.far_rate) = (0.0, 0.01, detail as f32);
        effect.lod = Some(lod);
        effect.capacity = (random.below(3) == 0).then(|| 3 + random.below(20) as u32);
        let mut burst = |beat: usize| {
            let time = (beat + 1 + random.below(4)) as f64 * BEAT;
            let place = velocity * time + (random.vector(3.0) * way).as_dvec3();
            HostBurst { time, kind: random.below(3), count: 1 + random.below(9) as u32, place }
        };
        let bursts = Vec::from([0, 7, 14].map(&mut burst));
        let angular_velocity = (random.vector(2.0) * axes).as_dvec3();
        let stopped_at = (8 + random.below(12)) as f64 * BEAT;
        Self { effect, script: Script { velocity, angular_velocity, detail, stopped_at, bursts } }
    }

    /// Does to the instance what the script has for the frame that ends at `time`.
    fn direct(&self, rig: &mut Checked, instance: InstanceId, time: f64, frame: f64) {
        let Self { effect, script } = self;
        let transform = Transform::at((script.velocity * time).as_vec3())
            .with_rotation(script.rotation_at(time).as_quat());
        rig.particles.set_transform(instance, transform).unwrap();
        for burst in script.bursts.iter().filter(|burst| (burst.time - time).abs() < frame / 2.0) {
            rig.particles
                .burst(instance, &effect.kinds[burst.kind].name, burst.count, burst.place.as_vec3())
                .unwrap();
        }
        if time - frame / 2.0 > script.stopped_at {
            rig.particles.stop(instance).unwrap();
        }
    }

    /// In its own space, an instance stands still whatever the host does with it.
    fn expected(&self, seconds: f64) -> Expected {
        let mut script = self.script.clone();
        if self.effect.space == Space::Local {
            for HostBurst { time, place, .. } in &mut script.bursts {
                *place = self.script.rotation_at(*time).inverse() * (*place - script.velocity * *time);
            }
            (script.velocity, script.angular_velocity) = (DVec3::ZERO, DVec3::ZERO);
        }
        Expected::under(&self.effect, &script, seconds)
    }

    #[track_caller]
    fn check(&self, particles: &[Particle], seconds: f64, dropped: u64) {
        let expected = self.expected(seconds);
        let expected = if dropped > 0 { expected.restricted_to(particles) } else { expected };
        match self.effect.capacity {
            Some(capacity) => assert!(particles.len() <= capacity as usize),
            None => assert_eq!(dropped, 0),
        }
        if expected.is_empty() {
            return assert_eq!(particles, []);
        }
        // The reference cannot rest on a floor, and may count a bounce in the next thirtieth of a second.
        let slack = if self.effect.kinds[0].motion.colliders.is_empty() { 0.0 } else { 0.15 };
        expected.assert_matches(particles, 0.02, slack);
    }
}

/// Plays the actors together. Returns each one's particles at each check, if none of its births had been dropped by then.
fn play(rig: &mut Checked, actors: &[Actor], frames_in_beat: usize) -> Vec<Option<Vec<Particle>>> {
    let playing: Vec<(EffectId, InstanceId)> = actors.iter().map(|actor| rig.play(&actor.effect)).collect();
    let (camera, mut seen) = (perspective_camera(Vec3::Z * 900.0), Vec::new());
    let step = |rig: &mut Checked, seconds: f64| {
        rig.particles.announce_view(&camera).unwrap();
        rig.step(seconds as f32).unwrap();
    };
    step(rig, 0.0);
    for beat in 1..=BEATS {
        // Only the dying out is left after the last check but one, so that takes long frames.
        let frames = if beat > CHECKS[2] { 1 } else { frames_in_beat };
        let frame = BEAT / frames as f64;
        for time in (1..=frames).map(|number| (beat - 1) as f64 * BEAT + number as f64 * frame) {
            actors
                .iter()
                .zip(&playing)
                .for_each(|(actor, &(_, instance))| actor.direct(rig, instance, time, frame));
            step(rig, frame);
        }
        if !CHECKS.contains(&beat) {
            continue;
        }
        let mut alive = 0;
        for (index, (actor, &(id, _))) in actors.iter().zip(&playing).enumerate() {
            let (particles, stats) = (rig.snapshot(id).unwrap(), rig.particles.effect_stats(id).unwrap());
            println!("actor {index} after beat {beat}");
            assert_eq!(stats.alive, particles.len() as u64);
            actor.check(&particles, beat as f64 * BEAT, stats.dropped);
            alive += stats.alive;
            seen.push((stats.dropped == 0).then_some(particles));
        }
        assert_eq!((rig.alive(), alive == 0), (alive, beat == BEATS));
    }
    for (id, instance) in playing {
        assert!(rig.particles.is_finished(instance).unwrap());
        rig.particles.unload(id).unwrap();
    }
    seen
}

#[test]
fn random_scenes_follow_the_reference_and_agree_between_the_paths() {
    let (mut rigs, mut random) = (PATHS.map(Setup::rig), Random(24));
    let (mut compared, mut full) = (0, 0);
    for frames_in_beat in [1, 24, 3, 1, 6, 2] {
        // Two of them have one plan, and so share a pool.
        let actors = [0, 1, 2, 3, 4, 5, random.below(6)].map(|plan| Actor::random(&mut random, plan));
        let [feedback, compute] = rigs.each_mut().map(|rig| play(rig, &actors, frames_in_beat));
        full += feedback.iter().filter(|particles| particles.is_none()).count();
        for (first, second) in
            feedback.into_iter().zip(compute).filter_map(|(first, second)| first.zip(second))
        {
            let places: HashMap<_, _> =
                first.iter().map(|each| ((each.kind, each.id), each.position)).collect();
            assert_eq!(first.len(), second.len());
            assert!(second.iter().all(|each| places[&(each.kind, each.id)].distance(each.position) < 1e-3));
            compared += first.len();
        }
    }
    assert!(
        compared > 1500 && full > 10,
        "{compared} particles were compared, and {full} instances were full"
    );
}

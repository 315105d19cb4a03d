//! A plain CPU simulation of one instance.
//!
//! It knows no frames: it follows each particle from birth, in double precision, by Runge-Kutta in tiny steps, and finds solids
//! by their signed distance. Its forces are the formulas of the manual, with none of the shaders' softening.
//!
//! It must repeat what decides the look of a seed: the hash, its salts, and the lattice of the turbulence. So it cannot find
//! a fault in those, and `motion.rs` tests the turbulence by its physical properties too.

mod births;
mod draws;
mod motion;
mod shape;

use std::collections::HashMap;

use ash_particles::{Effect, Particle};
pub use births::{HostBurst, Script};
pub use draws::{SEED, derive, draw, unit};
pub use motion::Body;
pub use shape::{random_rotation, tumble};

/// Particles born or dying this near the end may be on either side of it.
const DOUBT: f64 = 2e-3;

/// The particles of an instance that has stood at the origin for `seconds`.
pub fn simulate(effect: &Effect, seconds: f64) -> Vec<Body> {
    births::simulate(effect, &Script::default(), seconds)
}

/// Fails unless the particles are those that the effect has after `seconds`, but for a share of `slack`.
#[track_caller]
pub fn assert_matches(found: &[Particle], effect: &Effect, seconds: f64, tolerance: f64, slack: f64) {
    Expected::of(effect, seconds).assert_matches(found, tolerance, slack);
}

/// An effect's particles by kind and id: just before a moment, at it, and just after it.
pub struct Expected([HashMap<(usize, u32), Body>; 3]);

impl Expected {
    pub fn of(effect: &Effect, seconds: f64) -> Self {
        Self::under(effect, &Script::default(), seconds)
    }

    pub fn under(effect: &Effect, script: &Script, seconds: f64) -> Self {
        let by_id = |seconds: f64| {
            births::simulate(effect, script, seconds)
                .into_iter()
                .map(|body| ((body.kind, body.id), body))
                .collect()
        };
        Self([seconds - DOUBT, seconds, seconds + DOUBT].map(by_id))
    }

    pub fn is_empty(&self) -> bool {
        self.0[1].is_empty()
    }

    /// Leaves out those that are not among the particles, as when a capacity has dropped some.
    pub fn restricted_to(mut self, found: &[Particle]) -> Self {
        let is_found = |&(kind, id): &(usize, u32)| {
            found.iter().any(|particle| (particle.kind, particle.id) == (kind, id))
        };
        self.0.iter_mut().for_each(|bodies| bodies.retain(|key, _| is_found(key)));
        self
    }

    /// Fails unless the particles are these, each once, but for a share of `slack`.
    #[track_caller]
    pub fn assert_matches(&self, found: &[Particle], tolerance: f64, slack: f64) {
        // A direction that is off by 2⁻¹¹ in each sine moves a particle by this share of its way.
        let coarseness = if super::CHOSEN_DEVICE.is_some() { 1.5e-3 } else { 0.0 };
        let Self([before, expected, after]) = self;
        let is_certain = |key: &(usize, u32)| before.contains_key(key) == after.contains_key(key);
        let (listed, found): (usize, HashMap<_, _>) =
            (found.len(), found.iter().map(|particle| ((particle.kind, particle.id), particle)).collect());
        assert_eq!(listed, found.len(), "some particles are there more than once");
        let agree = |particle: &Particle, body: &Body| {
            let tolerance =
                tolerance + coarseness * (body.position.length() + body.velocity.length() * body.age);
            particle.position.as_dvec3().distance(body.position) <= tolerance
                && particle.velocity.as_dvec3().distance(body.velocity) <= 10.0 * tolerance
                && (f64::from(particle.age) - body.age).abs() <= DOUBT
        };
        let keys = expected.keys().chain(found.keys().filter(|key| !expected.contains_key(key)));
        let is_wrong = |key: &&(usize, u32)| {
            found.get(key).zip(expected.get(key)).map_or(is_certain(key), |(a, b)| !agree(a, b))
        };
        let wrong: Vec<_> = keys.filter(is_wrong).map(|key| (found.get(key), expected.get(key))).collect();
        assert!(!expected.is_empty(), "the reference has no particles to compare");
        assert!(
            wrong.len() as f64 <= slack * expected.len() as f64,
            "{} of {} differ, such as {:?}",
            wrong.len(),
            expected.len(),
            wrong[0]
        );
    }
}

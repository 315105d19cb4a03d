//! How much work the particles of some effects can be, which decides how a step is cut up.

use crate::effect::feature::{Feature, Features};
use crate::effect::{Event, Kind};
use crate::emission::Schedule;
use crate::shaders::constants::{MAX_BOUNCES_IN_SLICE, MAX_TRACE_STEPS};
use crate::shaders::{Analysis, Variant};

/// Upper bounds for one effect, or for all the effects in a pool.
#[derive(Clone, Copy, Default)]
pub struct Effort {
    /// The features that any kind has.
    pub features: Features,
    /// The most requests for children or reports that a particle makes in one slice.
    pub requests_in_slice: u32,
    /// How many generations of children there are.
    pub generations: usize,
    /// The longest of each list in any kind.
    pub child_kinds: u32,
    forces: u32,
    colliders: u32,
    kills: u32,
    /// The most keys in any curve that the step reads.
    curve_keys: u32,
    /// The most children of one birth, death or collision.
    at_once: f32,
    /// The trails of effects whose steps are not cut into slices, and the trails of those whose steps are.
    trails: [Trails; 2],
}

#[derive(Clone, Copy, Default)]
struct Trails {
    /// The most births in a second.
    rate: f32,
    /// For how many seconds before the end of a step their births can matter.
    reach: f32,
}

impl Effort {
    pub fn of(schedule: &Schedule, analysis: &Analysis) -> Self {
        let is_reach_known = !schedule.has_reports && !schedule.has_flashes && !schedule.has_scaled_lives;
        let of_kind = |(index, Kind { birth, motion, look, .. }): (usize, &Kind)| {
            let curves = [
                &motion.speed_over_life,
                &motion.drag_over_life,
                &motion.thrust_over_life,
                &motion.damping_over_life,
                &motion.radial_over_life,
                &motion.tangential_over_life,
                &motion.orbit_over_life,
                &motion.radial_velocity_over_life,
                &look.size_over_life,
            ]
            .map(Vec::len);
            let mut effort = Self {
                child_kinds: schedule.lineage.children(index).count() as u32,
                forces: motion.forces.len() as u32,
                colliders: motion.colliders.len() as u32,
                kills: motion.kills.len() as u32,
                curve_keys: curves.into_iter().fold(look.palette.len(), usize::max) as u32,
                ..Self::default()
            };
            match &birth.parent {
                Some(link) if link.on == Event::Life => {
                    let reach = if is_reach_known {
                        schedule.lifetimes.kinds[index].reach as f32
                    } else {
                        f32::INFINITY
                    };
                    effort.trails[usize::from(analysis.features.has(Feature::Slices))] =
                        Trails { rate: 1.0 / link.interval(), reach };
                }
                Some(link) => effort.at_once = link.count.max.round(),
                None => {}
            }
            effort
        };
        let of_effect = Self {
            features: analysis.features,
            requests_in_slice: analysis.requests_in_slice,
            generations: schedule.lineage.generations(),
            ..Self::default()
        };
        schedule.effect.kinds.iter().enumerate().map(of_kind).fold(of_effect, Self::merge)
    }

    pub fn merge(self, other: Self) -> Self {
        let trails = |which: usize| {
            let [first, second] = [self.trails[which], other.trails[which]];
            Trails { rate: first.rate.max(second.rate), reach: first.reach.max(second.reach) }
        };
        Self {
            features: self.features.union(other.features),
            requests_in_slice: self.requests_in_slice.max(other.requests_in_slice),
            generations: self.generations.max(other.generations),
            child_kinds: self.child_kinds.max(other.child_kinds),
            forces: self.forces.max(other.forces),
            colliders: self.colliders.max(other.colliders),
            kills: self.kills.max(other.kills),
            curve_keys: self.curve_keys.max(other.curve_keys),
            at_once: self.at_once.max(other.at_once),
            trails: [0, 1].map(trails),
        }
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.features.has(feature)
    }

    /// The most children in one request. `between_events` has the longest that a parent moves without making one: a parent whose
    /// step is not cut into slices, and then one whose step is.
    pub fn largest_request(&self, between_events: [f32; 2]) -> u32 {
        let trails = self.trails.iter().zip(between_events).filter(|(trails, _)| trails.rate > 0.0);
        trails
            .map(|(trails, seconds)| seconds.min(trails.reach) * trails.rate + 3.0)
            .fold(self.at_once, f32::max) as u32
    }

    /// At most how many times the loops of a variant's shader go round in one slice. Lavapipe goes once through each loop that is
    /// compiled in, even if no particle needs it.
    pub fn loop_rounds_in_slice(&self, variant: &Variant, host_solids: u32) -> u32 {
        let once_if = |feature: Feature| u32::from(variant.uses(feature));
        let trace =
            if self.has(Feature::FieldSolids) { MAX_TRACE_STEPS } else { once_if(Feature::FieldSolids) };
        let pixels: u32 = 3 * once_if(Feature::DepthCollision);
        let hosts =
            if self.has(Feature::HostSolids) { host_solids * (1 + (trace + pixels).min(2)) } else { 0 };
        let each_solid = 2 + trace + pixels + hosts;
        // Each bounce may be the first of another particle, which then has its children.
        let children: u32 = (self.child_kinds + 1) * (1 + self.curve_keys);
        let bounces = if self.colliders > 0 { MAX_BOUNCES_IN_SLICE } else { once_if(Feature::Colliders) };
        let curves = 3 * once_if(Feature::SpeedCurve)
            + once_if(Feature::DragCurve)
            + once_if(Feature::Radius)
            + 4 * once_if(Feature::SteeringCurves)
            + 6 * once_if(Feature::Drift);
        2 + curves * (1 + self.curve_keys)
            + children
            + bounces * (2 + children * once_if(Feature::SliceEvents) + self.colliders.max(1) * each_solid)
            + self.kills.max(once_if(Feature::Kills)) * each_solid
            + 10 * self.forces.max(once_if(Feature::Forces))
    }
}

//! How a step of a pool is cut into passes, so that a long one is as fine as short ones and no dispatch is long.

use crate::effect::Event;
use crate::emission::Schedule;
use crate::shaders::Variant;
use crate::shaders::constants::{
    MAX_BATCH, MAX_REQUESTS_EMITTED, SLICES_A_SECOND, USES_SLICE_EVENTS, USES_SLICES,
};

const MAX_PASSES: u32 = 128;
const MAX_SLICES_IN_PASS: u32 = 128;
/// The most particles times slices of one dispatch, to stay far from any GPU's watchdog.
const MAX_WORK: f64 = (1 << 24) as f64;
/// Half of what lavapipe allows one invocation.
const MAX_LOOP_ROUNDS: u32 = 32_000;
/// On compute, a request's children are spread over about this many invocations.
const SUBGROUP: u32 = 32;
/// The most children of one generation in a pass. Requests beyond that are dropped.
const MAX_CHILDREN: u32 = 1 << 26;
/// Passes are added to keep a generation's requests within this many, if the pool is smaller.
const FEW_REQUESTS: f64 = (1 << 18) as f64;
/// No step is cut for the sake of requests into passes shorter than this.
const SHORT_PASS: f32 = 0.1;

/// What an effect's parents can ask for.
#[derive(Clone, Copy, Default)]
pub struct Children {
    pub generations: usize,
    /// The most of one death or collision.
    at_once: f32,
    /// The most of a trail in a second, and for how many seconds before the end of a step they can matter.
    trail_rate: f32,
    trail_reach: f32,
}

impl Children {
    pub fn of(schedule: &Schedule) -> Self {
        let is_reach_known = !schedule.has_reports && !schedule.has_flashes && !schedule.has_scaled_lives;
        let kinds = schedule.effect.kinds.iter().zip(&schedule.lifetimes.kinds);
        let each = kinds.filter_map(|(kind, lifetime)| {
            let link = kind.birth.parent.as_ref()?;
            let trail_reach = if is_reach_known { lifetime.reach as f32 } else { f32::INFINITY };
            Some(match link.on {
                Event::Life => Self { trail_rate: 1.0 / link.interval(), trail_reach, ..Self::default() },
                Event::Birth | Event::Death | Event::Collision => {
                    Self { at_once: link.count.max.round(), ..Self::default() }
                }
            })
        });
        each.fold(Self { generations: schedule.lineage.generations(), ..Self::default() }, Self::merge)
    }

    pub fn merge(self, other: Self) -> Self {
        Self {
            generations: self.generations.max(other.generations),
            at_once: self.at_once.max(other.at_once),
            trail_rate: self.trail_rate.max(other.trail_rate),
            trail_reach: self.trail_reach.max(other.trail_reach),
        }
    }

    /// For a parent that moves for `seconds` on end.
    fn largest_request(&self, seconds: f32) -> u32 {
        let trail =
            if self.trail_rate > 0.0 { seconds.min(self.trail_reach) * self.trail_rate + 3.0 } else { 0.0 };
        self.at_once.max(trail) as u32
    }
}

/// How much a step of a pool has to do.
#[derive(Clone, Copy, Default)]
pub struct Workload {
    /// The longest that any instance advances.
    pub longest: f32,
    /// The sum of the seconds that its particles can move for.
    pub particle_seconds: f64,
    /// The most requests that one generation makes.
    pub requests: f64,
    pub children: Children,
}

pub struct Passes {
    pub count: u32,
    /// The length of each. An instance with a shorter step stands still in the later ones.
    pub seconds: f32,
    pub max_slices: u32,
    /// Whether slices are longer than they should be, because there can be no more passes.
    pub is_coarse: bool,
    pub batch_size: u32,
    /// [`PassParameters`](super::parameters::PassParameters) says what these mean.
    pub batches: u32,
    pub windows: u32,
    pub request_limit: u32,
}

impl Passes {
    /// `held` is the most particles that the pool's lanes have.
    pub fn new(work: &Workload, variant: &Variant, held: u32, host_solids: u32, captures: bool) -> Self {
        let rate = SLICES_A_SECOND as f32;
        let slices_of = |seconds: f32| ((seconds * rate - 0.01).ceil() as u32).max(1);
        let (is_sliced, rounds) = (variant.uses(USES_SLICES), variant.loop_rounds_in_slice(host_solids));
        let all_slices = slices_of(work.longest);

        let (mut max_slices, mut wanted) = (1, 1);
        if is_sliced {
            let mean_particles = work.particle_seconds / f64::from(work.longest).max(1e-9);
            max_slices = (MAX_LOOP_ROUNDS / rounds)
                .min((MAX_WORK / mean_particles.max(1.0)) as u32)
                .clamp(1, MAX_SLICES_IN_PASS);
            wanted = all_slices.div_ceil(max_slices);
        }
        let for_requests =
            (work.requests / FEW_REQUESTS.max(held.into())).ceil().min((work.longest / SHORT_PASS).into());
        // Another pass is cheaper than another window, which would run the same slices again.
        let for_captures = if captures && variant.uses(USES_SLICE_EVENTS) {
            all_slices.div_ceil(Variant::SLICES_CAPTURED)
        } else {
            1
        };
        let slices = all_slices.div_ceil(wanted.max(for_requests as u32).max(for_captures).min(MAX_PASSES));
        let count = all_slices.div_ceil(slices);
        let seconds = if count == 1 { work.longest } else { slices as f32 / rate };

        let slices = if is_sliced { slices.min(max_slices) } else { 1 };
        let event_slices = if variant.uses(USES_SLICE_EVENTS) { slices } else { 1 };
        let requests = (event_slices * variant.requests_in_slice()).max(1);
        let between_events = if variant.uses(USES_SLICE_EVENTS) {
            (seconds / slices as f32).max(1.02 / rate)
        } else {
            seconds
        };
        let largest = work.children.largest_request(between_events).max(1);
        let batch_size = if captures { MAX_REQUESTS_EMITTED / requests } else { largest.div_ceil(SUBGROUP) };
        let batch_size = batch_size.min(MAX_LOOP_ROUNDS / (slices * rounds)).clamp(1, MAX_BATCH);
        // A dispatch has a row of groups for each batch, and every device allows this many.
        let batch_size =
            if captures { batch_size } else { batch_size.max(largest.div_ceil(u16::MAX.into())) };
        let batches = largest.div_ceil(batch_size);
        let in_pass =
            if count == 1 { work.requests } else { work.requests / f64::from(count - 1) + f64::from(held) };
        Self {
            count,
            seconds,
            max_slices: slices,
            is_coarse: wanted > MAX_PASSES,
            batch_size,
            batches,
            windows: requests.div_ceil(variant.requests_emitted()),
            request_limit: (in_pass as u32).min(MAX_CHILDREN / largest).max(1),
        }
    }

    /// When a pass starts and ends. The last has all that is left, however that was rounded.
    pub fn times(&self, pass: u32) -> [f32; 2] {
        [
            pass as f32 * self.seconds,
            if pass + 1 == self.count { f32::INFINITY } else { (pass + 1) as f32 * self.seconds },
        ]
    }
}

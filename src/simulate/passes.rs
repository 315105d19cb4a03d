//! How a step of a pool is cut into passes, so that a long one is as fine as short ones, no dispatch is long, and parents' requests
//! fit their buffers.

use super::effort::Effort;
use crate::effect::feature::Feature;
use crate::effect::lifetimes::USUAL_STEP;
use crate::shaders::constants::{MAX_BATCH, MAX_REQUESTS_EMITTED, SLICES_A_SECOND};
use crate::shaders::{SLICES_CAPTURED, Variant};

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
/// A long step is cut into passes once it has more requests than this, and more than a few usual steps have.
const FEW_REQUESTS: f64 = (1 << 16) as f64;
const FEW_USUAL_STEPS: f64 = 4.0;

/// How much a step of a pool has to do.
#[derive(Clone, Copy, Default)]
pub struct Workload {
    /// The longest that any instance advances, and the longest for one whose step is cut into slices.
    pub longest: f32,
    pub longest_sliced: f32,
    /// The sum of the seconds that the particles of the latter can move for.
    pub sliced_particle_seconds: f64,
    pub requests: Requests,
    pub effort: Effort,
}

/// How many requests parents are expected to make at most.
#[derive(Clone, Copy, Default)]
pub struct Requests {
    /// In the whole step.
    pub whole: f64,
    /// In any part of it that is no longer than [`USUAL_STEP`].
    pub usual: f64,
    /// The part of `usual` that comes from instances whose step is longer than that.
    pub of_long_steps: f64,
}

impl Requests {
    /// Adds an instance that makes up to `usual` requests in a usual step, and never more than `most` in this one.
    pub fn add(&mut self, usual: f64, most: f64, seconds: f64) {
        let (usual, steps) = (usual.min(most), usual_steps(seconds));
        self.whole += (usual * steps).min(most);
        self.usual += usual;
        self.of_long_steps += if steps > 1.0 { usual } else { 0.0 };
    }

    fn in_pass(&self, seconds: f32) -> f64 {
        self.whole.min(self.usual + self.of_long_steps * (usual_steps(seconds.into()) - 1.0))
    }
}

fn usual_steps(seconds: f64) -> f64 {
    (seconds / USUAL_STEP - 0.005).ceil().max(1.0)
}

fn slices_of(seconds: f32) -> u32 {
    ((seconds * SLICES_A_SECOND as f32 - 0.01).ceil() as u32).max(1)
}

pub struct Passes {
    /// When each starts. An instance whose step has ended stands still in the later ones.
    starts: Vec<f32>,
    pub max_slices: u32,
    /// Whether slices are longer than they should be, because there can be no more passes.
    pub is_coarse: bool,
    pub batch_size: u32,
    /// How many invocations spawn the children of one request.
    pub batches: u32,
    /// How many draws it takes to capture all the requests of one geometry shader invocation.
    pub windows: u32,
    /// The most requests of one generation in a pass.
    pub request_limit: u32,
}

/// What limits the passes of a pool, beside its own work.
#[derive(Clone, Copy)]
pub struct PassLimits {
    pub host_solids: u32,
    /// Whether it is on the feedback path.
    pub captures: bool,
    /// How many more requests than those of a usual step the budget has room for.
    pub spare_requests: f64,
}

impl Passes {
    pub fn new(work: &Workload, variant: &Variant, limits: PassLimits) -> Self {
        let Workload { effort, requests, .. } = work;
        let rounds = effort.loop_rounds_in_slice(variant, limits.host_solids);
        let mean_particles = work.sliced_particle_seconds / f64::from(work.longest_sliced).max(1e-9);
        let most_slices = (MAX_LOOP_ROUNDS / rounds)
            .min((MAX_WORK / mean_particles.max(1.0)) as u32)
            .clamp(1, MAX_SLICES_IN_PASS);

        let most_requests = requests.usual + limits.spare_requests;
        let request_room = FEW_REQUESTS.max(FEW_USUAL_STEPS * requests.usual).min(most_requests);
        let slices_for_requests = match requests.whole <= request_room {
            true => u32::MAX,
            false => {
                (1.0 + (request_room - requests.usual) / requests.of_long_steps).min(1e6) as u32
                    * slices_of(USUAL_STEP as f32)
            }
        };
        // Another pass is cheaper than another window, which would run the same slices again.
        let has_slice_events = effort.has(Feature::SliceEvents);
        let slices_for_captures = match limits.captures && has_slice_events {
            true => (variant.requests_emitted / effort.requests_in_slice.max(1)).clamp(1, SLICES_CAPTURED),
            false => u32::MAX,
        };

        // The first passes cover the instances whose steps are sliced. Any others that go on for longer need fewer.
        let (all_slices, sliced) = (slices_of(work.longest), slices_of(work.longest_sliced));
        let in_each = |slices: u32, most: u32, passes: u32| {
            slices.div_ceil(slices.div_ceil(most).clamp(1, passes)).max(1)
        };
        let first_length =
            in_each(sliced, most_slices.min(slices_for_requests).min(slices_for_captures), MAX_PASSES);
        let first_count = sliced.div_ceil(first_length);
        let last_start = (first_count - 1) * first_length;
        let later_length =
            in_each(all_slices - last_start, slices_for_requests, MAX_PASSES + 1 - first_count)
                .max(first_length);
        let starts = (0..last_start)
            .step_by(first_length as usize)
            .chain((last_start..all_slices).step_by(later_length as usize));
        let starts = Vec::from_iter(starts.map(|slice| slice as f32 / SLICES_A_SECOND as f32));

        let length = |slices: u32| {
            if starts.len() == 1 { work.longest } else { slices as f32 / SLICES_A_SECOND as f32 }
        };
        let max_slices = first_length.min(most_slices);
        let slice = (first_length as f32 / max_slices as f32).max(1.02) / SLICES_A_SECOND as f32;
        let largest = effort.largest_request([length(later_length), slice]).max(1);
        let requests_of_one =
            (effort.requests_in_slice * if has_slice_events { max_slices } else { 1 }).max(1);

        let batch_size =
            if limits.captures { MAX_REQUESTS_EMITTED / requests_of_one } else { largest.div_ceil(SUBGROUP) };
        let batch_size = batch_size.min(MAX_LOOP_ROUNDS / (max_slices * rounds)).clamp(1, MAX_BATCH);
        // A dispatch has a row of groups for each batch, and every device allows this many.
        let batch_size =
            if limits.captures { batch_size } else { batch_size.max(largest.div_ceil(u16::MAX.into())) };
        // Deaths come by chance, so there is room for six standard deviations more than are expected.
        let expected = requests.in_pass(length(later_length)).min(most_requests);
        Self {
            starts,
            max_slices,
            is_coarse: first_length > most_slices,
            batch_size,
            batches: largest.div_ceil(batch_size),
            windows: requests_of_one.div_ceil(variant.requests_emitted.max(1)),
            request_limit: ((expected + 6.0 * expected.sqrt() + 16.0) as u32)
                .min(MAX_CHILDREN / largest)
                .max(1),
        }
    }

    pub fn count(&self) -> usize {
        self.starts.len()
    }

    /// When a pass starts and ends. The last has all that is left, however that was rounded.
    pub fn times(&self, pass: usize) -> [f32; 2] {
        [self.starts[pass], self.starts.get(pass + 1).copied().unwrap_or(f32::INFINITY)]
    }
}

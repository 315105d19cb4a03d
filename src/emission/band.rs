//! Numbers the births of a ribbon, or of a kind that is recycled, in the order of their times, whichever sources they come from.

use std::collections::BinaryHeap;

use glam::Vec4;

use super::EmitterRequest;

/// A strand's number travels in a float, and an order's low bits too.
const STRAND_MASK: u32 = (1 << 24) - 1;
pub const ORDER_MASK: u32 = (1 << 20) - 1;
/// Sources are interleaved birth by birth until a step has this many requests.
const MAX_REQUESTS: usize = 1 << 14;

/// How far one kind's ribbon has come. It is made of strands, between which it is broken.
#[derive(Clone, Copy, Debug, Default)]
pub struct Band {
    /// By the host: teleports, and times without births.
    pub(super) breaks: u32,
    /// The [`Stretch::run`](super::timeline::Stretch::run) that is giving birth, if one is.
    pub(super) open_run: Option<u32>,
    /// How many of the sprite's tiles the emitter has travelled, but for a whole number.
    pub(super) tiles: f64,
    next_order: u32,
}

impl Band {
    pub(super) fn strand(&self, run: u32) -> u32 {
        self.breaks.wrapping_add(run) & STRAND_MASK
    }

    /// What `band_of` in `glsl/state.glsl` returns.
    pub fn row(&self) -> Vec4 {
        let strand = self.open_run.map_or(-1.0, |run| self.strand(run) as f32);
        Vec4::new(strand, (self.next_order & ORDER_MASK) as f32, self.tiles as f32, 0.0)
    }

    /// Numbers a request's births so that they follow all the earlier ones of this band.
    pub(super) fn number_next(&mut self, request: &mut EmitterRequest) {
        request.first_order = self.next_order;
        self.next_order = self.next_order.wrapping_add(request.count);
    }

    /// Returns the births in order, cut where those of another request come between, each with its request's index.
    pub(super) fn number(&mut self, mut requests: Vec<EmitterRequest>) -> Vec<(usize, EmitterRequest)> {
        // The bits of floats that are not negative compare as the floats do.
        let rank = |index: usize, request: &EmitterRequest| (request.remaining.max(0.0).to_bits(), !index);
        let mut waiting: BinaryHeap<_> =
            requests.iter().enumerate().map(|(index, each)| rank(index, each)).collect();
        let mut numbered = Vec::new();
        while let Some((_, inverted)) = waiting.pop() {
            let (index, request) = (!inverted, requests[!inverted]);
            let rival = waiting.peek().filter(|_| request.interval > 0.0 && numbered.len() < MAX_REQUESTS);
            let before = |&(bits, _): &(u32, usize)| {
                ((request.remaining - f32::from_bits(bits)) / request.interval) as u32
            };
            let count = rival.map_or(u32::MAX, before).saturating_add(1).min(request.count);
            self.number_next(&mut numbered.push_mut((index, EmitterRequest { count, ..request })).1);
            requests[index] = request.part(count, request.count - count);
            waiting.extend((count < request.count).then(|| rank(index, &requests[index])));
        }
        numbered
    }
}

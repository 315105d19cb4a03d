//! Which shard a birth goes to.
//!
//! Each instance has a lane of its own capacity, or several if that is more than a shard holds. Lanes are dealt
//! to shards in order, and a shard's limit is the sum of its lanes. So no instance loses room to the cut.

use crate::emission::BirthRequest;

#[derive(Clone, Copy, Debug)]
pub struct Lanes {
    for_instance: u32,
    in_shard: u32,
    width: u32,
}

impl Lanes {
    pub fn new(instance_capacity: u32, largest_shard: u32) -> Self {
        let for_instance = instance_capacity.div_ceil(largest_shard);
        let width = instance_capacity.div_ceil(for_instance);
        Self { for_instance, in_shard: largest_shard / width, width }
    }

    /// The limit of each shard that `slots` instances need.
    pub fn limits(self, slots: u32) -> impl Iterator<Item = u32> {
        let (lanes, in_shard) = (u64::from(slots) * u64::from(self.for_instance), u64::from(self.in_shard));
        (0..lanes.div_ceil(in_shard))
            .map(move |shard| (lanes - shard * in_shard).min(in_shard) as u32 * self.width)
    }

    /// The request's parts, each with its shard.
    pub fn deal(self, request: &BirthRequest) -> impl Iterator<Item = (usize, BirthRequest)> {
        let lanes = self.for_instance;
        let (each, spare) = (request.count / lanes, request.count % lanes);
        // Who gets the spare births goes round, so that small requests fill the lanes evenly too.
        let first = request.key.wrapping_add(request.first_number) % lanes;
        (0..lanes.min(request.count)).map(move |part| {
            let lane = u64::from(request.slot()) * u64::from(lanes) + u64::from((first + part) % lanes);
            let shard = (lane / u64::from(self.in_shard)) as usize;
            (shard, request.part(part * each + part.min(spare), each + u32::from(part < spare)))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shards_hold_every_instance_and_get_every_birth_once() {
        for (capacity, slots, births) in
            [(1, 1, 1), (7, 300, 5), (999, 3, 999), (1001, 2, 1001), (10_007, 2, 3)]
        {
            let lanes = Lanes::new(capacity, 1000);
            let limits: Vec<_> = lanes.limits(slots).collect();
            assert!(limits.iter().all(|&limit| limit <= 1000));
            assert!(limits.iter().sum::<u32>() >= capacity * slots);

            let request = BirthRequest {
                count: births,
                first_number: 40,
                owner: (slots - 1) << 8,
                ..BirthRequest::default()
            };
            let parts: Vec<_> = lanes.deal(&request).collect();
            assert!(parts.iter().all(|(shard, part)| part.count <= limits[*shard]));
            let numbers =
                parts.iter().flat_map(|(_, part)| part.first_number..part.first_number + part.count);
            assert!(numbers.eq(40..40 + births));
        }
    }
}

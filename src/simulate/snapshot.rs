//! Reading an effect's particles back to the CPU.

use std::collections::HashMap;

use glam::Vec3;

use super::PoolBuffers;
use crate::Result;
use crate::emission::KIND_BITS;
use crate::gpu::{Command, CommandList, Frame, FrameContext, Readback, Slice};
use crate::handle::InstanceId;

/// A live particle, from [`take_snapshot`](crate::Particles::take_snapshot).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Particle {
    /// The instance that it belongs to.
    pub instance: InstanceId,
    /// Its kind's index in the effect.
    pub kind: usize,
    /// A hash of its instance's seed and its birth: the same on both paths and in every run.
    pub id: u32,
    /// In the effect's [`Space`](crate::effect::Space).
    pub position: Vec3,
    /// Likewise.
    pub velocity: Vec3,
    /// Seconds since its birth.
    pub age: f32,
}

#[derive(Default)]
pub struct Snapshot {
    pub is_requested: bool,
    pub arrived: Option<Vec<Particle>>,
}

pub struct PendingSnapshot {
    /// Each shard's count, records and owners.
    shards: Vec<(Readback, Readback, Option<Readback>)>,
    /// By slot.
    instances: HashMap<u32, InstanceId>,
}

impl PendingSnapshot {
    pub fn new(
        context: &mut FrameContext,
        shards: &[PoolBuffers],
        instances: HashMap<u32, InstanceId>,
        commands: &mut CommandList,
    ) -> Result<Self> {
        let mut copies = Vec::new();
        let mut copy = |from: Slice| {
            context.readback(from.size).inspect(|to| copies.push(Command::Copy { from, to: to.0 }))
        };
        let shard = |shard: &PoolBuffers| {
            Ok((copy(shard.count())?, copy(shard.records)?, shard.owners.map(&mut copy).transpose()?))
        };
        let shards = shards.iter().map(shard).collect::<Result<_>>()?;
        commands.together(copies);
        Ok(Self { shards, instances })
    }

    /// Reads `Record` of `glsl/particle.glsl`.
    pub fn read(&self, frame: &mut Frame) -> Vec<Particle> {
        let mut particles = Vec::new();
        for &(count, records, owners) in &self.shards {
            let (count, words): (u32, Vec<u32>) = (frame.read(count), frame.read_all(records).collect());
            let owners: Option<Vec<u32>> = owners.map(|owners| frame.read_all(owners).collect());
            let records = words.chunks_exact(if owners.is_some() { 8 } else { 12 }).take(count as usize);
            particles.extend(records.enumerate().filter_map(|(index, record)| {
                let owner = owners.as_ref().map_or_else(|| record[8], |owners| owners[index]);
                let floats: &[f32] = bytemuck::cast_slice(record);
                Some(Particle {
                    instance: *self.instances.get(&(owner >> KIND_BITS))?,
                    kind: (owner % (1 << KIND_BITS)) as usize,
                    id: record[7],
                    position: Vec3::from_slice(floats),
                    velocity: Vec3::from_slice(&floats[4..]),
                    age: floats[3],
                })
            }));
        }
        particles
            .sort_by_key(|particle| (particle.instance, particle.kind, particle.id, particle.age.to_bits()));
        particles
    }
}

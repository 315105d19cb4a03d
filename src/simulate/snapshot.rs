//! Reading an effect's particles back to the CPU.

use glam::Vec3;

use super::PoolBuffers;
use super::slots::Owners;
use crate::Result;
use crate::emission::KIND_BITS;
use crate::gpu::{Command, Frame, FrameContext, Readback, Slice};
use crate::handle::{EffectId, InstanceId};
use crate::shaders::constants::{AGE_WRAP, HUGE};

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
    /// In its kind's [`Space`](crate::effect::Space). For a kind that follows its parent, that is the parent's space.
    pub position: Vec3,
    /// Metres a second, in that space. It leaves out any `orbit` and `radial_velocity`.
    pub velocity: Vec3,
    /// Seconds since its birth.
    pub age: f32,
}

/// A copy of one pool.
pub struct PendingSnapshot {
    count: Readback,
    records: Readback,
    rows: u32,
    /// Each record's owner word, if that is kept apart.
    words: Option<Readback>,
    owners: Owners,
}

impl PendingSnapshot {
    pub fn new(
        context: &mut FrameContext,
        pool: PoolBuffers,
        owners: Owners,
        copies: &mut Vec<Command>,
    ) -> Result<Self> {
        let mut copy =
            |from: Slice| context.read_back(from).map(|(readback, copy)| (copies.push(copy), readback).1);
        Ok(Self {
            count: copy(pool.count())?,
            records: copy(pool.records)?,
            rows: pool.rows(),
            words: pool.owners.map(copy).transpose()?,
            owners,
        })
    }

    /// Reads `Record` of `glsl/record.glsl`.
    pub fn read(&self, frame: &mut Frame, effect: EffectId, particles: &mut Vec<Particle>) {
        let (count, records): (u32, Vec<u32>) =
            (frame.read(self.count), frame.read_all(self.records).collect());
        let words: Option<Vec<u32>> = self.words.map(|words| frame.read_all(words).collect());
        let records = records.chunks_exact(4 * self.rows as usize).take(count as usize);
        let found = records.enumerate().filter_map(|(index, record)| {
            let word = words.as_ref().map_or_else(|| record[8], |words| words[index]);
            let owner =
                self.owners.get((word >> KIND_BITS) as usize)?.filter(|owner| owner.effect == effect)?;
            let floats: &[f32] = bytemuck::cast_slice(record);
            (floats[3] >= 0.0).then(|| Particle {
                instance: owner.instance,
                kind: (word % (1 << KIND_BITS)) as usize,
                id: record[7],
                position: Vec3::from_slice(floats),
                velocity: Vec3::from_slice(&floats[4..]),
                age: floats[3]
                    + record.get(9).map_or(0.0, |life| AGE_WRAP * life.saturating_sub(HUGE.to_bits()) as f32),
            })
        });
        particles.extend(found);
    }
}

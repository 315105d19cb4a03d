//! The commands by which particles follow their parents. `glsl/simulate/carriers.glsl` explains the method.

use super::PoolBuffers;
use super::buffers::Row;
use super::parameters::PassParameters;
use crate::Result;
use crate::gpu::{Command, CommandList, FrameContext, Gpu, Slice, Storage};
use crate::layout::bytes;
use crate::pipeline::Kernel;

/// The bytes that the table has for each carrier, which are those of two places.
pub const CARRIER_BYTES: u64 = 2 * PLACE_BYTES;
const PLACE_BYTES: u64 = 2 * bytes::<Row>();

/// The hash table of a pool's carriers, which lies after all else in the pool's table.
#[derive(Clone, Copy, Default)]
pub struct CarrierTable {
    pub first_row: u32,
    /// It is 0 in a pool that has no followers.
    pub places: u32,
}

impl CarrierTable {
    /// A table for so many carriers, after `table`. It has no more places than one binding can hold.
    pub fn after(gpu: &Gpu, table: Slice, carriers: u64) -> Self {
        let most: u64 = u64::from(gpu.limits.max_storage_buffer_range).saturating_sub(table.size);
        let places: u64 = (carriers * CARRIER_BYTES).min(most) / PLACE_BYTES;
        Self { first_row: (table.size / bytes::<Row>()) as u32, places: places as u32 }
    }

    pub fn bytes(self) -> u64 {
        u64::from(self.places) * PLACE_BYTES
    }

    /// Lists the carriers among some particles. `table` is the pool's whole table.
    pub fn list(
        self,
        context: &mut FrameContext,
        pass: &PassParameters,
        table: Slice,
        particles: PoolBuffers,
    ) -> Result<CommandList> {
        let mut commands =
            CommandList::from(Command::Fill(table.part(table.size - self.bytes(), self.bytes()), 0));
        let bindings = particles.bind(Default::default()).write(Storage::TABLE, table);
        commands.then(pass.dispatch(
            context,
            Kernel::ListCarriers { rows: particles.rows() },
            &bindings,
            &pass.push,
            particles.groups(),
        )?);
        Ok(commands)
    }

    /// Lists the carriers among particles that have just been stepped, and puts their followers at them.
    pub fn place(
        self,
        context: &mut FrameContext,
        pass: &PassParameters,
        table: Slice,
        particles: PoolBuffers,
    ) -> Result<CommandList> {
        let mut commands: CommandList = self.list(context, pass, table, particles)?;
        let bindings = particles
            .bind(Default::default())
            .read(Storage::TABLE, table)
            .write(Storage::PARTICLES, particles.records);
        commands.then(pass.dispatch(
            context,
            Kernel::PlaceFollowers { rows: particles.rows() },
            &bindings,
            &pass.push,
            particles.groups(),
        )?);
        Ok(commands)
    }
}

//! The commands of one pool's step.

use std::sync::Arc;

use glam::Vec3;

use super::events::{EventList, PendingEvents};
use super::parameters::{Overflow, PassParameters, REQUEST_BYTES, StepPush};
use super::passes::Passes;
use super::pool::{Contents, Pool};
use super::results::{Alive, PoolResults};
use super::storage::PoolStorage;
use super::{CounterDraw, PoolBuffers};
use crate::emission::{EmitterRequest, InstanceState, KIND_BITS, World};
use crate::gpu::{
    Bindings, Command, CommandList, FrameContext, Framebuffer, Scratch, Slice, Storage, StoreLayout,
};
use crate::handle::EffectId;
use crate::layout::bytes;
use crate::pipeline::{Pipelines, StepSource};
use crate::shaders::Sharing;
use crate::shaders::constants::{USES_DEPTH_COLLISION, USES_HOST_SOLIDS, USES_LEVEL, USES_REPORTS};
use crate::{Error, Result, shaders};

/// What holds for all the pools of a step.
pub struct Stepper<'a, 'c> {
    pub context: &'a mut FrameContext<'c>,
    pub pipelines: &'a Pipelines,
    pub capture_framebuffer: Option<&'a Framebuffer>,
    pub world: &'a World,
    pub scratch: &'a mut Scratch,
    pub arrays: &'a StoreLayout,
    /// The last frame's depth and its camera, for collisions.
    pub scene_depth: &'a Bindings,
    pub counter_draw: CounterDraw,
    pub max_events: u32,
    /// Whether a pool that finds no memory drops births, rather than failing the step.
    pub does_without: bool,
    /// Clearing and copying, which all come before any pool's step.
    pub setup: CommandList,
    pub steps: CommandList,
    pub dropped: Vec<(EffectId, u64)>,
    pub is_coarse: bool,
}

/// A pool's step, ready to be recorded. The pool is unchanged until it is committed.
pub struct PoolStep {
    storage: Option<Arc<PoolStorage>>,
    contents: Contents,
    has_had_many_slots: bool,
    /// Its table and its instances, for views.
    pub inputs: Bindings,
    /// `None` if it stands still.
    pub results: Option<PoolResults>,
}

impl PoolStep {
    /// As the step leaves them.
    pub fn particles(&self) -> Option<PoolBuffers> {
        let Contents::Own(side) = self.contents else { return None };
        Some(self.storage.as_ref()?.particles(side))
    }

    pub fn commit(&mut self, pool: &mut Pool) {
        (pool.storage, pool.contents, pool.has_had_many_slots) =
            (self.storage.take(), self.contents, self.has_had_many_slots);
        (pool.leaving, pool.pending_shift) = (0, Vec3::ZERO);
    }
}

impl Stepper<'_, '_> {
    pub fn plan(&mut self, pool: &mut Pool, room: u32) -> Result<PoolStep> {
        let storage = self.storage(pool, room)?;
        let is_new = storage.as_ref().map(Arc::as_ptr) != pool.storage.as_ref().map(Arc::as_ptr);
        let old = pool.particles();
        let has_had_many_slots = pool.slots.states.len() > 1 || (old.is_some() && pool.has_had_many_slots);
        let mut step = PoolStep {
            storage: storage.clone(),
            contents: Contents::Stale,
            has_had_many_slots,
            inputs: Bindings::default(),
            results: None,
        };
        let Some(storage) = storage.filter(|_| pool.slots.taken() > 0) else {
            pool.input.requests.iter().for_each(|request| self.drop_births(pool, request, request.count));
            return Ok(step);
        };

        let mut commands = CommandList::default();
        match old {
            // Not in the setup, where a pool that was forked from this one may yet be copying from it.
            None => commands.together(storage.clear()),
            Some(old) if is_new => {
                let mut setup = CommandList::default();
                setup.together(storage.clear());
                setup.together(storage.copy_from(old));
                self.setup.alongside(setup);
            }
            Some(_) => {}
        }
        let host_row = pool.input.table.len() as u32;
        if pool.shape.variant.uses(USES_HOST_SOLIDS) || pool.shape.variant.uses(USES_LEVEL) {
            pool.input.table.extend(shaders::host_solids(self.world, |key| self.arrays.first_block(key)));
        }
        let (table, states) = (self.upload(&pool.input.table)?, self.upload(&pool.slots.states)?);
        step.inputs = Bindings::default().read(Storage::TABLE, table).read(Storage::INSTANCES, states);

        let mut side = pool.side().filter(|_| !is_new).unwrap_or(0);
        if pool.input.has_work
            || pool.slots.has_released()
            || is_new
            || old.is_none()
            || pool.pending_shift != Vec3::ZERO
        {
            let start = Start {
                side,
                is_copied: is_new && old.is_some(),
                table,
                states,
                host_row,
                has_one_slot: !has_had_many_slots,
            };
            let (results, passes) = self.passes(pool, &storage, start, &mut commands)?;
            (step.results, side) = (Some(results), (side + passes as usize) % 2);
        }
        step.contents = Contents::Own(side);
        self.steps.alongside(commands);
        Ok(step)
    }

    /// Uploads data that every particle reads, to memory that is near the device.
    fn upload<T: bytemuck::Pod>(&mut self, data: &[T]) -> Result<Slice> {
        let (upload, mut copies) = (self.context.upload(data)?, Vec::new());
        let slice = self.scratch.nearby(self.context, upload, &mut copies)?;
        copies.into_iter().for_each(|copy| self.setup.alongside(copy.into()));
        Ok(slice)
    }

    /// The storage for this step: the pool's own if that has the capacity and the slots, and otherwise a new one.
    fn storage(&mut self, pool: &Pool, room: u32) -> Result<Option<Arc<PoolStorage>>> {
        let slots = pool.slots.states.len() as u32;
        let usable = pool.storage.clone().filter(|storage| {
            storage.counts().slots >= slots && !matches!(pool.contents, Contents::Borrowed(_))
        });
        if room == 0 || (usable.is_some() && room == pool.room()) {
            return Ok(usable.filter(|_| room > 0));
        }
        let mut new = |room| {
            PoolStorage::new(self.context, &pool.shape.variant, room, (2 * slots).next_power_of_two().max(16))
        };
        match new(room) {
            Err(Error::Allocation { .. })
                if usable.is_some() && (self.does_without || room < pool.room()) =>
            {
                Ok(usable)
            }
            Err(Error::Allocation { .. }) if self.does_without && pool.particles().is_none() => Ok(None),
            Err(Error::Allocation { .. }) if self.does_without => {
                new(pool.room()).map(|storage| Some(storage.into()))
            }
            storage => storage.map(|storage| Some(storage.into())),
        }
    }

    /// Adds the passes of a step to `commands`. Returns where they leave their results, and how many passes there are.
    fn passes(
        &mut self,
        pool: &Pool,
        storage: &PoolStorage,
        start: Start,
        commands: &mut CommandList,
    ) -> Result<(PoolResults, u32)> {
        let (input, variant, gpu) = (&pool.input, &pool.shape.variant, self.context.gpu);
        let held = pool.held.min(storage.room().into()) as u32;
        let passes =
            Passes::new(&input.work, variant, held, self.world.colliders.len() as u32, gpu.captures());
        self.is_coarse |= passes.is_coarse;
        let (requests, request_limit) = match variant.requests_in_slice() {
            0 => (None, 0),
            _ => self.request_buffers(passes.request_limit, storage.room())?,
        };
        let events = variant
            .uses(USES_REPORTS)
            .then(|| EventList::new(self.context, self.scratch, self.max_events, variant))
            .transpose()?;
        let (sharing, by_slot) = (input.sharing(), storage.counts().by_slot());
        let counts_slots = sharing == Sharing::ManyEffects || input.is_capped;
        commands.together(
            counts_slots
                .then_some(Command::Fill(by_slot[1], 0))
                .into_iter()
                .chain(events.as_ref().map(EventList::clear)),
        );

        let inputs =
            if variant.uses(USES_DEPTH_COLLISION) { self.scene_depth.clone() } else { Bindings::default() };
        let inputs = inputs.read(Storage::ARRAYS, self.arrays.whole().filter(|_| variant.reads_arrays()));
        let is_in_lockstep = variant.is_ballistic() && pool.slots.are_in_lockstep();
        let pool_source =
            StepSource::of_pool(variant, &self.pipelines.device, sharing, is_in_lockstep, start.has_one_slot);
        let mut overflow = Overflow::default();
        for pass in 0..passes.count {
            let (states, births) = self.pass_inputs(pool, &passes, pass, start.states)?;
            let push = StepPush {
                shift: if pass == 0 { pool.pending_shift } else { Vec3::ZERO },
                pool_limit: storage.room(),
                wind: self.world.wind,
                request_limit,
                request_count: births.map_or(0, |(slice, _)| (slice.size / bytes::<EmitterRequest>()) as u32),
                birth_count: births.map_or(0, |(_, count)| count),
                batch_size: passes.batch_size,
                slots: storage.counts().slots,
                host_row: start.host_row,
                max_slices: passes.max_slices as f32,
                ..StepPush::default()
            };
            let parameters = PassParameters {
                inputs: inputs.clone().read(Storage::TABLE, start.table).read(Storage::INSTANCES, states),
                push,
                step: pool.shape.step,
                pool_source,
                births: births.map(|(slice, _)| slice),
                requests,
                generations: input.work.children.generations,
                batches: passes.batches,
                windows: passes.windows,
                events: events
                    .as_ref()
                    .map(|events| events.in_pass((input.work.longest - passes.times(pass)[1]).max(0.0))),
                is_capped: input.is_capped,
                counts_slots: counts_slots && pass + 1 == passes.count,
                counter_draw: self.counter_draw,
                pipelines: self.pipelines,
                capture_framebuffer: self.capture_framebuffer,
            };
            let side = (start.side + pass as usize, start.is_copied && pass == 0);
            commands.append(storage.step(self.context, side, &parameters, &mut overflow)?);
        }

        let mut copies = Vec::new();
        let mut read = |slice: Slice| {
            self.context.read_back(slice).map(|(readback, copy)| (copies.push(copy), readback).1)
        };
        let used = pool.slots.states.len() as u64 * bytes::<u32>();
        let alive = match counts_slots {
            true => Alive::BySlot {
                alive: read(by_slot[0].part(0, used))?,
                dropped: read(by_slot[1].part(0, used))?,
            },
            false => Alive::Total(read(storage.particles(0).count())?),
        };
        let events = events
            .map(|events| read(events.buffer).map(|list| PendingEvents { list, shift: self.world.shift }))
            .transpose()?;
        // The compute path ends on a copy already.
        if gpu.captures() {
            commands.together(copies)
        } else {
            commands.beside_last(copies)
        }
        let blamed = input.suspect.or(input.effects.first().copied());
        Ok((PoolResults { alive, overflow, blamed, events, owners: pool.slots.owners.clone() }, passes.count))
    }

    /// Two buffers for parents' requests, and how many each may take. They are rounded up to a size that lasts.
    fn request_buffers(&mut self, wanted: u32, room: u32) -> Result<(Option<[Slice; 2]>, u32)> {
        let wanted = wanted.min(PoolStorage::max_room(self.context.gpu));
        let lasting = if wanted <= room {
            room
        } else {
            wanted.next_power_of_two().min(PoolStorage::max_room(self.context.gpu))
        };
        let mut pair = |size: u32| {
            let mut lease = || self.scratch.lease(self.context, "requests", u64::from(size) * REQUEST_BYTES);
            Ok((Some([lease()?, lease()?]), wanted.min(size)))
        };
        match pair(lasting) {
            Err(Error::Allocation { .. }) if self.does_without => pair(1),
            leased => leased,
        }
    }

    /// The instances during one pass, and their requests with the number of births in them.
    fn pass_inputs(
        &mut self,
        pool: &Pool,
        passes: &Passes,
        pass: u32,
        whole: Slice,
    ) -> Result<(Slice, Option<(Slice, u32)>)> {
        let (all, times) = (&pool.slots.states, passes.times(pass));
        let states = match passes.count {
            1 => whole,
            _ => self.upload(&all.iter().map(|state| state.part(times)).collect::<Vec<InstanceState>>())?,
        };
        let (most_requests, most_births) =
            (self.context.gpu.max_records(bytes::<EmitterRequest>()), self.context.gpu.max_records(1));
        let (mut births, mut requests, mut excess) = (0, 0, Vec::new());
        let mut upload =
            self.context.start_upload(pool.input.requests.len().min(most_requests as usize).max(1))?;
        for request in &pool.input.requests {
            let seconds = || all[(request.owner >> KIND_BITS) as usize].seconds;
            let request = if passes.count == 1 { *request } else { request.between(times, seconds()) };
            let admitted = request.limited(if requests < most_requests { most_births - births } else { 0 });
            excess.extend(
                (admitted.count < request.count).then_some((request, request.count - admitted.count)),
            );
            if admitted.count > 0 {
                upload.extend(&[EmitterRequest { births_before: births, ..admitted }]);
                (births, requests) = (births + admitted.count, requests + 1);
            }
        }
        let written = upload.written();
        excess.iter().for_each(|(request, count)| self.drop_births(pool, request, *count));
        Ok((states, (births > 0).then_some((written, births))))
    }

    fn drop_births(&mut self, pool: &Pool, request: &EmitterRequest, count: u32) {
        let owner = pool.slots.owners[(request.owner >> KIND_BITS) as usize];
        self.dropped.extend(owner.map(|owner| (owner.effect, count.into())));
    }
}

/// What the first pass starts from.
#[derive(Clone, Copy)]
struct Start {
    side: usize,
    /// Whether the particles have just been copied into new storage.
    is_copied: bool,
    has_one_slot: bool,
    table: Slice,
    states: Slice,
    host_row: u32,
}

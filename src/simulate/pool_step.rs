//! The commands of one pool's step.

use std::sync::Arc;

use glam::Vec3;

use super::carriers::CarrierTable;
use super::events::{EventList, PendingEvents};
use super::parameters::{Overflow, PassParameters, REQUEST_BYTES, StepPush};
use super::passes::{PassLimits, Passes};
use super::pool::{Contents, Pool};
use super::results::{Alive, PoolResults};
use super::storage::PoolStorage;
use super::table::TableLayout;
use super::{CounterDraw, PoolBuffers};
use crate::asset::TexelFormat;
use crate::effect::feature::Feature;
use crate::emission::{EmitterRequest, KIND_BITS, World};
use crate::gpu::View;
use crate::gpu::{
    Bindings, Command, CommandList, FrameContext, Framebuffer, Scratch, Slice, Storage, StoreLayout,
};
use crate::handle::EffectId;
use crate::layout::bytes;
use crate::pipeline::{Pipelines, StepSource};
use crate::shaders::{HookId, Placements, Reads, StepLevel, pack_world};
use crate::{Error, Result};

/// Pools that take turns with their buffers for requests cannot share barriers, which is worth it from this many requests on.
const MANY_REQUESTS: u32 = 1 << 16;

/// What holds for all the pools of a step.
pub struct Stepper<'a, 'c> {
    pub context: &'a mut FrameContext<'c>,
    pub pipelines: &'a Pipelines,
    pub capture_framebuffer: Option<&'a Framebuffer>,
    pub world: &'a World,
    pub scratch: &'a mut Scratch,
    pub arrays: &'a StoreLayout,
    pub placements: &'a dyn Placements,
    /// What is left of the budget for the requests of long steps.
    pub spare_bytes: u64,
    /// The buffers for requests that the pools with many take turns with.
    pub shared_requests: Option<[Slice; 2]>,
    /// The last frame's depth and its camera, for collisions.
    pub scene_depth: &'a Bindings,
    /// The atlases, for the effects whose own code samples textures.
    pub atlases: [Option<View>; TexelFormat::COUNT],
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
    /// Its table, for views.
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

        if self.context.gpu.names_objects() {
            let names: String = pool.input.names();
            if is_new || names != pool.name {
                storage.name_after(self.context.gpu, &names);
                pool.name = names;
            }
        }

        let (variant, effort) = (pool.tenancy.shaders.variant(), &pool.input.work.effort);
        let reads_world = variant.uses(Feature::HostSolids) || variant.uses(Feature::Level);
        let world = reads_world
            .then(|| pack_world(&mut (), self.world, effort.has(Feature::HostSolids), self.placements));
        let (uploaded, layout) = pool.input.table.upload(self.context, &pool.slots.states, world)?;
        let mut copies = Vec::new();
        let table = self.scratch.nearby(self.context, uploaded, &mut copies)?;
        self.setup.together(copies);
        step.inputs = Bindings::default().read(Storage::TABLE, table);

        let mut commands = CommandList::default();
        match old {
            // Not in the setup, where a pool that was forked from this one may yet be copying from it.
            None => commands.together(storage.clear()),
            Some(old) if is_new => {
                self.setup.together(storage.clear());
                self.setup.append(storage.copy_from(self.context, self.pipelines, old, uploaded)?);
            }
            Some(_) => {}
        }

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
                layout: &layout,
                has_sole_owner: pool.has_sole_owner(has_had_many_slots),
            };
            let (results, passes) = self.passes(pool, &storage, start, &mut commands)?;
            (step.results, side) = (Some(results), (side + passes) % 2);
        }
        step.contents = Contents::Own(side);
        self.steps.append(commands);
        Ok(step)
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
            PoolStorage::new(
                self.context,
                pool.tenancy.shaders.variant(),
                room,
                (2 * slots).next_power_of_two().max(16),
            )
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
    ) -> Result<(PoolResults, usize)> {
        let (input, variant, gpu) = (&pool.input, pool.tenancy.shaders.variant(), self.context.gpu);
        let (effort, request_bytes) = (&input.work.effort, 2 * REQUEST_BYTES);
        let (host_solids, spare_requests) =
            (self.world.colliders.len() as u32, (self.spare_bytes / request_bytes) as f64);
        let passes = Passes::new(
            &input.work,
            variant,
            PassLimits { host_solids, captures: gpu.captures(), spare_requests },
        );
        self.is_coarse |= passes.is_coarse;
        let (requests, request_limit) = match effort.requests_in_slice {
            0 => (None, 0),
            _ => self.request_buffers(passes.request_limit)?,
        };
        let beyond_usual = u64::from(request_limit).saturating_sub(input.work.requests.usual as u64);
        self.spare_bytes = self.spare_bytes.saturating_sub(beyond_usual * request_bytes);
        let mut event_list =
            |most: u32| EventList::new(self.context, self.scratch, most, input, start.layout);
        let events = effort.has(Feature::Reports).then(|| match event_list(self.max_events) {
            // A list with no room still counts the events as lost.
            Err(Error::Allocation { .. }) if self.does_without => event_list(0),
            list => list,
        });
        let events = events.transpose()?;
        let (by_slot, counts_slots) =
            (storage.counts().by_slot(), input.effects.len() > 1 || input.is_capped);
        commands.together(
            counts_slots
                .then_some(Command::Fill(by_slot[1], 0))
                .into_iter()
                .chain(events.iter().flat_map(EventList::clear)),
        );

        // Several passes work on a copy of the table, in which each puts its own part of every instance's step. The list of carriers
        // needs such a copy too.
        let (mut table, carriers) = (start.table, CarrierTable::after(gpu, start.table, input.carriers));
        if passes.count() > 1 || carriers.places > 0 {
            table = self.scratch.lease(self.context, "table of a pass", table.size + carriers.bytes())?;
            commands.then(Command::Copy { from: start.table, to: table });
        }
        let inputs = if variant.uses(Feature::DepthCollision) {
            self.scene_depth.clone()
        } else {
            Bindings::default()
        };
        let samples_textures: bool = pool
            .tenancy
            .shaders
            .step
            .hooks
            .into_iter()
            .any(|hook| HookId::reads(hook).contains(Reads::TEXTURES));
        let inputs = if samples_textures { inputs.atlases(self.atlases) } else { inputs };
        let inputs = inputs.read(Storage::ARRAYS, self.arrays.whole()).read(Storage::TABLE, table);
        let mut overflow = Overflow::default();
        for pass in 0..passes.count() {
            if passes.count() > 1 {
                let states =
                    pool.slots.states.iter().map(|state| start.layout.placed(state.part(passes.times(pass))));
                commands
                    .then(Command::Copy { from: self.context.upload(&Vec::from_iter(states))?, to: table });
            }
            let births = self.births(pool, &passes, pass)?;
            let push = StepPush {
                shift: if pass == 0 { pool.pending_shift } else { Vec3::ZERO },
                pool_limit: storage.room(),
                wind: self.world.wind,
                request_limit,
                request_count: births.map_or(0, |(slice, _)| (slice.size / bytes::<EmitterRequest>()) as u32),
                birth_count: births.map_or(0, |(_, count)| count),
                batch_size: passes.batch_size,
                batches: passes.batches,
                slots: storage.counts().slots,
                host_world: start.layout.host_world,
                max_slices: passes.max_slices as f32,
                carrier_row: carriers.first_row,
                carrier_places: carriers.places,
                ..StepPush::default()
            };
            let parameters = PassParameters {
                inputs: inputs.clone(),
                push,
                step: pool.tenancy.shaders.step.narrowed_to(StepLevel::of(effort.features)),
                pool_source: if start.has_sole_owner {
                    StepSource::PoolOfSoleOwner
                } else {
                    StepSource::Pool
                },
                births: births.map(|(slice, _)| slice),
                requests,
                generations: effort.generations,
                windows: passes.windows,
                events: events
                    .as_ref()
                    .map(|events| events.in_pass((input.work.longest - passes.times(pass)[1]).max(0.0))),
                is_capped: input.is_capped,
                counts_slots: counts_slots && pass + 1 == passes.count(),
                counter_draw: self.counter_draw,
                pipelines: self.pipelines,
                capture_framebuffer: self.capture_framebuffer,
            };
            if pass == 0 && (start.is_copied || pool.slots.has_moved()) {
                commands.append(storage.recount(self.context, start.side, &parameters, &mut overflow)?);
            }
            if pass == 0 && carriers.places > 0 {
                commands.append(carriers.list(
                    self.context,
                    &parameters,
                    table,
                    storage.particles(start.side),
                )?);
            }
            commands.append(storage.step(self.context, start.side + pass, &parameters, &mut overflow)?);
            if carriers.places > 0 {
                commands.append(carriers.place(
                    self.context,
                    &parameters,
                    table,
                    storage.particles((start.side + pass + 1) % 2),
                )?);
            }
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
            .map(|events| read(events.buffer()).map(|list| PendingEvents { list, shift: self.world.shift }))
            .transpose()?;
        commands.together(copies);
        let blamed = input.suspect.or(input.effects.first().copied());
        Ok((
            PoolResults { alive, overflow, blamed, events, owners: pool.slots.owners.clone() },
            passes.count(),
        ))
    }

    /// Two buffers for parents' requests, and how many each may take. Pools that need large ones use the same in turn.
    fn request_buffers(&mut self, wanted: u32) -> Result<(Option<[Slice; 2]>, u32)> {
        let wanted = wanted.min(self.context.gpu.max_records(REQUEST_BYTES));
        let (size, is_large) = (u64::from(wanted) * REQUEST_BYTES, wanted >= MANY_REQUESTS);
        if let Some(shared) = self.shared_requests.filter(|[first, _]| is_large && first.size >= size) {
            return Ok((Some(shared.map(|buffer| buffer.part(0, size))), wanted));
        }
        let mut pair = |size: u64| {
            let mut lease = || self.scratch.lease(self.context, "requests", size);
            Ok([lease()?, lease()?])
        };
        match pair(size) {
            Err(Error::Allocation { .. }) if self.does_without => Ok((Some(pair(REQUEST_BYTES)?), 1)),
            leased => {
                let buffers = Some(leased?);
                self.shared_requests = buffers.filter(|_| is_large).or(self.shared_requests);
                Ok((buffers, wanted))
            }
        }
    }

    /// The instances' requests during one pass, with the number of births in them.
    fn births(&mut self, pool: &Pool, passes: &Passes, pass: usize) -> Result<Option<(Slice, u32)>> {
        let (all, times) = (&pool.slots.states, passes.times(pass));
        let (most_requests, most_births) =
            (self.context.gpu.max_records(bytes::<EmitterRequest>()), self.context.gpu.max_records(1));
        let (mut births, mut requests, mut excess) = (0, 0, Vec::new());
        let mut upload =
            self.context.start_upload(pool.input.requests.len().min(most_requests as usize).max(1))?;
        for request in &pool.input.requests {
            let seconds = || all[(request.owner >> KIND_BITS) as usize].seconds;
            let request = if passes.count() == 1 { *request } else { request.between(times, seconds()) };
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
        Ok((births > 0).then_some((written, births)))
    }

    fn drop_births(&mut self, pool: &Pool, request: &EmitterRequest, count: u32) {
        let owner = pool.slots.owners[(request.owner >> KIND_BITS) as usize];
        self.dropped.extend(owner.map(|owner| (owner.effect, count.into())));
    }
}

/// What the first pass starts from.
#[derive(Clone, Copy)]
struct Start<'a> {
    side: usize,
    /// Whether the particles have just been copied into new storage.
    is_copied: bool,
    has_sole_owner: bool,
    table: Slice,
    layout: &'a TableLayout,
}

//! Links the points of ribbons, and measures their lengths. `glsl/draw/ribbon/link.glsl` says what the result is like.

use glam::Vec3;

use super::Links;
use crate::Result;
use crate::draw::list::{ListArguments, ListCounts, ListPush, MAX_BUFFER_BYTES, SortKey};
use crate::draw::{Source, Stage, ViewEncoder, sort};
use crate::emission::KIND_BITS;
use crate::gpu::{CommandList, GROUP_SIZE, Slice, Storage};
use crate::layout::{bytes, shader_struct};
use crate::pipeline::{LinkJob, PipelineKey};
use crate::shaders::class;
use crate::simulate::LINK_BYTES;

const _: () = assert!(bytes::<Link>() == LINK_BYTES);

shader_struct! {
    /// `glsl/draw/ribbon/link.glsl` says what these mean.
    struct Link {
        place: Vec3,
        record_and_flags: u32,
        axis: u32,
        before: f32,
        after: f32,
        ends: u32,
    }
}

shader_struct! {
    struct PointsPush {
        capacity: u32,
        is_selected: u32,
    }
}

/// Gives their links to the sources that have ribbons. Where there is no memory for those, the ribbons are not drawn.
pub fn link(encoder: &mut ViewEncoder, sources: &mut [Source]) -> Result<()> {
    let (mut commands, mut linked) = (CommandList::default(), std::mem::take(&mut encoder.linked));
    for source in sources.iter_mut().filter(|source| source.classes & class::RIBBONS != 0) {
        let link = |slots| link_pool(encoder, &source.of_slots(slots), &mut commands);
        source.links = linked.get_or_link(source.number, source.visible_slots.as_ref(), link)?;
        if source.links.is_none() {
            source.classes &= !class::RIBBONS;
        }
    }
    encoder.linked = linked;
    encoder.stage(Stage::Gather, commands)
}

fn link_pool(encoder: &mut ViewEncoder, pool: &Source, commands: &mut CommandList) -> Result<Option<Links>> {
    let Some(ribbons) = pool.narrowed(class::RIBBONS) else { return Ok(None) };
    // A workgroup repeats one point of the one before.
    let in_group: u64 = u64::from(GROUP_SIZE) - 1;
    let group_bytes: u64 = u64::from(GROUP_SIZE) * LINK_BYTES;
    let wanted: u64 = ribbons.room_of_classes() + ribbons.heads();
    let groups: u64 = u64::from(encoder.context.gpu.max_records(LINK_BYTES) / GROUP_SIZE)
        .min(MAX_BUFFER_BYTES / group_bytes);
    let capacity: u64 = wanted.min(groups * in_group);
    let link_bytes: u64 = capacity.div_ceil(in_group).max(1) * group_bytes;
    if link_bytes > encoder.thrift.list_bytes() {
        return Ok(None);
    }
    let links = Links {
        links: encoder.lease("ribbon links", link_bytes)?,
        arguments: encoder.lease("list arguments", bytes::<ListArguments>())?,
        has_lengths: ribbons.most(|pieces| pieces.needs_length.into()) > 0,
    };
    let (counts_bytes, key_bytes) = (bytes::<ListCounts>(), capacity.max(1) * bytes::<SortKey>());
    let points: Slice = encoder.lease_zeroed("ribbon points", counts_bytes + key_bytes, counts_bytes)?;
    let sorted: Slice = encoder.lease("order", key_bytes)?;
    let head_bytes: u64 = (pool.pool.slots.len() as u64) << KIND_BITS >> 3;
    let heads: Slice = encoder.lease_zeroed("ribbon heads", head_bytes, head_bytes)?;

    let (look, capacity) = (pool.pool.shaders.look, capacity as u32);
    let bindings = pool.bindings(encoder).write(Storage::LIST, points).write(Storage::HEADS, heads);
    let bindings = bindings.read(Storage::VISIBLE_SLOTS, pool.visible_bits());
    let key = PipelineKey::Link(look, LinkJob::ListPoints);
    let push = PointsPush { capacity, is_selected: pool.visible_slots.is_some().into() };
    commands.then(encoder.dispatch(key, &bindings, &push, pool.buffers.groups())?);
    let push = ListPush { capacity, ..ListPush::default() };
    commands.append(sort::commands(encoder, links.arguments, points, sorted, &push)?);
    let bindings =
        links.bind(pool.bindings(encoder)).read(Storage::LIST, sorted).write(Storage::LINKS, links.links);
    let key = PipelineKey::Link(look, LinkJob::Link { measures: links.has_lengths });
    commands.then(encoder.dispatch(key, &bindings, &(), links.groups())?);
    if wanted > capacity.into() {
        commands.then(encoder.watch_overflow(points, capacity)?);
    }
    Ok(Some(links))
}

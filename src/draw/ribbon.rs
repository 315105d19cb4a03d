//! Joins the points of ribbons, and measures their lengths. See `glsl/draw/link.comp`.

use glam::Vec3;

use super::{Source, Stage, ViewEncoder};
use crate::Result;
use crate::gpu::{Command, CommandList, Storage};
use crate::layout::{bytes, shader_struct};
use crate::pipeline::{LinkJob, PipelineKey};
use crate::shaders::class;
use crate::shaders::constants::JUMPS_IN_PASS;

/// The table has this many cells for each particle that the pool can have, which keeps searches short.
const CELLS_FOR_PARTICLE: u64 = 3;

shader_struct! {
    /// `glsl/draw/link.glsl` says what these mean.
    struct Link {
        place: Vec3,
        next: u32,
        next_place: Vec3,
        previous: u32,
        jumps: [[u32; 2]; 2],
    }
}

shader_struct! {
    /// `glsl/draw/link.comp` says what these mean.
    struct LinkPush {
        is_selected: u32,
        cell_mask: u32,
        side: u32,
    }
}

/// Gives their links to the sources that have ribbons.
pub fn link(encoder: &mut ViewEncoder, sources: &mut [Source]) -> Result<()> {
    let mut all = CommandList::default();
    for source in sources.iter_mut().filter(|source| source.classes & class::RIBBONS != 0) {
        all.alongside(link_pool(encoder, source)?);
    }
    encoder.stage(Stage::Gather, all)
}

fn link_pool(encoder: &mut ViewEncoder, source: &mut Source) -> Result<CommandList> {
    let (pool, cell_bytes) = (source.pool, bytes::<[u32; 2]>());
    // A parent is the head of each of its trails.
    let wanted = u64::from(source.room) * (CELLS_FOR_PARTICLE + u64::from(pool.shape.variant.child_kinds));
    let cells =
        wanted.max(64).next_power_of_two().min(1 << encoder.context.gpu.max_records(cell_bytes).ilog2());
    let table = encoder.lease_zeroed("ribbon points", cells * cell_bytes, cells * cell_bytes)?;
    let links = encoder.lease("ribbon links", u64::from(source.buffers.limit) * bytes::<Link>())?;
    source.links = Some(links);

    let bindings = source.bindings(encoder).write(Storage::LINKS, links).write(Storage::POINT_TABLE, table);
    let key = |job: LinkJob| PipelineKey::Link(pool.shape.look, job);
    let call = encoder.call(key(LinkJob::Insert), &bindings, &())?;
    let longest = pool.slots.iter().map(|slot| slot.room).max().unwrap_or(0);
    let passes = if pool.pieces.needs_length { longest.max(1).ilog(JUMPS_IN_PASS) + 1 } else { 0 };
    // They end on the first side.
    let measuring = (0..=passes)
        .rev()
        .map(|left| (if left == passes { LinkJob::StartMeasuring } else { LinkJob::Measure }, left % 2));

    let mut commands = CommandList::default();
    for (job, side) in
        [(LinkJob::Insert, 0), (LinkJob::Join, 0)].into_iter().chain(measuring.filter(|_| passes > 0))
    {
        let push = LinkPush { is_selected: source.is_selected.into(), cell_mask: cells as u32 - 1, side };
        let call = encoder.call_again(&call, key(job))?.with_push(&push);
        commands.then(Command::Dispatch(call, source.buffers.groups()));
    }
    Ok(commands)
}

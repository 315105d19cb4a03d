//! Joins the points of ribbons, and measures their lengths. See `glsl/draw/link.comp`.

use glam::Vec3;

use super::{Source, Stage, ViewEncoder};
use crate::Result;
use crate::gpu::{Command, CommandList, Storage};
use crate::layout::{bytes, shader_struct};
use crate::pipeline::{LinkJob, PipelineKey};
use crate::shaders::class;
use crate::simulate::{CELL_BYTES, CELLS_FOR_PARTICLE, LINK_BYTES};

const _: () = assert!(bytes::<Link>() == LINK_BYTES);

/// The most jumps that one pass of measuring joins. More would save passes, but make each slower for a long band.
const MOST_JUMPS: u32 = 32;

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
        jumps: u32,
    }
}

/// Gives their links to the sources that have ribbons. Where there is no memory for those, the ribbons are not drawn.
pub fn link(encoder: &mut ViewEncoder, sources: &mut [Source]) -> Result<()> {
    let mut all = CommandList::default();
    for source in sources.iter_mut().filter(|source| source.classes & class::RIBBONS != 0) {
        all.append(link_pool(encoder, source)?);
    }
    encoder.stage(Stage::Gather, all)
}

fn link_pool(encoder: &mut ViewEncoder, source: &mut Source) -> Result<CommandList> {
    let pool = source.pool;
    // A parent is the head of each of its trails.
    let ribbons = Source::with_classes(std::slice::from_ref(source), class::RIBBONS);
    let effects = || ribbons.iter().flat_map(Source::effects).map(|(effect, ..)| effect);
    let child_kinds = effects().map(|effect| effect.child_kinds).max().unwrap_or(0);
    let wanted = ribbons.iter().map(Source::room_of_classes).sum::<u64>()
        * (CELLS_FOR_PARTICLE + u64::from(child_kinds));
    let cells =
        wanted.max(64).next_power_of_two().min(1 << encoder.context.gpu.max_records(CELL_BYTES).ilog2());
    let link_bytes = u64::from(source.buffers.limit) * LINK_BYTES;
    if link_bytes.max(cells * CELL_BYTES) > encoder.thrift.list_bytes() {
        source.classes &= !class::RIBBONS;
        return Ok(CommandList::default());
    }
    let table = encoder.lease_zeroed("ribbon points", cells * CELL_BYTES, cells * CELL_BYTES)?;
    let links = encoder.lease("ribbon links", link_bytes)?;
    source.links = Some(links);

    let bindings = source.bindings(encoder).write(Storage::LINKS, links).write(Storage::POINT_TABLE, table);
    let key = |job: LinkJob| PipelineKey::Link(pool.shaders.look, job);
    let call = encoder.call(key(LinkJob::Insert), &bindings, &())?;
    let measured = pool
        .slots
        .iter()
        .filter(|slot| slot.effect.is_some_and(|effect| pool.effects[effect as usize].pieces.needs_length));
    let longest =
        measured.map(|slot| slot.room).max().filter(|_| effects().any(|effect| effect.pieces.needs_length));
    let (passes, jumps) = longest.map_or((0, 0), measuring_passes);
    // The last pass writes the first of each link's two jumps.
    let measuring = (0..passes).rev().map(|left| (LinkJob::Measure, left % 2));

    let mut commands = CommandList::default();
    for (job, side) in [(LinkJob::Insert, 0), (LinkJob::Join, 0)].into_iter().chain(measuring) {
        let push =
            LinkPush { is_selected: source.is_selected.into(), cell_mask: cells as u32 - 1, side, jumps };
        let call = encoder.call_again(&call, key(job))?.with_push(&push);
        commands.then(Command::Dispatch(call, source.buffers.groups()));
    }
    Ok(commands)
}

/// The fewest passes that measure a band of so many points, and the fewest jumps that each must then join.
fn measuring_passes(points: u32) -> (u32, u32) {
    let passes: u32 = points.max(1).ilog(MOST_JUMPS) + 1;
    let is_enough = |jumps: &u32| u64::from(*jumps).pow(passes) > points.into();
    (passes, (2..MOST_JUMPS).find(is_enough).unwrap_or(MOST_JUMPS))
}

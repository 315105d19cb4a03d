//! Leaves out the instances that a view cannot see, before any work is done on their particles.

use super::source::{Room, Source};
use super::visible_slots::VisibleSlots;
use super::{Stage, ViewEncoder};
use crate::Result;
use crate::emission::Viewer;
use crate::gpu::{Bindings, Command, CommandList, Slice, Storage};
use crate::layout::bytes;
use crate::pipeline::Kernel;
use crate::shaders::class;
use crate::simulate::{DrawablePool, IndirectCount};

/// Picking out the visible particles pays once one in this many is out of view.
const WORTHWHILE: u64 = 8;

/// The pools' particles of these classes, as far as any of the viewers may see their instances.
pub fn visible_sources<'a>(
    encoder: &mut ViewEncoder,
    pools: &'a [DrawablePool],
    viewers: &[Viewer],
    classes: u32,
) -> Result<Vec<Source<'a>>> {
    let (mut sources, mut selections, mut bits) = (Vec::new(), Vec::new(), Vec::new());
    for (number, pool) in pools.iter().enumerate() {
        // For each effect: the room of its slots that are out of view, and of those that may be in view.
        let (mut rooms, mut has_masked) = (vec![[Room::default(); 2]; pool.effects.len()], false);
        bits.clear();
        bits.resize(pool.slots.len().div_ceil(32), 0_u32);
        for (index, slot) in pool.slots.iter().enumerate() {
            let Some(effect) = slot.effect else { continue };
            has_masked |= !viewers.iter().any(|viewer| viewer.admits(slot.mask));
            let is_seen =
                viewers.iter().any(|viewer| viewer.admits(slot.mask) && viewer.may_see(slot.bounds));
            bits[index / 32] |= u32::from(is_seen) << (index % 32);
            rooms[effect as usize][usize::from(is_seen)] += Room::of(slot);
        }
        let [unseen, seen] = [0, 1].map(|side| rooms.iter().map(|rooms| rooms[side].all).sum::<u64>());
        let is_selected: bool = has_masked || unseen * WORTHWHILE > seen + unseen;
        let taken = rooms.into_iter().map(|[unseen, mut seen]| {
            seen += if is_selected { Room::default() } else { unseen };
            seen
        });
        let Some(mut source) = Source::new(number, pool, taken).narrowed(classes).filter(|_| seen > 0) else {
            continue;
        };
        if is_selected {
            let visible_slots: Slice = encoder.context.upload(&bits)?;
            source.visible_slots =
                Some(VisibleSlots { bits: bits.as_slice().into(), uploaded: visible_slots });
            // Ribbons are gathered by their links, and test their slots themselves.
            if source.classes & !class::RIBBONS != 0 {
                selections.push(select(encoder, &mut source, visible_slots)?);
            }
        }
        sources.push(source);
    }
    let mut commands = CommandList::default();
    commands.together(selections);
    encoder.stage(Stage::Gather, commands).map(|()| sources)
}

/// Narrows a source's buffers to the slots whose bits are set, once the command has run.
fn select(encoder: &mut ViewEncoder, source: &mut Source, visible_slots: Slice) -> Result<Command> {
    let buffers = source.buffers;
    let size: u64 = bytes::<IndirectCount>() + u64::from(buffers.limit) * bytes::<u32>();
    let list: Slice = encoder.lease("visible particles", size)?;
    let empty = encoder.context.upload(&[IndirectCount { groups: [0, 1, 1, 0], points: [0, 1, 0, 0] }])?;
    encoder.clears.push(Command::Copy { from: empty, to: list });
    let bindings = buffers.bind(Bindings::default()).read(Storage::VISIBLE_SLOTS, visible_slots);
    source.buffers = buffers.selected(list);
    let kernel = Kernel::SelectVisible { rows: buffers.rows() };
    encoder.dispatch(kernel, &bindings.write(Storage::SELECTION, list), &(), buffers.groups())
}

//! Expands a sorted list that has meshes into its patches. `glsl/draw/mesh/expand.comp` explains the method.

use crate::Result;
use crate::draw::ViewEncoder;
use crate::draw::list::ListArguments;
use crate::gpu::{Bindings, CommandList, GROUP_SIZE, Groups, Slice, Storage};
use crate::layout::field;
use crate::pipeline::Kernel;
use crate::simulate::EXPANSION_BYTES;

/// Fills `patches` from a finished list. `list` has that list's bindings, and `capacity` is the most entries that it holds.
pub fn expand(
    encoder: &mut ViewEncoder,
    list: Bindings,
    arguments: Slice,
    patches: Slice,
    capacity: u32,
) -> Result<CommandList> {
    let starts: Slice =
        encoder.lease("patch starts", u64::from(GROUP_SIZE + capacity.max(1)) * EXPANSION_BYTES)?;
    let measuring =
        list.clone().read(Storage::ARRAYS, encoder.meshes.whole()).write(Storage::SORT_SCRATCH, starts);
    // There is a workgroup for each run that can have entries.
    let groups = Groups::Covering(capacity.min(GROUP_SIZE * GROUP_SIZE));
    let mut commands =
        CommandList::from(encoder.dispatch(Kernel::MeasurePatches, &measuring, &(), groups)?);
    let placing = list.read(Storage::SORT_SCRATCH, starts).write(Storage::PATCHES, patches);
    let groups = Groups::Indirect(arguments.field(field!(ListArguments, patch_groups)));
    commands.then(encoder.dispatch(Kernel::PlacePatches, &placing, &(), groups)?);
    Ok(commands)
}

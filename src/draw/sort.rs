//! The order in which a list's entries are drawn. `glsl/draw/sort.comp` explains the method.

use super::ViewEncoder;
use super::list_arguments::{ListArguments, ListPush};
use crate::Result;
use crate::gpu::{Bindings, Command, CommandList, Groups, Slice, Storage};
use crate::layout::{bytes, field};
use crate::pipeline::{Kernel, SortStep};
use crate::shaders::constants::{SORT_BUCKETS, SORT_SAMPLES};

/// `SortKey` in `glsl/draw/list.glsl`.
pub type SortKey = [u32; 3];
/// The first word of a key, and the index of its entry.
type Item = [u32; 2];

const _: () =
    assert!(bytes::<SortKey>() + bytes::<u32>() + 2 * bytes::<Item>() == crate::simulate::SORT_BYTES);

/// The size of the buckets, and of two copies of the items.
pub fn scratch_bytes(capacity: u32) -> u64 {
    let buckets = u64::from(SORT_BUCKETS) * (bytes::<Item>() + bytes::<u32>());
    buckets + 2 * u64::from(capacity) * bytes::<Item>()
}

/// Leaves in `order` the indices of the `keys`, from the least to the greatest. The first step works out the `arguments` from `push`.
pub fn commands(
    encoder: &mut ViewEncoder,
    arguments: Slice,
    keys: Slice,
    order: Slice,
    scratch: Slice,
    push: &ListPush,
) -> Result<CommandList> {
    let capacity = order.size / bytes::<u32>();
    let bindings = Bindings::default()
        .read(Storage::LIST, keys)
        .write(Storage::ORDER, order)
        .write(Storage::SORT_SCRATCH, scratch);
    let finishing = bindings.clone().write(Storage::ARGUMENTS, arguments);
    let mut commands =
        CommandList::from(encoder.dispatch(Kernel::Sort(SortStep::Sample), &finishing, push, Groups::ONE)?);
    if capacity <= SORT_SAMPLES.into() {
        return Ok(commands);
    }
    let call =
        encoder.call(Kernel::Sort(SortStep::Count), &bindings.read(Storage::ARGUMENTS, arguments), &())?;
    for (step, groups) in [
        (SortStep::Count, field!(ListArguments, entry_groups)),
        (SortStep::Place, field!(ListArguments, one_group)),
        (SortStep::Scatter, field!(ListArguments, entry_groups)),
        (SortStep::Finish, field!(ListArguments, bucket_groups)),
    ] {
        let call = encoder.call_again(&call, Kernel::Sort(step))?;
        commands.then(Command::Dispatch(call, Groups::Indirect(arguments.field(groups))));
    }
    Ok(commands)
}

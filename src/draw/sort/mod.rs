//! Sorts the keys of a list. `glsl/draw/sort/sort.comp` explains the method.

use super::ViewEncoder;
use super::list::{ListArguments, ListPush, SortKey};
use crate::Result;
use crate::gpu::{Bindings, CommandList, GROUP_SIZE, Groups, Slice, Storage};
use crate::layout::{bytes, field};
use crate::pipeline::{Kernel, SortStep};
use crate::shaders::constants::{SAMPLES_IN_BUCKET, SORT_BUCKETS};

const _: () = assert!(2 * bytes::<SortKey>() + bytes::<u32>() == crate::simulate::SORT_BYTES);

/// Leaves the keys of `list` in `sorted`, from the least to the greatest, and may scramble them in `list`. The first step also works out
/// the `arguments` from `push`.
pub fn commands(
    encoder: &mut ViewEncoder,
    arguments: Slice,
    list: Slice,
    sorted: Slice,
    push: &ListPush,
) -> Result<CommandList> {
    let is_short: bool = push.capacity <= GROUP_SIZE;
    // Each bucket has a splitter, a size and a start, and each key has a destination.
    let scratch_bytes: u64 = u64::from(SORT_BUCKETS) * (bytes::<SortKey>() + 2 * bytes::<u32>())
        + u64::from(push.capacity) * bytes::<u32>();
    let scratch: Option<Slice> = (!is_short).then(|| encoder.lease("sort", scratch_bytes)).transpose()?;
    let bindings = Bindings::default()
        .read(Storage::LIST, list)
        .write(Storage::ORDER, sorted)
        .write(Storage::SORT_SCRATCH, scratch);

    // This is at least what `buckets_for` in the shader can give.
    let most_buckets: u32 = (push.capacity.isqrt() / 2 + 1).min(SORT_BUCKETS);
    let sampling = bindings.clone().write(Storage::ARGUMENTS, arguments);
    let groups = Groups::Covering(most_buckets * SAMPLES_IN_BUCKET);
    let mut commands =
        CommandList::from(encoder.dispatch(Kernel::Sort(SortStep::Sample), &sampling, push, groups)?);
    if is_short {
        return Ok(commands);
    }
    let bindings = bindings.write(Storage::LIST, list).read(Storage::ARGUMENTS, arguments);
    for (step, groups) in [
        (SortStep::Count, field!(ListArguments, count_groups)),
        (SortStep::Scatter, field!(ListArguments, scatter_groups)),
        (SortStep::Finish, field!(ListArguments, bucket_groups)),
    ] {
        let groups = Groups::Indirect(arguments.field(groups));
        commands.then(encoder.dispatch(Kernel::Sort(step), &bindings, &(), groups)?);
    }
    Ok(commands)
}

//! The order in which a list's entries are drawn. `glsl/draw/sort.comp` explains the method.

use super::list_arguments::ListArguments;
use crate::Result;
use crate::gpu::{Bindings, Command, CommandList, FrameContext, Gpu, Groups, Pipeline, Slice, Storage};
use crate::layout::{bytes, field};
use crate::shaders::constants::{
    SORT_BUCKETS, SORT_COUNT, SORT_FINISH, SORT_PLACE, SORT_SAMPLE, SORT_SAMPLES, SORT_SCATTER,
};
use crate::shaders::spirv;

/// `SortKey` in `glsl/draw/list.glsl`.
pub type SortKey = [u32; 3];
/// The first word of a key, and the index of its entry.
type Item = [u32; 2];

/// By `SORT_` constant.
pub struct Sort(Vec<Pipeline>);

impl Sort {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        let step = |job| Pipeline::compute(gpu, "sort", &spirv!("sort.comp"), &[job]);
        (SORT_SAMPLE..=SORT_FINISH).map(step).collect::<Result<_>>().map(Self)
    }

    /// The buckets, and two copies of the items.
    pub fn scratch_bytes(capacity: u32) -> u64 {
        let buckets = u64::from(SORT_BUCKETS) * (bytes::<Item>() + bytes::<u32>());
        buckets + 2 * u64::from(capacity) * bytes::<Item>()
    }

    /// Leaves in `order` the indices of the `keys`, from the least to the greatest.
    pub fn commands(
        &self,
        context: &mut FrameContext,
        arguments: Slice,
        keys: Slice,
        order: Slice,
        scratch: Slice,
    ) -> Result<CommandList> {
        let capacity = order.size / bytes::<u32>();
        let bindings = Bindings::default()
            .read(Storage::ARGUMENTS, arguments)
            .read(Storage::LIST, keys)
            .write(Storage::ORDER, order)
            .write(Storage::SORT_SCRATCH, scratch);
        let call = context.call(&self.0[SORT_SAMPLE as usize], &bindings, &())?;
        let mut commands = CommandList::from(Command::Dispatch(call.clone(), Groups::ONE));
        if capacity <= SORT_SAMPLES.into() {
            return Ok(commands);
        }
        for (job, groups) in [
            (SORT_COUNT, field!(ListArguments, entry_groups)),
            (SORT_PLACE, field!(ListArguments, one_group)),
            (SORT_SCATTER, field!(ListArguments, entry_groups)),
            (SORT_FINISH, field!(ListArguments, bucket_groups)),
        ] {
            let call = call.clone().with_pipeline(&self.0[job as usize]);
            commands.then(Command::Dispatch(call, Groups::Indirect(arguments.field(groups))));
        }
        Ok(commands)
    }
}

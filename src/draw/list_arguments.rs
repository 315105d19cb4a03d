//! What the device works out from a list's length, for the indirect commands that sort and draw it.

use crate::layout::shader_struct;

/// The arguments of a dispatch, padded.
type GroupCounts = [u32; 4];

shader_struct! {
    /// `glsl/draw/list.glsl` says what these mean.
    pub struct ListArguments {
        index_count: u32,
        instance_count: u32,
        first_index: u32,
        first_vertex: u32,
        first_instance: u32,
        instance_size: u32,
        count: u32,
        quad_rows: u32,
        patches: u32,
        _padding: [u32; 3],
        pub quad_groups: GroupCounts,
        pub entry_groups: GroupCounts,
        pub one_group: GroupCounts,
        pub bucket_groups: GroupCounts,
    }
}

shader_struct! {
    /// `glsl/draw/finish.glsl` says what these mean.
    pub struct ListPush {
        pub capacity: u32,
        pub quad_rows: u32,
        pub patches: u32,
        pub octagon_cost: f32,
    }
}

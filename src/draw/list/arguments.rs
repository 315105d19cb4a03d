//! The counts of a list, and what the device works out from them for the indirect commands that sort and draw it.

use crate::layout::shader_struct;

/// The arguments of a dispatch, padded.
type GroupCounts = [u32; 4];

/// `SortKey` in `glsl/draw/list/list.glsl`. Its last word is the entry's handle.
pub type SortKey = [u32; 4];

shader_struct! {
    /// `glsl/draw/list/list.glsl` says what these mean.
    pub struct ListCounts {
        pub entries: u32,
        rows: u32,
        more_patches: u32,
        pub refused: u32,
        corner_area: u32,
        specks: u32,
        unused: [u32; 2],
    }
}

shader_struct! {
    /// `glsl/draw/list/list.glsl` says what these mean.
    pub struct ListArguments {
        index_count: u32,
        instance_count: u32,
        first_index: u32,
        first_vertex: u32,
        first_instance: u32,
        instance_size: u32,
        patches: u32,
        count: u32,
        first_handle: u32,
        stride: u32,
        drawn_as: u32,
        buckets: u32,
        pub entry_groups: GroupCounts,
        pub point_groups: GroupCounts,
        pub patch_groups: GroupCounts,
        pub count_groups: GroupCounts,
        pub scatter_groups: GroupCounts,
        pub bucket_groups: GroupCounts,
    }
}

shader_struct! {
    /// `glsl/draw/list/finish.glsl` says what these mean.
    pub struct ListPush {
        pub capacity: u32,
        pub patch_capacity: u32,
        pub first_handle: u32,
        pub stride: u32,
        pub drawn_as: u32,
        pub octagon_cost: f32,
    }
}

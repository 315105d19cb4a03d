//! What the draws over the particles' part of the screen are told.

use crate::layout::shader_struct;

shader_struct! {
    /// `glsl/offscreen/bounds.glsl` says what these mean.
    pub struct Bounds {
        pub reach: [u32; 4],
        pub inverted_near: u32,
        pub far: u32,
        pub thin_error: u32,
        pub detail_error: u32,
    }
}

shader_struct! {
    /// `glsl/offscreen/cover.vert` says what these mean.
    pub struct CoverPush {
        pub scale: u32,
        pub target_scale: u32,
        pub margin: u32,
        pub choice: u32,
    }
}

//! The host's scene as the shaders see it, in eye space.

use glam::{Mat4, Vec2, Vec3, Vec4};

use crate::layout::shader_struct;
use crate::shaders::constants::MAX_CASCADES;

shader_struct! {
    /// One layer of an image that was drawn from a light.
    pub struct LightView {
        pub to_clip: Mat4,
        /// The middle of its viewport, and half its size, as shares of the image.
        pub area: Vec4,
        pub layer: f32,
        /// 1 if depth falls with distance.
        pub reversal: f32,
        pub unused: Vec2,
    }
}

shader_struct! {
    pub struct SceneBlock {
        pub cascades: [LightView; MAX_CASCADES as usize],
        pub transmittance: LightView,
        /// To the clip spaces of two eyes; or for motion vectors, to that of this frame and of the one before.
        pub clips: [Mat4; 2],
        /// For a surface that faces the world's +X, −X, +Y, −Y, +Z and −Z.
        pub ambient_sides: [Vec4; 6],
        /// A distance, less the first and times the second, is raised to the third to give a froxel's slice. If that is 0,
        /// its logarithm is multiplied by the fourth.
        pub slicing: Vec4,
        /// Its product with a point is the share of that point which is kept, where that is from 0 to 1.
        pub clip_plane: Vec4,
        pub fog_color: Vec3,
        pub fog_density: f32,
        pub up: Vec3,
        /// The logarithm of the ground fog's density at the camera.
        pub ground_fog: f32,
        /// The least corner of the box that the lights reach, and how it is cut into slabs.
        pub first_slab: Vec3,
        pub exposure: f32,
        pub slabs_in_unit: Vec3,
        /// How many words of each slab's mask are in use.
        pub light_words: u32,
        pub cascade_count: u32,
        pub shadow_bias: f32,
        pub fog_falloff: f32,
        pub fog_start: f32,
    }
}

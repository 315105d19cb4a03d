//! The specialization constants of all the library's shaders.

use super::constants::FIXED_ROWS;

/// `glsl/bindings.glsl`, `glsl/table.glsl` and `glsl/simulate/step.geom` declare these, and say what they mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Constants {
    pub job: u32,
    pub shading: u32,
    pub samples: u32,
    pub forms: u32,
    pub features: u64,
    pub parameters: u32,
    pub kinds: u32,
    pub child_kinds: u32,
    pub forces: u32,
    pub colliders: u32,
    pub kills: u32,
    pub color_keys: u32,
    pub size_keys: u32,
    pub sprites: u32,
    pub scene: u32,
    pub content: u32,
    pub kind_rows: u32,
    pub most_requests: u32,
    pub fetched_rows: u32,
    pub captured_rows: u32,
    pub writes_point_size: bool,
}

impl Constants {
    /// The constants of a shader that knows nothing of an effect or a view.
    pub const NONE: Self = Self {
        job: 0,
        shading: 0,
        samples: 1,
        forms: 0,
        features: 0,
        parameters: 0,
        kinds: 1,
        child_kinds: 0,
        forces: 0,
        colliders: 0,
        kills: 0,
        color_keys: 0,
        size_keys: 0,
        sprites: 0,
        scene: 0,
        content: 0,
        kind_rows: FIXED_ROWS,
        most_requests: 0,
        fetched_rows: 0,
        captured_rows: 0,
        writes_point_size: false,
    };

    /// In the order of their `constant_id`.
    pub fn by_id(&self) -> [u32; 22] {
        [
            self.job,
            self.shading,
            self.samples,
            self.forms,
            self.features as u32,
            (self.features >> 32) as u32,
            self.parameters,
            self.kinds,
            self.child_kinds,
            self.forces,
            self.colliders,
            self.kills,
            self.color_keys,
            self.size_keys,
            self.sprites,
            self.scene,
            self.content,
            self.kind_rows,
            self.most_requests,
            self.fetched_rows,
            self.captured_rows,
            self.writes_point_size.into(),
        ]
    }
}

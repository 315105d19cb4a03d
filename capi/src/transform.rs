//! Places, orientations and sizes.

use ash_particles::Transform;
use ash_particles::glam::Quat;

use crate::pointers::{In, c_structs};
use crate::result::{Failure, Result};
use crate::values::given;

c_structs! {
    pub struct AshpTransform {
        position: [f32; 3],
        rotation: [f32; 4],
        direction: [f32; 3],
        scale: f32,
        matrix: [f32; 16],
    }
}

impl AshpTransform {
    fn transform(&self) -> Result<Transform> {
        let parts = (self.position, self.rotation, self.direction, self.scale);
        let placed: Transform = Transform::from(self.position).with_scale(given(self.scale).unwrap_or(1.0));
        match (given(self.matrix), given(self.rotation), given(self.direction)) {
            (Some(_), ..) if given(parts).is_some() => {
                Err(Failure::invalid("the transform has a `matrix`, so its other fields must be zero"))
            }
            (Some(matrix), ..) => Ok(matrix.into()),
            (None, Some(_), Some(_)) => {
                Err(Failure::invalid("the transform has both a `rotation` and a `direction`"))
            }
            (None, Some(rotation), None) => Ok(placed.with_rotation(Quat::from_array(rotation))),
            (None, None, Some(direction)) => Ok(placed.aimed(direction.into())),
            (None, None, None) => Ok(placed),
        }
    }
}

impl In<AshpTransform> {
    pub fn transform(self) -> Result<Transform> {
        self.required("transform")?.transform()
    }

    pub fn or_identity(self) -> Result<Transform> {
        self.optional()?.unwrap_or_default().transform()
    }
}

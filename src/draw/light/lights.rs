//! Local lights for one eye, with which of them can reach where.
//!
//! The box that they reach is cut into slabs along each axis, and each slab has a bit for each light that touches it. The
//! lights of a point are those of all three of its slabs.

use glam::{DMat4, Vec3};

use super::LocalLight;
use super::scene_block::SceneBlock;
use crate::layout::shader_struct;
use crate::shaders::constants::{LIGHT_SLABS, LIGHT_WORDS};

pub const MAX_LIGHTS: u32 = 32 * LIGHT_WORDS;

shader_struct! {
    struct LightRecord {
        position: Vec3,
        inverse_range_squared: f32,
        color: Vec3,
        /// The cosine from its direction, times the scale and plus the offset, is the root of what the cone leaves. A point light has 0.
        cone_scale: f32,
        direction: Vec3,
        cone_offset: f32,
    }
}

/// The words of `Lights` in `glsl/draw/light/corner_light.glsl`. It tells `scene` how to read them.
pub fn light_words(lights: &[LocalLight], to_eye: DMat4, scene: &mut SceneBlock) -> Vec<u32> {
    let record = |light: &LocalLight| {
        let (cone_scale, cone_offset) = light.cone.map_or((0.0, 1.0), |[inner, outer]| {
            let scale = (inner.cos() - outer.cos()).max(1e-4).recip();
            (scale, -outer.cos() * scale)
        });
        LightRecord {
            position: to_eye.transform_point3(light.position.as_dvec3()).as_vec3(),
            inverse_range_squared: light.range.max(1e-6).powi(-2),
            color: light.color,
            cone_scale,
            direction: to_eye.transform_vector3(light.direction.as_dvec3()).normalize_or_zero().as_vec3(),
            cone_offset,
        }
    };
    let records: Vec<_> = lights.iter().map(record).collect();
    let boxes = || {
        records
            .iter()
            .zip(lights)
            .map(|(record, light)| [-light.range, light.range].map(|reach| record.position + reach))
    };
    let [low, high] = boxes().reduce(|[a, b], [low, high]| [a.min(low), b.max(high)]).unwrap_or_default();
    (scene.first_slab, scene.slabs_in_unit) = (low, LIGHT_SLABS as f32 / (high - low).max(Vec3::splat(1e-6)));
    scene.light_words = (lights.len() as u32).div_ceil(32);

    let mut words = vec![0; (3 * LIGHT_SLABS * LIGHT_WORDS) as usize];
    for (index, corners) in (0..).zip(boxes()) {
        let [first, last] = corners.map(|corner| {
            ((corner - low) * scene.slabs_in_unit).as_uvec3().map(|slab| slab.min(LIGHT_SLABS - 1))
        });
        for slab in (0..3)
            .flat_map(|axis| (first[axis]..=last[axis]).map(move |slab| axis as u32 * LIGHT_SLABS + slab))
        {
            words[(slab * LIGHT_WORDS + index / 32) as usize] |= 1 << (index % 32);
        }
    }
    words.extend(bytemuck::cast_slice::<_, u32>(&records));
    words
}

//! The index buffer with which lists of quads are drawn.

use crate::Result;
use crate::gpu::{Allocator, Buffer, Gpu};
use crate::shaders::constants::QUADS_IN_INSTANCE;

/// The indices get a buffer of their own, since old lavapipe ignores the offset in an indirect draw.
pub fn quad_indices(gpu: &Gpu, allocator: &mut dyn Allocator) -> Result<Buffer> {
    Buffer::constant(gpu, "quad indices", bytemuck::cast_slice(&indices()), allocator)
}

/// Two triangles for each quad of an instance; and then six for each, as an octagon. Those are the same two, and a
/// smaller one at each corner, which has no area in a form that is not trimmed.
///
/// Both of the first two start at the top edge, so that a piece of a ribbon takes from its newer end all that is not interpolated.
fn indices() -> Vec<u16> {
    const CUT: u16 = 4 * QUADS_IN_INSTANCE as u16;
    const OCTAGON: [[u16; 3]; 6] =
        [[2, 0, 1], [2, 1, 3], [0, CUT + 1, 1], [1, CUT + 3, 3], [3, CUT + 2, 2], [2, CUT, 0]];
    let all = |triangles: &'static [[u16; 3]]| {
        (0..CUT)
            .step_by(4)
            .flat_map(|first| triangles.as_flattened().iter().map(move |corner| first + corner))
    };
    all(&OCTAGON[..2]).chain(all(&OCTAGON)).collect()
}

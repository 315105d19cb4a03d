//! VF: `VF_F` for one channel or `VF_V` for three, three 16-bit counts, and then floats. All is little-endian.

use glam::{UVec3, Vec3};

use super::grid::check_size;
use super::{DistanceGrid, VectorGrid};
use crate::{Error, Result};

pub const MAGIC: &[u8] = b"VF_";

/// The format has no box, so the longest side is taken as 1.
pub fn vectors(bytes: &[u8]) -> Result<VectorGrid> {
    let (size, numbers) = read(bytes, 3)?;
    let half = size.as_vec3() / size.max_element() as f32 / 2.0;
    VectorGrid::new(
        size,
        [-half, half],
        numbers.as_chunks().0.iter().copied().map(Vec3::from_array).collect(),
    )
}

pub fn distances(bytes: &[u8]) -> Result<DistanceGrid> {
    read(bytes, 1).and_then(|(size, numbers)| DistanceGrid::centered(size, None, numbers))
}

fn read(bytes: &[u8], channels: usize) -> Result<(UVec3, Vec<f32>)> {
    let (header, body) = bytes.split_first_chunk::<10>().ok_or_else(|| Error::damaged("it ends early"))?;
    match (header[MAGIC.len()], channels) {
        (b'F', 1) | (b'V', 3) => {}
        (b'F', _) => {
            return Err(Error::effect("holds distances, but a force of type \"field\" needs vectors"));
        }
        (b'V', _) => return Err(Error::effect("holds vectors, but a solid needs distances")),
        _ => return Err(Error::damaged("it starts with neither VF_F nor VF_V")),
    }
    let size = UVec3::from([4, 6, 8].map(|at| u16::from_le_bytes([header[at], header[at + 1]]).into()));
    let needed = check_size(size)? * channels * size_of::<f32>();
    if body.len() != needed {
        return Err(Error::damaged(format!("its cells take {needed} bytes, but it has {}", body.len())));
    }
    Ok((size, body.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect()))
}

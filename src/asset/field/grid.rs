//! Checked values on a grid. X runs fastest, then Y, then Z.

use glam::{UVec3, Vec3};

use crate::hash::fingerprint;
use crate::{Error, Result};

const MAX_CELLS: u64 = 1 << 24;
const MAX_SIDE: u64 = 4096;
/// Small enough that products of a few such numbers stay finite.
const LARGEST: f32 = 1e9;

/// Each vector is that of the middle of its cell.
pub struct VectorGrid {
    pub size: UVec3,
    /// The corners of the box that the cells fill.
    pub min: Vec3,
    pub max: Vec3,
    pub values: Vec<Vec3>,
    pub longest: f32,
    /// Whether its format's custom is Z up.
    pub is_z_up: bool,
    pub fingerprint: u64,
}

impl VectorGrid {
    /// A box that is flat along an axis gets cells as deep as they are wide.
    pub fn new(size: UVec3, [min, max]: [Vec3; 2], values: Vec<Vec3>) -> Result<Self> {
        check_values(size, values.len(), bytemuck::cast_slice(&values))?;
        let is_sane =
            min.abs().cmple(Vec3::splat(LARGEST)).all() && max.abs().cmple(Vec3::splat(LARGEST)).all();
        let cell = (max - min) / size.as_vec3();
        if !is_sane || cell.min_element() < 0.0 || cell.max_element() < 1e-9 {
            return Err(Error::effect(format!(
                "the field's box runs from {min} to {max}, which holds nothing"
            )));
        }
        let padding = Vec3::select(
            cell.cmplt(Vec3::splat(1e-9)),
            size.as_vec3() * cell.max_element() / 2.0,
            Vec3::ZERO,
        );
        let (min, max) = (min - padding, max + padding);
        Ok(Self {
            fingerprint: fingerprint([
                bytemuck::bytes_of(&[size.as_vec3(), min, max]),
                bytemuck::cast_slice(&values),
            ]),
            longest: values.iter().map(|value| value.length()).fold(0.0, f32::max),
            size,
            min,
            max,
            values,
            is_z_up: false,
        })
    }
}

impl AsRef<[u8]> for VectorGrid {
    fn as_ref(&self) -> &[u8] {
        bytemuck::cast_slice(&self.values)
    }
}

/// Signed distances at the nodes of a grid of cubes. Negative is inside.
pub struct DistanceGrid {
    pub size: UVec3,
    /// The first node, and the distance to the next.
    pub first: Vec3,
    pub cell: f32,
    /// In cells.
    pub values: Vec<f32>,
    /// The share of a value that is sure to be free of the solid.
    pub safe_share: f32,
    pub fingerprint: u64,
}

impl DistanceGrid {
    /// Round the origin. With no `cell`, that is how fast the values mostly change.
    pub fn centered(size: UVec3, cell: Option<f32>, mut values: Vec<f32>) -> Result<Self> {
        check_values(size, values.len(), &values)?;
        let level = || Error::effect("the field has one value all over, and so no surface");
        let cell = cell.or_else(|| median_slope(size, &values)).ok_or_else(level)?;
        if !(1e-9..=LARGEST).contains(&cell) {
            return Err(Error::effect(format!(
                "the field's cells are {cell} wide, but must be from 1e-9 to 1e9"
            )));
        }
        values.iter_mut().for_each(|value| *value = (*value / cell).clamp(-1e6, 1e6));
        let steepest = slopes(size, &values).map(|slope| slope.abs().max_element()).fold(1.0, f32::max);
        Ok(Self {
            safe_share: steepest.recip(),
            ..Self::new(size, (1.0 - size.as_vec3()) * cell / 2.0, cell, values)
        })
    }

    pub(super) fn new(size: UVec3, first: Vec3, cell: f32, values: Vec<f32>) -> Self {
        let header = [size.as_vec3(), first, Vec3::splat(cell)];
        let fingerprint = fingerprint([bytemuck::bytes_of(&header), bytemuck::cast_slice(&values)]);
        Self { size, first, cell, values, safe_share: 1.0, fingerprint }
    }

    pub fn last(&self) -> Vec3 {
        self.first + (self.size.as_vec3() - 1.0) * self.cell
    }

    /// As `surface_near` in `glsl/simulate/fields.glsl` has it.
    pub fn distance(&self, point: Vec3) -> f32 {
        let within = point.clamp(self.first, self.last());
        let at = (within - self.first) / self.cell;
        let corners = (0..8).map(|corner| {
            let node = at.floor() + (UVec3::new(corner, corner >> 1, corner >> 2) & 1).as_vec3();
            let value = self.values[index_of(node.as_uvec3().min(self.size - 1), self.size)];
            (1.0 - (at - node).abs()).element_product() * value
        });
        let inner = corners.sum::<f32>() * self.cell;
        if within == point { inner } else { inner.max(0.0).hypot(point.distance(within)) }
    }
}

impl AsRef<[u8]> for DistanceGrid {
    fn as_ref(&self) -> &[u8] {
        bytemuck::cast_slice(&self.values)
    }
}

pub fn index_of(node: UVec3, size: UVec3) -> usize {
    (node.x + size.x * (node.y + size.y * node.z)) as usize
}

pub fn node_at(index: usize, size: UVec3) -> UVec3 {
    let index = index as u32;
    UVec3::new(index % size.x, index / size.x % size.y, index / size.x / size.y)
}

/// The number of cells, for a reader to ask before it takes the memory.
pub fn check_size(size: UVec3) -> Result<usize> {
    let [x, y, z] = size.to_array().map(u64::from);
    if [x, y, z].iter().all(|side| (1..=MAX_SIDE).contains(side)) && x * y * z <= MAX_CELLS {
        return Ok((x * y * z) as usize);
    }
    Err(Error::effect(format!(
        "the field is {x}×{y}×{z}, but must have from 1 to {MAX_SIDE} cells along each side, and at most {MAX_CELLS} in all"
    )))
}

fn check_values(size: UVec3, count: usize, numbers: &[f32]) -> Result<()> {
    let cells = check_size(size)?;
    if count != cells {
        return Err(Error::effect(format!(
            "a field of {}×{}×{} has {cells} values, not {count}",
            size.x, size.y, size.z
        )));
    }
    match numbers.iter().position(|number| !(-LARGEST..=LARGEST).contains(number)) {
        Some(index) => Err(Error::effect(format!(
            "cell {} has a number that is not finite, or is beyond 1e9",
            node_at(index / (numbers.len() / count), size)
        ))),
        None => Ok(()),
    }
}

/// Files are often clamped far from the surface, so the greatest value counts only if nothing else does.
fn median_slope(size: UVec3, values: &[f32]) -> Option<f32> {
    let median = |values: &[f32]| {
        let mut lengths: Vec<_> =
            slopes(size, values).map(Vec3::length).filter(|&length| length > 0.0).collect();
        let middle = lengths.len() / 2;
        (!lengths.is_empty()).then(|| *lengths.select_nth_unstable_by(middle, f32::total_cmp).1)
    };
    let greatest = values.iter().copied().fold(f32::MIN, f32::max);
    let unclamped: Vec<_> =
        values.iter().map(|&value| if value < greatest { value } else { f32::NAN }).collect();
    median(&unclamped).or_else(|| median(values))
}

/// From each node to its next along each axis.
fn slopes(size: UVec3, values: &[f32]) -> impl Iterator<Item = Vec3> {
    values.iter().enumerate().map(move |(index, value)| {
        let next = |axis: UVec3| values[index_of((node_at(index, size) + axis).min(size - 1), size)] - value;
        UVec3::AXES.map(next).into()
    })
}

//! Where a lattice of parallel rays meets triangles, which tells what is inside them.

use glam::{IVec2, Vec3};

use crate::Result;
use crate::error::within_limit;

/// Bounds the time and the memory that a heap of overlapping triangles can take.
const MAX_WORK: u64 = 1 << 25;

#[derive(Clone, Copy)]
pub struct Crossing {
    pub ray: IVec2,
    pub depth: f32,
    pub triangle: u32,
    /// Whether the ray meets the triangle's front.
    pub enters: bool,
}

/// Of the rays along +Z from all whole X and Y, in order of ray and depth. A ray through an edge meets one of the
/// two triangles there.
pub fn crossings(triangles: impl Iterator<Item = [Vec3; 3]>) -> Result<Vec<Crossing>> {
    let (mut all, mut work) = (Vec::new(), 0);
    for (triangle, [a, b, c]) in (0..).zip(triangles) {
        let (low, high) = (a.y.min(b.y).min(c.y), a.y.max(b.y).max(c.y));
        for y in low.ceil() as i32..high.ceil() as i32 {
            let mut ends = [[a, b], [b, c], [c, a]].into_iter().filter_map(|edge| at_height(edge, y as f32));
            let (Some((one, rises)), Some((other, _))) = (ends.next(), ends.next()) else { continue };
            let columns = one.x.min(other.x).ceil() as i32..one.x.max(other.x).ceil() as i32;
            work += 1 + columns.len() as u64;
            within_limit("steps in finding the inside of a mesh", work, MAX_WORK)?;
            all.extend(columns.map(|x| Crossing {
                ray: IVec2::new(x, y),
                depth: one.lerp(other, (x as f32 - one.x) / (other.x - one.x)).z,
                triangle,
                enters: rises == (one.x < other.x),
            }));
        }
    }
    all.sort_unstable_by(|a, b| a.ray.to_array().cmp(&b.ray.to_array()).then(a.depth.total_cmp(&b.depth)));
    Ok(all)
}

/// With whether the edge rises. The point is the same to the last bit whichever way the edge runs.
fn at_height([from, to]: [Vec3; 2], y: f32) -> Option<(Vec3, bool)> {
    let (low, high) = if from.y < to.y { (from, to) } else { (to, from) };
    (low.y <= y && y < high.y).then(|| (low + (high - low) * ((y - low.y) / (high.y - low.y)), from.y < to.y))
}

/// Where each ray goes in, and comes out again. One that passes through a hole has none.
pub fn spans_inside(crossings: &[Crossing]) -> impl Iterator<Item = [Crossing; 2]> {
    let turn = |crossing: &Crossing| if crossing.enters { 1 } else { -1 };
    let rays =
        crossings.chunk_by(|a, b| a.ray == b.ray).filter(move |ray| ray.iter().map(turn).sum::<i32>() == 0);
    let (mut winding, mut entry) = (0, None);
    rays.flatten().filter_map(move |crossing| {
        let start = *entry.get_or_insert(*crossing);
        winding += turn(crossing);
        entry.take_if(|_| winding == 0).map(|_| [start, *crossing])
    })
}

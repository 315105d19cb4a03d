//! The distance from each node of a grid to the nearest of some triangles.
//!
//! The nodes round each triangle measure it. Two sweeps then offer each node the triangles of its neighbours.

use glam::{IVec3, UVec3, Vec3};

use super::grid::{index_of, node_at};
use crate::Result;
use crate::error::within_limit;

/// A larger triangle is cut up, so that it visits only the nodes that are near it.
const LONGEST_SIDE: f32 = 3.0;
/// Bounds the time that a heap of large, overlapping triangles can take.
const MAX_CUTS: u64 = 1 << 22;
const NONE: u32 = u32::MAX;

struct Nearest<'a> {
    triangles: &'a [[Vec3; 3]],
    size: UVec3,
    /// Each node's triangle, and the square of its distance.
    nodes: Vec<(u32, f32)>,
}

/// The triangles are in cells from the first node, and lie within the grid. With none, all is infinitely far.
pub fn distances(triangles: &[[Vec3; 3]], size: UVec3) -> Result<Vec<f32>> {
    let mut nearest =
        Nearest { triangles, size, nodes: vec![(NONE, f32::INFINITY); size.element_product() as usize] };
    if !triangles.is_empty() {
        nearest.seed()?;
        let count = nearest.nodes.len();
        nearest.sweep(0..count, 1);
        nearest.sweep((0..count).rev(), -1);
    }
    Ok(nearest.nodes.into_iter().map(|(_, squared)| squared.sqrt()).collect())
}

impl Nearest<'_> {
    fn seed(&mut self) -> Result<()> {
        let (mut pieces, mut cuts) = (Vec::new(), 0);
        for (triangle, &whole) in (0..).zip(self.triangles) {
            pieces.push(whole);
            while let Some([a, b, c]) = pieces.pop() {
                let side = |[from, to, _]: &[Vec3; 3]| from.distance_squared(*to);
                let longer = |best, other| if side(&other) > side(&best) { other } else { best };
                let [from, to, apex] = [[b, c, a], [c, a, b]].into_iter().fold([a, b, c], longer);
                if from.distance(to) > LONGEST_SIDE {
                    cuts += 1;
                    within_limit("pieces of triangles in baking a mesh", cuts, MAX_CUTS)?;
                    pieces.extend([from, to].map(|end| [end, from.midpoint(to), apex]));
                    continue;
                }
                let high = a.max(b).max(c).ceil().as_uvec3().min(self.size - 1);
                let low = a.min(b).min(c).as_uvec3().min(high);
                let span = high - low + 1;
                (0..span.element_product() as usize)
                    .for_each(|index| self.offer(low + node_at(index, span), triangle));
            }
        }
        Ok(())
    }

    /// `way` is 1 if `order` rises, and else −1.
    fn sweep(&mut self, order: impl Iterator<Item = usize>, way: i32) {
        let passed: [IVec3; 13] =
            std::array::from_fn(|index| (node_at(index, UVec3::splat(3)).as_ivec3() - 1) * way);
        for node in order.map({
            let size = self.size;
            move |index| node_at(index, size)
        }) {
            let mut last = NONE;
            for neighbor in passed.map(|step| node.wrapping_add_signed(step)) {
                let triangle = if neighbor.cmplt(self.size).all() {
                    self.nodes[index_of(neighbor, self.size)].0
                } else {
                    NONE
                };
                if triangle != NONE && triangle != std::mem::replace(&mut last, triangle) {
                    self.offer(node, triangle);
                }
            }
        }
    }

    fn offer(&mut self, node: UVec3, triangle: u32) {
        let best = &mut self.nodes[index_of(node, self.size)];
        if best.0 != triangle {
            let squared =
                squared_distance(self.triangles[triangle as usize].map(|corner| corner - node.as_vec3()));
            *best = if squared < best.1 { (triangle, squared) } else { *best };
        }
    }
}

/// From the origin.
fn squared_distance([a, b, c]: [Vec3; 3]) -> f32 {
    let (normal, edges) = ((b - a).cross(c - a), [(a, b - a), (b, c - b), (c, a - c)]);
    if normal.length_squared() > 1e-20
        && edges.iter().all(|&(from, along)| from.cross(along).dot(normal) > 0.0)
    {
        return a.dot(normal).powi(2) / normal.length_squared();
    }
    let to_edge = |(from, along): (Vec3, Vec3)| {
        (from + along * (-from.dot(along) / along.length_squared().max(1e-30)).clamp(0.0, 1.0))
            .length_squared()
    };
    edges.into_iter().map(to_edge).fold(f32::INFINITY, f32::min)
}

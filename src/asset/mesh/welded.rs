//! A mesh's surface without its seams.

use std::collections::HashMap;

use glam::Vec3;

use super::Geometry;

/// Vertices this near, as a share of the mesh's size, are one.
const TOLERANCE: f32 = 1e-5;

/// Of the vertices at one place, triangles name only the first.
pub struct Welded<'a> {
    mesh: &'a Geometry,
    pub triangles: Vec<[u32; 3]>,
}

impl<'a> Welded<'a> {
    pub fn new(mesh: &'a Geometry) -> Self {
        let (step, mut known) = (TOLERANCE * (mesh.max - mesh.min).max_element(), HashMap::new());
        let first_at = |(index, vertex): (u32, &super::MeshVertex)| {
            *known.entry((vertex.position / step).round().as_i64vec3()).or_insert(index)
        };
        let firsts: Vec<_> = (0..).zip(&mesh.vertices).map(first_at).collect();
        let triangles = mesh.triangles.iter().map(|triangle| triangle.map(|index| firsts[index as usize]));
        Self { mesh, triangles: triangles.filter(|[a, b, c]| a != b && b != c && c != a).collect() }
    }

    pub fn corners(&self, triangle: [u32; 3]) -> [Vec3; 3] {
        triangle.map(|index| self.mesh.vertices[index as usize].position)
    }

    /// For each vertex, the vector along it that puts the faces round it about 1 further out. Zero if they cancel.
    pub fn mitres(&self, triangles: &[[u32; 3]]) -> Vec<Vec3> {
        let mut sums = vec![(Vec3::ZERO, 0.0); self.mesh.vertices.len()];
        for &triangle in triangles {
            let [a, b, c] = self.corners(triangle).map(Vec3::as_dvec3);
            let normal = (b - a).cross(c - a).normalize_or_zero().as_vec3();
            for (index, [from, to]) in
                triangle.into_iter().zip([[b - a, c - a], [c - b, a - b], [a - c, b - c]])
            {
                let (sum, angle) = (&mut sums[index as usize], from.angle_between(to) as f32);
                *sum = (sum.0 + normal * angle, sum.1 + angle);
            }
        }
        let means = sums.into_iter().map(|(sum, angles)| sum / angles.max(1e-9));
        means.map(|mean| mean / mean.length_squared().max(0.25)).collect()
    }

    /// The triangles of the connected parts that have no border, and those of the others.
    pub fn closed_and_open(&self) -> (Vec<[u32; 3]>, Vec<[u32; 3]>) {
        let mut parts = Parts((0..self.mesh.vertices.len() as u32).collect());
        let mut edges = Vec::with_capacity(3 * self.triangles.len());
        for &[a, b, c] in &self.triangles {
            parts.join(a, b);
            parts.join(a, c);
            edges.extend([[a, b], [b, c], [c, a]].map(|[from, to]| (from.min(to), from.max(to), from < to)));
        }
        edges.sort_unstable();
        let mut is_open = vec![false; parts.0.len()];
        for same in edges.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            is_open[parts.root(same[0].0) as usize] |=
                2 * same.iter().filter(|edge| edge.2).count() != same.len();
        }
        self.triangles.iter().partition(|triangle| !is_open[parts.root(triangle[0]) as usize])
    }
}

/// Disjoint sets: each vertex leads toward the root of its own.
struct Parts(Vec<u32>);

impl Parts {
    fn root(&mut self, mut vertex: u32) -> u32 {
        while self.0[vertex as usize] != vertex {
            self.0[vertex as usize] = self.0[self.0[vertex as usize] as usize];
            vertex = self.0[vertex as usize];
        }
        vertex
    }

    fn join(&mut self, a: u32, b: u32) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b) as usize] = a.min(b);
    }
}

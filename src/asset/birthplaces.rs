//! Meshes, images and points as one sort of list, from which `glsl/simulate/birthplace.glsl` draws places.
//!
//! Each entry is a point, a segment or a triangle. Walker's alias method picks one by its weight with two reads.

use glam::{Mat3, Quat, UVec2, Vec2, Vec2Swizzles, Vec3, Vec4, Vec4Swizzles};

use super::mesh::{Crossing, Welded, crossings, spans_inside};
use super::{Encoding, Geometry, Image, MeshVertex};
use crate::choice::choices;
use crate::{Error, Result};

/// An image is reduced until neither side has more pixels.
const MAX_SIDE: u32 = 512;
/// About how many segments stand for the inside of a mesh.
const SEGMENTS: f32 = 65_536.0;

choices! {
    /// Where on a mesh particles are born.
    #[derive(Default, PartialOrd, Ord, Hash)]
    pub enum MeshPart {
        /// On its triangles, evenly by area. Outward is the normal.
        #[default]
        Surface,
        /// On its corners. Outward is between the faces that meet there.
        Vertices,
        /// Within it, evenly by volume, along some 65,000 lines through a closed mesh. Outward is away from the middle of its box.
        Inside,
    }
}

pub struct BirthTable {
    /// A header, the entries, the vertices, and the pixels that colour them.
    words: Vec<u32>,
    pub min: Vec3,
    pub max: Vec3,
    /// How many vertices it was made from, if its own are those and so can be moved.
    pub movable_vertices: Option<u32>,
    pub fingerprint: u64,
}

#[derive(Default)]
struct List {
    vertices: Vec<MeshVertex>,
    /// With their weights. The corners that an entry does not use give it a normal.
    entries: Vec<([u32; 3], f64)>,
    corners: u32,
    /// The rectangle round each place, in X and Y, over which births are spread.
    spread: Vec2,
    colors: (UVec2, Vec<Vec4>),
}

impl BirthTable {
    /// The words in its header, in each of its entries, and in each of its vertices.
    pub const HEADER_WORDS: usize = 8;
    pub const ENTRY_WORDS: usize = 5;
    pub const VERTEX_WORDS: usize = 12;

    pub fn of_points(points: &[MeshVertex]) -> Result<Self> {
        Geometry::check_size(points.len() as u64, 0).and_then(|()| MeshVertex::check(points))?;
        let entries = (0..points.len() as u32).map(|index| ([index; 3], 1.0)).collect();
        let list = List { vertices: points.to_vec(), entries, corners: 1, ..List::default() };
        list.table(Some(points.len()), "there are no points")
    }

    pub fn of_mesh(mesh: &Geometry, part: MeshPart, sprite: Option<(&Image, Encoding)>) -> Result<Self> {
        let count = Some(mesh.vertices.len());
        let (list, movable, if_empty) = match part {
            MeshPart::Surface => (surface(mesh), count, "the mesh has no area"),
            MeshPart::Vertices => (vertices(mesh), count, "the mesh has no area"),
            MeshPart::Inside => (inside(mesh)?, None, "the mesh is not closed, so it has no inside"),
        };
        List { colors: sprite.map(reduced).unwrap_or_default(), ..list }.table(movable, if_empty)
    }

    /// 1 wide, round the origin, and facing +Z.
    pub fn of_image(image: &Image, encoding: Encoding) -> Result<Self> {
        let (size, colors) = reduced((image, encoding));
        let extent = Vec2::new(1.0, image.size[1] as f32 / image.size[0] as f32);
        let mut list = List { corners: 1, spread: extent / size.as_vec2(), ..List::default() };
        for (index, color) in (0..).zip(colors).filter(|(_, color)| color.w > 0.0) {
            let from_middle =
                (UVec2::new(index % size.x, index / size.x).as_vec2() + 0.5) * list.spread - extent / 2.0;
            let vertex = MeshVertex::new(Vec3::new(from_middle.x, -from_middle.y, 0.0)).with_normal(Vec3::Z);
            list.entries.push(([list.vertices.len() as u32; 3], color.w.into()));
            // Its opacity has gone into how many are born there.
            list.vertices.push(vertex.with_color(color.with_w(1.0)));
        }
        list.table(None, "the image is clear all over")
    }
}

impl AsRef<[u8]> for BirthTable {
    fn as_ref(&self) -> &[u8] {
        bytemuck::cast_slice(&self.words)
    }
}

impl List {
    fn table(self, movable_vertices: Option<usize>, if_empty: &str) -> Result<BirthTable> {
        let Self { vertices, mut entries, corners, spread, colors: (size, colors) } = self;
        entries.retain(|&(_, weight)| weight > 0.0);
        if entries.is_empty() {
            return Err(Error::effect(if_empty));
        }
        let [spread_x, spread_y] = spread.to_array().map(f32::to_bits);
        let header: [u32; BirthTable::HEADER_WORDS] =
            [entries.len() as u32, vertices.len() as u32, corners, size.x, size.y, spread_x, spread_y, 0];
        let mut words = header.to_vec();
        for ((kept, alias), &([a, b, c], _)) in
            aliases(entries.iter().map(|entry| entry.1).collect()).into_iter().zip(&entries)
        {
            words.extend::<[u32; BirthTable::ENTRY_WORDS]>([(kept as f32).to_bits(), alias as u32, a, b, c]);
        }
        words.extend(
            vertices
                .iter()
                .flat_map(|vertex| -> [Vec4; BirthTable::VERTEX_WORDS / 4] { vertex.numbers() })
                .chain(colors)
                .flat_map(|row| row.to_array().map(f32::to_bits)),
        );

        let places =
            || entries.iter().flat_map(|entry| entry.0).map(|index| vertices[index as usize].position);
        Ok(BirthTable {
            min: places().fold(Vec3::INFINITY, Vec3::min) - spread.extend(0.0) / 2.0,
            max: places().fold(Vec3::NEG_INFINITY, Vec3::max) + spread.extend(0.0) / 2.0,
            movable_vertices: movable_vertices.map(|count| count as u32),
            fingerprint: crate::hash::fingerprint([bytemuck::cast_slice(&words)]),
            words,
        })
    }
}

/// For each entry, the chance that a draw which lands on it stays, and where it goes otherwise.
fn aliases(mut weights: Vec<f64>) -> Vec<(f64, usize)> {
    let mean = weights.iter().sum::<f64>() / weights.len() as f64;
    let mut table: Vec<_> = (0..weights.len()).map(|index| (1.0, index)).collect();
    let (mut light, mut heavy): (Vec<_>, Vec<_>) =
        (0..weights.len()).partition(|&index| weights[index] < mean);
    while let Some((entry, alias)) = light.pop().zip(heavy.pop()) {
        table[entry] = (weights[entry] / mean, alias);
        weights[alias] -= mean - weights[entry];
        if weights[alias] < mean { light.push(alias) } else { heavy.push(alias) }
    }
    table
}

fn surface(mesh: &Geometry) -> List {
    let with_area = |&triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|index| mesh.vertices[index as usize].position.as_dvec3());
        (triangle, (b - a).cross(c - a).length())
    };
    List {
        vertices: mesh.vertices.clone(),
        entries: mesh.triangles.iter().map(with_area).collect(),
        corners: 3,
        ..List::default()
    }
}

/// Each place once, however many vertices share it, in the order of the vertices.
fn vertices(mesh: &Geometry) -> List {
    let (welded, mut vertices) = (Welded::new(mesh), mesh.vertices.clone());
    vertices
        .iter_mut()
        .zip(welded.mitres(&welded.triangles))
        .for_each(|(vertex, mitre)| vertex.normal = mitre);
    let turns = welded.triangles.iter().flat_map(|&[a, b, c]| [[a, b, c], [b, c, a], [c, a, b]]);
    let mut entries: Vec<_> = turns.map(|triangle| (triangle, 1.0)).collect();
    entries.sort_by_key(|(triangle, _)| triangle[0]);
    entries.dedup_by_key(|(triangle, _)| triangle[0]);
    List { vertices, entries, corners: 1, ..List::default() }
}

/// The parts of many parallel lines that lie within it. They run askew, so that no usual view looks along them.
fn inside(mesh: &Geometry) -> Result<List> {
    let (middle, size) = (mesh.min.midpoint(mesh.max), (mesh.max - mesh.min).length().max(1e-9));
    let askew = Mat3::from_quat(Quat::from_rotation_arc(Vec3::new(0.41, 0.83, 0.37).normalize(), Vec3::Z))
        * size.recip();
    let turned =
        |triangle: &[u32; 3]| triangle.map(|index| askew * (mesh.vertices[index as usize].position - middle));
    let shadow = |[a, b, c]: [Vec3; 3]| f64::from((b - a).cross(c - a).z.abs() / 4.0);
    let shadow = mesh.triangles.iter().map(turned).map(shadow).sum::<f64>() as f32;
    let spacing = (shadow / SEGMENTS).sqrt().max(1.0 / 4096.0);
    let on_lattice = |triangle: &[u32; 3]| turned(triangle).map(|corner| corner / spacing);

    let to_mesh = askew.transpose() * (size * size * spacing);
    let end = |Crossing { ray, depth, triangle, .. }: Crossing| {
        let (triangle, offset) = (&mesh.triangles[triangle as usize], to_mesh * ray.as_vec2().extend(depth));
        let [a, b, c] = on_lattice(triangle).map(|corner| corner.truncate() - ray.as_vec2());
        let weights = Vec3::new(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b)).abs() + 1e-12;
        let blend = |of: fn(&MeshVertex) -> Vec4| {
            let corners =
                (0..3).map(|corner| of(&mesh.vertices[triangle[corner] as usize]) * weights[corner]);
            corners.sum::<Vec4>() / weights.element_sum()
        };
        let (color, uv) = (blend(|vertex| vertex.color), blend(|vertex| vertex.uv.xyxy()).xy());
        MeshVertex::new(middle + offset).with_normal(offset).with_color(color).with_uv(uv)
    };
    let mut list = List { corners: 2, ..List::default() };
    for [entry, exit] in spans_inside(&crossings(mesh.triangles.iter().map(on_lattice))?) {
        let first = list.vertices.len() as u32;
        // The two sides of a flat sheet are a rounding apart.
        list.entries
            .push(([first, first + 1, first + 1], (exit.depth - entry.depth - 1e-5 / spacing).into()));
        list.vertices.extend([entry, exit].map(end));
    }
    Ok(list)
}

/// Linear colours that are not premultiplied.
fn reduced((image, encoding): (&Image, Encoding)) -> (UVec2, Vec<Vec4>) {
    let whole = UVec2::from(image.size);
    let size = whole.map(|side| side.div_ceil(whole.max_element().div_ceil(MAX_SIDE)));
    let mut sums = vec![(Vec4::ZERO, 0.0); size.element_product() as usize];
    for (x, y) in (0..whole.y).flat_map(|y| (0..whole.x).map(move |x| (x, y))) {
        let sum = &mut sums[(y * size.y / whole.y * size.x + x * size.x / whole.x) as usize];
        *sum = (sum.0 + image.texel([x as usize, y as usize], encoding), sum.1 + 1.0);
    }
    let straight = |(sum, count): (Vec4, f32)| match encoding.is_data {
        true => sum / count,
        false => (sum.xyz() / sum.w.max(1e-9)).extend(sum.w / count),
    };
    (size, sums.into_iter().map(straight).collect())
}

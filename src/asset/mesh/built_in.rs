//! The meshes that the library generates. Each that has a name fits a cube of side 1 round the origin.

use std::f32::consts::{FRAC_PI_2, PI, TAU};
use std::sync::{Arc, OnceLock};

use glam::{Quat, Vec2, Vec3, vec2, vec3};

use super::{Geometry, MeshVertex};
use crate::hash::{derive, unit};

/// The sides of a round mesh.
const SIDES: u32 = 16;

/// Counter-clockwise. Two neighbours may be at one place.
type Face = [MeshVertex; 4];

pub struct BuiltIn {
    pub name: &'static str,
    faces: fn() -> Vec<Face>,
    geometry: OnceLock<Arc<Geometry>>,
}

pub static BUILT_IN_MESHES: [BuiltIn; 8] = [
    BuiltIn::new("cube", cube),
    BuiltIn::new("sphere", || sphere(SIDES)),
    BuiltIn::new("cone", || [side(0.0), cap(-1.0)].concat()),
    BuiltIn::new("cylinder", || [cap(1.0), side(0.5), cap(-1.0)].concat()),
    BuiltIn::new("rock", rock),
    BuiltIn::new("rocks", rocks),
    BuiltIn::new("knot", knot),
    BuiltIn::new("globe", || sphere(3 * SIDES)),
];

impl BuiltIn {
    const fn new(name: &'static str, faces: fn() -> Vec<Face>) -> Self {
        Self { name, faces, geometry: OnceLock::new() }
    }

    pub fn geometry(&self) -> Arc<Geometry> {
        self.geometry.get_or_init(|| geometry_of(&(self.faces)()).into()).clone()
    }
}

fn geometry_of(faces: &[Face]) -> Geometry {
    let vertices: Vec<MeshVertex> = faces.concat();
    // A face that meets an axis has two corners at one place.
    let has_area = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|index| vertices[index as usize].position);
        (b - a).cross(c - a).length() > 1e-5 * a.distance_squared(b).max(a.distance_squared(c))
    };
    let halves = (0..vertices.len() as u32).step_by(4).flat_map(|a| [[a, a + 1, a + 2], [a, a + 2, a + 3]]);
    let triangles: Vec<[u32; 3]> = halves.clone().filter(has_area).collect();
    let triangles = if triangles.is_empty() { halves.collect() } else { triangles };
    Geometry::unchecked(vertices, triangles)
}

/// A strip from a circle at height 0 to one at `height`, which goes `arc` radians round from +X toward +Z. A sprite runs along the
/// arc, with its top on the second circle.
pub fn band([first, second]: [f32; 2], height: f32, arc: f32) -> Geometry {
    /// The columns of a whole turn.
    const COLUMNS: f32 = 64.0;
    // The cells of a ring or a cone are not parallelograms, so a single row of them would kink the sprite.
    let rows: u32 = if first == second { 1 } else { 4 };
    geometry_of(&grid((COLUMNS * arc / TAU).ceil() as u32, rows, |uv| {
        let (sine, cosine) = (uv.x * arc % TAU).sin_cos();
        let (outward, share) = (vec3(cosine, 0.0, sine), 1.0 - uv.y);
        let normal: Vec3 = (outward * -height).with_y(second - first).normalize_or(Vec3::Y);
        MeshVertex::new((outward * (first + (second - first) * share)).with_y(height * share))
            .with_normal(normal)
    }))
}

/// The cells of a grid over the sprite, from a vertex for each of its points.
fn grid(columns: u32, rows: u32, vertex: impl Fn(Vec2) -> MeshVertex) -> Vec<Face> {
    let cell = |index: u32| {
        [[0, 0], [0, 1], [1, 1], [1, 0]].map(|[right, down]| {
            let uv = vec2(
                (index % columns + right) as f32 / columns as f32,
                (index / columns + down) as f32 / rows as f32,
            );
            vertex(uv).with_uv(uv)
        })
    };
    (0..columns * rows).map(cell).collect()
}

/// The middle of the sprite faces +Z.
fn around(share: f32) -> Vec3 {
    let (sine, cosine) = ((share % 1.0 - 0.5) * TAU).sin_cos();
    vec3(sine, 0.0, cosine)
}

fn cube() -> Vec<Face> {
    let face = |normal: Vec3| {
        let up = if normal.y == 0.0 { Vec3::Y } else { Vec3::NEG_Z * normal.y };
        grid(1, 1, |uv| {
            MeshVertex::new(normal / 2.0 + up.cross(normal) * (uv.x - 0.5) + up * (0.5 - uv.y))
                .with_normal(normal)
        })
    };
    Vec3::AXES.into_iter().flat_map(|axis| [axis, -axis]).flat_map(face).collect()
}

fn sphere(sides: u32) -> Vec<Face> {
    grid(sides, sides / 2, |uv| {
        let (height, radius) = (FRAC_PI_2 - uv.y * PI).sin_cos();
        let normal = around(uv.x) * radius.max(0.0) + Vec3::Y * height;
        MeshVertex::new(normal / 2.0).with_normal(normal)
    })
}

fn side(top_radius: f32) -> Vec<Face> {
    grid(SIDES, 1, |uv| {
        let (outward, taper) = (around(uv.x), 0.5 - top_radius);
        MeshVertex::new((outward * (top_radius + taper * uv.y)).with_y(0.5 - uv.y))
            .with_normal(outward.with_y(taper).normalize())
    })
}

/// The top for 1, and the bottom for −1.
fn cap(up: f32) -> Vec<Face> {
    let mut faces = grid(SIDES, 1, |uv| {
        let radius = if up > 0.0 { uv.y } else { 1.0 - uv.y };
        MeshVertex::new((around(uv.x) * radius).with_y(up) / 2.0).with_normal(Vec3::Y * up)
    });
    faces
        .as_flattened_mut()
        .iter_mut()
        .for_each(|vertex| vertex.uv = 0.5 + vec2(vertex.position.x, vertex.position.z * up));
    faces
}

/// A cube with each face cut in four, rounded and dented. It has no normals, so its facets show.
fn rock() -> Vec<Face> {
    let dent = |place: Vec3| {
        let key = (place * 2.0 + 1.0).round().dot(vec3(1.0, 3.0, 9.0)) as u32;
        let nudge = Vec3::from([0, 1, 2].map(|axis| unit(derive(key, axis)) - 0.5));
        (place + 0.3 * nudge).normalize() * (0.38 + 0.12 * unit(derive(key, 3))) * vec3(1.0, 0.8, 0.95)
    };
    let quarters = |[corner, below, _, beside]: Face| {
        let [down, right] = [below, beside].map(|vertex| vertex.position - corner.position);
        grid(2, 2, |uv| MeshVertex::new(dent(corner.position + right * uv.x + down * uv.y)))
    };
    cube().into_iter().flat_map(quarters).collect()
}

/// Boulders in five steps, which fall toward +Z. Each step is hollow in the middle.
fn rocks() -> Vec<Face> {
    let boulder = |number: u32| {
        let chance = |salt| unit(derive(derive(7, number), salt)) - 0.5;
        let (step, across, is_footing) = ((number / 5 % 5) as f32, (number % 5) as f32 - 2.0, number >= 25);
        let height =
            if is_footing { 0.13 * step - 0.53 } else { 0.165 * step - 0.42 + 0.012 * across * across };
        let place = vec3(0.16 * across, height.max(-0.39), 0.33 - 0.165 * step)
            + 0.05 * Vec3::from([0, 1, 2].map(chance));
        let (turn, size) =
            (Quat::from_rotation_y(TAU * chance(3)), vec3(0.3, 0.27, 0.3) * (1.0 + 0.3 * chance(4)));
        let shade = Vec3::splat(0.8 + 0.4 * chance(5)).extend(1.0);
        rock().into_iter().map(move |face| {
            face.map(|vertex| MeshVertex::new(place + turn * (vertex.position * size)).with_color(shade))
        })
    };
    (0..25).chain(35..50).flat_map(boulder).collect()
}

/// A tube round a trefoil, whose colour changes along it.
fn knot() -> Vec<Face> {
    let middle = |share: f32| {
        let angle = TAU * share;
        vec3(
            angle.sin() + 2.0 * (2.0 * angle).sin(),
            2.0 * (2.0 * angle).cos() - angle.cos() - 0.45,
            -1.3 * (3.0 * angle).sin(),
        ) / 7.0
    };
    grid(12, 96, |uv| {
        let share = uv.y % 1.0;
        let along = (middle(share + 1e-3) - middle(share - 1e-3)).normalize();
        let normal = Quat::from_axis_angle(along, -TAU * (uv.x % 1.0)) * along.cross(Vec3::Z).normalize();
        let color = vec3(0.1, 0.55, 1.0).lerp(vec3(1.0, 0.2, 0.45), 0.5 + 0.5 * (TAU * share).cos());
        MeshVertex::new(middle(share) + 0.085 * normal).with_normal(normal).with_color(color.extend(1.0))
    })
}

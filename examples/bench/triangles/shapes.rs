//! Turns particles into the triangles that a camera on the Z axis sees.

use std::f32::consts::TAU;
use std::ops::{Add, Mul};

use ash_particles::Particle;
use ash_particles::glam::{Mat4, Vec2, Vec3, Vec4, Vec4Swizzles};

use super::looks::{Form, Look};
use crate::zoo::plan::{CHILD_LIFE, LIFE};

/// Its place in clip space, its premultiplied colour, and its texture coordinates.
pub type Vertex = [Vec4; 3];

/// The corners of a quad, in the order in which [`Mesh::join`] takes them.
const CORNERS: [Vec2; 4] = [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE];

#[derive(Default)]
pub struct Mesh {
    pub vertices: Vec<Vertex>,
    pub indices: Vec<u32>,
}

impl Mesh {
    /// Makes two triangles of the last four vertices.
    fn join(&mut self) {
        let first: u32 = self.vertices.len() as u32 - 4;
        self.indices.extend([0, 1, 2, 2, 1, 3].map(|corner| first + corner));
    }
}

/// The triangles of a picture, by the pipeline that draws them.
#[derive(Default)]
pub struct Shapes {
    pub opaque: Mesh,
    pub plain: Mesh,
    pub textured: Mesh,
}

impl Shapes {
    /// The least rectangle of the screen that holds all the shapes. Its texture coordinates are those of an image of the whole screen.
    pub fn cover(&self) -> Mesh {
        let vertices =
            [&self.opaque, &self.plain, &self.textured].into_iter().flat_map(|mesh| &mesh.vertices);
        let places = vertices.map(|[clip, ..]| clip.xy() / clip.w);
        let (low, high) =
            places.fold((Vec2::ONE, Vec2::NEG_ONE), |(low, high), it| (low.min(it), high.max(it)));
        let vertex = |corner: Vec2| -> Vertex {
            let place: Vec2 = low + corner * (high - low);
            [place.extend(0.0).extend(1.0), Vec4::ONE, (0.5 + 0.5 * place).extend(0.0).extend(0.0)]
        };
        let mut mesh = Mesh { vertices: CORNERS.map(vertex).into(), indices: Vec::new() };
        mesh.join();
        mesh
    }

    /// Adds the particles of one effect. `to_clip` is that of a camera at `eye`.
    pub fn add(&mut self, look: &Look, mut particles: Vec<Particle>, to_clip: Mat4, eye: Vec3) {
        particles
            .sort_by(|a, b| a.instance.to_bits().cmp(&b.instance.to_bits()).then(a.age.total_cmp(&b.age)));
        for (index, particle) in particles.iter().enumerate() {
            let progress: f32 = (particle.age / if particle.kind == 0 { LIFE } else { CHILD_LIFE }).min(1.0);
            let [first, second] = [particle.id & 0xffff, particle.id >> 16].map(|bits| bits as f32 / 65536.0);
            let size: f32 = key_at(&look.sizes, progress) * key_at(&look.factors, first);
            let color: Vec4 = key_at(&look.colors, progress);
            let color: Vec4 =
                (color.truncate() * color.w).extend(if look.is_additive { 0.0 } else { color.w });
            let vertex = |offset: Vec3, color: Vec4, place: Vec2| -> Vertex {
                [
                    to_clip * (particle.position + offset * size).extend(1.0),
                    color,
                    place.extend(0.0).extend(0.0),
                ]
            };
            match look.form {
                Form::Quad(sprite) => {
                    let turn = Vec2::from_angle(TAU * second * f32::from(look.is_turned));
                    let mesh: &mut Mesh = if sprite.is_some() { &mut self.textured } else { &mut self.plain };
                    mesh.vertices.extend(CORNERS.map(|corner| {
                        let place = sprite.map(|sprite| sprite.coordinates(progress, corner));
                        vertex(turn.rotate(corner - 0.5).extend(0.0), color, place.unwrap_or_default())
                    }));
                    mesh.join();
                }
                Form::Ribbon => {
                    let side: Vec3 = particle.velocity.cross(Vec3::Z).normalize_or_zero();
                    self.plain
                        .vertices
                        .extend([-0.5, 0.5].map(|edge| vertex(side * edge, color, Vec2::ZERO)));
                    if index > 0 && particles[index - 1].instance == particle.instance {
                        self.plain.join();
                    }
                }
                Form::Cube => {
                    // Only the three faces that are turned to the camera.
                    let facing: Vec3 = (eye - particle.position).signum();
                    for (axis, light) in [0.6, 1.0, 0.8].into_iter().enumerate() {
                        let [normal, right, up] = [0, 1, 2].map(|next| Vec3::AXES[(axis + next) % 3]);
                        self.opaque.vertices.extend(CORNERS.map(|corner| {
                            let offset =
                                0.5 * normal * facing + right * (corner.x - 0.5) + up * (corner.y - 0.5);
                            vertex(offset, (color * light).with_w(1.0), Vec2::ZERO)
                        }));
                        self.opaque.join();
                    }
                }
            }
        }
    }
}

/// The value at `share` of the way along some keys that lie at equal steps.
fn key_at<T: Copy + Mul<f32, Output = T> + Add<Output = T>>(keys: &[T], share: f32) -> T {
    let (last, place): (usize, f32) = (keys.len() - 1, share * (keys.len() - 1) as f32);
    let before: usize = (place as usize).min(last);
    keys[before] * (1.0 - place.fract()) + keys[(before + 1).min(last)] * place.fract()
}

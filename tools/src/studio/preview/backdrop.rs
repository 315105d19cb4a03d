//! What stands round the effect.

use std::sync::Arc;

use anyhow::Result;
use ash_particles::Transform;
use ash_particles::effect::{DistanceField, Mesh};
use ash_particles::glam::{Vec3, vec3};
use host::{Rig, Scene, Shot};

const LEVEL_RESOLUTION: u32 = 96;
const FIGURES_PLACE: Vec3 = vec3(-2.0, 0.0, -2.0);

/// A mesh of the user's, for particles to hit.
pub struct Level {
    pub name: String,
    scenery: host::Mesh,
    field: DistanceField,
}

impl Level {
    /// This is slow, since it bakes the mesh.
    pub fn new(name: String, mesh: &Mesh) -> Result<Self> {
        let corners = mesh.triangles().iter().flat_map(|triangle| {
            let [a, b, c] = triangle.map(|index| mesh.vertices()[index as usize]);
            let flat: Vec3 = (b.position - a.position).cross(c.position - a.position).normalize_or(Vec3::Y);
            [a, b, c].map(|corner| {
                [corner.position, corner.normal.normalize_or(flat), 0.25 * corner.color.truncate()]
            })
        });
        let scenery = host::Mesh { vertices: corners.collect() };
        Ok(Self { name, scenery, field: DistanceField::bake(mesh, LEVEL_RESOLUTION)? })
    }
}

#[derive(Clone)]
pub struct Backdrop {
    pub scene: Scene,
    /// The scenes with weather have shadows in any case.
    pub has_shadows: bool,
    /// Whether a figure of 1.8 m stands beside the effect.
    pub has_figure: bool,
    pub level: Option<Arc<Level>>,
}

impl PartialEq for Backdrop {
    fn eq(&self, other: &Self) -> bool {
        let parts = |it: &Self| (it.scene, it.has_shadows, it.has_figure, it.level.as_ref().map(Arc::as_ptr));
        parts(self) == parts(other)
    }
}

impl Backdrop {
    pub fn new(scene: Scene) -> Self {
        Self { scene, has_shadows: false, has_figure: scene == Scene::Stage, level: None }
    }

    pub fn set_up(&self, rig: &mut Rig, shot: &Shot) -> Result<()> {
        let mut props: host::Mesh =
            if self.has_figure { host::Mesh::figure(FIGURES_PLACE) } else { Default::default() };
        rig.particles.remove_level();
        if let Some(level) = &self.level {
            props.vertices.extend(&level.scenery.vertices);
            rig.particles.set_level(&level.field, Transform::IDENTITY)?;
        }
        rig.set_scene_with(self.scene, self.has_shadows, shot, &props)
    }
}

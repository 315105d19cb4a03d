//! Forces, solids and their grids as rows of a table.

use glam::{DVec3, Vec3, Vec3Swizzles, Vec4};

use super::constants::{
    ANCHOR_HOST, ANCHOR_INSTANCE, ANCHOR_WORLD, FIELD_ATTRACTOR, FIELD_SURFACE, FIELD_TURBULENCE,
    FIELD_VECTORS, FIELD_VORTEX, FORCE_ROWS, GRID_ROWS, HOST_SOLID_ROWS, SOLID_BOX, SOLID_DEPTH, SOLID_FIELD,
    SOLID_HOST, SOLID_PLANE, SOLID_ROWS, SOLID_SPHERE,
};
use super::kind_rows::range;
use super::tail::Tail;
use crate::asset::{DistanceGrid, VectorGrid};
use crate::effect::baked::Baked;
use crate::effect::{Anchor, Collider, Field, FieldUp, Force, Kill, Response, Side, Volume, turned_by};
use crate::emission::{Pose, UpAxis, World};

/// In place of the row at which a grid starts.
const LEVEL: f32 = -1.0;

/// `Grid` in `glsl/simulate/fields.glsl`.
type GridRows = [Vec4; GRID_ROWS as usize];

/// Those of one effect.
pub struct SolidRows<'a> {
    pub baked: &'a Baked,
    /// Where the file's world has its origin.
    pub shift: DVec3,
    pub first_block: &'a dyn Fn(u64) -> u32,
}

impl SolidRows<'_> {
    pub fn force(&self, force: &Force, tail: &mut Tail) -> [Vec4; FORCE_ROWS as usize] {
        let field = match force.field {
            Field::Attractor => FIELD_ATTRACTOR,
            Field::Vortex => FIELD_VORTEX,
            Field::Turbulence => FIELD_TURBULENCE,
            Field::Vectors => FIELD_VECTORS,
            Field::Surface => FIELD_SURFACE,
        };
        let (anchor, center) =
            (anchor_of(force.shape, force.anchor), self.placed(force.center, force.anchor));
        let vectors =
            self.baked.vectors(force.file).map(|grid| tail.add(self.vector_grid(grid, force, center)));
        let grid = vectors.or_else(|| force.shape.map(|shape| self.distance_grid(shape, force.anchor, tail)));
        let axis = grid.map_or(force.axis.normalize(), Vec3::splat);
        let code = (field | anchor << 4) as f32;
        [
            center.extend(code),
            axis.extend(force.speed),
            range(force.strength),
            range(force.radius),
            range(force.pull),
        ]
    }

    pub fn collider(&self, collider: &Collider, tail: &mut Tail) -> [Vec4; SOLID_ROWS as usize] {
        let [place, extent] = self.solid(collider.shape, collider.anchor, tail);
        let outcome = Vec4::new((collider.response == Response::Die).into(), collider.life_cost, 0.0, 0.0);
        [place, extent, outcome, range(collider.bounce), range(collider.friction)]
    }

    pub fn kill(&self, kill: &Kill, tail: &mut Tail) -> [Vec4; SOLID_ROWS as usize] {
        let [place, extent] = self.solid(kill.shape, kill.anchor, tail);
        [place, extent, Vec4::splat((kill.side == Side::Outside).into()), Vec4::ZERO, Vec4::ZERO]
    }

    fn solid(&self, volume: Volume, anchor: Anchor, tail: &mut Tail) -> [Vec4; 2] {
        let (solid, place, extent) = described(volume);
        let extent =
            if volume.is_field() { Vec3::Z * self.distance_grid(volume, anchor, tail) } else { extent };
        [
            self.placed(place, anchor).extend(solid as f32),
            extent.extend(anchor_of(Some(volume), anchor) as f32),
        ]
    }

    fn placed(&self, place: Vec3, anchor: Anchor) -> Vec3 {
        if anchor == Anchor::World { (place.as_dvec3() + self.shift).as_vec3() } else { place }
    }

    /// Returns where its rows start.
    fn distance_grid(&self, volume: Volume, anchor: Anchor, tail: &mut Tail) -> f32 {
        let (Some(pose), Some(grid)) = (Pose::of_field(volume), self.baked.distances(volume)) else {
            return LEVEL;
        };
        let pose = Pose { origin: self.placed(pose.origin, anchor), ..pose };
        tail.add(distance_rows(grid, pose, (self.first_block)(grid.fingerprint)))
    }

    fn vector_grid(&self, grid: &VectorGrid, force: &Force, center: Vec3) -> GridRows {
        let is_z_up = force.up.map_or(grid.is_z_up, |up| up == FieldUp::Z);
        let rotation =
            turned_by(force.rotation) * if is_z_up { UpAxis::Z } else { UpAxis::Y }.rotation().inverse();
        let size = force.size.map(|size| if is_z_up { size.xzy() } else { size });
        let (corner, size) = size.map_or((grid.min, grid.max - grid.min), |size| (-size / 2.0, size));
        let cell = size / grid.size.as_vec3();
        [
            (center + rotation * (corner + cell / 2.0)).extend((self.first_block)(grid.fingerprint) as f32),
            rotation.into(),
            cell.extend(force.follow),
            grid.size.as_vec3().extend(force.tile.into()),
        ]
    }
}

/// The level's grid; the number of the host's solids; and each one's shape and its pose at either end of the step.
pub fn host_solids(world: &World, first_block: impl Fn(u64) -> u32) -> impl Iterator<Item = Vec4> {
    let level = match &world.level {
        Some((grid, transform)) => {
            distance_rows(grid, transform.pose(UpAxis::Y), first_block(grid.fingerprint))
        }
        None => [Vec4::ZERO, Vec4::W, Vec4::ONE, Vec4::ZERO],
    };
    let solids = world.colliders.iter().flat_map(|(_, collider)| -> [Vec4; HOST_SOLID_ROWS as usize] {
        let ((solid, place, extent), [from, to]) = (described(collider.shape), collider.poses());
        [
            place.extend(solid as f32),
            extent.extend(0.0),
            from.origin.extend(from.scale),
            from.rotation.into(),
            to.origin.extend(to.scale),
            to.rotation.into(),
        ]
    });
    level.into_iter().chain([Vec4::splat(world.colliders.len() as f32)]).chain(solids)
}

fn distance_rows(grid: &DistanceGrid, pose: Pose, first_block: u32) -> GridRows {
    [
        (pose.origin + pose.rotation * grid.first * pose.scale).extend(first_block as f32),
        pose.rotation.into(),
        Vec3::splat(grid.cell * pose.scale).extend(grid.safe_share),
        grid.size.as_vec3().extend(0.0),
    ]
}

/// An `ANCHOR_` constant.
fn anchor_of(volume: Option<Volume>, anchor: Anchor) -> u32 {
    match (volume, anchor) {
        (Some(Volume::Depth { .. } | Volume::Level {}), _) => ANCHOR_HOST,
        (_, Anchor::World) => ANCHOR_WORLD,
        (_, Anchor::Instance) => ANCHOR_INSTANCE,
    }
}

/// A `SOLID_` constant, a place and an extent.
fn described(volume: Volume) -> (u32, Vec3, Vec3) {
    match volume {
        Volume::Plane { point, normal } => (SOLID_PLANE, point, normal.normalize()),
        Volume::Sphere { center, radius } => (SOLID_SPHERE, center, Vec3::X * radius),
        Volume::Capsule { center, radius, length } => {
            (SOLID_SPHERE, center, Vec3::new(radius, length / 2.0, 0.0))
        }
        Volume::Host {} => (SOLID_HOST, Vec3::ZERO, Vec3::ZERO),
        Volume::Box { center, size } => (SOLID_BOX, center, size / 2.0),
        Volume::Depth { thickness } => (SOLID_DEPTH, Vec3::ZERO, Vec3::splat(thickness)),
        Volume::Mesh(_) | Volume::Field(_) | Volume::Level {} => (SOLID_FIELD, Vec3::ZERO, Vec3::ZERO),
    }
}

//! Packs forces, solids and their grids, both an effect's and the host's.

use glam::{DVec3, Quat, UVec3, Vec3, Vec3Swizzles};

use super::Placements;
use super::keys::{SALTS_IN_ENTRY, Salted, pack_keys};
use super::packer::{Block, Listener, Packer, Struct};
use crate::asset::{DistanceGrid, VectorGrid};
use crate::effect::baked::Baked;
use crate::effect::keys::Unit;
use crate::effect::{Anchor, FieldUp, Force, Motion, Volume, turned_by};
use crate::emission::{HostCollider, Pose, UpAxis, World};
use crate::shaders::constants::{
    ANCHOR_HOST, SALT_FORCE, SOLID_BOX, SOLID_DEPTH, SOLID_FIELD, SOLID_HOST, SOLID_PLANE, SOLID_SPHERE,
};

/// Packs the forces and the solids of one effect.
pub struct Solids<'a> {
    pub baked: &'a Baked,
    /// Where the file's world has its origin.
    pub shift: DVec3,
    pub placements: &'a dyn Placements,
}

/// Where a grid of vectors or of distances stands, in its anchor's space. [`pack_grid`] explains the fields.
#[derive(Clone, Copy)]
struct Grid {
    origin: Vec3,
    first_block: u32,
    rotation: Quat,
    cell: Vec3,
    rate: f32,
    size: UVec3,
    tiles: bool,
}

impl Solids<'_> {
    /// Adds a kind's lists of forces, colliders and kills.
    pub fn pack_lists(&self, packer: &mut Packer, motion: &Motion) {
        let forces = packer.entries(
            ["Force", "forces"],
            motion.forces.iter().enumerate(),
            |packer, (index, force)| {
                pack_keys(packer, "Force", force, index);
                packer.member("type", "A FIELD_ constant.", force.field as u32);
                // The step reads these for every particle in every slice, so they share their rows.
                let values = [force.strength, force.radius, force.pull, force.speed.into()];
                let values =
                    Salted::<4>::new(&values, SALT_FORCE + SALTS_IN_ENTRY * index as u32, Unit::Metres);
                packer.member("values", "Its `strength`, `radius`, `pull` and `speed`.", values);
                let center = self.placed(force.center, force.anchor);
                packer.member("center", "The middle of its pattern, in its anchor's space.", center);
                packer.member("anchor", "An ANCHOR_ constant.", anchor_of(force.shape, force.anchor));
                let vectors =
                    self.baked.vectors(force.file).map(|grid| self.vector_grid(grid, force, center));
                pack_grid(packer, vectors.or_else(|| self.distance_grid(force.shape?, force.anchor)));
            },
        );
        packer.list("forces", "Its entries in `forces`.", forces);

        let colliders = packer.entries(
            ["Collider", "colliders"],
            motion.colliders.iter().enumerate(),
            |packer, (index, collider)| {
                pack_keys(packer, "Collider", collider, index);
                self.pack_solid(packer, collider.shape, collider.anchor);
            },
        );
        packer.list("colliders", "Its entries in `colliders`.", colliders);

        let kills =
            packer.entries(["Kill", "kills"], motion.kills.iter().enumerate(), |packer, (index, kill)| {
                pack_keys(packer, "Kill", kill, index);
                self.pack_solid(packer, kill.shape, kill.anchor);
            });
        packer.list("kills", "Its entries in `kills`.", kills);
    }

    fn pack_solid(&self, packer: &mut Packer, volume: Volume, anchor: Anchor) {
        pack_solid(
            packer,
            volume,
            anchor,
            |place| self.placed(place, anchor),
            self.distance_grid(volume, anchor),
        );
    }

    fn placed(&self, place: Vec3, anchor: Anchor) -> Vec3 {
        if anchor == Anchor::World { (place.as_dvec3() + self.shift).as_vec3() } else { place }
    }

    /// `None` for a solid that is no distance field, and for the level.
    fn distance_grid(&self, volume: Volume, anchor: Anchor) -> Option<Grid> {
        let (pose, grid) = (Pose::of_field(volume)?, self.baked.distances(volume)?);
        Some(Grid::of_distances(
            grid,
            Pose { origin: self.placed(pose.origin, anchor), ..pose },
            self.placements,
        ))
    }

    fn vector_grid(&self, grid: &VectorGrid, force: &Force, center: Vec3) -> Grid {
        let is_z_up = force.up.map_or(grid.is_z_up, |up| up == FieldUp::Z);
        let rotation =
            turned_by(force.rotation) * if is_z_up { UpAxis::Z } else { UpAxis::Y }.rotation().inverse();
        let size = force.size.map(|size| if is_z_up { size.xzy() } else { size });
        let (corner, size) = size.map_or((grid.min, grid.max - grid.min), |size| (-size / 2.0, size));
        let cell = size / grid.size.as_vec3();
        Grid {
            origin: center + rotation * (corner + cell / 2.0),
            first_block: self.placements.first_block(grid.fingerprint),
            rotation,
            cell,
            rate: force.follow,
            size: grid.size,
            tiles: force.tile,
        }
    }
}

impl Grid {
    /// Stands for a level that is not there.
    const EMPTY: Self = Self {
        origin: Vec3::ZERO,
        first_block: 0,
        rotation: Quat::IDENTITY,
        cell: Vec3::ONE,
        rate: 1.0,
        size: UVec3::ZERO,
        tiles: false,
    };

    fn of_distances(grid: &DistanceGrid, pose: Pose, placements: &dyn Placements) -> Self {
        Self {
            origin: pose.origin + pose.rotation * grid.first * pose.scale,
            first_block: placements.first_block(grid.fingerprint),
            rotation: pose.rotation,
            cell: Vec3::splat(grid.cell * pose.scale),
            rate: grid.safe_share,
            size: grid.size,
            tiles: false,
        }
    }
}

/// Packs the level and the host's colliders as one `HostWorld`. With no `has_colliders`, the colliders are left out.
pub fn pack_world(
    listener: &mut dyn Listener,
    world: &World,
    has_colliders: bool,
    placements: &dyn Placements,
) -> (Block, usize) {
    Packer::pack(
        listener,
        Struct { name: "HostWorld", array: Some("host_worlds") },
        [world],
        |packer, world| {
            let level = world
                .level
                .as_ref()
                .map(|(grid, place)| Grid::of_distances(grid, place.pose(UpAxis::Y), placements));
            pack_grid(packer, level.or(Some(Grid::EMPTY)));
            let colliders = world.colliders.iter().map(|(_, collider)| collider).filter(|_| has_colliders);
            let solids = packer.entries(["HostSolid", "host_solids"], colliders, pack_host_solid);
            packer.list("solids", "The host's colliders, in `host_solids`.", solids);
        },
    )
}

fn pack_host_solid(packer: &mut Packer, collider: &HostCollider) {
    pack_solid(packer, collider.shape, Anchor::Instance, |place| place, None);
    packer.member(
        "layers",
        "The kinds whose `host_layers` share a bit with these meet it.",
        u32::from(collider.layers),
    );
    for ((name, meaning), pose) in
        [("from", "Its pose at the start of the frame."), ("to", "Its pose at the end.")]
            .into_iter()
            .zip(collider.poses())
    {
        packer.nested(name, meaning, "HostPose", |packer| {
            packer.member("origin", "", pose.origin);
            packer.member("scale", "", pose.scale);
            packer.member("rotation", "", pose.rotation);
        });
    }
}

fn pack_solid(
    packer: &mut Packer,
    volume: Volume,
    anchor: Anchor,
    placed: impl Fn(Vec3) -> Vec3,
    grid: Option<Grid>,
) {
    let (sort, place, extent) = described(volume);
    packer.nested("solid", "Its shape.", "Solid", |packer| {
        packer.member("place", "A point on a plane, or the middle of any other solid.", placed(place));
        packer.member("type", "A SOLID_ constant.", sort);
        let meaning = "A plane's normal, half a box's size, the thickness of the scene, or a capsule's radius and half its length.";
        packer.member("extent", meaning, extent);
        packer.member("anchor", "An ANCHOR_ constant.", anchor_of(Some(volume), anchor));
        pack_grid(packer, grid);
    });
}

fn pack_grid(packer: &mut Packer, grid: Option<Grid>) {
    let span = packer.entries(["Grid", "grids"], grid, |packer, grid| {
        packer.member("origin", "Its first node.", grid.origin);
        packer.member("first_block", "Where its nodes start in the buffer of arrays.", grid.first_block);
        packer.member("rotation", "Turns its axes.", grid.rotation);
        packer.member("cell", "The way to the next node along each axis.", grid.cell);
        let meaning = "For distances, the share of one that is sure to be free. For vectors, how fast they are followed.";
        packer.member("rate", meaning, grid.rate);
        packer.member("size", "Its nodes along each axis, or zeros for a level that is not there.", grid.size.as_ivec3());
        packer.member("tiles", "Whether it repeats beyond its box.", grid.tiles);
    });
    packer.pointer("grid", "Its entry in `grids`, if it has one of its own.", span);
}

/// An `ANCHOR_` constant.
fn anchor_of(volume: Option<Volume>, anchor: Anchor) -> u32 {
    if matches!(volume, Some(Volume::Depth { .. } | Volume::Level {})) { ANCHOR_HOST } else { anchor as u32 }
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

//! An effect's values as rows of four floats, laid out as `glsl/table.glsl` expects.

use glam::{DVec3, UVec4, Vec3, Vec4};

use super::Variant;
use super::constants::{
    ANCHOR_HOST, ANCHOR_INSTANCE, ANCHOR_WORLD, COLOR_KEY_ROWS, CURVE_COLOR_BY_SPEED, CURVE_DISSOLVE,
    CURVE_DRAG, CURVE_HEIGHT, CURVE_PALETTE, CURVE_RIBBON_COLOR, CURVE_RIBBON_WIDTH, CURVE_SIZE_BY_SPEED,
    CURVE_SPEED, CURVE_SPIN, CURVE_WIDTH, FIELD_ATTRACTOR, FIELD_TURBULENCE, FIELD_VORTEX, FIXED_ROWS,
    FORCE_ROWS, HOST_SOLID_ROWS, MESH_ROWS, ROW_CURVES, ROW_MESHES, ROW_REPORTS, ROW_SCALE_BY, SOLID_BOX,
    SOLID_DEPTH, SOLID_HOST, SOLID_PLANE, SOLID_ROWS, SOLID_SPHERE, SPRITE_ROWS,
};
use super::kind_rows::{HUGE, KindRows, range, timing};
use crate::asset::Geometry;
use crate::effect::{Anchor, Event, Field, Force, Key, Kind, Look, Response, Side, Volume};
use crate::emission::{Schedule, World};

/// Where a sprite's first frame is in the atlas.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cell {
    /// Counted in cells of its own size.
    pub index: u32,
    /// The logarithm of its side.
    pub level: u32,
    /// Premultiplied, over all frames.
    pub mean_color: Vec4,
    /// The pixels across and down a frame that is drawn unfiltered, or zeros.
    pub pixels: [u32; 2],
}

/// Knows where sprites and meshes are.
pub trait Placements {
    /// One for each of the look's sprites.
    fn cells(&self, look: &Look) -> Vec<Cell>;

    fn first_patch(&self, mesh: &Geometry) -> u32;
}

/// The effect's default parameters, then each kind's rows, and then the lists that those point to.
pub fn table(
    schedule: &Schedule,
    variant: &Variant,
    world: &World,
    placements: &dyn Placements,
) -> Vec<Vec4> {
    let (mut rows, lineage) = (schedule.parameters.clone(), &schedule.lineage);
    // The file's world has +Y up, and its origin where the host's was at first.
    let shift = world.up.rotation().as_dquat().inverse() * world.shift;
    let is_reach_unknown = schedule.has_flashes || schedule.scales.iter().any(|by| by.life.is_some());
    // It starts with the curve that has no keys.
    let (mut tail, mut pointers) = (vec![Vec4::ZERO], Vec::new());
    for (index, (kind, by)) in schedule.effect.kinds.iter().zip(&schedule.scales).enumerate() {
        let mut fixed = KindRows([Vec4::ZERO; FIXED_ROWS as usize]);
        fixed.life(kind, if is_reach_unknown { HUGE } else { schedule.lifetimes.kinds[index].reach as f32 });
        fixed.set(
            ROW_SCALE_BY,
            [by.speed, by.life, by.size, by.color].map(|index| index.map_or(-1.0, |index| index as f32)),
        );
        let reports = |event| f32::from(kind.report.contains(&event));
        fixed.set(ROW_REPORTS, [reports(Event::Death), reports(Event::Collision), 0.0, 0.0]);
        fixed.birth(&kind.birth);
        fixed.motion(&kind.motion);
        fixed.look(&kind.look);
        fixed.set(ROW_MESHES, meshes(&kind.look, placements, &mut tail));
        (ROW_CURVES..)
            .zip(curves(kind, &mut tail).as_chunks().0)
            .for_each(|(row, &starts)| fixed.set(row, Vec4::from_array(starts)));
        pointers.push(rows.len());
        rows.extend(fixed.0);

        let Kind { motion, look, .. } = kind;
        let children = lineage.children(index).map(|child| [Vec4::splat(child as f32)]);
        let colliders = motion.colliders.iter().map(|collider| {
            let [place, extent] = solid(collider.shape, collider.anchor, shift);
            [
                place,
                extent,
                Vec4::new((collider.response == Response::Die).into(), collider.life_cost, 0.0, 0.0),
                range(collider.bounce),
                range(collider.friction),
            ]
        });
        let kills = motion.kills.iter().map(|kill| {
            let [place, extent] = solid(kill.shape, kill.anchor, shift);
            [place, extent, flag(kill.side == Side::Outside), Vec4::ZERO, Vec4::ZERO]
        });
        let colors = curve(&look.color_over_life).map(|(timing, color)| [color.into(), timing.extend(0.0)]);
        let sizes = curve(&look.size_over_life).map(|(timing, size)| [timing.extend(size)]);
        let sprite = |Cell { index, level, mean_color, pixels: [across, down] }| {
            [UVec4::new(index, level, across, down).as_vec4(), mean_color]
        };

        list(&mut rows, variant.child_kinds, children, [Vec4::NEG_ONE]);
        list(&mut rows, variant.forces, motion.forces.iter().map(force), [Vec4::ZERO; FORCE_ROWS as usize]);
        list(&mut rows, variant.colliders, colliders, [Vec4::ZERO; SOLID_ROWS as usize]);
        list(&mut rows, variant.kills, kills, [Vec4::ZERO; SOLID_ROWS as usize]);
        list::<{ COLOR_KEY_ROWS as usize }>(&mut rows, variant.color_keys, colors, [Vec4::ONE, Vec4::ZERO]);
        list(&mut rows, variant.size_keys, sizes, [Vec4::W]);
        list(
            &mut rows,
            variant.sprites,
            placements.cells(look).into_iter().map(sprite),
            [Vec4::ZERO; SPRITE_ROWS as usize],
        );
    }
    let start = rows.len() as f32;
    for first in pointers {
        rows[first + ROW_MESHES as usize].x += start;
        rows[first + ROW_CURVES as usize..first + FIXED_ROWS as usize]
            .iter_mut()
            .for_each(|row| *row += start);
    }
    [rows, tail].concat()
}

/// Adds the look's meshes to `tail`. Returns where they start, their number, and how many sides they show.
fn meshes(look: &Look, placements: &dyn Placements, tail: &mut Vec<Vec4>) -> Vec4 {
    let start = tail.len();
    tail.extend(look.meshes.iter().filter_map(|mesh| mesh.geometry().ok()).flat_map(
        |mesh| -> [Vec4; MESH_ROWS as usize] {
            let (center, half_size) = (mesh.min.midpoint(mesh.max), (mesh.max - mesh.min) / 2.0);
            [
                center.extend(placements.first_patch(mesh) as f32),
                half_size.extend(mesh.patches().len() as f32),
            ]
        },
    ));
    Vec4::new(start as f32, look.meshes.len() as f32, 1.0 + f32::from(look.two_sided), 0.0)
}

/// Adds the kind's curves to `tail`, as `glsl/curve.glsl` reads them. Returns where each starts, by `CURVE_` constant.
fn curves(
    Kind { motion, look, .. }: &Kind,
    tail: &mut Vec<Vec4>,
) -> [f32; 4 * (FIXED_ROWS - ROW_CURVES) as usize] {
    let numbers = |keys: &[Key<f32>]| {
        keys.iter().map(|&Key { at, value, ease }| Key { at, value: [value; 4], ease }).collect()
    };
    let ribbon = look.ribbon.clone().unwrap_or_default();
    let all: [(u32, Vec<Key<[f32; 4]>>); _] = [
        (CURVE_SPEED, numbers(&motion.speed_over_life)),
        (CURVE_DRAG, numbers(&motion.drag_over_life)),
        (CURVE_SPIN, numbers(&look.spin_over_life)),
        (CURVE_WIDTH, numbers(&look.width_over_life)),
        (CURVE_HEIGHT, numbers(&look.height_over_life)),
        (CURVE_PALETTE, look.palette.clone()),
        (CURVE_SIZE_BY_SPEED, numbers(&look.size_by_speed)),
        (CURVE_COLOR_BY_SPEED, look.color_by_speed.clone()),
        (CURVE_DISSOLVE, numbers(look.dissolve.as_ref().map_or(&[], |dissolve| &dissolve.threshold))),
        (CURVE_RIBBON_WIDTH, numbers(&ribbon.width)),
        (CURVE_RIBBON_COLOR, ribbon.color),
    ];
    let mut starts = [0.0; _];
    for (number, keys) in all.into_iter().filter(|(_, keys)| !keys.is_empty()) {
        starts[number as usize] = tail.len() as f32;
        tail.push(Vec4::splat(keys.len() as f32));
        for ((timing, value), key) in curve(&keys).zip(&keys) {
            let [linear, square] = key.ease.terms();
            tail.extend([value.into(), Vec4::new(timing.x, timing.y, linear, square)]);
        }
    }
    starts
}

/// Their number, and then each one's shape and its pose at either end of the step.
pub fn host_solids(world: &World) -> impl Iterator<Item = Vec4> {
    let solids = world.colliders.iter().flat_map(|(_, collider)| -> [Vec4; HOST_SOLID_ROWS as usize] {
        let ([place, extent], [from, to]) =
            (solid(collider.shape, Anchor::Instance, DVec3::ZERO), collider.poses());
        [
            place,
            extent,
            from.origin.extend(from.scale),
            from.rotation.into(),
            to.origin.extend(to.scale),
            to.rotation.into(),
        ]
    });
    std::iter::once(Vec4::splat(world.colliders.len() as f32)).chain(solids)
}

fn list<const N: usize>(
    rows: &mut Vec<Vec4>,
    length: u32,
    entries: impl Iterator<Item = [Vec4; N]>,
    padding: [Vec4; N],
) {
    rows.extend(entries.chain(std::iter::repeat(padding)).take(length as usize).flatten());
}

fn flag(is_set: bool) -> Vec4 {
    Vec4::splat(is_set.into())
}

fn force(force: &Force) -> [Vec4; FORCE_ROWS as usize] {
    let field = match force.field {
        Field::Attractor => FIELD_ATTRACTOR,
        Field::Vortex => FIELD_VORTEX,
        Field::Turbulence => FIELD_TURBULENCE,
    };
    let (center, axis) = (force.center.extend(field as f32), force.axis.normalize().extend(force.speed));
    [center, axis, range(force.strength), range(force.radius), range(force.pull)]
}

fn solid(volume: Volume, anchor: Anchor, shift: DVec3) -> [Vec4; 2] {
    let (solid, place, extent) = match volume {
        Volume::Plane { point, normal } => (SOLID_PLANE, point, normal.normalize()),
        Volume::Sphere { center, radius } => (SOLID_SPHERE, center, Vec3::X * radius),
        Volume::Capsule { center, radius, length } => {
            (SOLID_SPHERE, center, Vec3::new(radius, length / 2.0, 0.0))
        }
        Volume::Host {} => (SOLID_HOST, Vec3::ZERO, Vec3::ZERO),
        Volume::Box { center, size } => (SOLID_BOX, center, size / 2.0),
        Volume::Depth { thickness } => (SOLID_DEPTH, Vec3::ZERO, Vec3::splat(thickness)),
    };
    let (anchor, place) = match anchor {
        _ if solid == SOLID_DEPTH => (ANCHOR_HOST, place),
        Anchor::World => (ANCHOR_WORLD, (place.as_dvec3() + shift).as_vec3()),
        Anchor::Instance => (ANCHOR_INSTANCE, place),
    };
    [place.extend(solid as f32), extent.extend(anchor as f32)]
}

/// Each key's value, with the timing of the way to it from the key before.
fn curve<T: Copy>(keys: &[Key<T>]) -> impl Iterator<Item = (Vec3, T)> {
    let starts = keys.iter().take(1).chain(keys).map(|key| key.at);
    starts.zip(keys).map(|(start, key)| (timing(start, key.at, key.ease), key.value))
}

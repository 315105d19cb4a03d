//! An effect's values as rows of four floats, laid out as `glsl/table.glsl` expects.

use glam::{UVec4, Vec3, Vec4};

use super::Variant;
use super::constants::{
    COLOR_KEY_ROWS, CURVE_COLOR_BY_SPEED, CURVE_DISSOLVE, CURVE_DRAG, CURVE_EMISSION, CURVE_HEIGHT,
    CURVE_PALETTE, CURVE_RIBBON_COLOR, CURVE_RIBBON_WIDTH, CURVE_SIZE_BY_SPEED, CURVE_SPEED, CURVE_SPIN,
    CURVE_WIDTH, FIXED_ROWS, FORCE_ROWS, MESH_ROWS, ROW_CURVES, ROW_MESHES, ROW_REPORTS, ROW_SCALE_BY,
    SOLID_ROWS, SPRITE_ROWS,
};
use super::kind_rows::{HUGE, KindRows, timing};
use super::map_rows::map_rows;
use super::solid_rows::SolidRows;
use super::tail::Tail;
use crate::asset::Outlines;
use crate::effect::{Event, Key, Kind, Look, Sprite};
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
    pub outlines: Outlines,
    /// The pixels across and down a frame that is drawn unfiltered, or zeros.
    pub pixels: [u32; 2],
}

/// Knows where sprites and arrays are.
pub trait Placements {
    /// Of one of the look's sprites or maps.
    fn cell(&self, look: &Look, sprite: &Sprite) -> Cell;

    /// Of a mesh, a field or some birthplaces.
    fn first_block(&self, fingerprint: u64) -> u32;
}

/// The effect's default parameters, then each kind's rows, then the size keys, colour keys and sprites of all kinds, and
/// last the lists that those rows point to.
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
    let look_rows = variant.size_keys + variant.color_keys * COLOR_KEY_ROWS + variant.sprites * SPRITE_ROWS;
    let mut tail = Tail::new(rows.len() + (variant.kinds * (variant.kind_rows() + look_rows)) as usize);
    let [mut size_rows, mut color_rows, mut sprite_rows] = [const { Vec::<Vec4>::new() }; 3];
    let first_block = |fingerprint| placements.first_block(fingerprint);
    let solids = SolidRows { baked: &schedule.baked, shift, first_block: &first_block };
    for (index, (kind, by)) in schedule.effect.kinds.iter().zip(&schedule.scales).enumerate() {
        let mut fixed = KindRows([Vec4::ZERO; FIXED_ROWS as usize]);
        fixed.life(kind, if is_reach_unknown { HUGE } else { schedule.lifetimes.kinds[index].reach as f32 });
        fixed.set(
            ROW_SCALE_BY,
            [by.speed, by.life, by.size, by.color].map(|index| index.map_or(-1.0, |index| index as f32)),
        );
        let reports = |event| f32::from(kind.report.contains(&event));
        fixed.set(ROW_REPORTS, [reports(Event::Death), reports(Event::Collision), 0.0, 0.0]);
        fixed.birth(
            &kind.birth,
            schedule.baked.table(kind.birth.shape).map_or(0, |table| first_block(table.fingerprint)),
        );
        fixed.motion(kind);
        fixed.look(&kind.look);
        let cell = |map: &Sprite| placements.cell(&kind.look, &map.clone().with_data(true));
        let maps =
            map_rows(&kind.look, |map| [cell(map).index, cell(map).level]).map_or(0.0, |rows| tail.add(rows));
        fixed.set(ROW_MESHES, meshes(&kind.look, placements, &mut tail).with_w(maps));
        (ROW_CURVES..)
            .zip(curves(kind, &mut tail).as_chunks().0)
            .for_each(|(row, &starts)| fixed.set(row, Vec4::from_array(starts)));
        rows.extend(fixed.0);

        let Kind { motion, look, .. } = kind;
        let children = lineage.children(index).map(|child| [Vec4::splat(child as f32)]);
        let colors = curve(&look.color_over_life).map(|(timing, color)| [color.into(), timing.extend(0.0)]);
        let sizes = curve(&look.size_over_life).map(|(timing, size)| [timing.extend(size)]);
        let sprite = |Cell { index, level, mean_color, outlines, pixels: [across, down] }| {
            let words = |which: usize| UVec4::from(outlines.map(|outline| outline[which])).as_vec4();
            [UVec4::new(index, level, across, down).as_vec4(), mean_color, words(0), words(1)]
        };

        list(&mut rows, variant.child_kinds, children, [Vec4::NEG_ONE]);
        let forces = motion.forces.iter().map(|force| solids.force(force, &mut tail));
        list(&mut rows, variant.forces, forces, [Vec4::ZERO; FORCE_ROWS as usize]);
        let colliders = motion.colliders.iter().map(|collider| solids.collider(collider, &mut tail));
        list(&mut rows, variant.colliders, colliders, [Vec4::ZERO; SOLID_ROWS as usize]);
        let kills = motion.kills.iter().map(|kill| solids.kill(kill, &mut tail));
        list(&mut rows, variant.kills, kills, [Vec4::ZERO; SOLID_ROWS as usize]);
        list::<{ COLOR_KEY_ROWS as usize }>(
            &mut color_rows,
            variant.color_keys,
            colors,
            [Vec4::ONE, Vec4::ZERO],
        );
        list(&mut size_rows, variant.size_keys, sizes, [Vec4::W]);
        list(
            &mut sprite_rows,
            variant.sprites,
            look.true_sprites().iter().map(|each| sprite(placements.cell(look, each))),
            [Vec4::ZERO; SPRITE_ROWS as usize],
        );
    }
    [rows, size_rows, color_rows, sprite_rows, tail.rows].concat()
}

/// Adds the look's meshes to `tail`. Returns where they start, their number, and how many sides they show.
fn meshes(look: &Look, placements: &dyn Placements, tail: &mut Tail) -> Vec4 {
    if look.meshes.is_empty() {
        // The gather of meshes reads a mesh's rows for every particle of its pool.
        return Vec4::new(tail.nothing(), 0.0, 0.0, 0.0);
    }
    let start = tail.add(look.meshes.iter().filter_map(|mesh| mesh.geometry().ok()).flat_map(
        |mesh| -> [Vec4; MESH_ROWS as usize] {
            let (center, half_size) = (mesh.min.midpoint(mesh.max), (mesh.max - mesh.min) / 2.0);
            [
                center.extend(placements.first_block(mesh.fingerprint) as f32),
                half_size.extend(mesh.patches().len() as f32),
            ]
        },
    ));
    Vec4::new(start, look.meshes.len() as f32, 1.0 + f32::from(look.two_sided), 0.0)
}

/// Adds the kind's curves to `tail`, as `glsl/curve.glsl` reads them. Returns where each starts, by `CURVE_` constant.
fn curves(
    Kind { motion, look, .. }: &Kind,
    tail: &mut Tail,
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
        (
            CURVE_EMISSION,
            look.six_way.iter().flat_map(|six_way| six_way.emission_over_life.clone()).collect(),
        ),
    ];
    let mut starts = [tail.nothing(); _];
    for (number, keys) in all.into_iter().filter(|(_, keys)| !keys.is_empty()) {
        starts[number as usize] = tail.add([Vec4::splat(keys.len() as f32)]);
        for ((timing, value), key) in curve(&keys).zip(&keys) {
            let [linear, square] = key.ease.terms();
            tail.add([value.into(), Vec4::new(timing.x, timing.y, linear, square)]);
        }
    }
    starts
}

fn list<const N: usize>(
    rows: &mut Vec<Vec4>,
    length: u32,
    entries: impl Iterator<Item = [Vec4; N]>,
    padding: [Vec4; N],
) {
    rows.extend(entries.chain(std::iter::repeat(padding)).take(length as usize).flatten());
}

/// Each key's value, with the timing of the way to it from the key before.
fn curve<T: Copy>(keys: &[Key<T>]) -> impl Iterator<Item = (Vec3, T)> {
    let starts = keys.iter().take(1).chain(keys).map(|key| key.at);
    starts.zip(keys).map(|(start, key)| (timing(start, key.at, key.ease), key.value))
}

#[test]
fn a_kind_with_no_mesh_points_at_rows_that_are_there_and_hold_no_triangles() -> crate::Result<()> {
    struct Nowhere;
    impl Placements for Nowhere {
        fn cell(&self, _: &Look, _: &Sprite) -> Cell {
            Cell::default()
        }

        fn first_block(&self, _: u64) -> u32 {
            0
        }
    }
    let mut tail = Tail::new(0);
    let cube = Look { meshes: vec![crate::effect::Mesh::built_in("cube")?], ..Look::default() };
    let [with, without] = [cube, Look::default()].map(|look| meshes(&look, &Nowhere, &mut tail).x as usize);
    assert_ne!(tail.rows[with + 1].w, 0.0);
    assert_eq!(tail.rows[without..][..MESH_ROWS as usize], [Vec4::ZERO; MESH_ROWS as usize]);
    Ok(())
}

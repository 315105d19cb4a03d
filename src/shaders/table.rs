//! An effect's values as rows of four floats, laid out as `glsl/table.glsl` expects.

use glam::{DVec3, Vec3, Vec4};

use super::Variant;
use super::constants::{
    ANCHOR_HOST, ANCHOR_INSTANCE, ANCHOR_WORLD, BLEND_ADDITIVE, BLEND_BLENDED, BLEND_OPAQUE, CLASS_OPAQUE,
    CLASS_SHARP_ADDITIVE, CLASS_SHARP_BLENDED, CLASS_SOFT_ADDITIVE, CLASS_SOFT_BLENDED, COLOR_KEY_ROWS,
    DIRECTION_OUTWARD, DIRECTION_RANDOM, DIRECTION_TANGENT, EVENT_COLLISION, EVENT_DEATH, EVENT_LIFE,
    FACING_AXIS, FACING_CAMERA, FACING_FIXED, FACING_SCREEN, FACING_VELOCITY, FIELD_ATTRACTOR,
    FIELD_TURBULENCE, FIELD_VORTEX, FIXED_ROWS, FORCE_ROWS, HOST_SOLID_ROWS, ROW_ACCELERATION, ROW_ANGLE,
    ROW_ASPECT, ROW_AXIS, ROW_CHILDREN, ROW_COLOR, ROW_DIRECTION, ROW_DIRECTION_SCALE, ROW_DRAG, ROW_EXTENT,
    ROW_FAMILY, ROW_FIRST_FRAME, ROW_FLICKER, ROW_FLIPBOOK, ROW_FPS, ROW_INHERIT, ROW_LIFE, ROW_LIT,
    ROW_NEAR_FADE, ROW_OFFSET, ROW_RADIUS, ROW_REPORTS, ROW_ROTATION, ROW_SCALE_BY, ROW_SHAPE, ROW_SIZE,
    ROW_SOFTNESS, ROW_SPEED, ROW_SPIN, ROW_STRETCH, ROW_STYLE, ROW_VELOCITY, ROW_WIND, ROW_WORLD_WIND,
    SHAPE_BALL, SHAPE_BOX, SHAPE_CONE, SHAPE_DISC, SHAPE_LINE, SHAPE_RING, SHAPE_SPHERE, SOLID_BOX,
    SOLID_DEPTH, SOLID_HOST, SOLID_PLANE, SOLID_ROWS, SOLID_SPHERE, SPRITE_ROWS,
};
use crate::effect::{
    Anchor, Birth, Blend, Direction, Distribution, Ease, Event, Facing, Field, Force, Key, Kind, Look,
    Motion, Range, Response, Shape, Side, Volume,
};
use crate::emission::{Schedule, World};

/// `HUGE` in the shaders.
pub const HUGE: f32 = 1e18;

/// Where a sprite's first frame is in the atlas.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cell {
    /// Counted in cells of its own size.
    pub index: u32,
    /// The logarithm of its side.
    pub level: u32,
    /// Premultiplied, over all frames.
    pub mean_color: Vec4,
}

/// Knows where sprites are.
pub trait SpriteCells {
    /// One for each of the look's sprites.
    fn cells(&self, look: &Look) -> Vec<Cell>;
}

/// The effect's default parameters, and then each kind's rows.
pub fn table(schedule: &Schedule, variant: &Variant, world: &World, sprites: &dyn SpriteCells) -> Vec<Vec4> {
    let (mut rows, lineage) = (schedule.parameters.clone(), &schedule.lineage);
    // The file's world has +Y up, and its origin where the host's was at first.
    let shift = world.up.rotation().as_dquat().inverse() * world.shift;
    let has_scaled_lives = schedule.scales.iter().any(|by| by.life.is_some());
    for (index, (kind, by)) in schedule.effect.kinds.iter().zip(&schedule.scales).enumerate() {
        let mut fixed = Fixed([Vec4::ZERO; FIXED_ROWS as usize]);
        fixed.life(kind, if has_scaled_lives { HUGE } else { schedule.lifetimes.kinds[index].reach as f32 });
        fixed.set(
            ROW_SCALE_BY,
            [by.speed, by.life, by.size, by.color].map(|index| index.map_or(-1.0, |index| index as f32)),
        );
        let reports = |event| f32::from(kind.report.contains(&event));
        fixed.set(ROW_REPORTS, [reports(Event::Death), reports(Event::Collision), 0.0, 0.0]);
        fixed.birth(&kind.birth);
        fixed.motion(&kind.motion);
        fixed.look(&kind.look);
        rows.extend(fixed.0);

        let Kind { motion, look, .. } = kind;
        let children = lineage.children(index).map(|child| [Vec4::splat(child as f32)]);
        let colliders = motion.colliders.iter().map(|collider| {
            let [place, extent] = solid(collider.shape, collider.anchor, shift);
            [
                place,
                extent,
                flag(collider.response == Response::Die),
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
        let sprite =
            |cell: Cell| [Vec4::new(cell.index as f32, cell.level as f32, 0.0, 0.0), cell.mean_color];

        list(&mut rows, variant.child_kinds, children, [Vec4::NEG_ONE]);
        list(&mut rows, variant.forces, motion.forces.iter().map(force), [Vec4::ZERO; FORCE_ROWS as usize]);
        list(&mut rows, variant.colliders, colliders, [Vec4::ZERO; SOLID_ROWS as usize]);
        list(&mut rows, variant.kills, kills, [Vec4::ZERO; SOLID_ROWS as usize]);
        list::<{ COLOR_KEY_ROWS as usize }>(&mut rows, variant.color_keys, colors, [Vec4::ONE, Vec4::ZERO]);
        list(&mut rows, variant.size_keys, sizes, [Vec4::W]);
        list(
            &mut rows,
            variant.sprites,
            sprites.cells(look).into_iter().map(sprite),
            [Vec4::ZERO; SPRITE_ROWS as usize],
        );
    }
    rows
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

/// A `CLASS_` constant.
pub fn class_of(look: &Look) -> u32 {
    match (look.blend, look.sharp) {
        (Blend::Opaque, _) => CLASS_OPAQUE,
        (Blend::Blended, false) => CLASS_SOFT_BLENDED,
        (Blend::Additive, false) => CLASS_SOFT_ADDITIVE,
        (Blend::Blended, true) => CLASS_SHARP_BLENDED,
        (Blend::Additive, true) => CLASS_SHARP_ADDITIVE,
    }
}

fn list<const N: usize>(
    rows: &mut Vec<Vec4>,
    length: u32,
    entries: impl Iterator<Item = [Vec4; N]>,
    padding: [Vec4; N],
) {
    rows.extend(entries.chain(std::iter::repeat(padding)).take(length as usize).flatten());
}

struct Fixed([Vec4; FIXED_ROWS as usize]);

impl Fixed {
    fn set(&mut self, row: u32, values: impl Into<Vec4>) {
        self.0[row as usize] = values.into();
    }

    fn ranges(&mut self, first_row: u32, ranges: &[Range]) {
        (first_row..).zip(ranges).for_each(|(row, &each)| self.set(row, range(each)));
    }

    fn life(&mut self, kind: &Kind, reach: f32) {
        self.ranges(ROW_LIFE, &[if kind.is_immortal() { HUGE.into() } else { kind.life }]);
        let Some(link) = &kind.birth.parent else { return };
        let (event, children) = match link.on {
            Event::Death => (EVENT_DEATH, link.count),
            Event::Collision => (EVENT_COLLISION, link.count),
            Event::Life => (EVENT_LIFE, link.interval().into()),
        };
        let jitter = (link.every.max - link.interval()) / link.interval();
        self.set(ROW_FAMILY, [event as f32, link.inherit_color.into(), reach.min(HUGE), jitter.min(1.0)]);
        self.ranges(ROW_CHILDREN, &[children]);
    }

    fn birth(&mut self, birth: &Birth) {
        let shape = match birth.shape {
            Shape::Point {} => 0,
            Shape::Sphere { .. } => SHAPE_SPHERE,
            Shape::Ball { .. } => SHAPE_BALL,
            Shape::Box { .. } => SHAPE_BOX,
            Shape::Disc { .. } => SHAPE_DISC,
            Shape::Ring { .. } => SHAPE_RING,
            Shape::Cone { .. } => SHAPE_CONE,
            Shape::Line { .. } => SHAPE_LINE,
        };
        let direction = match birth.direction {
            Direction::Outward => DIRECTION_OUTWARD,
            Direction::Random => DIRECTION_RANDOM,
            Direction::Tangent => DIRECTION_TANGENT,
        };
        let [radius, angle] = birth.shape.radius_and_angle();
        self.set(ROW_SHAPE, Vec4::splat(shape as f32));
        self.set(ROW_DIRECTION, Vec4::splat(direction as f32));
        self.ranges(ROW_EXTENT, &birth.shape.extent());
        self.ranges(ROW_DIRECTION_SCALE, &birth.direction_scale);
        self.ranges(ROW_RADIUS, &[radius]);
        self.ranges(ROW_ANGLE, &[radians(angle)]);
        self.ranges(ROW_OFFSET, &birth.offset);
        self.ranges(ROW_VELOCITY, &birth.velocity);
        self.ranges(ROW_SPEED, &[birth.speed]);
        self.ranges(ROW_INHERIT, &[birth.inherit_velocity]);
    }

    fn motion(&mut self, motion: &Motion) {
        self.ranges(ROW_ACCELERATION, &motion.acceleration);
        self.ranges(ROW_DRAG, &[motion.drag]);
        self.ranges(ROW_WIND, &motion.wind);
        self.set(ROW_WORLD_WIND, Vec4::splat(motion.world_wind));
    }

    fn look(&mut self, look: &Look) {
        let blend = match look.blend {
            Blend::Additive => BLEND_ADDITIVE,
            Blend::Blended => BLEND_BLENDED,
            Blend::Opaque => BLEND_OPAQUE,
        };
        let facing = match look.facing {
            Facing::Screen => FACING_SCREEN,
            Facing::Camera => FACING_CAMERA,
            Facing::Axis => FACING_AXIS,
            Facing::Velocity => FACING_VELOCITY,
            Facing::Fixed => FACING_FIXED,
        };
        self.set(ROW_STYLE, [blend as f32, facing as f32, look.sprites.len() as f32, class_of(look) as f32]);
        self.set(ROW_AXIS, (look.axis.normalize(), 0.0));
        self.ranges(ROW_SIZE, &[look.size]);
        self.ranges(ROW_ASPECT, &[look.aspect]);
        self.ranges(ROW_COLOR, &look.color);
        self.ranges(ROW_SOFTNESS, &[look.softness]);
        self.ranges(ROW_STRETCH, &[look.stretch]);
        self.ranges(ROW_ROTATION, &[radians(look.rotation)]);
        self.ranges(ROW_SPIN, &[radians(look.spin)]);
        self.ranges(ROW_LIT, &[look.lit]);

        let book = look.flipbook.clone().unwrap_or_default();
        self.set(
            ROW_FLIPBOOK,
            [(book.columns * book.rows) as f32, book.crossfade.into(), book.fps.is_some().into(), 0.0],
        );
        self.ranges(ROW_FPS, &[book.fps.unwrap_or_default()]);
        self.ranges(ROW_FIRST_FRAME, &[book.start]);
        if let Some(flicker) = &look.flicker {
            self.ranges(ROW_FLICKER, &[flicker.rate, flicker.brightness, flicker.color]);
        }
        let [hidden, whole] = if look.near_fade[1] > 0.0 { look.near_fade } else { [-HUGE, -HUGE / 2.0] };
        self.set(ROW_NEAR_FADE, (timing(hidden, whole, Ease::Linear), 0.0));
    }
}

fn flag(is_set: bool) -> Vec4 {
    Vec4::splat(is_set.into())
}

fn range(range: Range) -> Vec4 {
    let is = |distribution| f32::from(range.distribution == distribution);
    Vec4::new(range.min, range.max - range.min, is(Distribution::Triangular), is(Distribution::Low))
}

fn radians(degrees: Range) -> Range {
    Range::new(degrees.min.to_radians(), degrees.max.to_radians()).with_distribution(degrees.distribution)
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

/// What `toward_key` in `glsl/draw/look.glsl` takes.
fn timing(start: f32, end: f32, ease: Ease) -> Vec3 {
    Vec3::new(start, 1.0 / (end - start).max(1e-6), (ease == Ease::Smooth).into())
}

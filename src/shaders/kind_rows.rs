//! The rows that every kind has in an effect's table.

use glam::{Vec3, Vec4};

use super::class;
use super::constants::{
    BLEND_ADDITIVE, BLEND_BLENDED, BLEND_OPAQUE, DIRECTION_AXIS, DIRECTION_OUTWARD, DIRECTION_RANDOM,
    DIRECTION_TANGENT, EVENT_BIRTH, EVENT_COLLISION, EVENT_DEATH, EVENT_LIFE, FACING_AXIS, FACING_CAMERA,
    FACING_EMITTER, FACING_FIXED, FACING_LAUNCH, FACING_RANDOM, FACING_SCREEN, FACING_UPRIGHT,
    FACING_VELOCITY, FIXED_ROWS, LANDING_FLAT, LANDING_STILL, ROW_ACCELERATION, ROW_ANGLE, ROW_ASPECT,
    ROW_AXIS, ROW_BIRTH_AXIS, ROW_CHILDREN, ROW_COLOR, ROW_CONTACT, ROW_DIRECTION, ROW_DIRECTION_SCALE,
    ROW_DRAG, ROW_EXTENT, ROW_FADES, ROW_FAMILY, ROW_FIRST_FRAME, ROW_FLICKER, ROW_FLIPBOOK, ROW_FPS,
    ROW_INHERIT, ROW_LIFE, ROW_LIT, ROW_MAX_SPEED, ROW_MIRROR, ROW_NEAR_FADE, ROW_OFFSET, ROW_PIVOT,
    ROW_RADIUS, ROW_RIBBON, ROW_RIBBON_LENGTH, ROW_ROTATION, ROW_SCALE, ROW_SHAPE, ROW_SIZE, ROW_SOFTNESS,
    ROW_SPACING, ROW_SPEED, ROW_SPEED_RANGE, ROW_SPIN, ROW_SPREAD, ROW_STRETCH, ROW_STYLE, ROW_THRUST,
    ROW_TUMBLE, ROW_VELOCITY, ROW_WIND, ROW_WORLD_WIND, SHAPE_BALL, SHAPE_BOX, SHAPE_CONE, SHAPE_CYLINDER,
    SHAPE_DISC, SHAPE_HOST, SHAPE_LINE, SHAPE_LISTED, SHAPE_RING, SHAPE_SPHERE,
};
use super::features::keeps_heading;
use crate::effect::{
    Birth, Blend, Direction, Distribution, Ease, Event, Facing, Kind, Landing, Look, Range, Shape, Spacing,
};

/// `HUGE` in the shaders.
pub const HUGE: f32 = 1e18;

pub struct KindRows(pub [Vec4; FIXED_ROWS as usize]);

impl KindRows {
    pub fn set(&mut self, row: u32, values: impl Into<Vec4>) {
        self.0[row as usize] = values.into();
    }

    fn ranges(&mut self, first_row: u32, ranges: &[Range]) {
        (first_row..).zip(ranges).for_each(|(row, &each)| self.set(row, range(each)));
    }

    pub fn life(&mut self, kind: &Kind, reach: f32) {
        self.ranges(ROW_LIFE, &[if kind.is_immortal() { HUGE.into() } else { kind.life }]);
        let Some(link) = &kind.birth.parent else { return };
        let (event, children) = match link.on {
            Event::Death => (EVENT_DEATH, link.count),
            Event::Collision => (EVENT_COLLISION, link.count),
            Event::Birth => (EVENT_BIRTH, link.count),
            Event::Life => (EVENT_LIFE, link.interval().into()),
        };
        let jitter = (link.every.max - link.interval()) / link.interval();
        self.set(ROW_FAMILY, [event as f32, link.inherit_color.into(), reach.min(HUGE), jitter.min(1.0)]);
        self.ranges(ROW_CHILDREN, &[children]);
    }

    /// `first_block` is that of a mesh's or an image's birthplaces.
    pub fn birth(&mut self, birth: &Birth, first_block: u32) {
        let shape = match birth.shape {
            Shape::Point {} => 0,
            Shape::Sphere { .. } => SHAPE_SPHERE,
            Shape::Ball { .. } => SHAPE_BALL,
            Shape::Box { .. } => SHAPE_BOX,
            Shape::Disc { .. } => SHAPE_DISC,
            Shape::Ring { .. } => SHAPE_RING,
            Shape::Cone { .. } => SHAPE_CONE,
            Shape::Line { .. } => SHAPE_LINE,
            Shape::Cylinder { .. } => SHAPE_CYLINDER,
            Shape::Mesh(_) | Shape::Image(_) => SHAPE_LISTED,
            Shape::Host {} => SHAPE_HOST,
        };
        let direction = match birth.direction {
            Direction::Outward => DIRECTION_OUTWARD,
            Direction::Random => DIRECTION_RANDOM,
            Direction::Tangent => DIRECTION_TANGENT,
            Direction::Axis => DIRECTION_AXIS,
        };
        let [radius, angle] = birth.shape.radius_and_angle();
        let (scale, is_colored) = birth.shape.listed().unwrap_or_default();
        self.set(ROW_SHAPE, [shape as f32, first_block as f32, scale, is_colored.into()]);
        self.set(ROW_DIRECTION, Vec4::splat(direction as f32));
        self.ranges(ROW_EXTENT, &birth.shape.extent());
        self.ranges(ROW_DIRECTION_SCALE, &birth.direction_scale);
        self.ranges(ROW_RADIUS, &[radius]);
        self.ranges(ROW_ANGLE, &[radians(angle)]);
        self.ranges(ROW_OFFSET, &birth.offset);
        self.ranges(ROW_VELOCITY, &birth.velocity);
        self.ranges(ROW_SPEED, &[birth.speed]);
        self.ranges(ROW_INHERIT, &[birth.inherit_velocity]);
        self.set(ROW_BIRTH_AXIS, (birth.axis.normalize(), 0.0));
        self.ranges(
            ROW_SPREAD,
            &[radians(birth.spread), radians(birth.arc), birth.inner_radius, radians(birth.inner_angle)],
        );
        let is_even = birth.spacing == Spacing::Even;
        self.set(ROW_SPACING, [is_even.into(), birth.places.unwrap_or(0) as f32, birth.flash.into(), 0.0]);
    }

    pub fn motion(&mut self, kind @ Kind { motion, .. }: &Kind) {
        self.ranges(ROW_ACCELERATION, &motion.acceleration);
        self.ranges(ROW_DRAG, &[motion.drag]);
        self.ranges(ROW_WIND, &motion.wind);
        self.set(ROW_WORLD_WIND, Vec4::splat(motion.world_wind));
        self.ranges(ROW_THRUST, &motion.steering());
        self.ranges(ROW_MAX_SPEED, &[motion.max_speed.unwrap_or(HUGE.into())]);
        let landing = match motion.landing {
            Landing::Spin => 0,
            Landing::Still => LANDING_STILL,
            Landing::Flat => LANDING_FLAT,
        };
        self.set(ROW_CONTACT, [motion.radius, landing as f32, keeps_heading(kind).into(), 0.0]);
    }

    pub fn look(&mut self, look: &Look) {
        let blend = match look.blend {
            Blend::Additive => BLEND_ADDITIVE,
            // The pipeline of their layer tells them apart.
            Blend::Blended | Blend::Multiply | Blend::Distort => BLEND_BLENDED,
            Blend::Opaque => BLEND_OPAQUE,
        };
        let facing = match look.true_facing() {
            Facing::Screen => FACING_SCREEN,
            Facing::Camera => FACING_CAMERA,
            Facing::Axis => FACING_AXIS,
            Facing::Velocity => FACING_VELOCITY,
            Facing::Fixed => FACING_FIXED,
            Facing::Random => FACING_RANDOM,
            Facing::Launch => FACING_LAUNCH,
            Facing::Emitter => FACING_EMITTER,
            Facing::Upright => FACING_UPRIGHT,
        };
        self.set(ROW_STYLE, [blend as f32, facing as f32, look.sprites.len() as f32, class::of(look) as f32]);
        self.set(ROW_AXIS, (look.axis.normalize(), 0.0));
        self.ranges(ROW_SIZE, &[look.size]);
        self.ranges(ROW_ASPECT, &[look.aspect]);
        self.ranges(ROW_COLOR, &look.color);
        self.ranges(ROW_SOFTNESS, &[look.softness]);
        self.ranges(ROW_STRETCH, &[look.stretch]);
        self.ranges(ROW_ROTATION, &[radians(look.rotation)]);
        self.ranges(ROW_SPIN, &[radians(look.spin)]);
        self.ranges(ROW_LIT, &[look.lit]);

        let book = look.true_flipbook().unwrap_or_default();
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

        self.ranges(ROW_TUMBLE, &[radians(look.tumble)]);
        self.ranges(ROW_SCALE, &look.scale);
        self.set(ROW_PIVOT, (look.pivot, look.sort_bias));
        let edge = look.dissolve.as_ref().map(|dissolve| dissolve.edge);
        self.set(ROW_MIRROR, [look.mirror[0], look.mirror[1], edge.unwrap_or(0.0), edge.is_some().into()]);
        self.set(ROW_FADES, [look.fade_in, look.fade_out, 0.0, 0.0]);
        self.set(ROW_SPEED_RANGE, (timing(look.speed_range[0], look.speed_range[1], Ease::Linear), 0.0));
        if let Some(ribbon) = &look.ribbon {
            let tiles = ribbon.tile.map_or(0.0, f32::recip);
            self.set(ROW_RIBBON, [ribbon.subdivisions as f32, tiles, ribbon.scroll, ribbon.attached.into()]);
            self.set(ROW_RIBBON_LENGTH, Vec4::splat(look.needs_length().into()));
        }
    }
}

pub fn range(range: Range) -> Vec4 {
    let is = |distribution| f32::from(range.distribution == distribution);
    Vec4::new(range.min, range.max - range.min, is(Distribution::Triangular), is(Distribution::Low))
}

fn radians(degrees: Range) -> Range {
    Range::new(degrees.min.to_radians(), degrees.max.to_radians()).with_distribution(degrees.distribution)
}

/// What `toward_key` in `glsl/curve.glsl` takes.
pub fn timing(start: f32, end: f32, ease: Ease) -> Vec3 {
    Vec3::new(start, 1.0 / (end - start).max(1e-6), f32::from(ease as u8))
}

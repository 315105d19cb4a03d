//! The rules for `[kind.birth]`.

use glam::Vec3;

use super::checks::{
    ANY, BIRTHS, Check, INTERVAL, MAX_LIST, NOT_NEGATIVE, POSITIVE, all, direction, factors, list, range,
    ranges, require, table, within,
};
use crate::effect::{
    Birth, Burst, Direction, Distribution, Event, MeshPart, MeshShape, Parent, Shape, Spacing,
};

pub fn birth(birth: &Birth) -> Check {
    let has_axis = birth.direction == Direction::Axis;
    let end = |end: f32| {
        within("end", end, INTERVAL).and(require("end", end > birth.start, "must be after `start`"))
    };
    all([
        range("rate", birth.rate, BIRTHS),
        range("per_distance", birth.per_distance, NOT_NEGATIVE),
        list("bursts", &birth.bursts, MAX_LIST, burst),
        table("parent", birth.parent.as_ref(), parent),
        shape(birth.shape).under("shape").and_then(|| part_of_shape(birth)),
        ranges("offset", &birth.offset, ANY),
        ranges("velocity", &birth.velocity, ANY),
        range("speed", birth.speed, ANY),
        ranges("direction_scale", &birth.direction_scale, ANY),
        range("inherit_velocity", birth.inherit_velocity, ANY),
        direction("axis", birth.axis),
        require("axis", has_axis || birth.axis == Vec3::Y, "works only with direction = \"axis\""),
        within("start", birth.start, NOT_NEGATIVE),
        all(birth.end.map(end)),
        factors("rate_over_time", &birth.rate_over_time),
        all(BIRTHS.contains(&birth.rate.max).then(|| within("rate_over_time", birth.highest_rate(), BIRTHS))),
    ])
}

fn part_of_shape(birth: &Birth) -> Check {
    let (shape, [radius, angle]) = (birth.shape, birth.shape.radius_and_angle());
    let is_round = !matches!(shape, Shape::Box { .. } | Shape::Line { .. }) && shape.listed().is_none();
    let is_filled = matches!(
        shape,
        Shape::Ball { .. } | Shape::Disc { .. } | Shape::Cone { .. } | Shape::Cylinder { .. }
    );
    let outer = if matches!(shape, Shape::Cone { .. }) { angle } else { birth.spread };
    let inner_angle = || {
        require(
            "inner_angle",
            outer.max > 0.0 || birth.inner_angle.is_zero(),
            "works only in a cone, or with a `spread`",
        )
        .and(range("inner_angle", birth.inner_angle, 0.0..=outer.max))
    };
    let is_even = birth.spacing == Spacing::Even;
    let is_weighted = matches!(
        shape,
        Shape::Image(_) | Shape::Mesh(MeshShape { on: MeshPart::Surface | MeshPart::Inside, .. })
    );
    all([
        range("arc", birth.arc, 0.0..=360.0),
        require("arc", is_round || birth.arc == 360.0.into(), "works only in a round shape"),
        require(
            "inner_radius",
            is_filled || birth.inner_radius.is_zero(),
            "works only in a ball, a disc, a cone or a cylinder",
        ),
        range("inner_radius", birth.inner_radius, 0.0..=radius.max),
        range("spread", birth.spread, 0.0..=180.0).and_then(inner_angle),
        require("spacing", !is_even || !matches!(shape, Shape::Box { .. }), "cannot be \"even\" in a box"),
        require(
            "spacing",
            !is_even || !is_weighted,
            "cannot be \"even\" in an image or a mesh, but for its vertices",
        ),
        require("places", is_even || birth.places.is_none(), "works only with spacing = \"even\""),
        within("places", birth.places.unwrap_or(1), 1..=1_000_000),
    ])
}

fn burst(burst: &Burst) -> Check {
    all([
        range("count", burst.count, BIRTHS),
        range("time", burst.time, NOT_NEGATIVE),
        all(burst.every.map(|every| range("every", every, INTERVAL))),
        all(burst.times.map(|times| range("times", times, NOT_NEGATIVE))),
        require("times", burst.times.is_none() || burst.every.is_some(), "needs `every`"),
    ])
}

fn parent(parent: &Parent) -> Check {
    let unset = Parent::default();
    all([
        range("count", parent.count, NOT_NEGATIVE),
        range("every", parent.every, 0.0..=60.0),
        require("every", parent.interval() >= 1e-4, "must average at least 0.0001"),
        require("every", parent.every.distribution == Distribution::Uniform, "must be uniform"),
        match parent.on {
            Event::Life => {
                require("count", parent.count == unset.count, "does nothing over life: use `every`")
            }
            _ => require("every", parent.every == unset.every, "works only with on = \"life\""),
        },
    ])
}

fn shape(shape: Shape) -> Check {
    let [radius, angle] = shape.radius_and_angle();
    let extent = match shape {
        Shape::Box { size } => ranges("size", &size, NOT_NEGATIVE),
        Shape::Line { to } => ranges("to", &to, ANY),
        Shape::Cylinder { height, .. } => range("height", height, NOT_NEGATIVE),
        Shape::Mesh(MeshShape { scale, colored, sprite, .. }) => within("scale", scale, POSITIVE)
            .and(require("sprite", colored || sprite.is_none(), "needs colored = true")),
        Shape::Image(image) => within("width", image.width, POSITIVE),
        _ => Check::OK,
    };
    all([range("radius", radius, NOT_NEGATIVE), range("angle", angle, 0.0..=180.0), extent])
}

//! The rules that relate the keys of `[kind.birth]` to each other.

use super::checks::{Check, all, range, require, table, within};
use crate::effect::keys::limits::BIRTHS;
use crate::effect::{Birth, Distribution, Parent};

pub fn birth(birth: &Birth) -> Check {
    let [radius, _] = birth.shape.radius_and_angle();
    // An outer bound that is itself wrong has an error of its own.
    let inside = |key, inner, outer: f32| all((outer >= 0.0).then(|| range(key, inner, 0.0..=outer)));
    all([
        table("parent", birth.parent.as_ref(), parent),
        inside("inner_radius", birth.inner_radius, radius.max),
        inside("inner_angle", birth.inner_angle, birth.outer_angle().max),
        require("end", birth.end.is_none_or(|end| end > birth.start), "must be after `start`"),
        all(BIRTHS.contains(&birth.rate.max).then(|| within("rate_over_time", birth.highest_rate(), BIRTHS))),
    ])
}

fn parent(parent: &Parent) -> Check {
    all([
        require("every", parent.interval() >= 1e-4, "must average at least 0.0001"),
        require("every", parent.every.distribution == Distribution::Uniform, "must be uniform"),
    ])
}

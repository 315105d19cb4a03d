//! The rules of the spaces in which kinds move.

use super::checks::{Check, all, require};
use crate::effect::{Anchor, Event, Kind, Space, Volume};

/// Checks a kind that moves in `space`. `parent` is its parent's kind, if it has one.
pub fn space(kind: &Kind, space: Space, parent: Option<&Kind>) -> Check {
    let in_world = |solid: Volume| matches!(solid, Volume::Host {} | Volume::Level {} | Volume::Depth { .. });
    let looks_outside: bool = kind.motion.anchors().any(|anchor| anchor != Anchor::Instance)
        || kind.motion.all_solids().any(in_world);
    let name: &str = if space == Space::Parent { "parent" } else { "target" };
    let only_instance =
        format!("is \"{name}\", in which all forces and solids must be anchored to the instance");
    all([
        require("space", !matches!(space, Space::Parent | Space::Target) || !looks_outside, &only_instance),
        if kind.follows_parent() { follower(kind, parent) } else { Check::OK },
    ])
}

fn follower(kind: &Kind, parent: Option<&Kind>) -> Check {
    let Kind { birth, motion, .. } = kind;
    let is_born_alive =
        birth.parent.as_ref().is_some_and(|link| matches!(link.on, Event::Birth | Event::Life));
    let rules: [(bool, &str); 7] = [
        (is_born_alive, "needs a `birth.parent` with on = \"birth\" or \"life\""),
        (
            birth.rate.is_zero() && birth.per_distance.is_zero() && birth.bursts.is_empty(),
            "leaves no parent for a `rate`, a `per_distance` or `bursts`",
        ),
        (!parent.is_some_and(Kind::follows_parent), "needs a parent that does not follow its own"),
        (
            !kind.is_immortal() || parent.is_none_or(Kind::is_immortal),
            "ends it with its parent: give it a life that is as long as the parent's, not inf",
        ),
        (
            motion.solids().next().is_none() && motion.wrap.is_none(),
            "cannot go with `colliders`, `kills` or `wrap`",
        ),
        (!kind.uses_target(), "cannot go with a shape or a direction toward the target"),
        (
            birth.inherit_velocity.is_zero(),
            "already carries it at the parent's velocity: leave out `inherit_velocity`",
        ),
    ];
    all(rules.map(|(holds, rule)| require("space", holds, &format!("is \"parent\", which {rule}"))))
}

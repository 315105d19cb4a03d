//! Warnings about keys that do nothing, and limits that lose particles.

use super::assets::asset_rules;
use super::rule::{Rule, Warning};
use crate::effect::{
    Anchor, Birth, Blend, Burst, Collider, Effect, Flicker, Key, Kind, Landing, Lod, Look, Motion, Response,
    Space, Volume,
};

impl Effect {
    /// The keys that do nothing, and the limits that are sure to drop births. The effect loads all the same.
    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings: Vec<_> = applying(None, self.timeline_rules()).collect();
        let mut warn = |key: String, message: String| warnings.push(Warning { kind: None, key, message });
        let least = self.least_population();
        if let Some(capacity) = self.capacity.filter(|&capacity| least > capacity as f32 + 1.0) {
            warn(
                "capacity".into(),
                format!("is {capacity}, but at least {least:.0} would live at once: the rest are dropped"),
            );
        }
        for name in self.all_parameters().into_keys().filter(|name| !self.reads(name)) {
            warn(format!("parameters.{name}"), "does nothing: no `scale_by` or GLSL reads it".into());
        }
        for kind in &self.kinds {
            let rules =
                self.birth_rules(kind).into_iter().chain(motion_rules(&kind.motion, self.has_children(kind)));
            warnings.extend(applying(
                Some(kind),
                rules
                    .chain(self.timing_rules(kind))
                    .chain(immortal_rules(kind))
                    .chain(turning_rules(kind))
                    .chain(asset_rules(self, kind))
                    .chain(look_rules(&kind.look, self.glsl.is_some())),
            ));
        }
        warnings
    }

    fn timeline_rules(&self) -> [Rule; 2] {
        let lives: f32 = self.kinds.iter().map(|kind| kind.life.max).filter(|life| life.is_finite()).sum();
        let is_over = self.end().is_some_and(|end| self.prewarm.min > end + lives);
        let is_idle = |lod: &Lod| Lod { near: lod.near, far: lod.far, ..Lod::default() } == *lod;
        [
            (is_over, "prewarm", "is so long that the effect is over before it is seen"),
            (self.lod.as_ref().is_some_and(is_idle), "lod", "does nothing without a lower rate or a sleep"),
        ]
    }

    fn timing_rules(&self, Kind { birth, .. }: &Kind) -> [Rule; 4] {
        let has_stream = has_stream(birth);
        // An effect in which nothing is born by itself is there for the host's bursts.
        let plays_by_itself = self.kinds.iter().any(|kind| has_own_births(&kind.birth));
        [
            (
                plays_by_itself && !has_own_births(birth) && birth.parent.is_none(),
                "birth",
                "has no `rate`, `per_distance`, `bursts` or `parent`, so only a host's burst makes this kind",
            ),
            (
                self.duration.is_some_and(|duration| birth.start >= duration.max),
                "birth.start",
                "is not within the `duration`",
            ),
            (
                (birth.start > 0.0 || birth.end.is_some()) && !has_stream && birth.bursts.is_empty(),
                "birth.start",
                "and `end` do nothing for the births of a parent or of the host",
            ),
            (
                !birth.rate_over_time.is_empty() && !has_stream,
                "birth.rate_over_time",
                "does nothing without a `rate` or `per_distance`",
            ),
        ]
    }

    fn birth_rules(&self, Kind { birth, space, .. }: &Kind) -> [Rule; 7] {
        let unset = Birth::default();
        let ends = self.duration.map(|duration| duration.max).into_iter().chain(birth.end);
        let is_late = |time: f32| ends.clone().any(|end| birth.start + time >= end);
        let is_empty =
            |burst: &Burst| burst.count.max < 0.5 || burst.times.is_some_and(|times| times.max < 0.5);
        let (is_still, inherits) = (birth.speed.is_zero(), !birth.inherit_velocity.is_zero());
        [
            (
                birth.bursts.iter().any(|burst| is_late(burst.time.min)),
                "birth.bursts",
                "has one that never fires: its `time` is not within the `duration`",
            ),
            (
                birth.bursts.iter().any(is_empty),
                "birth.bursts",
                "has one whose `count` or `times` rounds to 0",
            ),
            (
                birth.parent.as_ref().is_some_and(|link| link.count.max < 0.5),
                "birth.parent.count",
                "rounds to 0",
            ),
            (
                is_still && birth.direction != unset.direction,
                "birth.direction",
                "does nothing without a `speed`",
            ),
            (is_still && !birth.spread.is_zero(), "birth.spread", "does nothing without a `speed`"),
            (
                is_still && birth.direction_scale != unset.direction_scale,
                "birth.direction_scale",
                "does nothing without a `speed`",
            ),
            (
                inherits && space.unwrap_or(self.space) != Space::World && birth.parent.is_none(),
                "birth.inherit_velocity",
                "does nothing in local space, but for a parent's",
            ),
        ]
    }

    fn has_children(&self, parent: &Kind) -> bool {
        self.kinds.iter().filter_map(|kind| kind.birth.parent.as_ref()).any(|link| link.kind == parent.name)
    }

    /// When it stops emitting at the latest.
    fn end(&self) -> Option<f32> {
        self.duration.filter(|_| !self.looping).map(|duration| duration.max)
    }

    /// About the fewest that its rates, or its largest burst, would have alive.
    fn least_population(&self) -> f32 {
        let emitting = self.duration.filter(|_| !self.looping).map_or(f32::MAX, |duration| duration.min);
        let lasting = self.kinds.iter().filter(|kind| {
            !kind.motion.is_deadly() && !kind.is_immortal() && !kind.birth.is_timed() && self.glsl.is_none()
        });
        let flow = lasting.map(|kind| {
            kind.birth.rate.min * (kind.life.min + (kind.life.max - kind.life.min) / 3.0).min(emitting)
        });
        let bursts = self.kinds.iter().flat_map(|kind| {
            kind.birth
                .bursts
                .iter()
                .map(|burst| burst.count.min)
                .chain(kind.birth.parent.as_ref().map(|link| link.count.min))
        });
        bursts.fold(flow.sum(), f32::max)
    }

    fn reads(&self, parameter: &str) -> bool {
        self.kinds.iter().flat_map(|kind| kind.scale_by.entries()).any(|(_, name)| name == parameter)
            || self.lights.iter().any(|light| light.tint.as_deref() == Some(parameter))
            || self
                .glsl
                .iter()
                .flat_map(|glsl| glsl.includes.values().chain([&glsl.source]))
                .any(|code| code.contains(parameter))
    }
}

fn has_stream(birth: &Birth) -> bool {
    !birth.rate.is_zero() || !birth.per_distance.is_zero()
}

fn has_own_births(birth: &Birth) -> bool {
    has_stream(birth) || !birth.bursts.is_empty()
}

fn applying(kind: Option<&Kind>, rules: impl IntoIterator<Item = Rule>) -> impl Iterator<Item = Warning> {
    let warning = move |(_, key, message): Rule| Warning {
        kind: kind.map(|kind| kind.name.clone()),
        key: key.into(),
        message: message.into(),
    };
    rules.into_iter().filter(|rule| rule.0).map(warning)
}

fn motion_rules(motion: &Motion, has_children: bool) -> [Rule; 7] {
    let unset = Collider::default();
    // Children can inherit the velocity with which their dying parent would have rebounded.
    let is_idle = |collider: &Collider| {
        collider.response == Response::Die
            && !has_children
            && (collider.bounce, collider.friction) != (unset.bounce, unset.friction)
    };
    let is_misplaced = |collider: &Collider| {
        collider.anchor == Anchor::World
            && matches!(collider.shape, Volume::Depth { .. } | Volume::Host {} | Volume::Level {})
    };
    [
        (
            motion.forces.iter().any(|force| force.strength.is_zero() && force.pull.is_zero()),
            "motion.forces",
            "has one with no `strength`",
        ),
        (
            motion.colliders.iter().any(is_idle),
            "motion.colliders",
            "has a `bounce` or a `friction` that does nothing, since particles die there",
        ),
        (
            motion.colliders.iter().any(is_misplaced),
            "motion.colliders",
            "has an `anchor` that does nothing for the host's depth, solids or level",
        ),
        (
            motion.drag.is_zero() && ![0.0, 1.0].contains(&motion.world_wind),
            "motion.world_wind",
            "does nothing without `drag`",
        ),
        (
            motion.drag.is_zero() && !motion.drag_over_life.is_empty(),
            "motion.drag_over_life",
            "does nothing without `drag`",
        ),
        (
            motion.colliders.is_empty() && motion.radius > 0.0,
            "motion.radius",
            "does nothing without `colliders`",
        ),
        (
            motion.colliders.is_empty() && motion.landing != Landing::Spin,
            "motion.landing",
            "does nothing without `colliders`",
        ),
    ]
}

fn immortal_rules(kind: &Kind) -> [Rule; 9] {
    const STUCK: &str = "does nothing past its first key, since the kind is immortal";
    fn changes<T: PartialEq>(keys: &[Key<T>]) -> bool {
        keys.windows(2).any(|pair| pair[0].value != pair[1].value)
    }
    let (look, plays_once) = (&kind.look, kind.look.true_flipbook().is_some_and(|book| book.fps.is_none()));
    [
        (changes(&look.color_over_life), "look.color_over_life", STUCK),
        (changes(&look.size_over_life), "look.size_over_life", STUCK),
        (changes(&look.width_over_life), "look.width_over_life", STUCK),
        (changes(&look.height_over_life), "look.height_over_life", STUCK),
        (changes(&look.spin_over_life), "look.spin_over_life", STUCK),
        (look.dissolve.as_ref().is_some_and(|dissolve| changes(&dissolve.threshold)), "look.dissolve", STUCK),
        (changes(&kind.motion.speed_over_life), "motion.speed_over_life", STUCK),
        (changes(&kind.motion.drag_over_life), "motion.drag_over_life", STUCK),
        (plays_once, "look.flipbook", "never turns without `fps`, since the kind is immortal"),
    ]
    .map(|(applies, key, message)| (applies && kind.is_immortal() && kind.phases.is_none(), key, message))
}

fn turning_rules(Kind { look, motion, .. }: &Kind) -> [Rule; 9] {
    const RIBBON: &str = "does nothing for a ribbon";
    let (is_ribbon, unset) = (look.ribbon.is_some(), Look::default());
    let moves_sprite =
        look.ribbon.as_ref().is_some_and(|ribbon| ribbon.tile.is_some() || ribbon.scroll != 0.0);
    [
        (
            is_ribbon && !(look.rotation.is_zero() && look.spin.is_zero()),
            "look.rotation",
            "and `spin` do nothing for a ribbon",
        ),
        (is_ribbon && !look.tumble.is_zero(), "look.tumble", RIBBON),
        (is_ribbon && look.pivot != unset.pivot, "look.pivot", RIBBON),
        (is_ribbon && look.aspect != unset.aspect, "look.aspect", RIBBON),
        (is_ribbon && !look.height_over_life.is_empty(), "look.height_over_life", RIBBON),
        (is_ribbon && look.mirror != unset.mirror, "look.mirror", RIBBON),
        (is_ribbon && motion.landing != Landing::Spin, "motion.landing", RIBBON),
        (
            moves_sprite && look.named_pictures().next().is_none(),
            "look.ribbon",
            "has a `tile` or a `scroll` that does nothing without `sprites`",
        ),
        (
            look.spin.is_zero() && look.tumble.is_zero() && !look.spin_over_life.is_empty(),
            "look.spin_over_life",
            "does nothing without `spin` or `tumble`",
        ),
    ]
}

fn look_rules(look: &Look, has_glsl: bool) -> [Rule; 8] {
    let is_opaque = look.blend == Blend::Opaque;
    let opacity = look.color[3].max
        * look.color_over_life.iter().map(|key| key.value[3]).reduce(f32::max).unwrap_or(1.0);
    let is_steady = |flicker: &Flicker| flicker.brightness.is_zero() && flicker.color.is_zero();
    [
        (
            is_opaque && !has_glsl && opacity < 0.5,
            "look.color",
            "has an opacity below ½, at which an opaque kind is never drawn",
        ),
        (
            look.sort_bias != 0.0 && matches!(look.blend, Blend::Opaque | Blend::Multiply | Blend::Distort),
            "look.sort_bias",
            "does nothing for a kind that is not sorted",
        ),
        (
            look.lit.is_zero() && look.light_maps().next().is_some() && look.blend != Blend::Distort,
            "look.lit",
            "is 0, so no light falls on its maps",
        ),
        (look.decal.is_some() && !look.softness.is_zero(), "look.softness", "does nothing for a decal"),
        (is_opaque && look.sharp, "look.sharp", "does nothing for an opaque kind"),
        (is_opaque && !look.softness.is_zero(), "look.softness", "does nothing for an opaque kind"),
        (
            look.flicker.as_ref().is_some_and(is_steady),
            "look.flicker",
            "does nothing without `brightness` or `color`",
        ),
        (
            look.true_flipbook().is_some_and(|book| (book.columns, book.rows) == (1, 1)),
            "look.flipbook",
            "does nothing with one frame",
        ),
    ]
}

//! The rules and limits that an effect must meet.

use std::fmt::Display;
use std::ops::RangeInclusive;

use glam::Vec3;

use super::lifetimes::Lifetimes;
use super::lineage::Lineage;
use super::{
    Birth, Burst, Distribution, Effect, Event, Facing, Field, Flicker, Flipbook, Force, Key, Kind, Look,
    Motion, Parent, Range, Shape, Sprite, Volume,
};
use super::{Bounds, Lod, Parameter, ScaleBy, Side};
use crate::suggest::nearest;
use crate::{Error, Result};
use std::collections::BTreeMap;

pub const MAX_KINDS: usize = 64;
pub const MAX_CAPACITY: u32 = 100_000_000;
pub const MAX_FRAMES: u32 = 256;
const MAX_KEYS: usize = 64;
/// Of forces, colliders, kills, bursts, sprites and child kinds, each, in one kind.
const MAX_LIST: usize = 16;
const MAX_PARAMETERS: usize = 64;
const MAX_BURSTS_A_SECOND: f32 = 1000.0;

/// Small enough that products of a few such numbers stay finite.
const ANY: RangeInclusive<f32> = -1e6..=1e6;
const NOT_NEGATIVE: RangeInclusive<f32> = 0.0..=1e6;
const POSITIVE: RangeInclusive<f32> = 1e-6..=1e6;
const SHARE: RangeInclusive<f32> = 0.0..=1.0;
const BIRTHS: RangeInclusive<f32> = 0.0..=MAX_CAPACITY as f32;
const INTERVAL: RangeInclusive<f32> = 1e-3..=1e6;
/// Colours travel as half floats.
const COLOR: RangeInclusive<f32> = -6e4..=6e4;

/// A broken rule, and the key that breaks it.
#[derive(Debug)]
pub struct Violation {
    /// Keys and list positions from the top of the file.
    pub path: Vec<String>,
    message: String,
}

type Check = std::result::Result<(), Violation>;

impl Violation {
    pub fn new(key: impl Display, message: impl Into<String>) -> Self {
        Self { path: vec![key.to_string()], message: message.into() }
    }

    pub fn under(mut self, key: impl Display) -> Self {
        self.path.insert(0, key.to_string());
        self
    }

    pub fn describe(&self, effect: &Effect) -> String {
        let kind = |index: &String| effect.kinds.get(index.parse::<usize>().ok()?);
        match &self.path[..] {
            [list, index, rest @ ..]
                if list == "kind"
                    && let Some(kind) = kind(index) =>
            {
                format!("kind \"{}\": `{}` {}", kind.name, rest.join("."), self.message)
            }
            _ => self.to_string(),
        }
    }
}

impl Display for Violation {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "`{}` {}", self.path.join("."), self.message)
    }
}

impl Effect {
    /// Checks every rule and limit of the format. Reading a file and loading an effect do so too.
    ///
    /// # Errors
    /// Names the first key that breaks one.
    pub fn validate(&self) -> Result<()> {
        self.check().map_err(|violation| Error::effect(violation.describe(self)))
    }

    pub(super) fn check(&self) -> Check {
        require("kind", !self.kinds.is_empty(), "is missing: an effect needs at least one [[kind]]")?;
        list("kind", &self.kinds, MAX_KINDS, kind)?;
        self.capacity.map_or(Ok(()), |capacity| within("capacity", capacity, 1..=MAX_CAPACITY))?;
        self.duration.map_or(Ok(()), |duration| range("duration", duration, INTERVAL))?;
        require("looping", self.duration.is_some() || !self.looping, "needs a `duration`")?;
        range("prewarm", self.prewarm, 0.0..=60.0)?;
        self.bounds.map_or(Ok(()), bounds).map_err(|violation| violation.under("bounds"))?;
        self.lod.as_ref().map_or(Ok(()), lod).map_err(|violation| violation.under("lod"))?;
        self.check_parameters()?;

        let lineage = Lineage::of(self);
        for index in 0..self.kinds.len() {
            self.check_family(&lineage, index).map_err(|violation| violation.under(index).under("kind"))?;
        }
        self.check_burst_frequency()?;
        let population = Lifetimes::population(self, &lineage);
        let too_many = format!("works out to {population:.0} particles, but the limit is {MAX_CAPACITY}");
        require("capacity", self.capacity.is_some() || population <= MAX_CAPACITY.into(), &too_many)
    }

    fn check_parameters(&self) -> Check {
        parameters(&self.parameters)?;
        if let Some(glsl) = &self.glsl {
            parameters(&glsl.parameters).map_err(|violation| violation.under("glsl"))?;
            let twice = glsl.parameters.keys().find(|&name| self.parameters.contains_key(name));
            twice.map_or(Ok(()), |name| {
                Err(Violation::new(name, "is in `glsl.parameters` too").under("parameters"))
            })?;
        }
        let all = self.all_parameters();
        let too_many =
            format!("has {} entries with those of `glsl`, but the limit is {MAX_PARAMETERS}", all.len());
        require("parameters", all.len() <= MAX_PARAMETERS, &too_many)?;
        list("kind", &self.kinds, MAX_KINDS, |kind| {
            scale_by(kind, &all).map_err(|violation| violation.under("scale_by"))
        })
    }

    fn check_family(&self, lineage: &Lineage, index: usize) -> Check {
        let kind = &self.kinds[index];
        let is_first = self.kinds[..index].iter().all(|other| other.name != kind.name);
        require("name", is_first, "is the name of an earlier kind too")?;
        let crowded = format!("is the parent of more than {MAX_LIST} kinds");
        require("name", lineage.children(index).count() <= MAX_LIST, &crowded)?;

        let Some(link) = &kind.birth.parent else { return Ok(()) };
        let violation = |key, message| Err(Violation::new(key, message).under("parent").under("birth"));
        let Some(parent) = lineage.parent(index) else {
            let hint = nearest(&link.kind, self.kinds.iter().map(|kind| kind.name.as_str()));
            return violation("kind", format!("names the unknown kind \"{}\"{hint}", link.kind));
        };
        if let Some(steps) = lineage.ancestors(index).position(|ancestor| ancestor == index) {
            let names: Vec<_> =
                lineage.ancestors(index).take(steps + 1).map(|k| self.kinds[k].name.as_str()).collect();
            return violation(
                "kind",
                format!("makes an endless birth cycle: {} from {}", kind.name, names.join(" from ")),
            );
        }
        if link.on == Event::Collision && self.kinds[parent].motion.colliders.is_empty() {
            return violation("on", format!("is \"collision\", but \"{}\" has no colliders", link.kind));
        }
        Ok(())
    }

    /// Each burst is a record that the CPU writes, so their number bounds the time of a long step.
    fn check_burst_frequency(&self) -> Check {
        let each_loop = self.duration.filter(|_| self.looping).map_or(0.0, |duration| 1.0 / duration.min);
        let bursts = self.kinds.iter().flat_map(|kind| &kind.birth.bursts);
        let frequency: f32 =
            bursts.map(|burst| each_loop + burst.every.map_or(0.0, |every| 1.0 / every.min)).sum();
        let message =
            format!("fires {frequency:.0} bursts a second in all, but the limit is {MAX_BURSTS_A_SECOND}");
        require("kind", frequency <= MAX_BURSTS_A_SECOND, &message)
    }
}

fn kind(kind: &Kind) -> Check {
    require("name", (1..=256).contains(&kind.name.len()), "must have 1 to 256 bytes")?;
    if kind.life.min != f32::INFINITY || kind.life.max != f32::INFINITY {
        range("life", kind.life, 0.0..=3600.0)?;
        require("life", kind.life.max > 0.0, "must be more than 0")?;
    }
    require("report", !kind.report.contains(&Event::Life), "can hold only \"death\" and \"collision\"")?;
    let can_collide = !kind.motion.colliders.is_empty();
    require(
        "report",
        can_collide || !kind.report.contains(&Event::Collision),
        "has \"collision\", but there are no colliders",
    )?;
    birth(&kind.birth).map_err(|violation| violation.under("birth"))?;
    motion(&kind.motion).map_err(|violation| violation.under("motion"))?;
    look(&kind.look).map_err(|violation| violation.under("look"))
}

fn birth(birth: &Birth) -> Check {
    range("rate", birth.rate, BIRTHS)?;
    range("per_distance", birth.per_distance, NOT_NEGATIVE)?;
    list("bursts", &birth.bursts, MAX_LIST, burst)?;
    birth.parent.as_ref().map_or(Ok(()), parent).map_err(|violation| violation.under("parent"))?;
    shape(birth.shape).map_err(|violation| violation.under("shape"))?;
    ranges("offset", &birth.offset, ANY)?;
    ranges("velocity", &birth.velocity, ANY)?;
    range("speed", birth.speed, ANY)?;
    ranges("direction_scale", &birth.direction_scale, ANY)?;
    range("inherit_velocity", birth.inherit_velocity, ANY)
}

fn burst(burst: &Burst) -> Check {
    range("count", burst.count, BIRTHS)?;
    range("time", burst.time, NOT_NEGATIVE)?;
    burst.every.map_or(Ok(()), |every| range("every", every, INTERVAL))?;
    burst.times.map_or(Ok(()), |times| range("times", times, NOT_NEGATIVE))?;
    require("times", burst.times.is_none() || burst.every.is_some(), "needs `every`")
}

fn parent(parent: &Parent) -> Check {
    range("count", parent.count, NOT_NEGATIVE)?;
    range("every", parent.every, 0.0..=60.0)?;
    require("every", parent.interval() >= 1e-4, "must average at least 0.0001")?;
    require("every", parent.every.distribution == Distribution::Uniform, "must be uniform")?;
    let unset = Parent::default();
    match parent.on {
        Event::Life => require("count", parent.count == unset.count, "does nothing over life: use `every`"),
        _ => require("every", parent.every == unset.every, "works only with on = \"life\""),
    }
}

fn shape(shape: Shape) -> Check {
    let [radius, angle] = shape.radius_and_angle();
    range("radius", radius, NOT_NEGATIVE)?;
    range("angle", angle, 0.0..=180.0)?;
    match shape {
        Shape::Box { size } => ranges("size", &size, NOT_NEGATIVE),
        Shape::Line { to } => ranges("to", &to, ANY),
        _ => Ok(()),
    }
}

fn motion(motion: &Motion) -> Check {
    ranges("acceleration", &motion.acceleration, ANY)?;
    range("drag", motion.drag, 0.0..=1e4)?;
    ranges("wind", &motion.wind, ANY)?;
    let is_calm = motion.wind.iter().all(|wind| wind.is_zero());
    require("wind", is_calm || motion.drag.max > 0.0, "acts through `drag`, which is 0")?;
    within("world_wind", motion.world_wind, 0.0..=100.0)?;
    list("forces", &motion.forces, MAX_LIST, force)?;
    list("colliders", &motion.colliders, MAX_LIST, |collider| {
        volume(collider.shape).map_err(|violation| violation.under("shape"))?;
        range("bounce", collider.bounce, SHARE)?;
        range("friction", collider.friction, NOT_NEGATIVE)
    })?;
    list("kills", &motion.kills, MAX_LIST, |kill| {
        let hint = "cannot be \"depth\": use a collider with response = \"die\"";
        require("shape", !matches!(kill.shape, Volume::Depth { .. }), hint)?;
        require(
            "side",
            kill.side == Side::Inside || kill.shape != Volume::Host {},
            "must be \"inside\" for the host's solids",
        )?;
        volume(kill.shape).map_err(|violation| violation.under("shape"))
    })
}

fn force(force: &Force) -> Check {
    range("strength", force.strength, ANY)?;
    range("radius", force.radius, POSITIVE)?;
    vector("center", force.center, ANY)?;
    direction("axis", force.axis)?;
    range("pull", force.pull, ANY)?;
    within("speed", force.speed, -100.0..=100.0)?;
    let is_vortex = force.field == Field::Vortex;
    require("pull", is_vortex || force.pull.is_zero(), "works only in a vortex")?;
    require("axis", is_vortex || force.axis == Vec3::Y, "works only in a vortex")?;
    require("speed", force.field == Field::Turbulence || force.speed == 0.0, "works only in turbulence")
}

pub fn volume(volume: Volume) -> Check {
    match volume {
        Volume::Plane { point, normal } => vector("point", point, ANY).and(direction("normal", normal)),
        Volume::Sphere { center, radius } => {
            vector("center", center, ANY).and(within("radius", radius, POSITIVE))
        }
        Volume::Box { center, size } => vector("center", center, ANY).and(vector("size", size, POSITIVE)),
        Volume::Depth { thickness } => within("thickness", thickness, POSITIVE),
        Volume::Capsule { center, radius, length } => {
            self::volume(Volume::Sphere { center, radius }).and(within("length", length, NOT_NEGATIVE))
        }
        Volume::Host {} => Ok(()),
    }
}

fn look(look: &Look) -> Check {
    range("softness", look.softness, 0.0..=6e4)?;
    range("size", look.size, NOT_NEGATIVE)?;
    range("aspect", look.aspect, NOT_NEGATIVE)?;
    curve("size_over_life", &look.size_over_life, |&size| within("value", size, NOT_NEGATIVE))?;
    ranges("color", &look.color, COLOR)?;
    curve("color_over_life", &look.color_over_life, |&color| {
        ranges("value", &Range::each(color), 0.0..=6e4)
    })?;
    direction("axis", look.axis)?;
    let has_axis = matches!(look.facing, Facing::Axis | Facing::Fixed);
    require("axis", has_axis || look.axis == Vec3::Y, "works only with facing = \"axis\" or \"fixed\"")?;
    range("stretch", look.stretch, NOT_NEGATIVE)?;
    let is_streak = look.facing == Facing::Velocity;
    require("stretch", is_streak || look.stretch.is_zero(), "works only with facing = \"velocity\"")?;
    range("rotation", look.rotation, ANY)?;
    range("spin", look.spin, ANY)?;
    list("sprites", &look.sprites, MAX_LIST, |_| Ok(()))?;
    if let Some(book) = &look.flipbook {
        require("flipbook", !look.sprites.is_empty(), "needs `sprites`")?;
        flipbook(book, &look.sprites).map_err(|violation| violation.under("flipbook"))?;
    }
    look.flicker.as_ref().map_or(Ok(()), flicker).map_err(|violation| violation.under("flicker"))?;
    range("near_fade", Range::new(look.near_fade[0], look.near_fade[1]), NOT_NEGATIVE)?;
    range("lit", look.lit, SHARE)
}

fn flipbook(book: &Flipbook, sprites: &[Sprite]) -> Check {
    within("columns", book.columns, 1..=MAX_FRAMES)?;
    within("rows", book.rows, 1..=MAX_FRAMES / book.columns)?;
    book.fps.map_or(Ok(()), |fps| range("fps", fps, 0.0..=1e3))?;
    range("start", book.start, 0.0..=(book.columns * book.rows) as f32)?;
    sprites.iter().try_for_each(|sprite| {
        let [width, height] = sprite.size();
        let message = format!("and `rows` ask for more frames than a {width}×{height} sprite has pixels");
        require("columns", book.columns <= width && book.rows <= height, &message)
    })
}

fn flicker(flicker: &Flicker) -> Check {
    range("rate", flicker.rate, 0.0..=1e3)?;
    range("brightness", flicker.brightness, SHARE)?;
    range("color", flicker.color, SHARE)
}

fn bounds(Bounds { min, max }: Bounds) -> Check {
    vector("min", min, ANY).and(vector("max", max, ANY))?;
    require("min", min.cmple(max).all(), "must not exceed `max` along any axis")
}

fn lod(lod: &Lod) -> Check {
    within("near", lod.near, NOT_NEGATIVE)?;
    within("far", lod.far, lod.near..=*ANY.end())?;
    within("far_rate", lod.far_rate, SHARE)?;
    within("unseen_rate", lod.unseen_rate, SHARE)?;
    within("sleep_distance", lod.sleep_distance.unwrap_or_default(), NOT_NEGATIVE)?;
    within("sleep_unseen", lod.sleep_unseen.unwrap_or_default(), NOT_NEGATIVE)
}

fn parameters(parameters: &BTreeMap<String, Parameter>) -> Check {
    let too_many = format!("has {} entries, but the limit is {MAX_PARAMETERS}", parameters.len());
    require("parameters", parameters.len() <= MAX_PARAMETERS, &too_many)?;
    parameters.iter().try_for_each(|(name, value)| {
        require(name, is_identifier(name), "is not a GLSL name: use a to z, digits and _")
            .and(value.numbers().iter().try_for_each(|&value| within(name, value, f32::MIN..=f32::MAX)))
            .map_err(|violation| violation.under("parameters"))
    })
}

fn scale_by(kind: &Kind, parameters: &BTreeMap<&str, Parameter>) -> Check {
    require("life", kind.scale_by.life.is_none() || !kind.is_immortal(), "does nothing for an immortal")?;
    kind.scale_by.entries().try_for_each(|(key, name)| {
        let message = match parameters.get(name) {
            None => Some(format!(
                "names the unknown parameter \"{name}\"{}",
                nearest(name, parameters.keys().copied())
            )),
            Some(&value) => {
                ScaleBy::objection(key, value).map(|rule| format!("names \"{name}\", which {rule}"))
            }
        };
        message.map_or(Ok(()), |message| Err(Violation::new(key, message)))
    })
}

fn curve<T>(key: &str, keys: &[Key<T>], value: impl Fn(&T) -> Check) -> Check {
    list(key, keys, MAX_KEYS, |key| within("at", key.at, SHARE).and(value(&key.value)))?;
    require(key, keys.is_sorted_by(|a, b| a.at <= b.at), "must have its keys in order of `at`")
}

fn list<T>(key: &str, items: &[T], most: usize, check: impl Fn(&T) -> Check) -> Check {
    require(key, items.len() <= most, &format!("has {} entries, but the limit is {most}", items.len()))?;
    items
        .iter()
        .enumerate()
        .try_for_each(|(index, item)| check(item).map_err(|violation| violation.under(index).under(key)))
}

fn require(key: &str, holds: bool, otherwise: &str) -> Check {
    if holds { Ok(()) } else { Err(Violation::new(key, otherwise)) }
}

fn within<T: PartialOrd + Display>(key: &str, value: T, bounds: RangeInclusive<T>) -> Check {
    if bounds.contains(&value) {
        return Ok(());
    }
    Err(Violation::new(key, format!("is {value}, but must be from {} to {}", bounds.start(), bounds.end())))
}

fn range(key: &str, range: Range, bounds: RangeInclusive<f32>) -> Check {
    within(key, range.min, bounds.clone())?;
    within(key, range.max, bounds)?;
    require(
        key,
        range.min <= range.max,
        &format!("runs from {} down to {}: put the least first", range.min, range.max),
    )
}

fn ranges(key: &str, ranges: &[Range], bounds: RangeInclusive<f32>) -> Check {
    ranges.iter().try_for_each(|&each| range(key, each, bounds.clone()))
}

fn vector(key: &str, vector: Vec3, bounds: RangeInclusive<f32>) -> Check {
    ranges(key, &Range::each(vector.to_array()), bounds)
}

fn direction(key: &str, direction: Vec3) -> Check {
    vector(key, direction, ANY)?;
    require(key, direction.length() > 1e-6, "is a direction, so it cannot be zero")
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
}

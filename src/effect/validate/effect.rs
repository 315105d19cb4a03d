//! The rules for an effect as a whole, and for how its kinds go together.

use std::collections::BTreeMap;

use super::birth::birth;
use super::checks::{Check, Violation, all, list, require, table, within};
use super::declared::declared;
use super::look::look;
use super::motion::motion;
use super::space::space;
use crate::effect::asset_uses::Use;
use crate::effect::keys::limits::{MAX_CAPACITY, MAX_KINDS, MAX_LIST};
use crate::effect::lifetimes::Lifetimes;
use crate::effect::lineage::Lineage;
use crate::effect::{
    Bounds, Effect, EffectLight, Event, Kind, Lod, Parameter, Parent, ScaleBy, Space, Sprite, View,
};
use crate::suggest::nearest;
use crate::{Error, Result};

const MAX_PARAMETERS: usize = 64;
const MAX_TEXTURES: usize = 16;
const MAX_BURSTS_A_SECOND: f32 = 1000.0;

impl Effect {
    /// Checks every rule and limit of the format. Reading a file and loading an effect do so too.
    ///
    /// # Errors
    /// Names the first key that breaks one.
    pub fn validate(&self) -> Result<()> {
        self.check()
            .and_then(|| self.check_assets())
            .first()
            .map_err(|violation| Error::effect(violation.describe(self)))
    }

    /// Checks that the assets which its shapes and forces name are there.
    pub(in crate::effect) fn check_assets(&self) -> Check {
        let asset = |Use { path, name, sort }: Use| {
            let error = self.check_asset(*name, sort).err();
            all(error.map(|error| Violation::at(&path, format!("cannot be used: {error}")).into()))
        };
        list("kind", &self.kinds, MAX_KINDS, |kind| all(kind.clone().asset_uses().into_iter().map(asset)))
    }

    /// Checks all but whether the assets that it names are there.
    pub(in crate::effect) fn check(&self) -> Check {
        let own_keys = declared(self).or_else(all([
            require("kind", !self.kinds.is_empty(), "is missing: an effect needs at least one [[kind]]"),
            list("kind", &self.kinds, MAX_KINDS, kind),
            require(
                "space",
                self.space != Space::Parent,
                "cannot be \"parent\" for a whole effect: set it for a kind",
            ),
            list("light", &self.lights, MAX_LIST, |light| self.check_light(light)),
            table("bounds", self.bounds, bounds),
            table("lod", self.lod.as_ref(), lod),
            table("view", self.view, view),
        ]));
        if self.kinds.len() > MAX_KINDS {
            return own_keys;
        }
        let lineage = Lineage::of(self);
        let families = (0..self.kinds.len()).map(|index| self.check_family(&lineage, index).under(index));
        all([own_keys, self.check_parameters(), all(families).under("kind")])
            .and_then(|| self.check_burst_frequency())
            .and_then(|| self.check_population(&lineage))
    }

    fn check_light(&self, light: &EffectLight) -> Check {
        let has_span: bool = light.end.is_some() || self.duration.is_some_and(|it| it.min > light.start);
        let curves = [
            ("color_over_time", light.color_over_time.len()),
            ("range_over_time", light.range_over_time.len()),
            ("toward_target", light.toward_target.len()),
        ];
        let tint =
            light.tint.as_deref().map(|name| parameter_use("tint", "color", name, &self.all_parameters()));
        all([
            require("end", light.end.is_none_or(|end| end > light.start), "must be after `start`"),
            all(curves.map(|(key, keys)| {
                require(key, has_span || keys < 2, "needs an `end`, or the effect's `duration`")
            })),
            all(tint),
        ])
    }

    fn check_population(&self, lineage: &Lineage) -> Check {
        let population = Lifetimes::population(self, lineage);
        let too_many = format!("works out to {population:.0} particles, but the limit is {MAX_CAPACITY}");
        require("capacity", self.capacity.is_some() || population <= MAX_CAPACITY.into(), &too_many)
    }

    fn check_parameters(&self) -> Check {
        let named = self.all_parameters();
        let in_glsl =
            |name: &String| self.glsl.as_ref().is_some_and(|glsl| glsl.parameters.contains_key(name));
        let twice =
            self.parameters.keys().map(|name| require(name, !in_glsl(name), "is in `glsl.parameters` too"));
        let too_many =
            format!("has {} entries with those of `glsl`, but the limit is {MAX_PARAMETERS}", named.len());
        all([
            parameters(&self.parameters),
            table("glsl", self.glsl.as_ref(), |glsl| {
                all([parameters(&glsl.parameters), textures(&glsl.textures)])
            }),
            all(twice).under("parameters"),
            require("parameters", named.len() <= MAX_PARAMETERS, &too_many),
            list("kind", &self.kinds, MAX_KINDS, |kind| scale_by(kind, &named).under("scale_by")),
        ])
    }

    fn check_family(&self, lineage: &Lineage, index: usize) -> Check {
        let kind @ Kind { name, birth, .. } = &self.kinds[index];
        let parent: Option<&Kind> = lineage.parent(index).map(|parent| &self.kinds[parent]);
        let has_span = birth.end.is_some() || self.duration.is_some() || birth.rate_over_time.is_empty();
        let crowded = format!("is the parent of more than {MAX_LIST} kinds");
        all([
            require(
                "name",
                self.kinds[..index].iter().all(|other| other.name != *name),
                "is the name of an earlier kind too",
            ),
            require("rate_over_time", has_span, "needs an `end`, or the effect's `duration`").under("birth"),
            space(kind, kind.space.unwrap_or(self.space), parent),
            require("name", lineage.children(index).count() <= MAX_LIST, &crowded),
            table("parent", birth.parent.as_ref(), |link| self.check_parent(lineage, index, link))
                .under("birth"),
        ])
    }

    fn check_parent(&self, lineage: &Lineage, index: usize, link: &Parent) -> Check {
        let name = |kind: usize| self.kinds[kind].name.as_str();
        let Some(parent) = lineage.parent(index) else {
            let hint = nearest(&link.kind, (0..self.kinds.len()).map(name));
            return require("kind", false, &format!("names the unknown kind \"{}\"{hint}", link.kind));
        };
        if let Some(steps) = lineage.ancestors(index).position(|ancestor| ancestor == index) {
            let names = Vec::from_iter(lineage.ancestors(index).take(steps + 1).map(name)).join(" from ");
            return require(
                "kind",
                false,
                &format!("makes an endless birth cycle: {} from {names}", name(index)),
            );
        }
        let can_happen = link.on != Event::Collision || !self.kinds[parent].motion.colliders.is_empty();
        require("on", can_happen, &format!("is \"collision\", but \"{}\" has no colliders", link.kind))
    }

    /// Each burst, and each start of a kind, is a record that the CPU writes, so their number bounds the time of a long step.
    fn check_burst_frequency(&self) -> Check {
        let each_loop = self.duration.filter(|_| self.looping).map_or(0.0, |duration| 1.0 / duration.min);
        let bursts = self.kinds.iter().flat_map(|kind| &kind.birth.bursts);
        let restarts = self.kinds.iter().filter(|kind| kind.birth.is_timed()).count() as f32 * each_loop;
        let frequency = restarts
            + bursts.map(|burst| each_loop + burst.every.map_or(0.0, |every| 1.0 / every.min)).sum::<f32>();
        let message =
            format!("fires {frequency:.0} bursts a second in all, but the limit is {MAX_BURSTS_A_SECOND}");
        require("kind", frequency <= MAX_BURSTS_A_SECOND, &message)
    }
}

fn kind(kind: &Kind) -> Check {
    let can_report = |event: &Event| *event != Event::Life;
    let can_collide = !kind.motion.colliders.is_empty();
    all([
        require("name", (1..=256).contains(&kind.name.len()), "must have 1 to 256 bytes"),
        require("life", kind.life.max > 0.0, "must be more than 0"),
        require(
            "report",
            kind.report.iter().all(can_report),
            "can hold only \"birth\", \"death\" and \"collision\"",
        ),
        require(
            "report",
            can_collide || !kind.report.contains(&Event::Collision),
            "has \"collision\", but there are no colliders",
        ),
        require(
            "life",
            !kind.is_immortal() || !kind.motion.costs_life(),
            "is endless, so no `life_cost` can shorten it",
        ),
        table("phases", kind.phases.as_ref(), |phases| {
            require("hold", phases.hold.is_sorted(), "must start before it ends")
        }),
        require(
            "phases",
            kind.phases.is_none() || !kind.look.has_curves_of_rates(),
            "cannot go with `spin_over_life` or `scroll_over_life`, which add up over a life that has an end",
        ),
        require(
            "wrap",
            kind.motion.wrap.is_none() || kind.look.ribbon.is_none(),
            "would stretch a ribbon across its box",
        )
        .under("motion"),
        birth(&kind.birth).under("birth"),
        motion(&kind.motion).under("motion"),
        look(&kind.look).under("look"),
    ])
}

fn view(View { eye, look_at, .. }: View) -> Check {
    let is_one_place = eye.distance(look_at) <= 1e-4;
    require("eye", !is_one_place, "must be another place than `look_at`")
}

fn bounds(Bounds { min, max }: Bounds) -> Check {
    require("min", !min.cmpgt(max).any(), "must not exceed `max` along any axis")
}

fn lod(lod: &Lod) -> Check {
    let is_inside_out = lod.far < lod.near;
    require("far", !is_inside_out, "must be at least `near`")
}

fn parameters(parameters: &BTreeMap<String, Parameter>) -> Check {
    let too_many = format!("has {} entries, but the limit is {MAX_PARAMETERS}", parameters.len());
    let parameter = |(name, value): (&String, &Parameter)| {
        require(name, is_identifier(name), "is not a GLSL name: use a to z, digits and _")
            .and(all(value.numbers().iter().map(|&number| within(name, number, f32::MIN..=f32::MAX))))
    };
    require("parameters", parameters.len() <= MAX_PARAMETERS, &too_many)
        .and_then(|| all(parameters.iter().map(parameter)).under("parameters"))
}

fn textures(textures: &BTreeMap<String, Sprite>) -> Check {
    let too_many = format!("has {} entries, but the limit is {MAX_TEXTURES}", textures.len());
    let texture = |(name, sprite): (&String, &Sprite)| {
        require(name, is_identifier(name), "is not a GLSL name: use a to z, digits and _").and(require(
            name,
            sprite.sequence_length().is_none(),
            "must be one picture, not a sequence",
        ))
    };
    require("textures", textures.len() <= MAX_TEXTURES, &too_many)
        .and_then(|| all(textures.iter().map(texture)).under("textures"))
}

fn scale_by(kind: &Kind, parameters: &BTreeMap<&str, Parameter>) -> Check {
    let ScaleBy { life, ramp, count, .. } = &kind.scale_by;
    let has_count: bool = kind.birth.parent.as_ref().is_some_and(|link| link.on != Event::Life);
    all([
        require("life", life.is_none() || !kind.is_immortal(), "does nothing for an immortal"),
        require("ramp", ramp.is_none() || !kind.look.ramp.is_empty(), "needs a `look.ramp`"),
        require("count", count.is_none() || has_count, "needs a `birth.parent` that has a `count`"),
        all(kind.scale_by.entries().map(|(key, name)| parameter_use(key, key, name, parameters))),
    ])
}

/// Checks that `key` names a parameter which can multiply a value of some sort. The sorts are the keys of `scale_by`.
fn parameter_use(key: &str, sort: &str, name: &str, parameters: &BTreeMap<&str, Parameter>) -> Check {
    let objection: Option<String> = match parameters.get(name) {
        None => Some(format!(
            "names the unknown parameter \"{name}\"{}",
            nearest(name, parameters.keys().copied())
        )),
        Some(&value) => ScaleBy::objection(sort, value).map(|rule| format!("names \"{name}\", which {rule}")),
    };
    all(objection.map(|message| require(key, false, &message)))
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
}

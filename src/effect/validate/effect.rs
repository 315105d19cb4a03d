//! The rules for an effect as a whole, and for how its kinds go together.

use std::collections::BTreeMap;

use super::birth::birth;
use super::checks::{
    ANY, Check, INTERVAL, MAX_CAPACITY, MAX_LIST, NOT_NEGATIVE, SHARE, Violation, list, range, require,
    vector, within,
};
use super::look::look;
use super::motion::motion;
use crate::effect::asset_uses::Use;
use crate::effect::lifetimes::Lifetimes;
use crate::effect::lineage::Lineage;
use crate::effect::{Bounds, Effect, Event, Kind, Lod, Parameter, ScaleBy, View};
use crate::suggest::nearest;
use crate::{Error, Result};

const MAX_KINDS: usize = 64;
const MAX_PARAMETERS: usize = 64;
const MAX_BURSTS_A_SECOND: f32 = 1000.0;

impl Effect {
    /// Checks every rule and limit of the format. Reading a file and loading an effect do so too.
    ///
    /// # Errors
    /// Names the first key that breaks one.
    pub fn validate(&self) -> Result<()> {
        self.check()
            .and_then(|()| self.check_assets())
            .map_err(|violation| Error::effect(violation.describe(self)))
    }

    pub(in crate::effect) fn check_assets(&self) -> Check {
        list("kind", &self.kinds, MAX_KINDS, |kind| {
            kind.clone().asset_uses().into_iter().try_for_each(|Use { path, name, sort }| {
                self.check_asset(*name, sort)
                    .map_err(|error| Violation::at(&path, format!("cannot be used: {error}")))
            })
        })
    }

    /// All but whether the assets that it names are there.
    pub(in crate::effect) fn check(&self) -> Check {
        require("kind", !self.kinds.is_empty(), "is missing: an effect needs at least one [[kind]]")?;
        list("kind", &self.kinds, MAX_KINDS, kind)?;
        self.capacity.map_or(Ok(()), |capacity| within("capacity", capacity, 1..=MAX_CAPACITY))?;
        self.duration.map_or(Ok(()), |duration| range("duration", duration, INTERVAL))?;
        require("looping", self.duration.is_some() || !self.looping, "needs a `duration`")?;
        range("prewarm", self.prewarm, 0.0..=60.0)?;
        self.bounds.map_or(Ok(()), bounds).map_err(|violation| violation.under("bounds"))?;
        self.lod.as_ref().map_or(Ok(()), lod).map_err(|violation| violation.under("lod"))?;
        self.view.map_or(Ok(()), view).map_err(|violation| violation.under("view"))?;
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
        let has_end = kind.birth.end.is_some() || self.duration.is_some();
        require(
            "rate_over_time",
            has_end || kind.birth.rate_over_time.is_empty(),
            "needs an `end`, or the effect's `duration`",
        )
        .map_err(|violation| violation.under("birth"))?;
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
    require("name", (1..=256).contains(&kind.name.len()), "must have 1 to 256 bytes")?;
    if kind.life.min != f32::INFINITY || kind.life.max != f32::INFINITY {
        range("life", kind.life, 0.0..=3600.0)?;
        require("life", kind.life.max > 0.0, "must be more than 0")?;
    }
    let can_report = |event: &Event| matches!(event, Event::Death | Event::Collision);
    require("report", kind.report.iter().all(can_report), "can hold only \"death\" and \"collision\"")?;
    let can_collide = !kind.motion.colliders.is_empty();
    require(
        "report",
        can_collide || !kind.report.contains(&Event::Collision),
        "has \"collision\", but there are no colliders",
    )?;
    require(
        "life",
        !kind.is_immortal() || !kind.motion.costs_life(),
        "is endless, so no `life_cost` can shorten it",
    )?;
    birth(&kind.birth).map_err(|violation| violation.under("birth"))?;
    motion(&kind.motion).map_err(|violation| violation.under("motion"))?;
    look(&kind.look).map_err(|violation| violation.under("look"))
}

fn view(View { eye, look_at, emitter, seconds }: View) -> Check {
    vector("eye", eye, ANY).and(vector("look_at", look_at, ANY)).and(vector("emitter", emitter, ANY))?;
    require("eye", eye.distance(look_at) > 1e-4, "must be another place than `look_at`")?;
    within("seconds", seconds, 0.0..=3600.0)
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

fn is_identifier(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
}

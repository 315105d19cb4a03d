//! The parameters that the host has set for an instance.

use std::collections::BTreeMap;

use glam::Vec4;

use super::Schedule;
use crate::effect::{Effect, Parameter, ScaleBy};
use crate::suggest::nearest;
use crate::{Error, Result};

#[derive(Clone, Debug, Default)]
pub struct Overrides {
    values: BTreeMap<String, Parameter>,
    /// All of the effect's parameters, with those values.
    pub rows: Vec<Vec4>,
}

impl Overrides {
    pub fn get(&self, name: &str) -> Option<Parameter> {
        self.values.get(name).copied()
    }

    /// The value must have passed [`check`].
    pub fn set(&mut self, name: &str, value: Parameter) {
        self.values.insert(name.into(), value);
    }

    /// Forgets the values that do not suit the effect, which may be a new one, and works out the rows.
    pub fn update(&mut self, Schedule { effect, .. }: &Schedule) {
        self.values.retain(|name, value| check(effect, name, *value).is_ok());
        self.rows = effect
            .all_parameters()
            .into_iter()
            .map(|(name, default)| self.get(name).unwrap_or(default).row())
            .collect();
    }
}

pub fn default_of(effect: &Effect, name: &str) -> Result<Parameter> {
    let all = effect.all_parameters();
    let unknown = || format!("the effect has no parameter \"{name}\"{}", nearest(name, all.keys().copied()));
    all.get(name).copied().ok_or_else(|| Error::Invalid(unknown()))
}

pub fn check(effect: &Effect, name: &str, value: Parameter) -> Result<()> {
    let (numbers, length) = (value.numbers(), default_of(effect, name)?.numbers().len());
    let refuse =
        |rule: &str| Err(Error::Invalid(format!("the parameter \"{name}\" is {numbers:?}, but {rule}")));
    if numbers.len() != length || !numbers.iter().all(|number| number.is_finite()) {
        return refuse(&format!(
            "must be {length} finite {}",
            if length == 1 { "number" } else { "numbers" }
        ));
    }
    let uses = effect.kinds.iter().flat_map(|kind| kind.scale_by.entries());
    let uses = uses.chain(effect.lights.iter().filter_map(|light| Some(("color", light.tint.as_deref()?))));
    uses.filter(|&(_, used)| used == name)
        .find_map(|(key, _)| ScaleBy::objection(key, value))
        .map_or(Ok(()), refuse)
}

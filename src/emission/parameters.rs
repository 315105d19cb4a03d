//! An effect's parameters, and the values that the host has set for an instance.

use std::collections::BTreeMap;

use glam::Vec4;

use super::ParameterId;
use crate::effect::{Effect, Parameter, ScaleBy};
use crate::suggest::nearest;
use crate::{Error, Result};

/// The parameters of an effect, in the order of their names.
#[derive(Clone)]
pub struct Declarations(Vec<Declaration>);

#[derive(Clone)]
pub struct Declaration {
    pub id: ParameterId,
    name: String,
    default: Parameter,
    /// The keys of `scale_by` for what it multiplies. They limit its values.
    uses: Vec<&'static str>,
}

impl Declarations {
    pub fn of(effect: &Effect) -> Self {
        let of_kinds = effect.kinds.iter().flat_map(|kind| kind.scale_by.entries());
        let of_lights = effect.lights.iter().filter_map(|light| Some(("color", light.tint.as_deref()?)));
        let uses: Vec<(&'static str, &str)> = of_kinds.chain(of_lights).collect();
        let declare = |(name, default): (&str, Parameter)| Declaration {
            id: ParameterId::of(name),
            name: name.into(),
            default,
            uses: uses.iter().filter(|&&(_, used)| used == name).map(|&(key, _)| key).collect(),
        };
        Self(effect.all_parameters().into_iter().map(declare).collect())
    }

    pub fn named(&self, name: &str) -> Result<&Declaration> {
        let names = self.0.iter().map(|each| each.name.as_str());
        let unknown =
            || Error::Invalid(format!("the effect has no parameter \"{name}\"{}", nearest(name, names)));
        self.0.iter().find(|each| each.name == name).ok_or_else(unknown)
    }

    pub fn with_id(&self, id: ParameterId) -> Result<&Declaration> {
        let unknown = || Error::Invalid("the effect has no parameter with this id".into());
        self.0.iter().find(|each| each.id == id).ok_or_else(unknown)
    }
}

impl Declaration {
    /// Its value for an instance that has these overrides, if any.
    pub(super) fn value(&self, overrides: Option<&Overrides>) -> Parameter {
        overrides.and_then(|overrides| overrides.values.get(&self.id)).copied().unwrap_or(self.default)
    }

    pub(super) fn check(&self, value: Parameter) -> Result<()> {
        let (name, numbers, length) = (&self.name, value.numbers(), self.default.numbers().len());
        let refuse =
            |rule: &str| Err(Error::Invalid(format!("the parameter \"{name}\" is {numbers:?}, but {rule}")));
        if numbers.len() != length || !numbers.iter().all(|number| number.is_finite()) {
            return refuse(&format!(
                "must be {length} finite {}",
                if length == 1 { "number" } else { "numbers" }
            ));
        }
        self.uses.iter().find_map(|key| ScaleBy::objection(key, value)).map_or(Ok(()), refuse)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Overrides {
    /// Each has passed [`Declaration::check`].
    pub values: BTreeMap<ParameterId, Parameter>,
    /// All of the effect's parameters, with those values.
    pub rows: Vec<Vec4>,
}

impl Overrides {
    /// Forgets the values that do not suit the effect, which may be a new one, and works out the rows.
    pub fn update(&mut self, declared: &Declarations) {
        self.values.retain(|&id, &mut value| declared.with_id(id).and_then(|each| each.check(value)).is_ok());
        let mut rows: Vec<Vec4> = std::mem::take(&mut self.rows);
        rows.clear();
        rows.extend(declared.0.iter().map(|each| each.value(Some(self)).row()));
        self.rows = rows;
    }
}

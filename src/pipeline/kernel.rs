//! The compute shaders that know nothing of any effect but, at most, how long its records are.

use super::material::{ALL_FORMS, rare_forms};
use super::recipe::Recipe;
use crate::effect::feature::{Feature, Features};
use crate::shaders::constants::{
    CENSUS_ALL, CENSUS_NEWBORN, COMPACT_FILL_HOLES, COMPACT_FIND_MOVERS, SMOKE_ADD, SMOKE_SUM, SORT_COUNT,
    SORT_FINISH, SORT_PLACE, SORT_SAMPLE, SORT_SCATTER,
};
use crate::shaders::{Constants, Profile, RecordLayout, Shader};

/// `rows` is the length of a particle's record, and `samples` the number in a pixel of the scene's depth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kernel {
    FindMovers {
        rows: u32,
    },
    FillHoles {
        rows: u32,
    },
    CountCaptured,
    /// Copies particles into records of `rows` rows.
    Convert {
        from: RecordLayout,
        rows: u32,
    },
    Census {
        whom: Census,
        rows: u32,
    },
    ListEvents,
    SelectVisible {
        rows: u32,
    },
    MarkOccluders(ListForms),
    AddSmoke,
    SumSmoke,
    FinishList,
    Sort(SortStep),
    ChangeEye,
    FindBounds(ListForms),
    ProbeEdges {
        samples: u32,
    },
}

/// Which particles are counted toward their instances.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum Census {
    All = CENSUS_ALL,
    /// Counts only the particles that were born in this step. Any beyond an instance's capacity are removed.
    Newborn = CENSUS_NEWBORN,
}

/// `glsl/draw/sort.comp` explains these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum SortStep {
    Sample = SORT_SAMPLE,
    Count = SORT_COUNT,
    Place = SORT_PLACE,
    Scatter = SORT_SCATTER,
    Finish = SORT_FINISH,
}

impl SortStep {
    pub(super) const ALL: [Self; 5] = [Self::Sample, Self::Count, Self::Place, Self::Scatter, Self::Finish];
}

/// What a shader that reads a draw list must be ready to find in it. A list has the greatest that any of its effects has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ListForms {
    PlainQuads,
    Any,
}

impl ListForms {
    pub fn of(profile: &Profile) -> Self {
        if profile.style.forms(!0) == 0 && profile.pool.shade.is_none() {
            Self::PlainQuads
        } else {
            Self::Any
        }
    }
}

impl Kernel {
    pub(super) fn recipe(self) -> Recipe {
        let (none, job) = (Constants::NONE, |job: u32| Constants { job, ..Constants::NONE });
        let over_records = |job: u32, rows: u32| {
            let features =
                Features::NONE.with(Feature::WideRecords, rows >= 3).with(Feature::LongRecords, rows >= 4);
            Constants { job, features, ..none }
        };
        let over_list =
            |list: ListForms| Constants { forms: if list == ListForms::Any { ALL_FORMS } else { 0 }, ..none };
        let smoke = |job: u32| Constants { job, forms: ALL_FORMS | rare_forms(!0), ..none };
        let (name, shader, constants) = match self {
            Self::FindMovers { rows } => {
                ("find movers", Shader::Compact, over_records(COMPACT_FIND_MOVERS, rows))
            }
            Self::FillHoles { rows } => {
                ("fill holes", Shader::Compact, over_records(COMPACT_FILL_HOLES, rows))
            }
            Self::CountCaptured => ("count captured", Shader::CountCaptured, none),
            Self::Convert { from, rows } => {
                let for_any_life =
                    [Feature::MixedKinds, Feature::RandomLife, Feature::Distributions, Feature::Immortals];
                let is_needed = |&feature: &Feature| {
                    feature != Feature::Immortals || from.features().has(Feature::StoredTraits)
                };
                let features = from.features().union(for_any_life.into_iter().filter(is_needed).collect());
                ("convert records", Shader::Convert, Constants { job: rows, features, ..none })
            }
            Self::Census { whom, rows } => {
                ("count by instance", Shader::Census, over_records(whom as u32, rows))
            }
            Self::ListEvents => ("list events", Shader::Report, none),
            Self::SelectVisible { rows } => ("select visible", Shader::Select, over_records(0, rows)),
            Self::MarkOccluders(list) => ("mark occluders", Shader::Occlude, over_list(list)),
            Self::AddSmoke => ("measure smoke", Shader::Smoke, smoke(SMOKE_ADD)),
            Self::SumSmoke => ("measure smoke", Shader::Smoke, smoke(SMOKE_SUM)),
            Self::FinishList => ("finish list", Shader::FinishList, none),
            Self::Sort(step) => ("sort", Shader::Sort, job(step as u32)),
            Self::ChangeEye => ("change eye", Shader::Rebase, none),
            Self::FindBounds(list) => ("find bounds", Shader::Bounds, over_list(list)),
            Self::ProbeEdges { samples: 1 } => ("probe edges", Shader::Probe, none),
            Self::ProbeEdges { samples } => {
                ("probe edges", Shader::ProbeMultisampled, Constants { sample_count: samples, ..none })
            }
        };
        Recipe::compute(name, shader, constants)
    }
}

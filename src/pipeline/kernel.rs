//! The compute shaders that know nothing of any effect but, at most, how long its records are.

use super::recipe::Recipe;
use crate::effect::feature::{Feature, Features};
use crate::shaders::constants::{
    CARRIERS_LIST, CARRIERS_PLACE, CENSUS_ALL, CENSUS_NEWBORN, COMPACT_FILL_HOLES, COMPACT_FIND_MOVERS,
    EXPAND_MEASURE, EXPAND_PLACE, IMPORT_COPY, IMPORT_REDUCE, SMOKE_ADD, SMOKE_SUM, SORT_COUNT, SORT_FINISH,
    SORT_SAMPLE, SORT_SCATTER,
};
use crate::shaders::{Constants, Extras, Forms, RecordLayout, Shader};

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
    ListCarriers {
        rows: u32,
    },
    PlaceFollowers {
        rows: u32,
    },
    /// Makes the finest mip level of a sheet from an image of the host's.
    CopyHostImage,
    /// Makes the coarser levels of that sheet.
    ReduceHostImage,
    SelectVisible {
        rows: u32,
    },
    MarkOccluders(ListForms),
    AddSmoke,
    SumSmoke,
    FinishList,
    Sort(SortStep),
    Refit,
    SampleCoverage {
        samples: u32,
    },
    FindBatches,
    MeasurePatches,
    PlacePatches,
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

/// `glsl/draw/sort/sort.comp` explains these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum SortStep {
    Sample = SORT_SAMPLE,
    Count = SORT_COUNT,
    Scatter = SORT_SCATTER,
    Finish = SORT_FINISH,
}

impl SortStep {
    pub(super) const ALL: [Self; 4] = [Self::Sample, Self::Count, Self::Scatter, Self::Finish];
}

/// What a shader that reads a draw list must be ready to find in it. A list has the greatest that any of its effects has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ListForms {
    Quads,
    Any,
}

impl ListForms {
    /// `classes` are those of the kinds in the list.
    pub fn of(classes: u32) -> Self {
        if Forms::of(classes) == Forms::QUADS { Self::Quads } else { Self::Any }
    }
}

impl Kernel {
    pub(super) fn recipe(self) -> Recipe {
        let (none, job) = (Constants::NONE, |job: u32| Constants { job, ..Constants::NONE });
        let over_records = |job: u32, rows: u32| {
            let features = Features::NONE
                .with(Feature::WideRecords, rows >= 3)
                .with(Feature::LongRecords, rows >= 4)
                .with(Feature::OwnData, rows >= 6);
            Constants { job, features, ..none }
        };
        let over_followers = |job: u32, rows: u32| {
            let features = [Feature::MixedKinds, Feature::Ribbons, Feature::Follows];
            Constants {
                job,
                features: over_records(job, rows).features.union(features.into_iter().collect()),
                ..none
            }
        };
        let over_list = |list: ListForms| {
            let forms: Forms = if list == ListForms::Any { Forms::all() } else { Forms::QUADS };
            Constants { forms: forms.bits(), extras: Extras::STYLED.bits(), ..none }
        };
        let over_any = |job: u32| Constants { job, ..over_list(ListForms::Any) };
        let smoke = |job: u32| Constants {
            job,
            extras: Extras::all().difference(Extras::LAYERS).bits(),
            ..over_list(ListForms::Quads)
        };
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
            Self::ListEvents => {
                let features =
                    [Feature::MixedKinds, Feature::LocalSpace, Feature::TargetSpace].into_iter().collect();
                ("list events", Shader::Report, Constants { features, ..none })
            }
            Self::ListCarriers { rows } => {
                ("list carriers", Shader::Carriers, over_followers(CARRIERS_LIST, rows))
            }
            Self::PlaceFollowers { rows } => {
                ("place followers", Shader::Carriers, over_followers(CARRIERS_PLACE, rows))
            }
            Self::CopyHostImage => ("copy host image", Shader::Import, job(IMPORT_COPY)),
            Self::ReduceHostImage => ("reduce host image", Shader::Import, job(IMPORT_REDUCE)),
            Self::SelectVisible { rows } => ("select visible", Shader::Select, over_records(0, rows)),
            Self::MarkOccluders(list) => ("mark occluders", Shader::Occlude, over_list(list)),
            Self::AddSmoke => ("measure smoke", Shader::Smoke, smoke(SMOKE_ADD)),
            Self::SumSmoke => ("measure smoke", Shader::Smoke, smoke(SMOKE_SUM)),
            Self::FinishList => ("finish list", Shader::FinishList, none),
            Self::Sort(step) => ("sort", Shader::Sort, job(step as u32)),
            Self::Refit => ("refit list", Shader::Refit, over_any(0)),
            Self::SampleCoverage { samples: 1 } => ("sample coverage", Shader::Coverage, over_any(0)),
            Self::SampleCoverage { .. } => ("sample coverage", Shader::CoverageMultisampled, over_any(0)),
            Self::FindBatches => ("find batches", Shader::FindBatches, none),
            Self::MeasurePatches => ("expand meshes", Shader::Expand, over_any(EXPAND_MEASURE)),
            Self::PlacePatches => ("expand meshes", Shader::Expand, over_any(EXPAND_PLACE)),
            Self::FindBounds(list) => ("find bounds", Shader::Bounds, over_list(list)),
            Self::ProbeEdges { samples: 1 } => ("probe edges", Shader::Probe, none),
            Self::ProbeEdges { samples } => {
                ("probe edges", Shader::ProbeMultisampled, Constants { sample_count: samples, ..none })
            }
        };
        Recipe::compute(name, shader, constants)
    }
}

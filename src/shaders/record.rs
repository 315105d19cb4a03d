//! What a particle's record holds.

use crate::effect::feature::{Feature, Features};

/// The layout of `Record` in `glsl/record.glsl`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RecordLayout {
    /// Two rows, with the owner in a buffer of its own. Life and tint follow from the id.
    Narrow,
    /// Three rows, of which the last holds only the owner for certain.
    Wide,
    /// Three rows, with the life and the tint.
    WithTraits,
    /// Four rows, of which the third holds only the owner for certain.
    Long,
    /// Four rows, with the life and the tint.
    LongWithTraits,
    /// Those four rows, and two more for an effect's own code.
    WithOwnData,
}

impl RecordLayout {
    /// The layouts between which particles can be copied when their effect is replaced.
    pub const CONVERTIBLE: [Self; 5] =
        [Self::Narrow, Self::Wide, Self::WithTraits, Self::Long, Self::LongWithTraits];

    pub fn of(features: Features) -> Self {
        match [Feature::WideRecords, Feature::LongRecords, Feature::StoredTraits]
            .map(|feature| features.has(feature))
        {
            _ if features.has(Feature::OwnData) => Self::WithOwnData,
            [false, ..] => Self::Narrow,
            [true, false, false] => Self::Wide,
            [true, false, true] => Self::WithTraits,
            [true, true, false] => Self::Long,
            [true, true, true] => Self::LongWithTraits,
        }
    }

    /// How many rows of 16 bytes a record has.
    pub fn rows(self) -> u32 {
        match self {
            Self::Narrow => 2,
            Self::Wide | Self::WithTraits => 3,
            Self::Long | Self::LongWithTraits => 4,
            Self::WithOwnData => 6,
        }
    }

    /// The features that have a shader read records of this layout.
    pub fn features(self) -> Features {
        Features::NONE
            .with(Feature::WideRecords, self.rows() >= 3)
            .with(Feature::LongRecords, self.rows() >= 4)
            .with(
                Feature::StoredTraits,
                matches!(self, Self::WithTraits | Self::LongWithTraits | Self::WithOwnData),
            )
            .with(Feature::OwnData, self == Self::WithOwnData)
    }
}

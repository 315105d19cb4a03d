//! Level of detail.

use super::keys::limits::{NOT_NEGATIVE, SHARE};
use super::keys::{Unit, keys};

keys! {
    /// Less work for instances that are far from every camera, or in no view. The default changes nothing.
    ///
    /// An instance that sleeps is not simulated. It wakes by catching up, so it looks as if it had run.
    pub struct Lod {
        /// Up to this distance from the nearest camera, an instance has all its births.
        #[key(unit = Unit::Metres, limits = NOT_NEGATIVE, slider = 0.0..=1e3)]
        pub near: f32 = 20.0,
        /// From this distance on, it has `far_rate` of its births.
        #[key(unit = Unit::Metres, limits = NOT_NEGATIVE, slider = 0.0..=1e3)]
        pub far: f32 = 100.0,
        /// How many of the births are left at `far`. An even burst keeps every nth place. A burst keeps at least one birth, and a
        /// ribbon's keeps both its ends.
        #[key(unit = Unit::Share, limits = SHARE)]
        pub far_rate: f32 = 1.0,
        /// Multiplies the births while the instance's bounds are in no view.
        #[key(unit = Unit::Share, limits = SHARE)]
        pub unseen_rate: f32 = 1.0,
        /// Beyond this distance the instance sleeps, and is not drawn.
        #[key(unit = Unit::Metres, limits = NOT_NEGATIVE, slider = 0.0..=1e3, example = 200.0, absent = "never")]
        pub sleep_distance: Option<f32> = None,
        /// The instance sleeps after it has been in no view for this long.
        #[key(unit = Unit::Seconds, limits = NOT_NEGATIVE, slider = 0.0..=10.0, absent = "never")]
        pub sleep_unseen: Option<f32> = None,
    }
}

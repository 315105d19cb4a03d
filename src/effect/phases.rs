//! The intro, the hold and the outro of an immortal.

use super::keys::limits::{INTERVAL, MOMENTS, SHARE};
use super::keys::{Unit, keys};

keys! {
    /// How an immortal goes through its curves over life, which it would otherwise never leave the start of.
    pub struct Phases {
        /// The time in which it goes from the start of its curves to the start of `hold`.
        #[key(unit = Unit::Seconds, limits = MOMENTS, slider = 0.0..=5.0)]
        pub intro: f32 = 0.25,
        /// The part of its curves that it then plays again and again. If both ends are the same, it stays there.
        #[key(limits = SHARE)]
        pub hold: [f32; 2] = [0.5; 2],
        /// The time that each loop through `hold` takes.
        #[key(unit = Unit::Seconds, limits = INTERVAL, slider = 0.05..=10.0)]
        pub period: f32 = 1.0,
        /// The time in which it goes on from where it is to the end of its curves, once its instance has stopped. It then dies.
        #[key(unit = Unit::Seconds, limits = MOMENTS, slider = 0.0..=5.0)]
        pub outro: f32 = 0.25,
    }
}

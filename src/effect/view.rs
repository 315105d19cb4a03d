//! How an effect is best looked at.

use glam::Vec3;

use super::keys::{Unit, keys};

keys! {
    /// Where tools put their camera and the instance. The service ignores it.
    #[derive(Copy)]
    pub struct View {
        /// The camera's place.
        #[key(unit = Unit::Metres)]
        pub eye: Vec3 = Vec3::new(0.0, 2.0, 10.0),
        /// What the camera looks at.
        #[key(unit = Unit::Metres)]
        pub look_at: Vec3 = Vec3::Y,
        /// The instance's place. The ground is at y = 0.
        #[key(unit = Unit::Metres)]
        pub emitter: Vec3 = Vec3::ZERO,
        /// When the effect looks its best.
        #[key(unit = Unit::Seconds, limits = 0.0..=3600.0, slider = 0.0..=30.0)]
        pub seconds: f32 = 4.0,
    }
}

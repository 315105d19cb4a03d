//! The handles that C holds, each of which is a struct round one number.

use ash_particles::{
    ColliderId, EffectId, ImageId, InstanceId, KindId, ParameterId, PassId, TargetId, ViewId,
};

use crate::pointers::plain_values;
use crate::result::{ASHP_ERROR_STALE, Failure, Result};

macro_rules! handles {
    ($($name:ident $(: $rust:ident)?,)*) => {$(
        #[repr(C)]
        #[derive(Clone, Copy, Default, PartialEq, Eq)]
        pub struct $name {
            pub id: u64,
        }

        plain_values!($name);

        $(impl Handle for $name {
            type Id = $rust;
            const NAME: &str = stringify!($name);

            fn optional(self) -> Option<$rust> {
                (self.id != 0).then(|| $rust::from_bits(self.id))
            }
        }

        impl From<$rust> for $name {
            fn from(id: $rust) -> Self {
                Self { id: id.to_bits() }
            }
        })?
    )*};
}

/// A handle that stands for an id of the Rust library.
pub trait Handle: Copy {
    type Id;
    const NAME: &str;

    /// `None` for the handle 0.
    fn optional(self) -> Option<Self::Id>;

    fn required(self) -> Result<Self::Id> {
        self.optional().ok_or_else(|| {
            Failure::new(ASHP_ERROR_STALE, format!("the {} is 0, which names nothing", Self::NAME))
        })
    }
}

handles! {
    AshpService,
    AshpPreparedView,
    AshpEffect: EffectId,
    AshpInstance: InstanceId,
    AshpTarget: TargetId,
    AshpPass: PassId,
    AshpView: ViewId,
    AshpImage: ImageId,
    AshpCollider: ColliderId,
    AshpParameter: ParameterId,
    AshpKind: KindId,
}

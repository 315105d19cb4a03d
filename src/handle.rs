//! The names by which a host knows what a service holds.

use slotmap::DefaultKey;

macro_rules! handle {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        ///
        /// It is good only with the service that gave it out. Once what it names is removed, it gives
        /// [`Error::Stale`](crate::Error::Stale).
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(crate) DefaultKey);
    )*};
}

handle! {
    /// Names a loaded effect.
    EffectId,
    /// Names an instance of an effect.
    InstanceId,
    /// Names a set of the host's images to draw to.
    TargetId,
    /// Names a pass of the host's to draw inside.
    PassId,
}

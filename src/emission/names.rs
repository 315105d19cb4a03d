//! Numbers that stand for the names of parameters and kinds.

use crate::hash::fingerprint;

macro_rules! name_ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        ///
        /// It stands for the name, so it serves every effect that has that name, and outlasts [`replace`](crate::Particles::replace).
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u64);

        impl $name {
            pub(crate) fn of(name: &str) -> Self {
                Self(fingerprint([name.as_bytes()]).max(1))
            }

            /// As a number that is never 0, for a script or another language.
            pub fn to_bits(self) -> u64 {
                self.0
            }

            /// Undoes [`to_bits`](Self::to_bits). Any number is safe to use.
            pub fn from_bits(bits: u64) -> Self {
                Self(bits)
            }
        }
    )*};
}

name_ids! {
    /// Names a parameter, from [`parameter_id`](crate::Particles::parameter_id).
    ParameterId,
    /// Names a kind of particle, from [`kind_id`](crate::Particles::kind_id).
    KindId,
}

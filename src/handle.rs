//! The names by which a host knows what a service holds.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::sync::atomic::{self, AtomicU8};

use slotmap::{DefaultKey, DenseSlotMap, Key, KeyData};

use crate::error::within_limit;
use crate::{Error, Result};

/// A key's index has this many bits, and the service's tag comes above them.
const INDEX_BITS: u32 = 24;

/// Tells a service's handles from those of the 255 that were made before it and after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ServiceTag(u8);

impl ServiceTag {
    pub fn next() -> Self {
        static MADE: AtomicU8 = AtomicU8::new(0);
        Self(MADE.fetch_add(1, atomic::Ordering::Relaxed))
    }
}

/// It compares by its key alone, so that two runs of the same calls give equal results.
#[derive(Clone, Copy, Debug)]
pub struct RawHandle(DefaultKey, ServiceTag);

impl PartialEq for RawHandle {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl Eq for RawHandle {}

impl PartialOrd for RawHandle {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for RawHandle {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0)
    }
}

impl Hash for RawHandle {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

pub trait Handle: Copy {
    const NOUN: &str;

    fn wrap(raw: RawHandle) -> Self;
    fn raw(self) -> RawHandle;
}

macro_rules! handle {
    ($($(#[$doc:meta])* $name:ident = $noun:literal,)*) => {$(
        $(#[$doc])*
        ///
        /// Once what it names is removed, or with another service, it gives [`Error::Stale`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(RawHandle);

        impl $name {
            /// As a number that is never 0, for a script or another language.
            pub fn to_bits(self) -> u64 {
                self.0.0.data().as_ffi() | u64::from(self.0.1.0) << INDEX_BITS
            }

            /// Undoes [`to_bits`](Self::to_bits). Any number is safe to use.
            pub fn from_bits(bits: u64) -> Self {
                let key = KeyData::from_ffi(bits & !(0xff << INDEX_BITS));
                // Live keys have odd generations, and `from_ffi` would make one of any other.
                let key = if bits >> 32 & 1 == 1 { key.into() } else { KeyData::from_ffi(0).into() };
                Self(RawHandle(key, ServiceTag((bits >> INDEX_BITS) as u8)))
            }
        }

        impl Handle for $name {
            const NOUN: &str = $noun;

            fn wrap(raw: RawHandle) -> Self {
                Self(raw)
            }

            fn raw(self) -> RawHandle {
                self.0
            }
        }
    )*};
}

handle! {
    /// Names a loaded effect.
    EffectId = "effect",
    /// Names an instance of an effect.
    InstanceId = "instance",
    /// Names a set of the host's images to draw to.
    TargetId = "target",
    /// Names a pass of the host's to draw inside.
    PassId = "pass",
    /// An image of the host's that particles read, from [`add_image`](crate::Particles::add_image).
    ImageId = "image",
    /// Names a view that lasts from frame to frame, from [`add_view`](crate::Particles::add_view).
    ViewId = "view",
    /// Names a solid of the host's.
    ColliderId = "collider",
}

pub struct HandleMap<H, T> {
    entries: DenseSlotMap<DefaultKey, T>,
    service: ServiceTag,
    handle: PhantomData<H>,
}

impl<H: Handle, T> HandleMap<H, T> {
    pub fn new(service: ServiceTag) -> Self {
        Self { entries: DenseSlotMap::new(), service, handle: PhantomData }
    }

    pub fn insert(&mut self, value: T) -> Result<H> {
        within_limit("handles of one sort", self.len() as u64 + 1, (1 << INDEX_BITS) - 1)?;
        Ok(H::wrap(RawHandle(self.entries.insert(value), self.service)))
    }

    pub fn get(&self, handle: H) -> Result<&T> {
        self.entries.get(self.key(handle)).ok_or_else(Self::stale)
    }

    pub fn get_mut(&mut self, handle: H) -> Result<&mut T> {
        self.entries.get_mut(self.key(handle)).ok_or_else(Self::stale)
    }

    pub fn remove(&mut self, handle: H) -> Result<T> {
        self.entries.remove(self.key(handle)).ok_or_else(Self::stale)
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (H, &T)> {
        self.entries.iter().map(|(key, value)| (H::wrap(RawHandle(key, self.service)), value))
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (H, &mut T)> {
        self.entries.iter_mut().map(|(key, value)| (H::wrap(RawHandle(key, self.service)), value))
    }

    /// Does what `iter_mut` does, and has the processor fetch each value into its cache a little ahead. That pays for large values
    /// that are gone through once in a frame, since the rest of the frame has pushed them out.
    pub fn sweep(&mut self) -> impl Iterator<Item = (H, &mut T)> {
        self.iter_mut().inspect(|(_, value)| prefetch(std::ptr::from_ref::<T>(value).wrapping_add(2)))
    }

    fn key(&self, handle: H) -> DefaultKey {
        let RawHandle(key, service) = handle.raw();
        if service == self.service { key } else { DefaultKey::null() }
    }

    fn stale() -> Error {
        Error::Stale(H::NOUN)
    }
}

/// Only a hint, so `place` may point anywhere.
#[inline]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables, reason = "Rust has no such hint there"))]
fn prefetch<T>(place: *const T) {
    #[cfg(target_arch = "x86_64")]
    for offset in (0..size_of::<T>()).step_by(64) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: every x86-64 processor has the instruction, and it neither reads nor faults.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(place.cast::<i8>().wrapping_add(offset)) };
    }
}

//! What happened recently enough to matter to the particles that are alive.

use smallvec::SmallVec;

/// A value is kept for up to one part in this many longer than it must be, which bounds how many are kept.
const GRAIN: f64 = 8.0;

pub trait Merge: Copy + PartialEq {
    fn merge(self, other: Self) -> Self;
}

#[derive(Clone, Debug)]
pub struct Window<T>(SmallVec<[Entry<T>; 1]>);

#[derive(Clone, Debug)]
struct Entry<T> {
    value: T,
    /// What happens up to this time goes into it.
    open_until: f64,
    /// For how long after that it matters.
    reach: f64,
}

impl<T> Default for Window<T> {
    fn default() -> Self {
        Self(SmallVec::new())
    }
}

impl<T: Merge> Window<T> {
    pub fn total(&self) -> Option<T> {
        self.0.iter().map(|entry| entry.value).reduce(T::merge)
    }

    /// Notes a value that matters for `reach` seconds from now. Returns false if it only repeats the last.
    #[inline]
    pub fn add(&mut self, value: T, now: f64, reach: f64) -> bool {
        let open_until = now + reach / GRAIN;
        match self.0.iter_mut().rev().find(|entry| entry.reach == reach) {
            Some(last) if last.value == value && value.merge(value) == value => {
                last.open_until = last.open_until.max(now);
                return false;
            }
            Some(last) if now <= last.open_until => last.value = last.value.merge(value),
            _ => self.0.push(Entry { value, open_until, reach }),
        }
        true
    }

    /// Returns whether it forgot anything.
    #[inline]
    pub fn expire(&mut self, now: f64) -> bool {
        let has_any = self.0.iter().any(|entry| entry.has_expired(now));
        if has_any {
            self.0.retain(|entry| !entry.has_expired(now));
        }
        has_any
    }

    pub fn is_empty_at(&self, time: f64) -> bool {
        self.0.iter().all(|entry| entry.has_expired(time))
    }

    /// Changes what it holds, and keeps all of it for at least `reach`.
    pub fn revise(&mut self, reach: f64, change: impl Fn(&mut T)) {
        for entry in &mut self.0 {
            entry.reach = entry.reach.max(reach);
            change(&mut entry.value);
        }
    }
}

impl<T> Entry<T> {
    fn has_expired(&self, now: f64) -> bool {
        now > self.open_until + self.reach
    }
}

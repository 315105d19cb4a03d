//! What happened recently enough to matter to the particles that are alive.

use smallvec::SmallVec;

/// A value is kept for up to one part in this many longer than it must be, which bounds how many are kept.
const GRAIN: f64 = 8.0;

pub trait Merge: Copy + PartialEq {
    fn merge(self, other: Self) -> Self;

    /// Whether merging it with itself changes it.
    fn adds_up(&self) -> bool;
}

#[derive(Clone, Debug)]
pub struct Window<T> {
    entries: SmallVec<[Entry<T>; 1]>,
    /// No entry expires by this time, so that most steps need not look at them.
    whole_until: f64,
}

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
        Self { entries: SmallVec::new(), whole_until: f64::INFINITY }
    }
}

impl<T: Merge> Window<T> {
    pub fn total(&self) -> Option<T> {
        self.entries.iter().map(|entry| entry.value).reduce(T::merge)
    }

    /// Notes a value that matters for `reach` seconds from now. Returns false if it only repeats the last.
    #[inline]
    pub fn add(&mut self, value: T, now: f64, reach: f64) -> bool {
        let open_until = now + reach / GRAIN;
        match self.entries.iter_mut().rev().find(|entry| entry.reach == reach) {
            Some(last) if !value.adds_up() && last.value == value => {
                last.open_until = last.open_until.max(now);
                return false;
            }
            Some(last) if now <= last.open_until => last.value = last.value.merge(value),
            _ => {
                self.entries.push(Entry { value, open_until, reach });
                self.whole_until = self.whole_until.min(open_until + reach);
            }
        }
        true
    }

    /// Returns whether it forgot anything.
    #[inline]
    pub fn expire(&mut self, now: f64) -> bool {
        if now <= self.whole_until {
            return false;
        }
        let count: usize = self.entries.len();
        self.entries.retain(|entry| !entry.has_expired(now));
        self.whole_until = self.entries.iter().map(Entry::expiry).fold(f64::INFINITY, f64::min);
        self.entries.len() < count
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Notes that the latest value has been repeated up to a time.
    pub fn repeat_until(&mut self, now: f64) {
        self.entries.last_mut().into_iter().for_each(|last| last.open_until = last.open_until.max(now));
    }

    pub fn is_empty_at(&self, time: f64) -> bool {
        self.entries.iter().all(|entry| entry.has_expired(time))
    }

    /// Changes what it holds, and keeps all of it for at least `reach`.
    pub fn revise(&mut self, reach: f64, change: impl Fn(&mut T)) {
        for entry in &mut self.entries {
            entry.reach = entry.reach.max(reach);
            change(&mut entry.value);
        }
    }
}

impl<T> Entry<T> {
    fn has_expired(&self, now: f64) -> bool {
        now > self.expiry()
    }

    fn expiry(&self) -> f64 {
        self.open_until + self.reach
    }
}

//! State that threads share. Its locks outlive a panic, since it is only ever changed by whole entries.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use crate::{Error, Result};

/// Values that take long to make. No lock is held meanwhile, so a frame never waits for one.
pub struct SharedMap<K, V>(Mutex<HashMap<K, Arc<V>>>);

impl<K, V> Default for SharedMap<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Eq + Hash, V> SharedMap<K, V> {
    /// What it has for the key, which is made first if there is nothing. Of two threads' values, the first stays.
    pub fn add(&self, key: K, make: impl FnOnce() -> Result<V>) -> Result<Arc<V>> {
        self.get(&key).or_else(|_| {
            let value = Arc::new(make()?);
            Ok(lock(&self.0).entry(key).or_insert(value).clone())
        })
    }

    pub fn get(&self, key: &K) -> Result<Arc<V>> {
        lock(&self.0).get(key).cloned().ok_or(Error::Stale("pipeline"))
    }

    pub fn values(&self) -> Vec<Arc<V>> {
        lock(&self.0).values().cloned().collect()
    }

    pub fn retain(&self, keep: impl Fn(&K) -> bool) {
        lock(&self.0).retain(|key, _| keep(key));
    }
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn read<T>(lock: &RwLock<T>) -> RwLockReadGuard<'_, T> {
    lock.read().unwrap_or_else(PoisonError::into_inner)
}

pub fn write<T>(lock: &RwLock<T>) -> RwLockWriteGuard<'_, T> {
    lock.write().unwrap_or_else(PoisonError::into_inner)
}

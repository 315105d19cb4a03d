//! What is slow to make, for as long as something holds it.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, Weak};

use crate::Result;
use crate::sync::lock;

/// Any thread can use it.
pub struct WeakCache<K, V>(Mutex<BTreeMap<K, Weak<V>>>);

impl<K, V> Default for WeakCache<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Ord, V> WeakCache<K, V> {
    /// No lock is held while `make` runs.
    pub fn get(&self, key: K, make: impl FnOnce() -> Result<V>) -> Result<Arc<V>> {
        if let Some(known) = lock(&self.0).get(&key).and_then(Weak::upgrade) {
            return Ok(known);
        }
        let (value, mut all) = (Arc::new(make()?), lock(&self.0));
        all.retain(|_, value| value.strong_count() > 0);
        all.insert(key, Arc::downgrade(&value));
        Ok(value)
    }
}

//! What is slow to make, for as long as something holds it.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, Weak};

use crate::Result;
use crate::sync::lock;

/// Any thread can use it.
pub struct WeakCache<K, V>(Mutex<Entries<K, V>>);

struct Entries<K, V> {
    values: BTreeMap<K, Weak<V>>,
    /// How many there were after the dead ones were last removed.
    left_by_sweep: usize,
}

impl<K, V> Default for WeakCache<K, V> {
    fn default() -> Self {
        Self(Mutex::new(Entries { values: BTreeMap::new(), left_by_sweep: 0 }))
    }
}

impl<K: Ord, V> WeakCache<K, V> {
    /// No lock is held while `make` runs.
    pub fn get(&self, key: K, make: impl FnOnce() -> Result<V>) -> Result<Arc<V>> {
        if let Some(known) = lock(&self.0).values.get(&key).and_then(Weak::upgrade) {
            return Ok(known);
        }
        let (value, mut all) = (Arc::new(make()?), lock(&self.0));
        // Sweeping each time that the number of entries has doubled costs each entry a constant time.
        if all.values.len() > 2 * all.left_by_sweep {
            all.values.retain(|_, value| value.strong_count() > 0);
            all.left_by_sweep = all.values.len();
        }
        all.values.insert(key, Arc::downgrade(&value));
        Ok(value)
    }
}

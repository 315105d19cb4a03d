//! One buffer for many arrays, so that one draw or dispatch can read them all.
//!
//! A new array takes the smallest gap that it fits. When there is none, or the buffer is mostly empty, the GPU copies the
//! arrays into another.

use std::collections::{BTreeMap, BTreeSet, btree_map};
use std::panic::RefUnwindSafe;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Weak};

use super::{Account, Buffer, Command, CommandList, FrameContext, Gpu, Slice};
use crate::Result;
use crate::error::within_limit;
use crate::layout::BLOCK_BYTES;

const LEAST_BYTES: u64 = 1 << 14;

type Content = Arc<dyn AsRef<[u8]> + Send + Sync + RefUnwindSafe>;

/// An array stays in the store while this is held.
pub struct Stored(Arc<Entry>);

struct Entry {
    key: u64,
    size: u64,
    /// `None` for room that commands fill.
    content: Option<Content>,
    store_bytes: Arc<AtomicU64>,
}

impl Drop for Entry {
    fn drop(&mut self) {
        self.store_bytes.fetch_sub(self.size, Ordering::Relaxed);
    }
}

impl Stored {
    pub fn key(&self) -> u64 {
        self.0.key
    }
}

#[derive(Default)]
pub struct Store {
    entries: BTreeMap<u64, Weak<Entry>>,
    layout: StoreLayout,
    rooms_made: u64,
    /// The sum of the sizes of the entries that are held.
    bytes: Arc<AtomicU64>,
}

/// The buffer, and where the arrays are in it.
#[derive(Clone, Default)]
pub struct StoreLayout {
    buffer: Option<Arc<Buffer>>,
    places: BTreeMap<u64, Slice>,
}

impl Store {
    /// Adds arrays by their fingerprints, or none if they do not all fit. Arrays with one fingerprint are stored once. The
    /// caller is about to drop `leaving`, so those do not count unless they are shared. The buffer follows at the next
    /// [`update`](Self::update).
    pub fn add_all(
        &mut self,
        gpu: &Gpu,
        arrays: BTreeMap<u64, Content>,
        leaving: &[&Stored],
    ) -> Result<Vec<Stored>> {
        let add = |(key, content): (u64, Content)| match self.entries.get(&key).and_then(Weak::upgrade) {
            Some(entry) => Stored(entry),
            None => self.insert(key, (*content).as_ref().len() as u64, Some(content)),
        };
        let added = arrays.into_iter().map(add).collect();
        self.check_room(gpu, leaving).map(|()| added)
    }

    /// Adds one array, as [`add_all`](Self::add_all) does.
    pub fn add(
        &mut self,
        gpu: &Gpu,
        fingerprint: u64,
        content: Content,
        leaving: &[&Stored],
    ) -> Result<Stored> {
        self.add_all(gpu, [(fingerprint, content)].into(), leaving).map(|mut added| added.remove(0))
    }

    /// Adds room for commands to fill. [`add_all`](Self::add_all) explains `leaving`.
    pub fn add_room(&mut self, gpu: &Gpu, size: u64, leaving: &[&Stored]) -> Result<Stored> {
        self.rooms_made += 1;
        let room = self.insert(self.rooms_made, size, None);
        self.check_room(gpu, leaving).map(|()| room)
    }

    pub fn layout(&self) -> &StoreLayout {
        &self.layout
    }

    /// If the arrays have changed, a new layout and the commands that bring it about. Only new ones are uploaded.
    pub fn update(
        &mut self,
        context: &mut FrameContext,
        commands: &mut CommandList,
    ) -> Result<Option<StoreLayout>> {
        self.entries.retain(|_, entry| entry.strong_count() > 0);
        if self.entries.keys().eq(self.layout.places.keys()) {
            return Ok(None);
        }
        let (old, needed) = (&self.layout, self.bytes());
        let entries: Vec<_> = self.entries.values().filter_map(Weak::upgrade).collect();
        let mut new = old.clone();
        new.places.retain(|key, _| self.entries.contains_key(key));
        let is_roomy =
            old.whole().is_some_and(|whole| whole.size > 4 * needed.max(LEAST_BYTES) || needed == 0);
        if is_roomy || !new.place(&entries) {
            let size = (needed + needed / 4).max(LEAST_BYTES).min(most_bytes(context.gpu)) / BLOCK_BYTES
                * BLOCK_BYTES;
            let buffer = (needed > 0)
                .then(|| context.buffer(Account::Geometry, "meshes and fields", size))
                .transpose()?;
            new = StoreLayout { buffer: buffer.map(Arc::new), places: BTreeMap::new() };
            new.place(&entries);
        }

        let mut copies = Vec::new();
        for (entry, &to) in entries.iter().zip(new.places.values()) {
            match (old.places.get(&entry.key), &entry.content) {
                (Some(&from), _) => copies.extend((from != to).then_some(Command::Copy { from, to })),
                (None, Some(content)) => {
                    copies.push(Command::Copy { from: context.upload((**content).as_ref())?, to })
                }
                (None, None) => {}
            }
        }
        commands.together(copies);
        Ok(Some(new))
    }

    /// Takes up a layout whose commands have been recorded.
    pub fn commit(&mut self, layout: StoreLayout) {
        self.layout = layout;
    }

    fn insert(&mut self, key: u64, size: u64, content: Option<Content>) -> Stored {
        let entry = Arc::new(Entry {
            key,
            size: size.next_multiple_of(BLOCK_BYTES),
            content,
            store_bytes: self.bytes.clone(),
        });
        self.bytes.fetch_add(entry.size, Ordering::Relaxed);
        self.entries.insert(key, Arc::downgrade(&entry));
        Stored(entry)
    }

    fn check_room(&self, gpu: &Gpu, leaving: &[&Stored]) -> Result<()> {
        let freed: u64 =
            leaving.iter().filter(|old| Arc::strong_count(&old.0) == 1).map(|old| old.0.size).sum();
        within_limit(
            "bytes in all loaded meshes, fields and birthplaces",
            self.bytes() - freed,
            most_bytes(gpu),
        )
    }

    fn bytes(&self) -> u64 {
        self.bytes.load(Ordering::Relaxed)
    }
}

impl StoreLayout {
    pub fn whole(&self) -> Option<Slice> {
        self.buffer.as_ref().map(|buffer| buffer.whole())
    }

    pub fn slice(&self, key: u64) -> Option<Slice> {
        self.places.get(&key).copied()
    }

    pub fn holds(&self, array: &Stored) -> bool {
        self.places.contains_key(&array.key())
    }

    pub fn first_block(&self, key: u64) -> u32 {
        self.slice(key).map_or(0, |slice| (slice.offset / BLOCK_BYTES) as u32)
    }

    /// Returns false if one of them has no place and there is no gap for it.
    fn place(&mut self, entries: &[Arc<Entry>]) -> bool {
        let Some(whole) = self.whole() else { return entries.is_empty() };
        let mut taken: Vec<_> =
            self.places.values().map(|slice| (slice.offset, slice.offset + slice.size)).collect();
        taken.sort_unstable();
        let starts = std::iter::once(0).chain(taken.iter().map(|&(_, end)| end));
        let ends = taken.iter().map(|&(start, _)| start).chain([whole.size]);
        // Each gap is its size and its start.
        let mut gaps: BTreeSet<(u64, u64)> =
            starts.zip(ends).map(|(start, end)| (end.saturating_sub(start), start)).collect();
        for entry in entries {
            if let btree_map::Entry::Vacant(place) = self.places.entry(entry.key) {
                let Some((size, start)) = gaps.extract_if((entry.size, 0).., |_| true).next() else {
                    return false;
                };
                place.insert(whole.part(start, entry.size));
                gaps.insert((size - entry.size, start + entry.size));
            }
        }
        true
    }
}

fn most_bytes(gpu: &Gpu) -> u64 {
    gpu.limits.max_storage_buffer_range.min(1 << 30).into()
}

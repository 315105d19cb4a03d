//! How much room the particles of an effect take in the lists that views draw from.

use super::buffers::Row;
use crate::effect::Look;
use crate::effect::feature::Feature;
use crate::layout::bytes;
use crate::shaders::constants::{MAP_ROWS, MESH_ROWS, SEGMENT_ROWS, STYLED_ROWS};
use crate::shaders::{Profile, Variant, class};

/// What sorting takes for each entry of a list: its key, its place in the order, and two copies of its item.
pub const SORT_BYTES: u64 = 32;
/// The size of the link that joins one point of a ribbon to its neighbours.
pub const LINK_BYTES: u64 = 48;
/// The size of one cell of the hash table in which a ribbon's points find their neighbours.
pub const CELL_BYTES: u64 = 8;
/// The hash table of ribbon points has this many cells for each particle, which keeps searches short.
pub const CELLS_FOR_PARTICLE: u64 = 3;

/// What a view may take for each record of a pool, whether a particle is in it or not: its place in the list of those that are
/// in view, and its link if the pool can have ribbons.
pub fn view_bytes_for_record(variant: &Variant) -> u64 {
    bytes::<u32>() + LINK_BYTES * u64::from(variant.uses(Feature::Ribbons))
}

/// The most that some particles add to a list.
#[derive(Clone, Copy, Default)]
pub struct ListRoom {
    pub entries: u64,
    /// The rows that they take after the entries, as `glsl/draw/extras.glsl` describes.
    pub extra_rows: u64,
}

impl ListRoom {
    pub fn times(self, count: u64) -> Self {
        Self { entries: self.entries * count, extra_rows: self.extra_rows * count }
    }

    /// Combines each field with the other's.
    pub fn zip(self, other: Self, combine: fn(u64, u64) -> u64) -> Self {
        Self {
            entries: combine(self.entries, other.entries),
            extra_rows: combine(self.extra_rows, other.extra_rows),
        }
    }
}

/// Into how many parts the particles of some kinds are cut to be drawn.
#[derive(Clone, Copy, Default)]
pub struct Pieces {
    /// The most pieces into which one segment of a ribbon is cut.
    pub subdivisions: u32,
    /// Whether a ribbon's length must be known.
    pub needs_length: bool,
    /// The number of patches in the smallest mesh and in the largest, if there are meshes.
    pub patches: Option<[u32; 2]>,
    /// How many sides of a mesh are drawn: 2 if any kind is two-sided, and otherwise 1.
    pub sides: u32,
    pub has_maps: bool,
}

impl Pieces {
    pub(super) fn of(look: &Look) -> Self {
        let counts =
            || look.meshes.iter().filter_map(|mesh| Some(mesh.geometry().ok()?.patches().len() as u32));
        Self {
            subdivisions: look.ribbon.as_ref().map_or(0, |ribbon| ribbon.subdivisions),
            needs_length: look.needs_length(),
            patches: counts().min().zip(counts().max()).map(Into::into),
            sides: 1 + u32::from(look.two_sided),
            has_maps: look.has_maps(),
        }
    }

    pub(super) fn merge(self, other: Self) -> Self {
        let patches = [self.patches, other.patches].into_iter().flatten();
        Self {
            subdivisions: self.subdivisions.max(other.subdivisions),
            needs_length: self.needs_length || other.needs_length,
            patches: patches.reduce(|[a, b], [c, d]| [a.min(c), b.max(d)]),
            sides: self.sides.max(other.sides),
            has_maps: self.has_maps || other.has_maps,
        }
    }

    /// What one particle of these classes adds to a list in which each entry draws so many patches.
    pub fn list_room(&self, classes: u32, patches: u32, has_leading_row: bool) -> ListRoom {
        let parts: u32 = self.sides * self.patches.map_or(0, |[_, most]| most.div_ceil(patches));
        let other_rows: u32 = u32::from(has_leading_row) + MAP_ROWS * u32::from(self.has_maps);
        let forms = [
            (class::QUADS, 1, 0),
            (class::RIBBONS, self.subdivisions, SEGMENT_ROWS),
            (class::MESHES, parts, MESH_ROWS),
        ];
        let rooms = forms.into_iter().filter(|(form, ..)| classes & form != 0).map(|(_, entries, rows)| {
            ListRoom { entries: 1, extra_rows: (rows + other_rows).into() }.times(entries.into())
        });
        rooms.fold(ListRoom::default(), |most, room| most.zip(room, u64::max))
    }

    /// The bytes that a budget allows a view for each particle of an effect.
    pub(super) fn list_bytes(&self, profile: &Profile, child_kinds: u32) -> u64 {
        let classes: u32 = profile.style.classes;
        // Meshes that are sorted among quads take an entry for each patch.
        let is_sorted: bool = classes & class::MESHES & !class::OPAQUE != 0;
        let patches: u32 = self.patches.filter(|_| !is_sorted).map_or(1, |[least, _]| least);
        let ListRoom { entries, extra_rows } = self.list_room(classes, patches, true);
        // The table's size is rounded up to a power of two.
        let cells: u64 =
            2 * (CELLS_FOR_PARTICLE + u64::from(child_kinds)) * u64::from(classes & class::RIBBONS != 0);
        (entries * u64::from(STYLED_ROWS) + extra_rows) * bytes::<Row>()
            + entries * SORT_BYTES
            + cells * CELL_BYTES
    }
}

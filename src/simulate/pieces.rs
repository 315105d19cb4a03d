//! How much room the particles of an effect take in the lists that views draw from.

use std::sync::Arc;

use super::buffers::Row;
use crate::asset::Geometry;
use crate::effect::groups;
use crate::effect::{Event, Kind};
use crate::emission::Schedule;
use crate::layout::bytes;
use crate::shaders::constants::{
    DECAL_ROWS, LAYER_ROWS, MAP_ROWS, MESH_ROWS, OWN_DATA_ROWS, QUAD_ROWS, SECTION_ROWS,
};
use crate::shaders::{Extras, Hook, Hooks, Reads, class};

/// What a view may take for each record of a pool, whether a particle is in it or not. That is its place in the list of those
/// that are in view, and its place in a list that keeps the pool's order.
pub const VIEW_BYTES_FOR_RECORD: u64 = 2 * bytes::<u32>();
/// What sorting takes for each key: the key itself, its place in the result, and a word that says where it goes.
pub const SORT_BYTES: u64 = 2 * bytes::<Row>() + bytes::<u32>();
/// What each entry and each further patch takes in a sorted list that has meshes, and what an entry takes beside that.
pub const PATCH_BYTES: u64 = bytes::<[u32; 2]>();
pub const EXPANSION_BYTES: u64 = bytes::<u32>();
/// The size of the link of one point of a ribbon.
pub const LINK_BYTES: u64 = 32;

/// The most that some particles add to a list.
#[derive(Clone, Copy, Default)]
pub struct ListRoom {
    pub entries: u64,
    /// The rows that `glsl/draw/list/rows.glsl` describes.
    pub rows: u64,
    /// The pairs of triangles that meshes have beyond one each.
    pub more_patches: u64,
}

impl ListRoom {
    pub fn times(self, count: u64) -> Self {
        self.zip(self, |each, _| each.saturating_mul(count))
    }

    /// Combines each field with the other's.
    pub fn zip(self, other: Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        Self {
            entries: combine(self.entries, other.entries),
            rows: combine(self.rows, other.rows),
            more_patches: combine(self.more_patches, other.more_patches),
        }
    }
}

/// What the particles of one kind are drawn as.
pub struct Pieces {
    /// Its `CLASS_` bit.
    pub class: u32,
    /// Its [group](groups) among the kinds of its effect.
    pub group: usize,
    /// Whether it may have more particles than were forecast.
    pub is_estimate: bool,
    /// The most pieces into which a segment is cut, for a ribbon. It is 1 for any other kind.
    subdivisions: u32,
    /// The rows that it needs for its dissolve, its maps, its layers and the data of its effect's own code.
    extra_rows: u32,
    /// Whether it is a ribbon whose length must be known.
    pub needs_length: bool,
    /// How many kinds of attached ribbons have one of its particles as their head.
    pub heads: u32,
    pub meshes: Vec<Arc<Geometry>>,
    is_two_sided: bool,
    /// Whether the triangles of its meshes may be needed with their winding reversed.
    pub may_be_inside_out: bool,
}

impl Pieces {
    /// One for each of an effect's kinds.
    pub(super) fn of_effect(
        Schedule { effect, lineage, lifetimes, .. }: &Schedule,
        hooks: &Hooks,
    ) -> Arc<[Self]> {
        let has_head = |&child: &usize| {
            let Kind { birth, look, .. } = &effect.kinds[child];
            birth.parent.as_ref().is_some_and(|link| link.on == Event::Life)
                && look.ribbon.as_ref().is_some_and(|ribbon| ribbon.attached)
        };
        let of_kind = |(index, group): (usize, usize)| {
            let Kind { look, scale_by, .. } = &effect.kinds[index];
            let may_be_mirrored: bool =
                look.mirror != [0.0; 2] || scale_by.size.is_some() || hooks.has(Hook::Look);
            Self {
                class: class::of(look),
                group,
                is_estimate: lifetimes.kinds[index].is_estimate,
                subdivisions: look.ribbon.as_ref().map_or(1, |ribbon| ribbon.subdivisions),
                extra_rows: u32::from(Extras::of(look).contains(Extras::STYLED))
                    + MAP_ROWS * u32::from(look.has_maps())
                    + LAYER_ROWS * u32::from(look.is_layered())
                    + OWN_DATA_ROWS
                        * u32::from(hooks.has(Hook::Shade) && hooks.all_reads().contains(Reads::OWN_DATA)),
                needs_length: look.needs_length(),
                heads: lineage.children(index).filter(has_head).count() as u32,
                meshes: look.true_meshes().iter().filter_map(|mesh| mesh.geometry().ok().cloned()).collect(),
                is_two_sided: look.shows_backs(),
                may_be_inside_out: look.shows_backs() || may_be_mirrored,
            }
        };
        groups::of_kinds(effect).into_iter().enumerate().map(of_kind).collect()
    }

    /// What one particle adds to a list in which every entry has so many leading rows.
    pub fn list_room(&self, leading_rows: u32) -> ListRoom {
        let sides: u64 = 1 + u64::from(self.is_two_sided);
        let patches: u32 = self.meshes.iter().map(|mesh| mesh.packed().patches).max().unwrap_or(1);
        ListRoom {
            entries: u64::from(self.subdivisions) * sides,
            rows: u64::from(self.subdivisions) * self.entry_rows(leading_rows),
            more_patches: u64::from(patches) * sides - 1,
        }
    }

    /// The rows of one quad, one section, one mesh or one decal.
    pub fn entry_rows(&self, leading_rows: u32) -> u64 {
        let form_rows: u32 = match self.class {
            class if class & class::RIBBONS != 0 => SECTION_ROWS,
            class if class & class::MESHES != 0 => MESH_ROWS,
            class if class & class::DECALS != 0 => DECAL_ROWS,
            _ => QUAD_ROWS,
        };
        (leading_rows + form_rows + self.extra_rows).into()
    }

    /// How many points one particle adds to those that are linked.
    fn points(&self) -> u64 {
        u64::from(self.class & class::RIBBONS != 0) + u64::from(self.heads)
    }

    /// The bytes that a budget allows a view for each particle. That covers any list that it may be in.
    pub(super) fn list_bytes(&self) -> u64 {
        const MOST_LEADING_ROWS: u32 = 2;
        let ListRoom { entries, rows, more_patches } = self.list_room(MOST_LEADING_ROWS);
        // Opaque meshes are sorted among other particles only where they cannot write depth. Few hosts have such targets.
        let patches: u64 = entries + more_patches * u64::from(self.class & class::OPAQUE == 0);
        rows * bytes::<Row>()
            + entries * (SORT_BYTES + EXPANSION_BYTES)
            + patches * PATCH_BYTES
            + self.points() * (SORT_BYTES + LINK_BYTES)
    }
}

//! The links between the points of ribbons, as the views of a frame share them.

use std::collections::BTreeMap;

use crate::Result;
use crate::draw::list::ListArguments;
use crate::draw::visible_slots::VisibleSlots;
use crate::gpu::{Bindings, Groups, Slice, Storage};
use crate::layout::field;

/// The links of one pool's ribbons.
#[derive(Clone, Copy)]
pub struct Links {
    pub(super) links: Slice,
    /// The [`ListArguments`] of the list of points.
    pub(super) arguments: Slice,
    pub has_lengths: bool,
}

impl Links {
    /// Records with links are long, so they have no owners at the binding that the links take.
    pub fn bind(&self, bindings: Bindings) -> Bindings {
        bindings.read(Storage::LINKS, self.links).read(Storage::ARGUMENTS, self.arguments)
    }

    /// One invocation for each link.
    pub fn groups(&self) -> Groups {
        Groups::Indirect(self.arguments.field(field!(ListArguments, point_groups)))
    }
}

#[derive(Clone)]
struct LinkedPool {
    links: Links,
    /// The slots that the first view of the pool could see, unless that was all of them.
    first_seen: Option<VisibleSlots>,
    /// Whether the other slots' ribbons are linked too.
    is_whole: bool,
}

/// The links that have been made in a frame, by the places of their pools in it.
///
/// The first view of a pool links only the ribbons that it can see. A later view that sees others must link the pool again, and
/// links all of it. So that this does not happen in every frame, the next frame's first view then links all of it at once.
#[derive(Clone, Default)]
pub struct LinkedPools {
    pools: BTreeMap<usize, LinkedPool>,
    /// Whether any view has seen more of a pool than the first did: in this frame, and in the last one that drew ribbons.
    has_wider_view: bool,
    had_wider_view: bool,
}

impl LinkedPools {
    /// The links of a pool's ribbons, for a view that sees these slots of it, or else all. If there are none yet that serve, `link`
    /// makes those of the slots that it is given.
    pub(super) fn get_or_link(
        &mut self,
        pool: usize,
        seen: Option<&VisibleSlots>,
        link: impl FnOnce(Option<VisibleSlots>) -> Result<Option<Links>>,
    ) -> Result<Option<Links>> {
        let known: Option<&LinkedPool> = self.pools.get(&pool);
        let first_seen: Option<&VisibleSlots> = known.map_or(seen, |known| known.first_seen.as_ref());
        let is_wider: bool = first_seen.is_some_and(|first| seen.is_none_or(|seen| !first.includes(seen)));
        self.has_wider_view |= is_wider;
        if let Some(known) = known.filter(|known| known.is_whole || !is_wider) {
            return Ok(Some(known.links));
        }
        let slots: Option<&VisibleSlots> = seen.filter(|_| !is_wider && !self.had_wider_view);
        let (first_seen, is_whole) = (first_seen.cloned(), slots.is_none());
        let links: Option<Links> = link(slots.cloned())?;
        self.pools.extend(links.map(|links| (pool, LinkedPool { links, first_seen, is_whole })));
        Ok(links)
    }

    pub fn end_frame(&mut self) {
        // A frame that drew no ribbons says nothing of the next one's views.
        if !self.pools.is_empty() {
            *self = Self { had_wider_view: self.has_wider_view, ..Self::default() };
        }
    }

    /// The scratch memory that they are in.
    pub fn leases(&self) -> impl Iterator<Item = Slice> {
        self.pools.values().flat_map(|pool| [pool.links.links, pool.links.arguments])
    }
}

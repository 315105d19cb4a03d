//! The links between the points of ribbons, as the views of a frame share them.

use std::collections::BTreeMap;

use crate::draw::list::ListArguments;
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

/// The links that have been made in a frame, by the places of their pools in it.
#[derive(Clone, Default)]
pub struct LinkedPools(pub(super) BTreeMap<usize, Links>);

impl LinkedPools {
    /// The scratch memory that they are in.
    pub fn leases(&self) -> impl Iterator<Item = Slice> {
        self.0.values().flat_map(|links| [links.links, links.arguments])
    }
}

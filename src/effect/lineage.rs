//! Who is whose parent.

use super::{Effect, Space};

/// The family tree of an effect's kinds, by index.
#[derive(Clone, Debug)]
pub struct Lineage {
    parents: Vec<Option<usize>>,
}

impl Lineage {
    /// An unknown parent counts as none, and a cycle is followed only once round.
    pub fn of(effect: &Effect) -> Self {
        let kinds = &effect.kinds;
        let index_of = |name: &str| kinds.iter().position(|kind| kind.name == name);
        Self { parents: kinds.iter().map(|kind| index_of(&kind.birth.parent.as_ref()?.kind)).collect() }
    }

    pub fn parent(&self, kind: usize) -> Option<usize> {
        self.parents[kind]
    }

    pub fn ancestors(&self, kind: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.parents[kind], |&kind| self.parents[kind]).take(self.parents.len())
    }

    pub fn children(&self, kind: usize) -> impl Iterator<Item = usize> {
        (0..self.parents.len()).filter(move |&child| self.parents[child] == Some(kind))
    }

    /// How many generations of children can follow each other within one step.
    pub fn generations(&self) -> usize {
        (0..self.parents.len()).map(|kind| self.ancestors(kind).count()).max().unwrap_or(0)
    }
}

impl Effect {
    /// The space in which each kind's particles are stored. That of a kind which follows its parent is the parent's.
    pub(crate) fn spaces(&self, lineage: &Lineage) -> Vec<Space> {
        let own = |index: usize| self.kinds[index].space.unwrap_or(self.space);
        let stored = |index: usize| {
            let mut line = [index].into_iter().chain(lineage.ancestors(index)).map(own);
            line.find(|&space| space != Space::Parent).unwrap_or_default()
        };
        (0..self.kinds.len()).map(stored).collect()
    }
}

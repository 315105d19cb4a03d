//! Choosing, copying, ordering and hiding an effect's kinds.

use std::collections::BTreeSet;

use ash_particles::effect::{Effect, Kind, Sprite};

/// What is edited and what is shown. It is no part of the effect.
pub struct Selection {
    /// The index of a kind, or `None` for the effect as a whole.
    pub kind: Option<usize>,
    /// The names of the kinds that are hidden, and of those that alone are shown.
    pub muted: BTreeSet<String>,
    pub soloed: BTreeSet<String>,
    /// The words that keys are searched for.
    pub search: String,
    /// How many effects were opened before this one.
    pub opened: u32,
}

impl Default for Selection {
    fn default() -> Self {
        Self {
            kind: Some(0),
            muted: BTreeSet::new(),
            soloed: BTreeSet::new(),
            search: String::new(),
            opened: 0,
        }
    }
}

impl Selection {
    pub fn shows(&self, kind: &Kind, all: &[Kind]) -> bool {
        let has_solo = all.iter().any(|kind| self.soloed.contains(&kind.name));
        if has_solo { self.soloed.contains(&kind.name) } else { !self.muted.contains(&kind.name) }
    }

    /// The effect as it is to be seen. Hidden kinds still live, so that their children do.
    pub fn apply(&self, effect: &Effect) -> Effect {
        let mut shown = effect.clone();
        shown
            .kinds
            .iter_mut()
            .filter(|kind| !self.shows(kind, &effect.kinds))
            .for_each(|kind| kind.look.near_fade = [9e5, 1e6]);
        shown
    }
}

/// A kind that shows something at once: a slow fountain of soft dots.
pub fn blank_kind(name: &str) -> Kind {
    let mut kind = Kind::new(name);
    (kind.birth.rate, kind.birth.speed, kind.look.size) = (20.0.into(), 1.5.into(), 0.3.into());
    kind.look.sprites.extend(Sprite::built_in("soft"));
    kind
}

/// The index of each kind with its depth in the family tree. Children come right after their parent.
pub fn in_tree_order(kinds: &[Kind]) -> Vec<(usize, usize)> {
    fn visit(kinds: &[Kind], index: usize, depth: usize, order: &mut Vec<(usize, usize)>) {
        if order.iter().all(|&(seen, _)| seen != index) {
            order.push((index, depth));
            let is_child = |&other: &usize| {
                kinds[other].birth.parent.as_ref().is_some_and(|link| link.kind == kinds[index].name)
            };
            (0..kinds.len()).filter(is_child).for_each(|child| visit(kinds, child, depth + 1, order));
        }
    }
    let mut order: Vec<(usize, usize)> = Vec::new();
    // While an effect is edited, kinds may be each other's parents, and so have no root above them.
    let roots = (0..kinds.len()).filter(|&index| kinds[index].birth.parent.is_none());
    roots.chain(0..kinds.len()).for_each(|root| visit(kinds, root, 0, &mut order));
    order
}

/// Gives a kind another name, unless that is empty or taken. Its children, its solo and its mute stay with it.
pub fn rename(kinds: &mut [Kind], index: usize, name: &str, selection: &mut Selection) {
    if name.trim().is_empty() || kinds.iter().any(|kind| kind.name == name) {
        return;
    }
    let old: String = std::mem::replace(&mut kinds[index].name, name.into());
    let links = kinds.iter_mut().filter_map(|kind| kind.birth.parent.as_mut());
    links.filter(|link| link.kind == old).for_each(|link| link.kind = name.into());
    for names in [&mut selection.muted, &mut selection.soloed] {
        if names.remove(&old) {
            names.insert(name.into());
        }
    }
}

/// The library takes an effect with no births of its own as one for a host's bursts. In the studio it shows nothing, which is
/// what happens when the kind that all others came from is removed.
pub fn warning_of_no_births(effect: &Effect) -> Option<String> {
    let is_idle = |Kind { birth, .. }: &Kind| {
        birth.rate.max == 0.0 && birth.per_distance.max == 0.0 && birth.bursts.is_empty()
    };
    let orphans = effect
        .kinds
        .iter()
        .filter(|kind| kind.birth.parent.is_none())
        .map(|kind| format!("\"{}\"", kind.name));
    let warning = || {
        format!(
            "warning: nothing is born: give {} a rate, bursts or a parent",
            Vec::from_iter(orphans).join(" or ")
        )
    };
    effect.kinds.iter().all(is_idle).then(warning)
}

pub fn remove(kinds: &mut Vec<Kind>, index: usize) {
    let gone = kinds.remove(index);
    kinds.iter_mut().for_each(|kind| drop(kind.birth.parent.take_if(|link| link.kind == gone.name)));
}

/// Adds a kind under a name that is not taken. Returns `index`.
pub fn add(kinds: &mut Vec<Kind>, index: usize, mut kind: Kind) -> usize {
    let mut names =
        [kind.name.clone()].into_iter().chain((2..).map(|number| format!("{} {number}", kind.name)));
    kind.name = names.find(|name| kinds.iter().all(|other| other.name != *name)).unwrap_or_default();
    kinds.insert(index, kind);
    index
}

#[test]
fn removing_the_kind_that_all_others_come_from_gives_a_warning() {
    let mut effect = Effect::shipped("fireworks").unwrap();
    assert_eq!(warning_of_no_births(&effect), None);
    remove(&mut effect.kinds, 0);
    assert!(warning_of_no_births(&effect).unwrap().contains(&effect.kinds[0].name));
}

#[test]
fn a_solo_outranks_mutes_and_a_copy_gets_a_name_of_its_own() {
    let mut effect = Effect::shipped("campfire").unwrap();
    let copy = effect.kinds[0].clone();
    add(&mut effect.kinds, 1, copy);
    assert!(effect.validate().is_ok() && effect.kinds[1].name == "flame 2");
    let hidden = |selection: &Selection| {
        selection.apply(&effect).kinds.iter().zip(&effect.kinds).filter(|(a, b)| a != b).count()
    };
    let mut selection =
        Selection { muted: ["smoke".into()].into(), soloed: ["gone".into()].into(), ..Default::default() };
    assert_eq!(hidden(&selection), 1);
    selection.soloed.insert("smoke".into());
    assert_eq!(hidden(&selection), 5);
}

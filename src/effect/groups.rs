//! Groups of an effect's kinds that are drawn alike. The particles of each group are forecast apart, so that a draw list can be
//! sized by what each kind can put into it.

use super::{Effect, Kind};

/// The most groups of one effect. Any further kinds join the last.
pub const MAX_GROUPS: usize = 8;

/// Something for each group.
pub type ByGroup<T> = [T; MAX_GROUPS];

/// The group of each of an effect's kinds.
pub fn of_kinds(effect: &Effect) -> Vec<usize> {
    let mut firsts: Vec<&Kind> = Vec::new();
    let mut groups: Vec<usize> = Vec::new();
    for kind in &effect.kinds {
        let group: usize = firsts.iter().position(|first| are_alike(first, kind)).unwrap_or(firsts.len());
        firsts.extend((group == firsts.len()).then_some(kind));
        groups.push(group.min(MAX_GROUPS - 1));
    }
    groups
}

fn are_alike(first: &Kind, second: &Kind) -> bool {
    let traits = |Kind { look, .. }: &Kind| {
        let pieces: Option<u32> = look.ribbon.as_ref().map(|ribbon| ribbon.subdivisions);
        (
            look.blend,
            look.sharp,
            pieces,
            look.shows_backs(),
            look.has_maps(),
            look.is_layered(),
            look.decal.is_some(),
        )
    };
    traits(first) == traits(second)
        && (&first.look.meshes, &first.look.band) == (&second.look.meshes, &second.look.band)
}

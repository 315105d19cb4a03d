//! Choosing, copying, ordering and hiding an effect's kinds.

use std::collections::BTreeSet;

use ash_particles::effect::{Effect, Kind};
use egui::{Button, RichText, Ui};

/// What is edited and what is shown. It is no part of the effect.
#[derive(Default)]
pub struct Selection {
    pub kind: usize,
    /// By their names.
    pub muted: BTreeSet<String>,
    pub soloed: BTreeSet<String>,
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

pub fn tabs(ui: &mut Ui, kinds: &mut Vec<Kind>, selection: &mut Selection) {
    selection.kind = selection.kind.min(kinds.len() - 1);
    ui.horizontal_wrapped(|ui| {
        for (index, kind) in kinds.iter().enumerate() {
            let name = RichText::new(&kind.name);
            let name = if selection.shows(kind, kinds) { name } else { name.strikethrough() };
            ui.selectable_value(&mut selection.kind, index, name);
        }
    });
    ui.horizontal(|ui| {
        let (index, count) = (selection.kind, kinds.len());
        for (words, names, tip) in [
            ("Solo", &mut selection.soloed, "Show only such kinds"),
            ("Mute", &mut selection.muted, "Hide this kind"),
        ] {
            let name = &kinds[index].name;
            if ui.selectable_label(names.contains(name), words).on_hover_text(tip).clicked()
                && !names.remove(name)
            {
                names.insert(name.clone());
            }
        }
        let mut button = |words, is_enabled, tip| {
            ui.add_enabled(is_enabled, Button::new(words)).on_hover_text(tip).clicked()
        };
        if button("⏴", index > 0, "Move it earlier") {
            kinds.swap(index, index - 1);
            selection.kind -= 1;
        }
        if button("⏵", index + 1 < count, "Move it later, which is on top at one distance") {
            kinds.swap(index, index + 1);
            selection.kind += 1;
        }
        if button("Copy", true, "Add a copy of this kind") {
            selection.kind = add(kinds, index + 1, kinds[index].clone());
        }
        if button("Add", true, "Add a new kind") {
            let mut kind = Kind::new("kind");
            (kind.birth.rate, kind.birth.speed, kind.look.size) = (20.0.into(), 2.0.into(), 0.3.into());
            selection.kind = add(kinds, count, kind);
        }
        if button("Remove", count > 1, "Remove this kind") {
            remove(kinds, index);
            selection.kind = index.min(count - 2);
        }
    });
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

fn remove(kinds: &mut Vec<Kind>, index: usize) {
    let gone = kinds.remove(index);
    kinds.iter_mut().for_each(|kind| drop(kind.birth.parent.take_if(|link| link.kind == gone.name)));
}

/// Adds a kind under a name that is not taken. Returns `index`.
fn add(kinds: &mut Vec<Kind>, index: usize, mut kind: Kind) -> usize {
    let mut names = (2..).map(|number| format!("{} {number}", kind.name));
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
    let mut selection = Selection { muted: ["smoke".into()].into(), soloed: ["gone".into()].into(), kind: 0 };
    assert_eq!(hidden(&selection), 1);
    selection.soloed.insert("smoke".into());
    assert_eq!(hidden(&selection), 5);
}

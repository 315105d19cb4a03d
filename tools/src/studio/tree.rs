//! The tree of an effect's kinds, in which children stand under their parents.

use std::collections::BTreeSet;

use ash_particles::effect::{Effect, Event, Kind, Parent};
use egui::{Align, Button, Color32, Layout, RichText, ScrollArea, Ui};

use super::kinds::{self, Selection, blank_kind, in_tree_order};
use super::widgets;

const INDENT: f32 = 12.0;
const SOLO: Color32 = Color32::from_rgb(150, 115, 20);
const MUTE: Color32 = Color32::from_rgb(140, 55, 50);

pub fn show(ui: &mut Ui, effect: &mut Effect, selection: &mut Selection) {
    ui.add_space(4.0);
    ui.horizontal_wrapped(|ui| buttons(ui, &mut effect.kinds, selection));
    ui.separator();
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing = egui::vec2(2.0, 1.0);
        let whole = Button::selectable(
            selection.kind.is_none(),
            (RichText::new("Effect").strong(), egui::Atom::grow()),
        );
        if ui
            .add(whole.min_size(egui::vec2(ui.available_width(), 20.0)))
            .on_hover_text("Its timing, lights and parameters")
            .clicked()
        {
            selection.kind = None;
        }
        for (index, depth) in in_tree_order(&effect.kinds) {
            ui.push_id(index, |ui| row(ui, &effect.kinds, index, depth, selection));
        }
    });
}

fn row(ui: &mut Ui, kinds: &[Kind], index: usize, depth: usize, selection: &mut Selection) {
    let kind: &Kind = &kinds[index];
    ui.allocate_ui_with_layout(
        egui::vec2(ui.available_width(), 19.0),
        Layout::right_to_left(Align::Center),
        |ui| {
            toggle(ui, "Mute", MUTE, &mut selection.muted, &kind.name);
            toggle(ui, "Solo", SOLO, &mut selection.soloed, &kind.name);
            let name: RichText = if selection.shows(kind, kinds) {
                RichText::new(&kind.name)
            } else {
                RichText::new(&kind.name).weak()
            };
            let width: f32 = (ui.available_width() - INDENT * (depth + 1).min(6) as f32).max(20.0);
            let button =
                Button::selectable(selection.kind == Some(index), (name, egui::Atom::grow())).truncate();
            let mut response = ui.add_sized([width, 19.0], button);
            for level in 1..=depth.min(5) {
                let x: f32 = response.rect.left() - INDENT * level as f32 + 8.0;
                ui.painter().vline(x, response.rect.y_range().expand(1.0), (1.0, Color32::from_gray(70)));
            }
            if let Some(link) = &kind.birth.parent {
                response = response.on_hover_text(format!(
                    "It is born from the {} of {}.",
                    widgets::words(&format!("{:?}", link.on)),
                    link.kind
                ));
            }
            if response.clicked() {
                selection.kind = Some(index);
            }
        },
    );
}

/// A button with the first letter of `verb`, which puts a name into a set and takes it out again.
fn toggle(ui: &mut Ui, verb: &str, color: Color32, names: &mut BTreeSet<String>, name: &str) {
    let is_on: bool = names.contains(name);
    let letter: RichText =
        if is_on { RichText::new(&verb[..1]).strong() } else { RichText::new(&verb[..1]).weak() };
    let button = ui.add(
        Button::new(letter.size(11.0))
            .fill(if is_on { color } else { Color32::from_gray(38) })
            .min_size(egui::vec2(19.0, 17.0)),
    );
    button.widget_info(|| {
        egui::WidgetInfo::selected(egui::WidgetType::Button, true, is_on, format!("{verb} {name}"))
    });
    if button.on_hover_text(verb).clicked() && !names.remove(name) {
        names.insert(name.into());
    }
}

fn buttons(ui: &mut Ui, all: &mut Vec<Kind>, selection: &mut Selection) {
    ui.spacing_mut().item_spacing.x = 3.0;
    let mut button =
        |words, is_enabled, tip| ui.add_enabled(is_enabled, Button::new(words)).on_hover_text(tip).clicked();
    let (index, is_kind): (usize, bool) = (selection.kind.unwrap_or(0), selection.kind.is_some());
    // A kind is moved among those that have the same parent, since the tree would not show any other move.
    let parent_of = |kind: &Kind| kind.birth.parent.as_ref().map(|link| link.kind.clone());
    let siblings: Vec<usize> =
        (0..all.len()).filter(|&other| is_kind && parent_of(&all[other]) == parent_of(&all[index])).collect();
    let (earlier, later) =
        (siblings.iter().rfind(|&&other| other < index), siblings.iter().find(|&&other| other > index));

    if button("Add", true, "Add a new kind") {
        selection.kind = Some(kinds::add(all, all.len(), blank_kind("kind")));
    }
    if button("Child", is_kind, "Add a kind that is born when this one dies") {
        let mut child: Kind = blank_kind("child");
        (child.birth.rate, child.birth.parent) =
            (0.0.into(), Some(Parent::new(&all[index].name, Event::Death)));
        selection.kind = Some(kinds::add(all, all.len(), child));
    }
    if button("Copy", is_kind, "Add a copy of this kind") {
        selection.kind = Some(kinds::add(all, index + 1, all[index].clone()));
    }
    for (arrow, other, tip) in
        [("⏶", earlier, "Move it earlier"), ("⏷", later, "Move it later, which is on top at one distance")]
    {
        if let (true, Some(&other)) = (button(arrow, other.is_some(), tip), other) {
            all.swap(index, other);
            selection.kind = Some(other);
        }
    }
    if button("🗑", is_kind && all.len() > 1, "Remove this kind") {
        kinds::remove(all, index);
        selection.kind = Some(index.min(all.len() - 1));
    }
}

#[test]
fn children_stand_under_their_parents_and_each_row_selects_solos_and_mutes() {
    use egui_kittest::kittest::Queryable;

    let state = (Effect::shipped("magic_bolt").unwrap(), Selection::default());
    let mut tree = super::testing::harness(state, |ui, (effect, selection)| show(ui, effect, selection));
    let [core, wisp, helix, dust] =
        ["core", "wisp", "helix", "dust"].map(|name| tree.get_by_label(name).rect().min);
    assert!([core, wisp, helix, dust].is_sorted_by(|above, below| above.y < below.y));
    assert!(core.x < wisp.x && wisp.x < helix.x && dust.x == wisp.x);

    for button in ["Solo helix", "Mute dust", "mote", "Child"] {
        tree.get_by_label(button).click();
        tree.run();
    }
    let (effect, selection) = tree.state();
    assert!(selection.soloed == ["helix".into()].into() && selection.muted == ["dust".into()].into());
    assert!(effect.validate().is_ok() && effect.kinds[selection.kind.unwrap()].name == "child");
    assert!(tree.get_by_label("child").rect().top() < tree.get_by_label("core").rect().top());
}

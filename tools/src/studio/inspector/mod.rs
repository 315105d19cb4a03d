//! A control for every key of an effect, in folding modules, with a search and a way back to each default.

mod birth;
mod controls;
mod declared;
mod lights;
mod look;
mod maps;
mod modules;
mod motion;
mod parameters;
mod picker;
mod sprites;

use std::path::Path;

use ash_particles::Effect;
pub use controls::tidy;
use egui::collapsing_header::CollapsingState;
use egui::{Button, Color32, Id, Label, Rect, RichText, ScrollArea, Sense, TextEdit, Ui, vec2};
use modules::{Group, Member, Module, OF_EFFECT, OF_KIND, is_found, plain};

use super::kinds::{self, Selection};
use super::widgets;

const IN_USE: Color32 = Color32::from_rgb(110, 190, 255);
const RESET_WIDTH: f32 = 20.0;

/// The field of the search, which Ctrl+F goes to.
pub fn search_field() -> Id {
    Id::new("search for a key")
}

/// Shows the keys of what is selected. `folder` is where files are looked for.
pub fn show(ui: &mut Ui, effect: &mut Effect, selection: &mut Selection, folder: &Path) {
    let index: usize = selection.kind.unwrap_or(0);
    ui.horizontal(|ui| {
        if selection.kind.is_some() {
            name(ui, effect, index, selection);
        }
        let search = TextEdit::singleline(&mut selection.search)
            .id(search_field())
            .hint_text("🔍 Search keys (Ctrl+F)");
        ui.add(search.desired_width(ui.available_width() - 34.0));
        if !selection.search.is_empty() && ui.button("×").on_hover_text("Show all keys").clicked() {
            selection.search.clear();
        }
    });
    let groups: &[Group] = if selection.kind.is_some() { OF_KIND } else { OF_EFFECT };
    let search: &str = selection.search.trim();
    let is_a_key: bool = groups
        .iter()
        .flat_map(|(_, modules)| *modules)
        .any(|module| module.names(&plain(search).replace(' ', "_")));
    let mut page = Page { effect, index, search, looks_within: !is_a_key, folder };
    // Each kind remembers how far it was scrolled and what was folded, for as long as its effect is open.
    let id = (selection.opened, selection.kind);
    ScrollArea::vertical().id_salt((id, page.search)).auto_shrink(false).show(ui, |ui| {
        ui.scope_builder(egui::UiBuilder::new().id(Id::new(("keys", id))), |ui| {
            let shown: usize = groups.iter().map(|group| page.group(ui, group)).sum();
            if shown == 0 {
                ui.weak("No key here has such a name. The effect and its kinds have different keys.");
            }
        })
    });
}

/// The name is taken only while no other kind has it, so that no child changes its parent on the way.
fn name(ui: &mut Ui, effect: &mut Effect, index: usize, selection: &mut Selection) {
    let id: Id = ui.id().with(("name", index));
    let typed: Option<String> = widgets::name_field(ui, id, &effect.kinds[index].name, |ui, field| {
        let color: Color32 = ui.visuals().strong_text_color();
        widgets::explained(ui.add(field.desired_width(130.0).text_color(color)), "kind.name")
    });
    if let Some(name) = typed {
        kinds::rename(&mut effect.kinds, index, &name, selection);
    }
}

struct Page<'a> {
    effect: &'a mut Effect,
    /// The kind whose keys are shown, if any are.
    index: usize,
    search: &'a str,
    /// Whether the search finds keys within others too. It does not if it is a key's whole name, which those would bury.
    looks_within: bool,
    folder: &'a Path,
}

impl Page<'_> {
    /// Returns how many of its modules the search has left.
    fn group(&mut self, ui: &mut Ui, (title, modules): &Group) -> usize {
        let mut shown: usize = 0;
        for module in *modules {
            let mut members: Vec<Member> = module.members(module.owner.table(self.effect, self.index));
            let is_named: bool = plain(module.title) == plain(self.search);
            members.retain(|member| is_named || is_found(member.key, self.search, self.looks_within));
            // A key whose own name is the search comes before those that only have the words somewhere.
            members.sort_by_key(|member| plain(member.key.name) != plain(self.search));
            if members.is_empty() {
                continue;
            }
            if shown == 0 {
                widgets::heading(ui, title);
            }
            shown += 1;
            ui.push_id(module.title, |ui| self.module(ui, module, &members));
        }
        shown
    }

    fn module(&mut self, ui: &mut Ui, module: &Module, members: &[Member]) {
        let used: Vec<&str> =
            members.iter().filter(|member| member.is_used).map(|member| member.key.name).collect();
        let mut state = CollapsingState::load_with_default_open(ui.ctx(), ui.id(), false);
        let is_forced: bool = !self.search.is_empty() || ui.memory(|memory| memory.everything_is_visible());
        let is_open: bool = is_forced || state.is_open();

        let (bar, header) = ui.allocate_exact_size(vec2(ui.available_width(), 22.0), Sense::click());
        header.widget_info(|| {
            egui::WidgetInfo::labeled(egui::WidgetType::CollapsingHeader, true, module.title)
        });
        ui.painter().rect_filled(bar, 3.0, Color32::from_gray(if header.hovered() { 58 } else { 44 }));
        let layout = egui::UiBuilder::new()
            .max_rect(bar.shrink2(vec2(6.0, 0.0)).with_max_x(bar.right() - RESET_WIDTH));
        let words: &mut Ui =
            &mut ui.new_child(layout.layout(egui::Layout::left_to_right(egui::Align::Center)));
        let text =
            |text: RichText| Label::new(text).selectable(false).truncate().show_tooltip_when_elided(false);
        let color: Color32 =
            if used.is_empty() { ui.visuals().weak_text_color() } else { ui.visuals().strong_text_color() };
        words.add(text(
            RichText::new(format!("{} {}", if is_open { "⏷" } else { "⏵" }, module.title)).color(color),
        ));
        if !used.is_empty() {
            words.add(text(RichText::new(used.join(", ").replace('_', " ")).color(IN_USE).size(11.5)));
            if reset_button(ui, bar.top() + 2.0, module.title) {
                used.iter().for_each(|key| module.owner.table(self.effect, self.index).reset(key));
            }
        }
        if header.clicked() && !is_forced {
            state.toggle(ui);
        }
        state.store(ui.ctx());
        if is_open {
            members.iter().for_each(|member| self.key(ui, module, member));
            ui.add_space(6.0);
        }
    }

    fn key(&mut self, ui: &mut Ui, module: &Module, &Member { key, is_used, objection }: &Member) {
        let top: f32 = ui.cursor().top();
        match objection {
            // A search says why a key cannot be set, and does not leave the user to wonder where it is.
            Some(reason) if !self.search.is_empty() => {
                let label: String = format!("{}.{}", module.owner.name(), key.name);
                widgets::row(ui, &label, |ui| {
                    ui.add(Label::new(RichText::new(reason.replace('`', "")).weak()).wrap())
                });
            }
            Some(_) => {}
            None => {
                // Its id must not depend on what comes before it. A button to reset the module appears as soon as one of its keys
                // changes, and a field that was being typed into would then lose the focus.
                let column = egui::UiBuilder::new().id(ui.id().with(key.name)).max_rect(
                    ui.available_rect_before_wrap().with_max_x(ui.max_rect().right() - RESET_WIDTH),
                );
                ui.scope_builder(column, |ui| {
                    controls::show(ui, self.effect, self.index, (module.owner, key.name), self.folder)
                });
            }
        }
        if is_used && reset_button(ui, top, key.name) {
            module.owner.table(self.effect, self.index).reset(key.name);
        }
    }
}

/// Returns whether it was clicked. It stands at the right edge, beside what starts at `top`.
fn reset_button(ui: &mut Ui, top: f32, name: &str) -> bool {
    let area = Rect::from_min_size(
        egui::pos2(ui.max_rect().right() - RESET_WIDTH, top),
        vec2(RESET_WIDTH - 2.0, 18.0),
    );
    let button = ui
        .new_child(egui::UiBuilder::new().id_salt(("reset", name)).max_rect(area))
        .add(Button::new("⟲").frame(false));
    button.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Button, true, format!("Reset {name}")));
    button.on_hover_text("Back to the default").clicked()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use egui_kittest::kittest::Queryable;
    use serde_json::Value;

    use super::*;
    use crate::studio::testing::{harness, type_in_parts, type_into};
    use crate::studio::widgets::manual;

    const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

    /// Each key of the schema, under the name that the manual has for its table.
    fn format_keys() -> BTreeSet<String> {
        let schema: Value =
            serde_json::from_str(include_str!("../../../../docs/effect.schema.json")).unwrap();
        let tables =
            schema["definitions"].as_object().unwrap().iter().map(|(name, table)| (name.as_str(), table));
        let mut keys = BTreeSet::new();
        for (name, table) in tables.chain([("Effect", &schema)]) {
            let name = match name {
                "Volume" | "FieldSolid" => "solid".into(),
                "MeshShape" | "ImageShape" => "shape".into(),
                _ => widgets::words(name).replace(' ', "_"),
            };
            let variants = ["oneOf", "anyOf"]
                .into_iter()
                .filter_map(|word| table[word].as_array())
                .flatten()
                .chain([table]);
            let own = variants.filter_map(|variant| variant["properties"].as_object()).flatten();
            keys.extend(own.map(|(key, _)| format!("{name}.{key}")));
        }
        // The schema spells these out for each curve.
        keys.extend(["curve.at", "curve.value", "curve.ease"].map(String::from));
        // The kinds have a tree, a kind's three tables have headings, and the type of a shape or a solid is chosen where its owner names it.
        [
            "effect.version",
            "effect.kind",
            "kind.birth",
            "kind.motion",
            "kind.look",
            "shape.type",
            "solid.type",
        ]
        .iter()
        .for_each(|key| assert!(keys.remove(*key), "{key}"));
        keys
    }

    fn inspector_of(name: &str) -> egui_kittest::Harness<'static, (Effect, Selection)> {
        harness((Effect::shipped(name).unwrap(), Selection::default()), |ui, (effect, selection)| {
            show(ui, effect, selection, Path::new(""));
            tidy(effect);
        })
    }

    #[test]
    fn modules_come_as_birth_motion_and_look_show_what_is_in_use_fold_and_reset() {
        let mut inspector = inspector_of("magic_bolt");
        let tops = ["Emission", "Forces", "Colour"].map(|title| inspector.get_by_label(title).rect().top());
        assert!(tops.is_sorted() && inspector.query_by_label("aspect").is_none());
        inspector.get_by_label("size, size over life");
        assert!(inspector.query_by_label("Reset Forces").is_none());

        inspector.get_by_label("Size").click();
        inspector.run();
        assert!(
            inspector.query_by_label("aspect").is_some()
                && inspector.query_by_label("Reset aspect").is_none()
        );
        inspector.get_by_label("Reset size").click();
        inspector.run();
        let look = |inspector: &egui_kittest::Harness<(Effect, _)>| inspector.state().0.kinds[0].look.clone();
        assert!(look(&inspector).size == 1.0.into() && look(&inspector).size_over_life.len() == 3);
        inspector.get_by_label("Reset Size").click();
        inspector.run();
        assert!(look(&inspector).size_over_life.is_empty() && look(&inspector).spin == 140.0.into());
    }

    #[test]
    fn a_search_finds_keys_within_others_and_says_why_one_cannot_be_set() {
        let mut inspector = inspector_of("magic_bolt");
        for (words, found, hidden) in [
            ("Colour over", "color over life", "size"),
            ("bounce", "Add to colliders", "drag"),
            ("size", "size over life", "Add to colliders"),
            ("two_sided", "two sided", "size"),
        ] {
            inspector.state_mut().1.search = words.into();
            inspector.run();
            assert!(
                inspector.query_by_label(found).is_some() && inspector.query_by_label(hidden).is_none(),
                "{words}"
            );
        }
        inspector.get_by_label_contains("mesh");
    }

    #[test]
    fn a_field_keeps_the_focus_when_its_first_letter_puts_its_module_in_use() {
        let mut inspector = inspector_of("magic_bolt");
        inspector.state_mut().0.kinds[0].motion = Default::default();
        inspector.state_mut().1.search = "drag".into();
        inspector.run();
        inspector.get_all_by_role(egui::accesskit::Role::SpinButton).next().unwrap().click();
        type_in_parts(&mut inspector, &["1", "2", ".", "5"]);
        assert_eq!(inspector.state().0.kinds[0].motion.drag, 12.5.into());
    }

    #[test]
    fn children_follow_a_new_name_but_a_name_that_is_taken_is_not_given() {
        let mut inspector = inspector_of("magic_bolt");
        inspector.state_mut().1.kind = Some(2);
        for (typed, name) in [("wisp", "core"), ("heart", "heart")] {
            inspector.run_steps(2);
            inspector.get_all_by_role(egui::accesskit::Role::TextInput).next().unwrap().click();
            type_into(&mut inspector, typed);
            let kinds = &inspector.state().0.kinds;
            assert!(kinds[2].name == name && kinds[3].birth.parent.as_ref().unwrap().kind == name);
        }
    }

    #[test]
    fn every_key_of_the_format_has_a_control_with_a_tooltip_and_looking_changes_nothing() {
        let frozen = std::fs::read_dir(format!("{ROOT}/tests"))
            .unwrap()
            .flatten()
            .flat_map(|entry| entry.path().read_dir().into_iter().flatten().flatten());
        let files = frozen
            .map(|entry| entry.path())
            .filter(|path| path.to_string_lossy().ends_with("keys.toml") || path.ends_with("every_key.toml"));
        let effects = files.map(Effect::from_file).chain(Effect::shipped_names().map(Effect::shipped));
        for original in effects.map(Result::unwrap) {
            for kind in (0..original.kinds.len()).map(Some).chain([None]) {
                let (context, mut shown) = (egui::Context::default(), original.clone());
                context.memory_mut(|memory| memory.set_everything_is_visible(true));
                let mut selection = Selection { kind, ..Selection::default() };
                context
                    .run_ui(Default::default(), |ui| show(ui, &mut shown, &mut selection, Path::new("")))
                    .textures_delta
                    .clear();
                tidy(&mut shown);
                assert_eq!(shown.to_toml().unwrap(), original.to_toml().unwrap());
            }
        }
        let (shown, keys) = (widgets::SHOWN.take(), format_keys());
        assert!(keys.len() > 170);
        assert_eq!(Vec::from_iter(keys.difference(&shown)), [""; 0], "these have no control");
        assert_eq!(
            Vec::from_iter(shown.iter().filter(|key| manual::explain(key).is_none())),
            [""; 0],
            "the manual lacks these"
        );
        assert_eq!(
            manual::explain("motion.drag").unwrap(),
            "How fast the velocity approaches the wind's.\nUnit: 1/s. Default: 0. Limits: 0 to 10000."
        );
    }
}

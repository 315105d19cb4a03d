//! The controls of one sprite, wherever it is used, and of the sprites that an effect's GLSL samples.

use std::collections::BTreeMap;
use std::path::Path;

use ash_particles::effect::Sprite;
use egui::Ui;

use super::picker;
use crate::studio::widgets::{flag, label, name_field, new_name, optional, row, whole};

/// What a sprite that shows an image of the host's is made from.
#[derive(Clone, PartialEq)]
struct HostKeys {
    name: String,
    size: [u32; 2],
    is_hdr: bool,
}

impl HostKeys {
    fn of(sprite: &Sprite) -> Option<Self> {
        Some(Self { name: sprite.host_name()?.into(), size: sprite.host_size()?, is_hdr: sprite.is_hdr() })
    }

    /// It is `None` while the name is empty or a side is out of range.
    fn sprite(&self) -> Option<Sprite> {
        let make = if self.is_hdr { Sprite::from_host_hdr } else { Sprite::from_host };
        make(&self.name, self.size[0], self.size[1]).ok()
    }

    fn edit(&mut self, ui: &mut Ui) {
        let id: egui::Id = ui.id().with("the host's name");
        if let Some(name) =
            row(ui, "sprite.host name", |ui| name_field(ui, id, &self.name, |ui, field| ui.add(field)))
        {
            self.name = name;
        }
        whole(ui, "sprite.size x", &mut self.size[0], 1..=4096);
        whole(ui, "sprite.size y", &mut self.size[1], 1..=4096);
        flag(ui, "sprite.hdr", &mut self.is_hdr);
    }
}

/// `key` is the label of the button that chooses its picture.
pub fn edit(ui: &mut Ui, key: &str, sprite: &mut Sprite, folder: &Path) {
    let (mut alpha, mut is_data) = (sprite.alpha(), sprite.is_data());
    let before: Option<HostKeys> = HostKeys::of(sprite);
    let mut chosen: Option<Sprite> =
        before.is_none().then(|| picker::pick(ui, key, sprite.name(), folder)).flatten();
    picker::alpha(ui, "sprite.alpha", &mut alpha);
    flag(ui, "sprite.data", &mut is_data);

    let mut host: Option<HostKeys> = before.clone();
    let example = || HostKeys { name: "image".into(), size: [256; 2], is_hdr: false };
    optional(ui, "sprite.host", &mut host, example, |ui, host| host.edit(ui));
    if host != before {
        chosen = host.map_or_else(|| Sprite::built_in("glow").ok(), |host| host.sprite());
    }
    *sprite = chosen.unwrap_or_else(|| sprite.clone()).with_alpha(alpha).with_data(is_data);
}

pub fn textures(ui: &mut Ui, textures: &mut BTreeMap<String, Sprite>, folder: &Path) {
    label(ui, "glsl.textures");
    textures.retain(|name, sprite| {
        let is_kept: bool = !row(ui, name, |ui| ui.small_button("Remove").clicked());
        ui.push_id(name, |ui| ui.indent("controls", |ui| edit(ui, "sprite.file", sprite, folder)));
        is_kept
    });
    new_name(ui, |ui, name| {
        let is_free: bool = !name.is_empty() && !textures.contains_key(name);
        if ui.add_enabled(is_free, egui::Button::new("Add texture")).clicked() {
            textures.extend(Sprite::built_in("noise").map(|noise| (std::mem::take(name), noise)));
        }
    });
}

#[test]
fn a_sprite_can_become_an_image_of_the_hosts_and_a_picture_again() {
    use egui::accesskit::Role;
    use egui_kittest::kittest::Queryable;

    use crate::studio::testing::{harness, type_into};

    let mut editor = harness(Sprite::built_in("soft").unwrap().with_data(true), |ui, sprite| {
        edit(ui, "sprite.file", sprite, Path::new(""))
    });
    // The check boxes are those of `data`, `host` and `hdr`.
    let toggle = |editor: &mut egui_kittest::Harness<Sprite>, index: usize| {
        editor.get_all_by_role(Role::CheckBox).nth(index).unwrap().click();
        editor.run();
    };
    toggle(&mut editor, 1);
    toggle(&mut editor, 2);
    editor.get_by_role(Role::TextInput).click();
    type_into(&mut editor, "video");
    assert_eq!(*editor.state(), Sprite::from_host_hdr("video", 256, 256).unwrap().with_data(true));
    toggle(&mut editor, 1);
    assert_eq!(*editor.state(), Sprite::built_in("glow").unwrap().with_data(true));
}

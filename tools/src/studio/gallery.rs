//! Chooses a shipped effect by its picture.

use ash_particles::effect::Sprite;
use egui::Ui;

use super::thumbnail::{thumbnail, tile};

macro_rules! pictures {
    ($($name:ident)*) => {
        [$((stringify!($name), include_bytes!(concat!("../../../docs/media/", stringify!($name), ".png")) as &[u8])),*]
    };
}

/// In the order of the manual's gallery.
const PICTURES: [(&str, &[u8]); 35] = pictures!(
    blast magic_bolt slash shield shockwave aura beam portal lightning muzzle_flash bullet_holes debris
    lit_smoke campfire firework_show fountain downpour blizzard leaves smoke
    missiles sword disintegrate flow explosion gunfire cascade heat_haze spiral splashes snow
    fire rain fireworks waterfall
);

/// Returns the name that was clicked.
pub fn choose(ui: &mut Ui) -> Option<&'static str> {
    ui.set_width(7.0 * 152.0);
    let is_clicked = |ui: &mut Ui, &(name, bytes): &(&str, &'static [u8])| {
        let picture = thumbnail(ui.ctx(), ("shipped", name), move || Sprite::from_bytes(bytes).ok());
        tile(ui, name, picture, egui::vec2(144.0, 90.0)).clicked()
    };
    ui.horizontal_wrapped(|ui| PICTURES.iter().filter(|each| is_clicked(ui, each)).last())
        .inner
        .map(|(name, _)| *name)
}

#[test]
fn every_shipped_effect_has_its_picture() {
    let pictured = std::collections::BTreeSet::from(PICTURES.map(|(name, _)| name));
    assert_eq!(pictured, ash_particles::Effect::shipped_names().collect());
}

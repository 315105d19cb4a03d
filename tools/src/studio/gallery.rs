//! Chooses a shipped effect by its picture.

use ash_particles::effect::Sprite;
use egui::Ui;

use super::thumbnail::{thumbnail, tile};

macro_rules! pictures {
    ($($name:ident)*) => {
        [$((stringify!($name), include_bytes!(concat!("../../../docs/media/", stringify!($name), ".png")) as &[u8])),*]
    };
}

const PICTURES: [(&str, &[u8]); 31] = pictures!(
    fire rain fireworks waterfall smoke campfire explosion splashes snow spiral portal sword missiles
    gunfire leaves debris lightning disintegrate flow cascade lit_smoke heat_haze fountain firework_show
    slash magic_bolt shockwave shield aura beam bullet_holes
);

/// Returns the name that was clicked.
pub fn choose(ui: &mut Ui) -> Option<&'static str> {
    ui.set_width(6.0 * 152.0);
    let is_clicked = |ui: &mut Ui, &(name, bytes): &(&str, &[u8])| {
        let picture = thumbnail(ui.ctx(), ("shipped", name), || Sprite::from_bytes(bytes).ok());
        tile(ui, name, picture, egui::vec2(144.0, 90.0)).clicked()
    };
    ui.horizontal_wrapped(|ui| PICTURES.iter().filter(|each| is_clicked(ui, each)).last())
        .inner
        .map(|(name, _)| *name)
}

#[test]
fn every_shipped_effect_has_its_picture() {
    assert!(ash_particles::Effect::shipped_names().eq(PICTURES.map(|(name, _)| name)));
}

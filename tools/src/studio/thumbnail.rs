//! Small pictures of sprites.

use std::hash::Hash;

use ash_particles::effect::Sprite;
use egui::{ColorImage, Context, Id, Rgba, TextureHandle};

const SIDE: u16 = 96;

/// It is kept under `key`. Reading a file can be slow, so at most one is made in a frame.
pub fn thumbnail(
    context: &Context,
    key: impl Hash + std::fmt::Debug,
    read: impl FnOnce() -> Option<Sprite>,
) -> Option<TextureHandle> {
    let (id, last_made, pass) =
        (Id::new(("thumbnail", key)), Id::new("last thumbnail"), context.cumulative_pass_nr());
    if let Some(known) = context.data(|data| data.get_temp::<Option<TextureHandle>>(id)) {
        return known;
    }
    if context.data(|data| data.get_temp(last_made)) == Some(pass) {
        return None;
    }
    let texture = read().map(|sprite| {
        // Over dark grey, on which both smoke and glows show.
        let pixel = |texel: &ash_particles::glam::Vec4| {
            let [red, green, blue] = (texel.truncate() + 0.015 * (1.0 - texel.w)).to_array();
            Rgba::from_rgb(red, green, blue).into()
        };
        let image = ColorImage::new([SIDE.into(); 2], sprite.thumbnail(SIDE).iter().map(pixel).collect());
        context.load_texture("thumbnail", image, Default::default())
    });
    context.data_mut(|data| (data.insert_temp(id, texture.clone()), data.insert_temp(last_made, pass)));
    texture
}

/// A button with a picture over its name.
pub fn tile(
    ui: &mut egui::Ui,
    name: &str,
    picture: Option<TextureHandle>,
    size: egui::Vec2,
) -> egui::Response {
    let (area, response) = ui.allocate_exact_size(size + egui::vec2(0.0, 16.0), egui::Sense::click());
    let (painter, visuals) = (ui.painter_at(area), ui.style().interact(&response));
    painter.rect_filled(area, 3.0, visuals.weak_bg_fill);
    if let Some(picture) = picture {
        egui::Image::new(&picture).paint_at(ui, egui::Rect::from_min_size(area.min, size));
    }
    painter.text(
        area.center_bottom(),
        egui::Align2::CENTER_BOTTOM,
        name,
        egui::FontId::proportional(12.0),
        visuals.text_color(),
    );
    response.on_hover_text(name)
}

//! Small pictures of sprites.

use std::hash::Hash;

use ash_particles::effect::Sprite;
use egui::{ColorImage, Context, Id, Rgba, TextureHandle};

const SIDE: u16 = 96;

/// The picture that is kept under `key`, once it has been made. Reading a sprite can be slow, so another thread does it, one at a time.
pub fn thumbnail(
    context: &Context,
    key: impl Hash + std::fmt::Debug,
    read: impl FnOnce() -> Option<Sprite> + Send + 'static,
) -> Option<TextureHandle> {
    let (id, busy) = (Id::new(("thumbnail", key)), Id::new("a thumbnail is being made"));
    if let Some(known) = context.data(|data| data.get_temp::<Option<TextureHandle>>(id)) {
        return known;
    }
    if !context.data_mut(|data| std::mem::replace(data.get_temp_mut_or(busy, false), true)) {
        let context: Context = context.clone();
        let maker: std::thread::JoinHandle<()> = std::thread::spawn(move || {
            let texture: Option<TextureHandle> = read()
                .map(|sprite| context.load_texture("thumbnail", picture_of(&sprite), Default::default()));
            context.data_mut(|data| (data.insert_temp(id, texture), data.insert_temp(busy, false)));
            context.request_repaint();
        });
        // A picture that arrived at any moment would move the widgets under a test's pointer.
        if cfg!(test) {
            let _ = maker.join();
        }
    }
    None
}

/// The sprite over dark grey, on which both smoke and glows show.
fn picture_of(sprite: &Sprite) -> ColorImage {
    let pixel = |texel: &ash_particles::glam::Vec4| {
        let [red, green, blue] = (texel.truncate() + 0.015 * (1.0 - texel.w)).to_array();
        Rgba::from_rgb(red, green, blue).into()
    };
    ColorImage::new([SIDE.into(); 2], sprite.thumbnail(SIDE).iter().map(pixel).collect())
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

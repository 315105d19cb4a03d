//! The control of a colour that may be brighter than 1. It is edited as a hue and a glow.

use ash_particles::glam::Vec3;
use egui::{Color32, DragValue, Rgba, TextEdit, Ui};

use super::row;

fn glow_of(color: [f32; 3]) -> f32 {
    color.into_iter().fold(1.0, f32::max)
}

/// The colour that is shown for it. Clipping each channel instead would turn a bright orange yellow or white.
pub fn hue_of(color: [f32; 3]) -> Rgba {
    let [red, green, blue] = color.map(|channel| channel.max(0.0) / glow_of(color));
    Rgba::from_rgb(red, green, blue)
}

/// Reads sRGB in three or six hexadecimal digits, with or without a `#`.
fn parse_hex(text: &str) -> Option<Rgba> {
    let digits: &str = text.trim().trim_start_matches('#');
    Color32::from_hex(&format!("#{digits}")).ok().filter(|_| matches!(digits.len(), 3 | 6)).map(Rgba::from)
}

pub fn edit(ui: &mut Ui, label: &str, color: &mut [f32; 3]) {
    let rgb = |hue: Rgba| [hue.r(), hue.g(), hue.b()];
    let before: ([f32; 3], f32) = (rgb(hue_of(*color)), glow_of(*color));
    let (mut hue, mut glow) = before;
    row(ui, label, |ui| {
        ui.color_edit_button_rgb(&mut hue);
        // What is being typed is kept until the field is left, and only then is it read.
        let id = ui.id().with("hex");
        let mut text: String = ui
            .data(|data| data.get_temp(id))
            .unwrap_or_else(|| Color32::from(hue_of(*color)).to_hex()[..7].into());
        let field = ui
            .add(TextEdit::singleline(&mut text).id(id).desired_width(66.0).font(egui::TextStyle::Monospace));
        if field.changed() {
            ui.data_mut(|data| data.insert_temp(id, text));
        }
        if !field.has_focus() {
            hue = ui
                .data_mut(|data| data.remove_temp::<String>(id))
                .and_then(|text| parse_hex(&text))
                .map_or(hue, rgb);
        }
        let speed: f32 = 0.02 * glow;
        ui.add(DragValue::new(&mut glow).range(1.0..=6e4).speed(speed).prefix("×"))
            .on_hover_text("How brightly it glows");
    });
    // The picker passes the colour through HSV, which may change its last digits though nobody touched it.
    if glow != before.1 || !Vec3::from(hue).abs_diff_eq(before.0.into(), 1e-4) {
        *color = hue.map(|channel| (channel * glow * 1e3).round() / 1e3);
    }
}

#[test]
fn a_bright_orange_shows_as_orange_and_hex_is_read_as_srgb() {
    assert_eq!(hue_of([8.0, 2.0, 1.0]), Rgba::from_rgb(1.0, 0.25, 0.125));
    assert_eq!(parse_hex(" F00 "), Some(Rgba::RED));
    assert!((parse_hex("#808080").unwrap().r() - 0.216).abs() < 1e-3);
    assert_eq!(["", "#12", "12345g", "é1", "11223344"].map(parse_hex), [None; 5]);
}

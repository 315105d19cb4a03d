//! The controls and the words that lie over the picture.

use ash_particles::glam::{Affine3A, Vec2, Vec3};
use egui::{Align2, Color32, FontId, Rect, Sense, Ui};

use super::gizmos;
use super::kinds;
use super::overlay::Overlay;
use super::workbench::Workbench;

const ERROR: [Color32; 2] = [Color32::from_rgb(255, 140, 130), Color32::from_rgb(90, 0, 0)];
const WARNING: [Color32; 2] = [Color32::from_rgb(255, 210, 110), Color32::from_rgb(60, 45, 0)];
const EMITTER: Color32 = Color32::from_rgb(90, 170, 255);

pub fn show(ui: &mut Ui, area: Rect, workbench: &mut Workbench) {
    let preview = &mut workbench.preview;
    let response = ui.interact(area, ui.id().with("picture"), Sense::drag());
    let zoom = if response.hovered() { ui.input(|input| input.smooth_scroll_delta.y) } else { 0.0 };
    if response.dragged() || zoom != 0.0 {
        preview.orbit(Vec2::from(<[f32; 2]>::from(response.drag_delta())), zoom);
    }
    let count = if preview.is_split { 2.0 } else { 1.0 };
    let first = area.with_max_x(area.left() + area.width() / count);
    if first.is_positive() {
        let (overlay, now) =
            (Overlay::new(ui, first, preview.camera(first.aspect_ratio())), preview.playback.transform());
        let moved =
            overlay.of("emitter", Affine3A::IDENTITY, EMITTER).handle(Overlay::EMITTER, preview.shot.emitter);
        preview.shot.emitter += moved.unwrap_or_default();
        if preview.shows_shapes {
            let instance = Affine3A::from_scale_rotation_translation(
                Vec3::splat(now.scale),
                now.rotation,
                now.translation,
            );
            let bounds = preview.rig.particles.bounds(preview.playback.instance).ok().flatten();
            gizmos::show(overlay, &mut workbench.document.effect, workbench.selection.kind, instance, bounds);
        }
    }

    let painter = ui.painter_at(area);
    for (index, view) in preview.history.back().into_iter().flat_map(|stats| &stats.views).enumerate() {
        let scale = if view.scale > 1 { format!(" {0}×{0}", view.scale) } else { String::new() };
        let corner = area.left_top() + egui::vec2(8.0 + first.width() * index as f32, 6.0);
        painter.text(
            corner,
            Align2::LEFT_TOP,
            host::technique_name(view.technique) + &scale,
            FontId::default(),
            Color32::LIGHT_GRAY,
        );
    }
    let hint = "Drag to orbit, scroll to zoom. Drag the ring or a dot to move it.  F: frame.  N, B: effect.";
    painter.text(
        area.center_bottom() - egui::vec2(0.0, 6.0),
        Align2::CENTER_BOTTOM,
        hint,
        FontId::proportional(12.0),
        Color32::LIGHT_GRAY,
    );

    // A file that lacks an asset cannot run either, and saying so twice would only confuse.
    let is_explained = workbench.document.error.is_some() && !workbench.document.is_modified();
    let effect_error = if is_explained { &None } else { &preview.effect_error };
    let errors = [&workbench.document.error, effect_error, &preview.frame_error, &workbench.failure];
    let warnings =
        workbench.document.effect.warnings().into_iter().map(|warning| format!("warning: {warning}"));
    let dropped = preview
        .history
        .front()
        .zip(preview.history.back())
        .map_or(0, |(first, last)| last.dropped.saturating_sub(first.dropped));
    let warnings = warnings
        .chain(kinds::warning_of_no_births(&workbench.document.effect))
        .chain((dropped > 0).then(|| format!("warning: {dropped} births have lately found no room")));
    let [color, behind] = if errors.iter().any(|error| error.is_some()) { ERROR } else { WARNING };
    let text = errors.into_iter().flatten().cloned().chain(warnings).collect::<Vec<_>>().join("\n");
    if !text.is_empty() {
        let words = painter.layout(text, FontId::default(), color, (area.width() - 40.0).max(40.0));
        let corner = area.left_top() + egui::vec2(20.0, 40.0);
        painter.rect_filled(Rect::from_min_size(corner, words.size()).expand(8.0), 4.0, behind);
        painter.galley(corner, words, color);
    }
}

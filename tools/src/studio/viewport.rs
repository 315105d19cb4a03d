//! The controls and the words that lie over the picture.

use ash_particles::glam::{Affine3A, Vec2, Vec3};
use egui::{Align2, Color32, FontId, PointerButton, Rect, Response, Sense, Ui};

use super::jobs::Job;
use super::overlay::Overlay;
use super::preview::camera::{camera, orbit, pan};
use super::workbench::Workbench;
use super::{gizmos, kinds};

const ERROR: [Color32; 2] = [Color32::from_rgb(255, 140, 130), Color32::from_rgb(90, 0, 0)];
const WARNING: [Color32; 2] = [Color32::from_rgb(255, 210, 110), Color32::from_rgb(60, 45, 0)];
const EMITTER: Color32 = Color32::from_rgb(90, 170, 255);
const HINT: &str =
    "Drag to orbit, right-drag to pan, scroll to zoom, F to frame. Drag the ring or a dot to move it.";

pub fn show(ui: &mut Ui, area: Rect, workbench: &mut Workbench) {
    let preview = &mut workbench.preview;
    preview.controls.size =
        <[f32; 2]>::from(area.size() * ui.pixels_per_point()).map(|side| side.round() as u32);
    if !area.is_positive() {
        return;
    }
    let painter = ui.painter_at(area);
    painter.rect_filled(area, 0.0, Color32::from_gray(12));
    if let Some(picture) = &preview.picture {
        painter.image(picture.id(), area, Rect::from_x_y_ranges(0.0..=1.0, 0.0..=1.0), Color32::WHITE);
    }
    move_camera(ui, &ui.interact(area, ui.id().with("picture"), Sense::drag()), &mut preview.controls.shot);
    let first: Rect =
        area.with_max_x(area.left() + area.width() / if preview.controls.is_split { 2.0 } else { 1.0 });
    handles(ui, first, workbench);

    let (preview, font) = (&workbench.preview, FontId::proportional(12.0));
    if let Some(frame) = &preview.frame {
        let alive = frame.effect_stats.alive;
        let mut corners: Vec<String> = vec![format!("{alive} particle{}", if alive == 1 { "" } else { "s" })];
        if preview.controls.is_split {
            let technique = |view: &ash_particles::ViewStats| {
                format!("{} {1}×{1}", host::technique_name(view.technique), view.scale)
            };
            corners = frame.stats.views.iter().map(technique).collect();
        }
        for (index, words) in corners.into_iter().enumerate() {
            let corner = area.left_top() + egui::vec2(8.0 + first.width() * index as f32, 6.0);
            painter.text(corner, Align2::LEFT_TOP, words, font.clone(), Color32::LIGHT_GRAY);
        }
    }
    painter.text(
        area.center_bottom() - egui::vec2(0.0, 6.0),
        Align2::CENTER_BOTTOM,
        HINT,
        font,
        Color32::GRAY,
    );
    messages(&painter, area, workbench);
    work_in_progress(ui, area, workbench);
}

fn move_camera(ui: &Ui, response: &Response, shot: &mut host::Shot) {
    let drag = Vec2::from(<[f32; 2]>::from(response.drag_delta()));
    let zoom: f32 = if response.hovered() { ui.input(|input| input.smooth_scroll_delta.y) } else { 0.0 };
    let orbits: bool =
        response.dragged_by(PointerButton::Primary) && !ui.input(|input| input.modifiers.shift);
    if orbits && drag != Vec2::ZERO || zoom != 0.0 {
        orbit(shot, drag, zoom);
    } else if drag != Vec2::ZERO {
        pan(shot, drag / response.rect.height());
    }
}

/// They are drawn through the camera of the picture, which may be a frame behind the user's.
fn handles(ui: &Ui, view: Rect, Workbench { preview, document, selection, .. }: &mut Workbench) {
    let Some(frame) = preview.frame.as_ref().filter(|_| preview.shows_shapes) else { return };
    let (overlay, now) = (Overlay::new(ui, view, camera(&frame.shot, view.aspect_ratio())), frame.transform);
    let emitter: &mut Vec3 = &mut preview.controls.shot.emitter;
    *emitter += overlay
        .of("emitter", Affine3A::IDENTITY, EMITTER)
        .handle(Overlay::EMITTER, *emitter)
        .unwrap_or_default();
    let instance =
        Affine3A::from_scale_rotation_translation(Vec3::splat(now.scale), now.rotation, now.translation);
    gizmos::show(overlay, &mut document.effect, selection.kind, instance, frame.bounds);
}

/// Shows a bar for each piece of work that other threads are doing.
fn work_in_progress(ui: &mut Ui, area: Rect, workbench: &mut Workbench) {
    let column =
        Rect::from_center_size(area.center_bottom() - egui::vec2(0.0, 88.0), egui::vec2(320.0, 120.0));
    let ui: &mut Ui = &mut ui
        .new_child(egui::UiBuilder::new().max_rect(column).layout(egui::Layout::bottom_up(egui::Align::Min)));
    if let Some((doing, share)) = workbench.preview.progress()
        && is_cancelled(ui, doing, share)
    {
        workbench.preview.cancel();
    }
    fn job<T>(ui: &mut Ui, job: &mut Option<Job<T>>) {
        let is_over = |job: &mut Job<T>| {
            job.progress().is_some_and(|(doing, share)| is_cancelled(ui, doing, Some(share)))
        };
        job.take_if(is_over).into_iter().for_each(Job::cancel);
    }
    job(ui, &mut workbench.export);
    job(ui, &mut workbench.bake);
}

/// Work whose share is not known cannot be cancelled either.
fn is_cancelled(ui: &mut Ui, doing: &str, share: Option<f32>) -> bool {
    let bar = egui::ProgressBar::new(share.unwrap_or(0.0)).text(format!("{doing}…")).desired_width(230.0);
    ui.horizontal(|ui| {
        ui.add(bar);
        share.is_some() && ui.button("Cancel").clicked()
    })
    .inner
}

fn messages(painter: &egui::Painter, area: Rect, workbench: &Workbench) {
    let preview = &workbench.preview;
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
        .map_or(0, |(first, last)| last.0.dropped.saturating_sub(first.0.dropped));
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

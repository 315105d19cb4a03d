//! The studio's panels, dialogs and keys.

use std::path::Path;

use ash_particles::glam::{Vec2, vec2};
use ash_particles::{DebugView, DepthFilter, Effect, Settings, SimulationPath, Stage, Stats, Technique};
use egui::{Align2, Color32, FontId, Key, Modifiers, Rect, Sense, Ui};
use host::{STAGES, milliseconds};

use super::app::{Command, Dialog, Workbench};
use super::preview::{HISTORY_FRAMES, Preview};
use super::{editor, widgets};

const ERROR: Color32 = Color32::from_rgb(255, 140, 130);
const WARNING: Color32 = Color32::from_rgb(255, 210, 110);

/// Returns the space that is left for the picture.
pub fn show(ui: &mut Ui, workbench: &mut Workbench) -> Rect {
    if workbench.dialog.is_none() {
        shortcuts(ui, workbench);
    }
    egui::Panel::top("toolbar").show(ui, |ui| ui.horizontal_wrapped(|ui| toolbar(ui, workbench)));
    egui::Panel::left("effect").default_size(350.0).show(ui, |ui| {
        let folder =
            workbench.document.path.as_deref().and_then(Path::parent).unwrap_or(Path::new("")).to_owned();
        let edit = |ui: &mut Ui| {
            editor::effect(ui, &mut workbench.document.effect, &mut workbench.selected_kind, &folder)
        };
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, edit);
    });
    egui::Panel::right("drawing").default_size(230.0).show(ui, |ui| {
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            drawing(ui, workbench);
            figures(ui, &workbench.preview);
        });
    });
    let middle = ui.available_rect_before_wrap();
    picture(ui, middle, workbench);
    dialog(ui, workbench);
    middle
}

fn shortcuts(ui: &Ui, workbench: &mut Workbench) {
    let is_typing = ui.ctx().egui_wants_keyboard_input();
    let pressed = |modifiers: Modifiers, key| {
        (modifiers.any() || !is_typing) && ui.input_mut(|input| input.consume_key(modifiers, key))
    };
    let other_path = match workbench.preview.rig.particles.path() {
        SimulationPath::Compute => SimulationPath::Feedback,
        _ => SimulationPath::Compute,
    };
    for (modifiers, key, command) in [
        (Modifiers::NONE, Key::N, Command::Browse(1)),
        (Modifiers::NONE, Key::B, Command::Browse(-1)),
        (Modifiers::NONE, Key::P, Command::SetPath(other_path)),
        (Modifiers::NONE, Key::R, Command::Restart),
        (Modifiers::COMMAND, Key::Q, Command::Quit),
    ] {
        if pressed(modifiers, key) {
            workbench.ask(command);
        }
    }
    workbench.preview.is_paused ^= pressed(Modifiers::NONE, Key::Space);
    if pressed(Modifiers::NONE, Key::Period) {
        workbench.preview.step_once();
    }
    if pressed(Modifiers::COMMAND, Key::S) {
        workbench.save_then(None);
    }
    if pressed(Modifiers::COMMAND, Key::O) {
        workbench.dialog = Some(Dialog::Open(String::new()));
    }
}

fn toolbar(ui: &mut Ui, workbench: &mut Workbench) {
    let shown =
        Path::new(&workbench.document.name).file_name().unwrap_or_default().to_string_lossy().into_owned();
    egui::ComboBox::from_id_salt("effects")
        .selected_text(shown)
        .height(400.0)
        .show_ui(ui, |ui| {
            for name in Effect::shipped_names() {
                if ui.selectable_label(name == workbench.document.name, name).clicked() {
                    workbench.ask(Command::Open(name.into()));
                }
            }
        })
        .response
        .on_hover_text("N: next, B: back");
    let button = |ui: &mut Ui, text, keys| ui.button(text).on_hover_text(keys).clicked();
    if button(ui, "Open…", "Ctrl+O, or drop a file on the window") {
        workbench.dialog = Some(Dialog::Open(String::new()));
    }
    if button(ui, if workbench.document.is_modified() { "Save*" } else { "Save" }, "Ctrl+S") {
        workbench.save_then(None);
    }
    if ui.button("Save as…").clicked() {
        let name = Path::new(&workbench.document.name).with_extension("toml");
        workbench.dialog = Some(Dialog::SaveAs(name.display().to_string(), None));
    }
    ui.separator();
    workbench.preview.is_paused ^=
        button(ui, if workbench.preview.is_paused { "Play" } else { "Pause" }, "Space");
    if button(ui, "Step", "Full stop") {
        workbench.preview.step_once();
    }
    if button(ui, "Restart", "R") {
        workbench.ask(Command::Restart);
    }
    ui.add(egui::Slider::new(&mut workbench.preview.speed, 0.01..=4.0).logarithmic(true).text("speed"));
    ui.checkbox(&mut workbench.preview.is_raining, "rain");
    ui.label(format!("{:.2} s", workbench.preview.age()));
}

fn drawing(ui: &mut Ui, workbench: &mut Workbench) {
    ui.heading("Simulation");
    let (device, current) = (workbench.preview.rig.device.clone(), workbench.preview.rig.particles.path());
    ui.horizontal(|ui| {
        for (path, obstacle) in
            [(SimulationPath::Feedback, device.support.feedback_obstacle()), (SimulationPath::Compute, None)]
        {
            let choice = ui.add_enabled(
                obstacle.is_none(),
                egui::RadioButton::new(path == current, host::path_name(path)),
            );
            if choice.on_hover_text("P").on_disabled_hover_text(obstacle.unwrap_or_default()).clicked() {
                workbench.ask(Command::SetPath(path));
            }
        }
    });
    ui.weak(&device.name);

    ui.separator();
    ui.heading("Drawing");
    let preview = &mut workbench.preview;
    ui.horizontal(|ui| {
        for (scene, name) in
            [(host::Scene::Terrain, "terrain"), (host::Scene::Night, "night"), (host::Scene::Fog, "fog")]
        {
            ui.radio_value(&mut preview.scene.0, scene, name);
        }
    });
    ui.add_enabled(
        preview.scene.0 == host::Scene::Terrain,
        egui::Checkbox::new(&mut preview.scene.1, "shadows"),
    );
    ui.checkbox(&mut preview.is_split, "split view");
    let names: &[_] = if preview.is_split { &["Left", "Right"] } else { &[""] };
    for (&name, settings) in names.iter().zip(&mut preview.settings) {
        if !name.is_empty() {
            ui.strong(name);
        }
        ui.push_id(name, |ui| view_settings(ui, settings));
    }
}

fn view_settings(ui: &mut Ui, settings: &mut Settings) {
    use {
        DebugView::{EdgeMask, Overdraw, SmallDepth, SmallTarget},
        DepthFilter::{Checkerboard, Farthest, Point},
        Technique::{Auto, Full, Low, Mixed, Nearest},
    };
    widgets::choice(ui, "technique", &mut settings.technique, &[Auto, Full, Low, Nearest, Mixed]);
    ui.add_enabled_ui(!matches!(settings.technique, Auto | Full), |ui| {
        widgets::row(ui, "scale", |ui| {
            ui.spacing_mut().slider_width = 70.0;
            ui.add(egui::Slider::new(&mut settings.scale, 1..=8))
        })
    });
    widgets::optional_choice(
        ui,
        "depth filter",
        "usual",
        &mut settings.depth_filter,
        &[Point, Farthest, Checkerboard],
    );
    widgets::optional_choice(
        ui,
        "show",
        "result",
        &mut settings.debug_view,
        &[SmallTarget, SmallDepth, EdgeMask, Overdraw],
    );
    if settings.technique == Full && settings.debug_view.is_some_and(|view| view != Overdraw) {
        ui.colored_label(ERROR, "Full resolution has no such stage.");
    }
}

fn figures(ui: &mut Ui, preview: &Preview) {
    ui.separator();
    ui.heading("Figures");
    let Some(latest) = preview.history.back() else { return };
    ui.label(format!("{} alive, {} dropped", latest.alive, latest.dropped));
    if let Some(pixels) = latest.views.iter().map(|view| view.pixels).sum::<Option<u64>>() {
        ui.label(format!("{:.2} million pixels shaded", pixels as f64 / 1e6));
    }

    let times = |stats: &Stats| {
        let of = |stage| {
            stats
                .views
                .iter()
                .flat_map(|view| &view.times)
                .filter(|time| time.0 == stage)
                .map(|time| time.1)
                .sum()
        };
        [stats.simulate_time.unwrap_or_default()]
            .into_iter()
            .chain(STAGES.map(of))
            .map(|time| milliseconds(time) as f32)
            .collect::<Vec<_>>()
    };
    let color = |index: usize| {
        Color32::from(egui::ecolor::Hsva::new((0.58 + index as f32 * 0.375) % 1.0, 0.7, 0.8, 1.0))
    };
    let frames: Vec<_> = preview.history.iter().map(times).collect();
    // A stray slow frame, such as one that compiles a shader, should not flatten all the others.
    let tallest = 1.3
        * host::quantile(
            &frames.iter().map(|frame| frame.iter().sum::<f32>().into()).collect::<Vec<_>>(),
            0.9,
        )
        .max(0.01) as f32;

    let (plot, painter) = ui.allocate_painter(egui::vec2(ui.available_width(), 100.0), Sense::hover());
    painter.rect_filled(plot.rect, 2.0, ui.visuals().extreme_bg_color);
    for (column, frame) in frames.iter().enumerate() {
        let [left, right] = [column, column + 1]
            .map(|column| plot.rect.left() + plot.rect.width() * column as f32 / HISTORY_FRAMES as f32);
        let mut bottom = plot.rect.bottom();
        for (index, time) in frame.iter().enumerate() {
            let top = bottom - time / tallest * plot.rect.height();
            painter.rect_filled(
                Rect::from_x_y_ranges(left..=right, top..=std::mem::replace(&mut bottom, top)),
                0.0,
                color(index),
            );
        }
    }
    painter.text(
        plot.rect.left_top(),
        Align2::LEFT_TOP,
        format!("{tallest:.1} ms"),
        FontId::default(),
        Color32::WHITE,
    );
    for (index, name) in ["simulate"].into_iter().chain(STAGES.map(Stage::name)).enumerate() {
        let recent: Vec<_> = frames.iter().rev().take(15).map(|frame| frame[index].into()).collect();
        ui.colored_label(color(index), format!("{name}  {:.2} ms", host::median(&recent)));
    }
}

/// The controls and the words that lie over the picture.
fn picture(ui: &mut Ui, area: Rect, workbench: &mut Workbench) {
    let preview = &mut workbench.preview;
    let response = ui.interact(area, ui.id().with("picture"), Sense::drag());
    let zoom = if response.hovered() { ui.input(|input| input.smooth_scroll_delta.y) } else { 0.0 };
    if response.dragged() || zoom != 0.0 {
        preview.orbit(Vec2::from(<[f32; 2]>::from(response.drag_delta())), zoom);
    }
    let count = if preview.is_split { 2.0 } else { 1.0 };
    let first = area.with_max_x(area.left() + area.width() / count);
    emitter_handle(ui, first, preview);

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
    let hint = "Drag to orbit, scroll to zoom, drag the ring to move the emitter.  N, B: effect.  P: path.";
    painter.text(
        area.center_bottom() - egui::vec2(0.0, 6.0),
        Align2::CENTER_BOTTOM,
        hint,
        FontId::proportional(12.0),
        Color32::LIGHT_GRAY,
    );

    let errors = [&workbench.document.error, &preview.effect_error, &preview.frame_error, &workbench.failure];
    let warnings =
        workbench.document.effect.warnings().into_iter().map(|warning| format!("warning: {warning}"));
    let color = if errors.iter().any(|error| error.is_some()) { ERROR } else { WARNING };
    let text = errors.into_iter().flatten().cloned().chain(warnings).collect::<Vec<_>>().join("\n");
    if !text.is_empty() {
        let words = painter.layout(text, FontId::default(), color, (area.width() - 40.0).max(40.0));
        let corner = area.left_top() + egui::vec2(20.0, 40.0);
        painter.rect_filled(
            Rect::from_min_size(corner, words.size()).expand(8.0),
            4.0,
            Color32::from_rgb(90, 0, 0),
        );
        painter.galley(corner, words, color);
    }
}

/// A ring on the emitter, which moves it parallel to the screen.
fn emitter_handle(ui: &Ui, view: Rect, preview: &mut Preview) {
    let camera = preview.camera(view.aspect_ratio());
    let clip = camera.projection * camera.view * preview.shot.emitter.extend(1.0);
    let center = view.center() + egui::vec2(clip.x, clip.y) / clip.w * view.size() / 2.0;
    if clip.w <= 0.0 || !view.is_positive() || !view.contains(center) {
        return;
    }
    let handle = ui.interact(
        Rect::from_center_size(center, egui::Vec2::splat(24.0)),
        ui.id().with("emitter"),
        Sense::drag(),
    );
    let color =
        if handle.hovered() || handle.dragged() { Color32::WHITE } else { Color32::from_rgb(90, 170, 255) };
    ui.painter().circle_stroke(center, 8.0, (1.5, color));
    let units_in_point = 2.0 * clip.w / (camera.projection.y_axis.y.abs() * view.height());
    let moved = vec2(handle.drag_delta().x, -handle.drag_delta().y) * units_in_point;
    preview.shot.emitter += camera.view.transpose().transform_vector3(moved.extend(0.0));
}

fn dialog(ui: &Ui, workbench: &mut Workbench) {
    let Some(mut dialog) = workbench.dialog.take() else { return };
    let modal = egui::Modal::new(ui.id().with("dialog")).show(ui.ctx(), |ui| match &mut dialog {
        Dialog::Unsaved(command) => unsaved(ui, workbench, command),
        Dialog::Open(name) => path_prompt(ui, "Open an effect file", "Open", name)
            .inspect(|&goes_on| {
                if goes_on {
                    workbench.ask(Command::Open(name.trim().into()));
                }
            })
            .is_some(),
        Dialog::SaveAs(name, next) => {
            let verb = if Path::new(name.trim()).exists() { "Replace that file's effect" } else { "Save" };
            path_prompt(ui, "Save the effect as", verb, name)
                .inspect(|&goes_on| {
                    if goes_on {
                        workbench.save_as_then(name.trim().as_ref(), next.take());
                    }
                })
                .is_some()
        }
    });
    if !(modal.inner || modal.should_close()) {
        workbench.dialog = Some(dialog);
    }
}

/// Returns whether the user has answered.
fn unsaved(ui: &mut Ui, workbench: &mut Workbench, command: &Command) -> bool {
    let is_reload = matches!(command, Command::Reload);
    ui.heading(if is_reload { "The effect has changed on disk" } else { "Save your changes?" });
    ui.label(format!("{} has changes that are not saved.", workbench.document.name));
    ui.horizontal(|ui| {
        if !is_reload && ui.button("Save").clicked() {
            workbench.save_then(Some(command.clone()));
        } else if ui.button(if is_reload { "Reload, and drop my changes" } else { "Drop them" }).clicked() {
            workbench.run(command.clone());
        } else {
            return ui.button(if is_reload { "Keep mine" } else { "Cancel" }).clicked();
        }
        true
    })
    .inner
}

/// Once the user has answered, whether to go on.
fn path_prompt(ui: &mut Ui, title: &str, verb: &str, path: &mut String) -> Option<bool> {
    ui.heading(title);
    ui.add(egui::TextEdit::singleline(path).desired_width(420.0)).request_focus();
    ui.weak(format!("Relative to {}", std::env::current_dir().unwrap_or_default().display()));
    ui.horizontal(|ui| {
        let goes_on = ui.button(verb).clicked() || ui.input(|input| input.key_pressed(Key::Enter));
        (goes_on || ui.button("Cancel").clicked()).then_some(goes_on)
    })
    .inner
}

//! The panel of all that is no part of the effect: the path, the scene, the emitter's flight, and the figures.

use ash_particles::{DebugView, DepthFilter, Settings, SimulationPath, Stage, Stats, Technique};
use egui::{Align2, Color32, FontId, Rect, Sense, Ui};
use host::{STAGES, milliseconds};

use super::playback::{Flight, Path};
use super::preview::{HISTORY_FRAMES, Preview};
use super::widgets;
use super::workbench::{Command, Workbench};

pub fn show(ui: &mut Ui, workbench: &mut Workbench) {
    ui.spacing_mut().slider_width = 60.0;
    drawing(ui, workbench);
    ui.separator();
    ui.heading("Emitter");
    flight(ui, &mut workbench.preview.flight);
    figures(ui, &workbench.preview);
}

fn flight(ui: &mut Ui, flight: &mut Flight) {
    widgets::choice(ui, "path", &mut flight.path, &[Path::Still, Path::Line, Path::Circle, Path::Eight]);
    if flight.path != Path::Still {
        widgets::number(ui, "radius", &mut flight.radius, 0.0..=10.0);
        widgets::number(ui, "seconds a round", &mut flight.seconds, 0.2..=10.0);
    }
    widgets::number(ui, "degrees a second", &mut flight.turn, -360.0..=360.0);
    widgets::number(ui, "scale", &mut flight.scale, 0.1..=5.0);
    for (angle, name) in
        flight.rotation.as_mut().iter_mut().zip(["tilt round X", "turn round Y", "tilt round Z"])
    {
        widgets::number(ui, name, angle, -180.0..=180.0);
    }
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
        for (scene, name) in [
            (host::Scene::Terrain, "terrain"),
            (host::Scene::Night, "night"),
            (host::Scene::Fog, "fog"),
            (host::Scene::Dunes, "dunes"),
        ] {
            ui.radio_value(&mut preview.scene.0, scene, name);
        }
    });
    ui.add_enabled(
        preview.scene.0 == host::Scene::Terrain,
        egui::Checkbox::new(&mut preview.scene.1, "shadows"),
    );
    ui.horizontal(|ui| {
        ui.checkbox(&mut preview.is_split, "split view");
        ui.checkbox(&mut preview.shows_shapes, "shapes");
        ui.checkbox(&mut preview.is_raining, "rain");
    });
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
        widgets::row(ui, "scale", |ui| ui.add(egui::Slider::new(&mut settings.scale, 1..=8)))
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
        ui.colored_label(ui.visuals().error_fg_color, "Full resolution has no such stage.");
    }
}

fn figures(ui: &mut Ui, preview: &Preview) {
    ui.separator();
    ui.heading("Figures");
    let Some(latest) = preview.history.back() else { return };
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

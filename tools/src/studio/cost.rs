//! The tab of what the effect costs, and of the path and the technique that it is drawn with.

use std::collections::VecDeque;
use std::time::Duration;

use ash_particles::{DebugView, DepthFilter, Settings, SimulationPath, Stage, Stats, Technique};
use egui::{Align2, Color32, FontId, Rect, Sense, Ui};
use host::{Device, STAGES, milliseconds};

use super::preview::{HISTORY_FRAMES, Preview};
use super::widgets;

/// Of how many of the window's frames the time is kept.
const INTERFACE_FRAMES: usize = 300;

/// The device that the studio runs on, and how long the window's own thread works for each frame.
pub struct Machine {
    pub name: String,
    pub feedback_obstacle: Option<String>,
    interface_times: VecDeque<Duration>,
}

impl Machine {
    pub fn of(device: &Device) -> Self {
        let feedback_obstacle: Option<String> = device.support.feedback_obstacle().map(Into::into);
        Self { name: device.name.clone(), feedback_obstacle, interface_times: VecDeque::new() }
    }

    pub fn note_interface_time(&mut self, time: Duration) {
        self.interface_times.push_back(time);
        self.interface_times.drain(..self.interface_times.len().saturating_sub(INTERFACE_FRAMES));
    }
}

/// Returns the path that the user has just chosen, if any.
pub fn show(ui: &mut Ui, preview: &mut Preview, machine: &Machine) -> Option<SimulationPath> {
    widgets::heading(ui, "This effect");
    costs(ui, preview);

    widgets::heading(ui, "Simulation");
    let (current, mut chosen) = (preview.frame.as_ref().map(|frame| frame.path), None);
    ui.horizontal(|ui| {
        for (path, obstacle) in [
            (SimulationPath::Feedback, machine.feedback_obstacle.as_deref()),
            (SimulationPath::Compute, None),
        ] {
            let choice = ui.add_enabled(
                obstacle.is_none(),
                egui::RadioButton::new(Some(path) == current, host::path_name(path)),
            );
            if choice.on_hover_text("P").on_disabled_hover_text(obstacle.unwrap_or_default()).clicked() {
                chosen = Some(path).filter(|&path| Some(path) != current);
            }
        }
        ui.add(egui::Label::new(egui::RichText::new(&machine.name).weak()).truncate());
    });

    widgets::heading(ui, "Drawing");
    let controls = &mut preview.controls;
    widgets::flag(ui, "split view", &mut controls.is_split);
    let names: &[&str] = if controls.is_split { &["Left", "Right"] } else { &[""] };
    for (&name, settings) in names.iter().zip(&mut controls.settings) {
        if !name.is_empty() {
            ui.strong(name);
        }
        ui.push_id(name, |ui| view_settings(ui, settings));
    }

    widgets::heading(ui, "Time on the GPU");
    gpu_times(ui, preview);
    let times: Vec<f64> = machine.interface_times.iter().copied().map(milliseconds).collect();
    ui.weak(format!(
        "This window's thread: {:.1} ms a frame, lately at most {:.1}",
        host::median(&times),
        host::quantile(&times, 1.0)
    ));
    chosen
}

fn costs(ui: &mut Ui, preview: &Preview) {
    let Some((stats, effect)) = preview.history.back() else { return };
    let area: f64 = preview.controls.size.map(f64::from).iter().product::<f64>().max(1.0);
    let overdraw =
        |stats: &Stats| stats.views.iter().filter_map(|view| view.pixels).sum::<u64>() as f64 / area;
    let history = || preview.history.iter();
    let most_alive: u64 = history().map(|(_, effect)| effect.alive).max().unwrap_or(0);
    let most_overdraw: f64 = history().map(|(stats, _)| overdraw(stats)).fold(0.0, f64::max);
    let most_bytes: u64 = history().map(|(_, effect)| effect.bytes).max().unwrap_or(0);
    let megabytes = |bytes: u64| bytes as f64 / 1e6;
    for (name, figure, tip) in [
        ("particles", format!("{}, lately at most {most_alive}", effect.alive), "Those that are alive"),
        (
            "overdraw",
            format!("{:.2}×, lately at most {most_overdraw:.2}×", overdraw(stats)),
            "The particle pixels that are shaded, for each pixel of the view",
        ),
        (
            "memory",
            format!(
                "{:.2} MB",
                megabytes(stats.memory.particles + stats.memory.stepping + stats.memory.drawing)
            ),
            "What the device holds now to step and to draw the particles",
        ),
        (
            "budget",
            format!("{:.2} MB for each instance", megabytes(most_bytes)),
            "What it counts against a memory budget, at the most lately. Each particle counts as one of its costliest kind.",
        ),
        (
            "assets",
            format!("{:.2} MB for all instances", megabytes(stats.memory.sprites + stats.memory.geometry)),
            "For its sprites, meshes and fields",
        ),
    ] {
        widgets::row(ui, name, |ui| ui.strong(figure).on_hover_text(tip));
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

fn gpu_times(ui: &mut Ui, preview: &Preview) {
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
    let frames: Vec<_> = preview.history.iter().map(|(stats, _)| times(stats)).collect();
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
    ui.columns(2, |columns| {
        for (index, name) in ["simulate"].into_iter().chain(STAGES.map(Stage::name)).enumerate() {
            let recent: Vec<_> = frames.iter().rev().take(15).map(|frame| frame[index].into()).collect();
            columns[index / 4]
                .colored_label(color(index), format!("{name}  {:.2} ms", host::median(&recent)));
        }
    });
}

//! The tab of what stands round the effect, and of how its emitter moves. None of it is part of the effect.

use egui::Ui;
use host::Scene;

use super::preview::playback::{Flight, Path};
use super::widgets;
use super::workbench::Workbench;

pub fn show(ui: &mut Ui, workbench: &mut Workbench) {
    widgets::heading(ui, "Backdrop");
    let backdrop = &mut workbench.preview.controls.backdrop;
    for (scene, name) in [
        (Scene::Stage, "A neutral stage, with a line every metre"),
        (Scene::Dunes, "Uneven ground at dusk"),
        (Scene::Terrain, "Level ground with pillars"),
        (Scene::Night, "Night, with lamps"),
        (Scene::Fog, "Fog"),
    ] {
        ui.radio_value(&mut backdrop.scene, scene, name);
    }
    ui.add_space(4.0);
    ui.checkbox(&mut backdrop.has_figure, "A figure of 1.8 m");
    if backdrop.scene == Scene::Terrain {
        ui.checkbox(&mut backdrop.has_shadows, "Shadows");
    }
    ui.checkbox(&mut workbench.preview.controls.is_raining, "Rain");
    ui.checkbox(&mut workbench.preview.shows_shapes, "Shapes and handles");

    widgets::heading(ui, "Your own mesh");
    ui.weak("Kinds hit it if they have a collider whose shape is level or depth.");
    ui.horizontal(|ui| {
        if ui.button("Choose a mesh…").clicked() {
            workbench.ask_for_a_level();
        }
        workbench.preview.controls.backdrop.level.take_if(|level| {
            let is_removed: bool = ui.button("Remove").clicked();
            ui.add(egui::Label::new(&level.name).truncate());
            is_removed
        });
    });

    widgets::heading(ui, "Emitter");
    flight(ui, &mut workbench.preview.controls.flight);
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

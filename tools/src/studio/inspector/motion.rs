//! The controls of `[kind.motion]` that are more than the default ones.

use ash_particles::effect::{
    Collider, DistanceField, Field, FieldSolid, Force, Kill, Mesh, Motion, VectorField, Volume,
};
use ash_particles::glam::Vec3;
use egui::Ui;

use super::declared;
use super::picker::Assets;
use crate::studio::widgets::{choice, list};

pub fn control(ui: &mut Ui, key: &str, motion: &mut Motion, assets: &mut Assets) {
    match key {
        "forces" => list(
            ui,
            "motion.forces",
            &mut motion.forces,
            || Some(Force::new(Field::Turbulence, 2.0)),
            |ui, each| force(ui, each, assets),
        ),
        "colliders" => list(
            ui,
            "motion.colliders",
            &mut motion.colliders,
            || Some(Collider::default()),
            |ui, collider| {
                let choices: Vec<Volume> = [solids(), vec![Volume::Depth { thickness: 0.5 }]].concat();
                volume(ui, "collider.shape", &mut collider.shape, &choices, assets);
                declared::all_but(ui, "collider", collider, &[]);
            },
        ),
        "kills" => {
            let below = || Some(Kill::new(Volume::Plane { point: Vec3::NEG_Y, normal: Vec3::Y }));
            list(ui, "motion.kills", &mut motion.kills, below, |ui, kill| {
                volume(ui, "kill.shape", &mut kill.shape, &solids(), assets);
                declared::all_but(ui, "kill", kill, &[]);
            })
        }
        "radius" | "landing" if motion.colliders.is_empty() => {}
        _ => declared::some(ui, "motion", motion, &[key]),
    }
}

fn force(ui: &mut Ui, force: &mut Force, assets: &mut Assets) {
    declared::all_but(ui, "force", force, &[]);
    match force.field {
        Field::Surface => {
            volume(ui, "force.shape", force.shape.get_or_insert(fields()[0]), &fields(), assets)
        }
        Field::Vectors => {
            assets.pick::<VectorField>(ui, "force.file", force.file.get_or_insert("eddies".into()))
        }
        _ => {}
    }
}

fn fields() -> [Volume; 3] {
    [Volume::Mesh(FieldSolid::new("rock")), Volume::Field(FieldSolid::new("choose a file")), Volume::Level {}]
}

/// What colliders and kills can both be.
fn solids() -> Vec<Volume> {
    let center = Vec3::Y * 2.0;
    let plain = [
        Volume::GROUND,
        Volume::Sphere { center, radius: 1.0 },
        Volume::Box { center, size: Vec3::ONE },
        Volume::Capsule { center, radius: 0.5, length: 1.0 },
        Volume::Host {},
    ];
    [&plain[..], &fields()].concat()
}

fn volume(ui: &mut Ui, label: &str, volume: &mut Volume, choices: &[Volume], assets: &mut Assets) {
    choice(ui, label, volume, choices);
    match volume {
        Volume::Mesh(solid) => assets.pick::<Mesh>(ui, "solid.file", &mut solid.file),
        Volume::Field(solid) => assets.pick::<DistanceField>(ui, "solid.file", &mut solid.file),
        _ => {}
    }
    let for_meshes: &[&str] = if matches!(volume, Volume::Mesh(_)) { &[] } else { &["resolution"] };
    declared::all_but(ui, "solid", volume, for_meshes);
}

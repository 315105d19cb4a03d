//! The controls of `[kind.motion]`.

use ash_particles::effect::{
    Anchor, Collider, DistanceField, Field, FieldSolid, FieldUp, Force, Kill, Landing, Mesh, Motion,
    Response, Side, VectorField, Volume,
};
use ash_particles::glam::Vec3;
use egui::Ui;

use super::keys;
use super::picker::Assets;
use super::widgets::{choice, flag, list, number, optional, optional_choice, range, ranges, vector, whole};

pub fn motion(ui: &mut Ui, motion: &mut Motion, assets: &mut Assets) {
    ranges(ui, "motion.acceleration", &mut motion.acceleration, -20.0..=20.0);
    range(ui, "motion.drag", &mut motion.drag, 0.0..=10.0);
    ranges(ui, "motion.wind", &mut motion.wind, -10.0..=10.0);
    number(ui, "motion.world_wind", &mut motion.world_wind, 0.0..=2.0);
    range(ui, "motion.thrust", &mut motion.thrust, -20.0..=20.0);
    range(ui, "motion.damping", &mut motion.damping, 0.0..=20.0);
    range(ui, "motion.radial", &mut motion.radial, -20.0..=20.0);
    range(ui, "motion.tangential", &mut motion.tangential, -20.0..=20.0);
    optional(
        ui,
        "motion.max_speed",
        &mut motion.max_speed,
        || 5.0.into(),
        |ui, limit| range(ui, "motion.max_speed", limit, 0.0..=100.0),
    );
    keys::optional(ui, "motion.speed_over_life", &mut motion.speed_over_life);
    keys::optional(ui, "motion.drag_over_life", &mut motion.drag_over_life);
    if !motion.colliders.is_empty() {
        number(ui, "motion.radius", &mut motion.radius, 0.0..=2.0);
        choice(ui, "motion.landing", &mut motion.landing, &[Landing::Spin, Landing::Still, Landing::Flat]);
    }
    list(
        ui,
        "motion.forces",
        &mut motion.forces,
        || Some(Force::new(Field::Turbulence, 2.0)),
        |ui, each| force(ui, each, assets),
    );
    list(
        ui,
        "motion.colliders",
        &mut motion.colliders,
        || Some(Collider::default()),
        |ui, collider| {
            let choices = [solids(), vec![Volume::Depth { thickness: 0.5 }]].concat();
            volume(ui, "collider", &mut collider.shape, &mut collider.anchor, &choices, assets);
            choice(ui, "collider.response", &mut collider.response, &[Response::Bounce, Response::Die]);
            range(ui, "collider.bounce", &mut collider.bounce, 0.0..=1.0);
            range(ui, "collider.friction", &mut collider.friction, 0.0..=2.0);
            number(ui, "collider.life_cost", &mut collider.life_cost, 0.0..=1.0);
        },
    );
    list(
        ui,
        "motion.kills",
        &mut motion.kills,
        || Some(Kill::new(Volume::Plane { point: Vec3::NEG_Y, normal: Vec3::Y })),
        |ui, kill| {
            volume(ui, "kill", &mut kill.shape, &mut kill.anchor, &solids(), assets);
            choice(ui, "kill.side", &mut kill.side, &[Side::Inside, Side::Outside]);
        },
    );
}

fn force(ui: &mut Ui, force: &mut Force, assets: &mut Assets) {
    use Field::{Attractor, Surface, Turbulence, Vectors, Vortex};
    let mut field = force.field;
    choice(ui, "force.type", &mut field, &[Attractor, Vortex, Turbulence, Vectors, Surface]);
    if force.field != field {
        *force = Force::new(field, force.strength);
    }
    range(ui, "force.strength", &mut force.strength, -30.0..=30.0);
    if field != Vectors {
        range(ui, "force.radius", &mut force.radius, 0.05..=30.0);
    }
    if field == Surface {
        return volume(
            ui,
            "force",
            force.shape.get_or_insert(fields()[0]),
            &mut force.anchor,
            &fields(),
            assets,
        );
    }
    choice(ui, "force.anchor", &mut force.anchor, &[Anchor::Instance, Anchor::World]);
    vector(ui, "force.center", &mut force.center);
    match field {
        Vortex => {
            vector(ui, "force.axis", &mut force.axis);
            range(ui, "force.pull", &mut force.pull, -30.0..=30.0);
        }
        Turbulence => number(ui, "force.speed", &mut force.speed, -3.0..=3.0),
        Vectors => vector_field(ui, force, assets),
        _ => {}
    }
}

fn vector_field(ui: &mut Ui, force: &mut Force, assets: &mut Assets) {
    assets.pick::<VectorField>(ui, "force.file", force.file.get_or_insert("eddies".into()));
    optional(
        ui,
        "force.size",
        &mut force.size,
        || Vec3::splat(4.0),
        |ui, size| vector(ui, "force.size", size),
    );
    vector(ui, "force.rotation", &mut force.rotation);
    flag(ui, "force.tile", &mut force.tile);
    number(ui, "force.follow", &mut force.follow, 0.0..=100.0);
    optional_choice(ui, "force.up", "as its format has it", &mut force.up, &[FieldUp::Y, FieldUp::Z]);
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

/// `owner` is the table that has it.
fn volume(
    ui: &mut Ui,
    owner: &str,
    volume: &mut Volume,
    anchor: &mut Anchor,
    choices: &[Volume],
    assets: &mut Assets,
) {
    choice(ui, &format!("{owner}.shape"), volume, choices);
    let key = if matches!(volume, Volume::Plane { .. }) { "solid.point" } else { "solid.center" };
    if let Volume::Plane { point: place, .. }
    | Volume::Sphere { center: place, .. }
    | Volume::Box { center: place, .. }
    | Volume::Capsule { center: place, .. }
    | Volume::Mesh(FieldSolid { center: place, .. })
    | Volume::Field(FieldSolid { center: place, .. }) = volume
    {
        choice(ui, &format!("{owner}.anchor"), anchor, &[Anchor::Instance, Anchor::World]);
        vector(ui, key, place);
    }
    match volume {
        Volume::Plane { normal, .. } => vector(ui, "solid.normal", normal),
        Volume::Sphere { radius, .. } => number(ui, "solid.radius", radius, 0.01..=10.0),
        Volume::Box { size, .. } => vector(ui, "solid.size", size),
        Volume::Capsule { radius, length, .. } => {
            number(ui, "solid.radius", radius, 0.01..=10.0);
            number(ui, "solid.length", length, 0.0..=10.0);
        }
        Volume::Depth { thickness } => number(ui, "solid.thickness", thickness, 0.01..=5.0),
        Volume::Mesh(solid) => {
            assets.pick::<Mesh>(ui, "solid.file", &mut solid.file);
            optional(
                ui,
                "solid.resolution",
                &mut solid.resolution,
                || 64,
                |ui, nodes| whole(ui, "solid.resolution", nodes, 128),
            );
        }
        Volume::Field(solid) => assets.pick::<DistanceField>(ui, "solid.file", &mut solid.file),
        _ => {}
    }
    if let Volume::Mesh(solid) | Volume::Field(solid) = volume {
        vector(ui, "solid.rotation", &mut solid.rotation);
        number(ui, "solid.scale", &mut solid.scale, 0.01..=20.0);
    }
}

//! The controls of `[kind.motion]`.

use ash_particles::effect::{Anchor, Collider, Field, Force, Kill, Landing, Motion, Response, Side, Volume};
use ash_particles::glam::Vec3;
use egui::Ui;

use super::keys;
use super::widgets::{choice, list, number, optional, range, ranges, vector};

pub fn motion(ui: &mut Ui, motion: &mut Motion) {
    ranges(ui, "acceleration", &mut motion.acceleration, -20.0..=20.0);
    range(ui, "drag", &mut motion.drag, 0.0..=10.0);
    ranges(ui, "wind", &mut motion.wind, -10.0..=10.0);
    number(ui, "world's wind", &mut motion.world_wind, 0.0..=2.0);
    range(ui, "thrust", &mut motion.thrust, -20.0..=20.0);
    range(ui, "damping", &mut motion.damping, 0.0..=20.0);
    range(ui, "radial", &mut motion.radial, -20.0..=20.0);
    range(ui, "tangential", &mut motion.tangential, -20.0..=20.0);
    optional(
        ui,
        "speed limit",
        &mut motion.max_speed,
        || 5.0.into(),
        |ui, limit| range(ui, "max speed", limit, 0.0..=100.0),
    );
    keys::optional(ui, "speed over life", &mut motion.speed_over_life);
    keys::optional(ui, "drag over life", &mut motion.drag_over_life);
    if !motion.colliders.is_empty() {
        number(ui, "own radius", &mut motion.radius, 0.0..=2.0);
        choice(ui, "landing", &mut motion.landing, &[Landing::Spin, Landing::Still, Landing::Flat]);
    }
    list(ui, "force", &mut motion.forces, || Some(Force::new(Field::Turbulence, 2.0)), force);
    list(
        ui,
        "collider",
        &mut motion.colliders,
        || Some(Collider::default()),
        |ui, collider| {
            volume(ui, &mut collider.shape, &mut collider.anchor, &[Volume::Depth { thickness: 0.5 }]);
            choice(ui, "response", &mut collider.response, &[Response::Bounce, Response::Die]);
            range(ui, "bounce", &mut collider.bounce, 0.0..=1.0);
            range(ui, "friction", &mut collider.friction, 0.0..=2.0);
            number(ui, "life cost", &mut collider.life_cost, 0.0..=1.0);
        },
    );
    list(
        ui,
        "kill volume",
        &mut motion.kills,
        || Some(Kill::new(Volume::Plane { point: Vec3::NEG_Y, normal: Vec3::Y })),
        |ui, kill| {
            volume(ui, &mut kill.shape, &mut kill.anchor, &[]);
            choice(ui, "side", &mut kill.side, &[Side::Inside, Side::Outside]);
        },
    );
}

fn force(ui: &mut Ui, force: &mut Force) {
    let field = force.field;
    choice(ui, "type", &mut force.field, &[Field::Attractor, Field::Vortex, Field::Turbulence]);
    if force.field != field {
        (force.axis, force.pull, force.speed) = (Vec3::Y, 0.0.into(), 0.0);
    }
    range(ui, "strength", &mut force.strength, -30.0..=30.0);
    range(ui, "radius", &mut force.radius, 0.05..=30.0);
    vector(ui, "centre", &mut force.center);
    if force.field == Field::Vortex {
        vector(ui, "axis", &mut force.axis);
        range(ui, "pull", &mut force.pull, -30.0..=30.0);
    } else if force.field == Field::Turbulence {
        number(ui, "speed", &mut force.speed, -3.0..=3.0);
    }
}

fn volume(ui: &mut Ui, volume: &mut Volume, anchor: &mut Anchor, more: &[Volume]) {
    let center = Vec3::Y * 2.0;
    choice(
        ui,
        "shape",
        volume,
        &[
            &[
                Volume::GROUND,
                Volume::Sphere { center, radius: 1.0 },
                Volume::Box { center, size: Vec3::ONE },
                Volume::Capsule { center, radius: 0.5, length: 1.0 },
                Volume::Host {},
            ],
            more,
        ]
        .concat(),
    );
    if let Volume::Plane { point: place, .. }
    | Volume::Sphere { center: place, .. }
    | Volume::Box { center: place, .. }
    | Volume::Capsule { center: place, .. } = volume
    {
        choice(ui, "anchor", anchor, &[Anchor::Instance, Anchor::World]);
        vector(ui, "place", place);
    }
    match volume {
        Volume::Plane { normal, .. } => vector(ui, "normal", normal),
        Volume::Sphere { radius, .. } => number(ui, "radius", radius, 0.01..=10.0),
        Volume::Box { size, .. } => vector(ui, "size", size),
        Volume::Capsule { radius, length, .. } => {
            number(ui, "radius", radius, 0.01..=10.0);
            number(ui, "length", length, 0.0..=10.0);
        }
        Volume::Depth { thickness } => number(ui, "thickness", thickness, 0.01..=5.0),
        _ => {}
    }
}

//! A control for every value of an effect. Those that would do nothing are hidden, and put back to their default.

use std::path::Path;

use ash_particles::effect::{
    Anchor, Birth, Blend, Bounds, Burst, Collider, Direction, Effect, Event, Facing, Field, Flicker,
    Flipbook, Force, Kill, Kind, Lod, Look, Motion, Parent, Range, Response, Shape, Side, Space, Sprite,
    Volume,
};
use ash_particles::glam::Vec3;
use egui::{CollapsingHeader, Ui};

use super::widgets::{choice, color, flag, list, number, optional, range, ranges, row, vector, whole};
use super::{keys, parameters};

/// `folder` is where sprite files are looked for.
pub fn effect(ui: &mut Ui, effect: &mut Effect, selected: &mut usize, folder: &Path) {
    CollapsingHeader::new("Effect").show(ui, |ui| timeline(ui, effect));
    let parameters = parameters::edit(ui, effect);
    ui.separator();
    kind_tabs(ui, &mut effect.kinds, selected);

    let names: Vec<_> = effect.kinds.iter().map(|kind| kind.name.clone()).collect();
    let kind = &mut effect.kinds[*selected];
    ui.push_id(*selected, |ui| {
        row(ui, "name", |ui| ui.add(egui::TextEdit::singleline(&mut kind.name).desired_width(150.0)));
        life(ui, &mut kind.life);
        CollapsingHeader::new("Look").default_open(true).show(ui, |ui| look(ui, &mut kind.look, folder));
        let others: Vec<_> = names.iter().filter(|&name| *name != names[*selected]).collect();
        CollapsingHeader::new("Birth").default_open(true).show(ui, |ui| birth(ui, &mut kind.birth, &others));
        CollapsingHeader::new("Motion").default_open(true).show(ui, |ui| motion(ui, &mut kind.motion));
        CollapsingHeader::new("Scale by")
            .show(ui, |ui| parameters::scale_by(ui, &mut kind.scale_by, &parameters));
        CollapsingHeader::new("Report").show(ui, |ui| reports(ui, &mut kind.report));
        kind.report.retain(|&event| event != Event::Collision || !kind.motion.colliders.is_empty());
    });
    let new_name = kind.name.clone();
    if !names.contains(&new_name) {
        let links = effect.kinds.iter_mut().filter_map(|kind| kind.birth.parent.as_mut());
        links.filter(|link| link.kind == names[*selected]).for_each(|link| link.kind = new_name.clone());
    }
}

fn timeline(ui: &mut Ui, effect: &mut Effect) {
    choice(ui, "space", &mut effect.space, &[Space::World, Space::Local]);
    range(ui, "prewarm", &mut effect.prewarm, 0.0..=60.0);
    optional(
        ui,
        "set capacity",
        &mut effect.capacity,
        || 1000,
        |ui, capacity| whole(ui, "capacity", capacity, 1_000_000),
    );
    optional(
        ui,
        "ends",
        &mut effect.duration,
        || 2.0.into(),
        |ui, duration| {
            range(ui, "duration", duration, 0.01..=60.0);
            flag(ui, "looping", &mut effect.looping);
        },
    );
    effect.looping &= effect.duration.is_some();
    optional(
        ui,
        "set bounds",
        &mut effect.bounds,
        || Bounds::new(Vec3::splat(-5.0), Vec3::splat(5.0)),
        |ui, bounds| {
            vector(ui, "min", &mut bounds.min);
            vector(ui, "max", &mut bounds.max);
            bounds.max = bounds.max.max(bounds.min);
        },
    );
    optional(ui, "level of detail", &mut effect.lod, Lod::default, lod);
}

fn lod(ui: &mut Ui, lod: &mut Lod) {
    number(ui, "near", &mut lod.near, 0.0..=1000.0);
    number(ui, "far", &mut lod.far, 0.0..=1000.0);
    lod.far = lod.far.max(lod.near);
    number(ui, "far rate", &mut lod.far_rate, 0.0..=1.0);
    number(ui, "unseen rate", &mut lod.unseen_rate, 0.0..=1.0);
    optional(
        ui,
        "sleeps far off",
        &mut lod.sleep_distance,
        || 200.0,
        |ui, distance| number(ui, "beyond", distance, 0.0..=1000.0),
    );
    optional(
        ui,
        "sleeps unseen",
        &mut lod.sleep_unseen,
        || 1.0,
        |ui, seconds| number(ui, "after", seconds, 0.0..=10.0),
    );
}

fn reports(ui: &mut Ui, report: &mut Vec<Event>) {
    for (label, event) in [("deaths", Event::Death), ("collisions", Event::Collision)] {
        let mut is_reported = report.contains(&event);
        flag(ui, label, &mut is_reported);
        report.retain(|&other| other != event || is_reported);
        report.extend((is_reported && !report.contains(&event)).then_some(event));
    }
}

fn kind_tabs(ui: &mut Ui, kinds: &mut Vec<Kind>, selected: &mut usize) {
    ui.horizontal_wrapped(|ui| {
        kinds
            .iter()
            .enumerate()
            .for_each(|(index, kind)| drop(ui.selectable_value(selected, index, &kind.name)));
        if ui.button("+").on_hover_text("Add a kind").clicked() {
            let unused = (1..)
                .map(|number| format!("kind {number}"))
                .find(|name| kinds.iter().all(|kind| kind.name != *name));
            let mut kind = Kind::new(unused.unwrap_or_default());
            (kind.birth.rate, kind.birth.speed, kind.look.size) = (20.0.into(), 2.0.into(), 0.3.into());
            *selected = kinds.len();
            kinds.push(kind);
        }
        if ui.add_enabled(kinds.len() > 1, egui::Button::new("−")).on_hover_text("Remove this kind").clicked()
        {
            let gone = kinds.remove((*selected).min(kinds.len() - 1));
            kinds.iter_mut().for_each(|kind| drop(kind.birth.parent.take_if(|link| link.kind == gone.name)));
        }
    });
    *selected = (*selected).min(kinds.len() - 1);
}

fn life(ui: &mut Ui, life: &mut Range) {
    let mut is_immortal = life.min.is_infinite();
    if !is_immortal {
        range(ui, "life", life, 0.01..=30.0);
    }
    flag(ui, "immortal", &mut is_immortal);
    if is_immortal != life.min.is_infinite() {
        *life = if is_immortal { f32::INFINITY } else { 1.0 }.into();
    }
}

fn birth(ui: &mut Ui, birth: &mut Birth, other_kinds: &[&String]) {
    range(ui, "rate", &mut birth.rate, 0.0..=10_000.0);
    range(ui, "per distance", &mut birth.per_distance, 0.0..=200.0);
    list(
        ui,
        "burst",
        &mut birth.bursts,
        || Some(Burst::new(20.0)),
        |ui, burst| {
            range(ui, "count", &mut burst.count, 0.0..=5000.0);
            range(ui, "time", &mut burst.time, 0.0..=10.0);
            optional(
                ui,
                "repeats",
                &mut burst.every,
                || 1.0.into(),
                |ui, every| {
                    range(ui, "every", every, 0.01..=10.0);
                    optional(
                        ui,
                        "ends",
                        &mut burst.times,
                        || 3.0.into(),
                        |ui, times| range(ui, "times", times, 1.0..=50.0),
                    );
                },
            );
            burst.times = burst.every.and(burst.times);
        },
    );
    if let Some(&first) = other_kinds.first() {
        optional(
            ui,
            "has a parent",
            &mut birth.parent,
            || Parent::new(first, Event::Death),
            |ui, link| parent(ui, link, other_kinds),
        );
    }
    shape(ui, &mut birth.shape);
    ranges(ui, "offset", &mut birth.offset, -20.0..=20.0);
    ranges(ui, "velocity", &mut birth.velocity, -20.0..=20.0);
    range(ui, "speed", &mut birth.speed, -20.0..=20.0);
    choice(
        ui,
        "direction",
        &mut birth.direction,
        &[Direction::Outward, Direction::Random, Direction::Tangent],
    );
    ranges(ui, "scaled in", &mut birth.direction_scale, -2.0..=2.0);
    range(ui, "inherit velocity", &mut birth.inherit_velocity, -1.0..=1.0);
}

fn parent(ui: &mut Ui, link: &mut Parent, kinds: &[&String]) {
    row(ui, "kind", |ui| {
        egui::ComboBox::from_id_salt("parent").selected_text(&link.kind).show_ui(ui, |ui| {
            kinds.iter().for_each(|&name| drop(ui.selectable_value(&mut link.kind, name.clone(), name)));
        })
    });
    choice(ui, "on", &mut link.on, &[Event::Death, Event::Life, Event::Collision]);
    if link.on == Event::Life {
        range(ui, "every", &mut link.every, 0.001..=2.0);
        link.count = Parent::default().count;
    } else {
        range(ui, "count", &mut link.count, 0.0..=1000.0);
        link.every = Parent::default().every;
    }
    flag(ui, "inherit colour", &mut link.inherit_color);
}

fn shape(ui: &mut Ui, shape: &mut Shape) {
    use Shape::{Ball, Box, Cone, Disc, Line, Point, Ring, Sphere};
    let radius = 1.0.into();
    let all = [
        Point {},
        Sphere { radius },
        Ball { radius },
        Box { size: Range::each([1.0; 3]) },
        Disc { radius },
        Ring { radius },
        Cone { angle: 30.0.into(), radius: 0.0.into() },
        Line { to: Range::each([1.0, 0.0, 0.0]) },
    ];
    choice(ui, "shape", shape, &all);
    if let Sphere { radius } | Ball { radius } | Disc { radius } | Ring { radius } | Cone { radius, .. } =
        shape
    {
        range(ui, "radius", radius, 0.0..=10.0);
    }
    match shape {
        Cone { angle, .. } => range(ui, "angle", angle, 0.0..=180.0),
        Box { size } => ranges(ui, "size", size, 0.0..=20.0),
        Line { to } => ranges(ui, "to", to, -20.0..=20.0),
        _ => {}
    }
}

fn motion(ui: &mut Ui, motion: &mut Motion) {
    ranges(ui, "acceleration", &mut motion.acceleration, -20.0..=20.0);
    range(ui, "drag", &mut motion.drag, 0.0..=10.0);
    ranges(ui, "wind", &mut motion.wind, -10.0..=10.0);
    number(ui, "world's wind", &mut motion.world_wind, 0.0..=2.0);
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

fn look(ui: &mut Ui, look: &mut Look, folder: &Path) {
    range(ui, "size", &mut look.size, 0.0..=20.0);
    range(ui, "aspect", &mut look.aspect, 0.0..=20.0);
    choice(ui, "blend", &mut look.blend, &[Blend::Additive, Blend::Blended, Blend::Opaque]);
    base_color(ui, &mut look.color);
    keys::edit(ui, "colour over life", &mut look.color_over_life);
    keys::edit(ui, "size over life", &mut look.size_over_life);
    facing(ui, look);
    range(ui, "rotation", &mut look.rotation, -360.0..=360.0);
    range(ui, "spin", &mut look.spin, -360.0..=360.0);
    list(
        ui,
        "sprite",
        &mut look.sprites,
        || Sprite::built_in("glow").ok(),
        |ui, each| sprite(ui, each, folder),
    );
    if look.sprites.is_empty() {
        look.flipbook = None;
    } else {
        optional(ui, "flipbook", &mut look.flipbook, || Flipbook::new(4, 4), flipbook);
    }
    optional(ui, "flicker", &mut look.flicker, Flicker::default, |ui, flicker| {
        range(ui, "rate", &mut flicker.rate, 0.0..=120.0);
        range(ui, "brightness", &mut flicker.brightness, 0.0..=1.0);
        range(ui, "colour", &mut flicker.color, 0.0..=1.0);
    });
    range(ui, "lit", &mut look.lit, 0.0..=1.0);
    range(ui, "softness", &mut look.softness, 0.0..=5.0);
    flag(ui, "sharp", &mut look.sharp);
    let [hidden, whole] = &mut look.near_fade;
    number(ui, "hidden within", hidden, 0.0..=10.0);
    number(ui, "whole from", whole, 0.0..=10.0);
    *whole = whole.max(*hidden);
}

fn base_color(ui: &mut Ui, channels: &mut [Range; 4]) {
    if channels[..3].iter().all(|channel| channel.min == channel.max) {
        let mut plain = channels.map(|channel| channel.min);
        color(ui, "colour", &mut plain);
        channels[..3]
            .iter_mut()
            .zip(plain)
            .for_each(|(channel, value)| (channel.min, channel.max) = (value, value));
    }
    range(ui, "opacity", &mut channels[3], 0.0..=1.0);
    CollapsingHeader::new("each channel").show(ui, |ui| {
        channels
            .iter_mut()
            .zip(["red", "green", "blue"])
            .for_each(|(channel, name)| range(ui, name, channel, 0.0..=4.0));
    });
}

fn facing(ui: &mut Ui, look: &mut Look) {
    choice(
        ui,
        "facing",
        &mut look.facing,
        &[Facing::Screen, Facing::Camera, Facing::Axis, Facing::Velocity, Facing::Fixed],
    );
    match look.facing {
        Facing::Axis | Facing::Fixed => vector(ui, "axis", &mut look.axis),
        _ => look.axis = Vec3::Y,
    }
    match look.facing {
        Facing::Velocity => range(ui, "stretch", &mut look.stretch, 0.0..=0.5),
        _ => look.stretch = 0.0.into(),
    }
}

fn sprite(ui: &mut Ui, sprite: &mut Sprite, folder: &Path) {
    let mut chosen = None;
    row(ui, "built in", |ui| {
        egui::ComboBox::from_id_salt("sprite")
            .selected_text(sprite.name().unwrap_or_default())
            .truncate()
            .show_ui(ui, |ui| {
                for name in Sprite::built_in_names() {
                    if ui.selectable_label(sprite.name() == Some(name), name).clicked() {
                        chosen = Some(Sprite::built_in(name));
                    }
                }
            })
    });
    let id = ui.id().with("file");
    let (mut file, mut error): (String, String) = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let field = row(ui, "or a file", |ui| {
        ui.add(egui::TextEdit::singleline(&mut file).hint_text("PNG or DDS").desired_width(150.0))
    });
    if field.lost_focus() && !file.is_empty() {
        chosen = Some(Sprite::from_file(folder.join(&file)));
    }
    match chosen {
        Some(Ok(new)) => (*sprite, error) = (new, String::new()),
        Some(Err(cause)) => error = cause.to_string(),
        None => {}
    }
    if !error.is_empty() {
        ui.colored_label(ui.visuals().error_fg_color, &error);
    }
    ui.data_mut(|data| data.insert_temp(id, (file, error)));
}

fn flipbook(ui: &mut Ui, book: &mut Flipbook) {
    whole(ui, "columns", &mut book.columns, 16);
    whole(ui, "rows", &mut book.rows, 16);
    range(ui, "start", &mut book.start, 0.0..=book.columns as f32 * book.rows as f32);
    flag(ui, "crossfade", &mut book.crossfade);
    optional(ui, "loops", &mut book.fps, || 12.0.into(), |ui, fps| range(ui, "fps", fps, 0.0..=60.0));
}

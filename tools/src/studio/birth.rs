//! The controls of `[kind.birth]`.

use ash_particles::effect::{
    Birth, Burst, Direction, Event, ImageShape, Mesh, MeshPart, MeshShape, Parent, Range, Shape, Spacing,
    Sprite,
};
use ash_particles::glam::Vec3;
use egui::Ui;

use super::keys;
use super::picker::{self, Assets};
use super::widgets::{choice, flag, list, number, optional, range, ranges, row, vector, whole};

pub fn birth(
    ui: &mut Ui,
    birth: &mut Birth,
    other_kinds: &[&String],
    has_duration: bool,
    assets: &mut Assets,
) {
    range(ui, "birth.rate", &mut birth.rate, 0.0..=10_000.0);
    range(ui, "birth.per_distance", &mut birth.per_distance, 0.0..=200.0);
    list(
        ui,
        "birth.bursts",
        &mut birth.bursts,
        || Some(Burst::new(20.0)),
        |ui, burst| {
            range(ui, "burst.count", &mut burst.count, 0.0..=5000.0);
            range(ui, "burst.time", &mut burst.time, 0.0..=10.0);
            optional(
                ui,
                "burst.every",
                &mut burst.every,
                || 1.0.into(),
                |ui, every| {
                    range(ui, "burst.every", every, 0.01..=10.0);
                    optional(
                        ui,
                        "burst.times",
                        &mut burst.times,
                        || 3.0.into(),
                        |ui, times| range(ui, "burst.times", times, 1.0..=50.0),
                    );
                },
            );
            burst.times = burst.every.and(burst.times);
        },
    );
    if let Some(&first) = other_kinds.first() {
        optional(
            ui,
            "birth.parent",
            &mut birth.parent,
            || Parent::new(first, Event::Death),
            |ui, link| parent(ui, link, other_kinds),
        );
    }
    timing(ui, birth, has_duration);
    shape(ui, &mut birth.shape, assets);
    ranges(ui, "birth.offset", &mut birth.offset, -20.0..=20.0);
    ranges(ui, "birth.velocity", &mut birth.velocity, -20.0..=20.0);
    range(ui, "birth.speed", &mut birth.speed, -20.0..=20.0);
    choice(
        ui,
        "birth.direction",
        &mut birth.direction,
        &[Direction::Outward, Direction::Random, Direction::Tangent, Direction::Axis],
    );
    match birth.direction {
        Direction::Axis => vector(ui, "birth.axis", &mut birth.axis),
        _ => birth.axis = Vec3::Y,
    }
    range(ui, "birth.spread", &mut birth.spread, 0.0..=180.0);
    part_of_shape(ui, birth);
    ranges(ui, "birth.direction_scale", &mut birth.direction_scale, -2.0..=2.0);
    range(ui, "birth.inherit_velocity", &mut birth.inherit_velocity, -1.0..=1.0);
}

fn timing(ui: &mut Ui, birth: &mut Birth, has_duration: bool) {
    number(ui, "birth.start", &mut birth.start, 0.0..=10.0);
    optional(
        ui,
        "birth.end",
        &mut birth.end,
        || birth.start + 1.0,
        |ui, end| number(ui, "birth.end", end, 0.0..=10.0),
    );
    birth.end = birth.end.map(|end| end.max(birth.start + 0.01));
    if has_duration || birth.end.is_some() {
        keys::optional(ui, "birth.rate_over_time", &mut birth.rate_over_time);
    }
    flag(ui, "birth.flash", &mut birth.flash);
}

fn part_of_shape(ui: &mut Ui, birth: &mut Birth) {
    use Shape::{Ball, Box, Cone, Cylinder, Disc, Line};
    let mut up_to = |label, value: &mut Range, most: f32| {
        if most > 0.0 {
            range(ui, label, value, 0.0..=most);
        }
        (value.min, value.max) = (value.min.min(most), value.max.min(most));
    };
    let radius = match birth.shape {
        Ball { radius } | Disc { radius } | Cone { radius, .. } | Cylinder { radius, .. } => radius.max,
        _ => 0.0,
    };
    up_to("birth.inner_radius", &mut birth.inner_radius, radius);
    up_to(
        "birth.inner_angle",
        &mut birth.inner_angle,
        if let Cone { angle, .. } = birth.shape { angle.max } else { birth.spread.max },
    );
    match birth.shape {
        Box { .. } | Line { .. } | Shape::Mesh(_) | Shape::Image(_) | Shape::Host {} => {
            birth.arc = Birth::default().arc
        }
        _ => up_to("birth.arc", &mut birth.arc, 360.0),
    }
    match birth.shape {
        Box { .. }
        | Shape::Image(_)
        | Shape::Mesh(MeshShape { on: MeshPart::Surface | MeshPart::Inside, .. }) => {
            birth.spacing = Spacing::Random
        }
        _ => choice(ui, "birth.spacing", &mut birth.spacing, &[Spacing::Random, Spacing::Even]),
    }
    match birth.spacing {
        Spacing::Even => optional(
            ui,
            "birth.places",
            &mut birth.places,
            || 12,
            |ui, places| whole(ui, "birth.places", places, 100),
        ),
        _ => birth.places = None,
    }
}

fn parent(ui: &mut Ui, link: &mut Parent, kinds: &[&String]) {
    row(ui, "parent.kind", |ui| {
        egui::ComboBox::from_id_salt("parent").selected_text(&link.kind).show_ui(ui, |ui| {
            kinds.iter().for_each(|&name| drop(ui.selectable_value(&mut link.kind, name.clone(), name)));
        })
    });
    choice(ui, "parent.on", &mut link.on, &[Event::Birth, Event::Death, Event::Life, Event::Collision]);
    if link.on == Event::Life {
        range(ui, "parent.every", &mut link.every, 0.001..=2.0);
        link.count = Parent::default().count;
    } else {
        range(ui, "parent.count", &mut link.count, 0.0..=1000.0);
        link.every = Parent::default().every;
    }
    flag(ui, "parent.inherit_color", &mut link.inherit_color);
}

fn shape(ui: &mut Ui, shape: &mut Shape, assets: &mut Assets) {
    use Shape::{Ball, Box, Cone, Cylinder, Disc, Line, Point, Ring, Sphere};
    let radius = 1.0.into();
    let all = [
        Point {},
        Sphere { radius },
        Ball { radius },
        Box { size: Range::each([1.0; 3]) },
        Disc { radius },
        Ring { radius },
        Cone { angle: 30.0.into(), radius: 0.0.into() },
        Cylinder { radius, height: 2.0.into() },
        Line { to: Range::each([1.0, 0.0, 0.0]) },
        Shape::Mesh(MeshShape::new("knot")),
        Shape::Image(ImageShape::new("star")),
        Shape::Host {},
    ];
    choice(ui, "birth.shape", shape, &all);
    if let Sphere { radius }
    | Ball { radius }
    | Disc { radius }
    | Ring { radius }
    | Cone { radius, .. }
    | Cylinder { radius, .. } = shape
    {
        range(ui, "shape.radius", radius, 0.0..=10.0);
    }
    match shape {
        Cone { angle, .. } => range(ui, "shape.angle", angle, 0.0..=180.0),
        Box { size } => ranges(ui, "shape.size", size, 0.0..=20.0),
        Cylinder { height, .. } => range(ui, "shape.height", height, 0.0..=20.0),
        Line { to } => ranges(ui, "shape.to", to, -20.0..=20.0),
        Shape::Mesh(shape) => mesh_shape(ui, shape, assets),
        Shape::Image(shape) => {
            assets.pick::<Sprite>(ui, "shape.file", &mut shape.file);
            number(ui, "shape.width", &mut shape.width, 0.01..=20.0);
            flag(ui, "shape.colored", &mut shape.colored);
            picker::alpha(ui, "shape.alpha", &mut shape.alpha);
        }
        _ => {}
    }
}

fn mesh_shape(ui: &mut Ui, shape: &mut MeshShape, assets: &mut Assets) {
    assets.pick::<Mesh>(ui, "shape.file", &mut shape.file);
    choice(ui, "shape.on", &mut shape.on, &[MeshPart::Surface, MeshPart::Vertices, MeshPart::Inside]);
    number(ui, "shape.scale", &mut shape.scale, 0.01..=20.0);
    flag(ui, "shape.colored", &mut shape.colored);
    match shape.colored {
        true => optional(
            ui,
            "shape.sprite",
            &mut shape.sprite,
            || "puff".into(),
            |ui, name| assets.pick::<Sprite>(ui, "shape.sprite", name),
        ),
        false => shape.sprite = None,
    }
}

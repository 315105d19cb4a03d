//! The controls of `[kind.birth]` that are more than the default ones.

use ash_particles::effect::{Birth, Burst, Event, ImageShape, Mesh, MeshShape, Parent, Range, Shape, Sprite};
use egui::Ui;

use super::declared;
use super::picker::Assets;
use crate::studio::widgets::{choice, list, optional, row};

pub fn control(ui: &mut Ui, key: &str, birth: &mut Birth, has_duration: bool, assets: &mut Assets) {
    match key {
        "bursts" => list(
            ui,
            "birth.bursts",
            &mut birth.bursts,
            || Some(Burst::new(1.0)),
            |ui, burst| declared::all_but(ui, "burst", burst, &[]),
        ),
        "shape" => shape(ui, &mut birth.shape, assets),
        "rate_over_time" if !has_duration && birth.end.is_none() => {}
        _ => declared::some(ui, "birth", birth, &[key]),
    }
}

/// Keeps each value that has another as its bound within that.
pub fn keep_in_order(birth: &mut Birth) {
    use Shape::{Ball, Cone, Cylinder, Disc};
    let limit =
        |value: &mut Range, most: f32| (value.min, value.max) = (value.min.min(most), value.max.min(most));
    if let Ball { radius } | Disc { radius } | Cone { radius, .. } | Cylinder { radius, .. } = birth.shape {
        limit(&mut birth.inner_radius, radius.max);
    }
    limit(
        &mut birth.inner_angle,
        if let Cone { angle, .. } = birth.shape { angle.max } else { birth.spread.max },
    );
    birth.end = birth.end.map(|end| if end > birth.start { end } else { birth.start + 0.01 });
}

/// `others` are the names of the other kinds.
pub fn parent(ui: &mut Ui, parent: &mut Option<Parent>, others: &[String]) {
    let Some(first) = others.first() else { return drop(ui.weak("There is no other kind to be born from.")) };
    let new = || Parent::new(first, Event::Death);
    optional(ui, "birth.parent", parent, new, |ui, link| {
        row(ui, "parent.kind", |ui| {
            egui::ComboBox::from_id_salt("parent").selected_text(&link.kind).show_ui(ui, |ui| {
                others.iter().for_each(|name| drop(ui.selectable_value(&mut link.kind, name.clone(), name)));
            })
        });
        declared::all_but(ui, "parent", link, &[]);
    });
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
        Shape::Target {},
    ];
    choice(ui, "birth.shape", shape, &all);
    declared::all_but(ui, "shape", shape, &[]);
    match shape {
        Shape::Image(image) => assets.pick::<Sprite>(ui, "shape.file", &mut image.file),
        Shape::Mesh(mesh) => {
            assets.pick::<Mesh>(ui, "shape.file", &mut mesh.file);
            if mesh.colored {
                optional(
                    ui,
                    "shape.sprite",
                    &mut mesh.sprite,
                    || "puff".into(),
                    |ui, name| assets.pick::<Sprite>(ui, "shape.sprite", name),
                );
            }
        }
        _ => {}
    }
}

//! A kind's shape, forces and solids, and the effect's bounds, target and lights, drawn in the view with handles.

use ash_particles::effect::{
    Anchor, Asset, AssetName, Birth, Bounds, Effect, Field, Force, Kind, Mesh, Range, Shape, Space, Volume,
};
use ash_particles::glam::{Affine3A, EulerRot, Quat, Vec3, vec3};
use egui::Color32;

use super::overlay::{Overlay, tidy};
use super::preview::playback::turned_by;

const BIRTH: Color32 = Color32::from_rgb(120, 230, 130);
const FORCE: Color32 = Color32::from_rgb(200, 140, 255);
const COLLIDER: Color32 = Color32::from_rgb(255, 160, 40);
const KILL: Color32 = Color32::from_rgb(255, 100, 120);
const TARGET: Color32 = Color32::from_rgb(80, 225, 235);
const LIGHT: Color32 = Color32::from_rgb(255, 240, 130);
const BOUNDS: Color32 = Color32::from_rgb(130, 140, 160);

/// `selected` is a kind, or `None` for the whole effect. `instance` is where the instance is now, and `known` its bounds in the world.
pub fn show(
    overlay: Overlay,
    effect: &mut Effect,
    selected: Option<usize>,
    instance: Affine3A,
    known: Option<Bounds>,
) {
    match (&mut effect.bounds, known) {
        (Some(Bounds { min, max, .. }), _) => {
            let overlay = overlay.of("bounds", instance, BOUNDS);
            overlay.cuboid(min.midpoint(*max), *max - *min);
            overlay.drag("the bounds' min", min);
            overlay.drag("the bounds' max", max);
            *max = max.max(*min);
        }
        (None, Some(Bounds { min, max, .. })) if selected.is_none() => overlay
            .of("bounds", Affine3A::IDENTITY, BOUNDS.gamma_multiply(0.5))
            .cuboid(min.midpoint(max), max - min),
        (None, _) => {}
    }
    target_and_lights(overlay, effect, instance, selected.is_none());
    let extent = |name: &AssetName| match effect.assets.get(name) {
        Some(Asset::Mesh(mesh)) => Some(mesh.bounds()),
        Some(_) => None,
        None => Mesh::built_in(name.as_str()).ok().map(|mesh| mesh.bounds()),
    };
    let Some(kind) = selected.and_then(|index| effect.kinds.get_mut(index)) else { return };
    let frame = |anchor| match anchor {
        Anchor::World => Affine3A::IDENTITY,
        Anchor::Target => instance * Affine3A::from_translation(effect.target),
        _ => instance,
    };
    // Handles keep their lengths, which the target's space would stretch.
    if kind.space.unwrap_or(effect.space) == Space::Target {
        return;
    }
    if kind.birth.parent.is_none() {
        let [x, y, z] = kind.rotation.to_array().map(f32::to_radians);
        let axes: Affine3A = instance * Affine3A::from_quat(Quat::from_euler(EulerRot::ZYX, z, y, x));
        birth(overlay.of("birth", axes, BIRTH), &mut kind.birth, &extent);
    }
    for (index, each) in kind.motion.forces.iter_mut().enumerate() {
        force(overlay.of(("force", index), frame(each.anchor), FORCE), each, &extent);
    }
    for (index, kill) in kind.motion.kills.iter_mut().enumerate() {
        solid(overlay.of(("kill", index), frame(kill.anchor), KILL), &mut kill.shape, &extent);
    }
    for (index, collider) in kind.motion.colliders.iter_mut().enumerate() {
        solid(
            overlay.of(("collider", index), frame(collider.anchor), COLLIDER),
            &mut collider.shape,
            &extent,
        );
    }
}

fn uses_target(effect: &Effect) -> bool {
    let is_used_by = |Kind { space, birth, motion, .. }: &Kind| {
        let forces = motion.forces.iter().map(|force| force.anchor);
        let mut anchors = forces
            .chain(motion.colliders.iter().map(|it| it.anchor))
            .chain(motion.kills.iter().map(|it| it.anchor));
        space.unwrap_or(effect.space) == Space::Target
            || birth.shape == Shape::Target {}
            || anchors.any(|anchor| anchor == Anchor::Target)
    };
    effect.kinds.iter().any(is_used_by) || effect.lights.iter().any(|light| !light.toward_target.is_empty())
}

fn target_and_lights(overlay: Overlay, effect: &mut Effect, instance: Affine3A, shows_lights: bool) {
    if uses_target(effect) {
        let overlay = overlay.of("target", instance, TARGET);
        overlay.line([Vec3::ZERO, effect.target]);
        overlay.drag("the target", &mut effect.target);
    }
    for (index, light) in effect.lights.iter_mut().enumerate().filter(|_| shows_lights) {
        // A light that stays part of the way to the target has its handles there.
        let share: f32 = light.toward_target.first().map_or(0.0, |key| key.value);
        let overlay =
            overlay.of(("light", index), instance * Affine3A::from_translation(effect.target * share), LIGHT);
        overlay.circle(light.position, Vec3::Y, light.range);
        overlay.stretch(
            &format!("the range of light {}", index + 1),
            light.position,
            Vec3::NEG_Z,
            &mut light.range,
        );
        overlay.drag(&format!("light {}", index + 1), &mut light.position);
    }
}

/// The box of a mesh, by its name.
type Extent<'a> = &'a dyn Fn(&AssetName) -> Option<Bounds>;

fn mesh_box(overlay: Overlay, bounds: Option<Bounds>, scale: f32) {
    bounds
        .into_iter()
        .for_each(|Bounds { min, max, .. }| overlay.cuboid(min.midpoint(max) * scale, (max - min) * scale));
}

/// The handle is at its greatest value, and the least keeps its share of that.
fn stretch_range(overlay: Overlay, name: &str, way: Vec3, range: &mut Range) {
    let was = *range;
    overlay.stretch(name, Vec3::ZERO, way, &mut range.max);
    if range.max != was.max {
        range.min =
            if was.min == was.max { range.max } else { tidy(was.min * range.max / was.max).min(range.max) };
    }
}

fn drag_ranges(overlay: Overlay, name: &str, ranges: &mut [Range; 3]) -> Vec3 {
    let middle = Vec3::from(ranges.map(|range| range.min.midpoint(range.max)));
    for (range, moved) in
        ranges.iter_mut().zip(overlay.handle(name, middle).into_iter().flat_map(|moved| moved.to_array()))
    {
        (range.min, range.max) = (tidy(range.min + moved), tidy(range.max + moved));
    }
    middle
}

fn birth(overlay: Overlay, birth: &mut Birth, extent: Extent) {
    let overlay =
        overlay.within(Affine3A::from_translation(drag_ranges(overlay, "offset", &mut birth.offset)));
    let arc: f32 = birth.arc.max.to_radians();
    match &mut birth.shape {
        Shape::Sphere { radius } | Shape::Ball { radius } => overlay.wedge(radius.max, arc),
        Shape::Disc { radius } | Shape::Ring { radius } => overlay.arc(Vec3::ZERO, radius.max, arc),
        Shape::Cone { angle, radius } => {
            let (outward, up) = angle.max.to_radians().sin_cos();
            overlay.tube([(Vec3::ZERO, radius.max), (Vec3::Y * up, radius.max + outward)], arc);
        }
        Shape::Cylinder { radius, height } => {
            overlay.tube([-0.5, 0.5].map(|end| (Vec3::Y * end * height.max, radius.max)), arc);
            stretch_range(overlay, "height", Vec3::Y / 2.0, height);
        }
        Shape::Box { size } => {
            overlay.cuboid(Vec3::ZERO, size.map(|side| side.max).into());
            for ((side, axis), name) in
                size.iter_mut().zip(Vec3::AXES).zip(SIDES).filter(|((side, _), _)| side.max > 0.0)
            {
                stretch_range(overlay, name, axis / 2.0, side);
            }
        }
        Shape::Line { to } => overlay.line([Vec3::ZERO, drag_ranges(overlay, "to", to)]),
        Shape::Mesh(mesh) => {
            mesh_box(overlay, extent(&mesh.file), mesh.scale);
            overlay.stretch("scale", Vec3::ZERO, Vec3::X / 2.0, &mut mesh.scale);
        }
        Shape::Image(image) => {
            overlay.cuboid(Vec3::ZERO, vec3(image.width, image.width, 0.0));
            overlay.stretch("width", Vec3::ZERO, Vec3::X / 2.0, &mut image.width);
        }
        _ => {}
    }
    if let Shape::Sphere { radius }
    | Shape::Ball { radius }
    | Shape::Disc { radius }
    | Shape::Ring { radius }
    | Shape::Cone { radius, .. }
    | Shape::Cylinder { radius, .. } = &mut birth.shape
        && radius.max > 0.0
    {
        stretch_range(overlay, "radius", Vec3::X, radius);
    }
}

const SIDES: [&str; 3] = ["size x", "size y", "size z"];

fn sized_box(overlay: Overlay, center: Vec3, size: &mut Vec3) {
    overlay.cuboid(center, *size);
    for axis in 0..3 {
        // A side of a field that is mirrored is negative.
        let (sign, mut side) = (size[axis].signum(), size[axis].abs());
        overlay.stretch(SIDES[axis], center, Vec3::AXES[axis] / 2.0, &mut side);
        size[axis] = sign * side;
    }
}

fn force(overlay: Overlay, force: &mut Force, extent: Extent) {
    if let Some(shape) = &mut force.shape {
        return solid(overlay, shape, extent);
    }
    let own = overlay.within(Affine3A::from_rotation_translation(turned_by(force.rotation), force.center));
    match (force.field, &mut force.size) {
        // It is everywhere.
        (Field::Turbulence, _) => return,
        (Field::Vectors, Some(size)) => sized_box(own, Vec3::ZERO, size),
        (Field::Vectors, None) => {}
        (Field::Vortex, _) => {
            let axis = force.axis.normalize_or(Vec3::Y);
            own.circle(Vec3::ZERO, axis, force.radius.max);
            own.line([-axis, axis].map(|end| end * force.radius.max));
            stretch_range(
                own,
                "the force's radius",
                Quat::from_rotation_arc(Vec3::Y, axis) * Vec3::X,
                &mut force.radius,
            );
        }
        _ => {
            own.sphere(Vec3::ZERO, force.radius.max);
            stretch_range(own, "the force's radius", Vec3::X, &mut force.radius);
        }
    }
    overlay.drag("the force's center", &mut force.center);
}

fn solid(overlay: Overlay, volume: &mut Volume, extent: Extent) {
    match volume {
        Volume::Plane { point, normal } => {
            let normal = normal.normalize_or(Vec3::Y);
            let [a, b] = [Vec3::X, Vec3::Z].map(|axis| Quat::from_rotation_arc(Vec3::Y, normal) * axis);
            for (offset, (along, across)) in (-2..=2).flat_map(|offset| [(offset, (a, b)), (offset, (b, a))])
            {
                overlay.line([-2.0, 2.0].map(|end| *point + along * end + across * offset as f32));
            }
            // At its edge, since the emitter is often in its middle.
            let moved = overlay.handle("the plane", *point + 2.0 * a);
            *point = moved.map_or(*point, |moved| (*point + moved.project_onto(normal)).map(tidy));
        }
        Volume::Sphere { center, radius } => {
            overlay.sphere(*center, *radius);
            overlay.stretch("radius", *center, Vec3::X, radius);
        }
        Volume::Capsule { center, radius, length } => {
            let ends = [-0.5, 0.5].map(|end| (*center + Vec3::Y * end * *length, *radius));
            overlay.tube(ends, std::f32::consts::TAU);
            ends.into_iter().for_each(|(center, radius)| overlay.sphere(center, radius));
            overlay.stretch("radius", *center, Vec3::X, radius);
            overlay.stretch("length", *center, Vec3::Y / 2.0, length);
        }
        Volume::Box { center, size } => sized_box(overlay, *center, size),
        Volume::Mesh(solid) | Volume::Field(solid) => {
            let own =
                overlay.within(Affine3A::from_rotation_translation(turned_by(solid.rotation), solid.center));
            mesh_box(own, extent(&solid.file), solid.scale);
            own.stretch("scale", Vec3::ZERO, Vec3::X / 2.0, &mut solid.scale);
            overlay.drag("center", &mut solid.center);
        }
        _ => {}
    }
    if let Volume::Sphere { center, .. } | Volume::Capsule { center, .. } | Volume::Box { center, .. } =
        volume
    {
        overlay.drag("center", center);
    }
}

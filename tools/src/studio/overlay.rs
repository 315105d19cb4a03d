//! Lines and handles over the picture, at places in the world.

use std::f32::consts::TAU;

use ash_particles::Camera;
use ash_particles::glam::{Affine3A, Mat4, Vec2, Vec3, vec3};
use egui::{Color32, CursorIcon, Id, Pos2, Rect, Sense, Ui};

/// Draws in the space of `frame`.
#[derive(Clone, Copy)]
pub struct Overlay<'a> {
    ui: &'a Ui,
    view: Rect,
    camera: Camera,
    pub frame: Affine3A,
    pub color: Color32,
    id: Id,
}

impl<'a> Overlay<'a> {
    pub fn new(ui: &'a Ui, view: Rect, camera: Camera) -> Self {
        Self {
            ui,
            view,
            camera,
            frame: Affine3A::IDENTITY,
            color: Color32::WHITE,
            id: ui.id().with("overlay"),
        }
    }

    /// For one thing, whose handles `name` tells from all others.
    pub fn of(self, name: impl std::hash::Hash + std::fmt::Debug, frame: Affine3A, color: Color32) -> Self {
        Self { frame, color, id: self.id.with(name), ..self }
    }

    /// With a space within its own.
    pub fn within(self, inner: Affine3A) -> Self {
        Self { frame: self.frame * inner, ..self }
    }

    /// Where a point is in the window, and its distance ahead. `None` is behind the camera.
    fn project(&self, point: Vec3) -> Option<(Pos2, f32)> {
        let clip = self.camera.projection * self.camera.view * Mat4::from(self.frame) * point.extend(1.0);
        (clip.w > 1e-3).then(|| {
            (self.view.center() + egui::vec2(clip.x, clip.y) / clip.w * self.view.size() / 2.0, clip.w)
        })
    }

    pub fn line(&self, points: impl IntoIterator<Item = Vec3>) {
        let (points, painter): (Vec<_>, _) =
            (points.into_iter().map(|point| self.project(point)).collect(), self.ui.painter_at(self.view));
        for pair in points.windows(2) {
            if let [Some((from, _)), Some((to, _))] = *pair {
                painter.line_segment([from, to], (1.0, self.color.gamma_multiply(0.6)));
            }
        }
    }

    pub fn circle(&self, center: Vec3, axis: Vec3, radius: f32) {
        let (a, b) = axis.normalize_or(Vec3::Y).any_orthonormal_pair();
        self.line(
            (0..=48)
                .map(|step| Vec2::from_angle(step as f32 / 48.0 * TAU) * radius)
                .map(|way| center + a * way.x + b * way.y),
        );
    }

    pub fn sphere(&self, center: Vec3, radius: f32) {
        Vec3::AXES.into_iter().for_each(|axis| self.circle(center, axis, radius));
    }

    /// So many radians of a circle round Y, from +X toward +Z.
    pub fn arc(&self, center: Vec3, radius: f32, angle: f32) {
        self.line((0..=48).map(|step| center + outward(angle * step as f32 / 48.0) * radius));
    }

    /// The part of a sphere round the origin that lies over such an arc.
    pub fn wedge(&self, radius: f32, angle: f32) {
        self.arc(Vec3::ZERO, radius, angle);
        for way in (0..=4).map(|step| outward(angle * step as f32 / 4.0)) {
            let down_a_side = (0..=24).map(|step| (step as f32 / 48.0 * TAU).sin_cos());
            self.line(down_a_side.map(|(out, up)| (way * out + Vec3::Y * up) * radius));
        }
    }

    /// The side of a cylinder or a cone along Y over such an arc, from the middle and the radius of each end.
    pub fn tube(&self, ends: [(Vec3, f32); 2], angle: f32) {
        ends.into_iter().for_each(|(center, radius)| self.arc(center, radius, angle));
        for way in (0..=4).map(|step| outward(angle * step as f32 / 4.0)) {
            self.line(ends.map(|(center, radius)| center + way * radius));
        }
    }

    pub fn cuboid(&self, center: Vec3, size: Vec3) {
        let corner = |bits: u32| {
            center + size * (vec3((bits & 1) as f32, (bits >> 1 & 1) as f32, (bits >> 2) as f32) - 0.5)
        };
        for (from, step) in
            (0..8).flat_map(|from| [1, 2, 4].map(|step| (from, step))).filter(|(from, step)| from & step == 0)
        {
            self.line([corner(from), corner(from | step)]);
        }
    }

    /// A dot that is dragged parallel to the screen. Returns how far, in this frame, if at all.
    pub fn handle(&self, name: &str, place: Vec3) -> Option<Vec3> {
        let (center, ahead) = self.project(place).filter(|(center, _)| self.view.contains(*center))?;
        let side = if name == Self::EMITTER { 26.0 } else { 12.0 };
        let response = self.ui.interact(
            Rect::from_center_size(center, egui::Vec2::splat(side)),
            self.id.with(name),
            Sense::drag(),
        );
        let response = response.on_hover_cursor(CursorIcon::Grab).on_hover_text(name);
        let color = if response.hovered() || response.dragged() { Color32::WHITE } else { self.color };
        if name == Self::EMITTER {
            self.ui.painter().circle_stroke(center, 11.0, (1.5, color));
        } else {
            self.ui.painter().circle(center, 5.0, color, (1.0, Color32::BLACK));
        }
        let units_in_point = 2.0 * ahead / (self.camera.projection.y_axis.y.abs() * self.view.height());
        let moved = vec3(response.drag_delta().x, -response.drag_delta().y, 0.0) * units_in_point;
        (moved != Vec3::ZERO).then(|| {
            self.frame.inverse().transform_vector3(self.camera.view.transpose().transform_vector3(moved))
        })
    }

    /// The one handle that is a ring, so that another can lie within it.
    pub const EMITTER: &'static str = "the emitter";

    /// A handle that moves a place.
    pub fn drag(&self, name: &str, place: &mut Vec3) {
        *place = self.handle(name, *place).map_or(*place, |moved| (*place + moved).map(tidy));
    }

    /// A handle at `length` times `way` from `origin`, which changes that length.
    pub fn stretch(&self, name: &str, origin: Vec3, way: Vec3, length: &mut f32) {
        let moved = self.handle(name, origin + way * *length);
        *length =
            moved.map_or(*length, |moved| tidy(*length + moved.dot(way) / way.length_squared()).max(1e-3));
    }
}

/// The direction so many radians from +X toward +Z.
fn outward(angle: f32) -> Vec3 {
    vec3(angle.cos(), 0.0, angle.sin())
}

/// To a thousandth, for a file that people read.
pub fn tidy(number: f32) -> f32 {
    (number * 1e3).round() / 1e3
}

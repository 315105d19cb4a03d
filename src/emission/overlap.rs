//! Whether solids can meet what is within a box.

use glam::Vec3;

use super::Pose;
use super::world::HostCollider;
use crate::asset::DistanceGrid;
use crate::effect::{Bounds, Volume};

/// Whether a collider can meet anything within `bounds`, on its way through a step.
pub fn may_touch(collider: &HostCollider, bounds: Bounds) -> bool {
    let [from, to] = collider.poses();
    match own_box(collider.shape) {
        Some(own) if from.rotation == to.rotation => {
            from.bounds_in_world(own).union(to.bounds_in_world(own)).touches(bounds)
        }
        Some(own) => {
            let way = Bounds::point(from.origin).union(Bounds::point(to.origin));
            way.grown(own.reach() * from.scale.max(to.scale)).touches(bounds)
        }
        None => {
            from.rotation != to.rotation
                || [from, to].iter().any(|&pose| depth_in(collider.shape, pose, bounds) > 0.0)
        }
    }
}

/// `None` for a solid without end.
fn own_box(shape: Volume) -> Option<Bounds> {
    let (center, half) = match shape {
        Volume::Sphere { center, radius } => (center, Vec3::splat(radius)),
        Volume::Capsule { center, radius, length } => (center, radius + Vec3::Y * length / 2.0),
        Volume::Box { center, size } => (center, size / 2.0),
        _ => return None,
    };
    Some(Bounds::new(center - half, center + half))
}

/// At most how deep within a solid any of `bounds` lies.
pub fn depth_in(shape: Volume, pose: Pose, bounds: Bounds) -> f32 {
    match (shape, own_box(shape)) {
        (Volume::Plane { point, normal }, _) => {
            let (point, normal) =
                (pose.origin + pose.rotation * point * pose.scale, pose.rotation * normal.normalize());
            (bounds.half_size().dot(normal.abs()) - (bounds.center() - point).dot(normal)).max(0.0)
        }
        (_, Some(own)) if pose.bounds_in_world(own).touches(bounds) => {
            own.half_size().min_element() * pose.scale
        }
        _ => 0.0,
    }
}

/// At most how far a distance field pushes any of `bounds` to get it out. Its slopes need not lead straight there.
pub fn depth_in_field(grid: &DistanceGrid, pose: Pose, bounds: Bounds) -> f32 {
    let radius = bounds.half_size().length() / pose.scale;
    // Between nodes the values can change √3 times as fast as along an axis.
    let deepest =
        3_f32.sqrt() * radius / grid.safe_share + grid.cell - grid.distance(pose.to_local(bounds.center()));
    (2.0 * deepest).clamp(0.0, 2.0 * grid.first.distance(grid.last())) * pose.scale
}

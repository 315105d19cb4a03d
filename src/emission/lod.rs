//! Who can see an instance, and how much of its work is worth doing.

use glam::{DMat4, DVec3, DVec4, Vec3};

use crate::effect::{Bounds, Lod};

/// A camera, as far as culling needs it.
#[derive(Clone, Copy, Debug)]
pub struct Viewer {
    position: DVec3,
    /// Each is positive on the inside.
    planes: [DVec4; 6],
    mask: u32,
}

impl Viewer {
    pub fn new(world_to_clip: DMat4, position: DVec3, mask: u32) -> Self {
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| world_to_clip.row(row));
        Self { position, planes: [w + x, w - x, w + y, w - y, z, w - z], mask }
    }

    /// Whether it shows instances with this mask.
    pub fn admits(&self, mask: u32) -> bool {
        self.mask & mask != 0
    }

    /// `None` is everywhere.
    #[inline]
    pub fn may_see(&self, bounds: Option<Bounds>) -> bool {
        let Some(bounds) = bounds else { return true };
        let (center, half) =
            (bounds.center().as_dvec3().extend(1.0), bounds.half_size().as_dvec3().extend(0.0));
        self.planes.iter().all(|plane| plane.dot(center) + plane.abs().dot(half) >= 0.0)
    }

    pub fn shift(&mut self, offset: Vec3) {
        self.position += offset.as_dvec3();
        self.planes.iter_mut().for_each(|plane| plane.w -= plane.truncate().dot(offset.as_dvec3()));
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sleep {
    #[default]
    Awake,
    /// What it held when it fell asleep is drawn, should it come into view before it is woken.
    Unseen,
    Far,
}

#[derive(Clone, Copy, Debug)]
pub struct Detail {
    /// Multiplies its births.
    pub share: f32,
    pub sleep: Sleep,
    /// Seconds since it was last in a view.
    pub unseen_for: f32,
}

impl Detail {
    pub const FULL: Self = Self { share: 1.0, sleep: Sleep::Awake, unseen_for: 0.0 };

    /// `viewers` are those that admit the instance. `unseen_for` is what that would be after this step.
    pub fn of(
        lod: &Lod,
        viewers: impl Iterator<Item = Viewer>,
        place: Vec3,
        bounds: Option<Bounds>,
        unseen_for: f32,
    ) -> Self {
        let (mut distance, mut is_seen) = (f32::INFINITY, false);
        for viewer in viewers {
            distance = distance.min(viewer.position.distance(place.as_dvec3()) as f32);
            is_seen |= viewer.may_see(bounds);
        }
        let farness = ((distance - lod.near) / (lod.far - lod.near).max(1e-6)).clamp(0.0, 1.0);
        let sleep = match (lod.sleep_distance, lod.sleep_unseen) {
            (Some(farthest), _) if distance > farthest => Sleep::Far,
            (_, Some(longest)) if !is_seen && unseen_for >= longest => Sleep::Unseen,
            _ => Sleep::Awake,
        };
        let share = (1.0 + (lod.far_rate - 1.0) * farness) * if is_seen { 1.0 } else { lod.unseen_rate };
        Self { share, sleep, unseen_for: if is_seen { 0.0 } else { unseen_for } }
    }
}

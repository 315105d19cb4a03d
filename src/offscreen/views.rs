//! Recognizes a view from one frame to the next, so that `Auto` keeps what it has learnt of each.
//!
//! A view's place in its frame says nothing, since other views come and go. Nor does its target alone: a host may draw one view to
//! each image of a swapchain in turn, or several views to one image.

use ash::vk;
use glam::{DMat4, DVec2, DVec3};
use smallvec::SmallVec;

use super::AutoResolution;
use crate::handle::{TargetId, ViewId};

/// A view that has not been drawn for this many frames is forgotten.
const PATIENCE: u32 = 240;
/// The most targets that are remembered for one view.
const MAX_TARGETS: usize = 8;
/// A camera is taken for the same on another target if it has moved and turned by no more than these, in metres and radians.
const NEAR_DISTANCE: f64 = 2.0;
const NEAR_ANGLE: f64 = 0.4;

/// What tells one view from another.
#[derive(Clone, Copy)]
pub struct ViewTraits {
    /// The identity that the host has given it, which settles the matter.
    pub id: Option<ViewId>,
    pub target: TargetId,
    pub area: vk::Rect2D,
    /// The camera's mask, and its matrix from the world to eye space.
    pub mask: u32,
    pub to_eye: DMat4,
}

/// Names what is remembered of one view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MemoryId(u64);

#[derive(Default)]
pub struct Views {
    views: Vec<KnownView>,
    made: u64,
}

struct KnownView {
    id: MemoryId,
    latest: ViewTraits,
    targets: SmallVec<[TargetId; MAX_TARGETS]>,
    /// How many frames have ended since it was last drawn.
    idle_frames: u32,
    auto: AutoResolution,
}

impl Views {
    /// The view that has these traits, unless it is new. Each known view is drawn at most once in a frame.
    pub fn find(&self, traits: &ViewTraits) -> Option<MemoryId> {
        let candidates = self.views.iter().filter(|view| view.idle_frames > 0);
        let scored = candidates.filter_map(|view| Some((view.difference(traits)?, view.id)));
        scored.min_by(|first, second| first.0.total_cmp(&second.0)).map(|(_, id)| id)
    }

    /// Notes that a view has been recorded. `found` is what [`find`](Self::find) gave for it.
    pub fn note(&mut self, found: Option<MemoryId>, latest: ViewTraits) -> MemoryId {
        let Some(view) = self.views.iter_mut().find(|view| Some(view.id) == found) else {
            self.made += 1;
            let (id, targets) = (MemoryId(self.made), SmallVec::from_slice(&[latest.target]));
            self.views.push(KnownView {
                id,
                latest,
                targets,
                idle_frames: 0,
                auto: AutoResolution::default(),
            });
            return id;
        };
        view.targets.retain(|target| *target != latest.target);
        view.targets.truncate(MAX_TARGETS - 1);
        view.targets.insert(0, latest.target);
        (view.latest, view.idle_frames) = (latest, 0);
        view.id
    }

    pub fn auto(&self, id: MemoryId) -> Option<&AutoResolution> {
        self.views.iter().find(|view| view.id == id).map(|view| &view.auto)
    }

    pub fn auto_mut(&mut self, id: MemoryId) -> Option<&mut AutoResolution> {
        self.views.iter_mut().find(|view| view.id == id).map(|view| &mut view.auto)
    }

    pub fn end_frame(&mut self) {
        self.views.iter_mut().for_each(|view| view.idle_frames += 1);
        self.views.retain(|view| view.idle_frames <= PATIENCE);
    }
}

impl KnownView {
    /// How unlike this view the traits are, or `None` if they cannot be of it.
    fn difference(&self, traits: &ViewTraits) -> Option<f64> {
        let pose = |traits: &ViewTraits| {
            let to_world: DMat4 = traits.to_eye.inverse();
            (to_world.transform_point3(DVec3::ZERO), to_world.transform_vector3(DVec3::Z))
        };
        let ((was_at, looked), (is_at, looks)) = (pose(&self.latest), pose(traits));
        let moved: f64 =
            (was_at.distance(is_at) / NEAR_DISTANCE).max(looked.angle_between(looks) / NEAR_ANGLE);
        let is_known_target: bool = self.targets.contains(&traits.target);
        let is_alike: bool = self.latest.mask == traits.mask && overlap(self.latest.area, traits.area) > 0.5;
        let is_same: bool = traits.id.is_some() || (is_alike && (is_known_target || moved <= 1.0));
        (is_same && traits.id == self.latest.id).then_some(moved + f64::from(!is_known_target))
    }
}

/// The area that two rectangles share, over that of the larger.
fn overlap(first: vk::Rect2D, second: vk::Rect2D) -> f64 {
    let corners = |area: vk::Rect2D| {
        let least = DVec2::new(area.offset.x.into(), area.offset.y.into());
        (least, least + DVec2::new(area.extent.width.into(), area.extent.height.into()))
    };
    let ((a, b), (c, d)) = (corners(first), corners(second));
    (b.min(d) - a.max(c)).max(DVec2::ZERO).element_product()
        / (b - a).element_product().max((d - c).element_product())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Result;
    use crate::handle::{HandleMap, ServiceTag};

    fn traits(target: TargetId, left: i32, eye: DVec3) -> ViewTraits {
        let area = vk::Rect2D {
            offset: vk::Offset2D { x: left, y: 0 },
            extent: vk::Extent2D { width: 99, height: 99 },
        };
        ViewTraits { id: None, target, area, mask: !0, to_eye: DMat4::from_translation(-eye) }
    }

    fn frame<const N: usize>(views: &mut Views, drawn: [ViewTraits; N]) -> [MemoryId; N] {
        let ids = drawn.map(|traits| views.note(views.find(&traits), traits));
        views.end_frame();
        ids
    }

    #[test]
    fn a_view_is_known_across_targets_cuts_and_other_views() -> Result<()> {
        let mut targets: HandleMap<TargetId, ()> = HandleMap::new(ServiceTag::next());
        let (first, second, third) = (targets.insert(())?, targets.insert(())?, targets.insert(())?);
        let (views, far) = (&mut Views::default(), DVec3::X * 50.0);
        let [main] = frame(views, [traits(first, 0, DVec3::ZERO)]);
        // The next image of a swapchain, after a mirror that has just come into view.
        let [mirror, same] = frame(views, [traits(third, 0, -far), traits(second, 0, DVec3::X)]);
        assert!(same == main && mirror != main);
        // A cut, and a second player beside the first.
        let [player, same] = frame(views, [traits(first, 99, far), traits(first, 0, far)]);
        assert!(same == main && player != main && player != mirror);
        assert_eq!(frame(views, [traits(second, 0, far), traits(third, 0, -far)]), [main, mirror]);

        (0..PATIENCE).for_each(|_| _ = frame(views, []));
        assert!(views.auto(main).is_none());
        Ok(())
    }
}

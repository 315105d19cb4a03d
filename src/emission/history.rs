//! The bounds of all of an instance's kinds, whichever spaces those move in.

use glam::Vec3;

use super::activity::Activity;
use super::reach::{Setting, States};
use super::{Schedule, Span, World};
use crate::effect::lifetimes::Lifetimes;
use crate::effect::{Bounds, Space};

/// Larger bounds are as good as none.
const LARGEST: f32 = 1e8;

/// What an instance has done while any of its particles may have been alive.
pub struct History<'a> {
    pub schedule: &'a Schedule,
    pub lifetimes: &'a Lifetimes,
    pub world: &'a World,
    /// Its latest step.
    pub span: &'a Span,
    /// Its activity in the world, and in its own space. Only those of the effect's tracked spaces mean anything.
    pub activities: [&'a Activity; 2],
}

/// The boxes of the particles so far: of those in the world, and of those in the instance's own space.
type Boxes = [Option<Bounds>; 2];

/// Where a space's activity is in a [`History`], and its box among the [`Boxes`].
fn side_of(space: Space) -> usize {
    usize::from(space != Space::World)
}

impl History<'_> {
    /// A box in the world round the whole quads of all its particles. `None` if they could be anywhere.
    pub fn bounds(&self) -> Option<Bounds> {
        let (schedule, mut boxes): (&Schedule, Boxes) = (self.schedule, [None; 2]);
        for &space in &schedule.tracked_spaces {
            let activity: &Activity = self.activities[side_of(space)];
            let given: Bounds =
                schedule.effect.bounds.map_or(Bounds::ZERO, |given| activity.along_axes(given));
            boxes[side_of(space)] = Some(activity.origins.plus(given));
        }
        if schedule.effect.bounds.is_none() {
            if schedule.has_own_motion {
                return None;
            }
            for kind in
                (0..schedule.effect.kinds.len()).filter(|&kind| schedule.lineage.parent(kind).is_none())
            {
                self.add_family(kind, None, &mut boxes)?;
            }
            for all in boxes.iter_mut().flatten() {
                let size: f32 = Some(all.half_size().max_element()).filter(|&size| size < LARGEST)?;
                // This allows for rounding, which adds up from step to step, and for sines as coarse as Vulkan allows.
                *all = all.grown(0.01 * size + 1e-4 * all.reach());
            }
        }
        let [in_world, local] = boxes;
        in_world.into_iter().chain(local.map(|own| self.span.to.bounds_in_world(own))).reduce(Bounds::union)
    }

    fn setting(&self, space: Space) -> Setting<'_> {
        let &Self { schedule, lifetimes, world, .. } = self;
        Setting { schedule, lifetimes, world, space, activity: self.activities[side_of(space)] }
    }

    /// `parent` has the states of the kind's parent, in the kind's own space.
    fn add_family(&self, index: usize, parent: Option<States>, boxes: &mut Boxes) -> Option<()> {
        let space: Space = self.schedule.spaces[index];
        let states: States = self.setting(space).states(index, parent)?;
        let shown: States = self.setting(space).shown(index, states);
        let (space, shown) = match space {
            // Its particles are where the latest step has left the instance and the target.
            Space::Target => {
                (Space::World, out_of_target_space(shown, &Activity::of(self.span, Space::World, Vec3::ZERO)))
            }
            _ => (space, shown),
        };
        let (drawn, all) = (self.setting(space).drawn(index, shown), &mut boxes[side_of(space)]);
        *all = Some(all.map_or(drawn, |all| all.union(drawn)));
        self.schedule.lineage.children(index).try_for_each(|child| {
            let given: States =
                self.converted(states, self.schedule.spaces[index], self.schedule.spaces[child])?;
            self.add_family(child, Some(given), boxes)
        })
    }

    /// What a parent's states are in its child's space, at any time of the history.
    fn converted(&self, states: States, from: Space, to: Space) -> Option<States> {
        let [in_world, local] = self.activities;
        // The velocities of points that are fixed to the instance, this far from it.
        let carried = |offsets: Bounds| in_world.velocities.grown(in_world.angular_speed * offsets.reach());
        let offsets_of = |places: Bounds| places.plus(in_world.origins.times(-1.0, -1.0));
        match (from, to) {
            _ if from == to => Some(states),
            // The target may be as near as it likes, so a metre may be any share of the way.
            (_, Space::Target) => None,
            (Space::Target, Space::World) => {
                let States { places, velocities } = out_of_target_space(states, in_world);
                Some(States { places, velocities: velocities.plus(carried(offsets_of(places))) })
            }
            (Space::Target, _) => Some(out_of_target_space(states, local)),
            (Space::World, _) => {
                let (offsets, least) =
                    (offsets_of(states.places), Some(in_world.scales[0]).filter(|&it| it > 0.0)?);
                let speed: f32 = states.velocities.reach() + carried(offsets).reach();
                Some(States {
                    places: Bounds::ZERO.grown(offsets.reach() / least),
                    velocities: Bounds::ZERO.grown(speed / least),
                })
            }
            _ => {
                let offsets: Bounds = in_world.along_axes(states.places);
                let velocities: Bounds = in_world.along_axes(states.velocities).plus(carried(offsets));
                Some(States { places: in_world.origins.plus(offsets), velocities })
            }
        }
    }
}

/// Takes states from the target's space to that of an activity.
fn out_of_target_space(States { places, velocities }: States, activity: &Activity) -> States {
    let vectors = |own: Bounds| {
        let aside: f32 = own.times(Vec3::new(1.0, 0.0, 1.0), Vec3::new(1.0, 0.0, 1.0)).reach();
        activity.to_target.times(own.min.y, own.max.y).grown(aside * activity.scales[1])
    };
    States { places: activity.origins.plus(vectors(places)), velocities: vectors(velocities) }
}

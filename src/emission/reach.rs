//! Where the particles of one kind can be, by interval arithmetic over its ranges.

use glam::Vec3;

use super::activity::Activity;
use super::overlap::{depth_in, depth_in_field};
use super::{Pose, Schedule, UpAxis, World};
use crate::effect::curve::{furthest, highest, lowest};
use crate::effect::lifetimes::Lifetimes;
use crate::effect::{
    Anchor, Birth, Bounds, Collider, Direction, Facing, Field, Force, Kind, Look, Range, Response, Shape,
    Space, Volume,
};

/// A longer life counts as this, so that what does not move stays put in the arithmetic.
const LONGEST_LIFE: f32 = 1e9;
/// No component of the curl noise is larger: two slopes of at most 1.5 across a difference of at most 3, and a whirl.
const GREATEST_CURL: f32 = 10.0;
/// How fast being put back on a surface, a little above it, can move a particle.
const CREEP: f32 = 0.05;

pub struct Setting<'a> {
    pub schedule: &'a Schedule,
    pub lifetimes: &'a Lifetimes,
    /// The space in which the particles move, and the instance's activity there.
    pub space: Space,
    pub activity: &'a Activity,
    pub world: &'a World,
}

/// All the places and velocities that something can have.
#[derive(Clone, Copy)]
pub struct States {
    pub places: Bounds,
    pub velocities: Bounds,
}

impl Setting<'_> {
    /// All the states that a kind's particles go through. `None` if they could be anywhere.
    pub fn states(&self, index: usize, parent: Option<States>) -> Option<States> {
        let (activity, kind) = (self.activity, &self.schedule.effect.kinds[index]);
        let (birth, factor) = (&kind.birth, activity.speed_factor);
        let is_aligned: bool = birth.parent.as_ref().is_some_and(|link| link.aligned);
        let along_axes = |vectors: Bounds| {
            activity.along_axes(match kind.rotation {
                _ if is_aligned => Bounds::ZERO.grown(vectors.reach()),
                Vec3::ZERO => vectors,
                _ => vectors.rotated(kind.turn()),
            })
        };
        let birthplaces: Bounds = along_axes(self.birthplaces(birth)?);
        let launch =
            directions(birth).times(birth.speed.min, birth.speed.max).plus(Bounds::of_ranges(birth.velocity));
        let launch = along_axes(launch).times(if kind.scale_by.speed.is_some() { 0.0 } else { 1.0 }, factor);
        if let Some(parent) = parent.filter(|_| kind.follows_parent()) {
            let own: States = self.moved(index, States { places: birthplaces, velocities: launch })?;
            // During a step a follower takes its parent to keep its velocity, and so its children can be born a little aside.
            let aside: f32 =
                2.0 * parent.velocities.reach() * self.lifetimes.kinds[index].life.min(LONGEST_LIFE);
            let has_children: bool = self.schedule.lineage.children(index).next().is_some();
            let places: Bounds = parent.places.plus(own.places).grown(aside * f32::from(has_children));
            return Some(States { places, velocities: parent.velocities.plus(own.velocities) });
        }

        // The host can burst any other kind, so even a child may come from the instance.
        let mut own = States { places: activity.origins, velocities: activity.velocities };
        if birth.shape == (Shape::Target {}) {
            own.places = own.places.plus(self.to_target().times(0.0, 1.0));
        }
        let source = parent.map_or(own, |parent| States {
            places: own.places.union(parent.places),
            velocities: own.velocities.union(parent.velocities),
        });
        let to_target: f32 =
            f32::from(birth.shape == (Shape::Target {})) * 2.0 * source.places.half_size().length();
        let carried: Bounds =
            source.velocities.grown(activity.angular_speed * (birthplaces.reach() + to_target));
        let inherited = carried.times(birth.inherit_velocity.min, birth.inherit_velocity.max);
        let places: Bounds = source.places.plus(birthplaces);
        let start = States {
            places: self.wrapping_box(kind).map_or(places, |wrapped| wrapped.union(places)),
            velocities: launch.plus(inherited).plus(activity.added_velocities),
        };
        self.moved(index, start)
    }

    /// Those of a kind's states that a step can leave it in.
    pub fn shown(&self, index: usize, states: States) -> States {
        States {
            places: self.wrapping_box(&self.schedule.effect.kinds[index]).unwrap_or(states.places),
            ..states
        }
    }

    /// A box round all that is drawn of a kind in these states.
    pub fn drawn(&self, index: usize, states: States) -> Bounds {
        let look: &Look = &self.schedule.effect.kinds[index].look;
        // A smoothed segment strays from its chord by up to a quarter of that.
        let is_smoothed = look.ribbon.as_ref().is_some_and(|ribbon| ribbon.subdivisions > 1);
        let bulge = if is_smoothed { states.places.half_size().length() / 2.0 } else { 0.0 };
        states.places.grown(bulge + self.drawn_radius(look, states.velocities.reach()))
    }

    fn wrapping_box(&self, kind: &Kind) -> Option<Bounds> {
        let half: Vec3 =
            (self.world_axes().rotation * kind.motion.wrap?).abs() * self.activity.scales[1] / 2.0;
        Some(self.activity.origins.plus(Bounds::new(-half, half)))
    }

    fn to_target(&self) -> Bounds {
        if self.space == Space::Target { Bounds::point(Vec3::Y) } else { self.activity.to_target }
    }

    /// Over the whole of a life.
    fn moved(&self, index: usize, start: States) -> Option<States> {
        let (activity, kind @ Kind { motion, look, .. }) =
            (self.activity, &self.schedule.effect.kinds[index]);
        let life = self.lifetimes.kinds[index].life.min(LONGEST_LIFE);
        let [least, most] = activity.scales;
        let in_space =
            |ranges| Bounds::of_ranges(ranges).rotated(self.world_axes().rotation).times(least, most);
        let thrust: f32 =
            if lowest(&motion.thrust_over_life) < 0.0 { greatest(motion.thrust) } else { motion.thrust.max };
        let steering: f32 = thrust.max(0.0) * furthest(&motion.thrust_over_life)
            + greatest(motion.radial) * furthest(&motion.radial_over_life)
            + greatest(motion.tangential) * furthest(&motion.tangential_over_life);
        let (pushes, flows) = self.forces(&motion.forces)?;
        let acceleration = in_space(motion.acceleration).grown(pushes + steering * most);
        let winds = in_space(motion.wind).plus(activity.winds.times(motion.world_wind, motion.world_wind));
        let winds = if motion.drag.is_zero() { Bounds::ZERO } else { winds }.grown(flows);

        // How far a unit of speed carries, and a unit of acceleration.
        let (drag, pace) =
            (motion.drag.min * lowest(&motion.drag_over_life), highest(&motion.speed_over_life).max(1.0));
        let carry = if drag * life > 1e-2 { -(-drag * life).exp_m1() / drag } else { life };
        let fall = if drag * life > 1e-2 { (life - carry) / drag } else { life * life / 2.0 };
        let terms = [(start.velocities, carry, 1.0), (acceleration, fall, carry), (winds, life, 1.0)];
        let mut free = States { velocities: Bounds::ZERO, ..start };
        let (mut way, mut speed) = (CREEP * life.min(1e4), 0.0);
        for (vectors, to_place, to_velocity) in terms {
            let (to_place, to_velocity) = (to_place * pace, to_velocity * pace);
            free.places = free.places.plus(vectors.times(0.0, to_place));
            free.velocities = free.velocities.plus(vectors.times(0.0, to_velocity));
            (way, speed) = (way + vectors.reach() * to_place, speed + vectors.reach() * to_velocity);
        }

        let has_children = self.schedule.lineage.children(index).next().is_some();
        let bounces = |collider: &Collider| collider.response == Response::Bounce;
        let turning: f32 = greatest(motion.orbit).to_radians() * furthest(&motion.orbit_over_life);
        let outward: f32 =
            greatest(motion.radial_velocity) * furthest(&motion.radial_velocity_over_life) * most;
        if turning + outward > 0.0 {
            // An orbit keeps the distance from a centre that stands still. A bounce would turn it into speed of the particle's own.
            let is_at_zero: bool = self.space != Space::World || kind.follows_parent();
            let center: Vec3 = if is_at_zero { Vec3::ZERO } else { activity.pose?.origin };
            if motion.colliders.iter().any(bounces) {
                return None;
            }
            way += start.places.plus(Bounds::point(-center)).reach() + outward * life;
            speed += turning * way + outward;
            free = States { places: Bounds::point(center).grown(way), velocities: Bounds::ZERO.grown(speed) };
            way += start.places.plus(Bounds::point(-center)).reach();
        }

        // A surface brakes what comes at it, which can turn a particle any way. Only one that moves can speed it up.
        for surface in motion.forces.iter().filter(|force| force.field == Field::Surface) {
            if surface.moves_with_target() {
                return None;
            }
            if surface.moves_with_instance() && self.space == Space::World {
                activity.pose?;
            }
            free = States { places: start.places.grown(way), velocities: Bounds::ZERO.grown(speed) };
        }
        // Where a particle dies matters only to its children.
        let colliders = || motion.colliders.iter().filter(|&collider| has_children || bounces(collider));
        if colliders().next().is_none() {
            return Some(free);
        }
        // The corner of a box that has grown by the radius is this much further out.
        let radius = 3_f32.sqrt() * motion.radius * self.width(look) / 2.0;
        let push = self.push_out(colliders(), start.places.grown(radius))? + radius;
        Some(match colliders().any(bounces) {
            // A bounce off what stands still can turn a particle any way, but never speeds it up.
            true => States { places: start.places.grown(way + push), velocities: Bounds::ZERO.grown(speed) },
            false => States { places: free.places.grown(push), velocities: Bounds::ZERO.grown(speed) },
        })
    }

    /// The most that they accelerate by, and the fastest of the flows that are followed.
    fn forces(&self, forces: &[Force]) -> Option<(f32, f32)> {
        let (mut pushes, mut flows) = (0.0, 0.0);
        for force in forces {
            let [strength, pull] = [force.strength, force.pull].map(greatest);
            let strongest = match force.field {
                Field::Turbulence => strength * GREATEST_CURL * 3_f32.sqrt(),
                Field::Vectors => strength * self.schedule.baked.vectors(force.file)?.longest,
                Field::Attractor | Field::Vortex | Field::Surface => strength.hypot(pull),
            };
            let scale = if force.moves_with_instance() || force.moves_with_target() {
                self.activity.scales[1]
            } else {
                self.seen(Pose::IDENTITY)?.scale
            };
            *if force.follow > 0.0 { &mut flows } else { &mut pushes } += strongest * scale;
        }
        Some((pushes, flows))
    }

    /// A pose in the world, in the particles' space. `None` if it has moved there.
    fn seen(&self, pose: Pose) -> Option<Pose> {
        match self.space {
            Space::World => Some(pose),
            _ => Some(self.activity.pose?.relative(pose)),
        }
    }

    /// `None` if they could be anywhere.
    fn birthplaces(&self, birth: &Birth) -> Option<Bounds> {
        let radius = birth.shape.radius_and_angle()[0].max;
        let around = |half: Vec3| Bounds::new(-half, half);
        let shape = match birth.shape {
            Shape::Point {} | Shape::Target {} | Shape::Sphere { .. } | Shape::Ball { .. } => {
                around(Vec3::splat(radius))
            }
            Shape::Disc { .. } | Shape::Ring { .. } | Shape::Cone { .. } => {
                around(Vec3::new(radius, 0.0, radius))
            }
            Shape::Box { size } => Bounds::of_ranges(size).times(-0.5, 0.5),
            Shape::Cylinder { height, .. } => around(Vec3::new(radius, height.max / 2.0, radius)),
            Shape::Line { to } => Bounds::of_ranges(to).times(0.0, 1.0),
            Shape::Host {} => {
                around(Vec3::splat(Some(self.activity.host_reach).filter(|reach| reach.is_finite())?))
            }
            Shape::Mesh(_) | Shape::Image(_) => {
                let (table, (scale, _)) = (self.schedule.baked.table(birth.shape)?, birth.shape.listed()?);
                Bounds::new(table.min, table.max).times(scale, scale)
            }
        };
        Some(shape.times(birth.shape_scale, birth.shape_scale).plus(Bounds::of_ranges(birth.offset)))
    }

    /// The axes of the file's own world, for what is in the particles' space.
    fn world_axes(&self) -> Pose {
        match self.space {
            Space::World => Pose { rotation: self.world.up.rotation(), ..Pose::IDENTITY },
            _ => Pose::IDENTITY,
        }
    }

    /// How far a particle that is born inside solids can be put to get it out. `None` if a solid has moved in the
    /// particles' space, or solids could hand it on from one to the next.
    fn push_out<'a>(&self, colliders: impl Iterator<Item = &'a Collider>, start: Bounds) -> Option<f32> {
        let (space, instance) = (self.space, self.activity.pose);
        let world =
            Pose { origin: self.world.shift.as_vec3(), rotation: self.world.up.rotation(), scale: 1.0 };
        let (mut solids, mut push) = (Vec::new(), 0.0);
        for &Collider { shape, anchor, response, .. } in colliders {
            match (shape, anchor) {
                (Volume::Depth { .. }, _) if response == Response::Bounce => return None,
                (Volume::Depth { thickness }, _) => push += thickness * self.seen(Pose::IDENTITY)?.scale,
                (Volume::Host {}, _) => {
                    for (_, collider) in self.world.colliders.iter() {
                        solids.push((collider.shape, self.seen(collider.poses()[1])?));
                    }
                }
                (Volume::Level {}, _) => {
                    if let Some((_, transform)) = &self.world.level {
                        solids.push((shape, self.seen(transform.pose(UpAxis::Y))?));
                    }
                }
                (_, Anchor::Target) => {
                    let way: Bounds = Some(self.activity.to_target).filter(|way| way.min == way.max)?;
                    let own: Pose = if space == Space::World { instance? } else { Pose::IDENTITY };
                    solids.push((shape, Pose { origin: own.origin + way.min, ..own }));
                }
                (_, Anchor::World) => solids.push((shape, self.seen(world)?)),
                (_, Anchor::Instance) => {
                    solids.push((shape, if space == Space::World { instance? } else { Pose::IDENTITY }))
                }
            }
        }
        let depth = |bounds| move |&(shape, pose): &(Volume, Pose)| self.depth_in(shape, pose, bounds);
        let deepest = solids.iter().map(depth(start)).fold(0.0, f32::max);
        let touched = solids.iter().map(depth(start.grown(deepest))).filter(|&depth| depth > 0.0).count();
        (deepest == 0.0 || touched == 1).then_some(push + deepest)
    }

    fn depth_in(&self, shape: Volume, anchor: Pose, bounds: Bounds) -> f32 {
        match (Pose::of_field(shape).zip(self.schedule.baked.distances(shape)), &self.world.level) {
            (Some((own, grid)), _) => depth_in_field(grid, anchor.then(own), bounds),
            (None, Some((grid, _))) if matches!(shape, Volume::Level {}) => {
                depth_in_field(grid, anchor, bounds)
            }
            (None, _) => depth_in(shape, anchor, bounds),
        }
    }

    fn width(&self, look: &Look) -> f32 {
        look.size.max * highest(&look.size_over_life) * self.activity.size_factor * self.activity.scales[1]
    }

    /// How far from a particle its quad, its mesh or its part of a ribbon can reach.
    fn drawn_radius(&self, look: &Look, speed: f32) -> f32 {
        let size = self.width(look) * highest(&look.size_by_speed);
        let (width, height) =
            (size * highest(&look.width_over_life), size * look.aspect.max * highest(&look.height_over_life));
        if let Some(ribbon) = &look.ribbon {
            // A mitre is at most twice as wide.
            return width * highest(&ribbon.width);
        }
        let height = if look.facing == Facing::Velocity {
            height.max(width) + look.stretch.max * speed
        } else {
            height
        };
        let sides = Vec3::new(width, height, width) * Vec3::from(look.scale.map(|scale| scale.max));
        let quad = Bounds::new(Vec3::new(-0.5, -0.5, 0.0), Vec3::new(0.5, 0.5, 0.0));
        let (own, sides) = match &look.decal {
            Some(decal) => (Bounds::ZERO.grown(0.5), sides.with_z(decal.depth * self.activity.scales[1])),
            None => (look.mesh_bounds().unwrap_or(quad), sides),
        };
        own.plus(Bounds::point(-look.pivot)).times(sides, sides).reach()
    }
}

fn directions(birth: &Birth) -> Bounds {
    let level = Vec3::new(1.0, 0.0, 1.0);
    let unit = match (birth.direction, birth.shape) {
        (Direction::Axis, _) => Bounds::point(birth.axis.normalize()),
        (Direction::Tangent, _)
        | (Direction::Outward, Shape::Disc { .. } | Shape::Ring { .. } | Shape::Cylinder { .. }) => {
            Bounds::new(-level, level)
        }
        (Direction::Outward, Shape::Cone { angle, .. }) => {
            let side = level * angle.max.min(90.0).to_radians().sin();
            Bounds::new((-side).with_y(angle.max.to_radians().cos()), side.with_y(1.0))
        }
        _ => Bounds::ZERO.grown(1.0),
    };
    let scales = Bounds::of_ranges(birth.direction_scale);
    let chord = 2.0 * (birth.spread.max.to_radians() / 2.0).sin();
    unit.grown(chord).times(scales.min, scales.max)
}

fn greatest(range: Range) -> f32 {
    range.max.max(-range.min)
}

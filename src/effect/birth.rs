//! When and where particles are born.

use glam::Vec3;

use super::feature::Feature;
use super::keys::limits::{BIRTHS, INTERVAL, MOMENTS, NOT_NEGATIVE};
use super::keys::{Unit, keys};
use super::{Key, Range, Shape};
use crate::choice::choices;

keys! {
    /// When a kind is born, and its place and velocity then. All sources add up.
    ///
    /// Places and velocities are along the instance's axes, and grow with its scale.
    pub struct Birth {
        /// Evenly timed births. It is drawn once for each instance.
        #[key(unit = Unit::PerSecond, limits = BIRTHS, slider = 0.0..=1e4, packed = false)]
        pub rate: Range = 0.0.into(),
        /// Births as the instance moves. It is drawn once for each instance.
        #[key(unit = Unit::PerMetre, limits = NOT_NEGATIVE, slider = 0.0..=200.0, packed = false)]
        pub per_distance: Range = 0.0.into(),
        /// A list of bursts, which are births at set times.
        #[key(packed = false)]
        pub bursts: Vec<Burst> = Vec::new(),
        /// Births from the particles of another kind.
        pub parent: Option<Parent> = None,
        /// The shape in which it is born, around the instance or the parent.
        pub shape: Shape = Shape::Point {},
        /// Multiplies the shape's size, axis by axis.
        #[key(limits = NOT_NEGATIVE, feature = Feature::ShapeParts)]
        #[only_if(|birth| birth.shape != (Shape::Target {}), "cannot stretch the line to the target")]
        pub shape_scale: Vec3 = Vec3::ONE,
        /// Is added to its place.
        #[key(unit = Unit::Metres, slider = -20.0..=20.0, salt = 6)]
        pub offset: [Range; 3] = Range::each([0.0; 3]),
        /// Is added to its velocity.
        #[key(unit = Unit::MetresPerSecond, slider = -20.0..=20.0, salt = 9)]
        pub velocity: [Range; 3] = Range::each([0.0; 3]),
        /// Its speed along `direction`.
        #[key(unit = Unit::MetresPerSecond, slider = -20.0..=20.0, salt = 12)]
        pub speed: Range = 0.0.into(),
        /// Where `speed` points.
        pub direction: Direction = Direction::Outward,
        /// Multiplies the direction, axis by axis.
        #[key(slider = -2.0..=2.0, salt = 45)]
        pub direction_scale: [Range; 3] = Range::each([1.0; 3]),
        /// How much of the instance's or the parent's velocity it starts with. A time scale below 1 slows what it takes from the
        /// instance, like all else.
        #[key(unit = Unit::Share, slider = -1.0..=1.0, salt = 14)]
        pub inherit_velocity: Range = 0.0.into(),
        /// Where `direction = "axis"` points, whatever the shape.
        #[key(unit = Unit::Direction)]
        #[only_if(|birth| birth.direction == Direction::Axis, "works only with direction = \"axis\"")]
        pub axis: Vec3 = Vec3::Y,
        /// The most by which it strays from the direction.
        #[key(unit = Unit::Degrees, limits = 0.0..=180.0, salt = 52, feature = Feature::Spread)]
        pub spread: Range = 0.0.into(),
        /// Makes the `spread` a flat fan, in which directions are turned round this axis alone.
        #[key(unit = Unit::Direction, absent = "a cone")]
        #[only_if(|birth| birth.spread.max != 0.0, "needs a `spread`")]
        pub fan: Option<Vec3> = None,
        /// The part of a round shape that is used, from +X toward +Z.
        #[key(unit = Unit::Degrees, limits = 0.0..=360.0, salt = 53, feature = Feature::ShapeParts)]
        #[only_if(|birth| birth.shape.is_round(), "works only in a round shape")]
        pub arc: Range = 360.0.into(),
        /// Leaves the middle of a ball, a disc, a cylinder or a cone's base empty.
        #[key(unit = Unit::Metres, limits = NOT_NEGATIVE, slider = 0.0..=10.0, salt = 54, feature = Feature::ShapeParts)]
        #[only_if(|birth| birth.shape.is_filled(), "works only in a ball, a disc, a cone or a cylinder")]
        pub inner_radius: Range = 0.0.into(),
        /// Makes a cone hollow. In another shape, it makes the `spread` hollow.
        #[key(unit = Unit::Degrees, limits = 0.0..=180.0, salt = 55, feature = Feature::ShapeParts)]
        #[only_if(|birth| birth.outer_angle().max != 0.0, "works only in a cone, or with a `spread`")]
        pub inner_angle: Range = 0.0.into(),
        /// How births are placed round or along the shape.
        #[key(feature = Feature::ShapeParts)]
        #[only_if(|birth| birth.shape.can_be_even(), "cannot be \"even\" in a box, an image or a mesh, but for a mesh's vertices")]
        pub spacing: Spacing = Spacing::Random,
        /// Evenly spaced births take this many places, one after another.
        #[key(limits = 1.0..=1e6, slider = 1.0..=100.0, example = 12.0, absent = "a burst's count")]
        #[only_if(|birth| birth.spacing == Spacing::Even, "works only with spacing = \"even\"")]
        pub places: Option<u32> = None,
        /// When the kind starts, in each loop of the timeline. Its bursts' times count from then.
        #[key(unit = Unit::Seconds, limits = NOT_NEGATIVE, slider = 0.0..=10.0, packed = false)]
        pub start: f32 = 0.0,
        /// When the kind's births end, in each loop of the timeline.
        #[key(unit = Unit::Seconds, limits = INTERVAL, slider = 0.0..=10.0, absent = "with the effect", packed = false)]
        pub end: Option<f32> = None,
        /// A curve from the kind's start to its end, which multiplies `rate` and `per_distance`. It needs an `end` or a `duration`.
        #[key(limits = NOT_NEGATIVE, packed = false)]
        pub rate_over_time: Vec<Key<f32>> = Vec::new(),
        /// A particle that would die in the frame of its birth is shown in that frame, halfway through its life. From a host's burst,
        /// so is one whose life is shorter than the frame.
        #[key(feature = Feature::Flashes)]
        pub flash: bool = false,
    }
}

impl Birth {
    /// Whether it has a timeline of its own, within the effect's.
    pub(crate) fn is_timed(&self) -> bool {
        self.start > 0.0 || self.end.is_some() || !self.rate_over_time.is_empty()
    }

    pub(crate) fn highest_rate(&self) -> f32 {
        self.rate.max * super::curve::highest(&self.rate_over_time)
    }

    /// The angle that `inner_angle` lies within.
    pub(crate) fn outer_angle(&self) -> Range {
        if let Shape::Cone { angle, .. } = self.shape { angle } else { self.spread }
    }
}

choices! {
    /// How births are placed in a shape.
    pub enum Spacing {
        /// By chance.
        Random,
        /// A burst stands at equal steps round a circle, along a line or over a sphere. Other births fill the gaps in turn.
        Even,
    }
}

keys! {
    /// Many births at one moment.
    pub struct Burst {
        /// How many are born. It is drawn anew each time.
        #[key(limits = BIRTHS, slider = 0.0..=5000.0)]
        pub count: Range = 1.0.into(),
        /// When it first fires. It is drawn once for each instance.
        #[key(unit = Unit::Seconds, limits = NOT_NEGATIVE, slider = 0.0..=10.0)]
        pub time: Range = 0.0.into(),
        /// The time between repeats. It is drawn once for each instance.
        #[key(unit = Unit::Seconds, limits = INTERVAL, slider = 0.01..=10.0, absent = "no repeats")]
        pub every: Option<Range> = None,
        /// How often a repeating burst fires in all. It is drawn once for each instance.
        #[key(limits = NOT_NEGATIVE, slider = 1.0..=50.0, example = 3.0, absent = "endless")]
        #[only_if(|burst| burst.every.is_some(), "needs `every`")]
        pub times: Option<Range> = None,
    }
}

impl Burst {
    /// One burst at the start.
    pub fn new(count: impl Into<Range>) -> Self {
        Self { count: count.into(), ..Self::default() }
    }
}

keys! {
    /// Births from the particles of another kind, at their place.
    pub struct Parent {
        /// The parent kind's name, which must be given.
        pub kind: String = String::new(),
        /// What makes the parent give birth.
        pub on: Event = Event::Death,
        /// How many children come at each birth, death or collision.
        #[key(limits = NOT_NEGATIVE, slider = 0.0..=1000.0)]
        #[only_if(|link| link.on != Event::Life, "does nothing over life: use `every`")]
        pub count: Range = 1.0.into(),
        /// The time between the children of a trail. It must be uniform, and each two gaps add up to twice its mean.
        #[key(unit = Unit::Seconds, limits = 0.0..=60.0, slider = 0.001..=2.0, packed = false)]
        #[only_if(|link| link.on == Event::Life, "works only with on = \"life\"")]
        pub every: Range = 0.1.into(),
        /// Whether the child's colour is multiplied by the parent's `look.color`.
        #[key(feature = Feature::StoredTraits)]
        pub inherit_color: bool = false,
        /// How long after the event a child is born. It takes its place and its velocity from the event, and takes up room meanwhile.
        #[key(unit = Unit::Seconds, limits = MOMENTS, slider = 0.0..=5.0, feature = Feature::Delay)]
        #[only_if(|link| link.on != Event::Life, "does nothing for a trail")]
        pub delay: Range = 0.0.into(),
        /// Turns the child's +Y along the normal of the surface that the parent hit. At the parent's birth, it is the parent's own +Y.
        #[key(packed = false, feature = Feature::Aligned)]
        #[only_if(|link| link.on != Event::Life, "does nothing for a trail")]
        pub aligned: bool = false,
    }
}

impl Parent {
    /// One child for each event, or ten a second over the parent's life.
    pub fn new(kind: impl Into<String>, on: Event) -> Self {
        Self { kind: kind.into(), on, ..Self::default() }
    }

    /// The mean seconds between children born over life.
    pub(crate) fn interval(&self) -> f32 {
        self.every.min.midpoint(self.every.max)
    }
}

choices! {
    /// What makes a parent give birth.
    pub enum Event {
        /// It dies, of any cause but its instance's removal or reset.
        Death,
        /// It lives, and so lays a trail.
        Life,
        /// It hits a collider. Only its first hit in each slice counts, and sliding is none.
        Collision,
        /// It is born.
        Birth,
    }
}

choices! {
    /// The direction of a particle's [`speed`](Birth::speed).
    pub enum Direction {
        /// Away from the shape's centre.
        Outward,
        /// Any direction.
        Random,
        /// Counter-clockwise around the Y axis.
        Tangent,
        /// Along `axis`.
        Axis,
        /// Toward the instance's target.
        Target,
    }
}

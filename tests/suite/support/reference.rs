//! A plain CPU simulation of one instance that stands at the origin.
//!
//! It knows no frames: it follows each particle from birth, in double precision, by Runge-Kutta in tiny steps, and finds solids
//! by their signed distance. Its forces are the formulas of the manual, with none of the shaders' softening.
//!
//! It must repeat what decides the look of a seed: the hash, its salts, and the lattice of the turbulence. So it cannot find
//! a fault in those, and `motion.rs` tests the turbulence by its physical properties too.

use std::collections::HashMap;
use std::f64::consts::TAU;

use ash_particles::Particle;
use ash_particles::effect::*;
use ash_particles::glam::{DQuat, DVec3, dvec3};

pub const SEED: u32 = 7;
/// Particles born or dying this near the end may be on either side of it.
const DOUBT: f64 = 2e-3;

#[derive(Clone, Copy, Debug)]
pub struct Body {
    pub kind: usize,
    pub id: u32,
    pub position: DVec3,
    pub velocity: DVec3,
    pub age: f64,
}

/// Fails unless the particles are those that the effect has after `seconds`, but for a share of `slack`.
#[track_caller]
pub fn assert_matches(found: &[Particle], effect: &Effect, seconds: f64, tolerance: f64, slack: f64) {
    Expected::of(effect, seconds).assert_matches(found, tolerance, slack);
}

/// An effect's particles by kind and id: just before a moment, at it, and just after it.
pub struct Expected([HashMap<(usize, u32), Body>; 3]);

impl Expected {
    pub fn of(effect: &Effect, seconds: f64) -> Self {
        let by_id = |seconds: f64| {
            simulate(effect, seconds).into_iter().map(|body| ((body.kind, body.id), body)).collect()
        };
        Self([seconds - DOUBT, seconds, seconds + DOUBT].map(by_id))
    }

    /// Fails unless the particles are these, each once, but for a share of `slack`.
    #[track_caller]
    pub fn assert_matches(&self, found: &[Particle], tolerance: f64, slack: f64) {
        // A direction that is off by 2⁻¹¹ in each sine moves a particle by this share of its way.
        let coarseness = if super::CHOSEN_DEVICE.is_some() { 1.5e-3 } else { 0.0 };
        let Self([before, expected, after]) = self;
        let is_certain = |key: &(usize, u32)| before.contains_key(key) == after.contains_key(key);
        let (listed, found): (usize, HashMap<_, _>) =
            (found.len(), found.iter().map(|particle| ((particle.kind, particle.id), particle)).collect());
        assert_eq!(listed, found.len(), "some particles are there more than once");
        let agree = |particle: &Particle, body: &Body| {
            let tolerance =
                tolerance + coarseness * (body.position.length() + body.velocity.length() * body.age);
            particle.position.as_dvec3().distance(body.position) <= tolerance
                && particle.velocity.as_dvec3().distance(body.velocity) <= 10.0 * tolerance
                && (f64::from(particle.age) - body.age).abs() <= DOUBT
        };
        let keys = expected.keys().chain(found.keys().filter(|key| !expected.contains_key(key)));
        let is_wrong = |key: &&(usize, u32)| {
            found.get(key).zip(expected.get(key)).map_or(is_certain(key), |(a, b)| !agree(a, b))
        };
        let wrong: Vec<_> = keys.filter(is_wrong).map(|key| (found.get(key), expected.get(key))).collect();
        assert!(!expected.is_empty(), "the reference has no particles to compare");
        assert!(
            wrong.len() as f64 <= slack * expected.len() as f64,
            "{} of {} differ, such as {:?}",
            wrong.len(),
            expected.len(),
            wrong[0]
        );
    }
}

pub fn simulate(effect: &Effect, seconds: f64) -> Vec<Body> {
    let mut world = World { effect, end: seconds + pick(effect.prewarm, scramble(!SEED)), alive: Vec::new() };
    let duration = effect.duration.map_or(f64::INFINITY, |duration| pick(duration, scramble(SEED)));
    let emitting = if effect.looping { world.end } else { world.end.min(duration) };
    for (index, kind) in effect.kinds.iter().enumerate() {
        let source = |number| derive(derive(SEED, index as u32), number);
        let rate = pick(kind.birth.rate, scramble(source(0)));
        let lap = effect.looping.then_some(duration);
        for (number, time) in (0..).zip(stream_times(&kind.birth, rate, emitting, duration, lap)) {
            world.bear(index, derive(source(0), number), [number, 0], time, DVec3::ZERO, DVec3::ZERO);
        }
        let own_end = kind.birth.end.map_or(duration, |end| duration.min(end.into()));
        for (key, burst) in (3..).map(source).zip(&kind.birth.bursts) {
            let (first, every) = (
                f64::from(kind.birth.start) + pick(burst.time, scramble(key)),
                burst.every.map(|every| pick(every, scramble(!key))),
            );
            let laps = if effect.looping { (emitting / duration).ceil() as u32 } else { 1 };
            for lap in 0..laps {
                let start = if lap == 0 { 0.0 } else { f64::from(lap) * duration };
                let most =
                    burst.times.map_or(u32::MAX, |times| pick(times, scramble(key ^ 1)).round() as u32);
                let repeats = 0..every.map_or(1, |_| most);
                let times =
                    repeats.map(|repeat| (repeat, start + first + f64::from(repeat) * every.unwrap_or(0.0)));
                for (repeat, time) in times.take_while(|&(_, time)| time < emitting.min(start + own_end)) {
                    world.bear_many(
                        index,
                        derive(derive(key, lap), repeat),
                        burst.count,
                        time,
                        DVec3::ZERO,
                        DVec3::ZERO,
                    );
                }
            }
        }
    }
    world.alive
}

/// Birth n comes when n and a half are due.
fn stream_times(birth: &Birth, rate: f64, emitting: f64, duration: f64, lap: Option<f64>) -> Vec<f64> {
    const STEP: f64 = 1e-4;
    let (start, end) = (f64::from(birth.start), birth.end.map_or(duration, f64::from));
    let (mut times, mut due) = (Vec::new(), 0.0);
    for time in
        (0..if rate > 0.0 { (emitting / STEP).round() as u32 } else { 0 }).map(|step| f64::from(step) * STEP)
    {
        let within = lap.map_or(time + STEP / 2.0, |lap| (time + STEP / 2.0) % lap);
        let rate = rate
            * f64::from((start..end).contains(&within))
            * curve(&birth.rate_over_time, (within - start) / (end - start));
        while due + rate * STEP > times.len() as f64 + 0.5 {
            times.push(time + (times.len() as f64 + 0.5 - due) / rate);
        }
        due += rate * STEP;
    }
    times
}

pub fn curve(keys: &[Key<f32>], at: f64) -> f64 {
    let next = keys.partition_point(|key| f64::from(key.at) <= at);
    let (Some(from), Some(to)) = (keys.get(next.saturating_sub(1)), keys.get(next).or(keys.last())) else {
        return 1.0;
    };
    let share = ((at - f64::from(from.at)) / f64::from(to.at - from.at).max(1e-12)).clamp(0.0, 1.0);
    let eased = match to.ease {
        Ease::Smooth => share * share * (3.0 - 2.0 * share),
        Ease::In => share * share,
        Ease::Out => 1.0 - (1.0 - share).powi(2),
        _ => share,
    };
    f64::from(from.value) + f64::from(to.value - from.value) * eased
}

struct World<'a> {
    effect: &'a Effect,
    end: f64,
    alive: Vec<Body>,
}

impl World<'_> {
    fn bear_many(&mut self, kind: usize, key: u32, count: Range, time: f64, place: DVec3, velocity: DVec3) {
        let total = pick(count, scramble(key)).round() as u32;
        (0..total)
            .for_each(|number| self.bear(kind, derive(key, number), [number, total], time, place, velocity));
    }

    /// `turn` is which birth of its source it is, and how many its burst has, or 0.
    fn bear(&mut self, index: usize, id: u32, turn: [u32; 2], born: f64, place: DVec3, inherited: DVec3) {
        let kind = &self.effect.kinds[index];
        let (offset, direction) = start(&kind.birth, id, turn);
        let position = place + offset + draw_vector(kind.birth.offset, id, 6);
        let own_velocity =
            draw_vector(kind.birth.velocity, id, 9) + direction * draw(kind.birth.speed, id, 12);
        let mut body = Body {
            kind: index,
            id,
            position,
            velocity: own_velocity + inherited * draw(kind.birth.inherit_velocity, id, 14),
            age: 0.0,
        };

        let full_life = draw(kind.life, id, 0);
        let mut life = full_life;
        body.velocity *= curve(&kind.motion.speed_over_life, 0.0);
        let children: Vec<_> = (0..)
            .zip(&self.effect.kinds)
            .filter_map(|(child, other)| {
                Some((
                    child,
                    derive(id, 400 + child as u32),
                    other.birth.parent.as_ref().filter(|link| link.kind == kind.name)?,
                ))
            })
            .collect();
        let mut trail_lengths = vec![0; children.len()];
        for &(child, key, link) in children.iter().filter(|(.., link)| link.on == Event::Birth) {
            self.bear_many(child, key, link.count, born, body.position, body.velocity);
        }
        let Motion { colliders, kills, damping, max_speed, .. } = &kind.motion;
        let is_smooth = colliders.is_empty() && kills.is_empty() && damping.max == 0.0 && max_speed.is_none();
        let (mut last_age, mut has_died) = (life.min(self.end - born), false);
        while body.age < last_age && !has_died {
            let before = body;
            body =
                moved(kind, before, born, (last_age - body.age).min(if is_smooth { 5e-3 } else { 2.5e-4 }));
            body.age = if last_age - body.age < 1e-12 { last_age } else { body.age };
            let hit = collide(kind, &mut body);
            let cost = hit.map_or(0.0, |collider| f64::from(collider.life_cost));
            life -= if cost > 0.0 { full_life * cost } else { 0.0 };
            last_age = last_age.min(life);
            has_died =
                hit.is_some_and(|collider| collider.response == Response::Die)
                    || kind.motion.kills.iter().any(|kill| {
                        (distance(kill.shape, body.position) < 0.0) == (kill.side == Side::Inside)
                    });
            for (&(child, key, link), number) in children.iter().zip(&mut trail_lengths) {
                if link.on == Event::Collision && hit.is_some() {
                    self.bear_many(
                        child,
                        derive(key, (body.age * 30.0) as u32),
                        link.count,
                        born + body.age,
                        body.position,
                        body.velocity,
                    );
                }
                while link.on == Event::Life && trail_age(link, key, *number) < body.age {
                    let then = moved(kind, before, born, trail_age(link, key, *number) - before.age);
                    self.bear(
                        child,
                        derive(key, *number),
                        [*number, 0],
                        born + then.age,
                        then.position,
                        then.velocity,
                    );
                    *number += 1;
                }
            }
        }
        if !has_died && body.age < life {
            return self.alive.push(body);
        }
        for (&(child, key, link), number) in children.iter().zip(trail_lengths) {
            if link.on == Event::Life
                && self.effect.kinds[child].look.ribbon.as_ref().is_some_and(|ribbon| ribbon.attached)
            {
                self.bear(
                    child,
                    derive(key, number),
                    [number, 0],
                    born + body.age,
                    body.position,
                    body.velocity,
                );
            }
        }
        for &(child, key, link) in children.iter().filter(|(.., link)| link.on == Event::Death) {
            self.bear_many(child, key, link.count, born + body.age, body.position, body.velocity);
        }
    }
}

fn trail_age(link: &Parent, key: u32, number: u32) -> f64 {
    let (least, most) = (f64::from(link.every.min), f64::from(link.every.max));
    let wobble = if number % 2 == 1 { (most - least) * (unit(derive(!key, number)) - 0.5) } else { 0.0 };
    f64::from(number) * (least + most) / 2.0 + wobble
}

/// A place in the shape, and the direction of the speed.
fn start(birth: &Birth, id: u32, [number, total]: [u32; 2]) -> (DVec3, DVec3) {
    let [mut a, mut b, mut c, d, e, f, g] =
        [100, 101, 102, 110, 111, 112, 113].map(|salt| unit(derive(id, salt)));
    let arc = draw(birth.arc, id, 53) / 360.0;
    if birth.spacing == Spacing::Even {
        let places = birth.places.unwrap_or(total);
        let (index, places) = (f64::from(number.checked_rem(places).unwrap_or(number)), f64::from(places));
        let golden = (index * (5_f64.sqrt() - 1.0) / 2.0).fract();
        let step = |gaps: f64| if places > 0.0 { index / gaps.max(1.0) } else { golden };
        match birth.shape {
            Shape::Line { .. } => c = step(places - 1.0),
            Shape::Point {} | Shape::Sphere { .. } | Shape::Ball { .. } => {
                (a, b) = (
                    golden,
                    if places > 0.0 { (index + 0.5) / places } else { (index * 2_f64.sqrt()).fract() },
                )
            }
            _ => a = step(places - f64::from(arc < 1.0)),
        }
    }
    let between = |turn: f64, share: f64, [least, most]: [f64; 2]| {
        let [high, low] = [least.min(most), most].map(|degrees| degrees.to_radians().cos());
        let tilt = (high + (low - high) * share).acos();
        dvec3(tilt.sin() * (TAU * turn).cos(), tilt.cos(), tilt.sin() * (TAU * turn).sin())
    };
    let (any, around) = (between(a * arc, b, [0.0, 180.0]), between(a * arc, 0.0, [90.0; 2]));
    let (length, inner_angle) = (|radius| draw(radius, id, 4), draw(birth.inner_angle, id, 55));
    // Even over an area for a power of 2, and over a volume for 3.
    let within = |radius, share: f64, power: f64| {
        let inner = draw(birth.inner_radius, id, 54).min(length(radius)).powf(power);
        (inner + (length(radius).powf(power) - inner) * share).powf(power.recip())
    };
    let (place, outward) = match birth.shape {
        Shape::Sphere { radius } => (any * length(radius), any),
        Shape::Ball { radius } => (any * within(radius, c, 3.0), any),
        Shape::Box { size } => {
            let place = (dvec3(a, b, c) - 0.5) * draw_vector(size, id, 42);
            (place, place.normalize_or_zero())
        }
        Shape::Disc { radius } => (around * within(radius, b, 2.0), around),
        Shape::Cylinder { radius, height } => {
            ((around * within(radius, b, 2.0)).with_y((c - 0.5) * draw(height, id, 43)), around)
        }
        Shape::Ring { radius } => (around * length(radius), around),
        Shape::Cone { angle, radius } => {
            (around * within(radius, b, 2.0), between(a * arc, b, [inner_angle, draw(angle, id, 5)]))
        }
        Shape::Line { to } => (draw_vector(to, id, 42) * c, any),
        _ => (DVec3::ZERO, any),
    };
    let mut direction = match birth.direction {
        Direction::Random => between(d, e, [0.0, 180.0]),
        Direction::Tangent => DVec3::Y.cross(outward).normalize_or_zero(),
        Direction::Axis => birth.axis.as_dvec3().normalize(),
        _ => outward,
    };
    if birth.spread.max > 0.0 {
        let least = if matches!(birth.shape, Shape::Cone { .. }) { 0.0 } else { inner_angle };
        direction = DQuat::from_rotation_arc(DVec3::Y, direction)
            * between(f, g, [least, draw(birth.spread, id, 52)]);
    }
    (place, direction * draw_vector(birth.direction_scale, id, 45))
}

/// How `facing = "random"` turns a particle.
pub fn random_rotation(id: u32) -> DQuat {
    DQuat::from_rotation_arc(DVec3::Y, random_direction(id, 130))
        * DQuat::from_rotation_y(TAU * unit(derive(id, 132)))
}

/// How a particle has tumbled by an age, about its own axes.
pub fn tumble(look: &Look, id: u32, age: f64) -> DQuat {
    DQuat::from_axis_angle(random_direction(id, 135), draw(look.tumble, id, 63).to_radians() * age)
}

fn random_direction(id: u32, salt: u32) -> DVec3 {
    let (turn, height) = (TAU * unit(derive(id, salt)), 1.0 - 2.0 * unit(derive(id, salt + 1)));
    (dvec3(turn.cos(), 0.0, turn.sin()) * (1.0 - height * height).sqrt()).with_y(height)
}

fn moved(kind: &Kind, body: Body, born: f64, step: f64) -> Body {
    let limit = kind.motion.max_speed.map_or(f64::MAX, |limit| draw(limit, body.id, 61));
    let body = Body { velocity: body.velocity.clamp_length_max(limit), ..body };
    let slope = |share: f64, [speed, acceleration]: [DVec3; 2]| {
        let (position, velocity) =
            (body.position + speed * share * step, body.velocity + acceleration * share * step);
        [
            velocity,
            acceleration_of(
                kind,
                Body { position, velocity, age: body.age + share * step, ..body },
                born + body.age + share * step,
            ),
        ]
    };
    let first = slope(0.0, [DVec3::ZERO; 2]);
    let second = slope(0.5, first);
    let third = slope(0.5, second);
    let fourth = slope(1.0, third);
    let change = |of: usize| (first[of] + 2.0 * second[of] + 2.0 * third[of] + fourth[of]) * step / 6.0;
    Body {
        position: body.position + change(0),
        velocity: (body.velocity + change(1)).clamp_length_max(limit),
        age: body.age + step,
        ..body
    }
}

fn acceleration_of(
    Kind { motion, life, .. }: &Kind,
    Body { id, position, velocity, age, .. }: Body,
    time: f64,
) -> DVec3 {
    let (life, pace) = (draw(*life, id, 0), |progress| curve(&motion.speed_over_life, progress));
    let progress = age / life;
    let force = |(index, force): (u32, &Force)| {
        let [strength, radius, pull] = [(force.strength, 2), (force.radius, 3), (force.pull, 4)]
            .map(|(range, row)| draw(range, id, 200 + 5 * index + row));
        let (from_center, axis) =
            ((position - force.center.as_dvec3()) / radius, force.axis.as_dvec3().normalize());
        let falloff = |away: DVec3| away.normalize_or_zero() / (1.0 + away.length_squared());
        match force.field {
            Field::Attractor => -strength * falloff(from_center),
            Field::Vortex => {
                strength * axis.cross(falloff(from_center.reject_from(axis)))
                    - pull * falloff(from_center.reject_from(axis))
            }
            _ => strength * curl(from_center - dvec3(0.48, 0.8, 0.36) * f64::from(force.speed) * time),
        }
    };
    let drag = draw(motion.drag, id, 18) * curve(&motion.drag_over_life, progress);
    let steering = velocity.normalize_or_zero()
        * (draw(motion.thrust, id, 57) - draw(motion.damping, id, 58))
        + position.normalize_or_zero() * draw(motion.radial, id, 59)
        + DVec3::Y.cross(position).normalize_or_zero() * draw(motion.tangential, id, 60);
    let forces = (0..).zip(&motion.forces).map(force).sum::<DVec3>();
    let pushes = draw_vector(motion.acceleration, id, 15)
        + draw_vector(motion.wind, id, 19) * drag
        + steering
        + forces;
    // The velocity is the pace times one that knows nothing of it.
    let growth = (pace(progress + 1e-6) - pace(progress)) / (1e-6 * life * pace(progress));
    pushes * pace(progress) + velocity * (growth - drag)
}

/// By central differences of the noise itself.
fn curl(point: DVec3) -> DVec3 {
    let point = point
        + DVec3::from(
            [0, 10, 20].map(|shift| f64::from(scramble(SEED ^ 0x5bd1_e995) >> shift & 1023) / 15.9),
        );
    let noise = |at: DVec3| {
        let corner = |index: u32| {
            let corner = at.floor() + DVec3::from([1, 2, 4].map(|bit| f64::from(index & bit != 0)));
            let spread = corner.to_array().into_iter().zip([0x8da6_b343_u32, 0xd816_3841, 0xcb1a_b31f]);
            let key = scramble(spread.fold(0_u32, |sum, (cell, factor)| {
                sum.wrapping_add((cell as i32 as u32).wrapping_mul(factor))
            }));
            let weight = (1.0 - (at - corner).abs())
                .map(|share| share * share * (3.0 - 2.0 * share))
                .element_product();
            let [x, y, z] = [0, 10, 20].map(|shift| f64::from(key >> shift & 1023) / 511.5 - 1.0);
            (dvec3(x, y, z) + dvec3(y, z, x).cross(at - corner) / 2.0) * weight
        };
        (0..8).map(corner).sum::<DVec3>()
    };
    DVec3::AXES
        .iter()
        .map(|&axis| axis.cross(noise(point + axis * 1e-5) - noise(point - axis * 1e-5)) / 2e-5)
        .sum()
}

/// Reflects a body that has entered a collider. Resting on one is beyond this reference.
fn collide<'a>(kind: &'a Kind, body: &mut Body) -> Option<&'a Collider> {
    let progress = body.age / draw(kind.life, body.id, 0);
    let radius = f64::from(kind.motion.radius)
        * draw(kind.look.size, body.id, 23)
        * curve(&kind.look.size_over_life, progress)
        / 2.0;
    let distance = |shape, place| distance(shape, place) - radius;
    let (index, collider) = (0..)
        .zip(&kind.motion.colliders)
        .find(|(_, collider)| distance(collider.shape, body.position) < 0.0)?;
    let slope = |axis: DVec3| {
        distance(collider.shape, body.position + axis * 1e-7) - distance(collider.shape, body.position)
    };
    let normal = DVec3::from(DVec3::AXES.map(slope)).normalize();
    let [bounce, friction] = [(collider.bounce, 3), (collider.friction, 4)]
        .map(|(range, row)| draw(range, body.id, 300 + 5 * index + row));
    let (impact, along) = (-body.velocity.dot(normal), body.velocity.reject_from(normal));
    body.position -= normal * (distance(collider.shape, body.position) - 1e-6);
    body.velocity = normal * impact * bounce
        + along.normalize_or_zero() * (along.length() - friction * impact * (1.0 + bounce)).max(0.0);
    Some(collider)
}

pub fn distance(volume: Volume, place: DVec3) -> f64 {
    match volume {
        Volume::Plane { point, normal } => (place - point.as_dvec3()).dot(normal.as_dvec3().normalize()),
        Volume::Sphere { center, radius } => place.distance(center.as_dvec3()) - f64::from(radius),
        Volume::Box { center, size } => {
            ((place - center.as_dvec3()).abs() - size.as_dvec3() / 2.0).max_element()
        }
        _ => f64::INFINITY,
    }
}

fn scramble(word: u32) -> u32 {
    let word = (word ^ word >> 16).wrapping_mul(0x7feb_352d);
    let word = (word ^ word >> 15).wrapping_mul(0x846c_a68b);
    word ^ word >> 16
}

pub fn derive(key: u32, number: u32) -> u32 {
    scramble(key ^ scramble(number.wrapping_add(0x9e37_79b9)))
}

pub fn unit(key: u32) -> f64 {
    f64::from(key >> 8) / f64::from(1 << 24)
}

fn pick(range: Range, key: u32) -> f64 {
    let share = match (range.distribution, unit(key)) {
        _ if range.min == range.max => return range.min.into(),
        (Distribution::Triangular, low) if low < 0.5 => (low / 2.0).sqrt(),
        (Distribution::Triangular, high) => 1.0 - ((1.0 - high) / 2.0).sqrt(),
        (Distribution::Low, share) => share * share,
        (_, share) => share,
    };
    f64::from(range.min) + f64::from(range.max - range.min) * share
}

/// The salts are frozen: they decide what a seed looks like.
pub fn draw(range: Range, id: u32, salt: u32) -> f64 {
    pick(range, derive(id, salt))
}

fn draw_vector(ranges: [Range; 3], id: u32, first_salt: u32) -> DVec3 {
    DVec3::from([0, 1, 2].map(|axis| draw(ranges[axis], id, first_salt + axis as u32)))
}

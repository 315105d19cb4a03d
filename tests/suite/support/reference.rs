//! A plain CPU simulation of one instance that stands at the origin.
//!
//! It shares only the random numbers with the library. It knows no frames: it follows each particle from birth,
//! in double precision, by Runge-Kutta in tiny steps, and finds solids by their signed distance.

use std::collections::HashMap;
use std::f64::consts::TAU;

use ash_particles::Particle;
use ash_particles::effect::*;
use ash_particles::glam::{DVec3, dvec3};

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
    // A direction that is off by 2⁻¹¹ in each sine moves a particle by this share of its way.
    let coarseness = if super::CHOSEN_DEVICE.is_some() { 1.5e-3 } else { 0.0 };
    let by_id = |seconds| {
        simulate(effect, seconds)
            .into_iter()
            .map(|body| ((body.kind, body.id), body))
            .collect::<HashMap<_, _>>()
    };
    let [before, expected, after] = [seconds - DOUBT, seconds, seconds + DOUBT].map(by_id);
    let is_certain = |key: &(usize, u32)| before.contains_key(key) == after.contains_key(key);
    let found: HashMap<_, _> =
        found.iter().map(|particle| ((particle.kind, particle.id), particle)).collect();
    let agree = |particle: &Particle, body: &Body| {
        let tolerance = tolerance + coarseness * (body.position.length() + body.velocity.length() * body.age);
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

pub fn simulate(effect: &Effect, seconds: f64) -> Vec<Body> {
    let mut world = World { effect, end: seconds + pick(effect.prewarm, scramble(!SEED)), alive: Vec::new() };
    let duration = effect.duration.map_or(f64::INFINITY, |duration| pick(duration, scramble(SEED)));
    let emitting = if effect.looping { world.end } else { world.end.min(duration) };
    for (index, kind) in effect.kinds.iter().enumerate() {
        let source = |number| derive(derive(SEED, index as u32), number);
        let rate = pick(kind.birth.rate, scramble(source(0)));
        for (number, time) in (0..)
            .map(|number| (number, (f64::from(number) + 0.5) / rate))
            .take_while(|&(_, time)| time < emitting)
        {
            world.bear(index, derive(source(0), number), time, DVec3::ZERO, DVec3::ZERO);
        }
        for (key, burst) in (3..).map(source).zip(&kind.birth.bursts) {
            let (first, every) =
                (pick(burst.time, scramble(key)), burst.every.map(|every| pick(every, scramble(!key))));
            let laps = if effect.looping { (emitting / duration).ceil() as u32 } else { 1 };
            for lap in 0..laps {
                let start = if lap == 0 { 0.0 } else { f64::from(lap) * duration };
                let most =
                    burst.times.map_or(u32::MAX, |times| pick(times, scramble(key ^ 1)).round() as u32);
                let repeats = 0..every.map_or(1, |_| most);
                let times =
                    repeats.map(|repeat| (repeat, start + first + f64::from(repeat) * every.unwrap_or(0.0)));
                for (repeat, time) in times.take_while(|&(_, time)| time < emitting.min(start + duration)) {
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

struct World<'a> {
    effect: &'a Effect,
    end: f64,
    alive: Vec<Body>,
}

impl World<'_> {
    fn bear_many(&mut self, kind: usize, key: u32, count: Range, time: f64, place: DVec3, velocity: DVec3) {
        (0..pick(count, scramble(key)).round() as u32)
            .for_each(|number| self.bear(kind, derive(key, number), time, place, velocity));
    }

    fn bear(&mut self, index: usize, id: u32, born: f64, place: DVec3, inherited: DVec3) {
        let kind = &self.effect.kinds[index];
        let (offset, direction) = start(&kind.birth, id);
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

        let life = draw(kind.life, id, 0);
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
        let is_smooth = kind.motion.colliders.is_empty() && kind.motion.kills.is_empty();
        let (last_age, mut has_died) = (life.min(self.end - born), false);
        while body.age < last_age && !has_died {
            let before = body;
            body =
                moved(kind, before, born, (last_age - body.age).min(if is_smooth { 5e-3 } else { 2.5e-4 }));
            body.age = if last_age - body.age < 1e-12 { last_age } else { body.age };
            let hit = collide(kind, &mut body);
            has_died =
                hit == Some(Response::Die)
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
                    self.bear(child, derive(key, *number), born + then.age, then.position, then.velocity);
                    *number += 1;
                }
            }
        }
        if !has_died && body.age < life {
            return self.alive.push(body);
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
fn start(birth: &Birth, id: u32) -> (DVec3, DVec3) {
    let [a, b, c, d, e] = [100, 101, 102, 110, 111].map(|salt| unit(derive(id, salt)));
    let on_cap = |turn: f64, share: f64, lowest: f64| {
        let tilt = (1.0 + (lowest - 1.0) * share).acos();
        dvec3(tilt.sin() * (TAU * turn).cos(), tilt.cos(), tilt.sin() * (TAU * turn).sin())
    };
    let (any, around, length) = (on_cap(a, b, -1.0), on_cap(a, 1.0, 0.0), |radius| draw(radius, id, 4));
    let (place, outward) = match birth.shape {
        Shape::Sphere { radius } => (any * length(radius), any),
        Shape::Ball { radius } => (any * length(radius) * c.cbrt(), any),
        Shape::Box { size } => {
            let place = (dvec3(a, b, c) - 0.5) * draw_vector(size, id, 42);
            (place, place.normalize_or_zero())
        }
        Shape::Disc { radius } => (around * length(radius) * b.sqrt(), around),
        Shape::Ring { radius } => (around * length(radius), around),
        Shape::Cone { angle, radius } => {
            (around * length(radius) * b.sqrt(), on_cap(a, b, draw(angle, id, 5).to_radians().cos()))
        }
        Shape::Line { to } => (draw_vector(to, id, 42) * c, any),
        _ => (DVec3::ZERO, any),
    };
    let direction = match birth.direction {
        Direction::Random => on_cap(d, e, -1.0),
        Direction::Tangent => DVec3::Y.cross(outward).normalize_or_zero(),
        _ => outward,
    };
    (place, direction * draw_vector(birth.direction_scale, id, 45))
}

fn moved(kind: &Kind, body: Body, born: f64, step: f64) -> Body {
    let slope = |share: f64, [speed, acceleration]: [DVec3; 2]| {
        let (position, velocity) =
            (body.position + speed * share * step, body.velocity + acceleration * share * step);
        [velocity, acceleration_of(&kind.motion, body.id, position, velocity, born + body.age + share * step)]
    };
    let first = slope(0.0, [DVec3::ZERO; 2]);
    let second = slope(0.5, first);
    let third = slope(0.5, second);
    let fourth = slope(1.0, third);
    let change = |of: usize| (first[of] + 2.0 * second[of] + 2.0 * third[of] + fourth[of]) * step / 6.0;
    Body {
        position: body.position + change(0),
        velocity: body.velocity + change(1),
        age: body.age + step,
        ..body
    }
}

fn acceleration_of(motion: &Motion, id: u32, position: DVec3, velocity: DVec3, time: f64) -> DVec3 {
    let force = |(index, force): (u32, &Force)| {
        let [strength, radius, pull] = [(force.strength, 2), (force.radius, 3), (force.pull, 4)]
            .map(|(range, row)| draw(range, id, 200 + 5 * index + row));
        let (from_center, axis) =
            ((position - force.center.as_dvec3()) / radius, force.axis.as_dvec3().normalize());
        let falloff =
            |away: DVec3| away / (away.length_squared() + 1e-4).sqrt() / (1.0 + away.length_squared());
        match force.field {
            Field::Attractor => -strength * falloff(from_center),
            Field::Vortex => {
                strength * axis.cross(falloff(from_center.reject_from(axis)))
                    - pull * falloff(from_center.reject_from(axis))
            }
            _ => strength * curl(from_center - dvec3(0.48, 0.8, 0.36) * f64::from(force.speed) * time),
        }
    };
    let air = (draw_vector(motion.wind, id, 19) - velocity) * draw(motion.drag, id, 18);
    draw_vector(motion.acceleration, id, 15) + air + (0..).zip(&motion.forces).map(force).sum::<DVec3>()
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
fn collide(kind: &Kind, body: &mut Body) -> Option<Response> {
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
    Some(collider.response)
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

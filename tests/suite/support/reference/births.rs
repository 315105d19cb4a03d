//! Who is born when, from the instance, from the host and from parents.

use ash_particles::effect::*;
use ash_particles::glam::{DQuat, DVec3};

use super::draws::*;
use super::motion::{Body, collide, distance, moved};
use super::shape::start;

/// What a host does with the instance. By default it leaves it standing at the origin.
#[derive(Clone, Debug)]
pub struct Script {
    /// The instance starts at the origin, and moves and turns evenly. Its forces and solids must then be anchored to the world.
    pub velocity: DVec3,
    pub angular_velocity: DVec3,
    /// The share of its births that its level of detail keeps.
    pub detail: f64,
    pub stopped_at: f64,
    pub bursts: Vec<HostBurst>,
}

#[derive(Clone, Copy, Debug)]
pub struct HostBurst {
    pub time: f64,
    pub kind: usize,
    pub count: u32,
    pub place: DVec3,
}

impl Default for Script {
    fn default() -> Self {
        Self {
            velocity: DVec3::ZERO,
            angular_velocity: DVec3::ZERO,
            detail: 1.0,
            stopped_at: f64::INFINITY,
            bursts: Vec::new(),
        }
    }
}

impl Script {
    pub fn rotation_at(&self, time: f64) -> DQuat {
        DQuat::from_scaled_axis(self.angular_velocity * time)
    }

    fn source_at(&self, time: f64) -> Source {
        Source {
            time,
            place: self.velocity * time,
            velocity: self.velocity,
            angular_velocity: self.angular_velocity,
        }
    }
}

/// The instance or the parent, at the time of a birth.
#[derive(Clone, Copy)]
struct Source {
    time: f64,
    place: DVec3,
    velocity: DVec3,
    angular_velocity: DVec3,
}

impl Source {
    fn parent(body: Body, born: f64) -> Self {
        Self {
            time: born + body.age,
            place: body.position,
            velocity: body.velocity,
            angular_velocity: DVec3::ZERO,
        }
    }
}

pub fn simulate(effect: &Effect, script: &Script, seconds: f64) -> Vec<Body> {
    let mut world =
        World { effect, script, end: seconds + pick(effect.prewarm, scramble(!SEED)), alive: Vec::new() };
    let duration = effect.duration.map_or(f64::INFINITY, |duration| pick(duration, scramble(SEED)));
    let emitting = if effect.looping { world.end } else { world.end.min(duration) }.min(script.stopped_at);
    for (index, kind) in effect.kinds.iter().enumerate() {
        let source = |number| derive(derive(SEED, index as u32), number);
        let rate = pick(kind.birth.rate, scramble(source(0))) * script.detail;
        let lap = effect.looping.then_some(duration);
        for (number, time) in (0..).zip(stream_times(&kind.birth, rate, emitting, duration, lap)) {
            world.bear(index, derive(source(0), number), [number, 0], script.source_at(time));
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
                    let key = derive(derive(key, lap), repeat);
                    let total = (pick(burst.count, scramble(key)).round() * script.detail).ceil() as u32;
                    world.bear_all(index, key, total, script.source_at(time));
                }
            }
        }
    }
    for (number, &HostBurst { time, kind, count, place }) in (0..).zip(&script.bursts) {
        let key = derive(derive(derive(SEED, kind as u32), 2), number);
        if time <= world.end {
            world.bear_all(kind, key, count, Source { place, ..script.source_at(time) });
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

struct World<'a> {
    effect: &'a Effect,
    script: &'a Script,
    end: f64,
    alive: Vec<Body>,
}

impl World<'_> {
    fn bear_many(&mut self, kind: usize, key: u32, count: Range, source: Source) {
        self.bear_all(kind, key, pick(count, scramble(key)).round() as u32, source);
    }

    fn bear_all(&mut self, kind: usize, key: u32, total: u32, source: Source) {
        (0..total).for_each(|number| self.bear(kind, derive(key, number), [number, total], source));
    }

    /// `turn` is which birth of its source it is, and how many its burst has, or 0.
    fn bear(&mut self, index: usize, id: u32, turn: [u32; 2], source: Source) {
        let (kind, born) = (&self.effect.kinds[index], source.time);
        let (rotation, (offset, direction)) = (self.script.rotation_at(born), start(&kind.birth, id, turn));
        let offset = rotation * (offset + draw_vector(kind.birth.offset, id, 6));
        let own_velocity =
            draw_vector(kind.birth.velocity, id, 9) + direction * draw(kind.birth.speed, id, 12);
        let inherited = source.velocity + source.angular_velocity.cross(offset);
        let mut body = Body {
            kind: index,
            id,
            position: source.place + offset,
            velocity: rotation * own_velocity + inherited * draw(kind.birth.inherit_velocity, id, 14),
            age: 0.0,
        };

        let full_life = draw(kind.life, id, 0);
        let mut life = full_life;
        body.velocity *= curve(&kind.motion.speed_over_life, 0.0);
        body.velocity = body
            .velocity
            .clamp_length_max(kind.motion.max_speed.map_or(f64::MAX, |limit| draw(limit, id, 61)));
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
            self.bear_many(child, key, link.count, Source::parent(body, born));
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
                        Source::parent(body, born),
                    );
                }
                while link.on == Event::Life && trail_age(link, key, *number) < body.age {
                    let then = moved(kind, before, born, trail_age(link, key, *number) - before.age);
                    self.bear(child, derive(key, *number), [*number, 0], Source::parent(then, born));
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
                self.bear(child, derive(key, number), [number, 0], Source::parent(body, born));
            }
        }
        for &(child, key, link) in children.iter().filter(|(.., link)| link.on == Event::Death) {
            self.bear_many(child, key, link.count, Source::parent(body, born));
        }
    }
}

fn trail_age(link: &Parent, key: u32, number: u32) -> f64 {
    let (least, most) = (f64::from(link.every.min), f64::from(link.every.max));
    let wobble = if number % 2 == 1 { (most - least) * (unit(derive(!key, number)) - 0.5) } else { 0.0 };
    f64::from(number) * (least + most) / 2.0 + wobble
}

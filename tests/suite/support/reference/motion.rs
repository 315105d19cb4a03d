//! How one particle moves and collides.

use ash_particles::effect::*;
use ash_particles::glam::{DVec3, dvec3};

use super::draws::*;

#[derive(Clone, Copy, Debug)]
pub struct Body {
    pub kind: usize,
    pub id: u32,
    pub position: DVec3,
    pub velocity: DVec3,
    pub age: f64,
}

pub fn moved(kind: &Kind, body: Body, born: f64, step: f64) -> Body {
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
pub fn collide<'a>(kind: &'a Kind, body: &mut Body) -> Option<&'a Collider> {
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

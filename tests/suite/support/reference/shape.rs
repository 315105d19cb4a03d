//! Where a particle is born, and how it is turned.

use std::f64::consts::TAU;

use ash_particles::effect::*;
use ash_particles::glam::{DQuat, DVec3, dvec3};

use super::draws::*;

/// A place in the shape, and the direction of the speed.
pub fn start(birth: &Birth, id: u32, [number, total]: [u32; 2]) -> (DVec3, DVec3) {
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

//! Generated scenery.

use std::f32::consts::TAU;

use ash_particles::glam::{Vec2, Vec3, Vec3Swizzles};

use crate::{Shot, Weather};

pub const SKY: [f32; 4] = [0.012, 0.018, 0.036, 1.0];
/// Place and height.
const PILLARS: [(Vec2, f32); 5] = [
    (Vec2::new(-6.5, 3.0), 7.0),
    (Vec2::new(6.0, 4.5), 4.5),
    (Vec2::new(-3.5, -6.0), 9.0),
    (Vec2::new(4.5, -5.0), 8.0),
    (Vec2::new(12.0, -2.0), 6.0),
];

/// Triangles. Each vertex is a position, a normal and a colour. Under a [`Weather`], one with no normal glows, and one whose
/// normal is 2 long has a grid.
#[derive(Default)]
pub struct Mesh {
    pub vertices: Vec<[Vec3; 3]>,
}

impl Mesh {
    /// Level ground at y = 0 with a few pillars, and hills beyond.
    pub fn terrain() -> Self {
        Self::landscape(40, 30.0, ground)
    }

    /// Sand that rises and falls by up to 0.3 m round y = 0, with the same pillars.
    pub fn dunes() -> Self {
        Self::landscape(64, 10.0, sand)
    }

    /// A level floor at y = 0 with a grid.
    pub fn stage() -> Self {
        let mut mesh = Self::default();
        let corners =
            [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|(x, z)| Vec3::new(x, 0.0, z) * 600.0);
        mesh.push_quad(corners.map(|corner| [corner, 2.0 * Vec3::Y, Vec3::new(0.026, 0.028, 0.034)]));
        mesh
    }

    /// A mannequin that is 1.8 m tall and faces +Z.
    pub fn figure(feet: Vec3) -> Self {
        // The middle and the radii of each part. Those that are not on its axis are there on both sides.
        const PARTS: [([f32; 3], [f32; 3]); 9] = [
            ([0.0, 1.68, 0.01], [0.09, 0.12, 0.1]),
            ([0.0, 1.53, 0.0], [0.05, 0.08, 0.05]),
            ([0.0, 1.3, 0.0], [0.19, 0.22, 0.12]),
            ([0.0, 1.02, 0.0], [0.16, 0.2, 0.11]),
            ([0.22, 1.28, 0.0], [0.055, 0.19, 0.055]),
            ([0.25, 0.97, 0.03], [0.042, 0.2, 0.045]),
            ([0.09, 0.72, 0.0], [0.08, 0.28, 0.085]),
            ([0.1, 0.29, 0.0], [0.055, 0.27, 0.06]),
            ([0.1, 0.04, 0.06], [0.05, 0.04, 0.13]),
        ];
        let mut mesh = Self::default();
        for (middle, radii) in PARTS.map(|(middle, radii)| (Vec3::from(middle), Vec3::from(radii))) {
            for middle in
                [middle, middle.with_x(-middle.x)].into_iter().take(if middle.x == 0.0 { 1 } else { 2 })
            {
                mesh.ball(12, |outward| {
                    [feet + middle + outward * radii, (outward / radii).normalize(), Vec3::splat(0.14)]
                });
            }
        }
        mesh
    }

    /// Ground with pillars on it, which reaches 300 m and so many `cells` from the middle. Those grow with the distance, from a size of
    /// `middle` over `cells`.
    fn landscape(cells: i32, middle: f32, ground: fn(Vec2) -> [Vec3; 3]) -> Self {
        let mut mesh = Self::default();
        let place = |x: i32, z: i32| {
            (Vec2::new(x as f32, z as f32) / cells as f32)
                .map(|share| share * (middle + (300.0 - middle) * share * share))
        };
        for (x, z) in (-cells..cells).flat_map(|x| (-cells..cells).map(move |z| (x, z))) {
            mesh.push_quad([place(x, z), place(x + 1, z), place(x + 1, z + 1), place(x, z + 1)].map(ground));
        }
        PILLARS.into_iter().for_each(|(place, height)| mesh.pillar(place, height));
        mesh
    }

    /// The terrain, with two rows of bars 1 to 3 pixels wide: one before the effect, and one through it.
    pub fn fence(shot: &Shot, height_in_pixels: u32) -> Self {
        let mut mesh = Self::terrain();
        let ahead = (shot.target - shot.eye).normalize();
        let right = ahead.cross(Vec3::Y).normalize();
        for (share, first) in [(0.5, -11.0), (1.0, -10.6)] {
            let distance = share * shot.eye.distance(shot.target);
            let pixel = 2.0 * distance * (Shot::FIELD_OF_VIEW / 2.0).tan() / height_in_pixels as f32;
            for bar in 0..23 {
                let middle = shot.eye + (ahead + right * (first + bar as f32) * 0.04) * distance;
                let (across, up) =
                    (right * pixel * (1 + bar % 3) as f32 / 2.0, right.cross(ahead) * distance * 0.3);
                mesh.wall(middle, across, up, Vec3::new(0.25, 0.12, 0.06));
            }
        }
        mesh
    }

    /// With the weather's sky round it, and a post for each lamp.
    pub fn under(mut self, weather: &Weather) -> Self {
        let [horizon, zenith] = weather.sky;
        self.glowing_ball(Vec3::ZERO, 600.0, |height| horizon.lerp(zenith, height.max(0.0).powf(0.4)));
        for lamp in &weather.lamps {
            let (radius, half) = (lamp.range / 100.0, lamp.position.y / 2.0);
            self.glowing_ball(lamp.position, radius, |_| lamp.color / lamp.color.max_element() * 14.0);
            for across in [Vec3::X, Vec3::Z] {
                self.wall(
                    lamp.position - Vec3::Y * half,
                    across * radius / 5.0,
                    Vec3::Y * half,
                    Vec3::splat(0.03),
                );
            }
        }
        self
    }

    /// `color` is by height, from −1 to 1.
    fn glowing_ball(&mut self, middle: Vec3, radius: f32, color: impl Fn(f32) -> Vec3) {
        self.ball(32, |outward| [middle + outward * radius, Vec3::ZERO, color(outward.y)]);
    }

    /// A closed surface of `steps` by `steps` quads, with a vertex for each direction from its middle.
    fn ball(&mut self, steps: u32, vertex: impl Fn(Vec3) -> [Vec3; 3]) {
        for (around, up) in (0..steps).flat_map(|around| (0..steps).map(move |up| (around, up))) {
            self.push_quad([(0, 0), (1, 0), (1, 1), (0, 1)].map(|(further, higher)| {
                let [around, up] =
                    [around + further, up + higher].map(|step| step as f32 / steps as f32 * TAU);
                vertex((Vec2::from_angle(around) * (up / 2.0).sin()).extend(-(up / 2.0).cos()).xzy())
            }));
        }
    }

    /// A rectangle, by its middle and half of each side.
    pub fn wall(&mut self, middle: Vec3, across: Vec3, up: Vec3, color: Vec3) {
        let normal = across.cross(up).normalize();
        self.push_quad(
            [-across - up, across - up, across + up, up - across]
                .map(|corner| [middle + corner, normal, color]),
        );
    }

    fn pillar(&mut self, place: Vec2, height: f32) {
        const SIDES: u32 = 16;
        let (foot, color) = (place.extend(0.0).xzy(), Vec3::new(0.3, 0.27, 0.23));
        for (radius, bottom, top) in [(0.6, 0.0, height), (0.85, 0.0, 0.4), (0.8, height - 0.35, height)] {
            for side in 0..SIDES {
                let [a, b] = [side, side + 1]
                    .map(|side| Vec2::from_angle(side as f32 / SIDES as f32 * TAU).extend(0.0).xzy());
                let at =
                    |outward: Vec3, y: f32, normal| [foot + outward * radius + Vec3::Y * y, normal, color];
                self.push_quad([at(a, bottom, a), at(b, bottom, b), at(b, top, b), at(a, top, a)]);
                self.vertices.extend([a, b, Vec3::ZERO].map(|outward| at(outward, top, Vec3::Y)));
            }
        }
    }

    fn push_quad(&mut self, corners: [[Vec3; 3]; 4]) {
        self.vertices.extend([0, 1, 2, 0, 2, 3].map(|corner| corners[corner]));
    }
}

fn ground(place: Vec2) -> [Vec3; 3] {
    let height = |at: Vec2| {
        let hills =
            (at.x * 0.09).sin() * (at.y * 0.07 + 1.0).cos() + 0.4 * (at.x * 0.21 + at.y * 0.17).sin() + 0.8;
        hills * 4.0 * ((at.length() - 24.0) / 40.0).clamp(0.0, 1.0).powi(2)
    };
    let slope = |step: Vec2| height(place + step) - height(place - step);
    let normal = Vec3::new(-slope(Vec2::X), 2.0, -slope(Vec2::Y)).normalize();
    let patch = (place.x * 0.8 + (place.y * 0.6).sin() * 2.0).sin()
        * (place.y * 0.9 + (place.x * 0.5).cos() * 2.0).sin();
    let color = Vec3::new(0.035, 0.055, 0.025).lerp(Vec3::new(0.065, 0.055, 0.035), 0.5 + 0.5 * patch);
    [Vec3::new(place.x, height(place), place.y), normal, color]
}

fn sand(place: Vec2) -> [Vec3; 3] {
    // The dunes flatten toward the origin, where effects stand, and far off, where the cells are too coarse for them.
    let height = |at: Vec2| {
        let waves: f32 = (at.x * 1.3 + (at.y * 0.9).sin()).sin() * (at.y * 1.1 + 0.7).cos()
            + 0.5 * (at.x * 0.9 - at.y * 2.3).sin();
        0.2 * waves * (at.length() / 3.0).min(1.0) * (2.0 - at.length() / 12.0).clamp(0.0, 1.0)
    };
    let slope = |step: Vec2| height(place + step) - height(place - step);
    let [hills, normal, _] = ground(place);
    let normal: Vec3 = normal + 5.0 * Vec3::new(-slope(Vec2::X * 0.1), 0.0, -slope(Vec2::Y * 0.1));
    [hills + Vec3::Y * height(place), normal.normalize(), Vec3::new(0.2, 0.17, 0.14)]
}

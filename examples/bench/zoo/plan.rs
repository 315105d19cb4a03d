//! The effects of the `zoo` scenario, as plain data. `peers/hanabi` includes this file too, so both programs do the same work.

pub const EFFECTS: u32 = 40;
pub const INSTANCES: u32 = 200;
/// The live particles of each instance.
pub const COUNT: u32 = 250;
/// The seconds that a particle lives, and that a child does.
pub const LIFE: f32 = 2.0;
pub const CHILD_LIFE: f32 = 1.0;
/// How many children a parent leaves when it dies.
pub const CHILDREN: u32 = 4;
/// The frames along each side of a flipbook.
pub const FRAMES: u32 = 4;
/// The pixels that one metre spans, at the distance of the camera.
const PIXELS_IN_METRE: f32 = 31.18;

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Ball,
    Sphere,
    Disc,
    Cube,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Force {
    None,
    /// An acceleration along Y.
    Lift(f32),
    /// An acceleration toward the emitter, which does not fall off with distance.
    Attractor(f32),
    /// An acceleration round the emitter's Y axis, which does not fall off either.
    Vortex(f32),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Picture {
    Puff,
    Ring,
    /// Frames in which a puff opens into a ring.
    Flipbook,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Quad(Option<Picture>),
    /// An instance's particles make one band.
    Ribbon,
    /// Opaque and lit.
    Cube,
}

pub struct Species {
    pub shape: Shape,
    /// The radius of a round birth shape, or half the side of a cubic one, in metres.
    pub radius: f32,
    /// The speed at birth, away from the emitter. A ribbon's points all go along [`RIBBON_DIRECTION`].
    pub speed: f32,
    pub force: Force,
    pub drag: f32,
    pub form: Form,
    /// Whether it is alpha blended rather than additive.
    pub is_blended: bool,
    /// How fast a particle turns from a random angle, in radians a second.
    pub spin: Option<f32>,
    /// Keys at equal steps over the life. Sizes are in metres.
    pub colors: Vec<[f32; 4]>,
    pub sizes: Vec<f32>,
    /// Whether it leaves children where it dies. They look as it does, and fly apart.
    pub has_children: bool,
}

pub const RIBBON_DIRECTION: [f32; 3] = [0.6, 0.8, 0.0];

impl Species {
    /// The choices repeat with different periods, so no two of the first 420 effects are built alike.
    pub fn nth(number: u32) -> Self {
        let pick = |period: u32| (number % period) as usize;
        let pictures = [Some(Picture::Puff), Some(Picture::Ring), Some(Picture::Flipbook), None];
        let form = match number % 10 {
            7 => Form::Ribbon,
            9 => Form::Cube,
            _ => Form::Quad(pictures[(number + number / 10) as usize % 4]),
        };
        let has_children: bool = number % 10 == 3;
        let forces = [
            Force::None,
            Force::Lift(-1.0),
            Force::Attractor(1.0),
            Force::Lift(0.6),
            Force::Vortex(1.2),
            Force::None,
            Force::Lift(-0.5),
        ];
        // From 4 to 64 pixels at their largest, with as many effects in each octave. Ribbons and cubes stay below 16.
        let octaves: f32 = if matches!(form, Form::Quad(_)) { 4.0 } else { 2.0 };
        let size: f32 = 4.0 * (octaves * (number * 17 % 40) as f32 / 39.0).exp2() / PIXELS_IN_METRE;
        let (color_keys, size_keys): (u32, u32) = (2 + number % 6, 1 + number / 2 % 5);
        let is_blended: bool = number % 3 == 1;
        let opacity: f32 =
            if form == Form::Cube { 1.0 } else { (if is_blended { 0.08 } else { 0.02 } / size).min(0.5) };
        let color = |key: u32| {
            let channel = |phase: f32| 0.55 + 0.45 * (0.9 * number as f32 + 0.5 * key as f32 + phase).sin();
            let is_gone: bool = key + 1 == color_keys && form != Form::Cube;
            [channel(0.0), channel(2.1), channel(4.2), if is_gone { 0.0 } else { opacity }]
        };
        let least_size: f32 = (0.6 * size).max(4.0 / PIXELS_IN_METRE);
        Self {
            shape: [Shape::Ball, Shape::Sphere, Shape::Disc, Shape::Cube][pick(4)],
            radius: 0.2 + 0.05 * pick(7) as f32,
            speed: 0.3 + 0.06 * pick(11) as f32,
            force: if has_children || form == Form::Ribbon { Force::Lift(-0.6) } else { forces[pick(7)] },
            drag: [0.0, 0.5, 1.0][pick(3)],
            form,
            is_blended,
            spin: (matches!(form, Form::Quad(Some(_))) && number % 4 < 2).then_some(1.0 + pick(3) as f32),
            colors: (0..color_keys).map(color).collect(),
            sizes: (0..size_keys).map(|key| if key % 2 == 0 { size } else { least_size }).collect(),
            has_children,
        }
    }

    /// The births in a second that keep `count` particles alive, children included.
    pub fn rate(&self, count: u32) -> f32 {
        count as f32 / (LIFE + if self.has_children { CHILDREN as f32 * CHILD_LIFE } else { 0.0 })
    }
}

impl Picture {
    /// The pixels along its side, and its rows of white with straight alpha.
    pub fn pixels(self) -> (u32, Vec<u8>) {
        const FRAME_SIDE: u32 = 64;
        let side: u32 = if self == Self::Flipbook { FRAMES * FRAME_SIDE } else { FRAME_SIDE };
        let pixel = |index: u32| {
            let [x, y] = [index % side, index / side];
            let opening: f32 = match self {
                Self::Puff => 0.0,
                Self::Ring => 0.7,
                Self::Flipbook => {
                    0.7 * (y / FRAME_SIDE * FRAMES + x / FRAME_SIDE) as f32 / (FRAMES * FRAMES) as f32
                }
            };
            let [x, y] =
                [x, y].map(|along| ((along % FRAME_SIDE) as f32 + 0.5) * 2.0 / FRAME_SIDE as f32 - 1.0);
            let alpha: f32 = (1.0 - ((x.hypot(y) - opening) / (1.0 - opening)).powi(2)).max(0.0).powi(2);
            [255, 255, 255, (alpha * 255.0).round() as u8]
        };
        (side, (0..side * side).flat_map(pixel).collect())
    }
}

/// Where one of so many instances stands. They fill a grid that covers most of the view.
pub fn place(index: u32, instances: u32) -> [f32; 3] {
    let columns: u32 = ((2.0 * instances as f32).sqrt().round() as u32).min(instances);
    let (rows, spacing): (u32, f32) = (instances.div_ceil(columns), 38.0 / columns as f32);
    let along = |cell: u32, cells: u32| (cell as f32 - (cells - 1) as f32 / 2.0) * spacing;
    [along(index % columns, columns), along(index / columns, rows), 0.0]
}

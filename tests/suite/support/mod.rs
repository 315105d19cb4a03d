//! Rigs that fail their test on any validation message, and small helpers.

mod device_pool;
mod host_image;
pub mod null_driver;
pub mod random_effect;
pub mod reference;
mod scene;
pub mod spy;

use std::ops::{Deref, DerefMut};
use std::sync::{Arc, LazyLock};

use ash::vk;
use ash_particles::effect::Asset;
use ash_particles::glam::camera::rh::{proj::vulkan, view};
use ash_particles::glam::{Vec2, Vec3, Vec4};
use ash_particles::{ByteCountDraw, Camera, Effect, EffectId, InstanceId, SimulationPath, Technique};
use device_pool::Loan;
use host::{Device, DeviceOptions, Picture, Rig, RigOptions, ScreenSpec};
pub use host_image::HostImage;
pub use scene::*;

/// From `scripts/test --device`. It stands in for both software drivers.
pub static CHOSEN_DEVICE: LazyLock<Option<String>> =
    LazyLock::new(|| std::env::var("ASH_PARTICLES_TEST_DEVICE").ok());

fn is_gpu_assisted() -> bool {
    std::env::var_os("VK_KHRONOS_VALIDATION_GPUAV_ENABLE").is_some()
}

/// Makes a device. Under `scripts/test --gpu-assisted`, it fails unless the layer has taken that up.
pub fn new_device(options: DeviceOptions) -> Arc<Device> {
    let is_assisted = options.validate && is_gpu_assisted();
    let device = Device::new(options).expect("the tests need lavapipe and SwiftShader: run scripts/test");
    if is_assisted {
        // The layer says which features it has enabled for its own shaders.
        let is_notice =
            |message: &mut String| message.starts_with("WARNING-GPU-Assisted-Validation: vkCreateDevice()");
        assert!(
            device.messages().lock().unwrap().extract_if(.., is_notice).count() > 0,
            "GPU-assisted validation is off"
        );
    }
    device
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Setup {
    /// Lavapipe, with the real byte-count draw.
    Feedback,
    /// Lavapipe, with the counter turned into indirect arguments.
    Workaround,
    Compute,
    /// Falls back on compute by itself. On a chosen device, this is that device with no feature for feedback enabled.
    SwiftShader,
}

/// How much of the matrix of setups a run covers. `scripts/test` chooses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Matrix {
    /// Every test runs on both paths. Where it names SwiftShader, that stands in for lavapipe's compute path.
    Usual,
    /// A run on a second lavapipe, which takes up what the usual one leaves out.
    Complement,
    Full,
}

pub static MATRIX: LazyLock<Matrix> =
    LazyLock::new(|| match std::env::var("ASH_PARTICLES_TEST_MATRIX").as_deref() {
        Ok("full") => Matrix::Full,
        Ok("complement") => Matrix::Complement,
        _ => Matrix::Usual,
    });

/// The setups that a test runs in under the full matrix.
pub struct Setups(&'static [Setup]);

pub const ALL: Setups = Setups(&[Setup::Feedback, Setup::Workaround, Setup::Compute, Setup::SwiftShader]);
pub const PATHS: [Setup; 2] = [Setup::Feedback, Setup::Compute];
pub const PATHS_AND_DRIVERS: Setups = Setups(&[Setup::Feedback, Setup::Compute, Setup::SwiftShader]);

impl IntoIterator for Setups {
    type Item = Setup;
    type IntoIter = std::vec::IntoIter<Setup>;

    fn into_iter(self) -> Self::IntoIter {
        let is_run = |setup: &Setup| match *MATRIX {
            Matrix::Usual => *setup != Setup::Compute,
            Matrix::Complement => *setup == Setup::Compute,
            Matrix::Full => true,
        };
        Vec::from_iter(self.0.iter().copied().filter(is_run)).into_iter()
    }
}

impl Setup {
    pub fn device(self) -> DeviceOptions {
        let is_fallback = self == Self::SwiftShader;
        let name = CHOSEN_DEVICE.as_deref().unwrap_or(if is_fallback { "swiftshader" } else { "llvmpipe" });
        let is_bare = is_fallback && CHOSEN_DEVICE.is_some();
        DeviceOptions {
            name: Some(name.into()),
            validate: true,
            is_bare,
            counts_pixels: true,
            has_one_stream: self == Self::Workaround,
            ..DeviceOptions::default()
        }
    }

    pub fn options(self, screen: ScreenSpec) -> RigOptions {
        let path = (self == Self::Compute).then_some(SimulationPath::Compute);
        let byte_count_draw = match self {
            Self::Workaround => ByteCountDraw::Never,
            _ if CHOSEN_DEVICE.is_some() => ByteCountDraw::WhereSafe,
            _ => ByteCountDraw::NoIndirectDrawFirst,
        };
        // As a float it is NaN, and as a count or an index far too large.
        RigOptions {
            byte_count_draw,
            frames_in_flight: 3,
            garbage: Some(0xff),
            ..RigOptions::new(screen, path)
        }
    }

    /// With a small floating-point screen, seen through [`flat_camera`] and drawn at full resolution.
    pub fn rig(self) -> Checked {
        let mut rig = self.rig_with(float_screen(64, 64));
        rig.camera = flat_camera(&rig.screen.spec);
        rig.adjust(|settings| settings.technique = Technique::Full).unwrap();
        rig
    }

    pub fn rig_with(self, screen: ScreenSpec) -> Checked {
        self.rig_from(self.options(screen))
    }

    /// A rig on a device from the pool, which may have its pipelines already.
    pub fn rig_from(self, options: RigOptions) -> Checked {
        // The layer is to check the shaders that a GPU gets, and not those that are rewritten for lavapipe.
        if std::env::var_os("VK_KHRONOS_VALIDATION_GPUAV_ENABLE").is_some() {
            return self.rig_on(spy::pretending(self, |it| it.vendor_id = 0), options);
        }
        let loan = Loan::take(self.device());
        let mut rig = self.checked(&loan.device, options);
        rig.loan = Some(loan);
        rig
    }

    /// For the choices that depend on the sort of device.
    pub fn rig_as_cpu(self, screen: ScreenSpec) -> Checked {
        if CHOSEN_DEVICE.is_none() { self.rig_with(screen) } else { self.watched_as_cpu(screen) }
    }

    /// A rig on a device of its own, which the spy watches.
    pub fn watched_as_cpu(self, screen: ScreenSpec) -> Checked {
        self.rig_on(
            spy::pretending(self, |it| it.device_type = vk::PhysicalDeviceType::CPU),
            self.options(screen),
        )
    }

    /// Whether it may use all the slack that Vulkan gives: sines that are off by 2⁻¹¹, and corners on a grid of a
    /// sixteenth of a pixel.
    pub fn is_coarse(self) -> bool {
        self == Self::SwiftShader || CHOSEN_DEVICE.is_some()
    }

    /// A rig on a device of its own.
    pub fn rig_on(self, device: DeviceOptions, options: RigOptions) -> Checked {
        self.checked(&new_device(device), options)
    }

    fn checked(self, device: &Arc<Device>, options: RigOptions) -> Checked {
        // Shown if the test fails.
        println!("{self:?}, {:?}", options.screen);
        let rig = Checked::new(device, options);
        let is_feedback = matches!(self, Self::Feedback | Self::Workaround)
            && (CHOSEN_DEVICE.is_none() || device.features.transform_feedback);
        assert_eq!(
            rig.particles.path() == SimulationPath::Feedback,
            is_feedback,
            "{}",
            rig.particles.path_reason()
        );
        rig
    }
}

/// When dropped, destroys the rig, and fails if anything was leaked or validation said anything.
pub struct Checked {
    rig: Option<Rig>,
    loan: Option<Loan>,
}

impl Drop for Checked {
    fn drop(&mut self) {
        let messages = self.device.messages();
        self.rig = None;
        // After a failure the device is not fit for another test.
        let is_sound = messages.lock().unwrap().is_empty() && !std::thread::panicking();
        self.loan
            .take()
            .into_iter()
            .for_each(|loan| if is_sound { loan.give_back() } else { std::mem::forget(loan) });
        let messages = messages.lock().unwrap();
        assert!(
            messages.is_empty() || std::thread::panicking(),
            "{} validation messages, the first: {}",
            messages.len(),
            messages[0]
        );
    }
}

impl Deref for Checked {
    type Target = Rig;

    fn deref(&self) -> &Rig {
        self.rig.as_ref().unwrap()
    }
}

impl DerefMut for Checked {
    fn deref_mut(&mut self) -> &mut Rig {
        self.rig.as_mut().unwrap()
    }
}

impl Checked {
    pub fn new(device: &Arc<Device>, options: RigOptions) -> Self {
        Self::around(Rig::new(device, options).unwrap())
    }

    pub fn around(rig: Rig) -> Self {
        Self { rig: Some(rig), loan: None }
    }

    /// Loads an effect, and spawns it at the origin with the seed that the reference assumes.
    pub fn play(&mut self, effect: &Effect) -> (EffectId, InstanceId) {
        let id = self.particles.load(effect).unwrap();
        let instance = self.particles.spawn(id, Vec3::ZERO).unwrap();
        self.particles.set_seed(instance, reference::SEED).unwrap();
        (id, instance)
    }

    pub fn shot(&mut self, seconds: f32) -> Picture {
        self.draw(seconds).unwrap();
        self.picture().unwrap()
    }

    /// The picture of an effect at an age, after which it is unloaded.
    pub fn still(&mut self, effect: &Effect, age: f32) -> Picture {
        let (id, _) = self.play(effect);
        let picture = self.shot(age);
        self.particles.unload(id).unwrap();
        picture
    }

    /// Fails unless the effect has the reference's particles after `seconds`, at each of the frame rates.
    #[track_caller]
    pub fn assert_follows_reference(&mut self, effect: &Effect, seconds: f32, rates: &[f32], tolerance: f64) {
        let ((id, instance), expected) = (self.play(effect), reference::Expected::of(effect, seconds.into()));
        for &rate in rates {
            self.particles.reset(instance).unwrap();
            self.run(seconds, rate).unwrap();
            expected.assert_matches(&self.snapshot(id).unwrap(), tolerance, 0.0);
        }
        assert_eq!(self.particles.effect_stats(id).unwrap().dropped, 0);
        self.particles.unload(id).unwrap();
    }

    /// How many pixels the last frame's first view shaded. `Settings::measure` must be on.
    pub fn pixels_shaded(&mut self) -> u64 {
        self.stats().unwrap().views[0].pixels.expect("the pixels were not counted")
    }

    pub fn alive(&mut self) -> u64 {
        self.stats().unwrap().alive
    }
}

pub fn effect(body: &str) -> Effect {
    Effect::from_toml(&format!("version = 1\n{body}")).unwrap()
}

/// One whose shapes and forces name assets from memory. It is not validated.
pub fn with_assets(body: &str, assets: &[(&str, Asset)]) -> Effect {
    let mut effect: Effect = toml_edit::de::from_str(body).unwrap();
    effect.assets.extend(assets.iter().map(|(name, asset)| ((*name).into(), asset.clone())));
    effect
}

/// One particle at the origin that lives for a second, with more keys for its kind.
pub fn single(keys: &str) -> Effect {
    effect(&format!("[[kind]]\nbirth.bursts = [{{ count = 1 }}]\n{keys}"))
}

pub fn float_screen(width: u32, height: u32) -> ScreenSpec {
    ScreenSpec { color: vk::Format::R16G16B16A16_SFLOAT, ..ScreenSpec::new(width, height) }
}

/// Orthographic, from z = 10, with the origin in the middle and 16 pixels to a unit.
pub fn flat_camera(screen: &ScreenSpec) -> Camera {
    let (x, y) = (screen.extent.width as f32 / 32.0, screen.extent.height as f32 / 32.0);
    let (near, far) = if screen.reverse_z { (30.0, 0.0) } else { (0.0, 30.0) };
    Camera::new(
        view::look_at_mat4(Vec3::Z * 10.0, Vec3::ZERO, Vec3::Y),
        vulkan::orthographic(-x, x, -y, y, near, far),
    )
}

/// Where [`flat_camera`] sees the middle of a pixel.
pub fn flat_point(picture: &Picture, x: u32, y: u32) -> Vec2 {
    Vec2::new(x as f32 + 0.5 - picture.width as f32 / 2.0, picture.height as f32 / 2.0 - y as f32 - 0.5)
        / 16.0
}

/// The pixel that [`flat_camera`] sees at a point.
pub fn at(picture: &Picture, x: f32, y: f32) -> Vec4 {
    picture
        .at((picture.width as f32 / 2.0 + 16.0 * x) as u32, (picture.height as f32 / 2.0 - 16.0 * y) as u32)
}

/// The width and height, in pixels, of all that is not black.
pub fn lit_size(picture: &Picture) -> [u32; 2] {
    let lit: Vec<_> = (0..picture.width * picture.height)
        .filter(|&index| picture.pixels[index as usize].truncate() != Vec3::ZERO)
        .collect();
    let span = |along: &dyn Fn(&u32) -> u32| {
        lit.iter().map(along).max().map_or(0, |last| last + 1 - lit.iter().map(along).min().unwrap())
    };
    [span(&|index| index % picture.width), span(&|index| index / picture.width)]
}

pub fn total_light(picture: &Picture) -> Vec3 {
    picture.pixels.iter().map(|pixel| pixel.truncate()).sum()
}

#[track_caller]
pub fn assert_color(found: Vec4, expected: [f32; 3], tolerance: f32) {
    // Blending need only be as precise as the target, and may round either way.
    let tolerance =
        tolerance + if CHOSEN_DEVICE.is_some() { 2e-3 * Vec3::from(expected).max_element() } else { 0.0 };
    assert!(found.truncate().abs_diff_eq(expected.into(), tolerance), "found {found}, expected {expected:?}");
}

#[track_caller]
pub fn assert_near(found: f32, expected: f32, tolerance: f32) {
    assert!((found - expected).abs() <= tolerance, "found {found}, expected {expected} ± {tolerance}");
}

#[track_caller]
pub fn assert_refused<T: std::fmt::Debug, E: std::fmt::Display>(result: Result<T, E>, words: &[&str]) {
    let message = format!("{:#}", result.err().unwrap_or_else(|| panic!("not refused: {words:?}")));
    assert!(words.iter().all(|word| message.contains(word)), "{message:?} lacks one of {words:?}");
}

/// Seeded random numbers (SplitMix64).
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (mixed ^ mixed >> 31) as usize % bound
    }

    pub fn between(&mut self, low: f32, high: f32) -> f32 {
        low + (high - low) * self.below(1 << 20) as f32 / (1 << 20) as f32
    }
}

/// In decibels. Of a chaotic effect, only the means of large blocks can be alike.
pub fn likeness(effect: &Effect, a: &Picture, b: &Picture) -> f64 {
    let block = if host::is_chaotic(effect) { a.width / 6 } else { 1 };
    a.reduced(block).psnr(&b.reduced(block))
}

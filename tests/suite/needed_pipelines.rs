//! No frame asks for a pipeline that was not made ahead of time.
//!
//! These tests record real frames for a driver that runs nothing, so they need no GPU and can try very many combinations. A
//! pipeline that is missing fails its frame.

use ash::vk::{self, ImageLayout as Layout};
use ash_particles::glam::Vec3;
use ash_particles::*;
use host::{Device, DeviceOptions, RigOptions, ScreenSpec};

use crate::support::*;

const TECHNIQUES: [Technique; 5] =
    [Technique::Auto, Technique::Full, Technique::Low, Technique::Nearest, Technique::Mixed];
const DEBUG_VIEWS: [DebugView; 4] =
    [DebugView::SmallTarget, DebugView::SmallDepth, DebugView::EdgeMask, DebugView::Overdraw];
const CONTENTS: [Content; 5] = [
    Content::Depth,
    Content::Transmittance,
    Content::ReactiveMask,
    Content::MotionVectors,
    Content::Distortion,
];

/// An effect of one to three kinds, with any mixture of forms, blends, materials and events.
fn random_effect(random: &mut Random) -> Effect {
    let kind = |number: usize, random: &mut Random| {
        let blend = random
            .pick(&["additive", "additive", "blended", "blended", "opaque", "opaque", "multiply", "distort"]);
        let form = random.pick(&[
            "",
            "",
            "",
            "ribbon = {},",
            "mesh = 'cube',",
            "sort_bias = 1,",
            "facing = 'launch',",
            "band = {},",
            "decal = {},",
        ]);
        let material = random.pick(&[
            "",
            "sprites = ['soft'],",
            "softness = 1,",
            "sprites = [{ host = 'video', size = [8, 8] }],",
            "lit = 1,",
            "lit = 1, normal_map = 'ripples',",
            "layers = [{ sprite = 'noise', role = 'mask' }],",
        ]);
        let birth = match random.below(3) {
            0 if number > 0 => {
                format!("parent = {{ kind = 'k0', on = '{}' }}", random.pick(&["death", "life"]))
            }
            _ => format!("rate = {}", random.pick(&[50, 50, 40_000])),
        };
        let rest = random.pick(&[
            "",
            "",
            "report = ['death']",
            "motion.orbit = 90",
            "motion.colliders = [{ shape = { type = 'depth', thickness = 1 } }]",
        ]);
        let sharp = random.below(3) == 0;
        format!(
            "[[kind]]\nname = 'k{number}'\nlife = 0.5\nbirth = {{ {birth} }}\n{rest}\n\
             look = {{ {form} {material} blend = '{blend}', sharp = {sharp} }}\n"
        )
    };
    let capacity = random.pick(&["", "", "capacity = 20\n"]);
    let count = random.pick(&[1, 1, 2, 3]);
    let kinds: String = (0..count).fold(capacity.to_owned(), |text, number| text + &kind(number, random));
    effect(&(kinds + random.pick(&["", "", "", "[[light]]\n"])))
}

fn random_subset<T: Copy>(all: &[T], random: &mut Random) -> Vec<T> {
    all.iter().copied().filter(|_| random.below(2) == 0).collect()
}

/// What a host has declared, and so may use.
struct Declared {
    techniques: Vec<Technique>,
    debug_views: Vec<DebugView>,
    orders: Vec<DepthOrder>,
    splats: bool,
}

impl Declared {
    fn random(random: &mut Random) -> Self {
        let both = [DepthOrder::Standard, DepthOrder::Reversed];
        Self {
            techniques: [vec![random.pick(&TECHNIQUES)], random_subset(&TECHNIQUES, random)].concat(),
            debug_views: random_subset(&DEBUG_VIEWS, random),
            orders: random.pick(&[&both[..1], &both[1..], &both]).into(),
            splats: random.below(4) > 0,
        }
    }

    fn uses(&self) -> Uses {
        let uses = Uses::default().with_techniques(&self.techniques).with_debug_views(&self.debug_views);
        let uses = uses.with_splat(self.splats);
        if let [order] = self.orders[..] { uses.with_depth_order(order) } else { uses }
    }

    /// Gives the rig some of the settings and cameras that are allowed.
    fn choose(&self, rig: &mut Checked, random: &mut Random) {
        let reverse_z = random.pick(&self.orders) == DepthOrder::Reversed;
        rig.camera =
            flat_camera(&ScreenSpec { reverse_z, ..rig.screen.spec }).with_mask(random.pick(&[1, !0, !0]));
        let debug_view = self.debug_views.get(random.below(8)).copied();
        let (technique, splat) = (random.pick(&self.techniques), self.splats && random.below(4) > 0);
        rig.adjust(|it| (it.technique, it.debug_view, it.splat) = (technique, debug_view, splat)).unwrap();
    }
}

fn random_rig(declared: &Declared, random: &mut Random) -> Checked {
    let screen = ScreenSpec {
        depth: random.pick(&[None, Some(vk::Format::D32_SFLOAT), Some(vk::Format::D32_SFLOAT)]),
        samples: random.pick(&[1, 1, 4]),
        has_heat_haze: random.below(2) == 0,
        ..ScreenSpec::new(64, 64)
    };
    let device = DeviceOptions { has_one_stream: random.below(2) == 0, ..null_driver::device() };
    let options = RigOptions {
        uses: declared.uses(),
        pipeline_creation: PipelineCreation::AheadOfTime,
        // Whatever is read back then tells of many large particles, or of a crowd to splat, so that `Auto` takes every way.
        garbage: Some(random.pick(&[0x44, 0x45, 0x45])),
        ..RigOptions::new(screen, Some(random.pick(&[SimulationPath::Feedback, SimulationPath::Compute])))
    };
    Checked::new(&Device::new(device).unwrap(), options)
}

/// Loads some effects into a random host, and draws them in every way that it has declared.
fn play_in_a_random_host(effects: &[Effect], random: &mut Random) {
    let declared = Declared::random(random);
    let mut checked = random_rig(&declared, random);
    let rig = &mut *checked;
    // The counts that are read back are vast too, and pools would grow to match them.
    rig.particles.set_budget(Some(16 << 20));
    let (extent, layers) = (rig.screen.spec.extent, [64, 64, 1, 2]);
    let [color, depth] = [rig.screen.spec.color, vk::Format::D32_SFLOAT]
        .map(|format| HostImage::new(rig, format, layers, Layout::GENERAL, &[0]));
    let (content, is_stereo) =
        (random.pick(&[&CONTENTS[..], &[Content::Color; 2]].concat()), random.below(2) == 0);
    let other = match content {
        Content::Depth => TargetDesc::new(depth.target(), extent),
        _ => TargetDesc::new(color.target(), extent).with_depth(depth.target()),
    };
    let other = if is_stereo { other.with_stereo() } else { other }.with_content(content);
    let mut environment = Environment::default();
    environment.fog = (random.below(2) == 0).then(|| Fog::new(Vec3::ONE, 0.1));
    environment.ambient = (random.below(2) == 0).then_some([Vec3::ONE; 6]);
    environment.clip_plane =
        (random.below(3) == 0).then(|| ash_particles::ClipPlane::new(Vec3::ZERO, Vec3::Y, 1.0));
    let readable_depth = HostImage::new(
        rig,
        vk::Format::D32_SFLOAT,
        [64, 64, 1, 1],
        Layout::DEPTH_STENCIL_READ_ONLY_OPTIMAL,
        &[0],
    );
    environment.depth = (random.below(3) == 0).then(|| readable_depth.add_plain(rig));
    let video = HostImage::new(rig, vk::Format::R8G8B8A8_SRGB, [8, 8, 1, 1], Layout::GENERAL, &[0]);
    let image = video.add_plain(rig);
    rig.particles.bind_image("video", image).unwrap();

    // Some effects come before the destinations, and some after.
    let (early, late) = effects.split_at(random.below(effects.len() + 1));
    let mut ids: Vec<EffectId> = early.iter().map(|effect| rig.particles.load(effect).unwrap()).collect();
    // SAFETY: the driver never touches the images or the pass.
    let (other, pass) = unsafe {
        (rig.particles.add_target(&other), rig.particles.add_pass(&PassDesc::render_pass(rig.screen.pass, 0)))
    };
    let (other, pass) = (other.unwrap(), pass.unwrap());
    rig.particles.set_environment(&environment).unwrap();
    ids.extend(late.iter().map(|effect| rig.particles.load(effect).unwrap()));
    let mut made = rig.stats().unwrap().pipelines_made;

    for frame in 0..40 {
        declared.choose(&mut checked, random);
        let rig = &mut *checked;
        if frame == 18 {
            // With a report it is likely to be of another tier, whose pool takes over its particles.
            assert_eq!(rig.stats().unwrap().pipelines_made, made);
            let mut reporting = effects[0].clone();
            reporting.kinds[0].report = vec![ash_particles::effect::Event::Death];
            rig.particles.replace(ids[0], &reporting).unwrap();
            made = rig.stats().unwrap().pipelines_made;
        }
        if frame % 4 == 0 {
            let instance =
                rig.particles.spawn(ids[frame / 4 % ids.len()], Vec3::X * random.pick(&[0.0, 0.0, 500.0]));
            let instance = instance.unwrap();
            rig.particles.set_view_mask(instance, random.pick(&[2, !0, !0])).unwrap();
            rig.particles.set_time_scale(instance, random.pick(&[0.5, 1.0, 1.0])).unwrap();
        }
        if frame == 30 && ids.len() > 1 {
            rig.particles.unload(ids.remove(0)).unwrap();
        }
        rig.particles.set_environment(random.pick(&[&environment, &Environment::default()])).unwrap();
        // SAFETY: `frame` gives a command buffer that is recording, and the driver runs nothing.
        let drawn = rig.frame(random.pick(&[0.01, 0.1]), |rig, cmd| unsafe {
            rig.particles.render(cmd, &rig.camera, rig.target, &mut rig.memory)?;
            match is_stereo {
                true => {
                    let mut right = rig.camera;
                    right.view.w_axis.x += 0.1;
                    rig.particles.render_stereo(cmd, &[rig.camera, right], other, &mut rig.memory)?
                }
                false => rig.particles.render(cmd, &rig.camera, other, &mut rig.memory)?,
            }
            Ok(rig.particles.prepare(cmd, &rig.camera, pass, extent, &mut rig.memory).map(drop)?)
        });
        drawn.unwrap_or_else(|error| panic!("{error}\nin frame {frame} of {effects:#?}"));
    }
    assert_eq!(checked.stats().unwrap().pipelines_made, made);
    [color, depth, readable_depth, video].into_iter().for_each(|image| image.destroy(&mut checked));
}

#[test]
fn random_effects_alone_and_mixed_find_every_pipeline_made() {
    for seed in 0..100 {
        let random = &mut Random(seed);
        let effects: Vec<Effect> = (0..1 + seed % 3).map(|_| random_effect(random)).collect();
        play_in_a_random_host(&effects, random);
    }
    // The frames have reached every sort of pipeline that there is.
    let [made, bound] = null_driver::pipeline_names();
    assert!(made.len() >= 28 && made == bound, "{made:?} were made, but {bound:?} bound");
}

#[test]
fn each_shipped_effect_and_one_with_all_its_own_code_find_every_pipeline_made() {
    let own_code =
        Effect::from_file(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/version_1/every_key.toml")).unwrap();
    let for_hosts =
        Effect::from_file(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/host_keys/host_keys.toml")).unwrap();
    let shipped = Effect::shipped_names().map(|name| Effect::shipped(name).unwrap());
    for (seed, effect) in
        (1000..).zip(shipped.chain(std::iter::repeat_n(own_code, 6)).chain(std::iter::repeat_n(for_hosts, 4)))
    {
        let random = &mut Random(seed);
        play_in_a_random_host(&[effect, random_effect(random)][..1 + seed as usize % 2], random);
    }
}

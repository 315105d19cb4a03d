//! Times the scenarios that `peers/hanabi` times, and prints one line of JSON. `docs/performance.md` has the method.

mod bake;
mod floor;
mod game;
mod heap;
mod load;
mod sheets;
mod sprites;
mod triangles;
mod zoo;

use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use ash_particles::effect::Shape;
use ash_particles::glam::camera::rh::{proj::vulkan, view};
use ash_particles::glam::{Vec2, Vec3};
use ash_particles::{
    Camera, DepthOrder, Effect, EffectId, Environment, LocalLight, Particle, PipelineCreation,
    SimulationPath, Stats, Technique, Uses,
};
use clap::{Parser, ValueEnum};
use floor::Floor;
use host::{
    Device, DeviceArgs, PathChoice, Rig, RigOptions, STAGES, ScreenSpec, exit_with, median, milliseconds,
    path_name, quantile, technique_name,
};
use serde_json::{Value, json};
use triangles::Look;

const WIDTH: u32 = 1280;
const HEIGHT: u32 = 720;
const STEP: f32 = 1.0 / 60.0;
/// `game` and `load` take this many of the shipped effects, so that their figures stay comparable as more are shipped.
const GAME_EFFECTS: u32 = 24;
/// One life and a little more, after which the population is steady.
const WARM_FRAMES: u32 = 130;
/// Of those, the last are drawn, for shaders to be compiled and `auto` to settle.
const WARM_DRAWS: u32 = 20;

/// Times one scenario, waiting for the GPU after each frame, and prints one line of JSON.
#[derive(Parser)]
struct Arguments {
    #[arg(value_enum)]
    scenario: Scenario,
    /// Live particles of each instance [default: the scenario's]
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..=90_000_000))]
    count: Option<u32>,
    /// Frames to time
    #[arg(long, default_value_t = 60, value_parser = clap::value_parser!(u32).range(1..))]
    frames: u32,
    /// Save one more frame, drawn even for `simulate`
    #[arg(long, value_name = "FILE")]
    png: Option<PathBuf>,
    /// How to simulate
    #[arg(long, value_enum, default_value = "auto")]
    path: PathChoice,
    /// Capacity of each instance [default: 1.1 times the count]
    #[arg(long)]
    capacity: Option<u32>,
    /// Instances, on a grid [default: the scenario's]
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..))]
    instances: Option<u32>,
    /// Different effects: in the `zoo` [default: 40], or the first of the shipped ones in `game` and `load` [default: 24]
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    effects: Option<u32>,
    /// Make the particles lit, by so many point lights among them
    #[arg(long, value_name = "N")]
    lights: Option<u32>,
    /// Draw with `Technique::Auto`, which is the default for all but `sprites`
    #[arg(long, conflicts_with = "full")]
    auto: bool,
    /// Draw with `Technique::Full`
    #[arg(long)]
    full: bool,
    /// Put all particles of `sort` at one distance, as in a 2D game
    #[arg(long)]
    ties: bool,
    /// Also time bare shaders that do the least of the same work
    #[arg(long)]
    floor: bool,
    /// Also compare the picture with a reference
    #[arg(long)]
    quality: bool,
    #[command(flatten)]
    device: DeviceArgs,
}

#[derive(ValueEnum, Clone, Copy, PartialEq, Debug)]
enum Scenario {
    /// 1,000,000 particles, not drawn
    Simulate,
    /// 200,000 additive quads of about a pixel
    Sparks,
    /// 1,000 large blended quads
    Smoke,
    /// 20,000 blended, textured, rotating quads of 8 to 64 pixels, drawn with `full` unless told otherwise
    Sprites,
    /// 1,000 instances of 100 sparks
    Many,
    /// 100,000 blended sparks, for the time of the sort
    Sort,
    /// 200 instances of 50 effects that differ in their values, a fifth of them blended
    Variety,
    /// 200 instances of 40 effects that differ in structure, with 50,000 particles of 4 to 64 pixels
    Zoo,
    /// 1,000 instances of shipped effects, with one-shots and loading
    Game,
    /// 1,000 trails of 100 points
    Ribbons,
    /// 20,000 lit cubes
    Meshes,
    /// `sparks` inside `smoke`, rightly ordered
    Mixed,
    /// 200,000 particles with turbulence, a vortex and a floor, not drawn
    Forces,
    /// A distance field of 64³ from 100,000 triangles, on the CPU
    Bake,
    /// Loading shipped effects, in each of the ways that pipelines can be made
    Load,
    /// The memory of 50 flipbooks of 1024² pixels, uncompressed and as BC7
    Sheets,
}

impl Scenario {
    /// Its usual count, and its usual number of instances.
    fn size(self) -> (u32, u32) {
        match self {
            Self::Simulate => (1_000_000, 1),
            Self::Sparks | Self::Mixed | Self::Forces => (200_000, 1),
            Self::Smoke => (1_000, 1),
            Self::Sort | Self::Bake => (100_000, 1),
            Self::Load => (1, 1),
            Self::Sheets => (50, 1),
            Self::Variety => (100, 200),
            Self::Zoo => (zoo::plan::COUNT, zoo::plan::INSTANCES),
            Self::Meshes => (20_000, 1),
            Self::Sprites => (sprites::plan::COUNT, 1),
            Self::Many | Self::Game | Self::Ribbons => (100, 1000),
        }
    }

    /// The effects that the instances take in turn. The `zoo` makes its own. `shipped` is how many of the shipped ones to take.
    fn effects(self, shipped: Option<u32>) -> ash_particles::Result<Vec<Effect>> {
        let (many, smoke) = (include_str!("many.toml"), include_str!("smoke.toml"));
        let varied = |number: u32| {
            let mut effect = Effect::from_toml(many)?;
            let kind = &mut effect.kinds[0];
            kind.birth.speed = (0.3 + 0.01 * number as f32).into();
            if number.is_multiple_of(5) {
                kind.look = Effect::from_toml(smoke)?.kinds.remove(0).look;
                kind.look.size = 0.3.into();
            }
            Ok(effect)
        };
        let file = match self {
            Self::Variety => return (0..50).map(varied).collect(),
            Self::Sprites => return Ok(vec![sprites::effect()?]),
            Self::Bake | Self::Sheets | Self::Zoo => return Ok(Vec::new()),
            Self::Game | Self::Load => {
                return Effect::shipped_names()
                    .take(shipped.unwrap_or(GAME_EFFECTS) as usize)
                    .map(Effect::shipped)
                    .collect();
            }
            Self::Simulate | Self::Sparks | Self::Mixed => include_str!("sparks.toml"),
            Self::Forces => include_str!("forces.toml"),
            Self::Sort => include_str!("sort.toml"),
            Self::Ribbons => include_str!("ribbons.toml"),
            Self::Meshes => include_str!("meshes.toml"),
            Self::Smoke => smoke,
            Self::Many => many,
        };
        Ok(vec![Effect::from_toml(file)?])
    }

    /// How the floor draws one of its effects, if that is by triangles.
    fn look(self, effect: u32) -> Option<Look> {
        match self {
            Self::Smoke => Some(Look::of_smoke()),
            Self::Mixed => (effect == 1).then(Look::of_smoke),
            Self::Sprites => Some(Look::of_sprites()),
            Self::Variety => Some(Look::of_variety(effect.is_multiple_of(5))),
            Self::Zoo => Some(Look::of_zoo(effect)),
            Self::Ribbons => Some(Look::of_ribbons()),
            Self::Meshes => Some(Look::of_meshes()),
            _ => None,
        }
    }

    /// Where an instance stands. The usual number of instances makes the peer's grid, and other numbers fill the same rectangle.
    fn place(self, index: u32, instances: u32) -> Vec3 {
        let size: Vec2 = match self {
            Self::Zoo => return zoo::plan::place(index, instances).into(),
            Self::Variety => Vec2::new(16.0, 8.0),
            _ => Vec2::new(32.0, 20.0),
        };
        let columns = ((instances as f32 * size.x / size.y).sqrt().round() as u32).min(instances);
        let grid = Vec2::new(columns as f32, instances.div_ceil(columns) as f32);
        let cell = Vec2::new((index % columns) as f32, (index / columns) as f32);
        ((cell - (grid - 1.0) / 2.0) * size.x / columns as f32).extend(0.0)
    }

    /// A whole frame, in milliseconds. Those that draw no particles clear the screen all the same.
    fn frame(self, rig: &mut Rig) -> Result<f64> {
        let start = Instant::now();
        if matches!(self, Self::Simulate | Self::Forces) {
            // SAFETY: `frame` gives a command buffer that is recording.
            rig.frame(STEP, |rig, cmd| unsafe { rig.record_views(cmd, &[]) })?;
        } else {
            rig.draw(STEP)?;
        }
        rig.device.wait_idle();
        Ok(milliseconds(start.elapsed()))
    }
}

fn main() -> std::process::ExitCode {
    exit_with(run(&Arguments::parse()).and_then(host::print_line))
}

fn run(arguments: &Arguments) -> Result<Value> {
    let (scenario, (count, instances)) = (arguments.scenario, arguments.scenario.size());
    let (count, instances) = (arguments.count.unwrap_or(count), arguments.instances.unwrap_or(instances));
    if scenario == Scenario::Bake {
        return bake::run(count);
    }

    let device = Device::new((&arguments.device).into())?;
    // As in a game, no frame makes a pipeline, and none is made for what is never used.
    let options = RigOptions {
        uses: Uses::default()
            .with_depth_order(DepthOrder::Standard)
            .with_techniques(&[Technique::Auto])
            .with_debug_views(&[]),
        pipeline_creation: PipelineCreation::AheadOfTime,
        ..RigOptions::new(ScreenSpec::new(WIDTH, HEIGHT), arguments.path.into())
    };
    if scenario == Scenario::Load {
        return load::run(&device, options, &scenario.effects(arguments.effects)?);
    }
    let rig = &mut Rig::new(&device, options)?;
    if scenario == Scenario::Sheets {
        return sheets::run(rig, count);
    }
    if arguments.full || (scenario == Scenario::Sprites && !arguments.auto) {
        rig.adjust(|settings| settings.technique = Technique::Full)?;
    }
    let projection = vulkan::perspective(60_f32.to_radians(), WIDTH as f32 / HEIGHT as f32, 0.1, 1000.0);
    rig.camera = Camera::new(view::look_at_mat4(Vec3::Z * 20.0, Vec3::ZERO, Vec3::Y), projection);
    if arguments.ties {
        rig.camera.projection = vulkan::orthographic(-20.0, 20.0, -11.25, 11.25, 0.1, 1000.0);
    }
    let mut line = json!({
        "scenario": format!("{scenario:?}").to_lowercase(),
        "count": count,
        "instances": instances,
        "frames": arguments.frames,
        "empty_ms": median(&(0..80).map(|_| scenario.frame(rig)).collect::<Result<Vec<_>>>()?[20..]),
        "path": path_name(rig.particles.path()),
        "device": device.name,
    });
    match scenario {
        Scenario::Game => game::run(
            rig,
            &scenario.effects(arguments.effects)?,
            count,
            instances,
            arguments.frames,
            &mut line,
        )?,
        _ => run_steady(rig, arguments, count, instances, &mut line)?,
    }
    if let Some(path) = &arguments.png {
        (0..3).try_for_each(|_| rig.draw(0.0))?;
        rig.picture()?.save(path)?;
    }
    if arguments.quality {
        add_quality(rig, scenario, &mut line)?;
    }
    line["validation_messages"] = device.message_count().into();
    Ok(line)
}

/// A scenario in which nothing changes once it has filled.
fn run_steady(
    rig: &mut Rig,
    arguments: &Arguments,
    count: u32,
    instances: u32,
    line: &mut Value,
) -> Result<()> {
    let scenario = arguments.scenario;
    let capacity = arguments.capacity.unwrap_or((u64::from(count) * 11).div_ceil(10) as u32);
    let mut effects: Vec<Effect> = scenario.effects(arguments.effects)?;
    effects.iter_mut().for_each(|effect| effect.kinds[0].birth.rate = (count as f32 / 2.0).into());
    if scenario == Scenario::Zoo {
        effects = (0..arguments.effects.unwrap_or(zoo::plan::EFFECTS))
            .map(|number| zoo::effect(number, count))
            .collect::<ash_particles::Result<_>>()?;
    }
    let (start, bytes_before, mut ids) = (Instant::now(), rig.memory.device_bytes, Vec::new());
    for mut effect in effects {
        effect.capacity = Some(capacity);
        if arguments.ties {
            let birth = &mut effect.kinds[0].birth;
            (birth.shape, birth.speed) = (Shape::Box { size: [8.0, 8.0, 0.0].map(Into::into) }, 0.0.into());
        }
        if arguments.lights.is_some() {
            effect.kinds[0].look.lit = 1.0.into();
        }
        ids.push(rig.particles.load(&effect)?);
    }
    let load_ms = milliseconds(start.elapsed());
    rig.particles.set_environment(&lamps(arguments.lights.unwrap_or(0)))?;
    for (index, &effect) in (0..instances).zip(ids.iter().cycle()) {
        rig.particles.spawn(effect, scenario.place(index, instances))?;
    }
    if scenario == Scenario::Mixed {
        let mut smoke = Scenario::Smoke.effects(None)?.remove(0);
        smoke.kinds[0].birth.rate = (Scenario::Smoke.size().0 as f32 / 2.0).into();
        let smoke = rig.particles.load(&smoke)?;
        rig.particles.spawn(smoke, Vec3::ZERO)?;
        ids.push(smoke);
    }
    let children_frames: u32 =
        if scenario == Scenario::Zoo { (zoo::plan::CHILD_LIFE / STEP) as u32 } else { 0 };
    (WARM_DRAWS..WARM_FRAMES + children_frames).try_for_each(|_| rig.step(STEP))?;
    (0..WARM_DRAWS).try_for_each(|_| scenario.frame(rig).map(drop))?;

    let timed = (0..arguments.frames).map(|_| Ok((scenario.frame(rig)?, milliseconds(rig.recording_time))));
    let (times, recording): (Vec<_>, Vec<_>) = timed.collect::<Result<_>>()?;
    let Stats { commands, alive, pipelines, bytes, .. } = rig.stats()?;
    extend(
        line,
        json!({
            "median_ms": median(&times),
            "min_ms": quantile(&times, 0.0),
            "max_ms": quantile(&times, 1.0),
            "particle_bytes": (rig.memory.device_bytes - bytes_before) as f64 / (f64::from(capacity) * f64::from(instances)),
            "bytes": bytes,
            "alive": alive,
            "step_bytes": alive * step_bytes(scenario, rig.particles.path(), instances),
            "load_ms": load_ms,
            "pipelines": pipelines,
            "record_ms": median(&recording),
            "draws": commands.draws,
            "dispatches": commands.dispatches,
            "barriers": commands.barriers,
        }),
    );
    add_stages(rig, scenario, line)?;
    if arguments.floor {
        add_floor(rig, scenario, &ids, line)?;
    }
    Ok(())
}

/// Adds `floor_ms` to the line. A floor that draws also gets `floor_light`, which is the light in its picture over that in the library's.
fn add_floor(rig: &mut Rig, scenario: Scenario, effects: &[EffectId], line: &mut Value) -> Result<()> {
    let particles = effects.iter().map(|&id| rig.snapshot(id)).collect::<Result<Vec<_>>>()?;
    let splats: bool = matches!(scenario, Scenario::Sparks | Scenario::Many | Scenario::Mixed);
    let all: Vec<Particle> =
        if scenario == Scenario::Mixed { particles[0].clone() } else { particles.concat() };
    let rasterized: Vec<(Look, Vec<Particle>)> =
        (0..).zip(particles).filter_map(|(number, own)| Some((scenario.look(number)?, own))).collect();
    let captures: bool = rig.particles.path() == SimulationPath::Feedback;
    if rasterized.is_empty() && !splats {
        let floor = Floor { captures: captures && scenario == Scenario::Simulate, splats };
        line["floor_ms"] = floor::measure(rig, floor, &all)?.into();
        return Ok(());
    }
    let light = |rig: &mut Rig| -> Result<f64> {
        Ok(rig.picture()?.pixels.iter().map(|pixel| f64::from(pixel.truncate().element_sum())).sum())
    };
    let ours: f64 = rig.draw(0.0).and_then(|()| light(rig))?;
    let mut time: f64 = floor::measure(rig, Floor { captures, splats }, &all)?;
    let mut floors_light: f64 = if splats { light(rig)? } else { 0.0 };
    if !rasterized.is_empty() {
        // Both parts clear the screen, which a frame does only once.
        time = (time - line["empty_ms"].as_f64().unwrap_or_default()).max(0.0);
        time += triangles::measure(rig, rasterized.into_iter(), line["scale"].as_u64().unwrap_or(1) as u32)?;
        floors_light += light(rig)?;
    }
    (line["floor_ms"], line["floor_light"]) = (time.into(), (floors_light / ours).into());
    Ok(())
}

/// Spread evenly through a cube of side 16 round the smoke. Each reaches 8, so that about half of them reach its middle.
fn lamps(count: u32) -> Environment {
    let lamp = |number| {
        let shares = (Vec3::new(0.819_172_5, 0.671_043_6, 0.549_700_5) * number as f32 + 0.5).fract();
        LocalLight::point((shares - 0.5) * 16.0, shares * 50.0 / count as f32, 8.0)
    };
    let mut environment = Environment::default();
    environment.lights = (0..count).map(lamp).collect();
    environment
}

fn extend(line: &mut Value, more: Value) {
    if let (Value::Object(line), Value::Object(more)) = (line, more) {
        line.extend(more);
    }
}

/// What a step reads and writes for each particle of these effects: its record, both ways. Only a capture of
/// several instances must carry along whose it is. Ribbons have longer records, of which compute writes half.
fn step_bytes(scenario: Scenario, path: SimulationPath, instances: u32) -> u64 {
    match (scenario, path) {
        (Scenario::Ribbons, SimulationPath::Feedback) => 2 * 64,
        (Scenario::Ribbons, _) => 64 + 32,
        (_, SimulationPath::Feedback) if instances > 1 => 2 * 48,
        _ => 2 * 32,
    }
}

/// From frames of their own, since measuring takes a little time itself.
fn add_stages(rig: &mut Rig, scenario: Scenario, line: &mut Value) -> Result<()> {
    rig.adjust(|settings| settings.measure = true)?;
    let frames = (0..5).map(|_| scenario.frame(rig).and_then(|_| rig.stats())).collect::<Result<Vec<_>>>()?;
    let views = || frames.iter().flat_map(|frame| &frame.views);
    let stage_ms = |stage| {
        median(
            &views()
                .flat_map(|view| &view.times)
                .filter(|time| time.0 == stage)
                .map(|time| milliseconds(time.1))
                .collect::<Vec<_>>(),
        )
    };
    line["simulate_ms"] =
        median(&frames.iter().filter_map(|frame| frame.simulate_time.map(milliseconds)).collect::<Vec<_>>())
            .into();
    for stage in STAGES {
        line[format!("{}_ms", stage.name())] = stage_ms(stage).into();
    }
    if let Some(view) = views().next_back() {
        (line["resolution"], line["scale"]) = (technique_name(view.technique).into(), view.scale.into());
        line["particle_pixels"] = view.pixels.into();
    }
    Ok(())
}

/// `psnr_db` of the picture, and that of plain quads. With blended particles the reference is plain sorted quads at full
/// resolution, in this target and in a floating-point one. For sparks it is quads with 16 samples in a pixel.
fn add_quality(rig: &mut Rig, scenario: Scenario, line: &mut Value) -> Result<()> {
    let picture = |rig: &mut Rig| (0..3).try_for_each(|_| rig.draw(0.0)).and_then(|()| rig.picture());
    let ours = picture(rig)?;
    rig.adjust(|settings| (settings.technique, settings.splat) = (Technique::Full, false))?;
    let plain = picture(rig)?;
    if matches!(
        scenario,
        Scenario::Smoke
            | Scenario::Sprites
            | Scenario::Variety
            | Scenario::Zoo
            | Scenario::Game
            | Scenario::Mixed
    ) {
        line["psnr_db"] = ours.psnr(&plain).into();
        // An 8-bit target loses the faintest of many layers to rounding, so it is a poor reference itself.
        rig.set_screen(ScreenSpec { color: ash::vk::Format::R16G16B16A16_SFLOAT, ..rig.screen.spec })?;
        let reference = picture(rig)?;
        (line["float_psnr_db"], line["full_float_psnr_db"]) =
            (ours.psnr(&reference).into(), plain.psnr(&reference).into());
        return Ok(());
    }
    rig.set_screen(ScreenSpec::new(4 * WIDTH, 4 * HEIGHT))?;
    let reference = picture(rig)?.reduced(4);
    (line["psnr_db"], line["quads_psnr_db"]) = (ours.psnr(&reference).into(), plain.psnr(&reference).into());
    Ok(())
}

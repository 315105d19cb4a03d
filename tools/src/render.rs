//! Renders an effect to a picture or an animation, with no window.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use ash::vk;
use ash_particles::effect::{Blend, Parameter};
use ash_particles::glam::{Quat, Vec3};
use ash_particles::{Effect, InstanceId, Particle, PipelineCreation, Stats, Transform};
use clap::Parser;
use host::{
    Device, DeviceArgs, PathChoice, Rig, RigOptions, Scene, ScreenSpec, Shot, TechniqueChoice, find_effect,
    median, milliseconds, parse_size, path_name, print_diagnostic, print_line, technique_name,
};
use indicatif::ProgressBar;

use crate::animation::Animation;
use crate::outputs::refuse_input;

/// For a picture only so many frames are drawn: enough for `auto` to settle and for a median time.
const FRAMES_DRAWN: u32 = 12;

/// Renders an effect to a picture or an animation, with no window.
#[derive(Parser)]
pub struct Arguments {
    #[arg(help = format!("A shipped effect ({}) or an effect file", Vec::from_iter(Effect::shipped_names()).join(", ")))]
    effect: String,
    /// How to simulate
    #[arg(long, value_enum, default_value = "auto")]
    path: PathChoice,
    /// How long to run [default: until the effect looks its best]
    #[arg(long)]
    seconds: Option<f32>,
    /// Steps a second
    #[arg(long, default_value_t = 30.0)]
    fps: f32,
    /// The instance's seed
    #[arg(long, default_value_t = 0)]
    seed: u32,
    /// The picture's size
    #[arg(long, value_name = "WxH", value_parser = parse_size, default_value = "960x540")]
    size: vk::Extent2D,
    /// What stands around the effect
    #[arg(long, value_enum, default_value = "terrain")]
    scene: Scene,
    /// Draw to floats, and show them with bloom and tone mapping
    #[arg(long)]
    hdr: bool,
    /// Light the scene with a low sun that casts shadows, as night and fog always do
    #[arg(long)]
    shadows: bool,
    /// A .png of the last frame, or a .gif of all [default: EFFECT.png, or none with --json]
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// How soft particles are drawn
    #[arg(long, value_enum, default_value = "auto")]
    resolution: TechniqueChoice,
    /// Pixels along a small one, from 1 to 8, for low, nearest and mixed
    #[arg(long, default_value_t = 4)]
    scale: u32,
    /// Use reversed depth with an infinite far plane
    #[arg(long)]
    reverse_z: bool,
    /// Samples in a pixel
    #[arg(long, value_name = "N", default_value_t = 1)]
    msaa: u32,
    /// The camera's place [default: that of the effect's view]
    #[arg(long, value_name = "X,Y,Z", value_parser = parse_vector, allow_hyphen_values = true)]
    eye: Option<Vec3>,
    /// What the camera looks at [default: likewise]
    #[arg(long, value_name = "X,Y,Z", value_parser = parse_vector, allow_hyphen_values = true)]
    look_at: Option<Vec3>,
    /// Turn the camera counter-clockwise round its line of sight
    #[arg(long, value_name = "DEGREES", value_parser = parse_number, allow_hyphen_values = true, default_value = "0")]
    roll: f32,
    /// Where the instance starts [default: as the effect's view has it]
    #[arg(long, value_name = "X,Y,Z", value_parser = parse_vector, allow_hyphen_values = true)]
    emitter: Option<Vec3>,
    /// The instance's velocity, in m/s
    #[arg(long = "move", value_name = "X,Y,Z", value_parser = parse_vector, allow_hyphen_values = true, default_value = "0,0,0")]
    velocity: Vec3,
    /// How far the instance turns round Y in a second
    #[arg(long, value_name = "DEGREES", value_parser = parse_number, allow_hyphen_values = true, default_value = "0")]
    turn: f32,
    /// Set one of the effect's parameters to a number, or to 2 to 4 with commas. It may be repeated.
    #[arg(long = "param", value_name = "NAME=VALUE", value_parser = parse_parameter)]
    parameters: Vec<(String, Parameter)>,
    /// Also write the last frame's particles
    #[arg(long, value_name = "FILE.csv")]
    particles: Option<PathBuf>,
    /// Make every pipeline that the effect could need, as a game would, and not just those that these frames use
    #[arg(long)]
    all_pipelines: bool,
    /// Print the figures as one line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    device: DeviceArgs,
}

fn parse_number(text: &str) -> Result<f32> {
    text.trim()
        .parse()
        .ok()
        .filter(|number: &f32| number.abs() <= 1e6)
        .with_context(|| format!("\"{text}\" is no number from -1e6 to 1e6"))
}

fn parse_numbers(text: &str) -> Result<Vec<f32>> {
    text.split(',').map(parse_number).collect()
}

fn parse_vector(text: &str) -> Result<Vec3> {
    parse_numbers(text)?
        .try_into()
        .map(Vec3::from_array)
        .ok()
        .context("it must be three numbers, such as 0,1.5,-2")
}

fn parse_parameter(text: &str) -> Result<(String, Parameter)> {
    let (name, value) = text.split_once('=').context("it must be a name and a value, such as power=2")?;
    let value = match parse_numbers(value.trim().trim_matches(['[', ']']))?[..] {
        [x] => Parameter::Float(x),
        [x, y] => Parameter::Vec2([x, y]),
        [x, y, z] => Parameter::Vec3([x, y, z]),
        [x, y, z, w] => Parameter::Vec4([x, y, z, w]),
        _ => bail!("a parameter has at most four numbers"),
    };
    Ok((name.trim().into(), value))
}

impl Arguments {
    /// `own` with what the flags change in it.
    fn shot(&self, own: Shot) -> Result<Shot> {
        let (eye, target) = (self.eye.unwrap_or(own.eye), self.look_at.unwrap_or(own.target));
        ensure!(eye.distance(target) > 1e-4, "--eye and --look-at are the same place");
        Ok(Shot {
            eye,
            target,
            roll: self.roll.to_radians(),
            emitter: self.emitter.unwrap_or(own.emitter),
            ..own
        })
    }

    fn transform(&self, start: Vec3, seconds: f64) -> Transform {
        let angle = (f64::from(self.turn) * seconds % 360.0).to_radians() as f32;
        Transform::at(start + self.velocity * seconds as f32).with_rotation(Quat::from_rotation_y(angle))
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let Arguments { fps, size, .. } = *arguments;
    ensure!((0.5..=10_000.0).contains(&fps), "--fps is {fps}, but must be from 0.5 to 10000");
    ensure!(
        arguments.seconds.is_none_or(|seconds| (0.0..=1e6).contains(&seconds)),
        "--seconds must be from 0 to 1000000"
    );
    let effect = find_effect(&arguments.effect)?;
    let stem = Path::new(&arguments.effect).file_stem().unwrap_or_default();
    let output =
        arguments.output.clone().or((!arguments.json).then(|| Path::new(stem).with_added_extension("png")));
    for (flag, path) in [("--output", &output), ("--particles", &arguments.particles)] {
        if let Some(path) = path {
            refuse_input(path, &effect, host::effect_path(&arguments.effect)).context(flag)?;
        }
    }

    let device = Device::new((&arguments.device).into())?;
    let screen = ScreenSpec {
        samples: arguments.msaa,
        reverse_z: arguments.reverse_z,
        has_heat_haze: effect.kinds.iter().any(|kind| kind.look.blend == Blend::Distort),
        ..ScreenSpec::new(size.width, size.height)
    };
    let screen = if arguments.hdr { screen.hdr() } else { screen };
    let mut options = RigOptions::new(screen, arguments.path.into());
    if arguments.all_pipelines {
        options.pipeline_creation = PipelineCreation::AheadOfTime;
    }
    let mut rig = Rig::new(&device, options)?;
    rig.adjust(|settings| {
        (settings.technique, settings.scale, settings.measure) =
            (arguments.resolution.into(), arguments.scale, true)
    })?;
    let shot = arguments.shot(Shot::of(&effect, &mut rig)?)?;
    rig.look(&shot);
    rig.set_scene(arguments.scene, arguments.shadows, &shot)?;
    let id = rig.particles.load(&effect)?;
    let instance = rig.particles.spawn(id, shot.emitter)?;
    rig.particles.set_seed(instance, arguments.seed)?;
    for (name, value) in &arguments.parameters {
        rig.particles.set_parameter(instance, name, *value).with_context(|| format!("--param {name}"))?;
    }

    let mut animation =
        output.as_deref().map(|path| Animation::for_file(path, size, fps)).transpose()?.flatten();
    let seconds =
        arguments.seconds.unwrap_or(if animation.is_some() { shot.seconds.max(4.0) } else { shot.seconds });
    let (stats, times) = play(
        &mut rig,
        (instance, &|time| arguments.transform(shot.emitter, time)),
        seconds,
        fps,
        animation.as_mut(),
    )?;
    match (&output, animation) {
        (_, Some(animation)) => animation.finish()?,
        (Some(path), None) => rig.picture()?.save(path)?,
        (None, None) => {}
    }

    if let Some(path) = &arguments.particles {
        std::fs::write(path, table(&effect, rig.snapshot(id)?))
            .with_context(|| format!("could not write {}", path.display()))?;
    }
    let (path, counts) = (path_name(rig.particles.path()), rig.particles.effect_stats(id)?);
    drop(rig);
    if counts.dropped > 0 {
        print_diagnostic(format_args!(
            "warning: {}: {} births found no room",
            arguments.effect, counts.dropped
        ));
    }
    let view = &stats.views[0];
    if arguments.json {
        let line = serde_json::json!({
            "path": path,
            "device": device.name,
            "alive": counts.alive,
            "dropped": counts.dropped,
            "resolution": technique_name(view.technique),
            "scale": view.scale,
            "particle_pixels": view.pixels,
            "particle_ms": median(&times),
            "pipelines": stats.pipelines_made,
            "warnings": effect.warnings().iter().map(ToString::to_string).collect::<Vec<_>>(),
            "validation_messages": device.message_count(),
        });
        print_line(line)?;
    } else if let Some(output) = output {
        print_line(format_args!(
            "Wrote {}: {} particles, simulated by {path} on {}.",
            output.display(),
            counts.alive,
            device.name
        ))?;
    }
    ensure!(device.message_count() == 0, "the validation layer sent {} messages", device.message_count());
    Ok(())
}

/// Returns the last frame's figures, and each drawn frame's particle time in milliseconds.
fn play(
    rig: &mut Rig,
    (instance, transform_at): (InstanceId, &dyn Fn(f64) -> Transform),
    seconds: f32,
    fps: f32,
    mut animation: Option<&mut Animation>,
) -> Result<(Stats, Vec<f64>)> {
    let frames = ((f64::from(seconds) * f64::from(fps) - 1e-3).ceil() as u64).max(1);
    let progress = if animation.is_some() { ProgressBar::new(frames) } else { ProgressBar::hidden() };
    let (mut stats, mut times) = (Stats::default(), Vec::new());
    for frame in 0..frames {
        let step =
            (f64::from(seconds) - frame as f64 / f64::from(fps)).clamp(0.0, f64::from(fps).recip()) as f32;
        rig.particles
            .set_transform(instance, transform_at(frame as f64 / f64::from(fps) + f64::from(step)))?;
        if animation.is_none() && frames - frame > FRAMES_DRAWN.into() {
            rig.step(step)?;
            continue;
        }
        rig.draw(step)?;
        stats = rig.stats()?;
        times.push(milliseconds(stats.views.iter().map(host::view_time).chain(stats.simulate_time).sum()));
        if let Some(animation) = &mut animation {
            animation.add(&rig.picture()?)?;
        }
        progress.inc(1);
    }
    progress.finish_and_clear();
    Ok((rig.of_own_views(&stats), times))
}

/// As CSV, in an order that is the same on both paths.
fn table(effect: &Effect, mut particles: Vec<Particle>) -> String {
    particles.sort_by_key(|particle| (particle.kind, particle.id));
    let mut text = String::from("id,kind,age,x,y,z,vx,vy,vz\n");
    for Particle { id, kind, age, position: at, velocity: way, .. } in particles {
        let name = text_cell(&effect.kinds[kind].name);
        let _ = writeln!(text, "{id},{name},{age},{},{},{},{},{},{}", at.x, at.y, at.z, way.x, way.y, way.z);
    }
    text
}

/// A CSV cell that a spreadsheet shows as text. An apostrophe goes before what it would take for a formula.
fn text_cell(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']);
    let text = format!("{}{text}", if is_formula { "'" } else { "" });
    // Some spreadsheets split cells at semicolons and tabs too.
    if text.contains([',', ';', '\t', '"', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}

#[test]
fn a_name_is_never_written_as_a_formula_or_as_two_cells() {
    for (name, cell) in [
        ("spark-2", "spark-2"),
        ("=1+1", "'=1+1"),
        (" +glow", "' +glow"),
        ("-z", "'-z"),
        ("@a,b", "\"'@a,b\""),
        ("a;=1", "\"a;=1\""),
        ("a \"b\"", "\"a \"\"b\"\"\""),
    ] {
        assert_eq!(text_cell(name), cell);
    }
}

//! Renders an effect to a picture or an animation, with no window.

use std::fs::File;
use std::io::BufWriter;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use ash::vk;
use ash_particles::effect::Blend;
use ash_particles::{Effect, Stats};
use clap::Parser;
use host::{
    Device, DeviceArgs, PathChoice, Picture, Rig, RigOptions, Scene, ScreenSpec, Shot, TechniqueChoice,
    find_effect, median, milliseconds, parse_size, path_name, technique_name,
};
use indicatif::ProgressBar;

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
    /// Print the figures as one line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    device: DeviceArgs,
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
        arguments.output.clone().or((!arguments.json).then(|| Path::new(stem).with_extension("png")));

    let device = Device::new((&arguments.device).into())?;
    let screen = ScreenSpec {
        samples: arguments.msaa,
        reverse_z: arguments.reverse_z,
        has_heat_haze: effect.kinds.iter().any(|kind| kind.look.blend == Blend::Distort),
        ..ScreenSpec::new(size.width, size.height)
    };
    let screen = if arguments.hdr { screen.hdr() } else { screen };
    let mut rig = Rig::new(&device, RigOptions::new(screen, arguments.path.into()))?;
    rig.adjust(|settings| {
        (settings.technique, settings.scale, settings.measure) =
            (arguments.resolution.into(), arguments.scale, true)
    })?;
    let shot = Shot::of(&arguments.effect, &effect, &mut rig)?;
    rig.look(&shot);
    rig.set_scene(arguments.scene, arguments.shadows, &shot, &effect)?;
    let id = rig.particles.load(&effect)?;
    let instance = rig.particles.spawn(id, shot.emitter)?;
    rig.particles.set_seed(instance, arguments.seed)?;

    let mut animation =
        output.as_deref().map(|path| Animation::for_file(path, size, fps)).transpose()?.flatten();
    let seconds =
        arguments.seconds.unwrap_or(if animation.is_some() { shot.seconds.max(4.0) } else { shot.seconds });
    let (stats, times) = play(&mut rig, seconds, fps, animation.as_mut())?;
    match (&output, animation) {
        (_, Some(animation)) => animation.finish()?,
        (Some(path), None) => rig.picture()?.save(path)?,
        (None, None) => {}
    }

    let (path, counts) = (path_name(rig.particles.path()), rig.particles.effect_stats(id)?);
    drop(rig);
    if counts.dropped > 0 {
        eprintln!("warning: {}: {} births found no room", arguments.effect, counts.dropped);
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
            "warnings": effect.warnings().iter().map(ToString::to_string).collect::<Vec<_>>(),
            "validation_messages": device.message_count(),
        });
        println!("{line}");
    } else if let Some(output) = output {
        println!(
            "Wrote {}: {} particles, simulated by {path} on {}.",
            output.display(),
            counts.alive,
            device.name
        );
    }
    ensure!(device.message_count() == 0, "the validation layer sent {} messages", device.message_count());
    Ok(())
}

/// Returns the last frame's figures, and each drawn frame's particle time in milliseconds.
fn play(
    rig: &mut Rig,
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

struct Animation {
    encoder: gif::Encoder<BufWriter<File>>,
    /// In a GIF's hundredths of a second.
    frame_length: f64,
    elapsed: f64,
    written: f64,
}

impl Animation {
    /// `None` for a still picture.
    fn for_file(path: &Path, size: vk::Extent2D, fps: f32) -> Result<Option<Self>> {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("png") => return Ok(None),
            Some("gif") => {}
            _ => bail!("--output {} must end in .png or .gif", path.display()),
        }
        let file = File::create(path).with_context(|| format!("could not write {}", path.display()))?;
        let mut encoder =
            gif::Encoder::new(BufWriter::new(file), size.width as u16, size.height as u16, &[])?;
        encoder.set_repeat(gif::Repeat::Infinite)?;
        Ok(Some(Self { encoder, frame_length: 100.0 / f64::from(fps), elapsed: 0.0, written: 0.0 }))
    }

    fn add(&mut self, picture: &Picture) -> Result<()> {
        self.elapsed += self.frame_length;
        // Viewers slow a delay below two hundredths down to ten, so faster frames are left out.
        let delay = (self.elapsed - self.written).round();
        if delay >= 2.0 || self.written == 0.0 {
            let frame =
                gif::Frame::from_rgb_speed(picture.width as u16, picture.height as u16, &picture.srgb(), 10);
            self.encoder.write_frame(&gif::Frame { delay: delay.max(2.0) as u16, ..frame })?;
            self.written += delay.max(2.0);
        }
        Ok(())
    }

    fn finish(self) -> Result<()> {
        Ok(std::io::Write::flush(&mut self.encoder.into_inner()?)?)
    }
}

//! Measures the tables of `docs/offscreen.md`, and makes its enlarged crops.

use std::path::{Path, PathBuf};

use anyhow::Result;
use ash_particles::effect::{Flipbook, Sprite};
use ash_particles::glam::Vec4;
use ash_particles::{
    DepthFilter, Effect, Technique,
    Technique::{Auto, Full, Low, Mixed, Nearest},
    ViewStats,
};
use clap::Parser;
use host::{
    Device, DeviceArgs, Mesh, PathChoice, Picture, Rig, RigOptions, SKY, ScreenSpec, Shot, exit_with, median,
    milliseconds, path_name, print_line, technique_name, view_time,
};

const WIDTH: u32 = 1600;
const HEIGHT: u32 = 1200;

/// Measures the shipped smoke at 1600×1200 with each technique, and prints tables in Markdown.
#[derive(Parser)]
struct Arguments {
    /// Also save enlarged crops of the techniques side by side, as a PNG
    #[arg(long, value_name = "FILE")]
    crops: Option<PathBuf>,
    /// How to simulate
    #[arg(long, value_enum, default_value = "auto")]
    path: PathChoice,
    /// How often each choice is timed
    #[arg(long, default_value_t = 15, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    #[command(flatten)]
    device: DeviceArgs,
}

struct Measured {
    milliseconds: f64,
    view: ViewStats,
    picture: Picture,
}

impl Measured {
    fn megapixels(&self) -> f64 {
        self.view.pixels.unwrap_or(0) as f64 / 1e6
    }

    fn name(&self) -> String {
        let ViewStats { technique, scale, .. } = self.view;
        if technique == Full {
            "full".into()
        } else {
            format!("{} {scale}×{scale}", technique_name(technique))
        }
    }
}

struct Bench {
    rig: Rig,
    shot: Shot,
    rounds: u32,
}

fn main() -> std::process::ExitCode {
    exit_with(run(&Arguments::parse()))
}

fn run(arguments: &Arguments) -> Result<()> {
    let device = Device::new((&arguments.device).into())?;
    let mut rig = Rig::new(&device, RigOptions::new(ScreenSpec::new(WIDTH, HEIGHT), arguments.path.into()))?;
    let smoke = Effect::shipped("smoke")?;
    let shot = Shot::of(&smoke, &mut rig)?;
    rig.look(&shot);
    rig.background = SKY;
    let id = rig.particles.load(&smoke)?;
    let instance = rig.particles.spawn(id, shot.emitter)?;
    rig.particles.set_seed(instance, 0)?;
    rig.run(shot.seconds, 30.0)?;
    print_line(format_args!("{}, {} path.", device.name, path_name(rig.particles.path())))?;

    let mut bench = Bench { rig, shot, rounds: arguments.rounds };
    bench.rig.set_scenery(&Mesh::fence(&shot, HEIGHT))?;
    bench.techniques("Fence", &[(Full, 1), (Mixed, 4), (Nearest, 4), (Low, 4)])?;
    arguments.crops.as_deref().map_or(Ok(()), |path| bench.crops(path))?;
    bench.rig.set_scenery(&Mesh::terrain())?;
    bench.techniques(
        "Technique and scale",
        &[(Full, 1), (Mixed, 4), (Nearest, 4), (Low, 4), (Mixed, 2), (Nearest, 2), (Low, 2), (Low, 1)],
    )?;
    bench.sizes()?;

    print_line(format_args!(
        "\nShader cost\n\n| Shader | full, ms | mixed 2×2 | low 2×2 |\n| --- | --- | --- | --- |"
    ))?;
    let [mut plain, mut richest] = [smoke.clone(), smoke.clone()];
    (plain.kinds[0].look.sprites, plain.kinds[0].look.lit) = (Vec::new(), 0.0.into());
    (richest.kinds[0].look.sprites, richest.kinds[0].look.flipbook) =
        (vec![Sprite::built_in("billow")?], Some(Flipbook::new(4, 4)));
    bench.rig.look(&shot);
    for (name, effect) in [("two frames, lit", richest), ("one sprite, lit", smoke), ("plain", plain)] {
        bench.rig.particles.replace(id, &effect)?;
        let all = bench.measure(&[(Full, 1), (Mixed, 2), (Low, 2)])?;
        let faster = |index: usize| all[0].milliseconds / all[index].milliseconds;
        print_line(format_args!(
            "| {name} | {:.0} | {:.1}× | {:.1}× |",
            all[0].milliseconds,
            faster(1),
            faster(2)
        ))?;
    }
    Ok(())
}

impl Bench {
    /// The choices take turns, so that a change in the machine's load falls on all alike.
    fn measure(&mut self, choices: &[(Technique, u32)]) -> Result<Vec<Measured>> {
        let (mut times, mut results) = (vec![Vec::new(); choices.len()], Vec::new());
        // The first round compiles shaders, and is not counted.
        for round in 0..=self.rounds {
            for (&(technique, scale), times) in choices.iter().zip(&mut times) {
                self.rig.adjust(|settings| {
                    (settings.technique, settings.scale, settings.measure) = (technique, scale, true)
                })?;
                let frames = if technique == Auto && round == 0 { 30 } else { 1 };
                (0..frames).try_for_each(|_| self.rig.draw(0.0))?;
                let view = self.rig.stats()?.views.remove(0);
                times.push(milliseconds(view_time(&view)));
                if round == self.rounds {
                    results.push(Measured {
                        milliseconds: median(&times[1..]),
                        view,
                        picture: self.rig.picture()?,
                    });
                }
            }
        }
        Ok(results)
    }

    fn techniques(&mut self, title: &str, choices: &[(Technique, u32)]) -> Result<()> {
        print_line(format_args!(
            "\n{title}\n\n| Technique | ms | Faster | Million pixels | Fewer | dB | Off by over 8 |\n| --- | --- | --- | --- | --- | --- | --- |"
        ))?;
        let all = self.measure(choices)?;
        for each in &all {
            let (faster, fewer) =
                (all[0].milliseconds / each.milliseconds, all[0].megapixels() / each.megapixels());
            let (psnr, off) =
                (each.picture.psnr(&all[0].picture), 100.0 * each.picture.share_off(&all[0].picture, 8));
            print_line(format_args!(
                "| {} | {:.0} | {faster:.1}× | {:.2} | {fewer:.1}× | {psnr:.1} | {off:.3}% |",
                each.name(),
                each.milliseconds,
                each.megapixels()
            ))?;
        }
        Ok(())
    }

    fn sizes(&mut self) -> Result<()> {
        print_line(format_args!(
            "\nSize on screen\n\n| Million pixels | full, ms | mixed 2×2, ms | auto takes | ms | dB | Fastest as good | Auto against it | Fastest of 40 dB | Auto against it |"
        ))?;
        print_line(format_args!("|{}", " --- |".repeat(10)))?;
        let fixed =
            [Nearest, Low].into_iter().flat_map(|technique| [2, 3, 4, 6, 8].map(|scale| (technique, scale)));
        let choices: Vec<_> =
            [(Auto, 1), (Full, 1), (Mixed, 2), (Mixed, 4)].into_iter().chain(fixed).collect();
        for distance in [1.0, 2.0, 4.0, 8.0, 32.0] {
            let Shot { eye, target, .. } = self.shot;
            self.rig.look(&Shot { eye: target + (eye - target) * distance, ..self.shot });
            let all = self.measure(&choices)?;
            let [auto, full, mixed, ..] = &all[..] else { continue };
            let qualities: Vec<_> = all.iter().map(|each| each.picture.psnr(&full.picture)).collect();
            let against_fastest_of = |least: f64| {
                let good = all
                    .iter()
                    .zip(&qualities)
                    .skip(1)
                    .filter(|&(_, &psnr)| psnr >= least)
                    .map(|(each, _)| each);
                let best = good.min_by(|a, b| a.milliseconds.total_cmp(&b.milliseconds)).unwrap_or(full);
                format!("{} | {:+.0}%", best.name(), 100.0 * (auto.milliseconds / best.milliseconds - 1.0))
            };
            print!(
                "| {:.2} | {:.1} | {:.1} | {} | {:.1} | {:.1} ",
                full.megapixels(),
                full.milliseconds,
                mixed.milliseconds,
                auto.name(),
                auto.milliseconds,
                qualities[0]
            );
            print_line(format_args!(
                "| {} | {} |",
                against_fastest_of(qualities[0] - 0.5),
                against_fastest_of(40.0)
            ))?;
        }
        Ok(())
    }

    /// From the left: full; low with point depth; low with farthest depth; nearest; mixed.
    fn crops(&mut self, path: &Path) -> Result<()> {
        const CORNER: [u32; 2] = [366, 498];
        const SIDE: u32 = 48;
        const ZOOM: u32 = 5;
        const CELL: u32 = SIDE * ZOOM + 6;
        let mut pictures = Vec::new();
        for (technique, filter) in
            [(Full, None), (Low, Some(DepthFilter::Point)), (Low, None), (Nearest, None), (Mixed, None)]
        {
            self.rig.adjust(|settings| {
                (settings.technique, settings.scale, settings.depth_filter) = (technique, 4, filter)
            })?;
            self.rig.draw(0.0)?;
            pictures.push(self.rig.picture()?);
        }
        let pixel = |x: u32, y: u32| match x % CELL / ZOOM {
            across @ ..SIDE => pictures[(x / CELL) as usize].at(CORNER[0] + across, CORNER[1] + y / ZOOM),
            _ => Vec4::ONE,
        };
        Picture::from_fn(5 * CELL - 6, SIDE * ZOOM, pixel).save(path)
    }
}

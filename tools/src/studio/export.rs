//! Writes the effect as it is in the view: a picture, an animation or a sprite sheet.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use ash_particles::glam::{Vec3, Vec4};
use ash_particles::{Effect, EffectId, Technique};
use egui::Ui;
use host::{Device, Picture, Rig, RigOptions, ScreenSpec, Shot};

use super::extension::{ending_in, has_extension};
use super::jobs::Progress;
use super::preview::backdrop::Backdrop;
use super::preview::playback::{Flight, Playback, STEPS_A_SECOND};
use super::widgets::{choice, number, whole};
use crate::animation::Animation;

const DOING: &str = "Exporting";
const GIF_FRAMES_A_SECOND: f32 = 20.0;
const MAX_SHEET_SIDE: u32 = 8192;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Picture,
    Gif,
    /// The particles alone, with straight alpha.
    SpriteSheet,
}

#[derive(Clone, Copy)]
pub struct Export {
    pub format: Format,
    /// Of one frame.
    pub size: [u32; 2],
    /// A picture's moment.
    pub now: f32,
    /// The seconds that the others cover.
    pub span: [f32; 2],
    /// A sheet's columns and rows.
    pub grid: [u32; 2],
}

/// What is to be seen.
pub struct Subject {
    pub effect: Effect,
    pub seed: u32,
    pub shot: Shot,
    pub flight: Flight,
    pub backdrop: Backdrop,
}

impl Export {
    pub fn new(now: f32, span: [f32; 2]) -> Self {
        Self { format: Format::Picture, size: [960, 540], now, span, grid: [4, 4] }
    }

    pub fn edit(&mut self, ui: &mut Ui) {
        let was = self.format;
        choice(ui, "as a", &mut self.format, &[Format::Picture, Format::Gif, Format::SpriteSheet]);
        match self.format {
            _ if self.format == was => {}
            Format::Picture => self.size = [960, 540],
            Format::Gif => self.size = [480, 300],
            Format::SpriteSheet => self.size = [256; 2],
        }
        self.size
            .iter_mut()
            .zip(["width", "height"])
            .for_each(|(side, name)| whole(ui, name, side, 1..=4096));
        match self.format {
            Format::Picture => number(ui, "seconds", &mut self.now, 0.0..=10.0),
            _ => self
                .span
                .iter_mut()
                .zip(["from", "to"])
                .for_each(|(time, name)| number(ui, name, time, 0.0..=10.0)),
        }
        if self.format == Format::SpriteSheet {
            self.grid
                .iter_mut()
                .zip(["columns", "rows"])
                .for_each(|(count, name)| whole(ui, name, count, 1..=16));
        }
    }

    /// The name that was typed, with this format's extension in place of the other's.
    pub fn file_name(&self, typed: &Path) -> PathBuf {
        let [own, other] = if self.format == Format::Gif { ["gif", "png"] } else { ["png", "gif"] };
        if has_extension(typed, other) { typed.with_extension(own) } else { ending_in(typed, own) }
    }

    /// Writes the file. It is put in its place only when it is whole, so an export that fails or is cancelled replaces nothing.
    pub fn write(
        &self,
        device: &Arc<Device>,
        subject: &Subject,
        path: &Path,
        progress: &Progress,
    ) -> Result<()> {
        let cannot = || format!("could not write {}", path.display());
        // Renaming onto a link would replace the link, and not the file that it leads to.
        let real: PathBuf = path.canonicalize().unwrap_or(path.to_owned());
        let folder = tempfile::tempdir_in(real.with_file_name(".")).with_context(cannot)?;
        let draft: PathBuf = folder.path().join(path.file_name().with_context(cannot)?);
        self.draw(device, subject, &draft, progress)?;
        progress.report(DOING, 1.0)?;
        std::fs::rename(draft, real).with_context(cannot)
    }

    fn draw(&self, device: &Arc<Device>, subject: &Subject, path: &Path, progress: &Progress) -> Result<()> {
        let Self { format, size: [width, height], grid: [columns, rows], .. } = *self;
        let [from, to] = if format == Format::Picture { [self.now; 2] } else { self.span };
        ensure!(
            0.0 <= from && from <= to && to <= 600.0,
            "the seconds must run forward, from 0 to at most 600"
        );
        let sides = if format == Format::SpriteSheet {
            [width.saturating_mul(columns), height.saturating_mul(rows)]
        } else {
            self.size
        };
        ensure!(
            sides.iter().all(|side| (1..=MAX_SHEET_SIDE).contains(side)),
            "a side must be from 1 to {MAX_SHEET_SIDE} pixels"
        );

        let screen = ScreenSpec { samples: 4, has_heat_haze: true, ..ScreenSpec::new(width, height) }.hdr();
        let mut rig = Rig::new(
            device,
            RigOptions::new(ScreenSpec { is_hdr: format != Format::SpriteSheet, ..screen }, None),
        )?;
        rig.adjust(|settings| settings.technique = Technique::Full)?;
        rig.look(&subject.shot);
        progress.report(DOING, 0.0)?;
        match format {
            Format::SpriteSheet => rig.background = [0.0; 4],
            _ => subject.backdrop.set_up(&mut rig, &subject.shot)?,
        }
        let effect: EffectId = rig.particles.load(&subject.effect)?;
        let mut playback: Playback = Playback::new(&mut rig, effect)?;
        (playback.place, playback.flight, playback.seed) =
            (subject.shot.emitter, subject.flight, subject.seed);
        let mut picture_at = |time: f32| {
            let time: f64 = (f64::from(time) * STEPS_A_SECOND).round() / STEPS_A_SECOND;
            // Collisions with depth need a frame that was drawn.
            rig.draw(0.0)?;
            loop {
                progress.report(DOING, playback.time() as f32 / to.max(1e-3))?;
                let step: f32 = playback.seek(&mut rig, time, Duration::from_millis(200))?;
                if playback.time() >= time - 1e-6 {
                    return rig.draw(step).and_then(|()| rig.picture());
                }
                rig.step(step)?;
            }
        };
        // Each frame is of the middle of its time, so that the first of a one-shot is not empty.
        let times = |count: u32| {
            (0..count).map(move |frame| from + (to - from) * (frame as f32 + 0.5) / count as f32)
        };
        match format {
            Format::Picture => picture_at(from)?.save(path),
            Format::Gif => {
                let mut animation = Animation::for_file(path, screen.extent, GIF_FRAMES_A_SECOND)?
                    .context("an animation's name must end in .gif")?;
                times((((to - from) * GIF_FRAMES_A_SECOND) as u32).max(1))
                    .try_for_each(|time| animation.add(&picture_at(time)?))?;
                animation.finish()
            }
            Format::SpriteSheet => {
                let frames = times(columns * rows).map(picture_at).collect::<Result<Vec<_>>>()?;
                let pixel = |x, y| {
                    straight(frames[(y / height * columns + x / width) as usize].at(x % width, y % height))
                };
                save_with_alpha(&Picture::from_fn(sides[0], sides[1], pixel), path)
            }
        }
    }
}

/// Additive light has no opacity of its own, and gets the least that can carry it.
fn straight(premultiplied: Vec4) -> Vec4 {
    let color = premultiplied.truncate().clamp(Vec3::ZERO, Vec3::ONE);
    let opacity = premultiplied.w.clamp(color.max_element(), 1.0);
    (color / opacity.max(1e-6)).extend(opacity)
}

fn save_with_alpha(picture: &Picture, path: &Path) -> Result<()> {
    let colors = picture.srgb();
    let pixels = colors
        .chunks(3)
        .zip(&picture.pixels)
        .flat_map(|(color, pixel)| [color[0], color[1], color[2], (pixel.w * 255.0).round() as u8]);
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, picture.width, picture.height);
    encoder.set_color(png::ColorType::Rgba);
    encoder.write_header()?.write_image_data(&pixels.collect::<Vec<_>>())?;
    std::fs::write(path, bytes).with_context(|| format!("could not write {}", path.display()))
}

#[test]
fn a_sheet_has_each_frames_true_opacity_and_a_gif_and_a_picture_have_the_scene() {
    let text = "version = 1\n[[kind]]\nbirth.bursts = [{ count = 1 }]\nlook = { size = 4, blend = 'blended', color = [1, 0, 0, 1], fade_out = 1 }";
    let (effect, folder) = (Effect::from_toml(text).unwrap(), tempfile::tempdir().unwrap());
    let device = Device::new(host::DeviceOptions {
        name: Some("llvmpipe".into()),
        validate: true,
        ..Default::default()
    })
    .unwrap();
    let backdrop = Backdrop::new(host::Scene::Terrain);
    let subject = Subject { effect, seed: 0, shot: Shot::default(), flight: Flight::default(), backdrop };
    let export = |format| Export { format, size: [16, 16], now: 0.5, span: [0.0, 0.8], grid: [2, 2] };
    let write = |format, name: &str| {
        export(format).write(&device, &subject, &folder.path().join(name), &Progress::default()).unwrap();
        folder.path().join(name)
    };
    let pixels = |path, side| ash_particles::effect::Sprite::from_file(path).unwrap().thumbnail(side);
    let sheet = pixels(write(Format::SpriteSheet, "sheet.png"), 32);
    for (frame, opacity) in [0.9, 0.7, 0.5, 0.3].into_iter().enumerate() {
        let corner = frame / 2 * 512 + frame % 2 * 16;
        assert!(
            sheet[corner + 8 * 32 + 8].abs_diff_eq(Vec4::new(opacity, 0.0, 0.0, opacity), 0.01)
                && sheet[corner] == Vec4::ZERO
        );
    }
    let picture = pixels(write(Format::Picture, "picture.png"), 16);
    assert!(
        (picture[6 * 16 + 8].x - 0.52).abs() < 0.05 && picture[0].z > picture[0].x,
        "{}",
        picture[6 * 16 + 8]
    );
    let gif = gif::Decoder::new(std::fs::File::open(write(Format::Gif, "a.gif")).unwrap()).unwrap();
    assert_eq!((gif.into_iter().count(), device.message_count()), (16, 0));

    let (cancelled, path) = (Progress::default(), folder.path().join("a.gif"));
    let before: Vec<u8> = std::fs::read(&path).unwrap();
    cancelled.cancel();
    assert!(export(Format::Gif).write(&device, &subject, &path, &cancelled).is_err());
    assert_eq!((std::fs::read(path).unwrap(), folder.path().read_dir().unwrap().count()), (before, 3));
}

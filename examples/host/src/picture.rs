//! Pictures on the CPU.

use std::path::Path;

use anyhow::{Context, Result};
use ash_particles::glam::Vec4;

/// Linear colour, top row first.
#[derive(Clone, PartialEq)]
pub struct Picture {
    pub width: u32,
    pub height: u32,
    pub pixels: Vec<Vec4>,
}

impl Picture {
    pub fn from_fn(width: u32, height: u32, pixel: impl Fn(u32, u32) -> Vec4) -> Self {
        Self {
            width,
            height,
            pixels: (0..width * height).map(|index| pixel(index % width, index / width)).collect(),
        }
    }

    pub fn at(&self, x: u32, y: u32) -> Vec4 {
        self.pixels[(y * self.width + x) as usize]
    }

    /// Red, green and blue as a display shows them.
    pub fn srgb(&self) -> Vec<u8> {
        let encode = |linear: f32| {
            if linear <= 0.003_130_8 { linear * 12.92 } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 }
        };
        self.pixels
            .iter()
            .flat_map(|pixel| pixel.truncate().to_array())
            .map(|channel| (encode(channel) * 255.0).round() as u8)
            .collect()
    }

    /// Peak signal-to-noise ratio of the sRGB bytes, in decibels. Equal pictures give 100.
    pub fn psnr(&self, other: &Self) -> f64 {
        let differences = self.differences(other);
        let mean_square = differences.iter().map(|&difference| f64::from(difference).powi(2)).sum::<f64>()
            / differences.len() as f64;
        (10.0 * (255.0 * 255.0 / mean_square).log10()).min(100.0)
    }

    /// The share of pixels in which some sRGB byte differs by more than `tolerance`.
    pub fn share_off(&self, other: &Self, tolerance: u8) -> f64 {
        let differences = self.differences(other);
        differences.chunks(3).filter(|pixel| pixel.iter().any(|&difference| difference > tolerance)).count()
            as f64
            / self.pixels.len() as f64
    }

    fn differences(&self, other: &Self) -> Vec<u8> {
        assert_eq!((self.width, self.height), (other.width, other.height));
        self.srgb().iter().zip(other.srgb()).map(|(a, b)| a.abs_diff(b)).collect()
    }

    /// Each pixel is the mean of a block of `factor` by `factor`.
    pub fn reduced(&self, factor: u32) -> Self {
        let block = |x, y| {
            (0..factor * factor)
                .map(move |index| self.at(x * factor + index % factor, y * factor + index / factor))
        };
        Self::from_fn(self.width / factor, self.height / factor, |x, y| {
            block(x, y).sum::<Vec4>() / (factor * factor) as f32
        })
    }

    pub fn png(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width, self.height);
        encoder.set_color(png::ColorType::Rgb);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&self.srgb())?;
        writer.finish()?;
        Ok(bytes)
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        std::fs::write(path, self.png()?).with_context(|| format!("could not write {}", path.display()))
    }
}

impl std::fmt::Debug for Picture {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(
            formatter,
            "{}×{} picture with the sum {}",
            self.width,
            self.height,
            self.pixels.iter().sum::<Vec4>()
        )
    }
}

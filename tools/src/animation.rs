//! GIF files.

use std::fs::File;
use std::io::BufWriter;
use std::path::Path;

use anyhow::{Context, Result, bail};
use ash::vk;
use host::Picture;

pub struct Animation {
    encoder: gif::Encoder<BufWriter<File>>,
    /// In a GIF's hundredths of a second.
    frame_length: f64,
    elapsed: f64,
    written: f64,
}

impl Animation {
    /// `None` for a still picture.
    pub fn for_file(path: &Path, size: vk::Extent2D, fps: f32) -> Result<Option<Self>> {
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

    pub fn add(&mut self, picture: &Picture) -> Result<()> {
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

    pub fn finish(self) -> Result<()> {
        Ok(std::io::Write::flush(&mut self.encoder.into_inner()?)?)
    }
}

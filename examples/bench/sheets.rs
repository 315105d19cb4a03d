//! The `sheets` scenario: what many large flipbooks cost, as plain pixels and as BC7.

use std::time::Instant;

use anyhow::Result;
use ash_particles::effect::{Flipbook, Sprite};
use ash_particles::{Effect, EffectId};
use dds::{ColorFormat, CompressionQuality, Encoder, Format, ImageView, Size, header::Header};
use host::{Rig, milliseconds};
use serde_json::{Value, json};

use crate::{STEP, heap};

const SIDE: u32 = 1024;
const FRAMES_ALONG: u32 = 8;

pub fn run(rig: &mut Rig, sheets: u32) -> Result<Value> {
    let pixel_bytes: u64 = u64::from(sheets) * u64::from(4 * SIDE * SIDE);
    let mut line = json!({ "scenario": "sheets", "sheets": sheets, "pixel_bytes": pixel_bytes, "device": rig.device.name });
    for (name, format) in [("rgba", Format::R8G8B8A8_UNORM), ("bc7", Format::BC7_UNORM)] {
        let (heap_before, mut load_ms) = (heap::bytes(), 0.0);
        let mut loaded: Vec<EffectId> = Vec::new();
        for number in 0..sheets {
            let (file, start) = (dds_file(number, format)?, Instant::now());
            let mut effect = Effect::from_toml(include_str!("smoke.toml"))?;
            effect.kinds[0].look.sprites = vec![Sprite::from_bytes(&file)?];
            effect.kinds[0].look.flipbook = Some(Flipbook::new(FRAMES_ALONG, FRAMES_ALONG));
            loaded.push(rig.particles.load(&effect)?);
            load_ms += milliseconds(start.elapsed());
        }
        rig.step(STEP)?;
        let uploading: u64 = rig.particles.stats().bytes;
        (0..8).try_for_each(|_| rig.step(STEP))?;
        let bytes: u64 = rig.particles.stats().memory.sprites;
        line[name] = json!({
            "bytes": bytes,
            "over_pixels": bytes as f64 / pixel_bytes as f64,
            "bytes_while_uploading": uploading,
            "heap_bytes": heap::bytes().saturating_sub(heap_before),
            "load_ms": load_ms,
        });
        loaded.into_iter().try_for_each(|effect| rig.particles.unload(effect))?;
        (0..8).try_for_each(|_| rig.step(STEP))?;
    }
    Ok(line)
}

/// Soft puffs with straight alpha, in a colour that no other sheet has.
fn dds_file(number: u32, format: Format) -> Result<Vec<u8>> {
    let frame_side: u32 = SIDE / FRAMES_ALONG;
    let pixel = |index: u32| {
        let [x, y] = [index % SIDE, index / SIDE]
            .map(|along| (along % frame_side) as f32 * 2.0 / frame_side as f32 - 1.0);
        [
            (4 * number) as u8,
            (4 * (number / 64)) as u8,
            (index / SIDE / 4) as u8,
            (255.0 * (1.0 - x * x - y * y)) as u8,
        ]
    };
    let (pixels, mut file): (Vec<u8>, Vec<u8>) = ((0..SIDE * SIDE).flat_map(pixel).collect(), Vec::new());
    let mut encoder = Encoder::new(&mut file, format, &Header::new_image(SIDE, SIDE, format))?;
    encoder.encoding.quality = CompressionQuality::Fast;
    let view = ImageView::new(&pixels, Size::new(SIDE, SIDE), ColorFormat::RGBA_U8);
    encoder.write_surface(view.ok_or_else(|| anyhow::anyhow!("the sheet has the wrong size"))?)?;
    encoder.finish()?;
    Ok(file)
}

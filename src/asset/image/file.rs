//! Images from files, and from numbered sequences of them.

use std::path::{Path, PathBuf};

use super::Image;
use crate::asset::Files;
use crate::{Error, Result};

/// Of a sheet, or of a sequence.
pub const MAX_FRAMES: u32 = 256;
/// Film counts its frames from 1001.
const LATEST_FIRST_FRAME: u32 = 1001;
/// The largest image in plain floats, and its mips.
const MAX_FILE_BYTES: u64 = 3 << 29;

/// If there is no file of that very name, a run of `#` in it stands for the numbers of a sequence.
pub fn read_image(files: Files, path: &Path) -> Result<Image> {
    if cfg!(not(feature = "images")) {
        return Err(Error::needs_feature(path.display(), "images"));
    }
    if frame_path(path, 0) == path {
        return decode_image(&files.read(path, MAX_FILE_BYTES)?).map_err(|error| error.in_file(path));
    }
    read_optional(files, path)?.map_or_else(|| read_sequence(files, path), Ok)
}

/// `pattern` with the last run of `#` in its file's name replaced by a number of at least as many digits.
pub fn frame_path(pattern: &Path, number: u32) -> PathBuf {
    let name = pattern.file_name().unwrap_or_default().to_string_lossy();
    let Some((before, after)) = name.rsplit_once('#') else { return pattern.to_owned() };
    let stem = before.trim_end_matches('#');
    pattern.with_file_name(format!("{stem}{number:0digits$}{after}", digits = before.len() - stem.len() + 1))
}

fn read_optional(files: Files, path: &Path) -> Result<Option<Image>> {
    let bytes = files.read_optional(path, MAX_FILE_BYTES)?;
    bytes.map(|bytes| decode_image(&bytes).map_err(|error| error.in_file(path))).transpose()
}

/// A resolver cannot list a folder, so numbers are tried in turn.
fn read_sequence(files: Files, pattern: &Path) -> Result<Image> {
    let read =
        |number| read_optional(files, &frame_path(pattern, number)).map(|found| Some(number).zip(found));
    let none = || {
        Error::effect(format!("is no file, nor is any with a number up to {LATEST_FIRST_FRAME} for its `#`"))
    };
    let found = (0..=LATEST_FIRST_FRAME).find_map(|number| read(number).transpose());
    let (first, Image { size, mut pixels, alpha, mut blocks, .. }) =
        found.ok_or_else(|| none().in_file(pattern))??;

    let mut frames = 1;
    while let Some((number, frame)) = read(first + frames)? {
        let refuse = |cause: String| Err(Error::effect(cause).in_file(&frame_path(pattern, number)));
        frames += 1;
        if frame.size != size {
            let ([width, height], [first_width, first_height]) = (frame.size, size);
            return refuse(format!(
                "is {width}×{height}, but the sequence's first is {first_width}×{first_height}"
            ));
        }
        if frames > MAX_FRAMES || u64::from(frames) * frame.area() > u64::from(Image::MAX_SIDE).pow(2) {
            let side = Image::MAX_SIDE;
            return refuse(format!(
                "is past the limit of a sequence: {MAX_FRAMES} frames, and {side}×{side} pixels in all"
            ));
        }
        if !pixels.append(frame.pixels) {
            return refuse("and the sequence's first must both be of floats, or neither".into());
        }
        // The blocks of two frames can be joined only if each has all of its own, in whole rows.
        blocks = blocks.zip(frame.blocks).map(|(mut all, more)| {
            let can_join: bool = !all.is_empty() && !more.is_empty() && size[1] % 4 == 0;
            all.extend(more);
            if can_join { all } else { Vec::new() }
        });
    }
    let mut image = Image::of([size[0], size[1] * frames], pixels, alpha, Some(first..first + frames));
    image.blocks = blocks;
    Ok(image)
}

#[cfg(feature = "images")]
pub fn decode_image(bytes: &[u8]) -> Result<Image> {
    super::decode::decode(bytes)
}

#[cfg(not(feature = "images"))]
pub fn decode_image(_: &[u8]) -> Result<Image> {
    Err(Error::needs_feature("an image", "images"))
}

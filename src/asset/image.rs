//! Decoded pixels.

use crate::{Error, Result};

/// Rows from the top, of sRGB colour and straight alpha.
pub struct Image {
    pub size: [u32; 2],
    pub pixels: Vec<[u8; 4]>,
    pub fingerprint: u64,
}

impl Image {
    /// The most pixels along either side.
    pub const MAX_SIDE: u32 = 4096;

    pub fn new(size: [u32; 2], pixels: Vec<[u8; 4]>) -> Self {
        let fingerprint = crate::hash::fingerprint([bytemuck::bytes_of(&size), pixels.as_flattened()]);
        Self { size, pixels, fingerprint }
    }

    pub fn check_size([width, height]: [u32; 2]) -> Result<()> {
        if (1..=Self::MAX_SIDE).contains(&width) && (1..=Self::MAX_SIDE).contains(&height) {
            return Ok(());
        }
        Err(Error::effect(format!(
            "the sprite is {width}×{height}, but each side must be from 1 to {}",
            Self::MAX_SIDE
        )))
    }
}

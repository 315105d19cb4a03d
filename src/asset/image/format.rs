//! The forms in which the device holds a sprite's texels.

/// How a sheet's texels are stored. There is one atlas for each format, and the shaders number them in this order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum TexelFormat {
    /// Four bytes, with colour in sRGB.
    #[default]
    Bytes,
    /// Four half floats.
    Halves,
    /// What `Bytes` holds, compressed to a quarter.
    Bc7,
    /// Three half floats that are not negative, compressed to an eighth of `Halves`. It has no alpha.
    Bc6h,
}

impl TexelFormat {
    pub const COUNT: usize = 4;
    pub const ALL: [Self; Self::COUNT] = [Self::Bytes, Self::Halves, Self::Bc7, Self::Bc6h];

    pub fn is_compressed(self) -> bool {
        matches!(self, Self::Bc7 | Self::Bc6h)
    }

    /// How many texels lie along one side of a block. A block of an uncompressed format is one texel.
    pub fn block_side(self) -> u32 {
        if self.is_compressed() { 4 } else { 1 }
    }

    pub fn block_bytes(self) -> u64 {
        match self {
            Self::Bytes => 4,
            Self::Halves => 8,
            Self::Bc7 | Self::Bc6h => 16,
        }
    }
}

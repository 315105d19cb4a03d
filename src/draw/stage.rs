//! The stages of a view.

use crate::gpu::Named;

/// A part of drawing a view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Listing the particles in view, splatting the tiny ones, and measuring what they cover.
    Gather,
    /// Ordering them from back to front.
    Sort,
    /// Reducing the host's depth.
    Downsample,
    /// Rasterizing them, at whichever resolution.
    Draw,
    /// Finding the edges of colour or of depth in the small target.
    Edges,
    /// Enlarging the small target onto the host's.
    Composite,
    /// Drawing the edges again at full resolution.
    Redraw,
}

impl Stage {
    /// Its name in lower case, which is also its label in a graphics debugger.
    pub fn name(self) -> &'static str {
        ["gather", "sort", "downsample", "draw", "edges", "composite", "redraw"][self as usize]
    }
}

impl Named for Stage {
    fn label(self) -> &'static str {
        self.name()
    }
}

//! The host's choices of how soft particles are drawn.

/// How the kinds that are not [`sharp`](crate::effect::Look::sharp) are drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Technique {
    /// Picks among `Full`, `Nearest` and `Mixed`, and picks the scale, from what recent frames covered.
    #[default]
    Auto,
    /// At full resolution.
    Full,
    /// At low resolution, enlarged bilinearly. It leaves blocks and halos at the scene's silhouettes.
    Low,
    /// At low resolution, enlarged from those small pixels that are nearest in depth.
    Nearest,
    /// As `Nearest`, and then again at full resolution on sharp edges and on thin geometry.
    Mixed,
}

/// How a block of the host's depth becomes one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DepthFilter {
    /// Its middle pixel.
    Point,
    /// The farthest of all its samples.
    Farthest,
    /// At an edge, the nearest and the farthest in turn, so that both sides have a match nearby; elsewhere
    /// their mean.
    Checkerboard,
}

/// Shows a stage of the work in place of the result. The first three need a technique that draws small.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DebugView {
    /// The small target's colour, pixel for pixel.
    SmallTarget,
    /// The reduced depth, from black at the nearest particle to white behind the farthest.
    SmallDepth,
    /// The pixels that `Mixed` draws again: cyan for edges of colour, red for geometry with no match.
    EdgeMask,
    /// Every quad at full resolution as a dim glow: red at about 40 layers, yellow at about 170.
    Overdraw,
}

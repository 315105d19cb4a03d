//! The pipelines that draw over a rectangle of the screen: those of the low-resolution techniques, of splats and of heat haze.
//! One more draws over the whole of the flat atlas.

use ash::vk;

use super::recipe::{GraphicsState, Pass, Recipe};
use super::{
    DISTANCE_PASS, DebugView, DeviceTraits, EDGE_PASS, FLAT_ATLAS_PASS, Formats, HAZE_PASS, Technique,
};
use crate::gpu::{Blending, Input, Test};
use crate::shaders::constants::{
    SHOW_EDGES, SHOW_SMALL_COLOR, SHOW_SMALL_DEPTH, UPSAMPLE_BILINEAR, UPSAMPLE_MIXED, UPSAMPLE_NEAREST,
};
use crate::shaders::{Constants, Shader};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ScreenJob {
    AddSplats,
    DownsampleDepth,
    /// Copies the reduced distances into the low-resolution depth buffer.
    FillSmallDepth,
    FindEdges(EdgeMask),
    /// Composites the whole of the particles' bounds.
    Composite(Composite),
    /// Composites only the tiles that suit the method: those with a depth edge for `Nearest`, and the others for `Bilinear`.
    CompositeTiles(Composite),
    /// Lays the image of floats over the whole view.
    CompositeFloats,
    CopyForHaze,
    ShiftByHaze,
}

/// How the low-resolution image is laid over the target, or which stage is shown in its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum Composite {
    Bilinear = UPSAMPLE_BILINEAR,
    Nearest = UPSAMPLE_NEAREST,
    Mixed = UPSAMPLE_MIXED,
    ShowSmallColor = SHOW_SMALL_COLOR,
    ShowSmallDepth = SHOW_SMALL_DEPTH,
    ShowEdges = SHOW_EDGES,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum EdgeMask {
    /// Marks the low-resolution pixels on an edge of colour.
    Pixels,
    /// Marks the tiles that have an edge of depth.
    Tiles,
}

impl Composite {
    /// `technique` is one that draws at low resolution.
    pub fn of(technique: Technique, debug_view: Option<DebugView>) -> Self {
        match (debug_view, technique) {
            (Some(DebugView::SmallTarget), _) => Self::ShowSmallColor,
            (Some(DebugView::SmallDepth), _) => Self::ShowSmallDepth,
            (Some(DebugView::EdgeMask), _) => Self::ShowEdges,
            (_, Technique::Low) => Self::Bilinear,
            (_, Technique::Mixed) => Self::Mixed,
            _ => Self::Nearest,
        }
    }

    /// The mask that must be drawn before it.
    pub fn mask(self) -> Option<EdgeMask> {
        match self {
            Self::Mixed | Self::ShowEdges => Some(EdgeMask::Pixels),
            Self::Nearest => Some(EdgeMask::Tiles),
            _ => None,
        }
    }

    /// Its draws, in their order.
    pub fn jobs(self) -> Vec<ScreenJob> {
        match self {
            Self::Nearest => [Self::Bilinear, Self::Nearest].map(ScreenJob::CompositeTiles).into(),
            _ => vec![ScreenJob::Composite(self)],
        }
    }
}

pub(super) fn flatten_recipe() -> Recipe {
    let (blending, pass) = (Blending::Replace, Pass::Own(FLAT_ATLAS_PASS));
    let state = GraphicsState { input: Input::Triangles, blending, test: Test::None, pass };
    let stages = vec![Shader::WholeVertex.into(), Shader::FlattenFragment.into()];
    Recipe::graphics("flatten sprites", stages, Constants::NONE, state)
}

impl ScreenJob {
    pub(super) fn recipe(self, formats: Formats, device: &DeviceTraits) -> Recipe {
        let samples = if self == Self::CopyForHaze { formats.samples() } else { formats.depth_samples };
        let by_samples = |one: Shader, several: Shader| if samples > 1 { several } else { one };
        let (main, replace, over) = (formats.main_pass(), Blending::Replace, Blending::Over);
        let (name, fragment, job, blending, test, pass) = match self {
            Self::AddSplats => ("add splats", Shader::SplatFragment, 0, over, Test::None, main),
            Self::DownsampleDepth => {
                let shader = by_samples(Shader::Downsample, Shader::DownsampleMultisampled);
                ("downsample depth", shader, 0, replace, Test::None, DISTANCE_PASS)
            }
            Self::FillSmallDepth => {
                let test = Test::DepthAndWrite(vk::CompareOp::ALWAYS);
                ("fill small depth", Shader::FillDepth, 0, over, test, device.small_pass())
            }
            Self::FindEdges(EdgeMask::Pixels) => {
                ("find edges", Shader::FindEdges, 0, replace, Test::None, EDGE_PASS)
            }
            Self::FindEdges(EdgeMask::Tiles) => {
                ("find depth edges", Shader::FindDepthEdges, 0, replace, Test::None, EDGE_PASS)
            }
            Self::Composite(method) | Self::CompositeTiles(method) => {
                let (test, pass) = match method {
                    Composite::Mixed => (Test::MarkStencil, formats.masked_pass(device)),
                    _ => (Test::None, main),
                };
                let shader = by_samples(Shader::Composite, Shader::CompositeMultisampled);
                ("composite", shader, method as u32, over, test, pass)
            }
            Self::CompositeFloats => ("composite", Shader::CompositeFloats, 0, over, Test::None, main),
            Self::CopyForHaze => (
                "heat haze",
                by_samples(Shader::Haze, Shader::HazeMultisampledColor),
                0,
                replace,
                Test::None,
                HAZE_PASS,
            ),
            Self::ShiftByHaze => (
                "heat haze",
                by_samples(Shader::Haze, Shader::HazeMultisampledDepth),
                1,
                replace,
                Test::None,
                formats.color_pass(),
            ),
        };
        let vertex = match self {
            Self::AddSplats => Shader::SplatVertex,
            Self::CompositeTiles(_) => Shader::TilesVertex,
            Self::CompositeFloats => Shader::WholeVertex,
            _ => Shader::CoverVertex,
        };
        let state = GraphicsState { input: Input::Triangles, blending, test, pass: Pass::Own(pass) };
        Recipe::graphics(
            name,
            vec![vertex.into(), fragment.into()],
            Constants { job, sample_count: samples, ..Constants::NONE },
            state,
        )
    }
}

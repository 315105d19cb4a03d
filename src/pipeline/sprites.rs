//! The passes in which particles are drawn, and the pipeline for a material in one.

use super::recipe::{GraphicsState, Pass, Program, Recipe};
use super::step::records_as_points;
use super::{Content, DepthOrder, DeviceTraits, Formats, Material, Vertexing};
use crate::asset::PackedMesh;
use crate::gpu::{Blending, Input, Test};
use crate::handle::PassId;
use crate::layout::bytes;
use crate::shaders::constants::{
    CONTENT_COLOR, CONTENT_DEPTH, CONTENT_DISTORTION, CONTENT_MASK, CONTENT_MOTION, CONTENT_TRANSMITTANCE,
    PASS_DEPTH_TESTED, PASS_FULL, PASS_SMALL, SCENE_HOST_DEPTH, SCENE_MULTIPLY,
};
use crate::shaders::{Constants, Forms, HookId, LookVariant, RecordLayout, Shader, Shading};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SpritePass {
    /// Full resolution, with the order of its depth test if it has one.
    Full(Formats, Option<DepthOrder>, Blending),
    /// Low resolution, which is the same for all targets.
    Small,
    /// Full resolution, where the stencil is unmarked.
    Edges(Formats),
    Opaque(Formats, DepthOrder),
    Host(PassId, DepthOrder, Blending),
}

impl SpritePass {
    /// The one pass of a target that is not of colour.
    pub fn of_data(formats: Formats, order: DepthOrder) -> Self {
        match formats.content {
            Content::Depth => Self::Opaque(formats, order),
            Content::Transmittance => Self::Full(formats, None, Blending::Transmit),
            Content::MotionVectors => Self::Full(formats, None, Blending::ReplaceRedAndGreen),
            Content::Distortion => Self::Full(formats, None, Blending::Add),
            Content::Color | Content::ReactiveMask => Self::Full(formats, None, Blending::Over),
        }
    }

    pub fn content(self) -> Content {
        match self {
            Self::Full(formats, ..) | Self::Opaque(formats, _) => formats.content,
            _ => Content::Color,
        }
    }

    /// Whether a shader of this level reads the depth. With no soft fade, a test against it is enough.
    pub fn reads_depth(self, shading: Shading) -> bool {
        !matches!(self, Self::Full(_, Some(_), _)) || shading >= Shading::Soft
    }
}

/// With `captured`, the pipeline makes its quads from particles of that look. Without, it reads them from a list.
pub(super) fn recipe(
    pass: SpritePass,
    material: Material,
    captured: Option<LookVariant>,
    device: &DeviceTraits,
) -> Recipe {
    let Material { shade, shading, extras, vertexing, scene, shows_overdraw } = material;
    let tested = |order: DepthOrder| Test::Depth(order.nearer());
    let (job, samples, test, blending, output) = match pass {
        SpritePass::Full(formats, order, blending) => {
            let (job, samples) = if pass.reads_depth(shading) {
                (PASS_FULL, formats.depth_samples)
            } else {
                (PASS_DEPTH_TESTED, 1)
            };
            (job, samples, order.map_or(Test::None, tested), blending, Pass::Own(formats.main_pass()))
        }
        SpritePass::Small => {
            (PASS_SMALL, 1, tested(DepthOrder::Standard), Blending::Over, Pass::Own(device.small_pass()))
        }
        SpritePass::Edges(formats) => {
            let output = Pass::Own(formats.masked_pass(device));
            (PASS_FULL, formats.depth_samples, Test::UnmarkedOnly, Blending::Over, output)
        }
        SpritePass::Opaque(formats, order) => {
            let test = Test::DepthAndWrite(order.nearer());
            (PASS_DEPTH_TESTED, 1, test, Blending::Replace, Pass::Own(formats.opaque_pass()))
        }
        SpritePass::Host(id, order, blending) => {
            let reads_depth: bool = scene & SCENE_HOST_DEPTH != 0 && shading >= Shading::Soft;
            (
                if reads_depth { PASS_FULL } else { PASS_DEPTH_TESTED },
                1,
                tested(order),
                blending,
                Pass::Host(id),
            )
        }
    };

    let fragment = match pass {
        SpritePass::Opaque(..) => Shader::FragmentOpaque,
        _ if samples > 1 => Shader::FragmentMultisampled,
        _ => Shader::Fragment,
    };
    let name: &str = match vertexing {
        _ if shows_overdraw => "overdraw",
        Vertexing::Pulled(Forms::QUADS) => "quads",
        Vertexing::Pulled(Forms::RIBBONS) => "ribbons",
        Vertexing::Pulled(Forms::DECALS) => "decals",
        Vertexing::Pulled(_) => "sorted forms",
        Vertexing::Instanced => "meshes",
    };
    let fragment = Program::with_hook(fragment, shade);
    let (stages, input, of_effect) = match captured {
        Some(LookVariant { features, hook }) => {
            let rows = RecordLayout::of(features).rows();
            let stages =
                vec![Shader::Fetch.into(), Program::with_hook(Shader::CapturedQuads, hook), fragment];
            (
                stages,
                records_as_points(rows, rows),
                Constants { features, fetched_rows: rows, ..Constants::NONE },
            )
        }
        None if vertexing == Vertexing::Instanced => {
            let rows = (PackedMesh::VERTEX_BYTES / bytes::<[u32; 4]>()) as u32;
            (vec![Shader::MeshVertex.into(), fragment], Input::Mesh { rows }, Constants::NONE)
        }
        None => (vec![Shader::ListVertex.into(), fragment], Input::Triangles, Constants::NONE),
    };

    let scene: u32 = scene & !SCENE_HOST_DEPTH;
    let scene = if blending == Blending::Multiply && scene != 0 { scene | SCENE_MULTIPLY } else { scene };
    let content = match pass.content() {
        Content::Color => CONTENT_COLOR,
        Content::Depth => CONTENT_DEPTH,
        Content::Transmittance => CONTENT_TRANSMITTANCE,
        Content::ReactiveMask => CONTENT_MASK,
        Content::MotionVectors => CONTENT_MOTION,
        Content::Distortion => CONTENT_DISTORTION,
    };
    let (shading, forms, extras) = (shading as u32, material.forms().bits(), extras.bits());
    let constants = Constants {
        job,
        shows_overdraw: shows_overdraw.into(),
        shading,
        shade_reads: HookId::reads(shade).bits(),
        extras,
        sample_count: samples,
        forms,
        scene,
        content,
        ..of_effect
    };
    Recipe::graphics(name, stages, constants, GraphicsState { input, blending, test, pass: output })
}

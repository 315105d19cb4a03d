//! The passes in which lists are drawn, and the pipeline for a material in one.

use super::{Content, DepthOrder, Formats, Material};
use crate::Result;
use crate::gpu::{Blending, Gpu, Graphics, Input, Output, Pipeline, Test};
use crate::handle::PassId;
use crate::shaders::constants::{
    CONTENT_COLOR, CONTENT_DEPTH, CONTENT_DISTORTION, CONTENT_MASK, CONTENT_MOTION, CONTENT_TRANSMITTANCE,
    FORM_MAPS, PASS_DEPTH_TESTED, PASS_FULL, PASS_SMALL, SCENE_MULTIPLY, SHADING_SOFT,
};
use crate::shaders::{Hook, Shape, Sharing, spirv};
use crate::simulate::Fetch;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SpritePass {
    /// With the order of its depth test, if it has one.
    Full(Formats, Option<DepthOrder>, Blending),
    Small(Formats),
    /// Full resolution, where the stencil is unmarked.
    Edges(Formats),
    Opaque(Formats, DepthOrder),
    /// Full resolution, straight from captured particles.
    Geometry(Formats, Option<DepthOrder>),
    Host(PassId, DepthOrder, Blending),
}

impl SpritePass {
    /// The one pass of a target that is not of colour.
    pub fn of_data(formats: Formats, order: DepthOrder) -> Self {
        match formats.content {
            Content::Depth => Self::Opaque(formats, order),
            Content::Transmittance => Self::Full(formats, None, Blending::Transmit),
            Content::MotionVectors => Self::Full(formats, None, Blending::Replace),
            Content::Distortion => Self::Full(formats, None, Blending::Add),
            Content::Color | Content::ReactiveMask => Self::Full(formats, None, Blending::Over),
        }
    }

    pub(super) fn content(self) -> Content {
        match self {
            Self::Full(formats, ..) | Self::Opaque(formats, _) => formats.content,
            _ => Content::Color,
        }
    }

    /// Whether a shader of this `SHADING_` level reads the depth. With no soft fade, a test against it is enough.
    pub(super) fn reads_depth(self, shading: u32) -> bool {
        !matches!(self, Self::Full(_, Some(_), _) | Self::Geometry(_, Some(_))) || shading >= SHADING_SOFT
    }
}

pub fn make(
    gpu: &Gpu,
    shape: &Shape,
    (pass, material): (SpritePass, Material),
    output: Output,
) -> Result<Pipeline> {
    let (Material { owner, shading, forms, scene }, content) = (material, pass.content());
    let is_shaded = scene != 0 || content != Content::Color || forms & 1 << FORM_MAPS != 0;
    let (job, test, samples) = match pass {
        SpritePass::Full(_, Some(order), _) | SpritePass::Geometry(_, Some(order))
            if !pass.reads_depth(shading) =>
        {
            (PASS_DEPTH_TESTED, Test::Depth(order.nearer()), 1)
        }
        SpritePass::Full(formats, order, _) | SpritePass::Geometry(formats, order) => {
            (PASS_FULL, order.map_or(Test::None, |order| Test::Depth(order.nearer())), formats.depth_samples)
        }
        SpritePass::Edges(formats) => (PASS_FULL, Test::UnmarkedOnly, formats.depth_samples),
        SpritePass::Small(_) => (PASS_SMALL, Test::Depth(DepthOrder::Standard.nearer()), 1),
        SpritePass::Opaque(_, order) => (PASS_DEPTH_TESTED, Test::DepthAndWrite(order.nearer()), 1),
        SpritePass::Host(_, order, _) => (PASS_DEPTH_TESTED, Test::Depth(order.nearer()), 1),
    };
    let is_opaque = matches!(pass, SpritePass::Opaque(..));
    let fragment = match (samples, forms) {
        _ if content == Content::Depth => spirv!("sprite.frag.OPAQUE.ANY_FORM.SHADED.DEPTH_ONLY"),
        _ if is_shaded && is_opaque => spirv!("sprite.frag.OPAQUE.ANY_FORM.SHADED"),
        (1, _) if is_shaded => spirv!("sprite.frag.ANY_FORM.SHADED"),
        _ if is_shaded => spirv!("sprite.frag.MULTISAMPLED.ANY_FORM.SHADED"),
        (_, 0) if is_opaque => spirv!("sprite.frag.OPAQUE"),
        _ if is_opaque => spirv!("sprite.frag.OPAQUE.ANY_FORM"),
        (1, 0) => spirv!("sprite.frag"),
        (1, _) => spirv!("sprite.frag.ANY_FORM"),
        (_, 0) => spirv!("sprite.frag.MULTISAMPLED"),
        _ => spirv!("sprite.frag.MULTISAMPLED.ANY_FORM"),
    };
    let ((vertex, input), geometry) = match pass {
        SpritePass::Geometry(..) => (
            Fetch::Record.shader_and_input(&shape.variant, 3),
            Some(shape.hooks.link(spirv!("sprite.geom"), &[Hook::Look])?),
        ),
        _ if is_shaded => ((spirv!("sprite.vert.ANY_FORM.SHADED"), Input::Triangles), None),
        _ if forms == 0 => ((spirv!("sprite.vert"), Input::Triangles), None),
        _ => ((spirv!("sprite.vert.ANY_FORM"), Input::Triangles), None),
    };
    let blending = match pass {
        SpritePass::Opaque(..) => Blending::Replace,
        SpritePass::Full(.., blending) | SpritePass::Host(.., blending) => blending,
        _ => Blending::Over,
    };
    let scene = if blending == Blending::Multiply && scene != 0 { scene | SCENE_MULTIPLY } else { scene };
    let content = match content {
        Content::Color => CONTENT_COLOR,
        Content::Depth => CONTENT_DEPTH,
        Content::Transmittance => CONTENT_TRANSMITTANCE,
        Content::ReactiveMask => CONTENT_MASK,
        Content::MotionVectors => CONTENT_MOTION,
        Content::Distortion => CONTENT_DISTORTION,
    };
    let graphics = Graphics {
        name: "sprites",
        vertex: &vertex,
        geometry: geometry.as_deref(),
        fragment: Some(&shape.hooks.link(fragment, owner.map(|_| Hook::Shade).as_slice())?),
        constants: &shape
            .variant
            .shared(Sharing::ManyEffects)
            .with_shading(shading)
            .in_view(scene, content)
            .constants(job, samples, forms),
        input,
        blending,
        test,
        output,
    };
    Pipeline::graphics(gpu, &graphics)
}

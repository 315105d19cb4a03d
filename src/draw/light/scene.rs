//! The host's scene, made ready for a view.

use std::borrow::Cow;

use ash::vk;
use glam::{DMat4, DVec3, Vec2, Vec3, Vec4};

use super::lights::{MAX_LIGHTS, light_words};
use super::scene_block::{LightView, SceneBlock};
use super::{ClipPlane, Environment, Fog, Froxels, Light, LightLayer, LocalLight};
use crate::draw::Projection;
use crate::draw::host_image::{HostImage, ImageShape};
use crate::emission::{Shine, UpAxis};
use crate::gpu::{Texture, View};
use crate::handle::{HandleMap, ImageId};
use crate::pipeline::DepthOrder;
use crate::shaders::constants::SCENE_LIGHTS;
use crate::{Error, Result};

/// An environment whose images are there and suit their uses.
pub struct Scene<'a> {
    environment: &'a Environment,
    /// The environment's lights, and those of effects.
    lights: Cow<'a, [LocalLight]>,
    up: UpAxis,
    cascades: Vec<DrawnLayer>,
    transmittance: Option<DrawnLayer>,
    /// With the layouts that the host keeps them in.
    pub images: Vec<(Texture, View, vk::ImageLayout)>,
}

struct DrawnLayer {
    projection: Projection,
    image: vk::Extent2D,
    layer: u32,
}

impl<'a> Scene<'a> {
    pub fn new(
        environment: &'a Environment,
        images: &HandleMap<ImageId, HostImage>,
        up: UpAxis,
    ) -> Result<Self> {
        let mut scene = Self {
            environment,
            lights: Cow::from(&environment.lights),
            up,
            cascades: Vec::new(),
            transmittance: None,
            images: Vec::new(),
        };
        let mut take = |id, texture, what: &str, is_filtered: bool, shape: ImageShape| {
            let image @ HostImage { desc, view, can_be_filtered, .. } = images.get(id)?;
            image.check_shape(what, shape)?;
            if is_filtered && !can_be_filtered {
                return Err(Error::Unsupported(format!("the device cannot filter the format of {what}")));
            }
            scene.images.push((texture, *view, desc.layout));
            Ok((desc.extent, desc.layers))
        };
        let drawn = |&LightLayer { camera, layer }: &LightLayer, (image, layers): (vk::Extent2D, u32)| {
            if layer >= layers {
                return Err(Error::Invalid(format!("layer {layer} is named of an image that has {layers}")));
            }
            Ok(DrawnLayer { projection: Projection::new(&camera, image, up)?, image, layer })
        };
        if let Some((id, cascades)) = &environment.shadow {
            let image = take(*id, Texture::SHADOW_MAP, "the shadow map", false, ImageShape::Layers)?;
            scene.cascades = cascades.iter().map(|cascade| drawn(cascade, image)).collect::<Result<_>>()?;
        }
        if let Some((id, layer)) = &environment.transmittance {
            scene.transmittance = Some(drawn(
                layer,
                take(*id, Texture::TRANSMITTANCE_MAP, "the transmittance image", true, ImageShape::Layers)?,
            )?);
        }
        if let Some(froxels) = &environment.froxels {
            take(froxels.image, Texture::FROXELS, "the froxels", true, ImageShape::Volume).map(drop)?;
        }
        Ok(scene)
    }

    /// The environment's depth for a pass of the host's with this extent, and the layout that it is in.
    pub fn depth(
        environment: &Environment,
        images: &HandleMap<ImageId, HostImage>,
        pass: vk::Extent2D,
    ) -> Result<Option<(View, vk::ImageLayout)>> {
        let Some(id) = environment.depth else { return Ok(None) };
        let image: &HostImage = images.get(id)?;
        image.check_shape("the scene's depth", ImageShape::Plain)?;
        let vk::Extent2D { width, height } = image.desc.extent;
        if width < pass.width || height < pass.height {
            return Err(Error::Invalid(format!(
                "the scene's depth is {width}×{height}, but the pass is {}×{}",
                pass.width, pass.height
            )));
        }
        Ok(Some((image.view, image.desc.layout)))
    }

    /// Adds the lights of effects. Where a view cannot hold them all, it takes those that come nearest to `camera`.
    pub fn add_effect_lights(&mut self, mut lights: Vec<Shine>, camera: Vec3) {
        let gap = |light: &Shine| light.position.distance(camera) - light.range;
        let room: usize = MAX_LIGHTS as usize - self.lights.len();
        if lights.len() > room {
            lights.sort_by(|first, second| gap(first).total_cmp(&gap(second)));
        }
        self.lights.to_mut().extend(lights.into_iter().take(room).map(LocalLight::of_effect));
    }

    /// For one eye; with the words of its lights, if `parts` has those.
    pub fn block(&self, eye: &Projection, light: &Light, parts: u32) -> (SceneBlock, Option<Vec<u32>>) {
        let Environment { ambient, shadow_bias, fog, froxels, exposure, clip_plane, .. } = self.environment;
        let (from_eye, up) = (eye.to_eye.inverse(), (self.up.rotation() * Vec3::Y).as_dvec3());
        let fog = fog.unwrap_or(Fog::new(Vec3::ZERO, 0.0));
        let height = (eye.position.dot(up) - f64::from(fog.ground)) as f32;
        let mut block = SceneBlock {
            transmittance: self.transmittance.as_ref().map(|layer| layer.seen(from_eye)).unwrap_or_default(),
            ambient_sides: ambient.unwrap_or([light.ambient; 6]).map(|side| side.extend(0.0)),
            slicing: froxels.map(|froxels| slicing(froxels, eye.depth_scale)).unwrap_or_default(),
            clip_plane: clip_plane.map(|plane| kept_share(plane, eye.to_eye)).unwrap_or_default(),
            fog_color: fog.color,
            fog_density: fog.density,
            up: eye.to_eye.transform_vector3(up).as_vec3(),
            ground_fog: fog.ground_density.ln().max(-1e30) - fog.falloff * height,
            exposure: *exposure,
            cascade_count: self.cascades.len() as u32,
            shadow_bias: *shadow_bias,
            fog_falloff: fog.falloff,
            fog_start: fog.start,
            ..SceneBlock::default()
        };
        block.cascades.iter_mut().zip(&self.cascades).for_each(|(view, layer)| *view = layer.seen(from_eye));
        let words = (parts & SCENE_LIGHTS != 0).then(|| light_words(&self.lights, eye.to_eye, &mut block));
        (block, words)
    }
}

impl DrawnLayer {
    fn seen(&self, from_eye: DMat4) -> LightView {
        let Projection { area: vk::Rect2D { offset, extent }, order, .. } = self.projection;
        let [half, whole] = [extent, self.image].map(|size| Vec2::new(size.width as f32, size.height as f32));
        let (middle, half) =
            ((Vec2::new(offset.x as f32, offset.y as f32) + half / 2.0) / whole, half / 2.0 / whole);
        LightView {
            to_clip: self.projection.clip_from(from_eye),
            area: Vec4::from((middle, half)),
            layer: self.layer as f32,
            reversal: (order == DepthOrder::Reversed).into(),
            unused: Vec2::ZERO,
        }
    }
}

/// The value of [`SceneBlock::clip_plane`].
fn kept_share(ClipPlane { point, normal, fade }: ClipPlane, to_eye: DMat4) -> Vec4 {
    /// The fade of a plane that has none.
    const LEAST_FADE: f32 = 1e-5;
    let slope: DVec3 =
        to_eye.transform_vector3(normal.as_dvec3().normalize()) / f64::from(fade.max(LEAST_FADE));
    slope.extend(0.5 - slope.dot(to_eye.transform_point3(point.as_dvec3()))).as_vec4()
}

/// `depth_scale` is the view's units of distance in one of the world's.
fn slicing(Froxels { near, far, power, .. }: Froxels, depth_scale: f32) -> Vec4 {
    match power {
        Some(power) => Vec4::new(near / depth_scale, depth_scale / (far - near), power.recip(), 0.0),
        None => Vec4::new(0.0, depth_scale / near, 0.0, (far / near).log2().recip()),
    }
}

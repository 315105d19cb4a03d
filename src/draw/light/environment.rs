//! What the host tells of its scene: lights, shadows, fog, exposure, a clip plane and its depth.

use glam::Vec3;

use super::LocalLight;
use super::lights::MAX_LIGHTS;
use crate::draw::Camera;
use crate::emission::checked_place;
use crate::error::{checked_color, from_one_to, non_negative, within_limit};
use crate::handle::ImageId;
use crate::shaders::constants::{
    MAX_CASCADES, SCENE_CLIP, SCENE_EXPOSURE, SCENE_FOG, SCENE_FROXELS, SCENE_HOST_DEPTH, SCENE_LIGHTS,
    SCENE_SHADOW, SCENE_TRANSMITTANCE,
};
use crate::{Error, Result};

/// The host's scene, beyond the sun and the even ambient light of [`Settings::light`](crate::Settings::light).
///
/// Start from its `default`, which is nothing, and set fields. It may change from one view to the next.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Environment {
    /// Up to 256, for the kinds that are [`lit`](crate::effect::Look::lit).
    pub lights: Vec<LocalLight>,
    /// In place of the even ambient light: that on a surface which faces +X, −X, +Y, −Y, +Z and −Z.
    pub ambient: Option<[Vec3; 6]>,
    /// The sun's shadow map: up to four cascades in one image, the finest first. A point takes the first that it is in.
    pub shadow: Option<(ImageId, Vec<LightLayer>)>,
    /// A point is tested against it as if it were this much nearer to the sun.
    pub shadow_bias: f32,
    /// What smoke lets through of the sun, from a target of [`Content::Transmittance`](crate::Content::Transmittance).
    pub transmittance: Option<(ImageId, LightLayer)>,
    /// Fog by distance and by height.
    pub fog: Option<Fog>,
    /// The host's own volume of fog, which lies in front of `fog`.
    pub froxels: Option<Froxels>,
    /// Multiplies all that is not lit: what glows. Lights and fog are taken as they are.
    pub exposure: f32,
    /// Only what lies on one side of this plane is drawn. It also holds for targets of masks, motion and distortion.
    pub clip_plane: Option<ClipPlane>,
    /// The scene's depth as the camera projects it, for particles to fade into when they are [drawn](crate::Particles::draw) inside the
    /// host's pass. It is a [plain](crate::ImageDesc::plain) image of that pass's size. A target has a depth of its own, and ignores this.
    pub depth: Option<ImageId>,
}

impl Default for Environment {
    fn default() -> Self {
        Self {
            lights: Vec::new(),
            ambient: None,
            shadow: None,
            shadow_bias: 0.0,
            transmittance: None,
            fog: None,
            froxels: None,
            exposure: 1.0,
            clip_plane: None,
            depth: None,
        }
    }
}

/// A plane in the world that cuts particles, such as the surface of water.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ClipPlane {
    /// A point on it.
    pub point: Vec3,
    /// Points to the side that is kept.
    pub normal: Vec3,
    /// The thickness of the slab round the plane in which particles fade out. Opaque ones are cut at the plane itself.
    pub fade: f32,
}

impl ClipPlane {
    /// Keeps the side that `normal` points to. What one plane takes from a pixel, that with the opposite normal leaves.
    pub fn new(point: Vec3, normal: Vec3, fade: f32) -> Self {
        Self { point, normal, fade }
    }

    fn check(&self) -> Result<()> {
        checked_place("the clip plane's point", self.point)?;
        non_negative("the clip plane's fade", self.fade, 1e9)?;
        let no_way =
            || Error::Invalid(format!("the clip plane's normal is {}, which is no direction", self.normal));
        self.normal.try_normalize().map(drop).ok_or_else(no_way)
    }
}

/// A layer of an image, or a viewport in one, that was drawn from the sun.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct LightLayer {
    /// What it was drawn with.
    pub camera: Camera,
    /// The array layer.
    pub layer: u32,
}

impl LightLayer {
    /// A layer, and what it was drawn with.
    pub fn new(camera: Camera, layer: u32) -> Self {
        Self { camera, layer }
    }
}

/// Fog that takes the share 1 − e^−(density × distance) of the light, and gives as much of its own colour.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fog {
    /// Linear.
    pub color: Vec3,
    /// At every height.
    pub density: f32,
    /// More, of `ground_density` × e^−(`falloff` × the height above `ground`).
    pub ground_density: f32,
    /// A height along the world's up axis.
    pub ground: f32,
    /// For each unit of height.
    pub falloff: f32,
    /// There is none nearer to the camera than this.
    pub start: f32,
}

impl Fog {
    /// Even fog.
    pub fn new(color: Vec3, density: f32) -> Self {
        Self { color, density, ground_density: 0.0, ground: 0.0, falloff: 0.0, start: 0.0 }
    }

    /// With more that thins out upward.
    #[must_use]
    pub fn with_ground(self, ground: f32, ground_density: f32, falloff: f32) -> Self {
        Self { ground, ground_density, falloff, ..self }
    }
}

/// A volume that fills the viewport, with its first row at the top. A texel has the light that fog adds on the way to it,
/// and in alpha the share that gets through.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Froxels {
    /// From [`ImageDesc::volume`](crate::ImageDesc::volume).
    pub image: ImageId,
    /// The distance ahead at which it starts.
    pub near: f32,
    /// That at which it ends.
    pub far: f32,
    /// The share of the way between them is that of the slices, raised to this. With `None`, each slice is the same factor
    /// further than the one before.
    pub power: Option<f32>,
}

impl Froxels {
    /// With slices that grow by a factor.
    pub fn new(image: ImageId, near: f32, far: f32) -> Self {
        Self { image, near, far, power: None }
    }
}

impl Environment {
    /// The `SCENE_` bits that it needs.
    pub(crate) fn parts(&self) -> u32 {
        let parts = [
            (SCENE_EXPOSURE, self.exposure != 1.0),
            (SCENE_LIGHTS, !self.lights.is_empty() || self.ambient.is_some()),
            (SCENE_SHADOW, self.shadow.is_some()),
            (SCENE_TRANSMITTANCE, self.transmittance.is_some()),
            (SCENE_FOG, self.fog.is_some()),
            (SCENE_FROXELS, self.froxels.is_some()),
            (SCENE_CLIP, self.clip_plane.is_some()),
        ];
        let depth: u32 = SCENE_HOST_DEPTH * u32::from(self.depth.is_some());
        parts.into_iter().filter(|part| part.1).fold(depth, |all, (bit, _)| all | bit | SCENE_EXPOSURE)
    }

    /// All but its images.
    pub(crate) fn check(&self) -> Result<()> {
        let color = |what, color: Vec3| checked_color(what, color.extend(1.0)).map(drop);
        within_limit("lights in a view", self.lights.len() as u64, MAX_LIGHTS.into())?;
        self.lights.iter().try_for_each(LocalLight::check)?;
        self.ambient
            .into_iter()
            .flatten()
            .try_for_each(|side| color("a channel of the ambient light", side))?;
        self.shadow
            .iter()
            .try_for_each(|(_, all)| from_one_to("the number of cascades", all.len() as u32, MAX_CASCADES))?;
        self.clip_plane.iter().try_for_each(ClipPlane::check)?;
        non_negative("the shadow's bias", self.shadow_bias, 1e9)?;
        if !(1e-12..=1e12).contains(&self.exposure) {
            return Err(Error::Invalid(format!(
                "the exposure is {}, but must be from 1e-12 to 1e12",
                self.exposure
            )));
        }
        if let Some(fog) = self.fog {
            color("a channel of the fog's colour", fog.color)?;
            checked_place("the fog's ground", Vec3::splat(fog.ground))?;
            let numbers = [
                ("density", fog.density),
                ("ground density", fog.ground_density),
                ("falloff", fog.falloff),
                ("start", fog.start),
            ];
            numbers.into_iter().try_for_each(|(name, value)| {
                non_negative(&format!("the fog's {name}"), value, 1e9).map(drop)
            })?;
        }
        match self.froxels {
            Some(Froxels { near, far, power, .. })
                if !(near < far
                    && far <= 1e9
                    && power.map_or(near > 1e-9, |power| near >= 0.0 && (0.01..=100.0).contains(&power))) =>
            {
                Err(Error::Invalid(format!(
                    "the froxels run from {near} to {far} with the power {power:?}, but must run forward: from above 0, or with a power from 0.01 to 100"
                )))
            }
            _ => Ok(()),
        }
    }
}

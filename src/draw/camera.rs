//! The host's camera, and the one convention into which every other is turned.

use ash::vk;
use glam::{DMat3, DMat4, DVec3, DVec4, Mat4, UVec2, Vec3, Vec4};

use super::light::{Light, SceneBlock};
use crate::emission::{UpAxis, Viewer};
use crate::handle::ViewId;
use crate::layout::shader_struct;
use crate::pipeline::DepthOrder;
use crate::{Error, Result};

/// The matrices and viewport with which the host drew its scene.
///
/// Handedness, reverse-Z, an infinite far plane, an orthographic projection and a flipped Y all follow from
/// these. Sprites stand upright along the view's +Y; under [`UpAxis::NegativeY`], along whichever of its +Y and −Y
/// is nearer to the world's up.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Camera {
    /// From the world to the view. If it scales, as a zoom does, the particles' sizes go with it.
    pub view: Mat4,
    /// From the view to Vulkan's clip space, with depth from 0 to 1.
    pub projection: Mat4,
    /// The part of the target to draw to, in whole pixels. Its height may be negative. `None` is all of it.
    pub viewport: Option<vk::Viewport>,
    /// Whether depth falls with distance. Needed only for an orthographic box that lies no more in front of the
    /// camera than behind it, where the matrix cannot tell.
    pub reverse_z: Option<bool>,
    /// It draws the instances whose [view mask](crate::Particles::set_view_mask) shares a bit with this.
    pub mask: u32,
    /// From [`with_motion`](Self::with_motion).
    pub motion: Option<[Mat4; 2]>,
    /// The lasting view that it belongs to, whose settings and environment it is then drawn with.
    pub id: Option<ViewId>,
    /// The host's resources for effects' own `shade` functions, from [`with_descriptor_set`](Self::with_descriptor_set).
    descriptor_set: Option<vk::DescriptorSet>,
}

impl Camera {
    /// A camera that fills the target.
    pub fn new(view: Mat4, projection: Mat4) -> Self {
        Self {
            view,
            projection,
            viewport: None,
            reverse_z: None,
            mask: u32::MAX,
            motion: None,
            id: None,
            descriptor_set: None,
        }
    }

    /// As [`new`](Self::new), from matrices that are given column by column, for a host with other vector types.
    pub fn from_arrays(view: &[f32; 16], projection: &[f32; 16]) -> Self {
        Self::new(Mat4::from_cols_array(view), Mat4::from_cols_array(projection))
    }

    /// As the camera of a lasting view, from [`add_view`](crate::Particles::add_view).
    #[must_use]
    pub fn with_id(self, view: ViewId) -> Self {
        Self { id: Some(view), ..self }
    }

    /// With the descriptor set that effects' own `shade` functions know as `set = 1`. A null one is none.
    ///
    /// # Safety
    /// The set must have the [shading layout](crate::Config::with_shading_layout), and hold what the effects declare. Whenever a view
    /// is drawn with this camera, the set and its resources must be ready for fragment shaders to read, and stay so until that
    /// frame has finished.
    #[must_use]
    pub unsafe fn with_descriptor_set(self, set: vk::DescriptorSet) -> Self {
        Self { descriptor_set: Some(set).filter(|&set| set != vk::DescriptorSet::null()), ..self }
    }

    pub(crate) fn descriptor_set(&self) -> Option<vk::DescriptorSet> {
        self.descriptor_set
    }

    /// With the viewport that the host set for its own draws.
    #[must_use]
    pub fn with_viewport(self, viewport: vk::Viewport) -> Self {
        Self { viewport: Some(viewport), ..self }
    }

    /// Drawing only the instances whose view mask shares a bit with `mask`.
    #[must_use]
    pub fn with_mask(self, mask: u32) -> Self {
        Self { mask, ..self }
    }

    /// For motion vectors: its projection times its view, both without jitter, in this frame and in the one before.
    ///
    /// Give the earlier one as it was then: the library allows for [`shift_origin`](crate::Particles::shift_origin).
    /// Without them, the camera is taken to stand still.
    #[must_use]
    pub fn with_motion(self, now: Mat4, before: Mat4) -> Self {
        Self { motion: Some([now, before]), ..self }
    }

    /// This eye's, moved halfway to the other.
    pub(crate) fn midway_to(&self, other: &Self) -> Self {
        let [here, there] = [self, other].map(|camera| camera.view.as_dmat4().inverse().w_axis.truncate());
        Self {
            view: (self.view.as_dmat4() * DMat4::from_translation((here - there) / 2.0)).as_mat4(),
            ..*self
        }
    }

    pub(crate) fn viewer(&self) -> Result<Viewer> {
        let (view, projection) = (invertible("view", self.view)?, invertible("projection", self.projection)?);
        Ok(Viewer::new(projection * view, view.inverse().w_axis.truncate(), self.mask))
    }
}

/// What the host's depth image holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DepthValues {
    /// There is no image.
    None,
    Projected,
    Distances,
}

shader_struct! {
    /// A view as the shaders see it.
    pub struct ViewBlock {
        /// To eye space, from the world less `origin`.
        to_eye: Mat4,
        projection: Mat4,
        unprojection: Mat4,
        /// Times (x, y, depth, 1), their ratio is the scene's distance at that pixel.
        distance_numerator: Vec4,
        distance_denominator: Vec4,
        /// Near the camera, so that what is left of a far-off position is small and precise.
        pub origin: Vec3,
        /// 1, or 0 if orthographic.
        perspective: f32,
        corner: [i32; 2],
        size: [u32; 2],
        to_light: Vec3,
        /// The width of a pixel: at a distance of 1, if in perspective.
        pixel_size: f32,
        light: Vec3,
        /// How far from a pixel's middle its samples lie.
        edge_margin: f32,
        ambient: Vec3,
        has_depth: i32,
        /// For each atlas: the width, and above it the height, in 16 bits each.
        atlas_sizes: [u32; 4],
        /// 1 if depth falls with distance.
        reversal: f32,
        /// 1 if quads of the `Textured` shading are given the flat copy of the atlas.
        pub has_flat_atlas: u32,
        _padding: [f32; 2],
        pub scene: SceneBlock,
    }
}

/// A checked camera, looking along +Z, with the viewport's flip and depth range folded into its projection.
pub struct Projection {
    pub area: vk::Rect2D,
    pub order: DepthOrder,
    pub viewer: Viewer,
    pub to_eye: DMat4,
    projection: DMat4,
    pub position: DVec3,
    is_perspective: bool,
    /// The view's units of distance ahead, in one of the world's.
    pub(super) depth_scale: f32,
}

impl Projection {
    pub fn new(camera: &Camera, target: vk::Extent2D, up: UpAxis) -> Result<Self> {
        let (view, projection) =
            (invertible("view", camera.view)?, invertible("projection", camera.projection)?);
        let (view, stretch_of_view) = split_view(view)?;
        let whole =
            vk::Viewport::default().width(target.width as f32).height(target.height as f32).max_depth(1.0);
        let viewport = camera.viewport.unwrap_or(whole);
        let area = area_of(&viewport, target)?;

        let (near, far) = (f64::from(viewport.min_depth), f64::from(viewport.max_depth));
        let stretch = DVec3::new(1.0, viewport.height.signum().into(), far - near);
        let projection = DMat4::from_translation(DVec3::Z * near)
            * DMat4::from_scale(stretch)
            * projection
            * stretch_of_view;

        let is_perspective = projection.z_axis.w != 0.0;
        let middle = projection.inverse() * DVec4::new(0.0, 0.0, 0.5, 1.0);
        let looks_along_z = match camera.reverse_z {
            _ if is_perspective => projection.z_axis.w > 0.0,
            Some(is_reversed) => (projection.z_axis.z > 0.0) != is_reversed,
            None if (middle.z * projection.z_axis.z).abs() < 1e-4 => projection.z_axis.z > 0.0,
            None => middle.z / middle.w > 0.0,
        };
        let sign = |is_positive| if is_positive { 1.0 } else { -1.0 };
        let is_upright = up != UpAxis::NegativeY || view.y_axis.y <= 0.0;
        let mirror = DMat4::from_scale(DVec3::new(1.0, sign(is_upright), sign(looks_along_z)));
        let projection = projection * mirror;
        let deepens = projection.z_axis.z * projection.w_axis.w > projection.w_axis.z * projection.z_axis.w;
        let order = if deepens { DepthOrder::Standard } else { DepthOrder::Reversed };
        let position = view.inverse().w_axis.truncate();
        Ok(Self {
            area,
            order,
            viewer: camera.viewer()?,
            to_eye: mirror * view,
            projection,
            position,
            is_perspective,
            depth_scale: stretch_of_view.z_axis.z as f32,
        })
    }

    /// To its clip space, from the space that `to_world` leads out of.
    pub fn clip_from(&self, to_world: DMat4) -> Mat4 {
        (self.projection * self.to_eye * to_world).as_mat4()
    }

    /// To the camera's clip spaces without jitter, of this frame and of the one before. The world has since moved by `shift`.
    pub fn motion(&self, camera: &Camera, shift: DVec3) -> Result<[Mat4; 2]> {
        let Some([now, before]) = camera.motion else { return Ok([self.projection.as_mat4(); 2]) };
        let flip = DMat4::from_scale(DVec3::new(
            1.0,
            camera.viewport.map_or(1.0, |viewport| viewport.height.signum()).into(),
            1.0,
        ));
        let clips = [
            invertible("unjittered", now)?,
            invertible("earlier", before)? * DMat4::from_translation(-shift),
        ];
        Ok(clips.map(|clip| (flip * clip * self.to_eye.inverse()).as_mat4()))
    }

    pub fn block(
        &self,
        depth: DepthValues,
        samples: u32,
        light: &Light,
        atlas_sizes: [UVec2; 4],
    ) -> ViewBlock {
        let vk::Rect2D { offset, extent } = self.area;
        let (width, height) = (f64::from(extent.width), f64::from(extent.height));
        let pixel_to_device = DMat4::from_translation(DVec3::new(1.0 / width - 1.0, 1.0 / height - 1.0, 0.0))
            * DMat4::from_scale(DVec3::new(2.0 / width, 2.0 / height, 1.0));
        let unprojection = self.projection.inverse();
        let pixel_to_eye = unprojection * pixel_to_device;
        let (distance_numerator, distance_denominator) = match depth {
            DepthValues::None => (Vec4::W * 1e18, Vec4::W),
            DepthValues::Projected => (pixel_to_eye.row(2).as_vec4(), pixel_to_eye.row(3).as_vec4()),
            DepthValues::Distances => (Vec4::Z, Vec4::W * self.depth_scale),
        };
        let origin = self.position.as_vec3();
        ViewBlock {
            to_eye: (self.to_eye * DMat4::from_translation(origin.as_dvec3())).as_mat4(),
            projection: self.projection.as_mat4(),
            unprojection: unprojection.as_mat4(),
            distance_numerator,
            distance_denominator,
            origin,
            perspective: self.is_perspective.into(),
            corner: [offset.x, offset.y],
            size: [extent.width, extent.height],
            to_light: self.to_eye.transform_vector3(light.direction.as_dvec3()).normalize_or_zero().as_vec3(),
            pixel_size: (2.0 / (height * self.projection.row(1).truncate().truncate().length())) as f32,
            light: light.color,
            edge_margin: if samples > 1 { 0.5 } else { 0.0 },
            atlas_sizes: atlas_sizes.map(|size| size.x.max(1) | size.y.max(1) << 16),
            reversal: (self.order == DepthOrder::Reversed).into(),
            has_flat_atlas: 0,
            _padding: [0.0; 2],
            scene: SceneBlock::default(),
            ambient: light.ambient,
            has_depth: (depth != DepthValues::None).into(),
        }
    }
}

fn invertible(name: &str, matrix: Mat4) -> Result<DMat4> {
    let precise = matrix.as_dmat4();
    if !matrix.is_finite() {
        Err(Error::Invalid(format!("the camera's {name} matrix holds NaN or infinity: {matrix}")))
    } else if !precise.determinant().is_normal() {
        Err(Error::Invalid(format!("the camera's {name} matrix has no inverse: {matrix}")))
    } else {
        Ok(precise)
    }
}

/// The part of a view matrix that turns, mirrors and moves; and the part that then scales and shears.
fn split_view(view: DMat4) -> Result<(DMat4, DMat4)> {
    if !view.row(3).abs_diff_eq(DVec4::W, 1e-5) {
        return Err(Error::Invalid(format!(
            "the camera's view matrix projects, which only its projection may: {view}"
        )));
    }
    let [x, y, z] = [0, 1, 2].map(|row| view.row(row).truncate());
    let (ahead, up) = (z.normalize(), y.reject_from(z).normalize());
    let right = x.reject_from(ahead).reject_from(up).normalize();
    let [x, y, z] = [x, y, z].map(|row| DVec3::new(row.dot(right), row.dot(up), row.dot(ahead)));
    // The zeros must be exact: they tell an orthographic projection.
    let stretch = DMat4::from_mat3(DMat3::from_cols(x, y.with_x(0.0), DVec3::Z * z.z).transpose());
    Ok((stretch.inverse() * view, stretch))
}

fn area_of(viewport: &vk::Viewport, target: vk::Extent2D) -> Result<vk::Rect2D> {
    let vk::Viewport { x, y, width, height, min_depth, max_depth } = *viewport;
    let [left, top, right, bottom] =
        [x, y + height.min(0.0), x + width, y + height.abs() + height.min(0.0)].map(f32::round);
    let fits = |from: f32, to: f32, side: u32| 0.0 <= from && from < to && to <= side as f32;
    if !(fits(left, right, target.width) && fits(top, bottom, target.height)) {
        let vk::Extent2D { width: target_width, height: target_height } = target;
        return Err(Error::Invalid(format!(
            "the viewport, {width}×{height} at ({x}, {y}), is empty or not within the {target_width}×{target_height} target"
        )));
    }
    if min_depth == max_depth || ![min_depth, max_depth].iter().all(|depth| (0.0..=1.0).contains(depth)) {
        return Err(Error::Invalid(format!(
            "the viewport's depths, {min_depth} and {max_depth}, must differ and be from 0 to 1"
        )));
    }
    let offset = vk::Offset2D { x: left as i32, y: top as i32 };
    Ok(vk::Rect2D {
        offset,
        extent: vk::Extent2D { width: (right - left) as u32, height: (bottom - top) as u32 },
    })
}

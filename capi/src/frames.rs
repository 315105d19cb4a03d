//! Cameras, and the calls that record commands.

use ash_particles::ash::vk;
use ash_particles::glam::Mat4;
use ash_particles::{Camera, DepthOrder, PreparedView};

use crate::config::AshpDepthOrder;
use crate::handles::{AshpPass, AshpPreparedView, AshpService, AshpTarget, AshpView, Handle};
use crate::pointers::{In, Out, c_structs, null};
use crate::result::{ASHP_ERROR_STALE, AshpResult, Failure, Result};
use crate::service::{State, fresh_id};
use crate::values::{CEnum, given};

c_structs! {
    pub struct AshpCamera {
        mask: u32,
        view: [f32; 16],
        projection: [f32; 16],
        viewport: vk::Viewport,
        depth_order: AshpDepthOrder,
        motion_now: [f32; 16],
        motion_before: [f32; 16],
        lasting_view: AshpView,
        descriptor_set: vk::DescriptorSet,
    }
}

impl In<AshpCamera> {
    pub fn camera(self, what: &str) -> Result<Camera> {
        let desc: AshpCamera = self.required(what)?;
        // SAFETY: the header requires that the set has the shading layout, and is valid until the frame ends.
        let mut camera: Camera = unsafe {
            Camera::from_arrays(&desc.view, &desc.projection).with_descriptor_set(desc.descriptor_set)
        };
        let vk::Viewport { x, y, width, height, min_depth, max_depth } = desc.viewport;
        camera.viewport = given([x, y, width, height, min_depth, max_depth]).map(|_| desc.viewport);
        camera.reverse_z = desc.depth_order.meaning()?.map(|order| order == DepthOrder::Reversed);
        camera.mask = given(desc.mask).unwrap_or(camera.mask);
        camera.id = desc.lasting_view.optional();
        camera.motion = match (given(desc.motion_now), given(desc.motion_before)) {
            (Some(now), Some(before)) => Some([Mat4::from_cols_array(&now), Mat4::from_cols_array(&before)]),
            (None, None) => None,
            _ => return Err(Failure::invalid("the camera has only one of `motion_now` and `motion_before`")),
        };
        Ok(camera)
    }
}

fn checked(cmd: vk::CommandBuffer) -> Result<vk::CommandBuffer> {
    given(cmd).ok_or_else(|| null("cmd"))
}

#[unsafe(no_mangle)]
extern "C" fn ashp_simulate(service: AshpService, cmd: vk::CommandBuffer, seconds: f32) -> AshpResult {
    service.turn("ashp_simulate", |State { particles, allocator, prepared, .. }| {
        let cmd: vk::CommandBuffer = checked(cmd)?;
        prepared.clear();
        // SAFETY: the header requires the same of the command buffer and of the earlier frames.
        Ok(unsafe { particles.simulate(cmd, seconds, &mut **allocator) }?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_render(
    service: AshpService,
    cmd: vk::CommandBuffer,
    camera: In<AshpCamera>,
    target: AshpTarget,
) -> AshpResult {
    service.turn("ashp_render", |State { particles, allocator, .. }| {
        let (cmd, camera): (vk::CommandBuffer, Camera) = (checked(cmd)?, camera.camera("camera")?);
        // SAFETY: the header requires the same of the command buffer and of the images' layouts.
        Ok(unsafe { particles.render(cmd, &camera, target.required()?, &mut **allocator) }?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_render_stereo(
    service: AshpService,
    cmd: vk::CommandBuffer,
    first_eye: In<AshpCamera>,
    second_eye: In<AshpCamera>,
    target: AshpTarget,
) -> AshpResult {
    service.turn("ashp_render_stereo", |State { particles, allocator, .. }| {
        let cameras: [Camera; 2] = [first_eye.camera("first_eye")?, second_eye.camera("second_eye")?];
        // SAFETY: the header requires the same of the command buffer and of the images' layouts.
        Ok(unsafe { particles.render_stereo(checked(cmd)?, &cameras, target.required()?, &mut **allocator) }?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_prepare_view(
    service: AshpService,
    cmd: vk::CommandBuffer,
    camera: In<AshpCamera>,
    pass: AshpPass,
    extent: vk::Extent2D,
    view: Out<AshpPreparedView>,
) -> AshpResult {
    view.clear();
    service.turn("ashp_prepare_view", |State { particles, allocator, prepared, .. }| {
        let (slot, cmd, camera) = (view.required("view")?, checked(cmd)?, camera.camera("camera")?);
        // SAFETY: the header requires the same of the command buffer.
        let view: PreparedView =
            unsafe { particles.prepare(cmd, &camera, pass.required()?, extent, &mut **allocator) }?;
        let handle = AshpPreparedView { id: fresh_id() };
        prepared.push((handle, view));
        slot.set(handle);
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_draw(service: AshpService, cmd: vk::CommandBuffer, view: AshpPreparedView) -> AshpResult {
    service.turn("ashp_draw", |State { particles, prepared, .. }| {
        let stale = || Failure::new(ASHP_ERROR_STALE, "the view was not prepared in this frame");
        let &(_, view) = prepared.iter().find(|(handle, _)| *handle == view).ok_or_else(stale)?;
        // SAFETY: the header requires that the command buffer is inside the pass.
        Ok(unsafe { particles.draw(checked(cmd)?, view) }?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_announce_view(service: AshpService, camera: In<AshpCamera>) -> AshpResult {
    service.call("ashp_announce_view", |particles| Ok(particles.announce_view(&camera.camera("camera")?)?))
}

//! The window's images, and egui drawn on them.

use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use ash::khr::{surface, swapchain};
use ash::vk::{self, ImageLayout as Layout};
use egui_ash_renderer::allocator::DefaultAllocator;
use egui_ash_renderer::{Options, RenderMode, Renderer};
use host::{Device, Queue, barrier};
use winit::raw_window_handle::{HasDisplayHandle, HasWindowHandle};
use winit::window::Window;

const FRAMES_IN_FLIGHT: u32 = 2;
const RANGE: vk::ImageSubresourceRange = vk::ImageSubresourceRange {
    aspect_mask: vk::ImageAspectFlags::COLOR,
    base_mip_level: 0,
    level_count: 1,
    base_array_layer: 0,
    layer_count: 1,
};

struct Page {
    image: vk::Image,
    view: vk::ImageView,
    framebuffer: vk::Framebuffer,
    drawn: vk::Semaphore,
}

pub struct Swapchain {
    /// Dropped before the device.
    egui: Renderer<DefaultAllocator>,
    surfaces: surface::Instance,
    chains: swapchain::Device,
    surface: vk::SurfaceKHR,
    format: vk::SurfaceFormatKHR,
    pass: vk::RenderPass,
    /// For each frame in flight.
    acquired: Vec<vk::Semaphore>,
    chain: vk::SwapchainKHR,
    pages: Vec<Page>,
    extent: vk::Extent2D,
    is_outdated: bool,
    queue: Queue,
    device: Arc<Device>,
}

impl Swapchain {
    /// # Safety
    /// The window must outlive the result.
    pub unsafe fn new(device: &Arc<Device>, window: &Window) -> Result<Self> {
        let surfaces = surface::Instance::new(&device.entry, &device.instance);
        let (display, handle) = (window.display_handle()?.as_raw(), window.window_handle()?.as_raw());
        // SAFETY: the instance has the window's extensions, and the caller keeps the window.
        unsafe {
            let surface = ash_window::create_surface(&device.entry, &device.instance, display, handle, None)?;
            ensure!(
                surfaces.get_physical_device_surface_support(
                    device.physical,
                    device.queue_family,
                    surface
                )?,
                "{} cannot show this window: try --device",
                device.name
            );
            let formats = surfaces.get_physical_device_surface_formats(device.physical, surface)?;
            let is_srgb = |format: &vk::SurfaceFormatKHR| {
                matches!(format.format, vk::Format::B8G8R8A8_SRGB | vk::Format::R8G8B8A8_SRGB)
            };
            let format = formats.into_iter().find(is_srgb).context("the window has no sRGB format")?;

            let attachment = vk::AttachmentDescription::default()
                .format(format.format)
                .samples(vk::SampleCountFlags::TYPE_1);
            let attachments = [attachment
                .load_op(vk::AttachmentLoadOp::DONT_CARE)
                .initial_layout(Layout::COLOR_ATTACHMENT_OPTIMAL)
                .final_layout(Layout::COLOR_ATTACHMENT_OPTIMAL)];
            let colors =
                [vk::AttachmentReference { attachment: 0, layout: Layout::COLOR_ATTACHMENT_OPTIMAL }];
            let subpasses = [vk::SubpassDescription::default().color_attachments(&colors)];
            let pass = device.raw.create_render_pass(
                &vk::RenderPassCreateInfo::default().attachments(&attachments).subpasses(&subpasses),
                None,
            )?;
            // One more than are in flight: it refills its oldest buffers without knowing of frames that were skipped.
            let options = Options {
                in_flight_frames: FRAMES_IN_FLIGHT as usize + 1,
                srgb_framebuffer: true,
                ..Options::default()
            };
            Ok(Self {
                egui: Renderer::with_default_allocator(
                    &device.instance,
                    device.physical,
                    device.raw.clone(),
                    RenderMode::RenderPass(pass),
                    options,
                )?,
                chains: swapchain::Device::new(&device.instance, &device.raw),
                acquired: (0..FRAMES_IN_FLIGHT)
                    .map(|_| device.raw.create_semaphore(&Default::default(), None))
                    .collect::<Result<_, _>>()?,
                chain: vk::SwapchainKHR::null(),
                pages: Vec::new(),
                extent: vk::Extent2D::default(),
                is_outdated: true,
                queue: Queue::new(device, FRAMES_IN_FLIGHT)?,
                device: device.clone(),
                surfaces,
                surface,
                format,
                pass,
            })
        }
    }

    /// Follows the window's size, and returns it; `None` while there is nothing to draw to.
    pub fn fit(&mut self, window: &Window) -> Result<Option<vk::Extent2D>> {
        let (device, size) = (self.device.clone(), window.inner_size());
        // SAFETY: the surface is alive, and the old images are destroyed only once the device is idle.
        unsafe {
            let offer =
                self.surfaces.get_physical_device_surface_capabilities(device.physical, self.surface)?;
            let is_open = offer.current_extent.width == u32::MAX;
            let extent = if is_open {
                vk::Extent2D { width: size.width, height: size.height }
            } else {
                offer.current_extent
            };
            if extent.width == 0 || extent.height == 0 {
                return Ok(None);
            }
            if self.is_outdated || extent != self.extent {
                let info = vk::SwapchainCreateInfoKHR::default()
                    .surface(self.surface)
                    .min_image_count(offer.min_image_count)
                    .image_format(self.format.format)
                    .image_color_space(self.format.color_space)
                    .image_extent(extent)
                    .image_array_layers(1)
                    .image_usage(vk::ImageUsageFlags::COLOR_ATTACHMENT)
                    .pre_transform(offer.current_transform)
                    .composite_alpha(vk::CompositeAlphaFlagsKHR::OPAQUE)
                    .present_mode(vk::PresentModeKHR::FIFO)
                    .old_swapchain(self.chain);
                // Before the wait, which would leave the window time to change its size again.
                let chain = self.chains.create_swapchain(&info, None)?;
                self.destroy_chain();
                (self.chain, self.extent, self.is_outdated) = (chain, extent, false);
                for image in self.chains.get_swapchain_images(chain)? {
                    let info =
                        vk::ImageViewCreateInfo::default().image(image).view_type(vk::ImageViewType::TYPE_2D);
                    let views = [device.raw.create_image_view(
                        &info.format(self.format.format).subresource_range(RANGE),
                        None,
                    )?];
                    let info =
                        vk::FramebufferCreateInfo::default().render_pass(self.pass).attachments(&views);
                    let framebuffer = device.raw.create_framebuffer(
                        &info.width(extent.width).height(extent.height).layers(1),
                        None,
                    )?;
                    self.pages.push(Page {
                        image,
                        view: views[0],
                        framebuffer,
                        drawn: device.raw.create_semaphore(&Default::default(), None)?,
                    });
                }
            }
        }
        Ok(Some(self.extent))
    }

    pub fn update_textures(&mut self, changes: &mut egui::TexturesDelta) -> Result<()> {
        if !changes.is_empty() {
            self.device.wait_idle();
        }
        for (id, deltas) in changes.set.drain() {
            deltas
                .iter()
                .try_for_each(|delta| self.egui.set_texture(self.device.queue, self.queue.pool, id, delta))?;
        }
        Ok(changes.free.drain().try_for_each(|id| self.egui.free_texture(id))?)
    }

    /// Shows the interface, which must cover the whole window.
    pub fn present(&mut self, shapes: &[egui::ClippedPrimitive], scale: f32) -> Result<()> {
        let cmd: vk::CommandBuffer = self.queue.begin()?;
        let (device, acquired) = (&*self.device, self.acquired[self.queue.slot()]);
        // SAFETY: the slot's last frame, which waited on this semaphore, has finished.
        unsafe {
            let index =
                match self.chains.acquire_next_image(self.chain, u64::MAX, acquired, vk::Fence::null()) {
                    Err(vk::Result::ERROR_OUT_OF_DATE_KHR) => {
                        self.is_outdated = true;
                        return self.queue.submit(&[], &[]);
                    }
                    acquisition => acquisition?.0,
                };
            let page = &self.pages[index as usize];
            barrier(device, cmd, page.image, RANGE, [Layout::UNDEFINED, Layout::COLOR_ATTACHMENT_OPTIMAL]);
            let info =
                vk::RenderPassBeginInfo::default().render_pass(self.pass).framebuffer(page.framebuffer);
            device.raw.cmd_begin_render_pass(
                cmd,
                &info.render_area(self.extent.into()),
                vk::SubpassContents::INLINE,
            );
            self.egui.cmd_draw(cmd, self.extent, scale, shapes)?;
            device.raw.cmd_end_render_pass(cmd);
            barrier(
                device,
                cmd,
                page.image,
                RANGE,
                [Layout::COLOR_ATTACHMENT_OPTIMAL, Layout::PRESENT_SRC_KHR],
            );
            self.queue.submit(&[acquired], &[page.drawn])?;

            let (drawn, chains, indices) = ([page.drawn], [self.chain], [index]);
            let info = vk::PresentInfoKHR::default()
                .wait_semaphores(&drawn)
                .swapchains(&chains)
                .image_indices(&indices);
            self.is_outdated = match self.chains.queue_present(device.queue, &info) {
                Err(vk::Result::ERROR_OUT_OF_DATE_KHR) => true,
                is_suboptimal => is_suboptimal?,
            };
        }
        Ok(())
    }

    fn destroy_chain(&mut self) {
        self.device.wait_idle();
        // SAFETY: the device is idle.
        unsafe {
            for page in self.pages.drain(..) {
                self.device.raw.destroy_semaphore(page.drawn, None);
                self.device.raw.destroy_framebuffer(page.framebuffer, None);
                self.device.raw.destroy_image_view(page.view, None);
            }
            self.chains.destroy_swapchain(std::mem::take(&mut self.chain), None);
        }
    }
}

impl Drop for Swapchain {
    fn drop(&mut self) {
        self.destroy_chain();
        // SAFETY: the device is idle.
        unsafe {
            self.acquired.iter().for_each(|&semaphore| self.device.raw.destroy_semaphore(semaphore, None));
            self.device.raw.destroy_render_pass(self.pass, None);
            self.surfaces.destroy_surface(self.surface, None);
        }
    }
}

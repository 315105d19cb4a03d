//! One frame of the studio.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Result;
use ash::vk;
use host::Device;
use winit::event::WindowEvent;
use winit::window::Window;

use super::document::Document;
use super::panels;
use super::preview::Preview;
use super::swapchain::Swapchain;
use super::workbench::{Command, Workbench};

const WATCH_INTERVAL: Duration = Duration::from_millis(250);

pub struct App {
    workbench: Workbench,
    swapchain: Swapchain,
    input: egui_winit::State,
    last_frame: Instant,
    last_look_at_disk: Instant,
    title: String,
    /// Last, since the swapchain must go first.
    window: Window,
}

impl App {
    pub fn new(window: Window, device: &Arc<Device>, arguments: &super::Arguments) -> Result<Self> {
        let document = Document::open(arguments.effect.as_deref().unwrap_or("fire"))?;
        let mut preview = Preview::new(device, arguments.path.into())?;
        preview.is_raining = arguments.effect.is_none();

        let context = egui::Context::default();
        context.set_theme(egui::Theme::Dark);
        let largest_texture = device.limits().max_image_dimension2_d as usize;
        Ok(Self {
            workbench: Workbench::new(document, preview),
            // SAFETY: the app keeps the window, and drops it last.
            swapchain: unsafe { Swapchain::new(device, &window) }?,
            input: egui_winit::State::new(
                context,
                egui::ViewportId::ROOT,
                &window,
                Some(window.scale_factor() as f32),
                None,
                Some(largest_texture),
            ),
            last_frame: Instant::now(),
            last_look_at_disk: Instant::now(),
            title: String::new(),
            window,
        })
    }

    pub fn has_quit(&self) -> bool {
        self.workbench.has_quit
    }

    /// A minimized window gets no frames, and so costs nothing.
    pub fn request_frame(&self) {
        if self.window.is_minimized() != Some(true) && self.window.inner_size().width > 0 {
            self.window.request_redraw();
        }
    }

    pub fn handle(&mut self, event: &WindowEvent) -> Result<()> {
        let _ = self.input.on_window_event(&self.window, event);
        match event {
            WindowEvent::CloseRequested => self.workbench.ask(Command::Quit),
            WindowEvent::DroppedFile(path) => self.workbench.ask(Command::Open(path.display().to_string())),
            WindowEvent::RedrawRequested => return self.frame(),
            _ => {}
        }
        Ok(())
    }

    fn frame(&mut self) -> Result<()> {
        let Some(extent) = self.swapchain.fit(&self.window)? else { return Ok(()) };
        let workbench = &mut self.workbench;
        if self.last_look_at_disk.elapsed() > WATCH_INTERVAL && workbench.dialog.is_none() {
            self.last_look_at_disk = Instant::now();
            if workbench.document.has_changed_on_disk() {
                workbench.document.watch();
                workbench.ask(Command::Reload);
            }
        }

        let (context, mut middle) = (self.input.egui_ctx().clone(), egui::Rect::ZERO);
        let mut output = context
            .run_ui(self.input.take_egui_input(&self.window), |ui| middle = panels::show(ui, workbench));
        self.input.handle_platform_output(&self.window, output.platform_output);
        self.swapchain.update_textures(&workbench.preview.rig, &mut output.textures_delta)?;
        workbench.preview.follow(&workbench.selection.apply(&workbench.document.effect));
        // A whole drag, or all that is typed into one field, is undone at once.
        if !context.input(|input| input.pointer.any_down()) && !context.egui_wants_keyboard_input() {
            workbench.document.history.record(&workbench.document.effect);
        }

        let title = format!(
            "{}{} - ash-particles studio",
            workbench.document.name,
            if workbench.document.is_modified() { "*" } else { "" }
        );
        if title != self.title {
            self.window.set_title(&title);
            self.title = title;
        }

        let seconds =
            std::mem::replace(&mut self.last_frame, Instant::now()).elapsed().as_secs_f32().min(0.25);
        let cmd =
            workbench.preview.record(seconds, extent, in_pixels(middle * output.pixels_per_point, extent))?;
        let shapes = context.tessellate(output.shapes, output.pixels_per_point);
        // SAFETY: the preview has begun the frame, and drawn its screen at this size.
        unsafe { self.swapchain.present(&mut workbench.preview.rig, cmd, &shapes, output.pixels_per_point) }
    }
}

fn in_pixels(area: egui::Rect, window: vk::Extent2D) -> vk::Rect2D {
    let [left, right] = [area.left(), area.right()].map(|x| (x as u32).min(window.width));
    let [top, bottom] = [area.top(), area.bottom()].map(|y| (y as u32).min(window.height));
    let extent = vk::Extent2D { width: right.saturating_sub(left), height: bottom.saturating_sub(top) };
    vk::Rect2D { offset: vk::Offset2D { x: left as i32, y: top as i32 }, extent }
}

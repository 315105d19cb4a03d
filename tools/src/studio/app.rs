//! One frame of the studio's window.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Result;
use host::Device;
use winit::event::WindowEvent;
use winit::window::Window;

use super::cost::Machine;
use super::document::Document;
use super::jobs::{Crew, Devices};
use super::preview::Preview;
use super::preview::controls::Controls;
use super::swapchain::Swapchain;
use super::workbench::{Command, Workbench};
use super::{panels, recovery};

/// How often the files are looked at, and the window is drawn if nothing else asks for that.
const WATCH_INTERVAL: Duration = Duration::from_millis(250);
const SHORTEST_FRAME: Duration = Duration::from_millis(15);

/// Its fields are dropped in their order. The swapchain must go before the window, and the window should not stay while the workbench
/// waits for its threads.
pub struct App {
    swapchain: Swapchain,
    window: Window,
    workbench: Workbench,
    input: egui_winit::State,
    last_frame: Instant,
    last_look_at_disk: Instant,
    title: String,
}

impl App {
    pub fn new(
        window: Window,
        device: &Arc<Device>,
        devices: Arc<Devices>,
        arguments: &super::Arguments,
    ) -> Result<Self> {
        let document: Document = Document::open_or_new(arguments.effect.as_deref().unwrap_or("fire"))?;
        let machine = Machine::of(device);
        if let (host::PathChoice::Feedback, Some(obstacle)) = (arguments.path, &machine.feedback_obstacle) {
            anyhow::bail!("the feedback path was asked for, but {obstacle}");
        }
        let (crew, controls) = (
            Crew::new(devices),
            Controls { is_raining: arguments.effect.is_none(), ..Controls::new(arguments.scene) },
        );
        let shot: host::Shot = document.effect.view.unwrap_or_default().into();
        let controls = Controls { shot, framed: shot, ..controls };
        let context: egui::Context = crew.interface.clone();
        panels::set_style(&context);
        let largest_texture: usize = device.limits().max_image_dimension2_d as usize;
        // SAFETY: the app keeps the window, and drops it after the swapchain.
        let swapchain: Swapchain = unsafe { Swapchain::new(device, &window) }?;
        let preview = Preview::new(&crew, arguments.path.into(), controls);
        Ok(Self {
            swapchain,
            workbench: Workbench::new(crew, document, preview, machine, recovery::home()),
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

    /// Asks for a frame if there is something new to show. A minimized window gets none, and so costs nothing.
    pub fn request_frame(&self) {
        let wait: Duration =
            if self.input.egui_ctx().has_requested_repaint() { SHORTEST_FRAME } else { WATCH_INTERVAL };
        if self.last_frame.elapsed() >= wait
            && self.window.is_minimized() != Some(true)
            && self.window.inner_size().width > 0
        {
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
        self.input.egui_ctx().request_repaint();
        Ok(())
    }

    fn frame(&mut self) -> Result<()> {
        self.last_frame = Instant::now();
        if self.swapchain.fit(&self.window)?.is_none() {
            return Ok(());
        }
        let (workbench, start) = (&mut self.workbench, cpu_time::ThreadTime::now());
        if self.last_look_at_disk.elapsed() > WATCH_INTERVAL && workbench.dialog.is_none() {
            self.last_look_at_disk = Instant::now();
            if workbench.document.has_changed_on_disk() {
                workbench.document.watch();
                workbench.ask(Command::Reload);
            }
        }

        workbench.receive();
        let context: egui::Context = self.input.egui_ctx().clone();
        let mut output =
            context.run_ui(self.input.take_egui_input(&self.window), |ui| panels::show(ui, workbench));
        workbench.follow();
        self.input.handle_platform_output(&self.window, output.platform_output);
        self.swapchain.update_textures(&mut output.textures_delta)?;
        self.swapchain
            .present(&context.tessellate(output.shapes, output.pixels_per_point), output.pixels_per_point)?;

        let title: String = format!(
            "{}{} - ash-particles studio{}",
            workbench.document.name,
            if workbench.document.is_modified() { "*" } else { "" },
            if workbench.preview.is_current() && workbench.export.is_none() { "" } else { " (working)" }
        );
        if title != self.title {
            self.window.set_title(&title);
            self.title = title;
        }
        workbench.machine.note_interface_time(start.elapsed());
        Ok(())
    }
}

//! One frame of the studio, and what its commands do.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Result;
use ash::vk;
use ash_particles::{Effect, SimulationPath};
use host::Device;
use winit::event::WindowEvent;
use winit::window::Window;

use super::document::Document;
use super::panels;
use super::preview::Preview;
use super::swapchain::Swapchain;

const WATCH_INTERVAL: Duration = Duration::from_millis(250);

#[derive(Clone)]
pub enum Command {
    Open(String),
    /// The shipped effect this many places on.
    Browse(isize),
    Reload,
    Quit,
    SaveAs(PathBuf),
    SetPath(SimulationPath),
    Restart,
}

pub enum Dialog {
    /// Asks before a command that would drop edits.
    Unsaved(Command),
    Open(String),
    /// With the command that was waiting for the save.
    SaveAs(String, Option<Command>),
}

/// All that the panels show and change.
pub struct Workbench {
    pub document: Document,
    pub preview: Preview,
    pub dialog: Option<Dialog>,
    /// What came of the last command, if it failed.
    pub failure: Option<String>,
    pub selected_kind: usize,
    has_quit: bool,
}

impl Workbench {
    /// Runs a command, or first asks what to do with the edits that it would drop.
    pub fn ask(&mut self, command: Command) {
        let drops_edits =
            matches!(command, Command::Open(_) | Command::Browse(_) | Command::Reload | Command::Quit);
        if drops_edits && self.document.is_modified() {
            self.dialog = Some(Dialog::Unsaved(command));
        } else {
            self.run(command);
        }
    }

    /// Returns whether it worked.
    pub fn run(&mut self, command: Command) -> bool {
        self.failure = self.try_run(command).err().map(|error| format!("{error:#}"));
        self.failure.is_none()
    }

    /// Saves, asking where if need be, and then runs `next`.
    pub fn save_then(&mut self, next: Option<Command>) {
        match self.document.path.clone() {
            None => self.dialog = Some(Dialog::SaveAs(format!("{}.toml", self.document.name), next)),
            Some(path) => self.save_as_then(&path, next),
        }
    }

    pub fn save_as_then(&mut self, path: &Path, next: Option<Command>) {
        if let (true, Some(next)) = (self.run(Command::SaveAs(path.into())), next) {
            self.run(next);
        }
    }

    fn try_run(&mut self, command: Command) -> Result<()> {
        match command {
            Command::Open(name) => {
                (self.document, self.selected_kind) = (Document::open(&name)?, 0);
                self.preview.is_raining = false;
                self.preview.show(&name, &self.document.effect)?;
            }
            Command::Browse(places) => {
                let names: Vec<_> = Effect::shipped_names().collect();
                let index = names
                    .iter()
                    .position(|&name| name == self.document.name)
                    .map_or(0, |index| index as isize + places);
                self.try_run(Command::Open(names[index.rem_euclid(names.len() as isize) as usize].into()))?;
            }
            Command::Reload => self.document.reload(),
            Command::Quit => self.has_quit = true,
            Command::SaveAs(path) => self.document.save(&path)?,
            Command::SetPath(path) => self.preview.set_path(path)?,
            Command::Restart => self.preview.restart()?,
        }
        Ok(())
    }
}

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
        preview.show(&document.name, &document.effect)?;
        preview.is_raining = arguments.effect.is_none();

        let context = egui::Context::default();
        context.set_theme(egui::Theme::Dark);
        let largest_texture = device.limits().max_image_dimension2_d as usize;
        Ok(Self {
            workbench: Workbench {
                document,
                preview,
                dialog: None,
                failure: None,
                selected_kind: 0,
                has_quit: false,
            },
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
        workbench.preview.follow(&workbench.document.effect);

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

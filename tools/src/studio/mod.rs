//! A window in which to make and tune effects. `docs/tools.md` is its manual.

mod app;
mod browser;
mod cost;
mod dialogs;
mod document;
mod export;
mod extension;
mod gallery;
mod gizmos;
mod history;
mod inspector;
mod jobs;
mod kinds;
mod overlay;
mod panels;
mod preview;
mod recovery;
mod spans;
mod stage;
mod swapchain;
#[cfg(test)]
mod testing;
mod thumbnail;
mod timeline;
mod tree;
mod viewport;
mod widgets;
mod workbench;

use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use app::App;
use clap::Parser;
use host::{Device, DeviceArgs, DeviceOptions, PathChoice, Scene};
use jobs::Devices;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::raw_window_handle::HasDisplayHandle;
use winit::window::{Window, WindowId};

/// A window in which to make and tune effects.
#[derive(Parser)]
pub struct Arguments {
    /// A shipped effect or an effect file, which need not exist yet [default: fire, in the rain]
    effect: Option<String>,
    /// How to simulate at first
    #[arg(long, value_enum, default_value = "auto")]
    path: PathChoice,
    /// What stands around the effect at first
    #[arg(long, value_enum, default_value = "stage")]
    scene: Scene,
    #[command(flatten)]
    device: DeviceArgs,
}

struct Studio {
    arguments: Arguments,
    /// The one that draws the window.
    device: Arc<Device>,
    /// Those of the other threads.
    devices: Arc<Devices>,
    app: Option<App>,
    result: Result<()>,
}

impl Studio {
    fn end_on_error(&mut self, events: &ActiveEventLoop, result: Result<()>) {
        if result.is_err() {
            self.result = result;
            events.exit();
        }
    }
}

impl ApplicationHandler for Studio {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if self.app.is_none() {
            let window = events.create_window(
                Window::default_attributes().with_inner_size(winit::dpi::LogicalSize::new(1280, 720)),
            );
            let app = window
                .map_err(Into::into)
                .and_then(|window| App::new(window, &self.device, self.devices.clone(), &self.arguments));
            let result = app.map(|app| self.app = Some(app));
            self.end_on_error(events, result);
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(app) = &mut self.app else { return };
        let result = app.handle(&event);
        if app.has_quit() {
            events.exit();
        }
        self.end_on_error(events, result);
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        // Other threads may have something to show by then.
        events.set_control_flow(ControlFlow::wait_duration(Duration::from_millis(8)));
        self.app.iter().for_each(App::request_frame);
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // The surface must go before the connection to the display does.
        self.app = None;
    }
}

pub fn run(arguments: Arguments) -> Result<()> {
    let events = EventLoop::new().context("could not open a window; `render` needs none")?;
    let window_extensions =
        ash_window::enumerate_required_extensions(events.display_handle()?.as_raw())?.to_vec();
    let device = Device::new(DeviceOptions { window_extensions, ..(&arguments.device).into() })?;
    let messages = device.messages();

    let mut studio = Studio {
        devices: Devices::new(arguments.device.clone()),
        arguments,
        device,
        app: None,
        result: Ok(()),
    };
    events.run_app(&mut studio)?;
    let Studio { device, devices, result, .. } = studio;
    drop(device);
    let count = messages.lock().map_or(0, |messages| messages.len()) + devices.message_count();
    ensure!(count == 0, "the validation layer sent {count} messages");
    result
}

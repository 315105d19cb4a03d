//! Slow work on other threads, with its progress and a way to cancel it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, TryRecvError, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, ensure};
use host::{Device, DeviceArgs};

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What a job is doing, and whether it should go on.
#[derive(Default)]
pub struct Progress {
    state: Mutex<(&'static str, f32)>,
    is_cancelled: AtomicBool,
}

impl Progress {
    /// Says what the job is about to do, and what share of it is done. It fails once the job has been cancelled.
    pub fn report(&self, doing: &'static str, share: f32) -> Result<()> {
        *lock(&self.state) = (doing, share);
        ensure!(!self.is_cancelled.load(Ordering::Relaxed), "it was cancelled");
        Ok(())
    }

    pub fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }
}

/// Work that is under way. Dropping it lets the work finish unseen.
pub struct Job<T> {
    progress: Arc<Progress>,
    result: Receiver<Result<T>>,
    started: Instant,
}

impl<T> Job<T> {
    /// Takes the job out of its place and gives its result, once it has one.
    pub fn finish(place: &mut Option<Self>) -> Option<Result<T>> {
        let result: Result<T> = match place.as_ref()?.result.try_recv() {
            Ok(result) => result,
            Err(TryRecvError::Empty) => return None,
            Err(TryRecvError::Disconnected) => Err(anyhow!("the work ended with a bug")),
        };
        *place = None;
        Some(result)
    }

    /// The work stops at its next report, since a driver cannot be interrupted while it makes a pipeline.
    pub fn cancel(self) {
        self.progress.cancel();
    }

    /// What it is doing and how far it is. Work that has only just started says nothing, so that nothing flickers during a drag.
    pub fn progress(&self) -> Option<(&'static str, f32)> {
        (self.started.elapsed() > Duration::from_millis(300)).then(|| *lock(&self.progress.state))
    }
}

/// Opens a Vulkan device for each thread that draws.
///
/// A device may have only one queue, and a software driver compiles its shaders there. So threads that shared a device would wait for
/// each other, and the window would freeze.
pub struct Devices {
    arguments: DeviceArgs,
    /// What the validation layer has said of each device.
    messages: Mutex<Vec<Arc<Mutex<Vec<String>>>>>,
}

impl Devices {
    pub fn new(arguments: DeviceArgs) -> Arc<Self> {
        Arc::new(Self { arguments, messages: Mutex::default() })
    }

    pub fn open(&self) -> Result<Arc<Device>> {
        let mut messages = lock(&self.messages);
        Device::new((&self.arguments).into()).inspect(|device| messages.push(device.messages()))
    }

    pub fn message_count(&self) -> usize {
        lock(&self.messages).iter().map(|messages| lock(messages).len()).sum()
    }
}

/// Starts threads, and waits for them all when it is dropped.
pub struct Crew {
    pub devices: Arc<Devices>,
    /// The interface, which is drawn again when a thread has something to show.
    pub interface: egui::Context,
    threads: Mutex<Vec<JoinHandle<()>>>,
}

impl Crew {
    pub fn new(devices: Arc<Devices>) -> Self {
        Self { devices, interface: egui::Context::default(), threads: Mutex::default() }
    }

    pub fn spawn(&self, work: impl FnOnce() + Send + 'static) {
        let mut threads = lock(&self.threads);
        threads.retain(|thread| !thread.is_finished());
        threads.push(std::thread::spawn(work));
    }

    pub fn start<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Progress) -> Result<T> + Send + 'static,
    ) -> Job<T> {
        let ((sender, result), progress) = (channel(), Arc::<Progress>::default());
        let (its_progress, interface) = (progress.clone(), self.interface.clone());
        self.spawn(move || {
            // Nobody listens to a job that has been dropped.
            let _ = sender.send(work(&its_progress));
            interface.request_repaint();
        });
        Job { progress, result, started: Instant::now() }
    }
}

impl Drop for Crew {
    fn drop(&mut self) {
        lock(&self.threads).drain(..).for_each(|thread| drop(thread.join()));
    }
}

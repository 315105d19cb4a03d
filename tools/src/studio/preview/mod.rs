//! The running effect, as the interface sees it. Other threads do the work, so nothing here waits for a device.

pub mod backdrop;
pub mod camera;
pub mod controls;
pub mod playback;
mod player;
mod preparer;
mod readback;

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel, sync_channel};
use std::time::{Duration, Instant};

use anyhow::Result;
use ash_particles::{Effect, EffectStats, SimulationPath, Stats};
use controls::Controls;
use host::Shot;
use player::{Frame, LONGEST_REPLAY, Order, Player};
use preparer::{Preparer, Ready};

use super::jobs::{Crew, Job};

pub const HISTORY_FRAMES: usize = 120;

/// The two ends of a player's thread, which ends when they are dropped, and what prepares effects for it.
struct Link {
    orders: Sender<Order>,
    orders_sent: u64,
    frames: Receiver<Result<Frame>>,
    preparer: Arc<Preparer>,
}

impl Link {
    fn new(crew: &Crew, path: Option<SimulationPath>, controls: Controls) -> Self {
        let ((orders, its_orders), (its_frames, frames)) = (channel(), sync_channel(1));
        let preparer = Arc::new(Preparer::new(crew.devices.clone(), path));
        let (devices, interface, loader) =
            (crew.devices.clone(), crew.interface.clone(), preparer.loader.clone());
        crew.spawn(move || match Player::new(&devices, path, controls, loader) {
            Ok(mut player) => player.run(&its_orders, &its_frames, &interface),
            Err(error) => drop(its_frames.send(Err(error))),
        });
        Self { orders, orders_sent: 0, frames, preparer }
    }

    fn send(&mut self, order: Order) {
        // A player that has failed has said why.
        self.orders_sent += u64::from(self.orders.send(order).is_ok());
    }
}

/// What is to be done once an effect is ready, beside playing it.
#[derive(Clone, Copy, Default)]
struct Then {
    frames_it: bool,
    restarts: bool,
}

pub struct Preview {
    pub controls: Controls,
    pub shows_shapes: bool,
    /// The newest frame, whose picture has gone into `picture`.
    pub frame: Option<Frame>,
    pub picture: Option<egui::TextureHandle>,
    pub history: VecDeque<(Stats, EffectStats)>,
    /// The last effect that could run.
    pub running: Option<Effect>,
    /// Why the edited effect is not the one that runs.
    pub effect_error: Option<String>,
    /// Why the last frame has no particles.
    pub frame_error: Option<String>,
    /// The effect that is being prepared, or that was last.
    offered: Option<Effect>,
    preparing: Option<Job<Ready>>,
    /// For the effect that is being prepared, and for the next.
    then: [Then; 2],
    sent: Controls,
    /// The number of the order with the running effect.
    effects_order: u64,
    last_frame: Instant,
    link: Link,
}

impl Preview {
    pub fn new(crew: &Crew, path: Option<SimulationPath>, controls: Controls) -> Self {
        Self {
            link: Link::new(crew, path, controls.clone()),
            sent: controls.clone(),
            controls,
            shows_shapes: true,
            frame: None,
            picture: None,
            history: VecDeque::new(),
            running: None,
            effect_error: None,
            frame_error: None,
            offered: None,
            preparing: None,
            then: [Then::default(), Then { frames_it: true, restarts: true }],
            effects_order: 0,
            last_frame: Instant::now(),
        }
    }

    /// Has the next effect count as a new one, which is framed and played from its start.
    pub fn start_over(&mut self) {
        self.prepare_again();
        self.then[1] = Then { frames_it: true, restarts: true };
        self.controls.transport.loop_range = None;
    }

    /// Goes to the effect's own view, or works one out.
    pub fn frame_effect(&mut self) {
        self.prepare_again();
        self.then[1].frames_it = true;
    }

    pub fn restart(&mut self) {
        self.controls.transport.restart();
        if self.effect_error.is_some() {
            self.prepare_again();
        }
    }

    /// Hands the effect to a new player on another path.
    pub fn set_path(&mut self, crew: &Crew, path: SimulationPath) {
        self.prepare_again();
        let transport = &mut self.controls.transport;
        transport.time = if transport.is_paused { transport.time.min(LONGEST_REPLAY) } else { 0.0 };
        (self.link, self.sent) = (Link::new(crew, Some(path), self.controls.clone()), self.controls.clone());
        (self.frame, self.effects_order) = (None, 0);
    }

    fn prepare_again(&mut self) {
        self.preparing.take().into_iter().for_each(Job::cancel);
        let [undone, next] = std::mem::take(&mut self.then);
        self.then[1] = Then {
            frames_it: undone.frames_it || next.frames_it,
            restarts: undone.restarts || next.restarts,
        };
        self.offered = None;
    }

    /// The shot, if the user has moved the camera or the emitter.
    pub fn moved_shot(&self) -> Option<Shot> {
        Some(self.controls.shot).filter(|shot| *shot != self.controls.framed && self.running.is_some())
    }

    /// Whether the picture shows the effect as it was last edited, or that effect has been refused.
    pub fn is_current(&self) -> bool {
        let is_shown: bool = self.frame.as_ref().is_some_and(|frame| frame.orders >= self.effects_order);
        self.offered.is_some() && self.preparing.is_none() && (is_shown || self.frame_error.is_some())
    }

    /// What the user is waiting for, with the share of it that is done if it can be cancelled.
    pub fn progress(&self) -> Option<(&'static str, Option<f32>)> {
        let is_behind = |frame: &Frame| {
            frame.orders < self.link.orders_sent || !frame.transport.is_paused && self.running.is_some()
        };
        match (self.preparing.as_ref().and_then(Job::progress), &self.frame) {
            (Some((doing, share)), _) => Some((doing, Some(share))),
            (_, Some(frame)) if frame.is_on_its_way() => {
                Some(("Going there", Some((frame.time / frame.transport.time) as f32)))
            }
            (_, frame) => (frame.as_ref().is_none_or(is_behind)
                && self.frame_error.is_none()
                && self.last_frame.elapsed() > Duration::from_secs(1))
            .then_some(("Waiting for the driver", None)),
        }
    }

    /// Gives up on what [`progress`](Self::progress) names.
    pub fn cancel(&mut self) {
        if self.preparing.is_some() {
            let offered: Option<Effect> = self.offered.take();
            self.prepare_again();
            self.offered = offered;
            self.effect_error = Some(
                "Cancelled, so this is the last good effect. Undo the edit, or press R to try again.".into(),
            );
        } else if let Some(frame) = &self.frame {
            self.controls.transport.go_to(frame.time);
        }
    }

    /// Takes in what the other threads have finished. Call it before the interface is drawn.
    pub fn receive(&mut self, interface: &egui::Context) {
        match Job::finish(&mut self.preparing) {
            Some(Ok(ready)) => self.play(ready),
            Some(Err(error)) => {
                let offered: Option<Effect> = self.offered.take();
                self.prepare_again();
                (self.offered, self.effect_error) = (offered, Some(format!("{error:#}")));
            }
            None => {}
        }
        match self.link.frames.try_recv() {
            Ok(Ok(frame)) => self.show(frame, interface),
            Ok(Err(error)) => self.frame_error = Some(format!("{error:#}")),
            Err(_) => {}
        }
    }

    fn play(&mut self, Ready { prepared, shot }: Ready) {
        (self.running, self.effect_error) = (self.offered.clone(), None);
        if let Some(shot) = shot {
            (self.controls.shot, self.controls.framed) = (shot, shot);
        }
        if std::mem::take(&mut self.then[0]).restarts {
            self.controls.transport.restart();
            self.history.clear();
        }
        self.send_controls();
        self.link.send(Order::Effect(prepared.into()));
        self.effects_order = self.link.orders_sent;
    }

    fn show(&mut self, mut frame: Frame, interface: &egui::Context) {
        match (frame.picture.take(), &mut self.picture) {
            (Some(image), Some(picture)) if picture.size() == image.size => {
                picture.set_partial([0; 2], image, Default::default())
            }
            (Some(image), picture) => {
                *picture = Some(interface.load_texture("picture", image, Default::default()))
            }
            (None, _) => {}
        }
        if frame.transport.jumps == self.controls.transport.jumps {
            (self.controls.transport.time, self.sent.transport.time) =
                (frame.transport.time, frame.transport.time);
        }
        self.history.push_back((frame.stats.clone(), frame.effect_stats));
        self.history.drain(..self.history.len().saturating_sub(HISTORY_FRAMES));
        (self.frame_error, self.last_frame) = (frame.error.take(), Instant::now());
        self.frame = Some(frame);
    }

    /// Passes on what the user has changed. Call it after the interface is drawn.
    pub fn follow(&mut self, crew: &Crew, effect: &Effect) {
        self.send_controls();
        if self.preparing.is_some() || self.offered.as_ref() == Some(effect) {
            return;
        }
        self.then = [self.then[1], Then::default()];
        self.then[0].frames_it |= self.running.as_ref().is_some_and(|running| running.view != effect.view);
        self.offered = Some(effect.clone());
        let (preparer, effect, backdrop) =
            (self.link.preparer.clone(), effect.clone(), self.controls.backdrop.clone());
        let frames_it: bool = self.then[0].frames_it;
        self.preparing =
            Some(crew.start(move |progress| preparer.prepare(&effect, &backdrop, frames_it, progress)));
    }

    fn send_controls(&mut self) {
        if self.controls != self.sent {
            self.sent = self.controls.clone();
            self.link.send(Order::Controls(self.controls.clone().into()));
        }
    }
}

impl Drop for Preview {
    fn drop(&mut self) {
        self.preparing.take().into_iter().for_each(Job::cancel);
    }
}

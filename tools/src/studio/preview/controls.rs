//! All that the user decides about the picture, but for the effect itself.

use ash_particles::{Settings, Technique};
use host::{Scene, Shot};

use super::backdrop::Backdrop;
use super::playback::{Flight, STEPS_A_SECOND};

/// Where the effect is in time, and how it goes on from there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transport {
    /// The moment that is shown, or that the player is on its way to, in seconds.
    pub time: f64,
    /// How many times the user has set `time`. While this stays the same, the player's own time holds.
    pub jumps: u32,
    pub is_paused: bool,
    pub speed: f32,
    /// The seconds that are played again and again.
    pub loop_range: Option<[f32; 2]>,
    pub seed: u32,
}

impl Default for Transport {
    fn default() -> Self {
        Self { time: 0.0, jumps: 0, is_paused: false, speed: 1.0, loop_range: None, seed: 0 }
    }
}

impl Transport {
    pub fn restart(&mut self) {
        (self.time, self.jumps) = (0.0, self.jumps.wrapping_add(1));
    }

    /// Pauses at the step that is nearest to a time.
    pub fn go_to(&mut self, time: f64) {
        let time: f64 = (time.max(0.0) * STEPS_A_SECOND).round() / STEPS_A_SECOND;
        if !self.is_paused || time != self.time {
            (self.is_paused, self.time, self.jumps) = (true, time, self.jumps.wrapping_add(1));
        }
    }

    /// Goes so many steps forward, or back if they are negative.
    pub fn step_by(&mut self, steps: f64) {
        self.go_to(self.time + steps / STEPS_A_SECOND);
    }
}

#[derive(Clone, PartialEq)]
pub struct Controls {
    pub transport: Transport,
    pub shot: Shot,
    /// The shot before the user moved it. The backdrop's lamps and shadows are arranged for this one.
    pub framed: Shot,
    pub flight: Flight,
    pub backdrop: Backdrop,
    /// The settings of the only or the left view, and of the right one.
    pub settings: [Settings; 2],
    pub is_split: bool,
    pub is_raining: bool,
    /// The picture's width and height in pixels. Nothing is drawn while it is empty.
    pub size: [u32; 2],
}

impl Controls {
    pub fn new(scene: Scene) -> Self {
        let settings: Settings = Settings::default().with_measure(true);
        Self {
            transport: Transport::default(),
            shot: Shot::default(),
            framed: Shot::default(),
            flight: Flight::default(),
            backdrop: Backdrop::new(scene),
            settings: [settings, settings.with_technique(Technique::Full)],
            is_split: false,
            is_raining: false,
            size: [0; 2],
        }
    }
}

//! The highest that a value has been while particles that are still alive were born.

#[derive(Clone, Copy, Debug, Default)]
pub struct Peak {
    held: f32,
    /// When the last step that used `held` ended.
    used_until: f64,
    /// The highest value since then.
    runner_up: f32,
    /// The value of the latest step.
    latest: f32,
}

impl Peak {
    pub fn value(&self) -> f32 {
        self.held
    }

    /// Notes the value for a step that starts at `now`. All that is born in a step is dead `decay` seconds after it.
    pub fn note(&mut self, value: f32, now: f64, decay: f64) {
        if self.latest >= self.held {
            (self.used_until, self.runner_up) = (now, 0.0);
        } else if now > self.used_until + decay {
            (self.held, self.used_until, self.runner_up) = (self.runner_up, now, 0.0);
        }
        (self.held, self.runner_up, self.latest) = (self.held.max(value), self.runner_up.max(value), value);
    }
}

#[test]
fn a_peak_covers_every_value_within_the_decay_and_falls_within_two() {
    const DECAY: usize = 10;
    let values = Vec::from_iter((0..2000).map(|step| (crate::hash::derive(1, step / 3) % 100) as f32));
    let mut peak = Peak::default();
    for (step, &value) in values.iter().enumerate() {
        peak.note(value, step as f64, DECAY as f64);
        let highest =
            |steps: usize| values[step.saturating_sub(steps)..=step].iter().copied().fold(0.0, f32::max);
        assert!((highest(DECAY + 1)..=highest(2 * DECAY + 2)).contains(&peak.value()), "at step {step}");
    }
}

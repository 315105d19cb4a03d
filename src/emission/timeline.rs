//! When, within an effect's timeline, one kind emits, and how strongly.

use crate::effect::{Birth, Key, curve};

/// A rate that follows a curve is steady for a step of this grid, whatever the steps of the simulation are.
const GRID: f64 = 1.0 / 60.0;

#[derive(Clone, Copy)]
pub struct Timeline<'a> {
    /// Within a lap.
    start: f64,
    end: f64,
    /// `None` if there is only one.
    lap_length: Option<f64>,
    curve: &'a [Key<f32>],
    curve_length: f64,
}

/// A time in which a kind's rate is steady.
#[derive(Clone, Copy)]
pub struct Stretch {
    /// Ages of the instance.
    pub from: f64,
    pub to: f64,
    /// The seconds at the file's rate that give as many births.
    pub weight: f64,
    /// How many pauses came before it, and whether one follows.
    pub run: u32,
    pub is_last: bool,
}

impl<'a> Timeline<'a> {
    pub fn new(birth: &'a Birth, duration: Option<f64>, is_looping: bool) -> Self {
        let (start, duration) = (f64::from(birth.start), duration.unwrap_or(f64::INFINITY));
        let end = birth.end.map_or(duration, f64::from);
        let lap_length = (is_looping && birth.is_timed()).then_some(duration);
        let last = if is_looping && lap_length.is_none() { f64::INFINITY } else { end.min(duration) };
        Self { start, end: last, lap_length, curve: &birth.rate_over_time, curve_length: end - start }
    }

    /// The [`Stretch::weight`] of all the time before an age.
    pub fn weight_before(&self, age: f64) -> f64 {
        let Some(length) = self.lap_length else { return self.weight_in_lap(age) };
        (age / length).floor() * self.weight_in_lap(length) + self.weight_in_lap(age % length)
    }

    /// See [`Stretch::run`].
    pub fn run_at(&self, age: f64) -> u32 {
        if self.pauses() { self.lap_at(age) as u32 } else { 0 }
    }

    /// Those between two ages, in order.
    pub fn stretches(self, from: f64, to: f64) -> impl Iterator<Item = Stretch> {
        (self.lap_at(from)..=self.lap_at(to)).flat_map(move |lap| {
            let lap_start = lap as f64 * self.lap_length.unwrap_or(0.0);
            let (first, last) = ((from - lap_start).max(self.start), (to - lap_start).min(self.end));
            let next = move |time: f64| match self.curve {
                [] => last,
                _ => last.min(self.start + (((time - self.start) / GRID + 1e-6).floor() + 1.0) * GRID),
            };
            let starts = std::iter::successors(Some(first), move |&time| Some(next(time)));
            starts.take_while(move |&time| time < last).map(move |time| Stretch {
                from: lap_start + time,
                to: lap_start + next(time),
                weight: self.weight_in_lap(next(time)) - self.weight_in_lap(time),
                run: if self.pauses() { lap as u32 } else { 0 },
                is_last: next(time) == self.end && self.pauses(),
            })
        })
    }

    fn pauses(&self) -> bool {
        self.lap_length.is_none_or(|length| self.start > 0.0 || self.end < length)
    }

    fn lap_at(&self, age: f64) -> u64 {
        self.lap_length.map_or(0, |length| (age / length) as u64)
    }

    fn weight_in_lap(&self, time: f64) -> f64 {
        let passed = (time.min(self.end) - self.start).max(0.0);
        if self.curve.is_empty() || passed == 0.0 {
            return passed;
        }
        let before = (passed / GRID).floor() * GRID;
        let after = (before + GRID).min(self.curve_length);
        let [low, high] = [before, after]
            .map(|time| curve::integral(self.curve, time / self.curve_length) * self.curve_length);
        low + (high - low) * (passed - before) / (after - before).max(1e-12)
    }
}

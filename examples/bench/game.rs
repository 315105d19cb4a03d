//! The `game` scenario: every shipped effect at once, with one-shots and loading going on.

use std::collections::VecDeque;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow};
use ash_particles::effect::Key;
use ash_particles::glam::{Vec3, vec3};
use ash_particles::{Effect, EffectId, InstanceId, Particles, PreparedEffect, Stage, Transform};
use cpu_time::ThreadTime;
use host::{Rig, median, milliseconds, quantile};
use serde_json::{Value, json};

use crate::{STEP, heap};

const ONE_SHOTS: u32 = 20;
const FRAMES_BETWEEN_LOADS: u32 = 60;
/// Of the effects that are loaded during the game. An older one is unloaded.
const GUESTS: usize = 3;
/// Longer than the library waits before it gives memory back.
const SETTLING_FRAMES: u32 = 500;
/// Into how many parts the run is cut, for the most memory in each.
const PARTS: usize = 10;

struct Game {
    hit: EffectId,
    /// Those in front of the camera and those behind it take turns.
    standing: Vec<InstanceId>,
    guests: VecDeque<EffectId>,
    loading: Option<JoinHandle<ash_particles::Result<PreparedEffect>>>,
    loads: u32,
    add_effect_ms: Vec<f64>,
    frame: u32,
}

/// What one frame took. Times are in milliseconds, and memory in bytes.
struct Sample {
    frame: f64,
    calls: f64,
    calls_on_clock: f64,
    memory: f64,
    heap: f64,
    /// The draws and dispatches of a frame that has finished, and its barriers.
    commands: f64,
    barriers: f64,
}

pub fn run(
    rig: &mut Rig,
    effects: &[Effect],
    count: u32,
    instances: u32,
    frames: u32,
    line: &mut Value,
) -> Result<()> {
    let mut game = Game::new(rig, effects, count, instances)?;
    rig.run(10.0, 4.0)?;
    let quiet = |rig: &mut Rig, frames| (0..frames).try_for_each(|_| rig.draw(STEP)).map(|()| memory(rig));
    let start_bytes = quiet(rig, 30)?;
    (0..2 * FRAMES_BETWEEN_LOADS.min(frames)).try_for_each(|_| game.frame(rig).map(drop))?;

    let mut samples = Vec::with_capacity(frames as usize);
    for _ in 0..frames {
        samples.push(game.frame(rig)?);
    }
    let all = |of: fn(&Sample) -> f64| samples.iter().map(of).collect::<Vec<_>>();
    let peaks = |values: Vec<f64>| {
        values.chunks(values.len().div_ceil(PARTS)).map(|part| quantile(part, 1.0)).collect::<Vec<_>>()
    };
    let (times, calls, on_clock) =
        (all(|each| each.frame), all(|each| each.calls), all(|each| each.calls_on_clock));
    let stats = rig.stats()?;
    crate::extend(
        line,
        json!({
            "median_ms": median(&times),
            "min_ms": quantile(&times, 0.0),
            "max_ms": quantile(&times, 1.0),
            "alive": stats.alive,
            "dropped": stats.dropped,
            "draws": stats.commands.draws,
            "dispatches": stats.commands.dispatches,
            "barriers": stats.commands.barriers,
            "most_commands": quantile(&all(|each| each.commands), 1.0),
            "most_barriers": quantile(&all(|each| each.barriers), 1.0),
            "calls_ms": median(&calls),
            "calls_p99_ms": quantile(&calls, 0.99),
            "calls_max_ms": quantile(&calls, 1.0),
            "calls_clock_ms": median(&on_clock),
            "calls_clock_max_ms": quantile(&on_clock, 1.0),
            "loads": game.add_effect_ms.len(),
            "add_effect_max_ms": quantile(&game.add_effect_ms, 1.0),
            "start_bytes": start_bytes,
            "peak_bytes": peaks(all(|each| each.memory)),
            "peak_heap_bytes": peaks(all(|each| each.heap)),
        }),
    );

    game.end_action(&mut rig.particles)?;
    (0..SETTLING_FRAMES.min(frames)).try_for_each(|_| rig.step(STEP))?;
    line["end_bytes"] = quiet(rig, 10)?.into();
    game.add_hidden_share(rig, line)
}

impl Game {
    /// The instances take the effects in turn, each at the rate that keeps about `count` particles alive.
    fn new(rig: &mut Rig, effects: &[Effect], count: u32, instances: u32) -> Result<Self> {
        let mut loaded = Vec::new();
        for effect in effects {
            let usual: f32 =
                effect.kinds.iter().map(|kind| kind.birth.rate.max * kind.life.max.min(60.0)).sum();
            loaded.push((rig.particles.load(effect)?, (count as f32 / usual).min(1.0)));
        }
        let mut standing = Vec::new();
        for (index, &(effect, rate)) in (0..instances).zip(loaded.iter().cycle()) {
            let place = scattered(index / 2).with_z(if index % 2 == 0 { 0.0 } else { 80.0 });
            let instance = rig.particles.spawn(effect, Transform::at(place).with_scale(0.05))?;
            rig.particles.set_rate(instance, rate)?;
            standing.push(instance);
        }
        let hit = rig.particles.load(&Effect::from_toml(include_str!("hit.toml"))?)?;
        Ok(Self {
            hit,
            standing,
            guests: VecDeque::new(),
            loading: None,
            loads: 0,
            add_effect_ms: Vec::new(),
            frame: 0,
        })
    }

    fn frame(&mut self, rig: &mut Rig) -> Result<Sample> {
        let prepared = self.load(&rig.particles)?;
        let (start, cmd, mut calls) = (Instant::now(), rig.queue.begin()?, Stopwatch::default());
        calls.time(|| self.act(&mut rig.particles, prepared))?;
        // SAFETY: the queue has waited for the frame before, and the pass leaves the images in the target's layouts.
        unsafe {
            calls.time(|| rig.particles.simulate(cmd, STEP, &mut rig.memory))?;
            rig.screen.pass(cmd, rig.background, || {});
            calls.time(|| rig.particles.render(cmd, &rig.camera, rig.target, &mut rig.memory))?;
        }
        rig.queue.submit(&[], &[])?;
        rig.device.wait_idle();
        self.frame += 1;
        let counts = rig.particles.stats().commands;
        Ok(Sample {
            commands: (counts.draws + counts.dispatches).into(),
            barriers: counts.barriers.into(),
            frame: milliseconds(start.elapsed()),
            calls: milliseconds(calls.on_processor),
            calls_on_clock: milliseconds(calls.on_clock),
            memory: memory(rig) as f64,
            heap: heap::bytes() as f64,
        })
    }

    /// Starts a load when one is due, and returns the one that has finished.
    fn load(&mut self, particles: &Particles) -> Result<Option<PreparedEffect>> {
        let is_due = self.frame.is_multiple_of(FRAMES_BETWEEN_LOADS);
        let finished = self.loading.take_if(|thread| is_due || thread.is_finished());
        let prepared =
            finished.map(|thread| thread.join().map_err(|_| anyhow!("the loader panicked"))).transpose()?;
        if is_due {
            let (loader, number) = (particles.loader(), self.loads);
            self.loading = Some(std::thread::spawn(move || {
                // Each has a curve of another length than those that are loaded.
                let mut effect = Effect::from_toml(include_str!("hit.toml"))?;
                effect.kinds[0].look.size_over_life = vec![Key::new(0.0, 1.0); 1 + number as usize % 16];
                effect.kinds[0].birth.rate = 100.0.into();
                loader.prepare(&effect)
            }));
            self.loads += 1;
        }
        Ok(prepared.transpose()?)
    }

    fn act(&mut self, particles: &mut Particles, prepared: Option<PreparedEffect>) -> Result<()> {
        for number in 0..ONE_SHOTS {
            particles.play(self.hit, scattered(self.frame.wrapping_mul(ONE_SHOTS).wrapping_add(number)))?;
        }
        // A few explosions go off again in each frame.
        for &instance in self.standing.iter().skip(self.frame as usize % 64).step_by(64) {
            if particles.is_finished(instance)? {
                particles.reset(instance)?;
            }
        }
        let Some(prepared) = prepared else { return Ok(()) };
        let start = ThreadTime::now();
        let guest = particles.add_effect(prepared)?;
        self.add_effect_ms.push(milliseconds(start.elapsed()));
        particles.spawn(guest, scattered(self.frame))?;
        self.guests.push_back(guest);
        let excess = self.guests.len().saturating_sub(GUESTS);
        Ok(self.guests.drain(..excess).try_for_each(|guest| particles.unload(guest))?)
    }

    fn end_action(&mut self, particles: &mut Particles) -> Result<()> {
        self.loading.take().into_iter().for_each(|thread| drop(thread.join()));
        Ok(self.guests.drain(..).try_for_each(|guest| particles.unload(guest))?)
    }

    /// The same still view, with the half behind the camera and without it. The rasterizer gets the same quads in
    /// both, so the difference is taken from the stages before it, which are far less noisy.
    fn add_hidden_share(&self, rig: &mut Rig, line: &mut Value) -> Result<()> {
        rig.adjust(|settings| settings.measure = true)?;
        let times = |rig: &mut Rig| -> Result<[f64; 2]> {
            let views = (0..15).map(|_| rig.draw(0.0).and_then(|()| Ok(rig.stats()?.views.remove(0))));
            let views = views.collect::<Result<Vec<_>>>()?;
            let total = |counts: fn(Stage) -> bool| {
                let sum = |view: &ash_particles::ViewStats| {
                    view.times.iter().filter(|time| counts(time.0)).map(|time| milliseconds(time.1)).sum()
                };
                median(&views.iter().map(sum).collect::<Vec<_>>())
            };
            Ok([total(|stage| matches!(stage, Stage::Gather | Stage::Sort)), total(|_| true)])
        };
        let [with_hidden, view_ms] = times(rig)?;
        self.standing.iter().skip(1).step_by(2).try_for_each(|&instance| rig.particles.remove(instance))?;
        let [without, _] = times(rig)?;
        crate::extend(line, json!({ "view_ms": view_ms, "hidden_share": (with_hidden - without) / view_ms }));
        Ok(())
    }
}

/// The library's share of the render thread. Its time on the clock includes waiting for a core.
#[derive(Default)]
struct Stopwatch {
    on_processor: Duration,
    on_clock: Duration,
}

impl Stopwatch {
    fn time<T>(&mut self, call: impl FnOnce() -> T) -> T {
        let (clock, processor, result) = (Instant::now(), ThreadTime::now(), call());
        (self.on_processor, self.on_clock) =
            (self.on_processor + processor.elapsed(), self.on_clock + clock.elapsed());
        result
    }
}

fn memory(rig: &Rig) -> u64 {
    rig.memory.device_bytes + rig.memory.mapped_bytes
}

/// Evenly over what the camera sees, by the R2 sequence.
fn scattered(number: u32) -> Vec3 {
    let [x, y] =
        [3_242_174_889_u32, 2_447_445_413].map(|step| number.wrapping_mul(step) as f32 / u32::MAX as f32);
    vec3(38.0 * x - 19.0, 20.0 * y - 11.0, 0.0)
}

//! Times the loading of effects, in each of the ways that pipelines can be made.

use std::sync::Arc;
use std::time::Instant;

use anyhow::Result;
use ash_particles::{Effect, PipelineCreation, Uses};
use cpu_time::ProcessTime;
use host::{Device, Rig, RigOptions, milliseconds, path_name};
use serde_json::{Value, json};

/// Each time runs from before the service and its target are made until the last effect is loaded. `declared` has the uses
/// of a typical game.
pub fn run(device: &Arc<Device>, declared: RigOptions, effects: &[Effect]) -> Result<Value> {
    let cores = std::thread::available_parallelism().map_or(1, |cores| cores.get().min(256) as u32);
    let ways: [(&str, RigOptions); 4] = [
        ("default", RigOptions { uses: Uses::default(), ..declared }),
        ("declared", declared),
        ("declared_on_threads", RigOptions { pipeline_threads: cores, ..declared }),
        ("on_demand", RigOptions { pipeline_creation: PipelineCreation::OnDemand, ..declared }),
    ];
    let mut line =
        json!({ "scenario": "load", "effects": effects.len(), "threads": cores, "device": device.name });
    for (name, options) in ways {
        let (start, cpu_start) = (Instant::now(), ProcessTime::now());
        let mut rig = Rig::new(device, options)?;
        effects.iter().try_for_each(|effect| rig.particles.load(effect).map(drop))?;
        let [load_ms, cpu_ms] = [start.elapsed(), cpu_start.elapsed()].map(milliseconds);
        line[name] = json!({ "load_ms": load_ms, "cpu_ms": cpu_ms, "pipelines": rig.stats()?.pipelines });
        line["path"] = path_name(rig.particles.path()).into();
    }
    Ok(line)
}

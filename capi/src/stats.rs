//! Counts and times.

use std::ffi::c_char;
use std::time::Duration;

use ash_particles::ash::vk;
use ash_particles::{EffectStats, GpuZone, Stats, ViewStats};

use crate::handles::{AshpEffect, AshpService, AshpView, Handle};
use crate::pointers::{Out, c_structs, char_array};
use crate::result::{AshpResult, Failure};
use crate::settings::AshpTechnique;
use crate::values::CEnum;

c_structs! {
    pub struct AshpStats {
        pipelines: u32,
        frame: u64,
        alive: u64,
        dropped: u64,
        events_lost: u64,
        coarse_steps: u64,
        pipelines_made: u64,
        bytes: u64,
        pool_bytes: u64,
        simulate_nanoseconds: u64,
        draws: u32,
        byte_count_draws: u32,
        dispatches: u32,
        barriers: u32,
    }

    pub struct AshpEffectStats {
        alive: u64,
        dropped: u64,
        bytes: u64,
    }

    pub struct AshpViewStats {
        technique: AshpTechnique,
        lasting_view: AshpView,
        pixels: u64,
        nanoseconds: u64,
        undrawn: u64,
        scale: u32,
        is_short_of_memory: vk::Bool32,
    }

    pub struct AshpGpuZone {
        view_index: i32,
        start: u64,
        end: u64,
        name: [c_char; 32],
    }
}

fn nanoseconds(time: Duration) -> u64 {
    time.as_nanos().try_into().unwrap_or(u64::MAX)
}

#[unsafe(no_mangle)]
extern "C" fn ashp_get_stats(service: AshpService, stats: Out<AshpStats>) -> AshpResult {
    service.call("ashp_get_stats", |particles| {
        let found: &Stats = particles.stats();
        stats.required("stats")?.set(AshpStats {
            pipelines: found.pipelines,
            frame: found.frame,
            alive: found.alive,
            dropped: found.dropped,
            events_lost: found.events_lost,
            coarse_steps: found.coarse_steps,
            pipelines_made: found.pipelines_made,
            bytes: found.bytes,
            pool_bytes: found.pool_bytes,
            simulate_nanoseconds: found.simulate_time.map_or(0, nanoseconds),
            draws: found.commands.draws,
            byte_count_draws: found.commands.byte_count_draws,
            dispatches: found.commands.dispatches,
            barriers: found.commands.barriers,
            ..Default::default()
        });
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_get_effect_stats(
    service: AshpService,
    effect: AshpEffect,
    stats: Out<AshpEffectStats>,
) -> AshpResult {
    service.call("ashp_get_effect_stats", |particles| {
        let EffectStats { alive, dropped, bytes, .. } = particles.effect_stats(effect.required()?)?;
        stats.required("stats")?.set(AshpEffectStats { alive, dropped, bytes, ..Default::default() });
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_get_view_stats(
    service: AshpService,
    index: usize,
    stats: Out<AshpViewStats>,
) -> AshpResult {
    service.call("ashp_get_view_stats", |particles| {
        let slot = stats.required("stats")?;
        let view: &ViewStats = particles.stats().views.get(index).ok_or(Failure::END)?;
        slot.set(AshpViewStats {
            technique: AshpTechnique::of(Some(view.technique)),
            lasting_view: view.id.map(Into::into).unwrap_or_default(),
            pixels: view.pixels.unwrap_or(0),
            nanoseconds: nanoseconds(view.times.iter().map(|&(_, time)| time).sum()),
            undrawn: view.undrawn,
            scale: view.scale,
            is_short_of_memory: view.is_short_of_memory.into(),
            ..Default::default()
        });
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_get_gpu_zone(service: AshpService, index: usize, zone: Out<AshpGpuZone>) -> AshpResult {
    service.call("ashp_get_gpu_zone", |particles| {
        let slot = zone.required("zone")?;
        let &GpuZone { name, view, start, end, .. } =
            particles.stats().zones.get(index).ok_or(Failure::END)?;
        let view_index: i32 = view.map_or(-1, |index| index as i32);
        slot.set(AshpGpuZone { view_index, start, end, name: char_array(name), ..Default::default() });
        Ok(())
    })
}

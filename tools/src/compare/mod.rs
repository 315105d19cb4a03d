//! Answers "feedback or compute, on my device?". `docs/tools.md` has the method.

mod measures;
mod report;
mod trial;
mod verdict;

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use host::{Device, DeviceArgs, path_name, print_line};
use indicatif::{ProgressBar, ProgressStyle};
use measures::Time;
use serde_json::json;
use trial::{Row, Side};
use verdict::verdict;

use crate::outputs::refuse_input;

/// Runs effects on transform feedback and on compute, and says which is faster and whether they agree.
#[derive(Parser)]
pub struct Arguments {
    /// Shipped effects or effect files
    #[arg(value_name = "EFFECT", default_values = ["fire", "fireworks"])]
    effects: Vec<String>,
    /// About how many particles to run, made up of as many instances as that takes
    #[arg(long, value_name = "N", num_args = 1.., value_delimiter = ',', value_parser = clap::value_parser!(u32).range(1..=20_000_000),
        default_values_t = [1_000, 10_000, 100_000, 1_000_000])]
    counts: Vec<u32>,
    /// Print one line of JSON instead of the table
    #[arg(long)]
    json: bool,
    /// Also write a page with plots and pictures
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
    #[command(flatten)]
    device: DeviceArgs,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    run_on(arguments, (&arguments.device).into())
}

/// Runs on the device that `device` describes, whichever the arguments name.
pub fn run_on(arguments: &Arguments, device: host::DeviceOptions) -> Result<()> {
    let effects = arguments.effects.iter().map(|name| host::find_effect(name)).collect::<Result<Vec<_>>>()?;
    if let Some(path) = &arguments.report {
        for (name, effect) in arguments.effects.iter().zip(&effects) {
            refuse_input(path, effect, host::effect_path(name)).context("--report")?;
        }
    }
    let device = Device::new(device)?;
    ensure!(
        device.limits().timestamp_compute_and_graphics != 0,
        "{} has no GPU timestamps to measure with",
        device.name
    );
    let obstacle = device.support.feedback_obstacle();

    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {msg}")?;
    let progress = ProgressBar::new((effects.len() * arguments.counts.len()) as u64).with_style(style);
    let mut rows = Vec::new();
    for (name, effect) in arguments.effects.iter().zip(&effects) {
        let workload = trial::Workload::new(&device, name, effect).with_context(|| name.clone())?;
        for &count in &arguments.counts {
            progress.set_message(format!("{name}, {count}"));
            rows.push(
                workload.measure(&device, count).with_context(|| format!("{name} with {count} particles"))?,
            );
            progress.inc(1);
        }
    }
    progress.finish_and_clear();

    let (verdict, title) = (verdict(&rows, obstacle), format!("{} ({})", device.name, device.driver));
    if arguments.json {
        let rows: Vec<_> = rows.iter().map(row_as_json).collect();
        print_line(
            json!({ "device": device.name, "driver": device.driver, "feedback_obstacle": obstacle, "rows": rows, "verdict": verdict }),
        )?;
    } else {
        print_line(format_args!(
            "{title}\nTimes are medians in milliseconds, ± half the interquartile range.\n"
        ))?;
        print_table(&report::table(&rows))?;
        print_line(format_args!("\n{verdict}"))?;
    }
    if let Some(path) = &arguments.report {
        let page = report::page(&title, &rows, &verdict)?;
        std::fs::write(path, page).with_context(|| format!("could not write {}", path.display()))?;
    }
    ensure!(device.message_count() == 0, "the validation layer sent {} messages", device.message_count());
    verdict::require_agreement(&rows)
}

fn print_table(table: &[Vec<String>]) -> Result<()> {
    let width = |column: usize| table.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    for row in table {
        let cells: Vec<_> =
            row.iter().enumerate().map(|(column, cell)| format!("{cell:>0$}", width(column))).collect();
        print_line(cells.join("  ").trim_end())?;
    }
    Ok(())
}

fn row_as_json(row: &Row) -> serde_json::Value {
    let mut line =
        json!({ "effect": row.effect, "count": row.count, "instances": row.instances, "feedback": null });
    for side @ Side { path, alive, dropped, recording, device_bytes, byte_count_draws, .. } in &row.sides {
        let time = |time: &Time| json!({ "median": time.median, "spread": time.spread });
        line[path_name(*path)] = json!({
            "alive": alive,
            "dropped": dropped,
            "simulate_ms": time(&side.simulate()),
            "draw_ms": time(&side.draw()),
            "record_ms": time(recording),
            "device_bytes": device_bytes,
            "byte_count_draws": byte_count_draws,
        });
    }
    line["particles_agree"] = row.agreement.map(|agreement| agreement.particles_agree()).into();
    line["pictures_agree"] = row.agreement.map(|agreement| agreement.pictures_agree()).into();
    line["psnr_db"] = row.agreement.map(|agreement| agreement.psnr).into();
    line["faster"] = verdict::faster(row).map(path_name).into();
    line
}

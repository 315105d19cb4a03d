//! Checks effect files, with no GPU.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use ash_particles::{Effect, Error};
use clap::Parser;

/// Checks effect files and all that they name, with no GPU. The exit status is 1 if any has an error.
#[derive(Parser)]
pub struct Arguments {
    /// The effect files
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Fail on warnings too
    #[arg(long)]
    deny_warnings: bool,
}

pub fn run(Arguments { files, deny_warnings }: &Arguments) -> Result<()> {
    let is_bad = |file: &&PathBuf| match check(file) {
        Ok(warnings) => *deny_warnings && warnings > 0,
        Err(error) => {
            match error {
                Error::Effect { file: named, line, message, .. } => {
                    report(named.as_deref().unwrap_or(file), line, "error", &message)
                }
                Error::Io { file, cause, .. } => report(&file, None, "error", &cause.to_string()),
                error => report(file, None, "error", &error.to_string()),
            }
            true
        }
    };
    let bad = files.iter().filter(is_bad).count();
    ensure!(bad == 0, "{bad} of {} files failed", files.len());
    Ok(())
}

/// Returns how many warnings it has.
fn check(file: &Path) -> Result<usize, Error> {
    let effect = Effect::from_file(file)?;
    let (footprint, warnings) = (effect.footprint()?, effect.warnings());
    warnings.iter().for_each(|warning| report(file, warning.line_in(file), "warning", &warning.to_string()));
    let memory = indicatif::DecimalBytes(footprint.bytes);
    println!(
        "{}: capacity {} particles, memory {memory} for each instance",
        file.display(),
        footprint.capacity
    );
    Ok(warnings.len())
}

/// As compilers do, so that editors and CI can link to the line.
fn report(file: &Path, line: Option<usize>, level: &str, message: &str) {
    let line = line.map(|line| format!(":{line}")).unwrap_or_default();
    eprintln!("{}{line}: {level}: {message}", file.display());
}

//! Checks effect files, with no GPU.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use ash_particles::{Effect, Error, Footprint};
use clap::Parser;
use host::{print_diagnostic, print_line};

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
    let mut failed: usize = 0;
    for file in files {
        match check(file) {
            Ok((footprint, warnings)) => {
                failed += usize::from(*deny_warnings && warnings > 0);
                print_line(format_args!(
                    "{}: capacity {} particles, memory {} for each instance",
                    file.display(),
                    footprint.capacity,
                    indicatif::DecimalBytes(footprint.bytes)
                ))?;
            }
            Err(errors) => {
                failed += 1;
                errors.into_iter().for_each(|error| report_error(file, error));
            }
        }
    }
    ensure!(failed == 0, "{failed} of {} files failed", files.len());
    Ok(())
}

/// Reports a file's warnings. Returns what one instance of it takes, and how many warnings there were.
fn check(file: &Path) -> Result<(Footprint, usize), Vec<Error>> {
    let effect = Effect::check_file(file)?;
    let (footprint, warnings) = (effect.footprint().map_err(|error| vec![error])?, effect.warnings());
    warnings.iter().for_each(|warning| report(file, warning.line_in(file), "warning", &warning.to_string()));
    Ok((footprint, warnings.len()))
}

fn report_error(file: &Path, error: Error) {
    match error {
        Error::Effect { file: named, line, message, .. } => {
            report(named.as_deref().unwrap_or(file), line, "error", &message)
        }
        Error::Io { file, cause, .. } => report(&file, None, "error", &cause.to_string()),
        error => report(file, None, "error", &error.to_string()),
    }
}

/// Writes a line in the form that compilers use, so that editors and CI can link to the place.
fn report(file: &Path, line: Option<usize>, level: &str, message: &str) {
    let line = line.map(|line| format!(":{line}")).unwrap_or_default();
    print_diagnostic(format_args!("{}{line}: {level}: {message}", file.display()));
}

//! The same as `ash-particles studio`, whose code is in `tools/`.
//!
//! It has Cargo build and run that program. If it called the studio itself, every test of the library would have to build egui
//! and a window system.

use std::process::{Command, ExitCode};

fn main() -> ExitCode {
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or(env!("CARGO").into()));
    cargo.args(["run", "--manifest-path", concat!(env!("CARGO_MANIFEST_DIR"), "/tools/Cargo.toml")]);
    cargo.args((!cfg!(debug_assertions)).then_some("--release"));
    cargo.args(cfg!(feature = "shaderc").then_some("--features=shaderc"));
    cargo.args(["--", "studio"]).args(std::env::args_os().skip(1));
    hand_over(&mut cargo).unwrap_or_else(|error| {
        eprintln!("error: could not run cargo, which builds the studio: {error}");
        ExitCode::FAILURE
    })
}

/// Becomes the command, so that signals and the exit status are the studio's own.
#[cfg(unix)]
fn hand_over(command: &mut Command) -> std::io::Result<ExitCode> {
    Err(std::os::unix::process::CommandExt::exec(command))
}

/// Runs the command, and passes on its exit status.
#[cfg(not(unix))]
fn hand_over(command: &mut Command) -> std::io::Result<ExitCode> {
    Ok(command.status()?.code().map_or(ExitCode::FAILURE, |code| ExitCode::from(code as u8)))
}

//! The `ash-particles` program. `docs/tools.md` is its manual.

use ash_particles_tools::{check, compare, render};
use clap::Parser;

/// Tools for making, rendering and measuring particle effects.
#[derive(Parser)]
#[command(name = "ash-particles", version)]
enum Tool {
    #[cfg(feature = "studio")]
    Studio(ash_particles_tools::studio::Arguments),
    /// Not in this build, which has no window system
    #[cfg(not(feature = "studio"))]
    Studio {
        #[arg(hide = true, allow_hyphen_values = true)]
        ignored: Vec<String>,
    },
    Render(render::Arguments),
    Compare(compare::Arguments),
    Check(check::Arguments),
}

fn main() -> std::process::ExitCode {
    host::exit_with(match Tool::parse() {
        #[cfg(feature = "studio")]
        Tool::Studio(arguments) => ash_particles_tools::studio::run(arguments),
        #[cfg(not(feature = "studio"))]
        Tool::Studio { .. } => {
            Err(anyhow::anyhow!("this build has no window system: install it with the `studio` feature"))
        }
        Tool::Render(arguments) => render::run(&arguments),
        Tool::Check(arguments) => check::run(&arguments),
        Tool::Compare(arguments) => compare::run(&arguments),
    })
}

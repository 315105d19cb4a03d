//! The same as `ash-particles studio`, whose code is in `tools/`.

use ash_particles_tools::studio::{Arguments, run};
use clap::Parser;

fn main() -> std::process::ExitCode {
    host::exit_with(run(Arguments::parse()))
}

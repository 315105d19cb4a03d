//! The same as `ash-particles compare`, whose code is in `tools/`.

use ash_particles_tools::compare::{Arguments, run};
use clap::Parser;

fn main() -> std::process::ExitCode {
    host::exit_with(run(&Arguments::parse()))
}

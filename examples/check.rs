//! The same as `ash-particles check`, whose code is in `tools/`.

use ash_particles_tools::check::{Arguments, run};
use clap::Parser;

fn main() -> std::process::ExitCode {
    host::exit_with(run(&Arguments::parse()))
}

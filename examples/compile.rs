//! Compiles an effect's own GLSL, so that builds without shaderc can load it.

use std::path::PathBuf;

use ash_particles::Effect;
use clap::Parser;

/// Compiles the GLSL of effect files, and saves the result beside it. Needs `--features shaderc`.
#[derive(Parser)]
struct Arguments {
    /// Effect files
    #[arg(required = true)]
    effects: Vec<PathBuf>,
    /// Accepted as in the other examples; compiling needs no device
    #[arg(long, value_name = "NAME")]
    device: Option<String>,
}

fn main() -> std::process::ExitCode {
    host::exit_with(Arguments::parse().effects.iter().try_for_each(|path| {
        let mut effect = Effect::from_file(path)?;
        effect.warnings().iter().for_each(|warning| eprintln!("warning: {}: {warning}", path.display()));
        effect.compile()?;
        Ok(effect.save(path)?)
    }))
}

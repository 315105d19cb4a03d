//! Printing that does not panic, as `println!` does when its reader has gone or the disk is full.

use std::fmt::Display;
use std::io::{ErrorKind, Write, stderr, stdout};
use std::process::ExitCode;

use anyhow::{Context, Result};

/// Writes a line to standard output. A reader that has seen enough, such as `head`, is no error.
pub fn print_line(text: impl Display) -> Result<()> {
    match writeln!(stdout(), "{text}") {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written.context("could not write to standard output"),
    }
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub fn print_diagnostic(text: impl Display) {
    _ = writeln!(stderr(), "{text}");
}

/// Prints an error on one line, with its causes.
pub fn exit_with(result: Result<()>) -> ExitCode {
    result
        .inspect_err(|error| print_diagnostic(format_args!("error: {error:#}")))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

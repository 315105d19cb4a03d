//! What the tests of the passes over SPIR-V share.
#![allow(clippy::unwrap_used, clippy::expect_used, reason = "it is test code")]

use std::io::Write;
use std::process::{Command, Stdio};

use super::module::{Module, words};
use super::specialization::Constants;
use crate::effect::feature::Feature;
use crate::hash::derive;

/// Runs a program of the system's on some input, and returns its output.
fn pipe(program: &str, arguments: &[&str], input: &[u8]) -> Vec<u8> {
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().expect("glslc and spirv-tools are needed: run scripts/test");
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "{program}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

/// `optimization` is a flag of glslc's.
pub fn compute_shader(source: &str, optimization: &str) -> Module {
    let arguments = ["--target-env=vulkan1.1", "-fshader-stage=comp", optimization, "-o", "-", "-"];
    Module::parse(&words(&pipe("glslc", &arguments, source.as_bytes()))).unwrap()
}

pub fn assert_valid(module: &Module) {
    pipe("spirv-val", &["--target-env", "vulkan1.1", "-"], bytemuck::cast_slice(&module.words()));
}

/// Constants that leave much of any shader, with about half of the features.
pub fn busy_constants(seed: u32) -> Constants {
    let is_taken = |feature: &Feature| derive(seed, *feature as u32).is_multiple_of(2);
    let features = Feature::ALL.iter().copied().filter(is_taken).collect();
    Constants { features, job: 1, shading: 5, forms: 7, extras: 15, captured_rows: 3, ..Constants::NONE }
}

//! The tests of a user's crate, whose `main.rs` is the minimal host. `scripts/test-package` builds and runs it.

use std::io::BufReader;
use std::process::Command;

use ash_particles::Effect;
use ash_particles::effect::{Glsl, Sprite};

#[test]
fn it_renders_fire() {
    assert!(Command::new(env!("CARGO_BIN_EXE_user")).args(["--output", "fire.png"]).status().unwrap().success());
    let mut reader = png::Decoder::new(BufReader::new(std::fs::File::open("fire.png").unwrap())).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut bytes).unwrap();
    let flames = bytes.chunks(4).filter(|pixel| pixel[0] > 240 && pixel[1] > 100 && pixel[1] > pixel[2]).count();
    assert!((2000..20_000).contains(&flames), "{flames} pixels of flame");
}

#[test]
fn compiled_glsl_needs_no_shaderc() {
    Effect::shipped_names().for_each(|name| Effect::shipped(name).unwrap().compile().unwrap());
    Effect::from_file("version_1/every_key.toml").unwrap().compile().unwrap();
}

#[test]
fn what_needs_a_feature_names_it() {
    let mut effect = Effect::shipped("fire").unwrap();
    effect.glsl = Some(Glsl::new("mine.glsl", "void birth(inout Particle particle) {}"));
    assert!(effect.compile().unwrap_err().to_string().contains("`shaderc` feature"));
    assert!(Sprite::from_file("fire.png").unwrap_err().to_string().contains("`images` feature"));
}

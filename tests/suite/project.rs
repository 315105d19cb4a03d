//! What is checked in twice must agree.

use std::fs;
use std::process::Command;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn read(path: &str) -> String {
    fs::read_to_string(format!("{ROOT}/{path}")).unwrap()
}

#[test]
fn the_spirv_is_what_the_build_script_made_of_this_glsl() {
    let sums = Command::new(format!("{ROOT}/scripts/shader-checksums")).output().unwrap().stdout;
    let sums = String::from_utf8(sums).unwrap();
    assert!(
        ["glsl/table.glsl", "spirv/step.comp.spv", "scripts/build-shaders"]
            .iter()
            .all(|file| sums.contains(file))
    );
    assert_eq!(sums, read("spirv/checksums.txt"), "run scripts/build-shaders");
}

#[test]
fn the_readme_shows_the_lines_that_the_minimal_host_compiles() {
    let (example, is_code) =
        (read("examples/embed_minimal.rs"), |line: &&str| !line.is_empty() && !line.starts_with("//"));
    let marked =
        example.split("// particles {").skip(1).flat_map(|part| part.split("// }").next().unwrap().lines());
    let lines: Vec<_> = marked.map(str::trim).filter(is_code).collect();
    assert!((5..=25).contains(&lines.len()), "{} lines", lines.len());

    let readme = read("README.md");
    let shown = readme.split("```rust").nth(1).unwrap().split("```").next().unwrap().lines().map(str::trim);
    assert_eq!(shown.filter(is_code).collect::<Vec<_>>(), lines);
    let elsewhere =
        example.split("// particles {").map(|part| part.rsplit("// }").next().unwrap()).collect::<String>();
    assert!(!elsewhere.contains("particles."), "all the particle code is between the marks");
}

#[test]
fn the_format_reference_names_every_key_and_built_in_sprite() {
    let (reference, file) = (
        read("docs/effect-format.md"),
        read("tests/version_1/every_key.toml")
            + &read("tests/action_keys/action_keys.toml")
            + &read("tests/host_keys/host_keys.toml")
            + &read("tests/game_keys/game_keys.toml")
            + &read("tests/artist_keys/artist_keys.toml")
            + &read("tests/asset_keys/asset_keys.toml")
            + &read("tests/scene_keys/scene_keys.toml"),
    );
    let keys = file.split('=').filter_map(|before| before.trim_end().rsplit([' ', '\n', '.']).next());
    let not_keys = ["lift", "tint", "fade", "birth", "look", "power", "team", "share", "bumps", "sign"];
    let keys = keys.filter(|key| {
        key.chars().all(|letter| letter.is_ascii_lowercase() || letter == '_') && !not_keys.contains(key)
    });
    let mut names: Vec<_> = ash_particles::effect::Sprite::built_in_names().collect();
    ash_particles::effect::Mesh::built_in_names().for_each(|name| names.push(name));
    ash_particles::effect::VectorField::built_in_names().for_each(|name| names.push(name));
    names.extend(keys);
    for name in names {
        assert!(reference.contains(&format!("`{name}`")), "{name}");
    }
}

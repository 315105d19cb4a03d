//! Programs in C and C++, built against the packaged folder and run under the validation layer.

use std::collections::BTreeSet;
use std::fs;
use std::io::{BufRead, BufReader, Lines};
use std::process::{Child, ChildStdout, Command, Stdio};

use ash_particles::ash::vk;
use ash_particles::glam::Vec3;
use ash_particles::{ByteCountDraw, Camera, Effect, SimulationPath};
use host::{Device, DeviceOptions, Rig, RigOptions, ScreenSpec};

use crate::support::{CAPI, Outside, PACKAGE, output_of, quick_build};

const WARNINGS: &str = "-Wall -Wextra -pedantic -Werror";

fn vma_folder() -> String {
    output_of(&mut Command::new(format!("{CAPI}/../scripts/debian-13/vma"))).trim().into()
}

/// The frames of `examples/c_host/main.c`, drawn by the Rust host. It gives the last as sRGB bytes.
fn rust_hosts_picture(path: SimulationPath, seed: u32) -> Vec<u8> {
    let options = DeviceOptions { name: Some("llvmpipe".into()), validate: true, ..Default::default() };
    let screen = ScreenSpec { depth: Some(vk::Format::D16_UNORM), ..ScreenSpec::new(480, 360) };
    let setup =
        RigOptions { seed, byte_count_draw: ByteCountDraw::WhereSafe, ..RigOptions::new(screen, Some(path)) };
    let mut rig: Rig = Rig::new(&Device::new(options).unwrap(), setup).unwrap();
    let camera = Camera::from_arrays(
        &[1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, -2.0, -12.0, 1.0],
        &[1.8, 0.0, 0.0, 0.0, 0.0, -2.4, 0.0, 0.0, 0.0, 0.0, -1.0101, -1.0, 0.0, 0.0, -1.0101, 0.0],
    );
    let wall: [vk::ClearAttachment; 2] = [
        (
            vk::ImageAspectFlags::COLOR,
            vk::ClearValue { color: vk::ClearColorValue { float32: [0.1, 0.1, 0.1, 1.0] } },
        ),
        (
            vk::ImageAspectFlags::DEPTH,
            vk::ClearValue { depth_stencil: vk::ClearDepthStencilValue { depth: 0.5, stencil: 0 } },
        ),
    ]
    .map(|(aspect_mask, clear_value)| vk::ClearAttachment {
        aspect_mask,
        color_attachment: 0,
        clear_value,
    });
    let left = [vk::ClearRect {
        rect: vk::Extent2D { width: 220, height: 360 }.into(),
        base_array_layer: 0,
        layer_count: 1,
    }];

    let fire = rig.particles.load(&Effect::shipped("fire").unwrap()).unwrap();
    let torch = rig.particles.spawn(fire, Vec3::ZERO).unwrap();
    for frame in 0..60 {
        rig.particles.set_transform(torch, Vec3::X * (frame as f32 / 60.0 - 1.0)).unwrap();
        // SAFETY: `frame` gives a command buffer that is recording, and the pass leaves the images in the target's layouts.
        rig.frame(1.0 / 30.0, |rig, cmd| unsafe {
            rig.screen
                .pass(cmd, [0.0, 0.0, 0.02, 1.0], || rig.device.raw.cmd_clear_attachments(cmd, &wall, &left));
            Ok(rig.particles.render(cmd, &camera, rig.target, &mut rig.memory)?)
        })
        .unwrap();
    }
    let picture: Vec<u8> = rig.picture().unwrap().srgb();
    assert_eq!(rig.device.message_count(), 0);
    picture
}

/// How many bytes differ by more than an 8-bit target's rounding explains when additive particles come in another order.
fn bytes_off(picture: &[u8], other: &[u8]) -> usize {
    assert_eq!(picture.len(), other.len());
    picture.iter().zip(other).filter(|&(&one, &other)| one.abs_diff(other) > 3).count()
}

/// Runs a build of the C host, and gives its picture.
fn c_hosts_picture(outside: &Outside, program: &str, path: SimulationPath) -> Vec<u8> {
    let flags: &[&str] = if path == SimulationPath::Feedback { &["--feedback"] } else { &[] };
    let said: String =
        output_of(outside.validated(program).args(["fire.ppm", "--device", "llvmpipe"]).args(flags));
    assert!(said.starts_with(&format!("The path was {}:", host::path_name(path))), "{said}");
    outside.assert_valid();
    fs::read(outside.path("fire.ppm")).unwrap().strip_prefix(b"P6\n480 360\n255\n").unwrap().to_vec()
}

#[test]
fn the_c_host_draws_what_the_rust_host_draws_on_both_paths() {
    let outside = Outside::new();
    outside.build("examples/c_host", &[format!("-DCMAKE_C_FLAGS={WARNINGS}")]);
    for path in [SimulationPath::Compute, SimulationPath::Feedback] {
        let picture: Vec<u8> = c_hosts_picture(&outside, "build/c_host", path);
        assert_eq!(bytes_off(&picture, &rust_hosts_picture(path, 0)), 0, "{path:?}");
        assert!(bytes_off(&picture, &rust_hosts_picture(path, 1)) > 1000, "another seed must look otherwise");
    }
}

#[test]
fn the_c_host_has_at_most_25_lines_of_particle_code_and_the_manual_shows_them() {
    let source: String = fs::read_to_string(format!("{CAPI}/examples/c_host/main.c")).unwrap();
    let parts: Vec<(&str, &str)> =
        source.split("/* particles { */").skip(1).map(|part| part.split_once("/* } */").unwrap()).collect();
    let is_code = |line: &&str| !line.is_empty() && !line.starts_with("/*");
    let lines: Vec<&str> =
        parts.iter().flat_map(|(marked, _)| marked.lines()).map(str::trim).filter(is_code).collect();
    assert!((10..=25).contains(&lines.len()), "{} lines", lines.len());
    assert!(
        parts.iter().all(|(_, rest)| !rest.to_lowercase().contains("ashp")),
        "all the particle code is between the marks"
    );

    let manual: String = fs::read_to_string(format!("{CAPI}/../docs/c-api.md")).unwrap();
    let shown = manual.split("```c\n").nth(1).unwrap().split("```").next().unwrap().lines().map(str::trim);
    assert_eq!(Vec::from_iter(shown.filter(is_code)), lines);
}

#[test]
fn the_manuals_cpp_compiles_without_exceptions() {
    let (outside, manual) = (Outside::new(), fs::read_to_string(format!("{CAPI}/../docs/c-api.md")).unwrap());
    let code: &str = manual.split("```cpp\n").nth(1).unwrap().split("```").next().unwrap();
    let includes: &str =
        "#include <volk.h>\n#include <glm/gtc/type_ptr.hpp>\n#include <cstdio>\n#include <vector>\n";
    fs::write(outside.path("manual.cpp"), [includes, code].concat()).unwrap();
    let mut compiler: Command = outside.command("c++");
    compiler.args([
        "-std=c++17",
        "-fno-exceptions",
        "-fsyntax-only",
        "manual.cpp",
        "-isystem",
        &vma_folder(),
        "-I",
    ]);
    output_of(compiler.arg(PACKAGE.join("include")).args(WARNINGS.split(' ')));
}

#[test]
fn the_c_tests_are_clean_under_address_sanitizer_on_both_paths() {
    let outside = Outside::new();
    outside.build("tests/c", &[]);
    for program in ["bad_arguments", "lifetime", "drawing", "owners"] {
        for path in ["feedback", "compute"] {
            let mut command: Command = outside.validated(&format!("build/{program}"));
            output_of(command.arg(path).env("ASAN_OPTIONS", "detect_leaks=1"));
            outside.assert_valid();
        }
    }
}

/// A program whose lines are read as it runs. It is killed if the test fails.
struct Running(Child, Lines<BufReader<ChildStdout>>);

impl Running {
    fn new(command: &mut Command) -> Self {
        let mut child: Child =
            command.stdout(Stdio::piped()).spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let lines = BufReader::new(child.stdout.take().unwrap()).lines();
        Self(child, lines)
    }

    /// The first of its next 300 lines that is wanted.
    fn line(&mut self, is_wanted: impl Fn(&str) -> bool) -> String {
        self.1
            .by_ref()
            .take(300)
            .map(Result::unwrap)
            .find(|line| is_wanted(line))
            .expect("the program never said so")
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

#[test]
fn the_cpp_host_draws_in_a_window_through_volk_and_vma_on_both_paths() {
    let outside = Outside::new();
    let vma: String = format!("-DVMA_INCLUDE_DIR={}", vma_folder());
    outside.build(
        "examples/cpp_host",
        &[vma, format!("-DCMAKE_CXX_FLAGS={WARNINGS} -Wno-missing-field-initializers")],
    );
    let needed: String = output_of(outside.command("ldd").arg("build/cpp_host"));
    assert!(needed.contains("libash_particles_c.so") && !needed.contains("vulkan"), "{needed}");

    let mut server = Running::new(Command::new("Xvfb").args([
        "-displayfd",
        "1",
        "-screen",
        "0",
        "800x600x24",
        "-noreset",
        "-nolisten",
        "tcp",
    ]));
    let display: String = format!(":{}", server.line(|_| true));
    let xdotool =
        |words: &str| output_of(Command::new("xdotool").args(words.split(' ')).env("DISPLAY", &display));
    for (path, flags) in [("feedback", &[][..]), ("compute", &["--compute"])] {
        let mut command: Command = outside.validated("build/cpp_host");
        let mut host = Running::new(
            command.args(["--device", "llvmpipe", "--effect", "smoke"]).args(flags).env("DISPLAY", &display),
        );
        // None of its three counts is 0 once the second effect has been loaded and drawn.
        host.line(|line| line.starts_with(&format!("{path} path at 640x480")) && !line.contains(" 0 "));
        let window: String = xdotool("search --name ash-particles").trim().into();
        xdotool(&format!("windowsize {window} 400 500"));
        host.line(|line| line.contains("at 400x500") && !line.contains(" 0 "));
        xdotool(&format!("windowfocus {window} key Escape"));
        assert!(host.0.wait().unwrap().success());
        outside.assert_valid();
    }
}

#[test]
fn the_package_exports_the_header_needs_no_vulkan_and_works_through_pkg_config() {
    let (outside, library) = (Outside::new(), PACKAGE.join("lib/libash_particles_c.so"));
    let header: String = fs::read_to_string(PACKAGE.join("include/ash_particles.h")).unwrap();
    let declarations =
        header.lines().filter(|line| !line.starts_with([' ', '/', '#']) && !line.starts_with("typedef"));
    let declared: BTreeSet<&str> =
        declarations.filter_map(|line| line[line.find("ashp_")?..].split('(').next()).collect();
    let symbols: String = output_of(outside.command("nm").arg("-D").arg(&library));
    assert_eq!(
        BTreeSet::from_iter(symbols.lines().filter_map(|line| Some(line.split_once(" T ")?.1))),
        declared
    );
    assert!(!symbols.contains(" vk") && !output_of(outside.command("ldd").arg(&library)).contains("vulkan"));

    let source: &str = "#include <volk.h>\n#include <ash_particles_vma.h>\nint main(void) { return ashp_version() != ASHP_VERSION; }\n";
    fs::write(outside.path("version.c"), source).unwrap();
    for linking in
        ["$(pkg-config --libs ash_particles)", "-static $(pkg-config --static --libs ash_particles)"]
    {
        let script: String = format!(
            "cc -std=c99 {WARNINGS} -isystem {} version.c $(pkg-config --cflags ash_particles) {linking} && ./a.out",
            vma_folder()
        );
        let mut shell: Command = outside.command("sh");
        output_of(
            shell
                .args(["-c", &script])
                .env("PKG_CONFIG_PATH", PACKAGE.join("lib/pkgconfig"))
                .env("LD_LIBRARY_PATH", PACKAGE.join("lib")),
        );
    }
}

#[test]
fn a_cmake_project_can_build_the_library_from_the_checkout() {
    // The package is built first, so that Cargo does not change its libraries while they are being installed.
    let (outside, _) = (Outside::new(), &*PACKAGE);
    let project: String = format!(
        "cmake_minimum_required(VERSION 3.18)\nproject(game C)\nadd_subdirectory(\"{CAPI}\" particles)\n\
         add_executable(game game.c)\ntarget_link_libraries(game ash_particles::ash_particles)\n"
    );
    fs::write(outside.path("CMakeLists.txt"), project).unwrap();
    fs::write(
        outside.path("game.c"),
        "#include <ash_particles.h>\nint main(void) { return ashp_version() != ASHP_VERSION; }\n",
    )
    .unwrap();
    output_of(Command::new("cmake").args(["-B", "build"]).args(quick_build()).current_dir(outside.path("")));
    output_of(Command::new("cmake").args(["--build", "build"]).current_dir(outside.path("")));
    output_of(&mut outside.command(outside.path("build/game")));
}

//! The packaged folder, and building and running programs against it outside the checkout.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;

use tempfile::TempDir;

pub const CAPI: &str = env!("CARGO_MANIFEST_DIR");

/// The tests build the library without optimization, and beside the dependencies that the workspace has compiled.
pub fn quick_build() -> [String; 3] {
    [
        "-DASH_PARTICLES_CARGO_PROFILE=dev".into(),
        "-DASH_PARTICLES_CARGO_FLAGS=--config;profile.dev.package.ash-particles.opt-level=0".into(),
        format!(
            "-DASH_PARTICLES_CARGO_TARGET_DIR={}",
            Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap().display()
        ),
    ]
}

/// What `scripts/package-c` installed. It has been moved since, as a folder that is handed to others is.
pub static PACKAGE: LazyLock<PathBuf> = LazyLock::new(|| {
    let [installed, moved] =
        ["installed", "package"].map(|name| Path::new(env!("CARGO_TARGET_TMPDIR")).join(name));
    output_of(Command::new(format!("{CAPI}/../scripts/package-c")).arg(&installed).args(quick_build()));
    if moved.exists() {
        fs::remove_dir_all(&moved).unwrap();
    }
    fs::rename(installed, &moved).unwrap();
    moved
});

/// What a command that must succeed printed.
#[track_caller]
pub fn output_of(command: &mut Command) -> String {
    let Output { status, stdout, stderr } =
        command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert!(status.success(), "{command:?}: {status}\n{stdout}\n{stderr}");
    stdout
}

/// A folder outside the checkout, with copies of the C and C++ examples and tests.
pub struct Outside(TempDir);

impl Outside {
    pub fn new() -> Self {
        let folder: TempDir = tempfile::tempdir().unwrap();
        output_of(
            Command::new("cp").arg("-r").args(["examples", "tests"]).arg(folder.path()).current_dir(CAPI),
        );
        let settings: &str = "khronos_validation.report_flags = error,warn,perf\n\
            khronos_validation.debug_action = VK_DBG_LAYER_ACTION_LOG_MSG\n\
            khronos_validation.log_filename = validation.log\n\
            khronos_validation.enables = VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT\n";
        fs::write(folder.path().join("vk_layer_settings.txt"), settings).unwrap();
        Self(folder)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// A command that runs here, where no Rust can be found.
    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let path = env::var_os("PATH").unwrap();
        let without_rust = env::split_paths(&path)
            .filter(|folder| folder == Path::new("/usr/bin") || !folder.join("cargo").exists());
        let mut command = Command::new(program.as_ref());
        command
            .current_dir(&self.0)
            .env("PATH", env::join_paths(without_rust).unwrap())
            .env_remove("LD_LIBRARY_PATH");
        command
    }

    /// Builds a CMake project against the packaged folder, into `build`.
    pub fn build(&self, project: &str, settings: &[String]) {
        let prefix: String = format!("-DCMAKE_PREFIX_PATH={}", PACKAGE.display());
        output_of(self.command("cmake").args(["-S", project, "-B", "build", &prefix]).args(settings));
        output_of(self.command("cmake").args(["--build", "build"]));
    }

    /// A command for a program here, under the validation layer.
    pub fn validated(&self, program: &str) -> Command {
        let mut command: Command = self.command(self.path(program));
        command.env("VK_INSTANCE_LAYERS", "VK_LAYER_KHRONOS_validation").env_remove("VK_LAYER_SETTINGS_PATH");
        command
    }

    /// Checks that the layer has run, which leaves its log, and has had nothing to say.
    #[track_caller]
    pub fn assert_valid(&self) {
        assert_eq!(
            fs::read_to_string(self.path("validation.log")).expect("the validation layer did not run"),
            ""
        );
        fs::remove_file(self.path("validation.log")).unwrap();
    }
}

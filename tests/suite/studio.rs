//! The studio in a real window under Xvfb, worked by xdotool.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use ash_particles::Effect;

use crate::examples::example;

const RED: [u8; 3] = [255, 0, 0];
const GREEN: [u8; 3] = [0, 255, 0];
const BLUE: [u8; 3] = [0, 0, 255];
/// Behind an error's text.
const ERROR: [u8; 3] = [90, 0, 0];
const SQUARE: &str = "version = 1\n\n# My square\n[[kind]]\nlook.size = 1 # not too large\nlook.color = [1, 0, 0, 1]\n\
    look.blend = 'blended'\nlife = 1000\nbirth.bursts = [{ count = 1 }]\nbirth.offset = [0, 2, 0]\n";

/// Killed when dropped, so that a failed test leaves nothing running.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

struct Desktop {
    studio: Process,
    _server: Process,
    display: String,
    screen: PathBuf,
    window: String,
}

impl Desktop {
    fn open(folder: &Path, arguments: &[&str]) -> Self {
        let mut server = Command::new("Xvfb");
        server
            .args([
                "-displayfd",
                "1",
                "-screen",
                "0",
                "1280x800x24",
                "-noreset",
                "-nolisten",
                "tcp",
                "-fbdir",
            ])
            .arg(folder);
        let mut server = Process(
            server
                .stdout(Stdio::piped())
                .stderr(Stdio::null())
                .spawn()
                .expect("Xvfb is needed: run scripts/test"),
        );
        let display = format!(
            ":{}",
            BufReader::new(server.0.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap()
        );

        let mut studio = example("studio");
        studio.args(arguments).args(["--device", "llvmpipe", "--validate"]).current_dir(folder);
        let studio = Process(
            studio
                .env("DISPLAY", &display)
                .env_remove("WAYLAND_DISPLAY")
                .env("WINIT_X11_SCALE_FACTOR", "1")
                .spawn()
                .unwrap(),
        );
        let mut desktop = Self {
            studio,
            _server: server,
            display,
            screen: folder.join("Xvfb_screen0"),
            window: String::new(),
        };
        let find = |desktop: &Self| desktop.xdotool("search --name ash-particles");
        desktop.wait("a window", |desktop| !find(desktop).is_empty());
        desktop.window = find(&desktop);
        desktop.xdotool("windowfocus WINDOW");
        desktop
    }

    fn xdotool(&self, words: &str) -> String {
        let output = Command::new("xdotool")
            .args(words.replace("WINDOW", &self.window).split(' '))
            .env("DISPLAY", &self.display)
            .output();
        String::from_utf8(output.unwrap().stdout).unwrap().trim().into()
    }

    /// How many pixels of the screen are within a shade of a colour.
    fn count(&self, [red, green, blue]: [u8; 3]) -> usize {
        let dump = fs::read(&self.screen).unwrap();
        let is_close = |pixel: &&[u8]| pixel.iter().zip([blue, green, red]).all(|(a, b)| a.abs_diff(b) <= 2);
        dump[dump.len() - 1280 * 800 * 4..].chunks(4).filter(is_close).count()
    }

    fn title(&self) -> String {
        self.xdotool("getwindowname WINDOW")
    }

    /// The limit is only there to end a test that has failed.
    #[track_caller]
    fn wait(&self, what: &str, has_happened: impl Fn(&Self) -> bool) {
        let start = Instant::now();
        while !has_happened(self) {
            assert!(start.elapsed() < Duration::from_secs(60), "never saw {what}");
            std::thread::sleep(Duration::from_millis(100));
        }
    }

    /// Drags the first kind's size to the right, and holds it there until the effect is changed.
    fn enlarge(&self) {
        self.xdotool("mousemove 180 191 sleep 0.3 mousedown 1 sleep 0.3 mousemove 190 191");
        self.wait("a star in the title", |desktop| desktop.title().contains('*'));
        self.xdotool("mouseup 1");
    }

    /// A dialog dims all behind it, and so takes away a pure colour.
    fn wait_for_dialog(&self, is_open: bool, color: [u8; 3]) {
        self.wait("the dialog come or go", |desktop| (desktop.count(color) < 5000) == is_open);
    }

    /// It ends well only if the validation layer said nothing.
    fn quit(mut self) {
        self.xdotool("key ctrl+q");
        self.wait("the window close", |desktop| desktop.xdotool("search --name ash-particles").is_empty());
        assert!(self.studio.0.wait().unwrap().success());
    }
}

#[test]
fn a_slider_changes_the_picture_and_saving_keeps_the_file_as_it_was_written() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("square.toml");
    fs::write(&path, SQUARE).unwrap();
    let desktop = Desktop::open(folder.path(), &["square.toml"]);
    desktop.wait("the square", |desktop| desktop.count(RED) > 10_000);
    let small = desktop.count(RED);
    assert!(!desktop.title().contains('*'), "looking at an effect does not change it");

    desktop.enlarge();
    desktop.wait("a larger square", |desktop| desktop.count(RED) > small * 5 / 4);

    // Neither quitting, nor another effect, nor a change on disk drops the edit unasked.
    for action in ["key ctrl+q", "key n", ""] {
        if action.is_empty() {
            fs::write(&path, format!("{SQUARE}# Theirs\n")).unwrap()
        } else {
            drop(desktop.xdotool(action))
        }
        desktop.wait_for_dialog(true, RED);
        desktop.xdotool("key Escape");
        desktop.wait_for_dialog(false, RED);
        assert!(desktop.title().starts_with("square.toml*"));
    }

    desktop.xdotool("key ctrl+s");
    desktop.wait("the star go", |desktop| !desktop.title().contains('*'));
    let size = Effect::from_file(&path).unwrap().kinds[0].look.size.min;
    assert!(size > 1.1);
    assert_eq!(
        fs::read_to_string(&path).unwrap(),
        SQUARE.replace("size = 1 ", &format!("size = {size:?} ")) + "# Theirs\n"
    );
    desktop.quit();
}

#[test]
fn changes_on_disk_reload_and_a_broken_file_leaves_the_last_good_effect_running() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, bytes: &[u8]| fs::write(folder.path().join(name), bytes).unwrap();
    let dot = |color: [f32; 4]| host::Picture::from_fn(1, 1, |_, _| color.into()).png().unwrap();
    let textured = SQUARE.replace("look.color = [1, 0, 0, 1]", "look.sprites = ['dot.png']");
    write("square.toml", SQUARE.as_bytes());
    let desktop = Desktop::open(folder.path(), &["square.toml"]);
    let wait_for = |color, has_error| {
        desktop.wait(&format!("{color:?}, with an error: {has_error}"), |desktop| {
            desktop.count(color) > 10_000 && (desktop.count(ERROR) > 1000) == has_error
        })
    };
    wait_for(RED, false);

    write("square.toml", textured.as_bytes());
    wait_for(RED, true);
    write("dot.png", &dot([0.0, 1.0, 0.0, 1.0]));
    wait_for(GREEN, false);
    write("dot.png", &dot([0.0, 0.0, 1.0, 1.0]));
    wait_for(BLUE, false);
    if cfg!(feature = "shaderc") {
        write("own.glsl", b"vec4 shade(Pixel pixel) { return pixel.color.bgra; }");
        write("square.toml", format!("{textured}[glsl]\nfile = 'own.glsl'").as_bytes());
        wait_for(RED, false);
        write("own.glsl", b"vec4 shade(Pixel pixel) { return oops; }");
        wait_for(RED, true);
        write("own.glsl", b"vec4 shade(Pixel pixel) { return pixel.color.gbra; }");
        wait_for(GREEN, false);
    }
    desktop.quit();
}

#[test]
fn it_opens_on_fire_and_survives_every_effect_both_paths_resizing_and_hiding() {
    let folder = tempfile::tempdir().unwrap();
    let desktop = Desktop::open(folder.path(), &[]);
    for name in Effect::shipped_names() {
        desktop.wait(name, |desktop| desktop.title().starts_with(&format!("{name} - ")));
        desktop.xdotool(if name == "smoke" { "key p key n" } else { "key n" });
    }
    desktop.wait("fire again", |desktop| desktop.title().starts_with("fire - "));
    // The split view.
    desktop.xdotool("mousemove 1066 130 sleep 0.3 click 1 sleep 0.5");
    for change in [
        "windowsize WINDOW 700 500",
        "windowsize WINDOW 1 1",
        "windowunmap WINDOW",
        "windowmap WINDOW",
        "windowsize WINDOW 1280 800",
    ] {
        desktop.xdotool(&format!("{change} sleep 1"));
    }
    desktop.wait("the whole window drawn", |desktop| desktop.count([0; 3]) < 100_000);
    desktop.xdotool("windowfocus WINDOW sleep 0.3");
    desktop.quit();
}

//! The studio in a real window under Xvfb, worked by xdotool.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use ash_particles::Effect;
use ash_particles::effect::Volume;

/// With how far each channel may be off. Tone mapping and bloom leave no colour of the picture pure.
type Color = ([u8; 3], u8);

const RED: Color = ([245, 15, 15], 20);
/// The red of a stroke that is partly transparent.
const STROKE: Color = ([200, 40, 40], 55);
const GREEN: Color = ([15, 245, 15], 20);
const BLUE: Color = ([15, 15, 245], 20);
/// Behind an error's text.
const ERROR: Color = ([90, 0, 0], 2);
const PANEL: Color = ([20; 3], 1);
const DIMMED_PANEL: Color = ([12; 3], 2);
const COLLIDER_HANDLE: Color = ([255, 160, 40], 8);
/// Fewer than the square covers, and more than any control of its colour does.
const SQUARE_PIXELS: usize = 10_000;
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
    studio: Option<Process>,
    _server: Process,
    display: String,
    /// Where the studio runs, and keeps its drafts. The screen's pixels are there too.
    folder: PathBuf,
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
                "1280x720x24",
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

        let mut desktop =
            Self { studio: None, _server: server, display, folder: folder.into(), window: String::new() };
        desktop.start(arguments);
        desktop
    }

    fn find_window(&self) -> String {
        self.xdotool("search --name ash-particles")
    }

    /// Starts a studio. One that is still running is killed first.
    fn start(&mut self, arguments: &[&str]) {
        self.studio = None;
        self.wait("the old window close", |desktop| desktop.find_window().is_empty());
        let mut studio = Command::new(env!("CARGO_BIN_EXE_ash-particles"));
        studio
            .arg("studio")
            .args(arguments)
            .args(["--device", "llvmpipe", "--validate"])
            .current_dir(&self.folder)
            .env("DISPLAY", &self.display)
            .env_remove("WAYLAND_DISPLAY")
            .env("XDG_STATE_HOME", self.folder.join(".state"))
            .env("WINIT_X11_SCALE_FACTOR", "1");
        self.studio = Some(Process(studio.spawn().unwrap()));
        self.wait("a window", |desktop| !desktop.find_window().is_empty());
        self.window = self.find_window();
        self.xdotool("windowfocus WINDOW");
    }

    fn xdotool(&self, words: &str) -> String {
        let output = Command::new("xdotool")
            .args(words.replace("WINDOW", &self.window).split(' '))
            .env("DISPLAY", &self.display)
            .output();
        String::from_utf8(output.unwrap().stdout).unwrap().trim().into()
    }

    /// The pixels of the screen that have a colour, in reading order.
    fn find(&self, ([red, green, blue], tolerance): Color) -> Vec<[usize; 2]> {
        let dump = fs::read(self.folder.join("Xvfb_screen0")).unwrap();
        let is_close =
            |pixel: &[u8]| pixel.iter().zip([blue, green, red]).all(|(a, b)| a.abs_diff(b) <= tolerance);
        let pixels = dump[dump.len() - 1280 * 720 * 4..].chunks(4).enumerate();
        pixels.filter(|(_, pixel)| is_close(pixel)).map(|(index, _)| [index % 1280, index / 1280]).collect()
    }

    fn count(&self, color: Color) -> usize {
        self.find(color).len()
    }

    /// The pixels of a colour, once they have stayed the same for a second after `nudge`, and are `wanted`.
    #[track_caller]
    fn settled(&self, color: Color, nudge: &str, wanted: impl Fn(&[[usize; 2]]) -> bool) -> Vec<[usize; 2]> {
        self.wait("the picture stand still", |desktop| {
            desktop.xdotool(nudge);
            let before = desktop.find(color);
            std::thread::sleep(Duration::from_secs(1));
            !before.is_empty() && wanted(&before) && desktop.find(color) == before
        });
        self.find(color)
    }

    fn title(&self) -> String {
        self.xdotool("getwindowname WINDOW")
    }

    /// The limit is only there to end a test that has failed.
    #[track_caller]
    fn wait(&self, what: &str, has_happened: impl Fn(&Self) -> bool) {
        let start = Instant::now();
        while !has_happened(self) {
            assert!(start.elapsed() < Duration::from_secs(240), "never saw {what}");
            std::thread::sleep(Duration::from_millis(100));
        }
    }

    fn click(&self, [x, y]: [usize; 2]) {
        self.xdotool(&format!("mousemove {x} {y} sleep 0.4 click 1 sleep 0.6"));
    }

    /// Brings a key of the first kind to the first row of the right panel.
    fn search(&self, key: &str) {
        self.xdotool(&format!("key ctrl+f sleep 0.6 type {key}"));
        self.xdotool("sleep 0.6 key Return sleep 0.3");
    }

    /// Replaces the text of a field.
    fn enter(&self, field: [usize; 2], text: &str) {
        self.click(field);
        self.xdotool(&format!("key ctrl+a sleep 0.3 type -- {text}"));
        self.xdotool("sleep 0.3 key Return sleep 0.3");
    }

    /// Drags the first kind's size to the right, and holds it there until the effect is changed.
    fn enlarge(&self) {
        self.search("size");
        self.xdotool("mousemove 1087 137 sleep 0.4 mousedown 1 sleep 0.4 mousemove 1093 137");
        self.wait("a star in the title", |desktop| desktop.title().contains('*'));
        self.xdotool("mouseup 1");
    }

    /// A dialog dims the panels behind it.
    #[track_caller]
    fn wait_for_dialog(&self, is_open: bool) {
        self.wait("the dialog come or go", |desktop| {
            desktop.find(if is_open { DIMMED_PANEL } else { PANEL }).contains(&[1278, 700])
        });
    }

    /// Types a name into the dialog that is opening. It waits for the dialog, since without one the letters would be shortcuts.
    fn answer(&self, name: &str) {
        self.wait_for_dialog(true);
        self.xdotool(&format!("sleep 1 key ctrl+a sleep 0.3 type {name}"));
        self.xdotool("sleep 0.5 key Return");
    }

    /// Answers the dialog that a shortcut opens with a file's name.
    fn choose_file(&self, shortcut: &str, name: &str) {
        self.wait_for_dialog(false);
        self.xdotool(&format!("key {shortcut}"));
        self.answer(name);
    }

    /// Presses a key until the title is as wanted, since a key that comes as a dialog opens or closes is lost.
    #[track_caller]
    fn press_until(&self, key: &str, is_wanted: impl Fn(&str) -> bool) {
        self.wait(&format!("what {key} does"), |desktop| {
            desktop.xdotool(&format!("key {key} sleep 0.5"));
            is_wanted(&desktop.title())
        });
    }

    fn save(&self) {
        self.press_until("ctrl+s", |title| !title.contains('*'));
    }

    /// Waits until the effect runs as it has been edited. Until then the window's frames can be too slow to type into.
    #[track_caller]
    fn wait_for_work(&self) {
        self.wait("the effect run", |desktop| !desktop.title().contains("working"));
    }

    /// It ends well only if the validation layer said nothing.
    fn quit(mut self) {
        self.xdotool("key ctrl+q");
        self.wait("the window close", |desktop| desktop.find_window().is_empty());
        assert!(self.studio.as_mut().unwrap().0.wait().unwrap().success());
    }
}

#[test]
fn a_slider_changes_the_picture_and_saving_keeps_the_file_as_it_was_written() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("square.toml");
    fs::write(&path, SQUARE).unwrap();
    let desktop = Desktop::open(folder.path(), &["square.toml"]);
    desktop.wait("the square", |desktop| desktop.count(RED) > SQUARE_PIXELS);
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
        desktop.wait_for_dialog(true);
        desktop.xdotool("key Escape");
        desktop.wait_for_dialog(false);
        assert!(desktop.title().starts_with("square.toml*"));
    }

    desktop.save();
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
            desktop.count(color) > SQUARE_PIXELS && (desktop.count(ERROR) > 1000) == has_error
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
    // The split view, in the tab of the cost.
    desktop.click([1056, 38]);
    desktop.click([1038, 260]);
    desktop.wait_for_work();
    for change in [
        "windowsize WINDOW 700 500",
        "windowsize WINDOW 1 1",
        "windowunmap WINDOW",
        "windowmap WINDOW",
        "windowsize WINDOW 1280 720",
    ] {
        desktop.xdotool(&format!("{change} sleep 1"));
    }
    desktop.wait("the whole window drawn", |desktop| desktop.count(([0; 3], 2)) < 100_000);
    desktop.xdotool("windowfocus WINDOW sleep 0.3");
    desktop.quit();
}

#[test]
fn open_edit_undo_scrub_drag_a_collider_save_and_reopen() {
    const BALL: &str = "version = 1\nview = { eye = [0, 2, 7], look_at = [0, 2, 0] }\n\n[[kind]]\nlife = 2\n\
        birth = { bursts = [{ count = 1 }], offset = [-2, 3, 0], velocity = [2, 0, 0] }\n\
        look = { size = 1, color = [1, 0, 0, 1], blend = 'blended' }\n\
        motion.colliders = [{ shape = { type = 'sphere', center = [0, 1, 0], radius = 0.5 }, bounce = 1 }]\n";
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("ball.toml");
    fs::write(&path, BALL).unwrap();
    let desktop = Desktop::open(folder.path(), &["waterfall", "--scene", "terrain"]);
    let open = || {
        desktop.choose_file("ctrl+o", "ball.toml");
        desktop.wait("the file open", |desktop| desktop.title().starts_with("ball.toml - "));
    };
    // In a timeline of 2 s. A click that comes as a dialog closes is lost, so it is repeated.
    let scrub =
        |seconds: f32| format!("mousemove {} 560 sleep 0.3 click 1 sleep 0.3", 118.0 + 367.5 * seconds);
    let left = |pixels: &[[usize; 2]]| pixels[0][0];
    let at =
        |seconds, x: usize| desktop.settled(RED, &scrub(seconds), |pixels| left(pixels).abs_diff(x) < 12);
    open();

    // Forward, back, and forward to the very same picture. A metre is 86 pixels, from the middle at 559.
    let late = at(1.5, 602);
    at(0.25, 387);
    assert!(at(1.5, 602) == late);

    desktop.enlarge();
    desktop.wait("a larger square", |desktop| desktop.count(RED) > late.len() * 5 / 4);
    desktop.xdotool("sleep 0.5 key ctrl+z");
    desktop.wait("the edit undone", |desktop| desktop.find(RED) == late && !desktop.title().contains('*'));
    desktop.xdotool("key ctrl+y");
    desktop.wait("it done again", |desktop| desktop.title().contains('*'));
    desktop.xdotool("key ctrl+z");

    // Up into the square's way, from which it then bounces back.
    let handles = desktop.settled(COLLIDER_HANDLE, "sleep 0", |_| true);
    let [x, y] = *handles.iter().min().unwrap();
    desktop.xdotool(&format!(
        "mousemove {} {y} sleep 0.4 mousedown 1 sleep 0.4 mousemove_relative -- 0 -90 sleep 0.4",
        x + 4
    ));
    desktop.xdotool("mousemove_relative -- 0 -82 sleep 0.6 mouseup 1 mousemove 800 450");
    let bounced = desktop.settled(RED, "sleep 0.5", |pixels| (310..400).contains(&left(pixels)));

    desktop.save();
    let saved = Effect::from_file(&path).unwrap();
    let Volume::Sphere { center, radius: 0.5 } = saved.kinds[0].motion.colliders[0].shape else {
        panic!("{saved:?}")
    };
    assert!(
        center.abs_diff_eq([0.0, 3.0, 0.0].into(), 0.1) && saved.kinds[0].look.size == 1.0.into(),
        "{center}"
    );

    desktop.xdotool("key n");
    desktop.wait("another effect", |desktop| desktop.title().starts_with("fire - "));
    open();
    assert!(at(1.5, left(&bounced)) == bounced);

    // A camera that was moved is saved as the view.
    desktop.xdotool("mousemove 800 450 sleep 0.3 mousedown 1 sleep 0.3 mousemove 700 450 sleep 0.5 mouseup 1 sleep 0.3 key ctrl+s");
    desktop.wait("the view saved", |_| Effect::from_file(&path).unwrap().view.unwrap().eye.x > 2.0);
    desktop.quit();
}

#[test]
fn a_file_that_lacks_its_sprite_is_kept_and_no_other_is_replaced_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let lacking = SQUARE.replace("life =", "look.sprites = ['gone.png']\nlife =");
    fs::write(path("lacking.toml"), &lacking).and(fs::write(path("square.toml"), SQUARE)).unwrap();
    fs::write(path("theirs.v2.png"), "theirs").unwrap();
    let desktop = Desktop::open(folder.path(), &["lacking.toml"]);
    desktop.wait("the error", |desktop| desktop.count(ERROR) > 1000);
    desktop.xdotool("key ctrl+s sleep 1");
    desktop.choose_file("ctrl+o", "square.toml");
    desktop.wait("the square", |desktop| {
        desktop.title().starts_with("square.toml") && desktop.count(RED) > SQUARE_PIXELS
    });
    assert_eq!(fs::read_to_string(path("lacking.toml")).unwrap(), lacking);

    // The question stays, even after another Enter.
    desktop.choose_file("ctrl+e", "theirs.v2");
    desktop.xdotool("sleep 1 key Return sleep 1");
    desktop.wait_for_dialog(true);
    desktop.xdotool("key Escape");
    desktop.wait_for_dialog(false);
    desktop.choose_file("ctrl+e", "mine.v2");
    desktop.wait("the picture", |_| path("mine.v2.png").exists());
    // A key that comes as a dialog closes is lost.
    desktop.wait_for_dialog(false);
    desktop.xdotool("sleep 1");
    assert_eq!(fs::read(path("theirs.v2.png")).unwrap(), b"theirs");
    desktop.quit();
}

#[test]
fn a_blank_effect_becomes_a_saved_slash() {
    // The places of the controls in the rows of the right panel, and in those that are indented under a key.
    let row = |index: usize| 137 + 21 * index;
    let [check_box, number, reset] = [1038, 1149, 1257].map(|x: usize| [x, row(0)]);
    let inner_number = |index: usize| [1167, row(index)];

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("slash.toml");
    let desktop = Desktop::open(folder.path(), &["slash.toml"]);
    desktop.wait_for_work();
    // One particle that stands still.
    desktop.search("bursts");
    desktop.click([960, row(0)]);
    for key in ["rate", "speed", "size"] {
        desktop.search(key);
        desktop.click(reset);
    }
    desktop.search("life");
    desktop.enter(number, "0.5");
    desktop.search("color");
    desktop.enter([1108, row(0)], "#ff0000");
    // It is an arc, along which a sprite sweeps once.
    desktop.search("band");
    desktop.click(check_box);
    desktop.enter(inner_number(2), "2");
    desktop.enter(inner_number(4), "250");
    desktop.search("sprites");
    desktop.click([1090, 166]);
    desktop.answer("sweep");
    desktop.wait_for_dialog(false);
    desktop.search("tiling");
    desktop.click(check_box);
    desktop.enter(inner_number(3), "-0.9");
    desktop.enter(inner_number(5), "4");
    desktop.click([1056, row(8)]);

    // The stroke goes round, so its two halves show on different sides of the picture's middle.
    let sides = [0.1, 0.33].map(|seconds: f32| {
        let scrub: String = format!("mousemove {} 560 sleep 0.3 click 1 sleep 0.3", 118.0 + 1470.0 * seconds);
        desktop.wait_for_work();
        let stroke = desktop.settled(STROKE, &scrub, |pixels| pixels.len() > 300);
        stroke.iter().map(|[x, _]| x).sum::<usize>() / stroke.len() > 559
    });
    assert!(sides[0] != sides[1] && !path.exists());

    desktop.save();
    let written = Effect::from_toml(
        "version = 1\n[[kind]]\nname = 'particles'\nlife = 0.5\nbirth.bursts = [{ count = 1 }]\n\
        [kind.look]\ncolor = [1, 0, 0, 1]\nband = { radii = [0.5, 2], arc = 250 }\nsprites = ['sweep']\n\
        tiling = { offset = [-0.9, 0], scroll = [4, 0], wrap = false }\n",
    );
    assert_eq!(Effect::from_file(&path).unwrap().kinds, written.unwrap().kinds);
    desktop.quit();
}

#[test]
fn unsaved_work_survives_a_crash() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("square.toml");
    fs::write(&path, SQUARE).unwrap();
    let drafts =
        || folder.path().join(".state/ash-particles/drafts").read_dir().into_iter().flatten().flatten();
    let mut desktop = Desktop::open(folder.path(), &["square.toml"]);
    desktop.wait_for_work();
    desktop.wait("a draft", |desktop| {
        desktop.search("size");
        desktop.enter([1149, 137], "2.5");
        drafts().any(|draft| {
            fs::read_to_string(draft.path().join("effect.toml")).is_ok_and(|text| text.contains("size = 2.5"))
        })
    });

    desktop.start(&[]);
    desktop.wait_for_dialog(true);
    desktop.press_until("Return", |title| title.contains("square.toml*"));
    assert_eq!(fs::read_to_string(&path).unwrap(), SQUARE);
    desktop.wait_for_dialog(false);
    desktop.save();
    assert_eq!(fs::read_to_string(&path).unwrap(), SQUARE.replace("size = 1 ", "size = 2.5 "));
    desktop.quit();
    assert_eq!(drafts().count(), 0);
}

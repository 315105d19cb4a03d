//! The examples, run as a user runs them.

use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;

use serde_json::Value;

/// The folder with the examples' programs.
///
/// `scripts/test` builds them with the tests, and names it. Otherwise they are built here, once, because `cargo test` does
/// not always make them, and what an earlier build left would hide that.
static PROGRAMS: LazyLock<PathBuf> = LazyLock::new(|| {
    if let Some(folder) = std::env::var_os("ASH_PARTICLES_TEST_EXAMPLES") {
        return folder.into();
    }
    // The same as this build's, so that the library is not compiled again.
    let features = [
        ("fields", cfg!(feature = "fields")),
        ("images", cfg!(feature = "images")),
        ("meshes", cfg!(feature = "meshes")),
        ("shaderc", cfg!(feature = "shaderc")),
    ];
    let features: Vec<_> = features.into_iter().filter_map(|(name, on)| on.then_some(name)).collect();
    let mut build = Command::new(env!("CARGO"));
    build.args(["build", "--examples", "--features", &features.join(" ")]);
    assert!(build.args((!cfg!(debug_assertions)).then_some("--release")).status().unwrap().success());
    std::env::current_exe().unwrap().ancestors().nth(2).unwrap().join("examples")
});

/// The example, with the validation layer switched on from outside.
pub fn example(name: &str) -> Command {
    let mut command = Command::new(PROGRAMS.join(name));
    command.env("VK_INSTANCE_LAYERS", "VK_LAYER_KHRONOS_validation");
    command.env("VK_LAYER_ENABLES", "VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT");
    command
}

/// What it printed, which has no word from the layer in it.
pub fn run(name: &str, folder: &Path, arguments: &str) -> String {
    let Output { status, stdout, stderr } = example(name)
        .args(arguments.split(' '))
        .current_dir(folder)
        .env("VK_LOADER_DEBUG", "layer")
        .output()
        .unwrap();
    let [said, log] = [stdout, stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert!(
        status.success() && log.contains("libVkLayer_khronos_validation"),
        "{name} {arguments}: {said}{log}"
    );
    assert!(!said.contains("Validation"), "{said}");
    said
}

pub fn json(name: &str, folder: &Path, arguments: &str) -> Value {
    let said = run(name, folder, arguments);
    assert_eq!(said.lines().count(), 1, "{said}");
    serde_json::from_str(&said).unwrap()
}

/// The file's size, and a way to read its pixels.
pub fn read_png(path: &Path) -> ([u32; 2], impl Fn(usize, usize) -> [u8; 3] + use<>) {
    let mut reader =
        png::Decoder::new(BufReader::new(std::fs::File::open(path).unwrap())).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut bytes).unwrap();
    ([frame.width, frame.height], move |x, y| {
        bytes[y * frame.line_size + x * frame.color_type.samples()..][..3].try_into().unwrap()
    })
}

pub fn is_flame([red, green, blue]: [u8; 3]) -> bool {
    red > 240 && green > 150 && green > blue
}

#[test]
fn every_example_has_help_and_takes_a_device() {
    for name in ["render", "bench", "compare", "compile", "offscreen_tables", "embed_minimal", "embed_modern"]
    {
        let output = example(name).arg("--help").output().unwrap();
        assert!(
            output.status.success() && String::from_utf8(output.stdout).unwrap().contains("--device"),
            "{name}"
        );
    }
}

/// The studio itself is tested in `tools/`, so a script stands in for Cargo here.
#[cfg(unix)]
#[test]
fn the_studio_example_hands_its_arguments_and_its_status_to_the_program() {
    use std::os::unix::fs::PermissionsExt;
    let folder = tempfile::tempdir().unwrap();
    let cargo = folder.path().join("cargo");
    std::fs::write(&cargo, "#!/bin/sh\nprintf '%s|' \"$@\"\nexit 7").unwrap();
    std::fs::set_permissions(&cargo, PermissionsExt::from_mode(0o755)).unwrap();
    let output =
        example("studio").args(["my effect.toml", "--device", "a"]).env("CARGO", cargo).output().unwrap();
    let said = String::from_utf8(output.stdout).unwrap();
    let manifest = concat!("run|--manifest-path|", env!("CARGO_MANIFEST_DIR"), "/tools/Cargo.toml|");
    assert!(said.starts_with(manifest) && said.ends_with("|--|studio|my effect.toml|--device|a|"), "{said}");
    assert_eq!((output.status.code(), said.contains("shaderc")), (Some(7), cfg!(feature = "shaderc")));
}

#[test]
fn render_writes_pictures_animations_and_figures() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    for (choice, path) in [
        ("--device llvmpipe", "feedback"),
        ("--device llvmpipe --path compute", "compute"),
        ("--device swiftshader", "compute"),
    ] {
        let line = json(
            "render",
            folder,
            &format!("fire {choice} --seconds 1.5 --fps 20 --size 160x120 --output a.png --validate --json"),
        );
        assert_eq!(
            (&line["path"], &line["alive"], &line["dropped"], &line["validation_messages"]),
            (&path.into(), &200.into(), &0.into(), &0.into())
        );
        // The host has one more, for its scenery.
        assert!((5..=24).contains(&line["pipelines"].as_u64().unwrap()), "{line}");
        let (size, pixel) = read_png(&folder.join("a.png"));
        assert!(
            size == [160, 120] && is_flame(pixel(80, 80)) && !is_flame(pixel(20, 20)),
            "{:?}",
            pixel(80, 80)
        );
    }

    let smoke = |more| {
        json("render", folder, &format!("smoke --device llvmpipe --seconds 0.1 --size 200x150 --json {more}"))
    };
    let (full, low) = (
        smoke("--scene none --resolution full"),
        smoke("--scene none --resolution low --scale 5 --reverse-z --msaa 4"),
    );
    let fenced = smoke("--scene fence --resolution full");
    assert!(
        fenced["particle_pixels"].as_u64().unwrap() < full["particle_pixels"].as_u64().unwrap(),
        "hidden pixels are not shaded"
    );
    let ratio = full["particle_pixels"].as_f64().unwrap() / low["particle_pixels"].as_f64().unwrap();
    assert!((23.0..27.0).contains(&ratio) && low["particle_ms"].as_f64().unwrap() > 0.0, "{full} {low}");

    run(
        "render",
        folder,
        "fire --device llvmpipe --seconds 0.5 --fps 10 --size 40x30 --scene none --output a.GIF",
    );
    let frames =
        gif::DecodeOptions::new().read_info(std::fs::File::open(folder.join("a.GIF")).unwrap()).unwrap();
    assert_eq!(frames.into_iter().map(|frame| frame.unwrap().delay).collect::<Vec<_>>(), [10; 5]);
}

#[test]
fn render_frames_a_file_wherever_its_particles_are_and_follows_the_seed() {
    let folder = tempfile::tempdir().unwrap();
    let far = "version = 1\n[[kind]]\nbirth = { rate = 3000, offset = [500, -80, 0], shape = { type = 'ball', radius = 40 } }\nlook.size = 8";
    std::fs::write(folder.path().join("far.toml"), far).unwrap();
    let picture = |seed| {
        run(
            "render",
            folder.path(),
            &format!("far.toml --device llvmpipe --size 100x100 --scene none --seed {seed}"),
        );
        let (_, pixel) = read_png(&folder.path().join("far.png"));
        assert_eq!(
            [pixel(50, 50), pixel(35, 50), pixel(50, 65), pixel(1, 50), pixel(50, 1)],
            [[255; 3], [255; 3], [255; 3], [0; 3], [0; 3]]
        );
        std::fs::read(folder.path().join("far.png")).unwrap()
    };
    assert!(picture(1) == picture(1) && picture(1) != picture(2));
}

#[test]
fn mistakes_on_the_command_line_get_one_clear_error() {
    for (arguments, words) in [
        ("fire --device swiftshader --path feedback", "no VK_EXT_transform_feedback"),
        ("fier", "did you mean \"fire\""),
        ("none.toml", "none.toml"),
        ("fire --device voodoo", "llvmpipe"),
        ("fire --output a.jpg", ".png or .gif"),
        ("fire --size 0x9", "WIDTHxHEIGHT"),
        ("fire --scale 9", "from 1 to 8"),
        ("fire --msaa 3", "3 samples"),
        ("fire --fps 0", "--fps"),
    ] {
        let output =
            example("render").args(arguments.split(' ')).current_dir(std::env::temp_dir()).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(
            matches!(output.status.code(), Some(1 | 2)) && said.contains(words) && output.stdout.is_empty(),
            "{arguments}: {said}"
        );
    }
}

#[test]
fn bench_has_the_peers_keys_and_its_pictures_are_true() {
    let folder = tempfile::tempdir().unwrap();
    let bench =
        |arguments| json("bench", folder.path(), &format!("{arguments} --device llvmpipe --frames 1"));
    let line = bench("simulate --path compute --count 30000 --floor --png a.png");
    for key in [
        "count",
        "instances",
        "frames",
        "median_ms",
        "min_ms",
        "max_ms",
        "empty_ms",
        "particle_bytes",
        "floor_ms",
    ] {
        assert!(line[key].as_f64().unwrap() > 0.0, "{key}");
    }
    assert_eq!(
        (&line["scenario"], &line["draws"], read_png(&folder.path().join("a.png")).0),
        (&"simulate".into(), &0.into(), [1280, 720])
    );
    assert!(line["alive"].as_u64().unwrap().abs_diff(30_000) <= 1);

    let sparks = bench("sparks --count 20000 --quality --floor");
    assert!(["psnr_db", "quads_psnr_db"].iter().all(|key| sparks[key].as_f64().unwrap() >= 35.0), "{sparks}");
    let variety = bench("variety --quality --floor");
    let count = |key: &str| variety[key].as_u64().unwrap();
    assert!(
        count("draws") + count("dispatches") <= 50 && count("barriers") <= 30 && count("alive") == 20_000,
        "{variety}"
    );
    assert!(variety["psnr_db"].as_f64().unwrap() >= 45.0, "{variety}");
    let game = bench("game --instances 22");
    assert!(game["alive"].as_u64().unwrap() > 2000 && game["dropped"] == 0, "{game}");
    assert_eq!(
        [&bench("mixed --count 2000 --lights 256")["alive"], &bench("forces --count 2000")["alive"]],
        [3000, 2000]
    );
    // Ten effects have each of the forms, and one has children.
    let zoo = bench("zoo --effects 10 --instances 10 --count 60 --floor");
    assert!(zoo["alive"].as_u64().unwrap().abs_diff(600) <= 10, "{zoo}");
    let (smoke, mixed) = (bench("smoke --quality --floor"), bench("mixed --count 2000 --floor"));
    // A floor draws the same shapes, though with other random sizes and a simpler light.
    for line in [&sparks, &variety, &zoo, &smoke, &mixed, &bench("sprites --count 500 --floor")] {
        assert!((0.8..1.25).contains(&line["floor_light"].as_f64().unwrap()), "{line}");
    }
    let sheets = bench("sheets --count 1");
    let [rgba, bc7] = ["rgba", "bc7"].map(|format| sheets[format]["over_pixels"].as_f64().unwrap());
    assert!((1.0..=1.5).contains(&rgba) && (0.25..=0.375).contains(&bc7), "{sheets}");
    let [ours, full] = ["float_psnr_db", "full_float_psnr_db"].map(|key| smoke[key].as_f64().unwrap());
    assert!(ours >= 45.0 && ours > full, "{smoke}");
}

#[test]
fn compare_measures_both_paths_and_keeps_names_as_text_in_its_report() {
    let folder = tempfile::tempdir().unwrap();
    let name = "<img&'x'>.toml";
    std::fs::copy(concat!(env!("CARGO_MANIFEST_DIR"), "/effects/waterfall.toml"), folder.path().join(name))
        .unwrap();
    let line = json(
        "compare",
        folder.path(),
        &format!("{name} --device llvmpipe --counts 300,3000 --json --report r.html"),
    );
    assert!(line["driver"].as_str().unwrap().starts_with("llvmpipe Mesa 2"), "{line}");
    for (row, count) in line["rows"].as_array().unwrap().iter().zip([300.0, 3000.0]) {
        assert_eq!(
            (&row["particles_agree"], &row["pictures_agree"], &row["feedback"]["byte_count_draws"]),
            (&true.into(), &true.into(), &2.into())
        );
        assert!(
            (row["compute"]["alive"].as_f64().unwrap() / count - 1.0).abs() < 0.1
                && row["feedback"]["alive"] == row["compute"]["alive"],
            "{row}"
        );
    }
    let page = std::fs::read_to_string(folder.path().join("r.html")).unwrap();
    assert!(
        page.contains("&lt;img&amp;&#39;x&#39;&gt;.toml") && !page.contains(name) && !page.contains("http")
    );
    assert_eq!((page.matches("<svg").count(), page.matches("src='data:image/png").count()), (2, 3));

    let alone = run("compare", folder.path(), "fire --device swiftshader --counts 400");
    assert!(
        alone
            .trim_end()
            .ends_with("the device has no VK_EXT_transform_feedback, so only compute was measured."),
        "{alone}"
    );
}

#[test]
fn the_minimal_host_shows_fire_beside_its_wall_and_none_through_it() {
    let folder = tempfile::tempdir().unwrap();
    for device in ["llvmpipe", "swiftshader"] {
        run("embed_minimal", folder.path(), &format!("--device {device}"));
        let (_, pixel) = read_png(&folder.path().join("embed_minimal.png"));
        assert!(is_flame(pixel(235, 220)), "{:?}", pixel(235, 220));
        assert!((0..360).all(|y| (0..220).all(|x| pixel(x, y) == pixel(0, 0))));
    }
}

#[test]
fn the_modern_host_shows_one_fire_twice_and_once_behind_its_glass() {
    let folder = tempfile::tempdir().unwrap();
    for (device, path) in [("llvmpipe", "Feedback"), ("swiftshader", "Compute")] {
        // On old lavapipe, its own indirect draws would leave a byte-count draw with four particles.
        let said = run("embed_modern", folder.path(), &format!("--device {device}"));
        assert!(said.starts_with(path) && said.contains(": 214 particles"), "{said}");
        let (_, pixel) = read_png(&folder.path().join("embed_modern.png"));
        let both = |x, y| [pixel(x, y), pixel(360 + x, y)];
        assert!(both(180, 220).into_iter().all(is_flame), "{:?}", both(180, 220));
        let is_wall = |found: [u8; 3]| found.iter().zip(pixel(100, 150)).all(|(a, b)| a.abs_diff(b) <= 1);
        assert!(both(142, 220).into_iter().all(is_wall), "the wall hides it");
        let ([under, _], [side, _]) = (both(205, 80), both(280, 50));
        assert!(
            under[0] > under[2] && side[2] > side[0],
            "the fire and the lamp light the cloud: {under:?} {side:?}"
        );
        assert!(pixel(45, 55)[0] > 200 && pixel(58, 15)[0] > 200 && pixel(25, 40)[0] == 0, "the mask");
        let [open, glazed] = both(215, 200);
        assert!(
            open[0] > open[2]
                && glazed[2] > open[2]
                && glazed[0] < open[0]
                && glazed[0] > pixel(360 + 340, 200)[0],
            "{open:?} {glazed:?}"
        );
        assert!(pixel(180, 330)[1] > pixel(180, 10)[1], "the floor is at the bottom");
    }
}

#[test]
fn render_shows_an_effects_warnings_and_its_dropped_births() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.toml"), "version = 1\ncapacity = 5\n[[kind]]\nbirth.rate = 50")
        .unwrap();
    let output = example("render")
        .args(["a.toml", "--size", "8x8", "--json"])
        .current_dir(folder.path())
        .output()
        .unwrap();
    let (line, said) =
        (serde_json::from_slice::<Value>(&output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap());
    assert!(
        said.contains("warning: a.toml: `capacity` is 5") && said.contains("births found no room"),
        "{said}"
    );
    assert_eq!(line["warnings"].as_array().unwrap().len(), 1);
}

#[test]
fn the_hosts_clustered_lights_colour_the_smoke_just_as_all_its_lights_would() {
    let folder = tempfile::tempdir().unwrap();
    let pictures = ["--path feedback", "--path compute --unclustered"].map(|arguments| {
        run("host_lights", folder.path(), &format!("--device llvmpipe --output lit.png {arguments}"));
        read_png(&folder.path().join("lit.png")).1
    });
    let places = || (0..360).flat_map(|y| (0..640).map(move |x| (x, y)));
    let differs = |&(x, y): &(usize, usize)| {
        (0..3).any(|channel| pictures[0](x, y)[channel].abs_diff(pictures[1](x, y)[channel]) > 2)
    };
    assert_eq!(places().filter(differs).count(), 0);
    // The lamps are red on the left, green in the middle and blue on the right.
    for (channel, columns) in [60..200, 270..370, 440..580].into_iter().enumerate() {
        let sums = [0, 1, 2].map(|channel| {
            places()
                .filter(|(x, _)| columns.contains(x))
                .map(|(x, y)| u32::from(pictures[0](x, y)[channel]))
                .sum::<u32>()
        });
        assert!(sums[channel] > 500_000 && Some(&sums[channel]) == sums.iter().max(), "{sums:?}");
    }
}

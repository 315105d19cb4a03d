//! How the tools treat a user's own file: framing, `render`'s flags, `check`, the schema and the tutorial.

use std::fs;
use std::path::Path;
use std::process::Stdio;

use ash_particles::Effect;
use ash_particles::glam::{Vec3, vec3};
use host::{Picture, Scene, ScreenSpec, Shot};

use crate::examples::{example, json, read_png, run};
use crate::support::*;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The scene without the effect, and with it at a time.
fn framed(rig: &mut Checked, effect: &Effect, seconds: Option<f32>) -> (Shot, [Picture; 2]) {
    let shot = Shot::of(effect, rig).unwrap();
    rig.look(&shot);
    rig.set_scene(Scene::Terrain, false, &shot).unwrap();
    let (empty, (id, instance)) = (rig.shot(0.0), rig.play(effect));
    rig.particles.teleport(instance, shot.emitter).and(rig.particles.set_seed(instance, 0)).unwrap();
    let step = seconds.unwrap_or(shot.seconds) / 4.0;
    (0..3).for_each(|_| rig.step(step).unwrap());
    let picture = rig.shot(step);
    rig.particles.unload(id).unwrap();
    (shot, [empty, picture])
}

#[test]
fn files_with_no_view_are_framed_from_their_particles_and_stand_on_their_ground() {
    let mut rig = Setup::Compute.rig_with(ScreenSpec::new(320, 180));
    let bare = |name| {
        let mut effect = Effect::shipped(name).unwrap();
        assert!(effect.view.take().is_some());
        effect
    };
    let (shot, [empty, picture]) = framed(&mut rig, &bare("explosion"), Some(0.45));
    println!("the explosion fills {}", picture.share_off(&empty, 8));
    assert!(shot.emitter == Vec3::ZERO && picture.share_off(&empty, 8) >= 0.08, "{shot:?}");
    for (name, heights) in
        [("campfire", 0.0..=0.0), ("fireworks", 0.0..=0.0), ("waterfall", 2.9..=3.3), ("flow", 1.0..=3.0)]
    {
        let (shot, [empty, picture]) = framed(&mut rig, &bare(name), None);
        assert!(
            heights.contains(&shot.emitter.y) && picture.share_off(&empty, 8) > 0.015,
            "{name}: {shot:?} {}",
            picture.share_off(&empty, 8)
        );
    }
    for size in [0.01, 200.0] {
        let (_, [empty, picture]) = framed(&mut rig, &single(&format!("look.size = {size}")), None);
        assert!((0.15..0.6).contains(&picture.share_off(&empty, 8)), "{size}");
    }
    assert_eq!(Shot::of(&effect("[[kind]]"), &mut rig).unwrap().emitter, Vec3::ZERO);
}

#[test]
fn a_copy_of_a_shipped_effect_has_its_view_and_gives_its_picture() {
    let folder = tempfile::tempdir().unwrap();
    for name in Effect::shipped_names() {
        let (shipped, path) = (Effect::shipped(name).unwrap(), folder.path().join("mine.toml"));
        fs::copy(format!("{ROOT}/effects/{name}.toml"), &path).unwrap();
        fs::copy(format!("{ROOT}/effects/portal.glsl"), folder.path().join("portal.glsl")).unwrap();
        assert!(shipped.view.is_some() && Effect::from_file(path).unwrap() == shipped, "{name}");
    }
    fs::copy(format!("{ROOT}/effects/explosion.toml"), folder.path().join("mine.toml")).unwrap();
    let [own, copy] = ["explosion", "mine.toml"].map(|name| {
        run("render", folder.path(), &format!("{name} --device llvmpipe --size 96x54 --output a.png"));
        fs::read(folder.path().join("a.png")).unwrap()
    });
    assert!(own == copy);
}

#[test]
fn render_places_the_camera_moves_the_emitter_sets_parameters_and_lists_the_particles() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let text = "version = 1\nparameters = { power = 1, team = [1, 1, 1] }\n[[kind]]\nname = 'a, b'\nlife = 9\nlook.size = 0.5\n\
        scale_by = { speed = 'power', color = 'team' }\nbirth = { bursts = [{ count = 1, time = 0.5 }], velocity = [1, 0, 0] }";
    fs::write(folder.join("a.toml"), text).unwrap();
    let flags = "--device llvmpipe --scene none --size 64x64 --seconds 1 --emitter -1,2,0 --move 2,0,-4 --turn 180 --param power=3 \
        --param team=0,1,0 --eye -2,2,6.5 --look-at -2,2,0 --roll 90 --output a.png --particles a.csv --json";
    assert_eq!(json("render", folder, &format!("a.toml {flags}"))["alive"], 1);

    // It is born at (0, 2, −2) when the emitter has turned by a quarter, and so flies along −Z.
    let table = fs::read_to_string(folder.join("a.csv")).unwrap();
    let (heading, row) = table.split_once('\n').unwrap();
    let numbers: Vec<f32> = row
        .trim()
        .split_once("\"a, b\",")
        .unwrap()
        .1
        .split(',')
        .map(|number| number.parse().unwrap())
        .collect();
    assert_eq!(heading, "id,kind,age,x,y,z,vx,vy,vz");
    numbers
        .iter()
        .zip([0.5, 0.0, 2.0, -3.5, 0.0, 0.0, -3.0])
        .for_each(|(&found, expected)| assert_near(found, expected, 1e-3));
    // That is a fifth of its distance to the right, which the rolled camera sees below the middle.
    assert_eq!(read_png(&folder.join("a.png")).1(32, 47), [0, 255, 0]);

    for (flag, words) in [
        ("--eye=1,2", "three numbers"),
        ("--roll=nan", "no number"),
        ("--param=powr=1", "power"),
        ("--param=power", "name and a value"),
    ] {
        let output =
            example("render").args(["a.toml", "--size", "8x8", flag]).current_dir(folder).output().unwrap();
        assert!(
            !output.status.success() && String::from_utf8_lossy(&output.stderr).contains(words),
            "{flag}"
        );
    }
}

#[test]
fn render_has_hdr_and_scenes_with_light_of_their_own() {
    let folder = tempfile::tempdir().unwrap();
    let render = |flags: &str| {
        let line = json(
            "render",
            folder.path(),
            &format!("campfire --device llvmpipe --size 160x100 --output a.png --json --validate {flags}"),
        );
        assert!(
            line["validation_messages"] == 0 && line["particle_pixels"].as_u64().unwrap() > 500,
            "{line}"
        );
        read_png(&folder.path().join("a.png")).1
    };
    let [plain, hdr, night, fog] =
        ["--msaa 1", "--hdr --msaa 4", "--scene night --path compute", "--scene fog --reverse-z"].map(render);
    assert!(hdr(58, 70)[0] > plain(58, 70)[0] + 3, "bloom beside the flame");
    assert!(
        night(75, 96)[0] > plain(75, 96)[0] && night(150, 10)[2] < fog(150, 10)[2] / 2,
        "a light in the fire, and a dark sky"
    );
    assert!(fog(5, 20).iter().all(|&channel| channel > 130), "{:?}", fog(5, 20));
}

#[test]
fn check_needs_no_driver_and_says_where_each_fault_is() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, rest: &str| {
        fs::write(
            folder.path().join(name),
            format!("version = 1\n[[kind]]\nlife = 2\nbirth.rate = 500\n{rest}"),
        )
        .unwrap()
    };
    write("good.toml", "");
    write("odd.toml", "[[kind]]\nname = 'b'\nbirth.rate = 1\nmotion.radius = 1");
    write("bad.toml", "look.sise = 2");
    let check = |arguments: &str| {
        let mut command = example("check");
        command
            .args(arguments.split(' '))
            .current_dir(folder.path())
            .env("VK_ICD_FILENAMES", "none")
            .env("VK_DRIVER_FILES", "none");
        let output = command.output().unwrap();
        (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
    };
    // Feedback keeps two records of 48 bytes for each.
    assert_eq!(
        check("good.toml"),
        (0, "good.toml: capacity 1000 particles, memory 96.00 kB for each instance\n".into())
    );
    let (status, said) = check("odd.toml");
    assert!(status == 0 && said.contains("odd.toml:8: warning: kind \"b\": `motion.radius`"), "{said}");
    assert_eq!(check("odd.toml --deny-warnings").0, 1);
    let (status, said) = check("bad.toml gone.toml good.toml");
    let expected =
        ["bad.toml:5: error: unknown key \"sise\"", "gone.toml: error", "good.toml: capacity", "2 of 3"];
    assert!(status == 1 && expected.iter().all(|words| said.contains(words)), "{said}");
}

#[test]
fn check_names_every_missing_asset_and_survives_an_output_that_is_closed_or_full() {
    let folder = tempfile::tempdir().unwrap();
    let lacking = "version = 1\n[[kind]]\nlook.sprites = ['a.png']\nlook.normal_map = 'b.png'\nlook.lit = 1";
    fs::write(folder.path().join("lacking.toml"), lacking).unwrap();
    let said = example("check").arg("lacking.toml").current_dir(folder.path()).output().unwrap().stderr;
    let said = String::from_utf8(said).unwrap();
    assert!(
        ["lacking.toml:3", "a.png", "lacking.toml:4", "b.png"].iter().all(|words| said.contains(words)),
        "{said}"
    );

    let check = |output: Stdio| {
        let output =
            example("check").arg(format!("{ROOT}/effects/fire.toml")).stdout(output).output().unwrap();
        (output.status.code(), String::from_utf8(output.stderr).unwrap())
    };
    let (_, closed) = std::io::pipe().unwrap();
    assert_eq!(check(closed.into()), (Some(0), String::new()));
    if cfg!(target_os = "linux") {
        let (status, said) = check(fs::File::create("/dev/full").unwrap().into());
        assert!(status == Some(1) && said.starts_with("error: could not write"), "{said}");
    }
}

#[test]
fn compare_has_room_for_the_fullest_of_many_unequal_instances() {
    let folder = tempfile::tempdir().unwrap();
    // A few instances have three times the mean. One that was full would keep other particles on each path.
    let text = "version = 1\nview = { eye = [0, 0, 9], look_at = [0, 0, 0], seconds = 0.3 }\n[[kind]]\nlook.size = 0.02\n\
        birth = { speed = 1, bursts = [{ count = { min = 0, max = 300, distribution = 'low' } }] }";
    fs::write(folder.path().join("a.toml"), text).unwrap();
    let row = &json("compare", folder.path(), "a.toml --counts 10000 --device llvmpipe --json")["rows"][0];
    assert!(row["particles_agree"] == true && row["feedback"]["alive"] == row["compute"]["alive"], "{row}");
    assert!(row["feedback"]["dropped"] == 0 && row["compute"]["dropped"] == 0, "{row}");
}

#[test]
fn no_tool_writes_over_a_file_that_the_effect_reads() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let text = "version = 1\n[[kind]]\nbirth.rate = 9\nlook.sprites = ['smoke.png']";
    let sprite = Picture::from_fn(1, 1, |_, _| [1.0; 4].into()).png().unwrap();
    fs::write(path("smoke.toml"), text).and(fs::write(path("smoke.png"), &sprite)).unwrap();
    fs::hard_link(path("smoke.png"), path("link.png")).unwrap();
    for (tool, flags, flag) in [
        ("render", "", "--output"),
        ("render", "--output link.png", "--output"),
        ("render", "--json --particles ./smoke.toml", "--particles"),
        ("compare", "--report smoke.toml", "--report"),
        ("compare", "fire --report smoke.png", "--report"),
    ] {
        let mut command = example(tool);
        let output = command
            .arg("smoke.toml")
            .args(flags.split_whitespace())
            .current_dir(folder.path())
            .output()
            .unwrap();
        let said = String::from_utf8(output.stderr).unwrap();
        assert!(
            !output.status.success() && said.contains(flag) && said.contains("not overwritten"),
            "{said}"
        );
    }

    fs::write(path("smoke.v2.toml"), text).unwrap();
    run("render", folder.path(), "smoke.v2.toml --device llvmpipe --size 8x8 --scene none --seconds 0");
    assert_eq!(read_png(&path("smoke.v2.png")).0, [8, 8]);
    assert!(
        fs::read(path("smoke.png")).unwrap() == sprite
            && fs::read_to_string(path("smoke.toml")).unwrap() == text
    );
}

#[test]
fn each_step_of_the_tutorial_adds_what_it_says() {
    let page = include_str!("../../docs/tutorial.md");
    let blocks: Vec<_> =
        page.split("```toml").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    let mut rig = Setup::Feedback.rig_with(ScreenSpec::new(200, 150));
    let [squares, flame, smoke, torch] = [1, 2, 3, 4].map(|step| {
        let effect = Effect::from_toml(&blocks[..step].concat()).unwrap();
        assert!(
            effect.warnings().is_empty()
                && Path::new(&format!("{ROOT}/docs/media/tutorial_{step}.png")).exists()
        );
        framed(&mut rig, &effect, None).1[1].clone()
    });
    let (middle, above) = (
        |picture: &Picture| picture.at(100, 96),
        |picture: &Picture| (0..45 * 200).map(|index| picture.pixels[index].y).sum::<f32>(),
    );
    assert_eq!((blocks.len(), middle(&squares).truncate()), (4, Vec3::ONE));
    assert!(middle(&flame).x > 0.9 && middle(&flame).z < 0.7 * middle(&flame).x, "{}", middle(&flame));
    assert!(above(&smoke) > 1.1 * above(&flame), "{} {}", above(&smoke), above(&flame));
    let is_spark = |index: usize| torch.pixels[index].x > smoke.pixels[index].x + 0.3;
    assert!((0..100 * 200).filter(|&index| is_spark(index)).count() > 10);
    assert!(
        torch.at(100, 130).truncate().normalize().dot(vec3(0.15, 0.07, 0.03).normalize()) > 0.98,
        "the handle"
    );
}

#[test]
fn each_step_of_the_second_tutorial_changes_the_picture_and_the_last_gives_the_shipped_slash() {
    let page = include_str!("../../docs/tutorial-slash.md");
    let blocks: Vec<&str> =
        page.split("```toml").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    assert_eq!(Effect::from_toml(&blocks.concat()).unwrap(), Effect::shipped("slash").unwrap());
    let mut rig = Setup::Feedback.rig_with(ScreenSpec::new(200, 150));
    let pictures = [1, 2, 3, 4, 5, 6].map(|step| {
        let effect = Effect::from_toml(&blocks[..step].concat()).unwrap();
        assert!(
            effect.warnings().is_empty()
                && Path::new(&format!("{ROOT}/docs/media/tutorial-slash_{step}.png")).exists()
        );
        framed(&mut rig, &effect, None).1[1].clone()
    });
    assert!(pictures.windows(2).all(|pair| pair[0].psnr(&pair[1]) < 45.0));
    // The sprite and the layers each take light away, and the ramp makes it red.
    let [band, sweep, streaks, heat, ..] = pictures.each_ref().map(total_light);
    assert!(
        band.x > 2.0 * sweep.x && sweep.x > 1.1 * streaks.x && heat.x > 3.0 * heat.z,
        "{band} {sweep} {streaks} {heat}"
    );
}

/// This is to its limit as a million particles are to lavapipe's: they do not fit one binding.
#[test]
fn compare_finds_that_the_paths_agree_on_fireworks_that_fill_several_pools() {
    use ash_particles_tools::compare::{Arguments, run_on};
    let arguments =
        <Arguments as clap::Parser>::parse_from(["compare", "fireworks", "--counts", "12000", "--json"]);
    run_on(&arguments, spy::device(Setup::Feedback, |limits| limits.max_storage_buffer_range = 1 << 19))
        .unwrap();
}

//! Every compiled shader runs on every driver, however few of the other tests use that driver.

use std::collections::BTreeSet;

use ash::vk::{self, ImageLayout as Layout};
use ash_particles::glam::Vec3;
use ash_particles::{Content, Fog, TargetDesc, Technique};
use host::ScreenSpec;

use crate::support::spy::{self, Event};
use crate::support::*;

/// The sources of the shaders that only the feedback path has, and of those that only the compute path has.
const FEEDBACK_ONLY: [&str; 6] =
    ["step.geom", "step.vert", "survivors.geom", "record.vert", "count.comp", "captured.geom"];
const COMPUTE_ONLY: [&str; 2] = ["step.comp", "compact.comp"];
/// These draw the flat copy of the atlas, and composite the image of floats.
const LAVAPIPE_ONLY: [&str; 3] = ["whole.vert", "flatten.frag", "floats.frag"];

fn kind(name: &str, look: &str) -> String {
    format!(
        "[[kind]]\nname = '{name}'\nlife = 9\nbirth = {{ bursts = [{{ count = 3 }}], speed = 1 }}\nlook = {{ {look} }}\n"
    )
}

/// Draws scenes that between them need every shader, and checks that each one shows something.
fn tour(rig: &mut Checked) {
    let show = |rig: &mut Checked, text: &str, techniques: &[Technique]| {
        let (id, _) = rig.play(&effect(text));
        for &technique in techniques {
            rig.adjust(|settings| (settings.technique, settings.scale) = (technique, 2)).unwrap();
            assert!(total_light(&rig.shot(0.05)).x > 1.0, "{text}");
        }
        rig.particles.unload(id).unwrap();
    };
    let (soft, solid) =
        (kind("soft", "blend = 'blended', size = 30, softness = 1"), kind("solid", "blend = 'opaque'"));
    let forms = kind("band", "ribbon = {}, softness = 1")
        + &kind("rock", "blend = 'opaque', mesh = 'cube'")
        + &kind("glass", "blend = 'blended', mesh = 'cube'");
    let hazy = kind("haze", "blend = 'distort'") + &kind("glow", "");
    let sparks = "[[kind]]\nlife = 9\nbirth = { bursts = [{ count = 6000 }], speed = 2 }\nlook.size = 0.03\n";
    let (full, auto) = ([Technique::Full], [Technique::Auto; 6]);

    // A deep stack of small quads, in sRGB.
    rig.set_screen(ScreenSpec::new(128, 128)).unwrap();
    rig.camera = flat_camera(&rig.screen.spec);
    show(rig, &kind("stack", "blend = 'blended'").replace("count = 3", "count = 4000"), &auto);
    for samples in [4, 1] {
        rig.set_screen(ScreenSpec { samples, has_heat_haze: true, ..float_screen(256, 256) }).unwrap();
        rig.camera = flat_camera(&rig.screen.spec);
        show(rig, &format!("{}{solid}", soft.replace("count = 3", "count = 9")), &auto);
        show(rig, &forms, &full);
        rig.set_environment(|it| it.fog = Some(Fog::new(Vec3::ZERO, 0.01)));
        show(rig, &forms, &full);
        rig.set_environment(|_| ());
        show(rig, &hazy, &full);
    }
    show(rig, &format!("{sparks}{soft}"), &[Technique::Nearest; 14]);
    show(rig, &kind("plain", ""), &full);
    show(rig, &kind("puff", "sprites = ['soft']"), &full);
    let follower: &str = "[[kind]]\nspace = 'parent'\nbirth.parent = { kind = 'plain', on = 'birth' }\n";
    show(rig, &(kind("plain", "") + follower), &full);

    // The longest records, and an image of the host's.
    let image = HostImage::new(rig, vk::Format::R8G8B8A8_SRGB, [8, 8, 1, 1], Layout::GENERAL, &[255]);
    let video = image.add_plain(rig);
    rig.particles.bind_image("video", video).unwrap();
    let own_code = ash_particles::Effect::from_file(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/host_keys/host_keys.toml"
    ));
    assert!(total_light(&rig.still(&own_code.unwrap(), 0.05)).x > 1.0);
    rig.particles.bind_image("video", None).and(rig.particles.remove_image(video)).unwrap();
    image.destroy(rig);

    // A large effect alone in its pool, and then a small one that is replaced by one with longer records.
    let (id, _) = rig.play(&effect(&format!("capacity = 65536\n{}", kind("plain", ""))));
    (0..2).for_each(|_| rig.step(0.05).unwrap());
    rig.particles.unload(id).unwrap();
    let mut small = effect(&kind("plain", ""));
    let (id, _) = rig.play(&small);
    rig.step(0.05).unwrap();
    small.kinds[0].report.push(ash_particles::effect::Event::Death);
    rig.particles.replace(id, &small).unwrap();
    assert!(total_light(&rig.shot(0.05)).x > 1.0);
    rig.particles.unload(id).unwrap();

    // Reports, a pool that grows, an instance out of view, a shadow map, and two eyes.
    let (id, first) = rig.play(&effect(&format!("capacity = 2000\n{solid}report = ['death']")));
    rig.step(0.1).unwrap();
    rig.particles.burst(first, "solid", 3000, Vec3::ZERO).unwrap();
    rig.step(0.1).unwrap();
    let far = rig.particles.spawn(id, Vec3::X * 99.0).unwrap();
    rig.particles.burst(far, "solid", 1000, Vec3::X * 99.0).unwrap();
    let [depth, color] = [vk::Format::D32_SFLOAT, rig.screen.spec.color]
        .map(|format| HostImage::new(rig, format, [64, 64, 1, 2], Layout::GENERAL, &[0]));
    let descs = [
        TargetDesc::new(depth.target(), depth.size()).with_content(Content::Depth),
        TargetDesc::new(color.target(), color.size()).with_stereo(),
    ];
    // SAFETY: the images describe themselves, and the targets are removed before they are destroyed.
    unsafe {
        let [shadow, stereo] = descs.map(|desc| rig.particles.add_target(&desc).unwrap());
        let mut right = rig.camera;
        right.view.w_axis.x += 0.1;
        let frame = rig.frame(0.1, |rig, cmd| {
            rig.particles.render(cmd, &rig.camera, shadow, &mut rig.memory)?;
            Ok(rig.particles.render_stereo(cmd, &[rig.camera, right], stereo, &mut rig.memory)?)
        });
        frame.unwrap();
        [shadow, stereo].into_iter().for_each(|target| rig.particles.remove_target(target).unwrap());
    }
    assert!(total_light(&color.picture(rig, 1)).x > 1.0);
    [depth, color].into_iter().for_each(|image| image.destroy(rig));
}

/// Pipelines are made on demand here, so each shader that the library names is one that a frame has run.
fn assert_every_shader_runs(setup: Setup) {
    let mut rig = spy::rig(setup);
    tour(&mut rig);
    let names = spy::take()
        .into_iter()
        .filter_map(|event| if let Event::Name(name) = event { Some(name) } else { None });
    let run: BTreeSet<String> = names.map(|name| name.replace("particles: ", "") + ".spv").collect();

    let is_feedback = rig.particles.path() == ash_particles::SimulationPath::Feedback;
    let of_other_path: &[&str] = if is_feedback { &COMPUTE_ONLY } else { &FEEDBACK_ONLY };
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/spirv")).unwrap();
    let mut expected: Vec<String> =
        files.map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
    expected.retain(|name| {
        name.ends_with(".spv") && !of_other_path.iter().any(|source| name.starts_with(source))
    });
    let of_others: &[&str] = if rig.device.name.contains("llvmpipe") { &[] } else { &LAVAPIPE_ONLY };
    expected.retain(|name| !of_others.iter().any(|source| name.starts_with(source)));
    assert!(expected.len() > 40);
    expected.retain(|name| !run.contains(name));
    assert_eq!(expected, [""; 0], "these never ran");
}

#[test]
fn every_shader_runs_on_the_feedback_path() {
    assert_every_shader_runs(Setup::Feedback);
}

#[test]
fn every_shader_runs_on_the_compute_path() {
    assert_every_shader_runs(Setup::Compute);
}

#[test]
fn every_shader_runs_on_swiftshader() {
    assert_every_shader_runs(Setup::SwiftShader);
}

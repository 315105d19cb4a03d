//! The lights that effects declare.

use ash_particles::glam::{Quat, Vec3, vec3, vec4};
use ash_particles::{Effect, LocalLight, PipelineCreation, Transform};
use host::RigOptions;

use crate::support::*;

fn lights(rig: &Checked) -> Vec<LocalLight> {
    rig.particles.lights().map(|(_, light)| light).collect()
}

/// An effect of one light with these keys, whose one particle is gone at once.
fn lamp(timeline: &str, keys: &str) -> Effect {
    effect(&format!(
        "{timeline}\n[[light]]\n{keys}\n[[kind]]\nlife = 0.01\nbirth.bursts = [{{ count = 1 }}]\nlook.size = 0"
    ))
}

#[test]
fn a_light_follows_its_instance_its_curves_and_its_target_and_the_instance_waits_for_it() {
    let effect = lamp(
        "parameters.team = [1, 1, 1]",
        "color = [8, 4, 2]\nrange = 5\nposition = [1, 0, 0]\nstart = 1\nend = 3\nfade_out = 1\ntint = 'team'\n\
         color_over_time = [{ at = 0, value = [1, 1, 1, 1] }, { at = 1, value = [1, 0, 1, 1] }]\n\
         range_over_time = [{ at = 0, value = 1 }, { at = 1, value = 3, ease = 'in' }]\ntoward_target = [{ at = 0, value = 0 }, { at = 1, value = 1 }]",
    );
    let mut rig = Setup::Compute.rig();
    let (_, instance) = rig.play(&effect);
    rig.particles
        .teleport(
            instance,
            Transform::at(Vec3::Y).with_rotation(Quat::from_rotation_y(90_f32.to_radians())).with_scale(2.0),
        )
        .unwrap();
    rig.particles.set_target(instance, vec3(8.0, 1.0, 0.0)).unwrap();
    rig.particles.set_parameter(instance, "team", vec3(1.0, 1.0, 0.5)).unwrap();
    rig.particles.set_tint(instance, vec4(0.5, 1.0, 1.0, 0.5)).unwrap();
    rig.step(0.9).unwrap();
    assert_eq!(lights(&rig), []);
    rig.step(1.6).unwrap();
    // It is three quarters through its curves, and halfway through its fade. Twice the size gives four times the light.
    let (owner, light) = rig.particles.lights().next().unwrap();
    assert!(owner == instance && light.position.abs_diff_eq(vec3(6.0, 1.0, -2.0), 1e-4), "{light:?}");
    assert_color(light.color.extend(1.0), [4.0, 1.0, 1.0], 1e-4);
    assert_near(light.range, 10.0 * (1.0 + 2.0 * 0.75 * 0.75), 1e-4);
    assert!(!rig.particles.is_finished(instance).unwrap());
    rig.particles.set_visible(instance, false).unwrap();
    assert_eq!(lights(&rig), []);
    rig.particles.set_visible(instance, true).unwrap();
    rig.step(0.6).unwrap();
    assert!(lights(&rig).is_empty() && rig.particles.is_finished(instance).unwrap());
}

#[test]
fn lights_repeat_with_a_loop_and_a_stop_lets_each_fade_or_play_out() {
    let brightness = |rig: &mut Checked, seconds: f32| {
        (rig.step(seconds).unwrap(), lights(rig).first().map_or(0.0, |light| light.color.x)).1
    };
    let mut rig = Setup::Compute.rig();
    let (id, instance) =
        rig.play(&lamp("duration = 1\nlooping = true", "start = 0.5\nend = 0.9\nfade_out = 0.4"));
    for (seconds, expected) in [(0.4, 0.0), (0.2, 0.75), (0.6, 0.0), (0.4, 0.75)] {
        assert_near(brightness(&mut rig, seconds), expected, 1e-4);
    }
    rig.particles.stop(instance).unwrap();
    [(0.2, 0.25), (0.8, 0.0)]
        .into_iter()
        .for_each(|(seconds, expected)| assert_near(brightness(&mut rig, seconds), expected, 1e-4));
    rig.particles.unload(id).unwrap();

    let (id, instance) = rig.play(&lamp("", "fade_in = 1\nfade_out = 2"));
    [(0.5, 0.5), (2.0, 1.0)]
        .into_iter()
        .for_each(|(seconds, expected)| assert_near(brightness(&mut rig, seconds), expected, 1e-4));
    rig.particles.stop(instance).unwrap();
    assert_near(brightness(&mut rig, 1.5), 0.25, 1e-4);
    assert!(brightness(&mut rig, 0.6) == 0.0 && rig.particles.is_finished(instance).unwrap());

    rig.particles.replace(id, &lamp("", "flicker = { rate = 10, brightness = 0.5 }")).unwrap();
    rig.particles.reset(instance).unwrap();
    let values: Vec<f32> = (0..200).map(|_| brightness(&mut rig, 0.01)).collect();
    assert!(
        values.iter().all(|value| (0.5..=1.5).contains(value))
            && values.iter().any(|value| (value - 1.0).abs() > 0.3)
    );
    assert!(values.array_windows().all(|[first, second]| (first - second).abs() <= 0.101), "{values:?}");
}

#[test]
fn lit_particles_take_another_effects_light_as_they_would_the_hosts_and_no_frame_makes_a_pipeline() {
    let smoke = single("life = 9\nlook = { size = 3, blend = 'blended', lit = 1, sprites = ['puff'] }");
    let keys: &str = "color = [6, 3, 1]\nrange = 9\nposition = [1, 1, 2]";
    for setup in PATHS {
        let options = setup.options(float_screen(64, 64));
        let uses = options.uses.with_techniques(&[ash_particles::Technique::Full]).with_debug_views(&[]);
        let mut rig =
            setup.rig_from(RigOptions { pipeline_creation: PipelineCreation::AheadOfTime, uses, ..options });
        rig.camera = flat_camera(&rig.screen.spec);
        rig.play(&smoke);
        let unlit = rig.shot(0.1);
        let (id, instance) = rig.play(&lamp("", keys));
        let lit = rig.shot(0.1);
        assert!(total_light(&lit).x > 1.3 * total_light(&unlit).x);

        rig.camera.mask = 1;
        rig.particles.set_view_mask(instance, 2).unwrap();
        assert_eq!(rig.shot(0.1).pixels, unlit.pixels);
        rig.particles.set_view_mask(instance, 1).unwrap();
        rig.particles.replace(id, &lamp("", &format!("{keys}\nshades_particles = false"))).unwrap();
        assert_eq!(rig.shot(0.1).pixels, unlit.pixels);
        let given: Vec<LocalLight> = lights(&rig);
        rig.set_environment(|environment| environment.lights = given);
        assert_eq!(rig.shot(0.1).pixels, lit.pixels);
    }
}

#[test]
fn a_view_that_cannot_hold_every_light_takes_the_nearest() {
    let mut rig = Setup::Compute.rig();
    rig.play(&single("life = 9\nlook = { size = 3, blend = 'blended', lit = 1, sprites = ['puff'] }"));
    let id = rig.particles.load(&lamp("", "color = [6, 3, 1]\nrange = 9")).unwrap();
    (0..300).for_each(|index| _ = rig.particles.spawn(id, Vec3::X * (100 + index) as f32).unwrap());
    let dark: f32 = total_light(&rig.shot(0.1)).x;
    rig.particles.spawn(id, Vec3::Z * 2.0).unwrap();
    assert!(total_light(&rig.shot(0.1)).x > 1.3 * dark && lights(&rig).len() == 301);
}

#[test]
fn lights_that_cannot_work_are_refused_by_their_keys() {
    let refused = |keys: &str, words: &[&str]| {
        assert_refused(Effect::from_toml(&format!("version = 1\n[[light]]\n{keys}\n[[kind]]")), words)
    };
    refused("start = 2\nend = 1", &["end", "after `start`"]);
    refused("tint = 'team'", &["tint", "unknown parameter"]);
    refused(
        "range_over_time = [{ at = 0, value = 0 }, { at = 1, value = 1 }]",
        &["range_over_time", "`end`"],
    );
    refused("range = 0", &["range"]);
}

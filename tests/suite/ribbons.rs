//! Bands through particles, and trails behind them.

use ash_particles::effect::Sprite;
use ash_particles::glam::camera::rh::{proj::vulkan, view};
use ash_particles::glam::{Quat, Vec2, Vec3, vec2, vec3};
use ash_particles::{BurstDesc, Camera, Effect, InstanceId, Technique, Transform};
use host::{Mesh, Picture};

use crate::support::*;

/// A grey band half a unit wide, with more keys for its kind. All of these have one shape.
fn band(keys: &str) -> Effect {
    effect(&format!("[[kind]]\nlife = 10\nlook.size = 0.5\nlook.color = [0.5, 0.5, 0.5, 1]\n{keys}"))
}

/// Moves an instance along a path, which is given by the share of the second that it takes.
fn travel(rig: &mut Checked, instance: InstanceId, frames: u32, path: impl Fn(f32) -> Transform) -> Picture {
    rig.particles.teleport(instance, path(0.0)).unwrap();
    rig.step(0.0).unwrap();
    for frame in 1..=frames {
        rig.particles.set_transform(instance, path(frame as f32 / frames as f32)).unwrap();
        rig.step(1.0 / frames as f32).unwrap();
    }
    rig.shot(0.0)
}

fn line(from: Vec2, to: Vec2) -> impl Fn(f32) -> Transform {
    move |share| from.lerp(to, share).extend(0.0).into()
}

/// Fails unless every pixel well inside a figure has just `light`, and every one well outside it none.
#[track_caller]
fn assert_figure(picture: &Picture, light: f32, distance: impl Fn(Vec2) -> f32) {
    let mut inside = 0;
    for (x, y) in (0..picture.height).flat_map(|y| (0..picture.width).map(move |x| (x, y))) {
        let (point, found) = (flat_point(picture, x, y), picture.at(x, y).x);
        let pixels = 16.0 * distance(point);
        inside += u32::from(pixels < -1.0);
        assert!(
            found <= light + 2e-3
                && (pixels > -1.0 || found >= light - 2e-3)
                && (pixels < 1.0 || found == 0.0),
            "{found} at {point}"
        );
    }
    assert!(inside > 20);
}

fn rectangle(from: Vec2, to: Vec2) -> impl Fn(Vec2) -> f32 {
    move |point| (from - point).max(point - to).max_element()
}

#[test]
fn a_swing_is_a_smooth_ring_with_no_gap_or_overlap_at_any_frame_rate() {
    let turning = |share: f32| Transform::IDENTITY.with_rotation(Quat::from_rotation_z(share * 4.0));
    // Births are far apart, and the first comes after half an interval.
    let (first, last) = (4.0 * 0.5 / 12.0, 4.0);
    let ring = |point: Vec2| {
        let angle = (point.to_angle() - (first + last) / 2.0 + std::f32::consts::PI)
            .rem_euclid(std::f32::consts::TAU)
            - std::f32::consts::PI;
        // An end of the band is square to its last segment, not to the circle.
        let beyond = (angle.abs() - (last - first) / 2.0) * point.length();
        ((point.length() - 1.5).abs() - 0.25).max(beyond * 0.5)
    };
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        for facing in ["", "look.facing = 'axis'\nlook.axis = [1, 0, 0]"] {
            let (id, instance) = rig.play(&band(&format!(
                "birth = {{ rate = 12, offset = [1.5, 0, 0] }}\nlook.ribbon = {{}}\n{facing}"
            )));
            let [slow, fast] = [20, 200].map(|frames| {
                rig.particles.reset(instance).unwrap();
                travel(&mut rig, instance, frames, turning)
            });
            assert_figure(&slow, 0.5, ring);
            assert!(slow.psnr(&fast) > 45.0, "{} dB", slow.psnr(&fast));
            rig.particles.unload(id).unwrap();
        }
    }
}

#[test]
fn the_head_stays_on_its_emitter_until_a_teleport_a_pause_or_a_stop_breaks_the_band() {
    for setup in PATHS {
        let mut rig = setup.rig();
        // Two sources, whose births alternate unevenly. It starts far from the origin, to which nothing may be tied.
        let (_, instance) = rig.play(&band(
            "birth = { rate = 7, per_distance = 3, bursts = [{ count = 1 }] }\nlook.ribbon = {}",
        ));
        rig.particles.teleport(instance, vec3(-1.5, 1.5, 0.0)).unwrap();
        assert_eq!(total_light(&rig.shot(0.0)), Vec3::ZERO);
        let top = rectangle(vec2(-1.5, 1.25), vec2(1.5, 1.75));
        assert_figure(&travel(&mut rig, instance, 1, line(vec2(-1.5, 1.5), vec2(1.5, 1.5))), 0.5, &top);

        let picture = travel(&mut rig, instance, 3, line(vec2(-1.5, 0.0), vec2(1.0, 0.0)));
        assert!(at(&picture, 0.9, 0.0).x > 0.49 && at(&picture, 1.1, 0.0).x == 0.0);
        assert!((-15..15).all(|x| at(&picture, x as f32 / 10.0, 0.75).x == 0.0), "a teleport was joined");

        let drive = |rig: &mut Checked, to: Vec3| {
            (rig.particles.set_transform(instance, to).unwrap(), rig.shot(0.5)).1
        };
        rig.particles.set_rate(instance, 0.0).unwrap();
        drive(&mut rig, vec3(1.0, -1.5, 0.0));
        rig.particles.set_rate(instance, 1.0).unwrap();
        drive(&mut rig, vec3(-1.0, -1.5, 0.0));
        rig.particles.stop(instance).unwrap();
        let picture = drive(&mut rig, vec3(-1.9, -1.5, 0.0));
        let light = [(0.9, 0.0), (1.0, -0.75), (0.0, -1.5), (-0.9, -1.5), (-1.1, -1.5)]
            .map(|(x, y)| at(&picture, x, y).x);
        assert_eq!(light, [0.5, 0.0, 0.5, 0.5, 0.0]);
    }
}

#[test]
fn each_trail_keeps_to_its_own_parent_in_either_space_whatever_becomes_of_the_others() {
    let text = "[[kind]]\nname = 'rocket'\nlife = 0.8\nlook.size = 0\n\
        birth = { bursts = [{ count = 2 }], shape = { type = 'line', to = [0, 0.5, 0] }, spacing = 'even', velocity = [4, 0, 0] }\n\
        [[kind]]\nname = 'trail'\nlife = 0.5\nbirth.parent = { kind = 'rocket', on = 'life', every = 0.07 }\n\
        look = { size = 0.25, color = [0.5, 0.5, 0.5, 1], ribbon = {} }";
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        for space in ["world", "local"] {
            let effect = effect(&format!("space = '{space}'\n{text}"));
            rig.assert_follows_reference(&effect, 1.0, &[1.0, 60.0], 1e-3);
            // With one seed, their particles have the same ids.
            let id = rig.particles.load(&effect).unwrap();
            let instances = [-1.5, -0.25, 1.0].map(|y| rig.particles.spawn(id, vec3(-1.75, y, 0.0)).unwrap());
            instances.iter().for_each(|&instance| rig.particles.set_seed(instance, 1).unwrap());
            rig.run(0.2, 20.0).unwrap();
            rig.particles.remove(instances[1]).unwrap();
            // The tail is an interval short of the life, and the last point is where the parent died.
            for (step, tail, head) in [(0.13, 0.0, 0.33), (0.32, 0.22, 0.65), (0.3, 0.52, 0.8)] {
                let rows = [-1.5, -1.0, 1.0, 1.5].map(|y| {
                    rectangle(vec2(4.0 * tail - 1.75, y - 0.125), vec2(4.0 * head - 1.75, y + 0.125))
                });
                assert_figure(&rig.shot(step), 0.5, |point| {
                    rows.iter().map(|row| row(point)).fold(9.0, f32::min)
                });
            }
            rig.particles.unload(id).unwrap();
        }
    }
}

#[test]
fn bursts_make_beams_and_the_hosts_single_births_a_mitred_line() {
    let beam = "birth = { shape = { type = 'line', to = [3, 0, 0] }, spacing = 'even' }";
    for setup in PATHS {
        let mut rig = setup.rig();
        let (id, instance) = rig.play(&band(&format!("{beam}\nlook.ribbon.per_burst = true")));
        [-1.0, 1.0].into_iter().for_each(|y| {
            rig.particles.emit(instance, &BurstDesc::new("particle", 5, vec3(-1.5, y, 0.0))).unwrap()
        });
        let row = rectangle(vec2(-1.5, 0.75), vec2(1.5, 1.25));
        assert_figure(&rig.shot(0.1), 0.5, |point| row(point.with_y(point.y.abs())));
        rig.particles.unload(id).unwrap();

        let (_, instance) = rig.play(&band("look.ribbon.subdivisions = 1"));
        // Then a point twice, and a segment that points at the eye.
        for place in [
            vec3(-1.5, -1.0, 0.0),
            vec3(1.0, -1.0, 0.0),
            vec3(1.0, 1.5, 0.0),
            vec3(1.0, 1.5, 0.0),
            vec3(1.0, 1.5, 2.0),
        ] {
            rig.particles.emit(instance, &BurstDesc::new("particle", 1, place)).unwrap();
            rig.step(0.01).unwrap();
        }
        let (foot, leg) =
            (rectangle(vec2(-1.5, -1.25), vec2(1.25, -0.75)), rectangle(vec2(0.75, -1.25), vec2(1.25, 1.5)));
        assert_figure(&rig.shot(0.1), 0.5, |point| foot(point).min(leg(point)));
    }
}

#[test]
fn width_colour_and_sprite_go_by_true_length() {
    let halves = Sprite::from_rgba8(
        64,
        64,
        &(0..64 * 64)
            .flat_map(|index| if index % 64 < 32 { [255, 0, 0, 255] } else { [0, 255, 0, 255] })
            .collect::<Vec<_>>(),
    );
    // It speeds up, so that neither age nor order follows length.
    let path = |share: f32| Transform::at(vec3(-1.5 + 3.0 * share * share, 0.0, 0.0));
    let birth = "birth = { rate = 150, bursts = [{ count = 1 }] }";
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        let curves = "width = [{ at = 0, value = 4 }, { at = 1, value = 0 }], color = [{ at = 0, value = [2, 0, 2, 1] }, { at = 1, value = [0, 2, 2, 1] }]";
        let (id, instance) = rig.play(&band(&format!("{birth}\nlook.ribbon = {{ {curves} }}")));
        let picture = travel(&mut rig, instance, 10, path);
        for x in [16, 32, 48] {
            let from_head = (1.5 - flat_point(&picture, x, 0).x) / 3.0;
            assert_color(picture.at(x, 32), [1.0 - from_head, from_head, 1.0], 0.01);
            assert_near(
                (0..64).map(|y| picture.at(x, y).z).sum::<f32>() / 16.0,
                2.0 * (1.0 - from_head),
                0.03,
            );
        }
        rig.particles.unload(id).unwrap();

        // Whether it is red at x = −1.25, −0.75 and so on. The first tile starts where the emitter did.
        let (red, green) = (true, false);
        for (keys, expected) in [
            ("", [green, green, green, red, red, red]),
            ("tile = 1", [green, red, green, red, green, red]),
            ("tile = 2", [green, green, red, red, green, green]),
            ("tile = 2, scroll = 0.25", [green, red, red, green, green, red]),
        ] {
            let mut effect = band(&format!("{birth}\nlook.sprites = ['beam']\nlook.ribbon = {{ {keys} }}"));
            effect.kinds[0].look.sprites[0] = halves.as_ref().unwrap().clone();
            let (id, instance) = rig.play(&effect);
            let picture = travel(&mut rig, instance, 10, path);
            let colors = [0, 1, 2, 3, 4, 5].map(|step| at(&picture, -1.25 + 0.5 * step as f32, 0.0));
            assert_eq!(colors.map(|color| color.x > 0.45), expected, "{keys}");
            assert_eq!(colors.map(|color| color.y < 0.05), expected, "{keys}");
            rig.particles.unload(id).unwrap();
        }
    }
}

/// Neighbouring pixels then take different numbers of taps.
#[test]
fn a_sprite_that_tapers_is_as_bright_everywhere() {
    let mut effect = band(
        "birth = { rate = 20, bursts = [{ count = 1 }] }\n\
         look.ribbon.width = [{ at = 0, value = 7 }, { at = 1, value = 0.2 }]",
    );
    effect.kinds[0].look.sprites = vec![Sprite::from_rgba8(64, 64, &[255; 64 * 64 * 4]).unwrap()];
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        let (_, instance) = rig.play(&effect);
        let picture = travel(&mut rig, instance, 4, line(vec2(-1.5, -0.5), vec2(1.0, 0.25)));
        let brightest = (0..64 * 64).map(|index| picture.at(index % 64, index / 64).x).fold(0.0, f32::max);
        assert_near(brightest, 0.5, 3e-3);
    }
}

#[test]
fn segments_are_sorted_among_quads_and_are_soft_lit_and_drawn_small() {
    let text = "[[kind]]\nname = 'band'\nbirth = { bursts = [{ count = 31 }], shape = { type = 'line', to = [3, 0, 3] }, spacing = 'even', offset = [-1.5, 0, -1.5] }\n\
        look = { blend = 'blended', size = 2, color = [1, 0, 0, 0.5], softness = 1, lit = 1, ribbon = {} }";
    for setup in PATHS {
        let mut rig = setup.rig();
        let mut wall = Mesh::default();
        wall.wall(Vec3::NEG_Z * 1.5, Vec3::X * 9.0, Vec3::Y * 9.0, Vec3::ZERO);
        rig.set_scenery(&wall).unwrap();
        rig.adjust(|settings| {
            settings.light = ash_particles::Light::new(Vec3::Z, Vec3::splat(0.5), Vec3::splat(0.25))
        })
        .unwrap();
        rig.play(&effect(text));
        rig.play(&single("look = { blend = 'blended', size = 4, color = [0, 1, 0, 0.5] }"));
        let full = rig.shot(0.1);
        // Behind the quad and half faded into the wall; behind it; and before it. In its middle it faces the light.
        let [faded, behind, before] =
            [-1.03, -0.3, 1.0].map(|x| (at(&full, x, 0.03) + at(&full, x, -0.03)) / 2.0);
        assert_color(faded, [0.75 * 0.5 * 0.47 * 0.5, 0.5, 0.0], 0.01);
        assert_color(behind, [0.75 * 0.5 * 0.5, 0.5, 0.0], 0.01);
        assert_color(before, [0.75 * 0.5, 0.25, 0.0], 0.01);
        assert!(at(&full, 1.0, 0.9).x < 0.75 * before.x, "its edge is turned from the light");
        for technique in [Technique::Nearest, Technique::Mixed] {
            rig.adjust(|settings| (settings.technique, settings.scale) = (technique, 2)).unwrap();
            let small = rig.shot(0.0);
            assert!(small != full && small.psnr(&full) > 30.0, "{technique:?}: {} dB", small.psnr(&full));
        }
    }
}

#[test]
fn a_thin_or_fast_band_keeps_its_light_from_frame_to_frame() {
    let text = "[[kind]]\nlife = 0.3\nbirth.rate = 47\nlook = { size = 0.02, ribbon = {} }";
    for setup in PATHS {
        let mut rig = setup.rig();
        let (_, instance) = rig.play(&effect(text));
        let projection = vulkan::perspective(2.0 * 0.2_f32.atan(), 1.0, 0.1, 100.0);
        for frame in 0..40 {
            let head = vec3(10.0, 3.0, 0.0) * frame as f32 / 60.0;
            let middle = head - vec3(1.4, 0.4 + 0.013 * frame as f32, 0.0);
            rig.camera =
                Camera::new(view::look_at_mat4(middle + Vec3::Z * 10.0, middle, Vec3::Y), projection);
            rig.particles.set_transform(instance, head).unwrap();
            let light = total_light(&rig.shot(1.0 / 60.0)).x;
            if frame > 22 {
                let area = 10_f32.hypot(3.0) * (0.3 - 1.0 / 47.0) * 0.02 * 16.0 * 16.0;
                assert_near(light, area, 0.04 * area);
            }
        }
    }
}

#[test]
fn a_thousand_instances_with_trails_record_as_many_commands_as_ten_and_lose_nothing() {
    let text = "[[kind]]\nname = 'rocket'\nlife = 9\nbirth = { bursts = [{ count = 1 }], velocity = [0.125, 0, 0] }\nlook.size = 0\n\
        [[kind]]\nname = 'trail'\nlife = 2\nbirth.parent = { kind = 'rocket', on = 'life', every = 0.05 }\n\
        look = { size = 0.05, ribbon.color = [{ at = 0, value = [1, 1, 1, 1] }] }";
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.adjust(|settings| settings.splat = false).unwrap();
        let id = rig.particles.load(&effect(text)).unwrap();
        // The points of just one instance are so few that their sort takes fewer steps.
        let [ten, thousand] = [0..10, 10..1000].map(|numbers| {
            numbers.for_each(|number| {
                drop(rig.particles.spawn(
                    id,
                    vec3((number % 25) as f32 / 8.0 - 1.5, (number / 25) as f32 / 13.0 - 1.5, 0.0),
                ))
            });
            rig.particles
                .instances()
                .collect::<Vec<_>>()
                .into_iter()
                .for_each(|instance| rig.particles.reset(instance).unwrap());
            rig.run(0.8, 10.0).unwrap();
            // The first view of more particles makes larger lists.
            rig.draw(0.1).unwrap();
            (total_light(&rig.shot(0.1)).x, rig.stats().unwrap().commands)
        });
        assert_eq!(ten.1, thousand.1);
        assert_near(thousand.0, 1000.0 * 0.125 * 0.05 * 16.0 * 16.0, 8.0);
    }
}

#[cfg(feature = "shaderc")]
#[test]
fn custom_glsl_knows_where_along_a_ribbon_it_is() {
    let code = "void look(Particle p, inout Look look) { look.size.x *= 1.0 + 2.0 * particle_along; }\n\
        vec4 shade(Pixel pixel) { return vec4(particle_along, pixel.uv.x, 1.0, 1.0); }";
    let mut effect = band(
        "birth = { bursts = [{ count = 2 }], shape = { type = 'line', to = [4, 0, 0] }, spacing = 'even', offset = [-2, 0, 0] }\nlook.ribbon.width = [{ at = 0, value = 1 }]",
    );
    effect.glsl = Some(ash_particles::effect::Glsl::new("own.glsl", code));
    for setup in PATHS {
        let picture = setup.rig().still(&effect, 0.1);
        assert_color(at(&picture, 1.0, 0.0), [0.24, 0.24, 1.0], 0.01);
        assert_near((0..64).map(|y| picture.at(16, y).z).sum::<f32>() / 16.0, 0.5 * (1.0 + 2.0 * 0.74), 0.03);
    }
}

/// A view skips some of the points that are crowded on the screen. Whichever point is the odd one out, it must not be among them.
#[test]
fn crowded_points_keep_a_flash_of_colour_and_a_bulge_that_only_one_of_them_has() {
    // The points are 1.25 pixels and a twentieth of a second apart, and the spike is as narrow.
    let spike = |age: f32| 1.0 + 2.0 * (1.0 - (age - 1.0).abs() / 0.05).max(0.0);
    let keys = |low: &str, high: &str| {
        format!(
            "[{{ at = 0.475, value = {low} }}, {{ at = 0.5, value = {high} }}, {{ at = 0.525, value = {low} }}]"
        )
    };
    let looks = [
        format!("color_over_life = {}", keys("[1, 1, 1, 1]", "[3, 3, 3, 1]")),
        format!("size_over_life = {}", keys("1", "3")),
    ];
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        for (look, is_bulge) in looks.iter().zip([false, true]) {
            let (id, _) = rig.play(&effect(&format!(
                "[[kind]]\nlife = 2\nbirth = {{ rate = 20, velocity = [1.5625, 0, 0], offset = [-1.5, 0, 0] }}\n\
                 look = {{ size = 0.5, ribbon = {{ subdivisions = 1 }}, {look} }}"
            )));
            rig.step(1.525).unwrap();
            for _ in 0..4 {
                let picture: Picture = rig.shot(0.05);
                let mut points = rig.snapshot(id).unwrap();
                points.sort_by(|a, b| a.age.total_cmp(&b.age));
                if is_bulge {
                    // The band is 8 pixels wide, and the bulge is a triangle on each side of it.
                    let length: f32 = 16.0 * (points[points.len() - 1].position.x - points[0].position.x);
                    let bulge: f32 = total_light(&picture).x - 8.0 * length;
                    assert!((10.0..32.0).contains(&bulge), "{bulge} pixels in place of 20");
                    continue;
                }
                for x in 16..40 {
                    let place: f32 = flat_point(&picture, x, 32).x;
                    let next: usize = points.iter().position(|point| point.position.x > place).unwrap();
                    let [from, to] = [&points[next - 1], &points[next]];
                    let share: f32 = (place - from.position.x) / (to.position.x - from.position.x);
                    let expected: f32 = spike(from.age) + (spike(to.age) - spike(from.age)) * share;
                    assert!((picture.at(x, 32).x - expected).abs() < 0.12, "{} at {x}", picture.at(x, 32).x);
                }
            }
            rig.particles.unload(id).unwrap();
        }
    }
}

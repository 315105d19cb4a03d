//! The host's lights, and the maps that say how a sprite takes them.

use ash_particles::effect::{Alpha, Channel, MotionVectors, SixWay, Sprite};
use ash_particles::glam::{Vec2, Vec3, Vec4, vec3, vec4};
use ash_particles::{Effect, Environment, Fog, LocalLight};
use host::Picture;

use crate::support::*;

const SIDES: [Vec3; 6] = [Vec3::X, Vec3::NEG_X, Vec3::Y, Vec3::NEG_Y, Vec3::Z, Vec3::NEG_Z];

/// As glTF's punctual lights fall on a surface, but for the squared window.
fn irradiance(light: &LocalLight, point: Vec3, normal: Vec3) -> Vec3 {
    let (toward, distance) = (light.position - point).normalize_and_length();
    let cone = light.cone.map_or(1.0, |[inner, outer]| {
        ((-toward.dot(light.direction.normalize()) - outer.cos()) / (inner.cos() - outer.cos()))
            .clamp(0.0, 1.0)
    });
    let window = (1.0 - (distance / light.range).powi(4)).max(0.0);
    light.color * (window * cone / distance).powi(2) * toward.dot(normal).max(0.0)
}

#[test]
fn meshes_take_256_point_and_spot_lights_as_the_cpu_sums_them() {
    let mut random = Random(16);
    let light = |number| {
        let place = random.vector(4.0);
        let color = random.vector(0.3).abs();
        let point = LocalLight::point(
            place.with_z(place.z + 0.7 * place.z.signum()),
            color,
            random.between(1.0, 5.0),
        );
        if number % 3 == 0 { point.with_cone(random.vector(1.0) - Vec3::Z, 0.3, 1.1) } else { point }
    };
    let lights: Vec<_> = (0..256).map(light).collect();
    let places = [(-1.5, -1.25), (0.0, 0.5), (1.25, 1.5), (1.0, -0.5)]
        .map(|(x, y)| vec3(x + 1.0 / 32.0, y + 1.0 / 32.0, 0.0));
    let cube =
        single("look = { mesh = 'cube', size = 0.09, pivot = [0, 0, 0.5], lit = 1, blend = 'opaque' }");
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        rig.set_sun(Vec3::Z, 0.0, 0.0);
        let id = rig.particles.load(&cube).unwrap();
        for place in places {
            rig.particles.spawn(id, place).unwrap();
        }
        for count in [256, 33, 1] {
            rig.set_environment(|environment| environment.lights = lights[..count].into());
            let picture = rig.shot(0.1);
            for place in places {
                let expected: Vec3 =
                    lights[..count].iter().map(|light| irradiance(light, place, Vec3::Z)).sum();
                assert!(count < 256 || expected.min_element() > 0.1);
                assert_color(
                    at(&picture, place.x, place.y),
                    expected.into(),
                    0.002 + 0.015 * expected.max_element(),
                );
            }
        }
    }
}

#[test]
fn every_form_takes_a_far_lamp_as_it_does_the_sun_in_every_way_of_drawing() {
    for setup in PATHS {
        let mut rig = setup.rig();
        for effect in forms("lit = 1, blend = 'blended', color = [1, 0.5, 0.25, 0.8]") {
            let (id, _) = rig.play(&effect);
            for side in [Vec3::Z, Vec3::X, Vec3::NEG_Y] {
                rig.set_environment(|_| ());
                rig.set_sun(side, 0.8, 0.0);
                let sunlit = rig.shot(0.1);
                assert!(side != Vec3::Z || (at(&sunlit, 0.0, 0.0).x - 0.64).abs() < 0.01, "{sunlit:?}");
                rig.set_sun(side, 0.0, 0.0);
                rig.set_environment(|environment| {
                    environment.lights = vec![LocalLight::point(side * 250.0, Vec3::splat(5e4), 1e5)]
                });
                for picture in if side == Vec3::X { rig.every_way() } else { vec![rig.shot(0.0)] } {
                    for (x, y) in [(0.0, 0.0), (0.9, -0.6), (-0.7, 1.0)] {
                        assert_color(at(&picture, x, y), at(&sunlit, x, y).truncate().into(), 0.015);
                    }
                }
            }
            rig.particles.unload(id).unwrap();
        }
    }
}

#[test]
fn ambient_light_differs_by_direction_and_exposure_scales_only_what_glows() {
    let sides = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0].map(|number| vec3(number, 7.0 - number, 1.0) / 8.0);
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.set_sun(Vec3::Z, 0.0, 9.0);
        rig.set_environment(|environment| (environment.ambient, environment.exposure) = (Some(sides), 4.0));
        let ball =
            rig.still(&single("look = { mesh = 'sphere', size = 3.6, lit = 1, blend = 'opaque' }"), 0.1);
        for (x, y) in [(32, 32), (52, 32), (11, 32), (32, 10), (40, 50)] {
            let place = flat_point(&ball, x, y) / 1.8;
            let normal = place.extend((1.0 - place.length_squared()).sqrt());
            let expected: Vec3 =
                SIDES.iter().zip(sides).map(|(side, light)| light * side.dot(normal).max(0.0).powi(2)).sum();
            assert_color(ball.at(x, y), expected.into(), 0.035);
        }
        rig.set_environment(|environment| {
            (environment.ambient, environment.exposure) = (Some([Vec3::splat(0.5); 6]), 4.0)
        });
        for (lit, expected) in [(0.0, 4.0), (0.5, 2.25), (1.0, 0.5)] {
            for effect in forms(&format!("lit = {lit}, blend = 'blended', color = [1, 0.5, 0, 1]")) {
                assert_color(at(&rig.still(&effect, 0.1), 0.6, -0.4), [expected, expected / 2.0, 0.0], 0.02);
            }
        }
    }
}

/// The normal of a ball that fills the sprite, and whether the place is on it.
fn on_ball(place: Vec2) -> (Vec3, f32) {
    (place.extend((1.0 - place.length_squared()).max(0.0).sqrt()), f32::from(place.length() < 1.0))
}

/// Of a matt ball, with a glowing spot at its top.
fn six_way_ball(channels: [Channel; 8]) -> SixWay {
    let value = |channel, place| {
        let (normal, opacity) = on_ball(place);
        match channel {
            Channel::Right => normal.x,
            Channel::Left => -normal.x,
            Channel::Top => normal.y,
            Channel::Bottom => -normal.y,
            Channel::Front => normal.z,
            Channel::Opacity => opacity,
            Channel::Emission => f32::from(normal.y > 0.5),
            // Light from behind shows at the rim.
            _ => 1.0 - 2.0 * normal.z,
        }
    };
    let map = |first: usize| {
        painted(64, 64, |place| Vec4::from([0, 1, 2, 3].map(|index| value(channels[first + index], place))))
    };
    let mut six_way = SixWay::new([map(0), map(4)]);
    six_way.channels = channels;
    six_way
}

fn ball_effect(keys: &str) -> Effect {
    let mut effect = single(&format!("look = {{ size = 3.6, lit = 1, blend = 'blended', {keys} }}"));
    let unity = SixWay::new([(); 2].map(|()| Sprite::built_in("soft").unwrap())).channels;
    effect.kinds[0].look.six_way = Some(six_way_ball(unity));
    effect
}

/// Where its red light is on the whole.
fn centroid(picture: &Picture) -> Vec2 {
    let pixels = (0..picture.width).flat_map(|x| (0..picture.height).map(move |y| (x, y)));
    pixels.map(|(x, y)| flat_point(picture, x, y) * picture.at(x, y).x).sum::<Vec2>() / total_light(picture).x
}

#[test]
fn the_six_way_ball_is_brightest_toward_the_light_from_every_side_at_any_rotation() {
    use Channel::{Back, Bottom, Front, Left, Opacity, Right, Top, Unused};
    let mut repacked = ball_effect("rotation = 130");
    repacked.kinds[0].look.six_way =
        Some(six_way_ball([Right, Left, Top, Unused, Bottom, Back, Front, Opacity]));
    let turned = [
        "rotation = 0",
        "rotation = 45",
        "rotation = 90",
        "rotation = 200",
        "rotation = 20, mirror = [1, 0]",
        "mirror = [0, 1]",
    ];
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        for effect in turned.map(ball_effect).iter().chain([&repacked]) {
            let (id, _) = rig.play(effect);
            for (side, is_sun) in SIDES.into_iter().flat_map(|side| [(side, true), (side, false)]) {
                rig.set_sun(side, f32::from(is_sun), 0.0);
                let lamp = (!is_sun).then(|| LocalLight::point(side * 200.0, Vec3::splat(4e4), 1e5));
                rig.set_environment(|environment| environment.lights.extend(lamp));
                let picture = rig.shot(0.01);
                let (middle, rim) = (at(&picture, 0.0, 0.0).x, at(&picture, 1.7, 0.0).x);
                // Weighing the maps by squares pulls the light toward the nearer one, by up to 0.22 radians.
                match side.z {
                    0.0 => assert!(
                        centroid(&picture).length() > 0.7
                            && centroid(&picture).angle_to(side.truncate()).abs() < 0.25,
                        "{side}: {}",
                        centroid(&picture)
                    ),
                    1.0 => assert!((middle - 1.0).abs() < 0.02 && rim < 0.5, "{middle} {rim}"),
                    _ => assert!(middle < 0.02 && rim > 0.2, "{middle} {rim}"),
                }
                assert_eq!(at(&picture, 1.6, 1.6), Vec4::W, "the map's opacity cuts it out");
            }
            rig.particles.unload(id).unwrap();
        }
    }
}

#[test]
fn six_way_emission_is_apart_from_the_lit_colour() {
    let mut effect = ball_effect("color = [0, 0, 0.5, 1]");
    let six_way = effect.kinds[0].look.six_way.as_mut().unwrap();
    six_way.emission = [4.0, 1.0, 0.0];
    six_way.emission_over_life =
        single("look.color_over_life = [{ at = 0, value = [1, 1, 1, 1] }, { at = 1, value = [0, 1, 1, 1] }]")
            .kinds
            .remove(0)
            .look
            .color_over_life;
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.set_sun(Vec3::Y, 1.0, 0.0);
        rig.set_environment(|environment| environment.exposure = 2.0);
        let picture = rig.still(&effect, 0.25);
        assert_color(at(&picture, 0.0, 1.35), [6.0, 2.0, 0.375], 0.03);
        assert_color(at(&picture, 0.0, 0.6), [0.0, 0.0, 0.167], 0.02);
    }
}

#[test]
fn a_normal_map_turns_the_light_on_every_form() {
    let (normal, to_sun) = (vec3(0.48, -0.6, 0.64), vec3(2.0, -1.0, 2.0) / 3.0);
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.set_sun(to_sun, 1.0, 0.0);
        for (index, mut effect) in forms("lit = 1, blend = 'blended'").into_iter().enumerate() {
            // Where the sprite's top right corner is shows which way its axes run.
            effect.kinds[0].look.sprites =
                vec![painted(8, 8, |place| Vec4::ONE.with_x(f32::from(place.min_element() > 0.0)))];
            let axes = centroid(&rig.still(&effect, 0.1)).signum().extend(1.0);
            effect.kinds[0].look.normal_map = Some(painted(8, 8, |_| (normal * 0.5 + 0.5).extend(1.0)));
            let found = at(&rig.still(&effect, 0.1), 0.4, 0.7).y;
            let facing = (normal * axes).dot(to_sun);
            assert_near(found, if index == 2 { facing } else { (0.5 + 0.5 * facing).powi(2) }, 0.015);
        }
    }
}

#[test]
fn with_motion_vectors_a_flipbooks_spot_moves_rather_than_fades() {
    // From its frame's (−0.4, −0.2) to (0.4, 0.2).
    let spot = |place: Vec2| {
        let within = Vec2::new((place.x + 1.0) % 1.0 * 2.0 - 1.0, place.y);
        Vec3::ONE.extend(f32::from(within.distance(Vec2::new(0.4, 0.2) * place.x.signum()) < 0.2))
    };
    let mut fading = single("look = { size = 3, sprites = ['soft'], flipbook = { columns = 2, fps = 1 } }");
    fading.kinds[0].look.sprites = vec![painted(128, 64, spot)];
    let mut flowing = fading.clone();
    flowing.kinds[0].look.motion_vectors =
        Some(MotionVectors::new(painted(32, 16, |_| vec4(1.0, 0.75, 0.0, 1.0)), 0.4));
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        let ghosts = rig.still(&fading, 0.5);
        assert_eq!(
            [at(&ghosts, -0.6, -0.3).x, at(&ghosts, 0.0, 0.0).x],
            [0.5, 0.0].map(|share| share * 2.0 * at(&ghosts, -0.6, -0.3).x)
        );
        for share in [0.25, 0.5, 0.9] {
            let (picture, place) = (rig.still(&flowing, share), Vec2::new(1.2, 0.6) * (share - 0.5));
            assert_color(at(&picture, place.x, place.y), [1.0; 3], 0.02);
            assert!(centroid(&picture).distance(place) < 0.03, "{}", centroid(&picture));
        }
    }
}

#[test]
fn the_built_in_clouds_are_lit_on_the_side_of_the_light() {
    let look = "size = 3.6, lit = 1, blend = 'blended', six_way.maps = ['cumulus_a', 'cumulus_b']";
    let mut rig = Setup::Compute.rig();
    for frame in 0..4 {
        let effect = single(&format!(
            "look = {{ {look}, flipbook = {{ columns = 2, rows = 2, fps = 0, start = {frame} }} }}"
        ));
        let [right, left, top, bottom, front, back] =
            SIDES.map(|side| (rig.set_sun(side, 1.0, 0.0), rig.still(&effect, 0.1)).1);
        assert!(centroid(&right).x > centroid(&left).x + 0.1 && centroid(&top).y > centroid(&bottom).y + 0.1);
        assert!(at(&front, 0.0, 0.0).x > 2.0 * at(&back, 0.0, 0.0).x);
    }
}

#[test]
fn bad_environments_and_maps_are_refused_and_the_last_good_one_stays() {
    let mut rig = Setup::Compute.rig();
    rig.set_environment(|environment| environment.exposure = 2.0);
    let lamp = LocalLight::point(Vec3::ZERO, Vec3::ONE, 1.0);
    let mut refuse = |fill: &dyn Fn(&mut Environment), words: &[&str]| {
        let mut environment = Environment::default();
        fill(&mut environment);
        assert_refused(rig.particles.set_environment(&environment), words);
    };
    refuse(&|it| it.lights = vec![lamp; 257], &["257", "256", "lights"]);
    refuse(&|it| it.lights = vec![LocalLight::point(Vec3::NAN, Vec3::ONE, 1.0)], &["position"]);
    refuse(&|it| it.lights = vec![LocalLight::point(Vec3::ZERO, -Vec3::ONE, 1.0)], &["colour"]);
    refuse(&|it| it.lights = vec![LocalLight::point(Vec3::ZERO, Vec3::ONE, f32::INFINITY)], &["range"]);
    refuse(&|it| it.lights = vec![lamp.with_cone(Vec3::ZERO, 0.1, 0.2)], &["direction"]);
    refuse(&|it| it.lights = vec![lamp.with_cone(Vec3::X, 0.3, 0.2)], &["inner angle"]);
    refuse(&|it| it.ambient = Some([Vec3::NAN; 6]), &["ambient"]);
    refuse(&|it| it.exposure = 0.0, &["exposure"]);
    refuse(&|it| it.fog = Some(Fog::new(Vec3::ONE, -1.0)), &["fog's density"]);
    assert_color(at(&rig.still(&single(""), 0.1), 0.0, 0.0), [2.0; 3], 0.0);

    let maps = "maps = ['cumulus_a', 'cumulus_b']";
    for (look, words) in [
        (format!("six_way = {{ {maps} }}, normal_map = 'ripples'"), &["six_way", "normal_map"][..]),
        (
            format!(
                "six_way = {{ {maps}, channels = ['top', 'top', 'back', 'unused', 'left', 'bottom', 'front', 'right'] }}"
            ),
            &["\"top\" 2 times"],
        ),
        (format!("six_way = {{ {maps}, emission = [-1, 0, 0] }}"), &["emission"]),
        ("six_way.maps = ['cumulus_a']".into(), &["2"]),
        ("normal_map = 'missing.png'".into(), &["missing.png"]),
        ("motion_vectors = { map = 'ripples', scale = [0.1, 0.1] }".into(), &["motion_vectors", "flipbook"]),
        ("distortion = 2".into(), &["distortion", "distort"]),
    ] {
        assert_refused(Effect::from_toml(&format!("version = 1\n[[kind]]\nlook = {{ {look} }}")), words);
    }
}

/// This file is as its keys were first released. It is never edited.
#[test]
fn the_file_with_every_sort_of_map_still_opens_whole_and_runs() {
    let effect =
        Effect::from_file(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/scene_keys/scene_keys.toml")).unwrap();
    let look = &effect.kinds[0].look;
    assert_eq!((effect.warnings(), look.six_way.as_ref().unwrap().channels[1]), (vec![], Channel::Left));
    assert_eq!(look.motion_vectors.as_ref().unwrap().scale, [0.02, -0.03]);
    let copy = Effect::from_toml(&effect.to_toml().unwrap()).unwrap();
    assert_eq!(copy, effect);
    let [a, b] = PATHS.map(|setup| setup.rig().still(&effect, 0.5));
    assert!(total_light(&a).min_element() > 10.0 && a.psnr(&b) > 50.0);
}

#[test]
fn premultiplied_maps_look_as_their_straight_twins_do() {
    let map = |value: Vec4, alpha| painted(8, 8, |_| value).with_alpha(alpha);
    let [first, second] = [Vec4::new(0.8, 0.6, 0.2, 0.4), Vec4::new(0.1, 0.3, 0.9, 0.5)];
    let multiplied =
        [(first * 0.4).with_w(0.4), second * 0.4].map(|value| map(value, Some(Alpha::Premultiplied)));
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.set_sun(Vec3::new(0.6, 0.0, 0.8), 1.0, 0.0);
        for maps in [[first, second].map(|value| map(value, None)), multiplied.clone()] {
            let mut effect = single("look = { size = 2, lit = 1, blend = 'blended' }");
            effect.kinds[0].look.six_way.insert(SixWay::new(maps)).emission = [0.0, 1.0, 0.0];
            // Light from the right and from the front, each by the square of its part of the direction.
            let lit = 0.36 * 0.8 + 0.64 * 0.9;
            assert_color(
                at(&rig.still(&effect, 0.1), 0.0, 0.0),
                [lit, lit + 0.5, lit].map(|light| 0.4 * light),
                0.01,
            );
        }
    }
}

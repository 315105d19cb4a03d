//! Many effects at once.

use ash_particles::glam::{Vec3, vec3};
use ash_particles::{Effect, Technique};

use crate::support::*;

const PIPELINES: [&str; 2] = ["vkCreateComputePipelines", "vkCreateGraphicsPipelines"];

fn sparks(number: u32) -> Effect {
    effect(&format!(
        "[[kind]]\nlife = 1\nbirth = {{ rate = {}, speed = {} }}\nmotion.drag = 0.{}\nlook.size = 0.1",
        10 * (number + 1),
        1 + number,
        1 + number % 9
    ))
}

#[test]
fn effects_of_one_tier_share_pipelines_and_commands_and_keep_their_own_values() {
    for setup in ALL {
        let mut rig = spy::rig_made_ahead(setup);
        rig.adjust(|settings| (settings.technique, settings.splat) = (Technique::Full, false)).unwrap();
        let commands = |rig: &mut Checked| {
            (0..6).for_each(|_| rig.draw(0.25).unwrap());
            spy::take();
            rig.draw(0.25).unwrap();
            spy::take_calls(&["vkCmd"])
        };
        let mut effects: Vec<_> = (0..2).map(|number| rig.play(&sparks(number)).0).collect();
        let two = commands(&mut rig);
        effects.extend((2..30).map(|number| rig.play(&sparks(number)).0));
        assert_eq!(spy::take_calls(&PIPELINES), [""; 0]);
        assert_eq!(commands(&mut rig), two);

        for (number, id) in (0..).zip(effects) {
            let age = if number < 2 { 3.5 } else { 1.75 };
            reference::assert_matches(&rig.snapshot(id).unwrap(), &sparks(number), age, 0.02, 0.0);
            let alive = rig.particles.effect_stats(id).unwrap().alive;
            assert!(alive.abs_diff(10 * (u64::from(number) + 1)) <= 1, "{alive} of effect {number}");
        }
    }
}

/// The cubes need long records, and so are in the pool of effects with children or colliders. Each newcomer changes that pool's step.
#[test]
fn particles_keep_their_way_as_costlier_effects_join_their_pool_and_leave_it() {
    let cubes = effect(
        "[[kind]]\nlife = 3\nbirth = { rate = 20, speed = 2 }\nmotion = { drag = 0.5, acceleration = [0, -2, 0] }\nlook.mesh = 'cube'",
    );
    let others = [
        "look.mesh = 'cube'\nmotion.forces = [{ type = 'vortex', strength = 1 }]",
        "name = 'shell'\n[[kind]]\nlife = 0.2\nbirth.parent = { kind = 'shell', on = 'death', count = 3 }",
        "motion = { acceleration = [0, -9, 0], colliders = [{ shape = { type = 'plane', point = [0, -0.1, 0] } }] }",
    ]
    .map(|keys| effect(&format!("[[kind]]\nlife = 0.3\nbirth = {{ rate = 20, speed = 1 }}\n{keys}")));
    for setup in ALL {
        let mut rig = spy::rig_made_ahead(setup);
        let (id, _) = rig.play(&cubes);
        let others = others.each_ref().map(|effect| (effect, rig.particles.load(effect).unwrap()));
        rig.run(0.5, 60.0).unwrap();
        spy::take();
        let mut instances = Vec::new();
        for (effect, other) in others {
            let instance = rig.particles.spawn(other, Vec3::ZERO).unwrap();
            rig.particles.set_seed(instance, reference::SEED).unwrap();
            instances.push(instance);
            rig.run(0.5, 60.0).unwrap();
            reference::assert_matches(&rig.snapshot(other).unwrap(), effect, 0.5, 0.02, 0.05);
        }
        while let Some(instance) = instances.pop() {
            rig.particles.remove(instance).unwrap();
            rig.run(0.25, 60.0).unwrap();
        }
        assert_eq!(spy::take_calls(&PIPELINES), [""; 0]);
        reference::assert_matches(&rig.snapshot(id).unwrap(), &cubes, 2.75, 1e-3, 0.0);
    }
}

#[test]
fn an_effect_with_nothing_alive_records_nothing_and_holds_nothing() {
    for setup in PATHS {
        let mut rig = setup.rig();
        for name in Effect::shipped_names() {
            rig.particles.load(&Effect::shipped(name).unwrap()).unwrap();
        }
        rig.play(&effect("[[kind]]\nbirth.bursts = [{ count = 5, time = 100 }]"));
        rig.play(&single("life = 0.1"));
        (0..5).for_each(|_| rig.draw(0.1).unwrap());
        let commands = rig.stats().unwrap().commands;
        assert_eq!((commands.draws, commands.dispatches, commands.barriers), (0, 0, 0));
        rig.run(2.5, 100.0).unwrap();
        assert_eq!(rig.particles.stats().pool_bytes, 0);
    }
}

#[test]
fn an_effect_that_grows_large_or_is_reshaped_leaves_the_others_of_its_pool_alone() {
    for setup in ALL {
        let mut rig = setup.rig();
        let [(small, _), (large, crowd), (changed, _)] = [0, 1, 2].map(|number| rig.play(&sparks(number)));
        rig.run(0.5, 10.0).unwrap();
        rig.particles.burst(crowd, "particle", 70_000, Vec3::ZERO).unwrap();
        let mut turning = sparks(2);
        turning.kinds[0].look.spin = 10.0.into();
        rig.particles.replace(changed, &turning).unwrap();
        rig.run(0.4, 10.0).unwrap();
        reference::assert_matches(&rig.snapshot(small).unwrap(), &sparks(0), 0.9, 0.01, 0.0);
        reference::assert_matches(&rig.snapshot(changed).unwrap(), &sparks(2), 0.9, 0.01, 0.0);
        let stats = rig.particles.effect_stats(large).unwrap();
        assert_eq!((stats.alive, stats.dropped), (70_018, 0));
    }
}

#[test]
fn specks_among_blended_particles_are_splatted_only_where_that_keeps_the_order() {
    for (setup, sharp) in PATHS_AND_DRIVERS.into_iter().flat_map(|setup| [(setup, false), (setup, true)]) {
        let mut rig = setup.rig_as_cpu(float_screen(128, 128));
        rig.camera = flat_camera(&rig.screen.spec);
        rig.adjust(|settings| (settings.technique, settings.measure) = (Technique::Full, true)).unwrap();
        rig.play(&effect(&format!(
            "[[kind]]\nlife = 9\nbirth = {{ bursts = [{{ count = 20000 }}], shape = {{ type = 'box', size = [8, 8, 4] }} }}\n\
             look = {{ size = 0.04, color = [1, 0.5, 0, 1], sharp = {sharp} }}"
        )));
        let pane = single(&format!(
            "life = 9\nlook = {{ blend = 'blended', color = [0, 0, 1, 0.8], sharp = {sharp} }}"
        ));
        let pane = rig.particles.load(&pane).unwrap();
        for place in [vec3(-2.0, 1.0, 1.0), vec3(-1.5, 1.3, -1.0), vec3(2.0, -2.0, 3.0), vec3(0.0, 3.7, -3.0)]
        {
            rig.particles.spawn(pane, place).unwrap();
        }
        let [splatted, sorted] = [true, false].map(|splat| {
            rig.adjust(|settings| settings.splat = splat).unwrap();
            (0..12).for_each(|_| rig.draw(0.01).unwrap());
            (rig.picture().unwrap(), rig.pixels_shaded())
        });
        let least = if setup.is_coarse() { 38.0 } else { 50.0 };
        assert!(splatted.0.psnr(&sorted.0) > least, "{} dB", splatted.0.psnr(&sorted.0));
        assert!(sorted.1 > 0 && 5 * splatted.1 <= sorted.1, "{:?} pixels of {:?}", splatted.1, sorted.1);
    }
}

#[test]
fn specks_within_smoke_that_is_drawn_small_are_splatted_and_dimmed_by_what_is_in_front() {
    let looks = [
        "sprites = ['soft']",
        "six_way.maps = ['cumulus_a', 'cumulus_b'], flipbook = { columns = 2, rows = 2 }",
    ];
    let runs = PATHS_AND_DRIVERS.into_iter().map(|setup| (setup, looks[0]));
    for (setup, look) in runs.chain([(Setup::Compute, looks[1])]) {
        let mut rig = setup.rig_as_cpu(float_screen(256, 256));
        rig.look(&host::Shot { eye: Vec3::Z * 12.0, target: Vec3::ZERO, ..host::Shot::default() });
        // The smoke is black, so all light is the specks'.
        rig.play(&effect(&format!(
            "[[kind]]\nname = 'speck'\nlife = 9\nlook = {{ size = 0.03, color = [1, 0.5, 0, 1] }}\n\
             birth = {{ bursts = [{{ count = 20000 }}], shape = {{ type = 'box', size = [6, 6, 6] }} }}\n\
             [[kind]]\nname = 'puff'\nlife = 9\nbirth = {{ bursts = [{{ count = 12 }}], shape = {{ type = 'box', size = [4, 4, 4] }} }}\n\
             look = {{ blend = 'blended', size = 6, rotation = [0, 360], color = [0, 0, 0, 0.6], {look} }}"
        )));
        let [(small, small_pixels), (blurred, _), (sorted, sorted_pixels)] =
            [(Technique::Nearest, true), (Technique::Nearest, false), (Technique::Full, false)].map(
                |(technique, splat)| {
                    rig.adjust(|it| {
                        (it.technique, it.scale, it.splat, it.measure) = (technique, 4, splat, true)
                    })
                    .unwrap();
                    (0..6).for_each(|_| rig.draw(0.01).unwrap());
                    (rig.picture().unwrap(), rig.pixels_shaded())
                },
            );
        let (light, middle) = (total_light(&sorted).x, |picture: &host::Picture| {
            total_light(&host::Picture::from_fn(64, 64, |x, y| picture.at(96 + x, 96 + y))).x
        });
        let [ours, drawn_small] = [&small, &blurred].map(|picture| picture.psnr(&sorted));
        assert!(
            ours > f64::max(35.0, drawn_small + 10.0),
            "{ours} dB, and {drawn_small} with the specks drawn small"
        );
        assert_near(total_light(&small).x / light, 1.0, 0.03);
        assert_near(middle(&small) / middle(&sorted), 1.0, 0.05);
        // A sixteenth of the smoke's, and none for the specks.
        assert!(
            small_pixels > 0 && 14 * small_pixels <= sorted_pixels,
            "{small_pixels:?} of {sorted_pixels:?}"
        );
    }
}

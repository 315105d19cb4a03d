//! Parts of shapes, a kind's own timeline, children at birth, and flashes.

use ash_particles::glam::{Vec3, Vec3Swizzles};

use crate::support::*;

#[test]
fn parts_of_shapes_spreads_and_timelines_follow_the_reference_at_any_frame_rate() {
    let births = [
        "rate = 40\ndirection = 'axis'\naxis = [1, 2, -1]\nspread = [10, 50]\ninner_angle = 8\nshape = { type = 'box', size = [1, 2, 3] }",
        "rate = 40\nshape = { type = 'cylinder', radius = 2, height = [1, 3] }\ninner_radius = 1.5\narc = 120\nspread = 20",
        "rate = 40\nshape = { type = 'cone', angle = 60, radius = 1 }\ninner_angle = 45\ninner_radius = 0.5\nspacing = 'even'",
        "bursts = [{ count = [20, 30], every = 0.3 }]\nshape = { type = 'ball', radius = 1 }\ninner_radius = 0.7\nspacing = 'even'",
        "rate = 40\nshape = { type = 'line', to = [1, 2, 3] }\nspacing = 'even'\nplaces = 7\nstart = 0.21\nend = 0.77",
        "rate = 40\nshape = { type = 'sphere', radius = 1 }\nspacing = 'even'\nstart = 0.1\nbursts = [{ count = 3, time = 0.15, every = 0.2 }]\nend = 0.62",
        "rate = 90\nrate_over_time = [{ at = 0, value = 0.6 }, { at = 0.4, value = 2, ease = 'in' }, { at = 1, value = 0.8, ease = 'out' }]",
        "parent = { kind = '1', on = 'birth', count = [2, 5] }\nshape = { type = 'ring', radius = 1 }\narc = 90\nspacing = 'even'\ninherit_velocity = 0.5",
    ];
    let kinds = births.iter().enumerate().map(|(name, birth)| {
        format!("[[kind]]\nname = '{name}'\nlife = 1.3\n[kind.birth]\nspeed = 1\n{birth}\n")
    });
    let effect = effect(&format!("duration = 0.9\nlooping = true\n{}", kinds.collect::<String>()));
    for setup in PATHS_AND_DRIVERS {
        setup.rig().assert_follows_reference(
            &effect,
            2.0,
            &[0.5, 20.0, 77.0],
            if setup.is_coarse() { 5e-3 } else { 1e-3 },
        );
    }
}

#[test]
fn even_births_stand_at_equal_steps_and_hollow_shapes_are_hollow() {
    let burst = |name, keys| format!("[[kind]]\nname = '{name}'\n[kind.birth]\n{keys}\n");
    let effect = effect(
        &[
            burst("ring", "bursts = [{ count = 8 }]\nshape = { type = 'ring', radius = 2 }\nspacing = 'even'"),
            burst("arc", "bursts = [{ count = 4 }]\nshape = { type = 'ring', radius = 2 }\nspacing = 'even'\narc = 90"),
            burst("cone", "bursts = [{ count = 2000 }]\nshape = { type = 'cone', angle = 40 }\ninner_angle = 30\nspeed = 1"),
            burst("disc", "bursts = [{ count = 2000 }]\nshape = { type = 'disc', radius = 2 }\ninner_radius = 1"),
        ]
        .concat(),
    );
    for setup in PATHS {
        let mut rig = setup.rig();
        let (id, _) = rig.play(&effect);
        rig.step(0.1).unwrap();
        let particles = rig.snapshot(id).unwrap();
        let of = |kind| particles.iter().filter(move |particle| particle.kind == kind);
        let degrees = |kind| {
            let mut angles: Vec<_> = of(kind)
                .map(|each| (each.position.xz().to_angle().to_degrees().round() as i32).rem_euclid(360))
                .collect();
            angles.sort_unstable();
            angles
        };
        assert_eq!(degrees(0), [0, 45, 90, 135, 180, 225, 270, 315]);
        assert_eq!(degrees(1), [0, 30, 60, 90]);
        assert!(of(2).all(|each| (29.9..40.1).contains(&each.velocity.angle_between(Vec3::Y).to_degrees())));
        assert!(of(3).all(|each| (0.999..2.002).contains(&each.position.length())));
        // Half of the area lies within √2.5.
        assert_near(of(3).filter(|each| each.position.length_squared() < 2.5).count() as f32, 1000.0, 70.0);
    }
}

#[test]
fn an_effect_whose_kinds_all_end_finishes_by_itself() {
    for setup in PATHS {
        let mut rig = setup.rig();
        let (_, instance) =
            rig.play(&effect("[[kind]]\nlife = 0.5\nbirth = { rate = 100, start = 1, end = 1.25 }"));
        for (alive, is_finished) in [(0, false), (0, false), (25, false), (0, true)] {
            rig.run(0.48, 25.0).unwrap();
            assert_eq!((rig.alive(), rig.particles.is_finished(instance).unwrap()), (alive, is_finished));
        }
    }
}

#[test]
fn a_flash_is_seen_in_just_one_frame_however_short_its_life() {
    // The force cuts a long step into passes. The second flash is a child's, and lies to the right.
    let effect = |flash| {
        effect(&format!(
            "[[kind]]\nname = 'muzzle'\nlife = 1e-6\nbirth = {{ bursts = [{{ count = 1, time = 0.011 }}], flash = {flash} }}\n\
             look = {{ size = 0.5, color_over_life = [{{ at = 0, value = [1, 0, 0, 1] }}, {{ at = 1, value = [0, 1, 0, 1] }}] }}\n\
             [[kind]]\nname = 'bullet'\nlife = 0.05\nlook.size = 0\nbirth = {{ bursts = [{{ count = 1 }}], velocity = [20, 0, 0] }}\n\
             report = ['collision']\nmotion.colliders = [{{ shape = {{ type = 'plane', point = [0, -9, 0] }} }}]\n\
             [[kind]]\nname = 'hit'\nlife = 0.001\nbirth = {{ parent.kind = 'bullet', flash = {flash} }}\nlook.size = 0.5"
        ))
    };
    for setup in PATHS {
        let mut rig = setup.rig();
        for (flash, step) in [(false, 0.02), (true, 0.02), (true, 0.3), (true, 2.0)] {
            let id = rig.particles.load(&effect(flash)).unwrap();
            rig.particles.play(id, Vec3::ZERO).unwrap();
            let pictures: Vec<_> = (0..5).map(|_| rig.shot(step)).collect();
            let frames = |x| pictures.iter().filter(|picture| at(picture, x, 0.0).x > 0.0).count();
            assert_eq!([frames(0.0), frames(1.0)], [usize::from(flash); 2], "steps of {step}");
            if flash {
                assert_color(at(&pictures[0], 0.0, 0.0), [0.5, 0.5, 0.0], 0.01);
            }
            assert_eq!(rig.particles.effect_stats(id).unwrap().dropped, 0);
            rig.particles.unload(id).unwrap();
        }
    }
}

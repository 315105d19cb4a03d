//! Sorting, and the order of the layers.

use ash_particles::glam::{Vec3, Vec4, vec3};
use ash_particles::{Effect, Particle, Stage, Technique};
use host::{Picture, Shot};

use crate::support::*;

fn pane(look: &str, z: f32) -> Effect {
    single(&format!("life = 99\nbirth.offset = [0, 0, {z}]\nlook = {{ {look} }}"))
}

#[test]
fn two_effects_interleave_by_distance_from_every_side() {
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig_with(float_screen(33, 33));
        let mut random = Random(3);
        let mut panes = Vec::new();
        for (blend, color) in [
            ("blended", vec3(1.0, 0.0, 0.0)),
            ("blended", vec3(0.0, 1.0, 0.0)),
            ("additive", vec3(0.0, 0.0, 1.0)),
        ] {
            let id = rig
                .particles
                .load(&pane(
                    &format!(
                        "blend = '{blend}', size = 5, color = [{}, {}, {}, 0.3]",
                        color.x, color.y, color.z
                    ),
                    0.0,
                ))
                .unwrap();
            for _ in 0..5 {
                let place = Vec3::from([(); 3].map(|()| random.between(-1.0, 1.0)));
                rig.particles.spawn(id, place).unwrap();
                panes.push((place, color * 0.3, if blend == "blended" { 0.7 } else { 1.0 }));
            }
        }
        for turn in 0..24 {
            let eye = vec3((turn as f32 / 3.8).sin(), 0.1, (turn as f32 / 3.8).cos()) * 10.0;
            rig.look(&Shot { eye, ..Shot::default() });
            panes.sort_by(|a, b| b.0.distance(eye).total_cmp(&a.0.distance(eye)));
            let expected =
                panes.iter().fold(Vec3::ZERO, |behind, &(_, color, through)| color + behind * through);
            assert_color(rig.shot(0.01).at(16, 16), expected.to_array(), 6e-3);
        }
    }
}

/// Solid particles, several deep in each pixel, must leave the colour of the nearest.
fn assert_sorts(setup: Setup, count: u32, side: u32) {
    let width = side as f32 / 16.0;
    let crowd = effect(&format!(
        "[[kind]]\nbirth = {{ bursts = [{{ count = {count} }}], shape = {{ type = 'box', size = [{width}, {width}, 8] }} }}\n\
        look = {{ blend = 'blended', size = 0.0625, color = [[0, 1], 0, 0, 1] }}"
    ));
    let mut rig = setup.rig_with(float_screen(side, side));
    rig.camera = flat_camera(&rig.screen.spec);
    let (id, _) = rig.play(&crowd);
    let picture = rig.shot(0.1);

    let mut particles = rig.snapshot(id).unwrap();
    particles.sort_by(|a, b| a.position.z.total_cmp(&b.position.z));
    assert_shows_the_last(&picture, &crowd, &particles, &format!("{count} in depth"));
}

/// Each covers the middle of just one pixel, unless it is so near a border that rounding decides.
fn assert_shows_the_last(picture: &Picture, crowd: &Effect, particles: &[Particle], what: &str) {
    let side = picture.width;
    let mut last = vec![(0.0, false); (side * side) as usize];
    for particle in particles {
        let [x, y] =
            [particle.position.x, -particle.position.y].map(|along| along * 16.0 + side as f32 / 2.0);
        let red = reference::draw(crowd.kinds[0].look.color[0], particle.id, 25) as f32;
        let cells = |along: f32| ((along - 0.07).max(0.0) as u32)..=((along + 0.07) as u32).min(side - 1);
        let is_doubtful = [x, y].iter().any(|along| (along - along.round()).abs() < 0.071);
        for index in cells(y).flat_map(|y| cells(x).map(move |x| (y * side + x) as usize)) {
            last[index] = (red, is_doubtful);
        }
    }
    let certain: Vec<_> =
        last.iter().zip(&picture.pixels).filter(|((_, is_doubtful), _)| !is_doubtful).collect();
    assert!(certain.len() * 4 >= last.len());
    let wrong = certain.iter().filter(|((red, _), pixel)| (red - pixel.x).abs() > 2e-3).count();
    assert_eq!(wrong, 0, "of {what}");
}

#[test]
fn any_number_of_particles_is_sorted() {
    for (count, side) in [(1, 2), (9, 2), (17, 2), (128, 4), (129, 4), (1025, 8), (4097, 16), (70_001, 64)] {
        PATHS_AND_DRIVERS.into_iter().for_each(|setup| assert_sorts(setup, count, side));
    }
}

#[test]
fn a_million_particles_are_sorted() {
    PATHS.into_iter().for_each(|setup| assert_sorts(setup, 1_000_000, 512));
}

/// There are so many that a workgroup which expands them into patches takes several rounds.
#[test]
fn meshes_with_few_and_many_triangles_are_sorted_among_quads() {
    let kind = |name: &str, count: u32, form: &str| {
        format!(
            "[[kind]]\nname = '{name}'\nbirth = {{ bursts = [{{ count = {count} }}], shape = {{ type = 'box', size = [8, 8, 8] }} }}\n\
            look = {{ blend = 'blended', size = 0.0625, color = [[0, 1], 0, 0, 1], {form} }}\n"
        )
    };
    let crowd = effect(
        &[
            kind("quad", 12_000, "lit = 0"),
            kind("cube", 6000, "mesh = 'cube'"),
            kind("can", 300, "mesh = 'cylinder', two_sided = true"),
        ]
        .concat(),
    );
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig_with(float_screen(128, 128));
        rig.camera = flat_camera(&rig.screen.spec);
        rig.adjust(|settings| settings.technique = Technique::Full).unwrap();
        let (id, _) = rig.play(&crowd);
        let picture = rig.shot(0.1);
        let mut particles = rig.snapshot(id).unwrap();
        particles.sort_by(|a, b| a.position.z.total_cmp(&b.position.z));
        assert_shows_the_last(&picture, &crowd, &particles, "meshes among quads");
    }
}

/// As in a 2D game. The youngest in each pixel must be on top.
#[test]
fn a_crowd_at_one_distance_is_sorted_by_age_in_commands_that_do_not_follow_its_size() {
    for setup in PATHS {
        let mut dispatches = Vec::new();
        for rate in [50, 1_000, 200_000] {
            let crowd = effect(&format!(
                "[[kind]]\nlife = 2\nbirth = {{ rate = {rate}, shape = {{ type = 'box', size = [4, 4, 0] }} }}\n\
                look = {{ blend = 'blended', size = 0.0625, color = [[0, 1], 0, 0, 1] }}"
            ));
            let mut rig = setup.rig();
            let (id, _) = rig.play(&crowd);
            let picture = rig.shot(1.0);
            dispatches.push(rig.stats().unwrap().commands.dispatches);
            let mut particles = rig.snapshot(id).unwrap();
            particles.sort_by(|a, b| b.age.total_cmp(&a.age));
            assert_shows_the_last(&picture, &crowd, &particles, &format!("{rate} at one distance"));
        }
        assert_eq!([dispatches[1], dispatches[2]], [dispatches[0] + 3; 2]);
    }
}

#[test]
fn particles_at_one_distance_keep_one_order_on_both_paths() {
    let tied = effect(
        "[[kind]]\nlife = [0.2, 2]\nbirth.rate = 500\nlook = { blend = 'blended', color = [[0, 1], [0, 1], [0, 1], 0.5] }",
    );
    let pictures = [Setup::Feedback, Setup::Compute, Setup::Compute].map(|setup| {
        let mut rig = setup.rig();
        rig.play(&tied);
        rig.run(2.0, 10.0).unwrap();
        rig.shot(0.0)
    });
    assert!(total_light(&pictures[0]).min_element() > 1.0);
    assert!(pictures[0] == pictures[1] && pictures[1] == pictures[2]);
}

#[test]
fn only_what_needs_an_order_is_sorted_and_only_what_is_in_view_is_shaded() {
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.adjust(|settings| settings.measure = true).unwrap();
        let view = |rig: &mut Checked| (rig.draw(0.1).unwrap(), rig.stats().unwrap().views.remove(0)).1;
        let is_sorted =
            |view: &ash_particles::ViewStats| view.times.iter().any(|&(stage, _)| stage == Stage::Sort);
        rig.play(&pane("", 0.0));
        assert!(!is_sorted(&view(&mut rig)));
        // Opaque particles need an order too, for where their depths are equal.
        rig.play(&pane("blend = 'opaque'", -1.0));
        assert!(is_sorted(&view(&mut rig)));

        let (id, instance) = rig.play(&pane("blend = 'blended'", 0.0));
        [Vec3::X * 9.0, Vec3::Z * 11.0, Vec3::Z * -25.0]
            .into_iter()
            .for_each(|place| rig.particles.spawn(id, place).map(drop).unwrap());
        let all = view(&mut rig);
        assert!(is_sorted(&all) && all.pixels == Some(3 * 256), "{all:?}");
        rig.particles.remove(instance).unwrap();
        assert_eq!(view(&mut rig).pixels, Some(2 * 256));
    }
}

#[test]
fn opaque_particles_hide_what_is_behind_them_and_sharp_ones_lie_over_soft_ones() {
    for (setup, has_depth) in PATHS_AND_DRIVERS.into_iter().flat_map(|setup| [(setup, true), (setup, false)])
    {
        let mut rig = setup.rig();
        let spec = rig.screen.spec;
        rig.set_screen(host::ScreenSpec { depth: spec.depth.filter(|_| has_depth), ..spec }).unwrap();
        rig.play(&pane("blend = 'opaque', size = 1, color = [0, 0, 1, 1]", 1.0));
        rig.play(&pane("blend = 'opaque', size = 0.5, color = [1, 1, 1, 1]", -1.0));
        rig.play(&pane("blend = 'blended', size = 4, color = [1, 0, 0, 0.5]", 0.0));
        rig.play(&pane("sharp = true, size = 3, color = [0, 1, 0, 1]", -2.0));
        for technique in [Technique::Full, Technique::Nearest, Technique::Mixed] {
            rig.adjust(|settings| settings.technique = technique).unwrap();
            let picture = rig.shot(0.1);
            assert_eq!(at(&picture, 0.0, 0.0), Vec4::new(0.0, 0.0, 1.0, 1.0), "{technique:?}");
            assert_color(at(&picture, 1.0, 0.0), [0.5, 1.0, 0.0], 2e-3);
        }
    }
}

#[test]
fn at_one_distance_the_later_kind_is_on_top_and_then_the_younger_particle() {
    let layers = effect(
        "[[kind]]\nname = 'back'\nlife = 9\nbirth.rate = 10\nlook = { blend = 'blended', size = 2, color_over_life = [{ at = 0, value = [0, 0, 0, 1] }, { at = 1, value = [0, 0, 9, 1] }] }\n\
         [[kind]]\nlife = 9\nbirth.bursts = [{ count = 1 }]\nlook.color = [1, 1, 0, 1]",
    );
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        let (_, instance) = rig.play(&layers);
        for seed in 0..10 {
            rig.particles.reset(instance).and(rig.particles.set_seed(instance, seed)).unwrap();
            assert_color(at(&rig.shot(1.0), 0.0, 0.0), [1.0, 1.0, 0.05], 1e-3);
        }
    }
}

#[test]
fn of_opaque_particles_at_one_depth_the_youngest_is_on_top() {
    // They die out of order, which shuffles the compute path's pool. Each is redder the younger it is.
    let keys = "life = [0.3, 0.9]\nbirth = { rate = 2000, shape = { type = 'box', size = [0.5, 0.5, 0] } }\n[kind.look]\nblend = 'opaque'\n\
        color_over_life = [{ at = 0, value = [1, 0, 0, 1] }, { at = 0.01, value = [0, 1, 0, 1] }]";
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        for form in ["", "mesh = 'cube'"] {
            let (id, _) = rig.play(&effect(&format!("[[kind]]\n{keys}\n{form}")));
            // An instance out of view has the visible particles picked out, in no fixed order.
            rig.particles.spawn(id, Vec3::X * 99.0).unwrap();
            rig.run(1.0, 10.0).unwrap();
            let first = rig.shot(0.0);
            assert!(at(&first, 0.0, 0.0).x > 0.9, "{form}: {}", at(&first, 0.0, 0.0));
            (0..3).for_each(|_| assert!(rig.shot(0.0).pixels == first.pixels));
            rig.particles.unload(id).unwrap();
        }
    }
}

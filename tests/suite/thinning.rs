//! What is left of an evenly spaced burst when a level of detail or a budget thins it.

use ash_particles::effect::{Birthplaces, MeshVertex};
use ash_particles::glam::{Vec3, vec3};

use crate::support::*;

const FAR_AWAY: &str = "lod = { near = 1, far = 5, far_rate = 0.25 }";

#[test]
fn a_thinned_burst_takes_every_nth_place() {
    let row_of_points = Vec::from_iter((0..16).map(|index| MeshVertex::new(Vec3::X * index as f32)));
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        let circle = [vec3(-2.0, 0.0, 0.0), vec3(0.0, 0.0, -2.0), vec3(0.0, 0.0, 2.0), vec3(2.0, 0.0, 0.0)];
        for (shape, places, expected) in [
            ("type = 'ring', radius = 2", "places = 16,", circle),
            ("type = 'ring', radius = 2", "places = 4,", circle),
            ("type = 'ring', radius = 2", "", circle),
            ("type = 'line', to = [15, 0, 0]", "places = 16,", [0.0, 5.0, 10.0, 15.0].map(|x| Vec3::X * x)),
            ("type = 'host'", "", [0.0, 4.0, 8.0, 12.0].map(|x| Vec3::X * x)),
        ] {
            let (id, instance) = rig.play(&effect(&format!(
                "{FAR_AWAY}\n[[kind]]\nbirth = {{ bursts = [{{ count = 16 }}], shape = {{ {shape} }}, {places} spacing = 'even' }}"
            )));
            rig.particles
                .set_birthplaces(instance, Some(&Birthplaces::points(&row_of_points).unwrap()))
                .unwrap();
            let camera = rig.camera;
            rig.particles.announce_view(&camera).unwrap();
            rig.step(0.1).unwrap();
            let found = rig.snapshot(id).unwrap();
            let is_taken =
                |place: &Vec3| found.iter().any(|particle| particle.position.distance(*place) < 0.01);
            assert!(found.len() == 4 && expected.iter().all(is_taken), "{shape}, {places} {found:?}");
            rig.particles.unload(id).unwrap();
        }
    }
}

#[test]
fn a_ring_that_a_budget_thins_is_still_whole() {
    let ring = "[[kind]]\nbirth = { bursts = [{ count = 8000 }], shape = { type = 'ring', radius = 2 }, spacing = 'even', places = 8000 }";
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.particles.set_budget(Some(200_000));
        let (id, _) = rig.play(&effect(ring));
        rig.step(0.1).unwrap();
        let found = rig.snapshot(id).unwrap();
        let middle = found.iter().map(|particle| particle.position).sum::<Vec3>() / found.len() as f32;
        assert!(
            (500..4000).contains(&found.len()) && middle.length() < 0.01,
            "{} round {middle}",
            found.len()
        );
    }
}

#[test]
fn a_thinned_beam_keeps_both_its_ends() {
    for (setup, places) in PATHS.into_iter().flat_map(|setup| [(setup, ""), (setup, "places = 4,")]) {
        let mut rig = setup.rig();
        let (id, _) = rig.play(&effect(&format!(
            "{FAR_AWAY}\n[[kind]]\nlook = {{ size = 0.5, ribbon.per_burst = true }}\n\
             birth = {{ bursts = [{{ time = 0.15, count = 4 }}], offset = [-1.5, 0, 0], shape = {{ type = 'line', to = [3, 0, 0] }}, {places} spacing = 'even' }}"
        )));
        rig.draw(0.1).unwrap();
        assert_near(total_light(&rig.shot(0.1)).x, 48.0 * 8.0, 2.0);
        assert_eq!(rig.snapshot(id).unwrap().len(), 2);
    }
}

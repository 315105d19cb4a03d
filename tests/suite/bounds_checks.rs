//! Scenes for the validation layer to watch. `scripts/test --gpu-assisted` runs them with each access of each shader checked
//! against its buffer, and each indirect command against the device's limits.

use ash_particles::glam::Vec3;
use ash_particles::{Effect, Technique};
use host::{Mesh, ScreenSpec};

use crate::support::*;

/// Plays all the shipped effects at once, beside an instance that is out of view.
fn play_all_together(setup: Setup) {
    let mut rig = setup.rig_with(ScreenSpec { has_heat_haze: true, ..ScreenSpec::new(96, 64) });
    rig.set_scenery(&Mesh::terrain()).unwrap();
    let effects =
        Vec::from_iter(Effect::shipped_names().map(|name| rig.play(&Effect::shipped(name).unwrap()).0));
    rig.particles.spawn(effects[0], Vec3::X * 999.0).unwrap();
    let mut most_alive = vec![0; effects.len()];
    for technique in [Technique::Full, Technique::Auto, Technique::Auto, Technique::Nearest, Technique::Mixed]
    {
        rig.adjust(|settings| settings.technique = technique).unwrap();
        rig.draw(0.3).unwrap();
        rig.stats().unwrap();
        for (most, &id) in most_alive.iter_mut().zip(&effects) {
            *most = rig.particles.effect_stats(id).unwrap().alive.max(*most);
        }
    }
    assert!(most_alive.iter().all(|&alive| alive > 0), "{most_alive:?}");
}

#[test]
fn all_shipped_effects_together_on_feedback() {
    play_all_together(Setup::Feedback);
}

#[test]
fn all_shipped_effects_together_on_compute() {
    play_all_together(Setup::Compute);
}

#[test]
fn quick_a_kind_with_no_mesh_after_one_with_a_mesh() {
    let mut rig = Setup::Compute.rig();
    let mut effect = single("look.mesh = 'cube'\n[[kind]]\nname = 'dust'\nbirth.bursts = [{ count = 1 }]");
    // A large effect gets shaders with only its own features. With the layer's checks, shared ones take minutes to compile.
    effect.capacity = Some(1 << 16);
    rig.play(&effect);
    assert_color(at(&rig.shot(0.1), 0.0, 0.0), [2.0; 3], 1e-3);
}

#[test]
fn quick_reports_beside_more_batches_of_children_than_a_dispatch_has_rows() {
    let mut rig = Setup::Feedback.rig();
    rig.play(&single("life = 5\nreport = ['death']\n[[kind]]\nname = 'spark'\nbirth.parent = { kind = 'particle', count = 700000 }"));
    rig.step(0.1).unwrap();
    assert_eq!(rig.alive(), 1);
}

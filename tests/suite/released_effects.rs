//! The effects that shipped with commit edaf45b keep opening, and keep their particles.

use std::collections::BTreeMap;

use ash_particles::Effect;

use crate::support::*;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/shipped_edaf45b");

/// For each effect: how many particles of each kind that release had, halfway to the moment of its view and at that moment.
fn frozen_counts() -> BTreeMap<String, [Vec<usize>; 2]> {
    toml_edit::de::from_str(&std::fs::read_to_string(format!("{FOLDER}/counts.txt")).unwrap()).unwrap()
}

/// The counts that were wrong in that release, by effect and kind, with what takes their place. Water that ran out of bounces in a
/// crevice used to stall there, and to hit the rock anew in every slice. It now runs off, and so raises less mist.
const CORRECTED_COUNTS: [(&str, usize, [usize; 2]); 1] = [("cascade", 2, [408, 880])];

fn assert_counts_are_kept(setup: Setup) {
    let (mut rig, mut counts) = (setup.rig(), frozen_counts());
    for (name, kind, corrected) in CORRECTED_COUNTS {
        counts
            .get_mut(name)
            .unwrap()
            .iter_mut()
            .zip(corrected)
            .for_each(|(moment, count)| moment[kind] = count);
    }
    assert_eq!(counts.len(), 24);
    for (name, moments) in counts {
        assert!(Effect::shipped_names().any(|shipped| shipped == name), "programs load {name} by its name");
        let effect = Effect::from_file(format!("{FOLDER}/{name}.toml")).unwrap();
        let (view, (id, instance)) = (effect.view.unwrap(), rig.play(&effect));
        rig.particles.teleport(instance, view.emitter).unwrap();
        for expected in moments {
            (0..3).for_each(|_| rig.step(view.seconds / 6.0).unwrap());
            let particles = rig.snapshot(id).unwrap();
            assert_eq!(expected.len(), effect.kinds.len(), "{name}");
            for (kind, expected) in expected.into_iter().enumerate() {
                let found = particles.iter().filter(|particle| particle.kind == kind).count();
                // Another driver may round the odd particle to the other side of a solid, or of its death.
                let slack = expected / if host::is_chaotic(&effect) { 20 } else { 200 };
                assert!(
                    found.abs_diff(expected) <= slack,
                    "{name}, kind {kind}: {found} in place of {expected}"
                );
            }
        }
        rig.particles.unload(id).unwrap();
    }
}

#[test]
fn they_have_their_counts_on_the_feedback_path() {
    assert_counts_are_kept(Setup::Feedback);
}

#[test]
fn they_have_their_counts_on_the_compute_path() {
    assert_counts_are_kept(Setup::Compute);
}

//! What frame debuggers and profilers are shown.

use ash_particles::{Effect, Technique};

use crate::support::spy::{self, Event};
use crate::support::*;

#[test]
fn objects_are_named_after_their_effects_and_labels_nest_under_their_views() {
    for setup in PATHS {
        let mut rig = spy::rig(setup);
        rig.adjust(|settings| settings.technique = Technique::Mixed).unwrap();
        rig.play(&Effect::shipped("smoke").unwrap());
        rig.play(&single("name = 'spark'"));
        let (mirror, settings) = (rig.particles.add_view("mirror").unwrap(), rig.particles.settings());
        let views = [(rig.camera, settings), (rig.camera.with_id(mirror), settings)];
        // SAFETY: `frame` gives a command buffer that is recording.
        rig.frame(0.1, |rig, cmd| unsafe { rig.record_views(cmd, &views) }).unwrap();

        // Each label is noted with those that it lies within.
        let (mut names, mut open, mut is_label) = (Vec::<String>::new(), Vec::<String>::new(), false);
        for event in spy::take() {
            match event {
                Event::Call("vkCmdEndDebugUtilsLabelEXT") => drop(open.pop().unwrap()),
                Event::Call(call) => is_label = call == "vkCmdBeginDebugUtilsLabelEXT",
                Event::Name(name) if is_label => {
                    open.push(name.replace("particles: ", ""));
                    names.push(open.join(" / "));
                }
                Event::Name(name) => names.push(name.strip_prefix("particles: ").unwrap().into()),
                _ => {}
            }
        }
        assert_eq!(open, [""; 0]);
        let labels =
            ["simulate", "view 0 / sort", "view 0 / redraw", "view mirror / gather", "view mirror / draw"];
        for name in labels.into_iter().chain([
            "step pool (smoke)",
            "quads (smoke)",
            "small target",
            "edge stencil",
            "sprites",
        ]) {
            assert!(names.iter().any(|found| found == name), "{name} is not in {names:?}");
        }
        for effect in ["smoke", "spark"] {
            assert!(
                names.iter().any(|name| name.starts_with("particles (") && name.contains(effect)),
                "{names:?}"
            );
        }
    }
}

#[test]
fn zones_follow_each_other_and_add_up_to_the_times() {
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.play(&single("look.blend = 'blended'"));
        rig.draw(0.1).unwrap();
        assert_eq!(rig.stats().unwrap().zones, []);

        rig.adjust(|settings| settings.measure = true).unwrap();
        let views = [(rig.camera, rig.particles.settings()); 2];
        // SAFETY: `frame` gives a command buffer that is recording.
        rig.frame(0.1, |rig, cmd| unsafe { rig.record_views(cmd, &views) }).unwrap();
        let (stats, tick) = (rig.stats().unwrap(), f64::from(rig.device.limits().timestamp_period));
        assert!(stats.zones.iter().flat_map(|zone| [zone.start, zone.end]).is_sorted(), "{:?}", stats.zones);
        assert_eq!((stats.zones[0].name, stats.zones[0].view), ("simulate", None));
        for (place, view) in stats.views.iter().enumerate() {
            assert_eq!(view.times.len(), 3);
            for (stage, time) in &view.times {
                let own =
                    stats.zones.iter().filter(|zone| (zone.name, zone.view) == (stage.name(), Some(place)));
                let nanoseconds: f64 = own.map(|zone| (zone.end - zone.start) as f64 * tick).sum();
                assert!(nanoseconds > 0.0 && (nanoseconds - time.as_nanos() as f64).abs() < 10.0);
            }
        }
    }
}

#[test]
fn zones_follow_each_other_under_every_technique() {
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.play(&single("life = 9\nlook.blend = 'blended'"));
        rig.play(&single("life = 9\nlook.sharp = true"));
        for technique in [Technique::Low, Technique::Nearest, Technique::Mixed] {
            rig.adjust(|settings| {
                (settings.measure, settings.technique, settings.scale) = (true, technique, 2)
            })
            .unwrap();
            rig.draw(0.1).unwrap();
            let zones = rig.stats().unwrap().zones;
            assert!(zones.iter().any(|zone| zone.name == "composite"), "{technique:?}");
            assert!(
                zones.iter().flat_map(|zone| [zone.start, zone.end]).is_sorted(),
                "{technique:?}: {zones:?}"
            );
        }
    }
}

//! When pipelines are made, which are shared, and when they are freed.

use ash_particles::effect::Key;
use ash_particles::glam::Vec3;
use ash_particles::*;
use host::{RigOptions, ScreenSpec, Shot};

use crate::support::spy::{self, Event};
use crate::support::*;

const CREATION: [&str; 2] = ["vkCreateComputePipelines", "vkCreateGraphicsPipelines"];
const FAMILY: &str = "[[kind]]\nlife = 0.3\nbirth = { rate = 40, speed = 2 }\nlook = { blend = 'blended', size = 0.4 }\n\
    [[kind]]\nname = 'child'\nbirth.parent = { kind = 'particle', inherit_color = true }\nlook.size = 0.1";

/// A rig on a device of its own that the spy watches, with the library's default of making pipelines ahead of time.
fn rig_with(setup: Setup, change: impl FnOnce(&mut RigOptions)) -> Checked {
    let mut options = setup.options(float_screen(64, 64));
    options.pipeline_creation = PipelineCreation::default();
    change(&mut options);
    let mut rig = setup.rig_on(spy::device(setup, |_| ()), options);
    rig.camera = flat_camera(&rig.screen.spec);
    spy::take();
    rig
}

/// The debug names of the pipelines that were made since the spy was last asked.
fn names_made() -> Vec<String> {
    let events = spy::take();
    let name_after = |(index, event): (usize, &Event)| match (event, events.get(index + 2)) {
        (Event::Call(call), Some(Event::Name(name))) if CREATION.contains(call) => {
            name.replace("particles: ", "").split(" (").next().map(String::from)
        }
        _ => None,
    };
    events.iter().enumerate().filter_map(name_after).collect()
}

fn count(rig: &mut Checked) -> u32 {
    rig.stats().unwrap().pipelines
}

#[test]
fn every_way_of_making_pipelines_gives_the_same_picture_and_the_cheap_ones_make_fewer() {
    let ways: [fn(&mut RigOptions); 4] = [
        |_| (),
        |options| options.uses = Uses::default().with_depth_order(DepthOrder::Standard).with_debug_views(&[]),
        |options| options.uses = Uses::default().with_techniques(&[]).with_debug_views(&[]).with_splat(false),
        |options| options.pipeline_creation = PipelineCreation::OnDemand,
    ];
    for setup in PATHS {
        let runs = ways.map(|way| {
            let mut rig = rig_with(setup, way);
            rig.adjust(|settings| settings.technique = Technique::Full).unwrap();
            rig.play(&effect(FAMILY));
            let in_load = spy::take_calls(&CREATION).len() as u32;
            let picture = (rig.draw(0.25).unwrap(), rig.shot(0.25)).1;
            let (in_frames, stats) = (spy::take_calls(&CREATION).len() as u32, rig.stats().unwrap());
            assert_eq!(
                (stats.pipelines, stats.pipelines_made),
                (in_load + in_frames, (in_load + in_frames).into())
            );
            (picture, in_load, in_frames)
        });
        assert!(total_light(&runs[0].0).x > 10.0 && runs.iter().all(|run| run.0 == runs[0].0));
        let [all, declared, fewest, on_demand] = runs.map(|(_, in_load, in_frames)| (in_load, in_frames));
        assert_eq!([all.1, declared.1, fewest.1, on_demand.0], [0; 4]);
        assert!(
            all.0 > declared.0 && declared.0 > fewest.0 && fewest.0 > on_demand.1,
            "{all:?} {declared:?} {fewest:?}"
        );
    }
}

#[test]
fn several_threads_make_just_the_pipelines_that_one_does() {
    for setup in PATHS {
        let [one, four] = [1, 4].map(|pipeline_threads| {
            let options = setup.options(float_screen(64, 64));
            let options =
                RigOptions { pipeline_threads, pipeline_creation: PipelineCreation::AheadOfTime, ..options };
            let mut rig = setup.rig_on(setup.device(), options);
            rig.play(&effect(FAMILY));
            (rig.shot(0.5), rig.stats().unwrap().pipelines_made)
        });
        assert!(one == four && one.1 > 20, "{} and {}", one.1, four.1);
    }
    let options = RigOptions { pipeline_threads: 0, ..RigOptions::new(ScreenSpec::new(8, 8), None) };
    let device = host::Device::new(null_driver::device()).unwrap();
    assert_refused(host::Rig::new(&device, options).map(drop), &["pipeline_threads is 0"]);
}

#[test]
fn what_was_not_declared_is_refused_by_name_and_changes_nothing() {
    let uses = Uses::default().with_depth_order(DepthOrder::Reversed).with_techniques(&[Technique::Low]);
    let uses = uses.with_debug_views(&[DebugView::EdgeMask]).with_splat(false);
    for setup in PATHS {
        let mut rig = rig_with(setup, |options| (options.uses, options.screen.reverse_z) = (uses, true));
        let first = rig.particles.settings();
        assert_eq!((first.technique, first.splat), (Technique::Low, false));
        assert_refused(
            rig.adjust(|it| it.technique = Technique::Auto),
            &["technique Auto", "`Config::uses`"],
        );
        assert_refused(rig.adjust(|it| it.debug_view = Some(DebugView::Overdraw)), &["debug view Overdraw"]);
        assert_refused(rig.adjust(|it| it.splat = true), &["splatting"]);
        assert_eq!(rig.particles.settings(), first);

        rig.play(&single("life = 9\nlook.size = 2"));
        assert_color(at(&rig.shot(0.1), 0.0, 0.0), [1.0; 3], 0.01);
        let standard = ScreenSpec { reverse_z: false, ..rig.screen.spec };
        rig.camera = flat_camera(&standard);
        assert_refused(rig.draw(0.0), &["depth order, Standard"]);
        // With no depth to test against, the order makes no difference.
        rig.set_screen(ScreenSpec { depth: None, ..standard }).unwrap();
        assert_color(at(&rig.shot(0.0), 0.0, 0.0), [1.0; 3], 0.01);
    }
}

#[test]
fn a_small_effect_needs_no_new_pipeline_for_any_cheap_change() {
    for setup in PATHS {
        let mut rig = rig_with(setup, |options| options.uses = Uses::default().with_techniques(&[]));
        let mut edited = effect(FAMILY);
        let (id, _) = rig.play(&edited);
        (0..2).for_each(|_| rig.draw(0.2).unwrap());
        spy::take();
        let kind = &mut edited.kinds[0];
        kind.look.color_over_life.extend([Key::new(0.0, [1.0; 4]), Key::new(1.0, [0.0; 4])]);
        kind.look.size_over_life.push(Key::new(0.5, 2.0));
        (kind.look.spin, kind.motion.drag) = (9.0.into(), 1.0.into());
        rig.particles.replace(id, &edited).unwrap();
        (0..2).for_each(|_| rig.draw(0.2).unwrap());
        assert_eq!(names_made(), [""; 0]);
    }
}

#[test]
fn in_a_large_effect_a_change_to_the_look_makes_no_step_and_a_change_to_the_motion_no_material() {
    for (setup, creation) in
        PATHS.into_iter().zip([PipelineCreation::AheadOfTime, PipelineCreation::OnDemand]).chain([
            (Setup::Feedback, PipelineCreation::OnDemand),
            (Setup::Compute, PipelineCreation::AheadOfTime),
        ])
    {
        let mut rig = rig_with(setup, |options| {
            (options.pipeline_creation, options.uses) = (creation, Uses::default().with_techniques(&[]))
        });
        let mut edited = effect(&format!("capacity = 65536\n{FAMILY}"));
        let (id, _) = rig.play(&edited);
        (0..4).for_each(|_| rig.draw(0.2).unwrap());
        let mut edit = |change: fn(&mut effect::Kind)| {
            spy::take();
            change(&mut edited.kinds[0]);
            rig.particles.replace(id, &edited).unwrap();
            (0..4).for_each(|_| rig.draw(0.2).unwrap());
            // The feedback path's own draw has the look compiled into it.
            let mut names = names_made();
            names.retain(|name| {
                setup == Setup::Compute || creation == PipelineCreation::OnDemand || name != "quads"
            });
            // Moving particles to a new pool has them counted, which a pool that only grows by steps may not have needed.
            names.retain(|name| name != "count by instance");
            names.sort();
            names.dedup();
            names
        };
        assert_eq!(
            edit(|kind| kind.look.color_over_life.extend([Key::new(0.0, [1.0; 4]), Key::new(1.0, [0.0; 4])])),
            ["gather"]
        );
        assert_eq!(edit(|kind| kind.look.size_over_life.push(Key::new(0.5, 2.0))), ["gather"]);
        assert_eq!(edit(|kind| kind.look.spin = 9.0.into()), ["gather"]);
        let steps = edit(|kind| kind.motion.drag = 1.0.into());
        let is_step =
            |name: &String| ["step", "spawn", "capture"].iter().any(|start| name.starts_with(start));
        assert!(steps.len() >= 3 && steps.iter().all(is_step), "{steps:?}");
        assert_eq!(edit(|kind| kind.motion.drag = 2.0.into()), [""; 0]);
    }
}

#[test]
fn keys_that_differ_but_give_the_same_code_share_a_pipeline() {
    for setup in PATHS {
        let mut rig = rig_with(setup, |_| ());
        rig.play(&single("life = 9"));
        assert!(names_made().contains(&"quads".into()));
        // Heat haze is part of the key of every draw to a target, but changes no shader of an effect that does not distort.
        let spec = ScreenSpec { has_heat_haze: true, ..rig.screen.spec };
        rig.set_screen(spec).unwrap();
        assert_color(at(&rig.shot(0.1), 0.0, 0.0), [1.0; 3], 0.01);
        assert_eq!(names_made(), [""; 0]);
    }
}

#[test]
fn the_pipelines_of_effects_formats_passes_and_environments_that_are_gone_are_destroyed() {
    for setup in PATHS {
        let mut rig = rig_with(setup, |options| {
            options.uses = Uses::default().with_techniques(&[]).with_debug_views(&[])
        });
        rig.queue.hold_back(true).unwrap();
        let (first, _) = rig.play(&single("life = 99"));
        let (at_first, spec) = (count(&mut rig), rig.screen.spec);
        let mut live = spy::take_calls(&CREATION).len() as i64;
        // What the library counts must be what the driver has, once the frames in flight have passed.
        let mut after = |rig: &mut Checked, frames: u32| {
            (0..frames).for_each(|_| rig.draw(0.0).unwrap());
            let counted = (count(rig), rig.stats().unwrap()).1.pipelines;
            let calls = spy::take_calls(&[CREATION[0], CREATION[1], "vkDestroyPipeline"]);
            live += calls.iter().map(|&call| if call == "vkDestroyPipeline" { -1 } else { 1 }).sum::<i64>();
            assert_eq!(live, i64::from(counted));
            counted
        };

        let (other, _) = rig.play(&effect(&format!("{FAMILY}\nlook.ribbon = {{}}")));
        rig.draw(0.5).unwrap();
        assert!(after(&mut rig, 1) > at_first);
        rig.particles.unload(other).unwrap();
        assert_eq!(after(&mut rig, 1), at_first);

        let desc = PassDesc::render_pass(rig.screen.pass, 0);
        // SAFETY: the pass is the screen's, and is removed before that.
        let pass = unsafe { rig.particles.add_pass(&desc) }.unwrap();
        assert!(after(&mut rig, 1) > at_first);
        rig.particles.remove_pass(pass).unwrap();
        assert_eq!(after(&mut rig, 1), at_first);

        rig.queue.hold_back(false).unwrap();
        rig.set_screen(ScreenSpec::new(64, 64)).unwrap();
        rig.set_environment(|it| it.fog = Some(Fog::new(Vec3::ONE, 0.1)));
        let most = after(&mut rig, 1);
        rig.set_screen(spec).unwrap();
        rig.set_environment(|_| ());
        assert!(
            most > at_first && after(&mut rig, 200) == most,
            "they outlast a resize, or a view that is seldom drawn"
        );
        assert_eq!(after(&mut rig, 40), at_first);

        rig.particles.unload(first).unwrap();
        assert_eq!(after(&mut rig, 1), 0);
    }
}

#[test]
fn what_a_loader_has_prepared_stays_until_it_is_released() {
    let options = RigOptions {
        pipeline_creation: PipelineCreation::AheadOfTime,
        ..RigOptions::new(ScreenSpec::new(8, 8), None)
    };
    let mut rig = Checked::new(&host::Device::new(null_driver::device()).unwrap(), options);
    rig.look(&Shot::default());
    rig.play(&single(""));
    let (plain, loader, mut foggy) = (count(&mut rig), rig.particles.loader(), Environment::default());
    foggy.fog = Some(Fog::new(Vec3::ONE, 0.1));
    loader.prepare_environment(&foggy).unwrap();
    loader.prepare_target(&rig.screen.target().with_samples(ash::vk::SampleCountFlags::TYPE_4)).unwrap();
    let prepared = loader.prepare(&effect(FAMILY)).unwrap();
    let all = count(&mut rig);
    rig.run(3.0, 100.0).unwrap();
    assert!(all > plain && count(&mut rig) == all);

    drop(prepared);
    let without_effect = count(&mut rig);
    assert!((plain + 1..all).contains(&without_effect));
    loader.release_prepared().unwrap();
    assert_eq!(count(&mut rig), plain);
}

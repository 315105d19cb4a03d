//! A host that does everything, in any order.

use ash_particles::glam::Vec3;
use ash_particles::*;
use host::ScreenSpec;

use crate::support::*;

/// What one instance of [`counted_effect`] should hold. Its particles never die, so counting needs no physics.
#[derive(Clone, Copy)]
struct Modelled {
    id: InstanceId,
    effect: EffectId,
    due: f64,
    /// The age that the next step catches up to.
    sought: f32,
    requested: u64,
    from_bursts: u64,
    rate: f32,
    time_scale: f32,
    is_paused: bool,
    is_stopped: bool,
}

/// A replacement that gains or loses its ribbon restarts, so all the effects of a run have one, or none.
fn counted_effect(random: &mut Random, has_ribbon: bool) -> Effect {
    let form = if has_ribbon {
        "ribbon.attached = false"
    } else {
        ["mesh = ['rock', 'cube'], facing = 'random'", "aspect = 1", "aspect = 1"][random.below(3)]
    };
    let look = [
        "blend = 'additive'",
        "blend = 'blended', sprites = ['puff']",
        "blend = 'opaque'",
        "sharp = true, sprites = ['glow']",
        "blend = 'multiply'",
        "sprites = [{ host = 'video', size = [20, 8] }]",
    ][random.below(6)];
    effect(&format!(
        "capacity = 2003\nparameters.power = 1\n[[kind]]\nlife = 3600\nscale_by.size = 'power'\nbirth = {{ rate = 8, speed = 0.1 }}\n\
         motion = {{ drag = 0.5, colliders = [{{ shape = {{ type = 'host' }} }}] }}\nlook = {{ {look}, {form}, size = {} }}",
        random.between(0.01, 0.3)
    ))
}

/// Random calls with three frames in flight, each of which runs as late as it may. Returns the bytes held after each lap.
///
/// Making pipelines takes most of the time, so only one frame in `calm` may make the calls that do.
fn play_at_random(setup: Setup, seed: u64, laps: usize, frames_in_lap: usize, calm: usize) -> Vec<u64> {
    let (mut rig, mut random) =
        (setup.rig_on(setup.device(), setup.options(ScreenSpec::new(40, 30))), Random(seed));
    let desc = PassDesc::render_pass(rig.screen.pass, 0);
    let has_ribbon = seed % 4 >= 2;
    let video = HostImage::new(
        &mut rig,
        ash::vk::Format::R8G8B8A8_SRGB,
        [9, 9, 1, 1],
        ash::vk::ImageLayout::GENERAL,
        &[99],
    );
    let mut extras = Extras { video: &video, image: None, view: None };
    rig.queue.hold_back(true).unwrap();
    let (mut held, mut collider) = (Vec::new(), None);
    for _ in 0..laps {
        let (mut effects, mut model, mut gone, mut expected) =
            (Vec::new(), Vec::<Modelled>::new(), Vec::new(), Vec::new());
        let first_frame = rig.stats().unwrap().frame + 4;
        for _ in 0..frames_in_lap {
            let may_compile = random.below(calm) == 0;
            for _ in 0..random.below(4) {
                call_at_random(
                    &mut rig,
                    &mut random,
                    &mut effects,
                    &mut model,
                    (&mut gone, &mut collider),
                    may_compile,
                    has_ribbon,
                );
            }
            if random.below(4) == 0 {
                extras.change_at_random(&mut rig, &mut random, may_compile);
            }
            let step = random.below(4) as f32 / 16.0;
            for each in &mut model {
                let seconds = if each.is_paused || each.is_stopped { 0.0 } else { step * each.time_scale };
                each.due += f64::from((seconds + std::mem::take(&mut each.sought)) * each.rate * 8.0);
                each.from_bursts += std::mem::take(&mut each.requested);
            }
            expected.push(
                model
                    .iter()
                    .map(|each| (each.effect, (each.due - 0.5).ceil() as u64 + each.from_bursts))
                    .collect::<Vec<_>>(),
            );

            let (views, way) =
                (vec![(rig.camera, rig.particles.settings()); random.below(3)], random.below(12));
            // SAFETY: `frame` gives a command buffer that is recording; the target and the pass are the screen's.
            rig.frame(step, |rig, cmd| unsafe {
                match way {
                    0 => {
                        rig.particles.remove_target(rig.target)?;
                        rig.target = rig.particles.add_target(&rig.screen.target())?;
                    }
                    1 if may_compile => {
                        let pass = rig.particles.add_pass(&desc)?;
                        let view = rig.particles.prepare(
                            cmd,
                            &rig.camera,
                            pass,
                            rig.screen.spec.extent,
                            &mut rig.memory,
                        )?;
                        rig.particles.remove_pass(pass)?;
                        rig.screen.pass(cmd, rig.background, || rig.particles.draw(cmd, view).unwrap());
                    }
                    // A change between the step and its views.
                    2 if may_compile && !effects.is_empty() => {
                        rig.particles.replace(effects[0], &counted_effect(&mut random, has_ribbon))?
                    }
                    _ => {}
                }
                rig.record_views(cmd, &views)
            })
            .unwrap();

            let stats = rig.particles.stats();
            if let Some(counts) = stats.frame.checked_sub(first_frame).map(|frame| &expected[frame as usize])
            {
                let alive = counts
                    .iter()
                    .filter(|(effect, _)| effects.contains(effect))
                    .map(|(_, count)| count)
                    .sum();
                assert_eq!((stats.alive, stats.dropped), (alive, 0), "seed {seed}, frame {}", stats.frame);
            }
        }
        effects.into_iter().for_each(|effect| rig.particles.unload(effect).unwrap());
        rig.run(5.0, 50.0).unwrap();
        held.push(rig.memory.device_bytes + rig.memory.mapped_bytes);
    }
    rig.queue.hold_back(false).unwrap();
    video.destroy(&mut rig);
    held
}

/// The host's image and its lasting view, which come and go.
struct Extras<'a> {
    video: &'a HostImage,
    image: Option<ImageId>,
    view: Option<ViewId>,
}

impl Extras<'_> {
    fn change_at_random(&mut self, rig: &mut Checked, random: &mut Random, may_compile: bool) {
        let (is_wanted, choice) = (random.below(3) > 0, random.below(2) == 0);
        match (random.below(4), self.view) {
            (0, _) => {
                let desc: ImageDesc =
                    if choice { self.video.plain() } else { self.video.plain().unchanging() };
                // SAFETY: the image describes itself, and is destroyed only when the device is idle.
                let new: Option<ImageId> =
                    is_wanted.then(|| unsafe { rig.particles.add_image(&desc) }.unwrap());
                if let Some(old) = std::mem::replace(&mut self.image, new) {
                    rig.particles.remove_image(old).unwrap();
                    assert!(matches!(rig.particles.bind_image("video", old), Err(Error::Stale(_))));
                }
                rig.particles.bind_image("video", new).unwrap();
            }
            (1, Some(view)) => {
                let settings: Settings =
                    rig.particles.settings().with_technique(Technique::Nearest).with_measure(choice);
                rig.particles.set_view_settings(view, is_wanted.then_some(settings)).unwrap();
            }
            (2, Some(view)) if may_compile => {
                let mut environment = Environment::default();
                environment.clip_plane = Some(ClipPlane::new(Vec3::ZERO, Vec3::X, random.between(0.0, 1.0)));
                rig.particles.set_view_environment(view, is_wanted.then_some(&environment)).unwrap();
            }
            (_, old) => {
                old.into_iter().for_each(|old| rig.particles.remove_view(old).unwrap());
                self.view = is_wanted.then(|| rig.particles.add_view("random").unwrap());
                rig.camera.id = self.view;
            }
        }
    }
}

fn call_at_random(
    rig: &mut Checked,
    random: &mut Random,
    effects: &mut Vec<EffectId>,
    model: &mut Vec<Modelled>,
    (gone, collider_kept): (&mut Vec<InstanceId>, &mut Option<ColliderId>),
    may_compile: bool,
    has_ribbon: bool,
) {
    let place = Vec3::from([(); 3].map(|()| random.between(-3.0, 3.0)));
    if effects.is_empty() || (effects.len() < 3 && random.below(30) == 0) {
        return effects.push(rig.particles.load(&counted_effect(random, has_ribbon)).unwrap());
    }
    let effect = effects[random.below(effects.len())];
    if model.is_empty() || random.below(6) == 0 {
        let id = rig.particles.spawn(effect, place).unwrap();
        let fresh = Modelled {
            id,
            effect,
            due: 0.0,
            sought: 0.0,
            requested: 0,
            from_bursts: 0,
            rate: 1.0,
            time_scale: 1.0,
            is_paused: false,
            is_stopped: false,
        };
        return model.push(fresh);
    }
    let index = random.below(model.len());
    let camera = rig.camera;
    let (particles, each, choice) = (&mut *rig.particles, &mut model[index], random.below(4));
    let id = each.id;
    match random.below(32) {
        0 => particles.set_transform(id, Transform::at(place).aimed(place).with_scale(0.5 + choice as f32)),
        1 => particles.teleport(id, place),
        2 => particles.pause(id).map(|()| each.is_paused = true),
        3 => particles.resume(id).map(|()| each.is_paused = false),
        4 => particles.stop(id).map(|()| each.is_stopped = true),
        5 => particles.reset(id).map(|()| {
            (each.due, each.sought, each.requested, each.from_bursts, each.is_stopped) =
                (0.0, 0.0, 0, 0, false)
        }),
        6 => particles.burst(id, "particle", choice as u32, place).map(|()| each.requested += choice as u64),
        7 => particles.set_rate(id, choice as f32).map(|()| each.rate = choice as f32),
        8 => {
            particles.set_time_scale(id, choice as f32 / 2.0).map(|()| each.time_scale = choice as f32 / 2.0)
        }
        9 => particles.set_tint(id, place.abs().extend(0.5)).and(particles.set_seed(id, choice as u32)),
        10 => particles.shift_origin(place / 100.0),
        11 if may_compile => particles.replace(effect, &counted_effect(random, has_ribbon)),
        12 => particles.request_snapshot(effect).and(particles.take_snapshot(effect).map(drop)),
        13 => particles
            .age(id)
            .and(particles.is_finished(id))
            .and(particles.transform(id))
            .and(particles.effect_stats(effect))
            .map(drop),
        14 | 15 => particles.remove(id).map(|()| gone.push(model.swap_remove(index).id)),
        16 if choice == 0 => particles.unload(effect).map(|()| {
            effects.retain(|&other| other != effect);
            gone.extend(model.extract_if(.., |each| each.effect == effect).map(|each| each.id));
        }),
        17 => {
            return gone
                .iter()
                .for_each(|&stale| assert!(matches!(particles.reset(stale), Err(Error::Stale(_)))));
        }
        18 => {
            let burst =
                BurstDesc::new("particle", choice as u32, place).with_direction(place).with_velocity(place);
            particles
                .emit(id, &burst.with_color(place.abs().extend(1.0)))
                .map(|()| each.requested += choice as u64)
        }
        19 => particles
            .set_parameter(id, "power", choice as f32)
            .and(particles.set_velocity(id, (choice > 1).then_some(place))),
        20 => particles.set_visible(id, choice > 0).and(particles.set_view_mask(id, choice as u32)),
        21 => particles
            .set_wind(place)
            .and(particles.announce_view(&camera))
            .and(particles.bounds(id).map(drop)),
        22 => particles.reserve(effect, 500 * choice as u32).and(particles.set_priority(id, choice as i32)),
        23 => return particles.set_budget([None, None, Some(1 << 30), Some(u64::MAX)][choice]),
        24 => {
            let ball = effect::Volume::Sphere { center: Vec3::ZERO, radius: 1.0 };
            let collider = particles.add_collider(ball, place).unwrap();
            particles
                .move_collider(collider, -place)
                .and(particles.set_collider_layers(collider, choice as u16))
                .unwrap();
            collider_kept.replace(collider).map_or(Ok(()), |old| particles.remove_collider(old))
        }
        25 if may_compile => particles
            .loader()
            .prepare(&counted_effect(random, has_ribbon))
            .and_then(|new| particles.replace_prepared(effect, new)),
        26 => {
            let places = effect::Birthplaces::points(&vec![effect::MeshVertex::new(place); 200 * choice]);
            particles.set_birthplaces(id, places.ok().as_ref())
        }
        27 => {
            match effect::DistanceField::new([9 * choice as u32; 3], 1.0, &vec![place.x; 729 * choice.pow(3)])
            {
                Ok(field) => particles.set_level(&field, place),
                Err(_) => return particles.remove_level(),
            }
        }
        28 => particles
            .seek(id, choice as f64)
            .map(|()| {
                (each.due, each.requested, each.from_bursts, each.is_stopped) = (0.0, 0, 0, false);
                each.sought = choice as f32;
            })
            .and(particles.set_user_data(id, choice as u64)),
        29 => particles
            .parameter_id(effect, "power")
            .and_then(|power| particles.set_parameter_by_id(id, power, choice as f32)),
        30 => particles
            .kind_id(effect, "particle")
            .and_then(|kind| particles.emit(id, &BurstDesc::by_id(kind, choice as u32, place)))
            .map(|()| each.requested += choice as u64),
        _ => {
            let mut settings = particles.settings();
            settings.technique =
                [Technique::Auto, Technique::Full, Technique::Low, Technique::Nearest, Technique::Mixed]
                    [random.below(5)];
            (settings.scale, settings.measure) = (1 + random.below(8) as u32, choice < 2);
            settings.debug_view = [None, None, Some(DebugView::EdgeMask), Some(DebugView::Overdraw)][choice];
            particles.set_settings(settings)
        }
    }
    .unwrap();
}

#[test]
fn random_calls_keep_the_counts_of_a_model() {
    ALL.into_iter().zip(1..).for_each(|(setup, seed)| drop(play_at_random(setup, seed, 1, 250, 1)));
}

fn assert_memory_stays_flat(setup: Setup) {
    let held = play_at_random(setup, 99, 20, 1000, 50);
    println!("{setup:?}: bytes held after each 1,000 frames: {held:?}");
    let most = |laps: &[u64]| laps.iter().copied().max().unwrap();
    assert!(most(&held[10..]) <= most(&held[..10]) + most(&held[..10]) / 10);
}

#[test]
#[ignore = "takes minutes: run scripts/soak"]
fn twenty_thousand_frames_of_feedback_hold_memory_flat() {
    assert_memory_stays_flat(Setup::Feedback);
}

#[test]
#[ignore = "takes minutes: run scripts/soak"]
fn twenty_thousand_frames_of_compute_hold_memory_flat() {
    assert_memory_stays_flat(Setup::Compute);
}

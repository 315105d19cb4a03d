//! The recorded order of commands against the specification. No driver here notices a missing barrier, and the
//! validation layer knows nothing of transform feedback, nor of what an earlier command buffer did.

use std::collections::HashMap;

use ash::vk::{AccessFlags as Access, Buffer, PipelineStageFlags as Stage};
use ash_particles::glam::Vec3;
use ash_particles::{Effect, Technique};
use host::{Mesh, ScreenSpec};

use crate::support::spy::{self, Event};
use crate::support::*;

const FEEDBACK: Stage = Stage::TRANSFORM_FEEDBACK_EXT;
const COUNTER_READ: Access = Access::TRANSFORM_FEEDBACK_COUNTER_READ_EXT;
const COUNTER_WRITE: Access = Access::TRANSFORM_FEEDBACK_COUNTER_WRITE_EXT;
const WRITES: Access = Access::from_raw(
    Access::TRANSFER_WRITE.as_raw()
        | Access::SHADER_WRITE.as_raw()
        | Access::TRANSFORM_FEEDBACK_WRITE_EXT.as_raw()
        | COUNTER_WRITE.as_raw(),
);
/// The binding through which a dispatch clamps a counter.
const CLAMPED_COUNTER: u32 = 7;

#[derive(Clone, Copy, Debug)]
struct Use {
    /// Its place in the log.
    at: usize,
    stage: Stage,
    access: Access,
}

impl Use {
    fn writes(&self) -> bool {
        self.access.intersects(WRITES)
    }
}

/// Every use of each buffer that a capture writes, with the stage and access that the specification gives it.
fn uses_of_captured_buffers(log: &[Event]) -> Vec<Vec<Use>> {
    let (mut uses, mut descriptors) = (HashMap::<Buffer, Vec<Use>>::new(), HashMap::new());
    let (mut set, mut vertices, mut captured, mut resumed) = (None, None, Vec::new(), Access::empty());
    for (at, event) in log.iter().enumerate() {
        let mut add = |buffer, stage, access| uses.entry(buffer).or_default().push(Use { at, stage, access });
        let bound = || {
            descriptors
                .iter()
                .filter(|((of, _), _)| Some(*of) == set)
                .map(|(&(_, binding), &buffer)| (binding, buffer))
        };
        match *event {
            Event::Descriptor(set, binding, info) => drop(descriptors.insert((set, binding), info.buffer)),
            Event::BindSet(bound) => set = Some(bound),
            Event::BindVertices(buffer) => vertices = Some(buffer),
            Event::BindCapture(buffer) => captured.push(buffer),
            Event::BeginCapture { resumes_from } => {
                resumed = resumes_from.map_or(Access::empty(), |_| COUNTER_READ)
            }
            Event::EndCapture { counter } => {
                add(counter, FEEDBACK, COUNTER_WRITE | resumed);
                add(captured.remove(0), FEEDBACK, Access::TRANSFORM_FEEDBACK_WRITE_EXT);
                bound().for_each(|(_, buffer)| add(buffer, Stage::GEOMETRY_SHADER, Access::SHADER_READ));
            }
            Event::ByteCountDraw { counter } => {
                add(counter, Stage::DRAW_INDIRECT, COUNTER_READ | Access::INDIRECT_COMMAND_READ)
            }
            Event::Call(name) if name.starts_with("vkCmdDraw") => {
                vertices
                    .take()
                    .into_iter()
                    .for_each(|buffer| add(buffer, Stage::VERTEX_INPUT, Access::VERTEX_ATTRIBUTE_READ));
            }
            Event::Dispatch(_) => bound().for_each(|(binding, buffer)| {
                let write = if binding == CLAMPED_COUNTER { Access::SHADER_WRITE } else { Access::empty() };
                add(buffer, Stage::COMPUTE_SHADER, Access::SHADER_READ | write)
            }),
            Event::Copy { from, to } => {
                from.into_iter().for_each(|from| add(from, Stage::TRANSFER, Access::TRANSFER_READ));
                add(to, Stage::TRANSFER, Access::TRANSFER_WRITE);
            }
            _ => {}
        }
    }
    uses.into_values().filter(|uses| uses.iter().any(|each| each.stage == FEEDBACK)).collect()
}

/// The pairs of uses that need a barrier and have none that names them. Wider barriers, such as those around
/// the host's images, do not count: a frame need not have them.
fn hazards(log: &[Event]) -> Vec<(Use, Use)> {
    let is_guarded = |first: &Use, second: &Use| {
        log[first.at..second.at].iter().any(|event| match *event {
            Event::Barrier { after, before, written, made_visible } => {
                let is_visible =
                    written.contains(first.access & WRITES) && made_visible.contains(second.access);
                after.contains(first.stage)
                    && before.contains(second.stage)
                    && (is_visible || !first.writes())
            }
            _ => false,
        })
    };
    let mut found = Vec::new();
    for uses in uses_of_captured_buffers(log) {
        for (index, second) in uses.iter().enumerate() {
            let since = uses[..index].iter().rposition(Use::writes).unwrap_or(0);
            let conflicts = uses[since..index].iter().filter(|first| first.writes() || second.writes());
            // A dispatch that writes a buffer has it in each of the bindings that it does not use, too.
            let conflicts =
                conflicts.filter(|first| first.at != second.at || first.stage != Stage::COMPUTE_SHADER);
            found.extend(conflicts.filter(|first| !is_guarded(first, second)).map(|first| (*first, *second)));
        }
    }
    found
}

/// Frames with children, sorting, a pool that grows, a snapshot, and steps with no view between them.
fn record_busy_frames(setup: Setup) -> Vec<Event> {
    let mut rig = spy::rig(setup);
    let (fireworks, _) = rig.play(&Effect::shipped("fireworks").unwrap());
    for frame in 0..9 {
        match frame {
            3 => rig.particles.spawn(fireworks, Vec3::X).map(drop).unwrap(),
            4 => rig.particles.request_snapshot(fireworks).unwrap(),
            6 => _ = rig.play(&Effect::shipped("smoke").unwrap()),
            _ => {}
        }
        if frame % 3 == 1 { rig.step(0.5) } else { rig.draw(0.5) }.unwrap();
    }
    spy::take()
}

#[test]
fn feedback_hazards_each_have_a_barrier_within_and_across_frames() {
    for setup in [Setup::Feedback, Setup::Workaround] {
        let log = record_busy_frames(setup);
        assert!(uses_of_captured_buffers(&log).iter().map(Vec::len).sum::<usize>() > 200);
        assert!(hazards(&log).is_empty(), "{:?}", hazards(&log)[0]);
        assert_eq!(
            log.iter().any(|event| matches!(event, Event::ByteCountDraw { .. })),
            setup == Setup::Feedback
        );

        // The check itself must notice each mask that the specification asks for, if it is left out.
        for mask in
            [COUNTER_WRITE, COUNTER_READ, Access::TRANSFORM_FEEDBACK_WRITE_EXT, Access::VERTEX_ATTRIBUTE_READ]
        {
            let mut damaged = log.clone();
            for event in &mut damaged {
                if let Event::Barrier { written, made_visible, .. } = event {
                    (*written, *made_visible) = (*written & !mask, *made_visible & !mask);
                }
            }
            assert!(!hazards(&damaged).is_empty(), "{mask:?}");
        }
    }
}

#[test]
fn feedback_captures_are_inside_passes_with_no_bind_or_barrier_in_them() {
    let (mut is_in_pass, mut is_capturing, mut captures) = (false, false, 0);
    for event in record_busy_frames(Setup::Feedback) {
        match event {
            Event::Call("vkCmdBeginRenderPass") => is_in_pass = true,
            Event::Call("vkCmdEndRenderPass") => (is_in_pass, ()) = (false, assert!(!is_capturing)),
            Event::BeginCapture { .. } => {
                (is_capturing, captures, ()) = (true, captures + 1, assert!(is_in_pass))
            }
            Event::EndCapture { .. } => is_capturing = false,
            Event::Call("vkCmdBindPipeline") | Event::BindCapture(_) => assert!(!is_capturing),
            Event::Call("vkCmdPipelineBarrier") => assert!(!is_capturing),
            Event::Barrier { .. } => assert!(!is_in_pass),
            _ => {}
        }
    }
    assert!(captures > 50);
}

#[test]
fn the_compute_path_names_no_stage_that_needs_a_feature() {
    let barriers: Vec<_> = record_busy_frames(Setup::Compute)
        .into_iter()
        .filter_map(|event| match event {
            Event::Barrier { after, before, .. } => Some(after | before),
            _ => None,
        })
        .collect();
    assert!(barriers.len() > 50);
    assert!(barriers.iter().all(|stages| !stages.intersects(FEEDBACK | Stage::GEOMETRY_SHADER)));
}

/// Synchronization validation sees across frames when they share a command buffer. The host adds no barrier
/// between them, so only the library's own can satisfy it.
#[test]
fn frames_in_one_command_buffer_satisfy_synchronization_validation() {
    for setup in [Setup::Workaround, Setup::Compute] {
        let mut options = setup.options(ScreenSpec { has_heat_haze: true, ..ScreenSpec::new(128, 96) });
        options.frames_in_flight = 12;
        let mut checked = setup.rig_from(options);
        let effects = ["explosion", "splashes", "fireworks", "heat_haze"]
            .map(|name| checked.play(&Effect::shipped(name).unwrap()).0);
        let rig = &mut *checked;
        rig.set_scenery(&Mesh::terrain()).unwrap();
        rig.adjust(|settings| (settings.technique, settings.measure) = (Technique::Mixed, true)).unwrap();
        rig.draw(0.0).unwrap();
        let cmd = rig.queue.begin().unwrap();
        for frame in 0..8 {
            if frame == 5 {
                effects.iter().for_each(|&effect| rig.particles.spawn(effect, Vec3::X).map(drop).unwrap());
            }
            // SAFETY: the command buffer is recording, and no frame slot comes round before it is submitted.
            unsafe {
                rig.particles.simulate(cmd, 0.05, &mut rig.memory).unwrap();
                (0..frame % 3).for_each(|_| {
                    rig.particles.render(cmd, &rig.camera, rig.target, &mut rig.memory).unwrap()
                });
            }
        }
        rig.queue.submit(&[], &[]).unwrap();
        rig.device.wait_idle();
        assert!(checked.alive() > 2000);
    }
}

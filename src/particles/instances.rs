//! Spawning and steering instances.

use glam::{Vec3, Vec4};

use super::Particles;
use crate::Result;
use crate::effect::{Bounds, Parameter};
use crate::emission::{BurstDesc, Instance, ParameterId, Transform, checked_place, checked_velocity};
use crate::error::{checked_color, non_negative};
use crate::handle::{EffectId, InstanceId};

/// All that has been set on an instance but its parameters, from [`Particles::instance`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct InstanceInfo {
    /// What it plays.
    pub effect: EffectId,
    /// Where it was last put.
    pub transform: Transform,
    /// From [`set_velocity`](Particles::set_velocity).
    pub velocity: Option<Vec3>,
    /// From [`set_target`](Particles::set_target).
    pub target: Option<Vec3>,
    /// From [`set_rate`](Particles::set_rate).
    pub rate: f32,
    /// From [`set_tint`](Particles::set_tint).
    pub tint: Vec4,
    /// From [`set_time_scale`](Particles::set_time_scale).
    pub time_scale: f32,
    /// Its own, or that from [`set_seed`](Particles::set_seed).
    pub seed: u32,
    /// From [`set_view_mask`](Particles::set_view_mask).
    pub view_mask: u32,
    /// From [`set_priority`](Particles::set_priority).
    pub priority: i32,
    /// From [`set_user_data`](Particles::set_user_data).
    pub user_data: u64,
    /// From [`set_visible`](Particles::set_visible).
    pub is_visible: bool,
    /// From [`pause`](Particles::pause).
    pub is_paused: bool,
    /// From [`stop`](Particles::stop).
    pub is_stopped: bool,
    /// From [`remove_when_finished`](Particles::remove_when_finished).
    pub removes_when_finished: bool,
    /// Whether its effect's [`Lod`](crate::effect::Lod) had it sleep through the last step.
    pub is_asleep: bool,
}

/// Each of these fails with [`Stale`](crate::Error::Stale) for a handle that has been removed, and with
/// [`Invalid`](crate::Error::Invalid) for a number that is not finite or is out of its range.
impl Particles {
    /// Starts an instance of an effect. It takes memory for as long as it may have particles.
    pub fn spawn(&mut self, effect: EffectId, transform: impl Into<Transform>) -> Result<InstanceId> {
        self.simulation.spawn(effect, transform.into().checked()?)
    }

    /// Starts an instance that [removes itself](Self::remove_when_finished): fire and forget.
    pub fn play(&mut self, effect: EffectId, transform: impl Into<Transform>) -> Result<InstanceId> {
        let instance = self.spawn(effect, transform)?;
        self.remove_when_finished(instance).map(|()| instance)
    }

    /// Has the step in which an instance [finishes](Self::is_finished) remove it. An endless one must be
    /// [`stop`](Self::stop)ped for that.
    pub fn remove_when_finished(&mut self, instance: InstanceId) -> Result<()> {
        self.simulation.instances.get_mut(instance).map(|playing| playing.removes_itself = true)
    }

    /// All the instances, in no order.
    pub fn instances(&self) -> impl Iterator<Item = InstanceId> {
        self.simulation.instances.iter().map(|(id, _)| id)
    }

    /// What has been set on an instance.
    pub fn instance(&self, instance: InstanceId) -> Result<InstanceInfo> {
        let playing = self.simulation.instances.get(instance)?;
        let Instance {
            transform,
            velocity,
            target,
            rate,
            tint,
            time_scale,
            view_mask,
            is_visible,
            is_paused,
            ..
        } = playing.instance;
        Ok(InstanceInfo {
            effect: playing.effect,
            transform,
            velocity,
            target,
            rate,
            tint,
            time_scale,
            seed: playing.instance.seed(),
            view_mask,
            priority: playing.priority,
            user_data: playing.user_data,
            is_visible,
            is_paused,
            is_stopped: playing.instance.is_stopped(),
            removes_when_finished: playing.removes_itself,
            is_asleep: playing.instance.is_asleep(),
        })
    }

    /// Removes an instance and its particles. To let them die out, [`stop`](Self::stop) it first and wait until
    /// it [`is_finished`](Self::is_finished).
    pub fn remove(&mut self, instance: InstanceId) -> Result<()> {
        self.simulation.remove(instance)
    }

    /// Moves, turns and scales an instance over the next step. That step's births are spread along the way.
    ///
    /// Before its first step, and the first after a reset, it has no way to come: this teleports it.
    pub fn set_transform(&mut self, instance: InstanceId, transform: impl Into<Transform>) -> Result<()> {
        self.instance_mut(instance)?.transform = transform.into().checked()?;
        Ok(())
    }

    /// Puts an instance somewhere else, with no births on the way.
    pub fn teleport(&mut self, instance: InstanceId, transform: impl Into<Transform>) -> Result<()> {
        self.instance_mut(instance)?.teleport(transform.into().checked()?);
        Ok(())
    }

    /// States the velocity that an instance's particles inherit, for a host whose transforms do not change in
    /// every frame. With `None`, as at first, it follows from the instance's way.
    pub fn set_velocity(&mut self, instance: InstanceId, velocity: Option<Vec3>) -> Result<()> {
        self.instance_mut(instance)?.velocity =
            velocity.map(|velocity| checked_velocity("the velocity", velocity)).transpose()?;
        Ok(())
    }

    /// Moves an instance's target over the next step, to a point in the world. Beams end there, and forces and solids can be anchored
    /// there. With `None`, as at first, it is the effect's own [`target`](crate::Effect::target), which moves with the instance.
    ///
    /// A [`teleport`](Self::teleport) before the same step makes the target jump too.
    pub fn set_target(&mut self, instance: InstanceId, target: impl Into<Option<Vec3>>) -> Result<()> {
        self.instance_mut(instance)?.target =
            target.into().map(|target| checked_place("the target", target)).transpose()?;
        Ok(())
    }

    /// Where an instance was last put.
    pub fn transform(&self, instance: InstanceId) -> Result<Transform> {
        Ok(self.simulation.instance(instance)?.0.instance.transform)
    }

    /// Freezes an instance and its particles, which are still drawn.
    pub fn pause(&mut self, instance: InstanceId) -> Result<()> {
        self.instance_mut(instance).map(|instance| instance.is_paused = true)
    }

    /// Undoes [`pause`](Self::pause).
    pub fn resume(&mut self, instance: InstanceId) -> Result<()> {
        self.instance_mut(instance).map(|instance| instance.is_paused = false)
    }

    /// Ends an instance's births, and its immortal particles. The others live out their lives, and have children.
    pub fn stop(&mut self, instance: InstanceId) -> Result<()> {
        self.instance_mut(instance).map(Instance::stop)
    }

    /// Removes an instance's particles and plays it again from the start, with the same seed.
    pub fn reset(&mut self, instance: InstanceId) -> Result<()> {
        self.simulation.reset(instance, None)
    }

    /// [Resets](Self::reset) an instance, and has the next step bring it to an [`age`](Self::age) of up to a million seconds, before it
    /// adds its own time. It then has the particles that it would have had, if it had always stood where it is and been set as it is.
    ///
    /// No events are reported for the time that is passed over, and only the time that its live particles have lived is simulated.
    /// So this costs as much as one step of their longest life. Immortals live at most 256 seconds of it, over two steps.
    pub fn seek(&mut self, instance: InstanceId, age: f64) -> Result<()> {
        non_negative("the age", age as f32, 1e6)?;
        self.simulation.reset(instance, Some(age.max(0.0)))
    }

    /// Gives an instance a number of the host's own, such as its entity, which comes back in its [events](Self::take_events). It
    /// starts at 0.
    pub fn set_user_data(&mut self, instance: InstanceId, user_data: u64) -> Result<()> {
        self.simulation.set_user_data(instance, user_data)
    }

    /// Has `count` particles of the named kind born around `place`, in the world, at the end of the next step.
    /// They take the instance's aim and scale as they are now.
    pub fn burst(&mut self, instance: InstanceId, kind: &str, count: u32, place: Vec3) -> Result<()> {
        self.emit(instance, &BurstDesc::new(kind, count, place))
    }

    /// As [`burst`](Self::burst), with a direction, a velocity and a colour of its own.
    pub fn emit(&mut self, instance: InstanceId, burst: &BurstDesc) -> Result<()> {
        let up = self.simulation.world.up;
        self.simulation
            .instance_mut(instance)
            .and_then(|(playing, schedule)| playing.instance.emit(burst, schedule, up))
    }

    /// Sets one of the effect's [`parameters`](crate::Effect::parameters), or of its GLSL's, for this instance.
    /// The value has as many numbers as the default. It makes no pipeline.
    pub fn set_parameter(
        &mut self,
        instance: InstanceId,
        name: &str,
        value: impl Into<Parameter>,
    ) -> Result<()> {
        let parameter: ParameterId = self.simulation.instance(instance)?.1.declared.named(name)?.id;
        self.set_parameter_by_id(instance, parameter, value)
    }

    /// As [`set_parameter`](Self::set_parameter), for one that has been looked up with [`parameter_id`](Self::parameter_id).
    pub fn set_parameter_by_id(
        &mut self,
        instance: InstanceId,
        parameter: ParameterId,
        value: impl Into<Parameter>,
    ) -> Result<()> {
        self.simulation.set_parameter(instance, parameter, value.into())
    }

    /// An instance's value of a parameter.
    pub fn parameter(&self, instance: InstanceId, name: &str) -> Result<Parameter> {
        self.simulation
            .instance(instance)
            .and_then(|(playing, schedule)| playing.instance.parameter(name, schedule))
    }

    /// Multiplies an instance's births by time and by distance, from 0 to 1,000. It starts at 1.
    pub fn set_rate(&mut self, instance: InstanceId, rate: f32) -> Result<()> {
        self.instance_mut(instance)?.rate = non_negative("the rate", rate, 1e3)?;
        Ok(())
    }

    /// Multiplies the colour and opacity of all of an instance's particles. It starts at 1.
    pub fn set_tint(&mut self, instance: InstanceId, tint: Vec4) -> Result<()> {
        let tint = checked_color("a channel of the tint", tint)?;
        self.instance_mut(instance).map(|instance| instance.tint = tint)
    }

    /// Multiplies the speed of an instance's time, from 0 to 1,000. It starts at 1. One step gives an instance at most
    /// 128 seconds, and is counted in [`coarse_steps`](crate::Stats::coarse_steps) if more were due.
    ///
    /// Below 1, a particle inherits the emitter's velocity as you give it, for each second of yours, and is then slowed like
    /// all else. So it falls behind the emitter, and has no burst of speed when the scale goes back to 1. Above 1 it keeps pace.
    pub fn set_time_scale(&mut self, instance: InstanceId, time_scale: f32) -> Result<()> {
        self.instance_mut(instance)?.time_scale = non_negative("the time scale", time_scale, 1e3)?;
        Ok(())
    }

    /// Sets the seed of an instance's turbulence, and of its births from now on. Instances with one seed play alike.
    pub fn set_seed(&mut self, instance: InstanceId, seed: u32) -> Result<()> {
        self.simulation
            .instance_mut(instance)
            .map(|(playing, schedule)| playing.instance.set_seed(seed, schedule))
    }

    /// Hides an instance from every view, or shows it again. It runs on.
    pub fn set_visible(&mut self, instance: InstanceId, is_visible: bool) -> Result<()> {
        self.instance_mut(instance).map(|instance| instance.is_visible = is_visible)
    }

    /// Has only the views whose [`Camera::mask`](crate::Camera::mask) shares a bit with `mask` draw an instance.
    /// It starts with all bits.
    pub fn set_view_mask(&mut self, instance: InstanceId, mask: u32) -> Result<()> {
        self.instance_mut(instance).map(|instance| instance.view_mask = mask)
    }

    /// Under a [budget](Self::set_budget) the lowest priority loses births first, and of equals the newest
    /// instance. It starts at 0.
    pub fn set_priority(&mut self, instance: InstanceId, priority: i32) -> Result<()> {
        self.simulation.instances.get_mut(instance).map(|playing| playing.priority = priority)
    }

    /// A box in the world that holds all of an instance's quads, as of the last step. `None` if they could be
    /// anywhere, which [`Effect::bounds`](crate::Effect::bounds) rules out.
    pub fn bounds(&self, instance: InstanceId) -> Result<Option<Bounds>> {
        self.simulation
            .instance(instance)
            .map(|(playing, schedule)| playing.instance.bounds(schedule, &self.simulation.world))
    }

    /// The seconds of its own time for which an instance has run.
    pub fn age(&self, instance: InstanceId) -> Result<f64> {
        Ok(self.simulation.instance(instance)?.0.instance.age())
    }

    /// Whether an instance has ended its births, and the longest lives of its particles have passed.
    pub fn is_finished(&self, instance: InstanceId) -> Result<bool> {
        self.simulation.instance(instance).map(|(playing, schedule)| playing.instance.is_finished(schedule))
    }

    fn instance_mut(&mut self, id: InstanceId) -> Result<&mut Instance> {
        self.simulation.instances.get_mut(id).map(|playing| &mut playing.instance)
    }
}

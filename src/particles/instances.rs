//! Spawning and steering instances.

use glam::{Vec3, Vec4};

use super::Particles;
use crate::emission::{Instance, Transform, checked_place};
use crate::error::non_negative;
use crate::handle::{EffectId, InstanceId};
use crate::suggest::nearest;
use crate::{Error, Result};

/// Each of these fails with [`Error::Stale`] for a handle that has been removed, and with [`Error::Invalid`] for
/// a number that is not finite or is out of its range.
impl Particles {
    /// Starts an instance of an effect. The effect's pool grows to hold it.
    pub fn spawn(&mut self, effect: EffectId, transform: impl Into<Transform>) -> Result<InstanceId> {
        self.simulation.spawn(effect, transform.into().checked()?)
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
        self.simulation.instance_mut(instance)?.transform = transform.into().checked()?;
        Ok(())
    }

    /// Puts an instance somewhere else, with no births on the way.
    pub fn teleport(&mut self, instance: InstanceId, transform: impl Into<Transform>) -> Result<()> {
        self.simulation.instance_mut(instance)?.teleport(transform.into().checked()?);
        Ok(())
    }

    /// Where an instance was last put.
    pub fn transform(&self, instance: InstanceId) -> Result<Transform> {
        Ok(self.simulation.instance(instance)?.0.transform)
    }

    /// Freezes an instance and its particles, which are still drawn.
    pub fn pause(&mut self, instance: InstanceId) -> Result<()> {
        self.simulation.instance_mut(instance).map(|instance| instance.is_paused = true)
    }

    /// Undoes [`pause`](Self::pause).
    pub fn resume(&mut self, instance: InstanceId) -> Result<()> {
        self.simulation.instance_mut(instance).map(|instance| instance.is_paused = false)
    }

    /// Ends an instance's births, and its immortal particles. The others live out their lives, and bear children.
    pub fn stop(&mut self, instance: InstanceId) -> Result<()> {
        self.simulation.instance_mut(instance).map(Instance::stop)
    }

    /// Removes an instance's particles and plays it again from the start, with the same seed.
    pub fn reset(&mut self, instance: InstanceId) -> Result<()> {
        self.simulation.instance_mut(instance).map(Instance::reset)
    }

    /// Has `count` particles of the named kind born around `place`, in the world, at the end of the next step.
    pub fn burst(&mut self, instance: InstanceId, kind: &str, count: u32, place: Vec3) -> Result<()> {
        let names = || {
            Ok::<_, Error>(
                self.simulation.instance(instance)?.1.effect().kinds.iter().map(|kind| kind.name.as_str()),
            )
        };
        let Some(index) = names()?.position(|name| name == kind) else {
            return Err(Error::Invalid(format!(
                "the effect has no kind \"{kind}\"{}",
                nearest(kind, names()?)
            )));
        };
        let place = checked_place("the burst's place", place)?;
        self.simulation.instance_mut(instance).map(|instance| instance.request(index, count, place))
    }

    /// Multiplies an instance's births by time and by distance, from 0 to 1,000. It starts at 1.
    pub fn set_rate(&mut self, instance: InstanceId, rate: f32) -> Result<()> {
        self.simulation.instance_mut(instance)?.rate = non_negative("the rate", rate, 1e3)?;
        Ok(())
    }

    /// Multiplies the colour and opacity of all of an instance's particles. It starts at 1.
    pub fn set_tint(&mut self, instance: InstanceId, tint: Vec4) -> Result<()> {
        tint.to_array()
            .into_iter()
            .try_for_each(|channel| non_negative("a channel of the tint", channel, 6e4).map(drop))?;
        self.simulation.instance_mut(instance).map(|instance| instance.tint = tint)
    }

    /// Multiplies the speed of an instance's time, from 0 to 1,000. It starts at 1.
    pub fn set_time_scale(&mut self, instance: InstanceId, time_scale: f32) -> Result<()> {
        self.simulation.instance_mut(instance)?.time_scale = non_negative("the time scale", time_scale, 1e3)?;
        Ok(())
    }

    /// Sets the seed of an instance's births from now on. Instances with one seed play alike.
    pub fn set_seed(&mut self, instance: InstanceId, seed: u32) -> Result<()> {
        self.simulation.instance_mut(instance).map(|instance| instance.seed = seed)
    }

    /// The seconds of its own time for which an instance has run.
    pub fn age(&self, instance: InstanceId) -> Result<f64> {
        Ok(self.simulation.instance(instance)?.0.age())
    }

    /// Whether an instance has ended its births, and the longest lives of its particles have passed.
    pub fn is_finished(&self, instance: InstanceId) -> Result<bool> {
        self.simulation.instance(instance).map(|(instance, schedule)| instance.is_finished(schedule))
    }

    /// Adds `offset` to every instance, particle and world-anchored solid, for a host that moves its world to
    /// keep the camera near the origin. Call it before [`simulate`](Self::simulate).
    pub fn shift_origin(&mut self, offset: Vec3) -> Result<()> {
        let offset = checked_place("the shift", offset)?;
        self.simulation.shift_origin(offset);
        self.renderer.last_depth.shift(offset);
        Ok(())
    }
}

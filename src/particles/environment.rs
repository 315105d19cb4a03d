//! Telling of the host's scene.

use super::Particles;
use crate::Result;
use crate::draw::{Environment, HostImage, ImageDesc, LocalLight};
use crate::handle::{ImageId, InstanceId};

impl Particles {
    /// Sets the lights, shadows, fog and exposure of the views from now on, but for those with
    /// [an environment of their own](Self::set_view_environment). Its places are in the world as it is then.
    ///
    /// The first one with each set of parts makes pipelines, unless [a loader](crate::Loader::prepare_environment) has.
    /// After that it is cheap, and can be called for each view. Lights or fog that come and go make none. The pipelines of a set
    /// of parts that has not been used for 240 frames are freed, unless a loader prepared them.
    ///
    /// # Errors
    /// A number is not finite or is out of its range, or an image is stale or does not suit its use.
    pub fn set_environment(&mut self, environment: &Environment) -> Result<()> {
        self.renderer.options.scene =
            self.renderer.ready_environment(&self.library.gpu, &self.library.pipelines, environment)?;
        Ok(())
    }

    /// From [`set_environment`](Self::set_environment).
    pub fn environment(&self) -> &Environment {
        &self.renderer.options.scene.environment
    }

    /// The [lights of effects](crate::Effect::lights) that are on, each with its instance, for the host to light its own scene with.
    ///
    /// They are worked out on the CPU from each instance's age and place, so they match the particles of the latest
    /// [`simulate`](Self::simulate) and nothing waits for the GPU. A hidden instance has none. Lit particles take them unasked, so do
    /// not add them to the [`Environment`] as well.
    pub fn lights(&self) -> impl Iterator<Item = (InstanceId, LocalLight)> {
        self.simulation.lights().map(|(instance, light)| (instance, LocalLight::of_effect(light)))
    }

    /// Names an image of the host's for environments or [sprites](Self::bind_image) to use. The library waits for the host's earlier use
    /// of it, and makes later use wait for its own.
    ///
    /// # Errors
    /// The device cannot sample its format, or it is empty.
    ///
    /// # Safety
    /// The image must be of the device, have its memory bound, and be as `desc` says. It must outlive every frame that reads
    /// it, and be no target of a view that does.
    pub unsafe fn add_image(&mut self, desc: &ImageDesc) -> Result<ImageId> {
        // SAFETY: passed on from the caller.
        self.renderer.images.insert(unsafe { HostImage::new(&self.library.gpu, desc) }?)
    }

    /// Has the sprites, layers, maps and textures that [name it](crate::effect::Sprite::from_host) show an image of the host's, in every
    /// effect. With `None` they keep the last picture that they had.
    ///
    /// Each [`simulate`](Self::simulate) copies the image on the device, as it is when that step runs, if an effect with instances shows
    /// it. An [unchanging](ImageDesc::unchanging) image is copied only once for each time that it is bound.
    ///
    /// # Errors
    /// The handle is stale, or the image is not a [plain](ImageDesc::plain) one of colour.
    pub fn bind_image(&mut self, name: &str, image: impl Into<Option<ImageId>>) -> Result<()> {
        self.renderer.host_sprites.bind(name, image.into(), &self.renderer.images)
    }

    /// Forgets an image, as [`remove_target`](Self::remove_target) does a target. Views fail while their environment names it, and
    /// `simulate` fails while it is bound to a name.
    ///
    /// # Errors
    /// The handle is stale.
    pub fn remove_image(&mut self, image: ImageId) -> Result<()> {
        self.renderer.images.remove(image).map(drop)
    }
}

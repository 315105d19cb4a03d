//! The host's way to the library from other threads.

use std::sync::{Arc, RwLock};

use super::{Library, PreparedEffect};
use crate::draw::{Environment, TargetDesc};
use crate::pipeline::Caller;
use crate::sync::{read, write};
use crate::{Effect, Error, Result};

/// Does the slow part of loading on any thread, while the service goes on with its frames.
///
/// It comes from [`Particles::loader`](crate::Particles::loader). Clones can work at the same time, so a
/// [pipeline cache](crate::Config::pipeline_cache) must not be an externally synchronized one. It records nothing and
/// takes no device memory.
#[derive(Clone)]
pub struct Loader(Arc<RwLock<Option<Arc<Library>>>>);

impl Loader {
    pub(crate) fn new(library: Arc<Library>) -> Self {
        Self(Arc::new(RwLock::new(Some(library))))
    }

    /// Makes all that an effect needs, for [`add_effect`](crate::Particles::add_effect) to take.
    ///
    /// An effect's compiled GLSL goes to the driver, so prepare only what you trust.
    ///
    /// # Errors
    /// As [`load`](crate::Particles::load); or the service is gone.
    pub fn prepare(&self, effect: &Effect) -> Result<PreparedEffect> {
        self.with_library(|library| library.prepare(effect, Caller::Loader, None))
    }

    /// Makes the pipelines for targets with these formats and samples, so that
    /// [`add_target`](crate::Particles::add_target) makes none. The images may be null, and their size is ignored.
    ///
    /// They are kept, and are made for later effects too, until [`release_prepared`](Self::release_prepared).
    ///
    /// # Errors
    /// The device cannot blend to or sample these formats, or the service is gone.
    pub fn prepare_target(&self, desc: &TargetDesc) -> Result<()> {
        self.with_library(|Library { gpu, pipelines, .. }| {
            pipelines.add_formats(gpu, desc.formats(gpu)?, Caller::Loader)
        })
    }

    /// Makes the pipelines for environments with the parts that this one has, so that
    /// [`set_environment`](crate::Particles::set_environment) makes none. Its values and its images are ignored.
    ///
    /// They are kept, and are made for later effects too, until [`release_prepared`](Self::release_prepared).
    ///
    /// # Errors
    /// The service is gone.
    pub fn prepare_environment(&self, environment: &Environment) -> Result<()> {
        self.with_library(|Library { gpu, pipelines, .. }| {
            pipelines.add_scene(gpu, environment.parts(), Caller::Loader).map(drop)
        })
    }

    /// Lets go of all the targets and environments that have been prepared. Their pipelines are freed once the service has not
    /// used them for 240 frames.
    ///
    /// # Errors
    /// The service is gone.
    pub fn release_prepared(&self) -> Result<()> {
        self.with_library(|library| {
            library.pipelines.release_prepared();
            Ok(())
        })
    }

    fn with_library<T>(&self, call: impl FnOnce(&Library) -> Result<T>) -> Result<T> {
        call(read(&self.0).as_deref().ok_or(Error::Stale("particle service"))?)
    }
}

impl std::fmt::Debug for Loader {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("Loader").finish_non_exhaustive()
    }
}

/// Closes a service's loaders however the service ends, since the host may destroy the device after that.
/// It waits for the calls that are under way.
pub struct LoaderGuard(pub Loader);

impl Drop for LoaderGuard {
    fn drop(&mut self) {
        *write(&self.0.0) = None;
    }
}

//! Views that last from frame to frame.

use super::Particles;
use crate::Result;
use crate::draw::Environment;
use crate::handle::ViewId;
use crate::render::{LastingView, Settings};

impl Particles {
    /// Gives a view a lasting identity, which a camera takes on with [`Camera::with_id`](crate::Camera::with_id).
    ///
    /// Such a view can have settings and an environment of its own, and [`Stats::view`](crate::Stats::view) finds its figures.
    /// [`Auto`](crate::Technique::Auto) keeps what it has learnt of it, whatever its camera and its target do. Graphics debuggers
    /// show its commands under `name`.
    ///
    /// # Errors
    /// The service has 2²⁴ views already.
    pub fn add_view(&mut self, name: &str) -> Result<ViewId> {
        self.renderer.options.views.insert(LastingView { name: name.into(), settings: None, scene: None })
    }

    /// Forgets a view. Cameras that still have its id are refused.
    ///
    /// # Errors
    /// The handle is stale.
    pub fn remove_view(&mut self, view: ViewId) -> Result<()> {
        self.renderer.options.views.remove(view).map(drop)
    }

    /// Gives a view settings of its own. With `None`, as at first, it takes [the service's](Self::set_settings).
    ///
    /// # Errors
    /// As [`set_settings`](Self::set_settings); or the handle is stale.
    pub fn set_view_settings(&mut self, view: ViewId, settings: Option<Settings>) -> Result<()> {
        settings.iter().try_for_each(|settings| self.check_settings(settings))?;
        self.renderer.options.views.get_mut(view).map(|view| view.settings = settings)
    }

    /// Gives a view an environment of its own. With `None`, as at first, it takes [the service's](Self::set_environment).
    ///
    /// # Errors
    /// As [`set_environment`](Self::set_environment); or the handle is stale.
    pub fn set_view_environment(&mut self, view: ViewId, environment: Option<&Environment>) -> Result<()> {
        self.renderer.options.views.get(view)?;
        let (gpu, pipelines) = (&self.library.gpu, &self.library.pipelines);
        let scene = environment
            .map(|environment| self.renderer.ready_environment(gpu, pipelines, environment))
            .transpose()?;
        self.renderer.options.views.get_mut(view).map(|view| view.scene = scene)
    }
}

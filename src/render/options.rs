//! The settings and the environment that each view is drawn with: its own, or else those of the service.

use super::Settings;
use crate::Result;
use crate::draw::{Camera, Environment};
use crate::handle::{HandleMap, ServiceTag, ViewId};

/// An environment that has been checked, and whose pipelines are made.
#[derive(Default)]
pub struct ReadyEnvironment {
    pub environment: Environment,
    /// The `SCENE_` bits that it is drawn with.
    pub parts: u32,
}

/// A view that the host has added.
pub struct LastingView {
    pub name: String,
    pub settings: Option<Settings>,
    pub scene: Option<ReadyEnvironment>,
}

pub struct ViewOptions {
    /// These two are the service's.
    pub settings: Settings,
    pub scene: ReadyEnvironment,
    pub views: HandleMap<ViewId, LastingView>,
}

impl ViewOptions {
    pub fn new(service: ServiceTag, settings: Settings) -> Self {
        Self { settings, scene: ReadyEnvironment::default(), views: HandleMap::new(service) }
    }

    /// What a camera's view is drawn with.
    pub fn of(&self, camera: &Camera) -> Result<(Settings, &ReadyEnvironment)> {
        let own: Option<&LastingView> = camera.id.map(|id| self.views.get(id)).transpose()?;
        Ok((
            own.and_then(|view| view.settings).unwrap_or(self.settings),
            own.and_then(|view| view.scene.as_ref()).unwrap_or(&self.scene),
        ))
    }

    /// The label under which debuggers show a camera's view, which has this place in its frame.
    pub fn title(&self, camera: &Camera, place: usize) -> String {
        match camera.id.and_then(|id| self.views.get(id).ok()) {
            Some(view) => format!("view {}", view.name),
            None => format!("view {place}"),
        }
    }

    /// The `SCENE_` bits of each environment that is in use.
    pub fn scenes(&self) -> impl Iterator<Item = u32> {
        let own = self.views.iter().filter_map(|(_, view)| view.scene.as_ref());
        own.chain([&self.scene]).map(|scene| scene.parts)
    }
}

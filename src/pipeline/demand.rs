//! The effects, targets and environments that are in use, and that pipelines are therefore kept for.

use std::collections::HashMap;
use std::sync::Arc;

use super::needs::{Circumstances, Destination};
use super::{DeviceTraits, Formats, Uses};
use crate::handle::PassId;
use crate::shaders::constants::{SCENE_EXPOSURE, SCENE_FOG, SCENE_LIGHTS};
use crate::shaders::{EffectShaders, Hooks, Profile};

/// For how many frames the pipelines of a set of formats, or of a sort of environment, outlast its last use. A window that is
/// being resized, or a view that is drawn only now and then, therefore makes none again.
const IDLE_FRAMES: u32 = 240;

/// The `SCENE_` bits with which a view of this scene is drawn while effects' lights shine on particles.
pub fn with_effect_lights(scene: u32) -> u32 {
    scene | SCENE_EXPOSURE | SCENE_LIGHTS
}

/// Something that views are drawn to or in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Formats(Formats),
    HostPass(PassId),
    /// The `SCENE_` bits of a sort of environment.
    Scene(u32),
}

pub struct Claim {
    setting: Setting,
    /// Whether its pipelines have been made for all the effects that were there before it.
    pub is_ready: bool,
    /// Whether a loader has prepared it, so that it stays even while it is idle.
    pub is_prepared: bool,
    idle_frames: u32,
}

#[derive(Default)]
pub struct Demand {
    pub effects: HashMap<Profile, Arc<EffectShaders>>,
    profiles_seen: u64,
    claims: Vec<Claim>,
    /// Whether the cache may hold pipelines that nothing needs any more.
    pub has_shrunk: bool,
}

impl Demand {
    /// The shaders with this profile, which are new only if no effect has that yet.
    pub fn shaders(&mut self, profile: Profile, hooks: Hooks, name: &str) -> Arc<EffectShaders> {
        self.profiles_seen += 1;
        self.effects
            .entry(profile)
            .or_insert_with(|| {
                EffectShaders { number: self.profiles_seen, name: name.into(), profile, hooks }.into()
            })
            .clone()
    }

    pub fn all_shaders(&self) -> Vec<Arc<EffectShaders>> {
        self.effects.values().cloned().collect()
    }

    /// Notes that a setting is in use now.
    pub fn claim(&mut self, setting: Setting) -> &mut Claim {
        let index = self.claims.iter().position(|claim| claim.setting == setting).unwrap_or_else(|| {
            self.claims.push(Claim { setting, is_ready: false, is_prepared: false, idle_frames: 0 });
            self.claims.len() - 1
        });
        self.claims[index].idle_frames = 0;
        &mut self.claims[index]
    }

    /// The `SCENE_` bits to draw an environment with. They may have lights or fog that it lacks, if that saves new pipelines.
    pub fn scene_for(&self, wanted: u32) -> u32 {
        let serves = |&scene: &u32| {
            scene & wanted == wanted && (scene ^ wanted) & !(SCENE_EXPOSURE | SCENE_LIGHTS | SCENE_FOG) == 0
        };
        let ready = self.claims.iter().filter_map(|claim| match claim.setting {
            Setting::Scene(scene) if claim.is_ready => Some(scene),
            _ => None,
        });
        ready.chain([0]).filter(serves).min().unwrap_or(wanted)
    }

    pub fn withdraw(&mut self, setting: Setting) {
        self.claims.retain(|claim| claim.setting != setting);
        self.has_shrunk = true;
    }

    pub fn release_prepared(&mut self) {
        self.claims.iter_mut().for_each(|claim| claim.is_prepared = false);
    }

    /// Forgets the profiles that nothing else holds, and the settings that have been idle for long.
    pub fn end_frame(&mut self, in_use: impl Iterator<Item = Setting>) {
        let before = self.effects.len() + self.claims.len();
        self.claims.iter_mut().for_each(|claim| claim.idle_frames = claim.idle_frames.saturating_add(1));
        in_use.for_each(|setting| _ = self.claim(setting));
        self.claims.retain(|claim| claim.is_prepared || claim.idle_frames <= IDLE_FRAMES);
        self.effects.retain(|_, shaders| Arc::strong_count(shaders) > 1);
        self.has_shrunk |= self.effects.len() + self.claims.len() < before;
    }

    pub fn circumstances(&self, device: DeviceTraits, uses: Uses) -> Circumstances {
        let mut all = Circumstances { device, uses, destinations: Vec::new(), scenes: vec![0] };
        for claim in &self.claims {
            match claim.setting {
                Setting::Formats(formats) => all.destinations.push(Destination::Target(formats)),
                Setting::HostPass(pass) => all.destinations.push(Destination::Host(pass)),
                Setting::Scene(scene) => all.scenes.extend((scene != 0).then_some(scene)),
            }
        }
        if self.has_effect_lights() {
            let with_lights: Vec<u32> = all.scenes.iter().map(|&scene| with_effect_lights(scene)).collect();
            all.scenes.extend(with_lights);
            all.scenes.sort_unstable();
            all.scenes.dedup();
        }
        all
    }

    /// Whether some effect has lights that another, or the same one, can take.
    pub fn has_effect_lights(&self) -> bool {
        self.effects.keys().any(|profile| profile.gives_light)
            && self.effects.keys().any(|profile| profile.takes_light)
    }

    /// The shaders that something beside this list holds. Any others are about to go, and get their pipelines anew if they are
    /// loaded again first.
    pub fn held_shaders(&self) -> Vec<Arc<EffectShaders>> {
        self.effects.values().filter(|shaders| Arc::strong_count(shaders) > 1).cloned().collect()
    }
}

//! All that is slow to make, which the service and its loaders share.

use ash::vk;

use crate::draw::{EffectAssets, SheetCache, quad_indices};
use crate::effect::baked::{BakeCache, Baked};
use crate::emission::{Schedule, UpAxis};
use crate::gpu::{Allocator, Buffer, Framebuffer, Gpu};
use crate::pipeline::{Caller, Pipelines};
use crate::shaders::{Analysis, Hook, Hooks, PoolShaders, Profile, Resource, ResourceSort};
use crate::simulate::{CompiledEffect, capture_framebuffer};
use crate::{Effect, Error, Result};

pub struct Library {
    pub gpu: Gpu,
    pub pipelines: Pipelines,
    /// What captures run in, on the feedback path.
    pub capture_framebuffer: Option<Framebuffer>,
    pub quad_indices: Buffer,
    sheets: SheetCache,
    bakes: BakeCache,
    up: UpAxis,
}

/// An effect with all its pipelines made, its sprites cut and its meshes baked, from [`Loader::prepare`](crate::Loader::prepare).
///
/// It keeps those pipelines until it is dropped or the service is destroyed.
#[derive(Clone)]
pub struct PreparedEffect {
    pub(crate) compiled: CompiledEffect,
    pub(crate) assets: EffectAssets,
}

impl Library {
    /// Destroys `gpu` if it fails.
    ///
    /// # Safety
    /// No command may have been recorded with `gpu`.
    pub unsafe fn new(
        gpu: Gpu,
        pipelines: Pipelines,
        up: UpAxis,
        allocator: &mut dyn Allocator,
    ) -> Result<Self> {
        let capture = gpu.captures().then(|| capture_framebuffer(&gpu)).transpose();
        match capture.and_then(|capture| Ok((capture, quad_indices(&gpu, allocator)?))) {
            Ok((capture_framebuffer, quad_indices)) => Ok(Self {
                gpu,
                pipelines,
                capture_framebuffer,
                quad_indices,
                sheets: SheetCache::default(),
                bakes: BakeCache::default(),
                up,
            }),
            Err(error) => {
                // SAFETY: passed on from the caller.
                unsafe { gpu.destroy(allocator) };
                Err(error)
            }
        }
    }

    /// `is_large` says whether the effect is to count as a large one. With `None`, its capacity decides that.
    pub fn prepare(&self, effect: &Effect, caller: Caller, is_large: Option<bool>) -> Result<PreparedEffect> {
        effect.validate()?;
        let (gpu, hooks) = (&self.gpu, Hooks::of(effect)?);
        hooks.resources().try_for_each(|resource| check_resource(gpu, resource))?;
        let schedule = Schedule::new(
            effect.clone(),
            Baked::of(effect, &self.bakes)?,
            [Hook::Birth, Hook::Update, Hook::Look].into_iter().any(|hook| hooks.has(hook)),
        );
        let assets = EffectAssets::of(gpu, &schedule, &self.sheets)?;
        let mut analysis = Analysis::of(effect, &schedule.lineage, &hooks);
        analysis.is_large = is_large.unwrap_or(analysis.is_large);
        let pool = PoolShaders::new(analysis.variant(self.up, gpu.captures()), &hooks);
        let shaders = self.pipelines.add_effect(
            gpu,
            Profile::new(pool, effect, &hooks, &analysis),
            hooks,
            effect.label(),
            caller,
        )?;
        Ok(PreparedEffect { compiled: CompiledEffect::new(gpu, shaders, schedule, analysis), assets })
    }

    /// # Safety
    /// No unfinished command may use any object of the library's.
    pub unsafe fn destroy(self, allocator: &mut dyn Allocator) {
        drop((self.pipelines, self.capture_framebuffer, self.quad_indices));
        // SAFETY: passed on from the caller.
        unsafe { self.gpu.destroy(allocator) };
    }
}

/// Fails unless the host's descriptor set has a resource that an effect's code declares.
fn check_resource(gpu: &Gpu, Resource { binding, sort, count }: Resource) -> Result<()> {
    let sort: vk::DescriptorType = match sort {
        ResourceSort::UniformBuffer => vk::DescriptorType::UNIFORM_BUFFER,
        ResourceSort::StorageBuffer => vk::DescriptorType::STORAGE_BUFFER,
        ResourceSort::CombinedImageSampler => vk::DescriptorType::COMBINED_IMAGE_SAMPLER,
        ResourceSort::SampledImage => vk::DescriptorType::SAMPLED_IMAGE,
        ResourceSort::Sampler => vk::DescriptorType::SAMPLER,
        ResourceSort::UniformTexelBuffer => vk::DescriptorType::UNIFORM_TEXEL_BUFFER,
    };
    let fault: &str = match gpu.shading_layout {
        Some(layout) if layout.offers(binding, sort, count) => return Ok(()),
        Some(_) => "the shading layout does not give fragment shaders that",
        None => "the host has given no shading layout: see `Config::with_shading_layout`",
    };
    Err(Error::Unsupported(format!(
        "`shade` needs {count} of {sort:?} at binding {binding} of the host's set, but {fault}"
    )))
}

impl std::fmt::Debug for PreparedEffect {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("PreparedEffect").finish_non_exhaustive()
    }
}

//! Command buffers for the frames in flight.

use std::collections::VecDeque;
use std::sync::Arc;

use anyhow::Result;
use ash::vk;

use crate::Device;

pub struct Queue {
    device: Arc<Device>,
    pub pool: vk::CommandPool,
    slots: Vec<(vk::CommandBuffer, vk::Fence)>,
    current: usize,
    /// While it holds frames back, the slots of those that are yet to be submitted.
    held: Option<VecDeque<usize>>,
}

impl Queue {
    pub fn new(device: &Arc<Device>, frames_in_flight: u32) -> Result<Self> {
        let info =
            vk::CommandPoolCreateInfo::default().flags(vk::CommandPoolCreateFlags::RESET_COMMAND_BUFFER);
        let signalled = vk::FenceCreateInfo::default().flags(vk::FenceCreateFlags::SIGNALED);
        // SAFETY: the pool is for the device's own queue family.
        unsafe {
            let pool = device.raw.create_command_pool(&info.queue_family_index(device.queue_family), None)?;
            let info = vk::CommandBufferAllocateInfo::default()
                .command_pool(pool)
                .command_buffer_count(frames_in_flight);
            let with_fence = |cmd| Ok((cmd, device.raw.create_fence(&signalled, None)?));
            let slots = device
                .raw
                .allocate_command_buffers(&info)?
                .into_iter()
                .map(with_fence)
                .collect::<Result<_>>()?;
            Ok(Self { device: device.clone(), pool, slots, current: 0, held: None })
        }
    }

    /// Which of the frames in flight is being recorded.
    pub fn slot(&self) -> usize {
        self.current
    }

    /// While this is on, each frame runs as late as it may: only once all the frames in flight have been recorded.
    pub fn hold_back(&mut self, is_on: bool) -> Result<()> {
        let held = std::mem::replace(&mut self.held, is_on.then(VecDeque::new));
        held.into_iter().flatten().try_for_each(|slot| self.send(slot, &[], &[]))
    }

    /// Waits for the oldest frame, and starts recording over it.
    pub fn begin(&mut self) -> Result<vk::CommandBuffer> {
        if let Some(oldest) =
            self.held.as_mut().and_then(|held| held.pop_front_if(|slot| *slot == self.current))
        {
            self.send(oldest, &[], &[])?;
        }
        let (cmd, fence) = self.slots[self.current];
        let once = vk::CommandBufferBeginInfo::default().flags(vk::CommandBufferUsageFlags::ONE_TIME_SUBMIT);
        // SAFETY: once the fence is signalled, the command buffer is free.
        unsafe {
            self.device.raw.wait_for_fences(&[fence], true, u64::MAX)?;
            self.device.raw.reset_command_buffer(cmd, vk::CommandBufferResetFlags::empty())?;
            self.device.raw.begin_command_buffer(cmd, &once)?;
        }
        Ok(cmd)
    }

    pub fn submit(&mut self, wait: &[vk::Semaphore], signal: &[vk::Semaphore]) -> Result<()> {
        let slot = self.current;
        self.current = (slot + 1) % self.slots.len();
        let Some(held) = &mut self.held else { return self.send(slot, wait, signal) };
        held.push_back(slot);
        Ok(())
    }

    fn send(&self, slot: usize, wait: &[vk::Semaphore], signal: &[vk::Semaphore]) -> Result<()> {
        let (cmd, fence) = self.slots[slot];
        let (commands, stages) = ([cmd], vec![vk::PipelineStageFlags::ALL_COMMANDS; wait.len()]);
        let info = vk::SubmitInfo::default().command_buffers(&commands).wait_dst_stage_mask(&stages);
        // SAFETY: `begin` waited for the fence and began the command buffer.
        unsafe {
            self.device.raw.end_command_buffer(cmd)?;
            self.device.raw.reset_fences(&[fence])?;
            self.device.raw.queue_submit(
                self.device.queue,
                &[info.wait_semaphores(wait).signal_semaphores(signal)],
                fence,
            )?;
        }
        Ok(())
    }

    /// Runs some commands to their end.
    pub fn run(&mut self, record: impl FnOnce(vk::CommandBuffer)) -> Result<()> {
        record(self.begin()?);
        self.submit(&[], &[])?;
        self.device.wait_idle();
        Ok(())
    }
}

impl Drop for Queue {
    fn drop(&mut self) {
        self.device.wait_idle();
        // SAFETY: the device is idle.
        unsafe {
            self.slots.iter().for_each(|&(_, fence)| self.device.raw.destroy_fence(fence, None));
            self.device.raw.destroy_command_pool(self.pool, None);
        }
    }
}

/// Waits for everything, and changes an image's layout. Simple, where the host's own speed is of no interest.
///
/// # Safety
/// `cmd` must be recording outside any pass, and the image must be in the first layout when it runs.
pub unsafe fn barrier(
    device: &Device,
    cmd: vk::CommandBuffer,
    image: vk::Image,
    range: vk::ImageSubresourceRange,
    [from, to]: [vk::ImageLayout; 2],
) {
    let change = vk::ImageMemoryBarrier::default()
        .image(image)
        .subresource_range(range)
        .old_layout(from)
        .new_layout(to)
        .src_access_mask(vk::AccessFlags::MEMORY_WRITE)
        .dst_access_mask(vk::AccessFlags::MEMORY_READ | vk::AccessFlags::MEMORY_WRITE);
    let all = vk::PipelineStageFlags::ALL_COMMANDS;
    // SAFETY: passed on from the caller.
    unsafe {
        device.raw.cmd_pipeline_barrier(cmd, all, all, vk::DependencyFlags::empty(), &[], &[], &[change])
    };
}

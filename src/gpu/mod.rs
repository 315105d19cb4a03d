//! The thin layer over Vulkan.
//!
//! The stages above describe their work as a [`Script`]: plain data that names what each command reads and
//! writes. Making a script can fail and records nothing. Recording it cannot fail, and derives every barrier
//! from the one table in [`usage`].
//!
//! This layer is safe to call on two conditions, which the public `unsafe` functions pass on to the host: the
//! device outlives the service, and a frame has finished before its slot in [`Frames`] comes round again.

mod bindings;
mod buffer;
mod context;
mod frames;
mod image;
mod memory;
mod owned;
mod pass;
mod pipeline;
mod queries;
mod recorder;
mod scratch;
mod script;
mod specialize;
mod stopwatch;
mod support;
mod tracker;
mod upload;
mod usage;

pub use bindings::{Bindings, Storage, Texture};
pub use buffer::{Buffer, Slice};
pub use context::Gpu;
pub use frames::{Frame, Frames, Readback};
pub use image::{Image, ImageSpec, View};
pub use memory::{Allocation, AllocationError, AllocationRequest, Allocator, MemoryLocation};
pub use owned::Owned;
pub use pass::{Attachment, Framebuffer, Load, RenderPass};
pub use pipeline::{Blending, Graphics, Input, Output, Pipeline, Test};
pub use queries::{Query, QueryKind};
pub use recorder::{CommandCounts, Recorder};
pub use scratch::Scratch;
pub use script::{Call, Capture, Command, Draw, Groups, Raster, Script, Vertices};
pub use stopwatch::{Named, Stopwatch};
pub use support::{ByteCountDraw, Features, Support};
pub use upload::Upload;
use usage::Usage;

/// Invocations in a compute workgroup: the most that every device allows.
pub const GROUP_SIZE: u32 = 128;

/// What a stage needs to write its part of a frame.
pub struct Work<'a> {
    pub gpu: &'a Gpu,
    pub frame: &'a mut Frame,
    pub allocator: &'a mut dyn Allocator,
}

impl Work<'_> {
    /// A new buffer in the device's own memory.
    pub fn buffer(&mut self, name: &'static str, size: u64) -> crate::Result<Buffer> {
        Buffer::new(self.gpu, name, size, MemoryLocation::Device, self.allocator)
    }

    pub fn image(&mut self, name: &'static str, spec: ImageSpec) -> crate::Result<Image> {
        Image::new(self.gpu, name, spec, self.allocator)
    }

    /// Puts data where this frame's commands can read it.
    pub fn upload<T: bytemuck::Pod>(&mut self, data: &[T]) -> crate::Result<Slice> {
        let mut upload = self.start_upload(data.len())?;
        upload.extend(data);
        Ok(upload.written())
    }

    /// The same for up to `most` items that are yet to be made, which saves copying them.
    pub fn start_upload<T: bytemuck::Pod>(&mut self, most: usize) -> crate::Result<Upload<'_, T>> {
        self.frame.upload(self.gpu, most, self.allocator)
    }

    /// Room for this frame's commands to leave something for the CPU.
    pub fn readback(&mut self, size: u64) -> crate::Result<Readback> {
        self.frame.readback(self.gpu, size, self.allocator)
    }

    pub fn query(&mut self, kind: QueryKind) -> crate::Result<Query> {
        self.frame.query(self.gpu, kind, self.allocator)
    }

    /// A pipeline with its resources and push constants.
    pub fn call(&mut self, pipeline: &Pipeline, bindings: &Bindings, push: &[u32]) -> crate::Result<Call> {
        let set = self.frame.descriptor_set(self.gpu)?;
        bindings.write_to(self.gpu, set);
        Ok(Call::new(pipeline, set, bindings, push))
    }

    pub fn dispatch(
        &mut self,
        pipeline: &Pipeline,
        bindings: &Bindings,
        push: &[u32],
        groups: Groups,
    ) -> crate::Result<Command> {
        Ok(Command::Dispatch(self.call(pipeline, bindings, push)?, groups))
    }
}

//! What a stage makes its commands with.

use bytemuck::Pod;

use super::{
    Account, Allocator, Bindings, Buffer, Call, Command, Frame, Gpu, Groups, Image, ImageSpec,
    MemoryLocation, Pipeline, Query, QueryKind, Readback, Slice, Upload,
};
use crate::Result;
use crate::error::within_limit;

/// What a stage needs to write its part of a frame.
pub struct FrameContext<'a> {
    pub gpu: &'a Gpu,
    pub frame: &'a mut Frame,
    pub allocator: &'a mut dyn Allocator,
}

impl FrameContext<'_> {
    /// A new buffer in the device's own memory.
    pub fn buffer(&mut self, account: Account, name: &'static str, size: u64) -> Result<Buffer> {
        Buffer::new(self.gpu, (account, name), size, MemoryLocation::Device, self.allocator)
    }

    pub fn image(&mut self, account: Account, name: &'static str, spec: ImageSpec) -> Result<Image> {
        Image::new(self.gpu, (account, name), spec, self.allocator)
    }

    /// Puts data where this frame's commands can read it.
    pub fn upload<T: Pod>(&mut self, data: &[T]) -> Result<Slice> {
        within_limit(
            "bytes in a buffer binding",
            size_of_val(data) as u64,
            self.gpu.limits.max_storage_buffer_range.into(),
        )?;
        let mut upload = self.start_upload(data.len())?;
        upload.extend(data);
        Ok(upload.written())
    }

    /// The same for up to `most` items that are yet to be made, which saves copying them. The caller
    /// keeps them within a binding, if they are for one.
    pub fn start_upload<T: Pod>(&mut self, most: usize) -> Result<Upload<'_, T>> {
        self.frame.upload(self.gpu, most, self.allocator)
    }

    /// Room for this frame's commands to leave something for the CPU.
    pub fn readback(&mut self, size: u64) -> Result<Readback> {
        self.frame.readback(self.gpu, size, self.allocator)
    }

    /// Room for a slice, and the command that copies it there.
    pub fn read_back(&mut self, from: Slice) -> Result<(Readback, Command)> {
        self.readback(from.size).map(|to| (to, Command::Copy { from, to: to.0 }))
    }

    pub fn query(&mut self, kind: QueryKind) -> Result<Query> {
        self.frame.query(self.gpu, kind, self.allocator)
    }

    /// A pipeline with its resources and push constants.
    pub fn call(&mut self, pipeline: &Pipeline, bindings: &Bindings, push: &impl Pod) -> Result<Call> {
        let set = self.frame.descriptor_set(self.gpu, bindings, pipeline.fetched)?;
        Ok(Call::new(pipeline, set, bindings, push))
    }

    pub fn dispatch(
        &mut self,
        pipeline: &Pipeline,
        bindings: &Bindings,
        push: &impl Pod,
        groups: Groups,
    ) -> Result<Command> {
        Ok(Command::Dispatch(self.call(pipeline, bindings, push)?, groups))
    }
}

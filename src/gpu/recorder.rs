//! Turns command lists into Vulkan commands, with the barriers between them.

use ash::vk;

use super::pass::BEFORE_DEPTH_IS_STORED;
use super::schedule::{Wave, schedule};
use super::tracker::{Resource, Tracker};
use super::{
    Allocator, Call, Capture, CaptureStream, Command, CommandList, Draw, Frame, Frames, Gpu, Groups, Query,
    Raster, Slice, Usage, Vertices,
};

/// How many commands the library recorded in a frame. Unlike times, these are nearly the same on every device.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CommandCounts {
    /// Draws of every sort, captures included.
    pub draws: u32,
    /// Those of the draws that are `vkCmdDrawIndirectByteCountEXT`.
    pub byte_count_draws: u32,
    /// Compute dispatches.
    pub dispatches: u32,
    /// Pipeline barriers.
    pub barriers: u32,
}

#[derive(Default)]
pub struct Recorder {
    tracker: Tracker,
    pub counts: CommandCounts,
    /// See [`Support::repeats_indirect_count`](super::Support::repeats_indirect_count).
    repeats_indirect_count: bool,
    /// Whether this frame has an ordinary indirect draw of the library's so far.
    has_drawn_indirect: bool,
}

impl Recorder {
    pub fn new(support: &super::Support) -> Self {
        Self { repeats_indirect_count: support.repeats_indirect_count, ..Self::default() }
    }

    /// # Safety
    /// The frame that last used the next slot of `frames` must have finished.
    pub unsafe fn next_frame(&mut self, gpu: &Gpu, frames: &mut Frames, allocator: &mut dyn Allocator) {
        (self.counts, self.has_drawn_indirect) = (CommandCounts::default(), false);
        // SAFETY: passed on from the caller.
        unsafe { frames.advance(gpu, &mut self.tracker, allocator) };
    }

    /// A debugger shows all the commands under `title`, if there is one.
    ///
    /// # Safety
    /// `cmd` must be recording outside any pass, and must be submitted after all that was recorded before.
    /// The command list must have been made for `frame`.
    pub unsafe fn record(
        &mut self,
        gpu: &Gpu,
        frame: &Frame,
        cmd: vk::CommandBuffer,
        commands: &CommandList,
        title: Option<&str>,
    ) {
        if commands.is_empty() {
            return;
        }
        let mut encoder = Encoder { gpu, cmd, recorder: self, bound: Default::default(), label: None };
        title.inspect(|title| encoder.begin_label(title));
        let queries = Query::runs(commands.rounds.iter().flatten().flat_map(Command::queries).collect());
        queries.iter().for_each(|query| encoder.reset(query));

        let any_shader = vk::PipelineStageFlags::ALL_COMMANDS;
        let blank = |image: &super::Image| (Resource::Image(image.view), Usage::ShaderRead(any_shader));
        encoder.barrier(gpu.layouts.blank_images.iter().map(blank).collect());

        // The results of queries are copied in the last wave, which is a new one if the last has queries itself.
        let mut waves = schedule(&commands.rounds);
        let has_queries =
            |wave: &Wave| wave.commands.iter().any(|(_, command)| command.queries().next().is_some());
        waves.extend(waves.last().is_none_or(has_queries).then(Wave::default));
        let results = queries.iter().map(|(query, _)| (Resource::Buffer(query.result.0), Usage::CopyTo));
        // Where the last wave only gives the host its images back, its barrier also shows the readbacks to the CPU.
        let host_reads = || frame.readback_buffers().map(|buffer| (Resource::whole(buffer), Usage::HostRead));
        if let Some(last) = waves.last_mut() {
            let only_returns: bool =
                last.commands.iter().all(|(_, command)| matches!(command, Command::Return(..)));
            last.uses.extend(results.chain(host_reads().filter(|_| only_returns && queries.is_empty())));
        }
        for Wave { commands, uses } in waves {
            encoder.barrier(uses);
            encoder.captures(&commands);
            for (label, command) in commands {
                encoder.label(label);
                encoder.command(command);
            }
        }
        encoder.label(None);
        queries.iter().for_each(|query| encoder.copy_result(query));
        encoder.barrier(host_reads().collect());
        title.inspect(|_| encoder.end_label());
    }

    /// # Safety
    /// `cmd` must be inside the pass that the draws were made for, after a command list that expected them.
    pub unsafe fn record_inside(
        &mut self,
        gpu: &Gpu,
        cmd: vk::CommandBuffer,
        area: vk::Rect2D,
        draws: &[Draw],
        title: Option<&str>,
    ) {
        // A view that found no memory has no draws, and an empty area that no viewport may have.
        if draws.is_empty() {
            return;
        }
        let mut encoder = Encoder { gpu, cmd, recorder: self, bound: Default::default(), label: None };
        title.inspect(|title| encoder.begin_label(title));
        encoder.set_area(area);
        for draw in draws {
            encoder.bind(vk::PipelineBindPoint::GRAPHICS, &draw.call);
            encoder.draw(draw);
        }
        title.inspect(|_| encoder.end_label());
    }
}

/// Made only by the functions above, whose contract makes the command buffer and the command list's handles valid.
struct Encoder<'a> {
    gpu: &'a Gpu,
    cmd: vk::CommandBuffer,
    recorder: &'a mut Recorder,
    /// The pipeline at each bind point.
    bound: [vk::Pipeline; 2],
    /// The debugger's label that is open.
    label: Option<&'static str>,
}

impl Encoder<'_> {
    fn barrier(&mut self, mut uses: Vec<(Resource, Usage)>) {
        let Some(barrier) = self.recorder.tracker.barrier(&mut uses) else { return };
        self.recorder.counts.barriers += 1;
        let (after, before, flags) = (barrier.after, barrier.before, vk::DependencyFlags::empty());
        // SAFETY: barriers come between commands, so never inside a pass.
        unsafe {
            self.gpu.raw.cmd_pipeline_barrier(
                self.cmd,
                after,
                before,
                flags,
                &[barrier.memory],
                &[],
                &barrier.images,
            );
        }
    }

    fn command(&mut self, command: &Command) {
        let (device, cmd) = (&self.gpu.raw, self.cmd);
        // SAFETY: the wave's barrier has made each resource ready for just this use.
        unsafe {
            match command {
                Command::Fill(slice, word) => {
                    device.cmd_fill_buffer(cmd, slice.buffer, slice.offset, slice.size, *word)
                }
                Command::Copy { from, to } => {
                    let region =
                        vk::BufferCopy { src_offset: from.offset, dst_offset: to.offset, size: from.size };
                    device.cmd_copy_buffer(cmd, from.buffer, to.buffer, &[region]);
                }
                Command::ClearImage(view) => {
                    let (layout, zero) = (Usage::CopyTo.scope().layout, vk::ClearColorValue::default());
                    device.cmd_clear_color_image(cmd, view.image, layout, &zero, &[view.range]);
                }
                Command::CopyToImage { from, to, regions } => {
                    device.cmd_copy_buffer_to_image(
                        cmd,
                        from.buffer,
                        to.image,
                        Usage::CopyTo.scope().layout,
                        regions,
                    );
                }
                Command::CopyImage { from, to, regions } => {
                    let [from_layout, to_layout] =
                        [Usage::CopyFrom, Usage::CopyTo].map(|usage| usage.scope().layout);
                    device.cmd_copy_image(cmd, from.image, from_layout, to.image, to_layout, regions);
                }
                Command::Dispatch(call, groups) => {
                    self.bind(vk::PipelineBindPoint::COMPUTE, call);
                    self.recorder.counts.dispatches += 1;
                    match *groups {
                        Groups::Covering(invocations) => {
                            device.cmd_dispatch(cmd, Groups::count(invocations), 1, 1)
                        }
                        Groups::Indirect(slice) => {
                            device.cmd_dispatch_indirect(cmd, slice.buffer, slice.offset)
                        }
                    }
                }
                Command::Raster(raster) => self.raster(raster, raster.draws.iter().map(|draw| (draw, None))),
                Command::Capture(_) | Command::Expect(_) | Command::Label(_) => {}
                Command::Borrow(view, layout) => {
                    self.recorder.tracker.borrow(Resource::Image(*view), *layout)
                }
                Command::BorrowBuffer(buffer) => {
                    self.recorder.tracker.borrow(Resource::whole(*buffer), vk::ImageLayout::UNDEFINED)
                }
                Command::ReturnBuffer(buffer) => self.recorder.tracker.forget(Resource::whole(*buffer).key()),
                Command::Return(view, _) => self.recorder.tracker.forget(Resource::Image(*view).key()),
                Command::Timestamp(query) => self.timestamp(query),
            }
        }
    }

    /// Ends the open label and begins this one, unless they are the same.
    fn label(&mut self, label: Option<&'static str>) {
        let was = std::mem::replace(&mut self.label, label);
        if was != label {
            was.inspect(|_| self.end_label());
            label.inspect(|name| self.begin_label(name));
        }
    }

    fn begin_label(&self, name: &str) {
        let Some(debug) = &self.gpu.debug else { return };
        let name = super::device::label(name);
        // SAFETY: the host enabled debug utils.
        unsafe {
            debug.cmd_begin_debug_utils_label(self.cmd, &vk::DebugUtilsLabelEXT::default().label_name(&name))
        };
    }

    fn end_label(&self) {
        // SAFETY: only a label that was begun in this command buffer is ended.
        self.gpu.debug.iter().for_each(|debug| unsafe { debug.cmd_end_debug_utils_label(self.cmd) });
    }

    /// Records all the captures of a wave, in one render pass.
    fn captures(&mut self, commands: &[(Option<&'static str>, &Command)]) {
        let captures = commands.iter().filter_map(|&(label, command)| match command {
            Command::Capture(capture) => Some((label, &**capture)),
            _ => None,
        });
        if let Some((label, first)) = captures.clone().next() {
            self.label(label);
            self.raster(&first.pass, captures.map(|(_, capture)| (&capture.draw, Some(capture))));
        }
    }

    fn raster<'a>(&mut self, raster: &Raster, draws: impl Iterator<Item = (&'a Draw, Option<&'a Capture>)>) {
        let (device, cmd) = (&self.gpu.raw, self.cmd);
        let zeros = [vk::ClearValue::default(); 2];
        let zeros = &zeros[..raster.clear_values];
        let info =
            vk::RenderPassBeginInfo::default().render_pass(raster.pass).framebuffer(raster.framebuffer);
        // SAFETY: the area lies within the framebuffer, the draws were made for its pass, and their queries were
        // reset. Samples are counted only where the host enabled precise counts.
        unsafe {
            device.cmd_begin_render_pass(
                cmd,
                &info.render_area(raster.render_area).clear_values(zeros),
                vk::SubpassContents::INLINE,
            );
            self.set_area(raster.area);
            for (draw, capture) in draws {
                self.bind(vk::PipelineBindPoint::GRAPHICS, &draw.call);
                draw.query.inspect(|query| {
                    device.cmd_begin_query(cmd, query.pool, query.index, vk::QueryControlFlags::PRECISE)
                });
                match capture {
                    Some(capture) => self.capture(capture, draw),
                    None => self.draw(draw),
                }
                draw.query.inspect(|query| device.cmd_end_query(cmd, query.pool, query.index));
                draw.timestamp.inspect(|query| self.timestamp(query));
            }
            if raster.has_read_only_depth() {
                let vk::SubpassDependency { src_stage_mask, dst_stage_mask, dependency_flags, .. } =
                    BEFORE_DEPTH_IS_STORED;
                device.cmd_pipeline_barrier(
                    cmd,
                    src_stage_mask,
                    dst_stage_mask,
                    dependency_flags,
                    &[],
                    &[],
                    &[],
                );
                self.recorder.counts.barriers += 1;
            }
            device.cmd_end_render_pass(cmd);
        }
    }

    fn capture(&mut self, capture: &Capture, draw: &Draw) {
        let Some(feedback) = self.gpu.feedback.as_ref().map(|feedback| feedback.fp()) else { return };
        let (cmd, streams) = (self.cmd, &capture.streams);
        let parts = |slice: fn(&CaptureStream) -> Slice| -> (Vec<_>, Vec<_>, Vec<_>) {
            streams.iter().map(slice).map(|Slice { buffer, offset, size }| (buffer, offset, size)).collect()
        };
        let ((buffers, offsets, sizes), (counters, places, _)) =
            (parts(|stream| stream.into), parts(|stream| stream.counter));
        let (count, counters, places) = (streams.len() as u32, counters.as_ptr(), places.as_ptr());
        let queries = || (0..).zip(streams.iter().map(|stream| stream.query));
        // SAFETY: this is inside a pass with the pipeline bound, and each pointer is to one element for each stream. There
        // is a second only where the host enabled streams.
        unsafe {
            for (stream, Query { pool, index, .. }) in queries() {
                (feedback.cmd_begin_query_indexed_ext)(
                    cmd,
                    pool,
                    index,
                    vk::QueryControlFlags::empty(),
                    stream,
                );
            }
            (feedback.cmd_bind_transform_feedback_buffers_ext)(
                cmd,
                0,
                count,
                buffers.as_ptr(),
                offsets.as_ptr(),
                sizes.as_ptr(),
            );
            if capture.resumes {
                (feedback.cmd_begin_transform_feedback_ext)(cmd, 0, count, counters, places);
            } else {
                (feedback.cmd_begin_transform_feedback_ext)(cmd, 0, 0, std::ptr::null(), std::ptr::null());
            }
            self.draw(draw);
            (feedback.cmd_end_transform_feedback_ext)(cmd, 0, count, counters, places);
            for (stream, Query { pool, index, .. }) in queries() {
                (feedback.cmd_end_query_indexed_ext)(cmd, pool, index, stream);
            }
        }
    }

    fn draw(&mut self, draw: &Draw) {
        let (device, cmd) = (&self.gpu.raw, self.cmd);
        self.recorder.counts.draws += 1;
        let is_counter_ignored = self.recorder.repeats_indirect_count && self.recorder.has_drawn_indirect;
        let vertices = match draw.vertices {
            Vertices::ByteCount { fallback: Some(arguments), .. } if is_counter_ignored => {
                Vertices::Indirect(arguments)
            }
            vertices => vertices,
        };
        self.recorder.has_drawn_indirect |=
            matches!(vertices, Vertices::Indirect(_) | Vertices::Indexed { .. });
        // SAFETY: this is inside a pass with the pipeline bound; the shaders that write arguments clamp them.
        unsafe {
            draw.attributes
                .inspect(|slice| device.cmd_bind_vertex_buffers(cmd, 0, &[slice.buffer], &[slice.offset]));
            match vertices {
                Vertices::Count(count) => device.cmd_draw(cmd, count, 1, 0, 0),
                Vertices::Indirect(arguments) => {
                    device.cmd_draw_indirect(cmd, arguments.buffer, arguments.offset, 1, 0)
                }
                Vertices::Indexed { indices, index_type, arguments } => {
                    device.cmd_bind_index_buffer(cmd, indices.buffer, indices.offset, index_type);
                    device.cmd_draw_indexed_indirect(cmd, arguments.buffer, arguments.offset, 1, 0);
                }
                Vertices::ByteCount { counter, stride, instances, .. } => {
                    let Some(feedback) = &self.gpu.feedback else { return };
                    self.recorder.counts.byte_count_draws += 1;
                    (feedback.fp().cmd_draw_indirect_byte_count_ext)(
                        cmd,
                        instances,
                        0,
                        counter.buffer,
                        counter.offset,
                        0,
                        stride,
                    );
                }
            }
        }
    }

    fn bind(&mut self, point: vk::PipelineBindPoint, call: &Call) {
        let (device, shared) = (&self.gpu.raw, &self.gpu.layouts);
        let layout = shared.pipeline_layout.handle();
        // SAFETY: every pipeline and set of the library's has this layout, and the host has vouched for its own set.
        unsafe {
            if std::mem::replace(&mut self.bound[point.as_raw() as usize], call.pipeline) != call.pipeline {
                device.cmd_bind_pipeline(self.cmd, point, call.pipeline);
            }
            device.cmd_bind_descriptor_sets(self.cmd, point, layout, 0, &[call.set], &[]);
            call.hosts_set
                .inspect(|&set| device.cmd_bind_descriptor_sets(self.cmd, point, layout, 1, &[set], &[]));
            device.cmd_push_constants(self.cmd, layout, shared.stages, 0, bytemuck::cast_slice(&call.push));
        }
    }

    fn set_area(&self, area: vk::Rect2D) {
        let viewport = vk::Viewport::default().x(area.offset.x as f32).y(area.offset.y as f32).max_depth(1.0);
        let viewport = viewport.width(area.extent.width as f32).height(area.extent.height as f32);
        // SAFETY: areas are checked to be neither empty nor beyond the device's limits.
        unsafe {
            self.gpu.raw.cmd_set_viewport(self.cmd, 0, &[viewport]);
            self.gpu.raw.cmd_set_scissor(self.cmd, 0, &[area]);
        }
    }

    fn timestamp(&self, query: &Query) {
        let once_done = vk::PipelineStageFlags::BOTTOM_OF_PIPE;
        // SAFETY: the query was reset, and timestamps are asked for only where every queue has them.
        unsafe { self.gpu.raw.cmd_write_timestamp(self.cmd, once_done, query.pool, query.index) };
    }

    fn reset(&self, (first, count): &(Query, u32)) {
        // SAFETY: this is outside any pass, and the frame that last used the query has finished.
        unsafe { self.gpu.raw.cmd_reset_query_pool(self.cmd, first.pool, first.index, *count) };
    }

    fn copy_result(&self, (Query { pool, index, result }, count): &(Query, u32)) {
        let (to, flags) = (result.0, vk::QueryResultFlags::TYPE_64 | vk::QueryResultFlags::WAIT);
        // SAFETY: the command list has ended the queries, whose slices are adjacent and fit the largest result.
        unsafe {
            self.gpu.raw.cmd_copy_query_pool_results(
                self.cmd, *pool, *index, *count, to.buffer, to.offset, to.size, flags,
            );
        }
    }
}

//! Commands as data, each of which knows what it reads and writes.

use ash::vk;
use bytemuck::Pod;

use super::descriptors::PUSH_WORDS;
use super::tracker::Resource;
use super::{Bindings, Framebuffer, GROUP_SIZE, Pipeline, Query, Slice, Usage, View};

type Uses = Vec<(Resource, Usage)>;

/// Commands in rounds, which take effect in their order. The commands of one round must not depend on each other.
/// When the list is recorded, commands that do not depend on each other share a barrier, whichever rounds they are in.
#[derive(Default)]
pub struct CommandList {
    pub(super) rounds: Vec<Vec<Command>>,
}

impl From<Command> for CommandList {
    fn from(command: Command) -> Self {
        Self { rounds: vec![vec![command]] }
    }
}

impl CommandList {
    /// Adds a round of one command.
    pub fn then(&mut self, command: Command) {
        self.rounds.push(vec![command]);
    }

    pub fn together(&mut self, commands: impl IntoIterator<Item = Command>) {
        self.rounds.push(commands.into_iter().collect());
    }

    pub fn append(&mut self, mut next: Self) {
        self.rounds.append(&mut next.rounds);
    }

    /// Between taking the host's images and giving them back in their layouts.
    pub fn with_borrowed(self, images: &[(View, vk::ImageLayout)]) -> Self {
        let mut commands = Self::default();
        if !self.is_empty() {
            commands.together(images.iter().map(|&(view, layout)| Command::Borrow(view, layout)));
            commands.append(self);
            commands.together(images.iter().map(|&(view, layout)| Command::Return(view, layout)));
        }
        commands
    }

    pub fn is_empty(&self) -> bool {
        self.rounds.iter().all(Vec::is_empty)
    }
}

pub enum Command {
    Fill(Slice, u32),
    Copy {
        from: Slice,
        to: Slice,
    },
    /// Sets every texel of every mip to zero.
    ClearImage(View),
    CopyToImage {
        from: Slice,
        to: View,
        regions: Vec<vk::BufferImageCopy>,
    },
    CopyImage {
        from: View,
        to: View,
        regions: Vec<vk::ImageCopy>,
    },
    Dispatch(Call, Groups),
    Capture(Box<Capture>),
    Raster(Raster),
    /// Only the barrier for draws that are recorded later, inside the host's pass.
    Expect(Vec<Draw>),
    /// Takes over an image of the host's, which is in this layout.
    Borrow(View, vk::ImageLayout),
    /// Gives it back in this layout.
    Return(View, vk::ImageLayout),
    /// Takes over a buffer of the host's.
    BorrowBuffer(vk::Buffer),
    ReturnBuffer(vk::Buffer),
    Timestamp(Query),
    /// The name under which a debugger shows the commands that follow.
    Label(Option<&'static str>),
}

/// A pipeline with all that it is bound to.
#[derive(Clone)]
pub struct Call {
    pub(super) pipeline: vk::Pipeline,
    pub(super) set: vk::DescriptorSet,
    /// The host's descriptor set, if the shaders read that.
    pub(super) hosts_set: Option<vk::DescriptorSet>,
    pub(super) push: [u32; PUSH_WORDS],
    uses: Uses,
}

impl Call {
    pub(super) fn new(
        pipeline: &Pipeline,
        set: vk::DescriptorSet,
        bindings: &Bindings,
        push: &impl Pod,
    ) -> Self {
        Self {
            pipeline: pipeline.handle(),
            set,
            hosts_set: bindings.hosts_set,
            push: [0; PUSH_WORDS],
            uses: bindings.uses(pipeline.stages),
        }
        .with_push(push)
    }

    pub fn with_push<Push: Pod>(mut self, push: &Push) -> Self {
        const { assert!(size_of::<Push>() <= size_of::<[u32; PUSH_WORDS]>()) };
        bytemuck::bytes_of_mut(&mut self.push)[..size_of::<Push>()].copy_from_slice(bytemuck::bytes_of(push));
        self
    }
}

#[derive(Clone, Copy)]
pub enum Groups {
    /// Enough for this many invocations.
    Covering(u32),
    Indirect(Slice),
}

impl Groups {
    pub const ONE: Self = Self::Covering(1);

    pub(super) fn count(invocations: u32) -> u32 {
        invocations.div_ceil(GROUP_SIZE)
    }
}

#[derive(Clone)]
pub struct Draw {
    pub call: Call,
    pub vertices: Vertices,
    pub attributes: Option<Slice>,
    /// Counts what this draw does.
    pub query: Option<Query>,
    /// Written once it is done.
    pub timestamp: Option<Query>,
}

impl Draw {
    pub fn new(call: Call, vertices: Vertices) -> Self {
        Self { call, vertices, attributes: None, query: None, timestamp: None }
    }

    fn uses(&self, uses: &mut Uses) {
        uses.extend(&self.call.uses);
        uses.extend(self.attributes.map(|slice| buffer(slice, Usage::VertexAttributes)));
        match self.vertices {
            Vertices::Count(_) => {}
            Vertices::Indirect(arguments) => uses.push(buffer(arguments, Usage::IndirectArguments)),
            Vertices::Indexed { indices, arguments, .. } => {
                uses.extend([buffer(indices, Usage::Indices), buffer(arguments, Usage::IndirectArguments)]);
            }
            Vertices::ByteCount { counter, fallback, .. } => {
                uses.push(buffer(counter, Usage::DrawCounter));
                uses.extend(fallback.map(|arguments| buffer(arguments, Usage::IndirectArguments)));
            }
        }
    }
}

#[derive(Clone, Copy)]
pub enum Vertices {
    Count(u32),
    Indirect(Slice),
    /// An indirect draw with indices. Those must start their buffer, since old lavapipe ignores their offset.
    Indexed {
        indices: Slice,
        index_type: vk::IndexType,
        arguments: Slice,
    },
    /// As many as a capture left. `fallback` has the same as indirect arguments, for a driver that needs them.
    ByteCount {
        counter: Slice,
        stride: u32,
        instances: u32,
        fallback: Option<Slice>,
    },
}

/// A draw whose points go to buffers.
pub struct Capture {
    /// A pass without attachments or draws, since a capture must be inside one. Captures that share a barrier share it.
    pub pass: Raster,
    pub draw: Draw,
    /// One for each of its geometry shader's.
    pub streams: Vec<CaptureStream>,
    /// Whether it goes on from where the counters stand, rather than from the start.
    pub resumes: bool,
}

pub struct CaptureStream {
    pub into: Slice,
    pub counter: Slice,
    pub query: Query,
}

/// A render pass and its draws.
pub struct Raster {
    pub(super) pass: vk::RenderPass,
    pub(super) framebuffer: vk::Framebuffer,
    pub(super) area: vk::Rect2D,
    /// All of a framebuffer that is cleared, since only that can be done fast.
    pub(super) render_area: vk::Rect2D,
    pub(super) clear_values: usize,
    pub(super) draws: Vec<Draw>,
    attachments: Uses,
}

impl Raster {
    /// `area` is the viewport and the scissor too.
    pub fn new(framebuffer: &Framebuffer, area: vk::Rect2D, draws: Vec<Draw>) -> Self {
        let attachments = framebuffer.uses.clone();
        Self {
            pass: framebuffer.pass.handle(),
            framebuffer: framebuffer.owned.handle(),
            area,
            render_area: framebuffer.cleared.unwrap_or(area),
            clear_values: framebuffer.clear_values,
            draws,
            attachments,
        }
    }

    pub(super) fn has_read_only_depth(&self) -> bool {
        self.attachments.iter().any(|&(_, usage)| usage == Usage::ReadOnlyDepthAttachment)
    }

    fn uses(&self, uses: &mut Uses) {
        uses.extend(&self.attachments);
        self.draws.iter().for_each(|draw| draw.uses(uses));
    }
}

impl Command {
    pub(super) fn uses(&self, uses: &mut Uses) {
        match self {
            Self::Fill(slice, _) => uses.push(buffer(*slice, Usage::CopyTo)),
            Self::Copy { from, to } => {
                uses.extend([buffer(*from, Usage::CopyFrom), buffer(*to, Usage::CopyTo)])
            }
            Self::ClearImage(to) => uses.push((Resource::Image(*to), Usage::CopyTo)),
            Self::CopyToImage { from, to, .. } => {
                uses.extend([buffer(*from, Usage::CopyFrom), (Resource::Image(*to), Usage::CopyTo)])
            }
            Self::CopyImage { from, to, .. } => uses
                .extend([(Resource::Image(*from), Usage::CopyFrom), (Resource::Image(*to), Usage::CopyTo)]),
            Self::Dispatch(call, groups) => {
                uses.extend(&call.uses);
                if let Groups::Indirect(arguments) = groups {
                    uses.push(buffer(*arguments, Usage::IndirectArguments));
                }
            }
            Self::Capture(capture) => {
                capture.draw.uses(uses);
                for CaptureStream { into, counter, .. } in &capture.streams {
                    uses.extend([buffer(*into, Usage::Capture), buffer(*counter, Usage::CaptureCounter)]);
                }
            }
            Self::Raster(raster) => raster.uses(uses),
            Self::Expect(draws) => draws.iter().for_each(|draw| draw.uses(uses)),
            Self::Return(view, layout) => uses.push((Resource::Image(*view), Usage::Foreign(*layout))),
            Self::ReturnBuffer(buffer) => {
                uses.push((Resource::whole(*buffer), Usage::Foreign(vk::ImageLayout::UNDEFINED)))
            }
            Self::Borrow(..) | Self::BorrowBuffer(_) | Self::Timestamp(_) | Self::Label(_) => {}
        }
    }

    /// What it takes over from the host. That needs no barrier, but must come before any use.
    pub(super) fn borrows(&self) -> Option<(Resource, Usage)> {
        match *self {
            Self::Borrow(view, layout) => Some((Resource::Image(view), Usage::Foreign(layout))),
            Self::BorrowBuffer(buffer) => {
                Some((Resource::whole(buffer), Usage::Foreign(vk::ImageLayout::UNDEFINED)))
            }
            _ => None,
        }
    }

    pub(super) fn queries(&self) -> impl Iterator<Item = Query> {
        let (own, streams, draws) = match self {
            Self::Timestamp(query) => (Some(*query), &[][..], &[][..]),
            Self::Capture(capture) => (None, &capture.streams[..], &[][..]),
            Self::Raster(raster) => (None, &[][..], &raster.draws[..]),
            _ => (None, &[][..], &[][..]),
        };
        own.into_iter()
            .chain(streams.iter().map(|stream| stream.query))
            .chain(draws.iter().flat_map(|draw| [draw.query, draw.timestamp]).flatten())
    }
}

fn buffer(slice: Slice, usage: Usage) -> (Resource, Usage) {
    (Resource::Buffer(slice), usage)
}

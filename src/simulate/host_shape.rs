//! The birthplaces that the host has given an instance, and the buffer from which it moves them.

use ash::vk;
use glam::Vec4;

use crate::effect::{Birthplaces, Bounds};
use crate::emission::Span;
use crate::gpu::{Command, CommandList, Gpu, Slice, Store, StoreLayout, Stored};
use crate::layout::BLOCK_BYTES;
use crate::shaders::constants::HOST_SHAPE_ROWS;
use crate::{Error, Result};

const POSITION_BYTES: u64 = size_of::<[f32; 3]>() as u64;

/// The positions of a mesh's vertices, in a buffer of the host's: three 32-bit floats each.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct VertexBuffer {
    /// It needs `TRANSFER_SRC` usage.
    pub buffer: vk::Buffer,
    /// Bytes before the first position.
    pub offset: u64,
    /// Bytes from one position to the next: a multiple of 4, from 12 to 2,048.
    pub stride: u32,
}

impl VertexBuffer {
    /// Positions that start at `offset`, and are `stride` bytes apart.
    pub fn new(buffer: vk::Buffer, offset: u64, stride: u32) -> Self {
        Self { buffer, offset, stride }
    }
}

pub struct HostShape {
    pub places: Birthplaces,
    stored: Stored,
    poses: Option<Poses>,
}

/// The library's copies of the host's vertices.
struct Poses {
    /// Two halves, which take turns.
    room: Stored,
    stride: u32,
    /// The half with the latest copy.
    latest: Option<u64>,
    /// What the next step copies.
    pending: Option<Slice>,
}

impl HostShape {
    /// The shape that it is `replacing` does not count against the room in the store.
    pub fn new(gpu: &Gpu, store: &mut Store, places: &Birthplaces, replacing: Option<&Self>) -> Result<Self> {
        let old_room = replacing.and_then(|old| old.poses.as_ref()).map(|poses| &poses.room);
        let leaving = Vec::from_iter(replacing.map(|old| &old.stored).into_iter().chain(old_room));
        let stored = store.add(gpu, places.0.fingerprint, places.0.clone(), &leaving)?;
        Ok(Self { places: places.clone(), stored, poses: None })
    }

    pub fn reach(&self) -> f32 {
        if self.poses.is_some() {
            f32::INFINITY
        } else {
            Bounds::new(self.places.0.min, self.places.0.max).reach()
        }
    }

    pub fn set_vertices(&mut self, gpu: &Gpu, store: &mut Store, vertices: VertexBuffer) -> Result<()> {
        let VertexBuffer { buffer, offset, stride } = vertices;
        let refuse = |cause: String| Err(Error::Invalid(cause));
        let Some(count) = self.places.0.movable_vertices else {
            return refuse("only points, and a mesh's surface or vertices, can be moved".into());
        };
        if !stride.is_multiple_of(4) || !(12..=2048).contains(&stride) {
            return refuse(format!(
                "the vertices' stride is {stride}, but must be a multiple of 4 from 12 to 2048"
            ));
        }
        if buffer == vk::Buffer::null() {
            return refuse("the vertices' buffer is null".into());
        }
        let size = u64::from(count - 1) * u64::from(stride) + POSITION_BYTES;
        let pending = Some(Slice { buffer, offset, size });
        match &mut self.poses {
            Some(poses) if poses.stride == stride => poses.pending = pending,
            poses => {
                let leaving = Vec::from_iter(poses.as_ref().map(|old| &old.room));
                let room = store.add_room(gpu, 2 * size.next_multiple_of(BLOCK_BYTES), &leaving)?;
                *poses = Some(Poses { room, stride, latest: None, pending });
            }
        }
        Ok(())
    }

    /// As `glsl/simulate/birthplace.glsl` reads them, with the copy that the step needs first.
    pub fn plan(
        &self,
        span: &Span,
        layout: &StoreLayout,
    ) -> ([Vec4; HOST_SHAPE_ROWS as usize], Option<Command>) {
        let own = Vec4::new(1.0, layout.first_block(self.stored.key()) as f32, 0.0, 0.0);
        let poses = self.poses.as_ref().filter(|poses| poses.has_any());
        let Some((poses, room)) = poses.and_then(|poses| Some((poses, layout.slice(poses.room.key())?)))
        else {
            return ([own, Vec4::ZERO], None);
        };
        let half = |index: u64| room.part(index * room.size / 2, room.size / 2);
        let now = poses.next();
        let before = poses.latest.filter(|_| span.own > 0.0 && !span.has_jumped).unwrap_or(now);
        let [from, to] = [before, now].map(|index| (half(index).offset / BLOCK_BYTES) as f32);
        let moved = Vec4::new(from, to, (poses.stride / 4) as f32, span.slowing / span.own.max(1e-9));
        ([own, moved], poses.pending.map(|from| Command::Copy { from, to: half(now) }))
    }

    /// Notes that the step has been recorded.
    pub fn advance(&mut self) {
        if let Some(poses) = self.poses.as_mut().filter(|poses| poses.has_any()) {
            (poses.latest, poses.pending) = (Some(poses.next()), None);
        }
    }

    /// Whether all that it needs is on the device.
    pub fn is_in(&self, layout: &StoreLayout) -> bool {
        layout.holds(&self.stored) && self.poses.iter().all(|poses| layout.holds(&poses.room))
    }

    /// Gives up the copy that this step should have made, since the host's buffer need not outlive the frame.
    pub fn forget_vertices(&mut self) {
        self.poses.iter_mut().for_each(|poses| poses.pending = None);
    }
}

impl Poses {
    fn has_any(&self) -> bool {
        self.latest.is_some() || self.pending.is_some()
    }

    /// The half that has the latest copy after the next step.
    fn next(&self) -> u64 {
        self.latest.map_or(0, |latest| latest ^ u64::from(self.pending.is_some()))
    }
}

/// The copies, after all that the host has done to its buffers and before all that it will do.
pub fn copy_vertices(copies: Vec<Command>) -> CommandList {
    let source =
        |copy: &Command| if let Command::Copy { from, .. } = copy { Some(from.buffer) } else { None };
    let (buffers, mut commands) =
        (copies.iter().filter_map(source).collect::<Vec<_>>(), CommandList::default());
    if !copies.is_empty() {
        commands.together(buffers.iter().copied().map(Command::BorrowBuffer));
        commands.together(copies);
        commands.together(buffers.into_iter().map(Command::ReturnBuffer));
    }
    commands
}

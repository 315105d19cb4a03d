//! The one buffer that holds all that a pool's shaders read of its instances, its effects and the host's colliders.

use std::sync::Arc;

use glam::Vec4;

use crate::Result;
use crate::emission::{InstanceState, KIND_BITS};
use crate::error::within_limit;
use crate::gpu::{FrameContext, Slice, Upload};
use crate::shaders::{Block, EffectTable};

/// The parts of a pool's table, as they are collected for one step.
#[derive(Default)]
pub struct PoolTable {
    effects: Vec<Arc<EffectTable>>,
    /// The effects' length so far, counted in kinds.
    pub kinds: u32,
    /// Parameters, and whatever else each instance has for itself.
    rows: Vec<Vec4>,
}

/// Where the parts of a table have been put.
pub struct TableLayout {
    pub first_kind: u32,
    first_row: u32,
    /// The index of the host's world, if the table has that.
    pub host_world: u32,
}

impl PoolTable {
    /// Keeps the room in its lists.
    pub fn clear(&mut self) {
        self.effects.clear();
        self.rows.clear();
        self.kinds = 0;
    }

    /// Returns the index of the effect's first kind, counted from the table's first.
    pub fn add_effect(&mut self, effect: Arc<EffectTable>) -> u32 {
        let first = self.kinds;
        self.kinds += (effect.block.len() / effect.kind_words) as u32;
        self.effects.push(effect);
        first
    }

    /// Returns the index of the first of the rows, counted from the table's first.
    pub fn add_rows(&mut self, rows: impl IntoIterator<Item = Vec4>) -> u32 {
        let first = self.rows.len() as u32;
        self.rows.extend(rows);
        first
    }

    /// Uploads the whole table: the states, the effects, the host's world with its length in words, and the rows.
    pub fn upload(
        &self,
        context: &mut FrameContext,
        states: &[InstanceState],
        world: Option<(Block, usize)>,
    ) -> Result<(Slice, TableLayout)> {
        let kind_words: usize = self.effects.first().map_or(1, |effect| effect.kind_words);
        let first_kind: usize = (size_of_val(states) / size_of::<u32>()).div_ceil(kind_words);
        let kinds_end: usize = (first_kind + self.kinds as usize) * kind_words;
        let (world, stride) = world.unwrap_or((Block::default(), 1));
        let host_world: usize = kinds_end.div_ceil(stride);
        let first_row: usize = (host_world * stride + world.len()) / 4;
        // A kind with no parameters still reads the first row, and ignores it.
        let words: usize = 4 * (first_row + self.rows.len() + 1);
        let limit: u64 = context.gpu.limits.max_storage_buffer_range.into();
        within_limit("bytes in a buffer binding", (words * size_of::<u32>()) as u64, limit)?;

        let layout = TableLayout {
            first_kind: first_kind as u32,
            first_row: first_row as u32,
            host_world: host_world as u32,
        };
        let mut table = context.start_upload::<u32>(words)?;
        states.iter().for_each(|&state| table.extend(bytemuck::cast_slice(&[layout.placed(state)])));
        table.pad_to(first_kind * kind_words);
        self.effects.iter().for_each(|effect| append(&mut table, &effect.block));
        table.pad_to(host_world * stride);
        append(&mut table, &world);
        table.extend(bytemuck::cast_slice(&self.rows));
        table.pad_to(words);
        Ok((table.written(), layout))
    }
}

fn append(table: &mut Upload<u32>, block: &Block) {
    table.extend_changed(block.words(), block.changes_at(table.len()));
}

impl TableLayout {
    /// A state whose indices count from the start of the buffer, as the shaders need them.
    pub fn placed(&self, state: InstanceState) -> InstanceState {
        InstanceState {
            kinds: state.kinds + (self.first_kind << KIND_BITS),
            parameter_row: state.parameter_row + self.first_row,
            ribbon_row: state.ribbon_row + self.first_row,
            ..state
        }
    }
}

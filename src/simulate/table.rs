//! The one buffer that holds all that a pool's shaders read of its instances, its effects and the host's colliders.

use std::sync::Arc;

use glam::Vec4;

use crate::emission::{InstanceState, KIND_BITS};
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

    /// Writes the whole table: the states, the effects, the host's world with its length in words, and the rows.
    pub fn write(
        &self,
        states: &[InstanceState],
        world: Option<(Block, usize)>,
        words: &mut Vec<u32>,
    ) -> TableLayout {
        let kind_words = self.effects.first().map_or(1, |effect| effect.kind_words);
        let state_words = size_of_val(states) / size_of::<u32>();
        words.clear();
        words.resize(state_words.next_multiple_of(kind_words), 0);
        let first_kind = (words.len() / kind_words) as u32;
        self.effects.iter().for_each(|effect| effect.block.append_to(words));

        let host_world = world.map_or(0, |(world, stride)| {
            words.resize(words.len().next_multiple_of(stride), 0);
            let index = words.len() / stride;
            world.append_to(words);
            index as u32
        });
        let layout = TableLayout { first_kind, first_row: (words.len() / 4) as u32, host_world };
        words.extend_from_slice(bytemuck::cast_slice(&self.rows));
        // A kind with no parameters still reads the first row, and ignores it.
        words.extend([0; 4]);

        let places = words.chunks_exact_mut(size_of::<InstanceState>() / size_of::<u32>());
        places
            .zip(states)
            .for_each(|(place, &state)| place.copy_from_slice(bytemuck::cast_slice(&[layout.placed(state)])));
        layout
    }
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

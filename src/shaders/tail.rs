//! The rows that follow those of an effect's last kind: lists of any length, which the kinds point to.

use glam::Vec4;

use super::constants::MESH_ROWS;

pub struct Tail {
    start: usize,
    pub rows: Vec<Vec4>,
}

impl Tail {
    /// `start` is how many rows come before it.
    pub fn new(start: usize) -> Self {
        Self { start, rows: vec![Vec4::ZERO; MESH_ROWS as usize] }
    }

    /// Where its rows of zeros are. They serve as a curve with no keys, and as a mesh with no triangles.
    pub fn nothing(&self) -> f32 {
        self.start as f32
    }

    /// Returns where they start.
    pub fn add(&mut self, rows: impl IntoIterator<Item = Vec4>) -> f32 {
        let first = self.start + self.rows.len();
        self.rows.extend(rows);
        first as f32
    }
}

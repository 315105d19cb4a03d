//! The rows that follow those of an effect's last kind: lists of any length, which the kinds point to.

use glam::Vec4;

pub struct Tail {
    start: usize,
    pub rows: Vec<Vec4>,
}

impl Tail {
    /// `start` is how many rows come before it.
    pub fn new(start: usize) -> Self {
        Self { start, rows: vec![Vec4::ZERO] }
    }

    /// Where the curve with no keys is.
    pub fn empty_curve(&self) -> f32 {
        self.start as f32
    }

    /// Returns where they start.
    pub fn add(&mut self, rows: impl IntoIterator<Item = Vec4>) -> f32 {
        let first = self.start + self.rows.len();
        self.rows.extend(rows);
        first as f32
    }
}

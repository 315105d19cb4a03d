//! Finds places for frames in a texture. All lengths count blocks, which in an uncompressed texture are single texels.
//!
//! A frame's sides are powers of two, and it starts on a multiple of each, so that no mip level mixes two frames. Frames of one
//! height lie side by side on shelves that span the texture. A sheet's frames follow each other in reading order, and may go on
//! from one shelf to the next.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use glam::UVec2;

/// The room that a sheet needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Run {
    pub height: u32,
    pub width: u32,
    pub frames: u32,
}

impl Run {
    pub fn blocks(self) -> u64 {
        u64::from(self.frames) * u64::from(self.width) * u64::from(self.height)
    }

    /// The coarsest mip level, at which a frame is one block across its shorter side.
    pub fn last_level(self) -> u32 {
        self.width.min(self.height).ilog2()
    }
}

/// The texture is at least this wide and has at least the square of it in blocks, so that the first small sprites do not each need a new one.
const LEAST_SIDE: u32 = 128;

#[derive(Clone, Debug, Default)]
pub struct Shelves {
    pub size: UVec2,
    /// The coarsest mip level that the texture has.
    pub last_level: u32,
    /// For each height, where the next frame would go on the latest shelf.
    open: BTreeMap<u32, UVec2>,
    /// Where the next shelf would start.
    bottom: u32,
    /// The places that sheets have left, for others of just the same size.
    vacated: BTreeMap<Run, Vec<UVec2>>,
}

impl Shelves {
    /// The smallest texture for these sheets, with a sixteenth to spare, and where each one's first frame is in it.
    /// `None` if they fit no texture whose sides are at most `largest`, which is a power of two.
    pub fn holding(runs: &[Run], largest: u32) -> Option<(Self, Vec<UVec2>)> {
        let widest: u32 = runs.iter().map(|run| run.width).fold(LEAST_SIDE, u32::max);
        let last_level: u32 = runs.iter().map(|run| run.last_level()).fold(0, u32::max);
        let spare: u64 = runs.iter().map(|run| run.blocks()).sum::<u64>() / 16;
        // The tallest come first and of those the widest, so that none leaves a gap before it.
        let mut order: Vec<usize> = (0..runs.len()).collect();
        order.sort_by_key(|&index| Reverse(runs[index]));
        let with_width = |width: u32| {
            let least_rows: u32 = LEAST_SIDE.pow(2) / width;
            let last_level: u32 = last_level.max(least_rows.ilog2());
            let mut shelves = Self { size: UVec2::new(width, largest), last_level, ..Self::default() };
            let mut places: Vec<UVec2> = vec![UVec2::ZERO; runs.len()];
            for &index in &order {
                places[index] = shelves.place(runs[index])?;
            }
            // Only the two coarsest levels may have their height rounded down. `glsl/draw/material/atlas.glsl` allows for that.
            let step: u32 = 1 << last_level.saturating_sub(2);
            let spare_rows: u32 = (spare / u64::from(width)) as u32 / step * step;
            shelves.size.y =
                (shelves.bottom.next_multiple_of(step) + spare_rows).max(least_rows).min(largest);
            Some((shelves, places))
        };
        let widths = (widest.ilog2()..=largest.ilog2()).map(|level| 1 << level);
        widths
            .filter_map(with_width)
            .min_by_key(|(shelves, _)| (shelves.blocks(), shelves.size.max_element()))
    }

    pub fn blocks(&self) -> u64 {
        self.size.as_u64vec2().element_product()
    }

    /// Takes room for a sheet, and returns the corner of its first frame.
    pub fn place(&mut self, run: Run) -> Option<UVec2> {
        if let Some(corner) = self.vacated.get_mut(&run).and_then(Vec::pop) {
            return Some(corner);
        }
        if run.width > self.size.x || run.last_level() > self.last_level {
            return None;
        }
        let length: u32 = run.frames * run.width;
        let on_open_shelf =
            self.open.get(&run.height).map(|next| next.with_x(next.x.next_multiple_of(run.width)));
        // Only the lowest shelf has room below it for a sheet to go on.
        let on_open_shelf =
            on_open_shelf.filter(|at| at.x + length <= self.size.x || at.y + run.height == self.bottom);
        let start = on_open_shelf.unwrap_or(UVec2::new(0, self.bottom.next_multiple_of(run.height)));
        let last = self.corner(start, run, run.frames - 1);
        if last.y + run.height > self.size.y {
            return None;
        }
        self.open.insert(run.height, last + UVec2::new(run.width, 0));
        self.bottom = self.bottom.max(last.y + run.height);
        Some(self.corner(start, run, 0))
    }

    pub fn vacate(&mut self, run: Run, first: UVec2) {
        self.vacated.entry(run).or_default().push(first);
    }

    /// The corner of one of a sheet's frames. `frame_after` in `glsl/draw/material/atlas.glsl` finds the same.
    pub fn corner(&self, first: UVec2, run: Run, frame: u32) -> UVec2 {
        let along: u32 = first.x + frame * run.width;
        UVec2::new(along % self.size.x, first.y + along / self.size.x * run.height)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hash::derive;

    fn texels_for(sheets: &[[u32; 3]]) -> u64 {
        let runs: Vec<Run> =
            sheets.iter().map(|&[width, height, frames]| Run { width, height, frames }).collect();
        Shelves::holding(&runs, 1 << 14).map_or(u64::MAX, |(shelves, _)| shelves.blocks())
    }

    #[test]
    fn sheets_take_little_more_than_their_texels() {
        assert_eq!(texels_for(&[[1024, 1024, 1]]), 1024 * 1024);
        assert_eq!(texels_for(&[[1024, 1024, 1], [8, 8, 1]]), 1024 * 1280);
        assert_eq!(texels_for(&[[4096, 16, 16]]), 4096 * (256 + 16));
        // Mips add a third, and the whole must stay within one and a half times the pixels.
        for frames in [[1024, 1024, 1], [128, 128, 64]] {
            assert!(texels_for(&[frames; 50]) <= (50 << 20) * 9 / 8);
        }
    }

    #[test]
    fn no_two_frames_overlap_however_sheets_come_and_go() {
        for seed in 0..100 {
            let pick = |index: u32, salt: u32, below: u32| derive(derive(seed, index), salt) % below;
            let random = |index| Run {
                width: 4 << pick(index, 0, 6),
                height: 4 << pick(index, 1, 6),
                frames: 1 + pick(index, 2, 3).pow(3),
            };
            let runs: Vec<Run> = (0..20).map(random).collect();
            let Some((mut shelves, places)) = Shelves::holding(&runs, 2048) else { unreachable!() };
            let mut sheets: Vec<(Run, UVec2)> = runs.into_iter().zip(places).collect();
            sheets.drain(..5).for_each(|(run, first)| shelves.vacate(run, first));
            sheets
                .extend((0..5).chain(20..60).map(random).filter_map(|run| Some((run, shelves.place(run)?))));
            assert!(sheets.len() >= 20);

            let mut boxes: Vec<[UVec2; 2]> = Vec::new();
            for (run, frame, first) in
                sheets.iter().flat_map(|&(run, first)| (0..run.frames).map(move |it| (run, it, first)))
            {
                let (least, size) = (shelves.corner(first, run, frame), UVec2::new(run.width, run.height));
                assert!(least % size == UVec2::ZERO && (least + size).cmple(shelves.size).all());
                assert!(
                    boxes
                        .iter()
                        .all(|[from, to]| least.cmpge(*to).any() || (least + size).cmple(*from).any())
                );
                boxes.push([least, least + size]);
            }
        }
    }
}

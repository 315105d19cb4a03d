//! Six-way maps of four clouds, in a sheet of 2×2. Each is a heap of balls, lit through its volume from six sides.

use std::sync::LazyLock;

use glam::{UVec3, Vec3};

use super::Image;
use crate::hash::{derive, unit};

/// The cells of one cloud, which fills [−1, 1]³. X is right, Y is down and Z is away.
const SIZE: UVec3 = UVec3::new(128, 128, 48);
/// The optical depth of a unit of the densest smoke.
const EXTINCTION: f32 = 7.0;

/// Right, top, back and opacity; then left, bottom, front and emission.
static PIXELS: LazyLock<Vec<[u8; 8]>> = LazyLock::new(|| {
    let clouds: Vec<_> = (0..4).map(|seed| lit(&densities(seed))).collect();
    let [width, height] = [SIZE.x, SIZE.y].map(|side| side as usize);
    let pixel = |index: usize| {
        let (x, y) = (index % (2 * width), index / (2 * width));
        clouds[y / height * 2 + x / width][y % height * width + x % width]
    };
    (0..4 * width * height).map(pixel).collect()
});

/// `which` is 0 or 1.
pub fn map(which: usize) -> Image {
    Image::new([2 * SIZE.x, 2 * SIZE.y], PIXELS.iter().map(|pixel| pixel.as_chunks().0[which]).collect())
}

fn index_of(cell: UVec3) -> usize {
    (cell.z + SIZE.z * (cell.x + SIZE.x * cell.y)) as usize
}

fn place_of(cell: UVec3) -> Vec3 {
    (cell.as_vec3() + 0.5) / SIZE.as_vec3() * 2.0 - 1.0
}

/// Each ball buds smaller ones, as a cauliflower does.
fn densities(seed: u32) -> Vec<f32> {
    let mut densities = vec![0.0_f32; SIZE.element_product() as usize];
    let mut balls = vec![(Vec3::ZERO, 0.45, derive(61, seed))];
    while let Some((center, radius, key)) = balls.pop() {
        let [low, high] = [-radius, radius]
            .map(|reach| ((center + reach + 1.0) / 2.0 * SIZE.as_vec3()).as_uvec3().min(SIZE - 1));
        for (x, y) in (low.y..=high.y).flat_map(|y| (low.x..=high.x).map(move |x| (x, y))) {
            for cell in (low.z..=high.z).map(|z| UVec3::new(x, y, z)) {
                let depth = ((1.0 - place_of(cell).distance(center) / radius) * 1.8).clamp(0.0, 1.0);
                let density = &mut densities[index_of(cell)];
                *density = (*density + depth * depth * (0.35 + radius)).min(1.0);
            }
        }
        let bud = |number| {
            let chance = |salt| unit(derive(derive(key, number), salt));
            let outward = (Vec3::from([0, 1, 2].map(chance)) - 0.5 + 0.25 * center.normalize_or_zero())
                .normalize_or_zero();
            (center + outward * radius * 0.82, radius * (0.38 + 0.24 * chance(3)), derive(key, 100 + number))
        };
        let buds = if center == Vec3::ZERO { 20 } else { 8 * u32::from(radius > 0.085) };
        balls.extend((0..buds).map(bud).filter(|(center, radius, _)| center.length() + radius < 0.98));
    }
    densities
}

fn lit(densities: &[f32]) -> Vec<[u8; 8]> {
    let depths = EXTINCTION * 2.0 / SIZE.as_vec3();
    let cells = || {
        (0..SIZE.y).flat_map(|y| (0..SIZE.x).flat_map(move |x| (0..SIZE.z).map(move |z| UVec3::new(x, y, z))))
    };
    // The line along each axis that a cell is on.
    let lines = |cell: UVec3| {
        [cell.z + SIZE.z * cell.y, cell.z + SIZE.z * cell.x, cell.x + SIZE.x * cell.y]
            .map(|line| line as usize)
    };
    let zeros = || [(); 3].map(|()| vec![0.0_f32; SIZE.max_element().pow(2) as usize]);
    let filled = || cells().zip(densities).filter(|(_, density)| **density > 0.0);
    let (mut totals, mut passed) = (zeros(), zeros());
    for (cell, density) in filled() {
        (0..3).for_each(|axis| totals[axis][lines(cell)[axis]] += density * depths[axis]);
    }

    // It falls more slowly than Beer's law has it, which stands for the light that is scattered many times.
    let light = |depth: f32| 1.0 / (1.0 + depth * (0.6 + 0.35 * depth));
    let mut sums = vec![[0.0; 8]; (SIZE.x * SIZE.y) as usize];
    for (cell, density) in filled() {
        let own = depths * *density;
        let before = Vec3::from([0, 1, 2].map(|axis| passed[axis][lines(cell)[axis]]));
        let after = Vec3::from([0, 1, 2].map(|axis| totals[axis][lines(cell)[axis]])) - before - own;
        let seen = (-before.z).exp() * (1.0 - (-own.z).exp());
        let [[left, top, front], [right, bottom, back]] =
            [before, after].map(|depth| (depth + own / 2.0).map(light).to_array());
        let heat = (1.25 - place_of(cell).length() * 1.5).clamp(0.0, 1.0).powi(2) * 2.0;
        let values = [right, top, back, 1.0, left, bottom, front, heat];
        sums[lines(cell)[2]].iter_mut().zip(values).for_each(|(sum, value)| *sum += value * seen);
        (0..3).for_each(|axis| passed[axis][lines(cell)[axis]] += own[axis]);
    }
    let pixel = |sums: [f32; 8]| {
        // Where there is no smoke, the light is that of the thinnest, so that filtering leaves no dark rim.
        let mut shares = sums.map(|sum| if sums[3] > 1e-4 { sum / sums[3] } else { 1.0 });
        (shares[3], shares[7]) = (sums[3], sums[7]);
        shares.map(|share| (share * 255.0).round() as u8)
    };
    sums.into_iter().map(pixel).collect()
}

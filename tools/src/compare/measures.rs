//! A time with its spread, and how closely the two paths agree.

use ash_particles::glam::Vec3;
use host::{median, quantile};

/// In milliseconds.
#[derive(Clone, Copy)]
pub struct Time {
    pub median: f64,
    /// Half the interquartile range.
    pub spread: f64,
}

impl Time {
    pub fn of(samples: impl IntoIterator<Item = f64>) -> Self {
        let samples: Vec<_> = samples.into_iter().collect();
        Self { median: median(&samples), spread: (quantile(&samples, 0.75) - quantile(&samples, 0.25)) / 2.0 }
    }
}

impl std::fmt::Display for Time {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{:.2} ±{:.2}", self.median, self.spread)
    }
}

pub struct Trace {
    /// Its kind and its id.
    pub name: (usize, u32),
    pub position: Vec3,
}

#[derive(Clone, Copy)]
pub struct Agreement {
    /// The share of particles with no twin on the other path.
    unmatched: f64,
    pub psnr: f64,
    /// See [`host::is_chaotic`].
    pub is_chaotic: bool,
}

impl Agreement {
    pub fn new(a: &[Trace], b: &mut [Trace], psnr: f64, is_chaotic: bool) -> Self {
        b.sort_by_key(|trace| trace.name);
        let has_twin = |trace: &&Trace| {
            let namesakes = b[b.partition_point(|other| other.name < trace.name)..]
                .iter()
                .take_while(|other| other.name == trace.name);
            namesakes.into_iter().any(|other| {
                other.position.distance(trace.position) <= 1e-3 * (1.0 + trace.position.length())
            })
        };
        let most = a.len().max(b.len());
        Self {
            unmatched: (most - a.iter().filter(has_twin).count()) as f64 / most.max(1) as f64,
            psnr,
            is_chaotic,
        }
    }

    /// A driver may round differently in each stage, which tips the odd particle over an edge.
    pub fn particles_agree(self) -> bool {
        self.unmatched <= if self.is_chaotic { 0.5 } else { 1e-3 }
    }

    pub fn pictures_agree(self) -> bool {
        self.psnr >= if self.is_chaotic { 27.0 } else { 50.0 }
    }
}

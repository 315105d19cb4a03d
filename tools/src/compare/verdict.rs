//! What the measurements amount to.

use anyhow::{Result, bail};
use ash_particles::SimulationPath;
use host::{path_name, quantile};

use super::measures::Time;
use super::trial::Row;

/// The path that takes clearly less GPU time, to simulate and draw.
pub fn faster(row: &Row) -> Option<SimulationPath> {
    lead(row, TOTAL).map(|(path, _)| path)
}

/// From a frame's times to simulate and to draw.
type Part = fn(&[f64; 2]) -> f64;
const TOTAL: Part = |[simulate, draw]| simulate + draw;
const STEP: Part = |&[simulate, _]| simulate;

/// Who leads, and by what factor. Frames are compared in the pairs in which they ran, so that a drift in the
/// machine's speed cancels. A lead counts if it is more than the interquartile range, and more than a twentieth.
fn lead(row: &Row, part: Part) -> Option<(SimulationPath, f64)> {
    let [a, b] = &row.sides[..] else { return None };
    let logarithms =
        a.frames.iter().zip(&b.frames).map(|(a, b)| (part(a).max(1e-9) / part(b).max(1e-9)).ln());
    let Time { median, spread } = Time::of(logarithms);
    (median.abs() > (2.0 * spread).max(0.05))
        .then(|| (if median < 0.0 { a.path } else { b.path }, median.abs().exp()))
}

pub fn require_agreement(rows: &[Row]) -> Result<()> {
    match rows.iter().find(|row| {
        row.agreement.is_some_and(|agreement| !(agreement.particles_agree() && agreement.pictures_agree()))
    }) {
        Some(row) => bail!("the paths disagree on {} with {} particles", row.effect, row.count),
        None => Ok(()),
    }
}

pub fn verdict(rows: &[Row], obstacle: Option<&str>) -> String {
    if let Some(obstacle) = obstacle {
        return format!("Use compute: {obstacle}, so only compute was measured.");
    }
    if let Err(disagreement) = require_agreement(rows) {
        return format!("No verdict: {disagreement}.");
    }
    let (advice, whole) = summary(rows, TOTAL);
    format!(
        "{advice}. To simulate and draw, {whole}. To simulate alone, {}. The paths agree.",
        summary(rows, STEP).1
    )
}

/// What to do, and why.
fn summary(rows: &[Row], part: Part) -> (&'static str, String) {
    let leads: Vec<_> = rows.iter().filter_map(|row| lead(row, part)).collect();
    let wins = |path| {
        let factors: Vec<_> = leads.iter().filter(|lead| lead.0 == path).map(|lead| lead.1).collect();
        let (name, most) = (path_name(path), quantile(&factors, 1.0));
        (!factors.is_empty()).then(|| {
            format!("{name} is faster in {} of {} runs, by up to {most:.1} times", factors.len(), rows.len())
        })
    };
    let unclear = rows.len() - leads.len();
    let rest = if unclear > 0 { format!(", with no clear difference in {unclear}") } else { String::new() };
    match (wins(SimulationPath::Feedback), wins(SimulationPath::Compute)) {
        (None, None) => ("Use either", "there is no clear difference".into()),
        (Some(wins), None) => ("Use feedback", wins + &rest),
        (None, Some(wins)) => ("Use compute", wins + &rest),
        (Some(feedback), Some(compute)) => ("It depends", format!("{feedback}, and {compute}{rest}")),
    }
}

#[cfg(test)]
mod tests {
    use ash_particles::glam::Vec3;

    use super::*;
    use crate::compare::measures::{Agreement, Trace};
    use crate::compare::trial::Side;

    fn row(feedback: [f64; 3], compute: [f64; 3], moved: f32, psnr: f64) -> Row {
        let side = |path, times: [f64; 3]| {
            let (time, picture) = (Time::of(times), host::Picture::from_fn(1, 1, |_, _| Default::default()));
            Side {
                path,
                alive: 2,
                dropped: 0,
                frames: times.map(|time| [time, 0.0]).into(),
                recording: time,
                device_bytes: 0,
                byte_count_draws: 0,
                picture,
            }
        };
        let trace = |id, x| Trace { name: (0, id), position: Vec3::X * x };
        let agreement = Agreement::new(
            &[trace(1, 0.0), trace(2, 5.0)],
            &mut [trace(2, 5.0 + moved), trace(1, 0.0)],
            psnr,
            false,
        );
        let sides = vec![side(SimulationPath::Feedback, feedback), side(SimulationPath::Compute, compute)];
        Row { effect: "fire".into(), count: 2, instances: 1, sides, agreement: Some(agreement) }
    }

    #[test]
    fn a_difference_within_the_noise_is_no_clear_difference() {
        assert!(
            verdict(&[row([8.0, 10.0, 13.0], [10.0, 8.0, 9.0], 0.0, 99.0)], None)
                .contains("no clear difference")
        );
        let clear = verdict(
            &[row([9.9, 10.0, 10.1], [7.9, 8.0, 8.1], 0.0, 99.0), row([4.0; 3], [4.1; 3], 0.0, 99.0)],
            None,
        );
        assert!(
            clear.starts_with(
                "Use compute. To simulate and draw, compute is faster in 1 of 2 runs, by up to 1.2 times, with no clear"
            ),
            "{clear}"
        );
    }

    #[test]
    fn a_moved_particle_or_a_different_picture_is_a_failure() {
        for (moved, psnr, agrees) in [(1e-5, 50.0, true), (0.1, 99.0, false), (0.0, 49.0, false)] {
            let rows = [row([1.0; 3], [2.0; 3], moved, psnr)];
            assert_eq!(require_agreement(&rows).is_ok(), agrees);
            assert_eq!(verdict(&rows, None).starts_with("Use feedback"), agrees);
        }
    }
}

//! Packs a curve as the segments between its keys, which `glsl/curve.glsl` reads.

use glam::Vec4;

use super::packer::Packer;
use crate::effect::{Ease, Key};

struct Segment {
    start: f32,
    end: f32,
    from: Vec4,
    to: Vec4,
    ease: Ease,
    is_last: bool,
    /// The area under the curve before it.
    area: f32,
}

/// Adds a member that holds a curve. One with no keys is 1 throughout. Its first segment is part of the member, since most curves
/// have no other, and that saves shaders a dependent load.
pub fn pack_curve<T: Copy>(
    packer: &mut Packer,
    name: &str,
    meaning: &str,
    keys: &[Key<T>],
    value: impl Fn(T) -> Vec4,
) {
    let mut keys =
        Vec::from_iter(keys.iter().map(|key| Key { at: key.at, value: value(key.value), ease: key.ease }));
    let first = keys.first().copied().unwrap_or(Key::new(0.0, Vec4::ONE));
    keys.resize(keys.len().max(2), first);

    let mut area = first.value.x * first.at;
    let mut segments = keys.array_windows().enumerate().map(|(index, [before, key])| {
        let is_last = index + 2 == keys.len();
        let segment = Segment {
            start: before.at,
            end: key.at,
            from: before.value,
            to: key.value,
            ease: key.ease,
            is_last,
            area,
        };
        let [linear, square] = key.ease.terms();
        let mean_share = linear / 2.0 + square / 3.0 + (1.0 - linear - square) / 4.0;
        area += (key.at - before.at) * (before.value.x + (key.value.x - before.value.x) * mean_share);
        segment
    });
    packer.nested(name, meaning, "Curve", |packer| {
        segments.next().into_iter().for_each(|first| {
            packer.nested("first", "", "CurveSegment", |packer| pack_segment(packer, first))
        });
        let rest = packer.entries(["CurveSegment", "curve_segments"], segments, pack_segment);
        packer.pointer("second", "Where its other segments start in `curve_segments`, if it has any.", rest);
    });
}

fn pack_segment(packer: &mut Packer, Segment { start, end, from, to, ease, is_last, area }: Segment) {
    let [linear, square] = ease.terms();
    packer.member("from", "The curve's value at the start of the segment.", from);
    packer.member("to", "Its value at the end.", to);
    packer.member("start", "Where the segment starts.", start);
    packer.member("rate", "One over its length.", 1.0 / (end - start).max(1e-6));
    packer.member(
        "linear",
        "Its easing is a cubic from 0 to 1. This is the factor of the share of its length.",
        linear,
    );
    packer.member("square", "The factor of that share's square.", square);
    let end_bits = if is_last { u32::MAX } else { end.abs().to_bits() };
    packer.member(
        "end",
        "The bits of the float at which it ends. The last segment has all bits set.",
        end_bits,
    );
    let meaning = "How much greater the area under the curve is, up to the start, than if it had been `from.x` throughout.";
    packer.member("extra_area", meaning, area - from.x * start);
}

//! The arithmetic of curves and gradients, apart from how they are shown.

use ash_particles::effect::{Ease, Key};
use ash_particles::glam::Vec4;

pub const EASES: [Ease; 4] = [Ease::Linear, Ease::Smooth, Ease::In, Ease::Out];

/// Two values are alike if they differ by less than this share of the greater, or of 1.
const TOLERANCE: f32 = 0.004;
/// How many times a piece of a gradient may be halved so that it follows both its colour and its opacity.
const MAX_HALVINGS: u32 = 3;

/// What a curve is made of.
pub trait Value: Copy + PartialEq {
    const NEUTRAL: Self;

    fn mix(self, other: Self, share: f32) -> Self;
    fn is_like(self, other: Self) -> bool;
}

impl Value for f32 {
    const NEUTRAL: Self = 1.0;

    fn mix(self, other: Self, share: f32) -> Self {
        self * (1.0 - share) + other * share
    }

    fn is_like(self, other: Self) -> bool {
        (self - other).abs() <= TOLERANCE * self.abs().max(1.0)
    }
}

impl<const N: usize> Value for [f32; N] {
    const NEUTRAL: Self = [1.0; N];

    fn mix(self, other: Self, share: f32) -> Self {
        std::array::from_fn(|channel| self[channel].mix(other[channel], share))
    }

    fn is_like(self, other: Self) -> bool {
        self.into_iter().zip(other).all(|(own, other)| own.is_like(other))
    }
}

pub fn eased<T>(at: f32, value: T, ease: Ease) -> Key<T> {
    let mut key: Key<T> = Key::new(at, value);
    key.ease = ease;
    key
}

/// Where two keys are at one place, this is the value of the first.
pub fn value_at<T: Value>(keys: &[Key<T>], at: f32) -> T {
    let next: usize = keys.partition_point(|key| key.at < at);
    match (keys.get(next.wrapping_sub(1)), keys.get(next)) {
        (Some(from), Some(to)) => {
            let share: f32 = (at - from.at) / (to.at - from.at);
            let share: f32 = match to.ease {
                Ease::Smooth => share * share * (3.0 - 2.0 * share),
                Ease::In => share * share,
                Ease::Out => share * (2.0 - share),
                _ => share,
            };
            from.value.mix(to.value, share)
        }
        (Some(only), None) | (None, Some(only)) => only.value,
        (None, None) => T::NEUTRAL,
    }
}

/// Adds a key in its place among the others, and gives its index.
pub fn insert<T>(keys: &mut Vec<Key<T>>, key: Key<T>) -> usize {
    let index: usize = keys.partition_point(|other| other.at <= key.at);
    keys.insert(index, key);
    index
}

/// Moves a key, but not past its neighbours.
pub fn move_to<T>(keys: &mut [Key<T>], index: usize, at: f32) {
    let earliest: f32 = keys.get(index.wrapping_sub(1)).map_or(0.0, |before| before.at);
    keys[index].at = at.max(earliest).min(keys.get(index + 1).map_or(1.0, |after| after.at));
}

/// The ease with which one piece from `from` to `to` follows a curve, at even places and at the `corners` between the two.
fn ease_that_fits<T: Value>(
    from: Key<T>,
    to: Key<T>,
    corners: &[f32],
    curve: impl Fn(f32) -> T,
) -> Option<Ease> {
    let places = || (1..8).map(|step| from.at.mix(to.at, step as f32 / 8.0)).chain(corners.iter().copied());
    EASES.into_iter().find(|&ease| {
        places().all(|at| curve(at).is_like(value_at(&[from, eased(to.at, to.value, ease)], at)))
    })
}

/// The same curve, without the keys that add nothing to it.
fn simplified<T: Value>(keys: Vec<Key<T>>) -> Vec<Key<T>> {
    let (mut kept, mut last): (Vec<Key<T>>, usize) = (Vec::from_iter(keys.first().copied()), 0);
    while last + 1 < keys.len() {
        let reach = |end: usize| {
            let has_jump: bool = keys[last..=end]
                .windows(2)
                .any(|pair| pair[0].at == pair[1].at && !pair[0].value.is_like(pair[1].value));
            let corners: Vec<f32> = keys[last + 1..end].iter().map(|key| key.at).collect();
            let ease: Option<Ease> =
                ease_that_fits(keys[last], keys[end], &corners, |at| value_at(&keys, at));
            ease.filter(|_| !has_jump).map(|ease| (end, eased(keys[end].at, keys[end].value, ease)))
        };
        let key: Key<T>;
        (last, key) = (last + 2..keys.len()).rev().find_map(reach).unwrap_or((last + 1, keys[last + 1]));
        kept.push(key);
    }
    kept
}

/// A gradient as artists edit it. In a file, each key has both a colour and an opacity.
#[derive(Clone, Debug, PartialEq)]
pub struct Tracks {
    pub colors: Vec<Key<[f32; 3]>>,
    pub opacities: Vec<Key<f32>>,
}

impl Tracks {
    pub fn of(keys: &[Key<[f32; 4]>]) -> Self {
        Self {
            colors: simplified(
                keys.iter()
                    .map(|key| eased(key.at, Vec4::from(key.value).truncate().into(), key.ease))
                    .collect(),
            ),
            opacities: simplified(keys.iter().map(|key| eased(key.at, key.value[3], key.ease)).collect()),
        }
    }

    pub fn at(&self, at: f32) -> [f32; 4] {
        let [red, green, blue] = value_at(&self.colors, at);
        [red, green, blue, value_at(&self.opacities, at)]
    }

    /// The value with which the gradient goes on from a place, which differs from the one that it arrives with at a jump.
    fn after(&self, at: f32) -> [f32; 4] {
        fn leaving<T: Value>(keys: &[Key<T>], at: f32) -> T {
            keys.iter().rfind(|key| key.at == at).map_or(value_at(keys, at), |key| key.value)
        }
        let [red, green, blue] = leaving(&self.colors, at);
        [red, green, blue, leaving(&self.opacities, at)]
    }

    /// The keys for a file: one wherever either track has one, and more where the two ease differently.
    pub fn merged(&self) -> Vec<Key<[f32; 4]>> {
        let mut places: Vec<f32> =
            self.colors.iter().map(|key| key.at).chain(self.opacities.iter().map(|key| key.at)).collect();
        places.sort_by(f32::total_cmp);
        places.dedup();
        let mut keys: Vec<Key<[f32; 4]>> = Vec::new();
        for at in places {
            self.extend(&mut keys, at, MAX_HALVINGS);
            keys.extend((self.after(at) != self.at(at)).then(|| Key::new(at, self.after(at))));
        }
        keys.iter_mut().for_each(|key| key.value = key.value.map(|channel| (channel * 1e4).round() / 1e4));
        keys
    }

    fn extend(&self, keys: &mut Vec<Key<[f32; 4]>>, to: f32, halvings: u32) {
        let end: Key<[f32; 4]> = Key::new(to, self.at(to));
        let Some(&from) = keys.last() else { return keys.push(end) };
        let middle: f32 = (from.at.midpoint(to) * 1e4).round() / 1e4;
        match ease_that_fits(from, end, &[], |at| self.at(at)) {
            None if halvings > 0 && from.at < middle && middle < to => {
                self.extend(keys, middle, halvings - 1);
                self.extend(keys, to, halvings - 1);
            }
            ease => keys.push(eased(to, end.value, ease.unwrap_or_default())),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_track_keeps_only_its_own_keys() {
        let keys = [
            Key::new(0.0, [1.0, 0.0, 0.0, 0.0]),
            Key::new(0.25, [0.75, 0.0, 1.0, 1.0]),
            Key::new(1.0, [0.0, 0.0, 4.0, 0.0]),
        ];
        let tracks = Tracks::of(&keys);
        assert_eq!((tracks.colors.len(), tracks.opacities.len()), (2, 3));
        assert_eq!(tracks.merged(), keys);
    }

    #[test]
    fn tracks_with_other_eases_and_a_jump_merge_into_a_gradient_that_follows_both() {
        let tracks = Tracks {
            colors: vec![Key::new(0.0, [1.0, 0.0, 0.0]), eased(1.0, [0.0, 0.0, 1.0], Ease::In)],
            opacities: vec![
                Key::new(0.1, 0.0),
                Key::new(0.5, 0.8),
                Key::new(0.5, 0.2),
                eased(1.0, 1.0, Ease::Out),
            ],
        };
        let keys: Vec<Key<[f32; 4]>> = tracks.merged();
        for at in (0..100).map(|step| (step as f32 + 0.5) / 100.0) {
            let opacity: f32 =
                if at < 0.5 { 2.0 * (at - 0.1).max(0.0) } else { 1.0 - 0.8 * (2.0 - 2.0 * at).powi(2) };
            assert!(
                Vec4::from(value_at(&keys, at))
                    .abs_diff_eq(Vec4::new(1.0 - at * at, 0.0, at * at, opacity), 0.005),
                "{at}"
            );
        }
        assert!(keys.len() < 20 && Tracks::of(&keys).colors.len() == 2, "{keys:?}");
    }

    #[test]
    fn every_shipped_gradient_stays_as_it_looks_when_it_is_split_and_merged() {
        let kinds = ash_particles::Effect::shipped_names()
            .flat_map(|name| ash_particles::Effect::shipped(name).unwrap().kinds);
        for keys in kinds.flat_map(|kind| [kind.look.color_over_life, kind.look.ramp]) {
            let merged: Vec<Key<[f32; 4]>> = Tracks::of(&keys).merged();
            for at in (0..=50).map(|step| step as f32 / 50.0) {
                let [was, is] = [&keys, &merged].map(|keys| Vec4::from(value_at(keys, at)));
                assert!(is.abs_diff_eq(was, 0.01 * was.max_element().max(1.0)), "{keys:?} at {at}");
            }
        }
    }
}

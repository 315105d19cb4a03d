//! When each kind of an effect is born and dies, as far as its keys tell.

use ash_particles::effect::{Burst, Effect, Kind};

/// The most seconds that the timeline shows at once.
const LONGEST: f32 = 60.0;
/// How many of one burst's repeats, or of a loop's, are drawn.
pub const MAX_MARKS: usize = 200;

/// When a kind is born in the timeline's first pass, and when the last of those dies. Some may be infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub first_birth: f32,
    pub last_birth: f32,
    pub last_death: f32,
}

pub fn burst_times(burst: &Burst, start: f32, end: f32) -> impl Iterator<Item = f32> {
    let count = burst.every.map_or(1.0, |_| burst.times.map_or(f32::MAX, |times| times.max.round()));
    let time = move |number: usize| {
        start + burst.time.min + number as f32 * burst.every.map_or(0.0, |every| every.min)
    };
    (0..MAX_MARKS.min(count as usize)).map(time).take_while(move |&time| time < end)
}

pub fn end_of(effect: &Effect, kind: &Kind) -> f32 {
    kind.birth
        .end
        .unwrap_or(f32::INFINITY)
        .min(effect.duration.map_or(f32::INFINITY, |duration| duration.max))
}

pub fn span(effect: &Effect, kind: &Kind) -> Option<Span> {
    span_at_depth(effect, kind, 0)
}

/// `depth` guards against a circle of parents, which an effect can have while it is edited.
fn span_at_depth(effect: &Effect, kind: &Kind, depth: usize) -> Option<Span> {
    use ash_particles::effect::Event::{Birth, Death};
    let (birth, end) = (&kind.birth, end_of(effect, kind));
    let stream = (birth.rate.max > 0.0 || birth.per_distance.max > 0.0).then_some([birth.start, end]);
    let bursts =
        birth.bursts.iter().flat_map(|burst| burst_times(burst, birth.start, end)).map(|time| [time; 2]);
    let inherited = birth.parent.as_ref().filter(|_| depth < effect.kinds.len()).and_then(|link| {
        let parent = effect.kinds.iter().find(|kind| kind.name == link.kind)?;
        let Span { first_birth, last_birth, last_death } = span_at_depth(effect, parent, depth + 1)?;
        let [first, last]: [f32; 2] = match link.on {
            Birth => [first_birth, last_birth],
            Death => [first_birth + parent.life.min, last_death],
            _ => [first_birth, last_death],
        };
        Some([first + link.delay.min, last + link.delay.max])
    });
    let [first_birth, last_birth] =
        stream.into_iter().chain(bursts).chain(inherited).reduce(|[a, b], [c, d]| [a.min(c), b.max(d)])?;
    let stopped = effect
        .duration
        .filter(|_| !effect.looping)
        .map_or(f32::INFINITY, |duration| duration.max + kind.look.fade_out);
    Some(Span {
        first_birth,
        last_birth,
        last_death: if kind.life.max.is_finite() { last_birth + kind.life.max } else { stopped },
    })
}

/// When the last particle of the timeline's first pass dies. It may be infinite.
fn last_death(effect: &Effect) -> f32 {
    let spans = effect.kinds.iter().filter_map(|kind| span(effect, kind));
    spans.map(|span| span.last_death - effect.prewarm.min).fold(0.25, f32::max)
}

/// The seconds that show all of it: up to its end, or for a while if it has none.
pub fn length(effect: &Effect) -> f32 {
    let two_loops: f32 =
        effect.duration.filter(|_| effect.looping).map_or(0.0, |duration| 2.0 * duration.max);
    let end: f32 = last_death(effect).max(two_loops);
    if end.is_finite() { end.min(LONGEST) } else { 10.0 }
}

/// Whether it still has particles after its [`length`].
pub fn runs_on(effect: &Effect) -> bool {
    effect.looping && effect.duration.is_some() || last_death(effect) > LONGEST
}

/// The seconds in which the first pass of the timeline has particles. A sprite sheet covers these unless the user says otherwise.
pub fn first_pass(effect: &Effect) -> [f32; 2] {
    let spans = effect.kinds.iter().filter_map(|kind| span(effect, kind));
    let all: Option<[f32; 2]> =
        spans.map(|span| [span.first_birth, span.last_death]).reduce(|[a, b], [c, d]| [a.min(c), b.max(d)]);
    match all.map(|times| times.map(|time| (time - effect.prewarm.min).max(0.0))) {
        Some([first, last]) if first < last && last.is_finite() => [first, last.min(first + 4.0)],
        _ => [0.0, 4.0],
    }
}

#[test]
fn spans_follow_bursts_and_parents() {
    let effect = Effect::shipped("explosion").unwrap();
    let of = |name: &str| span(&effect, effect.kinds.iter().find(|kind| kind.name == name).unwrap()).unwrap();
    assert_eq!(of("flash"), Span { first_birth: 0.0, last_birth: 0.0, last_death: 0.25 });
    assert_eq!(of("fireball").last_birth, 0.12);
    assert_eq!((of("dust").last_birth, length(&effect)), (3.0, 3.8));
    assert_eq!(length(&Effect::shipped("fire").unwrap()), 10.0);
}

#[test]
fn the_first_pass_of_a_loop_leaves_out_the_pause_before_the_next() {
    let sword = Effect::shipped("sword").unwrap();
    let [first, last] = first_pass(&sword);
    assert!(first == 0.0 && (0.5..0.8).contains(&last) && length(&sword) == 2.0, "{last}");
}

//! The strip that shows when each kind is born, and goes to any moment.

use ash_particles::effect::{Burst, Effect, Kind};
use egui::{Align2, Color32, FontId, Rect, Sense, Ui, pos2};

use super::kinds::Selection;
use super::preview::{LONGEST_REPLAY, Preview};

const NAMES_WIDTH: f32 = 80.0;
const RULER_HEIGHT: f32 = 16.0;
const TRACKS_HEIGHT: f32 = 84.0;
const BIRTHS: Color32 = Color32::from_rgb(80, 140, 210);
const LIVES: Color32 = Color32::from_rgb(45, 66, 92);
const BURST: Color32 = Color32::from_rgb(255, 190, 80);
/// How many of one burst's repeats, or of a loop's, are drawn.
const MAX_MARKS: usize = 200;

/// When a kind is born in the timeline's first pass, and when the last of those dies. Some may be infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Span {
    first_birth: f32,
    last_birth: f32,
    last_death: f32,
}

fn burst_times(burst: &Burst, start: f32, end: f32) -> impl Iterator<Item = f32> {
    let count = burst.every.map_or(1.0, |_| burst.times.map_or(f32::MAX, |times| times.max.round()));
    let time = move |number: usize| {
        start + burst.time.min + number as f32 * burst.every.map_or(0.0, |every| every.min)
    };
    (0..MAX_MARKS.min(count as usize)).map(time).take_while(move |&time| time < end)
}

fn end_of(effect: &Effect, kind: &Kind) -> f32 {
    kind.birth
        .end
        .unwrap_or(f32::INFINITY)
        .min(effect.duration.map_or(f32::INFINITY, |duration| duration.max))
}

/// `depth` guards against a circle of parents, which an effect can have while it is edited.
fn span(effect: &Effect, kind: &Kind, depth: usize) -> Option<Span> {
    use ash_particles::effect::Event::{Birth, Death};
    let (birth, end) = (&kind.birth, end_of(effect, kind));
    let stream = (birth.rate.max > 0.0 || birth.per_distance.max > 0.0).then_some([birth.start, end]);
    let bursts =
        birth.bursts.iter().flat_map(|burst| burst_times(burst, birth.start, end)).map(|time| [time; 2]);
    let inherited = birth.parent.as_ref().filter(|_| depth < effect.kinds.len()).and_then(|link| {
        let parent = effect.kinds.iter().find(|kind| kind.name == link.kind)?;
        let Span { first_birth, last_birth, last_death } = span(effect, parent, depth + 1)?;
        Some(match link.on {
            Birth => [first_birth, last_birth],
            Death => [first_birth + parent.life.min, last_death],
            _ => [first_birth, last_death],
        })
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

/// The seconds that show all of it: up to its end, or for a while if it has none.
pub fn length(effect: &Effect) -> f32 {
    let ends = effect
        .kinds
        .iter()
        .filter_map(|kind| span(effect, kind, 0))
        .map(|span| span.last_death - effect.prewarm.min);
    let end = ends
        .fold(0.25, f32::max)
        .max(effect.duration.filter(|_| effect.looping).map_or(0.0, |duration| 2.0 * duration.max));
    if end.is_finite() { end.min(LONGEST_REPLAY as f32) } else { 10.0 }
}

pub fn show(ui: &mut Ui, effect: &Effect, selection: &mut Selection, preview: &mut Preview) {
    let (response, painter) = ui.allocate_painter(
        egui::vec2(ui.available_width(), RULER_HEIGHT + TRACKS_HEIGHT),
        Sense::click_and_drag(),
    );
    let (area, length) = (response.rect.with_min_x(response.rect.left() + NAMES_WIDTH), length(effect));
    let x_of = |time: f32| area.left() + area.width() * (time / length).clamp(0.0, 1.0);
    let (font, text) = (FontId::proportional(11.0), ui.visuals().text_color());
    painter.rect_filled(area, 2.0, ui.visuals().extreme_bg_color);
    let tick = [0.05, 0.1, 0.25, 0.5, 1.0, 2.0, 5.0]
        .into_iter()
        .find(|tick| x_of(*tick) - area.left() > 45.0)
        .unwrap_or(10.0);
    for time in (0..).map(|number| number as f32 * tick).take_while(|&time| time < length) {
        painter.vline(x_of(time), area.y_range(), (1.0, Color32::from_gray(40)));
        painter.text(
            pos2(x_of(time) + 3.0, area.top()),
            Align2::LEFT_TOP,
            format!("{} s", (time * 100.0).round() / 100.0),
            font.clone(),
            text,
        );
    }

    let height = (TRACKS_HEIGHT / effect.kinds.len() as f32).min(16.0);
    let period = effect.duration.filter(|_| effect.looping).map(|duration| duration.min.max(1e-3));
    // Where each pass of the timeline starts. A prewarm has already run some of it.
    let starts = (0..period.map_or(1, |_| MAX_MARKS))
        .map(|pass| pass as f32 * period.unwrap_or(0.0) - effect.prewarm.min);
    for (index, kind) in effect.kinds.iter().enumerate() {
        let middle = area.top() + RULER_HEIGHT + (index as f32 + 0.5) * height;
        let color = if index == selection.kind { ui.visuals().strong_text_color() } else { text };
        painter.text(
            pos2(area.left() - 6.0, middle),
            Align2::RIGHT_CENTER,
            &kind.name,
            FontId::proportional(height.min(12.0)),
            color,
        );
        let Some(span) = span(effect, kind, 0) else { continue };
        let bar = |from: f32, to: f32, share: f32, color: Color32| {
            let (color, half) = (
                color.gamma_multiply(if selection.shows(kind, &effect.kinds) { 1.0 } else { 0.3 }),
                height * share / 2.0,
            );
            if to >= 0.0 && from < length {
                painter.rect_filled(
                    Rect::from_x_y_ranges(
                        x_of(from)..=x_of(to).max(x_of(from) + 2.0),
                        middle - half..=middle + half,
                    ),
                    1.0,
                    color,
                );
            }
        };
        starts.clone().for_each(|start| bar(start + span.first_birth, start + span.last_death, 0.6, LIVES));
        let is_flowing =
            kind.birth.rate.max > 0.0 || kind.birth.per_distance.max > 0.0 || kind.birth.parent.is_some();
        for start in starts.clone().take_while(|&start| start < length) {
            if is_flowing {
                bar(start + span.first_birth, start + span.last_birth, 0.6, BIRTHS);
            }
            let bursts = kind
                .birth
                .bursts
                .iter()
                .flat_map(|burst| burst_times(burst, kind.birth.start, end_of(effect, kind)));
            bursts.for_each(|time| bar(start + time, start + time, 0.9, BURST));
        }
    }
    painter.vline(x_of(preview.playback.time() as f32), area.y_range(), (2.0, Color32::WHITE));

    let Some(pointer) = response.interact_pointer_pos() else { return };
    if ui.input(|input| input.pointer.press_origin()).unwrap_or(pointer).x >= area.left() {
        preview.go_to((length * ((pointer.x - area.left()) / area.width()).clamp(0.0, 1.0)).into());
    } else {
        selection.kind =
            (((pointer.y - area.top() - RULER_HEIGHT) / height) as usize).min(effect.kinds.len() - 1);
    }
}

#[test]
fn spans_follow_bursts_and_parents() {
    let effect = Effect::shipped("explosion").unwrap();
    let of =
        |name: &str| span(&effect, effect.kinds.iter().find(|kind| kind.name == name).unwrap(), 0).unwrap();
    assert_eq!(of("flash"), Span { first_birth: 0.0, last_birth: 0.0, last_death: 0.25 });
    assert_eq!(of("fireball").last_birth, 0.12);
    assert_eq!((of("dust").last_birth, length(&effect)), (3.0, 3.8));
    assert_eq!(length(&Effect::shipped("fire").unwrap()), 10.0);
}

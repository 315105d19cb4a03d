//! The tracks that show when each kind is born and lives. Their bars can be dragged, and their ruler goes to any moment.

use ash_particles::effect::{Birth, Effect, Event, Range};
use egui::{
    Align2, Color32, CursorIcon, FontId, Id, Painter, Rangef, Rect, Response, ScrollArea, Sense, Shape, Ui,
    pos2, vec2,
};

use super::kinds::{Selection, in_tree_order};
use super::preview::controls::Transport;
use super::spans::{self, MAX_MARKS, Span, burst_times, end_of, span};
use super::widgets::tick_length;

const NAMES_WIDTH: f32 = 110.0;
const RULER_HEIGHT: f32 = 22.0;
const TRACK_HEIGHT: f32 = 17.0;
const BIRTHS: Color32 = Color32::from_rgb(80, 140, 210);
const LIVES: Color32 = Color32::from_rgb(45, 62, 84);
const BURST: Color32 = Color32::from_rgb(255, 190, 80);
const LOOP: Color32 = Color32::from_rgb(110, 200, 130);
/// The least that a drag leaves of a bar or of the loop, in seconds.
const SHORTEST: f32 = 0.02;

/// Where the seconds are on the screen.
#[derive(Clone, Copy)]
struct Scale {
    pixels: Rangef,
    first: f32,
    length: f32,
}

impl Scale {
    fn x_of(self, time: f32) -> f32 {
        egui::lerp(self.pixels, ((time - self.first) / self.length).clamp(0.0, 1.0))
    }

    fn time_at(self, x: f32) -> f32 {
        egui::remap_clamp(x, self.pixels, self.first..=self.first + self.length)
    }

    fn shows(self, from: f32, to: f32) -> bool {
        to >= self.first && from <= self.first + self.length
    }

    /// Makes a handle that drags some times. Returns what they were at the press, and how many seconds it has moved since.
    fn drag<T: Clone + Send + Sync + 'static>(
        self,
        ui: &Ui,
        name: String,
        area: Rect,
        now: T,
    ) -> Option<(T, f32)> {
        let handle: Response = ui
            .interact(area, ui.id().with(&name), Sense::drag())
            .on_hover_cursor(CursorIcon::ResizeHorizontal);
        handle.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Other, true, &name));
        if handle.drag_started() {
            ui.data_mut(|data| data.insert_temp(handle.id, now));
        }
        let moved: f32 =
            handle.total_drag_delta().filter(|moved| moved.x != 0.0)?.x / self.pixels.span() * self.length;
        Some((ui.data(|data| data.get_temp(handle.id))?, moved))
    }

    /// To a round number of seconds that is about a pixel's.
    fn tidy(self, time: f32) -> f32 {
        let factor: f32 = if self.length < 1.0 { 1e3 } else { 1e2 };
        (time.max(0.0) * factor).round() / factor
    }

    fn shifted(self, range: Range, seconds: f32) -> Range {
        let mut shifted: Range = range;
        shifted.min = self.tidy(range.min + seconds);
        shifted.max = if range.min == range.max {
            shifted.min
        } else {
            self.tidy(shifted.min + range.max - range.min).max(shifted.min)
        };
        shifted
    }
}

/// `shown` is the moment in the picture.
pub fn show(
    ui: &mut Ui,
    effect: &mut Effect,
    selection: &mut Selection,
    transport: &mut Transport,
    shown: f64,
) {
    ui.add_space(4.0);
    ui.horizontal(|ui| buttons(ui, effect, transport, shown));
    let (ruler, _) = ui.allocate_exact_size(vec2(ui.available_width(), RULER_HEIGHT), Sense::hover());
    let now: f32 = if transport.is_paused { transport.time } else { shown } as f32;
    let scale: Scale = scale(
        ui,
        effect,
        transport,
        Rangef::new(ruler.left() + NAMES_WIDTH, (ruler.right() - 12.0).max(ruler.left() + NAMES_WIDTH + 1.0)),
        now,
    );
    let whole = Rect::from_x_y_ranges(scale.pixels, ruler.top()..=ui.max_rect().bottom());
    let painter: Painter = ui.painter_at(whole.expand2(vec2(6.0, 0.0)));
    painter.rect_filled(whole, 3.0, ui.visuals().extreme_bg_color);

    // The bars lie over this, and so take their own drags.
    let scrubber: Response = ui.interact(whole, ui.id().with("scrubber"), Sense::click_and_drag());
    scrubber.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Other, true, "timeline"));
    if let Some(pointer) = scrubber.interact_pointer_pos() {
        transport.go_to(scale.time_at(pointer.x).into());
    }
    let tick: f32 = tick_length(55.0 * scale.length / scale.pixels.span());
    for time in ((scale.first / tick).ceil() as u64..)
        .map(|number| number as f32 * tick)
        .take_while(|&time| time < scale.first + scale.length)
    {
        painter.vline(scale.x_of(time), whole.y_range(), (1.0, Color32::from_gray(38)));
        let words: String = format!("{} s", (time * 100.0).round() / 100.0);
        painter.text(
            pos2(scale.x_of(time) + 4.0, ruler.center().y),
            Align2::LEFT_CENTER,
            words,
            FontId::proportional(12.0),
            ui.visuals().text_color(),
        );
    }
    transport.loop_range.iter_mut().for_each(|range| loop_range(ui, &painter, scale, ruler, range));

    let tracks = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).scroll_source(
        egui::scroll_area::ScrollSource::SCROLL_BAR | egui::scroll_area::ScrollSource::MOUSE_WHEEL,
    );
    tracks.show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for (index, depth) in in_tree_order(&effect.kinds) {
            let (row, _) = ui.allocate_exact_size(vec2(ui.available_width(), TRACK_HEIGHT), Sense::hover());
            name(ui, row, effect, index, depth, selection);
            let brightness: f32 =
                if selection.shows(&effect.kinds[index], &effect.kinds) { 1.0 } else { 0.3 };
            let track = Track { ui, scale, rows: row.y_range(), brightness };
            if track.show(effect, index) {
                selection.kind = Some(index);
            }
        }
    });
    painter.vline(scale.x_of(now), whole.y_range(), (2.0, Color32::WHITE));
}

/// An effect that runs on is shown a page at a time, so the playhead is always in sight. The page stands still during a drag.
fn scale(ui: &Ui, effect: &Effect, transport: &Transport, pixels: Rangef, now: f32) -> Scale {
    let id: Id = ui.id().with("scale");
    let last: Option<Scale> = ui.data(|data| data.get_temp(id));
    let length: f32 = 1.05 * spans::length(effect).max(transport.loop_range.map_or(0.0, |[_, end]| end));
    let scale: Scale = match last {
        Some(last) if ui.input(|input| input.pointer.any_down()) => Scale { pixels, ..last },
        _ if !spans::runs_on(effect) => Scale { pixels, first: 0.0, length },
        Some(last) if last.length == length && last.shows(now - 0.02, now + 0.02) => Scale { pixels, ..last },
        _ => Scale { pixels, first: (now / length).floor() * length, length },
    };
    ui.data_mut(|data| data.insert_temp(id, scale));
    scale
}

fn buttons(ui: &mut Ui, effect: &Effect, transport: &mut Transport, shown: f64) {
    let mut button = |words, tip| ui.button(words).on_hover_text(tip).clicked();
    if button("⏮", "R: restart") {
        transport.restart();
    }
    transport.is_paused ^= button(if transport.is_paused { "▶" } else { "⏸" }, "Space");
    for (words, tip, steps) in [("⏴", "Comma: a step back", -1.0), ("⏵", "Full stop: a step on", 1.0)] {
        if button(words, tip) {
            transport.step_by(steps);
        }
    }
    ui.monospace(format!("{shown:6.2} s"));
    ui.separator();
    ui.add(egui::Slider::new(&mut transport.speed, 0.01..=4.0).logarithmic(true).text("speed"));
    ui.separator();
    let mut loops: bool = transport.loop_range.is_some();
    ui.checkbox(&mut loops, "Loop").on_hover_text("Play only the seconds between the green handles");
    transport.loop_range = loops.then(|| transport.loop_range.unwrap_or([0.0, spans::length(effect)]));
    ui.separator();
    let seed: u32 = transport.seed;
    ui.add(egui::DragValue::new(&mut transport.seed).prefix("seed ").speed(0.1));
    if ui.button("Next seed").on_hover_text("Each instance in a game has a seed of its own").clicked() {
        transport.seed = seed.wrapping_add(1);
    }
}

fn loop_range(ui: &Ui, painter: &Painter, scale: Scale, ruler: Rect, [start, end]: &mut [f32; 2]) {
    painter.rect_filled(
        Rect::from_x_y_ranges(scale.x_of(*start)..=scale.x_of(*end), ruler.y_range()),
        0.0,
        LOOP.gamma_multiply(0.2),
    );
    let grip = |name: &str, time: f32| {
        let area = Rect::from_center_size(pos2(scale.x_of(time), ruler.center().y), vec2(10.0, RULER_HEIGHT));
        painter.rect_filled(area.shrink2(vec2(2.0, 0.0)), 2.0, LOOP);
        scale
            .drag(ui, format!("{name} of the loop"), area, time)
            .map_or(time, |(was, moved)| scale.tidy(was + moved))
    };
    *start = grip("start", *start).min(*end - SHORTEST);
    *end = grip("end", *end).max(*start + SHORTEST);
}

fn name(ui: &Ui, row: Rect, effect: &Effect, index: usize, depth: usize, selection: &mut Selection) {
    let area: Rect = row.with_max_x(row.left() + NAMES_WIDTH - 4.0);
    if ui.interact(area, ui.id().with(("name", index)), Sense::click()).clicked() {
        selection.kind = Some(index);
    }
    let is_selected: bool = selection.kind == Some(index);
    if is_selected {
        ui.painter().rect_filled(row, 2.0, ui.visuals().selection.bg_fill.gamma_multiply(0.35));
    }
    let color: Color32 =
        if is_selected { ui.visuals().strong_text_color() } else { ui.visuals().text_color() };
    let place = area.left_center() + vec2(4.0 + 8.0 * depth.min(5) as f32, 0.0);
    ui.painter_at(area).text(
        place,
        Align2::LEFT_CENTER,
        &effect.kinds[index].name,
        FontId::proportional(12.5),
        color,
    );
}

/// The row of one kind.
struct Track<'a> {
    ui: &'a Ui,
    scale: Scale,
    rows: Rangef,
    brightness: f32,
}

impl Track<'_> {
    fn area(&self, from: f32, to: f32) -> Rect {
        Rect::from_x_y_ranges(
            self.scale.x_of(from)..=self.scale.x_of(to).max(self.scale.x_of(from) + 3.0),
            self.rows.shrink(3.0),
        )
    }

    fn grip(&self, time: f32) -> Rect {
        Rect::from_center_size(pos2(self.scale.x_of(time), self.rows.center()), vec2(10.0, self.rows.span()))
    }

    /// Returns whether the kind has been changed.
    fn show(&self, effect: &mut Effect, index: usize) -> bool {
        let Some(span) = span(effect, &effect.kinds[index]) else { return false };
        // Where each pass of the timeline starts. A prewarm has already run some of it.
        let period: Option<f32> =
            effect.duration.filter(|_| effect.looping).map(|duration| duration.min.max(1e-3));
        let pass_at =
            |time: f32| period.map_or(0, |period| ((time + effect.prewarm.min) / period).max(0.0) as usize);
        let passes = pass_at(self.scale.first - span.last_death.min(60.0))
            ..=pass_at(self.scale.first + self.scale.length);
        let start_of = |pass: usize| pass as f32 * period.unwrap_or(0.0) - effect.prewarm.min;
        let starts: Vec<f32> = passes.take(MAX_MARKS).map(start_of).collect();
        let (end, handles_start) =
            (end_of(effect, &effect.kinds[index]), start_of(pass_at(self.scale.first)));

        let birth: &mut Birth = &mut effect.kinds[index].birth;
        starts.iter().for_each(|start| self.bar(start + span.first_birth, start + span.last_death, LIVES));
        starts.iter().for_each(|&start| self.births(birth, span, start, end));
        let before: Birth = birth.clone();
        self.handles(index, birth, span, handles_start, end);
        *birth != before
    }

    fn bar(&self, from: f32, to: f32, color: Color32) {
        if self.scale.shows(from, to) {
            self.ui.painter().rect_filled(self.area(from, to), 2.0, color.gamma_multiply(self.brightness));
        }
    }

    fn births(&self, birth: &Birth, span: Span, start: f32, end: f32) {
        let (from, to) = (start + span.first_birth, start + span.last_birth);
        match birth.parent.as_ref().map(|link| link.on) {
            // When a parent hits something is not known beforehand, so its children are only shown as possible.
            Some(Event::Collision) if self.scale.shows(from, to) => {
                let ends = [from, to].map(|time| pos2(self.scale.x_of(time), self.rows.center()));
                self.ui.painter().extend(Shape::dotted_line(
                    &ends,
                    BIRTHS.gamma_multiply(self.brightness),
                    7.0,
                    1.5,
                ));
            }
            Some(Event::Collision) => {}
            Some(_) => self.bar(from, to, BIRTHS),
            None => {}
        }
        if is_stream(birth) {
            self.bar(start + birth.start, start + end, BIRTHS);
        }
        let bursts = birth
            .bursts
            .iter()
            .flat_map(|burst| burst_times(burst, birth.start, end))
            .map(|time| start + time);
        for time in bursts.filter(|&time| self.scale.shows(time, time)) {
            let middle = pos2(self.scale.x_of(time), self.rows.center());
            let diamond = [vec2(0.0, -7.0), vec2(5.0, 0.0), vec2(0.0, 7.0), vec2(-5.0, 0.0)]
                .map(|corner| middle + corner);
            self.ui.painter().add(Shape::convex_polygon(
                diamond.into(),
                BURST.gamma_multiply(self.brightness),
                egui::Stroke::NONE,
            ));
        }
    }

    /// `start` is that of the pass which has the handles, and `end` is when the kind's births end within a pass.
    fn handles(&self, index: usize, birth: &mut Birth, span: Span, start: f32, end: f32) {
        let (&Self { ui, scale, .. }, name) = (self, |part: &str| format!("{part} of track {}", index + 1));
        if let Some(link) = birth.parent.as_mut().filter(|link| link.on != Event::Life) {
            let area: Rect = self.area(start + span.first_birth, start + span.last_birth).expand(3.0);
            link.delay = scale
                .drag(ui, name("delay"), area, link.delay)
                .map_or(link.delay, |(was, moved)| scale.shifted(was, moved));
        }
        if is_stream(birth) {
            let (from, to) = (start + birth.start, start + end);
            // An endless bar fills its track, and is left for scrubbing.
            let body = birth
                .end
                .and_then(|own_end| scale.drag(ui, name("bar"), self.area(from, to), [birth.start, own_end]));
            if let Some(([was_start, was_end], moved)) = body {
                birth.start = scale.tidy(was_start + moved);
                birth.end = Some(scale.tidy(birth.start + was_end - was_start));
            }
            if let Some((was, moved)) = scale.drag(ui, name("start"), self.grip(from), birth.start) {
                birth.start = scale.tidy((was + moved).min(end - SHORTEST));
            }
            if let Some((was, moved)) =
                scale.drag(ui, name("end"), self.grip(to), end.min(scale.first + scale.length - start))
            {
                birth.end = Some(scale.tidy((was + moved).max(birth.start + SHORTEST)));
            }
        }
        for (number, burst) in birth.bursts.iter_mut().enumerate() {
            let grip: Rect = self.grip(start + birth.start + burst.time.min);
            if let Some((was, moved)) =
                scale.drag(ui, name(&format!("burst {}", number + 1)), grip, burst.time)
            {
                // A burst that came after the kind's end would never fire.
                burst.time = scale.shifted(was, moved.min(end - birth.start - was.max - SHORTEST / 2.0));
            }
        }
    }
}

fn is_stream(birth: &Birth) -> bool {
    birth.rate.max > 0.0 || birth.per_distance.max > 0.0
}

#[cfg(test)]
mod tests {
    use egui_kittest::Harness;
    use egui_kittest::kittest::Queryable;

    use super::*;
    use crate::studio::testing::{click_at, drag, harness};

    type Timeline = Harness<'static, (Effect, Selection, Transport)>;

    fn timeline(text: &str) -> Timeline {
        let state = (
            Effect::from_toml(&format!("version = 1\n{text}")).unwrap(),
            Selection::default(),
            Transport::default(),
        );
        harness(state, |ui, (effect, selection, transport)| {
            show(ui, effect, selection, transport, transport.time)
        })
    }

    /// Drags a handle by some seconds, in a timeline that is `length` long.
    fn move_by(timeline: &mut Timeline, handle: &str, seconds: f32, length: f32) {
        let (from, width) =
            (timeline.get_by_label(handle).rect().center(), timeline.get_by_label("timeline").rect().width());
        drag(timeline, from, from + vec2(seconds / (1.05 * length) * width, 0.0));
    }

    #[test]
    fn bars_their_ends_bursts_delays_and_the_loop_can_be_dragged() {
        let mut timeline: Timeline = timeline(
            "duration = 4\n[[kind]]\nname = 'a'\nbirth = { rate = 5, start = 1, end = 2 }\n\
             [[kind]]\nname = 'b'\nbirth.bursts = [{ count = 1, time = [0.5, 0.75] }]\n\
             [[kind]]\nname = 'c'\nbirth.parent.kind = 'b'\n[[kind]]\nname = 'longest'\nlife = 6\nbirth.rate = 1",
        );
        timeline.get_by_label("Loop").click();
        timeline.run();
        for (handle, seconds) in [
            ("bar of track 1", 1.0),
            ("start of track 1", -1.5),
            ("end of track 1", 0.5),
            ("burst 1 of track 2", 1.0),
            ("delay of track 3", 0.7),
            ("start of the loop", 2.0),
        ] {
            move_by(&mut timeline, handle, seconds, 10.0);
        }
        let (Effect { kinds, .. }, selection, transport) = timeline.state();
        assert_eq!((kinds[0].birth.start, kinds[0].birth.end), (0.5, Some(3.5)));
        assert_eq!((kinds[1].birth.bursts[0].time.min, kinds[1].birth.bursts[0].time.max), (1.5, 1.75));
        assert_eq!(kinds[2].birth.parent.as_ref().unwrap().delay, 0.7.into());
        assert_eq!(
            (selection.kind, transport.loop_range, transport.is_paused),
            (Some(2), Some([2.0, 10.0]), false)
        );
    }

    #[test]
    fn an_effect_that_has_ended_stays_on_its_one_page() {
        let mut timeline: Timeline = timeline("[[kind]]\nlife = 2\nbirth.bursts = [{ count = 1 }]\n");
        timeline.state_mut().2.time = 2.5;
        timeline.run();
        let ruler: Rect = timeline.get_by_label("timeline").rect();
        click_at(&mut timeline, ruler.center_top() + vec2(0.0, 8.0));
        assert!((timeline.state().2.time - 1.05).abs() < 0.02);
    }

    #[test]
    fn twenty_kinds_keep_their_height_and_the_page_follows_an_endless_effect() {
        let mut timeline: Timeline = timeline(
            &(0..20)
                .map(|number| format!("[[kind]]\nname = '{number}'\nbirth.rate = 1\n"))
                .collect::<String>(),
        );
        let [first, last] =
            [1, 20].map(|track| timeline.get_by_label(&format!("start of track {track}")).rect().top());
        assert!(last - first >= 19.0 * 16.0);

        timeline.state_mut().2.time = 25.0;
        timeline.run();
        let ruler: Rect = timeline.get_by_label("timeline").rect();
        click_at(&mut timeline, ruler.center_top() + vec2(0.0, 8.0));
        assert!((timeline.state().2.time - 2.5 * 10.5).abs() < 0.02 && timeline.state().2.is_paused);
        timeline.get_by_label("Next seed").click();
        timeline.run();
        assert_eq!(timeline.state().2.seed, 1);
    }
}

//! The results as a table, and as one self-contained page.

use anyhow::Result;
use base64::prelude::{BASE64_STANDARD, Engine};
use host::{Picture, path_name};

use super::measures::Time;
use super::trial::{Row, Side};
use super::verdict::faster;

const STYLE: &str = "body{font:15px/1.5 system-ui,sans-serif;margin:2em auto;max-width:1050px;padding:0 1em;color:#222}\
    table{border-collapse:collapse;white-space:nowrap;font-size:13px}td,th{padding:.15em .7em;text-align:right;border-bottom:1px solid #ddd}\
    .row{display:flex;flex-wrap:wrap;gap:1em}figure{margin:0}img{width:330px}svg{font-size:12px}\
    .verdict{font-size:1.2em;background:#eef3fa;padding:.7em}";

/// The headings, and a line for each path of each run.
pub fn table(rows: &[Row]) -> Vec<Vec<String>> {
    let headings =
        ["effect", "alive", "path", "simulate", "draw", "CPU", "memory", "particles", "pictures", "faster"];
    let lines = rows.iter().flat_map(|row| {
        let word = |agrees| if agrees { "agree" } else { "DIFFER" };
        let shared = row.agreement.map(|agreement| {
            let pictures = format!("{} ({:.0} dB)", word(agreement.pictures_agree()), agreement.psnr);
            [
                word(agreement.particles_agree()).into(),
                pictures,
                faster(row).map_or("no clear difference".into(), path_name),
            ]
        });
        row.sides.iter().enumerate().map(move |(index, side)| {
            let (effect, shared) =
                if index == 0 { (row.effect.clone(), shared.clone()) } else { Default::default() };
            let own = [side.simulate(), side.draw(), side.recording].map(|time| time.to_string());
            let memory = format!("{:.1} MB", side.device_bytes as f64 / 1e6);
            [effect, side.alive.to_string(), path_name(side.path)]
                .into_iter()
                .chain(own)
                .chain([memory])
                .chain(shared.unwrap_or_default())
                .collect()
        })
    });
    [headings.map(String::from).to_vec()].into_iter().chain(lines).collect()
}

pub fn page(device: &str, rows: &[Row], verdict: &str) -> Result<String> {
    let line = |(index, cells): (usize, &Vec<String>)| {
        let tag = if index == 0 { "th" } else { "td" };
        format!(
            "<tr>{}</tr>",
            cells.iter().map(|cell| format!("<{tag}>{}</{tag}>", escape(cell))).collect::<String>()
        )
    };
    let table: String = table(rows).iter().enumerate().map(line).collect();
    let sections = rows.chunk_by(|a, b| a.effect == b.effect).map(section).collect::<Result<String>>()?;
    Ok(format!(
        "<!doctype html><html lang=en><meta charset=utf-8><title>Feedback or compute?</title><style>{STYLE}</style>\
        <h1>Feedback or compute, on {}?</h1><p class=verdict>{}</p>\
        <p>Times are medians in milliseconds, ± half the interquartile range. CPU is the time to record a frame.</p>\
        <table>{table}</table>{sections}</html>",
        escape(device),
        escape(verdict)
    ))
}

fn section(rows: &[Row]) -> Result<String> {
    // The run in which the pictures differ most; among equals, the one whose particles are largest.
    let psnr = |row: &&Row| row.agreement.map_or(100.0, |agreement| agreement.psnr.min(60.0));
    let shown = rows.iter().min_by(|a, b| psnr(a).total_cmp(&psnr(b))).unwrap_or(&rows[0]);
    let mut pictures: Vec<_> = shown
        .sides
        .iter()
        .map(|side| (format!("{}, {} particles", path_name(side.path), side.alive), side.picture.clone()))
        .collect();
    if let [(_, a), (_, b)] = &pictures[..] {
        pictures.push((
            "their difference, 16 times as bright".into(),
            Picture::from_fn(a.width, a.height, |x, y| (a.at(x, y) - b.at(x, y)).abs() * 16.0),
        ));
    }
    let figure = |(caption, picture): &(String, Picture)| {
        Ok(format!(
            "<figure><img alt='{caption}' src='data:image/png;base64,{}'><figcaption>{caption}</figcaption></figure>",
            BASE64_STANDARD.encode(picture.png()?)
        ))
    };
    let plots = plot("simulate", rows, Side::simulate) + &plot("draw", rows, Side::draw);
    let figures = pictures.iter().map(figure).collect::<Result<String>>()?;
    Ok(format!(
        "<h2>{}</h2><div class=row>{plots}</div><div class=row>{figures}</div>",
        escape(&rows[0].effect)
    ))
}

/// Time against count, both on logarithmic axes.
fn plot(title: &str, rows: &[Row], time: fn(&Side) -> Time) -> String {
    let sides = || rows.iter().flat_map(|row| &row.sides);
    let across = Axis::new(sides().map(|side| side.alive as f64), [60.0, 480.0]);
    let up = Axis::new(sides().map(|side| time(side).median), [230.0, 30.0]);
    let mut shapes =
        format!("<text x=60 y=16 font-weight=bold>{title}, milliseconds against particles</text>");
    for (value, x) in across.ticks() {
        shapes += &format!(
            "<path d='M{x} 30V230' stroke=#ddd /><text x={x} y=246 text-anchor=middle>{value}</text>"
        );
    }
    for (value, y) in up.ticks() {
        shapes += &format!(
            "<path d='M60 {y}H480' stroke=#ddd /><text x=54 y={} text-anchor=end>{value}</text>",
            y + 4.0
        );
    }
    for (index, (first, color)) in rows[0].sides.iter().rev().zip(["#1f6fc5", "#d9730d"]).enumerate() {
        let mut own: Vec<_> = sides()
            .filter(|side| side.path == first.path)
            .map(|side| (across.place(side.alive as f64), time(side)))
            .collect();
        own.sort_by(|a, b| a.0.total_cmp(&b.0));
        let points: String = own.iter().map(|(x, time)| format!("{x},{} ", up.place(time.median))).collect();
        shapes += &format!("<polyline points='{points}' fill=none stroke={color} stroke-width=2 />");
        for (x, Time { median, spread }) in own {
            let [y, low, high] = [median, median - spread, median + spread].map(|value| up.place(value));
            shapes += &format!(
                "<circle cx={x} cy={y} r=3 fill={color} /><path d='M{x} {low}V{high}' stroke={color} />"
            );
        }
        shapes += &format!("<text x={} y=16 fill={color}>{}</text>", 430 - 70 * index, path_name(first.path));
    }
    format!("<svg width=510 height=260 role=img aria-label='{title} time'>{shapes}</svg>")
}

/// Runs over whole powers of ten.
struct Axis {
    powers: [i32; 2],
    pixels: [f64; 2],
}

impl Axis {
    fn new(values: impl Iterator<Item = f64>, pixels: [f64; 2]) -> Self {
        let powers: Vec<_> = values.map(|value| value.max(1e-4).log10()).collect();
        // A count a hair off a power of ten is not worth another decade.
        let low = (host::quantile(&powers, 0.0) + 0.05).floor() as i32;
        Self { powers: [low, ((host::quantile(&powers, 1.0) - 0.05).ceil() as i32).max(low + 1)], pixels }
    }

    fn place(&self, value: f64) -> f64 {
        let share = (value.max(1e-4).log10() - f64::from(self.powers[0]))
            / f64::from(self.powers[1] - self.powers[0]);
        (self.pixels[0] + share * (self.pixels[1] - self.pixels[0])).round()
    }

    fn ticks(&self) -> impl Iterator<Item = (f64, f64)> {
        (self.powers[0]..=self.powers[1])
            .map(|power| 10_f64.powi(power))
            .map(|value| (value, self.place(value)))
    }
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}

//! From an effect file's text to an [`Effect`], with errors that say where and what to type instead.

use std::ops::Range as Span;

use toml_edit::visit::{self, Visit};
use toml_edit::{Document, Item};

use crate::asset::{MAX_TEXT_BYTES, raw_byte};
use crate::effect::Effect;
use crate::suggest::nearest;
use crate::{Error, Result};

/// The format version that this release writes, and the newest that it reads.
pub const VERSION: i64 = 1;

/// The keys whose value is one of a few names, in any letter case.
const CHOICE_KEYS: [&str; 15] = [
    "space",
    "type",
    "direction",
    "on",
    "distribution",
    "anchor",
    "response",
    "side",
    "blend",
    "facing",
    "ease",
    "spacing",
    "landing",
    "alpha",
    "up",
];

/// The keys whose value is a whole number, which some writers spell as `500.0`.
const COUNT_KEYS: [&str; 6] = ["capacity", "columns", "rows", "places", "subdivisions", "resolution"];

const NOT_UNICODE: &str = "this line is not UTF-8: save the file as UTF-8";

/// Parses without validating, and without reading the files that the text names.
pub fn parse(text: &str) -> Result<Effect> {
    if text.len() as u64 > MAX_TEXT_BYTES {
        return Err(Error::effect(format!("has {} bytes, but the limit is {MAX_TEXT_BYTES}", text.len())));
    }
    let document = parse_toml(text)?;
    let version = check_version(&document)?;
    let mut spots = Spots::default();
    spots.visit_table(&document);
    if let Some(span) = spots.not_unicode {
        return Err(error_at(text, Some(span), NOT_UNICODE));
    }

    // These edits keep every offset, so the spans in errors still fit the user's text.
    let mut plain = text.to_owned();
    spots.choices.into_iter().for_each(|span| plain[span].make_ascii_lowercase());
    let zeros = spots.counts.into_iter().filter_map(|span| {
        let (whole, fraction) = text[span.clone()].split_once('.')?;
        fraction.bytes().all(|digit| digit == b'0').then_some(span.start + whole.len()..span.end)
    });
    zeros.chain([version]).for_each(|span| plain.replace_range(span.clone(), &" ".repeat(span.len())));
    toml_edit::de::from_str(&plain).map_err(|error| explain(&plain, error.span(), error.message()))
}

/// The line of the key that `path` leads to, or of the nearest one above it that is written.
pub fn locate(text: &str, path: &[String]) -> Option<usize> {
    let document = parse_toml(text).ok()?;
    let (mut item, mut span) = (document.as_item(), None);
    for step in path {
        let Some(inner) = step.parse::<usize>().map_or_else(|_| item.get(step), |index| item.get(index))
        else {
            break;
        };
        (item, span) = (inner, inner.span().or(span));
    }
    span.map(|span| line_of(text, span.start))
}

fn parse_toml(text: &str) -> Result<Document<&str>> {
    Document::parse(text).map_err(|error| {
        let line = error.span().and_then(|span| text.lines().nth(line_of(text, span.start) - 1));
        if let Some(cause) = line.and_then(stray_letter) {
            return error_at(text, error.span(), cause);
        }
        let has_path = line.is_some_and(|line| line.contains('\\'));
        let hint = if has_path { "; a path with backslashes goes in 'single quotes'" } else { "" };
        error_at(text, error.span(), format!("{}{hint}", error.message()))
    })
}

/// Names the first letter of a line that no editor shows to be wrong: a word processor's, or one of a code page.
fn stray_letter(line: &str) -> Option<String> {
    let mut quote = None;
    for letter in line.chars() {
        let meant = match (letter, quote) {
            _ if raw_byte(letter).is_some() => return Some(NOT_UNICODE.into()),
            ('#', None) => break,
            ('"' | '\'', _) if quote.is_none_or(|open| open == letter) => {
                quote = quote.xor(Some(letter));
                continue;
            }
            (_, Some(_)) | ('\0'..='\x7f', _) => continue,
            ('\u{a0}' | '\u{202f}', _) => "a no-break space: type a plain one",
            ('\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}', _) => {
                "an invisible character: delete it"
            }
            ('‘'..='‟' | '«' | '»', _) => "a curly quote: type a straight one",
            ('‐'..='―' | '−', _) => "a dash: type a hyphen for a minus",
            ('！'..='～', _) => "a full-width character: type the ASCII one",
            _ if letter.is_whitespace() => "a special space: type a plain one",
            _ => continue,
        };
        return Some(format!("U+{:04X} is {meant}", u32::from(letter)));
    }
    None
}

/// Returns the span of the whole `version = 1`, which is no part of the effect.
fn check_version(document: &Document<&str>) -> Result<Span<usize>> {
    let Some((key, item)) = document.get_key_value("version") else {
        let misspelt = document.iter().find(|(key, _)| strsim::jaro(&key.to_lowercase(), "version") > 0.85);
        let message = format!("`version` is missing: start the file with `version = {VERSION}`");
        return Err(error_at(
            document.raw(),
            misspelt.and_then(|(_, item)| item.span()).or(Some(0..0)),
            message,
        ));
    };
    let refuse = |message: String| Err(error_at(document.raw(), item.span(), message));
    match (item.as_float().or(item.as_integer().map(|whole| whole as f64)), key.span(), item.span()) {
        (Some(version), Some(key), Some(value)) if version == VERSION as f64 => Ok(key.start..value.end),
        (Some(version), ..) if version > VERSION as f64 => refuse(format!(
            "format version {version} is newer than this release, which reads up to {VERSION}"
        )),
        _ if item.is_str() => {
            refuse(format!("`version` is text in quotes, but must be the number {VERSION}"))
        }
        _ => refuse(format!("`version` must be the number {VERSION}")),
    }
}

/// The places in a text that need a look before it is deserialized.
#[derive(Default)]
struct Spots {
    choices: Vec<Span<usize>>,
    counts: Vec<Span<usize>>,
    not_unicode: Option<Span<usize>>,
}

impl<'doc> Visit<'doc> for Spots {
    fn visit_table_like_kv(&mut self, key: &'doc str, item: &'doc Item) {
        if CHOICE_KEYS.contains(&key) && item.is_str() {
            self.choices.extend(item.span());
        }
        if matches!(key, "report" | "channels") {
            let names = item.as_array().into_iter().flatten().filter(|name| name.is_str());
            self.choices.extend(names.filter_map(toml_edit::Value::span));
        }
        if COUNT_KEYS.contains(&key) && item.is_float() {
            self.counts.extend(item.span());
        }
        visit::visit_table_like_kv(self, key, item);
    }

    fn visit_string(&mut self, string: &'doc toml_edit::Formatted<String>) {
        if self.not_unicode.is_none() && string.value().chars().any(|letter| raw_byte(letter).is_some()) {
            self.not_unicode = string.span();
        }
    }
}

/// Rewords serde's "unknown field `a`, expected one of `b`, `c`", and passes other messages on.
fn explain(text: &str, span: Option<Span<usize>>, message: &str) -> Error {
    let what = match message.split('`').next() {
        Some("unknown field ") => "key",
        Some("unknown variant ") => "choice",
        _ => {
            return error_at(text, span, message.replace("f32", "a number").replace("u32", "a whole number"));
        }
    };
    let mut words = message.split('`').skip(1).step_by(2);
    let (word, choices) = (words.next().unwrap_or_default(), words.collect::<Vec<_>>());
    // Within a table that has a `type`, serde knows only where the table starts.
    let start = span.and_then(|span| Some(span.start + text.get(span.start..)?.find(word).unwrap_or(0)));
    let hint = nearest(word, choices.iter().copied());
    let all = if choices.len() > usize::from(!hint.is_empty()) {
        format!(" (all: {})", choices.join(", "))
    } else {
        String::new()
    };
    error_at(text, start.map(|start| start..start), format!("unknown {what} \"{word}\"{hint}{all}"))
}

fn error_at(text: &str, span: Option<Span<usize>>, message: impl Into<String>) -> Error {
    Error::Effect { file: None, line: span.map(|span| line_of(text, span.start)), message: message.into() }
}

fn line_of(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

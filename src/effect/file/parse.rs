//! From an effect file's text to an [`Effect`], with errors that say where and what to type instead.

use std::ops::Range as Span;

use toml_edit::visit::{self, Visit};
use toml_edit::{Document, DocumentMut, Item, Key, TableLike, Value};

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
    parse_past_errors(text, &mut Vec::new(), 0)
}

/// Parses as [`parse`] does, but leaves out each key that is unknown or has the wrong sort of value, and adds its error to
/// `errors`. It fails if the text is not TOML, or once there are `most` errors.
pub fn parse_past_errors(text: &str, errors: &mut Vec<Error>, most: usize) -> Result<Effect> {
    let plain = normalized(text)?;
    let (mut table, mut last_place) = (parse_toml(&plain)?.into_table(), None);
    loop {
        let error = match toml_edit::de::from_document(DocumentMut::from(table.clone())) {
            Ok(effect) => return Ok(effect),
            Err(error) => error,
        };
        let explained = explain(&plain, error.span(), error.message());
        let place = place_of(&plain, error.span(), error.message());
        if errors.len() >= most || !place.is_some_and(|place| remove_entry(&mut table, place)) {
            return Err(explained);
        }
        // Removing a key that its table needs is no further fault of the file's. That table is the next to fail.
        let is_consequence = error.message().starts_with("missing field") && place <= last_place;
        errors.extend((!is_consequence).then_some(explained));
        last_place = place;
    }
}

/// Removes the innermost key that is written at `place`, or whose value is. Returns whether there was one.
fn remove_entry(table: &mut dyn TableLike, place: usize) -> bool {
    let was_inside = table.iter_mut().any(|(_, item)| match item {
        Item::ArrayOfTables(tables) => tables.iter_mut().any(|table| remove_entry(table, place)),
        Item::Value(Value::Array(values)) => {
            values.iter_mut().filter_map(Value::as_inline_table_mut).any(|table| remove_entry(table, place))
        }
        item => item.as_table_like_mut().is_some_and(|table| remove_entry(table, place)),
    });
    let is_at_place = |(name, item): &(&str, &Item)| {
        [table.key(name).and_then(Key::span), item.span()]
            .into_iter()
            .flatten()
            .any(|span| span.contains(&place))
    };
    let name = table.iter().find(is_at_place).map(|(name, _)| name.to_owned());
    was_inside || name.and_then(|name| table.remove(&name)).is_some()
}

/// Checks the text's syntax and version, and rewrites what the deserializer would refuse but users may type.
fn normalized(text: &str) -> Result<String> {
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
    Ok(plain)
}

/// For each path, the line of the key that it leads to, or of the nearest one above it that is written.
pub fn locate(text: &str, paths: &[&[String]]) -> Vec<Option<usize>> {
    let document = Some(text).filter(|_| !paths.is_empty()).and_then(|text| parse_toml(text).ok());
    let line_starts = Vec::from_iter(text.match_indices('\n').map(|(offset, _)| offset + 1));
    let line = |path: &&[String]| {
        let (mut item, mut span) = (document.as_ref()?.as_item(), None);
        for step in *path {
            let Some(inner) = step.parse::<usize>().map_or_else(|_| item.get(step), |index| item.get(index))
            else {
                break;
            };
            (item, span) = (inner, inner.span().or(span));
        }
        span.map(|span| 1 + line_starts.partition_point(|&start| start <= span.start))
    };
    paths.iter().map(line).collect()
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
            self.choices.extend(names.filter_map(Value::span));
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
    let start = place_of(text, span, message);
    let hint = nearest(word, choices.iter().copied());
    let all = if choices.len() > usize::from(!hint.is_empty()) {
        format!(" (all: {})", choices.join(", "))
    } else {
        String::new()
    };
    error_at(text, start.map(|start| start..start), format!("unknown {what} \"{word}\"{hint}{all}"))
}

/// The offset in the text that one of serde's errors is about.
fn place_of(text: &str, span: Option<Span<usize>>, message: &str) -> Option<usize> {
    // Within a table that has a `type`, serde knows only where the table starts.
    let unknown_word = message.split('`').nth(1).filter(|_| message.starts_with("unknown "));
    let start = span?.start;
    Some(start + unknown_word.and_then(|word| text.get(start..)?.find(word)).unwrap_or(0))
}

fn error_at(text: &str, span: Option<Span<usize>>, message: impl Into<String>) -> Error {
    Error::Effect { file: None, line: span.map(|span| line_of(text, span.start)), message: message.into() }
}

fn line_of(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

//! Text files in the encodings that editors save, read and written back the same way.

use std::path::Path;

use super::Files;
use crate::{Error, Result};

pub const MAX_TEXT_BYTES: u64 = 1 << 20;

/// Bytes that are not UTF-8 stand as characters from here on, in a private-use plane. They belong to some
/// code page, and as they are allowed only in comments, there is no need to guess which.
const RAW_BYTES: u32 = 0x10_ff00;

#[derive(Clone, Copy, Default, PartialEq)]
enum Encoding {
    #[default]
    Utf8,
    Utf16Little,
    Utf16Big,
}

#[derive(Default)]
pub struct Text {
    /// With line feeds alone, and no byte-order mark.
    pub content: String,
    encoding: Encoding,
    has_mark: bool,
    has_returns: bool,
}

impl Text {
    pub fn read(files: Files, path: &Path) -> Result<Self> {
        Self::decode(&files.read(path, MAX_TEXT_BYTES)?).map_err(|error| error.in_file(path))
    }

    pub(super) fn decode(bytes: &[u8]) -> Result<Self> {
        let encoding = match bytes {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] => return Err(Error::effect("is not UTF-8 or UTF-16 text")),
            [0xff, 0xfe, ..] | [_, 0, ..] => Encoding::Utf16Little,
            [0xfe, 0xff, ..] | [0, _, ..] => Encoding::Utf16Big,
            _ => Encoding::Utf8,
        };
        let decoded = match encoding {
            Encoding::Utf8 => utf8_with_raw_bytes(bytes),
            Encoding::Utf16Little => utf16(bytes, u16::from_le_bytes)?,
            Encoding::Utf16Big => utf16(bytes, u16::from_be_bytes)?,
        };
        Ok(Self {
            content: decoded.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n"),
            encoding,
            has_mark: decoded.starts_with('\u{feff}'),
            has_returns: decoded.contains("\r\n"),
        })
    }

    pub fn encode(&self) -> Vec<u8> {
        let mark = if self.has_mark { "\u{feff}" } else { "" };
        let text =
            mark.to_owned() + &self.content.replace('\n', if self.has_returns { "\r\n" } else { "\n" });
        let utf8 = |letter: char| {
            raw_byte(letter).map_or_else(|| letter.to_string().into_bytes(), |byte| vec![byte])
        };
        match self.encoding {
            Encoding::Utf8 => text.chars().flat_map(utf8).collect(),
            Encoding::Utf16Little => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16Big => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }
}

/// The byte that a character stands for, if it was not UTF-8.
pub fn raw_byte(letter: char) -> Option<u8> {
    u32::from(letter).checked_sub(RAW_BYTES)?.try_into().ok()
}

fn utf8_with_raw_bytes(bytes: &[u8]) -> String {
    let stand_in = |&byte: &u8| char::from_u32(RAW_BYTES + u32::from(byte));
    bytes
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().filter_map(stand_in)))
        .collect()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (pairs, rest) = bytes.as_chunks();
    let text = char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<String, _>>();
    text.ok()
        .filter(|_| rest.is_empty())
        .ok_or_else(|| Error::effect("starts as UTF-16 text, but is not valid"))
}

//! Tidies an OBJ file into the statements that shape its faces, one on each line, as `tobj` needs them.

use std::fmt::Display;

use super::Geometry;
use crate::{Error, Result};

/// The most corners that one face may have. The time to cut a face into triangles can grow with their square.
const MAX_CORNERS: usize = 4096;
/// The lists that a face's corner points into, in the order in which it does so: each one's keyword and what it holds.
const LISTS: [(&str, &str); 3] = [("v", "vertex"), ("vt", "texture coordinate"), ("vn", "normal")];

#[derive(Default)]
pub struct Statements {
    pub text: String,
    pub has_vertices: bool,
    /// The files of materials that it names.
    pub libraries: Vec<String>,
    /// Each material that is taken up, with the number of the first face that has it.
    pub materials: Vec<(usize, String)>,
    faces: usize,
    /// The line of the file on which each statement starts.
    lines: Vec<usize>,
    /// How long each of the [`LISTS`] is so far.
    lengths: [i64; 3],
    /// The highest index into each of them, with its line. It may point ahead, so it is checked at the end.
    highest: [(i64, usize); 3],
    corners: u64,
}

impl Statements {
    pub fn of(file: &str) -> Result<Self> {
        let mut statements = Self::default();
        let (mut statement, mut start): (String, usize) = (String::new(), 1);
        for (line, number) in file.lines().chain([""]).zip(1..) {
            let line = line.split('#').next().unwrap_or_default().trim_end();
            // A backslash continues the statement on the next line.
            statement.extend([line.strip_suffix('\\').unwrap_or(line), " "]);
            if !line.ends_with('\\') {
                statements.add(&statement, start)?;
                statement.clear();
                start = number + 1;
            }
        }
        for (list, (index, line)) in statements.highest.into_iter().enumerate() {
            // Some exporters name texture coordinates or normals although they wrote none.
            if index > statements.lengths[list] && (list == 0 || statements.lengths[list] > 0) {
                return Err(damaged_at(line, format_args!("there is no {} {index}", LISTS[list].1)));
            }
        }
        Ok(statements)
    }

    /// The error for the last statement that was read before `unread`, which is the rest of [`text`](Self::text).
    pub fn fault_before(&self, unread: &[u8], cause: impl Display) -> Error {
        let statements_left = unread.iter().filter(|&&byte| byte == b'\n').count();
        self.lines
            .iter()
            .nth_back(statements_left)
            .map_or(Error::damaged(&cause), |&line| damaged_at(line, &cause))
    }

    fn add(&mut self, statement: &str, line: usize) -> Result<()> {
        let mut words = statement.split_whitespace();
        let keyword = words.next().unwrap_or_default();
        let rest = statement.trim_start()[keyword.len()..].trim();
        let refusal = |what: &str| {
            let message = format!("has {what} (`{keyword}`), which cannot be read: export it as polygons");
            Err(Error::Effect { file: None, line: Some(line), message })
        };
        let mut padding: &str = "";
        match keyword {
            "f" => self.note_face(words, line)?,
            // An old name for a face.
            "fo" => return self.add(&format!("f {rest}"), line),
            "mtllib" => {
                // It may list several, but a single name may have spaces.
                self.libraries.extend(rest.split_inclusive(".mtl ").map(|name| name.trim().to_owned()));
                return Ok(());
            }
            "usemtl" => {
                self.materials.push((self.faces, rest.to_owned()));
                return Ok(());
            }
            // The second coordinate may be left out.
            "vt" if words.count() == 1 => padding = "0",
            "v" | "vt" | "vn" | "o" | "g" => {}
            "surf" | "bsp" | "bzp" | "cdp" => return refusal("a free-form surface"),
            "call" => return refusal("another file included in it"),
            _ => return Ok(()),
        }
        LISTS
            .iter()
            .zip(&mut self.lengths)
            .for_each(|(list, length)| *length += i64::from(list.0 == keyword));
        self.has_vertices |= keyword == "v";
        self.text.extend([statement.trim_start(), padding, "\n"]);
        self.lines.push(line);
        Ok(())
    }

    fn note_face<'a>(&mut self, corners: impl Iterator<Item = &'a str> + Clone, line: usize) -> Result<()> {
        let count = corners.clone().count();
        if count > MAX_CORNERS {
            let message = format!("has a face of {count} corners, but the limit is {MAX_CORNERS}");
            return Err(Error::Effect { file: None, line: Some(line), message });
        }
        self.corners += count as u64;
        self.faces += usize::from(count >= 3);
        Geometry::check_size(self.corners, 0)?;
        for (word, list) in corners.flat_map(|corner| corner.split('/').zip(0..LISTS.len())) {
            let Ok(index) = word.parse::<i64>() else { continue };
            // A negative index counts back from here.
            if list == 0 && (index == 0 || index < -self.lengths[list]) {
                return Err(damaged_at(line, format_args!("there is no vertex {index}")));
            }
            if index > self.highest[list].0 {
                self.highest[list] = (index, line);
            }
        }
        Ok(())
    }
}

fn damaged_at(line: usize, cause: impl Display) -> Error {
    Error::Effect { file: None, line: Some(line), message: format!("is damaged: {cause}") }
}

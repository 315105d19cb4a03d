//! Suggestions for a misspelt name.

use std::path::{Path, PathBuf};

/// How many entries of a folder are compared with a name, so that a huge folder does not hold up an error.
const MAX_ENTRIES: usize = 10_000;

/// `; did you mean "…"?` with the closest of `choices`, or nothing if none is close.
pub fn nearest<'a>(word: &str, choices: impl IntoIterator<Item = &'a str>) -> String {
    closest(word, choices).map_or_else(String::new, question)
}

/// Suggests a file on disk whose path is close to a missing one, or returns nothing if there is none. The suggestion
/// starts after the last folder of the missing path that exists.
pub fn nearest_path(missing: &Path) -> String {
    let mended = || {
        let folder = missing.ancestors().find(|folder| folder.is_dir())?;
        let mut rest = PathBuf::new();
        for part in missing.strip_prefix(folder).ok()? {
            let entries = folder.join(&rest).read_dir().ok()?.take(MAX_ENTRIES).flatten();
            let names: Vec<String> =
                entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
            rest.push(closest(part.to_str()?, names.iter().map(String::as_str))?);
        }
        folder.join(&rest).is_file().then_some(rest)
    };
    mended().map_or_else(String::new, |rest| question(&rest.to_string_lossy().replace('\\', "/")))
}

fn question(choice: &str) -> String {
    format!("; did you mean \"{choice}\"?")
}

fn closest<'a>(word: &str, choices: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.to_lowercase().chars().take(64).collect();
    let close =
        choices.into_iter().filter_map(|choice| Some((slips(&word, &choice.to_lowercase())?, choice)));
    close.min().map(|(_, choice)| choice)
}

/// How many letters differ, if that is at most one in four, or one name is a good part of the other's start.
fn slips(word: &str, choice: &str) -> Option<usize> {
    let (lengths, slips) =
        ([word, choice].map(|name| name.chars().count()), strsim::osa_distance(word, choice));
    let (shorter, longer) = (lengths[0].min(lengths[1]), lengths[0].max(lengths[1]));
    let is_start = shorter >= 4 && (word.starts_with(choice) || choice.starts_with(word));
    (is_start || (slips <= (longer / 4).max(1) && slips < shorter)).then_some(slips)
}

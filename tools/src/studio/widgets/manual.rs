//! The tooltips, which are the rows of the format's manual.

use std::collections::HashMap;
use std::sync::LazyLock;

/// By a key and its table, as in `look.size`.
static ENTRIES: LazyLock<HashMap<String, String>> = LazyLock::new(|| {
    let mut entries = HashMap::new();
    for table in include_str!("../../../../docs/effect-format.md").replace('\r', "").split("\n\n") {
        let mut rows =
            table.lines().map(|line| Vec::from_iter(line.trim_matches('|').split('|').map(str::trim)));
        let Some((owner, headings)) =
            rows.next().and_then(|cells| Some((cells[0].strip_suffix(" key")?, cells)))
        else {
            continue;
        };
        for row in rows.skip(1) {
            let cell = |heading: &str| {
                headings
                    .iter()
                    .zip(&row)
                    .find(|(its, text)| **its == heading && !text.is_empty())
                    .map(|(_, text)| *text)
            };
            let facts = ["Unit", "Default", "Limits"]
                .into_iter()
                .filter_map(|heading| Some(format!("{heading}: {}.", cell(heading)?)));
            let Some(meaning) = cell("Meaning") else { continue };
            let text = plain(format!("{meaning}\n{}", Vec::from_iter(facts).join(" ")).trim());
            for key in row[0].split('`').skip(1).step_by(2) {
                entries
                    .entry(format!("{}.{key}", owner.to_lowercase().replace('-', "_")))
                    .or_insert_with(|| text.clone());
            }
        }
    }
    entries
});

/// A key's meaning, unit and default.
pub fn explain(key: &str) -> Option<&'static str> {
    ENTRIES.get(key).map(String::as_str)
}

/// Without the marks of links and of code.
fn plain(markdown: &str) -> String {
    let mut text = markdown.replace('`', "");
    while let Some(middle) = text.find("](") {
        let end = text[middle..].find(')').map_or(text.len(), |length| middle + length + 1);
        text.replace_range(middle..end, "");
        if let Some(start) = text[..middle].rfind('[') {
            text.remove(start);
        }
    }
    text
}

//! Suggestions for a misspelt name.

/// `; did you mean "…"?` with the closest of `choices`, or nothing if there are none.
pub fn nearest<'a>(word: &str, choices: impl IntoIterator<Item = &'a str>) -> String {
    let word: String = word.to_lowercase().chars().take(64).collect();
    let likeness = |choice: &str| strsim::jaro_winkler(&word, &choice.to_lowercase());
    let best = choices.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    best.map_or_else(String::new, |choice| format!("; did you mean \"{choice}\"?"))
}

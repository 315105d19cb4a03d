//! Suggestions for a misspelt name.

/// `; did you mean "…"?` with the closest of `choices`, or nothing if none is close.
pub fn nearest<'a>(word: &str, choices: impl IntoIterator<Item = &'a str>) -> String {
    let word: String = word.to_lowercase().chars().take(64).collect();
    let close =
        choices.into_iter().filter_map(|choice| Some((slips(&word, &choice.to_lowercase())?, choice)));
    close.min().map_or_else(String::new, |(_, choice)| format!("; did you mean \"{choice}\"?"))
}

/// How many letters differ, if that is at most one in four, or one name is a good part of the other's start.
fn slips(word: &str, choice: &str) -> Option<usize> {
    let (lengths, slips) =
        ([word, choice].map(|name| name.chars().count()), strsim::osa_distance(word, choice));
    let (shorter, longer) = (lengths[0].min(lengths[1]), lengths[0].max(lengths[1]));
    let is_start = shorter >= 4 && (word.starts_with(choice) || choice.starts_with(word));
    (is_start || (slips <= (longer / 4).max(1) && slips < shorter)).then_some(slips)
}

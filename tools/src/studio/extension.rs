//! The extensions of file names that the user types or picks.

use std::path::{Path, PathBuf};

/// Adds an extension, unless the name already ends in it. Nothing else after a dot is taken for one, so `fire.v2`
/// keeps its `v2`.
pub fn ending_in(path: &Path, extension: &str) -> PathBuf {
    if has_extension(path, extension) { path.into() } else { path.with_added_extension(extension) }
}

pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|its| its.eq_ignore_ascii_case(extension))
}

#[test]
fn an_extension_is_added_once_and_other_dots_are_kept() {
    for (typed, expected) in
        [("mine", "mine.toml"), ("a.v2", "a.v2.toml"), ("A.TOML", "A.TOML"), ("a.b/c", "a.b/c.toml")]
    {
        assert_eq!(ending_in(Path::new(typed), "toml"), Path::new(expected));
    }
}

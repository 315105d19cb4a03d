//! Keeps the files that are written from the library's declarations up to date.

/// Fails unless a file of the project has this text. With `UPDATE_GENERATED` set, as by `scripts/generate`, it writes the file first.
pub fn assert_current(path: &str, text: &str) {
    let file = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    if std::env::var_os("UPDATE_GENERATED").is_some() {
        assert!(std::fs::write(&file, text).is_ok(), "{path} cannot be written");
    }
    assert!(
        std::fs::read_to_string(file).is_ok_and(|found| found == text),
        "{path} is out of date: run scripts/generate"
    );
}

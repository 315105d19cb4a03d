//! Checking a file: all that loading it would refuse, each fault with its line and its key.

use std::fs;

use ash_particles::{Effect, Error};

use crate::support::*;

const OPEN_MESH: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
const POINT_MESH: &str = "v 0 0 0\nv 0 0 0\nv 0 0 0\nf 1 2 3\n";

/// Fails unless the file has an error on each line that has a comment, which the error's message holds, and no other.
#[track_caller]
fn assert_errors_as_commented(text: &str) {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in [("a.toml", text), ("open.obj", OPEN_MESH), ("point.obj", POINT_MESH)] {
        fs::write(folder.path().join(name), content).unwrap();
    }
    let errors = Effect::check_file(folder.path().join("a.toml")).unwrap_err();
    let expected = Vec::from_iter(
        (1..).zip(text.lines()).filter_map(|(line, text)| Some((line, text.split_once(" # ")?.1))),
    );
    let is_as_expected = |(error, &(expected, words)): (&Error, &(usize, &str))| {
        matches!(error, Error::Effect { file: Some(file), line, message, .. }
            if file.ends_with("a.toml") && *line == Some(expected) && message.contains(words))
    };
    assert!(
        errors.len() == expected.len() && errors.iter().zip(&expected).all(is_as_expected),
        "{errors:#?}"
    );
}

#[test]
fn every_broken_rule_is_reported_once() {
    assert_errors_as_commented(
        "version = 1
         capacity = 0 # `capacity`
         looping = true # needs a `duration`
         [[kind]]
         life = -1 # `life`
         birth.rate = -5 # `birth.rate`
         birth.parent.kind = 'nobody' # unknown kind
         motion.drag = -1 # `motion.drag`
         motion.wind = [1, 0, 0]
         look.color = [1e9, 1e9, 1, 1] # `look.color`
         look.sprites = ['billow']
         look.flipbook = { columns = 0, rows = 4, random = true } # `look.flipbook.columns`
         [[kind]]
         name = 'second'
         scale_by.size = 'power' # unknown parameter
         motion.colliders = [
             { bounce = 2 }, # `motion.colliders.0.bounce`
             { friction = -1 }, # `motion.colliders.1.friction`
         ]",
    );
}

#[test]
fn keys_that_cannot_be_parsed_hide_no_other_error_and_cause_none() {
    assert_errors_as_commented(
        "version = 1
         durration = 2 # unknown key \"durration\"
         looping = true
         [[kind]]
         life = 'long' # invalid type
         birth.rate = -5 # `birth.rate`
         birth.shape = { type = 'ball', radus = 1 } # unknown key \"radus\"
         motion.forces = [
             { type = 'vortx' }, # unknown choice \"vortx\"
             { strenght = 1 }, # unknown key \"strenght\"
         ]
         [kind.look]
         sise = 1 # unknown key \"sise\"
         size_over_life = [{ at = 0 }] # missing field `value`
         lit = 2 # `look.lit`
         [[kind]]
         name = 'second'
         [kind.looks] # unknown key \"looks\"
         size = 1
         [kind.birth.shape]
         type = 'cone'
         angel = 5 # unknown key \"angel\"",
    );
}

#[cfg(feature = "meshes")]
#[test]
fn what_only_loading_would_find_is_reported_beside_the_rest() {
    assert_errors_as_commented(
        "version = 1
         [[kind]]
         birth.shape = { type = 'mesh', file = 'open.obj', on = 'inside' } # `birth.shape.file`
         motion.colliders = [
             { shape = { type = 'mesh', file = 'open.obj', resolution = 16 } },
             { shape = { type = 'mesh', file = 'point.obj' } }, # `motion.colliders.1.shape.file`
         ]
         [[kind]]
         name = 'second'
         look.mesh = 'gone.obj' # gone.obj
         look.size = -1 # `look.size`",
    );
}

#[test]
fn a_file_that_passes_is_the_effect_that_is_read_from_it() {
    for name in Effect::shipped_names() {
        let path = format!("{}/effects/{name}.toml", env!("CARGO_MANIFEST_DIR"));
        assert_eq!(Effect::check_file(&path).unwrap(), Effect::from_file(&path).unwrap());
    }
}

#[test]
fn however_its_keys_are_spoiled_a_file_fails_its_check_just_when_it_fails_to_load() {
    let (folder, mut random) = (tempfile::tempdir().unwrap(), Random(19));
    let path = folder.path().join("a.toml");
    let spoilers = ["-1", "0", "1e30", "nan", "inf", "4000000000", "'x'", "[]", "{}", "[3, 1]", "true"];
    for _ in 0..300 {
        let name =
            random.pick(&["campfire", "gunfire", "leaves", "lightning", "lit_smoke", "missiles", "sword"]);
        let text = fs::read_to_string(format!("{}/effects/{name}.toml", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let mut spoil = |line: &str| match line.split_once(" = ") {
            Some((key, value)) if !value.ends_with(['[', ',']) && random.below(25) == 0 => {
                format!("{key} = {}\n", random.pick(&spoilers))
            }
            _ => format!("{line}\n"),
        };
        fs::write(&path, String::from_iter(text.lines().map(&mut spoil))).unwrap();
        match (Effect::from_file(&path), Effect::check_file(&path)) {
            (Ok(read), Ok(checked)) => assert_eq!(read, checked),
            (Err(first), Err(all)) => {
                assert!(all.iter().any(|error| error.to_string() == first.to_string()), "{first}\n{all:#?}")
            }
            (read, checked) => panic!("{:?}, but {:?}", read.err(), checked.err()),
        }
    }
}

//! Quick, seeded fuzzing of every parser, and the inputs that longer fuzzing has found.

use crate::encodings::{gzip, tar};
use crate::exercise::exercise;
use crate::files_in;
use crate::seed::seeded;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::TestRunner;
use std::cell::Cell;

const PIECES: &[&str] = &[
    "(",
    ")",
    "{",
    "}",
    "[",
    "]",
    ",",
    ":",
    ".",
    "+",
    "-",
    "/",
    "*",
    "!",
    "\"",
    "\\",
    "#",
    "@",
    "\n",
    "\r",
    " ",
    "\0",
    "0",
    "1",
    "4294967296",
    "1e400",
    "1/0",
    "é",
    "😀",
    "\u{301}",
    "|||",
    "|[a]|",
    "tau",
    "Main",
    "flat(",
    "when(",
    "hide {leave} in",
    "delay(1)",
    "state 1",
    "action",
    "init",
    "des",
    "* s1",
];

fn samples(folder: &str) -> Vec<Vec<u8>> {
    let plain = files_in(folder).into_iter().map(|file| std::fs::read(file).unwrap());
    plain.flat_map(|bytes| [gzip(&bytes), tar(&bytes), bytes.clone(), bytes.clone(), bytes.clone(), bytes]).collect()
}

#[test]
fn each_find_of_the_fuzzers_stays_mended() {
    for file in files_in("tests/finds") {
        exercise(&std::fs::read(file).unwrap());
    }
}

#[test]
fn a_changed_file_gives_a_model_or_an_error() {
    try_changes("tests/samples", 250);
}

#[test]
fn so_does_changed_prism_or_jani() {
    try_changes("tests/guarded", 100);
}

#[test]
fn so_does_a_changed_text_with_formulas() {
    try_changes("tests/formulas", 250);
}

fn try_changes(folder: &str, least_models: usize) {
    let edits = prop::collection::vec((any::<Index>(), 0..6usize, select(PIECES)), 1..4);
    let cut = prop::option::weighted(0.1, any::<Index>());
    let (models, others) = (Cell::new(0), Cell::new(0));
    let outcome =
        TestRunner::new(seeded(6000)).run(&(select(samples(folder)), edits, cut), |(mut bytes, edits, cut)| {
            for (at, length, piece) in edits {
                let start = at.index(bytes.len());
                bytes.splice(start..bytes.len().min(start + length), piece.bytes());
            }
            bytes.truncate(cut.map_or(usize::MAX, |at| at.index(bytes.len())));
            let kind = if exercise(&bytes) > 0 { &models } else { &others };
            kind.set(kind.get() + 1);
            Ok(())
        });
    outcome.unwrap();

    assert!(
        models.get() >= least_models && others.get() >= 2500,
        "{models:?} files still held a model, and {others:?} did not"
    );
}

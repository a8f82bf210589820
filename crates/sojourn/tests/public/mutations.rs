//! Quick, seeded fuzzing of every parser, and the inputs that longer fuzzing has found.

use crate::encodings::{gzip, tar};
use crate::exercise::exercise;
use crate::files_in;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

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

fn samples() -> Vec<Vec<u8>> {
    let plain = files_in("tests/samples").into_iter().map(|file| std::fs::read(file).unwrap());
    plain.flat_map(|bytes| [gzip(&bytes), tar(&bytes), bytes.clone(), bytes.clone(), bytes.clone(), bytes]).collect()
}

#[test]
fn each_find_of_the_fuzzers_stays_mended() {
    files_in("tests/finds").into_iter().for_each(|file| exercise(&std::fs::read(file).unwrap()));
}

proptest! {
    #![proptest_config(Config { cases: 6000, rng_seed: RngSeed::Fixed(2015), failure_persistence: None, ..Config::default() })]
    #[test]
    fn a_changed_file_gives_a_model_or_an_error(
        mut bytes in select(samples()),
        edits in prop::collection::vec((any::<Index>(), 0..6usize, select(PIECES)), 1..4),
        cut in prop::option::weighted(0.1, any::<Index>()),
    ) {
        for (at, length, piece) in edits {
            let start = at.index(bytes.len());
            bytes.splice(start..bytes.len().min(start + length), piece.bytes());
        }
        bytes.truncate(cut.map_or(usize::MAX, |at| at.index(bytes.len())));
        exercise(&bytes);
    }
}

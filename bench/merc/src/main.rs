//! `merc-peer FILE.aut METHOD` prints the size of MERC's quotient and the seconds that it took, as JSON.

use merc_lts::{LTS, read_mcrl2_aut};
use merc_reduction::{Equivalence, reduce_lts};
use merc_utilities::Timing;
use std::time::Instant;

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [path, method] = &arguments[..] else { panic!("usage: merc-peer FILE.aut METHOD") };
    let equivalence = match method.as_str() {
        "strong" => Equivalence::StrongBisim,
        "strong-naive" => Equivalence::StrongBisimNaive,
        "weak" => Equivalence::WeakBisim,
        "weak-parallel" => Equivalence::WeakBisimParallel,
        "weak-sigref" => Equivalence::WeakBisimSigref,
        "weak-sigref-naive" => Equivalence::WeakBisimSigrefNaive,
        other => panic!("MERC has no method {other}"),
    };
    let lts = read_mcrl2_aut(std::fs::File::open(path).expect("the file opens")).expect("the file is .aut");
    let start = Instant::now();
    // `true` lets the weak methods take the branching quotient first, which is their fastest form.
    let quotient = reduce_lts(lts, equivalence, true, &Timing::new());
    println!(r#"{{"states": {}, "seconds": {}}}"#, quotient.num_of_states(), start.elapsed().as_secs_f64());
}

//! Why a match holds at every duration, in a sentence.

use super::Narrator;
use super::phrases::list;
use super::prose::{Prose, say};
use crate::evidence::{Fact, Grounds, Rounds};
use sojourn_base::number::Q;

/// So many loops are told one by one.
const MOST_LOOPS: usize = 3;

/// "takes 343 and ends with probability 1/51".
fn round(rounds: &Rounds) -> Prose {
    let durations = list(rounds.keys().map(|duration| Prose::from(&duration)).collect());
    say!["takes ", durations, " and ends with probability ", &(&Q::ONE - &rounds.mass())]
}

impl Narrator<'_> {
    /// A fact, and then its grounds if it has any.
    pub fn tell_with(&self, fact: &Fact, grounds: Option<&Grounds>) -> Prose {
        let Some(grounds) = grounds else { return self.tell(fact) };
        let why = match grounds {
            Grounds::StronglyBisimilar => "the two are strongly bisimilar".into(),
            Grounds::Loops(loops) => match &loops[..] {
                [only] => say!["each round ", round(only), ", on both sides"],
                _ if loops.len() > MOST_LOOPS => say!["both have the same ", loops.len(), " loops, round for round"],
                _ => {
                    let each =
                        Prose::joined(loops.iter().map(round).collect(), "; in another, it ", "; in another, it ");
                    say!["both have the same loops. In one, each round ", each]
                }
            },
            Grounds::Stepwise { is_summed: false } => "apart from hidden steps, the two match delay for delay".into(),
            Grounds::Stepwise { is_summed: true } => {
                "once delays in a row are added up, the two match step for step".into()
            }
            Grounds::Laws => "from choice to choice, their durations have the same generating function".into(),
            Grounds::Horizon(horizon) => say![
                "their probabilities follow linear recurrences, so sides that agree up to ",
                horizon,
                ", as these do, cannot part later"
            ],
            Grounds::Recurrence(horizon) => {
                say!["by the time ", horizon, " their running delays are where they were before, and all repeats"]
            }
        };
        say![self.tell(fact), " This holds however long they wait: ", why].sentence()
    }
}

//! A whole story in a few sentences.

use super::{Narrator, capitalised, list};
use crate::evidence::Duel;

/// A summary tells at most this many steps one by one.
const MOST_STEPS: usize = 3;

impl Narrator<'_> {
    /// Steps in which neither side has a say shrink to "After `a` and `b`, …".
    pub fn summary(&self, story: &[Duel]) -> String {
        let is_forced = |duel: &Duel| duel.cause().is_some() && duel.gap.as_ref().is_some_and(|gap| gap.is_forced);
        let mut scenes: Vec<&[Duel]> = story.split_inclusive(|duel| !is_forced(duel)).collect();
        let mut sentences = Vec::new();
        if scenes.len() > MOST_STEPS {
            let skipped: usize = scenes.drain(..=scenes.len() - MOST_STEPS).map(<[Duel]>::len).sum();
            let [first, second] = self.names(story[skipped - 1].cause().unwrap_or_default());
            let steps = self.steps(&story[..skipped]);
            sentences.push(format!("Through {steps} the two sides can come apart, as into {first} and {second}."));
        }
        for (last, forced) in scenes.into_iter().filter_map(<[Duel]>::split_last) {
            let pair = [last.challenge.start, last.answer.start];
            sentences.push(match forced {
                [] => self.sentence(last),
                _ => {
                    let opening = if sentences.is_empty() { "after" } else { "then, after" };
                    capitalised(&format!(
                        "{opening} {}, {}",
                        self.steps(forced),
                        self.clauses(last, &self.side_names(pair))
                    ))
                }
            });
        }
        sentences.join(" ")
    }

    fn steps(&self, duels: &[Duel]) -> String {
        let noun = |same: &[Duel]| match (self.phrases(same[0].label).1.replace("the same", "some"), same.len()) {
            (noun, 1) => noun,
            (noun, count) => format!("{noun} ({count} times)"),
        };
        list(duels.chunk_by(|a, b| a.label == b.label).map(noun).collect())
    }
}

//! The search for a word with a statistic in which the two roots differ; see [`TraceProduct`].

use super::TraceProduct;
use crate::Arena;
use sojourn_base::automaton::{LabelId, State};
use sojourn_base::budget::{Meter, Work, cost, share};
use sojourn_base::collections::{Interner, Map, Sorting};
use sojourn_base::number::Q;
use sojourn_base::solve::{Moments, least_durations};

/// Words that reach the same set of states may do so with other probabilities, so this many of them are extended.
const WORDS_TO_A_SET: usize = 2;
const MOST_WORDS: usize = 2000;
/// The probability, the mean, and the second moment.
const MOMENTS: usize = 3;

type LabelWord = Vec<LabelId>;

/// A word, and a statistic of it in which the roots differ.
#[derive(Clone)]
pub struct Probe {
    pub word: LabelWord,
    pub reading: Reading,
}

/// The statistic, for each state of the word's trace product.
#[derive(Clone)]
pub enum Reading {
    /// The least duration of the last span, if the word can be shown at all.
    Least(Vec<Option<Q>>),
    /// The word's probability and the moments of its last span, up to the first in which the roots differ.
    Moments(Moments),
}

/// Tries words breadth first, by a subset construction. The arena must be that of [`super::Method::PLAIN`].
pub fn find_probe(arena: &Arena, meter: &mut Meter) -> Work<Option<Probe>> {
    let (mut level, mut visits) = (vec![(LabelWord::new(), arena.roots().to_vec())], Map::default());
    let (mut put_off, mut count, mut affords_moments) = (Vec::new(), 0, true);
    while count < MOST_WORDS && !(level.is_empty() && put_off.is_empty()) {
        let mut words = Vec::new();
        for (word, states) in std::mem::take(&mut level) {
            for (label, targets) in next_labels(arena, &states, meter)? {
                let longer = [&word[..], &[label]].concat();
                let visits: &mut usize = visits.entry(targets.clone()).or_default();
                *visits += 1;
                level.extend((*visits <= WORDS_TO_A_SET).then(|| (longer.clone(), targets)));
                words.extend(longer.contains(&LabelId::SPAN).then_some(longer));
            }
        }
        // A word that ends in a wait says less than one that goes on, so it is put off by one level.
        let ends_in_time =
            |word: &LabelWord| word.last().is_some_and(|&last| arena.automaton.labels[last].takes_time());
        let (timed, mut words): (Vec<LabelWord>, Vec<LabelWord>) = words.into_iter().partition(ends_in_time);
        words.append(&mut std::mem::replace(&mut put_off, timed));
        words.truncate(MOST_WORDS - count);
        count += words.len();
        if let Some(probe) = first_reading(arena, &words, &least, meter)? {
            return Ok(Some(probe));
        }
        // Exact moments of a large loop can be huge numbers, while least durations stay cheap.
        if affords_moments {
            match meter.attempt(meter.share(share::MOMENTS), |meter| first_reading(arena, &words, &moments, meter))? {
                Some(None) => {}
                Some(probe) => return Ok(probe),
                None => affords_moments = false,
            }
        }
    }
    Ok(None)
}

/// Gives a reading only if the roots differ in it.
type ReadingMethod = dyn Fn(&TraceProduct, &mut Meter) -> Work<Option<Reading>>;

fn first_reading(
    arena: &Arena,
    words: &[LabelWord],
    statistic: &ReadingMethod,
    meter: &mut Meter,
) -> Work<Option<Probe>> {
    for word in words {
        if let Some(reading) = statistic(&TraceProduct::new(arena, word, meter)?, meter)? {
            return Ok(Some(Probe { word: word.clone(), reading }));
        }
    }
    Ok(None)
}

fn least(TraceProduct { automaton, goal, .. }: &TraceProduct, meter: &mut Meter) -> Work<Option<Reading>> {
    let least = least_durations(automaton, &automaton.incoming(|_| true), goal, |_, _| true, meter)?;
    let [left, right] = automaton.roots();
    Ok((least[left] != least[right]).then_some(Reading::Least(least)))
}

fn moments(TraceProduct { automaton, goal, .. }: &TraceProduct, meter: &mut Meter) -> Work<Option<Reading>> {
    let (mut moments, [left, right]) = (Moments::new(automaton, goal), automaton.roots());
    for order in 0..MOMENTS {
        moments.extend(automaton, goal, meter)?;
        if moments.rows[order][left] != moments.rows[order][right] {
            return Ok(Some(Reading::Moments(moments)));
        }
    }
    Ok(None)
}

/// Each label that these states can show next, with the states that it leads to.
fn next_labels(arena: &Arena, states: &[State], meter: &mut Meter) -> Work<Vec<(LabelId, Vec<State>)>> {
    let (automaton, mut passed, mut shown) = (&arena.automaton, Interner::from_iter(states.to_vec()), Vec::new());
    for at in 0.. {
        let Some(&state) = passed.get_index(at) else { break };
        let is_in_tree = arena.is_internal(state);
        for transition in automaton.transitions(state) {
            meter.pay(cost::OBSERVE, automaton.branches(transition).len())?;
            let label = automaton.label_id(transition);
            if label != LabelId::TAU && is_in_tree == (label == LabelId::SPAN) {
                shown.extend(automaton.successors(transition).map(|next| (label, next)));
            } else {
                passed.extend(automaton.successors(transition));
            }
        }
    }
    shown.order();
    shown.dedup();
    Ok(shown.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, same.iter().map(|it| it.1).collect())).collect())
}

//! A hashed initial partition for lumping a Markov chain (colour refinement), which needs no sorting and no fractions.
//!
//! Each state has a *colour*, a number modulo a prime. The first is a hash of its labels. Each sweep hashes the colour
//! with the expected colour after the state's race. Bisimilar states always get the same colour. Other states may
//! collide, so exact refinement must follow.

use crate::automaton::{Automaton, State};
use crate::budget::{Meter, Work, cost};
use crate::collections::{Lists, Map};
use crate::number::PRIME;

/// Counting the colours costs as much as a sweep, so it is done only once in this many sweeps.
const SWEEPS_TO_A_COUNT: usize = 4;
/// Sweeps go on while the number of colours grows by half, or by one for every this many states.
const STATES_TO_A_COLOUR: usize = 128;

/// Each state's colour, numbered from 0 without gaps. Empty if the automaton has `tau`, no rates or no branching.
pub(super) fn colours(automaton: &Automaton, meter: &mut Meter) -> Work<Vec<(State, u32)>> {
    let is_chain = automaton.has_chance() && automaton.has_rates() && !automaton.has_any_tau();
    let Some(residues) = is_chain.then(|| automaton.numbers.residues()).flatten() else { return Ok(Vec::new()) };
    let mut races = Lists::default();
    for state in automaton.states() {
        let branches = automaton.timed_transition(state).map_or(&[][..], |transition| automaton.branches(transition));
        races.push(branches.iter().map(|branch| (branch.state, residues[branch.weight])));
    }
    let mut colours: Vec<u32> = automaton.states().map(|state| first_colour(automaton, state)).collect();
    let mut numbers = Map::default();
    loop {
        for _ in 0..SWEEPS_TO_A_COUNT {
            meter.pay(cost::COLOURS, races.items().len() + races.len())?;
            colours = races.iter().zip(&colours).map(|(race, &own)| next_colour(own, race, &colours)).collect();
        }
        let before = numbers.len();
        numbers.clear();
        for &colour in &colours {
            let next = numbers.len() as u32;
            numbers.entry(colour).or_insert(next);
        }
        if numbers.len() <= before + (before / 2).min(automaton.len() / STATES_TO_A_COLOUR) {
            return Ok(automaton.states().map(|state| (state, numbers[&colours[state]])).collect());
        }
    }
}

/// A hash of the set of the state's labels. Transitions are sorted by label, so repeats are adjacent.
fn first_colour(automaton: &Automaton, state: State) -> u32 {
    let (mut colour, mut last) = (0, None);
    for label in automaton.transitions(state).map(|transition| automaton.label_id(transition)) {
        if last.replace(label) != Some(label) {
            colour = hash(colour, label.0.into());
        }
    }
    colour
}

fn next_colour(own: u32, race: &[(State, u32)], colours: &[u32]) -> u32 {
    let terms = race.iter().map(|&(next, weight)| u64::from(colours[next]) * u64::from(weight));
    // 2^31 is 1 modulo the prime, so this keeps the sum small without dividing.
    hash(own, terms.map(|term| (term >> 31) + (term & PRIME)).sum::<u64>() % PRIME)
}

/// A hash of 31 bits.
fn hash(colour: u32, number: u64) -> u32 {
    let spread = (u64::from(colour) << 32 | number).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((spread ^ spread >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 33) as u32
}

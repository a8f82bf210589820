//! Timed weak bisimilarity, decided as weak bisimilarity of a finite automaton.
//!
//! Call a state *idle* if, by `tau` transitions, it can reach neither an action nor a state that stops time. A moment
//! inside a delay is idle too. The *level* of either is the least time that must pass before a state that is not idle
//! is reached. Equivalent moments have the same level, and nothing happens between the levels of idle states. So it is
//! enough to cut each delay at those levels, and to label each piece with the level at which it starts. The cost
//! depends on the number of delays, and never on their sizes.

use crate::{Arena, Moment, Pair};
use sojourn_base::automaton::{Automaton, Builder, Label, Network, Product, Rest, State};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::{Interner, Sorting};
use sojourn_base::number::Q;
use sojourn_base::solve::{least_durations, reaching};

/// Why a model is not a timed labelled transition system, which Section 4 of the paper requires.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Obstacle {
    Rate,
    Chance,
}

/// **Definition 4.1, timed labelled transition system.** Each action leads to one state, and time passes by fixed
/// delays, in one way from each state, and not while a `tau` is on offer. A delay can be cut into shorter ones.
///
/// The language allows one delay in a state and drops it beside a `tau`, and [`cut_delays`] makes the parts. This looks
/// for the remaining obstacles among the reachable states: a rate, or a transition with several branches.
pub fn obstacle(network: &Network, meter: &mut Meter) -> Work<Option<Obstacle>> {
    let of =
        |a: &Automaton| a.has_rates().then_some(Obstacle::Rate).or_else(|| a.has_chance().then_some(Obstacle::Chance));
    let suspected = network.automata().find_map(of);
    if suspected.is_none() || network.as_sequential().is_some() {
        return Ok(suspected);
    }
    for bound in (1..).map(|power| 8usize.saturating_pow(power)) {
        let mut product = Product::new(network).up_to_symmetry();
        product.start();
        let is_whole = product.explore(bound, meter)?;
        let found = of(&product.finish().0);
        if found.is_some() || is_whole {
            return Ok(found);
        }
    }
    Ok(None)
}

/// **Definition 4.2, timed weak bisimulation.** An action is answered by the same action with `tau`s around it, and a
/// `tau` by any number of them. A delay of t is answered by delays that add up to t, with `tau`s between them.
///
/// Two states are timed weakly bisimilar exactly if they are weakly bisimilar in this arena.
pub fn arena(pair: Pair, meter: &mut Meter) -> Work<Arena> {
    // Unrolling counts delays, which `timed` may cut up. So only a pair without fixed delays is unrolled.
    let reach = pair.reach.filter(|_| pair.rest == Rest::Loops);
    let mut arena = Arena::of_transitions(Pair { rest: Rest::NoLoops, reach, ..pair }, meter)?;
    (arena.automaton, arena.moments, arena.cuts) = cut_delays(&arena.automaton, meter)?;
    Ok(arena)
}

/// Each state's level; `None` if time passes for ever and nothing else happens.
fn levels(automaton: &Automaton, meter: &mut Meter) -> Work<Vec<Option<Q>>> {
    let incoming = automaton.incoming(|transition| !matches!(automaton.label(transition), Label::Action(_)));
    let by_tau = |marked| reaching(&incoming, marked, |_, transition| automaton.is_tau(transition));
    let can_wait = by_tau(automaton.states().map(|state| automaton.timed_transition(state).is_some()).collect());

    let not_idle = by_tau(automaton.states().map(|state| automaton.offers_action(state) || !can_wait[state]).collect());
    least_durations(automaton, &incoming, &not_idle, |_, _| true, meter)
}

/// Replaces delays by countdowns. States keep their numbers, and the moments at which delays are cut follow them.
/// Returns the automaton, those moments, and the levels of the cuts.
pub(crate) fn cut_delays(automaton: &Automaton, meter: &mut Meter) -> Work<(Automaton, Vec<Moment>, Vec<Q>)> {
    let levels = levels(automaton, meter)?;
    let mut cuts: Vec<&Q> = levels.iter().flatten().collect();
    cuts.order();
    cuts.dedup();
    let (mut builder, mut moments) = (Builder::like(automaton), Interner::<(usize, State)>::default());
    let count_down = |from: Option<Q>, target: State, builder: &mut Builder, moments: &mut Interner<_>| {
        let next_cut = from.as_ref().map(|from| cuts.partition_point(|&cut| cut < from) - 1);
        let next = match next_cut.filter(|&cut| Some(cuts[cut]) != levels[target].as_ref()) {
            Some(cut) => State::new(automaton.len() + moments.insert_full((cut, target)).0),
            None => target,
        };
        let label = builder.labels.intern(Label::Countdown(from));
        builder.sure_transition(label, next);
    };
    for state in automaton.states() {
        for transition in automaton.transitions(state) {
            let target = automaton.branches(transition)[0].state;
            match automaton.label(transition) {
                Label::Delay(length) => {
                    count_down(levels[target].as_ref().map(|level| level + length), target, &mut builder, &mut moments);
                }
                _ => builder.sure_transition(automaton.label_id(transition), target),
            }
        }
        builder.end_state_within(0, meter)?;
    }
    let mut described = Vec::new();
    while let Some(&(cut, target)) = moments.get_index(described.len()) {
        described.push(Moment { remaining: cuts[cut] - levels[target].as_ref().unwrap_or(&Q::ZERO), then: target });
        count_down(Some(cuts[cut].clone()), target, &mut builder, &mut moments);
        meter.pay(cost::MOMENT, 1)?;
        builder.end_state_within(moments.len(), meter)?;
    }
    Ok((builder.finish(automaton.initial.clone()), described, cuts.into_iter().cloned().collect()))
}

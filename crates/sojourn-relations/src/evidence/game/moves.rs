//! The moves that the rules of the game allow.

use crate::evidence::rules::{Final, OneClass, Settled};
use crate::evidence::{Analysis, End, Play};
use crate::weak::{Attempted, Rules, WeakTransitions};
use sojourn_base::automaton::{Distribution, LabelId, State};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::collections::Sorting;
use sojourn_base::number::{Q, Vector};
use sojourn_base::question::Side;
use sojourn_base::refine::{Class, Mixture};

/// How many states get an answer that aims at them, the nearest first. A matching answer is always offered too.
const MOST_AIMS: usize = 24;
/// The reward for completing an answer. Reaching the state that it aims at adds 1.
const COMPLETING: Q = Q::integer(1000);

#[derive(Clone)]
pub struct GameMove {
    pub label: LabelId,
    pub play: Play,
    /// The ends of the play once each vanishing state has settled, since no single state could be paired with one.
    pub ends: Vector<End>,
}

impl GameMove {
    pub(super) fn new(analysis: &Analysis, label: LabelId, play: Play, meter: &mut Meter) -> Work<GameMove> {
        let (automaton, mut ends) = (&analysis.arena.automaton, Vec::new());
        for &((duration, end), ref mass) in play.ends.iter() {
            let Some(rules) = analysis.final_rules().filter(|rules| rules.classes(end).len() > 1) else {
                ends.push(((duration, end), mass.clone()));
                continue;
            };
            let settling =
                WeakTransitions::new(automaton, &Distribution::unit(end), LabelId::TAU, &Settled(rules), meter)?;
            let settled = Play::new(automaton, end, settling.best(&|_| Q::ONE, meter)?).ends;
            ends.extend(settled.scaled(mass).map(|((_, state), mass)| ((duration, state), mass)));
        }
        Ok(GameMove { label, play, ends: ends.into_iter().collect() })
    }
}

/// The challenges of either state.
pub(super) fn attacks(analysis: &Analysis, states: [State; 2], meter: &mut Meter) -> Work<Vec<GameMove>> {
    let (automaton, mut moves) = (&analysis.arena.automaton, Vec::new());
    for side in Side::BOTH {
        for (_, transition) in analysis.challenges(states, side) {
            let play = Play::single(automaton, states[side], Some(transition));
            moves.push(GameMove::new(analysis, automaton.label_id(transition), play, meter)?);
        }
    }
    Ok(moves)
}

/// The answers that have the label and the durations of an attack, in an order that does not give the best away.
pub(super) fn answers(
    analysis: &Analysis,
    attack: &GameMove,
    answerer: State,
    meter: &mut Meter,
) -> Work<Vec<GameMove>> {
    let (automaton, label) = (&analysis.arena.automaton, attack.label);
    let level = OneClass { class: Mixture::unit(Class(0)), keeping: analysis.final_rules() };
    let plays = match analysis.final_rules().filter(|_| analysis.relation.abstracts_from_tau()) {
        Some(rules) => weak_answers(analysis, attack, answerer, rules, &level, meter)?,
        None => automaton
            .transitions_labelled(answerer, label)
            .map(|it| Play::single(automaton, answerer, Some(it)))
            .collect(),
    };
    let mut answers: Vec<GameMove> = Vec::new();
    for play in plays {
        let answer = GameMove::new(analysis, label, play, meter)?;
        if answer.play.outcomes(&level) == attack.play.outcomes(&level)
            && answers.iter().all(|it| it.ends != answer.ends)
        {
            answers.push(answer);
        }
    }
    answers.order_by_key(|answer| answer.ends.to_vec());
    Ok(answers)
}

/// The candidates: one that aims at each reachable end, one that matches the attack, and one with only its durations.
fn weak_answers(
    analysis: &Analysis,
    attack: &GameMove,
    answerer: State,
    rules: Final,
    level: &OneClass,
    meter: &mut Meter,
) -> Work<Vec<Play>> {
    let (automaton, mut plays) = (&analysis.arena.automaton, Vec::new());
    let transitions = analysis.transitions(answerer, attack.label, Some(rules), meter)?;
    for aim in transitions.ends(automaton).into_iter().take(MOST_AIMS) {
        let price = |end: End| &COMPLETING + &Q::integer((end == aim).into());
        plays.push(analysis.best_of(&transitions, answerer, &price, meter)?);
    }
    for rules in [&rules as &dyn Rules, level] {
        let transitions = WeakTransitions::new(automaton, &Distribution::unit(answerer), attack.label, rules, meter)?;
        if let Attempted::Answer(scheduler) = transitions.answer(&attack.play.outcomes(rules), meter)? {
            plays.push(Play::new(automaton, answerer, scheduler));
        }
    }
    Ok(plays)
}

//! One pair under one relation, open to questions: which states are alike, how a challenge is answered, and why not.

use super::story::{History, strong_duel};
use super::{Duel, Play, plain_arena};
use crate::automaton::{Automaton, Distribution, Label, Network, State, Step};
use crate::budget::{Meter, Work, allowance, share};
use crate::number::{Q, Vector};
use crate::question::{Claim, Relation, Side};
use crate::relations::eds::{Forest, Method, Trees, search};
use crate::relations::strong::strong_classes;
use crate::relations::weak::{self, Classes, Key, Matching, Rules, WeakTransitions, project};
use crate::relations::{Arena, Origin, Pair};
use std::rc::Rc;

/// How many more durations of an endless span are worked out for a reader.
const DURATIONS_TO_SHOW: usize = 6;

/// A state with more spans than this has too many to list.
const SPANS_TO_SHOW: usize = 8;

pub(crate) struct Study {
    pub sides: [Network; 2],
    pub relation: Relation,
    pub arena: Arena,
    /// For `eds`: the duration at which spans are cut, if any are. Classes then hold only up to it.
    pub horizon: Option<Q>,
    /// For `eds`: the trees of each side's components.
    pub(super) trees: [Vec<Rc<Trees>>; 2],
    classes: Option<Classes>,
    history: Option<History>,
}

/// The finished ν.
#[derive(Clone, Copy)]
pub(super) struct Final<'a> {
    pub automaton: &'a Automaton,
    pub classes: &'a [Vector<Key>],
}

impl Rules for Final<'_> {
    fn classes(&self, state: State) -> &Vector<Key> {
        &self.classes[state]
    }

    fn is_kept(&self, source: State, step: Step) -> bool {
        self.automaton.is_tau(step) && project(self.automaton, step, self) == self.classes[source]
    }
}

impl Study {
    /// `extra_states` are global states to study although no challenge of `eds` may reach them.
    pub fn new(
        sides: [&Network; 2],
        relation: Relation,
        claim: Claim,
        extra_states: [Vec<Vec<State>>; 2],
        meter: &mut Meter,
    ) -> Work<Study> {
        let pair = Pair::new(sides);
        let (arena, horizon, trees) = if relation == Relation::Eds {
            let mut forest = Forest::new(pair, meter)?;
            let needed = if claim == Claim::Different {
                Some(search(&mut forest, meter).map_err(|impasse| impasse.halt)?.method)
            } else {
                None
            };
            forest.extra_states = extra_states;
            let (arena, horizon) = span_arena(&mut forest, needed, meter)?;
            (arena, horizon, Side::BOTH.map(|side| forest.trees_of(side)))
        } else {
            (plain_arena(pair, relation, meter)?, None, Default::default())
        };
        Ok(Study { sides: sides.map(Network::clone), relation, arena, horizon, trees, classes: None, history: None })
    }

    /// Works out ν, with the classes numbered in the order in which their states come.
    pub fn classify(&mut self, meter: &mut Meter) -> Work<()> {
        let automaton = &self.arena.automaton;
        let classes = if self.relation == Relation::Strong {
            let partition = strong_classes(automaton, None, meter)?;
            automaton.states().map(|state| Vector::unit((0, partition.block(state).0))).collect()
        } else {
            weak::classes(automaton, meter)?
        };
        let mut numbers = crate::collections::Interner::default();
        let shown = automaton.states().filter(|&state| matches!(self.arena.origin(state), Origin::State { .. }));
        numbers.extend(shown.filter_map(|state| classes[state].point()));
        let mut renumber = |mix: Vector<Key>| {
            mix.into_iter().map(|(key, mass)| ((0, numbers.insert_full(key).0 as u32), mass)).collect()
        };
        self.classes = Some(classes.into_iter().map(&mut renumber).collect());
        Ok(())
    }

    /// ν(state), once [`Study::classify`] has succeeded.
    pub fn classes(&self, state: State) -> Option<&Vector<Key>> {
        Some(&self.classes.as_ref()?[state])
    }

    /// The answer to one step of the first state, by the second. `None` without ν.
    pub fn duel(&self, pair @ [challenger, answerer]: [State; 2], step: Step, meter: &mut Meter) -> Work<Option<Duel>> {
        let (automaton, Some(classes)) = (&self.arena.automaton, &self.classes) else { return Ok(None) };
        if self.relation == Relation::Strong {
            return Ok(Some(strong_duel(automaton, &|state| classes[state][0].0, pair, step)));
        }
        let (rules, label) = (Final { automaton, classes }, automaton.label_id(step));
        let transitions = WeakTransitions::new(automaton, &Distribution::unit(answerer), label, &rules, meter)?;
        let challenge = Play::single(automaton, challenger, Some(step));
        Ok(Some(match transitions.answer(&project(automaton, step, &rules), meter)? {
            Matching::Answer(scheduler) => {
                Duel { label, challenge, answer: Play::new(automaton, answerer, scheduler), gap: None }
            }
            Matching::Shortfall(prices) => {
                let nearest = Play::new(automaton, answerer, transitions.best(&prices, meter)?);
                Duel::lost(automaton, &rules, label, [challenge, nearest], Some(&prices))
            }
        }))
    }

    /// The challenges of equivalent states with their answers, breadth first from the roots, for at most `most` pairs.
    pub fn matches(&self, most: usize, meter: &mut Meter) -> Work<Vec<Duel>> {
        let (mut pairs, mut duels) = (crate::collections::Interner::from_iter([self.arena.roots()]), Vec::new());
        for at in 0..most {
            let Some(&[left, right]) = pairs.get_index(at) else { break };
            for pair in [[left, right], [right, left]] {
                for step in self.arena.automaton.steps(pair[0]).take(most) {
                    let Some(duel) = self.duel(pair, step, meter)? else { continue };
                    for (time, end) in duel
                        .challenge
                        .ends
                        .keys()
                        .filter(|(time, _)| !self.arena.automaton.numbers[*time].is_negative())
                    {
                        let mut others = duel.answer.ends_at(time).iter().map(|((_, other), _)| *other);
                        let partner = others.find(|&other| self.classes(other) == self.classes(end));
                        pairs.extend(partner.map(|other| if pair[0] == left { [end, other] } else { [other, end] }));
                    }
                    duels.push(duel);
                }
            }
        }
        Ok(duels)
    }

    /// The first step of the shortest story of why two states differ; `None` if they do not.
    pub fn why(&mut self, pair: [State; 2], meter: &mut Meter) -> Work<Option<Duel>> {
        let automaton = &self.arena.automaton;
        let history = match self.history.take().filter(|history| history.partition.are_apart(pair)) {
            Some(known) => known,
            None => History::until(automaton, self.relation, pair, meter)?,
        };
        self.history.insert(history).duel(automaton, pair, meter)
    }

    /// The whole story. Each duel is about states that parted earlier than those of the one before, so it ends.
    pub fn story(&mut self, meter: &mut Meter) -> Work<Vec<Duel>> {
        let (mut duels, mut next) = (Vec::new(), Some(self.arena.roots()));
        while let Some(pair) = next {
            let duel = self.why(self.by_side(pair[0], pair), meter)?;
            next = duel.as_ref().and_then(Duel::cause);
            duels.extend(duel);
        }
        Ok(duels)
    }

    /// Puts a pair in the order left, right, given a state of the side that it starts with.
    pub fn by_side<T>(&self, first: State, pair: [T; 2]) -> [T; 2] {
        self.side(first).first(pair)
    }

    pub fn side(&self, state: State) -> Side {
        match self.arena.origin(state) {
            Origin::State { side, .. } | Origin::Start { side } => side,
            Origin::Moment(moment) => self.side(moment.then),
            Origin::Internal => Side::Left,
        }
    }
}

/// An arena with whole spans if that is cheap, and otherwise with their first few durations. It reaches at least as far
/// as the `needed` one.
fn span_arena(forest: &mut Forest, needed: Option<Method>, meter: &mut Meter) -> Work<(Arena, Option<Q>)> {
    let size = forest.size();
    let allowance = allowance::DURATION_TO_SHOW.of(size);
    if !forest.has_loops() {
        let allowance = if needed == Some(Method::Spans(None)) { u64::MAX } else { allowance::SPANS_TO_SHOW.of(size) };
        if let Some((arena, _)) =
            meter.attempt(meter.left(), |meter| forest.arena(&Method::Spans(None), allowance, meter))?
        {
            return Ok((arena, None));
        }
    }
    let mut horizon = if let Some(Method::Spans(Some(horizon))) = needed { horizon } else { Q::ZERO };
    let (mut arena, mut survey) = forest.arena(&Method::Spans(Some(horizon.clone())), u64::MAX, meter)?;
    // Counting starts once every span has its first duration.
    let mut spare = DURATIONS_TO_SHOW;
    for _ in 0..10 * DURATIONS_TO_SHOW {
        let Some(next) = survey.first_cut.clone().filter(|_| spare > 0) else { break };
        let deeper = meter.attempt(meter.share(share::NEXT_DURATION), |meter| {
            forest.arena(&Method::Spans(Some(next.clone())), allowance, meter)
        })?;
        let is_readable =
            |automaton: &Automaton| automaton.states().all(|state| spans(automaton, state).count() <= SPANS_TO_SHOW);
        let Some(deeper) =
            deeper.filter(|(deeper, _)| has_empty_span(&arena.automaton) || is_readable(&deeper.automaton))
        else {
            break;
        };
        spare -= usize::from(!has_empty_span(&deeper.0.automaton));
        ((arena, survey), horizon) = (deeper, next);
    }
    Ok((arena, survey.first_cut.map(|_| horizon)))
}

fn spans(automaton: &Automaton, state: State) -> impl Iterator<Item = Step> {
    automaton.steps(state).filter(|&step| *automaton.label(step) == Label::Span)
}

/// Whether some state has spans, and all their mass lies past the horizon.
fn has_empty_span(automaton: &Automaton) -> bool {
    let is_empty = |span| automaton.branches(span).iter().all(|branch| automaton.numbers[branch.time].is_negative());
    automaton.states().any(|state| spans(automaton, state).next().is_some() && spans(automaton, state).all(is_empty))
}

//! One pair under one relation, worked out so that it can be shown: which states are alike, how a challenge
//! is answered, and why not.

use super::rules::Final;
use super::span_arena::span_arena;
use super::story::{History, strong_duel};
use super::{Duel, Play};
use crate::automaton::{Distribution, Network, State, Step};
use crate::budget::{Meter, Work};
use crate::collections::Interner;
use crate::number::Q;
use crate::question::{Claim, Relation, Side};
use crate::relations::eds::{Forest, Trees, search};
use crate::relations::strong::strong_classes;
use crate::relations::weak::{self, Matching, WeakTransitions, outcomes_of};
use crate::relations::{Arena, Class, Mixture, Origin, Pair, plain_arena};
use std::rc::Rc;

pub(crate) struct Study {
    pub sides: [Network; 2],
    pub relation: Relation,
    pub arena: Arena,
    /// For `eds`: the duration at which spans are cut, if any are. Classes then hold only up to it.
    pub horizon: Option<Q>,
    /// For `eds`: the trees of each side's components.
    pub(super) trees: [Vec<Rc<Trees>>; 2],
    classes: Option<Vec<Mixture>>,
    history: Option<History>,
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
            automaton.states().map(|state| Mixture::unit(partition.class(state))).collect()
        } else {
            weak::classes(automaton, meter)?
        };
        let mut numbers = Interner::default();
        let shown = automaton.states().filter(|&state| matches!(self.arena.origin(state), Origin::State { .. }));
        numbers.extend(shown.filter_map(|state| classes[state].point()));
        let mut renumber = |class: &Class| Class::new(numbers.insert_full(*class).0);
        self.classes = Some(classes.iter().map(|mixture| mixture.map_keys(&mut renumber)).collect());
        Ok(())
    }

    /// ν(state), once [`Study::classify`] has succeeded.
    pub fn classes(&self, state: State) -> Option<&Mixture> {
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
        Ok(Some(match transitions.answer(&outcomes_of(automaton, step, &rules), meter)? {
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
        let (mut pairs, mut duels) = (Interner::from_iter([self.arena.roots()]), Vec::new());
        for at in 0..most {
            let Some(&states) = pairs.get_index(at) else { break };
            for side in Side::BOTH {
                for step in self.arena.automaton.steps(states[side]).take(most) {
                    let Some(duel) = self.duel(side.first(states), step, meter)? else { continue };
                    for (duration, end) in duel.challenge.timely_ends(&self.arena.automaton) {
                        let mut others = duel.answer.ends_at(duration).iter().map(|((_, other), _)| *other);
                        if let Some(other) = others.find(|&other| self.classes(other) == self.classes(end)) {
                            pairs.insert(side.first([end, other]));
                        }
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

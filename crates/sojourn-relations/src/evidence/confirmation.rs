//! Classes that hold for ever, for an analysis whose spans are cut at a horizon.
//!
//! States that agree up to a horizon may still differ later. The methods that confirm `eds` err the other way: the
//! states of one of their classes are equivalent, but equivalent states may lie in two.

use super::chart::{Rounds, Wait};
use super::rules::Final;
use super::{Analysis, Duel};
use crate::eds::{Deepening, Forest, Merging, Method, by_turns, search};
use crate::strong::strong_classes;
use crate::{Arena, Origin, Pair, weak};
use sojourn_base::automaton::{LabelId, State};
use sojourn_base::budget::{Meter, Work, allowance};
use sojourn_base::collections::Set;
use sojourn_base::number::Q;
use sojourn_base::question::{Claim, Side};
use sojourn_base::refine::{Class, Mixture};

/// The class of the state in which all mass past the horizon ends.
const PAST_HORIZON: Class = Class(u32::MAX);

/// Why two waits match at every duration, and not only at those that were compared.
#[derive(Clone, Debug, PartialEq)]
pub enum Grounds {
    StronglyBisimilar,
    /// Both have these loops.
    Loops(Vec<Rounds>),
    /// Their trees match step by step, as they are or with time moved towards the root.
    Stepwise {
        is_summed: bool,
    },
    Laws,
    /// They agree up to this conclusive horizon.
    Horizon(Q),
    /// They agree up to this duration, at which their running delays recur.
    Recurrence(Q),
}

/// The classes of one method.
pub(super) struct Confirmation {
    grounds: Grounds,
    arena: Arena,
    classes: Vec<Mixture>,
    /// The same for the states of the analysis.
    pub of_analysis: Vec<Mixture>,
}

impl Confirmation {
    /// `None` if the method proves nothing for this forest.
    fn new(analysis: &Analysis, forest: &mut Forest, method: &Method, meter: &mut Meter) -> Work<Option<Confirmation>> {
        let (arena, survey) = forest.arena(method, u64::MAX, meter)?;
        let grounds = match method {
            Method::Stepwise(_) | Method::Stretched(_) => Grounds::Stepwise { is_summed: *method != Method::PLAIN },
            Method::Laws => Grounds::Laws,
            Method::Spans(horizon) => {
                let horizon = horizon.clone().unwrap_or_default();
                if survey.first_cut.is_none() || !survey.has_choice && horizon >= forest.conclusive_horizon() {
                    Grounds::Horizon(horizon)
                } else if forest.recurrence(meter)?.is_some_and(|recurrence| horizon >= recurrence) {
                    Grounds::Recurrence(horizon)
                } else {
                    return Ok(None);
                }
            }
        };
        let classes = weak::classes(&arena.automaton, meter)?;
        let same = |state| match analysis.arena.origin(state) {
            Origin::State { side, tuple } => Some(classes[arena.find(side, &tuple)?].clone()),
            Origin::Start { side } => Some(classes[arena.roots()[side]].clone()),
            Origin::Moment(_) | Origin::Internal => Some(Mixture::unit(PAST_HORIZON)),
        };
        let of_analysis: Option<Vec<Mixture>> = analysis.arena.automaton.states().map(same).collect();
        Ok(of_analysis.map(|of_analysis| Confirmation { grounds, arena, classes, of_analysis }))
    }

    fn joins(&self, [one, other]: [State; 2]) -> bool {
        self.of_analysis[one] == self.of_analysis[other]
    }
}

impl Analysis {
    /// Finds classes that hold for ever: by the method that gives the verdict, and by others while that leaves states
    /// apart that agree up to the horizon. Each method may be given up.
    pub fn confirm(&mut self, claim: Claim, meter: &mut Meter) -> Work<()> {
        let Some(alike) = self.classes.as_ref().filter(|_| self.horizon.is_some()) else { return Ok(()) };
        let mut forest = Forest::new(Pair::new(self.sides.each_ref()), meter)?;
        let mut methods = Vec::new();
        if claim == Claim::Equivalent {
            let verdict = |meter: &mut Meter| match forest.has_loops() {
                true => search(&mut forest, meter).map_err(|impasse| impasse.halt),
                // Spans without loops have a horizon only if listing them has failed already.
                false => by_turns(&mut forest, &mut Deepening::default(), meter),
            };
            methods.extend(meter.attempt(allowance::VERDICT_METHOD, verdict)?.map(|it| it.method));
        }
        let of_verdict = methods.len();
        for method in [Method::Stepwise(Merging::Early), Method::PLAIN, Method::Laws] {
            methods.extend((!methods.contains(&method)).then_some(method));
        }
        methods.push(Method::Spans(Some(forest.conclusive_horizon())));

        let mut own = Vec::new();
        for state in self.arena.automaton.states() {
            if let Origin::State { side, tuple } = self.arena.origin(state) {
                forest.extra_states[side].push(tuple);
                own.push(state);
            }
        }
        let count = |classes: &[Mixture]| own.iter().map(|&state| &classes[state]).collect::<Set<_>>().len();
        let (mut found, mut coarsest, mut fewest) = (Vec::new(), 0, usize::MAX);
        for (at, method) in methods.iter().enumerate() {
            let steps = if at < of_verdict { allowance::VERDICT_METHOD } else { allowance::OTHER_METHOD };
            let confirmation = meter.attempt(steps, |meter| Confirmation::new(self, &mut forest, method, meter))?;
            // Under a yes, the two roots must not be drawn as different.
            let fits = |it: &Confirmation| claim == Claim::Different || it.joins(self.arena.roots());
            let Some(confirmation) = confirmation.flatten().filter(fits) else { continue };
            if count(&confirmation.of_analysis) < fewest {
                (coarsest, fewest) = (found.len(), count(&confirmation.of_analysis));
            }
            found.push(confirmation);
            if fewest == count(alike) {
                break;
            }
        }
        (self.confirmations, self.coarsest) = (found, coarsest);
        Ok(())
    }

    pub(super) fn confirmation(&self) -> Option<&Confirmation> {
        self.confirmations.get(self.coarsest)
    }

    /// The duration up to which [`Analysis::shown_classes`] hold. `None` if they hold for ever.
    pub fn horizon_of_classes(&self) -> Option<&Q> {
        self.horizon.as_ref().filter(|_| self.confirmation().is_none())
    }

    /// The classes for a reader: those that hold for ever, if there are such.
    pub fn shown_classes(&self, state: State) -> Option<&Mixture> {
        self.confirmation().map(|it| &it.of_analysis[state]).or_else(|| self.classes(state))
    }

    /// The same for a global state, which may lie past the horizon.
    pub fn shown_classes_at(&self, side: Side, tuple: &[State]) -> Option<&Mixture> {
        match self.confirmation() {
            Some(Confirmation { arena, classes, .. }) => Some(&classes[arena.find(side, tuple)?]),
            None => self.classes(self.arena.find(side, tuple)?),
        }
    }

    /// Whether two states are known to be equivalent at every duration.
    pub fn are_proved(&self, pair: [State; 2]) -> bool {
        self.horizon.is_none() && self.are_equivalent(pair) || self.confirmation().is_some_and(|it| it.joins(pair))
    }

    /// Whether an answer that matches is known to do so at every duration, and in all that follows.
    pub fn is_proved(&self, duel: &Duel) -> bool {
        let Some(confirmation) = self.confirmation() else { return self.horizon.is_none() };
        let rules = Final { automaton: &self.arena.automaton, classes: &confirmation.of_analysis };
        duel.challenge.outcomes(&rules) == duel.answer.outcomes(&rules)
            && (!self.is_cut(duel) || confirmation.joins([duel.challenge.start, duel.answer.start]))
    }

    /// Whether a part of the challenge lies past the horizon.
    pub fn is_cut(&self, duel: &Duel) -> bool {
        duel.challenge.ends.keys().any(|(duration, _)| self.is_later(duration))
    }

    /// Why a duel of spans that is cut at the horizon matches past it too. `None` for any other duel.
    pub fn grounds(&self, duel: &Duel, meter: &mut Meter) -> Work<Option<Grounds>> {
        if duel.label != LabelId::SPAN || duel.gap.is_some() || !self.is_cut(duel) || !self.is_proved(duel) {
            return Ok(None);
        }
        let pair = [duel.challenge.start, duel.answer.start];
        if meter.attempt(allowance::OTHER_METHOD, |meter| self.are_strongly_bisimilar(pair, meter))? == Some(true) {
            return Ok(Some(Grounds::StronglyBisimilar));
        }
        let shared_loops = |meter: &mut Meter| {
            let own = Wait::of_play(self, &duel.challenge, meter)?.loops(meter)?;
            let other = Wait::of_play(self, &duel.answer, meter)?.loops(meter)?;
            Ok(own.filter(|own| !own.is_empty() && Some(own) == other.as_ref()))
        };
        let loops = meter.attempt(allowance::OTHER_METHOD, |meter| meter.with_functions(shared_loops)?)?.flatten();
        let by_method = || self.confirmations.iter().find(|it| it.joins(pair)).map(|it| it.grounds.clone());
        Ok(loops.map(Grounds::Loops).or_else(by_method))
    }

    /// False for networks, whose strong bisimilarity does not imply `eds`.
    fn are_strongly_bisimilar(&self, pair: [State; 2], meter: &mut Meter) -> Work<bool> {
        if self.sides.iter().any(|side| side.as_sequential().is_none()) {
            return Ok(false);
        }
        let arena = Arena::of_transitions(Pair::new(self.sides.each_ref()), meter)?;
        let [Some(one), Some(other)] = pair.map(|state| arena.find(self.side(state), &self.own_tuple(state)?)) else {
            return Ok(false);
        };
        Ok(strong_classes(&arena.automaton, Some([one, other]), meter)?.claim([one, other]) == Claim::Equivalent)
    }
}

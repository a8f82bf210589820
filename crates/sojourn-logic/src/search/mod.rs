//! Finds a short formula of a relation that has different values on two models.
//!
//! The sentence of a counterexample is a row of steps already, so formulas along those come first. Formulas in order of
//! size may then beat them. If neither has found one, partition refinement builds one, as in the proof of Hennessy and
//! Milner's theorem. Whatever is found is evaluated anew on both models before it counts.

mod by_refinement;
mod by_size;
mod by_story;
mod moves;
mod operator;
mod run;

use crate::space::Space;
use crate::{Form, ModalFormula, Quantifier};
use operator::ValuedFormula;
use sojourn_base::automaton::{Automaton, Distribution, Label, Network, State};
use sojourn_base::budget::{Meter, Work, allowance, share};
use sojourn_base::collections::Interner;
use sojourn_base::number::Q;
use sojourn_base::question::{Relation, Side};
use std::cmp::Reverse;

/// What a reader would rather not have, each counted as so many more modalities: a formula that is not about the
/// sentence beside it, one value between 0 and 1, and two such values.
const OFF_THE_STORY: usize = 2;
const FRACTIONS: [usize; 3] = [0, 2, 3];

/// The steps that a counterexample tells of.
pub struct Story {
    pub steps: Vec<StoryStep>,
    /// If they are actions between which anything unseen may happen: the side that can do them.
    pub loose_for: Option<Side>,
}

/// A label, which under `timed` may be any length of time. A span has its duration too, unless any will do.
pub type StoryStep = (Label, Option<Q>);

/// A formula with its two values.
#[derive(Clone)]
pub struct Distinction {
    pub formula: ModalFormula,
    pub values: [Q; 2],
}

/// The least is the best.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    weight: usize,
    detour: usize,
    negations: usize,
    gap: Reverse<Q>,
}

struct FormulaSearch<'n> {
    space: Space<'n>,
    relation: Relation,
    starts: [Distribution; 2],
    /// If a model has a fixed delay, the pair has no loops χ(0).
    has_rest: bool,
    /// `true` if a model has an action `wait`, which only `from true` tells from a run of delays.
    plain_guard: Option<ModalFormula>,
    best: Option<(Rank, Distinction)>,
}

/// `None` if none is found within the budget. Under `eds`, both models must be [settled](Network::settled).
pub fn distinguish(
    sides: [&Network; 2],
    relation: Relation,
    story: &Story,
    meter: &mut Meter,
) -> Work<Option<Distinction>> {
    let (mut space, automata) = (Space::new(&sides), || sides.iter().flat_map(|side| side.automata()));
    let is_wait = |label: &Label| label.action().is_some_and(|name| name.split('(').next() == Some("wait"));
    let mut search = FormulaSearch {
        starts: [0, 1].map(|side| space.starts(side).remove(0)),
        space,
        relation,
        has_rest: !automata().any(Automaton::has_delays),
        plain_guard: automata().any(|automaton| automaton.labels.iter().any(is_wait)).then(ModalFormula::truth),
        best: None,
    };
    meter.attempt(meter.share(share::FORMULA_STORY), |meter| search.by_story(story, meter))?;
    if search.best.is_none() && story.steps.iter().any(|(_, duration)| duration.is_some()) {
        // One long duration may be reached in very many ways, where "any duration" is cheap.
        let steps = story.steps.iter().map(|(label, _)| (label.clone(), None)).collect();
        let vague = Story { steps, ..*story };
        meter.attempt(meter.share(share::FORMULA_STORY), |meter| search.by_story(&vague, meter))?;
    }
    if search.can_improve(1) {
        meter.attempt(search.allowance(meter), |meter| search.blindly(meter))?;
    }
    Ok(search.best.map(|(_, distinction)| distinction))
}

impl Rank {
    fn new(Distinction { formula, values }: &Distinction, detour: usize) -> Rank {
        let fractions = values.iter().filter(|value| !value.is_zero() && !value.is_one()).count();
        let is_negative = |part: &&ModalFormula| {
            use Quantifier::Box;
            matches!(part.form(), Form::Not(_) | Form::Step(Box, ..) | Form::Wait { quantifier: Box, .. })
        };
        Rank {
            weight: formula.size() + detour + FRACTIONS[fractions],
            detour,
            negations: formula.parts().into_iter().filter(is_negative).count(),
            gap: Reverse((&values[0] - &values[1]).abs()),
        }
    }
}

impl FormulaSearch<'_> {
    fn blindly(&mut self, meter: &mut Meter) -> Work<()> {
        let table = self.table(meter)?;
        meter.attempt(meter.share(share::FORMULA_SIZES), |meter| self.by_size(&table, meter))?;
        if self.best.is_none() { self.by_refinement(&table, meter) } else { Ok(()) }
    }

    /// A formula in hand is worth only a little more work.
    fn allowance(&self, meter: &Meter) -> u64 {
        if self.best.is_some() { allowance::SHORTER_FORMULA } else { meter.left() }
    }

    /// The states of both starts.
    fn roots(&self) -> Interner<State> {
        self.starts.iter().flat_map(Distribution::keys).collect()
    }

    /// Whether a formula of this size could beat the best so far, though it is off the story.
    fn can_improve(&self, size: usize) -> bool {
        self.best.as_ref().is_none_or(|(rank, _)| size + OFF_THE_STORY < rank.weight)
    }

    /// Keeps a candidate if it tells the starts apart, and is the best so far. Its values are those in `states`.
    fn offer(
        &mut self,
        candidate: &ValuedFormula,
        states: &Interner<State>,
        detour: usize,
        meter: &mut Meter,
    ) -> Work<()> {
        let value = |state: &State| &candidate.values[states.get_index_of(state).expect("the roots are among them")];
        let values = self.starts.each_ref().map(|start| start.iter().map(|(state, p)| p * value(state)).sum());
        let formula = candidate.formula.clone();
        let is_too_large = formula.depth() > ModalFormula::MOST_DEPTH || formula.length() > ModalFormula::MOST_PARTS;
        let is_promising = !is_too_large && self.rank_if_best(&Distinction { formula, values }, detour).is_some();
        if is_promising { self.try_formula(candidate.formula.clone(), detour, meter) } else { Ok(()) }
    }

    /// Evaluates a formula on both models, and keeps it if it is the best so far.
    fn try_formula(&mut self, formula: ModalFormula, detour: usize, meter: &mut Meter) -> Work<()> {
        let [left, right] = &self.starts;
        let values = [self.space.value(&formula, left, meter)?, self.space.value(&formula, right, meter)?];
        let distinction = Distinction { formula, values };
        if let Some(rank) = self.rank_if_best(&distinction, detour) {
            self.best = Some((rank, distinction));
        }
        Ok(())
    }

    fn rank_if_best(&self, distinction: &Distinction, detour: usize) -> Option<Rank> {
        let rank = (distinction.values[0] != distinction.values[1]).then(|| Rank::new(distinction, detour))?;
        self.best.as_ref().is_none_or(|(best, _)| rank < *best).then_some(rank)
    }
}

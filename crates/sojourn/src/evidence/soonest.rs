//! The least expected time in which a run of delays ends with an action on offer. Equivalent states have the same, and
//! finding it takes no list of spans.

use super::Study;
use super::observer::{Hop, Leg, Lens, Observer};
use crate::automaton::{Automaton, Label, State};
use crate::budget::{Meter, Work};
use crate::number::Q;
use crate::question::Side;
use crate::solve::{least_durations, reaching};

pub(super) struct Soonest<'a> {
    study: &'a Study,
    side: Side,
    /// For each state of the side's one component: the least duration of a path in a tree to a leaf with the action.
    least: Vec<Option<Q>>,
}

impl<'a> Soonest<'a> {
    /// `None` for a network, in which an offer does not depend on one component alone.
    pub fn new(study: &'a Study, side: Side, action: &Label, meter: &mut Meter) -> Work<Option<Soonest<'a>>> {
        let [trees] = &study.trees[side][..] else { return Ok(None) };
        let automaton = &*trees.automaton;
        let incoming = automaton.incoming(|step| !matches!(automaton.label(step), Label::Action(_)));
        let offers = automaton.states().map(|state| automaton.steps(state).any(|step| automaton.label(step) == action));
        let is_ready = reaching(&incoming, offers.collect(), |_, step| automaton.is_tau(step));
        let goal: Vec<bool> = automaton.states().map(|state| trees.is_leaf(state) && is_ready[state]).collect();
        let least = least_durations(automaton, &incoming, &goal, |state, step| trees.is_in_trees(state, step), meter)?;
        Ok(Some(Soonest { study, side, least }))
    }

    fn automaton(&self) -> &'a Automaton {
        &self.study.trees[self.side][0].automaton
    }

    /// The least time from any of these states of the arena, and the local state whose delay comes first.
    pub fn from(&self, states: &[State], meter: &mut Meter) -> Work<Option<(Q, State)>> {
        let locals: Vec<State> = states.iter().filter_map(|&state| Some(self.study.own_tuple(state)?[0])).collect();
        let closure = Observer { automaton: self.automaton(), lens: Lens::AllButTau }.closure(&locals, meter)?;
        let waiting = closure.into_iter().filter(|&state| self.study.trees[self.side][0].delay(state).is_some());
        Ok(waiting.filter_map(|state| Some((self.least[state].clone()?, state))).min())
    }

    /// A fastest path from a local state, in a study of the models' own steps.
    pub fn path(&self, start: State) -> Leg {
        let (automaton, mut hops) = (&self.study.arena.automaton, Leg::new());
        let least = |state: State| self.least[self.study.own_tuple(state)?[0]].clone();
        let mut here = self.study.arena.find(self.side, &[start]);
        while let Some((source, left)) = here.and_then(|state| Some((state, least(state).filter(Q::is_positive)?))) {
            let mut all =
                automaton.steps(source).flat_map(|step| automaton.branches(step).iter().map(move |&it| (step, it)));
            let next = all.find(|&(step, branch)| {
                let mean = automaton.label(step).mean_duration().unwrap_or_default();
                least(branch.state) == Some(&left - &mean) && hops.iter().all(|hop| hop.source != branch.state)
            });
            let next = next.filter(|(_, branch)| branch.state != source);
            hops.extend(next.map(|(step, branch)| Hop { source, step, branch }));
            here = next.map(|(_, branch)| branch.state);
        }
        hops
    }
}

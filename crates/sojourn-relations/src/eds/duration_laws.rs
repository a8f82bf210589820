//! Trees in which all that lies between two choices is one transition.
//!
//! Between two choices only two things matter: the state in which a run ends, and the *law* of its duration given that
//! state. A law is a generating function, found by state elimination. Equal laws get equal labels, so matching step by
//! step sees that loops and coins in another order, or of another shape, take the same time.

use super::Trees;
use super::stepwise::{Continuation, TreeNode};
use sojourn_base::automaton::{Label, State, Transition};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::{Interner, Map};
use sojourn_base::number::{Factors, Q, Series};

/// For each state that comes next, the durations and probabilities of the runs to it.
type LawRow = Vec<(State, Series)>;

/// The laws of both sides.
#[derive(Default)]
pub(super) struct Laws {
    factors: Factors,
    distinct: Vec<Series>,
    /// For each component and transition: the distribution over the ends of the runs that begin with it.
    known: Map<(usize, Transition), Vec<(TreeNode, Q)>>,
}

impl Laws {
    /// The transitions of a node of the component with this index. `None` if they are those of the tree itself.
    pub fn continuation(
        &mut self,
        index: usize,
        trees: &Trees,
        node: &TreeNode,
        meter: &mut Meter,
    ) -> Work<Option<Continuation>> {
        let state = match *node {
            TreeNode::Opening(state) if trees.delay(state).is_some() => state,
            TreeNode::Inside(state, _) if !trees.is_leaf(state) => state,
            _ => return Ok(None),
        };
        let mut transitions = Vec::new();
        for transition in trees.transitions(state) {
            if !self.known.contains_key(&(index, transition)) {
                let ends =
                    self.runs(trees, transition, meter)?.into_iter().map(|(end, runs)| self.draw(end, &runs, meter));
                let ends = ends.collect::<Work<_>>()?;
                self.known.insert((index, transition), ends);
            }
            transitions.push((Label::Tau, self.known[&(index, transition)].clone()));
        }
        Ok(Some(Continuation::Transitions(transitions)))
    }

    /// The node that waits for the law of these runs and then is in `end`, and the runs' total probability.
    fn draw(&mut self, end: State, runs: &Series, meter: &mut Meter) -> Work<(TreeNode, Q)> {
        let mass = self.factors.mass(runs);
        let law = runs.scaled(&mass.inverse());
        if law.is_term() && law.shift.is_zero() {
            return Ok((TreeNode::Inside(end, Q::ZERO), mass));
        }
        meter.pay(cost::LAW, self.distinct.len())?;
        for (number, other) in self.distinct.iter().enumerate() {
            let starts_alike = other.shift == law.shift && other.scale == law.scale;
            if starts_alike && self.factors.difference(other, &law, meter)?.scale.is_zero() {
                return Ok((TreeNode::Drawing(end, number), mass));
            }
        }
        self.distinct.push(law);
        Ok((TreeNode::Drawing(end, self.distinct.len() - 1), mass))
    }

    /// The runs that begin with this transition, and end at the next leaf or choice.
    fn runs(&mut self, trees: &Trees, first: Transition, meter: &mut Meter) -> Work<LawRow> {
        let only_transition = |state| trees.transitions(state).next().filter(|_| trees.transitions(state).count() == 1);
        let row_of = |transition| -> LawRow {
            let duration = trees.automaton.label(transition).mean_duration().unwrap_or_default();
            let term = |(next, weight): (State, &Q)| (next, Series::term(weight.clone(), duration.clone()));
            trees.automaton.weighted_successors(transition).map(term).collect()
        };
        // Row 0 is that of the first transition, and row i + 1 that of the i-th state passed.
        let (mut passed, mut rows) = (Interner::default(), vec![row_of(first)]);
        let mut users: Vec<Vec<usize>> = Vec::new();
        for at in 0.. {
            let Some(row) = rows.get(at) else { break };
            meter.pay(cost::SERIES_TERM, row.len())?;
            for next in row.iter().map(|(next, _)| *next).collect::<Vec<_>>() {
                let Some(transition) = only_transition(next) else { continue };
                let (number, is_new) = passed.insert_full(next);
                if is_new {
                    rows.push(row_of(transition));
                    users.push(Vec::new());
                }
                users[number].push(at);
            }
        }
        // State elimination, the farthest state first, so that a common suffix of runs stays one factor.
        while let (Some(state), Some(own_users)) = (passed.pop(), users.pop()) {
            let own = self.leaving(state, rows.pop().unwrap_or_default(), meter)?;
            for user in own_users {
                let Some(before) = rows.get_mut(user).and_then(|row| take(row, state)) else { continue };
                for (next, after) in &own {
                    meter.pay(cost::LAW, rows[user].len())?;
                    let mut runs = before.times(after);
                    match take(&mut rows[user], *next) {
                        Some(others) => runs = self.factors.sum(&others, &runs, meter)?,
                        None => passed.get_index_of(next).into_iter().for_each(|number| users[number].push(user)),
                    }
                    rows[user].push((*next, runs));
                }
            }
        }
        Ok(rows.swap_remove(0))
    }

    /// Removes a state's self-loop L from its row, by multiplying the rest with the geometric series 1/(1 - L).
    fn leaving(&mut self, state: State, mut row: LawRow, meter: &mut Meter) -> Work<LawRow> {
        let Some(round) = take(&mut row, state) else { return Ok(row) };
        let rounds = self.factors.difference(&Series::term(Q::ONE, Q::ZERO), &round, meter)?.inverse();
        Ok(row.into_iter().map(|(next, runs)| (next, rounds.times(&runs))).collect())
    }
}

fn take(row: &mut LawRow, state: State) -> Option<Series> {
    row.iter().position(|(next, _)| *next == state).map(|at| row.remove(at).1)
}

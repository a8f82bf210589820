//! Maximal reachability probability, and the least moments of the time to the goal among the maximising schedulers.

use super::fixpoint;
use crate::automaton::{Automaton, State, Transition};
use crate::budget::{Meter, Work, cost};
use crate::number::{Q, Vector};

/// The values of a lexicographically optimal scheduler: greatest probability, then least first and second moment.
#[derive(Clone)]
pub struct Moments {
    /// The transition of each state that is no goal, and can reach one.
    pub policy: Vec<Option<Transition>>,
    /// For each k and state, the expectation of durationᵏ, where a run that misses the goal counts 0. So the first row
    /// has the probabilities.
    pub rows: Vec<Vec<Q>>,
}

impl Moments {
    /// Starts with no rows, and with a policy under which each state that can reach the goal may do so.
    pub fn new(automaton: &Automaton, goal: &[bool]) -> Moments {
        let (incoming, mut policy) = (automaton.incoming(|_| true), vec![None; automaton.len()]);
        let mut open: Vec<State> = automaton.states().filter(|&state| goal[state]).collect();
        while let Some(state) = open.pop() {
            for &(source, transition) in incoming.get(state) {
                if !goal[source] && policy[source].is_none() {
                    policy[source] = Some(transition);
                    open.push(source);
                }
            }
        }
        Moments { policy, rows: Vec::new() }
    }

    /// Adds the next row, up to the third, by policy iteration among the transitions that are best for the earlier
    /// rows. A state changes its transition only for a strictly better one, so the policy never circles for ever.
    pub fn extend(&mut self, automaton: &Automaton, goal: &[bool], meter: &mut Meter) -> Work<()> {
        let order = self.rows.len();
        self.rows.push(Vec::new());
        loop {
            self.rows[order] = vec![Q::ZERO; automaton.len()];
            let (mut equations, mut constants) = (Vec::new(), Vec::new());
            for (state, transition) in automaton.states().zip(&self.policy) {
                equations.push(
                    transition
                        .map_or_else(Vector::default, |transition| automaton.target(transition).map_keys(|it| it.0)),
                );
                let at_end = Q::integer((order == 0 && goal[state]).into());
                constants
                    .push(transition.map_or(at_end, |transition| self.by_transition(automaton, transition, order)));
            }
            self.rows[order] = fixpoint(&equations, constants, meter)?;
            if !self.improve(automaton, order, meter)? {
                return Ok(());
            }
        }
    }

    fn improve(&mut self, automaton: &Automaton, order: usize, meter: &mut Meter) -> Work<bool> {
        let mut has_improved = false;
        for state in automaton.states().filter(|&state| automaton.transitions(state).len() > 1) {
            let mut best = self.rows[order][state].clone();
            for transition in automaton.transitions(state) {
                meter.pay(cost::POLICY_CHOICE, (order + 1) * automaton.branches(transition).len())?;
                let value = self.by_transition(automaton, transition, order);
                let is_better = if order == 0 { value > best } else { value < best };
                if is_better && (0..order).all(|k| self.by_transition(automaton, transition, k) == self.rows[k][state])
                {
                    (best, self.policy[state], has_improved) = (value, Some(transition), true);
                }
            }
        }
        Ok(has_improved)
    }

    /// The expectation of (d + rest)ᵏ, where d is the duration of the transition.
    fn by_transition(&self, automaton: &Automaton, transition: Transition, k: usize) -> Q {
        let rest =
            |k: usize| -> Q { automaton.weighted_successors(transition).map(|(to, p)| p * &self.rows[k][to]).sum() };
        match (k, automaton.label(transition).mean_duration()) {
            (0, _) | (_, None) => rest(k),
            (1, Some(d)) => &rest(1) + &(&d * &rest(0)),
            (_, Some(d)) => &rest(2) + &(&d * &(&(&Q::integer(2) * &rest(1)) + &(&d * &rest(0)))),
        }
    }
}

//! The maximal probability of a trace, as reachability in the product with that trace. Equivalent states agree on it.

use super::observer::{Observation, Observer};
use sojourn_base::automaton::State;
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Interner;
use sojourn_base::number::Q;
use sojourn_base::solve::{Choice, StoppingProblem};

pub(super) struct Chance {
    /// The states of the product: how many observations have been shown, and a state. The start comes first.
    nodes: Interner<(usize, State)>,
    values: Vec<Q>,
    /// Whether the product is nondeterministic, so that another scheduler might give less.
    pub has_choice: bool,
}

impl Chance {
    pub fn new(observer: Observer, start: State, observations: &[Observation], meter: &mut Meter) -> Work<Chance> {
        let automaton = observer.automaton;
        let (mut nodes, mut choices) = (Interner::from_iter([(0, start)]), Vec::new());
        while let Some(&(seen, state)) = nodes.get_index(choices.len()) {
            let Some(next) = observations.get(seen) else {
                choices.push(vec![Choice { exits: [(0, Q::ONE)].into_iter().collect(), ..Choice::default() }]);
                continue;
            };
            let mut own = Vec::new();
            for transition in automaton.transitions(state) {
                meter.pay(cost::WEAK_CHOICE, automaton.branches(transition).len())?;
                let is_seen = observer.sees(automaton.label_id(transition));
                if is_seen && automaton.label_id(transition) != next.label {
                    continue;
                }
                let fitting =
                    automaton.branches(transition).iter().filter(|it| !is_seen || it.duration == next.duration);
                let targets = fitting.map(|branch| {
                    let (node, _) = nodes.insert_full((seen + usize::from(is_seen), branch.state));
                    (node as u32, automaton.numbers[branch.weight].clone())
                });
                own.push(Choice { nodes: targets.collect(), ..Choice::default() });
            }
            choices.push(own);
        }
        let has_choice = choices.iter().any(|own| own.len() > 1);
        let (values, _) = StoppingProblem::new(choices).best(&[Q::ONE], meter)?;
        Ok(Chance { nodes, values, has_choice })
    }

    pub fn value(&self) -> &Q {
        &self.values[0]
    }

    /// The probability of the rest of the trace, from a state that its first observation leads to.
    pub fn after_first(&self, state: State) -> Q {
        self.nodes.get_index_of(&(1, state)).map_or(Q::ZERO, |node| self.values[node].clone())
    }
}

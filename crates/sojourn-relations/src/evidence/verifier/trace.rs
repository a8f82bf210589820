//! Checks a trace that only one root has. Weakly bisimilar states have the same traces.

use super::objection::{Checked, require};
use sojourn_base::automaton::{Automaton, LabelId, State};
use sojourn_base::budget::{Meter, cost};
use sojourn_base::collections::Interner;
use sojourn_base::number::DurationId;

pub(super) fn check(automaton: &Automaton, trace: &[(LabelId, DurationId)], meter: &mut Meter) -> Checked<()> {
    require(trace.iter().all(|&(label, _)| label != LabelId::TAU), "a trace shows a hidden step")?;
    let [left, right] = automaton.roots();
    require(
        has(automaton, left, trace, meter)? != has(automaton, right, trace, meter)?,
        "the trace does not part the two roots",
    )
}

fn has(automaton: &Automaton, root: State, trace: &[(LabelId, DurationId)], meter: &mut Meter) -> Checked<bool> {
    let mut states = Interner::from_iter([root]);
    for &(label, duration) in trace {
        let (mut next, mut done) = (Interner::default(), 0);
        while let Some(&state) = states.get_index(done) {
            for transition in automaton.transitions(state) {
                meter.pay(cost::OBSERVE, automaton.branches(transition).len())?;
                if automaton.is_tau(transition) {
                    states.extend(automaton.successors(transition));
                } else if automaton.label_id(transition) == label {
                    next.extend(
                        automaton.branches(transition).iter().filter(|it| it.duration == duration).map(|it| it.state),
                    );
                }
            }
            done += 1;
        }
        states = next;
    }
    Ok(!states.is_empty())
}

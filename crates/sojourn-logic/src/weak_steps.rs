//! What each modality lets a scheduler do, as an [`UnfoldedSteps`].

use crate::Modality;
use crate::space::Space;
use crate::unfolding::{NodeChoice, StepEnd, Successor, UnfoldedSteps};
use sojourn_base::automaton::{Distribution, Label, State};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::{Interner, Map};
use sojourn_base::number::Q;

/// How far a step has come.
#[derive(Clone, PartialEq, Eq, Hash)]
enum StepPhase {
    /// Its label is still to come.
    Before,
    /// Only `tau` transitions may follow.
    Behind,
    /// This much time must still pass.
    Timing(Q),
    /// In a tree of the component at this position, after this expected duration. `None` is past all that are listed.
    InTree(usize, Option<Q>),
    /// It has ended, in this row.
    Ended(usize),
}

struct StepUnfolder {
    nodes: Interner<(StepPhase, State)>,
    ends: Interner<StepEnd>,
    choices: Vec<NodeChoice>,
}

type Expansion<'e> = dyn FnMut(&StepPhase, State, &mut StepUnfolder, &mut Meter) -> Work<()> + 'e;

impl StepUnfolder {
    /// Gives the current node a choice that leads to `target`, in this phase.
    fn add(&mut self, phase: StepPhase, target: &Distribution) {
        let mut successor = |state: State| match phase {
            StepPhase::Ended(row) => Successor::End(self.ends.insert_full(StepEnd { row, state }).0),
            _ => Successor::Node(self.nodes.insert_full((phase.clone(), state)).0),
        };
        self.choices.push(target.iter().map(|(state, probability)| (successor(*state), probability.clone())).collect());
    }

    /// `starts` are distinct. `expand` adds the choices of one node.
    fn unfold(starts: &[State], phase: StepPhase, meter: &mut Meter, expand: &mut Expansion) -> Work<UnfoldedSteps> {
        let nodes = starts.iter().map(|&start| (phase.clone(), start)).collect();
        let (mut unfolder, mut all) =
            (StepUnfolder { nodes, ends: Interner::default(), choices: Vec::new() }, Vec::new());
        while let Some((phase, state)) = unfolder.nodes.get_index(all.len()).cloned() {
            expand(&phase, state, &mut unfolder, meter)?;
            meter.pay(cost::FORMULA_NODE, unfolder.choices.iter().map(Vec::len).sum())?;
            all.push(std::mem::take(&mut unfolder.choices));
        }
        Ok(UnfoldedSteps::new(all, starts.len(), unfolder.ends))
    }
}

impl Space<'_> {
    /// The steps of a modality from these states, which must be distinct.
    pub fn steps(&mut self, modality: &Modality, starts: &[State], meter: &mut Meter) -> Work<UnfoldedSteps> {
        let first = match modality {
            Modality::Weak(Label::Tau) | Modality::Single(Label::Tau) => StepPhase::Behind,
            Modality::Strong(_) | Modality::Weak(_) | Modality::Single(_) => StepPhase::Before,
            Modality::After(length) => timing(length.clone()),
        };
        StepUnfolder::unfold(starts, first, meter, &mut |phase, state, unfolder, meter| {
            for (label, target) in self.transitions(state, meter)?.iter() {
                match (phase, modality, label) {
                    (_, Modality::Strong(own), _) if own == label => unfolder.add(StepPhase::Ended(0), target),
                    (_, Modality::Strong(_), _) => {}
                    (_, _, Label::Tau) => unfolder.add(phase.clone(), target),
                    (StepPhase::Before, Modality::Single(_), _) if label.is_delay() => {}
                    (StepPhase::Before, Modality::Weak(own) | Modality::Single(own), _) if own == label => {
                        unfolder.add(StepPhase::Behind, target)
                    }
                    (StepPhase::Timing(left), _, Label::Delay(length)) if length <= left => {
                        unfolder.add(timing(left - length), target)
                    }
                    (StepPhase::Timing(left), _, Label::Delay(length)) => {
                        unfolder.add(StepPhase::Ended(0), &Distribution::unit(self.moment(state, length - left)))
                    }
                    _ => {}
                }
            }
            match (phase, modality) {
                (StepPhase::Behind, _) => unfolder.add(StepPhase::Ended(0), &Distribution::unit(state)),
                (StepPhase::Before, Modality::Single(own)) => {
                    for (_, target) in self.single_delays(state, meter)?.iter().filter(|(label, _)| label == own) {
                        unfolder.add(StepPhase::Behind, target);
                    }
                }
                _ => {}
            }
            Ok(())
        })
    }

    /// The spans of these states, which must be distinct. `rows` are the durations of a formula's list, with `None` for
    /// its `else`.
    pub fn spans(&mut self, rows: &[Option<Q>], starts: &[State], meter: &mut Meter) -> Work<UnfoldedSteps> {
        let (last, rows): (_, Map<&Option<Q>, usize>) = (rows.iter().flatten().max(), rows.iter().zip(0..).collect());
        let otherwise = rows.get(&None);
        StepUnfolder::unfold(starts, StepPhase::Before, meter, &mut |phase, state, unfolder, meter| {
            let &StepPhase::InTree(position, ref elapsed) = phase else {
                for position in self.spanning(state, meter)? {
                    unfolder.add(StepPhase::InTree(position, Some(Q::ZERO)), &Distribution::unit(state));
                }
                return Ok(());
            };
            let (trees, local) = self.component(state, position, meter)?;
            if let Some(&row) = rows.get(elapsed).or(otherwise).filter(|_| trees.is_leaf[local]) {
                unfolder.add(StepPhase::Ended(row), &Distribution::unit(state));
            }
            for (label, target) in self.tree_transitions(state, position, *elapsed != Some(Q::ZERO), meter)? {
                let mean = label.mean_duration().unwrap_or_default();
                let can_be_listed = |it: &Q| Some(&(it + &trees.least[local])) <= last;
                let later = match elapsed {
                    Some(elapsed) if can_be_listed(elapsed) => Some(elapsed + &mean),
                    Some(elapsed) if elapsed.is_zero() && mean.is_zero() => Some(Q::ZERO),
                    _ => None,
                };
                if later.is_some() || otherwise.is_some() {
                    unfolder.add(StepPhase::InTree(position, later), &target);
                }
            }
            Ok(())
        })
    }
}

fn timing(left: Q) -> StepPhase {
    if left.is_zero() { StepPhase::Behind } else { StepPhase::Timing(left) }
}

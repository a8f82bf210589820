//! NaiveRefinement in its plainest form: one test at a time, every challenge against every partner.

use super::challenges::Table;
use crate::meter;
use sojourn_base::collections::Interner;
use sojourn_base::number::{Q, Vector};
use sojourn_base::solve::{Choice, Separation, StoppingProblem, mix_or_separate};
use std::collections::BTreeSet;

type TimedTarget = Vector<(Q, usize)>;
type Mixtures = Vec<Vector<usize>>;

fn project(target: &TimedTarget, values: &Mixtures) -> TimedTarget {
    target
        .iter()
        .flat_map(|((duration, state), mass)| {
            values[*state].scaled(mass).map(|(class, p)| ((duration.clone(), class), p))
        })
        .collect()
}

fn numbered<T: std::hash::Hash + Eq>(keys: impl Iterator<Item = T>) -> Vec<usize> {
    let mut numbers = Interner::default();
    keys.map(|key| numbers.insert_full(key).0).collect()
}

pub fn strong(table: &Table) -> Mixtures {
    let mut blocks = vec![0; table.len()];
    loop {
        let classes: Mixtures = blocks.iter().copied().map(Vector::unit).collect();
        let signature = |transitions: &Vec<(String, TimedTarget)>| {
            transitions.iter().map(|(l, to)| (l.clone(), project(to, &classes).to_vec())).collect::<BTreeSet<_>>()
        };
        let finer = numbered(blocks.iter().zip(table.iter().map(signature)));
        if finer == blocks {
            return classes;
        }
        blocks = finer;
    }
}

/// Milner's weak steps, for a table without chance.
pub fn saturated(table: &Table) -> Table {
    let closure = |start: usize| {
        let mut states = Interner::from_iter([start]);
        for at in 0.. {
            let Some(&state) = states.get_index(at) else { break };
            states.extend(table[state].iter().filter(|(label, _)| label == "tau").map(|(_, to)| to[0].0.1));
        }
        states
    };
    let transitions = |state: usize| {
        let visible = closure(state).into_iter().flat_map(|s| table[s].iter().filter(|(label, _)| label != "tau"));
        let starts = visible.map(|(label, to)| (label.as_str(), to[0].0.1)).chain([("tau", state)]);
        starts
            .flat_map(|(label, to)| {
                closure(to).into_iter().map(move |end| (label.into(), Vector::unit((Q::ZERO, end))))
            })
            .collect()
    };
    (0..table.len()).map(transitions).collect()
}

struct NaiveRefinement<'a> {
    table: &'a Table,
    blocks: Vec<usize>,
    kept: Vec<(usize, &'a TimedTarget)>,
}

fn moving(target: &TimedTarget, offset: usize) -> Choice {
    Choice {
        nodes: target.iter().map(|((_, s), p)| ((s + offset) as u32, p.clone())).collect(),
        exits: Vector::default(),
    }
}

pub fn weak(table: &Table) -> Mixtures {
    let transitions = || {
        table
            .iter()
            .enumerate()
            .flat_map(|(state, transitions)| transitions.iter().map(move |(label, to)| (state, label.as_str(), to)))
    };
    let kept = transitions().filter(|(_, label, _)| *label == "tau").map(|(state, _, to)| (state, to)).collect();
    let mut refinement = NaiveRefinement { table, blocks: vec![0; table.len()], kept };
    loop {
        let classes = refinement.settle();
        let test = transitions().find_map(|(state, label, target)| {
            let is_partner = |other: usize| refinement.blocks[other] == refinement.blocks[state];
            let states = (0..table.len())
                .filter(|&other| is_partner(other) && other != state)
                .map(|other| Vector::unit((Q::ZERO, other)));
            let targets = refinement.kept.iter().filter(|(source, _)| is_partner(*source)).map(|(_, to)| (*to).clone());
            refinement.separate(states.chain(targets).collect(), label, &project(target, &classes), &classes)
        });
        let Some(test) = test else { return classes };
        assert!(refinement.apply(&test));
    }
}

impl NaiveRefinement<'_> {
    fn apply(&mut self, values: &Mixtures) -> bool {
        let before = (self.blocks.clone(), self.kept.len());
        self.blocks = numbered(self.blocks.iter().zip(values));
        self.kept
            .retain(|(source, target)| project(target, values) == project(&Vector::unit((Q::ZERO, *source)), values));
        before != (self.blocks.clone(), self.kept.len())
    }

    fn settle(&mut self) -> Mixtures {
        loop {
            let leaves = |(source, to): &&(usize, &TimedTarget)| {
                to.keys().any(|(_, next)| self.blocks[next] != self.blocks[*source])
            };
            let open: BTreeSet<usize> =
                self.kept.iter().filter(leaves).map(|(source, _)| self.blocks[*source]).collect();
            let choices = |(state, block): (usize, &usize)| match open.contains(block) {
                true => self.kept.iter().filter(|(source, _)| *source == state).map(|(_, to)| moving(to, 0)).collect(),
                false => vec![Choice { nodes: Vector::default(), exits: Vector::unit(*block as u32) }],
            };
            let (mdp, count) =
                (StoppingProblem::new(self.blocks.iter().enumerate().map(choices).collect()), self.blocks.len());
            let reach = |block: usize| {
                mdp.best(&(0..count).map(|b| Q::integer((b == block).into())).collect::<Vec<_>>(), &mut meter())
                    .unwrap()
                    .0
            };
            let columns: Vec<Vec<Q>> = (0..=*self.blocks.iter().max().unwrap()).map(reach).collect();
            let classes = (0..count)
                .map(|state| columns.iter().map(|column| column[state].clone()).enumerate().collect())
                .collect();
            if !self.apply(&classes) {
                return classes;
            }
        }
    }

    /// A test that shows that one of the sources has no answer. Nodes are the states before the step, then after it.
    fn separate(
        &self,
        sources: Vec<TimedTarget>,
        label: &str,
        goal: &TimedTarget,
        classes: &Mixtures,
    ) -> Option<Mixtures> {
        let count = self.table.len();
        let exit = |outcome: TimedTarget| {
            let exits = outcome
                .into_iter()
                .filter_map(|(key, mass)| Some((goal.keys().position(|other| other == key)? as u32, mass)));
            Choice { nodes: Vector::default(), exits: exits.collect() }
        };
        let choices = |node: usize| {
            let (state, after) = (node % count, node >= count);
            let own = self.table[state].iter().filter_map(|(other, to)| match other.as_str() {
                "tau" if after || label != "span" || self.kept.contains(&(state, to)) => Some(moving(to, node - state)),
                "span" if !after && label == "span" => Some(exit(project(to, classes))),
                _ if !after && other == label => Some(moving(to, count)),
                _ => None,
            });
            own.chain(after.then(|| exit(project(&Vector::unit((Q::ZERO, state)), classes)))).collect()
        };
        let (mdp, offset) = (
            StoppingProblem::new((0..2 * count).filter(|_| !sources.is_empty()).map(choices).collect()),
            if label == "tau" { count } else { 0 },
        );
        let masses: Vec<Q> = goal.iter().map(|(_, mass)| mass.clone()).collect();
        sources.iter().find_map(|source| {
            let best = |prices: &[Q], meter: &mut sojourn_base::budget::Meter| {
                let policy = mdp.best(prices, meter)?.1;
                let visits = mdp.visits(&policy, &moving(source, offset).nodes, meter)?;
                let exits = (0..2 * count)
                    .filter_map(|node| Some(mdp.choices[node][policy[node]?].exits.scaled(&visits[node])));
                let outcome: Vector<u32> = exits.flatten().collect();
                Ok(((0..prices.len() as u32).map(|exit| outcome.at(&exit)).collect(), ()))
            };
            let Separation::Prices(prices) = mix_or_separate(&masses, &mut meter(), best).unwrap() else { return None };
            let values = mdp.best(&prices, &mut meter()).unwrap().0;
            Some(values[offset..offset + count].iter().map(|value| Vector::from_iter([(0, value.clone())])).collect())
        })
    }
}

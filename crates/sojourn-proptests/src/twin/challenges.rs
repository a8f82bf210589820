//! Each relation's challenges, straight from the definitions.

use crate::meter;
use sojourn_base::automaton::{Automaton, Label, Network, Product, State};
use sojourn_base::collections::Interner;
use sojourn_base::number::{Q, Vector};
use sojourn_base::question::Relation;
use sojourn_base::solve::{Choice, StoppingProblem};

/// A label, and a distribution over (duration, state).
pub type Table = Vec<Vec<(String, Vector<(Q, usize)>)>>;

const HORIZON: Q = Q::integer(2);
const MOST_POLICIES: usize = 400;

/// The table, the tuples of its first states, and whether a span was cut.
pub fn derive(network: &Network, relation: Relation) -> Option<(Table, Vec<Vec<State>>, bool)> {
    let mut product = Product::new(network);
    product.start();
    product.explore(usize::MAX, &mut meter()).unwrap();
    let (whole, tuples) = product.finish();
    let tuples: Interner<Vec<State>> = whole.states().map(|state| tuples.get(state).collect()).collect();
    let (sink, mut is_cut) = (whole.len(), false);
    let mut table: Table = vec![Vec::new(); sink + 1];
    let at_once = |state: usize| Vector::unit((Q::ZERO, state));
    for (state, tuple) in whole.states().zip(&tuples) {
        for transition in whole.transitions(state) {
            let target = whole
                .weighted_successors(transition)
                .map(|(next, mass)| ((Q::ZERO, next.index()), mass.clone()))
                .collect();
            match (whole.label(transition), relation) {
                (label, Relation::Eds) if label.is_timed() => {}
                (Label::Delay(length), Relation::Timed) => {
                    let unit: Q = whole.labels.iter().filter_map(Label::mean_duration).fold(Q::ONE, common_unit);
                    let (mut from, mut left) = (state.index(), length - &unit);
                    while left.is_positive() {
                        let next = table.len();
                        table[from].push(("tick".into(), at_once(next)));
                        table.push(Vec::new());
                        (from, left) = (next, &left - &unit);
                    }
                    table[from].push(("tick".into(), target));
                }
                (label, _) => table[state].push((label.to_string(), target)),
            }
        }
        if relation != Relation::Timed
            && !whole.has_delays()
            && !whole.has_tau(state)
            && whole.timed_transition(state).is_none()
        {
            table[state].push(("rate(0)".into(), at_once(state.index())));
        }
        for (position, local) in network.automata().enumerate().filter(|_| relation == Relation::Eds) {
            if network
                .automata()
                .enumerate()
                .any(|(other, automaton)| other != position && automaton.has_tau(tuple[other]))
            {
                continue;
            }
            let lift = |next: State| {
                tuples.get_index_of(&[&tuple[..position], &[next], &tuple[position + 1..]].concat()).unwrap()
            };
            let spans = spans(local, tuple[position])?;
            if let Some(transition) = local.timed_transition(tuple[position]).filter(|_| spans.is_empty()) {
                let target = local
                    .weighted_successors(transition)
                    .map(|(next, mass)| ((Q::ZERO, lift(next)), mass.clone()))
                    .collect();
                table[state].push((local.label(transition).to_string(), target));
            }
            for span in spans {
                is_cut |= span.keys().any(|end| end.is_none());
                let lifted = span
                    .into_iter()
                    .map(|(end, mass)| (end.map_or((-&Q::ONE, sink), |(duration, leaf)| (duration, lift(leaf))), mass));
                table[state].push(("span".into(), lifted.collect()));
            }
        }
    }
    Some((table, tuples.into_iter().collect(), is_cut))
}

/// The greatest length that divides both.
fn common_unit(a: Q, b: Q) -> Q {
    match a.cmp(&b) {
        std::cmp::Ordering::Equal => a,
        std::cmp::Ordering::Less => common_unit(&b - &a, a),
        std::cmp::Ordering::Greater => common_unit(&a - &b, b),
    }
}

fn is_leaf(local: &Automaton, state: State) -> bool {
    local.transitions(state).len() == 0
        || local.transitions(state).any(|transition| matches!(local.label(transition), Label::Action(_)))
}

/// The states whose greatest probability of reaching a leaf is 1.
fn sure_states(local: &Automaton) -> Vec<bool> {
    let choices = |state: State| match is_leaf(local, state) {
        true => vec![Choice { nodes: Vector::default(), exits: Vector::unit(0) }],
        false => local
            .transitions(state)
            .map(|s| Choice {
                nodes: local.weighted_successors(s).map(|(t, p)| (t.0, p.clone())).collect(),
                exits: Vector::default(),
            })
            .collect(),
    };
    StoppingProblem::new(local.states().map(choices).collect())
        .best(&[Q::ONE], &mut meter())
        .unwrap()
        .0
        .iter()
        .map(Q::is_one)
        .collect()
}

/// `None` is past the horizon.
type Node = Option<(Q, State)>;

/// The outcomes of all policies that choose by duration and state, and that end as a reducible tree must.
fn spans(local: &Automaton, root: State) -> Option<Vec<Vector<Node>>> {
    let sure = sure_states(local);
    let is_end = |node: &Node| node.as_ref().is_none_or(|(_, state)| is_leaf(local, *state));
    let (mut found, mut tried) = (Interner::default(), 0);
    let mut open: Vec<Vec<(Node, Vector<Node>)>> =
        if sure[root] && !is_leaf(local, root) { vec![Vec::new()] } else { Vec::new() };
    while let Some(policy) = open.pop() {
        let nodes: Interner<Node> =
            [Some((Q::ZERO, root))].into_iter().chain(policy.iter().flat_map(|(_, to)| to.keys())).collect();
        match nodes.iter().find(|&node| !is_end(node) && policy.iter().all(|(chosen, _)| chosen != node)) {
            Some(node @ Some((duration, state))) => {
                for transition in
                    local.transitions(*state).filter(|&transition| local.successors(transition).all(|next| sure[next]))
                {
                    let then = duration + &local.label(transition).mean_duration().unwrap_or_default();
                    let target = local
                        .weighted_successors(transition)
                        .map(|(next, mass)| ((then <= HORIZON).then(|| (then.clone(), next)), mass.clone()));
                    open.push(policy.iter().cloned().chain([(node.clone(), target.collect())]).collect());
                }
            }
            _ => {
                tried += 1;
                let number = |to: &Vector<Node>| {
                    to.iter().map(|(n, p)| (nodes.get_index_of(n).unwrap() as u32, p.clone())).collect()
                };
                let choice = |node: &Node| match policy.iter().find(|(chosen, _)| chosen == node) {
                    Some((_, to)) => Choice { nodes: number(to), exits: Vector::default() },
                    None => Choice { nodes: Vector::default(), exits: Vector::unit(0) },
                };
                let mdp = StoppingProblem::new(nodes.iter().map(|node| vec![choice(node)]).collect());
                let (values, chosen) = mdp.best(&[Q::ONE], &mut meter()).unwrap();
                let visits = mdp.visits(&chosen, &Vector::unit(0), &mut meter()).unwrap();
                let span: Vector<Node> = nodes.iter().cloned().zip(visits).filter(|(node, _)| is_end(node)).collect();
                if values[0].is_one() && span.keys().all(|end| end.is_none_or(|(duration, _)| duration.is_positive())) {
                    found.insert(span);
                }
            }
        }
        if tried > MOST_POLICIES {
            return None;
        }
    }
    Some(found.into_iter().collect())
}

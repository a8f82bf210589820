//! A closed model as plain data, on its way from one worker to the other.

use crate::api::Model;
use crate::automaton::{Automaton, Branch, Builder, Label, Product, State};
use crate::budget::{Meter, Work};
use crate::measure::{Breach, breach};
use crate::number::{NumberId, Q};
use serde::{Deserialize, Serialize};

/// In a network that may have more states than this, those that differ only in the order of copies count as one.
const MOST_TO_KEEP_APART: usize = 100_000;

#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct Parcel {
    /// Each starts with a letter for its kind.
    labels: Vec<String>,
    numbers: Vec<String>,
    /// Whole numbers with spaces between them, which cross threads faster than arrays. Each list starts with its length:
    /// the initial distributions, and then the states, each with its local states and its steps.
    table: String,
    /// Whether a component has an action beside a delay, which it takes at once in the closed model.
    pub(super) cuts_delays: bool,
    pub(super) breach: Option<Breach>,
    /// Whether it is from another tool's file, which gives it a type, and whether that type's steps take time.
    pub(super) has_type: bool,
    pub(super) counts_steps: bool,
    pub(super) labels_are_facts: bool,
    /// The actions that cannot be counted.
    pub(super) lost_actions: Vec<String>,
}

pub(super) struct Unpacked {
    pub closed: Automaton,
    /// Each state's local states. They are empty if the states are not those of the picture.
    pub tuples: Vec<Vec<State>>,
}

#[derive(Default)]
struct Writer(String);

impl Writer {
    #[inline(never)]
    fn put(&mut self, number: usize) {
        self.0 += &number.to_string();
        self.0.push(' ');
    }
}

impl Parcel {
    pub(in crate::playground) fn new(model: &Model, labels_are_facts: bool, meter: &mut Meter) -> Work<Parcel> {
        let network = &model.network;
        let is_merged = network.most_states() > MOST_TO_KEEP_APART && !network.symmetries().is_empty();
        let product = Product::new(network).closed();
        let mut product = if is_merged { product.up_to_symmetry() } else { product };
        product.start();
        let (mut closed, tuples) = product.complete(meter)?;
        let mut table = Writer::default();
        table.put(closed.initial.len());
        for start in &closed.initial {
            table.put(start.len());
            for (state, probability) in start.iter() {
                table.put(state.index());
                table.put(closed.numbers.intern(probability.clone()).index());
            }
        }
        table.put(closed.len());
        let mut cuts_delays = false;
        for state in closed.states() {
            for (own, local) in network.automata().zip(tuples.get(state)) {
                let is_taken = |step| closed.steps(state).any(|taken| closed.label(taken) == own.label(step));
                let is_cut =
                    || own.steps(local).any(|step| own.state_label_of(local, step).is_none() && is_taken(step));
                cuts_delays |= closed.timed_step(state).is_none() && own.timed_step(local).is_some() && is_cut();
            }
            let locals = if is_merged { 0 } else { network.components.len() };
            table.put(locals);
            tuples.get(state).take(locals).for_each(|local| table.put(local.index()));
            table.put(closed.steps(state).len());
            for step in closed.steps(state) {
                table.put(closed.label_id(step).index());
                table.put(closed.branches(step).len());
                for branch in closed.branches(step) {
                    table.put(branch.state.index());
                    table.put(branch.weight.index());
                }
            }
        }
        let label = |label: &Label| match label {
            Label::Action(name) => format!("a{name}"),
            Label::Rate(rate) => format!("r{rate}"),
            Label::Delay(length) => format!("d{length}"),
            _ => "t".into(),
        };
        let (labels, numbers) = (closed.labels.iter().map(label).collect(), closed.numbers.texts());
        Ok(Parcel {
            labels,
            numbers,
            table: table.0,
            cuts_delays,
            breach: breach(network, &closed, &tuples, meter)?,
            has_type: model.model_type.is_some(),
            counts_steps: model.counts_steps(),
            labels_are_facts,
            lost_actions: model.lost_actions.iter().map(ToString::to_string).collect(),
        })
    }

    pub(super) fn unpack(&self) -> Unpacked {
        let mut builder = Builder::default();
        let label = |text: &String| match text.split_at(1) {
            ("a", name) => Label::Action(name.into()),
            ("r", rate) => Label::Rate(Q::parse(rate)),
            ("d", length) => Label::Delay(Q::parse(length)),
            _ => Label::Tau,
        };
        let labels: Vec<_> = self.labels.iter().map(|text| builder.labels.intern(label(text))).collect();
        let numbers: Vec<NumberId> = self.numbers.iter().map(|text| builder.numbers.intern(Q::parse(text))).collect();
        let mut words = self.table.split(' ');
        let mut next = || words.next().and_then(|word| word.parse::<usize>().ok()).expect("a parcel is whole");
        let mut initial = Vec::new();
        for _ in 0..next() {
            initial.push((0..next()).map(|_| (State::new(next()), builder.numbers[numbers[next()]].clone())).collect());
        }
        let mut tuples = Vec::new();
        for _ in 0..next() {
            tuples.push((0..next()).map(|_| State::new(next())).collect());
            for _ in 0..next() {
                builder.step(labels[next()], (0..next()).map(|_| Branch::new(State::new(next()), numbers[next()])));
            }
            builder.end_state();
        }
        Unpacked { closed: builder.finish(initial), tuples }
    }
}

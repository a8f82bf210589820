//! Turns the syntax of one process, with values for its process parameters, into a term.

use crate::actions::{ActionList, Renaming, with_data};
use crate::arithmetic::{Computed, Environment};
use crate::errors::Spoiled;
use crate::syntax::{ActionSyntax, Body, ExpressionSyntax, Head, ListSyntax, NodeId, Process, Together, Word};
use crate::term::{ProcessTerm, TermId, Terms};
use smallvec::{SmallVec, smallvec};
use sojourn_base::automaton::{Actions, Label, Name};
use sojourn_base::collections::{Map, Set};
use sojourn_base::number::{Need, NumberId, Q};
use sojourn_base::text::{Place, RawDiagnostic, quoted};
use std::rc::Rc;

/// The result so far of evaluating a syntax node.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum NodeValue {
    /// Behind a `when` that does not hold, or over an empty range.
    Absent,
    Pending,
    Term(TermId),
    /// A list of branches.
    Coin(u32),
}

pub(crate) struct Instance<'a> {
    pub terms: &'a mut Terms,
    pub scope: Environment<'a>,
    first: NodeId,
    values: SmallVec<[NodeValue; 32]>,
    warnings: &'a mut Vec<RawDiagnostic>,
    pub failures: Vec<Option<RawDiagnostic>>,
    /// The nodes that have failed. Under a range, only the first failure of each is told.
    failed: Set<NodeId>,
    /// The product of the sizes of the open ranges.
    pub copies: usize,
    /// How many nodes the ranges so far have been spelt out to.
    pub spelt_out: usize,
}

impl Terms {
    /// Evaluates `body`, with the arguments of `call` if there is one, and reports all its errors. An instance with
    /// arguments may never reach its errors, so those are deferred in [`ProcessTerm::Broken`].
    pub fn instantiate(
        &mut self,
        body: Body,
        call: Option<TermId>,
        diagnostics: &mut Vec<RawDiagnostic>,
    ) -> Result<TermId, Spoiled> {
        let (program, constants) = (Rc::clone(&self.program), Rc::clone(&self.values));
        let (parameters, arguments): (&[Word], SmallVec<[Q; 4]>) = match call.map(|call| self.get(call)) {
            Some(ProcessTerm::Call { definition, arguments }) => (
                &program.syntax.definitions[definition as usize].parameters,
                self.arguments.get(arguments).iter().map(|&argument| self.numbers[argument].clone()).collect(),
            ),
            _ => (&[], SmallVec::new()),
        };
        let mut instance = Instance {
            terms: self,
            scope: Environment::new(&constants, parameters, &arguments),
            first: body.first,
            values: smallvec![NodeValue::Absent; body.nodes().len()],
            warnings: diagnostics,
            failures: Vec::new(),
            failed: Set::default(),
            copies: 1,
            spelt_out: 0,
        };
        instance.evaluate(body);
        let (term, Instance { failures, spelt_out, .. }) = (instance.term(body.root), instance);
        self.spelt_out += spelt_out;
        if failures.is_empty() {
            return Ok(term);
        }
        let errors = failures.into_iter().flatten();
        let Some(call) = call.filter(|_| !arguments.is_empty()) else {
            diagnostics.extend(errors);
            self.errors.push(Vec::new());
            return Err(Spoiled);
        };
        let context = format!(", in {}", quoted(&self.name(call)));
        self.errors.push(errors.map(|error| error.continued(&context)).collect());
        Ok(term)
    }
}

impl Instance<'_> {
    /// Goes top-down to mark the nodes whose `when`s hold, and then bottom-up to build their terms.
    pub fn evaluate(&mut self, body: Body) -> NodeValue {
        let program = Rc::clone(&self.terms.program);
        for id in body.nodes() {
            *self.value(id) = if id == body.root { NodeValue::Pending } else { NodeValue::Absent };
        }
        for id in body.nodes().rev() {
            if let Err(failure) = self.select(id, &program.syntax.nodes[id].kind) {
                *self.value(id) = self.broken(id, failure);
            }
        }
        for id in body.nodes() {
            if *self.value(id) == NodeValue::Pending {
                let built = self.build(id, &program.syntax.nodes[id].kind);
                *self.value(id) = built.unwrap_or_else(|failure| self.broken(id, failure));
            }
        }
        *self.value(body.root)
    }

    fn value(&mut self, id: NodeId) -> &mut NodeValue {
        &mut self.values[id.index() - self.first.index()]
    }

    fn term(&mut self, id: NodeId) -> TermId {
        match *self.value(id) {
            NodeValue::Term(term) => term,
            _ => self.terms.intern(ProcessTerm::Nil, id),
        }
    }

    /// A [`ProcessTerm::Broken`] that refers to the errors which this instance is about to record.
    fn broken(&mut self, id: NodeId, failure: Option<RawDiagnostic>) -> NodeValue {
        self.failures.extend(self.failed.insert(id).then_some(failure));
        NodeValue::Term(self.terms.intern(ProcessTerm::Broken { errors: self.terms.errors.len() as u32 }, id))
    }

    fn select(&mut self, id: NodeId, process: &Process) -> Computed<()> {
        if *self.value(id) == NodeValue::Pending {
            match process {
                Process::When(condition, _) if !self.scope.holds(condition)? => {}
                Process::Indexed(_) => {}
                _ => process.for_each_child(|child| *self.value(child) = NodeValue::Pending),
            }
        }
        Ok(())
    }

    fn build(&mut self, id: NodeId, process: &Process) -> Computed<NodeValue> {
        let term = match process {
            Process::Nil => ProcessTerm::Nil,
            Process::When(_, inner) => return Ok(*self.value(*inner)),
            Process::Coin(branches) => return self.coin(id, branches),
            Process::Choice(summands) => {
                let values: SmallVec<[_; 8]> = summands.iter().map(|&node| (node, *self.value(node))).collect();
                return Ok(self.choice(id, &values));
            }
            Process::Indexed(indexed) => return self.indexed(id, indexed),
            Process::Call(word, arguments) => {
                let values =
                    arguments.iter().map(|argument| Ok(self.terms.numbers.intern(self.scope.value(argument)?)));
                let values = values.collect::<Computed<SmallVec<[NumberId; 4]>>>()?;
                let definition = self.terms.program.processes[&word.name] as u32;
                ProcessTerm::Call { definition, arguments: self.terms.arguments.intern(&values) }
            }
            Process::Prefix(head, target) => {
                let label = self.label(head)?;
                let branches = match *self.value(*target) {
                    NodeValue::Coin(branches) => branches,
                    _ => {
                        let next = self.term(*target);
                        self.terms.branches.intern(&[(NumberId::ONE, next)])
                    }
                };
                let prefix = ProcessTerm::Prefix { label: self.terms.labels.intern(label), branches };
                if self.terms.has_functions {
                    let (term, program) = (self.terms.intern(prefix, id), Rc::clone(&self.terms.program));
                    self.terms.note_written(term, head, &program.syntax.nodes[*target].kind, &self.scope);
                }
                prefix
            }
            Process::Parallel(left, together, right) => {
                let sync = match together {
                    Together::Listed(list) => Some(self.list(list)?),
                    Together::Shared => None,
                };
                let (left, right) = (*self.value(*left), *self.value(*right));
                return Ok(self.parallel(id, left, sync, right));
            }
            Process::Flat(list, body) => ProcessTerm::Flat { hidden: self.list(list)?, body: self.term(*body) },
            Process::Block(list, body) => ProcessTerm::Block { blocked: self.list(list)?, body: self.term(*body) },
            Process::Rename(pairs, body) => {
                ProcessTerm::Rename { renaming: self.renaming(pairs)?, body: self.term(*body) }
            }
        };
        Ok(NodeValue::Term(self.terms.intern(term, id)))
    }

    /// An absent operand is no component, unless it blocks a listed action.
    pub fn parallel(&mut self, id: NodeId, left: NodeValue, sync: Option<u32>, right: NodeValue) -> NodeValue {
        if self.terms.lists_nothing(sync) && [left, right].contains(&NodeValue::Absent) {
            return if left == NodeValue::Absent { right } else { left };
        }
        let [left, right] = [left, right].map(|operand| match operand {
            NodeValue::Term(term) => term,
            _ => self.terms.intern(ProcessTerm::Nil, id),
        });
        NodeValue::Term(self.terms.intern(ProcessTerm::Parallel { left, sync, right }, id))
    }

    fn action(&self, ActionSyntax { word, data, .. }: &ActionSyntax) -> Computed<Name> {
        let values = data.iter().map(|datum| self.scope.number(datum, "an action's data"));
        Ok(with_data(&word.name, &values.collect::<Computed<Vec<Q>>>()?))
    }

    fn action_list(&self, actions: &[&ActionSyntax], is_complement: bool) -> Computed<ActionList> {
        let names = actions.iter().map(|action| self.action(action)).collect::<Computed<_>>()?;
        let bare = actions.iter().filter(|action| action.data.is_empty() && !action.is_quoted);
        let stems = bare.filter_map(|action| self.terms.program.stems.get(&action.word.name)).cloned().collect();
        Ok(ActionList { names: Actions::new(names), stems: Actions::new(stems), is_complement })
    }

    fn list(&mut self, ListSyntax { actions, is_complement }: &ListSyntax) -> Computed<u32> {
        let list = self.action_list(&Vec::from_iter(actions), *is_complement)?;
        Ok(self.terms.list(list))
    }

    fn renaming(&mut self, pairs: &[[ActionSyntax; 2]]) -> Computed<u32> {
        let mut images = Map::<Name, (Name, bool)>::default();
        for [old, new] in pairs {
            let (source, target) = (self.action(old)?, self.action(new)?);
            let earlier = images.insert(source.clone(), (target.clone(), new.is_quoted));
            if let Some((other, _)) = earlier.filter(|(other, _)| *other != target) {
                let [source, other, target] = [source, other, target].map(|name| quoted(&name));
                let message = format!("{source} is renamed twice, to {other} and to {target}");
                return Err(Some(RawDiagnostic::error(old.word.place, message)));
            }
        }
        let sources = self.action_list(&Vec::from_iter(pairs.iter().map(|[old, _]| old)), false)?;
        let targets = sources.names.iter().map(|name| images[name].clone()).collect();
        Ok(self.terms.renamings.insert_full(Renaming { sources, targets }).0 as u32)
    }

    fn not_negative(&self, expression: &ExpressionSyntax, what: &str) -> Computed<Q> {
        let value = self.scope.value(expression)?;
        value.need(Need::Positive);
        if value.is_negative() {
            return Err(Some(RawDiagnostic::error(
                expression.place,
                format!("a {what} cannot be negative, but this is {}", brief(&value)),
            )));
        }
        Ok(value)
    }

    fn label(&self, head: &Head) -> Computed<Label> {
        Ok(match head {
            Head::Action(action) if action.is_tau() => Label::Tau,
            Head::Action(action) => Label::Action(self.action(action)?),
            Head::Rate(rate) => Label::Rate(self.not_negative(rate, "rate")?),
            Head::Delay(length) => match self.not_negative(length, "delay")? {
                value if value.is_positive() => Label::Delay(value),
                _ => {
                    let diagnostic = RawDiagnostic::error(length.place, "a delay must be positive, but this is 0");
                    return Err(Some(diagnostic.hint("a step that takes no time is `tau`")));
                }
            },
        })
    }

    fn coin(&mut self, id: NodeId, branches: &[(ExpressionSyntax, NodeId)]) -> Computed<NodeValue> {
        let weights: Computed<Vec<Q>> =
            branches.iter().map(|(weight, _)| self.not_negative(weight, "weight")).collect();
        let weights = weights?;
        let sum: Q = weights.iter().sum();
        if !sum.is_one() {
            let place = self.terms.program.syntax.nodes[id].place;
            return Err(Some(self.bad_sum(place, branches, &weights, &sum)));
        }
        let mut list = Vec::new();
        for (weight, &(_, target)) in weights.into_iter().zip(branches).filter(|(weight, _)| weight.is_positive()) {
            list.push((self.terms.numbers.intern(weight), self.term(target)));
        }
        Ok(NodeValue::Coin(self.terms.branches.intern(&list)))
    }

    /// The error for weights that do not sum to 1. If they look like rounded fractions, the fix offers those.
    fn bad_sum(&self, place: Place, branches: &[(ExpressionSyntax, NodeId)], weights: &[Q], sum: &Q) -> RawDiagnostic {
        let diagnostic = RawDiagnostic::error(place, format!("the weights sum to {}, not 1", brief(sum)));
        if sum.function().is_some() {
            sum.need(Need::Fixed);
            return diagnostic.hint("they must sum to 1 for all values, as `p` and `1 - p` do");
        }
        let near_fraction = |weight: &Q| {
            let mut fractions = (1..=12).flat_map(|below| (0..=below).map(move |above| Q::ratio(above, below)));
            fractions.find(|fraction| (fraction - weight).abs() < Q::ratio(1, 140))
        };
        let fractions: Option<Vec<Q>> = weights.iter().map(near_fraction).collect();
        let Some(fractions) = fractions.filter(|fractions| fractions.iter().sum::<Q>().is_one()) else {
            return diagnostic;
        };
        let (text, mut cured, mut copied) = (&self.terms.program.text, String::new(), place.start);
        for ((weight, _), fraction) in branches.iter().zip(&fractions) {
            cured += &format!("{}{fraction}", &text[copied..weight.place.start]);
            copied = weight.place.end;
        }
        let exact = fractions.iter().zip(weights).find(|(fraction, weight)| fraction != weight).map(|(f, _)| f);
        let hint = format!("numbers are exact, so write a fraction such as `{}`", exact.unwrap_or(&Q::ONE));
        diagnostic.hint(hint).fix(Place { start: place.start, end: copied }, cured)
    }

    pub fn choice(&mut self, id: NodeId, values: &[(NodeId, NodeValue)]) -> NodeValue {
        let mut summands: SmallVec<[TermId; 8]> = SmallVec::new();
        let (mut tau, mut timed) = (None, None);
        for &(node, value) in values {
            let NodeValue::Term(summand) = value else { continue };
            summands.push(summand);
            match self.terms.prefix_label(summand) {
                Some(Label::Tau) => tau = tau.or(Some(node)),
                Some(label) if label.is_timed() && *label != Label::REST => timed = timed.or(Some(node)),
                _ => {}
            }
        }
        if let (Some(tau), Some(timed)) = (tau, timed) {
            self.warn_of_preemption(tau, timed);
        }
        match summands[..] {
            [] => NodeValue::Absent,
            [only] => NodeValue::Term(only),
            _ => {
                let summands = self.terms.summands.intern(&summands);
                NodeValue::Term(self.terms.intern(ProcessTerm::Choice { summands }, id))
            }
        }
    }

    fn warn_of_preemption(&mut self, tau: NodeId, timed: NodeId) {
        let [tau, timed] = [tau, timed].map(|node| self.terms.program.syntax.nodes[node].place);
        // A definition may have millions of instances, and one warning is enough.
        if !self.warnings.iter().rev().take(64).any(|known| known.place == Some(timed)) {
            let warning =
                RawDiagnostic::warning(timed, "this delay never happens, because the `tau` beside it comes first");
            self.warnings.push(warning.related(tau, "takes no time").hint("this is maximal progress"));
        }
    }
}

pub(crate) fn brief(value: &Q) -> String {
    let exact = value.expression();
    if exact.len() <= 48 || value.function().is_some() { exact } else { format!("about {}", value.rounded(12)) }
}

//! Turns the syntax of one process, with values for its process parameters, into a term.

use crate::arithmetic::{Environment, Evaluated};
use crate::errors::Spoiled;
use crate::syntax::{Body, ExpressionSyntax, Head, NodeId, Process, Word};
use crate::term::{ProcessTerm, TermId, Terms};
use smallvec::{SmallVec, smallvec};
use sojourn_base::automaton::{Actions, Label};
use sojourn_base::number::{Need, NumberId, Q};
use sojourn_base::text::{Place, RawDiagnostic, quoted};
use std::rc::Rc;

/// The result so far of evaluating a syntax node.
#[derive(Clone, Copy, PartialEq)]
enum NodeValue {
    /// Behind a `when` that does not hold.
    Absent,
    Pending,
    Term(TermId),
    /// A list of branches.
    Coin(u32),
}

struct Instance<'a> {
    terms: &'a mut Terms,
    scope: Environment<'a>,
    first: NodeId,
    values: SmallVec<[NodeValue; 32]>,
    warnings: &'a mut Vec<RawDiagnostic>,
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
        let scope = Environment { constants: &constants, parameters, arguments: &arguments };
        let values = smallvec![NodeValue::Absent; body.root.index() + 1 - body.first.index()];
        let mut instance = Instance { terms: self, scope, first: body.first, values, warnings: diagnostics };
        let mut failures = Vec::new();
        // Top-down to mark the nodes whose `when`s hold, then bottom-up to build their terms.
        *instance.value(body.root) = NodeValue::Pending;
        for id in body.nodes().rev() {
            if let Err(failure) = instance.select(id, &program.syntax.nodes[id].kind) {
                failures.push(failure);
                *instance.value(id) = instance.broken(id);
            }
        }
        for id in body.nodes() {
            if *instance.value(id) == NodeValue::Pending {
                let built =
                    instance.build(id, &program.syntax.nodes[id].kind).map_err(|failure| failures.push(failure));
                *instance.value(id) = built.unwrap_or_else(|()| instance.broken(id));
            }
        }
        let term = instance.term(body.root);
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
    fn broken(&mut self, id: NodeId) -> NodeValue {
        NodeValue::Term(self.terms.intern(ProcessTerm::Broken { errors: self.terms.errors.len() as u32 }, id))
    }

    fn select(&mut self, id: NodeId, process: &Process) -> Evaluated<()> {
        if *self.value(id) == NodeValue::Pending {
            match process {
                Process::When(condition, _) if !self.scope.holds(condition)? => {}
                _ => process.for_each_child(|child| *self.value(child) = NodeValue::Pending),
            }
        }
        Ok(())
    }

    fn build(&mut self, id: NodeId, process: &Process) -> Evaluated<NodeValue> {
        let term = match process {
            Process::Nil => ProcessTerm::Nil,
            Process::When(_, inner) => return Ok(*self.value(*inner)),
            Process::Coin(branches) => return self.coin(id, branches),
            Process::Choice(summands) => return Ok(self.choice(id, summands)),
            Process::Call(word, arguments) => {
                let values =
                    arguments.iter().map(|argument| Ok(self.terms.numbers.intern(self.scope.value(argument)?)));
                let values = values.collect::<Evaluated<SmallVec<[NumberId; 4]>>>()?;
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
            Process::Parallel(left, sync, right) => {
                ProcessTerm::Parallel { left: self.term(*left), sync: self.set(sync), right: self.term(*right) }
            }
            Process::Flat(hidden, body) => ProcessTerm::Flat { hidden: self.set(hidden), body: self.term(*body) },
        };
        Ok(NodeValue::Term(self.terms.intern(term, id)))
    }

    fn set(&mut self, actions: &[Word]) -> u32 {
        self.terms.sets.insert_full(Actions::new(actions.iter().map(|action| action.name.clone()).collect())).0 as u32
    }

    fn not_negative(&self, expression: &ExpressionSyntax, what: &str) -> Evaluated<Q> {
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

    fn label(&self, head: &Head) -> Evaluated<Label> {
        Ok(match head {
            _ if head.is_tau() => Label::Tau,
            Head::Action(word) => Label::Action(word.name.clone()),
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

    fn coin(&mut self, id: NodeId, branches: &[(ExpressionSyntax, NodeId)]) -> Evaluated<NodeValue> {
        let weights: Evaluated<Vec<Q>> =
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

    fn choice(&mut self, id: NodeId, nodes: &[NodeId]) -> NodeValue {
        let mut summands: SmallVec<[TermId; 8]> = SmallVec::new();
        let (mut tau, mut timed) = (None, None);
        for &node in nodes {
            let NodeValue::Term(summand) = *self.value(node) else { continue };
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

fn brief(value: &Q) -> String {
    let exact = value.expression();
    if exact.len() <= 48 || value.function().is_some() { exact } else { format!("about {}", value.rounded(12)) }
}

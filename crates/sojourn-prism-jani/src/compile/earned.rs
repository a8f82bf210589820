//! The reward that a property asks about: one of the model's, time, or an expression of JANI.

use super::properties::{Translator, error};
use crate::Read;
use crate::expression::Expression;
use crate::property::syntax::{Accumulation, EarnedSyntax};
use crate::property::{Atom, Earned, RewardSpan, Summand};
use crate::real::NumericOperator;
use crate::term::{Identifier, Operator, Term, TermKind};
use sojourn_base::automaton::Name;
use sojourn_base::text::{Place, RawDiagnostic, quoted, shortened};

fn once(reward: Option<Name>) -> Vec<Summand> {
    vec![Summand { factor: Atom(Expression::Int(1)), reward }]
}

impl Translator<'_, '_, '_> {
    pub(super) fn earned(&mut self, earned: &EarnedSyntax, span: &RewardSpan, place: Place) -> Read<Earned> {
        let (value, accumulation) = match earned {
            EarnedSyntax::Time => return Ok(Earned { by_states: once(None), by_transitions: Vec::new() }),
            EarnedSyntax::Structure(picked) => {
                let reward = Some(self.structure(picked.as_ref(), place)?);
                return Ok(Earned { by_states: once(reward.clone()), by_transitions: once(reward) });
            }
            EarnedSyntax::Expression(value, accumulation) => (value, *accumulation),
        };
        let in_state = self.summand(value, None)?;
        let mut earned = Earned::default();
        // As in Storm, a long run without `accumulate` counts what edges assign to rewards too.
        if accumulation == Accumulation::default() {
            earned.by_states.push(in_state);
            if matches!(span, RewardSpan::LongRun) && self.mentions(value, &|name| self.is_reward(name)) {
                let summands = self.linear(value)?.into_iter().filter(|(_, reward)| reward.is_some()).collect();
                earned.by_transitions = self.by_steps(summands)?;
            }
            return Ok(earned);
        }
        if accumulation.steps {
            earned.by_transitions = self.by_steps(self.linear(value)?)?;
        }
        // Where each step takes one unit of time, leaving a state and staying in it are the same.
        if accumulation.exit && !self.request.counts_steps {
            earned.by_transitions.push(in_state.clone());
        }
        earned
            .by_states
            .extend((accumulation.time || accumulation.exit && self.request.counts_steps).then_some(in_state));
        Ok(earned)
    }

    /// The reward in the braces of an `R`, or else the first.
    fn structure(&mut self, picked: Option<&Term>, place: Place) -> Read<Name> {
        let rewards = self.request.rewards;
        let listed = || match rewards {
            [] => "the model has no rewards".into(),
            _ => format!(
                "the rewards are {}",
                shortened(&Vec::from_iter(rewards.iter().map(|it| quoted(it))).join(", "), 300)
            ),
        };
        let position = match picked {
            None => Some(0),
            Some(term @ Term { kind: TermKind::Label(name) | TermKind::Name(name), .. })
                if rewards.contains(name) || matches!(term.kind, TermKind::Label(_)) =>
            {
                let original = self.compiler.model.original_label(name);
                let unknown = || {
                    Identifier { name: name.clone(), place: term.place }.is_no("reward", rewards.iter().map(|it| &**it))
                };
                let with_list = |error: RawDiagnostic| if error.hint.is_some() { error } else { error.hint(listed()) };
                return rewards
                    .iter()
                    .find(|it| *it == name || *it == original)
                    .cloned()
                    .ok_or_else(|| with_list(unknown()));
            }
            Some(term) => self
                .constant(term)?
                .as_small()
                .and_then(|[top, bottom]| usize::try_from(top - 1).ok().filter(|_| bottom == 1)),
        };
        let missing =
            || RawDiagnostic::error(picked.map_or(place, |term| term.place), "there is no such reward").hint(listed());
        position.and_then(|at| rewards.get(at)).cloned().ok_or_else(missing)
    }

    fn summand(&mut self, factor: &Term, reward: Option<Name>) -> Read<Summand> {
        match self.atom(factor)? {
            (_, true) => error(factor.place, "expected a number, but this is a truth value"),
            (factor, false) => Ok(Summand { factor, reward }),
        }
    }

    /// A factor would have to be read after the step, of which a transition keeps no trace.
    fn by_steps(&mut self, summands: Vec<(Term, Option<Name>)>) -> Read<Vec<Summand>> {
        let constant = |(factor, reward): (Term, _)| match self.summand(&factor, reward)? {
            summand if summand.factor.constant().is_some() => Ok(summand),
            _ => Err(RawDiagnostic::error(factor.place, "a state's variables cannot be accumulated over steps")
                .hint("assign the amount to a transient variable on the edges, or accumulate by `exit`")),
        };
        summands.into_iter().map(constant).collect()
    }

    fn is_reward(&self, name: &Name) -> bool {
        self.compiler.model.rewards.iter().any(|reward| reward.word.name == *name)
    }

    fn mentions(&self, term: &Term, is_it: &dyn Fn(&Name) -> bool) -> bool {
        let mut found = false;
        term.visit(&mut |inner| found |= matches!(&inner.kind, TermKind::Name(name) if is_it(name)));
        found
    }

    fn mentions_transient(&self, term: &Term) -> bool {
        self.mentions(term, &|name| {
            self.compiler.model.globals.iter().any(|it| it.is_transient && it.word.name == *name)
        })
    }

    /// An expression as a sum of factors times rewards. A transition keeps only the expectation of each reward over its
    /// branches, and that gives the expectation of no other function.
    fn linear(&self, term: &Term) -> Read<Vec<(Term, Option<Name>)>> {
        use NumericOperator::{Add, Divide, Multiply};
        let model = self.compiler.model;
        match &term.kind {
            _ if !self.mentions_transient(term) => return Ok(vec![(term.clone(), None)]),
            TermKind::Name(name) if self.is_reward(name) => {
                let one = Term::leaf(TermKind::Number("1".into()), term.place);
                return Ok(vec![(one, Some(model.original_label(name).clone()))]);
            }
            TermKind::Apply(Operator::Arithmetic(Add), operands) => {
                return Ok(operands.iter().map(|it| self.linear(it)).collect::<Read<Vec<_>>>()?.concat());
            }
            TermKind::Apply(operator @ (Operator::Negate | Operator::Arithmetic(Multiply | Divide)), operands) => {
                let positions: Vec<usize> =
                    (0..operands.len()).filter(|&at| self.mentions_transient(&operands[at])).collect();
                if let [at] = positions[..]
                    && (at == 0 || *operator != Operator::Arithmetic(Divide))
                {
                    let around = |(inner, reward)| {
                        let mut operands = operands.clone();
                        operands[at] = inner;
                        Ok((Term::apply(operator.clone(), operands, term.place)?, reward))
                    };
                    return self.linear(&operands[at])?.into_iter().map(around).collect();
                }
            }
            _ => {}
        }
        error(term.place, "only a sum of multiples of rewards can be accumulated over steps")
    }
}

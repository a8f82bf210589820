//! From the terms of properties to formulas. Each largest part without a query becomes one atom.

use super::scope::{EvaluatedAt, Meaning, Scope};
use super::{Compiled, Compiler};
use crate::Read;
use crate::description::Type;
use crate::expression::{Expression, Rounding};
use crate::limits::NESTING;
use crate::property::syntax::{
    BoundsSyntax, EarnedSyntax, ExtentSyntax, LTL, PathSyntax, PropertyFile, PropertySyntax, QuantitySyntax,
    QuerySyntax, Temporal,
};
use crate::property::{
    Asked, Atom, Comparator, Connective, FilterOperator, Formula, FormulaKind, PropertyRequest, RewardSpan, SlotFact,
};
use crate::real::{NumericOperator, brief};
use crate::system::VariableRole;
use crate::term::{Operator, Term, TermKind};
use sojourn_base::automaton::Name;
use sojourn_base::collections::{Interner, Map};
use sojourn_base::number::Q;
use sojourn_base::question::{Bound, Interval};
use sojourn_base::text::{Place, RawDiagnostic, closest, quoted, shortened};

pub(crate) struct Translator<'t, 'd, 'm> {
    pub(super) compiler: &'t mut Compiler<'d, 'm>,
    pub(super) request: &'d PropertyRequest<'d>,
    named: Map<&'d Name, &'d PropertySyntax>,
    /// The named properties that are being expanded.
    open: Vec<Place>,
}

impl<'d, 'm> Compiler<'d, 'm> {
    /// Declares the model's names and the file's. The variables get the slots that they have in the model.
    pub fn for_properties<'t>(
        &'t mut self,
        file: &'d PropertyFile,
        known: &[&'d PropertySyntax],
        request: &'d PropertyRequest<'d>,
        mistakes: &mut Vec<RawDiagnostic>,
    ) -> Read<Translator<'t, 'd, 'm>> {
        self.declare_names(&mut Vec::new())?;
        self.declare_variables()?;
        let constants = file.constants.iter().map(|it| (&it.word, Meaning::Constant(it, None)));
        for (word, meaning) in constants.chain(file.formulas.iter().map(|it| (&it.word, Meaning::Definition(it)))) {
            match (self.names.get(&(None, word.name.clone())), &meaning) {
                // A file that was written for another form of the model may declare what this form has a value for.
                (Some(Meaning::Constant(..)), Meaning::Constant(own, _)) if own.value.is_none() => {}
                (Some(first), _) => mistakes.push(word.repeats(first.place())),
                (None, _) => self.declare(None, word, meaning)?,
            }
        }
        let mut labels: Map<&Name, Place> = self.model.labels.iter().map(|it| (&it.word.name, it.word.place)).collect();
        for word in file.labels.iter().map(|label| &label.word) {
            if matches!(&*word.name, "init" | "deadlock") {
                mistakes.push(RawDiagnostic::error(
                    word.place,
                    format!("every model has the label {}", quoted(&word.name)),
                ));
            }
            let outer = request.labels.contains(&word.name).then_some(Place::NOWHERE);
            mistakes.extend(labels.insert(&word.name, word.place).or(outer).map(|first| word.repeats(first)));
        }
        (self.more_labels, self.is_outer_label) = (&file.labels, request.has_label);
        let mut named = Map::<&Name, &PropertySyntax>::default();
        for (at, property, word) in known.iter().enumerate().filter_map(|(at, it)| Some((at, *it, it.word.as_ref()?))) {
            // A property of the file comes before one of the model with its name.
            let first = named.entry(&word.name).or_insert(property);
            mistakes.extend(
                (first.place != property.place && at < file.properties.len()).then(|| word.repeats(first.place)),
            );
        }
        Ok(Translator { compiler: self, request, named, open: Vec::new() })
    }

    /// How many slots there are, and what those hold that are no variables.
    pub fn slot_facts(&self) -> (usize, Vec<(usize, SlotFact)>) {
        let facts = self.variables.iter().enumerate().filter_map(|(slot, variable)| match variable.role {
            VariableRole::State | VariableRole::Transient => None,
            VariableRole::IsInitial => Some((slot, SlotFact::IsInitial)),
            VariableRole::IsDeadlock => Some((slot, SlotFact::IsDeadlock)),
            VariableRole::HasLabel => Some((slot, SlotFact::Label(variable.word.name.clone()))),
        });
        (self.variables.len(), facts.collect())
    }
}

pub(super) fn error<T>(place: Place, message: impl Into<String>) -> Read<T> {
    Err(RawDiagnostic::error(place, message))
}

fn applied(connective: Connective, is_truth: bool, operands: Vec<Formula>, place: Place) -> Formula {
    Formula { place, is_truth, kind: FormulaKind::Apply(connective, operands) }
}

fn not(formula: Formula) -> Formula {
    let place = formula.place;
    applied(Connective::Not, true, vec![formula], place)
}

fn number(value: Q, place: Place) -> Formula {
    Formula { place, is_truth: false, kind: FormulaKind::Atom(Atom(Expression::Real(value))) }
}

fn expect(formula: &Formula, is_truth: bool) -> Read<()> {
    match (is_truth, formula.is_truth) {
        (true, false) => Err(RawDiagnostic::error(formula.place, "expected a truth value, but this is a number")
            .hint("compare it with something, or give its operator a threshold, as in `P>0.5`")),
        (false, true) => error(formula.place, "expected a number, but this is a truth value"),
        _ => Ok(()),
    }
}

impl<'d> Translator<'_, 'd, '_> {
    /// The property that this term is the name of.
    pub fn property_called(&self, term: &Term) -> Option<&'d PropertySyntax> {
        match &term.kind {
            TermKind::Label(name) => self.named.get(name).copied(),
            TermKind::Name(name) if !self.compiler.names.contains_key(&(None, name.clone())) => {
                self.named.get(name).copied()
            }
            _ => None,
        }
    }

    /// Inside a formula, a label comes before a property of its name.
    fn reference(&self, term: &Term) -> Option<&'d PropertySyntax> {
        let TermKind::Label(name) = &term.kind else { return None };
        self.property_called(term).filter(|_| !self.compiler.is_label(name))
    }

    pub fn property(&mut self, property: &PropertySyntax) -> Read<Formula> {
        (self.compiler.terms, self.compiler.depth, self.open) = (0, 0, vec![property.place]);
        let formula = self.formula(property.term.as_ref().map_err(Clone::clone)?);
        let is_missing = !std::mem::take(&mut self.compiler.missing).is_empty();
        formula.map_err(|error| {
            if is_missing {
                let error = error.hint("give it one where it is declared, as in `const int K = 2;`");
                error.option_hint(Some("give values with `--const` (`constants` in JavaScript)"))
            } else {
                error
            }
        })
    }

    fn has_query(&self, term: &Term) -> bool {
        let mut found = false;
        term.visit(&mut |inner| found |= matches!(inner.kind, TermKind::Query(_)) || self.reference(inner).is_some());
        found
    }

    pub(super) fn atom(&mut self, term: &Term) -> Read<(Atom, bool)> {
        match self.compiler.value(term, &mut Scope::new(None, EvaluatedAt::Question)) {
            Ok(Compiled::One(expression, own)) => Ok((Atom(expression), own == Type::Bool)),
            Ok(array) => Err(array.is_not("a single value", term.place)),
            Err(error) => Err(self.with_labels(error, term)),
        }
    }

    /// Adds to the error for an unknown name in `term` what the model has instead.
    fn with_labels(&self, error: RawDiagnostic, term: &Term) -> RawDiagnostic {
        let mut unknown = None;
        term.visit(&mut |inner| {
            if let TermKind::Label(name) | TermKind::Name(name) | TermKind::Apply(Operator::Call(name), _) = &inner.kind
            {
                unknown = unknown.or(Some(name).filter(|_| Some(inner.place) == error.place));
            }
        });
        let Some(name) = unknown.filter(|_| error.message.starts_with("there is no") && error.hint.is_none()) else {
            return error;
        };
        let own = self.compiler.model.labels.iter().chain(self.compiler.more_labels).map(|label| &label.word.name);
        let labels: Interner<&str> = own.chain(self.request.labels).map(|label| &**label).collect();
        let near = closest(name, labels.iter().copied().chain(self.named.keys().map(|it| &***it)));
        error.hint(match near {
            _ if self.request.rewards.contains(name) => format!("it is a reward, as in `R{{\"{name}\"}}=? [S]`"),
            _ if self.request.actions.contains(name) => {
                "it is an action, and a property is about states; use a label".into()
            }
            Some(near) => format!("did you mean {}?", quoted(near)),
            None if labels.is_empty() => "the model has no labels".into(),
            None => {
                format!("the labels are {}", shortened(&Vec::from_iter(labels.into_iter().map(quoted)).join(", "), 300))
            }
        })
    }

    pub(super) fn constant(&mut self, term: &Term) -> Read<Q> {
        self.compiler.typed(term, Type::Real, &mut Scope::new(None, EvaluatedAt::Start))?.real(&[])
    }

    fn typed(&mut self, term: &Term, is_truth: bool) -> Read<Formula> {
        let formula = self.formula(term)?;
        expect(&formula, is_truth).map(|()| formula)
    }

    fn formula(&mut self, term: &Term) -> Read<Formula> {
        let place = term.place;
        if !self.has_query(term) {
            return self.atom(term).map(|(atom, is_truth)| Formula { place, is_truth, kind: FormulaKind::Atom(atom) });
        }
        self.compiler.count(1, place)?;
        self.compiler.depth += 1;
        NESTING.admit(self.compiler.depth, place)?;
        let formula = match (&term.kind, self.reference(term)) {
            (_, Some(named)) if self.open.contains(&named.place) => error(place, "this property is defined by itself"),
            (_, Some(named)) => {
                self.open.push(named.place);
                let formula = self.formula(named.term.as_ref().map_err(Clone::clone)?);
                self.open.pop();
                formula
            }
            (TermKind::Query(query), _) => self.query(query, place),
            (TermKind::Apply(operator, operands), _) => self.application(operator, operands, place),
            _ => unreachable!("no other term has a query"),
        };
        self.compiler.depth -= 1;
        formula
    }

    /// A copy of a formula, which counts as if it were written out.
    fn copy(&mut self, formula: &Formula) -> Read<Formula> {
        let mut size = 0;
        formula.visit(&mut |inner| size += if let FormulaKind::Atom(atom) = &inner.kind { atom.0.size() } else { 1 });
        self.compiler.count(size, formula.place).map(|()| formula.clone())
    }

    #[inline(never)]
    fn application(&mut self, operator: &Operator, operands: &[Term], place: Place) -> Read<Formula> {
        use Connective::{And, Arithmetic, Cases, Compare, Floor, Negate, Not, Or};
        let mut all = operands.iter().map(|operand| self.formula(operand)).collect::<Read<Vec<_>>>()?;
        let (count, last_is_truth) = (all.len(), all[all.len() - 1].is_truth);
        for (at, operand) in all.iter().enumerate() {
            expect(
                operand,
                match operator {
                    Operator::Not | Operator::And | Operator::Or | Operator::Implies | Operator::Iff => true,
                    Operator::Compare(Comparator::Equal | Comparator::Unequal) => last_is_truth,
                    Operator::Cases => at % 2 == 0 && at + 1 < count || last_is_truth,
                    _ => false,
                },
            )?;
        }
        let of = |connective, operands| applied(connective, false, operands, place);
        Ok(match operator {
            Operator::Not => applied(Not, true, all, place),
            Operator::And => applied(And, true, all, place),
            Operator::Or => applied(Or, true, all, place),
            Operator::Implies => {
                let conclusion = all.pop();
                applied(Or, true, all.into_iter().map(not).chain(conclusion).collect(), place)
            }
            Operator::Iff => applied(Compare(Comparator::Equal), true, all, place),
            Operator::Compare(how) => applied(Compare(*how), true, all, place),
            Operator::Cases => applied(Cases, last_is_truth, all, place),
            Operator::Negate => of(Negate, all),
            Operator::Abs => of(Arithmetic(NumericOperator::Max), vec![self.copy(&all[0])?, of(Negate, all)]),
            Operator::Round(Rounding::Down) => of(Floor, all),
            Operator::Round(Rounding::Up) => of(Negate, vec![of(Floor, vec![of(Negate, all)])]),
            Operator::Round(Rounding::Nearest) => of(
                Floor,
                vec![of(Arithmetic(NumericOperator::Add), vec![all.remove(0), number(Q::ratio(1, 2), place)])],
            ),
            Operator::RealPower => of(Arithmetic(NumericOperator::Power), all),
            Operator::Arithmetic(operator) => of(Arithmetic(*operator), all),
            _ => return error(place, "this function is not supported on the result of a property"),
        })
    }

    #[inline(never)]
    fn query(&mut self, query: &QuerySyntax, place: Place) -> Read<Formula> {
        let (is_truth, kind) = match query {
            QuerySyntax::Path(_) if self.compiler.depth == 1 => {
                return Err(RawDiagnostic::error(place, "a path needs an operator around it")
                    .hint("write it as in `P=? [F \"full\"]`"));
            }
            QuerySyntax::Path(_) => {
                let namesake = ["F", "G", "X"].into_iter().find(|letter| (self.request.has_label)(letter));
                let hint = |letter| format!("a state or a label called `{letter}` needs double quotes");
                return Err(namesake
                    .map(hint)
                    .into_iter()
                    .fold(RawDiagnostic::error(place, LTL), |error, it| error.hint(it)));
            }
            QuerySyntax::Filter { operator, values, states } => {
                use FilterOperator::{
                    ArgMax, ArgMin, Average, Count, Exists, First, ForAll, Max, Min, Print, Range, State, Sum,
                };
                let operands = [self.formula(values)?, self.typed(states, true)?];
                let (takes_truth, gives_truth) = match operator {
                    Min | Max | Sum | Average => (false, false),
                    ArgMin | ArgMax => (false, true),
                    Count => (true, false),
                    ForAll | Exists => (true, true),
                    First | State | Range | Print => (operands[0].is_truth, operands[0].is_truth),
                };
                expect(&operands[0], takes_truth)?;
                (gives_truth, FormulaKind::Filter(*operator, Box::new(operands)))
            }
            QuerySyntax::Operator { quantity, sense, threshold } => {
                let asked = Box::new(self.asked(quantity, place)?);
                let Some((comparator, term)) = threshold else {
                    return Ok(Formula { place, is_truth: false, kind: FormulaKind::Query(asked, *sense) });
                };
                let bound = self.constant(term)?;
                if !matches!(*asked, Asked::Reward(..)) && (bound.is_negative() || bound > Q::ONE) {
                    return error(
                        term.place,
                        format!("a probability lies between 0 and 1, and {} does not", brief(&bound)),
                    );
                }
                (true, FormulaKind::Threshold(asked, *sense, *comparator, bound))
            }
        };
        Ok(Formula { place, is_truth, kind })
    }

    fn asked(&mut self, quantity: &QuantitySyntax, place: Place) -> Read<Asked> {
        Ok(match quantity {
            QuantitySyntax::Probability(path) => self.path(path, false)?,
            QuantitySyntax::Share(condition) => Asked::Share(self.typed(condition, true)?),
            QuantitySyntax::Reward(earned, extent) => {
                // JANI has one operator for the long run of conditions and of rewards.
                if let (EarnedSyntax::Expression(value, _), ExtentSyntax::LongRun) = (earned, extent)
                    && let formula @ Formula { is_truth: true, .. } = self.formula(value)?
                {
                    return Ok(Asked::Share(formula));
                }
                let span = match extent {
                    ExtentSyntax::Until(goal) => RewardSpan::Until(self.typed(goal, true)?),
                    ExtentSyntax::Within(time, in_steps) => RewardSpan::Within(self.time(time, *in_steps)?),
                    ExtentSyntax::At(time, in_steps) => RewardSpan::At(self.time(time, *in_steps)?),
                    ExtentSyntax::Whole => RewardSpan::Whole,
                    ExtentSyntax::LongRun => RewardSpan::LongRun,
                };
                Asked::Reward(self.earned(earned, &span, place)?, span)
            }
        })
    }

    fn path(&mut self, term: &Term, is_negated: bool) -> Read<Asked> {
        let query = match &term.kind {
            TermKind::Apply(Operator::Not, inner) if self.has_query(term) => return self.path(&inner[0], !is_negated),
            TermKind::Query(query) => Some(&**query),
            _ => None,
        };
        let Some(QuerySyntax::Path(path)) = query else {
            self.formula(term)?;
            return Err(RawDiagnostic::error(term.place, "expected a path, such as `F \"full\"`")
                .hint("`F` says that it holds some time, and `G` always"));
        };
        let (left, temporal, bounds, right) = match path {
            PathSyntax::Next(next) => {
                return self.typed(next, true).map(|it| Asked::Next(if is_negated { not(it) } else { it }));
            }
            PathSyntax::Binary(left, temporal, bounds, right) => {
                (self.typed(left, true)?, *temporal, bounds, self.typed(right, true)?)
            }
        };
        let both = |one, other| applied(Connective::And, true, vec![one, other], term.place);
        let (left, right) = match temporal {
            Temporal::Until => (left, right),
            Temporal::Release => (not(left), not(right)),
            Temporal::WeakUntil => (both(self.copy(&left)?, not(self.copy(&right)?)), both(not(left), not(right))),
        };
        Ok(Asked::Until {
            left,
            right,
            interval: self.interval(bounds)?,
            is_negated: is_negated != (temporal != Temporal::Until),
        })
    }

    fn time(&mut self, term: &Term, is_in_steps: bool) -> Read<Q> {
        let time = self.constant(term)?;
        if time.is_negative() {
            error(term.place, format!("a time cannot be negative, as {} is", brief(&time)))
        } else if is_in_steps && !self.request.counts_steps {
            error(term.place, "counting steps is not supported in a model with delays")
        } else if self.request.counts_steps && time.floor() != time {
            error(term.place, format!("this model takes whole steps, so {} is no time in it", brief(&time)))
        } else {
            Ok(time)
        }
    }

    fn interval(&mut self, BoundsSyntax { lower, upper, count_steps }: &BoundsSyntax) -> Read<Interval> {
        let mut bound = |(term, is_strict): &(Term, bool)| {
            Read::Ok(Bound { time: self.time(term, *count_steps)?, is_strict: *is_strict })
        };
        let (from, to) =
            (lower.as_ref().map(&mut bound).transpose()?.unwrap_or_default(), upper.as_ref().map(bound).transpose()?);
        match to.as_ref().zip(upper.as_ref()) {
            Some((to, (term, _))) if to.time < from.time => error(term.place, "this interval ends before it begins"),
            _ => Ok(Interval { lower: from, upper: to }),
        }
    }
}

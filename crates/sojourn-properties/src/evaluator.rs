//! The values of a formula in some states.

use crate::arithmetic::{combine, compare, floor};
use crate::no_value::{NoValue, NoValueKind, Valued, refused};
use sojourn_base::automaton::{Distribution, Label, Name, STATE_LABEL_MARK, State};
use sojourn_base::budget::{Meter, cost};
use sojourn_base::collections::{Interner, Set};
use sojourn_base::number::Q;
use sojourn_base::text::{RawDiagnostic, quoted, shortened};
use sojourn_measures::{Amount, Checker, Exactness, WIDTH};
use sojourn_prism_jani::property::{Atom, Connective, Formula, FormulaKind, NumericOperator, Properties, SlotFact};

/// A model, and the properties that were read for it.
pub struct Evaluator<'e, 'm> {
    pub checker: Checker<'e>,
    pub properties: &'e Properties,
    /// Writes the values of a state's variables into their slots.
    pub assign: &'e dyn Fn(State, &mut [i64]),
    pub name: &'e dyn Fn(State) -> String,
    /// The rewards that the model was meant to have, each with its mistake.
    pub lost_rewards: &'e [(Name, RawDiagnostic)],
    /// The steps for an exact value that a comparison depends on.
    pub budget: u64,
    /// The widest that an interval so far should be, relative to its value.
    pub width: f64,
    pub meter: &'e mut Meter<'m>,
}

#[derive(Clone, PartialEq)]
pub enum StateValue {
    Truth(bool),
    /// `None` where time stops, so that there is no long run.
    Number(Option<Amount>),
    /// The least and the greatest, over schedulers or over states.
    Range([Option<Amount>; 2]),
}

pub struct FormulaValues {
    /// From the model's start.
    pub value: StateValue,
    /// From each of the states that were asked for.
    pub in_states: Vec<StateValue>,
}

impl StateValue {
    /// A range, unless its ends are the same.
    pub fn of_ends([least, greatest]: [Option<Amount>; 2]) -> StateValue {
        if least == greatest { StateValue::Number(least) } else { StateValue::Range([least, greatest]) }
    }

    /// The least and the greatest number. A truth value counts as 0 or 1.
    pub fn ends(self) -> [Option<Amount>; 2] {
        match self {
            StateValue::Truth(truth) => [(); 2].map(|()| Some(Amount::Exact(Q::integer(truth.into())))),
            StateValue::Number(amount) => [amount.clone(), amount],
            StateValue::Range(ends) => ends,
        }
    }
}

pub(crate) fn defined(amount: Option<Amount>) -> Valued<Amount> {
    amount.map_or_else(|| refused("time stops, so this has no long run"), Ok)
}

/// The least and the greatest of some values.
pub(crate) fn range_of(values: Vec<StateValue>) -> Valued<StateValue> {
    let extreme = |operator, so_far, next| combine(&defined(so_far)?, operator, &defined(next)?).map(Some);
    let mut values = values.into_iter();
    let first = values.next().map_or_else(|| refused("no state satisfies the condition of this filter"), Ok)?;
    values.try_fold(first, |so_far, value| match (so_far, value) {
        (so_far, value) if so_far == value => Ok(value),
        (StateValue::Truth(_), _) => Ok(StateValue::Truth(false)),
        (so_far, value) => {
            let ([least, greatest], [low, high]) = (so_far.ends(), value.ends());
            Ok(StateValue::Range([
                extreme(NumericOperator::Min, least, low)?,
                extreme(NumericOperator::Max, greatest, high)?,
            ]))
        }
    })
}

impl Evaluator<'_, '_> {
    /// With several initial states, a truth value must hold in all, and a number is a range.
    pub fn evaluate(&mut self, formula: &Formula, states: &[State]) -> Result<FormulaValues, NoValue> {
        let (closed, usual) = (self.checker.closed, self.checker.exactness);
        let wanted: Interner<State> =
            states.iter().copied().chain(closed.initial.iter().flat_map(Distribution::keys)).collect();
        let listed = Vec::from_iter(wanted.iter().copied());
        self.width = WIDTH;
        let mut values = self.values(formula, &listed);
        if values.as_ref().is_err_and(|lack| lack.kind == NoValueKind::Straddled)
            && usual != Exactness::UpTo(self.budget)
        {
            self.checker.exactness = Exactness::UpTo(self.budget);
            values = self.values(formula, &listed);
            self.checker.exactness = usual;
        }
        let mut in_states = values?;
        let of = |state: State| in_states[wanted.get_index_of(&state).unwrap_or(0)].clone();
        let starts = closed.initial.iter().map(|start| expectation(start, &of)).collect::<Valued<_>>();
        let value = starts.and_then(range_of).map_err(|lack| lack.or_at(formula.place))?;
        in_states.truncate(states.len());
        Ok(FormulaValues { value, in_states })
    }

    pub(crate) fn values(&mut self, formula: &Formula, states: &[State]) -> Valued<Vec<StateValue>> {
        if states.is_empty() {
            return Ok(Vec::new());
        }
        self.meter.pay(cost::EVALUATION, states.len())?;
        let values = match &formula.kind {
            FormulaKind::Atom(atom) => self.atom(atom, states).map(|numbers| {
                let value = |it: Q| {
                    if formula.is_truth {
                        StateValue::Truth(it.is_one())
                    } else {
                        StateValue::Number(Some(Amount::Exact(it)))
                    }
                };
                numbers.into_iter().map(value).collect()
            }),
            FormulaKind::Apply(connective, operands) => self.application(*connective, operands, states),
            FormulaKind::Query(asked, sense) => self.query(asked, *sense, states),
            FormulaKind::Threshold(asked, sense, comparator, bound) => {
                self.threshold(asked, *sense, *comparator, bound, states)
            }
            FormulaKind::Filter(operator, operands) => self.filter(*operator, &operands[0], &operands[1], states),
        };
        values.map_err(|lack| lack.or_at(formula.place))
    }

    pub(crate) fn truths(&mut self, formula: &Formula, states: &[State]) -> Valued<Vec<bool>> {
        if let FormulaKind::Atom(atom) = &formula.kind {
            return Ok(self.atom(atom, states)?.iter().map(Q::is_one).collect());
        }
        Ok(self.values(formula, states)?.into_iter().map(|value| value == StateValue::Truth(true)).collect())
    }

    pub(crate) fn everywhere(&mut self, formula: &Formula) -> Valued<Vec<bool>> {
        self.truths(formula, &Vec::from_iter(self.checker.closed.states()))
    }

    /// One number for each state. A range will do only if its ends are as good as equal.
    pub(crate) fn numbers(&mut self, formula: &Formula, states: &[State]) -> Valued<Vec<Amount>> {
        let (values, width) = (self.values(formula, states)?, self.width);
        let number = |value: StateValue| {
            let [least, greatest] = value.ends();
            let (least, greatest) = (defined(least)?, defined(greatest)?);
            let (hull, are_exact) =
                (least.hull(&greatest), matches!((&least, &greatest), (Amount::Exact(_), Amount::Exact(_))));
            if least == greatest || !are_exact && hull.is_within(width) {
                return Ok(hull);
            }
            let message = "this has a least and a greatest value, where one number is needed";
            Err(NoValue::from(RawDiagnostic::error(None, message).hint("pick one with `min` or `max`, as in `Pmax=?`")))
        };
        values.into_iter().map(number).collect::<Valued<_>>().map_err(|lack| lack.or_at(formula.place))
    }

    pub(crate) fn atom(&mut self, atom: &Atom, states: &[State]) -> Valued<Vec<Q>> {
        if let Some(constant) = atom.constant() {
            return Ok(vec![constant; states.len()]);
        }
        self.meter.pay(cost::EVALUATION, states.len() * (2 + atom.work() / 4))?;
        let (closed, used) = (self.checker.closed, Set::from_iter(atom.slots()));
        let facts: Vec<_> = self.properties.facts.iter().filter(|(slot, _)| used.contains(slot)).collect();
        let label_of = |(_, fact): &&(usize, SlotFact)| match fact {
            SlotFact::Label(name) => closed.labels.find(&Label::Action(format!("{STATE_LABEL_MARK}{name}").into())),
            SlotFact::IsInitial | SlotFact::IsDeadlock => None,
        };
        let (labels, initial): (Vec<_>, Set<State>) =
            (facts.iter().map(label_of).collect(), closed.initial.iter().flat_map(Distribution::keys).collect());
        let (mut slots, mut values) = (vec![0; self.properties.slot_count], Vec::with_capacity(states.len()));
        for &state in states {
            if facts.len() < used.len() {
                (self.assign)(state, &mut slots);
            }
            for ((slot, fact), label) in facts.iter().zip(&labels) {
                slots[*slot] = i64::from(match fact {
                    SlotFact::IsInitial => initial.contains(&state),
                    SlotFact::IsDeadlock => closed.choices(state).next().is_none(),
                    SlotFact::Label(_) => {
                        label.is_some_and(|label| closed.transitions_labelled(state, label).next().is_some())
                    }
                });
            }
            let in_state = |error: RawDiagnostic| {
                error.continued(&format!(", in the state {}", quoted(&shortened(&(self.name)(state), 160))))
            };
            values.push(atom.value(&slots).map_err(in_state)?);
        }
        Ok(values)
    }

    fn application(
        &mut self,
        connective: Connective,
        operands: &[Formula],
        states: &[State],
    ) -> Valued<Vec<StateValue>> {
        let number = |amount: Valued<Amount>| amount.map(|amount| StateValue::Number(Some(amount)));
        match connective {
            Connective::Not => {
                Ok(self.truths(&operands[0], states)?.into_iter().map(|it| StateValue::Truth(!it)).collect())
            }
            Connective::And | Connective::Or | Connective::Cases => self.lazily(connective, operands, states),
            Connective::Compare(how) => {
                let (left, right) = (self.numbers(&operands[0], states)?, self.numbers(&operands[1], states)?);
                left.iter().zip(&right).map(|(left, right)| compare(left, how, right).map(StateValue::Truth)).collect()
            }
            Connective::Negate => {
                let negated = |it: &Amount| number(combine(&Amount::Exact(Q::ZERO), NumericOperator::Subtract, it));
                self.numbers(&operands[0], states)?.iter().map(negated).collect()
            }
            Connective::Floor => self.numbers(&operands[0], states)?.iter().map(|it| number(floor(it))).collect(),
            Connective::Arithmetic(operator) => {
                let mut so_far = self.numbers(&operands[0], states)?;
                for operand in &operands[1..] {
                    for (left, right) in so_far.iter_mut().zip(self.numbers(operand, states)?) {
                        *left = combine(left, operator, &right)?;
                    }
                }
                so_far.into_iter().map(|it| number(Ok(it))).collect()
            }
        }
    }

    /// `&`, `|` and `? :` evaluate an operand only in the states that the earlier ones have left open.
    fn lazily(&mut self, connective: Connective, operands: &[Formula], states: &[State]) -> Valued<Vec<StateValue>> {
        let (settles, is_cases) = (connective != Connective::And, connective == Connective::Cases);
        let (mut values, mut open) = (vec![StateValue::Truth(!settles); states.len()], Vec::from_iter(0..states.len()));
        let among = |positions: &[usize]| Vec::from_iter(positions.iter().map(|&at| states[at]));
        for case in operands.chunks(if is_cases { 2 } else { 1 }) {
            let mut truths = match case {
                [_] if is_cases => vec![true; open.len()],
                _ => self.truths(&case[0], &among(&open))?,
            }
            .into_iter();
            let settled: Vec<usize> = open.extract_if(.., |_| truths.next() == Some(settles)).collect();
            let found = match is_cases {
                true => self.values(&case[case.len() - 1], &among(&settled))?,
                false => vec![StateValue::Truth(settles); settled.len()],
            };
            settled.into_iter().zip(found).for_each(|(at, value)| values[at] = value);
        }
        Ok(values)
    }
}

/// The value from an initial distribution.
fn expectation(start: &Distribution, of: &dyn Fn(State) -> StateValue) -> Valued<StateValue> {
    let values: Vec<StateValue> = start.keys().map(of).collect();
    if values.len() == 1 || matches!(values[0], StateValue::Truth(_)) {
        return range_of(values);
    }
    let mean = |end: usize| {
        start.iter().zip(&values).try_fold(Amount::Exact(Q::ZERO), |sum, ((_, weight), value)| {
            let term = combine(
                &Amount::Exact(weight.clone()),
                NumericOperator::Multiply,
                &defined(value.clone().ends()[end].take())?,
            )?;
            combine(&sum, NumericOperator::Add, &term)
        })
    };
    Ok(StateValue::of_ends([Some(mean(0)?), Some(mean(1)?)]))
}

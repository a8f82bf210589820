//! Arithmetic on rational functions, held against the same arithmetic on their values at valuations.

use crate::{for_all, meter};
use proptest::prelude::*;
use sojourn_base::budget::Halt;
use sojourn_base::number::{Factored, Parameters, Polynomial, Q, Quotient};
use sojourn_language as language;
use std::rc::Rc;

const NAMES: [&str; 4] = ["lambda", "mu1", "p", "size"];

#[derive(Clone, Debug)]
enum Tree {
    Number(i64),
    Parameter(usize),
    Apply(char, Box<[Tree; 2]>),
}

fn tree(operators: &'static [char]) -> impl Strategy<Value = Tree> {
    let number = prop_oneof![8 => -3i64..6, 1 => any::<i64>()].prop_map(Tree::Number);
    prop_oneof![1 => number, 3 => (0..NAMES.len()).prop_map(Tree::Parameter)].prop_recursive(5, 24, 2, move |inner| {
        (prop::sample::select(operators), [inner.clone(), inner]).prop_map(|(how, pair)| Tree::Apply(how, pair.into()))
    })
}

fn any_tree() -> impl Strategy<Value = Tree> {
    tree(&['+', '+', '-', '*', '/'])
}

/// Small values, so that many rational functions agree at them, or divide by zero.
fn valuation() -> impl Strategy<Value = Vec<Q>> {
    prop::collection::vec((1i64..5, 1i64..3).prop_map(|(top, bottom)| Q::ratio(top, bottom)), NAMES.len())
}

fn parameters(valuation: &[Q]) -> Rc<Parameters> {
    Parameters::new(&NAMES.map(Rc::from), valuation)
}

impl Tree {
    /// `None` if it divides by zero.
    fn at(&self, values: &[Q]) -> Option<Q> {
        let (how, [left, right]) = match self {
            Tree::Number(number) => return Some(Q::ratio(*number, 1)),
            Tree::Parameter(parameter) => return Some(values[*parameter].clone()),
            Tree::Apply(how, pair) => (how, [pair[0].at(values)?, pair[1].at(values)?]),
        };
        match how {
            '+' => Some(&left + &right),
            '-' => Some(&left - &right),
            '*' => Some(&left * &right),
            _ => (!right.is_zero()).then(|| &left / &right),
        }
    }

    fn polynomial(&self) -> Polynomial {
        match self {
            Tree::Number(number) => Polynomial::constant(Q::ratio(*number, 1)),
            Tree::Parameter(parameter) => Polynomial::parameter(*parameter),
            Tree::Apply('+', pair) => &pair[0].polynomial() + &pair[1].polynomial(),
            Tree::Apply('-', pair) => &pair[0].polynomial() - &pair[1].polynomial(),
            Tree::Apply(_, pair) => &pair[0].polynomial() * &pair[1].polynomial(),
        }
    }
}

fn value(number: &Q, valuation: &[Q]) -> Option<Q> {
    number.function().map_or(Some(number.clone()), |function| function.quotient.at(valuation))
}

/// Fails the test if a limit was passed, since results then mean nothing.
fn within_limits<T>(work: impl FnOnce() -> T) -> T {
    meter().with_functions(|_| work()).unwrap()
}

#[test]
fn a_formula_has_the_value_of_its_expression_and_is_printed_as_one() {
    for_all(3000, (any_tree(), valuation(), valuation()), |(tree, here, elsewhere), tally| {
        let function = within_limits(|| tree.at(&parameters(&here).each()));
        let Some(expected) = tree.at(&elsewhere) else { return Ok(()) };
        let function = function.expect("what has a value somewhere is a formula");
        prop_assert_eq!(value(&function, &elsewhere), Some(expected.clone()));

        let constants = NAMES.iter().zip(&elsewhere).map(|(name, value)| format!("const {name} = {value}\n"));
        let text =
            format!("{}const printed = {}", constants.collect::<String>(), within_limits(|| function.expression()));
        let program = language::parse(&text, &[], &mut Vec::new());
        prop_assert_eq!(program.values.get("printed"), Some(&expected), "{}", text);
        tally.saw(if function.expression().contains('(') { "brackets" } else { "plain" });
        Ok(())
    })
    .at_least(400, "brackets");
}

#[test]
fn equal_functions_are_equal_formulas_and_their_order_is_that_of_a_field() {
    for_all(1500, ([any_tree(), any_tree(), any_tree()], valuation()), |(trees, here), tally| {
        let each = parameters(&here).each();
        within_limits(|| {
            let [Some(a), Some(b), Some(c)] = trees.each_ref().map(|tree| tree.at(&each)) else { return Ok(()) };
            prop_assert_eq!(&(&a + &b) * &c, &(&a * &c) + &(&c * &b));
            prop_assert_eq!(&(&(&a + &b) + &c) - &b, &c + &a);
            prop_assert!(c.is_zero() || &(&a * &c) / &c == a);

            prop_assert_eq!(a.cmp(&b), (&a + &c).cmp(&(&b + &c)));
            prop_assert_eq!(a.cmp(&b), b.cmp(&a).reverse());
            prop_assert_eq!(a.cmp(&b), (&a * &c.abs()).cmp(&(&b * &c.abs())).then(a.cmp(&b)));
            prop_assert!(!(a < b && b < c) || a < c);
            match [value(&a, &here), value(&b, &here)] {
                [Some(x), Some(y)] if x != y => prop_assert_eq!(a.cmp(&b), x.cmp(&y)),
                _ if a != b => tally.saw("level at the point, or without a value"),
                _ => {}
            }
            Ok(())
        })
    })
    .at_least(30, "level at the point, or without a value");
}

#[test]
fn a_common_factor_is_found_and_factors_multiply_back() {
    let polynomial = || tree(&['+', '+', '-', '*']).prop_map(|tree| tree.polynomial());
    for_all(1500, ([polynomial(), polynomial(), polynomial()], valuation()), |([a, b, common], valuation), tally| {
        let [one, other] = [&a * &common, &b * &common];
        if one.is_zero() || other.is_zero() {
            return Ok(());
        }
        within_limits(|| {
            let gcd = one.gcd(&other);
            prop_assert!(gcd.over(&common).is_some() && one.over(&gcd).is_some() && other.over(&gcd).is_some());
            // Two multiples in a row have nothing else in common.
            prop_assert_eq!(one.gcd(&(&one + &common)), common.gcd(&common));

            let Factored { number, monomial, factors } = one.factored();
            let mut product = Polynomial::term(number, monomial).at(&valuation);
            for (factor, power) in &factors {
                product = (0..*power).fold(product, |product, _| &product * &factor.at(&valuation));
            }
            prop_assert_eq!(product, &a.at(&valuation) * &common.at(&valuation));
            tally.saw(if factors.len() > 1 { "several factors" } else { "one or none" });
            Ok(())
        })
    })
    .at_least(150, "several factors");
}

#[test]
fn formulas_are_short_and_factored_where_that_helps() {
    let constants = "const lambda = 2  const mu1 = 3  const p = 1/3  const size = 5";
    let cases = [
        ("1 / lambda + 1 / mu1", "(λ + μ₁)/(λ·μ₁)"),
        ("(1 - p) / (1 / lambda + 1 / mu1)", "λ·μ₁·(1 − p)/(λ + μ₁)"),
        ("1 / (2 * lambda) + 1 / (2 * lambda)", "1/λ"),
        ("p - p * p", "p·(1 − p)"),
        ("1 - p * p", "1 − p²"),
        ("1 - 2 * p + p * p", "(1 − p)²"),
        ("p - 1", "−(1 − p)"),
        ("1 / (lambda + mu1) + 1 / (lambda + 2 * mu1)", "(2·λ + 3·μ₁)/((λ + μ₁)·(λ + 2·μ₁))"),
        ("1 / lambda + 1 / mu1 + 1 / size + 2 / p", "1/λ + 1/μ₁ + 2/p + 1/size"),
        ("lambda / 2 + 1 / 3", "(3·λ + 2)/6"),
    ];
    let each = parameters(&[Q::integer(2), Q::integer(3), Q::ratio(1, 3), Q::integer(5)]).each();
    let given: Vec<_> = NAMES.map(Rc::from).into_iter().zip(each).collect();
    for (expression, typeset) in cases {
        let program = language::parse(&format!("{constants}  const it = {expression}"), &[], &mut Vec::new());
        assert_eq!(program.values_with(&given)["it"].to_string(), typeset);
    }
}

#[test]
fn a_formula_past_a_limit_spoils_its_work_and_nothing_after_it() {
    let (mut meter, each) = (meter(), parameters(&[Q::ONE, Q::ONE, Q::ONE, Q::ONE]).each());
    let power = |base: &Q, exponent| (0..exponent).fold(Q::ONE, |power, _| &power * base);
    assert_eq!(meter.with_functions(|_| power(&each[0], 128)), Err(Halt::RationalFunction));
    assert_eq!(meter.with_functions(|_| power(&each.iter().sum(), 25)), Err(Halt::RationalFunction));
    let highest = meter.with_functions(|_| power(&each[0], 127)).unwrap();
    let quotient: &Quotient = &highest.function().unwrap().quotient;
    assert_eq!(quotient.parts()[0].degree(0), 127);
}

//! Rational functions as text: short, and factored where that helps.

use super::{Factored, Monomial, Parameters, Polynomial, Quotient, RationalFunction};
use crate::number::Q;
use std::rc::Rc;

/// Each Greek letter, and then its name in TeX.
pub const GREEK: &str = "αalpha βbeta γgamma δdelta εvarepsilon εepsilon ζzeta ηeta θtheta ιiota κkappa λlambda \
    μmu µmu νnu ξxi πpi ρrho σsigma τtau υupsilon φvarphi φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi \
    ΣSigma ΦPhi ΨPsi ΩOmega";

/// A polynomial with more terms is not worth factoring, since nobody reads it.
const MOST_TO_FACTOR: usize = 40;

/// A fraction of more characters than this may be written as a sum even if that has only two terms.
const LONG: usize = 36;

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    /// `λ·μ₁²/(1 − p)`
    Typeset,
    /// `lambda * mu1 * mu1 / (1 - p)`, which the model language reads.
    Language,
}

/// How tightly a text must hold together to stand without brackets.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Binding {
    Sum,
    Product,
    Atom,
}

pub fn bracketed(text: String, needed: Binding) -> String {
    let (mut depth, mut binding) = (0, Binding::Atom);
    for character in text.chars() {
        match character {
            '(' => depth += 1,
            ')' => depth -= 1,
            '+' | '-' | '−' if depth == 0 => binding = Binding::Sum,
            '·' | '*' | '/' if depth == 0 && binding == Binding::Atom => binding = Binding::Product,
            _ => {}
        }
    }
    if binding < needed { format!("({text})") } else { text }
}

/// Writes `number` with the ten superscript or subscript digits in `small`.
fn in_digits(number: &str, small: &str) -> String {
    number.bytes().filter_map(|digit| small.chars().nth(usize::from(digit - b'0'))).collect()
}

/// `lambda` is λ, `mu1` and `mu_1` are μ₁, and `mu_in` is μ_in.
fn typeset_name(name: &str) -> String {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let (stem, index) = (if stem == name { stem } else { stem.strip_suffix('_').unwrap_or(stem) }, &name[stem.len()..]);
    let (head, tail) = stem.split_at(stem.find(['_', '\'']).unwrap_or(stem.len()));
    let letter = GREEK.split(' ').find_map(|entry| entry.strip_suffix(head).filter(|it| it.chars().count() == 1));
    if head.is_empty() {
        name.into()
    } else {
        [letter.unwrap_or(head), tail, &in_digits(index, "₀₁₂₃₄₅₆₇₈₉")].concat()
    }
}

impl Notation {
    /// The name of a constant. It stays as it is if it would look like one of the `others`.
    pub fn name(self, name: &str, others: &[Rc<str>]) -> String {
        let typeset = typeset_name(name);
        let is_taken = others.iter().any(|other| **other != *name && typeset_name(other) == typeset);
        if self == Notation::Language || is_taken { name.into() } else { typeset }
    }

    /// An operator of the language, with its spaces.
    pub fn operator(self, operator: &str) -> &'static str {
        match (operator, self) {
            ("+", _) => " + ",
            ("-", Notation::Typeset) => " − ",
            ("-", Notation::Language) => " - ",
            ("*", Notation::Typeset) => "·",
            ("*", Notation::Language) => " * ",
            (_, Notation::Typeset) => "/",
            (_, Notation::Language) => " / ",
        }
    }
}

struct Writer<'a> {
    parameters: &'a Parameters,
    notation: Notation,
}

impl Writer<'_> {
    fn power(&self, base: String, exponent: usize) -> Vec<String> {
        match self.notation {
            Notation::Typeset if exponent > 1 => {
                vec![bracketed(base, Binding::Atom) + &in_digits(&exponent.to_string(), "⁰¹²³⁴⁵⁶⁷⁸⁹")]
            }
            _ => vec![base; exponent],
        }
    }

    /// The factors of a term with a positive coefficient.
    fn term(&self, coefficient: &Q, monomial: Monomial) -> Vec<String> {
        let (names, mut factors) = (&self.parameters.names, Vec::new());
        factors.extend((!coefficient.is_one()).then(|| coefficient.to_string()));
        for (parameter, name) in names.iter().enumerate().filter(|&(parameter, _)| monomial.exponent(parameter) > 0) {
            factors.extend(self.power(self.notation.name(name, names), monomial.exponent(parameter)));
        }
        factors
    }

    fn product(&self, mut factors: Vec<String>) -> String {
        if factors.len() <= 1 {
            return factors.pop().unwrap_or("1".into());
        }
        let factors: Vec<String> = factors.into_iter().map(|it| bracketed(it, Binding::Product)).collect();
        factors.join(self.notation.operator("*"))
    }

    fn fraction(&self, above: Vec<String>, below: Vec<String>) -> String {
        if below.is_empty() {
            return self.product(above);
        }
        let [above, below] = [above, below].map(|factors| self.product(factors));
        bracketed(above, Binding::Product) + self.notation.operator("/") + &bracketed(below, Binding::Atom)
    }

    /// Each term over the `divisor`, and the positive ones first: `1 − p`.
    fn sum(&self, polynomial: &Polynomial, divisor: Monomial) -> String {
        let mut text = String::new();
        for (operator, is_negative) in [("+", false), ("-", true)] {
            let mut terms: Vec<_> = polynomial.terms().iter().filter(|it| it.1.is_negative() == is_negative).collect();
            // With or without a divisor, the term with the first parameter comes first.
            if divisor == Monomial::ONE {
                terms.reverse();
            }
            for (monomial, coefficient) in terms {
                let (shared, below) = (monomial.gcd(divisor), coefficient.denominator());
                let term = |coefficient: &Q, it: Monomial| self.term(coefficient, it.over(shared).unwrap_or_default());
                if is_negative || !text.is_empty() {
                    text += self.notation.operator(operator);
                }
                text += &self.fraction(term(&(&coefficient.abs() * &below), *monomial), term(&below, divisor));
            }
        }
        text.trim_start().into()
    }

    /// The factors of a primitive polynomial or of its negative, each of which is positive at the valuation.
    fn factors(&self, number: &Q, polynomial: &Polynomial) -> Vec<String> {
        let positive = |it: &Polynomial| if self.parameters.is_positive(it) { it.clone() } else { -it };
        let (monomial, rest) = polynomial.without_monomial();
        let expanded = (!rest.is_constant()).then(|| self.sum(&positive(&rest), Monomial::ONE));
        let mut factored = Vec::new();
        if rest.terms().len() <= MOST_TO_FACTOR {
            let Factored { factors, .. } = rest.factored();
            for (factor, power) in factors.iter().rev() {
                factored.extend(self.power(self.sum(&positive(factor), Monomial::ONE), *power));
            }
        }
        let length = |texts: &[String]| texts.iter().map(|text| text.chars().count() + 2).sum::<usize>();
        let helps = !factored.is_empty() && 2 * length(&factored) <= 3 * length(expanded.as_slice());
        [self.term(number, monomial), if helps { factored } else { Vec::from_iter(expanded) }].concat()
    }

    /// The text of the quotient or of its negative, whichever is positive at the valuation.
    fn quotient(&self, quotient: &Quotient) -> String {
        let (size, below) = (quotient.scale.abs(), quotient.scale.denominator());
        let whole =
            self.fraction(self.factors(&(&size * &below), &quotient.top), self.factors(&below, &quotient.bottom));
        // 1/a + 1/b + 1/c is plainer than one fraction, and so is its inverse.
        let fewest = if whole.chars().count() > LONG { 2 } else { 3 };
        let apart = |Quotient { scale, top, bottom }: &Quotient| {
            let [(divisor, _)] = bottom.terms() else { return None };
            let signed = if self.parameters.is_positive(top) { scale.abs() } else { -&scale.abs() };
            (top.terms().len() >= fewest).then(|| self.sum(&top.scaled(&signed), *divisor))
        };
        let apart = apart(quotient).or_else(|| Some(self.fraction(Vec::new(), vec![apart(&quotient.inverse())?])));
        apart.filter(|apart| 5 * apart.chars().count() < 4 * whole.chars().count()).unwrap_or(whole)
    }
}

impl RationalFunction {
    pub fn text(&self, notation: Notation) -> String {
        let size = Writer { parameters: &self.parameters, notation }.quotient(&self.quotient);
        match self.is_negative() {
            true => format!("{}{}", notation.operator("-").trim(), bracketed(size, Binding::Product)),
            false => size,
        }
    }

    /// The name of a constant that follows from the parameters, or is one of them.
    pub fn name_beside(&self, name: &str) -> String {
        Notation::Typeset.name(name, &self.parameters.names)
    }
}

impl Q {
    /// As a number expression of the model language.
    pub fn expression(&self) -> String {
        self.function().map_or_else(|| self.to_string(), |function| function.text(Notation::Language))
    }

    /// The same number. If it is a rational function, it remembers this as the reader's own way to write it.
    pub fn written_as(&self, text: impl FnOnce() -> String) -> Q {
        let annotated = |function: &RationalFunction| {
            Q::of_function(RationalFunction { written: Some(text().into()), ..function.clone() })
        };
        self.function().map_or_else(|| self.clone(), annotated)
    }

    /// As the reader wrote it, if that is known.
    pub fn as_written(&self) -> String {
        self.function().and_then(|function| function.written.as_deref()).map_or_else(|| self.to_string(), String::from)
    }
}

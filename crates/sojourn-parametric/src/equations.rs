//! Unproved candidates for parameter synthesis: values of the unknown that make two quantities of a pair equal.

use sojourn_base::automaton::{Label, Network};
use sojourn_base::budget::{Meter, Work, cost, share};
use sojourn_base::collections::Interner;
use sojourn_base::number::{Duration, Q, Quotient, Vector};
use sojourn_base::question::{Claim, Relation};
use sojourn_relations::Pair;
use sojourn_relations::evidence::{Analysis, Counterexample};

/// At most so many equations are solved.
const MOST_EQUATIONS: usize = 600;

/// Quantities of one kind: rates, durations or probabilities.
type QuantitySet = Interner<Q>;

/// Candidate values of `unknown`, as functions of the other parameters, the likeliest first.
pub(crate) fn guesses(
    sides: [&Network; 2],
    relation: Relation,
    unknown: usize,
    meter: &mut Meter,
) -> Work<Vec<Quotient>> {
    let told = meter.attempt(meter.share(share::EQUATIONS), |meter| of_counterexample(sides, relation, meter))?;
    let all = meter.attempt(meter.share(share::EQUATIONS), |meter| of_arena(sides, relation, meter))?;
    let (mut guesses, mut solved) = (Vec::new(), 0);
    for kind in told.into_iter().chain(all.into_iter().flatten()) {
        let has_unknown = |it: &&Q| it.function().is_some_and(|it| it.quotient.parameters().contains(&unknown));
        let pairs = kind.iter().filter(has_unknown).flat_map(|one| kind.iter().map(move |other| [one, other]));
        for [one, other] in pairs.take(MOST_EQUATIONS - solved) {
            meter.pay(cost::SAMPLE, guesses.len())?;
            solved += 1;
            for root in roots(&(one - other), unknown) {
                if !guesses.contains(&root) {
                    guesses.push(root);
                }
            }
        }
    }
    Ok(guesses)
}

/// The roots of `difference` in the unknown: one for each factor of its numerator that is linear in the unknown.
fn roots(difference: &Q, unknown: usize) -> Vec<Quotient> {
    let mut roots = Vec::new();
    for (factor, _) in difference.function().map_or(Vec::new(), |it| it.quotient.parts()[0].factored().factors) {
        if let [rest, slope] = &factor.coefficients(unknown)[..] {
            roots.push(Quotient::from(&-rest).times(&Quotient::from(slope).inverse()));
        }
    }
    roots
}

/// The quantities that the counterexample for the two sides compares.
fn of_counterexample(sides: [&Network; 2], relation: Relation, meter: &mut Meter) -> Work<QuantitySet> {
    Ok(Counterexample::of_roots(sides, relation, meter)?.iter().flat_map(Counterexample::quantities).collect())
}

/// All durations, and all probabilities: of single branches, and of each class and duration that a transition reaches.
fn of_arena(sides: [&Network; 2], relation: Relation, meter: &mut Meter) -> Work<[QuantitySet; 2]> {
    let mut analysis = Analysis::new(Pair::new(sides), relation, Claim::Different, Default::default(), meter)?;
    analysis.classify(meter)?;
    let automaton = &analysis.arena.automaton;
    let mut times: QuantitySet = automaton.labels.iter().filter_map(Label::mean_duration).collect();
    let mut chances = QuantitySet::default();
    for transition in automaton.all_transitions() {
        meter.pay(cost::SPAN, automaton.branches(transition).len())?;
        let (mut by_class, mut by_duration) = (Vec::new(), Vec::new());
        for branch in automaton.branches(transition) {
            let weight = &automaton.numbers[branch.weight];
            chances.insert(weight.clone());
            by_duration.push((branch.duration.0, weight.clone()));
            by_class.extend(
                analysis.classes(branch.state).into_iter().flat_map(|it| it.scaled(weight)).map(|it| (it.0.0, it.1)),
            );
            if let Duration::At(duration) = automaton.numbers.duration(branch.duration) {
                times.extend(Some(duration).filter(Q::is_positive));
            }
        }
        for terms in [by_class, by_duration] {
            chances.extend(Vector::<u32>::from_iter(terms).into_iter().map(|(_, mass)| mass));
        }
    }
    Ok([times, chances])
}

//! Parameter synthesis: values of one constant that make two sides equivalent.

use crate::claim::Domain;
use crate::equations::guesses;
use crate::{Doubt, Failure, Family, Generality, ModelSource, for_all};
use sojourn_base::automaton::Name;
use sojourn_base::budget::{Halt, Meter, Work, share};
use sojourn_base::number::{Q, Quotient};
use sojourn_base::question::Relation;
use sojourn_language::Hiding;
use sojourn_relations::Decision;

/// The most candidates that are checked, and the most solutions that are reported.
const MOST_GUESSES: usize = 200;
const MOST_SOLUTIONS: usize = 8;

/// A value that has been confirmed.
pub struct ExactSolution {
    /// In terms of the other constants.
    pub value: Q,
    /// The constants for all of whose values it is proved. The others count with their values in the text.
    pub for_all: Vec<Name>,
    /// Further functions of those constants that must be positive for the solution to give a valid model.
    pub domain: Vec<Q>,
    /// Whether the other constants may keep their values in the text.
    pub suits_text: bool,
}

#[derive(Default)]
pub struct ExactSolutions {
    pub found: Vec<ExactSolution>,
    /// Whether every value of the unknown is a solution. `found` then has only the value in the text.
    pub is_free: bool,
    /// Why some candidate could not be decided.
    pub halt: Option<Halt>,
}

/// `guess` is the unknown's value in the text. If no solution holds for all values of the other constants, this looks
/// for one that holds for their values in the text.
pub fn solve(
    origins: [ModelSource; 2],
    (unknown, guess): (&Name, &Q),
    relation: Relation,
    meter: &mut Meter,
) -> Result<ExactSolutions, Failure> {
    let with_parameters = |meter: &mut Meter| {
        let (others, _) = Family::of_constants(origins.clone(), Hiding::Now, Some(unknown), meter)?;
        Ok((solve_among(&others, (unknown, guess), relation, meter)?, others.names.is_empty()))
    };
    let general = meter.within(meter.share(share::PARAMETERS), |meter| meter.with_functions(with_parameters)?);
    let halt = match general {
        Ok((solutions, are_numbers)) if are_numbers || !solutions.found.is_empty() => return Ok(solutions),
        Ok((solutions, _)) => solutions.halt,
        Err(Failure::Halt(halt)) => Some(halt),
        Err(Failure::Mistakes(_)) => None,
    };
    let numbers = Family::new(origins, Hiding::Now, Vec::new());
    let solutions = meter.with_functions(|meter| solve_among(&numbers, (unknown, guess), relation, meter))??;
    Ok(ExactSolutions { halt: solutions.halt.or(halt), ..solutions })
}

/// Solves for the unknown in terms of the parameters of `others`.
fn solve_among(
    others: &Family,
    (unknown, guess): (&Name, &Q),
    relation: Relation,
    meter: &mut Meter,
) -> Result<ExactSolutions, Failure> {
    // The unknown comes last, so a rational function without it means the same in both families.
    let mut all = others.clone();
    all.names.push(unknown.clone());
    all.values.push(guess.clone());
    let (_, _, general) = all.domain(meter)?;
    let mut solutions = ExactSolutions::default();
    if guess.is_positive() && solutions.confirm(&all, relation, meter)?.is_some() {
        let for_all = others.names.clone();
        solutions.found.push(ExactSolution { value: guess.clone(), for_all, domain: Vec::new(), suits_text: true });
        return Ok(ExactSolutions { is_free: true, ..solutions });
    }
    for guess in guesses(general.sides.each_ref(), relation, others.names.len(), meter)?.into_iter().take(MOST_GUESSES)
    {
        let solved = Family { solved: Some((unknown.clone(), guess.clone())), ..others.clone() };
        if may_be_positive(&guess) && solutions.found.len() < MOST_SOLUTIONS {
            let confirmed = solutions.confirm(&solved, relation, meter)?;
            solutions.found.extend(confirmed.map(|domain| ExactSolution::new(guess, domain, others)));
        }
    }
    Ok(solutions)
}

impl ExactSolution {
    fn new(value: Quotient, domain: Domain, others: &Family) -> ExactSolution {
        let suits_text = domain.region.contains(&others.values);
        ExactSolution {
            value: domain.parameters.number(value),
            for_all: others.names.clone(),
            domain: domain.bounds,
            suits_text,
        }
    }
}

fn may_be_positive(guess: &Quotient) -> bool {
    guess.as_number().is_none_or(Q::is_positive)
}

impl ExactSolutions {
    /// The domain, if the two sides are equivalent on all of it.
    fn confirm(&mut self, family: &Family, relation: Relation, meter: &mut Meter) -> Work<Option<Domain>> {
        // Most candidates are wrong, and one verdict on plain numbers is the quickest way to see that.
        let is_inside = family.given(&family.values).is_some_and(|given| given.iter().all(|it| it.1.is_positive()));
        if is_inside && matches!(family.decide_at(&family.values, relation, meter)?, Some(Decision::Different)) {
            return Ok(None);
        }
        let halt = match meter.within(meter.share(share::CANDIDATE), |meter| for_all(family, relation, meter)) {
            Ok(Generality::Proved(domain)) => return Ok(Some(domain)),
            Ok(Generality::Open { doubt: Doubt::Undecided(reason), .. }) => reason.halt(),
            Err(Failure::Halt(halt)) => halt,
            Ok(Generality::Fails(_) | Generality::Open { .. }) | Err(Failure::Mistakes(_)) => return Ok(None),
        };
        self.halt = Some(halt);
        if halt == Halt::Stopped { Err(halt) } else { Ok(None) }
    }
}

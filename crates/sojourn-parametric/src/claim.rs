//! `P ~ Q for all λ, μ`.
//!
//! A run of the engine on formulas gives a bisimulation whose equations are identities. It holds wherever the weights of
//! its mixtures are not negative. Where one is, the engine runs again, from a point there.

use crate::family::General;
use crate::region::Region;
use crate::{Failure, Family};
use sojourn_base::automaton::Network;
use sojourn_base::budget::Meter;
use sojourn_base::number::{Need, Q, Quotient, Symbols};
use sojourn_base::question::Relation;
use sojourn_relations::{Decision, Reason, decide};
use std::rc::Rc;

/// A proof has at most so many cases.
const MOST_CASES: usize = 64;
/// If formulas differ but no numbers do, the point was a special one. So many are tried.
const MOST_POINTS: usize = 3;

pub struct Domain {
    pub(crate) region: Region,
    /// Their point lies in the region, so a formula of them is written with factors that are positive there.
    pub(crate) symbols: Rc<Symbols>,
    /// For a reader: what is positive in it, beside the symbols.
    pub bounds: Vec<Q>,
}

pub enum Generality {
    Proved(Domain),
    /// The two differ at this point.
    Fails(Vec<Q>),
    Open {
        /// The two are equivalent where all of these are positive. Empty if not even that is known. At a zero, a weight
        /// may have no value.
        conditions: Vec<Q>,
        doubt: Doubt,
    },
}

/// Why a claim is open.
pub enum Doubt {
    Undecided(Reason),
    /// A weight could not be shown to keep its sign, and no difference was found where it may not.
    Sign,
}

/// Decides a pair with formulas, and notes each weight that it relies on.
type Judge<'a> = &'a mut dyn FnMut([&Network; 2], &mut Meter) -> Decision;

pub fn for_all(family: &Family, relation: Relation, meter: &mut Meter) -> Result<Generality, Failure> {
    cover(family, relation, &mut |sides, meter| decide(sides, relation, meter), meter)
}

/// Covers the domain with pieces on each of which one verdict of the `judge` holds.
pub fn cover(family: &Family, relation: Relation, judge: Judge, meter: &mut Meter) -> Result<Generality, Failure> {
    meter.with_formulas(|meter| {
        let (domain, point, general) = family.domain(meter)?;
        if domain.contains(&family.values) && family.differs_at(&family.values, relation, meter)? {
            return Ok(Generality::Fails(family.values.clone()));
        }
        let symbols = general.symbols.clone();
        let formulas = |all: &[Quotient]| all.iter().map(|it| symbols.number(it.clone())).collect();
        let mut cover = Cover { family, relation, judge, domain, cases: 0, conditions: Vec::new() };
        let ending = match cover.piece(cover.domain.clone(), Some((point, general)), meter) {
            Err(Failure::Halt(halt)) => Ending::Open(Doubt::Undecided(halt.into())),
            ending => ending?,
        };
        Ok(match ending {
            Ending::Holds | Ending::HoldsEverywhere => {
                let bounds = formulas(&cover.domain.bounds(meter)?);
                Generality::Proved(Domain { region: cover.domain, symbols, bounds })
            }
            Ending::Fails(point) => Generality::Fails(point),
            Ending::Open(doubt) => Generality::Open { conditions: formulas(&cover.conditions), doubt },
        })
    })?
}

enum Ending {
    Holds,
    /// The proof that was found for a piece serves for the whole domain.
    HoldsEverywhere,
    Fails(Vec<Q>),
    Open(Doubt),
}

struct Cover<'a> {
    family: &'a Family,
    relation: Relation,
    judge: Judge<'a>,
    domain: Region,
    cases: usize,
    /// Where these are positive, the first case holds.
    conditions: Vec<Quotient>,
}

impl Cover<'_> {
    /// `start` is a point of the region with the sides near it, if one is at hand.
    fn piece(
        &mut self,
        region: Region,
        mut start: Option<(Vec<Q>, General)>,
        meter: &mut Meter,
    ) -> Result<Ending, Failure> {
        let (family, relation) = (self.family, self.relation);
        for seed in 1..=MOST_POINTS {
            let (point, general) = match start.take() {
                Some(start) => start,
                None => match region.sample(&family.values, seed, meter)?.filter(|_| self.cases < MOST_CASES) {
                    Some(point) => (point.clone(), family.near(&point, meter)?),
                    None => break,
                },
            };
            // Numbers find a difference far sooner than formulas do.
            if family.differs_at(&point, relation, meter)? {
                return Ok(Ending::Fails(family.simple_witness(&region, &point, relation, meter)?.unwrap_or(point)));
            }
            match (self.judge)(general.sides.each_ref(), meter) {
                Decision::Equivalent => return self.rest(region, general.symbols.needed(Need::NotNegative), meter),
                Decision::Undecided(reason) => return Ok(Ending::Open(Doubt::Undecided(reason))),
                Decision::Different | Decision::NotApplicable(..) => {
                    if let Some(witness) = family.simple_witness(&region, &point, relation, meter)? {
                        return Ok(Ending::Fails(witness));
                    }
                }
            }
        }
        Ok(Ending::Open(Doubt::Sign))
    }

    /// Goes through the parts of a region in which one of these weights is negative.
    fn rest(&mut self, mut region: Region, weights: Vec<Quotient>, meter: &mut Meter) -> Result<Ending, Failure> {
        self.cases += 1;
        let mut doubtful = Vec::new();
        for weight in &weights {
            if !self.domain.keeps_sign(weight, meter)? {
                doubtful.push(weight.clone());
            }
        }
        if doubtful.is_empty() {
            return Ok(Ending::HoldsEverywhere);
        }
        if self.cases == 1 {
            let known = region.bounds(meter)?;
            self.conditions = region.with(doubtful.clone()).bounds(meter)?;
            self.conditions.retain(|condition| !known.contains(condition));
        }
        let mut ending = Ending::Holds;
        for weight in doubtful {
            if region.keeps_sign(&weight, meter)? {
                continue;
            }
            match self.piece(region.with([weight.scaled(&Q::integer(-1))]), None, meter)? {
                Ending::Holds => {}
                last @ (Ending::Fails(_) | Ending::HoldsEverywhere) => return Ok(last),
                // Another part may still show a difference.
                open => ending = open,
            }
            region = region.with([weight]);
        }
        Ok(ending)
    }
}

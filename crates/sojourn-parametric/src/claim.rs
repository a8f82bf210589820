//! Parametric bisimilarity, `P ~ Q for all λ, μ`, by covering the parameter space with regions.
//!
//! A run of the engine on rational functions gives a bisimulation whose equations are identities. It holds wherever no
//! weight of its mixtures is negative. Where a weight may be negative, the engine runs again from a valuation there.

use crate::family::General;
use crate::region::Region;
use crate::{Failure, Family};
use sojourn_base::automaton::Network;
use sojourn_base::budget::Meter;
use sojourn_base::number::{Need, Parameters, Q, Quotient};
use sojourn_base::question::Relation;
use sojourn_relations::{Decision, Reason, decide};
use std::rc::Rc;

/// A proof has at most so many cases.
const MOST_CASES: usize = 64;
/// The most valuations tried in one region. Another is tried if the functions differ but no numeric witness is found.
const MOST_VALUATIONS: usize = 3;

pub struct Domain {
    pub(crate) region: Region,
    /// Their valuation lies in the region, so functions are printed with factors that are positive there.
    pub(crate) parameters: Rc<Parameters>,
    /// For display: the functions that are positive on the domain, besides the parameters themselves.
    pub bounds: Vec<Q>,
}

pub enum Generality {
    Proved(Domain),
    /// The two sides differ at this valuation.
    Fails(Vec<Q>),
    Open {
        /// The sides are equivalent where all of these are positive; at a zero, a weight may be undefined. Empty if no
        /// such region is known.
        conditions: Vec<Q>,
        doubt: Doubt,
    },
}

/// Why a claim is open.
pub enum Doubt {
    Undecided(Reason),
    /// A weight could not be proved non-negative, and no difference was found where it may be negative.
    Sign,
}

/// Decides a pair with rational functions, and notes each weight that it relies on.
type Judge<'a> = &'a mut dyn FnMut([&Network; 2], &mut Meter) -> Decision;

pub fn for_all(family: &Family, relation: Relation, meter: &mut Meter) -> Result<Generality, Failure> {
    cover(family, relation, &mut |sides, meter| decide(sides, relation, meter), meter)
}

/// Covers the domain with pieces on each of which one verdict of the `judge` holds.
pub fn cover(family: &Family, relation: Relation, judge: Judge, meter: &mut Meter) -> Result<Generality, Failure> {
    meter.with_functions(|meter| {
        let (domain, valuation, general) = family.domain(meter)?;
        if domain.contains(&family.values) && family.differs_at(&family.values, relation, meter)? {
            return Ok(Generality::Fails(family.values.clone()));
        }
        let parameters = general.parameters.clone();
        let functions = |all: &[Quotient]| all.iter().map(|it| parameters.number(it.clone())).collect();
        let mut cover = Cover { family, relation, judge, domain, cases: 0, conditions: Vec::new() };
        let ending = match cover.piece(cover.domain.clone(), Some((valuation, general)), meter) {
            Err(Failure::Halt(halt)) => CoverEnd::Open(Doubt::Undecided(halt.into())),
            ending => ending?,
        };
        Ok(match ending {
            CoverEnd::Holds | CoverEnd::HoldsEverywhere => {
                let bounds = functions(&cover.domain.bounds(meter)?);
                Generality::Proved(Domain { region: cover.domain, parameters, bounds })
            }
            CoverEnd::Fails(valuation) => Generality::Fails(valuation),
            CoverEnd::Open(doubt) => Generality::Open { conditions: functions(&cover.conditions), doubt },
        })
    })?
}

enum CoverEnd {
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
    /// The proof of the first case holds where all of these are positive.
    conditions: Vec<Quotient>,
}

impl Cover<'_> {
    /// Decides one region. `start`, if given, is a valuation in it and the parametric sides built for that valuation.
    fn piece(
        &mut self,
        region: Region,
        mut start: Option<(Vec<Q>, General)>,
        meter: &mut Meter,
    ) -> Result<CoverEnd, Failure> {
        let (family, relation) = (self.family, self.relation);
        for seed in 1..=MOST_VALUATIONS {
            let (valuation, general) = match start.take() {
                Some(start) => start,
                None => match region.sample(&family.values, seed, meter)?.filter(|_| self.cases < MOST_CASES) {
                    Some(valuation) => (valuation.clone(), family.near(&valuation, meter)?),
                    None => break,
                },
            };
            // Numbers find a difference far sooner than rational functions do.
            if family.differs_at(&valuation, relation, meter)? {
                return Ok(CoverEnd::Fails(
                    family.simple_witness(&region, &valuation, relation, meter)?.unwrap_or(valuation),
                ));
            }
            match (self.judge)(general.sides.each_ref(), meter) {
                Decision::Equivalent => return self.rest(region, general.parameters.needed(Need::NotNegative), meter),
                Decision::Undecided(reason) => return Ok(CoverEnd::Open(Doubt::Undecided(reason))),
                Decision::Different | Decision::NotApplicable(..) => {
                    if let Some(witness) = family.simple_witness(&region, &valuation, relation, meter)? {
                        return Ok(CoverEnd::Fails(witness));
                    }
                }
            }
        }
        Ok(CoverEnd::Open(Doubt::Sign))
    }

    /// Goes through the parts of a region in which one of these weights is negative.
    fn rest(&mut self, mut region: Region, weights: Vec<Quotient>, meter: &mut Meter) -> Result<CoverEnd, Failure> {
        self.cases += 1;
        let mut doubtful = Vec::new();
        for weight in &weights {
            if !self.domain.keeps_sign(weight, meter)? {
                doubtful.push(weight.clone());
            }
        }
        if doubtful.is_empty() {
            return Ok(CoverEnd::HoldsEverywhere);
        }
        if self.cases == 1 {
            let known = region.bounds(meter)?;
            self.conditions = region.with(doubtful.clone()).bounds(meter)?;
            self.conditions.retain(|condition| !known.contains(condition));
        }
        let mut ending = CoverEnd::Holds;
        for weight in doubtful {
            if region.keeps_sign(&weight, meter)? {
                continue;
            }
            match self.piece(region.with([weight.scaled(&Q::integer(-1))]), None, meter)? {
                CoverEnd::Holds => {}
                last @ (CoverEnd::Fails(_) | CoverEnd::HoldsEverywhere) => return Ok(last),
                // Another part may still show a difference.
                open => ending = open,
            }
            region = region.with([weight]);
        }
        Ok(ending)
    }
}

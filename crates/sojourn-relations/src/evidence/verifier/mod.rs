//! Replays a proof. It shares no code with the refinement, and solves nothing: it adds, compares and searches graphs.
//!
//! It does trust the arena, which is the definition of a relation's challenges put into code.

mod bisimulation;
mod objection;
mod probe;
mod refutation;
mod trace;

use super::proof::{Argument, Proof};
use crate::eds::{Forest, Method};
use crate::{Pair, only_arena};
use objection::{Checked, Rejection, require};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::question::{Claim, Relation};

/// Accepts the proof as one of this claim, or says what is wrong with it.
pub fn verify(
    pair: Pair,
    relation: Relation,
    claim: Claim,
    proof: &Proof,
    meter: &mut Meter,
) -> Work<Result<(), &'static str>> {
    match replay(pair, relation, claim, proof, meter) {
        Ok(()) => Ok(Ok(())),
        Err(Rejection::Objection(objection)) => Ok(Err(objection)),
        Err(Rejection::Halt(halt)) => Err(halt),
    }
}

fn replay(pair: Pair, relation: Relation, claim: Claim, proof: &Proof, meter: &mut Meter) -> Checked<()> {
    let equivalent = claim == Claim::Equivalent;
    require(!equivalent || proof.reach.is_none(), "agreement near the roots proves nothing beyond them")?;
    let pair = Pair { reach: proof.reach, ..pair };
    let arena = match (only_arena(pair, relation, meter)?, &proof.method) {
        (Some(arena), None) => arena,
        (Some(_), Some(_)) | (None, None) => return Err(Rejection::Objection("the proof is about another relation")),
        (None, Some(method)) => {
            let mut forest = Forest::new(pair, meter)?;
            let (arena, survey) = forest.arena(method, u64::MAX, meter)?;
            match method {
                _ if matches!(proof.argument, Argument::Probe(_)) => {}
                Method::Spans(Some(horizon)) if equivalent && survey.first_cut.is_some() => {
                    let is_conclusive = !survey.has_choice && *horizon >= forest.conclusive_horizon()
                        || forest.recurrence(meter)?.is_some_and(|enough| *horizon >= enough);
                    require(is_conclusive, "agreement up to this horizon proves nothing beyond it")?;
                }
                Method::Spans(_) => {}
                _ => require(equivalent, "matching step by step cannot refute")?,
            }
            arena
        }
    };
    let automaton = &arena.automaton;
    let is_strong = !relation.abstracts_from_tau();
    require(
        proof.argument.claim() == claim && proof.argument.is_strong() == is_strong,
        "the proof is of another verdict",
    )?;
    match &proof.argument {
        Argument::StrongBisimulation(classes) => bisimulation::check_strong(automaton, classes),
        Argument::StrongRefutation(rounds) => refutation::check_strong(automaton, rounds, meter),
        Argument::Bisimulation { classes, answers } => bisimulation::check_weak(automaton, classes, answers, meter),
        Argument::Refutation(rounds) => refutation::check_weak(automaton, rounds, meter),
        Argument::Trace(observations) => trace::check(automaton, observations, meter),
        Argument::Probe(probe) => {
            let is_plain = proof.method == Some(Method::PLAIN) && proof.reach.is_none();
            require(is_plain, "a probe needs the whole trees, just as they are")?;
            probe::check(&arena, probe, meter)
        }
    }
}

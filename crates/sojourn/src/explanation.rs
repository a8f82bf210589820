//! Evidence as users get it.

use crate::{Case, DistinguishingFormula};
use serde::Serialize;
use sojourn_base::automaton::{Label, LabelId};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Set;
use sojourn_base::number::{DurationId, Q};
use sojourn_base::question::{Claim, Side};
use sojourn_relations::evidence::{Analysis, Counterexample, Duel, End, Fact, JointMove, Narrator, Play, Prose};
use sojourn_relations::weak::Flow;
use sojourn_relations::{Origin, Pair};

/// Why two processes differ.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Explanation {
    /// The counterexample in a few sentences. Names stand in backticks.
    pub summary: String,
    /// The counterexample in full: the joint moves that lead to the difference, and last the difference itself. Equal
    /// moves in a row make one step.
    pub steps: Vec<Statement>,
    /// If the cause is a known one: the example of the playground that shows it, such as `surprises/endless-delays`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub example: Option<String>,
    /// A formula of the relation that has been evaluated on both processes, with different values.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub formula: Option<DistinguishingFormula>,
    /// If there is no `formula`: a sentence that says so.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub no_formula: Option<String>,
}

/// Why two processes are equivalent.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Evidence {
    /// The classes of each state that a challenge reaches.
    pub states: Vec<Membership>,
    /// Challenges with their answers, from the roots on, for the first 50 pairs of states. Two transitions that answer
    /// each other are listed once.
    pub matches: Vec<Statement>,
    /// If spans have infinitely many durations: the duration up to which spans and classes are shown.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub horizon: Option<String>,
}

/// A state's place among the classes.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Membership {
    /// 0 for the left process, 1 for the right.
    pub side: usize,
    /// The state's name.
    pub state: String,
    /// Its class with probability 1 or, for a vanishing state, several classes with their probabilities.
    pub classes: Vec<(u32, String)>,
}

/// A challenge, with its answer or the nearest thing to one.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Statement {
    /// What happens, in a sentence or two.
    pub text: String,
    /// The transitions that the answer takes, each with the expected number of times.
    pub answer: Vec<String>,
    /// For a span, both sides' duration-indexed subdistributions; otherwise empty.
    pub durations: Vec<DurationRow>,
}

/// What both sides reach at one expected duration.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct DurationRow {
    /// A fraction, or `later` for all that lies past the horizon.
    pub duration: String,
    /// The left side's subdistribution.
    pub left: Vec<Share>,
    /// The right side's subdistribution.
    pub right: Vec<Share>,
    /// Whether the two disagree here.
    pub differs: bool,
}

/// A state with a probability.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Share {
    /// The state's name.
    pub state: String,
    /// A fraction.
    pub probability: String,
}

const PAIRS_TO_MATCH: usize = 50;

impl Explanation {
    pub(crate) fn new(counterexample: &Counterexample, titles: &[String; 2], meter: &mut Meter) -> Work<Explanation> {
        let (narrator, mut steps) = (Narrator { analysis: &counterexample.analysis, titles }, Vec::new());
        for joint_moves in narrator.groups(&counterexample.prefix) {
            let first = &counterexample.prefix[joint_moves.start];
            let duel = (!counterexample.is_of_actions() && joint_moves.len() == 1)
                .then(|| duel_of(&counterexample.analysis, first, meter))
                .transpose()?;
            steps.push(Statement::new(&narrator, &counterexample.arrival(joint_moves), duel.as_ref(), meter)?);
        }
        steps.push(Statement::new(
            &narrator,
            &counterexample.mismatch.fact(),
            counterexample.mismatch.duel.as_ref(),
            meter,
        )?);
        let summary = Explanation::summary(counterexample, titles);
        let example = counterexample.cause.as_ref().map(|cause| cause.example().into());
        Ok(Explanation { summary, steps, example, formula: None, no_formula: None })
    }

    #[doc(hidden)]
    pub fn summary(counterexample: &Counterexample, titles: &[String; 2]) -> String {
        let narrator = Narrator { analysis: &counterexample.analysis, titles };
        let parts = [narrator.summary(counterexample)]
            .into_iter()
            .chain(counterexample.cause.iter().map(|cause| narrator.cause(cause)));
        Prose::joined(parts.collect(), " ", " ").to_string()
    }
}

/// The duel in which each side maximises its probability of making this joint move.
fn duel_of(analysis: &Analysis, joint_move: &JointMove, meter: &mut Meter) -> Work<Duel> {
    let mut play = |side: Side| {
        let price = |end: End| Q::integer((end == (joint_move.observation.duration, joint_move.to[side])).into());
        analysis.play(joint_move.from[side], joint_move.observation.label, &price, meter)
    };
    Ok(Duel::apart_at(joint_move.observation, [play(joint_move.leader)?, play(joint_move.leader.opposite())?]))
}

/// Drops the second of two transitions that answer each other, and matches that only let time pass, if others remain.
fn worth_telling(analysis: &Analysis, mut duels: Vec<Duel>) -> Vec<Duel> {
    let (mut told, count) = (Set::default(), duels.len());
    let single = |play: &Play| {
        play.transitions().next().map(|(_, transition)| transition).filter(|_| play.transitions().count() == 1)
    };
    let is_rest = |duel: &Duel| *analysis.label(duel.label) == Label::REST;
    let has_more = duels.iter().filter(|duel| is_rest(duel)).count() < count;
    duels.retain(|duel| match single(&duel.challenge).zip(single(&duel.answer)) {
        Some(_) if is_rest(duel) && has_more => false,
        Some((one, other)) => told.insert([one.min(other), one.max(other)]),
        None => true,
    });
    duels
}

impl Evidence {
    /// The evidence for a case whose sides are equivalent.
    pub(crate) fn new(case: &Case, meter: &mut Meter) -> Work<Evidence> {
        let mut analysis =
            Analysis::new(Pair::new(case.sides), case.relation, Claim::Equivalent, Default::default(), meter)?;
        analysis.classify(meter)?;
        analysis.confirm(Claim::Equivalent, meter)?;
        let narrator = Narrator { analysis: &analysis, titles: &case.titles };
        let membership = |state| {
            let Origin::State { side, .. } = analysis.arena.origin(state) else { return None };
            let classes = analysis.classes(state)?.iter().map(|(class, mass)| (class.0, mass.to_string())).collect();
            Some(Membership { side: side.into(), state: narrator.plain_name(state), classes })
        };
        meter.pay(cost::MEMBERSHIP, analysis.arena.automaton.len())?;
        let states = analysis.arena.automaton.states().filter_map(membership).collect();
        let duels = worth_telling(&analysis, analysis.matches(PAIRS_TO_MATCH, meter)?);
        let statement = |duel: &Duel| Statement::new(&narrator, &Fact::of_duel(duel.clone()), Some(duel), meter);
        let matches = duels.iter().map(statement).collect::<Work<_>>()?;
        Ok(Evidence { states, matches, horizon: analysis.horizon.as_ref().map(Q::to_string) })
    }
}

impl Statement {
    fn new(narrator: &Narrator, fact: &Fact, duel: Option<&Duel>, meter: &mut Meter) -> Work<Statement> {
        let grounds = duel.map(|duel| narrator.analysis.grounds(duel, meter)).transpose()?.flatten();
        let text = narrator.tell_with(fact, grounds.as_ref()).to_string();
        let Some(duel) = duel else { return Ok(Statement { text, answer: Vec::new(), durations: Vec::new() }) };
        let (analysis, automaton) = (narrator.analysis, &narrator.analysis.arena.automaton);
        meter.pay(cost::STATEMENT, duel.answer.scheduler.len() + duel.challenge.ends.len() + duel.answer.ends.len())?;
        let transition = |(flow, transition): (&Flow, _)| {
            let what = if duel.label == LabelId::SPAN && !automaton.is_tau(transition) {
                "a wait".into()
            } else {
                format!("`{}`", automaton.label(transition))
            };
            format!("{} × {what} of `{}`", flow.mass, narrator.plain_name(flow.state))
        };
        let plays = analysis.by_side(duel.challenge.start, [&duel.challenge, &duel.answer]);
        let row = |duration: DurationId| {
            let [left, right] = plays.map(|play| {
                let ends = play.ends_at(duration).iter();
                ends.map(|((_, state), mass)| Share {
                    state: narrator.plain_name(*state),
                    probability: mass.to_string(),
                })
                .collect()
            });
            DurationRow {
                duration: automaton.numbers.duration(duration).to_string(),
                left,
                right,
                differs: duel.disagreement(duration).is_some(),
            }
        };
        let durations = duel.durations(automaton).into_iter().map(row).collect();
        Ok(Statement { text, answer: duel.answer.transitions().map(transition).collect(), durations })
    }
}

//! Evidence as users get it.

use crate::budget::{Meter, Work, cost};
use crate::evidence::{Duel, Narrator, Study};
use crate::number::{DurationId, Q};
use crate::relations::Origin;
use crate::relations::weak::Flow;
use serde::Serialize;

/// Why two processes differ.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Explanation {
    /// The story in a few sentences. Names stand in backticks.
    pub summary: String,
    /// The story in full: each step says why the two states that end the one before differ.
    pub steps: Vec<Statement>,
}

/// Why two processes are equivalent.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Evidence {
    /// The classes of each state that a challenge reaches.
    pub states: Vec<Membership>,
    /// Challenges with their answers, from the roots on, for the first 50 pairs of states.
    pub matches: Vec<Statement>,
    /// If spans have endlessly many durations: the one up to which they, and the classes, are shown.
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
    /// Its class with probability 1 or, if it vanishes, several with their probabilities.
    pub classes: Vec<(u32, String)>,
}

/// A challenge, with its answer or the nearest thing to one.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Statement {
    /// What happens, in a sentence or two.
    pub text: String,
    /// The steps that the answer takes, each with how often it does on average.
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
    pub(crate) fn new(study: &mut Study, titles: &[String; 2], meter: &mut Meter) -> Work<Explanation> {
        let story = study.story(meter)?;
        let narrator = Narrator { study, titles };
        let steps = story.iter().map(|duel| Statement::new(&narrator, duel, meter)).collect::<Work<_>>()?;
        Ok(Explanation { summary: narrator.summary(&story), steps })
    }
}

impl Evidence {
    pub(crate) fn new(study: &mut Study, titles: &[String; 2], meter: &mut Meter) -> Work<Evidence> {
        study.classify(meter)?;
        let narrator = Narrator { study, titles };
        let membership = |state| {
            let Origin::State { side, .. } = study.arena.origin(state) else { return None };
            let classes = study.classes(state)?.iter().map(|(class, mass)| (class.0, mass.to_string())).collect();
            Some(Membership { side: side.into(), state: narrator.plain_name(state), classes })
        };
        meter.pay(cost::MEMBERSHIP, study.arena.automaton.len())?;
        let states = study.arena.automaton.states().filter_map(membership).collect();
        let duels = study.matches(PAIRS_TO_MATCH, meter)?;
        let matches = duels.iter().map(|duel| Statement::new(&narrator, duel, meter)).collect::<Work<_>>()?;
        Ok(Evidence { states, matches, horizon: study.horizon.as_ref().map(Q::to_string) })
    }
}

impl Statement {
    fn new(narrator: &Narrator, duel: &Duel, meter: &mut Meter) -> Work<Statement> {
        let (study, automaton) = (narrator.study, &narrator.study.arena.automaton);
        meter.pay(cost::STATEMENT, duel.answer.scheduler.len() + duel.challenge.ends.len() + duel.answer.ends.len())?;
        let step = |(flow, step): (&Flow, _)| {
            format!("{} × `{}` of `{}`", flow.mass, automaton.label(step), narrator.plain_name(flow.state))
        };
        let plays = study.by_side(duel.challenge.start, [&duel.challenge, &duel.answer]);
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
                differs: duel.differs_at(duration),
            }
        };
        let durations = duel.durations(automaton).into_iter().map(row).collect();
        Ok(Statement { text: narrator.sentence(duel), answer: duel.answer.steps().map(step).collect(), durations })
    }
}

//! Evidence as users get it.

use crate::Case;
use serde::Serialize;
use sojourn_base::automaton::{Label, LabelId};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Set;
use sojourn_base::number::{DurationId, Q};
use sojourn_base::question::{Claim, Side};
use sojourn_relations::evidence::{Duel, End, Fact, Narrator, Play, Prose, Story, Stride, Study};
use sojourn_relations::weak::Flow;
use sojourn_relations::{Origin, Pair};

/// Why two processes differ.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Explanation {
    /// The story in a few sentences. Names stand in backticks.
    pub summary: String,
    /// The story in full: the steps that lead to where the two differ, and last what differs there. Equal steps in
    /// a row are one.
    pub steps: Vec<Statement>,
    /// If the cause is a known one: the example of the playground that shows it, such as `surprises/endless-delays`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub example: Option<String>,
}

/// Why two processes are equivalent.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Evidence {
    /// The classes of each state that a challenge reaches.
    pub states: Vec<Membership>,
    /// Challenges with their answers, from the roots on, for the first 50 pairs of states. Two steps that answer each
    /// other are listed once.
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
    pub(crate) fn new(story: &Story, titles: &[String; 2], meter: &mut Meter) -> Work<Explanation> {
        let (narrator, mut steps) = (Narrator { study: &story.study, titles }, Vec::new());
        for strides in narrator.groups(&story.way) {
            let first = &story.way[strides.start];
            let duel = (!story.is_of_actions() && strides.len() == 1)
                .then(|| duel_of(&story.study, first, meter))
                .transpose()?;
            steps.push(Statement::new(&narrator, &story.arrival(strides), duel.as_ref(), meter)?);
        }
        steps.push(Statement::new(&narrator, &story.spot.fact(), story.spot.duel.as_ref(), meter)?);
        let summary = Explanation::summary(story, titles);
        Ok(Explanation { summary, steps, example: story.cause.as_ref().map(|cause| cause.example().into()) })
    }

    #[doc(hidden)]
    pub fn summary(story: &Story, titles: &[String; 2]) -> String {
        let narrator = Narrator { study: &story.study, titles };
        let parts = [narrator.summary(story)].into_iter().chain(story.cause.iter().map(|cause| narrator.cause(cause)));
        Prose::joined(parts.collect(), " ", " ").to_string()
    }
}

/// The two moves that most surely take a stride.
fn duel_of(study: &Study, stride: &Stride, meter: &mut Meter) -> Work<Duel> {
    let mut play = |side: Side| {
        let price = |end: End| Q::integer((end == (stride.sight.duration, stride.to[side])).into());
        study.play(stride.from[side], stride.sight.label, &price, meter)
    };
    Ok(Duel::apart_at(stride.sight, [play(stride.leader)?, play(stride.leader.opposite())?]))
}

/// Where two single steps answer each other, that is told once. That both sides can let time pass goes without saying.
fn worth_telling(study: &Study, mut duels: Vec<Duel>) -> Vec<Duel> {
    let (mut told, count) = (Set::default(), duels.len());
    let single = |play: &Play| play.steps().next().map(|(_, step)| step).filter(|_| play.steps().count() == 1);
    let is_rest = |duel: &Duel| *study.label(duel.label) == Label::REST;
    let has_more = duels.iter().filter(|duel| is_rest(duel)).count() < count;
    duels.retain(|duel| match single(&duel.challenge).zip(single(&duel.answer)) {
        Some(_) if is_rest(duel) && has_more => false,
        Some((one, other)) => told.insert([one.min(other), one.max(other)]),
        None => true,
    });
    duels
}

impl Evidence {
    /// Of a case whose sides are equivalent.
    pub(crate) fn new(case: &Case, meter: &mut Meter) -> Work<Evidence> {
        let mut study = Study::new(Pair::new(case.sides), case.relation, Claim::Equivalent, Default::default(), meter)?;
        study.classify(meter)?;
        let narrator = Narrator { study: &study, titles: &case.titles };
        let membership = |state| {
            let Origin::State { side, .. } = study.arena.origin(state) else { return None };
            let classes = study.classes(state)?.iter().map(|(class, mass)| (class.0, mass.to_string())).collect();
            Some(Membership { side: side.into(), state: narrator.plain_name(state), classes })
        };
        meter.pay(cost::MEMBERSHIP, study.arena.automaton.len())?;
        let states = study.arena.automaton.states().filter_map(membership).collect();
        let duels = worth_telling(&study, study.matches(PAIRS_TO_MATCH, meter)?);
        let statement = |duel: &Duel| Statement::new(&narrator, &Fact::of_duel(duel.clone()), Some(duel), meter);
        let matches = duels.iter().map(statement).collect::<Work<_>>()?;
        Ok(Evidence { states, matches, horizon: study.horizon.as_ref().map(Q::to_string) })
    }
}

impl Statement {
    fn new(narrator: &Narrator, fact: &Fact, duel: Option<&Duel>, meter: &mut Meter) -> Work<Statement> {
        let text = narrator.tell(fact).to_string();
        let Some(duel) = duel else { return Ok(Statement { text, answer: Vec::new(), durations: Vec::new() }) };
        let (study, automaton) = (narrator.study, &narrator.study.arena.automaton);
        meter.pay(cost::STATEMENT, duel.answer.scheduler.len() + duel.challenge.ends.len() + duel.answer.ends.len())?;
        let step = |(flow, step): (&Flow, _)| {
            let what = if duel.label == LabelId::SPAN && !automaton.is_tau(step) {
                "a wait".into()
            } else {
                format!("`{}`", automaton.label(step))
            };
            format!("{} × {what} of `{}`", flow.mass, narrator.plain_name(flow.state))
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
                differs: duel.disagreement(duration).is_some(),
            }
        };
        let durations = duel.durations(automaton).into_iter().map(row).collect();
        Ok(Statement { text, answer: duel.answer.steps().map(step).collect(), durations })
    }
}

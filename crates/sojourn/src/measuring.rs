//! Measuring a model.

use crate::{Closed, Extremes, Model, Run, Value};
use serde::Serialize;
use sojourn_base::automaton::{Network, Product, STATE_LABEL_MARK};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::number::{Q, parse_number};
use sojourn_base::text::{RawDiagnostic, quoted};
use sojourn_measures::{Extremum, Goal, Measure, Measurer, Schedulers, Sense, Timing};
use sojourn_prism_jani::ReadingPurpose;

/// At most this many states of the open model are searched for a goal that the closed model never reaches.
const MOST_TO_SEARCH: usize = 10_000;

/// What to measure. Start from [`MeasureQuery::new`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MeasureQuery {
    /// An action or a state label. Where both have this name, `@name` is the label. For a model that was loaded from
    /// PRISM or JANI, it may also be the name of a rate, or a condition on the variables such as `x>0 & !"done"`. For
    /// one in the model language it may be a state, such as `Queue(3)`.
    pub goal: String,
    /// The time for the measure `within`, such as `2`, `0.5` or `1/3`.
    pub within: Option<String>,
    /// The one measure to give, instead of all that apply.
    pub only: Option<Measure>,
    /// The schedulers over which the least and the greatest values are taken.
    pub schedulers: Schedulers,
    /// Whether each step takes one unit of time, in place of the delays. By default it does in a DTMC or an MDP,
    /// and for a `label` or a state of a text without delays.
    pub steps: Option<bool>,
}

/// The measures of one goal. Those that were not asked for, or do not apply, are absent.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Measures {
    /// Reachability: the probability of ever reaching the goal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub probability: Option<Extremes>,
    /// The mean time until the goal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time: Option<Extremes>,
    /// For an action: its long-run average number of occurrences per unit of time.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub throughput: Option<Extremes>,
    /// For a label: the long-run average share of time spent in its states.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub share: Option<Extremes>,
    /// Time-bounded reachability: the probability of reaching the goal within the given time.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub within: Option<Extremes>,
    /// Whether the unit of time is the step.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(feature = "binding", tsify(optional))]
    pub counts_steps: bool,
}

impl MeasureQuery {
    /// A query for all measures but `within`, with the default schedulers and unit of time of the model's format.
    pub fn new(goal: impl Into<String>) -> MeasureQuery {
        MeasureQuery { goal: goal.into(), within: None, only: None, schedulers: Schedulers::default(), steps: None }
    }

    fn deadline(&self) -> Result<Option<Q>, RawDiagnostic> {
        let Some(text) = &self.within else { return Ok(None) };
        let error = |what| RawDiagnostic::error(None, format!("the time {} {what}", quoted(text)));
        match parse_number(text.trim()) {
            Ok(time) if time.is_negative() => Err(error("is negative".into())),
            Ok(time) => Ok(Some(time)),
            Err(bad) => Err(error(bad.to_string()).hint("write it as in `2`, `0.5` or `1/3`")),
        }
    }

    fn measures(&self, goal: &Goal) -> Result<Vec<Measure>, RawDiagnostic> {
        let (own, other) =
            if goal.is_label() { (Measure::Share, Measure::Throughput) } else { (Measure::Throughput, Measure::Share) };
        match self.only {
            Some(only) if only == other => {
                let kind = if goal.is_label() { "a state label" } else { "an action" };
                let message = format!("{} is {kind}, so it has no `{other}`", quoted(goal.name()));
                Err(RawDiagnostic::error(None, message).hint(format!("its long-run measure is `{own}`")))
            }
            Some(Measure::Within) if self.within.is_none() => Err(RawDiagnostic::error(None, "`within` needs a time")
                .hint("give it with `--within` (`within` in JavaScript)")),
            Some(only) => Ok(vec![only]),
            None => {
                let timed = self.within.as_ref().map(|_| Measure::Within);
                Ok([Measure::Probability, Measure::Time, own].into_iter().chain(timed).collect())
            }
        }
    }
}

impl Measures {
    /// The measures that are present, in the order of the fields.
    pub fn iter(&self) -> impl Iterator<Item = (Measure, &Extremes)> {
        let fields = [&self.probability, &self.time, &self.throughput, &self.share, &self.within];
        Measure::ALL.into_iter().zip(fields).filter_map(|(measure, field)| Some((measure, field.as_ref()?)))
    }

    fn field(&mut self, measure: Measure) -> &mut Option<Extremes> {
        let fields = [&mut self.probability, &mut self.time, &mut self.throughput, &mut self.share, &mut self.within];
        fields.into_iter().nth(measure as usize).expect("each measure has a field")
    }
}

impl Run<'_> {
    /// How likely a goal is, how long it takes, and how much of it there is in the long run.
    ///
    /// A value is exact where that takes little more than its interval does. With another `budget` than the default,
    /// it may take all of that to become exact. A warning says where an interval is wide, and where an unfair scheduler
    /// would give another value than the fair ones.
    ///
    /// ```
    /// use sojourn::{MeasureQuery, Options, Run, Source, Value};
    ///
    /// let mut run = Run::new(Options::default());
    /// let model = run.load(&Source::new("", "P = rate(2) . rate(3) . done . P"), None).unwrap();
    /// let measures = run.measure(&model, &MeasureQuery::new("done")).unwrap();
    /// assert_eq!(measures.time.unwrap().greatest, Value::Exact("5/6".into()));
    /// ```
    pub fn measure(&mut self, model: &Model, query: &MeasureQuery) -> Option<Measures> {
        let with_goal = self.with_goal(model, &query.goal)?;
        self.measure_known(&with_goal, query)
    }

    /// The model itself if it knows the goal. Otherwise it is built anew, for a condition, a rate or a state of that name.
    #[doc(hidden)]
    pub fn with_goal(&mut self, model: &Model, goal: &str) -> Option<Model> {
        let name = goal.trim().trim_start_matches(STATE_LABEL_MARK).trim_matches('"');
        match &model.guarded {
            _ if Goal::named(goal, &Goal::known_to(&model.network)).is_ok() => Some(model.clone()),
            Some(text) => self.load_for(&text.source, Some(&text.name), ReadingPurpose::Goal(goal)),
            None if model.has_state(name) && !model.written_actions.contains(&name.into()) => {
                self.with_state_labels(model, &[name])
            }
            None if model.network.rewards().position(name).is_some() => {
                let hint = format!("`sojourn eval` takes a property such as `R{{\"{name}\"}}=? [S]`");
                self.note_unplaced(
                    &RawDiagnostic::error(None, format!("{} is a reward, and no goal", quoted(name))).hint(hint),
                );
                None
            }
            None => Some(model.clone()),
        }
    }

    /// The goal must be one of the model's actions and labels.
    fn measure_known(&mut self, model: &Model, query: &MeasureQuery) -> Option<Measures> {
        let is_closed = self.options.closed;
        let (goal, wanted, deadline, closed) = self.building(|meter| {
            let mut known = Goal::known_to(&model.network);
            if !is_closed && Goal::named(&query.goal, &known).is_err() {
                known.extend(model.written_actions.iter().cloned().map(Goal));
            }
            let goal = Goal::named(&query.goal, &known).map_err(|error| match is_closed {
                true => error.continued(", now that `--closed` has turned its actions into `tau`"),
                false => error,
            })?;
            if model.lost_actions.contains(&goal.0) {
                let message = format!(
                    "{} cannot be measured: where this `dtmc` enables another action too, their step is `tau`",
                    quoted(goal.name())
                );
                return Err(
                    RawDiagnostic::error(None, message).hint("measure a label, or a condition that holds after it")
                );
            }
            let labelled = model.network.keeping_rewards(&|name| name == &*goal.0 && goal.is_label())?;
            let (wanted, deadline) = (query.measures(&goal)?, query.deadline()?);
            Ok((goal, wanted, deadline.unwrap_or_default(), Closed::new(&labelled, true, meter)?.automaton))
        })?;
        let is_of_text = model.network.rewards().position(&goal.0).is_some();
        let counts_steps = query.steps.unwrap_or(if is_of_text { model.is_discrete() } else { model.counts_steps() });
        let timing = if counts_steps { Timing::Steps } else { Timing::Delays };
        let schedulers = query.schedulers.chosen(model.model_type.is_some());
        let measurer = Measurer::new(&closed, goal, timing, self.options.exactness());
        let (mut measures, mut warnings) = (Measures { counts_steps, ..Measures::default() }, Vec::new());
        if !closed.uses(|label| measurer.goal.is(label)) {
            let message = format!("no run of this model gets to {}", quoted(measurer.goal.name()));
            let hint = "a measure takes each action as soon as it is offered, so a delay beside an action never ends";
            let warning = RawDiagnostic::warning(None, message);
            let is_cut_off =
                self.building(|meter| Ok(reaches(&model.network.with_label_loops()?, &measurer.goal, meter)?))?;
            warnings.push(if is_cut_off { warning.hint(hint) } else { warning });
        }
        for measure in wanted {
            match extremes(&measurer, measure, &deadline, schedulers, &mut warnings, &mut self.meter) {
                Ok(extremes) => *measures.field(measure) = Some(extremes),
                Err(halt) => {
                    self.note_unplaced(&halt.into());
                    return None;
                }
            }
        }
        for warning in &warnings {
            self.note_unplaced(warning);
        }
        Some(measures)
    }
}

/// Whether the open model reaches the goal within its first `MOST_TO_SEARCH` states.
fn reaches(network: &Network, goal: &Goal, meter: &mut Meter) -> Work<bool> {
    let mut open = Product::new(network).up_to_symmetry();
    open.start();
    open.explore(MOST_TO_SEARCH, meter)?;
    Ok(open.finish().0.uses(|label| goal.is(label)))
}

fn extremes(
    measurer: &Measurer,
    measure: Measure,
    deadline: &Q,
    schedulers: Schedulers,
    warnings: &mut Vec<RawDiagnostic>,
    meter: &mut Meter,
) -> Work<Extremes> {
    let extrema = measurer.extremes(measure, deadline, schedulers, meter)?;
    let value = |extremum: &Extremum| Value::of_measure(extremum, measure);
    if schedulers == Schedulers::Fair
        && let Some((sense, other)) = measurer.under_other_schedulers(measure, deadline, schedulers, &extrema, meter)?
    {
        let (which, own) = if sense == Sense::Least { ("least", &extrema[0]) } else { ("greatest", &extrema[1]) };
        let message = format!(
            "fair and all schedulers differ: the {which} `{measure}` is {} over {schedulers} schedulers, but {} over {} schedulers",
            value(own),
            value(&other),
            schedulers.other(),
        );
        let hint = "`tau` steps can go on for ever here, which a fair scheduler does not let them";
        warnings.push(RawDiagnostic::warning(None, message).hint(hint));
    }
    let [least, greatest] = extrema.each_ref().map(value);
    if least.is_wide() || greatest.is_wide() {
        let message = format!(
            "the interval for `{measure}` is wider than {:e} of its value: the steps or the precision of floats ran out",
            extrema[0].width
        );
        let hint = "`--budget` (`budget` in JavaScript) gives the work more steps";
        warnings.push(RawDiagnostic::warning(None, message).option_hint(Some(hint)));
    }
    Ok(Extremes { least, greatest })
}

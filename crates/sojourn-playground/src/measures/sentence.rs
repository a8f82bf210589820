//! What the chosen relation promises about the values on show, in one sentence.

use super::goals::{GoalKind, GoalView};
use super::request::PlotWish;
use super::{Inquiry, ValuesView};
use sojourn::Verdict;
use sojourn_base::automaton::{Network, Product};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::text::quoted;
use sojourn_measures::{Circumstances, Goal, Measurer, Promise, Schedulers, Timing, is_observable};
use sojourn_relations::eds::{EdsCondition, Violation, violation};

fn violation_in(network: &Network, meter: &mut Meter) -> Work<Option<Violation>> {
    let mut product = Product::new(network).closed().up_to_symmetry();
    product.start();
    let (closed, tuples) = product.complete(meter)?;
    violation(network, &closed, &tuples, meter)
}

impl Inquiry<'_> {
    /// The promise, which only equivalent models have. The `view` gets the sentence, which any two with a verdict have.
    pub(super) fn promise(
        &self,
        goal: &GoalView,
        measurers: &[Measurer],
        view: &mut ValuesView,
        meter: &mut Meter,
    ) -> Work<Option<Promise>> {
        let (Some(verdict), relation) = (self.request.verdict, self.relation) else { return Ok(None) };
        let lack = match (verdict, goal.kind) {
            (Verdict::Different, _) => "tells these two apart",
            (Verdict::NotApplicable, _) => "does not apply to these two",
            (Verdict::Equivalent, GoalKind::State) => "does not see the names of states",
            (Verdict::Equivalent, GoalKind::Rate) => "does not see the names of rates",
            (Verdict::Equivalent, _) => {
                let (promise, sentence) = self.of_equivalent(goal, measurers, meter)?;
                view.promise = Some(sentence);
                return Ok(promise);
            }
            _ => "is undecided for these two",
        };
        view.promise = Some(format!("`{relation}` {lack}, so it promises nothing about their values."));
        Ok(None)
    }

    /// For a label or a reward of a text, given the promise for actions.
    fn of_unseen(&self, goal: &GoalView, promise: Promise, meter: &mut Meter) -> Work<(Option<Promise>, String)> {
        let models = Vec::from_iter(self.models.iter().map(|model| (model.automaton(), self.timing(model, true))));
        let (key, value, settles) = match goal.kind {
            GoalKind::Reward => (&goal.name, "long-run average", "settle what it earns"),
            _ => (&goal.key, "share", "settle where it holds"),
        };
        let unseen = format!("`{}` does not see {}", self.relation, quoted(&goal.name));
        if !is_observable(&models, &Goal(key[..].into()), meter)? {
            return Ok((None, format!("{unseen}, and the visible actions do not {settles}, so nothing is promised.")));
        }
        let why_not = match promise {
            Promise::NothingWithSeveralClocks => "with more than one clock",
            Promise::LeastTimeDespiteEscape => "with an escape",
            Promise::UnknownForFixedDelays => "for fixed delays",
            _ => "where steps are counted",
        };
        Ok(match promise.for_observable_reward() {
            None => (None, format!("{unseen}, and promises no long-run value {why_not}.")),
            kept => {
                (kept, format!("{unseen}, but the visible actions {settles}. So it promises that the {value} agrees."))
            }
        })
    }

    fn of_equivalent(
        &self,
        goal: &GoalView,
        measurers: &[Measurer],
        meter: &mut Meter,
    ) -> Work<(Option<Promise>, String)> {
        let (models, relation) = (&self.models, self.relation);
        let labels_are_facts = models.iter().any(|model| model.has_facts);
        let is_unseen = goal.is_annotation(models) && !labels_are_facts;
        let (mut zeno_side, mut violations) = (None, Vec::new());
        for (model, measurer) in models.iter().zip(measurers).filter(|_| self.schedulers() == Schedulers::All) {
            if measurer.may_be_zeno(meter)? {
                zeno_side.get_or_insert(quoted(&model.open.title));
            }
        }
        for model in models.iter().filter(|_| relation.sums_delays() && !labels_are_facts) {
            violations.extend(violation_in(&model.open.network, meter)?.map(|it| (quoted(&model.open.title), it)));
        }
        let violation =
            violations.into_iter().min_by_key(|(_, violation)| violation.condition != EdsCondition::OneClock);
        let failing = violation.as_ref().map(|(_, violation)| violation.condition);
        let counts_steps = models.iter().any(|model| self.timing(model, goal.is_annotation(models)) == Timing::Steps);
        let promise = Promise::new(
            relation,
            Circumstances {
                goal_is_label: goal.kind == GoalKind::Label && !is_unseen,
                labels_are_facts,
                counts_steps,
                has_fixed_delays: models.iter().any(|model| model.automaton().has_delays()),
                has_several_clocks: failing == Some(EdsCondition::OneClock),
                has_escape: failing == Some(EdsCondition::NoEscape),
                is_zeno: zeno_side.is_some(),
            },
        );
        if is_unseen {
            return self.of_unseen(goal, promise, meter);
        }
        let (title, [one, other]) = violation
            .map(|(title, violation)| (title, violation.states.each_ref().map(|name| quoted(name))))
            .unwrap_or_default();
        let clocks = if one == other { format!("two copies of {one}") } else { format!("{one} and {other}") };
        let promises = |what: &str| format!("`{relation}` promises {what}.");
        let unknown = |scope: &str| {
            format!("Each side is measured by itself: which measures `{relation}` keeps{scope} is not worked out.")
        };
        // A plot against a constant has curves too, about which nothing is promised.
        let is_over_time = self.request.plot != PlotWish::None || self.request.reduced.is_some();
        let has_curves = is_over_time && (counts_steps || models.iter().any(|model| !model.is_untimed()));
        let sentence = match promise {
            _ if goal.kind == GoalKind::Reward && promise.keeps_rewards() => promises("that all these values agree"),
            Promise::Everything | Promise::AllButTheCurve if !has_curves => promises("that all these values agree"),
            Promise::Everything => promises("that all these values agree, and the curves too"),
            Promise::AllButTheCurve => {
                promises("that all these values agree, but not the curves, since it sees only the mean of a wait")
            }
            Promise::NoWorstCase => promises(&format!(
                "these values but for the least probability and the greatest mean time, since an unfair scheduler can take \
                 `tau` steps for ever in {}",
                zeno_side.unwrap_or_default()
            )),
            Promise::AllButSteps if goal.kind == GoalKind::Label => {
                promises("the probability and the share, but does not count every step")
            }
            Promise::AllButSteps => promises("the probability, but does not count hidden steps"),
            Promise::GreatestProbability => promises(&format!(
                "only the greatest probability, since it does not count hidden steps, and those can go on for ever in {}",
                zeno_side.unwrap_or_default()
            )),
            Promise::LeastTimeDespiteEscape => promises(&format!(
                "only the least mean time, since {title} has an escape: a run of delays can go from {one} to {other}, and \
                 may then never end"
            )),
            Promise::NothingWithSeveralClocks => promises(&format!(
                "none of these values, since {title} has more than one clock: {clocks} have a rate at the same time"
            )),
            Promise::UnknownForLabels | Promise::LongRun => unknown(" of a state label"),
            Promise::UnknownForFixedDelays if relation.needs_fixed_delays() => unknown(""),
            Promise::UnknownForFixedDelays => unknown(" where delays are fixed"),
        };
        Ok((Some(promise), sentence))
    }
}

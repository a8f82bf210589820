//! What the page says beside a verdict: whether a yes holds for all values, and what would repair a no.

use crate::models::Models;
use serde::Serialize;
use sojourn::Model;
use sojourn_base::automaton::Name;
use sojourn_base::budget::{Meter, share};
use sojourn_base::collections::Sorting;
use sojourn_base::number::{Need, Notation, Q};
use sojourn_base::question::{Claim, Relation, Side};
use sojourn_language::{Body, Hiding, Query};
use sojourn_parametric::{ExactSolution, Family, General, Generality, ModelSource, for_all, solve};
use sojourn_relations::{Decision, decide};
use std::cmp::Reverse;
use std::ops::Range;
use tsify::Tsify;

/// At most this many constants are tried as the one to repair.
const MOST_UNKNOWNS: usize = 8;

#[derive(Default, Serialize, Tsify)]
pub struct SymbolsView {
    /// The constants that can be parameters, typeset.
    names: Vec<String>,
    remark: Option<Remark>,
}

/// Names and rational functions are typeset. `text` is the editor's text with the change applied.
#[derive(Serialize, Tsify)]
#[serde(tag = "kind", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Remark {
    /// The equivalence is proved wherever the parameters and these rational functions are positive.
    ForAll { positive: Vec<String> },
    /// The equivalence fails after `changes`. `holds_elsewhere`: it is known to hold at more than the text's values.
    OnlyHere { changes: Vec<(String, String)>, text: String, holds_elsewhere: bool },
    /// The two are equivalent once this constant has this value.
    Repair { change: (String, String), text: String },
    /// The two are equivalent once the rate that is written as `old` has the value `new`.
    Rate { old: String, new: String, text: String },
}

impl Models {
    /// `claim` is the verdict at the values of the text. Whatever takes too long is left unsaid.
    pub(crate) fn symbols(
        &self,
        pair: [&Model; 2],
        claim: Option<(Relation, Claim)>,
        meter: &mut Meter,
    ) -> SymbolsView {
        let origins = pair.map(Model::origin);
        let found = meter.with_functions(|meter| Family::of_constants(origins, Hiding::Now, None, meter));
        let Ok(Ok((family, general))) = found else { return SymbolsView::default() };
        // A claim for all values of some constants is not helped by a value for one of them, nor by a tie between them.
        let claimed = self.claimed(pair);
        let remark = match claim {
            None | Some((Relation::Timed, _)) => None,
            Some((_, Claim::Equivalent)) if family.names.is_empty() => None,
            Some((_, Claim::Equivalent)) if claimed.iter().any(|name| !family.names.contains(name)) => None,
            Some((relation, Claim::Equivalent)) => self.reach_of_yes(&family, &general, relation, meter),
            Some((relation, Claim::Different)) => {
                let repair = self.repair(&family, &general, &claimed, relation, meter);
                repair.or_else(|| self.other_rate(pair, &claimed, relation, meter))
            }
        };
        SymbolsView { names: family.names.iter().map(|name| typeset(name, &family)).collect(), remark }
    }

    /// The constants for all values of which a query asks about the pair.
    fn claimed(&self, pair: [&Model; 2]) -> Vec<Name> {
        let is_about_pair = |query: &&Query| {
            let titles = query.question.processes().iter().map(|body| body.place.text(&self.program.text));
            titles.eq(pair.map(|model| &model.title[..]))
        };
        let endings = self.program.syntax.queries.iter().filter(is_about_pair).flat_map(|query| &query.for_all);
        endings.flat_map(|ending| &ending.parameters).map(|word| word.name.clone()).collect()
    }

    /// A value for a rate that has no name: it gets one in a copy of the text, and is solved for there.
    fn other_rate(&self, pair: [&Model; 2], claimed: &[Name], relation: Relation, meter: &mut Meter) -> Option<Remark> {
        let text = self.source.text();
        let [ModelSource::Text(left, left_body), ModelSource::Text(right, right_body)] = pair.map(Model::origin) else {
            return None;
        };
        let mut rates = [left.fixed_rates(left_body), right.fixed_rates(right_body)].concat();
        rates.retain(|(place, _)| place.end <= text.len());
        // A sum or a quotient is likelier to be wrong than a lone name, and a later rate than an earlier one.
        rates.order_by_key(|(place, _)| Reverse((place.text(text).contains(['+', '-', '*', '/']), place.start)));
        rates.dedup_by_key(|(place, _)| *place);
        let name: Name = (1..).map(|length| "_".repeat(length)).find(|name| !text.contains(name))?.into();
        for (place, guess) in rates.into_iter().take(MOST_UNKNOWNS) {
            let with = |rate: &str, range: Range<usize>| match range.contains(&place.start) {
                true => [&text[range.start..place.start], rate, &text[place.end..range.end]].concat(),
                false => text[range].into(),
            };
            let title = |model: &Model, body: Body| match text.get(body.place.start..body.place.end) {
                Some(spelt) if spelt == model.title => with(&name, body.place.start..body.place.end),
                _ => model.title.clone(),
            };
            let copy = format!("{}\nconst {name} = {}", with(&name, 0..text.len()), guess.expression());
            let titles = [title(pair[0], left_body), title(pair[1], right_body)];
            let program = sojourn_language::parse(&copy, &[&titles[0], &titles[1]], &mut Vec::new());
            let [left, right] = [program.extras[0]?, program.extras[1]?];
            let origins = [left, right].map(|body| ModelSource::Text(program.clone(), body));
            let found = solutions(&origins, (&name, &guess), relation, meter);
            if let Some(ExactSolution { value, .. }) = found.into_iter().find(|it| suits(it, claimed)) {
                let (old, text) = (place.text(text).into(), with(&value.expression(), 0..text.len()));
                return Some(Remark::Rate { old, new: value.to_string(), text });
            }
        }
        None
    }

    fn reach_of_yes(
        &self,
        family: &Family,
        general: &General,
        relation: Relation,
        meter: &mut Meter,
    ) -> Option<Remark> {
        let valuation = match for_all(family, relation, meter).ok()? {
            Generality::Proved(domain) => {
                return Some(Remark::ForAll { positive: domain.bounds.iter().map(Q::to_string).collect() });
            }
            Generality::Fails(valuation) => valuation,
            Generality::Open { .. } => return None,
        };
        let all = family.names.iter().zip(&family.values).zip(&valuation);
        let changed = all.filter(|((_, old), new)| old != new).map(|((name, _), new)| (name.clone(), new.to_string()));
        let changes: Vec<(Name, String)> = changed.collect();
        Some(Remark::OnlyHere {
            text: self.program.rewritten(&changes, &[]),
            changes: changes.into_iter().map(|(name, value)| (typeset(&name, family), value)).collect(),
            holds_elsewhere: holds_elsewhere(family, general, relation, meter),
        })
    }

    /// The best value for one constant that makes the two equivalent: preferably valid for all values of the others,
    /// with the fewest conditions. One that removes a branch, such as p = 1, is the last resort.
    fn repair(
        &self,
        family: &Family,
        general: &General,
        claimed: &[Name],
        relation: Relation,
        meter: &mut Meter,
    ) -> Option<Remark> {
        let mut best: Option<((bool, bool, usize), Remark)> = None;
        for (name, guess) in unknowns(&family.origins).into_iter().filter(|(name, _)| !claimed.contains(name)) {
            let found = solutions(&family.origins, (&name, &guess), relation, meter);
            for ExactSolution { value, for_all, domain, .. } in found.into_iter().filter(|it| suits(it, claimed)) {
                let is_general = for_all.len() == family.names.iter().filter(|other| **other != name).count();
                let rank = (takes_a_branch_away(family, general, &name, &value), !is_general, domain.len());
                if best.as_ref().is_none_or(|(known, _)| rank < *known) {
                    let used = value.function().map_or(Vec::new(), |it| it.quotient.parameters());
                    let used: Vec<Name> = used.into_iter().map(|symbol| for_all[symbol].clone()).collect();
                    let text = self.program.rewritten(&[(name.clone(), value.expression())], &used);
                    best = Some((rank, Remark::Repair { change: (typeset(&name, family), value.to_string()), text }));
                }
            }
            if best.as_ref().is_some_and(|(rank, _)| *rank == (false, false, 0)) {
                break;
            }
        }
        best.map(|(_, remark)| remark)
    }
}

/// Whether a solution can stand in the text, and holds for all values of the `claimed` constants.
fn suits(solution: &ExactSolution, claimed: &[Name]) -> bool {
    solution.suits_text && claimed.iter().all(|name| solution.for_all.contains(name))
}

fn solutions(
    origins: &[ModelSource; 2],
    unknown: (&Name, &Q),
    relation: Relation,
    meter: &mut Meter,
) -> Vec<ExactSolution> {
    let steps = meter.share(share::UNKNOWN);
    let found = meter.within(steps, |meter| solve(origins.clone(), unknown, relation, meter));
    found.map_or(Vec::new(), |found| found.found)
}

/// Whether the equivalence also holds around the text's valuation, along a curve such as λ = μ, or at a second value.
fn holds_elsewhere(family: &Family, general: &General, relation: Relation, meter: &mut Meter) -> bool {
    let nearby = meter.with_functions(|meter| decide(general.sides.each_ref(), relation, meter));
    matches!(nearby, Ok(Decision::Equivalent))
        || family.names.iter().zip(&family.values).take(MOST_UNKNOWNS).any(|unknown| {
            solutions(&family.origins, unknown, relation, meter)
                .iter()
                .any(|it| !it.for_all.is_empty() || it.value != *unknown.1)
        })
}

/// Whether some rate or weight is 0 once the parameter `name` has this value.
fn takes_a_branch_away(family: &Family, general: &General, name: &Name, value: &Q) -> bool {
    let repaired = |(own, old): (&Name, &Q)| if own == name { value.at_valuation() } else { old.clone() };
    let valuation: Vec<Q> = family.names.iter().zip(&family.values).map(repaired).collect();
    general.parameters.needed(Need::Positive).iter().any(|it| it.at(&valuation).is_some_and(|it| it.is_zero()))
}

fn typeset(name: &str, family: &Family) -> String {
    Notation::Typeset.name(name, &family.names)
}

/// The constants to try, likeliest guesses first: those of one side only, then plain numbers, then the latest.
fn unknowns(origins: &[ModelSource; 2]) -> Vec<(Name, Q)> {
    let used = origins.each_ref().map(ModelSource::constants);
    let is_in = |side: Side, name: &Name| used[side].iter().any(|(other, _)| other.word.name == *name);
    let mut all: Vec<_> = used[Side::Left].iter().filter(|(it, _)| !is_in(Side::Right, &it.word.name)).collect();
    all.extend(&used[Side::Right]);
    let is_shared = |name: &Name| Side::BOTH.into_iter().all(|side| is_in(side, name));
    all.order_by_key(|(it, _)| (is_shared(&it.word.name), !it.is_plain(), usize::MAX - it.word.place.start));
    all.into_iter().take(MOST_UNKNOWNS).map(|(constant, value)| (constant.name(), value.clone())).collect()
}

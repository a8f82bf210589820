//! The evidence for one pair under one relation, and what the page says of it as a whole.

use super::inspection::Selection;
use super::opening::best_match;
use super::states::id;
use crate::automaton::{Network, Product, State};
use crate::budget::{Meter, Work, share};
use crate::evidence::{Narrator, Study};
use crate::question::{Claim, Relation, Side};
use serde::Serialize;

/// Up to this many states, `eds` is studied on all of them, even those inside runs of delays.
const SMALL: usize = 300;

#[derive(Clone, Default, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct Overview {
    /// Why the two differ.
    summary: Option<String>,
    /// The duration up to which spans and classes are worked out.
    horizon: Option<String>,
    /// The two initial states. Absent if there is no evidence to show.
    #[serde(skip)]
    pub(super) roots: Option<Selection>,
    /// What shows most: the start of the story, or the most telling match.
    #[serde(skip)]
    pub(super) opening: Option<Selection>,
}

/// All global states of a small network, and none of a larger one.
fn states_if_small(network: &Network, meter: &mut Meter) -> Work<Vec<Vec<State>>> {
    let mut product = Product::new(network);
    product.start();
    if !product.explore(SMALL, meter)? {
        return Ok(Vec::new());
    }
    let (_, tuples) = product.finish();
    Ok((0..tuples.len()).map(|state| tuples.get(State::new(state)).collect()).collect())
}

/// The study of a pair whose verdict is known, with its classes if those are within the budget.
pub(super) fn study(sides: [&Network; 2], relation: Relation, claim: Claim, meter: &mut Meter) -> Work<Study> {
    let mut extra_states = [Vec::new(), Vec::new()];
    if relation == Relation::Eds {
        for side in Side::BOTH {
            extra_states[side] = states_if_small(sides[side], meter)?;
        }
    }
    let mut study = Study::new(sides, relation, claim, extra_states, meter)?;
    meter.attempt(meter.left(), |meter| study.classify(meter))?;
    Ok(study)
}

impl Overview {
    pub(super) fn new(study: &mut Study, titles: &[String; 2], meter: &mut Meter) -> Work<Overview> {
        let [left, right] = study.arena.roots();
        let roots = Selection { states: [left, right].map(|root| id(study, root)), challenge: None };
        let mut overview = Overview { horizon: study.horizon.as_ref().map(ToString::to_string), ..Overview::default() };
        if study.classes(left).is_some() && study.classes(left) == study.classes(right) {
            let Some(best) = meter.attempt(meter.left(), |meter| best_match(study, meter))? else {
                return Ok(overview);
            };
            overview.opening = best;
        } else if let Some(story) = meter.attempt(meter.share(share::STORY), |meter| study.story(meter))?
            && !story.is_empty()
        {
            overview.summary = Some(Narrator { study, titles }.summary(&story));
        }
        overview.opening.get_or_insert_with(|| roots.clone());
        overview.roots = Some(roots);
        Ok(overview)
    }
}

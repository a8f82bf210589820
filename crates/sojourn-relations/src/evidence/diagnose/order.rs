//! Causes in which both sides can do the same, but one throws its coin or makes its choice earlier.

use super::Cause;
use crate::evidence::chance::Chance;
use crate::evidence::{Hop, Sight, Story};
use sojourn_base::automaton::{Label, LabelId};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::question::Side;

pub(super) fn comes_earlier(story: &Story, meter: &mut Meter) -> Work<Option<Cause>> {
    let (study, spot, observer) = (&story.study, &story.spot, story.study.observer());
    if story.is_of_actions() || story.way.is_empty() {
        return Ok(None);
    }
    let all = story.way.iter().map(|stride| &stride.sight).chain(&spot.sights);
    let sights: Vec<Sight> = all.copied().filter(|sight| observer.sees(sight.label)).collect();
    let mut chance = |side: Side| Chance::new(observer, story.start()[side], &sights, meter);
    if chance(Side::Left)?.value() != chance(Side::Right)?.value() {
        return Ok(None);
    }
    let automaton = observer.automaton;
    let is_coin = |hop: &Hop| automaton.sure_target(hop.step).is_none();
    // The last stride in which a side's hops include a coin, where the spot counts as one more.
    let last_coin = |side: Side| {
        let legs = story.way.iter().map(|stride| &stride.hops[side]).chain([&spot.hops[side]]);
        legs.enumerate().filter(|(_, leg)| leg.iter().any(is_coin)).map(|(at, _)| at).last()
    };
    if let [Some(left), Some(right)] = Side::BOTH.map(last_coin)
        && left != right
    {
        let early = if left < right { Side::Left } else { Side::Right };
        let later = story.way.iter().map(|stride| &stride.sight).chain(spot.sights.first());
        let mut between = later.take(left.max(right) + 1).skip(left.min(right) + 1);
        if let Some(action) = between.find(|sight| matches!(study.label(sight.label), Label::Action(_))) {
            return Ok(Some(Cause::CoinOrder(early, action.label)));
        }
    }
    let side = spot.leader.opposite();
    if !spot.sights.last().is_some_and(|sight| matches!(study.label(sight.label), Label::Action(_))) {
        return Ok(None);
    }
    let is_choice = |hop: &&Hop| {
        let label = automaton.label_id(hop.step);
        let mut others = automaton.steps(hop.source).filter(|&step| step != hop.step);
        others.any(|other| label == LabelId::TAU || automaton.label_id(other) == label)
    };
    let choice = story.way.iter().flat_map(|stride| &stride.hops[side]).rfind(is_choice);
    Ok(choice.map(|hop| if automaton.is_tau(hop.step) { Cause::HiddenChoice(side) } else { Cause::EarlyChoice(side) }))
}

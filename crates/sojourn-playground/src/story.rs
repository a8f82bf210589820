//! Why two states differ, with one step of the way there on show.

use crate::duels::DuelView;
use crate::inspection::Selection;
use crate::lighting::Lighting;
use crate::states::Viewer;
use serde::Serialize;
use sojourn_base::budget::{Meter, Work};
use sojourn_base::question::Side;
use sojourn_relations::evidence::{Hop, Prose, Story, Stride};
use tsify::Tsify;

#[derive(Serialize, Tsify)]
pub struct StoryView {
    summary: Prose,
    /// A known cause, and the example that shows it.
    cause: Option<(Prose, String)>,
    /// The steps that lead to the difference. Equal ones in a row are one.
    way: Vec<Prose>,
    /// The position in `way` of the step on show, and what happens in it. Absent where the difference itself is.
    step: Option<(usize, Prose)>,
    /// Left and right.
    pub(crate) lit: [Lighting; 2],
}

/// The view, the two states that it is about, and the bars of a difference that has some.
pub(crate) fn story_view(
    viewer: Viewer,
    story: &Story,
    step: Option<usize>,
    meter: &mut Meter,
) -> Work<(StoryView, Selection, Option<DuelView>)> {
    let (narrator, groups) = (viewer.narrator, viewer.narrator.groups(&story.way));
    let chosen = step.and_then(|at| Some((at, groups.get(at)?.clone())));
    let strides = match &chosen {
        Some((_, strides)) => &story.way[strides.clone()],
        None if story.is_of_actions() => &story.way[..],
        None => &[],
    };
    let mut light = |side: Side| {
        let last = chosen.is_none().then_some(&story.spot.hops[side]);
        let hops: Vec<Hop> = strides.iter().map(|stride| &stride.hops[side]).chain(last).flatten().copied().collect();
        Lighting::of_hops(&story.study, &hops, meter)
    };
    let lit = [light(Side::Left)?, light(Side::Right)?];
    let states = if chosen.is_some() { strides[0].from } else { story.spot.states };
    let duel = story.spot.duel.as_ref().filter(|_| chosen.is_none());
    let view = StoryView {
        summary: narrator.summary(story),
        cause: story.cause.as_ref().map(|cause| (narrator.cause(cause), cause.example().into())),
        way: groups.iter().map(|group| narrator.group(&Stride::sights(&story.way[group.clone()]))).collect(),
        step: chosen.map(|(at, strides)| (at, narrator.tell(&story.arrival(strides)))),
        lit,
    };
    let selection = Selection { states: states.map(|state| viewer.id(state)), challenge: None };
    Ok((view, selection, duel.map(|duel| DuelView::bare(viewer, duel, meter)).transpose()?))
}

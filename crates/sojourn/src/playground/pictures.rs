//! The part of an automaton that the page draws.

use super::states::{self, Mixture, parse_id, state_id};
use super::{Answer, Subject, Workbench};
use crate::api::{GraphTransition, Source, TransitionKind};
use crate::automaton::{Label, Network, Product, State, Tag};
use crate::budget::{Meter, Work};
use crate::number::Q;
use crate::question::Side;
use serde::{Deserialize, Serialize};

/// A model with up to this many states is drawn whole.
const WHOLE: usize = 64;
/// A larger one starts with this many, and can grow to so many states and arrows.
const FIRST_GLIMPSE: usize = 20;
const MOST_STATES: usize = 160;
const MOST_ARROWS: usize = 400;

/// Which part to draw.
#[derive(Deserialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct Window {
    pub side: Side,
    /// One component alone, instead of the product.
    pub component: Option<usize>,
    /// In a large model: states to show with their successors, and states to show.
    pub open: Vec<String>,
    pub keep: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct Picture {
    pub(super) states: Vec<PictureState>,
    arrows: Vec<Arrow>,
    initial: Vec<ArrowTarget>,
    /// The number of states in all, unless it is huge.
    total: Option<usize>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct PictureState {
    id: String,
    name: String,
    /// Its text, in UTF-16 units.
    places: Vec<[usize; 2]>,
    /// Its classes with their probabilities; none if they are not known.
    classes: Vec<(u32, String)>,
    /// Whether some of its arrows are left out.
    more: bool,
}

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct Arrow {
    key: String,
    source: String,
    kind: TransitionKind,
    label: String,
    targets: Vec<ArrowTarget>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct ArrowTarget {
    id: String,
    probability: String,
}

/// What the arrows of a step are known by. A state has one timed step, in which all its components race.
pub(super) fn step_key(source: &[State], label: &Label, targets: impl Iterator<Item = (Vec<State>, Q)>) -> String {
    if !matches!(label, Label::Tau | Label::Action(_)) {
        return format!("{} time", state_id(source));
    }
    let mut targets: Vec<String> =
        targets.take(WHOLE).map(|(tuple, mass)| format!("{}:{mass}", state_id(&tuple))).collect();
    targets.sort_unstable();
    format!("{} {label} {}", state_id(source), targets.join(" "))
}

/// How to draw one network.
pub(super) struct Canvas<'a> {
    pub network: &'a Network,
    pub total: Option<usize>,
    pub source: Option<&'a Source>,
    pub classes: &'a mut dyn FnMut(&[State]) -> Mixture,
}

impl Canvas<'_> {
    pub fn picture(self, open: &[String], keep: &[String], meter: &mut Meter) -> Work<Picture> {
        let Canvas { network, total, source, classes } = self;
        let mut product = Product::new(network);
        let is_whole = total.is_some_and(|total| total <= WHOLE);
        let add = |ids: &[String], product: &mut Product| {
            ids.iter()
                .filter(|_| !is_whole)
                .filter_map(|id| parse_id(id, network))
                .for_each(|tuple| _ = product.add(&tuple, Tag::NONE));
            product.found()
        };
        let opened = add(open, &mut product);
        add(keep, &mut product);
        product.start();
        product.explore(opened, meter)?;
        let most = if is_whole { WHOLE } else { product.found().clamp(FIRST_GLIMPSE, MOST_STATES) };
        product.explore(most, meter)?;
        let (automaton, tuples) = product.finish();
        let tuple = |state: State| tuples.get(state).collect::<Vec<State>>();
        let is_shown = |state: &State| state.index() < most;
        let initial = automaton.initial[0].iter().filter(|(state, _)| is_shown(state));
        let initial = initial
            .map(|(state, mass)| ArrowTarget { id: state_id(&tuple(*state)), probability: mass.to_string() })
            .collect();
        let mut picture = Picture { states: Vec::new(), arrows: Vec::new(), initial, total };
        for state in automaton.states().take(most) {
            let (here, mut more) = (tuple(state), false);
            for step in automaton.steps(state) {
                let key = step_key(
                    &here,
                    automaton.label(step),
                    automaton.outcomes(step).map(|(s, p)| (tuple(s), p.clone())),
                );
                for GraphTransition { kind, label, targets, .. } in GraphTransition::of(&automaton, state, step) {
                    let shown = targets.iter().filter(|target| is_shown(&State(target.state)));
                    let shown: Vec<_> = shown
                        .map(|t| ArrowTarget {
                            id: state_id(&tuple(State(t.state))),
                            probability: t.probability.clone(),
                        })
                        .collect();
                    let fits = !shown.is_empty() && picture.arrows.len() < MOST_ARROWS;
                    more |= !fits || shown.len() < targets.len();
                    picture.arrows.extend(fits.then(|| Arrow {
                        key: key.clone(),
                        source: state_id(&here),
                        kind,
                        label,
                        targets: shown,
                    }));
                }
            }
            let places = network
                .places(&here)
                .into_iter()
                .filter_map(|place| source?.locate(place))
                .map(|at| [at.start, at.end]);
            picture.states.push(PictureState {
                id: state_id(&here),
                name: network.name(&here),
                places: places.collect(),
                classes: classes(&here),
                more,
            });
        }
        Ok(picture)
    }
}

impl Workbench {
    pub fn picture(&mut self, subject: &Subject, window: &Window) -> Answer<Picture> {
        self.at_desk(subject, |desk| {
            let side = window.side;
            let whole = &desk.models[side].network;
            let part =
                window.component.and_then(|position| whole.components.get(position)).cloned().map(Network::sequential);
            let study = desk.study.as_deref().filter(|_| part.is_none());
            let classes = &mut |tuple: &[State]| {
                study.and_then(|study| Some(states::classes(study, study.arena.find(side, tuple)?))).unwrap_or_default()
            };
            let total = part.as_ref().map_or(desk.sizes[side].states, |part| Some(part.components[0].automaton.len()));
            Canvas { network: part.as_ref().unwrap_or(whole), total, source: Some(desk.source), classes }.picture(
                &window.open,
                &window.keep,
                desk.meter,
            )
        })
    }
}

//! A model beside its reduction, coloured by the state map.

use crate::canvas::Canvas;
use crate::models::{Refusal, Size, refusal};
use crate::panes::{PaneRequest, PaneView};
use crate::rounds::{BoardRounds, BoardView};
use crate::states::MixtureView;
use serde::Serialize;
use sojourn::{Model, Run};
use sojourn_base::automaton::{Distribution, State};
use sojourn_base::budget::{Halt, allowance};
use sojourn_base::collections::Interner;
use sojourn_base::number::{Numeral, Q};
use sojourn_base::question::Relation;
use sojourn_language::write_beside;
use sojourn_relations::MinimizedNetwork;
use tsify::Tsify;

/// A longer result is not offered to the editor.
const MOST_BYTES: usize = 1_000_000;
/// A vanishing state is drawn as a pie of at most this many new states.
const MOST_SLICES: usize = 64;
/// The state map lists this many new states, and for each this many old ones.
const MOST_ROWS: usize = 200;
const MOST_ORIGINS: usize = 40;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct ReductionView {
    /// The reduction as definitions, unless it is too long for the editor.
    text: Option<String>,
    map: Vec<NewState>,
    /// How many more new states there are.
    unlisted: usize,
    /// Whether the refinement can be shown round by round, and the round on show.
    has_rounds: bool,
    board: Option<BoardView>,
}

/// A row of the state map.
#[derive(Serialize, Tsify)]
pub struct NewState {
    /// Present if the reduction is a network. It is then a state of the component at this position.
    component: Option<usize>,
    /// Its class in the pictures. A state of a component has none.
    classes: MixtureView,
    name: String,
    /// The old states that it stands for, each with the share of it that goes here.
    origins: Vec<(String, Numeral)>,
    /// How many more there are.
    unlisted: usize,
}

/// The panes before and after the reduction, in which a state's class is the new state that it becomes. The first of
/// the reduction's definitions is called `name`. With a `round`, the classes are the blocks after that round instead.
pub(crate) fn reduce(
    model: &Model,
    relation: Relation,
    name: &str,
    round: Option<usize>,
    requests: &[PaneRequest; 2],
    run: &mut Run,
) -> Result<(Vec<PaneView>, ReductionView), Refusal> {
    let Some(reduction) = run.minimize(model, relation) else { return Err(refusal(run)) };
    let minimized = &reduction.minimized;
    let maps = run.meter.within(allowance::VERDICT, |meter| minimized.images(meter)).map_err(Halt::cause)?;
    let mut pane = |title: &str, model, network, at: usize, classes: &mut dyn FnMut(&[State]) -> MixtureView| {
        let size = Size::new(network, run.size(model));
        let canvas = Canvas::of_model(network, size.states, None);
        let picture = canvas.picture(&requests[at].whole_window(), classes, &mut run.meter).map_err(Halt::cause)?;
        Ok::<_, Refusal>(PaneView { title: title.into(), size, picture: Some(picture), parts: None })
    };
    let mut new_states = Interner::<Vec<State>>::default();
    let shown = (!relation.abstracts_from_tau()).then(|| minimized.before.with_label_loops());
    let shown = shown.transpose().map_err(Halt::cause)?;
    let rounds = shown.as_ref().and_then(|it| it.as_sequential()).and_then(BoardRounds::new);
    // Rounds know nothing of rewards, which may keep further states apart.
    let rounds = rounds.filter(|it| it.count(it.last()) == minimized.after.components[0].automaton.len());
    let board = rounds.as_ref().zip(round).map(|(rounds, round)| (rounds, round.min(rounds.last())));
    let block_of = |new: State| {
        let (rounds, round) = board?;
        Some(rounds.blocks[round][maps[0].iter().position(|image| image.as_dirac() == Some(new))?].0)
    };
    let mut class = |(tuple, mass): (Vec<State>, Q)| match tuple[..] {
        [only] => (block_of(only).unwrap_or(only.0), mass.numeral()),
        _ => (new_states.insert_full(tuple).0 as u32, mass.numeral()),
    };
    let after = pane(name, reduction.after(), &minimized.after, 1, &mut |tuple| vec![class((tuple.to_vec(), Q::ONE))])?;
    let before = pane(&model.title, model, &minimized.before, 0, &mut |tuple| {
        images(tuple, &maps).into_iter().map(&mut class).collect()
    })?;
    let given = model.process.as_ref().map(|_| model.network.prices.clone()).unwrap_or_default();
    let text = write_beside(&reduction.after().network, name, &format!("{name}_"), &given).ok();
    let (map, all) = (state_map(minimized, &maps), minimized.after.automata().map(|it| it.len()).sum::<usize>());
    let view = ReductionView {
        text: text.filter(|text| text.len() <= MOST_BYTES),
        unlisted: all - map.len(),
        map,
        has_rounds: rounds.is_some(),
        board: board.map(|(rounds, round)| rounds.view(round)),
    };
    Ok((vec![before, after], view))
}

/// Whether this is the name of a state in a reduction's definitions, such as `QueueMin_3` or `NetMin2_1_4`.
pub(crate) fn is_generated(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c == '_' || c.is_ascii_digit());
    stem.ends_with("Min") && name[stem.len()..].contains('_')
}

fn state_map(MinimizedNetwork { before, after, .. }: &MinimizedNetwork, maps: &[Vec<Distribution>]) -> Vec<NewState> {
    let mut all = Vec::new();
    for (position, (new, map)) in after.components.iter().zip(maps).enumerate() {
        let component = (maps.len() > 1).then_some(position);
        let row = |state: State| NewState {
            component,
            classes: if component.is_none() { vec![(state.0, Q::ONE.numeral())] } else { MixtureView::new() },
            name: new.names.name(state),
            origins: Vec::new(),
            unlisted: 0,
        };
        let mut rows: Vec<NewState> = new.automaton.states().take(MOST_ROWS - all.len()).map(row).collect();
        for (old, image) in map.iter().enumerate() {
            for (state, share) in image.iter() {
                let Some(row) = rows.get_mut(state.index()) else { continue };
                if row.origins.len() < MOST_ORIGINS {
                    row.origins.push((before.components[position].names.name(State::new(old)), share.numeral()));
                } else {
                    row.unlisted += 1;
                }
            }
        }
        all.append(&mut rows);
    }
    all
}

/// The new global states that an old one becomes, given each component's map.
fn images(tuple: &[State], maps: &[Vec<Distribution>]) -> Vec<(Vec<State>, Q)> {
    let mut images = vec![(Vec::new(), Q::ONE)];
    for (&local, map) in tuple.iter().zip(maps) {
        let extended = images.iter().flat_map(|(start, mass)| {
            map[local].scaled(mass).map(|(next, mass)| ([&start[..], &[next]].concat(), mass))
        });
        images = extended.take(MOST_SLICES).collect();
    }
    images
}

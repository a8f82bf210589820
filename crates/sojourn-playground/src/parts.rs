//! A network drawn as its components side by side. Those under `flat` and `hide` are drawn too, so here they are called
//! its *parts*.

use crate::canvas::{Canvas, Window};
use crate::picture::{Picture, TransitionView};
use crate::states::{MixtureView, parse_id, tuple_id};
use serde::Serialize;
use sojourn::Source;
use sojourn_base::automaton::{Network, State};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::collections::Interner;
use sojourn_base::text::shortened;
use std::rc::Rc;
use tsify::Tsify;

/// So many pictures of parts are drawn, and so many parts are looked at for copies.
pub(crate) const MOST_PARTS: usize = 16;
const MOST_COPIES: usize = 1000;
/// A large part is drawn with at most this many of the states that the page will light in it.
const MOST_KEPT: usize = 16;
/// A hidden step is traced to the actions of the parts only from so many states.
const MOST_TRACED: usize = 200;
const LONGEST_TITLE: usize = 20;

/// How the states of a network show in the picture of its parts.
#[derive(Serialize, Tsify)]
pub struct PartsView {
    /// For each part, the position of the component that it is, or lies in.
    owners: Vec<usize>,
    /// For each picture of a part: its position, and the number of copies that it stands for.
    groups: Vec<[usize; 2]>,
    /// The ids of some global states, each with the ids of its parts' states.
    locals: Vec<(String, Vec<String>)>,
    /// The keys of the `tau` transitions of some global states, each with an action that was hidden to make it.
    hidden: Vec<(String, String)>,
}

/// What each part is called: `#2`, or `#2.1` for the first part of the second component.
pub(crate) fn headings(network: &Network, owners: &[usize]) -> Vec<String> {
    let heading = |(at, &owner): (usize, &usize)| {
        let within = at - owners.partition_point(|&earlier| earlier < owner) + 1;
        match (network.components.len(), network.components[owner].part_count()) {
            (1, _) => format!("#{within}"),
            (_, 1) => format!("#{}", owner + 1),
            _ => format!("#{}.{within}", owner + 1),
        }
    };
    owners.iter().enumerate().map(heading).collect()
}

/// Draws each part. Neighbours that are copies are drawn once, unless one of the `shown` states tells them apart.
/// Those are the ids of the global states that the page will light, the selected one first. The states `ahead` may be
/// clicked.
pub(crate) fn draw(
    network: &Network,
    shown: &Interner<String>,
    ahead: &[String],
    source: &Source,
    meter: &mut Meter,
) -> Work<(Picture, PartsView)> {
    let parts = network.parts(&vec![State(0); network.components.len()], MOST_COPIES);
    let locals_of = |id: &String| {
        let own = network.parts(&parse_id(id, network)?, parts.len());
        Some((id.clone(), own.iter().map(|part| part.state).collect::<Vec<State>>()))
    };
    let mut locals: Vec<_> = shown.iter().filter_map(locals_of).collect();
    let are_alike = |&one: &usize, &other: &usize| {
        Rc::ptr_eq(&parts[one].component.automaton, &parts[other].component.automaton)
            && locals.iter().all(|(_, states)| states[one] == states[other])
    };
    let positions: Vec<usize> = (0..parts.len()).collect();
    let groups: Vec<&[usize]> = positions.chunk_by(are_alike).take(MOST_PARTS).collect();
    locals.extend(ahead.iter().filter_map(locals_of));
    let owners: Vec<usize> = parts.iter().map(|part| part.owner).collect();
    let (headings, mut all) = (headings(network, &owners), Picture::default());
    for group in &groups {
        let (position, component) = (group[0], parts[group[0]].component);
        let passed: Interner<String> = locals.iter().map(|(_, states)| tuple_id(&[states[position]])).collect();
        let open = passed.first().cloned().into_iter().collect();
        let window = Window { open, keep: passed.into_iter().take(MOST_KEPT).collect() };
        let heading = match (group, component.names.title()) {
            ([_, .., last], _) => format!("{} × {}–{}", group.len(), headings[position], &headings[*last][1..]),
            (_, Some(title)) => format!("{} {}", headings[position], shortened(title, LONGEST_TITLE)),
            (_, None) => headings[position].clone(),
        };
        let canvas = Canvas {
            network: &Network::sequential(component.clone()),
            total: Some(component.automaton.len()),
            component: Some(position),
            heading,
            source: Some(source),
        };
        let picture = canvas.picture(&window, &mut |_| MixtureView::new(), meter)?;
        all.nodes.extend(picture.nodes);
        all.edges.extend(picture.edges);
    }
    let groups: Vec<[usize; 2]> = groups.iter().map(|group| [group[0], group.len()]).collect();
    // The page looks only at the first of each group.
    let wanted = groups.last().map_or(0, |[first, _]| first + 1);
    let ids = |states: Vec<State>| states.into_iter().take(wanted).map(|state| tuple_id(&[state])).collect();
    let locals = locals.into_iter().map(|(id, states)| (id, ids(states))).collect();
    Ok((all, PartsView { owners, groups, locals, hidden: hidden_actions(network, shown, meter)? }))
}

fn hidden_actions(network: &Network, shown: &Interner<String>, meter: &mut Meter) -> Work<Vec<(String, String)>> {
    let mut hidden = Vec::new();
    if network.part_count() == network.components.len() {
        return Ok(hidden);
    }
    for tuple in shown.iter().take(MOST_TRACED).filter_map(|id| parse_id(id, network)) {
        for each in network.moves(&tuple, meter)?.into_iter().filter(|each| !each.hidden.is_empty()) {
            let key = TransitionView::new(&tuple, &each.label, each.targets.into_iter()).key;
            hidden.extend(each.hidden.iter().map(|action| (key.clone(), action.to_string())));
        }
    }
    Ok(hidden)
}

/// The global state in which the part at `position` is in the state `local`, and that is otherwise most like `from`.
pub(crate) fn with_part(network: &Network, from: &str, position: usize, local: &str) -> Option<String> {
    let (mut tuple, local) = (parse_id(from, network)?, State(local.parse().ok()?));
    let parts = network.parts(&tuple, MOST_COPIES);
    let owner = parts.get(position)?.owner;
    let first = parts.partition_point(|part| part.owner < owner);
    let component = &network.components[owner];
    let changes = |state: State| {
        let own = component.parts(state, MOST_COPIES - first);
        let count = own.iter().zip(&parts[first..]).filter(|(new, old)| new.state != old.state).count();
        (own[position - first].state == local).then_some((count, state))
    };
    tuple[owner] = component.automaton.states().filter_map(changes).min()?.1;
    Some(tuple_id(&tuple))
}

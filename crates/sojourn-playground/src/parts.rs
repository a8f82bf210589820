//! A network drawn as its components side by side. Those under `flat` and `hide` are drawn too, so here they are called
//! its *parts*.

use crate::canvas::{Canvas, Window};
use crate::picture::Picture;
use crate::states::{MixtureView, parse_id, tuple_id};
use serde::Serialize;
use sojourn::Source;
use sojourn_base::automaton::{Network, State};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::collections::Interner;
use sojourn_base::text::shortened;
use tsify::Tsify;

pub(crate) const MOST_PARTS: usize = 16;
/// A large part is drawn with at most this many of the states that the page will light in it.
const MOST_KEPT: usize = 16;
const LONGEST_TITLE: usize = 20;

/// How the states of a network show in the picture of its parts.
#[derive(Serialize, Tsify)]
pub struct PartsView {
    /// For each part, the position of the component that it is, or lies in.
    owners: Vec<usize>,
    /// The ids of some global states, each with the ids of its parts' states.
    locals: Vec<(String, Vec<String>)>,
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

/// `states` are the ids of those global states that the page will light, the selected one first.
pub(crate) fn draw(
    network: &Network,
    states: &Interner<String>,
    source: &Source,
    meter: &mut Meter,
) -> Work<(Picture, PartsView)> {
    let mut locals = Vec::new();
    for id in states {
        let Some(tuple) = parse_id(id, network) else { continue };
        let ids: Vec<String> = network.parts(&tuple, MOST_PARTS).iter().map(|part| tuple_id(&[part.state])).collect();
        locals.push((id.clone(), ids));
    }
    let parts = network.parts(&vec![State(0); network.components.len()], MOST_PARTS);
    let owners: Vec<usize> = parts.iter().map(|part| part.owner).collect();
    let mut all = Picture::default();
    for (position, (part, heading)) in parts.iter().zip(headings(network, &owners)).enumerate() {
        let passed: Interner<String> = locals.iter().map(|(_, ids)| ids[position].clone()).collect();
        let open = passed.first().cloned().into_iter().collect();
        let window = Window { open, keep: passed.into_iter().take(MOST_KEPT).collect() };
        let canvas = Canvas {
            network: &Network::sequential(part.component.clone()),
            total: Some(part.component.automaton.len()),
            component: Some(position),
            heading: part
                .component
                .names
                .title()
                .map_or_else(|| heading.clone(), |title| format!("{heading} {}", shortened(title, LONGEST_TITLE))),
            source: Some(source),
        };
        let picture = canvas.picture(&window, &mut |_| MixtureView::new(), meter)?;
        all.nodes.extend(picture.nodes);
        all.edges.extend(picture.edges);
    }
    Ok((all, PartsView { owners, locals }))
}

/// The global state in which the part at `position` is in the state `local`, and that is otherwise most like `from`.
pub(crate) fn with_part(network: &Network, from: &str, position: usize, local: &str) -> Option<String> {
    let (mut tuple, local) = (parse_id(from, network)?, State(local.parse().ok()?));
    let parts = network.parts(&tuple, MOST_PARTS);
    let owner = parts.get(position)?.owner;
    let first = parts.partition_point(|part| part.owner < owner);
    let component = &network.components[owner];
    let changes = |state: State| {
        let own = component.parts(state, MOST_PARTS - first);
        let count = own.iter().zip(&parts[first..]).filter(|(new, old)| new.state != old.state).count();
        (own[position - first].state == local).then_some((count, state))
    };
    tuple[owner] = component.automaton.states().filter_map(changes).min()?.1;
    Some(tuple_id(&tuple))
}

//! A model beside its reduction, coloured by the state map.

use crate::canvas::{Canvas, Window};
use crate::models::{Refusal, Size, refusal};
use crate::panes::PaneView;
use crate::states::MixtureView;
use sojourn::{Model, Run};
use sojourn_base::automaton::{Distribution, State};
use sojourn_base::budget::Halt;
use sojourn_base::collections::Interner;
use sojourn_base::number::Q;
use sojourn_base::question::Relation;

/// A longer result is not offered to the editor.
const MOST_BYTES: usize = 1_000_000;
/// A vanishing state is drawn as a pie of at most this many new states.
const MOST_SLICES: usize = 64;

/// The panes before and after the reduction, in which a state's class is the new state that it becomes. Also the
/// reduction as definitions, of which the first is called `name`.
pub(crate) fn reduce(
    model: &Model,
    relation: Relation,
    name: &str,
    run: &mut Run,
) -> Result<(Vec<PaneView>, Option<String>), Refusal> {
    let Some(reduction) = run.minimize(model, relation) else { return Err(refusal(run)) };
    let minimized = &reduction.minimized;
    let mut pane = |title: &str, model: &Model, network, classes: &mut dyn FnMut(&[State]) -> MixtureView| {
        let size = Size::new(network, run.size(model));
        let canvas = Canvas::of_model(network, size.states, None);
        let picture = canvas.picture(&Window::default(), classes, &mut run.meter).map_err(Halt::cause)?;
        Ok::<_, Refusal>(PaneView { title: title.into(), size, picture: Some(picture), parts: None })
    };
    let mut new_states = Interner::<Vec<State>>::default();
    let mut class = |(tuple, mass): (Vec<State>, Q)| (new_states.insert_full(tuple).0 as u32, mass.numeral());
    let after = pane(name, reduction.after(), &minimized.after, &mut |tuple| vec![class((tuple.to_vec(), Q::ONE))])?;
    let before = pane(&model.title, model, &minimized.before, &mut |tuple| {
        images(tuple, &minimized.maps).into_iter().map(&mut class).collect()
    })?;
    let text = sojourn_language::write(&reduction.after().network, name, &format!("{name}_")).ok();
    Ok((vec![before, after], text.filter(|text| text.len() <= MOST_BYTES)))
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

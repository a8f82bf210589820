//! A model beside its reduction, coloured by the state map.

use super::pictures::Canvas;
use super::workbench::complaint;
use super::{Answer, Picture, Subject, Workbench};
use crate::automaton::State;
use crate::collections::Interner;
use crate::formats::write;
use crate::number::Q;
use crate::question::Side;
use serde::Serialize;

/// A longer result is not offered to the editor.
const MOST_BYTES: usize = 1_000_000;
/// A vanishing state is drawn as a pie of at most this many new states.
const MOST_SLICES: usize = 64;

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct ReductionView {
    /// Before and after. A state's class is the new state that it becomes.
    pictures: [Picture; 2],
    /// Definitions for the editor, of which the first has the name that was asked for.
    text: Option<String>,
}

impl Workbench {
    pub fn minimize(&mut self, subject: &Subject, side: Side, name: &str) -> Answer<ReductionView> {
        self.with_run(|bench, mut run| {
            let Some(model) = bench.model(subject, side, &mut run) else { return Err(complaint(run)) };
            let Some(reduction) = run.minimize(&model, subject.relation) else { return Err(complaint(run)) };
            let totals = [&model, reduction.after()].map(|model| run.size(model).map(|(states, _)| states));
            let (minimized, mut numbers) = (&reduction.minimized, Interner::<Vec<State>>::default());
            let mut number = |tuple: Vec<State>| numbers.insert_full(tuple).0 as u32;
            let classes = &mut |tuple: &[State]| vec![(number(tuple.to_vec()), "1".into())];
            let after = Canvas { network: &minimized.after, total: totals[1], source: None, classes }.picture(
                &[],
                &[],
                &mut run.meter,
            );
            let classes = &mut |tuple: &[State]| {
                let images =
                    tuple.iter().zip(&minimized.maps).fold(vec![(Vec::new(), Q::ONE)], |images, (&local, map)| {
                        let extended = images.iter().flat_map(|(start, mass)| {
                            map[local].scaled(mass).map(|(s, p)| ([&start[..], &[s]].concat(), p))
                        });
                        extended.take(MOST_SLICES).collect()
                    });
                images.into_iter().map(|(image, mass)| (number(image), mass.to_string())).collect()
            };
            let before = Canvas { network: &minimized.before, total: totals[0], source: None, classes }.picture(
                &[],
                &[],
                &mut run.meter,
            );
            let pictures = before.and_then(|before| Ok([before, after?])).map_err(|halt| halt.cause())?;
            let text =
                write::soj(&minimized.after, name, &format!("{name}_")).ok().filter(|text| text.len() <= MOST_BYTES);
            Ok(ReductionView { pictures, text })
        })
    }
}

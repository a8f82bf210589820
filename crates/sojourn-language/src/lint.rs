//! Finds the errors of definitions and queries without building them, so that unused ones are reported too.

use crate::errors::Spoiled;
use crate::program::Program;
use crate::syntax::Process;
use crate::term::{ProcessTerm, TermId, Terms};
use crate::unfold::{ShapePiece, Unfolder};
use sojourn_base::budget::{Meter, allowance, cost};
use sojourn_base::collections::Set;
use sojourn_base::text::RawDiagnostic;
use std::rc::Rc;

/// Where a term stands. Only at the top, or directly inside a `flat`, may it be a network.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum TermPosition {
    Top,
    AfterPrefix,
}

/// Skips definitions with process parameters, which are checked when they are instantiated.
pub(crate) fn lint(program: &Rc<Program>, diagnostics: &mut Vec<RawDiagnostic>) {
    let mut meter = Meter::new(usize::MAX, None);
    let mut unfolder = Unfolder::new(Terms::new(program, &program.values), diagnostics, &mut meter);
    let definitions = program.syntax.definitions.iter().filter(|definition| definition.parameters.is_empty());
    let mut seen = Set::default();
    for body in definitions.filter_map(|definition| definition.body).chain(program.syntax.queried()) {
        // Only a range makes the work outgrow the text.
        let has_range = || body.nodes().any(|id| matches!(program.syntax.nodes[id].kind, Process::Indexed(_)));
        if unfolder.meter.used() >= allowance::LINT && has_range() {
            continue;
        }
        let root = unfolder.terms.borrow_mut().instantiate(body, None, unfolder.diagnostics);
        let _ = unfolder.meter.pay(cost::INSTANCE, std::mem::take(&mut unfolder.terms.borrow_mut().spelt_out));
        let mut open: Vec<_> = root.into_iter().map(|root| (root, TermPosition::Top)).collect();
        while let Some((term, position)) = open.pop().filter(|_| unfolder.meter.used() < allowance::LINT) {
            if seen.insert((term, position)) {
                let _ = check(&mut unfolder, term, position);
                add_parts(&unfolder.terms.borrow(), term, &mut open);
            }
        }
    }
}

fn check(unfolder: &mut Unfolder, term: TermId, position: TermPosition) -> Result<(), Spoiled> {
    let pieces = match position {
        TermPosition::Top => unfolder.pieces(term)?,
        TermPosition::AfterPrefix => vec![ShapePiece::Sequential(unfolder.state(term)?)],
    };
    let mut summands = Vec::new();
    for piece in pieces {
        if let ShapePiece::Sequential(state) = piece {
            unfolder.summands(state, &mut summands)?;
            let _ = unfolder.meter.pay(cost::LINT, summands.len());
        }
    }
    Ok(())
}

/// Adds the terms behind the prefixes and inside the `flat`s of `term`, without following calls.
fn add_parts(terms: &Terms, term: TermId, parts: &mut Vec<(TermId, TermPosition)>) {
    let mut open = vec![term];
    while let Some(term) = open.pop() {
        match terms.get(term) {
            ProcessTerm::Nil | ProcessTerm::Call { .. } | ProcessTerm::Broken { .. } => {}
            ProcessTerm::Prefix { branches, .. } => {
                parts.extend(terms.branches.get(branches).iter().map(|&(_, next)| (next, TermPosition::AfterPrefix)))
            }
            ProcessTerm::Flat { body, .. } => parts.push((body, TermPosition::Top)),
            ProcessTerm::Block { body, .. } | ProcessTerm::Rename { body, .. } | ProcessTerm::Earning { body, .. } => {
                open.push(body)
            }
            ProcessTerm::Choice { summands } => open.extend(terms.summands.get(summands)),
            ProcessTerm::Parallel { left, right, .. } => open.extend([left, right]),
        }
    }
}

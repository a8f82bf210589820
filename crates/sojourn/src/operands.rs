//! The processes of the queries of a text.

use crate::Run;
use crate::case::Operand;
use sojourn_base::question::Question;
use sojourn_base::text::RawDiagnostic;
use sojourn_language::{Built, Hiding, Program, Query};
use std::rc::Rc;

/// Builds the processes of one query after another. Neighbouring queries tend to share processes, so those of the last
/// query are cached.
#[doc(hidden)]
pub struct Operands<'a> {
    program: &'a Rc<Program>,
    hiding: Hiding,
    /// By their text; `None` for one that has an error.
    last: Vec<(&'a str, Option<Built>)>,
}

#[doc(hidden)]
impl<'a> Operands<'a> {
    pub fn new(program: &'a Rc<Program>, hiding: Hiding) -> Self {
        Operands { program, hiding, last: Vec::new() }
    }

    /// `None` if a process has an error.
    pub fn build(
        &mut self,
        query: &Query,
        run: &mut Run,
        diagnostics: &mut Vec<RawDiagnostic>,
    ) -> Option<Question<Operand>> {
        let text: &'a str = &self.program.text;
        self.last.retain(|(title, _)| query.question.processes().iter().any(|body| body.place.text(text) == *title));
        let operands = query.question.map(|&body| {
            let title = body.place.text(text);
            let at = self.last.iter().position(|(known, _)| *known == title).unwrap_or_else(|| {
                self.last.push((title, run.build(self.program, body, self.hiding, diagnostics)));
                self.last.len() - 1
            });
            Some(Operand { title: title.into(), built: self.last[at].1.clone()? })
        });
        operands.complete()
    }
}

//! What the editor shows of a text: verdicts, diagnostics, constants and names.

use crate::language::Program;
use crate::report::{Location, Report, Source};
use serde::Serialize;

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct Analysis {
    pub report: Report,
    pub constants: Vec<ConstantView>,
    pub processes: Vec<ProcessView>,
    pub actions: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct ConstantView {
    name: String,
    value: String,
    /// Where its value stands, unless that depends on other constants.
    literal: Option<Location>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct ProcessView {
    name: String,
    parameters: Vec<String>,
}

/// A generated file may define a hundred thousand names, and no list on a page is of use at that length.
const MOST_NAMES: usize = 300;

impl Analysis {
    pub(super) fn new(program: &Program, source: &Source, report: Report) -> Analysis {
        let constants = program.syntax.constants.iter().take(MOST_NAMES).filter_map(|constant| {
            let (name, expression) = (&constant.word.name, constant.expression.as_ref()?);
            let literal = source.locate(expression.place).filter(|_| expression.words().is_empty());
            Some(ConstantView { name: name.to_string(), value: program.values.get(name)?.to_string(), literal })
        });
        let processes = program.syntax.definitions.iter().take(MOST_NAMES).map(|definition| ProcessView {
            name: definition.word.name.to_string(),
            parameters: definition.parameters.iter().map(|parameter| parameter.name.to_string()).collect(),
        });
        let actions = program.syntax.actions().take(MOST_NAMES).map(|name| name.to_string()).collect();
        Analysis { report, constants: constants.collect(), processes: processes.collect(), actions }
    }
}

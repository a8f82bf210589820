//! What the editor shows of a text: verdicts, diagnostics, constants and names.

use crate::api::{Comparison, Diagnostic, Location, Source};
use crate::language::{Program, Query};
use crate::question::Relation;
use serde::Serialize;

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct Analysis {
    pub queries: Vec<QueryView>,
    pub diagnostics: Vec<Diagnostic>,
    pub constants: Vec<ConstantView>,
    pub processes: Vec<ProcessView>,
    pub actions: Vec<String>,
}

/// A `check` or an `assert`.
#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct QueryView {
    place: Option<Location>,
    pair: [String; 2],
    /// The relation of an `assert`.
    relation: Option<Relation>,
    /// Absent while the query is pending, and empty if an error spoils it.
    results: Option<Vec<Comparison>>,
}

impl QueryView {
    pub(super) fn new(query: &Query, source: &Source, results: Option<&[Comparison]>) -> QueryView {
        QueryView {
            place: source.locate(query.place),
            pair: query.sides.map(|side| side.place.text(source.text()).into()),
            relation: query.claim.map(|(relation, _)| relation),
            results: results.map(<[Comparison]>::to_vec),
        }
    }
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
    pub(super) fn new(
        program: &Program,
        source: &Source,
        queries: Vec<QueryView>,
        diagnostics: Vec<Diagnostic>,
    ) -> Analysis {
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
        Analysis { queries, diagnostics, constants: constants.collect(), processes: processes.collect(), actions }
    }
}

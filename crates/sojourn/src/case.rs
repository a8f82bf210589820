//! Breaks a question down into its cases: one pair under one relation each.

use crate::Model;
use sojourn_base::automaton::Network;
use sojourn_base::question::{Claim, Question, Relation};
use sojourn_base::text::{Place, RawDiagnostic, quoted};
use sojourn_language::{Built, Clocks};

/// Why two PRISM or JANI models without labels or actions are not compared: any two dice would be equivalent.
pub const NOTHING_SHOWS: &str = "neither model has a label or a visible action, and variables are not compared";

/// A process of a question, ready to be worked on.
#[derive(Clone)]
pub struct Operand {
    /// The process as it was written.
    pub title: String,
    pub built: Built,
}

/// One pair under one relation: the unit of work of which a question has one or more.
#[derive(Clone)]
#[doc(hidden)]
pub struct Case<'a> {
    pub sides: [&'a Network; 2],
    /// If the sides have been given marks for their state labels: the two without those.
    pub unmarked: Option<[&'a Network; 2]>,
    pub titles: [String; 2],
    pub relation: Relation,
    /// Whether the relation was asked for by name. It is then an error if it does not apply.
    pub is_named: bool,
    pub claim: Option<Claim>,
    pub place: Option<Place>,
}

impl<'a> Case<'a> {
    /// A case for the `named` relation, or else for each of the four.
    fn all(sides: [&'a Network; 2], titles: [&str; 2], named: Option<Relation>) -> Vec<Case<'a>> {
        let relations = Relation::ALL.into_iter().filter(|&relation| named.is_none_or(|named| named == relation));
        let case = |relation| Case {
            sides,
            unmarked: None,
            titles: titles.map(String::from),
            relation,
            is_named: named.is_some(),
            claim: None,
            place: None,
        };
        relations.map(case).collect()
    }

    /// The cases of a query's question. There are none for a property, or if it mixes rates and fixed delays.
    pub fn of_query(
        question: &'a Question<Operand>,
        place: Place,
        diagnostics: &mut Vec<RawDiagnostic>,
    ) -> Vec<Case<'a>> {
        let (pair, named, claim) = match question {
            Question::Check { pair } => (pair.each_ref(), None, None),
            Question::Assert { pair, relation, claim } => (pair.each_ref(), Some(*relation), Some(*claim)),
            Question::Property { .. } => return Vec::new(),
        };
        if let Some(clash) = Clocks::clash(pair.map(|operand| (&operand.built.network, operand.built.clocks))) {
            diagnostics.push(clash);
            return Vec::new();
        }
        let cases = Case::all(pair.map(|operand| &operand.built.network), pair.map(|operand| &*operand.title), named);
        cases.into_iter().map(|case| Case { claim, place: Some(place), ..case }).collect()
    }

    /// The cases of two loaded models. There are none if they cannot be compared.
    pub fn of_models(
        models: [&'a Model; 2],
        named: Option<Relation>,
        diagnostics: &mut Vec<RawDiagnostic>,
    ) -> Vec<Case<'a>> {
        if models.iter().all(|model| model.is_mute) {
            let hint = "name what to compare, as in `--labels 'x=1'` (`labels` in JavaScript)";
            diagnostics.push(RawDiagnostic::error(None, NOTHING_SHOWS).option_hint(Some(hint)));
        }
        for model in models {
            if model.network.automata().any(|automaton| automaton.initial.len() > 1) {
                let message =
                    format!("{} has several initial states, and a comparison needs one", quoted(&model.title));
                diagnostics.push(RawDiagnostic::error(None, message));
            }
        }
        let minds_components = models.iter().all(|model| model.network.minds_components());
        if minds_components && models.iter().any(|model| model.is_flattened) && named.is_none_or(Relation::sums_delays)
        {
            let message = "a network that is made one automaton loses its components, which changes `eds`";
            diagnostics.push(RawDiagnostic::warning(None, message).hint("`--closed` does that, as `hide` does"));
        }
        let sides = models.map(|model| &model.network);
        diagnostics.extend(Clocks::clash(sides.map(|network| (network, Clocks::default()))));
        if diagnostics.iter().any(RawDiagnostic::is_error) {
            return Vec::new();
        }
        Case::all(sides, models.map(|model| &*model.title), named)
    }
}

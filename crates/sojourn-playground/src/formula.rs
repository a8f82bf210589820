//! The formula that tells the pair apart, and the values of its parts on the states of the pictures.

use crate::measures::StateFigure;
use crate::models::{Loaded, Refusal};
use crate::states::parse_id;
use serde::Serialize;
use sojourn::{distinction, for_formulas};
use sojourn_base::automaton::{Network, State, StateLabels};
use sojourn_base::budget::{Halt, Meter, Work, allowance};
use sojourn_base::collections::Interner;
use sojourn_base::number::Numeral;
use sojourn_base::question::Side;
use sojourn_base::text::Place;
use sojourn_language::{FormulaScope, PieceKind, formula_pieces, formula_text};
use sojourn_logic::{Distinction, ModelChecker};
use sojourn_relations::evidence::{Counterexample, Prose};
use tsify::Tsify;

/// What the search for a formula has come to.
#[derive(Clone, Serialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum FoundFormula {
    Found(FormulaView),
    /// The sentence that says so.
    Missing(&'static str),
}

#[derive(Clone, Serialize, Tsify)]
pub struct FormulaView {
    text: String,
    pieces: Vec<FormulaPieceView>,
    /// For each part, how many parts it is made of, itself included. Those are the ones that follow it.
    lengths: Vec<usize>,
    values: Prose,
}

#[derive(Clone, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct FormulaPieceView {
    text: String,
    is_action: bool,
    number: Option<Numeral>,
    /// The innermost part that it belongs to. Parts are numbered in the order in which they start.
    part: usize,
}

/// The two networks with numbers in place of any symbols. Their states keep their ids.
fn numeric(sides: &[Loaded; 2]) -> Work<[Network; 2]> {
    let [left, right] = sides.each_ref().map(|Loaded { model, is_symbolic, .. }| match is_symbolic {
        true => model.network.map_components(|it| Ok(it.holding(it.automaton.at_valuation()))),
        false => Ok(model.network.clone()),
    });
    Ok([left?, right?])
}

impl FoundFormula {
    pub(crate) fn new(sides: &[Loaded; 2], counterexample: &Counterexample, meter: &mut Meter) -> Work<FoundFormula> {
        let found = distinction(numeric(sides)?.each_ref(), counterexample, allowance::PAGE_FORMULA, meter)?;
        let Distinction { formula, values } = match found {
            Ok(found) => found,
            Err(lack) => return Ok(FoundFormula::Missing(lack)),
        };
        let pieces = formula_pieces(&formula).into_iter().map(|piece| {
            let is_action = matches!(piece.kind, PieceKind::Action);
            let number = if let PieceKind::Number(value) = piece.kind { Some(value.numeral()) } else { None };
            FormulaPieceView { text: piece.text, is_action, number, part: piece.part }
        });
        Ok(FoundFormula::Found(FormulaView {
            text: formula_text(&formula),
            pieces: pieces.collect(),
            lengths: formula.parts().iter().map(|part| part.length()).collect(),
            values: Prose::of_two_values(&values, &sides.each_ref().map(|side| side.model.title.clone())),
        }))
    }
}

/// For each side, the value of one part of a formula in the states that have these ids.
pub(crate) fn part_values(
    sides: &[Loaded; 2],
    (text, part): (&str, usize),
    ids: &[Vec<String>; 2],
    meter: &mut Meter,
) -> Result<Vec<Vec<StateFigure>>, Refusal> {
    let read = FormulaScope::default().read(text, Place::of(text, text), &mut Vec::new());
    let formula = read.map_err(|error| error.message.clone())?.formula;
    let part = *formula.parts().get(part).ok_or("the formula has no such part")?;
    let networks = numeric(sides).map_err(Halt::cause)?;
    let has_facts = networks.iter().any(|network| network.state_labels == StateLabels::Facts);
    let mut figures = |side: Side| {
        // Carrying out a `hide` would give the states other ids.
        if part.minds_components() && !networks[side].hidden.is_empty() {
            return Ok(Vec::new());
        }
        let network = for_formulas(&networks[side], has_facts, false, meter)?;
        let tuples: Interner<Vec<State>> = ids[side].iter().filter_map(|id| parse_id(id, &network)).collect();
        let tuples = Vec::from_iter(tuples);
        let values = ModelChecker::new(&network).in_states(part, &tuples, meter)?;
        Ok(StateFigure::of_numbers(&network, &tuples, &values))
    };
    Side::BOTH.into_iter().map(&mut figures).collect::<Work<_>>().map_err(Halt::cause)
}

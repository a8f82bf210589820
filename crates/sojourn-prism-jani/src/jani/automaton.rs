//! One automaton: its locations and edges.

use super::declaration::{function, variable};
use super::expression::{term, wrapped};
use super::json::{Json, Object};
use crate::Read;
use crate::description::{AssignmentSyntax, CommandSyntax, LocationSyntax, ModuleBody, OutcomeSyntax, TimingSyntax};
use crate::term::{Identifier, Term, TermKind};
use sojourn_base::automaton::{ModelType, Name};
use sojourn_base::collections::Map;
use sojourn_base::text::{Place, RawDiagnostic};

/// Names of one kind that have been declared, with their positions.
pub(super) struct Declared {
    kind: &'static str,
    positions: Map<Name, (usize, Place)>,
}

impl Declared {
    pub fn new<'w>(kind: &'static str, words: impl IntoIterator<Item = &'w Identifier>) -> Read<Declared> {
        let mut positions = Map::default();
        for (at, word) in words.into_iter().enumerate() {
            if let Some((_, first)) = positions.insert(word.name.clone(), (at, word.place)) {
                return Err(word.repeats(first));
            }
        }
        Ok(Declared { kind, positions })
    }

    pub fn position(&self, json: Json) -> Read<usize> {
        let word = json.word()?;
        let known = self.positions.get(&word.name);
        known.map(|(at, _)| *at).ok_or_else(|| word.is_no(self.kind, self.positions.keys().map(|name| &**name)))
    }

    pub fn word(&self, json: Json) -> Read<Identifier> {
        self.position(json).and_then(|_| json.word())
    }
}

pub(super) fn automaton(json: Json, model_type: ModelType, actions: &Declared) -> Read<(Identifier, ModuleBody)> {
    let members = ["name", "variables", "functions", "restrict-initial", "locations", "initial-locations", "edges"];
    let object = json.object("an automaton", &members)?;
    let locations = object.some("locations", location)?;
    let declared = Declared::new("location", locations.iter().map(|location| &location.word))?;
    object.need("edges")?;
    let body = ModuleBody {
        variables: object.list("variables", variable)?,
        functions: object.list("functions", function)?,
        initial: wrapped(object, "restrict-initial")?,
        initial_locations: object.some("initial-locations", |name| declared.position(name))?,
        commands: object.list("edges", |json| edge(json, model_type, actions, &declared))?,
        locations,
    };
    Ok((object.need("name")?.word()?, body))
}

fn location(json: Json) -> Read<LocationSyntax> {
    let object = json.object("a location", &["name", "time-progress", "transient-values"])?;
    if let Some(progress) = wrapped(object, "time-progress")?.filter(|term| !matches!(term.kind, TermKind::Truth(true)))
    {
        return Err(RawDiagnostic::error(progress.place, "`time-progress` is not supported, since it is about clocks"));
    }
    let value = |json: Json| {
        let object = json.object("a transient value", &["ref", "value"])?;
        let target = object.need("ref")?;
        let word = target.word().map_err(|_| target.error("setting a part of a transient array is not supported"))?;
        Ok((word, term(object.need("value")?)?))
    };
    Ok(LocationSyntax { word: object.need("name")?.word()?, values: object.list("transient-values", value)? })
}

fn edge(json: Json, model_type: ModelType, actions: &Declared, locations: &Declared) -> Read<CommandSyntax> {
    let object =
        json.object("an edge", &["location", "action", "rate", "guard", "destinations", "priority", "assignments"])?;
    object.refuse("priority", "")?;

    let place = object.opening();
    let timing = match (wrapped(object, "rate")?, model_type) {
        (None, ModelType::Ctmc) => return Err(RawDiagnostic::error(place, "an edge of a `ctmc` needs `rate`")),
        (Some(rate), ModelType::Mdp) => {
            return Err(RawDiagnostic::error(rate.place, "a rate needs a model of the type `ctmc`, `ma` or `dtmc`"));
        }
        (Some(rate), _) => TimingSyntax::Shares(rate),
        (None, _) => TimingSyntax::Probabilities,
    };
    Ok(CommandSyntax {
        place,
        timing,
        location: locations.position(object.need("location")?)?,
        action: object.get("action").map(|name| actions.word(name)).transpose()?,
        guard: wrapped(object, "guard")?.unwrap_or(Term::leaf(TermKind::Truth(true), place)),
        outcomes: object.some("destinations", |json| destination(json, object, locations))?,
    })
}

/// Storm writes the rewards of an action as assignments of the `edge` itself, which belong to each destination.
fn destination(json: Json, edge: Object, locations: &Declared) -> Read<OutcomeSyntax> {
    let object = json.object("a destination", &["location", "probability", "assignments"])?;
    let assignment = |json: Json| {
        let object = json.object("an assignment", &["ref", "value", "index"])?;
        let level = object.get("index").map_or(Ok(0), Json::integer)?;
        Ok(AssignmentSyntax { target: term(object.need("ref")?)?, value: term(object.need("value")?)?, level })
    };
    Ok(OutcomeSyntax {
        weight: wrapped(object, "probability")?,
        location: locations.position(object.need("location")?)?,
        assignments: edge
            .list("assignments", assignment)?
            .into_iter()
            .chain(object.list("assignments", assignment)?)
            .collect(),
    })
}

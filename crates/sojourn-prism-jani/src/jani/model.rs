//! A whole model, and how its automata are composed.

use super::automaton::{Declared, automaton};
use super::declaration::{constant, function, variable};
use super::expression::wrapped;
use super::json::{Document, Json, Object};
use super::property::property;
use crate::Read;
use crate::description::{
    DeclaredType, Description, Earner, ModuleSyntax, NamedTerm, Originals, RewardItemSyntax, RewardSyntax, Start,
    SyncVectorSyntax, Type, VariableSyntax, Visibility, refused_type, type_named,
};
use crate::limits::{MODULES, REWARDS};
use crate::term::{Identifier, Term, TermKind};
use sojourn_base::automaton::{ModelType, Name};
use sojourn_base::collections::{Map, Set};
use sojourn_base::text::{RawDiagnostic, quoted};
use std::rc::Rc;

/// The member in which Sojourn's writer records the original name of a declaration that it had to rename.
pub(crate) const ORIGINAL: &str = "x-sojourn-name";

const MEMBERS: [&str; 14] = [
    "jani-version",
    "name",
    "metadata",
    "type",
    "features",
    "actions",
    "constants",
    "variables",
    "functions",
    "restrict-initial",
    "properties",
    "automata",
    "system",
    "datatypes",
];

/// The features that a model may declare. An unsupported construct is refused only where it is used.
const FEATURES: [&str; 14] = [
    "arrays",
    "cvar-properties",
    "datatypes",
    "derived-operators",
    "edge-priorities",
    "functions",
    "hyperbolic-functions",
    "multi-objective-properties",
    "named-expressions",
    "nondet-selection",
    "quantile-properties",
    "state-exit-rewards",
    "tradeoff-properties",
    "trigonometric-functions",
];

/// Parses a model. `start` is the offset of `text` in the whole file.
pub(crate) fn parse(text: &str, start: usize, warnings: &mut Vec<RawDiagnostic>) -> Read<Description> {
    let document = Document::parse(text, start)?;
    let model = model(document.root());
    warnings.append(&mut document.warnings.borrow_mut());
    model
}

fn model(json: Json) -> Read<Description> {
    let object = json.object("a model", &MEMBERS)?;
    let version = object.need("jani-version")?;
    if version.integer()? != 1 {
        return Err(version.error("only version 1 of JANI is supported"));
    }
    let word = object.need("type")?.word()?;
    let model_type =
        type_named(&word.name).ok_or_else(|| word.is_no("type of model", ["ma", "ctmc", "dtmc", "mdp"]))?;
    let model_type = model_type.map_err(|has| refused_type(&word, has))?;
    for feature in object.list("features", Json::word)?.into_iter().filter(|word| !FEATURES.contains(&&*word.name)) {
        json.warn(feature.place, format!("the feature {} is not known, and is passed over", quoted(&feature.name)));
    }
    let actions = object.list("actions", |json| json.object("an action", &["name"])?.need("name")?.word())?;
    let actions = Declared::new("action", &actions)?;
    let system = object.need("system")?.object("the system", &["elements", "syncs"])?;
    let modules = modules(object, system, model_type, &actions)?;
    let mut model = Description {
        model_type,
        visibility: Visibility::Owner,
        constants: object.list("constants", constant)?,
        definitions: object.list("functions", function)?,
        globals: object.list("variables", variable)?,
        initial: wrapped(object, "restrict-initial")?,
        vectors: system.list("syncs", |json| vector(json, modules.len(), &actions))?,
        originals: Originals { actions: originals(object, "actions")?, labels: originals(object, "variables")? },
        modules,
        ..Description::default()
    };
    // As in Storm, an automaton that stands alone needs no vectors.
    if let ([only], None) = (&model.modules[..], system.get("syncs")) {
        let mut seen = Set::default();
        let actions = only.body.commands.iter().filter_map(|command| command.action.as_ref());
        let alone = |Identifier { name, place }: &Identifier| SyncVectorSyntax {
            place: *place,
            parts: vec![(0, name.clone())],
            result: Some(name.clone()),
        };
        model.vectors = actions.filter(|action| seen.insert(&action.name)).map(alone).collect();
    }
    let first_action = model.bodies().flat_map(|body| &body.commands).find_map(|command| command.action.as_ref());
    if let Some(action) = first_action.filter(|_| model.vectors.is_empty()) {
        json.warn(action.place, "no edge with an action can be taken, since the system has no `syncs`".into());
    }
    model.labels = labels(&model);
    model.rewards = rewards(&model);
    REWARDS.admit(model.rewards.len(), object.opening())?;
    // A model is of use without its properties, so what is wrong with their list is only a warning.
    model.properties = object.list("properties", property).unwrap_or_else(|mistake| {
        json.warn(
            mistake.place.unwrap_or(object.opening()),
            format!("the properties are passed over: {}", mistake.message),
        );
        Vec::new()
    });
    Ok(model)
}

/// The names that these declarations had before Sojourn wrote them.
fn originals(model: Object, declarations: &str) -> Read<Map<Name, Name>> {
    let names = |json: Json| {
        let object = json.any_object("a declaration")?;
        object.get(ORIGINAL).map(|original| Ok((object.need("name")?.word()?.name, original.word()?.name))).transpose()
    };
    Ok(model.list(declarations, names)?.into_iter().flatten().collect())
}

/// The rewards: the global transient numbers, except the whole ones that carry a value during a transition.
fn rewards(model: &Description) -> Vec<RewardSyntax> {
    let carriers = model.carriers();
    let reward = |variable: &VariableSyntax| {
        let (word, DeclaredType { base, is_array, .. }) = (&variable.word, &variable.domain);
        let is_number = *base == Type::Real || *base == Type::Int && !carriers.contains(&word.name);
        let Start::At(initial) = &variable.start else { return None };
        let [guard, amount] =
            [TermKind::Truth(true), TermKind::Name(word.name.clone())].map(|it| Term::leaf(it, word.place));
        (variable.is_transient && is_number && !is_array && !word.name.starts_with('@')).then(|| RewardSyntax {
            word: word.clone(),
            items: Ok(vec![RewardItemSyntax { earner: Earner::State, guard, amount }]),
            initial: Some(initial.clone()),
        })
    };
    model.globals.iter().filter_map(reward).collect()
}

/// The elements of the system. An automaton that is listed again is called `Name_2`, and so on.
fn modules(model: Object, system: Object, model_type: ModelType, actions: &Declared) -> Read<Vec<ModuleSyntax>> {
    let automata = model.some("automata", |json| automaton(json, model_type, actions))?;
    let declared = Declared::new("automaton", automata.iter().map(|(word, _)| word))?;
    let mut bodies: Vec<_> = automata.into_iter().map(|(_, body)| (Rc::new(body), 0)).collect();
    MODULES.admit(system.need("elements")?.items()?.len(), system.opening())?;
    system.some("elements", |json| {
        let element = json.object("an element", &["automaton", "input-enable"])?;
        element.refuse("input-enable", "; give the automaton a loop for each such action")?;
        let name = element.need("automaton")?;
        let (mut word, (body, uses)) = (name.word()?, &mut bodies[declared.position(name)?]);
        *uses += 1;
        if *uses > 1 {
            word.name = format!("{}_{uses}", word.name).into();
        }
        Ok(ModuleSyntax { word, body: Rc::clone(body), renaming: Map::default() })
    })
}

fn vector(json: Json, elements: usize, actions: &Declared) -> Read<SyncVectorSyntax> {
    let object = json.object("a vector", &["synchronise", "result"])?;
    let (list, mut parts) = (object.need("synchronise")?, Vec::new());
    let entries = list.items()?;
    if entries.len() != elements {
        return Err(
            list.error(format!("a vector has one entry for each element: {elements}, and not {}", entries.len()))
        );
    }
    for (at, entry) in entries.into_iter().enumerate().filter(|(_, entry)| !entry.is_null()) {
        parts.push((at, actions.word(entry)?.name));
    }
    if parts.is_empty() {
        return Err(list.error("no element takes part in this vector"));
    }
    let result = object.get("result").map(|name| actions.word(name)).transpose()?;
    Ok(SyncVectorSyntax { place: list.place(), parts, result: result.map(|word| word.name) })
}

/// The state labels: the global transient booleans, except those that only carry a value during a transition.
fn labels(model: &Description) -> Vec<NamedTerm> {
    let assigned: Set<&Name> = model.assignments().filter_map(|assignment| assignment.target.root()).collect();
    let values = model.bodies().flat_map(|body| &body.locations).flat_map(|location| &location.values);
    let located: Set<&Name> = values.map(|(word, _)| &word.name).collect();
    let booleans =
        model.globals.iter().filter(|it| it.is_transient && it.domain.base == Type::Bool && !it.domain.is_array);
    let label = |word: &Identifier| NamedTerm {
        word: word.clone(),
        parameters: Vec::new(),
        body: Term::leaf(TermKind::Name(word.name.clone()), word.place),
    };
    booleans
        .map(|it| &it.word)
        .filter(|word| located.contains(&word.name) || !assigned.contains(&word.name))
        .map(label)
        .collect()
}

//! One model, from its text to its automata.

use crate::compile::{Compiler, GivenConstant, Wish};
use crate::description::{Description, Type};
use crate::explore::Urgency;
use crate::explored::ExploredModel;
use crate::limits::BYTES;
use crate::network::{explore, explore_whole};
use crate::section::Section;
use crate::system::System;
use crate::term::{Identifier, Term, TermKind};
use crate::{Read, jani, prism};
use sojourn_base::automaton::Name;
use sojourn_base::budget::Meter;
use sojourn_base::collections::Interner;
use sojourn_base::number::{Decimals, Q, parse_number};
use sojourn_base::text::{Place, RawDiagnostic, cleaned, quoted};

/// The options for reading a model. They override the model's option lines.
#[derive(Clone, Copy, Default)]
pub struct Request<'a> {
    /// Names and values. Those that the model lacks are passed over, since another may have them.
    pub constants: &'a [(String, String)],
    /// The labels or conditions to keep; all of the model's labels if `None`.
    pub labels: Option<&'a [String]>,
    /// Asks for the model that a measure of this goal needs: one automaton in which every action is urgent. A goal that
    /// is no action becomes the only label.
    pub goal: Option<&'a str>,
    /// Whether every action is `tau`.
    pub closed: bool,
    /// An action that is silent, beside `tau` and `τ`.
    pub tau: Option<&'a str>,
    pub decimals: Decimals,
    /// Whether a model with state labels is reduced and compared as one automaton.
    pub labels_are_facts: bool,
}

/// A model, and what an editor shows beside its text.
#[derive(Default)]
pub struct SectionReading {
    /// Absent after an error.
    pub explored: Option<ExploredModel>,
    pub constants: Vec<ConstantInfo>,
    /// The names of the model's own labels.
    pub labels: Vec<Name>,
    /// The numbers that the text writes as decimals.
    pub decimals: Interner<Q>,
    /// Whether the model has the action that [`Request::tau`] names.
    pub has_tau: bool,
}

pub struct ConstantInfo {
    pub name: Name,
    /// `int`, `double` or `bool`.
    pub type_name: &'static str,
    /// Absent if it is an array, has no value, or was not needed.
    pub value: Option<String>,
    /// Where its value stands, if that is a plain number.
    pub literal: Option<Place>,
    /// Whether it has no value, and the model cannot do without one.
    pub is_missing: bool,
}

/// Reads one section of `text`. If the reading has no model, `diagnostics` has an error.
pub fn read(
    text: &str,
    section: &Section,
    request: &Request,
    diagnostics: &mut Vec<RawDiagnostic>,
    meter: &mut Meter,
) -> SectionReading {
    // A separate list, so that errors of earlier sections do not count against this one.
    let (mut reading, mut found) = (SectionReading::default(), Vec::new());
    if let Err(error) = reading.read(text, section, request, &mut found, meter) {
        found.push(error);
    }
    diagnostics.append(&mut found);
    reading
}

fn parse(text: &str, section: &Section, warnings: &mut Vec<RawDiagnostic>) -> Read<Description> {
    let (body, start) = (section.body, Place::of(section.body, text).start);
    BYTES.admit(body.len(), None)?;
    let mut model = if section.is_jani() {
        jani::parse(body, start, warnings)?
    } else {
        Description { originals: section.originals.clone(), ..prism::parse(body, start, warnings)? }
    };
    for name in model.vectors.iter_mut().filter_map(|vector| vector.result.as_mut()) {
        *name = model.originals.actions.get(name).unwrap_or(name).clone();
    }
    Ok(model)
}

/// The values given for constants: first by option lines, then by the request.
fn given_values(text: &str, section: &Section, request: &Request, model: &Description) -> Read<Vec<GivenConstant>> {
    let names = || model.constants.iter().map(|constant| &*constant.word.name);
    let mut given = Vec::new();
    for &item in &section.constants {
        let wanted =
            || RawDiagnostic::error(Place::of(item, text), "expected a constant with its value, such as `N=2`");
        let (name, value) = item.split_once('=').ok_or_else(wanted)?;
        let word = Identifier { name: cleaned(name.trim()).into(), place: Place::of(name.trim(), text) };
        if !names().any(|known| known == &*word.name) {
            return Err(word.is_no("constant", names()));
        }
        given.push(GivenConstant {
            name: word.name,
            value: prism::lone_expression(value, Place::of(value, text).start)?,
        });
    }
    for (name, value) in request.constants.iter().filter(|(name, _)| names().any(|known| known == name)) {
        let about =
            |error: RawDiagnostic| error.continued(&format!(", in the value {} of {}", quoted(value), quoted(name)));
        given.push(GivenConstant {
            name: name.as_str().into(),
            value: prism::lone_expression(value, Place::NOWHERE.start).map_err(about)?,
        });
    }
    Ok(given)
}

/// The labels to keep; all if `None`.
fn wishes<'w>(text: &str, section: &Section<'w>, request: &Request<'w>, model: &Description) -> Option<Vec<Wish<'w>>> {
    let wish = |text, place| Wish { text, place, is_goal: request.goal.is_some() && !request.closed };
    if let Some(goal) = request.goal {
        let is_goal = |name: &Name| [goal, goal.trim().trim_matches('"')].contains(&&**name);
        let is_action =
            !request.closed && model.vectors.iter().filter_map(|vector| vector.result.as_ref()).any(is_goal);
        let is_label = model.labels.iter().any(|label| is_goal(&label.word.name));
        return Some(if is_action && !is_label { Vec::new() } else { vec![wish(goal, None)] });
    }
    if let Some(labels) = request.labels {
        return Some(labels.iter().map(|label| wish(label, None)).collect());
    }
    let listed = section.labels.as_ref()?;
    Some(listed.iter().map(|&label| wish(label, Some(Place::of(label, text)))).collect())
}

/// A number, or a fraction of two.
fn is_plain_number(term: &Term, text: &str) -> bool {
    text.get(term.place.start..term.place.end).is_some_and(|spelling| parse_number(spelling).is_ok())
}

impl SectionReading {
    fn read(
        &mut self,
        text: &str,
        section: &Section,
        request: &Request,
        found: &mut Vec<RawDiagnostic>,
        meter: &mut Meter,
    ) -> Read<()> {
        let model = parse(text, section, found)?;
        let given = given_values(text, section, request, &model)?;
        let mut compiler = Compiler::new(&model, &given, request.decimals, meter);
        let system = compiler.system(wishes(text, section, request, &model).as_deref(), found);
        self.describe(&model, &given, &compiler, text);
        let mut system = system?;
        if found.iter().any(RawDiagnostic::is_error) {
            return Ok(());
        }
        if request.goal.is_none() {
            found.extend(
                model
                    .rewards
                    .map(|place| RawDiagnostic::warning(place, "the model has rewards, which Sojourn does not keep")),
            );
        }
        self.silence(&mut system, request, found);
        let urgency = if request.closed { Urgency::All } else { Urgency::Silent };
        let mut joins = Vec::new();
        let explored = match request.goal {
            Some(_) => explore_whole(&system, Urgency::All, found, meter)?,
            None => explore(&system, urgency, &mut joins, found, meter)?,
        };
        // Joined modules matter only to `eds`: in continuous time, and unless labels as facts make it use the product.
        if system.model_type.is_continuous() && (system.labels.is_empty() || !request.labels_are_facts) {
            found.append(&mut joins);
        }
        self.explored =
            Some(ExploredModel { lists_labels: request.labels.is_some() || section.labels.is_some(), ..explored });
        Ok(())
    }

    fn describe(&mut self, model: &Description, given: &[GivenConstant], compiler: &Compiler, text: &str) {
        for constant in &model.constants {
            self.constants.push(ConstantInfo {
                name: constant.word.name.clone(),
                type_name: match constant.domain.base {
                    Type::Bool => "bool",
                    Type::Int => "int",
                    Type::Real => "double",
                },
                value: compiler.known(constant).and_then(|value| value.spelt()),
                literal: compiler.term_of(constant).filter(|term| is_plain_number(term, text)).map(|term| term.place),
                is_missing: compiler.missing.contains(&constant.word.name),
            });
        }
        self.labels = model.labels.iter().map(|label| label.word.name.clone()).collect();
        let mut add_decimal = |term: &Term| {
            if let TermKind::Number(spelling) = &term.kind {
                self.decimals.extend(parse_number(spelling).ok().filter(|number| !number.denominator().is_one()));
            }
        };
        model.visit(&mut add_decimal);
        given.iter().for_each(|given| given.value.visit(&mut add_decimal));
    }

    /// Makes vectors silent as the request asks, and warns that the actions of rates are dropped.
    fn silence(&mut self, system: &mut System, request: &Request, warnings: &mut Vec<RawDiagnostic>) {
        self.has_tau = system.actions().any(|name| Some(&**name) == request.tau);
        for vector in &mut system.vectors {
            vector
                .result
                .take_if(|name| request.closed || matches!(&**name, "tau" | "τ") || Some(&**name) == request.tau);
        }
        let named_rate =
            system.vectors.iter().filter(|vector| vector.result.is_some()).map(|vector| &system.ports[vector.ports[0]]);
        let is_asked = |name: &str| request.goal.is_none_or(|goal| goal == name);
        if let Some(port) = named_rate.into_iter().find(|port| port.has_rates && is_asked(&port.action.name)) {
            let message = format!(
                "a rate has no action in a Markov automaton, so names such as {} serve only to synchronise",
                quoted(&port.action.name)
            );
            warnings.push(RawDiagnostic::warning(port.action.place, message));
        }
    }
}

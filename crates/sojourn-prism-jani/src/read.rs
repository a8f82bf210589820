//! One model, from its text to its automata.

use crate::compile::{Compiler, GivenConstant, KeptRewards, Wish};
use crate::description::{ConstantSyntax, Description, Type};
use crate::explore::Urgency;
use crate::explored::ExploredModel;
use crate::limits::BYTES;
use crate::network::{explore, explore_whole};
use crate::property::Vocabulary;
use crate::section::Section;
use crate::system::System;
use crate::term::{Identifier, Term, TermKind};
use crate::{Read, jani, prism};
use sojourn_base::automaton::Name;
use sojourn_base::budget::Meter;
use sojourn_base::collections::Interner;
use sojourn_base::number::{Decimals, Q, parse_number};
use sojourn_base::text::{Place, RawDiagnostic, cleaned, quoted};
use std::rc::Rc;

/// The options for reading a model. They override the model's option lines.
#[derive(Clone, Copy, Default)]
pub struct Request<'a> {
    /// Names and values. Those that the model lacks are passed over, since another may have them.
    pub constants: &'a [(String, String)],
    /// The labels or conditions to keep; all of the model's labels if `None`.
    pub labels: Option<&'a [String]>,
    pub purpose: ReadingPurpose<'a>,
    /// Whether every action is `tau`.
    pub closed: bool,
    /// An action that is silent, beside `tau` and `τ`.
    pub tau: Option<&'a str>,
    pub decimals: Decimals,
    /// Whether a model with state labels is reduced and compared as one automaton. If not, it has no rewards.
    pub labels_are_facts: bool,
}

/// What a model is read for. For a goal or for properties, it is one automaton in which every action is urgent.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum ReadingPurpose<'a> {
    #[default]
    Anything,
    /// Measuring this goal. One that is no action becomes the only label.
    Goal(&'a str),
    /// Properties, which need the rewards but work out labels for themselves.
    Properties,
}

/// A model, and what an editor shows beside its text.
#[derive(Default)]
pub struct SectionReading {
    /// Absent after an error.
    pub explored: Option<ExploredModel>,
    pub vocabulary: Option<Rc<Vocabulary>>,
    pub constants: Vec<ConstantInfo>,
    /// The model's own labels and rewards, as a list of labels to keep would name them.
    pub labels: Vec<String>,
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
    if section.is_jani() {
        return jani::parse(body, start, warnings);
    }
    Ok(Description { originals: section.originals.clone(), ..prism::parse(body, start, warnings)? })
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
    given.extend(values_for(&model.constants, request.constants)?);
    Ok(given)
}

/// Those of the `values` that are for one of these constants.
pub(crate) fn values_for(constants: &[ConstantSyntax], values: &[(String, String)]) -> Read<Vec<GivenConstant>> {
    let mut given = Vec::new();
    for (name, value) in values.iter().filter(|(name, _)| constants.iter().any(|known| *known.word.name == **name)) {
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
    let wish =
        |text, place| Wish { text, place, is_goal: request.purpose != ReadingPurpose::Anything && !request.closed };
    if request.purpose == ReadingPurpose::Properties {
        return Some(Vec::new());
    } else if let ReadingPurpose::Goal(goal) = request.purpose {
        let is_goal = |name: &Name| [goal, goal.trim().trim_matches('"')].contains(&&**name);
        let is_action =
            !request.closed && model.vectors.iter().filter_map(|vector| model.action_of(vector)).any(is_goal);
        let is_label = model.labels.iter().any(|label| is_goal(&label.word.name));
        return Some(if is_action && !is_label { Vec::new() } else { vec![wish(goal, None)] });
    }
    if let Some(labels) = request.labels {
        return Some(labels.iter().map(|label| wish(label, None)).collect());
    }
    let listed = section.labels.as_ref()?;
    Some(listed.iter().map(|&label| wish(label, Some(Place::of(label, text)))).collect())
}

impl ConstantInfo {
    fn new(constant: &ConstantSyntax, compiler: &Compiler, text: &str) -> ConstantInfo {
        let is_plain_number = |place: &Place| {
            let spelling = text.get(place.start..place.end);
            spelling.is_some_and(|spelling| parse_number(spelling).is_ok())
        };
        ConstantInfo {
            name: constant.word.name.clone(),
            type_name: match constant.domain.base {
                Type::Bool => "bool",
                Type::Int => "int",
                Type::Real => "double",
            },
            value: compiler.known(constant).and_then(|value| value.spelt()),
            literal: compiler.term_of(constant).map(|term| term.place).filter(is_plain_number),
            is_missing: compiler.missing.contains(&constant.word.name),
        }
    }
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
        let kept = match request.purpose {
            ReadingPurpose::Properties => KeptRewards::All,
            ReadingPurpose::Anything if request.labels_are_facts => KeptRewards::Listed,
            ReadingPurpose::Anything | ReadingPurpose::Goal(_) => KeptRewards::None,
        };
        let system = compiler.system(wishes(text, section, request, &model).as_deref(), kept, found);
        self.describe(&model, &given, &compiler, text);
        let mut system = system?;
        if found.iter().any(RawDiagnostic::is_error) {
            return Ok(());
        }
        self.silence(&mut system, request, found);
        let urgency = if request.closed { Urgency::All } else { Urgency::Silent };
        let (mut joins, has_rewards) = (Vec::new(), !system.rewards.names.is_empty());
        if let ReadingPurpose::Goal(goal) = request.purpose
            && let Some(name) = { system.rate_names().find(|name| ***name == *goal.trim().trim_matches('"')).cloned() }
            && system.labels.is_empty()
        {
            system.follow_rate_by_action(&name);
        }
        let explored = match request.purpose {
            ReadingPurpose::Goal(_) | ReadingPurpose::Properties => explore_whole(&system, Urgency::All, found, meter)?,
            ReadingPurpose::Anything if has_rewards => explore_whole(&system, urgency, found, meter)?,
            ReadingPurpose::Anything => explore(&system, urgency, &mut joins, found, meter)?,
        };
        // Joined modules matter only to `eds`: in continuous time, and unless labels as facts make it use the product.
        if system.model_type.is_continuous() && (system.labels.is_empty() || !request.labels_are_facts) {
            found.append(&mut joins);
        }
        for (name, mistake) in explored.lost_rewards.iter().filter(|_| request.purpose == ReadingPurpose::Anything) {
            let message = format!("the reward {} is left out: {}", quoted(name), mistake.message);
            found.push(RawDiagnostic::warning(mistake.place, message));
        }
        self.vocabulary = Some(Rc::new(Vocabulary { model, given, decimals: request.decimals }));
        self.explored =
            Some(ExploredModel { lists_labels: request.labels.is_some() || section.labels.is_some(), ..explored });
        Ok(())
    }

    fn describe(&mut self, model: &Description, given: &[GivenConstant], compiler: &Compiler, text: &str) {
        for constant in &model.constants {
            self.constants.push(ConstantInfo::new(constant, compiler, text));
        }
        self.labels = model.labels.iter().map(|label| format!("\"{}\"", label.word.name)).collect();
        self.labels.extend(model.rewards.iter().map(|it| format!("R{{\"{}\"}}", model.original_label(&it.word.name))));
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
        if let Some(port) =
            named_rate.into_iter().find(|port| port.has_rates && request.purpose == ReadingPurpose::Anything)
        {
            let message = format!(
                "a rate has no action in a Markov automaton, so a comparison does not see names such as {}",
                quoted(&port.action.name)
            );
            warnings.push(RawDiagnostic::warning(port.action.place, message));
        }
    }
}

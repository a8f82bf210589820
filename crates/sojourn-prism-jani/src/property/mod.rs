//! Properties in PRISM's notation and in JANI's: from their text to formulas about a model of any format.
//!
//! A property is read apart from its model. Its conditions are over *slots*, which hold the variables and labels of one
//! state. All texts share one range of places: each says where in that it starts.

mod formula;
pub(crate) mod syntax;

pub use crate::expression::Comparator;
pub use crate::real::NumericOperator;
pub use formula::{Asked, Atom, Connective, Earned, FilterOperator, Formula, FormulaKind, RewardSpan, Summand};

use crate::Read;
use crate::compile::{Compiler, GivenConstant};
use crate::description::{ConstantSyntax, DeclaredType, Description, Type};
use crate::limits::BYTES;
use crate::prism::{lone_property, property_file};
use crate::read::values_for;
use crate::term::{Identifier, Term, TermKind};
use sojourn_base::automaton::Name;
use sojourn_base::budget::Meter;
use sojourn_base::number::{Decimals, Q};
use sojourn_base::text::{Place, RawDiagnostic};
use syntax::{PropertyFile, PropertySyntax};

/// The names that a model lends to its properties.
#[derive(Default)]
pub struct Vocabulary {
    pub(crate) model: Description,
    pub(crate) given: Vec<GivenConstant>,
    pub(crate) decimals: Decimals,
}

#[derive(Clone, Copy)]
pub struct PropertyText<'t> {
    pub text: &'t str,
    pub start: usize,
}

pub struct PropertyRequest<'r> {
    /// A property file.
    pub file: Option<PropertyText<'r>>,
    /// Without any, the file's properties are read, or else the model's own.
    pub formulas: &'r [PropertyText<'r>],
    /// Values for the file's constants.
    pub constants: &'r [(String, String)],
    /// Whether the model's automaton has, or can be given, a label of this name.
    pub has_label: &'r dyn Fn(&str) -> bool,
    /// Its labels, rewards and actions, in their order.
    pub labels: &'r [Name],
    pub rewards: &'r [Name],
    pub actions: &'r [Name],
    pub counts_steps: bool,
}

pub struct Property {
    /// As it was given. One of a JANI model goes by its name in quotes.
    pub text: String,
    pub name: Option<Name>,
    /// Where it is defined.
    pub place: Place,
    pub formula: Read<Formula>,
}

/// What a slot holds beside the model's variables.
#[derive(Clone, PartialEq)]
pub enum SlotFact {
    IsInitial,
    IsDeadlock,
    Label(Name),
}

#[derive(Default)]
pub struct Properties {
    pub list: Vec<Property>,
    pub slot_count: usize,
    pub facts: Vec<(usize, SlotFact)>,
    /// The names of the file's constants.
    pub constants: Vec<Name>,
    /// The mistakes in the file's constants, formulas and labels.
    pub mistakes: Vec<RawDiagnostic>,
}

impl Vocabulary {
    /// For a model that has no variables.
    pub fn of_constants<'v>(values: impl Iterator<Item = (&'v Name, &'v Q)>) -> Vocabulary {
        let constant = |(name, value): (&Name, &Q)| ConstantSyntax {
            word: Identifier { name: name.clone(), place: Place::NOWHERE },
            domain: DeclaredType::all(Type::Real),
            value: Some(Term::leaf(TermKind::Number(value.to_string().into()), Place::NOWHERE)),
        };
        let model = Description { constants: values.map(constant).collect(), ..Description::default() };
        Vocabulary { model, decimals: Decimals::Exact, given: Vec::new() }
    }

    pub fn rewards(&self) -> impl Iterator<Item = &Name> {
        self.model.rewards.iter().map(|reward| self.model.original_label(&reward.word.name))
    }

    /// The names of the properties that the model itself has.
    pub fn own_properties(&self) -> impl Iterator<Item = &Name> {
        self.model.properties.iter().filter_map(|property| Some(&property.word.as_ref()?.name))
    }

    /// Fails only at a limit, or for a value of a constant that is no expression.
    pub fn read(&self, request: &PropertyRequest, meter: &mut Meter) -> Read<Properties> {
        let (mut properties, mut file) = (Properties::default(), PropertyFile::default());
        if let Some(PropertyText { text, start }) = request.file {
            BYTES.admit(text.len(), None)?;
            file = property_file(text, start, &mut properties.mistakes)?;
        }
        let given = [&self.given[..], &values_for(&file.constants, request.constants)?].concat();
        let mut compiler = Compiler::new(&self.model, &given, self.decimals, meter);
        let known: Vec<&PropertySyntax> = file.properties.iter().chain(&self.model.properties).collect();
        let mut translator = compiler.for_properties(&file, &known, request, &mut properties.mistakes)?;
        for &PropertyText { text, start } in request.formulas {
            let own = lone_property(text, start);
            let named = own.term.as_ref().ok().and_then(|term| translator.property_called(term));
            let PropertySyntax { word, place, .. } = named.filter(|_| own.word.is_none()).unwrap_or(&own);
            let (name, formula) =
                (word.as_ref().map(|word| word.name.clone()), translator.property(named.unwrap_or(&own)));
            properties.list.push(Property { text: text.trim().into(), name, place: *place, formula });
        }
        let listed = if request.file.is_some() { &file.properties } else { &self.model.properties };
        for syntax @ &PropertySyntax { ref word, place, .. } in listed.iter().filter(|_| request.formulas.is_empty()) {
            let name = word.as_ref().map(|word| word.name.clone());
            let text = match request.file {
                Some(PropertyText { text, start }) => text[place.start - start..place.end - start].into(),
                None => format!("\"{}\"", name.as_deref().unwrap_or_default()),
            };
            properties.list.push(Property { text, name, place, formula: translator.property(syntax) });
        }
        (properties.slot_count, properties.facts) = compiler.slot_facts();
        properties.constants = file.constants.iter().map(|constant| constant.word.name.clone()).collect();
        Ok(properties)
    }
}

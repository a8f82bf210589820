//! A model as it is written. Both parsers give this, so all that follows is the same for the two languages.

use crate::term::{Term, Word};
use sojourn_base::automaton::{ModelType, Name};
use sojourn_base::collections::Map;
use sojourn_base::text::{Place, RawDiagnostic, quoted};
use std::rc::Rc;

/// The types of model that are known, and not supported, with what they have that a Markov automaton lacks.
const REFUSED_TYPES: [(&[&str], &str); 6] = [
    (&["pta", "ta", "sta", "popta"], "clocks"),
    (&["ha", "pha", "sha"], "continuous variables"),
    (&["pomdp"], "observations"),
    (&["smg", "csg", "tsg", "tptg"], "players"),
    (&["idtmc", "imdp", "ipomdp"], "intervals"),
    (&["ctmdp"], "a choice between rates"),
];

/// `None` if the word is no type of model at all, and otherwise the type or what is unsupported about it.
pub(crate) fn type_named(word: &str) -> Option<Result<ModelType, &'static str>> {
    Some(Ok(match word.to_ascii_lowercase().as_str() {
        "dtmc" | "probabilistic" => ModelType::Dtmc,
        "ctmc" | "stochastic" => ModelType::Ctmc,
        "mdp" | "nondeterministic" | "lts" => ModelType::Mdp,
        "ma" => ModelType::Ma,
        other => return REFUSED_TYPES.iter().find(|(words, _)| words.contains(&other)).map(|(_, has)| Err(*has)),
    }))
}

pub(crate) fn refused_type(word: &Word, has: &str) -> RawDiagnostic {
    RawDiagnostic::error(word.place, format!("the type {} is not supported, since it has {has}", quoted(&word.name)))
        .hint("Sojourn reads `ma`, `ctmc`, `dtmc` and `mdp`")
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Type {
    Bool,
    Int,
    Real,
}

/// The type of a variable or a constant, or of each element if it is an array.
#[derive(Clone)]
pub(crate) struct Domain {
    pub base: Type,
    pub low: Option<Term>,
    pub high: Option<Term>,
    pub is_array: bool,
}

impl Domain {
    pub fn all(base: Type) -> Domain {
        Domain { base, low: None, high: None, is_array: false }
    }
}

pub(crate) struct Constant {
    pub word: Word,
    pub domain: Domain,
    /// `None` for an open one.
    pub value: Option<Term>,
}

/// A formula or a label of PRISM, or a function of JANI.
pub(crate) struct Definition {
    pub word: Word,
    pub parameters: Vec<Word>,
    pub body: Term,
}

pub(crate) struct Variable {
    pub word: Word,
    pub domain: Domain,
    pub start: Start,
    /// Whether it is no part of the state, as JANI's labels and rewards are not.
    pub is_transient: bool,
}

pub(crate) enum Start {
    At(Term),
    /// At its lower bound, or false.
    Lowest,
    /// At each value that the model's condition on initial states allows.
    Anywhere,
}

pub(crate) struct Location {
    pub word: Word,
    /// What transient variables are in it.
    pub values: Vec<(Word, Term)>,
}

pub(crate) struct Command {
    pub place: Place,
    pub location: usize,
    pub action: Option<Word>,
    pub guard: Term,
    pub timing: Timing,
    pub outcomes: Vec<Outcome>,
}

/// What the weights of a command's outcomes are.
pub(crate) enum Timing {
    Probabilities,
    Rates,
    /// Shares of this rate. In a DTMC, the rate is the weight of the command among those that are enabled.
    Shares(Term),
}

pub(crate) struct Outcome {
    /// 1 if absent.
    pub weight: Option<Term>,
    pub location: usize,
    pub assignments: Vec<Assignment>,
}

pub(crate) struct Assignment {
    pub target: Term,
    pub value: Term,
    /// JANI's `index`. Those of one level are simultaneous, and see what lower ones have written.
    pub level: i64,
}

/// A module's text, which renaming or a second element may use again. In PRISM it has no locations.
#[derive(Default)]
pub(crate) struct Body {
    pub variables: Vec<Variable>,
    pub functions: Vec<Definition>,
    pub locations: Vec<Location>,
    pub initial_locations: Vec<usize>,
    pub initial: Option<Term>,
    pub commands: Vec<Command>,
}

/// A module of PRISM, or an element of JANI's system.
pub(crate) struct Module {
    pub word: Word,
    pub body: Rc<Body>,
    pub renaming: Map<Name, Word>,
}

/// One way to take an action: these modules take part, each with an action of its own.
pub(crate) struct Vector {
    pub place: Place,
    pub parts: Vec<(usize, Name)>,
    /// `None` if it is silent.
    pub result: Option<Name>,
}

/// Who can read the variables that a module declares.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Visibility {
    /// As in PRISM, where still only that module may change them.
    #[default]
    Everyone,
    Owner,
}

/// The names that a writer had to change, since other tools do not take them: each as it is written, and what it was.
#[derive(Clone, Default)]
pub(crate) struct Originals {
    pub actions: Map<Name, Name>,
    pub labels: Map<Name, Name>,
}

#[derive(Default)]
pub(crate) struct Description {
    pub model_type: ModelType,
    pub visibility: Visibility,
    pub constants: Vec<Constant>,
    pub definitions: Vec<Definition>,
    pub labels: Vec<Definition>,
    pub globals: Vec<Variable>,
    pub initial: Option<Term>,
    pub modules: Vec<Module>,
    pub vectors: Vec<Vector>,
    pub originals: Originals,
    /// The first of them.
    pub rewards: Option<Place>,
}

impl Module {
    pub fn renamed<'w>(&'w self, word: &'w Word) -> &'w Word {
        self.renaming.get(&word.name).unwrap_or(word)
    }
}

impl Variable {
    fn terms(&self) -> impl Iterator<Item = &Term> {
        let start = if let Start::At(term) = &self.start { Some(term) } else { None };
        [self.domain.low.as_ref(), self.domain.high.as_ref(), start].into_iter().flatten()
    }
}

impl Description {
    /// Each text once, however many modules use it.
    pub fn bodies(&self) -> impl Iterator<Item = &Body> {
        let is_first =
            |(at, module): &(usize, &Module)| !self.modules[..*at].iter().any(|it| Rc::ptr_eq(&it.body, &module.body));
        self.modules.iter().enumerate().filter(is_first).map(|(_, module)| &*module.body)
    }

    pub fn assignments(&self) -> impl Iterator<Item = &Assignment> {
        self.bodies().flat_map(|body| &body.commands).flat_map(|it| &it.outcomes).flat_map(|it| &it.assignments)
    }

    /// Visits every term, and those inside it.
    pub fn visit<'d>(&'d self, visitor: &mut dyn FnMut(&'d Term)) {
        let mut terms: Vec<&Term> = self.initial.iter().collect();
        terms.extend(self.constants.iter().filter_map(|constant| constant.value.as_ref()));
        terms.extend(self.definitions.iter().chain(&self.labels).map(|definition| &definition.body));
        terms.extend(self.globals.iter().flat_map(Variable::terms));
        terms.extend(self.assignments().flat_map(|assignment| [&assignment.target, &assignment.value]));
        for body in self.bodies() {
            terms.extend(&body.initial);
            terms.extend(body.variables.iter().flat_map(Variable::terms));
            terms.extend(body.functions.iter().map(|function| &function.body));
            terms.extend(body.locations.iter().flat_map(|location| &location.values).map(|(_, value)| value));
            for command in &body.commands {
                terms.push(&command.guard);
                terms.extend(command.outcomes.iter().filter_map(|outcome| outcome.weight.as_ref()));
                if let Timing::Shares(rate) = &command.timing {
                    terms.push(rate);
                }
            }
        }
        for term in terms {
            term.visit(visitor);
        }
    }
}

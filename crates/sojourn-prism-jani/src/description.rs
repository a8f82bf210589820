//! The abstract syntax of a model. Both parsers produce it, so all later phases serve both languages.

use crate::Read;
use crate::property::syntax::PropertySyntax;
use crate::term::{Identifier, Term, TermKind};
use sojourn_base::automaton::{ModelType, Name};
use sojourn_base::collections::{Map, Set};
use sojourn_base::text::{Place, RawDiagnostic, quoted};
use std::rc::Rc;

/// The unsupported model types, each with the feature that Markov automata lack.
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

pub(crate) fn refused_type(word: &Identifier, has: &str) -> RawDiagnostic {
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
pub(crate) struct DeclaredType {
    pub base: Type,
    pub low: Option<Term>,
    pub high: Option<Term>,
    pub is_array: bool,
}

impl DeclaredType {
    pub fn all(base: Type) -> DeclaredType {
        DeclaredType { base, low: None, high: None, is_array: false }
    }
}

pub(crate) struct ConstantSyntax {
    pub word: Identifier,
    pub domain: DeclaredType,
    /// `None` for an undefined constant, whose value the user supplies.
    pub value: Option<Term>,
}

/// A formula or a label of PRISM, or a function of JANI.
pub(crate) struct NamedTerm {
    pub word: Identifier,
    pub parameters: Vec<Identifier>,
    pub body: Term,
}

/// A reward structure of PRISM, or a global transient variable of JANI that is a number.
pub(crate) struct RewardSyntax {
    pub word: Identifier,
    pub items: Read<Vec<RewardItemSyntax>>,
    /// For a variable: what a transition earns that assigns nothing to it.
    pub initial: Option<Term>,
}

pub(crate) struct RewardItemSyntax {
    pub earner: Earner,
    pub guard: Term,
    pub amount: Term,
}

pub(crate) enum Earner {
    State,
    /// `None` for the commands without an action.
    Action(Option<Identifier>),
}

pub(crate) struct VariableSyntax {
    pub word: Identifier,
    pub domain: DeclaredType,
    pub start: Start,
    /// Whether it lies outside the state, as JANI's labels and rewards do.
    pub is_transient: bool,
}

pub(crate) enum Start {
    At(Term),
    /// At its lower bound, or false.
    Lowest,
    /// At each value that the model's condition on initial states allows.
    Anywhere,
}

pub(crate) struct LocationSyntax {
    pub word: Identifier,
    /// The values that this location gives to transient variables.
    pub values: Vec<(Identifier, Term)>,
}

pub(crate) struct CommandSyntax {
    pub place: Place,
    pub location: usize,
    pub action: Option<Identifier>,
    pub guard: Term,
    pub timing: TimingSyntax,
    pub outcomes: Vec<OutcomeSyntax>,
}

/// What the weights of a command's outcomes are.
pub(crate) enum TimingSyntax {
    Probabilities,
    Rates,
    /// Probabilities, to be multiplied by this rate. In a DTMC, the rate is the command's weight among enabled ones.
    Shares(Term),
}

pub(crate) struct OutcomeSyntax {
    /// 1 if absent.
    pub weight: Option<Term>,
    pub location: usize,
    pub assignments: Vec<AssignmentSyntax>,
}

pub(crate) struct AssignmentSyntax {
    pub target: Term,
    pub value: Term,
    /// JANI's `index`. Assignments of one level are simultaneous, and see what lower levels have written.
    pub level: i64,
}

/// A module's text, which renaming or a second element may use again. In PRISM it has no locations.
#[derive(Default)]
pub(crate) struct ModuleBody {
    pub variables: Vec<VariableSyntax>,
    pub functions: Vec<NamedTerm>,
    pub locations: Vec<LocationSyntax>,
    pub initial_locations: Vec<usize>,
    pub initial: Option<Term>,
    pub commands: Vec<CommandSyntax>,
}

/// A module of PRISM, or an element of JANI's system.
pub(crate) struct ModuleSyntax {
    pub word: Identifier,
    pub body: Rc<ModuleBody>,
    pub renaming: Map<Name, Identifier>,
}

/// A synchronisation vector: the modules that move together, each with its own action.
pub(crate) struct SyncVectorSyntax {
    pub place: Place,
    pub parts: Vec<(usize, Name)>,
    /// `None` if it is silent.
    pub result: Option<Name>,
}

/// Who can read the variables that a module declares.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Visibility {
    /// As in PRISM, where only the declaring module may change them.
    #[default]
    Everyone,
    Owner,
}

/// For names that Sojourn's writers changed to suit other tools: the map from the written name to the original.
#[derive(Clone, Default)]
pub(crate) struct Originals {
    pub actions: Map<Name, Name>,
    /// Rewards too.
    pub labels: Map<Name, Name>,
}

#[derive(Default)]
pub(crate) struct Description {
    pub model_type: ModelType,
    pub visibility: Visibility,
    pub constants: Vec<ConstantSyntax>,
    pub definitions: Vec<NamedTerm>,
    pub labels: Vec<NamedTerm>,
    pub globals: Vec<VariableSyntax>,
    pub initial: Option<Term>,
    pub modules: Vec<ModuleSyntax>,
    pub vectors: Vec<SyncVectorSyntax>,
    pub originals: Originals,
    pub rewards: Vec<RewardSyntax>,
    /// Those of a JANI model.
    pub properties: Vec<PropertySyntax>,
}

impl ModuleSyntax {
    pub fn renamed<'w>(&'w self, word: &'w Identifier) -> &'w Identifier {
        self.renaming.get(&word.name).unwrap_or(word)
    }
}

impl VariableSyntax {
    fn terms(&self) -> impl Iterator<Item = &Term> {
        let start = if let Start::At(term) = &self.start { Some(term) } else { None };
        [self.domain.low.as_ref(), self.domain.high.as_ref(), start].into_iter().flatten()
    }
}

impl Description {
    /// The action that a vector results in, by the name that it had before it was written.
    pub fn action_of<'d>(&'d self, vector: &'d SyncVectorSyntax) -> Option<&'d Name> {
        vector.result.as_ref().map(|name| self.originals.actions.get(name).unwrap_or(name))
    }

    pub fn original_label<'d>(&'d self, written: &'d Name) -> &'d Name {
        self.originals.labels.get(written).unwrap_or(written)
    }

    /// The distinct module bodies. Renamed copies share one.
    pub fn bodies(&self) -> impl Iterator<Item = &ModuleBody> {
        let is_first = |(at, module): &(usize, &ModuleSyntax)| {
            !self.modules[..*at].iter().any(|it| Rc::ptr_eq(&it.body, &module.body))
        };
        self.modules.iter().enumerate().filter(is_first).map(|(_, module)| &*module.body)
    }

    pub fn assignments(&self) -> impl Iterator<Item = &AssignmentSyntax> {
        self.bodies().flat_map(|body| &body.commands).flat_map(|it| &it.outcomes).flat_map(|it| &it.assignments)
    }

    /// The names that assignments to other variables may read. Any other transient variable is a label or a reward.
    pub fn carriers<'d>(&'d self) -> Set<&'d Name> {
        let mut read = Set::default();
        let mut add = |term: &'d Term, except: Option<&Name>| {
            term.visit(&mut |inner| {
                if let TermKind::Name(name) = &inner.kind
                    && Some(name) != except
                {
                    read.insert(name);
                }
            });
        };
        for assignment in self.assignments() {
            add(&assignment.value, assignment.target.root());
            add(&assignment.target, assignment.target.root());
        }
        for function in self.definitions.iter().chain(self.bodies().flat_map(|body| &body.functions)) {
            add(&function.body, None);
        }
        read
    }

    /// Visits every term but those of rewards and properties, and those inside it.
    pub fn visit<'d>(&'d self, visitor: &mut dyn FnMut(&'d Term)) {
        let mut terms: Vec<&Term> = self.initial.iter().collect();
        terms.extend(self.constants.iter().filter_map(|constant| constant.value.as_ref()));
        terms.extend(self.definitions.iter().chain(&self.labels).map(|definition| &definition.body));
        terms.extend(self.globals.iter().flat_map(VariableSyntax::terms));
        terms.extend(self.assignments().flat_map(|assignment| [&assignment.target, &assignment.value]));
        for body in self.bodies() {
            terms.extend(&body.initial);
            terms.extend(body.variables.iter().flat_map(VariableSyntax::terms));
            terms.extend(body.functions.iter().map(|function| &function.body));
            terms.extend(body.locations.iter().flat_map(|location| &location.values).map(|(_, value)| value));
            for command in &body.commands {
                terms.push(&command.guard);
                terms.extend(command.outcomes.iter().filter_map(|outcome| outcome.weight.as_ref()));
                if let TimingSyntax::Shares(rate) = &command.timing {
                    terms.push(rate);
                }
            }
        }
        for term in terms {
            term.visit(visitor);
        }
    }
}

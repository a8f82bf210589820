//! A program with other values for some constants: rational functions, or the numbers of one valuation.

use crate::arithmetic::{Environment, Values};
use crate::program::Program;
use crate::syntax::{Body, Constant, Item, Query, Word};
use sojourn_base::automaton::Name;
use sojourn_base::number::{MOST_PARAMETERS, Notation, Q};
use sojourn_base::question::{Claim, Question, Relation};
use sojourn_base::text::{RawDiagnostic, closest, quoted};
use std::rc::Rc;

impl Program {
    /// The values of all constants, with those in `given` overridden. Constants defined from them are recomputed.
    pub fn values_with(&self, given: &[(Name, Q)]) -> Rc<Values> {
        let mut values = Values::default();
        for Constant { word, expression } in &self.syntax.constants {
            let scope = Environment::new(&values, &[], &[]);
            let own = given.iter().find(|(name, _)| *name == word.name).map(|(_, value)| value.clone());
            if let Some(value) = own.or_else(|| scope.value(expression.as_ref()?).ok()) {
                values.insert(word.name.clone(), value);
            }
        }
        Rc::new(values)
    }

    /// The constants that a process uses, directly or not, in the order of the text.
    pub fn constants_of(&self, body: Body) -> Vec<&Constant> {
        let needed = self.needs_of(body);
        let all = self.syntax.constants.iter().enumerate();
        all.filter(|&(at, _)| needed.contains(&Item::Constant(at))).map(|(_, constant)| constant).collect()
    }

    /// What is wrong with the `for all` of a query.
    pub(crate) fn check_parameters(&self, query: &Query) -> Option<RawDiagnostic> {
        let (ending, parameters) = query.for_all.as_ref().map(|it| (it.place, &it.parameters))?;
        match query.question {
            Question::Assert { claim: Claim::Different, .. } => {
                let hint = "without `for all`, `!~` claims a difference at the values in the text";
                return Some(RawDiagnostic::error(ending, "`for all` goes with `~`, and not with `!~`").hint(hint));
            }
            Question::Assert { relation: Relation::Timed, .. } => {
                return Some(RawDiagnostic::error(ending, NOT_FOR_TIMED).hint("`timed` needs each delay as a number"));
            }
            Question::Assert { .. } | Question::Check { .. } | Question::Property { .. } => {}
        }
        if let Some(extra) = parameters.get(MOST_PARAMETERS) {
            let message = format!("there are more than {MOST_PARAMETERS} symbols, the limit");
            return Some(RawDiagnostic::error(extra.place, message));
        }
        for (at, Word { name, place }) in parameters.iter().enumerate() {
            if parameters[..at].iter().any(|earlier| earlier.name == *name) {
                return Some(RawDiagnostic::error(*place, format!("{} is named twice", quoted(name))));
            }
            if !self.constants.contains_key(name) {
                let error =
                    RawDiagnostic::error(*place, format!("{} is no constant, so it cannot be a symbol", quoted(name)));
                return Some(match self.constant_like(name) {
                    Some(near) => error.hint(format!("did you mean `{near}`?")).fix(*place, near),
                    None => {
                        error.hint(format!("give it any value first, as in {}", quoted(&format!("const {name} = 1"))))
                    }
                });
            }
        }
        None
    }

    /// The constant that a name may have been meant for: `lambda` for `λ`, or for `lamda`.
    fn constant_like(&self, name: &str) -> Option<&str> {
        let known = self.syntax.constants.iter().map(|constant| &*constant.word.name);
        let typeset = |name| Notation::Typeset.name(name, &[]);
        known.clone().find(|known| typeset(known) == typeset(name)).or_else(|| closest(name, known))
    }
}

pub const NOT_FOR_TIMED: &str = "`for all` is for `strong`, `weak` and `eds`, and not for `timed`";

impl Constant {
    pub fn name(&self) -> Name {
        self.word.name.clone()
    }

    /// Whether its definition mentions no other constant.
    pub fn is_plain(&self) -> bool {
        self.expression.as_ref().is_some_and(|expression| expression.words().is_empty())
    }
}

//! State labels: the model's own, and conditions that the user asks for.

use super::scope::{EvaluatedAt, Scope};
use super::{Compiled, Compiler};
use crate::Read;
use crate::description::{NamedTerm, Type};
use crate::expression::{Expression, Slot};
use crate::prism::lone_expression;
use crate::system::{StateLabel, ValueSpelling, Variable, VariableRole};
use crate::term::Identifier;
use sojourn_base::automaton::STATE_LABEL_MARK;
use sojourn_base::collections::{Interner, Map};
use sojourn_base::text::{Place, RawDiagnostic, cleaned, quoted, shortened};

const BUILT_IN: [(&str, VariableRole); 2] = [("init", VariableRole::IsInitial), ("deadlock", VariableRole::IsDeadlock)];

/// A label or a condition that is asked for.
pub(crate) struct Wish<'w> {
    pub text: &'w str,
    /// Its place, if it comes from an option line.
    pub place: Option<Place>,
    /// Whether it is a goal that might also have named an action.
    pub is_goal: bool,
}

impl<'d> Compiler<'d, '_> {
    pub(super) fn is_label(&self, name: &str) -> bool {
        self.defined_label(name).is_some()
            || BUILT_IN.iter().any(|(own, _)| *own == name)
            || (self.is_outer_label)(name)
    }

    fn defined_label(&self, name: &str) -> Option<&'d NamedTerm> {
        let is_it = |label: &&NamedTerm| {
            [&label.word.name, self.model.original_label(&label.word.name)].iter().any(|it| ***it == *name)
        };
        self.model.labels.iter().chain(self.more_labels).find(is_it)
    }

    pub(super) fn label_value(&mut self, word: &Identifier, scope: &Scope) -> Read<Compiled> {
        let labels = &self.model.labels;
        if scope.moment != EvaluatedAt::Question {
            return Err(
                RawDiagnostic::error(word.place, "a label cannot be used in the model itself").hint("a formula can")
            );
        } else if let Some(label) = self.defined_label(&word.name) {
            // A label of a property file may use other labels, and the variables of any module.
            if !labels.iter().any(|own| std::ptr::eq(own, label)) {
                let scope = &mut Scope::new(None, EvaluatedAt::Question);
                return self.inside(&label.word, |it| {
                    Ok(Compiled::One(it.typed(&label.body, Type::Bool, scope)?, Type::Bool))
                });
            }
            return self.condition_of(label).map(|condition| Compiled::One(condition, Type::Bool));
        }
        let role = match BUILT_IN.iter().find(|(own, _)| *own == &*word.name) {
            _ if (self.is_outer_label)(&word.name) => VariableRole::HasLabel,
            Some(&(_, role)) => role,
            None => {
                return Err(word.is_no("label", labels.iter().chain(self.more_labels).map(|label| &*label.word.name)));
            }
        };
        let variable = Variable {
            word: word.clone(),
            spelling: ValueSpelling::Truth,
            low: 0,
            high: 1,
            start: Some(0),
            role,
            owner: None,
        };
        let slot = match self.variables.iter().position(|known| known.role == role && known.word.name == word.name) {
            Some(at) => Slot::new(at),
            None => self.add_slot(variable)?,
        };
        Ok(Compiled::One(Expression::Slot(slot), Type::Bool))
    }

    fn condition_of(&mut self, label: &NamedTerm) -> Read<Expression> {
        self.typed(&label.body, Type::Bool, &mut Scope::new(None, EvaluatedAt::State))
    }

    pub(super) fn labels(&mut self, wishes: Option<&[Wish]>) -> Read<Vec<StateLabel>> {
        let (mut places, mut kept) = (Map::default(), Vec::new());
        for label @ NamedTerm { word, .. } in &self.model.labels {
            if let Some(first) = places.insert(&word.name, word.place) {
                return Err(word.repeats(first));
            } else if wishes.is_none() {
                kept.push(StateLabel {
                    name: self.model.original_label(&word.name).clone(),
                    place: Some(word.place),
                    condition: self.condition_of(label)?,
                });
            }
        }
        for wish in wishes.unwrap_or_default() {
            if self.reward_for(wish).is_some() {
                continue;
            }
            kept.push(self.wished(wish).map_err(|error| self.about(wish, error))?);
        }
        Ok(kept)
    }

    /// A label keeps its name, and a condition is named by its text.
    fn wished(&mut self, &Wish { text, place, .. }: &Wish) -> Read<StateLabel> {
        let start = place.map_or(Place::NOWHERE.start, |place| place.start);
        let (mut scope, name) = (Scope::new(None, EvaluatedAt::Question), cleaned(text.trim()));
        let bare = name.strip_prefix(STATE_LABEL_MARK).unwrap_or(&name);
        let bare = bare.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(bare);
        if self.is_label(bare) {
            let word = Identifier { name: bare.into(), place: Place { start, end: start } };
            let condition = self.label_value(&word, &scope)?.of_type(Type::Bool, word.place)?;
            return Ok(StateLabel { name: bare.into(), place, condition });
        }
        let condition = self.typed(&lone_expression(text, start)?, Type::Bool, &mut scope)?;
        Ok(StateLabel { name: name.into(), place, condition })
    }

    /// A hint that lists the labels and actions that the wish could have named.
    fn offer(&self, wish: &Wish) -> String {
        let labels = self.model.labels.iter().map(|label| &label.word.name);
        let actions = self.model.vectors.iter().filter(|_| wish.is_goal).filter_map(|it| self.model.action_of(it));
        let labels = labels.chain(self.model.rewards.iter().filter(|_| !wish.is_goal).map(|reward| &reward.word.name));
        let names: Vec<String> =
            Interner::from_iter(labels.chain(actions)).iter().take(50).map(|name| quoted(name)).collect();
        let known = if names.is_empty() { "it has no labels".into() } else { format!("it has {}", names.join(", ")) };
        format!("{}; a condition such as `x>0 & y=1` will do too", shortened(&known, 300))
    }

    /// Adds a hint to an error in a wish. A wish from outside the text has no place, so the message quotes it.
    fn about(&self, wish: &Wish, mut error: RawDiagnostic) -> RawDiagnostic {
        if wish.text.contains("=?") {
            error = error
                .hint("give only the condition, as `x=1` for `P=? [F x=1]`; `sojourn eval` takes whole properties");
        } else if wish.is_goal && self.model.rewards.iter().any(|reward| *reward.word.name == *wish.text) {
            error = error.hint(format!(
                "it is a reward; `sojourn eval` takes a property such as `R{{\"{}\"}}=? [S]`",
                wish.text
            ));
        } else if error.hint.is_none() && error.message.starts_with("there is no") {
            error = error.hint(self.offer(wish));
        }
        let is_outside = error.place.is_some_and(|place| place.start >= Place::NOWHERE.start);
        if is_outside && !error.message.contains(&quoted(wish.text)) {
            error.continued(&format!(", in {}", quoted(wish.text)))
        } else {
            error
        }
    }
}

//! The `label` and `reward` lines of a text: which states and actions their patterns match, and what those earn.

use crate::actions::with_data;
use crate::arithmetic::{Computed, Environment, Values};
use crate::program::{Program, suggestion};
use crate::syntax::{ActionSyntax, Arithmetic, Rule, Word};
use crate::term::TermId;
use sojourn_base::automaton::{Earning, Label, Name, STATE_LABEL_MARK, split_data};
use sojourn_base::collections::{Interner, Map};
use sojourn_base::number::{Q, parse_number};
use sojourn_base::text::{RawDiagnostic, quoted};
use std::rc::Rc;

/// The rules that have no mistake, by the name that their pattern starts with.
#[derive(Default)]
pub(crate) struct Annotations {
    /// The rewards and then the labels, as in [`Rewards::names`](sojourn_base::automaton::Rewards::names).
    pub names: Rc<[Name]>,
    of_processes: Map<Name, Vec<CheckedRule>>,
    of_actions: Map<Name, Vec<CheckedRule>>,
}

struct CheckedRule {
    /// Its position in [`Syntax::rules`](crate::syntax::Syntax::rules), and that of its reward among the names.
    rule: usize,
    reward: usize,
    /// The new names in its pattern, and their positions among the arguments.
    binders: (Vec<Word>, Vec<usize>),
}

/// What a state earns for each unit of time, and for leaving by some of its prefixes.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct StateEarnings {
    pub own: Earning,
    /// [`Label::REST`] stands for any delay.
    by_prefix: Vec<(Label, usize, Q)>,
    /// The call that the state goes by, if names tell states apart.
    pub name: Option<TermId>,
}

impl StateEarnings {
    /// A label that holds twice over is still one label.
    pub fn add_label(&mut self, position: usize) {
        self.own = std::mem::take(&mut self.own).max(&Earning::unit(position));
    }

    pub fn of_prefix(&self, label: &Label) -> Earning {
        let label = if label.is_timed() { &Label::REST } else { label };
        self.by_prefix.iter().filter(|(own, ..)| own == label).map(|(_, at, amount)| (*at, amount.clone())).collect()
    }
}

impl Program {
    /// Checks and indexes the rules. Several lines with one name add up.
    pub(crate) fn check_annotations(&self, diagnostics: &mut Vec<RawDiagnostic>) -> Annotations {
        let name = |rule: &Rule| match rule.amount {
            Some(_) => rule.name.clone(),
            None => format!("{STATE_LABEL_MARK}{}", rule.name).into(),
        };
        let (rewards, labels): (Vec<&Rule>, Vec<&Rule>) = self.syntax.rules.iter().partition(|it| it.amount.is_some());
        let names: Interner<Name> = rewards.into_iter().chain(labels).map(name).collect();
        let mut annotations = Annotations { names: names.iter().cloned().collect(), ..Annotations::default() };
        for (at, rule) in self.syntax.rules.iter().enumerate() {
            let (before, binders) = (diagnostics.len(), self.binders(&rule.pattern));
            let conditions = rule.condition.iter().flat_map(|condition| condition.expressions());
            let data = [&rule.pattern].into_iter().chain(&rule.prefix).flat_map(|action| &action.data);
            for expression in data.chain(conditions).chain(&rule.amount) {
                self.check_names(expression, &binders.0, usize::MAX, diagnostics);
            }
            let is_state = !rule.pattern.is_quoted && self.processes.contains_key(&rule.pattern.word.name);
            diagnostics.extend(if is_state { self.wrong_arguments(rule) } else { self.no_action(rule, diagnostics) });
            if diagnostics.len() == before {
                let reward = names.get_index_of(&name(rule)).expect("each rule has added its name");
                let index = if is_state { &mut annotations.of_processes } else { &mut annotations.of_actions };
                index.entry(rule.pattern.word.name.clone()).or_default().push(CheckedRule {
                    rule: at,
                    reward,
                    binders,
                });
            }
        }
        annotations
    }

    fn binders(&self, pattern: &ActionSyntax) -> (Vec<Word>, Vec<usize>) {
        let (mut words, mut positions) = (Vec::<Word>::new(), Vec::new());
        for (position, argument) in pattern.data.iter().enumerate() {
            if let Arithmetic::Name(name) = &argument.kind
                && !self.constants.contains_key(name)
                && (&**name == "_" || words.iter().all(|word| word.name != *name))
            {
                words.push(Word { name: name.clone(), place: argument.place });
                positions.push(position);
            }
        }
        (words, positions)
    }

    fn wrong_arguments(&self, Rule { pattern: ActionSyntax { word, data, .. }, .. }: &Rule) -> Option<RawDiagnostic> {
        let definition = &self.syntax.definitions[self.processes[&word.name]];
        let message = || format!("this does not match the arguments of {}", quoted(&definition.head()));
        (!data.is_empty() && data.len() != definition.parameters.len())
            .then(|| RawDiagnostic::error(word.place, message()).related(definition.word.place, "defined here"))
    }

    /// What is wrong with a pattern that names no definition.
    fn no_action(&self, rule: &Rule, earlier: &[RawDiagnostic]) -> Option<RawDiagnostic> {
        let Word { name, place } = &rule.pattern.word;
        let (may_be_action, is_action) = (rule.amount.is_some() && rule.prefix.is_none(), self.actions.contains(name));
        let error = |what: &str| RawDiagnostic::error(*place, format!("{} {what}", quoted(name)));
        if matches!(&**name, "tau" | "rate" | "delay") && !rule.pattern.is_quoted {
            let hint = format!("name the state that it leaves, as in `Busy . {name}: 1`");
            return Some(error("is no action that could earn").hint(hint));
        } else if is_action {
            let hint = "give the state after it a definition, and name that";
            return (!may_be_action).then(|| error("is an action, where a state is needed").hint(hint));
        }
        let error = error(if may_be_action { "is no process and no action" } else { "is no process" });
        let processes = self.syntax.definitions.iter().map(|definition| &*definition.word.name);
        let actions = self.actions.iter().filter(|_| may_be_action).map(|action| &**action);
        Some(match suggestion(name, processes.chain(actions), earlier) {
            Some(near) => error.hint(format!("did you mean `{near}`?")).fix(*place, near),
            None => error,
        })
    }

    /// If the rule matches these arguments: its amount, which is 1 for a label, and the prefix that it is about.
    fn apply(&self, checked: &CheckedRule, arguments: &[Q], values: &Values) -> Computed<Option<(Q, Option<Label>)>> {
        let (rule, (words, positions)) = (&self.syntax.rules[checked.rule], &checked.binders);
        if !rule.pattern.data.is_empty() && rule.pattern.data.len() != arguments.len() {
            return Ok(None);
        }
        let bound: Vec<Q> = positions.iter().map(|&at| arguments[at].clone()).collect();
        let scope = Environment::new(values, words, &bound);
        for (at, wanted) in rule.pattern.data.iter().enumerate().filter(|(at, _)| !positions.contains(at)) {
            if scope.value(wanted)? != arguments[at] {
                return Ok(None);
            }
        }
        if !rule.condition.as_ref().map_or(Ok(true), |condition| scope.holds(condition))? {
            return Ok(None);
        }
        let label = |ActionSyntax { word, data, is_quoted }: &ActionSyntax| match &*word.name {
            "tau" => Ok(Label::Tau),
            "rate" | "delay" if !is_quoted => Ok(Label::REST),
            _ => data
                .iter()
                .map(|it| scope.value(it))
                .collect::<Computed<Vec<Q>>>()
                .map(|data| Label::Action(with_data(&word.name, &data))),
        };
        let amount = rule.amount.as_ref().map_or(Ok(Q::ONE), |amount| scope.value(amount))?;
        Ok(Some((amount, rule.prefix.as_ref().map(label).transpose()?)))
    }

    /// Adds what the state earns for being a call of `process` with these arguments.
    pub(crate) fn add_earnings(
        &self,
        process: &Name,
        arguments: &[Q],
        values: &Values,
        earnings: &mut StateEarnings,
    ) -> Computed<()> {
        for checked in self.annotations.of_processes.get(process).into_iter().flatten() {
            let is_label = self.syntax.rules[checked.rule].amount.is_none();
            match self.apply(checked, arguments, values)? {
                Some((amount, Some(label))) => earnings.by_prefix.push((label, checked.reward, amount)),
                Some(_) if is_label => earnings.add_label(checked.reward),
                Some((amount, None)) => {
                    earnings.own = earnings.own.iter().cloned().chain([(checked.reward, amount)]).collect()
                }
                None => {}
            }
        }
        Ok(())
    }

    /// What an action earns each time that it happens.
    pub(crate) fn price(&self, action: &str, values: &Values) -> Computed<Earning> {
        let numbers = |(stem, data): (_, &str)| {
            Some((stem, data.split(", ").map(|it| parse_number(it).ok()).collect::<Option<_>>()?))
        };
        let mut amounts = Vec::new();
        for (name, data) in [(action, Vec::new())].into_iter().chain(split_data(action).and_then(numbers)) {
            for checked in self.annotations.of_actions.get(name).into_iter().flatten() {
                if data.is_empty() || !self.syntax.rules[checked.rule].pattern.is_quoted {
                    amounts.extend(self.apply(checked, &data, values)?.map(|(amount, _)| (checked.reward, amount)));
                }
            }
        }
        Ok(amounts.into_iter().collect())
    }

    /// The states that a name such as `Idle`, `Queue` or `Queue(3)` stands for, if it starts with that of a definition.
    pub fn state_pattern(&self, name: &str) -> Option<StatePattern> {
        let (stem, data) = split_data(name).map_or((name, None), |(stem, data)| (stem, Some(data)));
        let definition = *self.processes.get(stem)?;
        let number = |text: &str| parse_number(text.trim()).ok().or_else(|| self.values.get(text.trim()).cloned());
        let arguments: Option<Vec<Q>> =
            data.map_or(Some(None), |data| data.split(',').map(number).collect::<Option<_>>().map(Some))?;
        let fits =
            arguments.as_ref().is_none_or(|all| all.len() == self.syntax.definitions[definition].parameters.len());
        fits.then(|| StatePattern { label: format!("{STATE_LABEL_MARK}{name}").into(), definition, arguments })
    }
}

/// What tells states apart that are written alike, beside the labels and rewards of their text.
#[derive(Default)]
pub struct Distinctions {
    /// Each becomes a label.
    pub patterns: Vec<StatePattern>,
    /// Whether their names do, as `Won` and `Lost` for two states `0`.
    pub names: bool,
}

/// A label that a goal or a property asks for by naming a definition.
#[derive(Clone)]
pub struct StatePattern {
    pub(crate) label: Name,
    pub(crate) definition: usize,
    /// `None` matches all.
    pub(crate) arguments: Option<Vec<Q>>,
}

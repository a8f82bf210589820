//! What a name means where it stands.

use super::scope::{EvaluatedAt, Key, Meaning, Scope};
use super::{Compiled, Compiler};
use crate::Read;
use crate::description::{NamedTerm, Visibility};
use crate::term::Identifier;
use sojourn_base::text::{Place, RawDiagnostic, quoted};

impl<'d> Compiler<'d, '_> {
    pub(super) fn declare_names(&mut self, warnings: &mut Vec<RawDiagnostic>) -> Read<()> {
        let model = self.model;
        for constant in &model.constants {
            self.declare(None, &constant.word, Meaning::Constant(constant, None))?;
        }
        for definition in &model.definitions {
            self.declare(None, &definition.word, Meaning::Definition(definition))?;
        }
        for declared in &model.globals {
            self.declare(None, &declared.word, Meaning::Variable { declared, owner: None, slots: None })?;
        }
        for (at, module) in model.modules.iter().enumerate() {
            self.count(module.body.variables.len() + module.body.functions.len(), module.word.place)?;
            for declared in &module.body.variables {
                let entry = Meaning::Variable { declared, owner: Some(at), slots: None };
                if let Some(hidden) =
                    self.home(Some(at)).and_then(|_| self.names.get(&(None, declared.word.name.clone())))
                {
                    let message = format!(
                        "this {} hides a global one, which is the one that a goal means",
                        quoted(&declared.word.name)
                    );
                    warnings.push(
                        RawDiagnostic::warning(declared.word.place, message).related(hidden.place(), "the global one"),
                    );
                }
                self.declare(self.home(Some(at)), module.renamed(&declared.word), entry)?;
            }
            for function in &module.body.functions {
                self.declare(Some(at), &function.word, Meaning::Definition(function))?;
            }
        }
        Ok(())
    }

    /// The scope of a variable that `owner` declares: that module in JANI, and global (`None`) in PRISM.
    pub(super) fn home(&self, owner: Option<usize>) -> Option<usize> {
        owner.filter(|_| self.model.visibility == Visibility::Owner)
    }

    pub(super) fn declare(&mut self, module: Option<usize>, word: &Identifier, entry: Meaning<'d>) -> Read<()> {
        match self.names.insert((module, word.name.clone()), entry) {
            Some(first) => Err(word.repeats(first.place())),
            None => Ok(()),
        }
    }

    /// Resolves a name, after the module's renaming. Formulas are expanded before renaming, so their names are exempt.
    pub(super) fn key(&self, word: &Identifier, scope: &Scope) -> Read<Key> {
        let is_formula = matches!(self.names.get(&(None, word.name.clone())), Some(Meaning::Definition(_)));
        let word = scope.module.filter(|_| !is_formula).map_or(word, |at| self.model.modules[at].renamed(word));
        let key = |module| Some((module, word.name.clone())).filter(|key| self.names.contains_key(key));
        if let Some(key) = key(scope.module).or_else(|| key(None)) {
            return Ok(key);
        }
        let is_question = scope.moment == EvaluatedAt::Question;
        let mut locals = (0..self.model.modules.len()).filter(|_| is_question).filter_map(|at| key(Some(at)));
        match (locals.next(), locals.next()) {
            (Some(only), None) => Ok(only),
            (Some(_), Some(_)) => Err(RawDiagnostic::error(
                word.place,
                format!("several automata have a variable {}", quoted(&word.name)),
            )),
            _ => {
                let visible =
                    self.names.keys().filter(|(module, _)| is_question || module.is_none() || *module == scope.module);
                let labels = self
                    .model
                    .labels
                    .iter()
                    .chain(self.more_labels)
                    .filter(|_| is_question)
                    .map(|label| &*label.word.name);
                let kind = if is_question { "label, variable or constant" } else { "variable, constant or formula" };
                Err(word.is_no(kind, visible.map(|(_, name)| &**name).chain(labels)))
            }
        }
    }

    /// The value of a name, or of a call if it has `arguments`.
    pub(super) fn named(
        &mut self,
        word: &Identifier,
        arguments: Option<Vec<Compiled>>,
        scope: &mut Scope,
    ) -> Read<Compiled> {
        if let Some((_, value)) = scope.bound.iter().rfind(|(name, _)| arguments.is_none() && *name == word.name) {
            return self.copy(value.clone(), word.place);
        }
        let key = match self.key(word, scope) {
            Ok(key) => key,
            Err(error) => {
                // A label may go without quotes, even one such as `Queue(3)`.
                let data: Option<Vec<String>> = arguments.iter().flatten().map(Compiled::spelt).collect();
                let name = data.map(|data| {
                    if data.is_empty() {
                        word.name.clone()
                    } else {
                        format!("{}({})", word.name, data.join(", ")).into()
                    }
                });
                return match name.filter(|name| scope.moment == EvaluatedAt::Question && self.is_label(name)) {
                    Some(name) => self.label_value(&Identifier { name, place: word.place }, scope),
                    None if arguments.is_some() => Err(word.is_no("function", FUNCTIONS)),
                    None => Err(error),
                };
            }
        };
        match (self.names[&key].clone(), arguments) {
            (Meaning::Definition(definition), arguments) => {
                let module = if self.model.visibility == Visibility::Owner { key.0 } else { scope.module };
                self.call(definition, arguments.unwrap_or_default(), word.place, Scope::new(module, scope.moment))
            }
            (_, Some(_)) => Err(word.is_no("function", FUNCTIONS)),
            (Meaning::Constant(_, Some(value)), _) => self.copy(value, word.place),
            (Meaning::Constant(constant, None), _) => self.constant(constant),
            (Meaning::Variable { .. }, _) if scope.moment == EvaluatedAt::Start => Err(RawDiagnostic::error(
                word.place,
                format!("{} is a variable, where a constant is needed", quoted(&word.name)),
            )),
            (Meaning::Variable { slots: Some(slots), declared, .. }, _)
                if !declared.is_transient || scope.moment == EvaluatedAt::Transition =>
            {
                self.copy(slots, word.place)
            }
            (Meaning::Variable { declared, owner, .. }, _) => self.transient(declared, owner, word.place, scope.moment),
        }
    }

    pub(super) fn call(
        &mut self,
        definition: &NamedTerm,
        arguments: Vec<Compiled>,
        place: Place,
        mut scope: Scope,
    ) -> Read<Compiled> {
        let NamedTerm { word, parameters, body } = definition;
        if arguments.len() != parameters.len() {
            let message =
                format!("{} has {} parameters, and not {}", quoted(&word.name), parameters.len(), arguments.len());
            return Err(RawDiagnostic::error(place, message).related(word.place, "its definition"));
        }
        scope.bound = parameters.iter().map(|parameter| parameter.name.clone()).zip(arguments).collect();
        self.inside(word, |compiler| compiler.value(body, &mut scope))
    }

    /// Runs `work`, which expands the definition `defined`. Fails if the definition is recursive.
    pub(super) fn inside(
        &mut self,
        defined: &Identifier,
        work: impl FnOnce(&mut Self) -> Read<Compiled>,
    ) -> Read<Compiled> {
        if self.open.contains(&defined.place) {
            let message = format!("{} is defined by itself, which is not supported", quoted(&defined.name));
            return Err(RawDiagnostic::error(defined.place, message));
        }
        self.open.push(defined.place);
        self.used.insert(defined.place);
        let value = work(self);
        self.open.pop();
        value
    }

    /// A mistake in a formula or a constant that nothing needs is worth a warning.
    pub(super) fn check_unused(&mut self, warnings: &mut Vec<RawDiagnostic>) {
        let formulas = self.model.definitions.iter().filter(|it| it.parameters.is_empty()).map(|it| &it.word);
        for word in self.model.constants.iter().map(|constant| &constant.word).chain(formulas) {
            if self.used.contains(&word.place) {
                continue;
            }
            let checked = self.named(word, None, &mut Scope::new(None, EvaluatedAt::State));
            if let Some(error) = checked.err().filter(|_| std::mem::take(&mut self.missing).is_empty()) {
                warnings.push(RawDiagnostic::warning(
                    error.place,
                    format!("{}; the model does not need this", error.message),
                ));
            }
        }
    }
}

/// PRISM's built-in functions.
pub(super) const FUNCTIONS: [&str; 8] = ["min", "max", "floor", "ceil", "round", "pow", "mod", "log"];

//! A parsed file whose names are resolved and whose constants have their values.

use crate::annotations::Annotations;
use crate::arithmetic::{Environment, Values};
use crate::formula::FormulaScope;
use crate::given::Given;
use crate::syntax::{Body, ExpressionSyntax, Head, Process, Syntax, SyntaxNode, Word};
use sojourn_base::automaton::{Name, StateLabels};
use sojourn_base::collections::{Interner, Map};
use sojourn_base::number::Q;
use sojourn_base::text::{RawDiagnostic, closest, quoted};
use std::rc::Rc;

/// The line that makes a text's state labels facts about states, as in another tool's file, instead of offers.
pub const LABELS_ARE_FACTS: &str = "#| labels: facts";

/// Past this many errors, suggestions are not worth their time.
const MAX_SUGGESTIONS: usize = 100;

pub struct Program {
    /// The file, and after it each extra process on a line of its own.
    pub text: String,
    /// Definitions with an error have no body, and queries with one are left out.
    pub syntax: Syntax,
    pub values: Rc<Values>,
    /// The extra processes; `None` for one with an error.
    pub extras: Vec<Option<Body>>,
    pub(crate) processes: Map<Name, usize>,
    pub(crate) constants: Map<Name, usize>,
    /// Present if the text is the answer to an exercise.
    pub given: Option<Rc<Given>>,
    /// See [`Syntax::actions`].
    pub actions: Interner<Name>,
    /// See [`Syntax::stems`].
    pub(crate) stems: Interner<Name>,
    pub(crate) has_fixed_delays: bool,
    pub(crate) annotations: Annotations,
    pub formulas: FormulaScope,
}

impl Program {
    pub(crate) fn new(
        text: String,
        syntax: Syntax,
        extras: Vec<Option<Body>>,
        given: Option<&Rc<Given>>,
        diagnostics: &mut Vec<RawDiagnostic>,
    ) -> Program {
        let (values, processes, constants) = Default::default();
        let has_fixed_delays = syntax.nodes.iter().any(|node| matches!(node.kind, Process::Prefix(Head::Delay(_), _)));
        let (actions, stems) = (syntax.actions(), syntax.stems());
        let mut program = Program {
            text,
            syntax,
            values,
            extras,
            processes,
            constants,
            given: given.cloned(),
            actions,
            stems,
            has_fixed_delays,
            annotations: Annotations::default(),
            formulas: FormulaScope::default(),
        };
        if let Some(given) = given {
            program.syntax.queries.clear();
            let mut values = given.values.clone();
            for own in &program.syntax.constants {
                values.remove(&own.word.name);
            }
            program.values = Rc::new(values);
        }
        program.evaluate_constants(diagnostics);
        program.resolve(diagnostics);
        program.annotations = program.check_annotations(diagnostics);
        program.formulas = program.read_formulas(diagnostics);
        if let Some(given) = given {
            program.check_answer(given, diagnostics);
        }
        program
    }

    /// Whether the text's state labels are facts or offers.
    pub fn state_labels(&self) -> StateLabels {
        let is_the_line = |(at, _)| {
            let line = self.text[at..].split(['\n', '\r']).next().unwrap_or_default();
            line.split_whitespace().collect::<String>() == LABELS_ARE_FACTS.replace(' ', "")
        };
        if self.text.match_indices("#|").any(is_the_line) { StateLabels::Facts } else { StateLabels::Offers }
    }

    /// The name and body of the process that a file stands for when none is named: `Main`, or its only model.
    pub fn main(&self) -> Result<(String, Option<Body>), RawDiagnostic> {
        let definitions = &self.syntax.definitions;
        let outermost = definitions.iter().zip(self.outermost_definitions());
        let models: Vec<_> = outermost.filter_map(|(definition, is_model)| is_model.then_some(definition)).collect();
        let main = match (self.processes.get("Main"), &models[..]) {
            (Some(&at), _) => &definitions[at],
            (None, [only]) => only,
            (None, []) => {
                definitions.first().ok_or_else(|| RawDiagnostic::error(None, "the file defines no process"))?
            }
            (None, [first, ..]) => {
                return Err(RawDiagnostic::error(None, "the file has several models, and none is called `Main`")
                    .hint(format!("name one after the file's name, as in `model.soj:{}`", first.word.name)));
            }
        };
        if !main.parameters.is_empty() {
            let call = format!("{}({})", main.word.name, vec!["0"; main.parameters.len()].join(", "));
            return Err(RawDiagnostic::error(main.word.place, format!("{} needs arguments", quoted(&main.word.name)))
                .hint(format!("give them after the file's name, as in `'model.soj:{call}'`")));
        }
        Ok((main.word.name.to_string(), main.body))
    }

    /// The value of an expression. `None` if it has an error or mentions a process parameter.
    pub(crate) fn constant_value(&self, expression: &ExpressionSyntax) -> Option<Q> {
        Environment::new(&self.values, &[], &[]).value(expression).ok()
    }

    fn evaluate_constants(&mut self, diagnostics: &mut Vec<RawDiagnostic>) {
        let words = self.syntax.constants.iter().map(|constant| &constant.word);
        let (constants, ambiguous) = index(words.collect(), diagnostics);
        self.constants = constants;
        for (position, constant) in self.syntax.constants.iter().enumerate() {
            let Some(expression) = &constant.expression else { continue };
            self.check_names(expression, &[], position, diagnostics);
            match Environment::new(&self.values, &[], &[]).value(expression) {
                Ok(_) if ambiguous[position] => {}
                Ok(value) => drop(Rc::make_mut(&mut self.values).insert(constant.word.name.clone(), value)),
                Err(diagnostic) => diagnostics.extend(diagnostic),
            }
        }
    }

    fn resolve(&mut self, diagnostics: &mut Vec<RawDiagnostic>) {
        let words = self.syntax.definitions.iter().map(|definition| &definition.word);
        let (processes, ambiguous) = index(words.collect(), diagnostics);
        self.processes = processes;
        let mut sound_definitions = Vec::new();
        for (definition, ambiguous) in self.syntax.definitions.iter().zip(ambiguous) {
            let repeats = index(definition.parameters.iter().collect(), diagnostics).1.contains(&true);
            let is_sound =
                |&body: &Body| self.is_sound(body, &definition.parameters, diagnostics) && !ambiguous && !repeats;
            sound_definitions.push(definition.body.filter(is_sound));
        }
        let mut is_sound = |&body: &Body| self.is_sound(body, &[], diagnostics);
        let mut queries = Vec::new();
        for query in &self.syntax.queries {
            // Every process is looked at, so that all its errors are reported.
            let unsound = query.question.processes().iter().filter(|body| !is_sound(body)).count();
            if unsound == 0 {
                queries.push(query.clone());
            }
        }
        self.extras = self.extras.iter().map(|extra| extra.filter(&mut is_sound)).collect();
        queries.retain(|query| self.check_parameters(query).map(|error| diagnostics.push(error)).is_none());
        self.syntax.queries = queries;
        for (definition, body) in self.syntax.definitions.iter_mut().zip(sound_definitions) {
            definition.body = body;
        }
    }

    /// Reports the errors that a process has whatever its arguments are. True if there are none.
    fn is_sound(&self, body: Body, parameters: &[Word], diagnostics: &mut Vec<RawDiagnostic>) -> bool {
        let (before, mut is_whole) = (diagnostics.len(), true);
        for node in body.nodes().map(|id| &self.syntax.nodes[id]) {
            for expression in node.kind.expressions() {
                self.check_names(expression, parameters, usize::MAX, diagnostics);
            }
            if let Process::Call(word, arguments) = &node.kind
                && let Some(error) = self.check_call(node, word, arguments.len(), diagnostics)
            {
                // A context's call fails only through the reader's definition, which has an error of its own.
                let is_echo = self.context().is_some_and(|context| word.name == context.fill && !self.fits(context));
                diagnostics.extend((!is_echo).then_some(error));
                is_whole = false;
            }
            self.find_slips(node, parameters, diagnostics);
        }
        is_whole && !diagnostics[before..].iter().any(RawDiagnostic::is_error)
    }

    /// Reports the unknown names in an expression, which may use only the first `visible` constants.
    pub(crate) fn check_names(
        &self,
        expression: &ExpressionSyntax,
        parameters: &[Word],
        visible: usize,
        diagnostics: &mut Vec<RawDiagnostic>,
    ) {
        for Word { name, place } in expression.words() {
            if parameters.iter().any(|parameter| parameter.name == name) {
                continue;
            }
            match self.constants.get(&name) {
                Some(&position) if position < visible => {}
                Some(&position) => diagnostics.push(
                    RawDiagnostic::error(
                        place,
                        format!("the constant {} is used before it has a value", quoted(&name)),
                    )
                    .related(self.syntax.constants[position].word.place, "defined here")
                    .hint("a constant comes before the constants that use it"),
                ),
                // A constant of the exercise.
                None if self.values.contains_key(&name) => {}
                None => {
                    let diagnostic =
                        RawDiagnostic::error(place, format!("{} is no constant or parameter", quoted(&name)));
                    let known = parameters.iter().chain(self.syntax.constants.iter().map(|constant| &constant.word));
                    let known = known.map(|word| &*word.name);
                    diagnostics.push(match suggestion(&name, known, diagnostics) {
                        Some(near) => diagnostic.hint(format!("did you mean `{near}`?")).fix(place, near),
                        None => {
                            let meant =
                                (diagnostics.len() < MAX_SUGGESTIONS).then(|| self.hint_for_unbound(&name, place));
                            let plain = || format!("define it, as in {}", quoted(&format!("const {name} = 1")));
                            diagnostic.hint(meant.flatten().unwrap_or_else(plain))
                        }
                    });
                }
            }
        }
    }

    fn check_call(
        &self,
        node: &SyntaxNode,
        word @ Word { name, place }: &Word,
        arguments: usize,
        earlier: &[RawDiagnostic],
    ) -> Option<RawDiagnostic> {
        if let Some(&position) = self.processes.get(name) {
            let definition = &self.syntax.definitions[position];
            let wanted = definition.parameters.len();
            let plural = if wanted == 1 { "" } else { "s" };
            let message = || format!("{} takes {wanted} argument{plural}, but gets {arguments}", quoted(name));
            return (wanted != arguments && definition.body.is_some())
                .then(|| RawDiagnostic::error(node.place, message()).related(definition.word.place, "defined here"));
        }
        if let Some(refusal) = self.given.as_ref().and_then(|given| given.refusal(word)) {
            return Some(refusal);
        }
        let diagnostic = RawDiagnostic::error(*place, format!("{} is no process", quoted(name)));
        // In `B = b`, the `b` is no misspelt `B`.
        let others = self.syntax.definitions.iter().filter(|it| it.body.is_none_or(|body| body.place != node.place));
        let defined = others.map(|definition| &*definition.word.name);
        let keywords = ["flat", "when"].into_iter().filter(|_| arguments > 0);
        Some(if &**name == "O" || ["nil", "stop"].iter().any(|word| name.eq_ignore_ascii_case(word)) {
            diagnostic.hint("the process that does nothing is written `0`").fix(*place, "0")
        } else if let Some(near) = suggestion(name, defined.chain(keywords), earlier) {
            diagnostic.hint(format!("did you mean `{near}`?")).fix(*place, near)
        } else if arguments > 0 || name.starts_with(char::is_uppercase) {
            let stopping = format!("{} . 0", node.place.text(&self.text));
            diagnostic.hint(format!("define it, or, if it is an action, write {}", quoted(&stopping)))
        } else {
            diagnostic.hint(format!("did you mean {}?", quoted(&format!("{name} . 0")))).fix(place.after(), " . 0")
        })
    }
}

/// Finds each name's first position, and marks all positions of the names that have several.
pub(crate) fn index(words: Vec<&Word>, diagnostics: &mut Vec<RawDiagnostic>) -> (Map<Name, usize>, Vec<bool>) {
    let (mut positions, mut ambiguous) = (Map::default(), vec![false; words.len()]);
    for (position, word) in words.iter().enumerate() {
        let first = *positions.entry(word.name.clone()).or_insert(position);
        if first < position {
            (ambiguous[first], ambiguous[position]) = (true, true);
            let diagnostic = RawDiagnostic::error(word.place, format!("{} is defined twice", quoted(&word.name)));
            diagnostics.push(diagnostic.related(words[first].place, "first defined here"));
        }
    }
    (positions, ambiguous)
}

pub(crate) fn suggestion<'a>(
    name: &str,
    known: impl Iterator<Item = &'a str>,
    earlier: &[RawDiagnostic],
) -> Option<&'a str> {
    // `mu2` beside `mu1` is another name, and no misspelling.
    let stem = name.strip_suffix(|c: char| c.is_ascii_digit()).map(|_| name.trim_end_matches(char::is_numeric));
    let known = known.filter(|other| Some(other.trim_end_matches(char::is_numeric)) != stem);
    if earlier.len() < MAX_SUGGESTIONS { closest(name, known) } else { None }
}

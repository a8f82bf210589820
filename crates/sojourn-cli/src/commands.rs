//! The commands.

use crate::arguments::{CliCommand, Destination, Scheduling, Settings};
use crate::files;
use crate::grades::{self, GradeRow};
use crate::link;
use crate::sweep::{self, SweepPoint};
use serde::Serialize;
use sojourn::ReadingPurpose;
use sojourn::{
    Comparison, Diagnostic, EvalQuery, Evaluation, Format, MeasureQuery, Measures, Model, Relation, Run, Severity,
    Solutions, Source, StateMapping, file_kind,
};
use sojourn_exercise::{Exercise, ExerciseRules};
use sojourn_formats::FileKind;
use std::path::{Path, PathBuf};
use std::time::Instant;

/// What a command found. With `--json` its fields are printed beside the diagnostics.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Output {
    Results {
        results: Vec<Comparison>,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        values: Vec<Evaluation>,
    },
    Evaluated {
        values: Vec<Evaluation>,
        seconds: MeasuringSeconds,
    },
    Swept {
        points: Vec<SweepPoint>,
    },
    Size {
        states: usize,
        transitions: usize,
    },
    Solved {
        #[serde(flatten)]
        solutions: Solutions,
        #[serde(skip)]
        unknown: String,
    },
    Reduced(Reduced),
    Measured(Box<MeasureOutput>),
    Grades {
        grades: Vec<GradeRow>,
        #[serde(skip)]
        is_written: bool,
    },
    Link {
        link: String,
    },
    Failed {},
}

#[derive(Serialize)]
pub struct Reduced {
    /// `None` for a network whose product is past the limit on states.
    pub states_before: Option<usize>,
    pub states_after: Option<usize>,
    pub transitions_before: Option<usize>,
    pub transitions_after: Option<usize>,
    pub keeps: String,
    pub seconds: Seconds,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub map: Option<Vec<StateMapping>>,
}

#[derive(Serialize)]
pub struct Seconds {
    read: f64,
    minimize: f64,
}

#[derive(Serialize)]
pub struct MeasureOutput {
    #[serde(flatten)]
    pub measures: Measures,
    #[serde(skip)]
    pub query: MeasureQuery,
    seconds: MeasuringSeconds,
}

#[derive(Serialize)]
pub struct MeasuringSeconds {
    read: f64,
    measure: f64,
}

pub struct Invocation<'a> {
    pub run: Run<'a>,
    /// Counts the states of networks, so that its complaints about limits can be ignored.
    pub counter: Run<'a>,
    pub settings: &'a Settings,
    /// Is told the steps so far.
    pub watch: &'a dyn Fn(u64) -> bool,
    pub sources: Vec<Source>,
    /// The formulas of the command line, which diagnostics quote as they do files.
    pub formulas: Vec<Source>,
    /// Trouble with files, of which the run knows nothing.
    pub errors: Vec<Diagnostic>,
    /// The model that `-o -` has asked for.
    pub text: Option<String>,
}

impl Invocation<'_> {
    pub fn execute(&mut self, command: &CliCommand) -> Output {
        let fixed = self.run.options.constants.clone();
        let Some(mut valuations) = sweep::valuations(&fixed) else { return self.execute_once(command) };
        if !matches!(command, CliCommand::Measure { .. } | CliCommand::Eval { .. }) {
            valuations = Err("only `measure` and `eval` take a range of values for a constant".into());
        }
        let mut points = Vec::new();
        for constants in self.or_note(valuations).unwrap_or_default() {
            let others = fixed.iter().filter(|(name, _)| constants.iter().all(|(own, _)| own != name));
            self.run.options.constants = others.chain(&constants).cloned().collect();
            points.push(SweepPoint { constants, output: self.execute_once(command) });
            // A file that cannot be read is no better at the next point.
            if !self.errors.is_empty() {
                break;
            }
        }
        if points.iter().all(|point| matches!(point.output, Output::Failed {})) {
            Output::Failed {}
        } else {
            Output::Swept { points }
        }
    }

    fn execute_once(&mut self, command: &CliCommand) -> Output {
        match command {
            CliCommand::Check { files } => {
                let results = files.iter().flat_map(|file| self.check(file)).collect();
                Output::Results { results, values: std::mem::take(&mut self.run.values) }
            }
            CliCommand::Compare { left, right, relation, .. } => {
                let results =
                    self.load_both(left, right).map(|(left, right)| self.run.compare(&left, &right, *relation));
                Output::Results { results: results.unwrap_or_default(), values: Vec::new() }
            }
            CliCommand::Solve { left, right, unknown, relation } => {
                let pair = self.load_both(left, right);
                let found = pair.and_then(|(left, right)| self.run.solve(&left, &right, unknown, *relation));
                found.map_or(Output::Failed {}, |solutions| Output::Solved { solutions, unknown: unknown.clone() })
            }
            CliCommand::Compose { model, destination } => self.compose(model, destination).unwrap_or(Output::Failed {}),
            CliCommand::Minimize { model, relation, destination, map, .. } => {
                self.minimize(model, *relation, destination, *map).map_or(Output::Failed {}, Output::Reduced)
            }
            CliCommand::Measure { model, goal, within, only, scheduling: Scheduling { schedulers, steps } } => {
                let mut query = MeasureQuery::new(goal);
                (query.within, query.only, query.steps) = (within.clone(), *only, *steps);
                query.schedulers = schedulers.unwrap_or_default();
                self.measure(model, query).map_or(Output::Failed {}, |measured| Output::Measured(Box::new(measured)))
            }
            CliCommand::Eval {
                model,
                formulas,
                properties,
                per_state,
                scheduling: Scheduling { schedulers, steps },
            } => {
                let mut query = EvalQuery::new(formulas);
                (query.per_state, query.schedulers, query.steps) = (*per_state, schedulers.unwrap_or_default(), *steps);
                self.eval(model, properties.as_deref(), query).unwrap_or(Output::Failed {})
            }
            CliCommand::Grade { exercise, answers, target, fill, against, max_size, relation, output } => {
                let (target, max_states) = (target.clone(), self.settings.max_states());
                let rules = ExerciseRules {
                    target,
                    fill: fill.clone(),
                    against: against.clone(),
                    max_size: *max_size,
                    relation: *relation,
                    max_states,
                    secret: None,
                    explains: self.settings.evidence.then_some(true),
                };
                self.grade(exercise, rules, answers, output.as_deref().filter(|path| !files::is_stream(path)))
                    .unwrap_or(Output::Failed {})
            }
            CliCommand::Link { file, site } => {
                self.link(file, site).map_or(Output::Failed {}, |link| Output::Link { link })
            }
        }
    }

    fn or_note<T>(&mut self, result: Result<T, String>) -> Option<T> {
        result.map_err(|message| self.errors.push(Diagnostic::error(message))).ok()
    }

    /// Reads each file once, which lets both sides come from standard input.
    fn source(&mut self, path: &Path) -> Option<usize> {
        let name = files::name(path);
        self.sources.iter().position(|source| source.name() == name).or_else(|| {
            let bytes = self.or_note(files::read(path, files::MAX_BYTES))?;
            self.sources.push(self.run.decode(&name, bytes)?);
            Some(self.sources.len() - 1)
        })
    }

    fn check(&mut self, path: &Path) -> Vec<Comparison> {
        self.source(path).map_or_else(Vec::new, |index| self.run.check(&self.sources[index]))
    }

    fn load(&mut self, argument: &Path) -> Option<Model> {
        self.load_for(argument, ReadingPurpose::Anything)
    }

    fn load_for(&mut self, argument: &Path, purpose: ReadingPurpose) -> Option<Model> {
        let (path, process) = files::split_model(argument);
        let index = self.source(&path)?;
        self.run.load_for(&self.sources[index], process.as_deref(), purpose)
    }

    fn load_both(&mut self, left: &Path, right: &Path) -> Option<(Model, Model)> {
        let first = self.load(left);
        let second = if left == right { first.clone() } else { self.load(right) };
        first.zip(second)
    }

    /// Checks where a model is to be written before any work is done. Gives the format, unless that is the model's own.
    fn prepare(&mut self, model: &Path, destination: &Destination) -> Option<Option<Format>> {
        let Some(path) = &destination.output else { return Some(None) };
        self.or_note(files::check_output(path, [files::split_model(model).0.as_path()]))?;
        if destination.format.is_some() || files::is_stream(path) {
            return Some(destination.format);
        }
        self.or_note(files::format_of(path).map(Some))
    }

    fn write(&mut self, model: &Model, path: &Path, format: Format) -> Option<()> {
        let text = self.run.write(model, format)?;
        if files::is_stream(path) {
            self.text = Some(text);
            return Some(());
        }
        self.or_note(files::write(path, &text))
    }

    fn compose(&mut self, model: &Path, destination: &Destination) -> Option<Output> {
        let (format, model) = (self.prepare(model, destination)?, self.load(model)?);
        let (format, product) = (format.unwrap_or(model.format()), self.run.compose(&model)?);
        // JSON says which local states a global one has, and other tools compose JANI and PRISM themselves.
        if let Some(path) = &destination.output {
            let takes_network = matches!(format, Format::Json | Format::Jani | Format::Prism);
            self.write(if takes_network { &model } else { &product }, path, format)?;
        }
        self.run.size(&product).map(|(states, transitions)| Output::Size { states, transitions })
    }

    fn grade(
        &mut self,
        path: &Path,
        rules: ExerciseRules,
        answers: &[PathBuf],
        output: Option<&Path>,
    ) -> Option<Output> {
        let index = self.source(path)?;
        let exercise = Exercise::new(&self.sources[index], rules, &mut self.run)?;
        // The table of an earlier run is no answer, and neither is the file that standard output goes to.
        let own: Vec<&Path> =
            [path, Path::new("-")].into_iter().chain(output.filter(|it| grades::is_table(it))).collect();
        let answers = self.or_note(grades::answers_in(answers, &own))?;
        if let Some(output) = output {
            self.or_note(files::check_output(output, answers.iter().map(|answer| &*answer.path).chain([path])))?;
        }
        let grade = |answer| GradeRow::new(answer, &exercise, self.settings.budget, self.watch);
        let grades: Vec<GradeRow> = answers.into_iter().map(grade).collect();
        // If the file cannot be written, the grades are printed instead.
        let written = output.and_then(|path| self.or_note(files::write(path, &grades::csv_file(&grades))));
        Some(Output::Grades { grades, is_written: written.is_some() })
    }

    fn link(&mut self, path: &Path, site: &str) -> Option<String> {
        if !self.run.options.constants.is_empty() {
            return self.or_note(Err("a link holds the file as it is, so `--const` cannot be used".into()));
        }
        let bytes = self.or_note(files::read(path, files::MAX_BYTES))?;
        let source = self.run.decode(&files::name(path), bytes.clone())?;
        let view = match self.run.building(|_| file_kind(source.text()))? {
            FileKind::Soj | FileKind::Guarded => link::view_of_text(source.text()),
            FileKind::Foreign(_) => link::view_of_file(&path.file_name().unwrap_or_default().to_string_lossy(), &bytes),
        };
        let link = self.or_note(link::link(site, &view))?;
        if link.len() > link::LONGEST_LINK {
            let mut warning = Diagnostic::error(format!(
                "this link has {} characters, and mail and chat programs may cut it off",
                link.len()
            ));
            warning.severity = Severity::Warning;
            self.errors.push(warning);
        }
        Some(link)
    }

    fn measure(&mut self, model: &Path, query: MeasureQuery) -> Option<MeasureOutput> {
        let start = Instant::now();
        let model = self.load_for(model, ReadingPurpose::Goal(&query.goal))?;
        let read = start.elapsed().as_secs_f64();
        let measures = self.run.measure(&model, &query)?;
        let seconds = MeasuringSeconds { read, measure: start.elapsed().as_secs_f64() - read };
        Some(MeasureOutput { measures, query, seconds })
    }

    fn eval(&mut self, model: &Path, properties: Option<&Path>, mut query: EvalQuery) -> Option<Output> {
        let start = Instant::now();
        if let Some(path) = properties {
            query.properties = Some(self.source(path).map(|index| self.sources[index].clone())?);
        } else if let Some(path) =
            query.formulas.iter().find(|formula| formula.contains('.') && Path::new(formula).is_file())
        {
            return self.or_note(Err(format!("{path} is a file; give it as `--properties {path}`")));
        }
        let model = self.load_for(model, ReadingPurpose::Properties)?;
        let read = start.elapsed().as_secs_f64();
        self.formulas = query.sources();
        let values = self.run.eval(&model, &query)?;
        Some(Output::Evaluated {
            values,
            seconds: MeasuringSeconds { read, measure: start.elapsed().as_secs_f64() - read },
        })
    }

    fn minimize(&mut self, model: &Path, relation: Relation, destination: &Destination, map: bool) -> Option<Reduced> {
        let (format, start) = (self.prepare(model, destination)?, Instant::now());
        let model = self.load(model)?;
        // The text of a list of states takes more memory than its model, and only a diagnostic needs it.
        if matches!(model.format(), Format::Aut | Format::Drn) && self.run.diagnostics.is_empty() {
            self.sources.clear();
        }
        let read = start.elapsed().as_secs_f64();
        let reduction = self.run.minimize(&model, relation)?;
        let seconds = Seconds { read, minimize: start.elapsed().as_secs_f64() - read };
        if let Some(path) = &destination.output {
            self.write(reduction.after(), path, format.unwrap_or(model.format()))?;
        }
        let (states_before, transitions_before) = self.counter.size(&model).unzip();
        let (states_after, transitions_after) = self.counter.size(reduction.after()).unzip();
        let map = map.then(|| self.run.state_map(&reduction)).flatten();
        Some(Reduced {
            states_before,
            states_after,
            transitions_before,
            transitions_after,
            keeps: reduction.keeps(),
            seconds,
            map,
        })
    }
}

//! A run: options, a count of work, and the diagnostics so far.

use crate::{Comparison, Diagnostic, Evaluation, Options, Report, Source};
use sojourn_base::budget::Meter;
use sojourn_base::collections::{Set, Sorting};
use sojourn_base::text::{RawDiagnostic, Severity, closest, quoted};
use sojourn_formats::TauSearch;

/// Past this many diagnostics for one source, more would only be noise.
const MOST_DIAGNOSTICS: usize = 200;

/// Does the work, and collects the diagnostics. A method that gives `None` has added an error that says why.
///
/// ```
/// use sojourn::{Options, Relation, Run, Source};
///
/// let mut run = Run::new(Options::default());
/// let model = run.load(&Source::new("", "P = a . tau . b . P"), None).unwrap();
/// let reduced = run.minimize(&model, Relation::Weak).unwrap();
/// assert_eq!(run.size(reduced.after()), Some((2, 2)));
/// ```
pub struct Run<'a> {
    #[doc(hidden)]
    pub options: Options,
    #[doc(hidden)]
    pub meter: Meter<'a>,
    /// Whether its user can set options, and so may be advised to.
    pub(crate) has_options: bool,
    pub(crate) tau_search: TauSearch,
    /// The constants that the options set but no source so far has, each with its error. `None` before any source.
    untaken: Option<Vec<(String, RawDiagnostic)>>,
    /// Those of the texts that have been checked.
    #[doc(hidden)]
    pub values: Vec<Evaluation>,
    #[doc(hidden)]
    pub diagnostics: Vec<Diagnostic>,
}

impl<'a> Run<'a> {
    /// A run that cannot be watched or stopped.
    pub fn new(options: Options) -> Run<'a> {
        Run::with_meter(Meter::new(options.max_states, None), options)
    }

    /// A run that tells `progress` the steps so far, every few milliseconds, and stops for good once it returns false.
    pub fn with_progress(options: Options, progress: &'a dyn Fn(u64) -> bool) -> Run<'a> {
        Run::with_meter(Meter::new(options.max_states, Some(progress)), options)
    }

    fn with_meter(meter: Meter<'a>, options: Options) -> Run<'a> {
        Run {
            options,
            meter,
            has_options: true,
            tau_search: TauSearch::default(),
            untaken: None,
            values: Vec::new(),
            diagnostics: Vec::new(),
        }
    }

    /// A run whose diagnostics advise no options, since their reader cannot set any.
    #[doc(hidden)]
    pub fn with_fixed_options(options: Options, progress: &'a dyn Fn(u64) -> bool) -> Run<'a> {
        Run { has_options: false, ..Run::with_progress(options, progress) }
    }

    /// Ends the run, with these results, the values of the properties that it has checked, and all its diagnostics.
    pub fn report(mut self, results: Vec<Comparison>) -> Report {
        if let TauSearch::Missed(warning) = std::mem::take(&mut self.tau_search) {
            self.note_unplaced(&warning);
        }
        // After an error, a source may not have been read far enough to find all its constants.
        if self.diagnostics.iter().all(|it| it.severity != Severity::Error) {
            for (_, error) in self.untaken.take().unwrap_or_default() {
                self.note_unplaced(&error);
            }
        }
        Report { results, values: self.values, diagnostics: self.diagnostics }
    }

    /// Notes the constants of a source. It is enough that one source of a run has a constant that the options set.
    pub(crate) fn take_constants<'n>(&mut self, names: impl Iterator<Item = &'n str>) {
        let names: Vec<&str> = names.collect();
        let error = |(name, _): &(String, String)| {
            let error = RawDiagnostic::error(
                None,
                format!("{} is given a value, but no model has such a constant", quoted(name)),
            );
            match closest(name, names.iter().copied()) {
                Some(near) => (name.clone(), error.hint(format!("did you mean {}?", quoted(near)))),
                None => (name.clone(), error),
            }
        };
        let untaken = self.untaken.get_or_insert_with(|| self.options.constants.iter().map(error).collect());
        untaken.retain(|(name, _)| !names.contains(&name.as_str()));
    }

    #[doc(hidden)]
    pub fn note(&mut self, mut diagnostics: Vec<RawDiagnostic>, source: &Source) {
        diagnostics.iter_mut().filter(|_| self.has_options).for_each(RawDiagnostic::advise_option);
        let mut seen = Set::default();
        diagnostics.retain(|diagnostic| seen.insert((diagnostic.place, diagnostic.message.clone())));
        if diagnostics.len() > MOST_DIAGNOSTICS {
            diagnostics.order_by_key(|diagnostic| !diagnostic.is_error());
            diagnostics.truncate(MOST_DIAGNOSTICS);
            diagnostics
                .push(RawDiagnostic::warning(None, format!("only the first {MOST_DIAGNOSTICS} diagnostics are shown")));
        }
        diagnostics.order_by_key(|diagnostic| diagnostic.place.map_or(usize::MAX, |place| place.start));
        for diagnostic in diagnostics.iter().map(|diagnostic| Diagnostic::new(diagnostic, source)) {
            if !self.diagnostics.contains(&diagnostic) {
                self.diagnostics.push(diagnostic);
            }
        }
    }

    #[doc(hidden)]
    pub fn note_unplaced(&mut self, diagnostic: &RawDiagnostic) {
        self.note(vec![diagnostic.clone()], &Source::new("", ""));
    }

    #[doc(hidden)]
    pub fn building<T>(&mut self, work: impl FnOnce(&mut Meter<'a>) -> Result<T, RawDiagnostic>) -> Option<T> {
        self.meter
            .within(self.options.building_budget(), work)
            .map_err(|diagnostic| self.note_unplaced(&diagnostic))
            .ok()
    }
}

//! Reading properties for one model, and evaluating them on it.

use crate::{Closed, Model, Run, Source};
use sojourn_base::automaton::{Name, STATE_LABEL_MARK, State};
use sojourn_base::budget::Meter;
use sojourn_base::text::{Place, RawDiagnostic};
use sojourn_measures::{Checker, Goal, WIDTH};
use sojourn_prism_jani::property::{Formula, Properties, PropertyRequest, PropertyText, SlotFact, Vocabulary};
use sojourn_properties::{Evaluator, FormulaValues, NoValue};
use std::rc::Rc;

/// The texts that properties are read from. They share one range of places, in which the model's source comes first.
pub(crate) struct PropertySources<'s> {
    /// Each with the place where it starts.
    all: Vec<(usize, &'s Source)>,
    file: Option<PropertyText<'s>>,
    formulas: Vec<PropertyText<'s>>,
}

impl<'s> PropertySources<'s> {
    pub fn new(model: Option<&'s Source>, file: Option<&'s Source>, formulas: &'s [Source]) -> PropertySources<'s> {
        let mut all = Vec::from_iter(model.map(|source| (0, source)));
        let mut add = |source: &'s Source| {
            let start = all.last().map_or(0, |(start, last)| start + last.text().len() + 1);
            all.push((start, source));
            PropertyText { text: source.text(), start }
        };
        PropertySources { file: file.map(&mut add), formulas: formulas.iter().map(add).collect(), all }
    }

    /// For the formula of a `check` or an `assert`.
    pub fn inside(source: &'s Source, formula: Place) -> PropertySources<'s> {
        let formulas = vec![PropertyText { text: formula.text(source.text()), start: formula.start }];
        PropertySources { all: vec![(0, source)], file: None, formulas }
    }

    /// Whether it is one of the formulas that were given apart from any file.
    pub fn is_formula(&self, source: &Source) -> bool {
        self.formulas.iter().any(|formula| std::ptr::eq(formula.text, source.text()))
    }

    /// The source that a place lies in, and the place within that.
    pub fn locate(&self, place: Place) -> Option<(&'s Source, Place)> {
        let &(start, source) = self.all.iter().rfind(|(start, _)| *start <= place.start)?;
        (place.end - start <= source.text().len())
            .then(|| (source, Place { start: place.start - start, end: place.end - start }))
    }

    /// The diagnostic with the places that it has in its own source.
    fn localised(&self, mistake: &RawDiagnostic) -> (RawDiagnostic, Option<&'s Source>) {
        let (source, place) = mistake.place.and_then(|place| self.locate(place)).unzip();
        let beside = |part: &Option<(Place, String)>| {
            let (place, text) = part.clone()?;
            self.locate(place)
                .filter(|(own, _)| source.is_some_and(|it| std::ptr::eq(*own, it)))
                .map(|(_, it)| (it, text))
        };
        let mut moved = RawDiagnostic::error(place, &mistake.message).option_hint(mistake.option_hint);
        if let Some(hint) = &mistake.hint {
            moved = moved.hint(hint);
        }
        if let Some((place, what)) = beside(&mistake.related) {
            moved = moved.related(place, what);
        }
        if let Some((place, replacement)) = beside(&mistake.fix) {
            moved = moved.fix(place, replacement);
        }
        (moved, source)
    }
}

/// Properties, with the model that has all the labels which they name.
pub(crate) struct Asking {
    pub model: Model,
    pub properties: Properties,
}

impl Run<'_> {
    pub(crate) fn read_properties(
        &mut self,
        model: &Model,
        sources: &PropertySources,
        counts_steps: bool,
    ) -> Option<Asking> {
        let (vocabulary, constants) = (model.vocabulary(), self.options.constants.clone());
        let known = Goal::known_to(&model.network);
        let [labels, actions] = [true, false].map(|is_label| {
            Vec::from_iter(known.iter().filter(|goal| goal.is_label() == is_label).map(|goal| Name::from(goal.name())))
        });
        let has_label =
            |name: &str| known.contains(&Goal(format!("{STATE_LABEL_MARK}{name}").into())) || model.has_state(name);
        let request = PropertyRequest {
            file: sources.file,
            formulas: &sources.formulas,
            constants: &constants,
            has_label: &has_label,
            labels: &labels,
            rewards: &model.reward_names(),
            actions: &actions,
            counts_steps,
        };
        let properties = self.meter.within(self.options.building_budget(), |meter| vocabulary.read(&request, meter));
        let properties = properties.map_err(|mistake| self.note_in(&mistake, sources)).ok()?;
        self.take_constants(properties.constants.iter().map(|name| &**name));
        let named = properties.facts.iter().filter_map(|(_, fact)| match fact {
            SlotFact::Label(name) if !labels.contains(name) => Some(&**name),
            _ => None,
        });
        Some(Asking { model: self.with_state_labels(model, &Vec::from_iter(named))?, properties })
    }

    pub(crate) fn note_in(&mut self, mistake: &RawDiagnostic, sources: &PropertySources) {
        let (mistake, source) = sources.localised(mistake);
        self.note(vec![mistake], source.unwrap_or(&Source::new("", "")));
    }
}

impl Asking {
    /// The value from the start and from these `states`, and how wide its intervals may be. A comparison that an interval
    /// does not settle gets `budget` steps for an exact value.
    pub fn evaluate(
        &self,
        formula: &Formula,
        closed: &Closed,
        checker: Checker,
        states: &[State],
        budget: u64,
        meter: &mut Meter,
    ) -> Result<(FormulaValues, f64), NoValue> {
        let mut evaluator = Evaluator {
            checker,
            properties: &self.properties,
            assign: &|state, slots| closed.assign(state, slots),
            name: &|state| closed.name(state),
            lost_rewards: &self.model.lost_rewards,
            budget,
            width: WIDTH,
            meter,
        };
        Ok((evaluator.evaluate(formula, states)?, evaluator.width))
    }
}

impl Model {
    fn vocabulary(&self) -> Rc<Vocabulary> {
        match (&self.guarded, &self.process) {
            (Some(text), _) => Rc::clone(&text.vocabulary),
            (None, Some((program, _))) => Rc::new(Vocabulary::of_constants(program.values.iter())),
            (None, None) => Rc::default(),
        }
    }

    /// In the order of the text, even those that have been lost.
    fn reward_names(&self) -> Vec<Name> {
        match &self.guarded {
            Some(text) => text.vocabulary.rewards().cloned().collect(),
            None => self.network.rewards().proper_names().cloned().collect(),
        }
    }

    /// Whether a property counts steps, unless it is told otherwise. A `.soj` model without delays is a DTMC or an MDP.
    #[doc(hidden)]
    pub fn is_discrete(&self) -> bool {
        self.model_type.map_or(!self.network.has_time(), |own| !own.is_continuous())
    }
}

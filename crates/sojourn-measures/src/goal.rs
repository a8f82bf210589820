//! The goal of a measure, such as the target of reachability: doing an action, or being in a state with a label.

use sojourn_base::automaton::{Automaton, Label, Name, Network, STATE_LABEL_MARK, split_data};
use sojourn_base::collections::Interner;
use sojourn_base::text::{RawDiagnostic, cleaned, closest, quoted, shortened};

/// A list of names in a hint is cut off after so many characters.
const LONGEST_LIST: usize = 300;

/// The data of a goal that is an action with any data, as in `get(…)`.
const ANY_DATA: &str = "…";

/// The name of an action, or of the self-loop that stands for a state label, such as `@goal`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Goal(pub Name);

impl Goal {
    pub fn is_label(&self) -> bool {
        self.0.starts_with(STATE_LABEL_MARK)
    }

    /// The name without the `@` of a state label.
    pub fn name(&self) -> &str {
        self.0.strip_prefix(STATE_LABEL_MARK).unwrap_or(&self.0)
    }

    pub fn is(&self, label: &Label) -> bool {
        let covers = |action: &str| match (split_data(&self.0), split_data(action)) {
            (Some((own, ANY_DATA)), Some((stem, _))) => own == stem,
            _ => false,
        };
        label.action().is_some_and(|action| *action == self.0 || covers(action))
    }

    /// For an action with data: the goal of doing it with any data.
    pub fn with_any_data(&self) -> Option<Goal> {
        let (stem, _) = split_data(&self.0).filter(|_| !self.is_label())?;
        Some(Goal(format!("{stem}({ANY_DATA})").into()))
    }

    pub fn of(label: &Label) -> Option<Goal> {
        label.action().cloned().map(Goal)
    }

    /// The actions and labels that the components know, whether or not a run can get to them.
    pub fn known_to(network: &Network) -> Interner<Goal> {
        let labels = network.rewards().names.iter().filter(|name| name.starts_with(STATE_LABEL_MARK));
        network.alphabet(Automaton::known_actions).into_iter().chain(labels.cloned()).map(Goal).collect()
    }

    /// Looks up a name that a user typed. If an action and a label share it, the label is `@name`. Where
    /// there are only `get(0)` and `get(1)`, the name `get` stands for both.
    pub fn named(name: &str, known: &Interner<Goal>) -> Result<Goal, RawDiagnostic> {
        let name = cleaned(name);
        let unquoted = name.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(name.trim());
        for spelling in [&*name, unquoted] {
            for full in [spelling.to_string(), format!("{STATE_LABEL_MARK}{spelling}")] {
                if let Some(goal) = known.get(&Goal(full.into())) {
                    return Ok(goal.clone());
                }
            }
        }
        let stem =
            split_data(unquoted).filter(|(_, data)| [ANY_DATA, "..."].contains(data)).map_or(unquoted, |it| it.0);
        let has_stem = |goal: &&Goal| split_data(&goal.0).is_some_and(|(own, _)| own == stem);
        if let Some(goal) = known.iter().find(has_stem).and_then(Goal::with_any_data) {
            return Ok(goal);
        }
        // `s(0,1)` is `s(0, 1)`.
        let packed = |name: &str| name.replace(", ", ",");
        if let Some(goal) = known.iter().find(|goal| packed(&goal.0) == packed(unquoted)) {
            return Ok(goal.clone());
        }
        if unquoted == "tau" {
            return Err(RawDiagnostic::error(None, "`tau` cannot be a goal, since nobody sees it").hint(listing(known)));
        }
        let error = RawDiagnostic::error(None, format!("the model has no action or label {}", quoted(&name)));
        let bare = unquoted.trim_start_matches(STATE_LABEL_MARK);
        if matches!(bare, "init" | "deadlock") {
            let option = "in a `.drn` file this label is kept only if `--labels` (`labels` in JavaScript) names it";
            return Err(error.option_hint(Some(option)));
        }
        Err(error.hint(match (closest(bare, known.iter().map(Goal::name)), nearest(bare, known)) {
            _ if split_data(bare).is_some() => listing(known),
            (Some(near), _) => format!("did you mean {}?", quoted(near)),
            (None, Some(near)) if known.len() > 1 => format!("the nearest is {}; {}", quoted(near), listing(known)),
            (None, _) => listing(known),
        }))
    }
}

/// The most similar name, however far that is.
fn nearest<'k>(name: &str, known: &'k Interner<Goal>) -> Option<&'k str> {
    let start = shortened(name, LONGEST_LIST);
    let likeness = |other: &&str| strsim::jaro_winkler(&start, &shortened(other, LONGEST_LIST));
    known.iter().take(2000).map(Goal::name).max_by(|one, other| likeness(one).total_cmp(&likeness(other)))
}

fn listing(known: &Interner<Goal>) -> String {
    let names: Vec<String> = known.iter().take(LONGEST_LIST).map(|goal| quoted(goal.name())).collect();
    if names.is_empty() {
        return "it has no actions and no labels at all".into();
    }
    format!("it has {}", shortened(&names.join(", "), LONGEST_LIST))
}

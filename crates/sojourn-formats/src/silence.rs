//! Tools disagree on which action is silent. This warns where a file and `--tau` may not mean what their user thinks.

use crate::Conventions;
use sojourn_base::automaton::{Label, Labels};
use sojourn_base::text::{Place, RawDiagnostic, closest, quoted};

/// What the reader has seen of silent actions in one file.
#[derive(Default)]
pub(crate) struct Sightings {
    /// Whether it has the action that `--tau` names.
    pub has_named: bool,
    /// Whether it has an action called `tau`.
    pub has_tau: bool,
    /// The first `i` that the format takes as visible.
    pub visible_i: Option<Place>,
    /// The first action that would be silent but for `--tau`.
    pub displaced: Option<Place>,
}

/// Whether any file of a run has the action that `--tau` names. One such file is enough.
#[derive(Default)]
pub enum TauSearch {
    #[default]
    NotBegun,
    /// No file so far has the action. Holds the warning to give if no later one does.
    Missed(RawDiagnostic),
    Found,
}

impl TauSearch {
    /// The result for a model whose labels are not at hand, so that the warning suggests no other action.
    pub fn of(named: &str, is_found: bool) -> TauSearch {
        if is_found { TauSearch::Found } else { TauSearch::Missed(no_match(named, &Labels::default())) }
    }

    pub fn add(&mut self, next: TauSearch) {
        if matches!(self, TauSearch::NotBegun) || matches!(next, TauSearch::Found) {
            *self = next;
        }
    }
}

impl Sightings {
    /// Adds the warnings about the file, given its text and all its labels.
    pub fn conclude(
        &self,
        text: &str,
        conventions: Conventions,
        labels: &Labels,
        warnings: &mut Vec<RawDiagnostic>,
    ) -> TauSearch {
        match conventions.tau {
            // With `--closed` all actions are silent, whatever they are called.
            _ if conventions.closed => TauSearch::NotBegun,
            None => {
                if let Some(place) = self.visible_i.filter(|_| !self.has_tau) {
                    let message = "this `i` is a visible action, though CADP and MERC call the silent one so";
                    warnings.push(RawDiagnostic::warning(place, message).option_hint(Some("`--tau i` hides it")));
                }
                TauSearch::NotBegun
            }
            // `--tau tau` asks for mCRL2's convention, which also fits a file without `tau`.
            Some("tau") => TauSearch::NotBegun,
            Some(named) => {
                // A file whose silent action is `i` may well have a visible `tau`.
                if let Some(place) = self.displaced.filter(|_| !(named == "i" && self.has_named)) {
                    let own = place.text(text);
                    let message = format!("`{own}` is now visible, since `--tau` names the only silent action");
                    warnings.push(RawDiagnostic::warning(place, message));
                }
                if self.has_named { TauSearch::Found } else { TauSearch::Missed(no_match(named, labels)) }
            }
        }
    }
}

fn no_match(named: &str, labels: &Labels) -> RawDiagnostic {
    let mut actions = Vec::new();
    for label in labels.iter() {
        if let (Label::Action(name), None) = (label, label.state_label()) {
            actions.push(&**name);
        }
    }
    let with_data = |name: &&str| name.strip_prefix(named).is_some_and(|rest| rest.starts_with(['(', ' ']));
    let warning = RawDiagnostic::warning(None, format!("no action matches {}, which `--tau` names", quoted(named)));
    if let Some(whole) = actions.iter().copied().find(with_data) {
        warning.hint(format!("it takes one whole action, such as {}", quoted(whole)))
    } else if let Some(near) = closest(named, actions.iter().copied()) {
        warning.hint(format!("did you mean {}?", quoted(near)))
    } else {
        warning.hint("it takes one whole action, and no list or pattern")
    }
}

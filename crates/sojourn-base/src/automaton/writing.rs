//! What all file writers share: the errors for what a format cannot express, and a way around one such limit.

use super::{Automaton, Builder, Earning, Label, LabelId, Name};
use crate::collections::{Interner, Map};
use crate::text::{RawDiagnostic, Read, is_stray_mark, quoted};
use std::rc::Rc;

pub fn cannot_hold(extension: &str, what: &str) -> RawDiagnostic {
    RawDiagnostic::error(None, format!("a `.{extension}` file cannot hold {what}"))
}

/// Refuses an action that would not be read back as itself: one that has the format's `silent` name, one that
/// `is_misread` in this format, or one with an unprintable character.
pub fn check_actions(
    extension: &str,
    automaton: &Automaton,
    silent: &str,
    is_misread: impl Fn(&str) -> bool,
) -> Read<()> {
    let is_unprintable = |c: char| c.is_control() && c != '\t' || is_stray_mark(c);
    for label in automaton.labels.iter() {
        if let Label::Action(name) = label
            && (&**name == silent || name.contains(is_unprintable) || is_misread(name))
            && automaton.uses(|used| used == label)
        {
            return Err(cannot_name(extension, name));
        }
    }
    Ok(())
}

pub fn cannot_name(extension: &str, action: &str) -> RawDiagnostic {
    // A space at either end would not show.
    let shown = if action.is_empty() || action.trim() != action { format!("\"{action}\"") } else { action.into() };
    cannot_hold(extension, &format!("a visible action called {}", quoted(&shown)))
}

/// The automaton in which a transition's source and label tell what it earns, as they must in a format whose rewards are
/// on guards and actions. Where they did not, it has a fresh action. Also gives each of those with its old label.
pub fn told_apart(automaton: &Rc<Automaton>) -> (Rc<Automaton>, Vec<(Name, Label)>) {
    if automaton.rewards.is_empty() {
        return (Rc::clone(automaton), Vec::new());
    }
    let (old, mut builder) = (&automaton.rewards, Builder::like(automaton));
    builder.rewards.names = old.names.clone();
    let (mut fresh, mut actions) = (Map::default(), Vec::new());
    for state in automaton.states() {
        let mut earnings = Map::<LabelId, Interner<&Earning>>::default();
        for transition in automaton.transitions(state) {
            let (label, earning) = (automaton.label_id(transition), old.of_transition(transition));
            let new = match earnings.entry(label).or_default().insert_full(earning).0 {
                0 => label,
                variant => *fresh.entry((label, variant)).or_insert_with(|| {
                    let stem = automaton.labels[label].to_string().replace(|c: char| !c.is_alphanumeric(), "_");
                    let names = (variant..).map(|number| Name::from(format!("{stem}_{number}")));
                    let mut free = names.filter(|name| builder.labels.find(&Label::Action(name.clone())).is_none());
                    let name = free.next().expect("there are names without end");
                    actions.push((name.clone(), automaton.labels[label].clone()));
                    builder.labels.intern(Label::Action(name))
                }),
            };
            builder.transition(new, automaton.branches(transition).iter().copied());
            builder.earn(earning);
        }
        builder.earn_in_state(old.of_state(state));
        builder.end_state();
    }
    (Rc::new(builder.finish(automaton.initial.clone())), actions)
}

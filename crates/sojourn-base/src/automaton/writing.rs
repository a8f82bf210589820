//! The errors that all file writers share, for what a format cannot express.

use super::{Automaton, Label};
use crate::text::{RawDiagnostic, Read, is_stray_mark, quoted};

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

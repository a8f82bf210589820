//! Picks the fix that a diagnostic offers, by trying it. A fix brings no other error, and a guess that has a rival is
//! not made. The search for a lost token follows Burke and Fisher: insert each kind of token before the error.

use crate::lexer::tokens;
use crate::parser::Parser;
use crate::program::Program;
use crate::syntax::Syntax;
use sojourn_base::text::{Place, RawDiagnostic, quoted};
use std::rc::Rc;

/// Trying a fix means parsing again, so only this many diagnostics get one, and only in texts up to this size.
const MOST_CURES: usize = 8;
const MOST_BYTES: usize = 100_000;
/// A lost token is looked for only in an item up to this size.
const MOST_ITEM_BYTES: usize = 2000;
/// If more insertions than this make an item parse, none is tried.
const MOST_CANDIDATES: usize = 10;
/// One fix mends up to this many mistakes that hide each other, such as the arrows of `a -> b -> P`.
const LONGEST_ROW: usize = 16;

/// A token that may be lost, with the spaces that it gets, and how many tokens before the error it may belong.
#[rustfmt::skip]
const LOST: [(&str, usize); 20] = [
    (" . ", 2), (" + ", 2), (" - ", 2), (" * ", 2), (" / ", 2), (" ||| ", 2), (" = ", 2), (" in ", 2), (", ", 2), (": ", 2),
    ("(", 30), (")", 30), ("{", 30), ("}", 30), (" |[", 30), ("]| ", 30),
    ("const ", 30), ("check ", 30), ("when", 30), ("hide ", 30),
];

type Edit = (Place, String);

/// A text, and all that is wrong with it.
pub(crate) struct Patient<'a> {
    pub text: &'a str,
    pub program: &'a Program,
    pub diagnostics: &'a [RawDiagnostic],
    /// Reads another text in the same way.
    pub read: &'a dyn Fn(&str, &mut Vec<RawDiagnostic>) -> Rc<Program>,
}

impl Patient<'_> {
    /// The diagnostics, each with a fix that has been tried, or with none.
    pub fn with_cures(&self) -> Vec<RawDiagnostic> {
        let mut tries = if self.text.len() <= MOST_BYTES { MOST_CURES } else { 0 };
        let mut all = self.diagnostics.to_vec();
        let mut moved = None;
        for diagnostic in &mut all {
            let (own, broken) = (diagnostic.take_fix(), self.broken_item(diagnostic));
            if diagnostic.place.is_some() && diagnostic.place == moved {
                continue;
            }
            if tries == 0 || own.is_none() && broken.is_none() {
                continue;
            }
            tries -= 1;
            if let Some((stray, (place, text))) = self.carried_bracket(diagnostic) {
                (*diagnostic, moved) = (diagnostic.clone().fix(place, text), Some(stray));
            } else if let Some((token, (place, text))) =
                broken.and_then(|(item, error)| self.lost_token(diagnostic, item, error))
            {
                let is_said = diagnostic.message.starts_with(&format!("expected {}", quoted(token)));
                if own.is_some() || diagnostic.hint.is_none() && !is_said {
                    *diagnostic = diagnostic.clone().hint(format!("is {} missing?", quoted(token)));
                }
                *diagnostic = diagnostic.clone().fix(place, text);
            } else if let Some((place, text)) = own.and_then(|edit| self.completed(diagnostic, edit)) {
                *diagnostic = diagnostic.clone().fix(place, text);
            }
        }
        all
    }

    /// For a syntax error: its item, and where in the text it starts.
    fn broken_item(&self, diagnostic: &RawDiagnostic) -> Option<(Place, usize)> {
        let error = diagnostic.place?;
        let item = self.program.syntax.extents.iter().find(|extent| extent.error == Some(error))?;
        (item.end - item.start <= MOST_ITEM_BYTES).then_some((Place { start: item.start, end: item.end }, error.start))
    }

    /// An editor closes a bracket by itself, and pushes that along if its user types on. For a line that ends with
    /// a bracket open: where it has got to, and the edit that brings it back.
    fn carried_bracket(&self, mistake: &RawDiagnostic) -> Option<(Place, Edit)> {
        let bracket =
            [")", "}"].into_iter().find(|it| mistake.message.starts_with(&format!("expected `{it}` after")))?;
        let gap = mistake.place?;
        let mut later = self.diagnostics.iter().filter_map(|it| it.place).filter(|it| it.start > gap.end);
        let stray = later.find(|place| self.text.get(place.start..place.end) == Some(bracket))?;
        let edit = (gap.to(stray), format!("{bracket}{}", &self.text[gap.start..stray.start]));
        self.is_harmless(mistake, &applied(self.text, &edit)).then_some((stray, edit))
    }

    /// The one token that mends the item, and the edit that puts it in.
    fn lost_token(&self, mistake: &RawDiagnostic, item: Place, error: usize) -> Option<(&'static str, Edit)> {
        let places: Vec<Place> = tokens(&self.text[..item.end], item.start).iter().map(|token| token.place).collect();
        // The error of `P a . 0` is at `P`, and the gap behind it.
        let last = places.partition_point(|place| place.start <= error).min(places.len() - 1);
        let mut candidates: Vec<(String, &str, Edit)> = Vec::new();
        for (token, reach) in LOST {
            for at in last.saturating_sub(reach)..=last {
                let gap = Place { start: if at == 0 { item.start } else { places[at - 1].end }, end: places[at].start };
                let (place, text) = insertion(self.text, gap, token, at == 0 || at + 1 == places.len());
                let cured = [&self.text[item.start..place.start], &text, &self.text[place.end..item.end]].concat();
                let spelling: String = cured.split_whitespace().collect();
                if is_one_item(&cured) && candidates.iter().all(|(known, ..)| *known != spelling) {
                    candidates.push((spelling, token.trim(), (place, text)));
                }
            }
        }
        if candidates.len() > MOST_CANDIDATES {
            return None;
        }
        candidates.retain(|(.., edit)| self.is_harmless(mistake, &applied(self.text, edit)));
        candidates.pop().filter(|_| candidates.is_empty()).map(|(_, token, edit)| (token, edit))
    }

    /// Whether the text has no new error or warning, and no new action that looks like something else.
    fn is_harmless(&self, mistake: &RawDiagnostic, cured: &str) -> bool {
        let mut left = Vec::new();
        let program = (self.read)(cured, &mut left);
        let is_odd = |action: &&str| program.processes.contains_key(*action) || ["rate", "delay"].contains(action);
        program.actions.iter().map(|action| &**action).filter(is_odd).all(|odd| self.program.actions.contains(odd))
            && self.news(mistake, left).iter().all(|new| !new.is_error() && new.fix.is_none())
    }

    /// The edit, with the fixes of the errors that it lays bare. `None` if an error would stay.
    fn completed(&self, mistake: &RawDiagnostic, first: Edit) -> Option<Edit> {
        // An insertion is a guess, and no further fix is built on one. A replacement translates what was meant.
        if first.0.start == first.0.end {
            return self.is_harmless(mistake, &applied(self.text, &first)).then_some(first);
        }
        let (mut cured, mut edit) = (self.text.to_owned(), first);
        // All edits so far lie between these many bytes at the start, and these many at the end.
        let (mut head, mut tail) = (usize::MAX, usize::MAX);
        for _ in 0..LONGEST_ROW {
            (head, tail) = (head.min(edit.0.start), tail.min(cured.len().checked_sub(edit.0.end)?));
            cured = applied(&cured, &edit);
            let mut left = Vec::new();
            (self.read)(&cured, &mut left);
            let Some(mut next) = self.news(mistake, left).into_iter().find(RawDiagnostic::is_error) else {
                return Some((
                    Place { start: head, end: self.text.len() - tail },
                    cured[head..cured.len() - tail].into(),
                ));
            };
            edit = next.take_fix().filter(|_| edit.0.start < edit.0.end)?;
        }
        None
    }

    /// Those of a cured text's diagnostics that this text lacks, apart from the `mistake` that was to be cured.
    fn news(&self, mistake: &RawDiagnostic, mut left: Vec<RawDiagnostic>) -> Vec<RawDiagnostic> {
        let mut others: Vec<&RawDiagnostic> = self.diagnostics.iter().collect();
        others.retain(|old| (old.place, &old.message) != (mistake.place, &mistake.message));
        for old in others {
            if let Some(at) = left.iter().rposition(|new| new.message == old.message) {
                left.remove(at);
            }
        }
        left
    }
}

fn applied(text: &str, (place, replacement): &Edit) -> String {
    [&text[..place.start], replacement, &text[place.end..]].concat()
}

/// The edit that puts a token into the gap between two others. Line ends and comments in the gap stay.
fn insertion(text: &str, gap: Place, token: &str, is_at_edge: bool) -> Edit {
    let (between, bare) = (gap.text(text), token.trim());
    let clings = matches!(bare, ")" | "}" | "]|" | "," | ":");
    if between.contains(|c| c != ' ') {
        return match clings {
            true => (Place { end: gap.start, ..gap }, bare.into()),
            false => (gap.after(), token.trim_start().into()),
        };
    }
    let spaced = match bare {
        ")" | "}" => format!("{bare}{between}"),
        "(" if text[..gap.start].ends_with(char::is_alphanumeric) => bare.into(),
        "when" if !text[gap.end..].starts_with('(') => format!("{between}when "),
        "(" | "{" | "when" | "hide" | "const" | "check" => format!("{between}{token}"),
        _ if is_at_edge => token.trim_end().into(),
        _ => token.into(),
    };
    (gap, spaced)
}

fn is_one_item(text: &str) -> bool {
    let (mut syntax, mut errors) = (Syntax::default(), Vec::new());
    Parser::new(text, 0, &mut syntax).file(&mut errors);
    errors.is_empty() && syntax.extents.len() == 1
}

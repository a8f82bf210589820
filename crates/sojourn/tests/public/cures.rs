//! Whether a fix is what was meant: each token of each course model is taken out in turn, and Fix is pressed.

use crate::files_in;
use crate::mistakes::cured;
use sojourn::{Diagnostic, Severity};
use sojourn_base::text::RawDiagnostic;
use std::ops::Range;

/// The errors that the editor shows at once, in its order.
fn errors(text: &str) -> Vec<Diagnostic> {
    let (mut run, mut found) = (sojourn::Run::new(sojourn::Options::default()), Vec::<RawDiagnostic>::new());
    sojourn_language::parse(text, &[], &mut found);
    run.note(found, &sojourn::Source::new("", text));
    run.diagnostics.into_iter().filter(|it| it.severity == Severity::Error).collect()
}

fn first_cure(text: &str) -> Option<String> {
    errors(text).iter().find_map(|error| cured(text, error))
}

/// The names, numbers and operators of a text without comments.
fn tokens(text: &str) -> Vec<Range<usize>> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let is_inside = |c: char| c.is_alphanumeric() || c == '_' || c == '\'' || c == '.' && first.is_ascii_digit();
        let operator = ["|||", "|[", "]|", "!~", "<=", ">=", "==", "!="].into_iter().find(|it| rest.starts_with(it));
        let word = rest.find(|c| !is_inside(c)).unwrap_or(rest.len());
        let length = operator.map_or(word.max(first.len_utf8()), str::len);
        tokens.extend((!first.is_whitespace()).then_some(at..at + length));
        at += length;
    }
    tokens
}

fn spelling(text: &str) -> Vec<&str> {
    tokens(text).into_iter().map(|token| &text[token]).collect()
}

#[test]
fn a_cure_gives_back_the_token_that_was_taken_out() {
    let (mut broken, mut offered, mut restored, mut astray) = (0, 0, 0, Vec::new());
    for file in files_in("../../tests/course") {
        let file = std::fs::read_to_string(file).unwrap();
        let original: String = file.lines().flat_map(|line| [line.split('#').next().unwrap(), "\n"]).collect();
        for token in tokens(&original) {
            let text = [&original[..token.start], " ", &original[token.end..]].concat();
            broken += usize::from(!errors(&text).is_empty());
            let row: Vec<String> = std::iter::successors(Some(text), |text| first_cure(text)).take(30).collect();
            for step in row.windows(2) {
                let (before, after) = (errors(&step[0]), errors(&step[1]));
                let is_old = |new: &Diagnostic| before.iter().any(|old| old.message == new.message);
                assert!(after.len() < before.len() && after.iter().all(is_old), "{}\n{}", step[0], step[1]);
            }
            let [_, first, ..] = &row[..] else { continue };
            offered += 1;
            restored += usize::from(spelling(first) == spelling(&original));
            let last = row.last().unwrap();
            if errors(last).is_empty() && spelling(last) != spelling(&original) {
                let changed = last.lines().zip(original.lines()).find(|(new, old)| spelling(new) != spelling(old));
                astray.push(format!("{:?} without {}", changed.unwrap(), &original[token]));
            }
        }
    }
    println!("{broken} texts have an error, {offered} get a cure, and the first restores {restored}");
    assert_eq!(astray, [""; 0]);
    assert!(3 * offered >= broken && 10 * restored >= 9 * offered, "{restored} of {offered}, among {broken}");
}

#[test]
fn a_cure_is_what_was_meant() {
    for (typed, meant) in [
        ("const mu = 3\nP = rate mu . a . P", "const mu = 3\nP = rate(mu) . a . P"),
        ("const d = 3\nP = delay d . a . delay 2 * d . P", "const d = 3\nP = delay(d) . a . delay(2 * d) . P"),
        ("P = a b . P", "P = a . b . P"),
        ("P = a . P b . P", "P = a . P + b . P"),
        ("P = a -> b -> P", "P = a . b . P"),
        ("M = a . (b . M + c . M\ncheck M, M)", "M = a . (b . M + c . M)\ncheck M, M"),
        ("P = a . {1/2: P + 1/2: 0}", "P = a . {1/2: P , 1/2: 0}"),
        ("P = a . {1/2: P; 1/2: 0}", "P = a . {1/2: P, 1/2: 0}"),
        ("P = exp(2) . P", "P = rate(2) . P"),
        ("P = a . O", "P = a . 0"),
        ("P = rate(2) P", "P = rate(2) . P"),
        ("P = rate(2 . P", "P = rate(2) . P"),
        ("p = 1/2\nP = a . {p: P, 1 - p: 0}", "const p = 1/2\nP = a . {p: P, 1 - p: 0}"),
    ] {
        assert_eq!(first_cure(typed).as_deref(), Some(meant));
    }
    for typed in
        ["A = a . A\nB = b . B\nBoth = A B", "P = a b . c d . P", "P = rate mu . P", "const mu1 = 1\nP = rate(mu2) . P"]
    {
        assert_eq!(first_cure(typed), None, "{typed}");
    }
}

//! What users read when they make a mistake. `tests/mistakes/` holds the inputs, parted by lines of `----`.

use crate::{check_with, errors, files_in, options, read};
use sojourn::{Diagnostic, Severity};

fn inputs(name: &str) -> Vec<String> {
    let file = files_in("tests/mistakes").into_iter().find(|file| file.ends_with(name)).unwrap();
    std::fs::read_to_string(file).unwrap().split("\n----\n").map(|input| input.trim_end().into()).collect()
}

pub fn cured(text: &str, diagnostic: &Diagnostic) -> Option<String> {
    let (fix, units) = (diagnostic.fix.as_ref()?, text.encode_utf16().collect::<Vec<u16>>());
    let [before, after] = [&units[..fix.location.start], &units[fix.location.end..]].map(String::from_utf16_lossy);
    Some(before + &fix.replacement + &after)
}

#[test]
fn in_the_language() {
    insta::assert_snapshot!(diagnosed("language.txt", "check P, P"));
}

#[test]
fn in_formulas() {
    insta::assert_snapshot!(diagnosed("formulas.txt", "P = a . put(1) . wait . rate(1) . P\ncheck P, P"));
}

/// `rest` follows each input.
fn diagnosed(name: &str, rest: &str) -> String {
    let mut page = String::new();
    for input in inputs(name) {
        let diagnostics = sojourn::check(&format!("{input}\n{rest}")).diagnostics;
        assert!(!diagnostics.is_empty() && diagnostics.iter().all(|each| each.location.is_some()), "{input}");
        page += &format!("{input}\n");
        for diagnostic in diagnostics {
            page += &format!("  => {diagnostic}\n");
            page.extend(
                diagnostic
                    .related
                    .iter()
                    .map(|r| format!("     {}:{}: {}\n", r.location.line, r.location.column, r.message)),
            );
            page.extend(cured(&input, &diagnostic).map(|cured| format!("     fix: {}\n", cured.replace('\n', "; "))));
        }
        page += "\n";
    }
    page
}

#[test]
fn in_other_tools_files() {
    insta::assert_snapshot!(refusals("files.txt"));
}

#[test]
fn in_prism_and_jani() {
    insta::assert_snapshot!(refusals("guarded.txt"));
}

fn refusals(name: &str) -> String {
    let mut page = String::new();
    for input in inputs(name) {
        let (model, diagnostics) = read(format!("{input}\n"));
        assert_eq!(model, None, "{input}");
        page += &format!("{}\n  => {}\n\n", input.replace('\n', " ⏎ "), diagnostics.join("\n  => "));
    }
    page
}

#[test]
fn a_parameter_that_outgrows_a_limit_is_named() {
    let text = "Q(k, n) = a . {1/2: Q(1 - k, n + 1), 1/2: 0}\ncheck Q(0, 0), Q(0, 0)";
    let report = check_with(text, options(|options| options.max_states = 500));
    let [only] = &errors(&report.diagnostics)[..] else { panic!("{:?}", report.diagnostics) };
    assert!(
        only.contains("the parameter `n` of `Q` may have no bound") && only.contains("more than 500 states"),
        "{only}"
    );
}

#[test]
fn a_large_counter_with_a_bound_is_not_taken_for_one_without() {
    for text in [
        "Q(n) = when(n < 40000) a . Q(n + 1)\nP = Q(0)",
        "Q(n) = rate(40000 - n) . Q(n + 1)\nP = Q(0)",
        "Q(n) = rate(1) . Q(n + 1) + when(n == 40000) tau . 0\nP = Q(0)",
        "Q(n) = a . Q(n + 1)\nR(n) = when(n < 40000) a . R(n + 1)\nP = Q(0) |[a]| R(0)",
    ] {
        assert_eq!(errors(&sojourn::check(&format!("{text}\nassert P !~strong 0")).diagnostics), [""; 0], "{text}");
    }
}

/// The examples, each with one slip of a kind that beginners make.
fn slips() -> Vec<String> {
    let swaps = [
        ("tau", "Tau"),
        ("rate(", "rat("),
        (" . ", " -> "),
        (" . 0", ""),
        (" . 0", " . nil"),
        (" + ", " "),
        (" = ", " := "),
        (", ", " ~ "),
        (", ", " ~eds "),
        ("check", "chek"),
        ("check", "assert"),
        ("rate(lambda)", "lambda"),
        ("1/2", "0,5"),
        ("1/2", ".5"),
        ("1/3", "0.33"),
        ("tau . {", "{"),
        ("flat(", "go . ("),
        ("Wait", "Wiat"),
        ("#", "//"),
    ];
    let files = files_in("../../examples").into_iter().flat_map(|section| files_in(section.to_str().unwrap()));
    let files = files.filter(|file| file.extension().is_some_and(|extension| extension == "soj"));
    let mut slips = Vec::new();
    for file in files.map(|file| std::fs::read_to_string(file).unwrap()) {
        let (_, text) = file.split_once("\n\n").unwrap();
        for (right, wrong) in swaps {
            let places = text.match_indices(right).take(3);
            slips.extend(places.map(|(at, _)| [&text[..at], wrong, &text[at + right.len()..]].concat()));
        }
    }
    slips
}

#[test]
fn every_cure_removes_its_mistake_and_brings_no_worse_one() {
    let mut kinds = std::collections::BTreeSet::new();
    for text in inputs("language.txt").into_iter().map(|input| input + "\ncheck P, P").chain(slips()) {
        let before = sojourn::check(&text).diagnostics;
        for diagnostic in &before {
            let Some(cured) = cured(&text, diagnostic) else { continue };
            let (after, line) = (sojourn::check(&cured).diagnostics, diagnostic.location.as_ref().unwrap().line);
            let is_new_error =
                |it: &&Diagnostic| it.severity == Severity::Error && before.iter().all(|old| old.message != it.message);
            let is_same = |it: &&Diagnostic| it.message == diagnostic.message && it.location == diagnostic.location;
            assert_eq!(after.iter().find(is_same).map(ToString::to_string), None, "{cured}");
            // A line may have had a second mistake, which the first one hid. That must have a cure too.
            let on_line =
                after.iter().filter(is_new_error).filter(|it| it.location.as_ref().is_none_or(|at| at.line == line));
            let worse: Vec<String> = on_line.filter(|it| it.fix.is_none()).map(ToString::to_string).collect();
            assert_eq!(worse, [""; 0], "{cured}");
            kinds.insert(diagnostic.hint.as_deref().unwrap_or_default().split('`').next().unwrap().to_owned());
        }
    }
    assert!(kinds.len() >= 19, "{kinds:#?}");
}

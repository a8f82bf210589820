//! The worked cases and the gallery: their verdicts, the verifier's word on each, and the story of each difference.

use crate::{assert_all_hold, check_with, errors, files_in, options};
use sojourn::Verdict;
use std::fs::read_to_string;

#[test]
fn every_worked_case_holds_and_is_verified() {
    let far_apart = files_in("../../bench/families").into_iter().filter(|file| file.ends_with("far-apart.soj"));
    for file in files_in("tests/cases").into_iter().chain(far_apart) {
        let text = read_to_string(&file).unwrap();
        let report = check_with(&text, options(|options| options.verify = true));
        assert_all_hold(&report, text.lines().filter(|line| line.starts_with("assert")).count());
        for result in report.results {
            assert_eq!(result.verified, Some(true), "{}:{}", file.display(), result.line);
        }
    }
}

#[test]
fn every_difference_has_its_story() {
    for file in files_in("tests/cases") {
        let report = check_with(&read_to_string(&file).unwrap(), options(|options| options.evidence = true));
        assert_all_hold(&report, report.results.len());
        let (different, equivalent): (Vec<_>, Vec<_>) =
            report.results.into_iter().partition(|result| result.verdict == Verdict::Different);
        assert!(equivalent.iter().all(|result| result.evidence.is_some()));
        let story = |result: sojourn::Comparison| {
            let sojourn::Explanation { summary, formula, .. } = result.explanation.unwrap();
            let formula = formula.map_or("no formula".into(), |it| format!("{}: {}, {}", it.text, it.left, it.right));
            format!("{} !~{} {}\n  {summary}\n  {formula}\n", result.left, result.relation, result.right)
        };
        let stories: String = different.into_iter().map(story).collect();
        insta::assert_snapshot!(file.file_stem().unwrap().to_str().unwrap(), stories, "");
    }
}

/// Each `check` of an example ends in `#=>` and the relations that hold.
#[test]
fn every_example_has_the_verdicts_that_it_states() {
    let files = files_in("../../examples").into_iter().flat_map(|section| files_in(section.to_str().unwrap()));
    for file in files.filter(|file| file.extension().is_some_and(|extension| extension == "soj")) {
        let text = read_to_string(&file).unwrap();
        let report = check_with(&text, options(|options| options.verify = true));
        assert_eq!(errors(&report.diagnostics), [""; 0]);
        assert!(report.diagnostics.is_empty() && !report.results.is_empty(), "{}", file.display());
        assert!(!report.values.iter().any(|it| it.fails() || it.is_open()), "{}", file.display());
        let has_formula = |result: &sojourn::Comparison| result.explanation.as_ref().unwrap().formula.is_some();
        assert!(report.results.iter().filter(|it| it.verdict == Verdict::Different).all(has_formula));
        for query in report.results.chunks(4) {
            let stated = text.lines().nth(query[0].line - 1).unwrap().split_once("#=> ").unwrap().1;
            let holding = query.iter().filter(|result| result.verdict == Verdict::Equivalent);
            let holding: Vec<String> = holding.map(|result| result.relation.to_string()).collect();
            assert_eq!(holding.join(" "), stated.replace("none", ""), "{}:{}", file.display(), query[0].line);
            assert!(
                query.iter().all(|result| result.verdict == Verdict::NotApplicable || result.verified == Some(true))
            );
        }
    }
}

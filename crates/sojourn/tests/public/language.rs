//! What the language means. Each assert compares a construct with the same thing spelt out.

use crate::{assert_all_hold, read};
use sojourn::Verdict;

#[test]
fn constructs_mean_what_they_spell_out() {
    let text = r#"
        const half = 1 / 2; const three = -(1 - 4)
        P = a . 0   Q = b . 0
        Pool(n) = when(n > 0) (P ||| Pool(n - 1))
        Safe(n) = when(n != 0 and not (n < 0 or n >= 9)) rate(1 / n) . 0
        größe' = λ . τ . größe'
        assert rate(1) . P + rate(1) . P ~strong rate(2) . P
        assert rate(6) . {1/3: P, 2/3: Q} ~strong rate(2) . P + rate(4) . Q
        assert rate(0) . P + a . {0: P, 1: Q} ~strong a . Q
        assert rate(0.25 + 1e-3 * 250) . 0 ~strong rate(half) . 0
        assert rate(three) . 0 ~strong rate(3) . 0
        assert Safe(0) ~strong 0
        assert Safe(2) ~strong rate(half) . 0
        assert Pool(2) ~strong a . a . 0
        assert hide {a} in a . 0 + rate(1) . Q ~strong tau . 0
        assert a . Q |[a]| a . P ~strong a . b . 0
        assert a . {half: P, half: 0} |[a]| a . {1/3: Q, 2/3: 0} ~strong a . {1/3: Q, 2/3: 0}
        assert c . flat(P ||| Q) ~strong c . (a . Q + b . P)
        assert in . out . check . rate . 0 ~strong "in" . "out" . "check" . "rate" . 0
        assert größe' ~strong "λ" . tau . größe'
        assert "a\"b" . 0 !~strong "a\\b" . 0"#;
    assert_all_hold(&sojourn::check(text), 15);
}

#[test]
fn functions_and_data_are_worked_out() {
    let text = r#"
        assert x(-2 ^ 2, 2 ^ 3 ^ 2, 2 ^ -2, 0 ^ 0, (-1) ^ 1000001) . 0 ~strong "x(-4, 512, 1/4, 1, -1)" . 0
        assert x(mod(7, -3), mod(7/2, 1), floor(-1/2), ceil(-1/2), min(3, 1, 2)) . 0 ~strong "x(-2, 1/2, -1, 0, 1)" . 0
        assert (rename {x -> y(7)} in x . x(1, 2) . 0) ~strong y(7) . y(7, 1, 2) . 0
        assert (rename {x -> y, x(1) -> z} in x(0) . x(1) . 0) ~strong y(0) . z . 0
        assert (hide {"x"} in x . x(1) . 0) ~strong tau . x(1) . 0
        assert (hide all but {} in a . "@goal" . 0) ~strong tau . "@goal" . 0
        assert sum i in 1..2: sum i in i..i: when((min(i, 5) > 1)) x(i) . 0 ~strong x(2) . 0
        assert a . 0 || interleave i in 1..2: a . b . 0 ~strong a . b . 0
        assert (rename {x -> "y"} in x(1) . x(2, 3) . 0) ~strong y . y . 0
        assert (par i in 1..0: a . 0) ~strong 0"#;
    assert_all_hold(&sojourn::check(text), 10);
}

#[test]
fn the_words_of_the_language_are_names_too() {
    let text = r#"
        const min = 2  const mod = min + 1  const floor = 1
        sum = par . interleave . block . rename . all . but . rate(mod) . par
        par = sum
        check in, in
        in = rename + block
        rename = hide
        all = 0  hide = all  block = 0  interleave = check(min) . 0
        assert sum ~strong "par" . "interleave" . "block" . "rename" . "all" . "but" . rate(3) . sum
        assert interleave ~strong "check(2)" . 0"#;
    let report = sojourn::check(text);
    assert_eq!((report.results.len(), report.diagnostics.len()), (6, 0));
    assert!(report.results.iter().all(|result| result.verdict == Verdict::Equivalent));
}

#[test]
fn in_a_text_without_data_a_name_covers_only_itself() {
    let text = r#"
        assert (hide {send} in "send(1)" . send . 0) ~strong "send(1)" . tau . 0
        assert "send(1)" . 0 |[send]| 0 ~strong "send(1)" . 0"#;
    assert_all_hold(&sojourn::check(text), 2);
    assert!(read(r#"Main = a . "send(1)" . 0"#).0.unwrap().contains(r#"Main a "send(1)" . 0"#));
}

#[test]
fn a_renamed_state_is_called_by_its_new_actions() {
    let (arrows, _) = read("Main = rename {get -> out(1)} in Cell\nCell = put . get . Cell");
    assert_eq!(arrows.unwrap(), "start Cell; Cell put out(1) . Cell; out(1) . Cell out(1) Cell");
}

#[test]
fn neither_a_family_nor_a_recursion_has_an_idle_component() {
    let definitions = "P = a . 0  Pool(n) = when(n > 0) (P ||| Pool(n - 1))  Row(n) = when(n > 1) Row(n - 1) || P";
    for (main, start) in [
        ("Pool(2)", "(P, P)"),
        ("Row(2)", "(P, P)"),
        ("P || (par i in 1..0: P)", "P"),
        ("interleave i in 1..3: when(i != 2) P", "(P, P)"),
        ("P ||| 0", "(P, 0)"),
    ] {
        let arrows = read(format!("{definitions}  Main = {main}")).0.unwrap();
        assert!(arrows.starts_with(&format!("start {start};")), "{arrows}");
    }
}

#[test]
fn line_ends_are_white_space_and_pasted_text_is_plain() {
    let text = "P = a . 0 assert 0 !~weak P assert (P) ~weak P assert \"a\u{a0}b\" . rate(1e–1) . 0 ~strong \"a b\" . rate(0.1) . 0";
    assert_all_hold(&sojourn::check(text), 3);
}

#[test]
fn a_state_is_a_term_and_keeps_its_name() {
    let (arrows, _) =
        read("Main = a . Q(2) + b . c . 0 + d . c . 0\nQ(n) = when(n > 1) e . Q(n - 1) + when(n == 1) f . Main");
    assert_eq!(
        arrows.unwrap(),
        "start Main; Main a Q(2); Main b c . 0; Main d c . 0; Q(1) f Main; Q(2) e Q(1); c . 0 c 0"
    );
}

#[test]
fn a_state_is_called_by_its_own_definition() {
    let (arrows, _) = read("Main = go . Team(1)\nTeam(k) = when(k == 1) Idle\nIdle = take . Idle");
    assert_eq!(arrows.unwrap(), "start Main; Idle take Idle; Main go Idle");
}

#[test]
fn a_mistake_spoils_only_the_queries_that_depend_on_it() {
    let report = sojourn::check(
        "P = a . 0\nBad = a . {1/2: 0}\nWorse = a . . 0\nassert Bad ~weak P\nassert P ~weak P\nassert Worse ~weak P",
    );
    assert_eq!(report.results.iter().map(|result| result.line).collect::<Vec<_>>(), [5]);
    assert_eq!(report.diagnostics.iter().map(|each| each.location.unwrap().line).collect::<Vec<_>>(), [2, 3]);
}

#[test]
fn offsets_count_utf16_units() {
    let text = "# 😀\nP = \"😀\" . Nope";
    let at = sojourn::check(text).diagnostics[0].location.unwrap();
    let units: Vec<u16> = text.encode_utf16().collect();
    assert_eq!((at.line, at.column, String::from_utf16(&units[at.start..at.end]).unwrap()), (2, 11, "Nope".into()));
}

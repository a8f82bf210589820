//! What the language means. Each assert compares a construct with the same thing spelt out.

use crate::{assert_all_hold, read};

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

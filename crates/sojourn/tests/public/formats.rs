//! Other tools' formats, with their pitfalls, and what cannot be written in them.

use crate::{options, read, read_with};
use sojourn::{Format, Options, Relation, Run, Source, Verdict};

pub fn drn(kind: &str, states: usize, body: &str) -> String {
    format!("@type: {kind}\n@parameters\n\n@reward_models\n\n@nr_states\n{states}\n@model\n{body}\n")
}

pub fn imca(transitions: &str) -> String {
    format!("#INITIALS\ns0\n#GOALS\ns1\n#TRANSITIONS\n{transitions}\n")
}

/// Each of the `warnings` is a piece of one diagnostic.
#[track_caller]
pub fn reads_with(text: &str, options: Options, arrows: &str, warnings: &[&str]) {
    let (found, diagnostics) = read_with(text, options);
    assert_eq!(found.as_deref(), Some(arrows), "{diagnostics:?}");
    assert_eq!(diagnostics.len(), warnings.len(), "{diagnostics:?}");
    assert!(diagnostics.iter().zip(warnings).all(|(said, piece)| said.contains(piece)), "{diagnostics:?}");
}

#[track_caller]
pub fn reads(text: &str, arrows: &str) {
    reads_with(text, Options::default(), arrows, &[]);
}

#[test]
fn the_first_choice_of_a_timed_state_is_its_race() {
    let body =
        "state 0 !5 init\naction __NOLABEL__\n0 : 2/5\n1 : 3/5\naction go\n1 : 1\nstate 1 !1 deadlock\naction 0\n1 : 1";
    reads(&drn("Markov Automaton", 2, body), "start 0; 0 go 1; 0 rate(2) 0; 0 rate(3) 1");
    reads(&drn("Markov Automaton", 2, &body.replace("go", "__NOLABEL__")), "start 0; 0 tau 1");
    reads(&drn("Markov Automaton", 2, &body.replace("go", "1")), "start 0; 0 tau 1");
    reads_with(&drn("Markov Automaton", 2, body), options(|o| o.closed = true), "start 0; 0 tau 1", &[]);
}

#[test]
fn a_ctmc_has_rates_and_its_row_is_trusted() {
    reads(
        &drn("CTMC", 2, "// valuation\nstate 0 !0.75001 init\n1 : 2.5e-1\n0 : 1/4\n1 : 0.25\nstate 1 !0"),
        "start 0; 0 rate(1/2) 1; 0 rate(1/4) 0",
    );
}

#[test]
fn labels_are_loops_apart_from_actions() {
    let text = drn("MDP", 1, "state 0 init go \"x > 1\" a[0]|!(b)\naction go\n0 : 1");
    reads(&text, "start 0; 0 @a[0]|!(b) 0; 0 @go 0; 0 @x > 1 0; 0 go 0");
    reads_with(
        &text,
        options(|o| (o.labels, o.closed) = (Some(vec!["go".into()]), true)),
        "start 0; 0 @go 0; 0 tau 0",
        &[],
    );
    let (model, said) = read_with(&text, options(|o| o.labels = Some(vec!["gone".into()])));
    assert!(model.is_none() && said[0].contains("`gone`"), "{said:?}");
}

#[test]
fn rounded_rows_are_scaled_or_snapped() {
    let thirds = drn("DTMC", 2, "state 0 init\n0 : 0.3333333333\n1 : 0.6666666666\nstate 1\n0 : 0.49999\n1 : 0.49999");
    reads_with(&thirds, Options::default(), "start 0; 0 tau 1/3:0 2/3:1; 1 tau 1/2:0 1/2:1", &["scaled"]);
    let race = drn("Markov Automaton", 2, "state 0 !3 init\n0 : 0.333333\n1 : 0.666667\nstate 1 !1 deadlock\n1 : 1");
    reads(&race, "start 0; 0 rate(2000001/1000000) 1; 0 rate(999999/1000000) 0");
    reads_with(&race, options(|o| o.snap = true), "start 0; 0 rate(1) 0; 0 rate(2) 1", &[]);
}

#[test]
fn several_initial_states_are_minimised_and_compared() {
    let mut run = Run::new(Options::default());
    let model = run
        .load(&Source::new("two", drn("MDP", 2, "state 0 init\naction a\n0 : 1\nstate 1 init\naction b\n1 : 1")), None)
        .unwrap();
    let reduced = run.minimize(&model, Relation::Weak).unwrap();
    assert_eq!(run.graph(reduced.after()).unwrap().initial.len(), 2);
    assert_eq!(run.compare(&model, reduced.after(), Some(Relation::Weak))[0].verdict, Verdict::Equivalent);
    let one = run.load(&Source::new("one", drn("MDP", 1, "state 0 init\naction a\n0 : 1")), None).unwrap();
    assert_eq!(run.compare(&model, &one, Some(Relation::Weak))[0].verdict, Verdict::Different);
}

#[test]
fn imca_has_rates_under_the_exclamation_mark() {
    let arrows = "start s0; 7 a s0; s0 rate(2) s1; s0 rate(3/2) 7; s1 @goal s1; s1 tau 9/10:s0 1/10:s1";
    reads(&imca("s0 !  \n* s1 2.0\n* 7 3/2\ns1 tau\n* s0 0.9\n* s1 0.1\n// note\n7 a\n* s0 1"), arrows);
    reads(&imca("s0 !\n* s1 2\ns1 b\n* s0 1\ns0 tau\n* s0 1"), "start s0; s0 tau s0");
}

#[test]
fn aut_labels_may_hold_anything() {
    reads(
        "des ( 0 , 4 , 2 )  \n(0, \"a(1, true)\", 1)\n(1, a, 0)\n(1,\"a\",0)\n(0, \"b|a\", 0)\n\u{4}junk",
        "start 0; 0 a(1, true) 1; 0 a|b 0; 1 a 0",
    );
}

#[test]
fn in_aut_a_bare_i_is_silent_unless_told_otherwise() {
    let text = "des (0, 3, 4)\n(0, i, 1)\n(1, \"i\", 2)\n(2, \"tau\", 3)";
    reads(text, "start 0; 0 tau 1; 1 i 2; 2 tau 3");
    reads_with(text, options(|o| o.tau = Some("i".into())), "start 0; 0 tau 1; 1 tau 2; 2 \"tau\" 3", &[]);
}

#[test]
fn aut_probabilities_belong_to_the_state_before_them() {
    reads("des(0 1 / 9 1,1,3)\n(0, a, 1 1/3 2)", "start 1/9:0 8/9:1; 0 a 1/3:1 2/3:2");
}

pub fn written(text: &str, format: Format) -> (Option<String>, String) {
    let mut run = Run::new(Options::default());
    let model = run.load(&Source::new("", text), None).unwrap();
    (run.write(&model, format), run.report(Vec::new()).diagnostics.iter().map(ToString::to_string).collect())
}

#[test]
fn nothing_is_written_that_means_something_else() {
    for (text, format, cause) in [
        ("P = delay(1) . 0", Format::Aut, "delay"),
        ("P = \"rate 2\" . 0", Format::Aut, "`rate 2`"),
        ("P = rate(1) . i . tau . P", Format::Aut, "`i`"),
        ("P = \"x \" . 0", Format::Aut, "`\"x \"`"),
        (r#"P = "say \"hi\"" . 0"#, Format::Aut, "say"),
        ("P = \"@init\" . P", Format::Drn, "`init`"),
        ("P = delay(1) . 0", Format::Drn, "delay"),
        ("P = \"7\" . 0", Format::Drn, "`7`"),
        ("des (0 1/2 1, 1, 2)\n(0, a, 1)", Format::Drn, "distribution"),
    ] {
        let (file, said) = written(text, format);
        assert!(file.is_none() && said.starts_with("error") && said.contains(cause), "{said}");
    }
    let (file, said) = written("P = a . 0 ||| rate(1) . 0", Format::Aut);
    assert!(file.is_some() && said.starts_with("warning") && said.contains("loses its components"), "{said}");
}

#[test]
fn labels_and_deadlocks_come_back_from_drn() {
    let file = written(&imca("s0 !\n* s1 2"), Format::Drn).0.unwrap();
    assert!(file.contains("deadlock") && !file.contains("@goal"), "{file}");
    assert_eq!(read(file).0.unwrap(), "start 0; 0 rate(2) 1; 1 @goal 1");
}

#[test]
fn init_and_deadlock_in_other_letters_are_labels_unless_the_file_shouts() {
    reads(&drn("DTMC", 1, "state 0 init Init Deadlock\n0 : 1"), "start 0; 0 @Deadlock 0; 0 @Init 0; 0 tau 0");
    reads(&drn("DTMC", 1, "state 0 INIT DEADLOCK\n0 : 1"), "start 0");
}

#[test]
fn a_cut_that_no_count_shows_gets_a_warning() {
    let text = "@type: MDP\n@nr_states\n2\n@nr_choices\n2\n@model\nstate 0 init\n1 : 1\nstate 1\n";
    reads_with(text, Options::default(), "start 0; 0 tau 1", &["cut off"]);
    reads_with(&imca("s1 a\n* s0 1"), Options::default(), "start s0", &["cut off"]);
}

#[test]
fn imca_may_have_storms_comments_and_layout() {
    let text = "#INITIALS // start\ns0\n#GOALS\n#TRANSITIONS\ns0 ! * s0 2 * s1 1 // lambda = 2\n";
    reads(text, "start s0; s0 rate(1) s1; s0 rate(2) s0");
    reads("Main=a.0\n#transitions\nQ=a.0", "start Main; Main a 0");
}

#[test]
fn tau_may_name_a_multi_action() {
    reads_with("des (0, 1, 2)\n(0, \"b|a\", 1)", options(|o| o.tau = Some("b|a".into())), "start 0; 0 tau 1", &[]);
}

#[test]
fn closing_a_network_flattens_it_only_if_it_must_and_then_says_so() {
    for (rest, verdict, warnings) in [("0", Verdict::Equivalent, 0), ("a . 0", Verdict::Different, 1)] {
        let text = format!("A = rate(2) . rate(3) . 0 ||| rate(1) . {rest}\nB = rate(6/5) . 0 ||| rate(1) . {rest}");
        let (mut run, source) = (Run::new(options(|o| o.closed = true)), Source::new("", text));
        let [left, right] = ["A", "B"].map(|name| run.load(&source, Some(name)).unwrap());
        assert_eq!(run.compare(&left, &right, Some(Relation::Eds))[0].verdict, verdict);
        assert_eq!(run.report(Vec::new()).diagnostics.len(), warnings);
    }
}

#[test]
fn dropping_labels_keeps_the_components_and_a_check_refuses_it() {
    let text =
        "A = a . 0 + \"@x\" . A + \"@y\" . A\nL = rate(2) . rate(2) . 0 ||| A\nR = rate(1) . 0 ||| A\ncheck L, R";
    let (mut run, source) = (Run::new(options(|o| o.labels = Some(vec!["x".into()]))), Source::new("", text));
    let [left, right] = ["L", "R"].map(|name| run.load(&source, Some(name)).unwrap());
    assert_eq!(run.compare(&left, &right, Some(Relation::Eds))[0].verdict, Verdict::Equivalent);
    assert!(run.graph(&left).unwrap().transitions.iter().all(|arrow| arrow.label != "@y"));
    assert!(run.check(&source).is_empty());
}

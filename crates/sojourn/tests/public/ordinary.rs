//! Files in PRISM's language and JANI as people and tools write them.

use crate::prism::verdict;
use crate::read;
use sojourn::{Options, Relation, Run, Source, Verdict};

#[track_caller]
fn arrows(text: &str) -> String {
    let (arrows, said) = read(text);
    arrows.unwrap_or_else(|| panic!("{said:?}"))
}

#[track_caller]
fn holds(declarations: &str, claim: &str) {
    let with = |guard: &str| arrows(&format!("{declarations} module M x : [0..1]; [a] {guard} -> true; endmodule"));
    assert_eq!([with(claim), with(&format!("!({claim})"))], ["start x=0; x=0 a x=0", "start x=0"], "{claim}");
}

fn jani(model_type: &str, edges: &str) -> String {
    format!(
        r#"{{"jani-version": 1, "name": "m", "type": "{model_type}", "actions": [{{"name": "go"}}],
        "variables": [{{"name": "x", "type": "int", "initial-value": 0}}],
        "automata": [{{"name": "A", "locations": [{{"name": "l"}}], "initial-locations": ["l"], "edges": [{edges}]}}],
        "system": {{"elements": [{{"automaton": "A"}}]}}}}"#
    )
}

/// From `x=0` to this value.
fn edge(members: &str, value: &str) -> String {
    format!(
        r#"{{"location": "l", {members} "guard": {{"exp": {{"op": "=", "left": "x", "right": 0}}}},
        "destinations": [{{"location": "l", "assignments": [{{"ref": "x", "value": {value}}}]}}]}}"#
    )
}

#[test]
fn a_value_that_is_a_fraction_is_computed_however_it_comes_about() {
    holds("mdp", "ceil(log(8,2))=3 & floor(log(1000,10))=3 & log(8,4)=1.5 & pow(4,1.5)=8 & pow(8/27,-1/3)=1.5");
    holds("mdp const double L = log(10,2);", "ceil(L)=4 & floor(2*L+x)=6 & L>3.32 & min(L,3)=3 & pow(x+2,0.5)<1.5");
    holds("mdp", "max(1)=1 & 2*5%3=4 & -7%3=2");
}

#[test]
fn an_irrational_value_gets_a_decimal_for_its_place() {
    let text = "ctmc const double r = 2*pow(2,1.5); module M k : [0..1]; [] k=0 -> r : (k'=1); endmodule";
    let mut run = Run::new(Options::default());
    assert!(run.load(&Source::new("", text), None).is_none());
    assert!(run.report(Vec::new()).diagnostics[0].to_string().contains("write 2.82842712474619"));
    // No floats can tell that this is just 3.
    let close = read("mdp module M k : [0..ceil(log(8,10)/log(2,10))]; endmodule");
    assert!(close.0.is_none() && close.1[0].contains("irrational"), "{close:?}");
    let said = read(jani("ctmc", &edge(r#""rate": {"exp": {"constant": "π"}},"#, "1"))).1;
    assert!(said[0].contains("write 3.141592653589793"), "{said:?}");
}

#[test]
fn a_division_by_zero_counts_only_where_its_value_is_needed() {
    holds("mdp const int N = 0; const double p = 1/N;", "!(12/x<9 & x>0) & (12/x<9 | x=0) & (N=0 ? 1 : p)=1");
    let blocked = "mdp module A x : [0..1]; [a] 1/x>0 -> (x'=1); endmodule module B [a] x=1 -> true; endmodule";
    assert_eq!(arrows(blocked), "start x=0");
    assert!(read(blocked.replace("[a] x=1", "[a] x=0")).1[0].contains("divides by zero"));
    assert!(read("mdp module M x : [0..1]; [] 1/x>0 & x=0 -> true; endmodule").1[0].contains("divides by zero"));
}

#[test]
fn a_sum_may_miss_one_as_far_as_in_prism() {
    let model = |third| {
        format!("dtmc module M k : [0..2]; [] k=0 -> {third} : true + {third} : (k'=1) + {third} : (k'=2); endmodule")
    };
    assert_eq!(arrows(&model("0.33333")), "start k=0; k=0 tau 1/3:k=0 1/3:k=1 1/3:k=2");
    assert!(read(model("0.3333")).1[0].contains("sum to 9999/10000"));
}

#[test]
fn a_flat_chain_is_no_nesting() {
    const LENGTH: usize = 5000;
    let row = |item: fn(usize) -> String| (1..=LENGTH).map(item).collect::<String>();
    holds("mdp", &format!("({}7)=7", row(|at| format!("x={at} ? {at} : "))));
    holds("mdp", &format!("1{}=1", row(|at| format!("*{at}/{at}"))));
    holds("mdp", &format!("({}x=0)", row(|_| "x=0 => ".into())));
    holds(&format!("mdp {} const c0 = 0;", row(|at| format!("const c{at} = c{}+1;", at - 1))), "c5000=5000");

    let leftwards = format!(
        "{}0{}",
        row(|at| format!(r#"{{"op": "{}", "left": "#, ["+", "-"][at % 2])),
        row(|at| format!(r#", "right": {at}}}"#))
    );
    let cases =
        row(|at| format!(r#"{{"op": "ite", "if": {{"op": "=", "left": "x", "right": {at}}}, "then": 0, "else": "#));
    let rightwards = row(|_| r#"{"op": "+", "left": 1, "right": "#.into());
    let closed = |opening: String| format!("{opening}7{}", "}".repeat(LENGTH));
    for (value, expected) in [(leftwards, -2500), (closed(cases), 7), (closed(rightwards), 5007)] {
        assert_eq!(arrows(&jani("mdp", &edge("", &value))), format!("start x=0; x=0 tau x={expected}"));
    }
    let nested = closed(row(|_| r#"{"op": "abs", "exp": "#.into()));
    assert!(read(jani("mdp", &edge("", &nested))).1[0].contains("levels of nesting"));
}

#[test]
fn a_chain_groups_as_in_the_tool_that_has_the_type() {
    holds("mdp", "(false => false => false) & 2^3^2=512");
    holds("ma", "!(false => false => false) & 2^3^2=64");
}

#[test]
fn a_system_composes_its_modules() {
    let modules = "mdp module A x : bool; [a] !x -> (x'=true); [b] x -> (x'=false); endmodule
        module B = A [x=y, b=c] endmodule module C = B [y=z, c=d] endmodule";
    let processes = "A = a . b . A  B = a . c . B  C = a . d . C  E = e . d . E  D = a . a . D";
    for (system, process) in [
        ("A || B || C", "A |[a]| B |[a]| C"),
        ("A ||| B || C", "A ||| (B |[a]| C)"),
        ("(A |[a, b]| B) / {c} ||| C {a <- e}", "flat(hide {c} in A |[a, b]| B) ||| E"),
        ("(A ||| B) || C {d <- a}", "(A ||| B) |[a]| D"),
        ("\"all\" \"two\" ||| C endsystem system \"two\" (B || A) / {a}", "flat(hide {a} in A |[a]| B) ||| C"),
    ] {
        let [prism, own] = [format!("{modules} system {system} endsystem"), format!("{processes} Main = {process}")];
        assert_eq!(verdict(&prism, &own, Relation::Strong), Verdict::Equivalent, "{system}");
    }
}

#[test]
fn what_storm_reads_and_writes_is_read() {
    assert_eq!(arrows("ctmc module M k : [0..1]; <> k=0 -> 3 : (k'=1); endmodule"), "start k=0; k=0 rate(3) k=1");
    assert_eq!(arrows(&jani("mdp", &edge(r#""action": "go","#, r#"{"op": "-", "exp": 1}"#))), "start x=0; x=0 go x=-1");
}

#[test]
fn a_rate_in_a_dtmc_is_a_weight() {
    let edges = [edge(r#""rate": {"exp": 3},"#, "1"), edge("", "2")].join(",");
    assert_eq!(arrows(&jani("dtmc", &edges)), "start x=0; x=0 tau 3/4:x=1 1/4:x=2");
}

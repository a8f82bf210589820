//! What a model in PRISM's language means.

use crate::{errors, options, read, read_with};
use sojourn::{Format, MeasureQuery, Model, Options, Relation, Run, Source, Value, Verdict};

#[track_caller]
fn arrows(text: &str) -> String {
    let (arrows, said) = read(text);
    arrows.unwrap_or_else(|| panic!("{said:?}"))
}

#[track_caller]
pub fn load(run: &mut Run, text: &str) -> Model {
    run.load(&Source::new("", text), None).unwrap_or_else(|| panic!("{:?}", read(text).1))
}

#[track_caller]
pub fn verdict(left: &str, right: &str, relation: Relation) -> Verdict {
    let mut run = Run::new(Options::default());
    let [left, right] = [left, right].map(|text| load(&mut run, text));
    run.compare(&left, &right, Some(relation))[0].verdict
}

/// How many components it has, and its warnings.
#[track_caller]
pub fn components(text: &str) -> (usize, String) {
    let mut run = Run::new(Options::default());
    let model = load(&mut run, text);
    (run.graph(&model).unwrap().components.len(), read(text).1.join("\n"))
}

#[test]
fn expressions_follow_prism() {
    for claim in [
        "7/2=3.5 & 0.1+0.2=0.3 & 1e-3=1/1000 & .5=1/2",
        "floor(-7/2)=-4 & ceil(-7/2)=-3 & round(-7/2)=-3 & round(5/2)=3",
        "mod(-7,3)=2 & pow(2,10)=1024 & pow(2.0,-1)=0.5 & pow(1,5000000000)=1 & func(max,1,2,3)=3",
        "-2^2=4 & 2^3^2=512 & (2^3)^2=64 & 2*3^2=18",
        "10-3-2=5 & 12/3/2=2 & 1-2+3=2 & 2+3*4=14 & 6/4*2=3",
        "!x=7 & !x>0 & x!=1 & 1>x & -1<x & 0<=x",
        "(false => false => false) & (true | false & false) & (false <=> false & true)",
        "(false ? 1 : true ? 2 : 3)=2 & (x=0 ? 0.5 : 1/x)=1/2 & (x=0 | 1/x=1)",
    ] {
        let with = |guard: &str| arrows(&format!("mdp module M x : [0..1]; [a] {guard} -> true; endmodule"));
        assert_eq!(with(claim), "start x=0; x=0 a x=0", "{claim}");
        assert_eq!(with(&format!("!({claim})")), "start x=0", "{claim}");
    }
}

#[test]
fn synchronised_commands_combine_and_their_weights_multiply() {
    let model = |kind, first, second| {
        format!(
            "{kind} module A x : [0..2]; [a] x=0 -> {first}; endmodule module B y : [0..2]; [a] y=0 -> {second}; endmodule"
        )
    };
    assert_eq!(
        arrows(&model("mdp", "1/2 : (x'=1) + 1/2 : (x'=2)", "1/3 : (y'=x+1) + 2/3 : (y'=2)")),
        "start x=0, y=0; x=0, y=0 a 1/6:x=1, y=1 1/3:x=1, y=2 1/6:x=2, y=1 1/3:x=2, y=2"
    );
    let rates = model("ctmc", "2 : (x'=1) + 1 : (x'=1); [a] x=0 -> (x'=1)", "5 : (y'=1)");
    assert_eq!(arrows(&rates), "start x=0, y=0; x=0, y=0 rate(20) x=1, y=1");
}

#[test]
fn a_dtmc_takes_each_choice_with_the_same_probability() {
    let text = "dtmc module A x : [0..2]; [] x=0 -> (x'=1); [a] x=0 -> (x'=2); endmodule
        module B y : bool; [a] !y -> (y'=true); [a] !y -> true; endmodule";
    assert!(arrows(text).contains("x=0, y=false tau 1/3:x=1, y=false 1/3:x=2, y=false 1/3:x=2, y=true"));
}

#[test]
fn what_has_no_weight_is_not_explored() {
    assert_eq!(
        arrows("dtmc module M x : [0..0]; [] true -> x : (x'=5) + 1-x : true; endmodule"),
        "start x=0; x=0 tau x=0"
    );
    assert_eq!(arrows("ctmc module M x : [0..0]; [] true -> 0 : (x'=5); endmodule"), "start x=0");
}

#[test]
fn formulas_are_written_out_before_names_are_swapped_at_once() {
    let text = "formula behind = x<=y;
        module A x : [0..1]; [left] behind & x=0 -> (x'=1); endmodule
        module B = A [x=y, y=x, left=right] endmodule";
    assert_eq!(verdict(text, "P = left . right . 0 + right . left . 0", Relation::Strong), Verdict::Equivalent);
    assert_eq!(arrows(&text.replace("x<=y", "x<y")), "start x=0, y=0");
}

#[test]
fn a_condition_gives_the_initial_states() {
    let model = |init| format!("module M x : [0..1000000000]; y : int; endmodule init {init} endinit");
    assert_eq!(
        arrows(&model("x<=2 & 0<=y & y<x+9 & y<2 & x!=1")),
        "start x=0, y=0; start x=0, y=1; start x=2, y=0; start x=2, y=1"
    );
    let starts = |init| format!("module M x : [0..3]; [a] x=1 | x=3 -> (x'=0); endmodule init {init} endinit");
    assert_eq!(verdict(&starts("x<2"), &starts("true"), Relation::Strong), Verdict::Equivalent);
    assert_eq!(verdict(&starts("x<2"), &starts("x=1"), Relation::Strong), Verdict::Different);
}

#[test]
fn a_closed_model_is_cut_by_maximal_progress_while_it_is_explored() {
    let text = "ma module M n : int; [go] true -> true; <> true -> 1 : (n'=n+1); endmodule";
    assert_eq!(read_with(text, options(|it| it.closed = true)).0.unwrap(), "start n=0; n=0 tau n=0");
    assert!(read_with(text, options(|it| it.max_states = 50)).1[0].contains("more than 50 states"));
    let blocked = "ma module M n : [0..1]; [go] true -> true; <> n=0 -> 1 : (n'=1); endmodule module N [go] false -> true; endmodule";
    assert_eq!(read_with(blocked, options(|it| it.closed = true)).0.unwrap(), "start n=0; n=0 rate(1) n=1");
}

const TWO_CLOCKS: &str = "ma
    module A x : [0..3]; <> x=0 -> 2 : (x'=1); <> x=1 -> 3 : (x'=2); [a] x=2 -> (x'=3); endmodule
    module B y : [0..1]; <> y=0 -> 7 : (y'=1); endmodule";

#[test]
fn independent_modules_are_components_for_eds() {
    let summed = "Main = rate(6/5) . a . 0 ||| rate(7) . 0";
    assert_eq!(components(TWO_CLOCKS), (2, String::new()));
    assert_eq!(verdict(TWO_CLOCKS, summed, Relation::Eds), Verdict::Equivalent);
    assert_eq!(verdict(&TWO_CLOCKS.replace("y=0 ->", "y=0 & x<4 ->"), summed, Relation::Eds), Verdict::Different);
}

#[test]
fn a_warning_says_why_modules_are_joined() {
    let third = "module C z : bool; [c] !z -> (z'=true); endmodule";
    for (text, count, cause) in [
        (TWO_CLOCKS.replace("y=0 ->", "y=0 & x<4 ->"), 2, "`A` and `B` share the variable `x`"),
        (format!("{TWO_CLOCKS} init x<2 & y=0 & !z endinit"), 1, "there are several initial states"),
        (TWO_CLOCKS.replace("<>", "[r]").replace("ma\n", "ctmc\n"), 2, "multiply their rates on `r`"),
    ] {
        let (found, said) = components(&format!("{text} {third}"));
        assert!(found == count && said.contains(cause), "{found} components in {text}: {said}");
    }
    // That changes nothing where there are no delays, or where labels are facts.
    assert_eq!(components(&format!("dtmc module A x : bool; endmodule {third}")), (1, String::new()));
    let labelled = format!("{TWO_CLOCKS} label \"both\" = x=1 & y=1; {third}");
    assert_eq!(components(&labelled), (2, String::new()));
    let said = read_with(labelled, options(|o| o.labels_are_facts = false)).1;
    assert!(said[0].contains("are both read by the label `both`"), "{said:?}");
}

#[test]
fn a_module_may_be_kept_in_range_by_its_partner() {
    for range in ["[0..2]", "int"] {
        let text = format!(
            "module A x : {range}; [a] true -> (x'=x+1); endmodule module B y : [0..2]; [a] y<2 -> (y'=y+1); endmodule"
        );
        assert_eq!(components(&text), (2, String::new()));
        assert_eq!(verdict(&text, "P = a . a . 0", Relation::Strong), Verdict::Equivalent);
    }
}

#[test]
fn labels_and_goals_may_be_conditions() {
    let text = "ctmc const N = 2; formula top = x=N; module M x : [0..N]; [] !top -> 4 : (x'=x+1); endmodule label \"mid\" = x=1;";
    let kept = options(|it| it.labels = Some(vec!["max(x, 0)=0".into(), "deadlock".into()]));
    assert_eq!(
        read_with(text, kept).0.unwrap(),
        "start x=0; x=0 @max(x, 0)=0 x=0; x=0 rate(4) x=1; x=1 rate(4) x=2; x=2 @deadlock x=2"
    );
    let mut run = Run::new(Options::default());
    let model = load(&mut run, text);
    for (goal, time) in
        [("mid", "1/4"), ("top", "1/2"), ("x>0 & !\"mid\"", "1/2"), ("x=N | mid", "1/4"), ("\"init\"", "0")]
    {
        let measures = run.measure(&model, &MeasureQuery::new(goal)).unwrap();
        assert_eq!(measures.time.unwrap().least, Value::Exact(time.into()), "{goal}");
    }
    assert!(run.measure(&model, &MeasureQuery::new("x=1 & tpo")).is_none());
    assert_eq!(
        errors(&run.report(Vec::new()).diagnostics),
        ["error: there is no label, variable or constant `tpo`, in `x=1 & tpo` (did you mean `top`?)"]
    );
}

#[test]
fn constants_can_be_set_in_both_languages() {
    let set = |text: &str, name: &str, value: &str| {
        read_with(text, options(|it| it.constants = vec![(name.into(), value.into())]))
    };
    let prism = "//| const: r=5\nctmc const double r; const T; const double s = 2*r; module M x : bool; [] true -> s : true; endmodule";
    assert_eq!(arrows(prism), "start x=false; x=false rate(10) x=false");
    assert_eq!(set(prism, "r", "1/3").0.unwrap(), "start x=false; x=false rate(2/3) x=false");
    let soj = "const rho = 5\nconst s = 2 * rho\nP = rate(s) . P";
    assert_eq!(set(soj, "rho", "1/3"), (Some("start P; P rate(2/3) P".into()), Vec::new()));
    assert_eq!(
        set(soj, "roh", "1").1,
        ["error: `roh` is given a value, but no model has such a constant (did you mean `rho`?)"]
    );
    assert!(set(soj, "rho", "1 +").1[0].contains("in the value `1 +` of `rho`"));
}

#[test]
fn its_keywords_stay_names_in_the_model_language() {
    for text in [
        "ma = module . endmodule . ma",
        "ctmc\n  = a . endmodule\nendmodule = 0 # module M;\nMain = ctmc",
        "module(n) = a . 0\nMain = module(1)",
        "const int = 2; P = endmodule . P; # was: x; module M endmodule",
    ] {
        let (arrows, said) = read(text);
        assert!(arrows.is_some() && said.is_empty(), "{text}: {said:?}");
    }
}

#[test]
fn the_example_has_two_models_that_only_eds_equates() {
    let source = Source::new("", include_str!("../../../../examples/textbook/11-prism.prism"));
    let mut run = Run::new(options(|it| it.verify = true));
    let [left, right] = ["Workshop", "Machine"].map(|name| run.load(&source, Some(name)).unwrap());
    let verdicts: Vec<_> = run.compare(&left, &right, None).iter().map(|result| result.verdict).collect();
    assert_eq!(verdicts, [Verdict::Different, Verdict::Different, Verdict::Equivalent, Verdict::NotApplicable]);
    let reduced = run.minimize(&left, Relation::Eds).unwrap();
    insta::assert_snapshot!(
        [Format::Prism, Format::Jani].map(|format| run.write(reduced.after(), format).unwrap()).join("\n")
    );
}

#[test]
fn a_network_is_written_with_its_components() {
    let parts =
        "A = a . rate(2) . rate(3) . {1/3: A, 2/3: stuck . 0}\nB = rate(5) . a . B\nC = c . C + rate(1) . a . C\n";
    for (network, in_prism) in [("A |[a]| B", 2), ("A |[a]| (B ||| C)", 1), ("(A |[a, c]| C) ||| rate(1) . 0", 1)] {
        let text = format!("{parts}Main = {network}");
        for (format, count) in [(Format::Jani, components(&text).0), (Format::Prism, in_prism)] {
            let (model, mut run) = (load(&mut Run::new(Options::default()), &text), Run::new(Options::default()));
            let file = run.write(&model, format).unwrap();
            assert_eq!(components(&file).0, count, "{file}");
            assert_eq!(
                verdict(&file, &text, if count > 1 { Relation::Eds } else { Relation::Strong }),
                Verdict::Equivalent,
                "{file}"
            );
            assert_eq!(run.report(Vec::new()).diagnostics.len(), usize::from(count == 1), "{file}");
        }
    }
}

#[test]
fn long_rows_are_read_and_deep_or_vast_models_refused() {
    let guard = |guard: String| read(format!("module M x : [0..1]; [] {guard} -> true; endmodule"));
    assert!(guard(format!("{}x >= 0", "x - 1 + 1 + ".repeat(20_000))).0.is_some());
    assert!(guard(format!("{}x=0{}", "(x=0 & ".repeat(120), ")".repeat(120))).0.is_some());
    assert!(guard(format!("{}x=0", "!".repeat(250))).0.is_some());
    for deep in ["(".repeat(9999), "!".repeat(9999), "2^".repeat(9999), "x=0?".repeat(9999)] {
        assert!(guard(format!("{deep}1")).1[0].contains("more than 256 levels of nesting"), "{}", &deep[..9]);
    }
    let doubling: String = (0..60).map(|at| format!("formula f{} = f{at} + f{at};\n", at + 1)).collect();
    let said = read(format!("formula f0 = x; {doubling} module M x : [0..1]; [] f60=0 -> true; endmodule")).1;
    assert!(said.len() == 1 && said[0].contains("more than 10,000,000 terms"), "{said:?}");
}

const COIN: &str = "dtmc module M s : [0..3]; [] s=0 -> (s'=1); [] s=1 -> 1/2 : (s'=2) + 1/2 : (s'=3); endmodule";

#[test]
fn a_merged_state_is_named_after_one_that_has_its_labels() {
    let mut run = Run::new(options(|o| o.labels_are_facts = false));
    let model = load(&mut run, &format!("{COIN} label \"over\" = s>1;"));
    let reduced = run.minimize(&model, Relation::Weak).unwrap();
    let graph = run.graph(reduced.after()).unwrap();
    assert_eq!(graph.states.iter().map(|state| &state.name[..]).collect::<Vec<_>>(), ["s=2"]);
}

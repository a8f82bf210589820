//! What is written means the same.

use crate::formats::written;
use crate::seed::seeded;
use crate::{errors, read};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use sojourn::{Format, Options, Relation, Run, Source, Verdict};
use std::cell::RefCell;

const FORMATS: [Format; 5] = [Format::Soj, Format::Drn, Format::Aut, Format::Jani, Format::Prism];
const PLAIN: [&str; 4] = ["a", "b", "send", "x_0"];
const AWKWARD: [&str; 48] = [
    "i",
    "I",
    "τ",
    "TAU",
    "-",
    "",
    " ",
    "x ",
    " x",
    "a b",
    "a\tb",
    "b|a",
    "a|b",
    "a; b",
    "a; rate 3",
    "rate 2",
    "prob 1",
    "7",
    "007",
    "send(1)",
    "send_1",
    "x>0",
    "a,1) (1,b",
    "say \"hi\"",
    "“q”",
    "\\",
    "[r]",
    "!2",
    "{1}",
    "//",
    "#",
    "é",
    "∧",
    "init",
    "Init",
    "deadlock",
    "__NOLABEL__",
    "_loc_M1",
    "round",
    "minmax",
    "atMostOneOf",
    "module",
    "true",
    "s",
    "M1",
    "@",
    "@a",
    "step",
];

fn name() -> impl Strategy<Value = String> {
    let any = prop_oneof![2 => prop::sample::select(&PLAIN[..]), 1 => prop::sample::select(&AWKWARD[..])];
    any.prop_map(|name| name.replace('\\', "\\\\").replace('"', "\\\""))
}

/// A summand of the state `HERE`, whose component is called `S`.
fn summand(has_rates: bool) -> impl Strategy<Value = String> {
    let target = (0..3, 0..3, 0..3).prop_map(|(one, other, coin)| match coin {
        0 => format!("{{1/3: §{one}, 2/3: §{other}}}"),
        _ => format!("§{one}"),
    });
    let rates = prop::sample::select(&["2", "1/3", "0.3333333333333333", "1e-30", "12345678901234567890"][..]);
    (0..7, name(), target, rates).prop_map(move |(kind, name, target, rate)| match kind {
        0 | 1 if has_rates => format!("rate({rate}) . {target}"),
        0..=2 => format!("tau . {target}"),
        3 => format!("\"@{name}\" . ¤"),
        _ => format!("\"{name}\" . {target}"),
    })
}

fn model() -> impl Strategy<Value = String> {
    let component = |has_rates, prefix: &'static str| {
        prop::collection::vec(prop::collection::vec(summand(has_rates), 0..3), 3).prop_map(move |states| {
            let definition = |(at, summands): (usize, &Vec<String>)| {
                let body = if summands.is_empty() { "0".into() } else { summands.join(" + ") };
                format!("§{at} = {body}\n").replace('¤', &format!("§{at}")).replace('§', prefix)
            };
            states.iter().enumerate().map(definition).collect::<String>()
        })
    };
    let main = prop::sample::select(&["S0", "S0", "S0 ||| T0", "S0 |[a, b]| T0"][..]);
    (any::<bool>(), main)
        .prop_flat_map(move |(has_rates, main)| (Just(main), component(has_rates, "S"), component(has_rates, "T")))
        .prop_map(|(main, one, other)| format!("Main = {main}\n{one}{other}"))
}

#[test]
fn a_model_with_awkward_names_is_read_back_or_refused() {
    // For each format: how many were read back, and how many refused.
    let counts = RefCell::new([[0; 2]; FORMATS.len()]);
    let tried = TestRunner::new(seeded(2000)).run(&model(), |text| {
        for (at, format) in FORMATS.into_iter().enumerate() {
            let mut run = Run::new(Options::default());
            let Some(model) = run.load(&Source::new("", &text), None) else { return Ok(()) };
            let Some(file) = run.write(&model, format) else {
                prop_assert!(errors(&run.report(Vec::new()).diagnostics)[0].contains("cannot hold"));
                counts.borrow_mut()[at][1] += 1;
                continue;
            };
            let back = run.decode("", file.clone().into_bytes()).and_then(|source| run.load(&source, None));
            let verdict = back.map(|back| run.compare(&model, &back, Some(Relation::Strong))[0].verdict);
            prop_assert_eq!(verdict, Some(Verdict::Equivalent), "{}\n{:?}", &file, read(&file).1);
            counts.borrow_mut()[at][0] += 1;
        }
        Ok(())
    });
    tried.unwrap();
    let counts = counts.into_inner();
    assert!(counts.iter().all(|[read_back, _]| *read_back > 1000), "{counts:?}");
    assert!(counts[1..].iter().all(|[_, refused]| *refused > 5), "{counts:?}");
}

#[test]
fn a_model_keeps_its_type_and_all_its_labels() {
    for (own, in_drn) in [("dtmc", "DTMC"), ("mdp", "MDP"), ("ctmc", "CTMC")] {
        let text =
            format!("{own} module M s : [0..1]; [] s=0 -> 1/3 : (s'=1) + 2/3 : true; endmodule label \"never\" = s>1;");
        for (format, heading) in [
            (Format::Prism, format!("\n{own}\n")),
            (Format::Jani, format!("\"type\": \"{own}\"")),
            (Format::Drn, format!("@type: {in_drn}\n")),
        ] {
            let file = written(&text, format).0.unwrap();
            assert!(file.contains(&heading) && file.contains("never"), "{file}");
        }
    }
}

#[test]
fn a_name_is_changed_only_where_other_tools_need_that() {
    let (file, said) = written("P = round . minmax . atMostOneOf . \"@Pmaxmin\" . 0", Format::Prism);
    let file = file.unwrap();
    assert!(["[round]", "[minmax_]", "[atMostOneOf_]", "[Pmaxmin_]"].iter().all(|name| file.contains(name)), "{file}");
    assert!(said.contains("`minmax` is written as `minmax_`"), "{said}");
    let file = written("P = \"-\" . \"a b\" . 0", Format::Jani).0.unwrap();
    assert!(!file.contains("\"name\": \"-\"") && file.contains("\"name\": \"a b\""), "{file}");
}

#[test]
fn a_large_label_is_written_as_a_search_among_ranges() {
    let text = "ctmc module M s : [0..3000]; [] s<3000 -> 1 : (s'=s+1); endmodule label \"up\" = s>0; label \"odd\" = mod(s,2)=1;";
    let file = written(text, Format::Prism).0.unwrap();
    assert!(file.contains("label \"up\" = (s>=1 & s<=3000);"));
    assert!(file.split('?').all(|row| row.matches('|').count() < 16));
    assert_eq!(crate::prism::verdict(text, &file, Relation::Strong), Verdict::Equivalent);
}

#[test]
fn a_network_keeps_its_blocked_and_renamed_actions() {
    let definitions = "W(i) = x . rate(2) . x(i) . b . W(i)";
    for (main, formats) in [
        (r#"(block {x(1)} in W(1) |["x"]| W(2)) ||| W(3)"#, &[Format::Soj, Format::Jani][..]),
        (r#"rename {b -> x} in W(1) |["x"]| W(2)"#, &[Format::Soj]),
        ("rename {x(1) -> y} in W(1) || W(2)", &[Format::Soj, Format::Jani, Format::Prism]),
    ] {
        let mut run = Run::new(Options::default());
        let model = run.load(&Source::new("", format!("{definitions}  Main = {main}")), None).unwrap();
        for &format in formats {
            let file = run.write(&model, format).unwrap();
            let again = run.load(&Source::new("", file.clone()), None).unwrap();
            assert_eq!(run.compare(&model, &again, Some(Relation::Eds))[0].verdict, Verdict::Equivalent, "{file}");
        }
    }
}

//! Reasoning on ranges and on loops, against trying every value.

use crate::for_all;
use proptest::prelude::*;
use sojourn::{Options, Run, Source};

/// The states of a text's model, or its error.
fn states(text: &str) -> Result<usize, String> {
    let mut options = Options::default();
    options.max_states = 45_000;
    let mut run = Run::new(options);
    let size = run.load(&Source::new("", text), None).and_then(|model| run.size(&model));
    size.map(|(states, _)| states).ok_or_else(|| run.report(Vec::new()).diagnostics.pop().unwrap().message)
}

fn condition() -> impl Strategy<Value = String> {
    let leaf = prop_oneof![
        Just("x".to_string()),
        Just("y".into()),
        Just("z".into()),
        (-3..7).prop_map(|it| format!("({it})"))
    ];
    let number = leaf.prop_recursive(3, 8, 2, |inner| {
        const FORMS: [&str; 10] = [
            "(A+B)",
            "(A-B)",
            "(A*B)",
            "min(A,B)",
            "max(A,B)",
            "mod(A,3)",
            "floor(A/2+B)",
            "(A>B?A:x)",
            "pow(A,2)",
            "ceil(A/(z+1))",
        ];
        (inner.clone(), inner, prop::sample::select(&FORMS[..]))
            .prop_map(|(a, b, form)| form.replace('A', &a).replace('B', &b))
    });
    let signs = prop::sample::select(&["=", "!=", "<", "<=", ">", ">=", "/3<", "*0.5="][..]);
    let comparison = (number.clone(), signs, number).prop_map(|(a, sign, b)| format!("({a}{sign}{b})"));
    comparison.prop_recursive(2, 4, 2, |inner| {
        (inner.clone(), prop::sample::select(&["&", "|", "&!", "=>"][..]), inner)
            .prop_map(|(a, sign, b)| format!("({a}{sign}{b})"))
    })
}

#[test]
fn the_initial_states_are_those_that_satisfy_the_condition() {
    for_all(600, condition(), |condition, tally| {
        let model = |rest: &str| format!("mdp module M x:[-4..5]; y:[-2..6]; z:[0..3]; done:bool; {rest}");
        // The twin starts anywhere, and has one more state for each in which the condition holds.
        let twin = model(&format!("[] !done & {condition} -> (done'=true); endmodule init !done endinit"));
        let expected = states(&twin).unwrap() - 10 * 9 * 4;
        let found = states(&model(&format!("[] done -> true; endmodule init !done & {condition} endinit")));
        prop_assert_eq!(
            found,
            if expected == 0 { Err("no state satisfies the condition on initial states".into()) } else { Ok(expected) }
        );
        tally.saw(if (1..100).contains(&expected) { "few" } else { "none or many" });
        Ok(())
    })
    .at_least(80, "few");
}

#[test]
fn only_an_endless_counter_is_said_to_have_no_bound() {
    const FAR: i64 = 40_000;
    let summand = (0..3usize, 0..6usize, prop::sample::select(&[-1i64, 0, 1, 1][..]));
    for_all(40, prop::collection::vec(summand, 1..4), |summands, tally| {
        let written = summands.iter().map(|&(head, guard, step)| {
            let guard = ["n >= 0", "n > 0", "n < far", "n != far", "n >= far", "2 * n > n + far or n < far"][guard];
            format!("when({guard}) {} . X({step} + n)", ["a", "tau", "rate(2)"][head])
        });
        let text = format!("const far = {FAR}\nMain = X(1)\nX(n) = {}", written.collect::<Vec<_>>().join(" + "));
        // Past `far` no guard changes, so a counter that gets well past it goes on for ever.
        let (mut seen, mut open) = (std::collections::HashSet::from([1]), vec![1]);
        while let Some(n) = open.pop().filter(|&n| n < FAR + 10) {
            let holds = |it: &&(usize, usize, i64)| [n >= 0, n > 0, n < FAR, n != FAR, n >= FAR, n != FAR][it.1];
            let is_urgent = summands.iter().filter(holds).any(|it| it.0 == 1);
            let taken = summands.iter().filter(holds).filter(|it| !is_urgent || it.0 != 2);
            open.extend(taken.map(|it| n + it.2).filter(|&next| next > -10 && seen.insert(next)));
        }
        let is_endless = seen.contains(&(FAR + 10)) || seen.contains(&-9);
        match states(&text) {
            Err(error) if error.contains("has no bound") => {
                prop_assert!(is_endless);
                tally.saw("proved endless");
            }
            outcome => {
                prop_assert_eq!(outcome.is_err(), is_endless);
                tally.saw(if !is_endless && seen.len() > 30_000 { "long but finite" } else { "other" });
            }
        }
        Ok(())
    })
    .at_least(4, "proved endless")
    .at_least(4, "long but finite");
}

//! Labels and rewards: what a text and other tools' files mean by them, and that writing and comparing keep them.

use crate::properties::{assert_values, evaluated, exactly};
use crate::{errors, options};
use sojourn::{EvalQuery, Format, MeasureQuery, Options, Relation, Run, Source, Value, Verdict, check};

const PLANT: &str = "Up = rate(1) . Down\nDown = rate(4) . fixed . Up\nCrew = fixed . Crew
    label trouble = Down\nreward bill = Down: 10, fixed: 100\n";
const QUEUE: &str = "ctmc module Q n : [0..2]; [arrive] n<2 -> 1 : (n'=n+1); [serve] n>0 -> 2 : (n'=n-1); endmodule
    label \"full\" = n=2; rewards \"length\" true : n; endrewards rewards \"served\" [serve] true : 1; endrewards";

#[test]
fn rewards_add_up_over_components_however_those_are_joined() {
    for main in
        ["Up ||| Up", "(Up ||| Up) |[fixed]| Crew", "hide {fixed} in (Up ||| Up) || Crew", "tau . flat(Up ||| Up)"]
    {
        assert_values(&format!("{PLANT}Main = {main}"), &[("R=? [S]", "164"), ("S=? [trouble]", "9/25")]);
    }
}

#[test]
fn a_pattern_binds_new_names_and_matches_other_arguments() {
    let text = "const K = 2\nQ(n) = when(n < K) rate(1) . put(n + 1) . Q(n + 1) + when(n > 0) rate(2) . Q(n - 1)\nMain = Q(0)
        label full = Q(K)\nlabel busy = Q(n) when n > 0\nreward puts = put(d): d\nreward left = Q(2) . rate: 1\nreward left = Q: 1";
    let cases =
        [("S=? [full]", "1/7"), ("S=? [busy]", "3/7"), ("R{\"puts\"}=? [S]", "8/7"), ("R{\"left\"}=? [S]", "9/7")];
    assert_values(text, &cases);
}

#[test]
fn the_new_words_stay_usable_as_names() {
    let report = check("const reward = 1\nlabel = label . rate(reward) . reward . label\nassert label ~strong label");
    assert_eq!((report.results[0].verdict, errors(&report.diagnostics)), (Verdict::Equivalent, Vec::new()));
}

#[test]
fn explicit_files_bring_their_rewards() {
    let drn = "@type: DTMC\n@reward_models\ncost time \n@nr_states\n1\n@model\nstate 0 [1, 2] init\n\taction a [3, 4]\n\t\t0 : 1\n";
    assert_values(drn, &[("R{\"cost\"}=? [S]", "4"), ("R{\"time\"}=? [I=1]", "2")]);
    let imca = "#INITIALS\ns0\n#GOALS\ns2\n#TRANSITIONS\ns0 a R 2\n* s1 1\ns1 ! R 3\n* s2 4\n";
    assert_values(imca, &[("R=? [F \"goal\"]", "11/4")]);
}

#[test]
fn each_format_that_holds_rewards_gives_them_back() {
    let plant = format!("{PLANT}Main = hide {{fixed}} in Up ||| Up");
    for (text, formulas) in [
        (QUEUE, ["R{\"length\"}=? [S]", "R{\"served\"}=? [F \"full\"]"]),
        (&plant, ["R{\"bill\"}=? [S]", "S=? [\"trouble\"]"]),
    ] {
        let values = |text: &str| {
            let (values, errors) = evaluated(text, &EvalQuery::new(formulas), Options::default());
            assert_eq!(errors, [""; 0], "{text}");
            Vec::from_iter(values.iter().flat_map(|it| &it.value).map(exactly))
        };
        let mut run = Run::new(Options::default());
        let model = run.load(&Source::new("", text), None).unwrap();
        for format in [Format::Soj, Format::Drn, Format::Jani, Format::Prism] {
            assert_eq!(values(&run.write(&model, format).unwrap()), values(text), "{format:?}");
        }
        assert!(run.write(&model, Format::Aut).is_none());
        assert!(errors(&run.report(Vec::new()).diagnostics)[0].contains("reward"));
    }
}

#[test]
fn a_comparison_of_files_sees_the_rewards_that_are_kept() {
    let verdict = |options| {
        let mut run = Run::new(options);
        let texts = [QUEUE.into(), QUEUE.replace("true : n;", "true : 2*n;")];
        let [left, right] = texts.map(|text: String| run.load(&Source::new("", text), None).unwrap());
        run.compare(&left, &right, Some(Relation::Weak))[0].verdict
    };
    assert_eq!(verdict(Options::default()), Verdict::Different);
    assert_eq!(verdict(options(|o| o.labels = Some(vec!["length".into()]))), Verdict::Different);
    assert_eq!(verdict(options(|o| o.labels = Some(vec!["full".into(), "served".into()]))), Verdict::Equivalent);
    assert_eq!(verdict(options(|o| o.labels_are_facts = false)), Verdict::Equivalent);
}

#[test]
fn a_rate_and_a_named_state_can_be_goals() {
    let measured = |text: &str, goal: &str| {
        let mut run = Run::new(Options::default());
        let model = run.load(&Source::new("", text), None).unwrap();
        run.measure(&model, &MeasureQuery::new(goal)).unwrap()
    };
    assert_eq!(measured(QUEUE, "serve").throughput.unwrap().least, Value::Exact("6/7".into()));
    let coin = measured("Main = tau . {1/3: Won, 2/3: Main}\nWon = 0", "Won");
    assert_eq!((coin.time.unwrap().least, coin.counts_steps), (Value::Exact("3".into()), true));
}

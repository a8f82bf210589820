//! What a JANI model means.

use crate::prism::{components, verdict};
use crate::read;
use crate::seed::seeded;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use serde_json::{Value, json};
use sojourn::{Relation, Verdict};
use std::cell::Cell;

fn op(left: impl Into<Value>, op: &str, right: impl Into<Value>) -> Value {
    json!({"op": op, "left": left.into(), "right": right.into()})
}

fn int(name: &str, start: i64) -> Value {
    json!({"name": name, "type": "int", "initial-value": start})
}

fn transient(name: &str, kind: &str, start: impl Into<Value>) -> Value {
    json!({"name": name, "type": kind, "transient": true, "initial-value": start.into()})
}

/// It goes from the location `p` to `q` by one edge for each action, or by a silent one for `null`.
fn once(name: &str, actions: Value, assignments: Value) -> Value {
    let edge = |action| json!({"location": "p", "action": action, "destinations": [{"location": "q", "assignments": assignments}]});
    let edges: Vec<Value> = actions.as_array().unwrap().iter().map(edge).collect();
    json!({"name": name, "locations": [{"name": "p"}, {"name": "q"}], "initial-locations": ["p"], "edges": edges})
}

fn model(variables: Value, automata: &[Value], syncs: Value) -> Value {
    let elements: Vec<Value> = automata.iter().map(|automaton| json!({"automaton": automaton["name"]})).collect();
    json!({
        "jani-version": 1, "name": "m", "type": "ma", "actions": [{"name": "a"}, {"name": "b"}, {"name": "c"}, {"name": "τ"}],
        "variables": variables, "automata": automata, "system": {"elements": elements, "syncs": syncs},
    })
}

fn sync(entries: Value, result: impl Into<Value>) -> Value {
    json!({"synchronise": entries, "result": result.into()})
}

#[track_caller]
fn arrows(model: &Value) -> String {
    let (arrows, said) = read(model.to_string());
    arrows.unwrap_or_else(|| panic!("{said:?}"))
}

#[test]
fn an_action_moves_only_through_a_vector() {
    let automata = [once("A", json!(["a", "c"]), json!([])), once("B", json!(["b"]), json!([]))];
    let with = |syncs| model(json!([]), &automata, syncs);
    assert_eq!(arrows(&with(json!([sync(json!(["a", "b"]), "c")]))), "start (p, p); (p, p) c (q, q)");
    assert_eq!(arrows(&with(json!([]))), "start (p, p)");
    for silent in [Value::Null, "τ".into()] {
        let hidden = with(json!([sync(json!(["a", "b"]), silent)]));
        assert_eq!(arrows(&hidden), "start (p, p); (p, p) tau (q, q)");
        assert!(components(&hidden.to_string()).1.contains("synchronise silently"));
    }
}

#[test]
fn vectors_become_parallel_operators_where_they_can() {
    let automata = ["A", "B", "C"].map(|name| once(name, json!(["a"]), json!([])));
    let pairs =
        [json!([null, "a", "a"]), json!(["a", "a", null]), json!(["a", null, "a"])].map(|entries| sync(entries, "a"));
    let (star, triangle) = (
        model(json!([]), &automata, json!(pairs[..2])).to_string(),
        model(json!([]), &automata, json!(pairs)).to_string(),
    );
    assert_eq!(components(&star), (3, String::new()));
    assert_eq!(verdict(&star, "Main = a . 0 |[a]| (a . 0 ||| a . 0)", Relation::Strong), Verdict::Equivalent);
    let (count, said) = components(&triangle);
    assert!(count == 1 && said.contains("no parallel operator"), "{said}");
    assert_eq!(read(triangle).0.unwrap().matches(" a ").count(), 3);
}

#[test]
fn assignments_run_by_their_index_across_edges() {
    let receive = json!([{"ref": "x", "value": "item"}, {"ref": "y", "value": "x"}, {"ref": "z", "value": op("x", "+", "y"), "index": 1}]);
    let automata =
        [once("A", json!(["a"]), receive), once("B", json!(["a"]), json!([{"ref": "item", "value": 7, "index": -1}]))];
    let variables = json!([int("x", 1), int("y", 0), int("z", 0), transient("item", "int", 0)]);
    assert!(
        arrows(&model(variables, &automata, json!([sync(json!(["a", "a"]), "a")])))
            .ends_with(" a x=7, y=1, z=8, A=q, B=q")
    );
}

#[test]
fn an_automaton_listed_twice_has_two_sets_of_variables() {
    let mut automaton = once("A", json!([null]), json!([{"ref": "x", "value": 1}]));
    automaton["variables"] = json!([int("x", 0)]);
    let mut twice = model(json!([]), &[automaton], json!([]));
    twice["system"]["elements"] = json!([{"automaton": "A"}, {"automaton": "A"}]);
    assert!(arrows(&twice).contains("(A=p, A.x=0, A_2=p, A_2.x=0) tau (A=p, A.x=0, A_2=q, A_2.x=1)"));
}

#[test]
fn locations_set_labels_and_an_irrational_reward_is_left_out() {
    let mut automaton =
        once("A", json!([null]), json!([{"ref": "cost", "value": {"op": "log", "left": 2, "right": 3}}]));
    automaton["locations"][1]["transient-values"] = json!([{"ref": "done", "value": true}]);
    automaton["edges"][0]["assignments"] = json!([{"ref": "cost", "value": 1}]);
    let variables = json!([transient("done", "bool", false), transient("cost", "real", 0)]);
    let (arrows, said) = read(model(variables.clone(), &[automaton.clone()], json!([])).to_string());
    assert_eq!(arrows.unwrap(), "start p; p tau q; q @done q");
    assert!(said.len() == 1 && said[0].contains("the reward `cost` is left out"), "{said:?}");

    let mut other = once("B", json!([]), json!([]));
    other["locations"][0]["transient-values"] = json!([{"ref": "done", "value": false}]);
    let said = read(model(variables, &[automaton, other], json!([])).to_string()).1;
    assert!(
        said.iter().any(|it| it.contains("two automata give `done` different values, in the state `A=q, B=p`")),
        "{said:?}"
    );
}

#[test]
fn a_variable_without_a_value_starts_wherever_it_may() {
    let bounded = json!({"name": "x", "type": {"kind": "bounded", "base": "int", "lower-bound": -1, "upper-bound": 2}});
    let mut free = model(json!([bounded]), &[once("A", json!([]), json!([]))], json!([]));
    free["restrict-initial"] = json!({"exp": op(json!({"op": "abs", "exp": "x"}), "=", 1)});
    assert_eq!(arrows(&free), "start x=-1, A=p; start x=1, A=p");
}

#[test]
fn the_sample_has_arrays_functions_and_a_choice() {
    let spelt_out = "Main = Source |[put]| Store(0, 0)
        Source = rate(1/8) . Ready + rate(3/8) . Source
        Ready = put . Source + \"@busy\" . Ready
        Store(n, first) = when(n == 0) put . Store(1, 1) + when(n == 0) put . Store(1, 2) + when(n == 1) put . Store(2, first)
            + when(n > 0) rate(first / 2) . Store(0, 0)";
    let sample = include_str!("../guarded/sample.jani");
    assert_eq!(verdict(sample, spelt_out, Relation::Strong), Verdict::Equivalent);
    assert_eq!(
        verdict(&sample.replace("0.25", "0.2").replace("0.75", "0.8"), spelt_out, Relation::Strong),
        Verdict::Different
    );
}

#[test]
fn nesting_has_a_limit() {
    let nested = |depth: usize| {
        let guard = format!("{}true{}", r#"{"op": "¬", "exp": "#.repeat(depth), "}".repeat(depth));
        let mut automaton = once("A", json!([null]), json!([]));
        automaton["edges"][0]["guard"] = json!({"exp": "GUARD"});
        read(model(json!([]), &[automaton], json!([])).to_string().replace("\"GUARD\"", &guard))
    };
    assert_eq!(nested(240).0.unwrap(), "start p; p tau q");
    assert!(nested(50_000).1[0].contains("more than 256 levels of nesting"));
}

/// A counter whose edges each have a kind, a guard and a step. Some go out of range, unless a partner stops them.
fn counter(name: &str, edges: &[(usize, i64, i64)]) -> Value {
    let edge = |&(kind, bound, step): &(usize, i64, i64)| {
        let next = if step == 2 { op("x", "+", 1) } else { op(op("x", "+", step), "%", 3) };
        let destinations = json!([{"location": "l", "assignments": [{"ref": "x", "value": next}]}]);
        let (action, rate) =
            (json!([null, null, "a", "a", "b"])[kind].clone(), (kind == 0).then(|| json!({"exp": 1 + bound})));
        json!({"location": "l", "action": action, "rate": rate, "guard": {"exp": op("x", "≠", bound)}, "destinations": destinations})
    };
    let x = json!({"name": "x", "type": {"kind": "bounded", "base": "int", "lower-bound": 0, "upper-bound": 2}, "initial-value": 0});
    let edges: Vec<Value> = edges.iter().map(edge).collect();
    json!({"name": name, "variables": [x], "locations": [{"name": "l"}], "initial-locations": ["l"], "edges": edges})
}

#[test]
fn components_compose_to_what_is_explored_whole() {
    let edges = prop::collection::vec((0..5usize, 0..4i64, 0..3i64), 2..6);
    let vectors = prop::collection::vec(([0..4usize, 0..4usize, 0..4usize], 0..6usize), 1..5);
    let (networks, refused) = (Cell::new(0), Cell::new(0));
    let outcome =
        TestRunner::new(seeded(1500)).run(&([edges.clone(), edges.clone(), edges], vectors), |(edges, vectors)| {
            let automata: Vec<Value> =
                ["A", "B", "C"].iter().zip(&edges).map(|(name, own)| counter(name, own)).collect();
            let (entries, results) = (json!([null, null, "a", "b"]), json!([null, "a", "a", "a", "b", "c"]));
            let taken = vectors.iter().filter(|(parts, _)| parts.iter().any(|&part| part > 1));
            let syncs: Vec<Value> = taken
                .map(|(parts, result)| sync(json!(parts.map(|at| &entries[at])), results[result].clone()))
                .collect();
            let apart = model(json!([]), &automata, json!(syncs)).to_string();
            // A label about deadlocks joins all modules, and this one never holds.
            let whole = format!("//| labels: false & \"deadlock\"\n{apart}");
            let [one, other] = [&apart, &whole].map(|text| read(text).0.map(|arrows| arrows.matches(';').count()));
            prop_assert_eq!(one, other);
            if one.is_some() {
                prop_assert_eq!(verdict(&apart, &whole, Relation::Strong), Verdict::Equivalent);
                networks.set(networks.get() + usize::from(components(&apart).0 == 3));
            }
            refused.set(refused.get() + usize::from(one.is_none()));
            Ok(())
        });
    outcome.unwrap();
    assert!(networks.get() >= 300 && refused.get() >= 100, "{networks:?} networks, and {refused:?} out of range");
}

//! The command as a user runs it: its output, its files and its exit status.

use serde_json::{Value, json};
use std::io::{Seek, Write};
use std::process::{Command, Stdio};
use tempfile::TempDir;

const MODELS: &str =
    "Chain = a . rate(2) . tau . rate(3) . b . 0\nSingle = a . rate(6/5) . b . 0\nFast = a . rate(5) . b . 0\n";
const HARD: &str = "A = rate(1) . (tau . A + tau . B)  B = rate(3) . (tau . B + tau . E)
C = rate(3) . (tau . C + tau . D)  D = rate(1) . (tau . D + tau . E)  E = rate(2) . {1/2: E, 1/2: 0}
assert A ~eds C\n";
const CHOICE: &str = "P = tau . P + tau . rate(2) . done . P + tau . rate(1) . {1/2: done . P, 1/2: 0}";
const GUESS: &str = "const l = 2  const m = 3  const r = 1  Two = rate(l) . rate(m) . 0  One = rate(r) . 0\n";

struct Folder(TempDir);

impl Folder {
    fn new() -> Folder {
        let folder = Folder(TempDir::new().unwrap());
        std::fs::write(folder.0.path().join("m.soj"), MODELS).unwrap();
        folder
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sojourn"));
        command.args(line.split(' ')).current_dir(&self.0).env_remove("CLICOLOR_FORCE");
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// The status, and all that it printed.
    fn run(&self, line: &str, input: &str) -> (i32, String) {
        // The input is a file, since the command may end without reading it, and writing to a pipe would then fail.
        let mut stdin = tempfile::tempfile().unwrap();
        stdin.write_all(input.as_bytes()).unwrap();
        stdin.rewind().unwrap();
        let output = self.command(line).stdin(stdin).output().unwrap();
        (output.status.code().unwrap(), String::from_utf8([output.stderr, output.stdout].concat()).unwrap())
    }

    fn json(&self, line: &str, input: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{line} --json"), input).1).unwrap()
    }

    fn files(&self) -> usize {
        self.0.path().read_dir().unwrap().count()
    }
}

#[test]
fn bad_input_comes_before_a_failure_and_that_before_undecided() {
    let status = |input: &str| Folder::new().run("check - --budget 1e6", input).0;
    assert_eq!(status("assert a . 0 ~weak tau . a . 0"), 0);
    assert_eq!(status("check a . 0, b . 0"), 0);
    assert_eq!(status(HARD), 3);
    assert_eq!(status(&format!("{HARD}assert a . 0 ~weak 0")), 1);
    assert_eq!(status(&format!("{HARD}assert a . 0 ~weak 0\nX = Y")), 2);
}

#[test]
fn compare_fails_only_for_a_relation_that_is_named() {
    let status = |line: &str| Folder::new().run(&format!("compare m.soj:Chain m.soj:Single{line}"), "").0;
    assert_eq!(["", " -r eds", " -r weak", " -r timed", " -r branching"].map(status), [0, 0, 1, 2, 2]);
}

#[test]
fn properties_have_their_statuses_and_keys() {
    let (folder, text) = (Folder::new(), "Main = tau . Slow + tau . rate(2) . End\nSlow = rate(1) . End\nEnd = 0\n");
    let status = |formula: &str| folder.run(&format!("eval - {formula}"), text).0;
    assert_eq!(["T<0[F(End)]", "Pmin>=0.6321205588285577[F<=1(End)]", "T=?[F(Ned)]"].map(status), [0, 3, 2]);
    assert_eq!(folder.run("check -", &format!("{text}assert Main |= T<1 [F End]")).0, 1);

    std::fs::write(folder.0.path().join("p.csl"), "// Times\n\"both\": T=? [F End]\nP=? [F G End]\nP>=1 [F End]")
        .unwrap();
    let values = &folder.json("eval - -p p.csl", text)["values"];
    let both = json!({"least": "1/2", "greatest": "1"});
    assert_eq!(values[0], json!({"formula": "T=? [F End]", "name": "both", "file": "p.csl", "line": 2, "value": both}));
    assert!(values[1]["reason"].is_string() && values[1]["value"].is_null());
    assert_eq!(values[2]["value"], json!(true));
}

#[test]
fn a_range_of_a_constant_gives_a_row_for_each_value() {
    let run = |line: &str| Folder::new().run(line, "const r = 1\nMain = rate(r) . done . End\nEnd = 0");
    let table = "r,T=?[F(End)]\n1,1\n1.5,0.666666666666667\n2,0.5\n";
    assert_eq!(run("eval - T=?[F(End)] --const r=1:0.5:2"), (0, table.into()));
    assert_eq!(run("measure - --goal done --only time --const r=4:5"), (0, "r,time\n4,0.25\n5,0.2\n".into()));
    for bad in ["r=2:1", "r=1:0:2", "r=1:1e-9:2", "s=1:2"] {
        assert_eq!(run(&format!("eval - T=?[F(End)] --const {bad}")).0, 2, "{bad}");
    }
}

#[test]
fn json_has_the_promised_keys() {
    let folder = Folder::new();
    let report = folder.json("check - --verify", &format!("{MODELS}check Chain, Single"));
    let verdicts = report["results"]
        .as_array()
        .unwrap()
        .iter()
        .map(|r| json!([r["line"], r["relation"], r["verdict"], r["verified"]]));
    let expected = json!([
        [4, "strong", "different", true],
        [4, "weak", "different", true],
        [4, "eds", "equivalent", true],
        [4, "timed", "not-applicable", null]
    ]);
    assert_eq!((verdicts.collect::<Value>(), &report["diagnostics"]), (expected, &json!([])));
    assert_eq!(
        folder.json("compose m.soj:Chain|||Single", ""),
        json!({"states": 24, "transitions": 37, "diagnostics": []})
    );
    let reduced = folder.json("minimize m.soj:Chain -r eds --map", "");
    assert_eq!((&reduced["states_before"], &reduced["states_after"]), (&json!(6), &json!(4)));
    assert!(reduced["seconds"]["read"].is_f64() && reduced["seconds"]["minimize"].is_f64());
    assert_eq!(reduced["map"][0], json!({"component": 0, "from": "Chain", "to": [{"state": 0, "probability": "1"}]}));
    assert_eq!(folder.json("compose missing.drn", "")["diagnostics"][0]["severity"], "error");
}

#[test]
fn measures_have_the_promised_keys() {
    let folder = Folder::new();
    let report = folder.json("measure - --goal done --within 1/2", CHOICE);
    assert_eq!(report["probability"], json!({ "least": "1/2", "greatest": "1" }));
    assert_eq!(report["time"], json!({ "least": "1/2", "greatest": "infinity" }));
    assert_eq!(report["throughput"], json!({ "least": "0", "greatest": "2" }));
    let [low, high] = ["low", "high"].map(|end| report["within"]["greatest"][end].as_f64().unwrap());
    assert!((low..=high).contains(&(1.0 - (-1f64).exp())) && high - low <= 1e-4);
    assert_eq!(folder.json("measure - --goal done --schedulers all", CHOICE)["probability"]["least"], "0");

    let labelled = folder.json("measure - --goal up", "Main = \"@up\" . Main + rate(1) . rate(3) . Main");
    assert_eq!((&labelled["share"]["least"], labelled.get("throughput")), (&json!("3/4"), None));
    let stopping = folder.json("measure - --goal a", "P = a . P");
    assert_eq!(stopping["throughput"], json!({ "least": null, "greatest": null }));
    assert_eq!(["done", "dome"].map(|goal| folder.run(&format!("measure - --goal {goal}"), CHOICE).0), [0, 2]);
}

#[test]
fn claims_and_solutions_have_the_promised_keys_and_statuses() {
    let folder = Folder::new();
    let claim = format!("{GUESS}assert Two ~eds rate(6/5) . 0 for all l");
    let result = &folder.json("check -", &claim)["results"][0];
    assert_eq!((&result["for_all"], &result["values"]), (&json!(["l"]), &json!([{ "name": "l", "value": "1" }])));
    assert_eq!(folder.run("check -", &claim).0, 1);

    let solutions = json!([{ "value": "l * r / (l - r)", "for_all": ["l", "r"], "positive": ["l - r"] }]);
    let expected = json!({ "solutions": solutions, "any_value": false, "diagnostics": [] });
    assert_eq!(folder.json("solve -:Two -:One --for m", GUESS), expected);
    let status = |flags| folder.run(&format!("solve -:Two -:One --for {flags}"), GUESS).0;
    assert_eq!(["r", "r -r weak", "s", "r -r timed", "r --budget 2000"].map(status), [0, 1, 2, 2, 3]);
}

#[test]
fn what_a_reader_sees() {
    let folder = Folder::new();
    let show = |(line, input): (&str, String)| format!("$ sojourn {line}\n{}\n", folder.run(line, &input).1);
    let page = [
        ("check -", format!("{MODELS}assert Chain ~eds Fast\nassert Chain !~eds Single\nassert Chain ~eds Single")),
        ("check -", "P = a . {1/2: Q, 1/3: 0}\nQ = b . nil\ncheck P, P".into()),
        ("check - --budget 1e6", HARD.into()),
        ("compare m.soj:Chain m.soj:Single", String::new()),
        ("compare m.soj:Chain m.soj:Single -r eds --evidence --verify", String::new()),
        ("check -", format!("{GUESS}check Two, rate(l * m / (l + m)) . 0 for all l, m")),
        ("solve -:Two -:One --for r", GUESS.into()),
        ("solve -:Two -:One --for r -r strong", GUESS.into()),
        ("compose m.soj", String::new()),
        ("minimize m.soj:Chain -r eds --map", String::new()),
        ("measure m.soj:Chain --goal b --within 1", String::new()),
        ("measure - --goal done", CHOICE.into()),
        ("measure - --goal dome", CHOICE.into()),
        ("measure - --goal done --only share", CHOICE.into()),
        ("measure - --goal done --within=-1", CHOICE.into()),
    ];
    insta::assert_snapshot!(page.map(show).concat());
}

#[test]
fn a_written_reduction_is_equivalent_to_its_model() {
    let folder = Folder::new();
    for file in ["out.soj", "out.drn"] {
        assert_eq!(folder.run(&format!("minimize m.soj:Chain -r eds -o {file}"), "").0, 0);
        assert_eq!(folder.run(&format!("compare {file} m.soj:Single -r strong"), "").0, 0);
    }
}

#[test]
fn an_output_is_written_whole_or_not_at_all() {
    let folder = Folder::new();
    std::fs::write(folder.0.path().join("out.aut"), "earlier").unwrap();
    for output in ["out.aut", "out.png", "nowhere/out.soj"] {
        assert_eq!(folder.run(&format!("compose - -o {output}"), "P = delay(1) . 0").0, 2);
    }
    assert_eq!(
        (std::fs::read_to_string(folder.0.path().join("out.aut")).unwrap(), folder.files()),
        ("earlier".into(), 2)
    );
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::new();
    let mut child = folder.command("check -").stdin(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"check 0, 0").unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn prism_takes_constants_conditions_and_goals_and_goes_back_as_jani() {
    let folder = Folder::new();
    let queue = "ctmc const N; const double r; module M x : [0..N]; [] x<N -> r : (x'=x+1); endmodule";
    let sizes = folder.json("minimize - -r strong --const N=3,r=2 --labels min(x,2)=2,x=0 -o out.jani", queue);
    assert_eq!([&sizes["states_before"], &sizes["states_after"]], [4, 4]);
    assert_eq!(folder.json("measure out.jani --goal min(x,2)=2", "")["time"]["least"], "1");
    assert_eq!(folder.json("measure - --const N=3 --const r=1/2 --goal x=N", queue)["time"]["least"], "6");
    for bad in ["", " --const N=3", " --const N", " --const N=3,r=2,s=1", " --const N=0.5,r=2"] {
        assert_eq!(folder.run(&format!("compose -{bad}"), queue).0, 2, "{bad}");
    }
    let guess = format!("{GUESS}assert Two ~eds One");
    assert_eq!(["check -", "check - --const r=6/5"].map(|line| folder.run(line, &guess).0), [1, 0]);
}

#[cfg(unix)]
#[test]
fn an_output_that_is_an_input_is_refused_under_any_name() {
    let folder = Folder::new();
    let model = folder.0.path().join("m.soj");
    std::fs::hard_link(&model, folder.0.path().join("hard.soj")).unwrap();
    std::os::unix::fs::symlink("m.soj", folder.0.path().join("soft.drn")).unwrap();
    for output in ["m.soj", "./m.soj", "hard.soj", "soft.drn"] {
        for command in ["compose", "minimize -r weak"] {
            let (status, said) = folder.run(&format!("{command} m.soj:Chain -o {output}"), "");
            assert!(status == 2 && said.contains("would replace it"), "{said}");
        }
    }
    let redirected = folder.command("compose -:Chain -o m.soj").stdin(std::fs::File::open(&model).unwrap()).output();
    assert_eq!(redirected.unwrap().status.code(), Some(2));
    assert_eq!(std::fs::read_to_string(model).unwrap(), MODELS);
    assert!(folder.run("compose m.soj:Chain -o none/x.drn", "").1.contains("there is no folder none"));
}

#[test]
fn a_dash_writes_the_model_alone_to_standard_output() {
    let folder = Folder::new();
    let printed = |line: &str| String::from_utf8(folder.command(line).output().unwrap().stdout).unwrap();
    assert_eq!(
        printed("minimize m.soj:Chain -r eds -o -"),
        "Main = S0\n\nS0 = a . S1\nS1 = rate(6/5) . S2\nS2 = b . S3\nS3 = 0\n"
    );
    assert!(printed("compose m.soj:Single -o - --format aut").starts_with("des (0,3,4)\n"));
    let report = folder.json("compose - -o -", "dtmc module M x : bool; [] !x -> (x'=true); endmodule");
    assert!(report["text"].as_str().unwrap().contains("\ndtmc\n") && report["states"] == 2, "{report}");
}

#[test]
fn steps_are_called_steps_and_each_old_default_has_its_flag() {
    let (folder, tries) = (
        Folder::new(),
        "dtmc module M s : [0..1]; [] s=0 -> 1/3 : (s'=1) + 2/3 : true; endmodule label \"done\" = s=1;",
    );
    let said = folder.run("measure - -g done --within 2", tries).1;
    assert!(said.contains("steps           3\n") && said.contains("within 2 steps  5/9"), "{said}");
    assert_eq!(folder.json("measure - -g done --steps=false", tries)["time"]["least"], "0");
    let sizes = ["", " --for-checker", " --for-checker=false"]
        .map(|flag| folder.json(&format!("minimize - -r weak{flag}"), tries)["states_after"].clone());
    assert_eq!(sizes, [json!(2), json!(2), json!(1)]);
}

#[test]
fn a_file_stands_for_its_only_model_and_a_list_may_have_spaces() {
    let folder = Folder::new();
    let queue = "Queue(n) = when(n < 2) put . Queue(n + 1) + \"@x\" . Queue(n) + \"@y\" . Queue(n)\nStart = Queue(0)";
    assert_eq!(folder.run("compose - --labels x,\ty", queue), (0, "3 states, 8 transitions\n".into()));
}

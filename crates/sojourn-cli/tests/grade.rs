//! `sojourn grade`, on the gallery's exercises and on what students hand in.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use tempfile::TempDir;

const EXERCISE: &str =
    "#| target: Spec\n#| max-states: 3\nconst r = 2\nSpec = rate(r) . Rest\nRest = rate(r) . done . 0\nAnswer = 0\n";
const RIGHT: &str = "Answer = rate(1) . done . 0";

struct Graded {
    status: i32,
    errors: String,
    /// By file, each a map from the columns.
    rows: BTreeMap<String, BTreeMap<String, String>>,
}

fn sojourn(folder: &Path, arguments: &[&str]) -> Graded {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sojourn"));
    let output = command.arg("grade").args(arguments).current_dir(folder).stdin(Stdio::null()).output().unwrap();
    let mut table = csv::Reader::from_reader(&output.stdout[..]);
    let rows = table.deserialize().map(Result::<BTreeMap<String, String>, _>::unwrap);
    let rows = rows.map(|row| (row["file"].clone(), row)).collect();
    Graded { status: output.status.code().unwrap(), errors: String::from_utf8(output.stderr).unwrap(), rows }
}

fn class_of(exercise: &str, answers: &[(&str, &[u8])]) -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("exercise.soj"), exercise).unwrap();
    for (name, content) in answers {
        let path = folder.path().join("in").join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    folder
}

/// The outcome and the feedback of one answer.
fn grade(exercise: &str, answer: &str, flags: &[&str]) -> String {
    let folder = class_of(exercise, &[("a.soj", answer.as_bytes())]);
    let graded = sojourn(folder.path(), &[&["exercise.soj", "in"], flags].concat());
    graded.rows.get("a.soj").map_or(graded.errors, |row| format!("{}: {}", row["outcome"], row["feedback"]))
}

#[test]
fn each_exercise_of_the_gallery_is_solved_by_its_solution_and_not_by_handing_it_in() {
    let gallery = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../exercises");
    let files = gallery.read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let files: Vec<String> = files.filter(|file| file.ends_with(".soj")).collect();
    assert_eq!(files.len(), 12);
    for file in files {
        let text = fs::read_to_string(gallery.join(&file)).unwrap();
        let solution = fs::read_to_string(gallery.join("solutions").join(&file[3..])).unwrap();
        assert!(grade(&text, &solution, &[]).starts_with("correct"), "{file}");
        let wrong = if text.contains("#| against") { "alike" } else { "different" };
        assert!(grade(&text, &text, &[]).starts_with(wrong), "{file}");
    }
}

const APART: &str = "#| target: P\n#| against: Q\n#| max-size: 3\nconst t = 2
P = a . rate(1/t) . {1/2: b . 0, 1/2: 0}\nQ = a . rate(1/t) . {1/3: b . 0, 2/3: 0}\nformula Answer = <<a>> ?";

#[test]
fn a_formula_must_be_of_the_relation_have_two_values_and_be_short_enough() {
    let right = "correct: The formula is 1/2 for `P`, and 1/3 for `Q`.";
    for (answer, outcome) in [
        ("formula Answer = <<a>> <<wait(2)>> <<b>> true", right),
        ("# mine\r\n<<a>><<wait(t)>><<b>>tt;\r\n", right),
        ("!<<a>> true", "mistake: There is a mistake in line 1: expected a formula, but found `!`; write `not`"),
        ("formula Answer = <<a>>\n  <<wait>>\n  <<b>> true", right),
        ("formula B = <<b>> true\nformula Answer = <<a>> <<wait>> B\nP = 0", right),
        (
            "<<a>> <<wait>> <<tau>> <<b>> true",
            "too-large: The formula is 1/2 for `P`, and 1/3 for `Q`. But its size is 4,",
        ),
        ("<<a>> true", "alike: The formula is 1 for `P`, and 1 for `Q`, so it does not tell them apart."),
        (
            "<<A>> true",
            "alike: The formula is 0 for `P`, and 0 for `Q`, so it does not tell them apart. There is a warning",
        ),
        ("<<a>> <<rate(1/2)>> <<b>> true", "mistake: `eds` does not keep `<<rate(1/2)>>`:"),
        (
            "<<a>> <<wait>> (<<b>> true or 0)",
            "mistake: `eds` does not keep `<<b>> true or false` directly after a wait.",
        ),
        (
            "Answer = <<a>> true",
            "mistake: There is a mistake in line 1: expected a process, but found `<`; a formula is named",
        ),
        ("Answer = a . 0", "mistake: There is a mistake: the text has no formula `Answer`"),
        (APART, "mistake: There is a mistake in line 7: this `?` is a gap"),
    ] {
        let graded = grade(APART, answer, &[]);
        assert!(graded.starts_with(outcome), "{answer}: {graded}");
    }
    assert_eq!(grade(APART, "<a> <rate(1/2)> <b> tt", &["-r", "strong"]), right);
    assert!(grade(APART, "<<a>> <<wait>> <<b>> tt", &["--max-size", "2"]).starts_with("too-large"));
    assert!(
        grade(APART, "tt", &["--against", "tau . P"]).contains("are eds-bisimilar, so no formula tells them apart")
    );
    assert!(grade(APART, "tt", &["--fill", "Q"]).contains("do not apply"));
    assert!(grade(EXERCISE, RIGHT, &["--max-size", "2"]).contains("needs a second model"));
}

const IN_CONTEXT: &str = "#| target: Spec\n#| fill: Recv\n#| relation: weak\n#| max-states: 3\nconst n = 1
Spec = acc . del . Spec\nSender = sum i in 1..n: acc . put . ack . Sender\nRecv = ?
Answer = hide {put, ack} in Sender |[put, ack]| Recv";
const RECEIVER: &str = "Recv = put . del . ack . Recv";

#[test]
fn in_a_context_the_reader_writes_one_definition_and_can_change_no_other() {
    let whole_file = IN_CONTEXT.replace("Recv = ?", RECEIVER).replace("acc . put", "acc.put # as given\n");
    for (answer, outcome) in [
        (RECEIVER, "correct: `Answer` is weakly bisimilar to `Spec`."),
        ("Recv = put . Mine  Mine = del . ack . Recv  const m = 2", "correct"),
        (&whole_file, "correct"),
        ("Recv = acc . del . Recv", "different"),
        (
            "Recv = put . del . ack . tau . Recv",
            "too-large: `Recv` has 4 states, but may have at most 3. `Answer` is weakly",
        ),
        ("Answer = acc . del . Answer", "mistake: There is a mistake in line 1: `Answer` is fixed by the exercise"),
        ("Recv = 0\nSender = acc . del . Sender", "mistake: There is a mistake in line 2: `Sender` is fixed"),
        ("Recv = acc . del . Recv  const n = 0", "mistake: There is a mistake in line 1: `n` is fixed"),
        ("Recv = Spec", "mistake: There is a mistake in line 1: `Spec` is the target"),
        ("Recv(b) = 0", "mistake: There is a mistake in line 1: `Recv` can have no parameters"),
        ("Other = 0", "mistake: There is a mistake: the text does not define `Recv`"),
    ] {
        let said = grade(IN_CONTEXT, answer, &[]);
        assert!(said.starts_with(outcome), "{answer}: {said}");
    }
    let without = IN_CONTEXT.replace("#| fill: Recv\n", "");
    assert!(grade(&without, RECEIVER, &["--fill", "Recv"]).starts_with("correct"));
    for (fill, cause) in
        [("Nope", "does not define it"), ("Spec", "the target uses `Spec`"), ("Lone", "no `Answer` that uses it")]
    {
        let said = grade(&(without.replace('?', "0") + "\nLone = 0"), RECEIVER, &["--fill", fill]);
        assert!(said.contains(cause), "{said}");
    }
}

#[test]
fn a_copy_of_the_target_does_not_get_round_a_context_without_lists() {
    let exercise = IN_CONTEXT.replace("|[put, ack]|", "||");
    assert!(grade(&exercise, RECEIVER, &[]).starts_with("correct"));
    assert_eq!(
        grade(&exercise, "Recv = acc . del . Recv", &[]),
        "mistake: `Recv` gets round its context: it joins in `acc`, but in none of the hidden actions, such as `put`."
    );
    let supervised = "#| target: Spec\n#| fill: Control\n#| relation: weak\nSpec = on . off . Spec\nControl = 0
        Plant = hide {wire} in Switch || Lamp  Switch = on . wire . Switch + off . Switch  Lamp = wire . Lamp
        Answer = Plant || Control";
    assert!(grade(supervised, "Control = on . off . Control", &[]).starts_with("correct"));
}

#[test]
fn the_bound_is_for_each_start_of_the_readers_part() {
    let exercise = "#| target: Spec\n#| fill: W\n#| relation: weak\nSpec = a . 0 ||| a . 0\nW(i) = 0
        Answer = interleave i in 1..2: W(i)";
    assert!(grade(exercise, "W(i) = a . 0", &["--max-states", "2"]).starts_with("correct"));
    let uneven = "W(i) = when(i == 1) a . 0 + when(i == 2) tau . a . 0";
    assert!(grade(exercise, uneven, &["--max-states", "2"]).starts_with("too-large: `W` has 3 states"));
    assert!(grade(exercise, "W = a . 0", &[]).contains("`W` must keep its parameters, as in `W(i) = …`"));
}

#[test]
fn an_answer_has_the_constants_of_the_exercise_but_none_of_its_processes() {
    let whole_file = EXERCISE.replace("Answer = 0", RIGHT) + "check Spec, Answer";
    for right in [
        "Answer = rate(r / 2) . done . 0",
        "const r = 1\nAnswer = rate(r) . done . 0",
        "Answer = rate(1) . Rest\nRest = done . 0",
        "Answer = rate(1) . done . 0\nassert Spec ~eds Answer",
        &whole_file,
    ] {
        assert_eq!(grade(EXERCISE, right, &[]), "correct: `Answer` is eds-bisimilar to `Spec`.", "{right}");
    }
    let cheats = [
        "Answer = Spec",
        "Answer = Mine\nMine = tau . Spec",
        "Answer = rate(2) . Rest",
        "Spec = rate(1) . done . 0\nAnswer = Spec",
    ];
    for cheat in cheats {
        let said = grade(EXERCISE, cheat, &["--max-states", "9"]);
        assert!(said.starts_with("mistake") && said.contains("which an answer cannot call"), "{said}");
    }
    // Neither a constant nor a process of the answer changes the target.
    assert!(grade(EXERCISE, "const r = 4\nAnswer = rate(r / 2) . done . 0", &[]).starts_with("different"));
    assert!(grade(EXERCISE, "Rest = done . 0\nAnswer = rate(2) . Rest", &[]).starts_with("different"));
}

#[test]
fn feedback_names_the_bound_or_the_difference_and_flags_come_first() {
    let copy = "Answer = rate(2) . rate(2) . done . 0";
    let too_large = "too-large: `Answer` has 4 states, but may have at most 3. It is eds-bisimilar to `Spec`.";
    assert_eq!(grade(EXERCISE, copy, &[]), too_large);
    assert!(grade(EXERCISE, copy, &["--max-states", "4"]).starts_with("correct"));
    assert!(grade(EXERCISE, RIGHT, &["--relation", "weak"]).starts_with("different"));
    assert!(grade(EXERCISE, "Answer = rate(2) . done . 0", &["--target", "Rest"]).starts_with("correct"));
    assert!(grade(EXERCISE, "Answer = rate(3) . done . 0", &[]).contains("expected time of 1/3"));
    for (slip, clue) in [
        ("Answer = rate(1) . Done . 0", "`Done` is not the action `done`"),
        ("answer = rate(1) . done . 0", "`answer` is another name"),
        ("Answer = rate(?) . done . 0", "this `?` is a gap: put a number in its place"),
    ] {
        assert!(grade(EXERCISE, slip, &[]).contains(clue), "{slip}");
    }
}

#[test]
fn feedback_does_not_spell_out_a_secret_target() {
    let (exercise, answer) = ("Box = a . (b . kept . back . 0 + tau . 0)", "Answer = a . b . kept . back . 0");
    assert!(grade(exercise, answer, &["-r", "weak"]).contains("`0`"));
    for (options, flags) in [("#| show: text explanation\n", &["-r", "weak"][..]), ("", &["-r", "weak", "--evidence"])]
    {
        let said = grade(&format!("#| secret\n{options}{exercise}"), answer, flags);
        assert!(said.starts_with("different") && said.contains("`state ") && !said.contains("`0`"), "{said}");
    }
}

#[test]
fn a_secret_exercise_says_only_right_or_wrong() {
    let exercise =
        "#| secret\nconst speed = 7  const given = 2\nSpec = rate(speed) . done . 0\nAnswer = rate(given) . 0";
    for answer in ["rate(1) . done . 0", "rate(7) . Done . 0", "rate(given) . done . 0"] {
        assert_eq!(
            grade(exercise, &format!("Answer = {answer}"), &[]),
            "different: `Answer` is not eds-bisimilar to `Spec`."
        );
    }
    assert!(grade(exercise, "Answer = rate(speed) . done . 0", &[]).starts_with("mistake"));
    assert!(!grade(exercise, "Answer = rate(sped) . done . 0", &[]).contains("speed"));
    assert!(grade(exercise, "Answer = rate(7) . done . 0", &[]).starts_with("correct"));
}

#[test]
fn the_table_replaces_neither_the_exercise_nor_an_answer() {
    let folder = class_of(EXERCISE, &[("ok.soj", RIGHT.as_bytes())]);
    for (output, text) in [("./exercise.soj", EXERCISE), ("in/../in/ok.soj", RIGHT)] {
        let graded = sojourn(folder.path(), &["exercise.soj", "in", "-o", output]);
        assert!(graded.status == 2 && graded.errors.contains("would replace it"), "{}", graded.errors);
        assert_eq!(fs::read_to_string(folder.path().join(output)).unwrap(), text);
    }
}

#[cfg(unix)]
#[test]
fn linked_folders_and_stray_files_get_their_rows() {
    let folder = class_of(EXERCISE, &[("../late/é.soj", RIGHT.as_bytes()), ("word.rtf", br"{\rtf1\ansi Answer = 0}")]);
    std::os::unix::fs::symlink("../late", folder.path().join("in/linked")).unwrap();
    fs::File::create(folder.path().join("in/film.mp4")).unwrap().set_len(1_500_000_000).unwrap();
    let rows = sojourn(folder.path(), &["exercise.soj", "in", "-o", "-"]).rows;
    assert_eq!(rows["linked/é.soj"]["outcome"], "correct");
    assert!(rows["word.rtf"]["feedback"].contains("RTF") && rows["film.mp4"]["feedback"].contains("16 MB"));
    let printed =
        Command::new(env!("CARGO_BIN_EXE_sojourn")).args(["grade", "exercise.soj", "in"]).current_dir(&folder).output();
    assert!(printed.unwrap().stdout.starts_with("\u{feff}file,".as_bytes()));
}

#[test]
fn broken_and_endless_answers_spoil_no_other() {
    let utf16: Vec<u8> = format!("\u{feff}{RIGHT}\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let answers: [(&str, &[u8], &str); 10] = [
        ("a-empty.soj", b"", "mistake"),
        ("b-cut.soj", b"Answer = rate(1) . {", "mistake"),
        ("c-counts.soj", b"Answer = X(0)  X(n) = a . X(n + 1)", "mistake"),
        ("d-doubts.soj", b"Answer = X(0)  X(n) = when(n != -1) a . {1/2: X(n + 1), 1/2: X(n + 2)}", "mistake"),
        ("e-spawns.soj", b"Answer = a . flat(Answer ||| Answer)", "mistake"),
        ("f-vast.soj", b"Answer = P(60)  P(n) = when(n > 0) (a . b . 0 ||| P(n - 1))", "too-large"),
        ("g-scan.pdf", b"%PDF-1.7\n\0\0\x01\xff\xfe", "mistake"),
        ("h-other.aut", b"des (0,1,2)\n(0,done,1)", "mistake"),
        ("i-delay.soj", b"Answer = delay(1) . done . 0", "mistake"),
        ("z/notepad.txt", &utf16, "correct"),
    ];
    let mut files = answers.map(|(name, content, _)| (name, content)).to_vec();
    files.push((".DS_Store", b"\0"));
    let graded = sojourn(class_of(EXERCISE, &files).path(), &["exercise.soj", "."]);
    let outcomes: Vec<&str> = graded.rows.values().map(|row| &*row["outcome"]).collect();
    assert_eq!(outcomes, answers.map(|(.., outcome)| outcome));
    assert_eq!((graded.status, &*graded.errors), (0, ""));
}

#[test]
fn an_undecided_answer_is_neither_right_nor_wrong() {
    let tail = "E = rate(2) . {1/2: E, 1/2: 0}";
    let exercise = format!("A = rate(1) . (tau . A + tau . B)  B = rate(3) . (tau . B + tau . E)  {tail}");
    let answer = format!("Answer = rate(3) . (tau . Answer + tau . D)  D = rate(1) . (tau . D + tau . E)  {tail}");
    let folder = class_of(&exercise, &[("a.soj", answer.as_bytes())]);
    let graded = sojourn(folder.path(), &["exercise.soj", "in", "--budget", "1e6"]);
    let row = &graded.rows["a.soj"];
    assert_eq!((graded.status, &*row["correct"], &*row["outcome"]), (3, "", "undecided"));
}

#[test]
fn names_and_texts_stay_text_in_a_spreadsheet() {
    let answers: [(&str, &[u8]); 3] = [("=1+1.soj", b"@SUM(A1)"), ("007", b"  -2+3"), ("a;=b.soj", b"x;\"=1\n+2")];
    let graded = sojourn(class_of(EXERCISE, &answers).path(), &["exercise.soj", "in"]);
    let cells: Vec<[&str; 2]> = graded.rows.values().map(|row| [&*row["file"], &*row["answer"]]).collect();
    assert_eq!(cells, [["'007", "'-2+3"], ["'=1+1.soj", "'@SUM(A1)"], ["a; =b.soj", "x;\" =1\n +2"]]);
}

#[test]
fn the_table_goes_into_a_file_that_a_second_run_does_not_grade() {
    let folder = class_of(EXERCISE, &[("müller.soj", RIGHT.as_bytes())]);
    for _ in 0..2 {
        assert_eq!(sojourn(folder.path(), &["exercise.soj", "in", "-o", "in/grades.csv"]).status, 0);
        let table = fs::read_to_string(folder.path().join("in/grades.csv")).unwrap();
        assert!(table.starts_with("\u{feff}file,correct,") && table.contains("\nmüller.soj,1,correct,3,"), "{table}");
        assert_eq!(table.lines().count(), 2);
    }
}

#[test]
fn a_bad_exercise_grades_nothing_and_says_why() {
    for (exercise, cause) in [
        ("#| max-state: 3\nSpec = a . 0", "`max-state` is no option"),
        ("#| target: Spek\nSpec = a . 0", "did you mean `Spec`"),
        ("P = a . 0\nQ = b . 0", "does not say which process is its target"),
        ("Spec = a . Answer\nAnswer = 0", "the reader's to define"),
        ("#| relation: timed\nSpec = rate(1) . 0", "`timed` is for fixed delays"),
        ("<sojourn-exercise>Spec = a . 0</sojourn-exercise>", "this is HTML"),
    ] {
        let said = grade(exercise, RIGHT, &[]);
        assert!(said.starts_with("error") && said.contains(cause), "{said}");
    }
    assert!(grade("Spec = rate(1) . done . 0\nAnswer = rate(?) . done . 0", RIGHT, &[]).starts_with("correct"));
}

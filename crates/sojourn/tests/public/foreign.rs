//! The habits of CADP, MERC, LTSmin and Storm, where a file could be misread without a word.

use crate::formats::{drn, imca, reads, reads_with, written};
use crate::{options, read, read_with};
use sojourn::{Format, Options, Run, Source};
use std::io::Write;

fn aut(lines: &[&str]) -> String {
    format!(
        "des (0, {}, 4)\n{}\n",
        lines.len(),
        lines.iter().map(|it| format!("({it})")).collect::<Vec<_>>().join("\n")
    )
}

fn with_tau(name: &str) -> Options {
    options(|options| options.tau = Some(name.into()))
}

#[test]
fn cadps_rates_and_probabilities_add_up() {
    reads(
        &aut(&[r#"0, "rate 2.5", 1"#, r#"0, "rate 2.5", 1"#, "0, rate 1e-1, 2"]),
        "start 0; 0 rate(1/10) 2; 0 rate(5) 1",
    );
    reads(&aut(&[r#"0, "prob 0.25", 1"#, r#"0, "prob 0.5", 2"#, r#"0, "prob 0.25", 1"#]), "start 0; 0 tau 1/2:1 1/2:2");
    reads(&aut(&[r#"0, "a; prob 0.5", 1"#, r#"0, "a; prob 0.5", 2"#]), "start 0; 0 a 1/2:1 1/2:2");
    reads(&aut(&[r#"0, "rate 1", 1"#, "0, i, 2"]), "start 0; 0 tau 2");
    reads(&aut(&[r#"0, "rate limit", 1"#]), "start 0; 0 rate limit 1");
    let joined = aut(&[r#"0, "a; rate 3", 1"#, r#"0, "a; rate 3", 1"#]);
    reads_with(&joined, Options::default(), "start 0; 0 rate(6) a . 1; a . 1 a 1", &["the delay, and then the action"]);
    for (line, cause) in [(r#"0, "prob 0.5", 1"#, "sum to 1/2"), (r#"0, "rate -1", 1"#, "negative")] {
        let (model, said) = read(aut(&[line]));
        assert!(model.is_none() && said[0].contains(cause), "{said:?}");
    }
}

#[test]
fn a_markov_automaton_is_written_as_cadp_does() {
    let (file, said) = written("P = rate(2.5) . tau . {1/4: a . 0, 3/4: P}", Format::Aut);
    let lines = "des (0,4,4)\n(0,\"rate 2.5\",1)\n(1,\"prob 0.75\",0)\n(1,\"prob 0.25\",2)\n(2,\"a\",3)\n";
    assert_eq!((file.unwrap().as_str(), said.as_str()), (lines, ""));
    let (file, said) = written("P = rate(1/3) . 0", Format::Aut);
    assert!(file.unwrap().contains("rate 1/3") && said.contains("CADP reads only decimals"), "{said}");
}

#[test]
fn a_visible_i_gets_a_warning_unless_the_file_has_tau() {
    reads_with(&aut(&[r#"0, "i", 1"#]), Options::default(), "start 0; 0 i 1", &["`i` is a visible action"]);
    reads(&aut(&[r#"0, "i", 1"#, r#"1, "tau", 2"#]), "start 0; 0 i 1; 1 tau 2");
    reads_with(&imca("s0 i\n* s0 1"), Options::default(), "start s0; s0 i s0", &["`i` is a visible action"]);
    reads_with(&imca("s0 i\n* s0 1"), with_tau("i"), "start s0; s0 tau s0", &[]);
}

#[test]
fn a_silent_action_that_is_named_is_kept_and_must_occur() {
    let mut run = Run::new(with_tau("i"));
    let model = run.load(&Source::new("", aut(&[r#"0, "i", 1"#])), None).unwrap();
    assert_eq!(run.write(&model, Format::Aut).unwrap(), "des (0,1,2)\n(0,i,1)\n");
    let text = aut(&[r#"0, "put(1)", 1"#, "1, tau, 2"]);
    for name in ["put", "put,get"] {
        let warnings = ["`tau` is now visible", "no action matches"];
        reads_with(&text, with_tau(name), "start 0; 0 put(1) 1; 1 \"tau\" 2", &warnings);
    }
}

#[test]
fn only_multi_actions_are_sorted() {
    reads(&aut(&[r#"0, "b || a", 1"#, r#"1, "G !1 | 0", 2"#]), "start 0; 0 b || a 1; 1 G !1 | 0 2");
}

#[test]
fn imca_actions_may_have_offers_or_quotes() {
    reads(&imca("s0 FAIL !0  !FALSE\n* s0 1"), "start s0; s0 FAIL !0 !FALSE s0");
    reads(&imca("s0 \"send(1 * 2, //)\"\n* s0 1"), "start s0; s0 send(1 * 2, //) s0");
}

#[test]
fn storms_names_are_kept_or_missed_aloud() {
    let named = drn("CTMC", 1, "state 0 !2 init\naction serve\n0 : 2");
    reads_with(&named, Options::default(), "start 0; 0 rate(2) 0", &["names of choices with rates are dropped"]);
    let stuck = drn("Markov Automaton", 1, "state 0 !1 init deadlock\naction 0\n0 : 1");
    reads_with(&stuck, options(|it| it.labels = Some(vec!["deadlock".into()])), "start 0; 0 @deadlock 0", &[]);
    assert!(written(&stuck, Format::Drn).0.unwrap().contains("@type: Markov Automaton"));
}

#[test]
fn a_process_may_be_called_des() {
    reads("Des(n) = when(n > 0) a . 0\nMain = Des(1)", "start Des(1); Des(1) a 0");
}

#[test]
fn xz_is_unpacked_unless_it_is_cut_off() {
    let mut packer = lzma_rust2::XzWriter::new(Vec::new(), lzma_rust2::XzOptions::with_preset(1)).unwrap();
    packer.write_all(aut(&["0, a, 1"]).as_bytes()).unwrap();
    let packed = packer.finish().unwrap();
    assert_eq!(read(&packed).0.unwrap(), "start 0; 0 a 1");
    let (model, said) = read_with(&packed[..packed.len() / 2], Options::default());
    assert!(model.is_none() && said[0].contains("xz file is damaged"), "{said:?}");
}

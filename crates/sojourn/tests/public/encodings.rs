//! Files as people really save them give the same model as clean ones.

use crate::{files_in, read};
use flate2::Compression;
use flate2::write::GzEncoder;
use std::io::Write;

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

pub fn tar(bytes: &[u8]) -> Vec<u8> {
    let (mut archive, mut header) = (tar::Builder::new(Vec::new()), tar::Header::new_ustar());
    header.set_size(bytes.len() as u64);
    archive.append_data(&mut header, "model", bytes).unwrap();
    archive.into_inner().unwrap()
}

fn forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        ("byte-order mark", marked.clone().into()),
        ("UTF-16 LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        ("Windows-1252", text.chars().map(|c| u8::try_from(c).unwrap()).collect()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no final line end", text.trim_end().into()),
        ("empty lines around", format!("\n\n{text}\n\n").into()),
        ("an empty line after each", text.replace('\n', "\n\n").into()),
        ("padded lines", text.replace('\n', " \t\n  ").into()),
        ("tabs", text.replace(' ', "\t").into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        ("decomposed accents", text.replace('é', "e\u{301}").into()),
        ("curly quotes", text.replace("\"café\"", "“café”").into()),
        ("minus signs", text.replace('-', "−").into()),
        ("gzip", gzip(text.as_bytes())),
        ("tar in gzip", gzip(&tar(text.as_bytes()))),
    ]
}

#[test]
fn every_form_gives_the_clean_model() {
    for file in files_in("tests/samples") {
        let text = std::fs::read_to_string(&file).unwrap();
        let clean = read(&text);
        assert!(clean.0.as_ref().is_some_and(|arrows| arrows.contains(" café ")) && clean.1.is_empty(), "{clean:?}");
        for (form, bytes) in forms(&text) {
            assert_eq!(read(bytes), clean, "{} with {form}", file.display());
        }
    }
}

#[test]
fn prism_and_jani_do_too() {
    for file in files_in("tests/guarded") {
        // Windows-1252 lacks JANI's signs, and its keys have hyphens that are no minus signs.
        let text = std::fs::read_to_string(&file).unwrap().replace('∧', "\\u2227").replace('≤', "\\u2264");
        let clean = read(&text).0.unwrap();
        for (form, bytes) in
            forms(&text).into_iter().filter(|(form, _)| !(*form == "minus signs" && file.ends_with("sample.jani")))
        {
            assert_eq!(read(&bytes).0.as_ref(), Some(&clean), "{} with {form}: {:?}", file.display(), read(&bytes).1);
        }
    }
}

#[test]
fn keywords_of_other_formats_may_have_any_letter_case() {
    for file in files_in("tests/samples").iter().filter(|file| !file.ends_with("sample.soj")) {
        let text = std::fs::read_to_string(file).unwrap();
        let keywords =
            ["des", "#INITIALS", "#GOALS", "#TRANSITIONS", "@type", "@model", "Markov Automaton", "state 0", "action"];
        for case in [str::to_uppercase, str::to_lowercase] {
            let changed = keywords.iter().fold(text.clone(), |text, word| text.replace(word, &case(word)));
            assert_eq!(read(changed), read(&text), "{}", file.display());
        }
    }
}

#[test]
fn other_encodings_are_refused_with_their_cause() {
    let (text, marked) = ("P = café . P", "\u{feff}P = café . P");
    let forms: [Vec<u8>; 5] = [
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        marked.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
        b"\xef\xbb\xbfP = caf\xe9 . P".into(),
    ];
    for bytes in forms {
        let (model, said) = read(&bytes);
        assert!(model.is_none() && said[0].contains("encoding is damaged, UTF-32, or UTF-16 without"), "{said:?}");
    }
}

#[test]
fn a_cut_off_archive_says_so() {
    let packed = gzip(b"des (0, 1, 1)\n(0, a, 0)\n");
    let (model, said) = read(&packed[..packed.len() - 12]);
    assert!(model.is_none() && said[0].contains("cut off"), "{said:?}");
}

#[test]
fn an_empty_file_and_a_coloured_one_say_so() {
    for (text, cause) in [(" \n", "is empty"), ("des (0, 1, 1)\n\u{1b}[32m(0, a, 0)", "line 2 has a terminal's colour")]
    {
        let (model, said) = read(text);
        assert!(model.is_none() && said[0].contains(cause), "{said:?}");
    }
}

//! What users read when they make a mistake. `tests/mistakes/` holds the inputs, parted by lines of `----`.

use crate::{files_in, read};
use sojourn::Diagnostic;

fn inputs(name: &str) -> Vec<String> {
    let file = files_in("tests/mistakes").into_iter().find(|file| file.ends_with(name)).unwrap();
    std::fs::read_to_string(file).unwrap().split("\n----\n").map(|input| input.trim_end().into()).collect()
}

fn cured(text: &str, diagnostic: &Diagnostic) -> Option<String> {
    let (fix, units) = (diagnostic.fix.as_ref()?, text.encode_utf16().collect::<Vec<u16>>());
    let [before, after] = [&units[..fix.location.start], &units[fix.location.end..]].map(String::from_utf16_lossy);
    Some(before + &fix.replacement + &after)
}

#[test]
fn in_the_language() {
    let mut page = String::new();
    for input in inputs("language.txt") {
        let diagnostics = sojourn::check(&format!("{input}\ncheck P, P")).diagnostics;
        assert!(!diagnostics.is_empty() && diagnostics.iter().all(|each| each.location.is_some()), "{input}");
        page += &format!("{input}\n");
        for diagnostic in diagnostics {
            page += &format!("  => {diagnostic}\n");
            page.extend(
                diagnostic
                    .related
                    .iter()
                    .map(|r| format!("     {}:{}: {}\n", r.location.line, r.location.column, r.message)),
            );
            page.extend(cured(&input, &diagnostic).map(|cured| format!("     fix: {}\n", cured.replace('\n', "; "))));
        }
        page += "\n";
    }
    insta::assert_snapshot!(page);
}

#[test]
fn in_other_tools_files() {
    let mut page = String::new();
    for input in inputs("files.txt") {
        let (model, diagnostics) = read(format!("{input}\n"));
        assert_eq!(model, None, "{input}");
        page += &format!("{}\n  => {}\n\n", input.replace('\n', " ⏎ "), diagnostics.join("\n  => "));
    }
    insta::assert_snapshot!(page);
}

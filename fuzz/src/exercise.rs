//! What must hold for any bytes at all. The fuzzers and the seeded tests share it.

use sojourn::{EvalQuery, Format, Model, Options, Relation, Run, Severity, Source, Verdict};

/// Reads the bytes, answers their queries, and writes their model and reads it back. Panics if a promise is broken.
/// Gives the number of files that were written and read back, which is 0 for bytes that hold no model.
pub fn exercise(bytes: &[u8]) -> usize {
    let mut options = Options::default();
    (options.max_states, options.budget, options.verify) = (300, 300_000, true);
    let go_on = |steps| steps < 3_000_000;
    let mut run = Run::with_progress(options.clone(), &go_on);
    let source = run.decode("", bytes.to_vec());
    let model = source.as_ref().and_then(|source| run.load(source, None));
    let diagnostics = run.report(Vec::new()).diagnostics;
    let has_error = diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error);
    assert!(model.is_some() || has_error, "neither a model nor an error");
    let Some(source) = source else { return 0 };

    let mut run = Run::with_progress(options.clone(), &go_on);
    run.check(&source);
    as_properties(&source, model.as_ref(), Run::with_progress(options.clone(), &go_on));
    let product = model.as_ref().and_then(|model| run.compose(model));
    let mut read_back = 0;
    for ((network, product), format) in model.iter().zip(&product).flat_map(|both| FORMATS.map(|format| (both, format)))
    {
        let model = if matches!(format, Format::Jani | Format::Prism) { network } else { product };
        let mut writer = Run::with_progress(options.clone(), &go_on);
        let Some(file) = writer.write(model, format).filter(|_| FORMATS[..5].contains(&format)) else { continue };
        let renames = writer.report(Vec::new()).diagnostics.iter().any(|each| each.message.contains("is written as"));
        let mut reader = Run::new(Options::default());
        let Some(again) = reader.decode("", file.clone().into()).and_then(|file| reader.load(&file, None)) else {
            // Arithmetic on rates can give a number that is longer than a file may hold.
            let said = reader.report(Vec::new()).diagnostics;
            assert!(said.iter().any(|each| each.message.contains("digits")), "cannot read back {file}: {said:?}");
            continue;
        };
        let verdicts = run.compare(model, &again, Some(Relation::Strong));
        assert!(
            renames || verdicts.iter().all(|result| result.verdict != Verdict::Different),
            "{file} means something else"
        );
        read_back += 1;
    }
    for diagnostic in diagnostics.iter().chain(&run.report(Vec::new()).diagnostics) {
        assert!(!diagnostic.message.starts_with("the verifier rejects"), "{diagnostic}");
        assert!(diagnostic.location.is_none_or(|at| is_inside(&source, at.start, at.end)), "{diagnostic}");
    }
    read_back
}

/// A model with variables, labels, rewards, constants and a choice.
pub const ASKED: &str = "ma const int N = 2; module M x : [0..N]; b : bool; <> x<N -> 2 : (x'=x+1) + 1 : (x'=0); \
    [go] x=1 & !b -> 0.5 : (b'=true) + 0.5 : (x'=0); [] x=1 & !b -> (x'=N); endmodule \
    label \"full\" = x=N; rewards \"cost\" true : x; [go] true : 3; endrewards";

/// Evaluates the model's own properties, or else reads the source as a property file. Each has a value or a reason.
fn as_properties(source: &Source, own: Option<&Model>, mut run: Run) {
    let Some(model) = own.cloned().or_else(|| run.load(&Source::new("asked", ASKED), None)) else { return };
    let mut query = EvalQuery::default();
    query.properties = own.is_none().then(|| source.clone());
    for evaluation in run.eval(&model, &query).unwrap_or_default() {
        assert!(evaluation.value.is_some() != evaluation.reason.is_some(), "{evaluation:?}");
    }
    for diagnostic in run.report(Vec::new()).diagnostics.iter().filter(|it| it.file.is_none()) {
        assert!(diagnostic.location.is_none_or(|at| is_inside(source, at.start, at.end)), "{diagnostic}");
    }
}

/// The first five can be read back.
const FORMATS: [Format; 8] =
    [Format::Soj, Format::Drn, Format::Aut, Format::Jani, Format::Prism, Format::Dot, Format::Tex, Format::Json];

fn is_inside(source: &Source, start: usize, end: usize) -> bool {
    start <= end && end <= source.text().encode_utf16().count()
}

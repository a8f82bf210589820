//! The models of one text, and their *option lines*, such as `//| const: N=2`. PRISM takes those for comments.

use crate::Read;
use crate::description::Originals;
use crate::limits::MODELS;
use crate::recognise::{after_comments, option_in};
use sojourn_base::text::{Place, RawDiagnostic, closest, quoted};

/// The name of a model that has no line `//| model: …`.
const UNNAMED: &str = "Model";

/// One model. All its parts are slices of the text.
pub struct Section<'t> {
    pub name: &'t str,
    /// What follows its line `//| model: …`, up to the next.
    pub body: &'t str,
    /// Each is `NAME=VALUE`.
    pub(crate) constants: Vec<&'t str>,
    /// The labels to keep; all if `None`.
    pub labels: Option<Vec<&'t str>>,
    pub(crate) originals: Originals,
}

impl<'t> Section<'t> {
    fn new(name: &'t str, body: &'t str) -> Section<'t> {
        Section { name, body, constants: Vec::new(), labels: None, originals: Originals::default() }
    }

    pub fn is_jani(&self) -> bool {
        after_comments(self.body).starts_with('{')
    }

    pub fn is_named(&self) -> bool {
        self.name != UNNAMED
    }
}

/// Splits at the commas that stand outside brackets, so that `min(x, y) > 0` stays whole. Empty items are dropped.
pub fn split_list(list: &str) -> Vec<&str> {
    let mut depth = 0usize;
    let splits = |c: char| {
        match c {
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        c == ',' && depth == 0
    };
    list.split(splits).map(str::trim).filter(|item| !item.is_empty()).collect()
}

/// Records `send_1 = "send(1)"` for an action, or `"x_0" = "x>0"` for a label. Anything else is ignored.
fn add_original(value: &str, originals: &mut Originals) {
    let Some((written, original)) = value.split_once('=') else { return };
    let Ok(original) = serde_json::from_str::<String>(original) else { return };
    let names = if written.starts_with('"') { &mut originals.labels } else { &mut originals.actions };
    names.insert(written.trim().trim_matches('"').into(), original.into());
}

/// Splits a text into its models. There is at least one.
pub fn sections<'t>(text: &'t str, warnings: &mut Vec<RawDiagnostic>) -> Read<Vec<Section<'t>>> {
    let (mut all, mut current) = (Vec::new(), Section::new(UNNAMED, text));
    for line in text.split_inclusive(['\n', '\r']) {
        let Some((option, value)) = option_in(line) else { continue };
        let (place, items) = (Place::of(line, text), split_list(value));
        match option {
            "const" => current.constants.extend(items),
            "labels" => current.labels.get_or_insert_default().extend(items),
            "rename" => add_original(value, &mut current.originals),
            "model" => {
                current.body = &text[Place::of(current.body, text).start..place.start];
                let mut next = Section::new(value, &text[place.end..]);
                if current.is_named() || !after_comments(current.body).is_empty() {
                    all.push(current);
                } else {
                    next = Section { name: next.name, body: next.body, ..current };
                }
                if value.is_empty() || all.iter().any(|earlier: &Section| earlier.name == value) {
                    return Err(RawDiagnostic::error(
                        Place::of(line.trim(), text),
                        "each model needs a name of its own",
                    ));
                }
                MODELS.admit(all.len() + 1, Place::of(value, text))?;
                current = next;
            }
            _ => warnings.extend(closest(option, ["model", "const", "labels"]).map(|near| {
                let place = Place::of(option, text);
                RawDiagnostic::warning(place, format!("{} is no option, so this line is a comment", quoted(option)))
                    .hint(format!("did you mean `{near}`?"))
                    .fix(place, near)
            })),
        }
    }
    all.push(current);
    Ok(all)
}

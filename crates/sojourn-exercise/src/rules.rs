//! What an exercise asks for, and the lines such as `#| max-states: 3` in which its text can say so.

use serde::Deserialize;
use sojourn_base::question::Relation;
use sojourn_base::text::{Place, RawDiagnostic, quoted};

const MARK: &str = "#|";
/// These concern only the look of an exercise in a page.
const FOR_THE_PAGE: [&str; 2] = ["height", "id"];

/// The rules of an exercise. A field that is `None` is taken from the option lines of its text.
#[derive(Clone, Default, Deserialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(default, rename_all = "camelCase")]
pub struct ExerciseRules {
    pub target: Option<String>,
    /// The one definition that the reader writes, if that is not all of `Answer`.
    pub fill: Option<String>,
    /// The process that a formula must tell the target from. With it, the reader writes that formula, and no model.
    pub against: Option<String>,
    pub max_size: Option<usize>,
    pub relation: Option<Relation>,
    pub max_states: Option<usize>,
    pub secret: Option<bool>,
    /// Whether `show` lists the explanation.
    pub explains: Option<bool>,
}

/// The name and the value of an option's line. Any other comment that starts with the mark is just a comment.
fn option_in(line: &str) -> Option<(&str, &str)> {
    let option = line.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}').strip_prefix(MARK)?;
    let (name, value) = option.split_once(':').unwrap_or((option, ""));
    let name = name.trim();
    let is_word = name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphabetic() || "-_".contains(c));
    // The line about labels belongs to the model.
    (is_word && name != "labels").then(|| (name, value.trim()))
}

/// Whether a text has an option line that only an exercise can have.
pub fn is_exercise(text: &str) -> bool {
    let mut names = text.split(['\n', '\r']).filter_map(option_in).map(|(name, _)| name.to_lowercase());
    names.any(|name| ["target", "fill", "against", "max-states", "max-size", "secret"].contains(&&*name))
}

pub(crate) fn without_options(text: &str) -> String {
    let text = text.replace("\r\n", "\n");
    let kept: Vec<&str> = text.split(['\n', '\r']).filter(|line| option_in(line).is_none()).collect();
    kept.join("\n").trim().to_owned()
}

impl ExerciseRules {
    pub(crate) fn completed_from(self, text: &str, diagnostics: &mut Vec<RawDiagnostic>) -> ExerciseRules {
        let mut written = ExerciseRules::default();
        for line in text.split(['\n', '\r']) {
            if let Some((name, value)) = option_in(line)
                && let Err(message) = written.set(name, value)
            {
                diagnostics.push(RawDiagnostic::error(Place::of(line.trim(), text), message));
            }
        }
        ExerciseRules {
            target: self.target.or(written.target),
            fill: self.fill.or(written.fill),
            against: self.against.or(written.against),
            max_size: self.max_size.or(written.max_size),
            relation: self.relation.or(written.relation),
            max_states: self.max_states.or(written.max_states),
            secret: self.secret.or(written.secret),
            explains: self.explains.or(written.explains),
        }
    }

    /// Why the rules do not go together.
    pub(crate) fn conflict(&self) -> Option<&'static str> {
        let is_for_models = self.fill.is_some() || self.max_states.is_some() || self.secret == Some(true);
        match self {
            ExerciseRules { max_states: Some(0), .. } => Some("`max-states` must be at least 1"),
            ExerciseRules { max_size: Some(0), .. } => Some("`max-size` must be at least 1"),
            ExerciseRules { max_size: Some(_), against: None, .. } => {
                Some("`max-size` is for a formula, which needs a second model, as in `against: Q`")
            }
            ExerciseRules { against: Some(_), .. } if is_for_models => {
                Some("with `against` the reader writes a formula, so `fill`, `max-states` and `secret` do not apply")
            }
            _ => None,
        }
    }

    fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        match &*name.to_lowercase() {
            "target" => self.target = Some(value.into()),
            "fill" => self.fill = Some(value.into()),
            "against" => self.against = Some(value.into()),
            "max-size" => self.max_size = Some(value.parse().map_err(|_| "`max-size` must be a whole number")?),
            "relation" => self.relation = Some(value.parse()?),
            "max-states" => {
                self.max_states = Some(value.parse().map_err(|_| "`max-states` must be a whole number")?);
            }
            "secret" => self.secret = Some(!value.eq_ignore_ascii_case("false")),
            "show" => {
                self.explains = Some(value.to_lowercase().split([' ', ',', '\t']).any(|part| part == "explanation"))
            }
            other if FOR_THE_PAGE.contains(&other) => {}
            _ => {
                let known =
                    "an exercise has `target`, `fill`, `against`, `relation`, `max-states`, `max-size` and `secret`";
                return Err(format!("{} is no option; {known}", quoted(name)));
            }
        }
        Ok(())
    }
}

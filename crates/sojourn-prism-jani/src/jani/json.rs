//! JSON values that know their places, and say what was expected where they do not fit.

use super::tree::{JsonNode, JsonValue, nodes};
use crate::Read;
use crate::recognise::is_blank;
use crate::term::Identifier;
use sojourn_base::text::{Place, RawDiagnostic, cleaned, closest, quoted};
use std::cell::RefCell;

pub(super) struct Document<'t> {
    nodes: Vec<JsonNode<'t>>,
    pub warnings: RefCell<Vec<RawDiagnostic>>,
}

#[derive(Clone, Copy)]
pub(super) struct Json<'d> {
    /// Its position among the nodes.
    at: usize,
    document: &'d Document<'d>,
}

/// An object of one kind, such as "an edge".
#[derive(Clone, Copy)]
pub(super) struct Object<'d> {
    pub json: Json<'d>,
    kind: &'static str,
}

impl<'t> Document<'t> {
    pub fn parse(text: &'t str, start: usize) -> Read<Document<'t>> {
        let inner = text.trim_matches(is_blank);
        Ok(Document { nodes: nodes(inner, start + Place::of(inner, text).start)?, warnings: RefCell::default() })
    }

    pub fn root(&self) -> Json<'_> {
        Json { at: 0, document: self }
    }
}

impl<'d> Json<'d> {
    pub fn value(self) -> &'d JsonValue<'d> {
        &self.document.nodes[self.at].value
    }

    pub fn place(self) -> Place {
        self.document.nodes[self.at].place
    }

    fn children(self) -> impl Iterator<Item = Json<'d>> {
        let after = move |at: usize| at + 1 + self.document.nodes[at].inner;
        let inside = move |at: usize| (at < after(self.at)).then_some(Json { at, ..self });
        std::iter::successors(inside(self.at + 1), move |child| inside(after(child.at)))
    }

    pub fn error(self, message: impl Into<String>) -> RawDiagnostic {
        RawDiagnostic::error(self.place(), message)
    }

    pub fn expected(self, wanted: &str) -> RawDiagnostic {
        let found = match self.value() {
            JsonValue::Text(text) => format!("the string {}", quoted(text)),
            JsonValue::Number(spelling) => quoted(spelling),
            JsonValue::Truth(truth) => format!("`{truth}`"),
            JsonValue::Object => "an object".into(),
            JsonValue::Array => "an array".into(),
            JsonValue::Null => "`null`".into(),
        };
        self.error(format!("expected {wanted}, but found {found}"))
    }

    pub fn is_null(self) -> bool {
        matches!(self.value(), JsonValue::Null)
    }

    pub fn text(self) -> Read<&'d str> {
        if let JsonValue::Text(text) = self.value() { Ok(text) } else { Err(self.expected("a string")) }
    }

    pub fn word(self) -> Read<Identifier> {
        Ok(Identifier { name: cleaned(self.text()?).into(), place: self.place() })
    }

    pub fn truth(self) -> Read<bool> {
        if let JsonValue::Truth(truth) = self.value() { Ok(*truth) } else { Err(self.expected("`true` or `false`")) }
    }

    pub fn integer(self) -> Read<i64> {
        let spelling = if let JsonValue::Number(spelling) = self.value() { spelling } else { "" };
        spelling.trim_end_matches(".0").parse().ok().ok_or_else(|| self.expected("a whole number"))
    }

    pub fn items(self) -> Read<Vec<Json<'d>>> {
        if let JsonValue::Array = self.value() { Ok(self.children().collect()) } else { Err(self.expected("an array")) }
    }

    /// An object whose members are not checked.
    pub fn any_object(self, kind: &'static str) -> Read<Object<'d>> {
        if let JsonValue::Object = self.value() { Ok(Object { json: self, kind }) } else { Err(self.expected(kind)) }
    }

    /// An object that has no members but the `known` ones, comments, and other tools' own, which start with `x-`.
    pub fn object(self, kind: &'static str, known: &[&str]) -> Read<Object<'d>> {
        let object = self.any_object(kind)?;
        let mut seen = vec![None; known.len()];
        for member in self.children().step_by(2) {
            let (name, place) = (member.text()?, member.place());
            if let Some(at) = known.iter().position(|known| *known == name) {
                if let Some(first) = seen[at].replace(place) {
                    return Err(Identifier { name: name.into(), place }.repeats(first));
                }
            } else if name != "comment" && !name.starts_with("x-") {
                let message = format!("{} is not known in {kind}", quoted(name));
                // A near miss is an error, since ignoring a misspelt `guard` would change the model.
                if let Some(near) = closest(name, known.iter().copied()) {
                    let error = RawDiagnostic::error(place, message).hint(format!("did you mean `{near}`?"));
                    return Err(error.fix(place, format!("\"{near}\"")));
                }
                self.warn(place, format!("{message}, and is passed over"));
            }
        }
        Ok(object)
    }

    /// Warns once per message, and at most 20 times.
    pub fn warn(self, place: Place, message: String) {
        let mut warnings = self.document.warnings.borrow_mut();
        if warnings.len() < 20 && warnings.iter().all(|known| known.message != message) {
            warnings.push(RawDiagnostic::warning(place, message));
        }
    }
}

impl<'d> Object<'d> {
    /// A member that is `null` counts as absent.
    pub fn get(self, name: &str) -> Option<Json<'d>> {
        let key =
            self.json.children().step_by(2).find(|key| matches!(key.value(), JsonValue::Text(own) if own == name))?;
        Some(Json { at: key.at + 1, ..key }).filter(|json| !json.is_null())
    }

    pub fn need(self, name: &str) -> Read<Json<'d>> {
        self.get(name).ok_or_else(|| RawDiagnostic::error(self.opening(), format!("{} needs `{name}`", self.kind)))
    }

    /// The place of its `{`.
    pub fn opening(self) -> Place {
        let start = self.json.place().start;
        Place { start, end: start + 1 }
    }

    /// The items of an array that may be absent.
    pub fn list<T>(self, name: &str, read: impl FnMut(Json<'d>) -> Read<T>) -> Read<Vec<T>> {
        self.get(name).map_or(Ok(Vec::new()), Json::items)?.into_iter().map(read).collect()
    }

    /// As [`Object::list`], but the array must be present and not empty.
    pub fn some<T>(self, name: &str, read: impl FnMut(Json<'d>) -> Read<T>) -> Read<Vec<T>> {
        let (array, items) = (self.need(name)?, self.list(name, read)?);
        if items.is_empty() { Err(array.error(format!("`{name}` is empty"))) } else { Ok(items) }
    }

    pub fn refuse(self, name: &str, why: &str) -> Read<()> {
        match self.get(name) {
            Some(json) if !json.items().is_ok_and(|items| items.is_empty()) => {
                Err(json.error(format!("`{name}` is not supported{why}")))
            }
            _ => Ok(()),
        }
    }
}

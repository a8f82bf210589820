//! Constants, variables and functions, with their types.

use super::expression::term;
use super::json::Json;
use crate::Read;
use crate::description::{ConstantSyntax, DeclaredType, NamedTerm, Start, Type, VariableSyntax};
use sojourn_base::text::quoted;

/// A declared type. For an array of any depth, it describes the elements.
fn domain(mut json: Json) -> Read<DeclaredType> {
    let mut is_array = false;
    while let Ok(object) = json.any_object("a type")
        && object.need("kind")?.text()? == "array"
    {
        (json, is_array) = (json.object("a type", &["kind", "base"])?.need("base")?, true);
    }
    Ok(DeclaredType { is_array, ..single(json)? })
}

fn basic(json: Json) -> Read<DeclaredType> {
    match json.text()? {
        "bool" => Ok(DeclaredType::all(Type::Bool)),
        "int" => Ok(DeclaredType::all(Type::Int)),
        "real" => Ok(DeclaredType::all(Type::Real)),
        name @ ("clock" | "continuous") => Err(json.error(format!("variables of the type `{name}` are not supported"))),
        _ => Err(json.word()?.is_no("type", ["bool", "int", "real"])),
    }
}

fn single(json: Json) -> Read<DeclaredType> {
    if json.text().is_ok() {
        return basic(json);
    }
    let kind = json.any_object("a type")?.need("kind")?;
    if kind.text()? != "bounded" {
        return Err(kind.error(format!("types of the kind {} are not supported", quoted(kind.text()?))));
    }
    let object = json.object("a type", &["kind", "base", "lower-bound", "upper-bound"])?;
    let base = basic(object.need("base")?)?;
    if base.base == Type::Bool {
        return Err(object.need("base")?.expected("`int` or `real`"));
    }
    let bound = |name| object.get(name).map(term).transpose();
    Ok(DeclaredType { low: bound("lower-bound")?, high: bound("upper-bound")?, ..base })
}

pub(super) fn constant(json: Json) -> Read<ConstantSyntax> {
    let object = json.object("a constant", &["name", "type", "value"])?;
    let value = object.get("value").map(term).transpose()?;
    Ok(ConstantSyntax { word: object.need("name")?.word()?, domain: domain(object.need("type")?)?, value })
}

pub(super) fn variable(json: Json) -> Read<VariableSyntax> {
    let object = json.object("a variable", &["name", "type", "transient", "initial-value"])?;
    let is_transient = object.get("transient").map_or(Ok(false), Json::truth)?;
    let start = match object.get("initial-value") {
        None if !is_transient => Start::Anywhere,
        _ => Start::At(term(object.need("initial-value")?)?),
    };
    Ok(VariableSyntax {
        word: object.need("name")?.word()?,
        domain: domain(object.need("type")?)?,
        start,
        is_transient,
    })
}

/// A function. Its declared types are dropped, since each call is inlined and type-checked there.
pub(super) fn function(json: Json) -> Read<NamedTerm> {
    let object = json.object("a function", &["name", "type", "parameters", "body"])?;
    let parameter = |json: Json| json.object("a parameter", &["name", "type"])?.need("name")?.word();
    let parameters = object.list("parameters", parameter)?;
    Ok(NamedTerm { word: object.need("name")?.word()?, parameters, body: term(object.need("body")?)? })
}

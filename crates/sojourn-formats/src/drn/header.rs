//! The keys before `@model`.

use crate::reading::Reader;
use sojourn_base::automaton::{ModelType, Name};
use sojourn_base::collections::Interner;
use sojourn_base::text::{RawDiagnostic, Read, cleaned, quoted};
use std::iter::Peekable;

pub(super) struct Header {
    /// Rows hold rates in a CTMC, and otherwise probabilities. A state with an exit rate has its race as first row.
    pub model_type: ModelType,
    pub states: u64,
    pub choices: Option<u64>,
}

pub(super) fn read<'a>(
    reader: &mut Reader<'a, '_>,
    lines: &mut Peekable<impl Iterator<Item = &'a str>>,
) -> Read<Header> {
    let (mut model_type, mut states, mut choices) = (None, None, None);
    loop {
        let line = lines.next().ok_or_else(|| reader.cut_off("before `@model`"))?;
        let (key, same_line) = line.split_at(line.find(|c: char| c == ':' || c.is_whitespace()).unwrap_or(line.len()));
        let same_line = same_line.trim_start_matches(|c: char| c == ':' || c.is_whitespace());
        let mut next_line = || lines.next_if(|next| !next.starts_with('@'));
        let mut value = || if same_line.is_empty() { next_line().unwrap_or(same_line) } else { same_line };
        match &*key.to_ascii_lowercase() {
            "@type" => model_type = Some(read_type(reader, value())?),
            "@value_type" => check_value_type(reader, value())?,
            "@parameters" => match value() {
                "" => {}
                names => return Err(parametric(reader, names)),
            },
            "@reward_models" => {
                let names = value();
                let distinct: Interner<Name> = names.split_whitespace().map(|name| cleaned(name).into()).collect();
                if distinct.len() < names.split_whitespace().count() || distinct.iter().any(|it| it.starts_with('@')) {
                    return Err(reader.at(names, "each reward needs a name of its own, without `@` at its start"));
                }
                reader.builder.rewards.names = distinct.into_iter().collect();
            }
            "@nr_states" => states = Some(reader.count(value(), "the number of states")?),
            "@nr_choices" => choices = Some(reader.count(value(), "the number of choices")?),
            "@placeholders" => {
                while let Some(line) = next_line() {
                    let (name, value) = line.split_once(':').ok_or_else(|| reader.expected(line, "`$name : value`"))?;
                    let value = reader.number(value.trim())?;
                    reader.numbers.insert(name.trim(), value);
                }
            }
            "@model" => {
                let model_type = model_type.ok_or_else(|| reader.at(line, "the header has no `@type`"))?;
                let states = states
                    .filter(|&n| n > 0)
                    .ok_or_else(|| reader.at(line, "the header needs `@nr_states`, and not 0"))?;
                return Ok(Header { model_type, states, choices });
            }
            _ if key.starts_with('@') => {
                return Err(reader.at(key, format!("{} is no key of a .drn header", quoted(key))));
            }
            _ => return Err(reader.expected(line, "a key such as `@type` or `@model`")),
        }
    }
}

fn read_type(reader: &Reader, name: &str) -> Read<ModelType> {
    match &*name.split_whitespace().collect::<String>().to_ascii_lowercase() {
        "dtmc" => Ok(ModelType::Dtmc),
        "mdp" => Ok(ModelType::Mdp),
        "ctmc" => Ok(ModelType::Ctmc),
        "markovautomaton" | "ma" => Ok(ModelType::Ma),
        "pomdp" => {
            Err(unsupported(reader, name, "a partially observable model (POMDP)", "as an MDP, without observations"))
        }
        "s2pg" | "smg" => Err(unsupported(reader, name, "a stochastic game", "as an MDP, without players")),
        _ => Err(reader.expected(name, "`DTMC`, `CTMC`, `MDP` or `Markov Automaton`")),
    }
}

fn check_value_type(reader: &Reader, name: &str) -> Read<()> {
    match &*name.to_ascii_lowercase() {
        "double" | "rational" => Ok(()),
        "parametric" => Err(parametric(reader, name)),
        "double-interval" | "rational-interval" => Err(interval(reader, name)),
        _ => Err(reader.expected(name, "`double` or `rational`")),
    }
}

fn parametric(reader: &Reader, part: &str) -> RawDiagnostic {
    unsupported(reader, part, "a parametric model", "with a value for each parameter (`--constants`)")
}

pub(super) fn interval(reader: &Reader, part: &str) -> RawDiagnostic {
    unsupported(reader, part, "an interval model", "with one value in place of each interval")
}

fn unsupported(reader: &Reader, part: &str, what: &str, how: &str) -> RawDiagnostic {
    let diagnostic = reader.at(part, format!("this file holds {what}, which is no Markov automaton"));
    diagnostic.hint(format!("export it from Storm as .drn {how}: `storm … --exact --exportbuild model.drn`"))
}

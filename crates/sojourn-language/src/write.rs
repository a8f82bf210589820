//! Writes a network in the model language, with one definition for each local state.

use crate::actions::{in_quotes, spelt};
use crate::program::LABELS_ARE_FACTS;
use sojourn_base::automaton::writing::{cannot_hold, check_actions};
use sojourn_base::automaton::{
    Actions, Automaton, Component, Label, Name, Network, Relabelling, State, StateLabels, Transition, split_data,
};
use sojourn_base::collections::Set;
use sojourn_base::text::Read;
use std::fmt::Write;

/// Defines the whole network as `title`, and its local states under names that start with `prefix`.
pub fn write(network: &Network, title: &str, prefix: &str) -> Read<String> {
    if !network.automata().all(|automaton| automaton.root().is_some()) {
        return Err(cannot_hold("soj", "an initial distribution or several initial states")
            .hint("`.aut` holds the former, `.drn` the latter, and `.json` both"));
    }
    for automaton in network.automata() {
        check_actions("soj", automaton, "tau", |_| false)?;
    }
    let first_copies = network.first_copies();
    let name = |position: usize, state: State| match first_copies[..] {
        [_] => format!("{prefix}{}", state.0),
        _ => format!("{prefix}{}_{}", first_copies[position] + 1, state.0),
    };
    let root = |position: usize| {
        NetworkText::Name(name(position, network.components[position].automaton.root().unwrap_or_default()))
    };
    let lists = ListWriter::new(network);
    let whole =
        network.fold(root, |sync, all| lists.parallel(sync, all), |how, inner| lists.relabel(how, inner)).text();
    let (mut text, mut written) = (format!("{title} = {whole}\n"), Set::default());
    if network.state_labels == StateLabels::Facts && network.has_state_labels() {
        text = format!("{LABELS_ARE_FACTS}\n{text}");
    }
    for (position, component) in
        network.components.iter().enumerate().filter(|&(at, _)| written.insert(first_copies[at]))
    {
        text.push('\n');
        write_component(&mut text, component, &|state| name(position, state));
    }
    Ok(text)
}

/// A part of a network, as text.
enum NetworkText {
    Name(String),
    Parallel(String),
    /// A `rename` or a `block`.
    Scope(String),
}

impl NetworkText {
    fn text(self) -> String {
        let (NetworkText::Name(text) | NetworkText::Parallel(text) | NetworkText::Scope(text)) = self;
        text
    }
}

/// Writes the operators of a network, whose lists must cover no more than they name.
struct ListWriter {
    stems: Set<String>,
}

impl ListWriter {
    fn new(network: &Network) -> ListWriter {
        let own = network.automata().flat_map(Automaton::known_actions);
        let actions = own.chain(network.new_names().into_iter().cloned());
        ListWriter { stems: actions.filter_map(|action| Some(split_data(&action)?.0.into())).collect() }
    }

    /// Beside `x(1)`, the action `x` is quoted.
    fn entry(&self, action: &str) -> String {
        if self.stems.contains(action) { in_quotes(action) } else { spelt(action) }
    }

    fn parallel(&self, sync: &Actions, operands: Vec<NetworkText>) -> NetworkText {
        let actions: Vec<String> = sync.iter().map(|action| self.entry(action)).collect();
        let operator = if actions.is_empty() { " ||| ".into() } else { format!(" |[{}]| ", actions.join(", ")) };
        // The operators associate to the left, so a composition needs no brackets as the first operand.
        let texts = operands.into_iter().enumerate().map(|(at, operand)| match operand {
            NetworkText::Name(text) => text,
            NetworkText::Parallel(text) if at == 0 => text,
            NetworkText::Parallel(text) | NetworkText::Scope(text) => format!("({text})"),
        });
        NetworkText::Parallel(texts.collect::<Vec<_>>().join(&operator))
    }

    fn relabel(&self, relabelling: &Relabelling, inner: NetworkText) -> NetworkText {
        let pair = |(old, new): (&Name, Option<&Name>)| match new {
            Some(new) => format!("{} -> {}", self.entry(old), spelt(new)),
            None => self.entry(old),
        };
        let keyword = if relabelling.blocks() { "block" } else { "rename" };
        let list = relabelling.pairs().map(pair).collect::<Vec<_>>().join(", ");
        NetworkText::Scope(format!("{keyword} {{{list}}} in {}", inner.text()))
    }
}

fn write_component(text: &mut String, component: &Component, name: &dyn Fn(State) -> String) {
    let automaton = &component.automaton;
    let summand = |transition: Transition| {
        let head = match automaton.label(transition) {
            Label::Rate(rate) => {
                let rates = automaton
                    .weighted_successors(transition)
                    .map(|(target, weight)| format!("rate({}) . {}", (rate * weight).expression(), name(target)));
                return rates.collect::<Vec<_>>().join(" + ");
            }
            Label::Action(name) => spelt(name),
            Label::Delay(length) => format!("delay({})", length.expression()),
            other => other.to_string(),
        };
        let branches = automaton
            .weighted_successors(transition)
            .map(|(target, weight)| format!("{}: {}", weight.expression(), name(target)));
        let target = automaton
            .sure_target(transition)
            .map_or_else(|| format!("{{{}}}", branches.collect::<Vec<_>>().join(", ")), name);
        format!("{head} . {target}")
    };
    for state in automaton.states() {
        let summands: Vec<String> = automaton.transitions(state).map(summand).collect();
        let _ =
            writeln!(text, "{} = {}", name(state), if summands.is_empty() { "0".into() } else { summands.join(" + ") });
    }
}

//! Writes a network in the model language, with one definition for each local state.

use crate::actions::{NO_STEMS, in_quotes, spelt};
use crate::lexer::is_plain_name;
use crate::program::LABELS_ARE_FACTS;
use sojourn_base::automaton::writing::{cannot_hold, check_actions, told_apart};
use sojourn_base::automaton::{
    Actions, Automaton, Earning, Label, Name, Network, Prices, Relabelling, STATE_LABEL_MARK, State, StateLabels,
    Transition, split_data,
};
use sojourn_base::collections::Set;
use sojourn_base::number::Q;
use sojourn_base::text::Read;
use std::fmt::Write;
use std::rc::Rc;

const RULES_IN_A_LINE: usize = 6;

/// Defines the whole network as `title`, and its local states under names that start with `prefix`.
pub fn write(network: &Network, title: &str, prefix: &str) -> Read<String> {
    write_beside(network, title, prefix, &Prices::default())
}

/// As [`write`], for adding to a text that puts the prices `given` on actions already.
pub fn write_beside(network: &Network, title: &str, prefix: &str, given: &Prices) -> Read<String> {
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
    let (lists, apart): (_, Vec<_>) =
        (ListWriter::new(network), network.components.iter().map(|it| told_apart(&it.automaton)).collect());
    let root = |position: usize| {
        let (automaton, fresh) = &apart[position];
        lists.without_fresh(fresh, name(position, automaton.root().unwrap_or_default()))
    };
    let whole =
        network.fold(root, |sync, all| lists.parallel(sync, all), |how, inner| lists.relabel(how, inner)).text();
    let (mut text, mut written) = (format!("{title} = {whole}\n"), Set::default());
    if network.state_labels == StateLabels::Facts && network.has_facts() {
        text = format!("{LABELS_ARE_FACTS}\n{text}");
    }
    let mut rules = vec![Vec::new(); network.rewards().names.len()];
    for (position, (automaton, _)) in apart.iter().enumerate().filter(|&(at, _)| written.insert(first_copies[at])) {
        text.push('\n');
        write_component(&mut text, automaton, &|state| name(position, state));
        add_rules(&mut rules, &apart[position], given, &|state| name(position, state));
    }
    for action in network.alphabet(Automaton::alphabet) {
        add_rule(&mut rules, &lists.entry(&action), network.prices.get(&action).unwrap_or(&Earning::default()));
    }
    text.extend((!rules.is_empty()).then_some('\n'));
    for (reward, rules) in network.rewards().names.iter().zip(rules) {
        text += &annotation(reward, rules, &name(0, State(0)));
    }
    Ok(text)
}

/// For each label and reward: its patterns, each with its amount.
type WrittenRules = [Vec<(String, Q)>];

fn add_rule(rules: &mut WrittenRules, pattern: &str, earning: &Earning) {
    for (reward, amount) in earning.iter() {
        rules[*reward].push((pattern.into(), amount.clone()));
    }
}

fn add_rules(
    rules: &mut WrittenRules,
    (automaton, fresh): &(Rc<Automaton>, Vec<(Name, Label)>),
    given: &Prices,
    name: &dyn Fn(State) -> String,
) {
    for state in automaton.states().filter(|_| !automaton.rewards.is_empty()) {
        add_rule(rules, &name(state), automaton.rewards.of_state(state));
        let mut seen = Set::default();
        for transition in automaton.transitions(state).filter(|&it| seen.insert(automaton.label_id(it))) {
            let label = automaton.label(transition);
            let prefix = match label {
                Label::Action(action) if NO_STEMS.contains(&&**action) => in_quotes(action),
                Label::Action(action) => spelt(action),
                Label::Tau => "tau".into(),
                _ => "rate".into(),
            };
            let outside = fresh.iter().find(|(name, _)| Some(name) == label.action()).map_or(label, |(_, old)| old);
            let paid = outside.action().and_then(|action| given.get(action)).into_iter().flat_map(|it| it.iter());
            let own = automaton.rewards.of_transition(transition).iter().cloned();
            add_rule(
                rules,
                &format!("{} . {prefix}", name(state)),
                &own.chain(paid.map(|(at, it)| (*at, -it))).collect(),
            );
        }
    }
}

/// The line of a label or a reward. One without rules gets a rule about the `first` state that adds nothing.
fn annotation(reward: &str, rules: Vec<(String, Q)>, first: &str) -> String {
    let label = reward.strip_prefix(STATE_LABEL_MARK);
    let rule = |(pattern, amount): (String, Q)| {
        if label.is_some() { pattern } else { format!("{pattern}: {}", amount.expression()) }
    };
    let mut rules: Vec<String> = rules.into_iter().map(rule).collect();
    if rules.is_empty() {
        rules.push(format!("{first}{}", if label.is_some() { " when 0 > 1" } else { ": 0" }));
    }
    let (keyword, name) = label.map_or(("reward", reward), |label| ("label", label));
    let name = if is_plain_name(name) { name.into() } else { in_quotes(name) };
    let lines: Vec<String> = rules.chunks(RULES_IN_A_LINE).map(|line| line.join(", ")).collect();
    format!("{keyword} {name} = {}\n", lines.join(",\n  "))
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

    /// The process `name`, in which the `fresh` actions have their old labels again.
    fn without_fresh(&self, fresh: &[(Name, Label)], name: String) -> NetworkText {
        let mut text = NetworkText::Name(name);
        let renamed =
            fresh.iter().filter_map(|(new, old)| Some(format!("{} -> {}", self.entry(new), spelt(old.action()?))));
        let hidden = fresh.iter().filter(|(_, old)| *old == Label::Tau).map(|(new, _)| self.entry(new));
        for (keyword, list) in [("hide", Vec::from_iter(hidden)), ("rename", Vec::from_iter(renamed))] {
            if !list.is_empty() {
                text = NetworkText::Scope(format!("{keyword} {{{}}} in {}", list.join(", "), text.text()));
            }
        }
        text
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

fn write_component(text: &mut String, automaton: &Automaton, name: &dyn Fn(State) -> String) {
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

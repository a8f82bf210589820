//! Finds actions and operators that are wrong, or that parse but are unlikely to mean what their author thinks.

use crate::actions::timing_like;
use crate::program::{Program, suggestion};
use crate::syntax::{ActionSyntax, Arithmetic, Head, Indexed, IndexedOperator, NodeId, Process, SyntaxNode, Word};
use sojourn_base::text::{Place, RawDiagnostic, quoted};

impl Program {
    /// Reports what is amiss in one node of a definition with these parameters.
    pub(crate) fn find_slips(&self, node: &SyntaxNode, parameters: &[Word], diagnostics: &mut Vec<RawDiagnostic>) {
        match &node.kind {
            Process::Prefix(Head::Action(action), _) if action.data.is_empty() => {
                diagnostics.extend(misspelt_tau(&action.word).or_else(|| self.number_as_action(action, parameters)));
            }
            Process::Prefix(Head::Action(action), _) => diagnostics.extend(self.call_as_action(action)),
            Process::Indexed(indexed) => diagnostics.extend(self.overreach(node, indexed)),
            Process::Rename(pairs, _) => {
                diagnostics.extend(pairs.iter().flatten().filter(|action| action.is_tau()).map(|tau| {
                    RawDiagnostic::error(tau.word.place, "`tau` is not allowed in a renaming")
                        .hint("to make an action silent, write `hide {a} in P`")
                }));
                pairs.iter().for_each(|[old, _]| self.warn_if_unknown(&old.word, diagnostics));
            }
            other => {
                diagnostics.extend(other.actions().into_iter().filter(|action| action.is_tau()).map(|tau| {
                    RawDiagnostic::error(tau.word.place, "`tau` is not allowed in a list of actions")
                        .hint("it is hidden already, and no other component can take part in it")
                }));
                if let Process::Flat(list, _) | Process::Block(list, _) = other
                    && list.is_complement
                {
                    list.actions.iter().for_each(|action| self.warn_if_unknown(&action.word, diagnostics));
                }
            }
        }
    }

    /// A misspelt name after `all but` would hide the very action that was to be seen.
    fn warn_if_unknown(&self, Word { name, place }: &Word, diagnostics: &mut Vec<RawDiagnostic>) {
        // A context names actions that its reader has yet to write.
        if self.actions.contains(name) || &**name == "tau" || self.context().is_some() {
            return;
        }
        let warning = RawDiagnostic::warning(*place, format!("no process has the action {}", quoted(name)));
        diagnostics.push(match suggestion(name, self.actions.iter().map(|action| &**action), diagnostics) {
            Some(near) => warning.hint(format!("did you mean {}?", quoted(near))),
            None => warning,
        });
    }

    /// Warns of `λ . P` where `λ` is a number: textbooks mean a delay by it, but here it is an action.
    fn number_as_action(&self, action: &ActionSyntax, parameters: &[Word]) -> Option<RawDiagnostic> {
        let Word { name, place } = &action.word;
        let kind = match parameters.iter().any(|parameter| parameter.name == *name) {
            true => "parameter",
            false if self.constants.contains_key(name) || self.values.contains_key(name) => "constant",
            false => return None,
        };
        if action.is_quoted || action.is_tau() {
            return None;
        }
        let cure = format!("{}({})", if self.has_fixed_delays { "delay" } else { "rate" }, place.text(&self.text));
        let warning =
            RawDiagnostic::warning(*place, format!("{} is a {kind}, but here it is a visible action", quoted(name)));
        let hint = format!("to wait, write {}; for an action, put it in quotes", quoted(&cure));
        Some(warning.hint(hint).fix(*place, cure))
    }

    /// `Exp(2) . P` and `Queue(2) . P` parse as actions with data, though they were hardly meant as such.
    fn call_as_action(&self, ActionSyntax { word, data, .. }: &ActionSyntax) -> Option<RawDiagnostic> {
        let name = quoted(&word.name);
        if let Some(keyword) = timing_like(&word.name).filter(|_| data.len() == 1) {
            // `race(1)` may well be an action.
            let diagnostic = match ["exp", keyword].contains(&&*word.name.to_lowercase()) {
                true => {
                    RawDiagnostic::error(word.place, format!("{name} is no delay, and too like one to be an action"))
                }
                false => RawDiagnostic::warning(word.place, format!("{name} is a visible action, and takes no time")),
            };
            return Some(diagnostic.hint(format!("did you mean `{keyword}`?")).fix(word.place, keyword));
        }
        let (_, definition) = self.definition(&word.name)?;
        (definition.parameters.len() == data.len()).then(|| {
            RawDiagnostic::warning(word.place, format!("{name} is a process, but here it is a visible action"))
                .hint("nothing can follow a process; end its definition with what comes next")
        })
    }

    /// What was probably meant by an unknown name in a number, if it looks like the index of a `sum`.
    pub(crate) fn hint_for_unbound(&self, name: &str, place: Place) -> Option<String> {
        let item = self.syntax.extents.iter().find(|extent| (extent.start..extent.end).contains(&place.start))?;
        let nodes = &self.syntax.nodes[item.nodes.clone()];
        let is_its_sum = |node: &SyntaxNode| match &node.kind {
            Process::Indexed(it) => it.operator == IndexedOperator::Sum && *it.range.index.name == *name,
            _ => false,
        };
        if nodes.iter().any(|node| is_its_sum(node) && node.place.end <= place.start) {
            return Some(format!(
                "a `sum` ends at the next `+`, unless it has brackets: `sum {name} in 1..n: (P + Q)`"
            ));
        }
        let has_it = |action: &&ActionSyntax| action.data.iter().any(|datum| datum.place == place);
        let (node, action) =
            nodes.iter().find_map(|node| Some((node, node.kind.actions().into_iter().find(has_it)?)))?;
        let stem = &action.word.name;
        Some(match node.kind {
            Process::Prefix(..) => {
                format!("to receive any value, begin with `sum {name} in 0..1:`; or else define `const {name} = 1`")
            }
            Process::Rename(..) => format!("`{stem} -> new` keeps any data, and `{stem} -> \"new\"` drops it"),
            _ => format!("in a list, `{stem}` alone covers any data"),
        })
    }

    /// In `par i in 1..n: Client(i) || Server`, each client gets a server of its own.
    fn overreach(&self, node: &SyntaxNode, Indexed { operator, range, body }: &Indexed) -> Option<RawDiagnostic> {
        let nodes = &self.syntax.nodes;
        let uses_index = |id: usize| {
            let mut parts = nodes[id].kind.expressions().into_iter().flat_map(|it| it.subexpressions());
            parts.any(|part| matches!(part.kind, Arithmetic::Index(level) if level == range.level))
        };
        let (mut member, mut stranger): (NodeId, _) = (body.root, None);
        while let Process::Parallel(left, _, right) = nodes[member].kind
            && nodes[member].place.start == body.place.start
            && !(left.index() + 1..=right.index()).any(uses_index)
        {
            (member, stranger) = (left, Some(nodes[right].place));
        }
        let stranger = stranger.filter(|_| *operator != IndexedOperator::Sum)?;
        let (name, family) = (quoted(stranger.text(&self.text)), node.place.to(nodes[member].place));
        let message = format!("{name} is inside the family, so there is one for each `{}`", range.index.name);
        let hint = "for just one, put the family in brackets; if it is meant, put all after the `:` in brackets";
        Some(RawDiagnostic::warning(stranger, message).hint(hint).fix(family, format!("({})", family.text(&self.text))))
    }
}

fn misspelt_tau(Word { name, place }: &Word) -> Option<RawDiagnostic> {
    (&**name != "tau" && name.eq_ignore_ascii_case("tau")).then(|| {
        let warning = RawDiagnostic::warning(*place, format!("{} is a visible action", quoted(name)));
        warning.hint("the silent action is `tau`, in small letters").fix(*place, "tau")
    })
}

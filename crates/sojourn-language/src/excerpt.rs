//! Cuts out of a text the items that a process needs, with their comments.

use crate::lexer::{TokenKind, is_line_end, tokens};
use crate::program::Program;
use crate::syntax::{Body, Item};
use sojourn_base::automaton::Name;
use sojourn_base::collections::{Map, Set};
use sojourn_base::text::Place;
use std::ops::Range;

impl Program {
    /// The processes that `body` calls directly.
    pub fn called_by(&self, body: Body) -> Set<Name> {
        self.syntax.calls(body.range()).map(|word| word.name.clone()).collect()
    }

    /// All definitions and constants that a process uses, directly or not.
    pub fn needs_of(&self, body: Body) -> Set<Item> {
        self.needs(self.mentioned_by(body), &Set::default())
    }

    /// The definitions and constants that a process uses directly.
    pub fn mentioned_by(&self, body: Body) -> Vec<Item> {
        self.mentions(body.range())
    }

    /// The `roots` and all that they use, without going into the `barred` processes.
    pub fn needs(&self, roots: impl IntoIterator<Item = Item>, barred: &Set<Name>) -> Set<Item> {
        let positions: Map<Item, usize> = self.items().zip(0..).collect();
        let (mut needed, mut open) = (Set::default(), Vec::from_iter(roots));
        while let Some(item) = open.pop() {
            match item {
                Item::Definition(at) if barred.contains(&self.syntax.definitions[at].word.name) => {}
                _ if !needed.insert(item) => {}
                Item::Constant(at) => {
                    let words = self.syntax.constants[at].expression.iter().flat_map(|value| value.words());
                    open.extend(words.filter_map(|word| self.constant(&word.name)));
                }
                Item::Definition(at) if self.syntax.definitions[at].body.is_none() => {
                    open.extend(self.spelt_in(positions[&item]));
                }
                _ => open.extend(self.mentions(self.syntax.extents[positions[&item]].nodes.clone())),
            }
        }
        needed
    }

    fn constant(&self, name: &Name) -> Option<Item> {
        self.constants.get(name).map(|&at| Item::Constant(at))
    }

    fn mentions(&self, nodes: Range<usize>) -> Vec<Item> {
        let called = self.syntax.calls(nodes.clone()).filter_map(|word| self.processes.get(&word.name));
        let mut items: Vec<Item> = called.map(|&at| Item::Definition(at)).collect();
        for expression in self.syntax.nodes[nodes].iter().flat_map(|node| node.kind.expressions()) {
            items.extend(expression.words().iter().filter_map(|word| self.constant(&word.name)));
        }
        items
    }

    /// The items named by any word of the item at `position`. For an item with an error, whose syntax is incomplete.
    fn spelt_in(&self, position: usize) -> Vec<Item> {
        let extents = &self.syntax.extents;
        let start = position.checked_sub(1).map_or(0, |before| extents[before].end);
        let mut items = Vec::new();
        for token in tokens(&self.text[..extents[position].end], start) {
            if let TokenKind::Word(name) = token.kind {
                items.extend(self.processes.get(&name).map(|&at| Item::Definition(at)).or(self.constant(&name)));
            }
        }
        items
    }

    pub fn items(&self) -> impl Iterator<Item = Item> {
        self.syntax.extents.iter().map(|extent| extent.item)
    }

    /// The item that a place lies in, or at the end of.
    pub fn item_at(&self, place: Place) -> Option<Item> {
        let extents = &self.syntax.extents;
        let extent = extents.get(extents.partition_point(|extent| extent.end < place.start))?;
        Some(extent.item)
    }

    /// The text of the items to `keep`. An item has the comments before it, and the one that ends its line.
    pub fn excerpt(&self, keep: impl Fn(Item) -> bool) -> String {
        let (mut excerpt, mut start) = (String::new(), 0);
        for extent in &self.syntax.extents {
            let mut rest = self.text[extent.end..].trim_start_matches([' ', '\t', '\u{a0}', ';']);
            if rest.starts_with('#') {
                rest = rest.trim_start_matches(|c| !is_line_end(c));
            }
            let end = self.text.len() - rest.len();
            if keep(extent.item) {
                let piece = &self.text[start..end];
                if !piece.starts_with(is_line_end) {
                    excerpt.push('\n');
                }
                excerpt += piece.trim_end();
            }
            start = end;
        }
        excerpt.trim().to_owned()
    }
}

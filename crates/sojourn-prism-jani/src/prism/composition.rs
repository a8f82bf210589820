//! The synchronisation vectors: from `system … endsystem`, or else each action synchronises all modules that have it.

use super::cursor::{Cursor, PrismTokenKind};
use crate::Read;
use crate::description::{ModuleSyntax, SyncVectorSyntax};
use crate::limits::{NESTING, VECTORS};
use crate::term::Identifier;
use sojourn_base::automaton::Name;
use sojourn_base::collections::{Interner, Map, Sorting};
use sojourn_base::text::{Place, RawDiagnostic, quoted};

/// A `system … endsystem` block, parsed once all modules are known. The first is the system, and may name the others.
pub(super) struct SystemBlock<'t> {
    name: Option<Name>,
    place: Place,
    cursor: Cursor<'t>,
}

impl<'t> SystemBlock<'t> {
    /// Records a block for later, and moves the cursor from after `system` to after `endsystem`.
    pub fn skip(cursor: &mut Cursor<'t>, earlier: &[SystemBlock]) -> Read<SystemBlock<'t>> {
        let (place, next) = (cursor.last, cursor.peek(1));
        let starts_term =
            next.is("(") || matches!(next.kind, PrismTokenKind::Word | PrismTokenKind::Quoted) && !next.is("endsystem");
        let name = (cursor.token.kind == PrismTokenKind::Quoted && starts_term).then(|| cursor.advance().word().name);
        if let Some(first) = earlier.iter().find(|block| block.name == name) {
            let error = RawDiagnostic::error(place, "a further `system` needs a name of its own, in double quotes");
            return Err(error.related(first.place, "the other one"));
        }
        let block = SystemBlock { name, place, cursor: cursor.clone() };
        while !cursor.eat("endsystem") {
            if cursor.advance().kind == PrismTokenKind::End {
                return Err(RawDiagnostic::error(place, "this system has no `endsystem`"));
            }
        }
        Ok(block)
    }
}

/// The synchronisation vectors of a composition of modules.
#[derive(Default)]
struct Composition {
    /// The vectors of each visible action. A blocked action has none.
    visible: Map<Name, Vec<SyncVectorSyntax>>,
    hidden: Vec<SyncVectorSyntax>,
}

fn actions(module: &ModuleSyntax) -> impl Iterator<Item = &Identifier> {
    module.body.commands.iter().filter_map(|command| Some(module.renamed(command.action.as_ref()?)))
}

impl Composition {
    fn of(position: usize, module: &ModuleSyntax) -> Composition {
        let mut own = Composition::default();
        for Identifier { name, place } in actions(module) {
            let vector = SyncVectorSyntax { place: *place, parts: vec![(position, name.clone())], result: None };
            own.visible.entry(name.clone()).or_insert(vec![vector]);
        }
        own
    }

    /// Parallel composition, synchronising on the `listed` actions, or else on those that both sides have.
    fn beside(mut self, mut right: Composition, listed: Option<&[Name]>, place: Place) -> Read<Composition> {
        for name in listed.unwrap_or_default() {
            self.visible.entry(name.clone()).or_default();
            right.visible.entry(name.clone()).or_default();
        }
        for (name, partners) in right.visible {
            let is_shared = listed.map_or(self.visible.contains_key(&name), |listed| listed.contains(&name));
            let own = self.visible.entry(name).or_default();
            if is_shared {
                VECTORS.admit(own.len().saturating_mul(partners.len()), place)?;
                let joined = |one: &SyncVectorSyntax, other: &SyncVectorSyntax| SyncVectorSyntax {
                    parts: [&one.parts[..], &other.parts].concat(),
                    result: None,
                    ..*one
                };
                *own = own.iter().flat_map(|one| partners.iter().map(move |other| joined(one, other))).collect();
            } else {
                own.extend(partners);
            }
        }
        self.hidden.extend(right.hidden);
        Ok(self)
    }

    /// An action that is renamed to `None` is hidden.
    fn renamed(self, renaming: &Map<Name, Option<Name>>) -> Composition {
        let mut renamed = Composition { hidden: self.hidden, ..Composition::default() };
        for (name, vectors) in self.visible {
            match renaming.get(&name).cloned().unwrap_or(Some(name)) {
                Some(name) => renamed.visible.entry(name).or_default().extend(vectors),
                None => renamed.hidden.extend(vectors),
            }
        }
        renamed
    }
}

pub(super) fn vectors(modules: &[ModuleSyntax], blocks: &[SystemBlock]) -> Read<Vec<SyncVectorSyntax>> {
    let mut whole = Composition::default();
    if let Some(first) = blocks.first() {
        let mut composer = Composer { modules, blocks, used: Interner::default(), depth: 0 };
        whole = composer.block(first)?;
        if let Some((_, absent)) = modules.iter().enumerate().find(|(at, _)| !composer.used.contains(at)) {
            let message = format!("the system leaves out the module {}", quoted(&absent.word.name));
            return Err(RawDiagnostic::error(first.place, message).related(absent.word.place, "the module"));
        }
    } else {
        for (position, module) in modules.iter().enumerate() {
            whole = whole.beside(Composition::of(position, module), None, module.word.place)?;
        }
    }
    let mut vectors = Vec::new();
    for (name, own) in whole.visible {
        vectors.extend(own.into_iter().map(|vector| SyncVectorSyntax { result: Some(name.clone()), ..vector }));
    }
    vectors.extend(whole.hidden);
    vectors.iter_mut().for_each(|vector| vector.parts.order());
    // Sort the vectors into the order of the text, since their order decides how states are numbered.
    let written: Interner<(usize, Name)> = modules
        .iter()
        .enumerate()
        .flat_map(|(position, module)| actions(module).map(move |action| (position, action.name.clone())))
        .collect();
    vectors.order_by_key(|vector| vector.parts.iter().map(|part| written.get_index_of(part)).collect::<Vec<_>>());
    Ok(vectors)
}

/// Parses a block by recursive descent. Hiding and renaming bind most tightly, then `|[a, b]|`, `||` and `|||`.
struct Composer<'a, 't> {
    modules: &'a [ModuleSyntax],
    blocks: &'a [SystemBlock<'t>],
    /// The positions of the modules so far.
    used: Interner<usize>,
    depth: usize,
}

impl Cursor<'_> {
    /// Consumes a run of exactly `count` bars, if one comes next.
    fn eat_bars(&mut self, count: usize) -> bool {
        let fits = (0..count).all(|ahead| self.peek(ahead).is("|")) && !self.peek(count).is("|");
        fits && (0..count).all(|_| self.eat("|"))
    }

    /// A comma-separated list, up to and including the `closing` bracket.
    fn list<T>(&mut self, closing: &str, item: impl Fn(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        self.expect(closing).map(|()| items)
    }

    fn action(&mut self) -> Read<Name> {
        Ok(self.name("an action")?.name)
    }
}

impl Composer<'_, '_> {
    fn block(&mut self, block: &SystemBlock) -> Read<Composition> {
        let cursor = &mut block.cursor.clone();
        let composition = self.interleaving(cursor)?;
        if cursor.is("endsystem") {
            Ok(composition)
        } else {
            Err(cursor.unexpected("`||`, `|||`, `|[` or `endsystem`"))
        }
    }

    fn interleaving(&mut self, cursor: &mut Cursor) -> Read<Composition> {
        self.depth += 1;
        NESTING.admit(self.depth, cursor.token.place)?;
        let mut left = self.parallel(cursor)?;
        while cursor.eat_bars(3) {
            left = left.beside(self.parallel(cursor)?, Some(&[]), cursor.last)?;
        }
        self.depth -= 1;
        Ok(left)
    }

    fn parallel(&mut self, cursor: &mut Cursor) -> Read<Composition> {
        let mut left = self.restricted(cursor)?;
        while cursor.eat_bars(2) {
            left = left.beside(self.restricted(cursor)?, None, cursor.last)?;
        }
        Ok(left)
    }

    fn restricted(&mut self, cursor: &mut Cursor) -> Read<Composition> {
        let mut left = self.operand(cursor)?;
        while cursor.peek(1).is("[") && cursor.eat("|") && cursor.eat("[") {
            let actions = cursor.list("]", Cursor::action)?;
            cursor.expect("|")?;
            left = left.beside(self.operand(cursor)?, Some(&actions), cursor.last)?;
        }
        Ok(left)
    }

    /// An atom, with any hiding `/ {a}` and renaming `{a <- b}` after it.
    fn operand(&mut self, cursor: &mut Cursor) -> Read<Composition> {
        let mut operand = self.atom(cursor)?;
        while cursor.is("/") || cursor.is("{") {
            let hides = cursor.eat("/");
            cursor.expect("{")?;
            let renaming = cursor.list("}", |cursor| {
                let old = cursor.action()?;
                if hides {
                    return Ok((old, None));
                } else if !(cursor.eat("<") && cursor.eat("-")) {
                    return Err(cursor.unexpected("`<-`"));
                }
                Ok((old, Some(cursor.action()?)))
            })?;
            operand = operand.renamed(&renaming.into_iter().collect());
        }
        Ok(operand)
    }

    fn atom(&mut self, cursor: &mut Cursor) -> Read<Composition> {
        if cursor.eat("(") {
            let inner = self.interleaving(cursor)?;
            return cursor.expect(")").map(|()| inner);
        } else if cursor.token.kind == PrismTokenKind::Quoted {
            let (word, blocks) = (cursor.advance().word(), self.blocks);
            let block = blocks.iter().find(|block| block.name.as_ref() == Some(&word.name));
            return self
                .block(block.ok_or_else(|| word.is_no("system", blocks.iter().filter_map(|it| it.name.as_deref())))?);
        }
        let (word, names) =
            (cursor.name("the name of a module")?, self.modules.iter().map(|module| &*module.word.name));
        let position = names.clone().position(|name| name == &*word.name).ok_or_else(|| word.is_no("module", names))?;
        if !self.used.insert(position) {
            return Err(RawDiagnostic::error(word.place, format!("the system has {} already", quoted(&word.name))));
        }
        Ok(Composition::of(position, &self.modules[position]))
    }
}

//! A whole model: its type, constants, formulas, labels, rewards and modules.

use super::composition::{SystemBlock, vectors};
use super::cursor::{Cursor, PrismTokenKind};
use crate::Read;
use crate::description::{
    ConstantSyntax, DeclaredType, Description, Earner, ModuleBody, ModuleSyntax, NamedTerm, RewardItemSyntax,
    RewardSyntax, Start, TimingSyntax, Type, VariableSyntax, refused_type, type_named,
};
use crate::limits::{MODULES, REWARDS};
use crate::term::Identifier;
use sojourn_base::automaton::{ModelType, Name, UNNAMED_REWARD};
use sojourn_base::collections::Map;
use sojourn_base::text::{Place, RawDiagnostic, closest, quoted};
use std::rc::Rc;

const ITEMS: [&str; 11] =
    ["const", "formula", "label", "global", "module", "init", "rewards", "dtmc", "ctmc", "mdp", "ma"];

enum ModuleText {
    Plain(ModuleBody),
    Renamed { base: Identifier, renaming: Map<Name, Identifier> },
}

struct PrismParser<'t> {
    cursor: Cursor<'t>,
    model: Description,
    type_place: Option<Place>,
    modules: Vec<(Identifier, ModuleText)>,
    systems: Vec<SystemBlock<'t>>,
}

/// Parses a model. `start` is the offset of `text` in the whole file.
pub(crate) fn parse(text: &str, start: usize, warnings: &mut Vec<RawDiagnostic>) -> Read<Description> {
    let mut parser = PrismParser::after(Cursor::new(text, start))?;
    // Only Storm has the type `ma`, so such a model is parsed again with Storm's associativity.
    if parser.model.model_type == ModelType::Ma && parser.cursor.chains.iter().any(Option::is_some) {
        let mut cursor = Cursor::new(text, start);
        cursor.groups_left = true;
        parser = PrismParser::after(cursor)?;
    }
    let (way, tool) = if parser.cursor.groups_left { ("left", "Storm") } else { ("right", "PRISM") };
    for sign in parser.cursor.chains.iter().flatten() {
        let message = format!("`{}` groups to the {way} here, as in {tool}, but not in every tool", sign.text);
        warnings.push(RawDiagnostic::warning(sign.place, message).hint("brackets would settle it"));
    }
    parser.finish()
}

impl<'t> PrismParser<'t> {
    /// A parser that has read all items of the text.
    fn after(cursor: Cursor<'t>) -> Read<PrismParser<'t>> {
        let (model, modules, systems) = Default::default();
        let mut parser = PrismParser { cursor, model, type_place: None, modules, systems };
        while parser.cursor.token.kind != PrismTokenKind::End {
            parser.item()?;
        }
        Ok(parser)
    }

    fn item(&mut self) -> Read<()> {
        let (before, token) = (self.cursor.clone(), self.cursor.advance());
        let (cursor, model) = (&mut self.cursor, &mut self.model);
        let refuse = |message: &str| Err(RawDiagnostic::error(token.place, message));
        match token.text {
            "const" => model.constants.push(typed_constant(cursor)?),
            "rate" | "prob" => model.constants.push(constant(cursor, Type::Real)?),
            "formula" => {
                let word = cursor.name("the name of a formula")?;
                model.definitions.push(definition(cursor, word)?);
            }
            "label" if cursor.token.kind == PrismTokenKind::Quoted => {
                let word = cursor.advance().word();
                model.labels.push(definition(cursor, word)?);
            }
            "label" => return Err(cursor.unexpected("the name of a label, in double quotes")),
            "global" => model.globals.push(cursor.variable()?),
            "module" => self.module()?,
            "init" if model.initial.is_some() => return refuse("a model has only one `init … endinit`"),
            "init" => {
                model.initial = Some(cursor.expression()?);
                cursor.expect("endinit")?;
            }
            "rewards" => {
                REWARDS.admit(model.rewards.len() + 1, token.place)?;
                let reward = rewards(cursor, token.place, &model.rewards)?;
                model.rewards.push(reward);
            }
            "system" => self.systems.push(SystemBlock::skip(cursor, &self.systems)?),
            "observables" | "observable" => return refuse("observables are not supported"),
            "player" => return refuse("games are not supported"),
            other => match type_named(other) {
                Some(Ok(model_type)) => self.set_type(model_type, token.place)?,
                Some(Err(has)) => return Err(refused_type(&token.word(), has)),
                None => {
                    let error =
                        before.unexpected("the model's type, `const`, `formula`, `label`, `global` or `module`");
                    return Err(match closest(other, ITEMS) {
                        Some(near) => error.hint(format!("did you mean `{near}`?")).fix(token.place, near),
                        None => error,
                    });
                }
            },
        }
        Ok(())
    }

    fn set_type(&mut self, model_type: ModelType, place: Place) -> Read<()> {
        if let Some(first) = self.type_place.replace(place) {
            return Err(RawDiagnostic::error(place, "the model has a type already")
                .related(first, "its type")
                .hint("a line such as `//| model: Second` starts another model"));
        }
        self.model.model_type = model_type;
        Ok(())
    }

    fn module(&mut self) -> Read<()> {
        let cursor = &mut self.cursor;
        let word = cursor.name("the name of a module")?;
        MODULES.admit(self.modules.len() + 1, word.place)?;
        if let Some((first, _)) = self.modules.iter().find(|(other, _)| other.name == word.name) {
            return Err(word.repeats(first.place));
        }
        if !cursor.eat("=") {
            self.modules.push((word, ModuleText::Plain(cursor.body()?)));
            return Ok(());
        }
        let (base, mut renaming) = (cursor.name("the name of the module to copy")?, Map::default());
        cursor.expect("[")?;
        while renaming.is_empty() || cursor.eat(",") {
            let old = cursor.name("a name to replace")?;
            cursor.expect("=")?;
            if renaming.insert(old.name.clone(), cursor.name("the new name")?).is_some() {
                return Err(RawDiagnostic::error(old.place, format!("{} is renamed twice", quoted(&old.name))));
            }
        }
        cursor.expect("]")?;
        cursor.expect("endmodule")?;
        self.modules.push((word, ModuleText::Renamed { base, renaming }));
        Ok(())
    }

    fn finish(self) -> Read<Description> {
        let PrismParser { mut model, modules, cursor, systems, .. } = self;
        if modules.is_empty() {
            let example = "add one, such as `module M x : bool; [] !x -> (x'=true); endmodule`";
            return Err(RawDiagnostic::error(cursor.last, "the model has no module").hint(example));
        }
        let has_initial = model.initial.is_some();
        free_starts(&mut model.globals, has_initial)?;
        let (mut bodies, mut copies, mut words) = (Map::default(), Map::default(), Vec::new());
        for (word, written) in modules {
            match written {
                ModuleText::Plain(mut body) => {
                    free_starts(&mut body.variables, has_initial)?;
                    set_timing(&mut body, model.model_type)?;
                    bodies.insert(word.name.clone(), Rc::new(body));
                }
                ModuleText::Renamed { base, renaming } => drop(copies.insert(word.name.clone(), (base, renaming))),
            }
            words.push(word);
        }
        for word in words {
            model.modules.push(resolved(word, &bodies, &copies)?);
        }
        model.vectors = vectors(&model.modules, &systems)?;
        Ok(model)
    }
}

/// A copy of a copy has the text of the original, with both renamings in turn.
fn resolved(
    word: Identifier,
    bodies: &Map<Name, Rc<ModuleBody>>,
    copies: &Map<Name, (Identifier, Map<Name, Identifier>)>,
) -> Read<ModuleSyntax> {
    let (mut source, mut renaming, mut steps) = (&word, Map::<Name, Identifier>::default(), 0);
    while let Some((base, earlier)) = copies.get(&source.name) {
        steps += 1;
        if steps > copies.len() {
            return Err(RawDiagnostic::error(base.place, format!("{} is a copy of itself", quoted(&base.name))));
        }
        let onward = |new: &Identifier| renaming.get(&new.name).unwrap_or(new).clone();
        let composed: Vec<_> = earlier.iter().map(|(old, new)| (old.clone(), onward(new))).collect();
        renaming.extend(composed);
        source = base;
    }
    let known = || bodies.keys().chain(copies.keys()).map(|name| &**name);
    let body = bodies.get(&source.name).cloned().ok_or_else(|| source.is_no("module", known()))?;
    if let Some(kept) = body.variables.iter().find(|it| steps > 0 && !renaming.contains_key(&it.word.name)) {
        let message = format!("this copy must rename the variable {}", quoted(&kept.word.name));
        return Err(RawDiagnostic::error(word.place, message).related(kept.word.place, "the variable"));
    }
    Ok(ModuleSyntax { word, body, renaming })
}

/// What follows the word `rewards` at `start`. A mistake inside the block is kept with it.
fn rewards(cursor: &mut Cursor, start: Place, earlier: &[RewardSyntax]) -> Read<RewardSyntax> {
    let is_free = |name: &Name| earlier.iter().all(|other| other.word.name != *name);
    let given =
        (cursor.token.kind == PrismTokenKind::Quoted).then(|| cursor.advance().word()).filter(|it| !it.name.is_empty());
    let mut word = given.clone().unwrap_or(Identifier { name: UNNAMED_REWARD.into(), place: start });
    let mut items = if word.name.starts_with('@') {
        Err(RawDiagnostic::error(word.place, "its name starts with `@`"))
    } else {
        reward_items(&mut cursor.clone())
    };
    if !is_free(&word.name) {
        items = if given.is_some() {
            Err(RawDiagnostic::error(word.place, "an earlier reward has its name"))
        } else {
            items
        };
        word.name = (earlier.len() + 1..)
            .map(|number| format!("{}_{number}", word.name).into())
            .find(is_free)
            .unwrap_or(word.name);
    }
    while !cursor.eat("endrewards") {
        if cursor.token.kind == PrismTokenKind::End
            || ["module", "rewards", "const", "formula", "global", "init", "label"].contains(&cursor.advance().text)
        {
            return Err(RawDiagnostic::error(start, "these rewards have no `endrewards`"));
        }
    }
    Ok(RewardSyntax { word, items, initial: None })
}

fn reward_items(cursor: &mut Cursor) -> Read<Vec<RewardItemSyntax>> {
    let mut items = Vec::new();
    while !cursor.is("endrewards") {
        let mut earner = Earner::State;
        if cursor.eat("[") {
            earner = Earner::Action(if cursor.is("]") { None } else { Some(cursor.name("an action or `]`")?) });
            cursor.expect("]")?;
        }
        let guard = cursor.expression()?;
        cursor.expect(":")?;
        items.push(RewardItemSyntax { earner, guard, amount: cursor.expression()? });
        cursor.expect(";")?;
    }
    Ok(items)
}

/// What follows the word `const`.
pub(super) fn typed_constant(cursor: &mut Cursor) -> Read<ConstantSyntax> {
    let named = |word| cursor.is(word) && cursor.peek(1).kind == PrismTokenKind::Word;
    let written = ["int", "bool", "double", "rate", "prob"].into_iter().find(|word| named(word));
    let base = match written.filter(|word| cursor.eat(word)) {
        None | Some("int") => Type::Int,
        Some("bool") => Type::Bool,
        Some(_) => Type::Real,
    };
    constant(cursor, base)
}

fn constant(cursor: &mut Cursor, base: Type) -> Read<ConstantSyntax> {
    let word = cursor.name("the name of a constant")?;
    let value = if cursor.eat("=") { Some(cursor.expression()?) } else { None };
    cursor.expect(";")?;
    Ok(ConstantSyntax { word, domain: DeclaredType::all(base), value })
}

pub(super) fn definition(cursor: &mut Cursor, word: Identifier) -> Read<NamedTerm> {
    cursor.expect("=")?;
    let body = cursor.expression()?;
    cursor.expect(";")?;
    Ok(NamedTerm { word, parameters: Vec::new(), body })
}

/// With `init … endinit`, variables have no initial values of their own.
fn free_starts(variables: &mut [VariableSyntax], has_initial: bool) -> Read<()> {
    for variable in variables.iter_mut().filter(|_| has_initial) {
        if let Start::At(term) = &variable.start {
            return Err(RawDiagnostic::error(
                term.place,
                "a variable has no initial value in a model with `init … endinit`",
            ));
        }
        variable.start = Start::Anywhere;
    }
    Ok(())
}

fn set_timing(body: &mut ModuleBody, model_type: ModelType) -> Read<()> {
    for command in &mut body.commands {
        if matches!(command.timing, TimingSyntax::Rates) && !model_type.is_continuous() {
            return Err(RawDiagnostic::error(
                command.place,
                "a command with `<>` needs a model of the type `ma` or `ctmc`",
            ));
        }
        if model_type == ModelType::Ctmc {
            command.timing = TimingSyntax::Rates;
        }
    }
    Ok(())
}

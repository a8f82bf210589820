//! Divides the text of an exercise into what is given and what the reader starts from.

use crate::rules::without_options;
use sojourn_base::automaton::Name;
use sojourn_base::collections::Set;
use sojourn_base::text::{RawDiagnostic, quoted};
use sojourn_language::{self as language, ANSWER, Body, FixedContext, Item, Program};

pub(crate) struct Division {
    /// What the reader sees, and cannot change.
    pub given: String,
    /// What the reader starts from.
    pub starter: String,
    pub context: Option<FixedContext>,
    /// The items that the reader gets to see even if the target is secret.
    pub open: Set<Item>,
}

impl Division {
    /// The reader writes the definition `own`. A process that both the target and the starter use stands in both.
    pub fn new(program: &Program, target: Body, own: &str, is_secret: bool) -> Result<Division, RawDiagnostic> {
        let (of_target, written) = (program.needs_of(target), program.definition(own));
        for (position, definition) in [own, ANSWER].into_iter().filter_map(|name| program.definition(name)) {
            if of_target.contains(&Item::Definition(position)) {
                let message = format!("the target uses {}, which is the reader's to define", quoted(own));
                return Err(RawDiagnostic::error(definition.word.place, message).hint("give this process another name"));
            }
        }
        let fixed = if own == ANSWER { Set::default() } else { fixed_around(program, own)? };
        let mut barred = program.called_by(target);
        barred.extend(names_in(program, &fixed));
        let of_own = program.needs(written.map(|(position, _)| Item::Definition(position)), &barred);
        let others = program.items().filter(|item| *item != Item::Other && !of_own.contains(item));
        let shown = program.needs(others.chain(of_target), &Set::from_iter([own.into()]));
        let is_given_constant = |item| matches!(item, Item::Constant(_)) && shown.contains(&item);
        let starter = match written {
            Some(_) => program.excerpt(|item| of_own.contains(&item) && !is_given_constant(item)),
            None => format!("{ANSWER} = 0"),
        };
        let given = program.excerpt(|item| if is_secret { &fixed } else { &shown }.contains(&item));
        let context =
            written.filter(|_| own != ANSWER).map(|(position, _)| FixedContext::new(program, position, &fixed));
        let open = of_own.into_iter().chain(fixed).collect();
        Ok(Division { given: without_options(&given), starter: without_options(&starter), context, open })
    }

    /// The reader writes a formula about these two processes, and starts from the text's named formulas.
    pub fn for_formula(program: &Program, pair: [Body; 2]) -> Division {
        let open: Set<Item> = pair.into_iter().flat_map(|body| program.needs_of(body)).collect();
        let given = program.excerpt(|item| matches!(item, Item::Constant(_)) || open.contains(&item));
        let mut starter = without_options(&program.excerpt(|item| matches!(item, Item::Formula(_))));
        if !program.syntax.formulas.iter().any(|(word, _)| &*word.name == ANSWER) {
            starter = format!("{starter}\nformula {ANSWER} = true").trim().into();
        }
        Division { given: without_options(&given), starter, context: None, open }
    }
}

/// The items that `Answer` needs beside the definition `fill`.
fn fixed_around(program: &Program, fill: &str) -> Result<Set<Item>, RawDiagnostic> {
    let refusal = |cause: String, hint: String| {
        RawDiagnostic::error(None, format!("the reader is to fill in {}, but {cause}", quoted(fill))).hint(hint)
    };
    let Some((own, _)) = program.definition(fill) else {
        return Err(refusal(
            "the text does not define it".into(),
            format!("add what the reader starts from, such as `{fill} = 0`"),
        ));
    };
    let answer = program.definition(ANSWER).map(|(position, _)| Item::Definition(position));
    if !program.needs(answer, &Set::default()).contains(&Item::Definition(own)) {
        let hint = format!("write the context, as in `{ANSWER} = hide {{a}} in Sender || {fill}`");
        return Err(refusal(format!("there is no `{ANSWER}` that uses it"), hint));
    }
    Ok(program.needs(answer, &Set::from_iter([fill.into()])))
}

fn names_in(program: &Program, items: &Set<Item>) -> Vec<Name> {
    let definitions = program.syntax.definitions.iter().enumerate();
    definitions.filter(|&(at, _)| items.contains(&Item::Definition(at))).map(|(_, it)| it.word.name.clone()).collect()
}

/// What some processes need of a text, without going into the definition `fill`. `None` if one has a mistake.
pub fn excerpt(text: &str, processes: &[&str], fill: Option<&str>) -> Option<String> {
    let program = language::parse(text, processes, &mut Vec::new());
    let bodies: Vec<Body> = program.extras.iter().copied().collect::<Option<_>>()?;
    let roots = bodies.into_iter().flat_map(|body| program.mentioned_by(body));
    let needed = program.needs(roots, &fill.into_iter().map(Name::from).collect());
    Some(without_options(&program.excerpt(|item| needed.contains(&item))))
}

/// The definitions that could be left to the reader, each as its head: the solution needs them, and the target does not.
pub fn fillable(text: &str, target: &str, solution: &str) -> Vec<String> {
    let program = language::parse(text, &[target, solution], &mut Vec::new());
    let [Some(of_target), Some(of_solution)] = [0, 1].map(|at| program.extras[at].map(|body| program.needs_of(body)))
    else {
        return Vec::new();
    };
    let is_open = |at: usize| of_solution.contains(&Item::Definition(at)) && !of_target.contains(&Item::Definition(at));
    let open = program.syntax.definitions.iter().enumerate().filter(|&(at, _)| is_open(at));
    open.map(|(_, definition)| definition.head()).filter(|head| head != solution && head != ANSWER).collect()
}

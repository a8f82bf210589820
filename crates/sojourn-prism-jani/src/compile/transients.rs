//! JANI's transient variables. In a state, locations give them their values. During a transition, assignments do.

use super::conditions::{all, any};
use super::scope::{EvaluatedAt, Scope};
use super::terms::comparison;
use super::{Compiled, Compiler};
use crate::Read;
use crate::description::{LocationSyntax, Start, VariableSyntax};
use crate::expression::{Comparator, Expression};
use sojourn_base::text::{Place, RawDiagnostic, quoted};

impl<'d> Compiler<'d, '_> {
    /// The value that locations give to a transient variable, or else its initial one.
    pub(super) fn transient(
        &mut self,
        declared: &VariableSyntax,
        owner: Option<usize>,
        place: Place,
        moment: EvaluatedAt,
    ) -> Read<Compiled> {
        let (model, name) = (self.model, &declared.word.name);
        let Start::At(start) = &declared.start else { unreachable!("a transient variable has an initial value") };
        if moment == EvaluatedAt::Transition {
            let message = format!("{} is a real variable that carries a value, which is not supported", quoted(name));
            return Err(RawDiagnostic::error(place, message));
        }
        self.inside(&declared.word, |compiler| {
            // Over the modules so far: the variable's value, and the condition under which one of them sets it.
            let (mut value, mut is_set) = (compiler.start_of(declared, owner, start)?, Expression::Int(0));
            for (at, module) in model.modules.iter().enumerate() {
                let mut scope = Scope::new(Some(at), EvaluatedAt::State);
                compiler.count(module.body.locations.len(), place)?;
                let setting =
                    |location: &'d LocationSyntax| location.values.iter().find(|(word, _)| word.name == *name);
                let settings: Vec<_> = module.body.locations.iter().map(setting).collect();
                let Some((word, _)) = settings.iter().flatten().next() else { continue };
                if compiler.key(word, &scope)?.0 != owner {
                    continue;
                }
                let (mut values, mut setters) = (Vec::new(), Vec::new());
                for (location, setting) in settings.iter().enumerate() {
                    let is_needed = setting.is_none() || !matches!(is_set, Expression::Int(0));
                    let earlier = is_needed.then(|| compiler.copy(value.clone(), place)).transpose()?;
                    let Some((_, term)) = setting else {
                        values.extend(earlier);
                        continue;
                    };
                    let own = compiler.value(term, &mut scope)?;
                    compiler.count(is_set.size(), place)?;
                    values.push(match earlier {
                        Some(earlier) => agreeing(own, earlier, &is_set, name, term.place)?,
                        None => own,
                    });
                    setters.push(location as i64);
                }
                let slot = compiler.location_slot(at);
                value = Compiled::select(slot.map_or(Expression::Int(0), Expression::Slot), values, word.place)?;
                is_set = any([is_set, slot.map_or(Expression::Int(1), |slot| Expression::Among(slot, setters))]);
            }
            Ok(value)
        })
    }
}

/// The value `own`, guarded so that evaluating it fails where an earlier module has set a different value.
fn agreeing(own: Compiled, earlier: Compiled, is_set: &Expression, name: &str, place: Place) -> Read<Compiled> {
    let &Compiled::One(_, own_type) = &own else {
        return Err(own.is_not("a single value, since several automata set it", place));
    };
    let differs = comparison(Comparator::Unequal, vec![(own.clone(), place), (earlier, place)])?;
    let fault = RawDiagnostic::error(place, format!("two automata give {} different values", quoted(name)));
    Compiled::select(
        all([is_set.clone(), differs]),
        vec![own, Compiled::One(Expression::Fault(fault), own_type)],
        place,
    )
}

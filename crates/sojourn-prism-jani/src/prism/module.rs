//! What stands inside a module: variables and commands.

use super::cursor::{Cursor, PrismTokenKind};
use crate::Read;
use crate::description::{
    AssignmentSyntax, CommandSyntax, DeclaredType, ModuleBody, OutcomeSyntax, Start, TimingSyntax, Type, VariableSyntax,
};
use crate::term::{Term, TermKind};
use sojourn_base::text::{RawDiagnostic, quoted};

impl Cursor<'_> {
    /// A module's variables and commands, up to and including `endmodule`.
    pub fn body(&mut self) -> Read<ModuleBody> {
        let mut body = ModuleBody::default();
        while !self.eat("endmodule") {
            if self.is("[") || self.is("<") {
                body.commands.push(self.command()?);
            } else if self.is("invariant") && !self.peek(1).is(":") {
                return Err(RawDiagnostic::error(
                    self.token.place,
                    "invariants are not supported, since they are about clocks",
                ));
            } else if self.token.kind == PrismTokenKind::Word && self.peek(1).is(":") {
                body.variables.push(self.variable()?);
            } else {
                let error = self.unexpected("a variable, a command or `endmodule`");
                return Err(match self.is("module") || self.token.kind == PrismTokenKind::End {
                    true => error.fix(self.last.after(), "\nendmodule"),
                    false => error.hint("they look like `x : [0..3];` and `[] x<3 -> (x'=x+1);`"),
                });
            }
        }
        Ok(body)
    }

    pub fn variable(&mut self) -> Read<VariableSyntax> {
        let word = self.name("the name of a variable")?;
        self.expect(":")?;
        let domain = if self.eat("bool") {
            DeclaredType::all(Type::Bool)
        } else if self.eat("int") {
            DeclaredType::all(Type::Int)
        } else if self.eat("[") {
            let low = Some(self.expression()?);
            self.expect("..")?;
            let high = Some(self.expression()?);
            self.expect("]")?;
            DeclaredType { low, high, ..DeclaredType::all(Type::Int) }
        } else if self.is("clock") {
            return Err(RawDiagnostic::error(self.token.place, "clocks are not supported"));
        } else {
            return Err(self.unexpected("`bool`, `int` or a range such as `[0..3]`"));
        };
        let start = if self.eat("init") { Start::At(self.expression()?) } else { Start::Lowest };
        self.expect(";")?;
        Ok(VariableSyntax { word, domain, start, is_transient: false })
    }

    /// A command. Only `<>` is marked as having rates here; `set_timing` marks the others once the model is a CTMC.
    fn command(&mut self) -> Read<CommandSyntax> {
        let opening = self.advance();
        let (closing, timing) =
            if opening.is("<") { (">", TimingSyntax::Rates) } else { ("]", TimingSyntax::Probabilities) };
        let action = if self.is(closing) { None } else { Some(self.name(&format!("an action or `{closing}`"))?) };
        self.expect(closing)?;
        let guard = self.expression()?;
        self.expect("->")?;
        let mut outcomes = vec![self.outcome()?];
        while self.eat("+") {
            outcomes.push(self.outcome()?);
        }
        self.expect(";")?;
        Ok(CommandSyntax { place: opening.place.to(self.last), location: 0, action, guard, timing, outcomes })
    }

    pub fn is_at_assignment(&self) -> bool {
        self.is("(") && self.peek(2).is("'")
    }

    fn outcome(&mut self) -> Read<OutcomeSyntax> {
        if self.is("[") {
            return Err(RawDiagnostic::error(self.token.place, "intervals of probabilities are not supported"));
        }
        let at_update = self.is_at_assignment() || self.is("true") && !self.peek(1).is("?");
        let weight = if at_update { None } else { Some(self.weight()?) };
        let mut assignments: Vec<AssignmentSyntax> = Vec::new();
        if !self.eat("true") {
            assignments.push(self.assignment()?);
            while self.eat("&") {
                assignments.push(self.assignment()?);
            }
        }
        Ok(OutcomeSyntax { weight, location: 0, assignments })
    }

    fn weight(&mut self) -> Read<Term> {
        let weight = self.expression()?;
        if self.eat(":") {
            return Ok(weight);
        }
        let error = self.unexpected("`:` after a weight");
        Err(match self.is_at_assignment() {
            true => error.fix(self.last.after(), " :"),
            false => error.hint("an update stands in brackets and has a prime, as in `(x'=1)`"),
        })
    }

    fn assignment(&mut self) -> Read<AssignmentSyntax> {
        if !self.eat("(") {
            return Err(self.unexpected("an update such as `(x'=1)`, or `true`"));
        }
        let word = self.name("the name of a variable")?;
        if !self.eat("'") {
            let message = format!("the new value of {} needs a prime", quoted(&word.name));
            return Err(RawDiagnostic::error(word.place, message).fix(word.place.after(), "'"));
        }
        self.expect("=")?;
        let value = self.expression()?;
        self.expect(")")?;
        Ok(AssignmentSyntax { target: Term::leaf(TermKind::Name(word.name), word.place), value, level: 0 })
    }
}

//! Reward structures. A mistake in one loses that reward, and spoils nothing else.

use super::scope::{EvaluatedAt, Scope};
use super::{Compiler, Wish};
use crate::Read;
use crate::description::{AssignmentSyntax, Earner, RewardSyntax, Type};
use crate::expression::Expression;
use crate::limits::TERMS;
use crate::system::{RewardItem, SystemRewards, Update};
use crate::term::{Term, TermKind};
use sojourn_base::automaton::{Name, reward_in};
use sojourn_base::text::cleaned;

impl<'d> Compiler<'d, '_> {
    /// The reward that a wish picks. A name that a label has too picks only the label.
    pub(super) fn reward_for(&self, wish: &Wish) -> Option<&'d RewardSyntax> {
        let text = cleaned(wish.text.trim());
        let name = reward_in(&text).unwrap_or(text.trim_matches('"'));
        let is_label = reward_in(&text).is_none() && self.is_label(name);
        self.model
            .rewards
            .iter()
            .find(|reward| !wish.is_goal && !is_label && *self.model.original_label(&reward.word.name) == name.into())
    }

    /// Compiles the items of the `kept` rewards.
    pub(super) fn rewards(&mut self, kept: &[&'d RewardSyntax]) -> Read<()> {
        self.rewards = SystemRewards::default();
        for (reward, syntax) in kept.iter().enumerate() {
            self.rewards.names.push(self.model.original_label(&syntax.word.name).clone());
            self.reward_variables.extend(syntax.initial.is_some().then(|| (syntax.word.name.clone(), reward)));
            self.sparing(reward, |compiler| {
                for item in syntax.items.as_ref().map_err(Clone::clone)? {
                    let scope = &mut Scope::new(None, EvaluatedAt::State);
                    let guard = compiler.typed(&item.guard, Type::Bool, scope)?;
                    let compiled =
                        RewardItem { reward, guard, amount: compiler.typed(&item.amount, Type::Real, scope)? };
                    match &item.earner {
                        Earner::State => compiler.rewards.of_states.push(compiled),
                        Earner::Action(None) => compiler.rewards.of_actions.entry(None).or_default().push(compiled),
                        Earner::Action(Some(word)) if compiler.has_action(&word.name) => {
                            compiler.rewards.of_actions.entry(Some(word.name.clone())).or_default().push(compiled);
                        }
                        Earner::Action(Some(word)) => {
                            return Err(word
                                .is_no("action", compiler.model.vectors.iter().filter_map(|it| it.result.as_deref())));
                        }
                    }
                }
                if let Some(initial) = &syntax.initial {
                    let amount =
                        compiler.typed(initial, Type::Real, &mut Scope::new(None, EvaluatedAt::Start))?.real(&[])?;
                    compiler.rewards.unassigned.extend((!amount.is_zero()).then_some((reward, amount)));
                }
                Ok(())
            })?;
        }
        Ok(())
    }

    /// An action that is hidden or blocked is one all the same, though it earns nothing under its name.
    fn has_action(&self, name: &Name) -> bool {
        let is_own = |module: &crate::description::ModuleSyntax| {
            module.body.commands.iter().filter_map(|it| it.action.as_ref()).any(|it| module.renamed(it).name == *name)
        };
        self.model.vectors.iter().any(|vector| vector.result.as_ref() == Some(name))
            || self.model.modules.iter().any(is_own)
    }

    /// Runs `work`, and loses the reward if that meets a mistake in the text.
    fn sparing(&mut self, reward: usize, work: impl FnOnce(&mut Self) -> Read<()>) -> Read<()> {
        match work(self) {
            Err(mistake) if mistake.place.is_some() && TERMS.admit(self.terms, None).is_ok() => {
                self.missing.clear();
                self.rewards.lost.entry(reward).or_insert(mistake);
                Ok(())
            }
            done => done,
        }
    }

    /// Adds an assignment to a global transient variable, if that is a reward which is kept.
    pub(super) fn add_earning(
        &mut self,
        written: &AssignmentSyntax,
        scope: &mut Scope,
        assignments: &mut Vec<Update>,
    ) -> Read<()> {
        let Term { kind: TermKind::Name(name), place, .. } = &written.target else { return Ok(()) };
        let Some(&reward) = self.reward_variables.get(name) else { return Ok(()) };
        self.sparing(reward, |compiler| {
            let value = compiler.typed(&written.value, Type::Real, scope)?;
            assignments.push(Update {
                target: Expression::Int(reward as i64),
                value,
                level: written.level,
                place: *place,
            });
            Ok(())
        })
    }
}

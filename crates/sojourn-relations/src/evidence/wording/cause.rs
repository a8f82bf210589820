//! A known cause in a sentence.

use super::Narrator;
use super::prose::{Prose, say};
use crate::evidence::Cause;
use sojourn_base::question::{Relation, Side};

impl Narrator<'_> {
    pub fn cause(&self, cause: &Cause) -> Prose {
        let (relation, [eds, weak]) =
            (Prose::name(self.analysis.relation), [Relation::Eds, Relation::Weak].map(Prose::name));
        let sentence = match cause {
            Cause::StandStill if self.analysis.sides.iter().all(|side| side.components.len() == 1) => {
                let rule = say!["under ", eds, " an action ends a run of delays even if it is blocked"];
                say![rule, ". Once ", Prose::name("flat"), " takes it away, the two are equivalent"]
            }
            Cause::StandStill => {
                let networks =
                    Side::BOTH.into_iter().filter(|&side| self.analysis.sides[side].as_sequential().is_none());
                let networks = Prose::joined(networks.map(|side| self.side(side)).collect(), "", " and ");
                let rule = say![
                    "under ",
                    eds,
                    " each component of ",
                    networks,
                    " is timed by itself, while the others stand still"
                ];
                say![rule, ". Once ", Prose::name("flat"), " joins the components, the two are equivalent"]
            }
            Cause::StopsTime(side) => {
                say![
                    "hidden steps go before time, and ",
                    self.side(*side),
                    " can be stuck in them for ever: that stops time"
                ]
            }
            Cause::MilnerHolds(stopper) => {
                let why = match stopper {
                    Some(side) => self.cause(&Cause::StopsTime(*side)),
                    None => say![relation, " also asks where time can pass, and hidden steps hold it up"].sentence(),
                };
                let timed = Prose::name(Relation::Timed);
                say![
                    why,
                    " Milner's weak bisimilarity ignores time. Here it is ",
                    timed,
                    ", under which the two are equivalent"
                ]
            }
            Cause::MaximalProgress(side) => say![
                self.side(*side),
                " has a delay there, but a hidden step beside it always comes first. This is maximal progress"
            ],
            Cause::BesideAction => "a delay is not summed with others while an action is on offer beside it".into(),
            Cause::Endless => "delays are not summed where they may never lead to an action or a stop".into(),
            Cause::SameMean { mean, is_over_coin } => {
                let over = if *is_over_coin { " over all outcomes of the last action" } else { "" };
                say![
                    "on average both wait ",
                    mean,
                    over,
                    ", but under ",
                    eds,
                    " each duration counts, not just the mean"
                ]
            }
            Cause::FirstOffer => say![
                eds,
                " stops summing delays at the first state that offers an action, even if hidden steps lead on. Under ",
                weak,
                " the two are equivalent"
            ],
            Cause::CoinOrder(side, label) if self.analysis.label(*label).takes_time() => say![
                self.side(*side),
                " throws its coin before the delay, and ",
                self.side(side.opposite()),
                " only later. A coin before a delay is not a coin after it"
            ],
            Cause::CoinOrder(side, action) => say![
                self.side(*side),
                " throws its coin before ",
                Prose::name(self.analysis.label(*action)),
                ", and ",
                self.side(side.opposite()),
                " after it. A coin cannot move across an action"
            ],
            Cause::HiddenChoice(side) => {
                say!["by a hidden step, ", self.side(*side), " can give up an option that the other side still has"]
            }
            Cause::EarlyChoice(side) => {
                say!["both have this run, but ", self.side(*side), " makes its choice earlier, and that counts"]
            }
            Cause::SingleDelays => {
                say![
                    relation,
                    " compares delays one by one. Under ",
                    eds,
                    ", which sums their means, the two are equivalent"
                ]
            }
            Cause::SingleTransitions { has_tau } => {
                let how = if *has_tau { "and counts hidden steps too" } else { "never by a coin between several" };
                say![relation, " answers each step by just one, ", how, ". Under ", weak, " the two are equivalent"]
            }
        };
        sentence.sentence()
    }
}

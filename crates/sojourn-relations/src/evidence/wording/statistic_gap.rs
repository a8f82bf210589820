//! A statistic of a run of delays, in a sentence.

use super::Narrator;
use super::prose::{Prose, say};
use super::sentence::Cast;
use crate::evidence::Observation;
use crate::evidence::fact::{Statistic, StatisticGap};
use sojourn_base::automaton::{Label, LabelId};

impl Narrator<'_> {
    pub(super) fn statistic_gap(&self, cast: &Cast, after: &[Observation], gap: &StatisticGap) -> Prose {
        let StatisticGap { statistic, then, values: [own, other], has_choice } = gap;
        let (Cast { opening, first, second }, run) = (cast, say!["run of delays", self.sequel(then)]);
        let (own, other) = (Prose::number_beside(own, other), Prose::number_beside(other, own));
        let values = say![&own, " for ", first, ", but ", &other, " for ", second];
        let choices = match has_choice {
            true => " Each side chooses so as to make that run as likely as it can, and then as short.",
            false => "",
        };
        match statistic {
            Statistic::Possible => say![opening, "only ", first, " has a ", run].sentence(),
            Statistic::Least => say![opening, "the shortest ", run, " has an expected time of ", values].sentence(),
            Statistic::Mean => say![say![opening, "a ", run, " takes on average ", values].sentence(), choices],
            Statistic::Variance => {
                let mean = say![opening, "a ", run, " takes equally long on average"].sentence();
                say![mean, " ", say!["yet its expected times have a variance of ", values].sentence(), choices]
            }
            Statistic::Probability => {
                let row = self.row(&[after, &[Observation::at_once(LabelId::SPAN)], then].concat(), " and then ");
                let which = if *has_choice { "the greatest probability of " } else { "the probability of " };
                say![opening, which, row, " is ", values].sentence()
            }
        }
    }

    fn sequel(&self, then: &[Observation]) -> Prose {
        match then {
            [] => Prose::default(),
            [only] if matches!(self.label(*only), Label::Action(_)) => {
                say![" that ends with ", self.noun(*only), " on offer"]
            }
            _ => say![" that is followed by ", self.row(then, " and then ")],
        }
    }
}

//! Small values at which two sides differ. The plain engine has the last word on each.

use crate::Family;
use crate::region::Region;
use sojourn_base::budget::{Meter, Work, share};
use sojourn_base::number::Q;
use sojourn_base::question::Relation;
use sojourn_relations::{Decision, decide};

/// The values to try for a parameter, in this order. One that the text has below 1 gets the fractions first.
const WHOLE: [(i64, i64); 5] = [(1, 1), (2, 1), (3, 1), (5, 1), (10, 1)];
const FRACTIONS: [(i64, i64); 7] = [(1, 2), (1, 3), (2, 3), (1, 4), (3, 4), (1, 10), (9, 10)];
/// A valuation is rounded to at most so many digits, and at most so many valuations get a verdict.
const MOST_DIGITS: usize = 24;
const MOST_VERDICTS: usize = 40;

impl Family {
    /// The verdict at one valuation. `None` if there is none within a small share of the steps.
    pub fn decide_at(&self, valuation: &[Q], relation: Relation, meter: &mut Meter) -> Work<Option<Decision>> {
        let verdict = |meter: &mut Meter| {
            Ok(self.plain(valuation, meter)?.map(|sides| decide(sides.each_ref(), relation, meter)))
        };
        Ok(meter.attempt(meter.share(share::SAMPLE), verdict)?.flatten())
    }

    pub(crate) fn differs_at(&self, valuation: &[Q], relation: Relation, meter: &mut Meter) -> Work<bool> {
        Ok(matches!(self.decide_at(valuation, relation, meter)?, Some(Decision::Different)))
    }

    /// A simpler valuation of the region, given one at which the two seem to differ. It keeps the text's values where it can.
    pub(crate) fn simple_witness(
        &self,
        region: &Region,
        found: &[Q],
        relation: Relation,
        meter: &mut Meter,
    ) -> Work<Option<Vec<Q>>> {
        let mut tried = Vec::new();
        for valuation in self.simple_valuations(found) {
            if tried.len() < MOST_VERDICTS && region.contains(&valuation) && !tried.contains(&valuation) {
                if self.differs_at(&valuation, relation, meter)? {
                    return Ok(Some(valuation));
                }
                tried.push(valuation);
            }
        }
        Ok(None)
    }

    fn simple_valuations(&self, found: &[Q]) -> Vec<Vec<Q>> {
        let mut valuations = Vec::new();
        let changed =
            |parameter: usize, value: Q| [&self.values[..parameter], &[value], &self.values[parameter + 1..]].concat();
        let rounded = |digits| found.iter().map(|value| Q::parse(&value.rounded(digits))).collect::<Vec<Q>>();
        for rank in 0..WHOLE.len() + FRACTIONS.len() {
            for (parameter, value) in self.values.iter().enumerate() {
                let values = if *value < Q::ONE { [&FRACTIONS[..], &WHOLE] } else { [&WHOLE[..], &FRACTIONS] }.concat();
                valuations.push(changed(parameter, Q::ratio(values[rank].0, values[rank].1)));
            }
            // Where no one parameter is enough, the tries should not all be spent on single ones.
            if rank == 4 {
                valuations.extend([rounded(1), rounded(2)]);
            }
        }
        let mut small = Q::ratio(1, 10);
        for _ in 0..MOST_DIGITS {
            small = &small / &Q::integer(10);
            for parameter in 0..found.len() {
                valuations
                    .extend([small.clone(), &Q::ONE - &small, small.inverse()].map(|value| changed(parameter, value)));
            }
        }
        for valuation in (1..=MOST_DIGITS).map(rounded) {
            valuations.extend(valuation.iter().enumerate().map(|(parameter, value)| changed(parameter, value.clone())));
            valuations.push(valuation);
        }
        valuations
    }
}

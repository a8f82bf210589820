//! Finds a simple parameter valuation at which the two sides differ. The engine confirms each one on plain numbers.

use crate::Family;
use crate::region::Region;
use sojourn_base::budget::{Meter, Work, share};
use sojourn_base::number::Q;
use sojourn_base::question::Relation;
use sojourn_relations::{Decision, decide};

/// The values to try for a parameter, in this order. Fractions come first if its value in the text is below 1.
const WHOLE: [(i64, i64); 5] = [(1, 1), (2, 1), (3, 1), (5, 1), (10, 1)];
const FRACTIONS: [(i64, i64); 7] = [(1, 2), (1, 3), (2, 3), (1, 4), (3, 4), (1, 10), (9, 10)];
/// The most digits to which a valuation is rounded, and the most valuations that are decided.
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

    /// A simple valuation in `region` at which the sides differ, as they seem to at `found`. Prefers the text's values.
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
            // Changing one parameter may not be enough, so try `found`, rounded, before the verdicts are used up.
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

//! Small values at which two sides differ. The plain engine has the last word on each.

use crate::Family;
use crate::region::Region;
use sojourn_base::budget::{Meter, Work, share};
use sojourn_base::number::Q;
use sojourn_base::question::Relation;
use sojourn_relations::{Decision, decide};

/// The values to try for a symbol, in this order. One that the text has below 1 gets the fractions first.
const WHOLE: [(i64, i64); 5] = [(1, 1), (2, 1), (3, 1), (5, 1), (10, 1)];
const FRACTIONS: [(i64, i64); 7] = [(1, 2), (1, 3), (2, 3), (1, 4), (3, 4), (1, 10), (9, 10)];
/// A point is rounded to at most so many digits, and at most so many points get a verdict.
const MOST_DIGITS: usize = 24;
const MOST_VERDICTS: usize = 40;

impl Family {
    /// The verdict at one point. `None` if there is none within a small share of the steps.
    pub fn decide_at(&self, point: &[Q], relation: Relation, meter: &mut Meter) -> Work<Option<Decision>> {
        let verdict =
            |meter: &mut Meter| Ok(self.plain(point, meter)?.map(|sides| decide(sides.each_ref(), relation, meter)));
        Ok(meter.attempt(meter.share(share::SAMPLE), verdict)?.flatten())
    }

    pub(crate) fn differs_at(&self, point: &[Q], relation: Relation, meter: &mut Meter) -> Work<bool> {
        Ok(matches!(self.decide_at(point, relation, meter)?, Some(Decision::Different)))
    }

    /// A simpler point of the region, given one at which the two seem to differ. It keeps the text's values where it can.
    pub(crate) fn simple_witness(
        &self,
        region: &Region,
        found: &[Q],
        relation: Relation,
        meter: &mut Meter,
    ) -> Work<Option<Vec<Q>>> {
        let mut tried = Vec::new();
        for point in self.simple_points(found) {
            if tried.len() < MOST_VERDICTS && region.contains(&point) && !tried.contains(&point) {
                if self.differs_at(&point, relation, meter)? {
                    return Ok(Some(point));
                }
                tried.push(point);
            }
        }
        Ok(None)
    }

    fn simple_points(&self, found: &[Q]) -> Vec<Vec<Q>> {
        let mut points = Vec::new();
        let changed = |symbol: usize, value: Q| [&self.values[..symbol], &[value], &self.values[symbol + 1..]].concat();
        let rounded = |digits| found.iter().map(|value| Q::parse(&value.rounded(digits))).collect::<Vec<Q>>();
        for rank in 0..WHOLE.len() + FRACTIONS.len() {
            for (symbol, value) in self.values.iter().enumerate() {
                let values = if *value < Q::ONE { [&FRACTIONS[..], &WHOLE] } else { [&WHOLE[..], &FRACTIONS] }.concat();
                points.push(changed(symbol, Q::ratio(values[rank].0, values[rank].1)));
            }
            // Where no one symbol is enough, the tries should not all be spent on single ones.
            if rank == 4 {
                points.extend([rounded(1), rounded(2)]);
            }
        }
        let mut small = Q::ratio(1, 10);
        for _ in 0..MOST_DIGITS {
            small = &small / &Q::integer(10);
            for symbol in 0..found.len() {
                points.extend([small.clone(), &Q::ONE - &small, small.inverse()].map(|value| changed(symbol, value)));
            }
        }
        for point in (1..=MOST_DIGITS).map(rounded) {
            points.extend(point.iter().enumerate().map(|(symbol, value)| changed(symbol, value.clone())));
            points.push(point);
        }
        points
    }
}

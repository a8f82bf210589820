//! How the steps for one value are dealt out between its interval and its exact form.

use sojourn_base::budget::{Meter, Work, allowance};

/// How much an exact value is worth.
#[derive(Clone, Copy, PartialEq)]
pub enum Exactness {
    /// A short while, and a share of what the interval took. Far more only if the interval is wide.
    InProportion,
    /// So many steps.
    UpTo(u64),
}

/// The budget that is left for one value, in steps: for exact arithmetic, and for floats.
pub struct Effort {
    exact: u64,
    pub floats: u64,
    /// The part of `exact` that is worth spending where there is a narrow interval.
    in_proportion: u64,
}

/// Does work that may be given up. Also gives the steps that it took.
fn spending<T>(steps: u64, meter: &mut Meter, work: impl FnOnce(&mut Meter) -> Work<T>) -> Work<(Option<T>, u64)> {
    let before = meter.used();
    let result = if steps == 0 { None } else { meter.attempt(steps, work)? };
    Ok((result, meter.used() - before))
}

impl Effort {
    /// For a model of this size.
    pub fn new(exactness: Exactness, size: usize) -> Effort {
        let (exact, in_proportion) = match exactness {
            Exactness::InProportion => (allowance::VERDICT, allowance::EXACT_VALUE),
            Exactness::UpTo(steps) => (steps, steps),
        };
        Effort { exact, floats: exact.max(allowance::INTERVAL.of(size)), in_proportion }
    }

    /// All steps that are left.
    pub fn total(&self) -> u64 {
        self.exact.saturating_add(self.floats)
    }

    /// Work for an interval. `None` if the steps ran out.
    pub fn on_floats<T>(&mut self, meter: &mut Meter, work: impl FnOnce(&mut Meter) -> Work<T>) -> Work<Option<T>> {
        let (result, spent) = spending(self.floats, meter, work)?;
        self.floats = self.floats.saturating_sub(spent);
        self.in_proportion = self.in_proportion.saturating_add(spent / 4);
        Ok(result)
    }

    /// Work for an exact value, of which a narrow interval may be known. `None` if the steps ran out.
    pub fn on_fractions<T>(
        &mut self,
        has_interval: bool,
        meter: &mut Meter,
        work: impl FnOnce(&mut Meter) -> Work<T>,
    ) -> Work<Option<T>> {
        let steps = if has_interval { self.exact.min(self.in_proportion) } else { self.exact };
        let (result, spent) = spending(steps, meter, work)?;
        (self.exact, self.in_proportion) = (self.exact.saturating_sub(spent), self.in_proportion.saturating_sub(spent));
        Ok(result)
    }

    /// Runs `work` without a budget for exact arithmetic, because an interval will do.
    pub fn roughly<T>(&mut self, work: impl FnOnce(&mut Effort) -> T) -> T {
        let exact = std::mem::take(&mut self.exact);
        let result = work(self);
        self.exact = exact;
        result
    }
}

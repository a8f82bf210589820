//! Enumerates the initial states by backtracking over the variables that have no initial value.

use crate::Read;
use crate::expression::{Expression, Slot};
use crate::system::System;
use sojourn_base::budget::{Meter, cost};
use sojourn_base::text::{RawDiagnostic, quoted};
use std::ops::{ControlFlow, RangeInclusive};

/// A variable that may start anywhere.
struct Free<'s> {
    slot: Slot,
    range: RangeInclusive<i64>,
    /// The conjuncts of the initial condition that are checked as soon as this variable has a value.
    checks: Vec<&'s Expression>,
}

/// Calls `visit` on each initial state until it breaks. Fails if there is none.
pub(crate) fn initial_states(
    system: &System,
    meter: &mut Meter,
    mut visit: impl FnMut(&[i64], &mut Meter) -> Read<ControlFlow<()>>,
) -> Read<()> {
    let none = || RawDiagnostic::error(system.initial.1, "no state satisfies the condition on initial states");
    let mut values: Vec<i64> = system.variables.iter().map(|variable| variable.start.unwrap_or(0)).collect();
    let (free, fixed_checks) = free_variables(system)?;
    if !all_hold(&fixed_checks, &values, meter)? {
        return Err(none());
    }
    let Some(first) = free.first() else { return visit(&values, meter).map(drop) };
    // The backtracking stack: for each variable assigned so far, the values still to be tried.
    let (mut untried, mut has_found) = (vec![first.range.clone()], false);
    while let Some(range) = untried.last_mut() {
        let Some(value) = range.next() else {
            untried.pop();
            continue;
        };
        let Free { slot, checks, .. } = &free[untried.len() - 1];
        values[*slot] = value;
        if !all_hold(checks, &values, meter)
            .map_err(|error| error.continued(", in the search for initial states").or_at(system.initial.1))?
        {
            continue;
        }
        if let Some(next) = free.get(untried.len()) {
            untried.push(next.range.clone());
            continue;
        }
        has_found = true;
        if visit(&values, meter)?.is_break() {
            break;
        }
    }
    if has_found { Ok(()) } else { Err(none()) }
}

fn all_hold(checks: &[&Expression], values: &[i64], meter: &mut Meter) -> Read<bool> {
    meter.pay(cost::VALUATION, 0)?;
    for check in checks {
        meter.pay(cost::VALUATION, check.work())?;
        if !check.holds(values)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The variables without an initial value, and the conjuncts that can be checked before any of them is assigned.
fn free_variables(system: &System) -> Read<(Vec<Free<'_>>, Vec<&Expression>)> {
    let free =
        |slot: Slot| Free { slot, range: system.variables[slot].low..=system.variables[slot].high, checks: Vec::new() };
    let mut all: Vec<Free> = system.slots().filter(|&slot| system.variables[slot].start.is_none()).map(free).collect();
    let (mut fixed_checks, mut latest) = (Vec::new(), None);
    for check in system.initial.0.conjuncts() {
        let position = |slot: Slot| all.binary_search_by_key(&slot, |free| free.slot).ok();
        let own = check.slots().into_iter().filter_map(position).max();
        latest = latest.max(own);
        // A conjunct that can raise an error, such as a division by zero, must be checked after those before it.
        let is_safe = matches!(check, Expression::Between(..) | Expression::Among(..));
        let Some(last) = (if is_safe { own } else { latest }) else {
            fixed_checks.push(check);
            continue;
        };
        let Free { range, checks, .. } = &mut all[last];
        let (low, high) = match check {
            Expression::Between(_, low, high) => (*low, *high),
            Expression::Among(_, values) => (values[0], values[values.len() - 1]),
            _ => (i64::MIN, i64::MAX),
        };
        *range = low.max(*range.start())..=high.min(*range.end());
        checks.push(check);
    }
    if let Some(endless) = all.iter().find(|free| *free.range.start() == i64::MIN || *free.range.end() == i64::MAX) {
        let word = &system.variables[endless.slot].word;
        let message = format!(
            "{} has no initial value and no bounds, so there are endlessly many initial states",
            quoted(&word.name)
        );
        return Err(RawDiagnostic::error(word.place, message));
    }
    Ok((all, fixed_checks))
}

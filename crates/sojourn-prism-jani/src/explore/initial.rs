//! Enumerates the initial states by bisecting the ranges of the variables that have no initial value. Ranges in which
//! the condition on initial states surely fails are left out whole.

use crate::Read;
use crate::expression::{Expression, Slot};
use crate::ranges::Bounds;
use crate::system::System;
use sojourn_base::budget::{Meter, cost};
use sojourn_base::collections::Interner;
use sojourn_base::text::{RawDiagnostic, quoted};
use std::ops::ControlFlow;

/// A variable that may start anywhere.
struct Free<'s> {
    slot: Slot,
    range: Bounds,
    /// The conjuncts of the initial condition that mention it.
    mentions: Vec<&'s Expression>,
    /// The conjuncts that are evaluated as soon as it has a value.
    checks: Vec<&'s Expression>,
}

/// Calls `visit` on each initial state until it breaks. Fails if there is none.
pub(crate) fn initial_states(
    system: &System,
    meter: &mut Meter,
    mut visit: impl FnMut(&[i64], &mut Meter) -> Read<ControlFlow<()>>,
) -> Read<()> {
    let none = || RawDiagnostic::error(system.initial.1, "no state satisfies the condition on initial states");
    let searching =
        |error: RawDiagnostic| error.continued(", in the search for initial states").or_at(system.initial.1);
    let mut values: Vec<i64> = system.variables.iter().map(|variable| variable.start.unwrap_or(0)).collect();
    let (free, fixed_checks) = free_variables(system)?;
    if !all_hold(&fixed_checks, &values, meter)? || free.iter().any(|it| it.range[0] > it.range[1]) {
        return Err(none());
    }
    let Some(first) = free.first() else { return visit(&values, meter).map(drop) };
    let mut ranges: Vec<Bounds> = values.iter().map(|&value| [value; 2]).collect();
    free.iter().for_each(|it| ranges[it.slot] = it.range);
    // The parts of ranges that are still to be tried, each with the position of its variable.
    let (mut untried, mut deepest, mut has_found) = (vec![(0, first.range)], 0, false);
    while let Some((position, [low, high])) = untried.pop() {
        free[position..=deepest.max(position)].iter().for_each(|it| ranges[it.slot] = it.range);
        let Free { slot, mentions, checks, .. } = &free[position];
        (ranges[*slot], values[*slot], deepest) = ([low, high], low, position);
        if !may_all_hold(mentions, &ranges, meter).map_err(searching)? {
            continue;
        }
        if low < high {
            let middle = low.saturating_add_unsigned(high.abs_diff(low) / 2);
            untried.extend([(position, [middle + 1, high]), (position, [low, middle])]);
        } else if !all_hold(checks, &values, meter).map_err(searching)? {
            continue;
        } else if let Some(next) = free.get(position + 1) {
            untried.push((position + 1, next.range));
        } else {
            has_found = true;
            if visit(&values, meter)?.is_break() {
                break;
            }
        }
    }
    if has_found { Ok(()) } else { Err(none()) }
}

fn may_all_hold(conjuncts: &[&Expression], ranges: &[Bounds], meter: &mut Meter) -> Read<bool> {
    for conjunct in conjuncts {
        meter.pay(cost::VALUATION, 2 * conjunct.size())?;
        if conjunct.bounds(ranges) == Some([0, 0]) {
            return Ok(false);
        }
    }
    Ok(true)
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
    let free = |slot: Slot| {
        let range = [system.variables[slot].low, system.variables[slot].high];
        Free { slot, range, mentions: Vec::new(), checks: Vec::new() }
    };
    let mut all: Vec<Free> = system.slots().filter(|&slot| system.variables[slot].start.is_none()).map(free).collect();
    let (mut fixed_checks, mut latest) = (Vec::new(), None);
    for check in system.initial.0.conjuncts() {
        let position = |slot: Slot| all.binary_search_by_key(&slot, |free| free.slot).ok();
        let mentioned: Interner<usize> = check.slots().into_iter().filter_map(position).collect();
        mentioned.iter().for_each(|&at| all[at].mentions.push(check));
        let own = mentioned.into_iter().max();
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
        *range = [low.max(range[0]), high.min(range[1])];
        checks.push(check);
    }
    if let Some(endless) = all.iter().find(|free| free.range[0] == i64::MIN || free.range[1] == i64::MAX) {
        let word = &system.variables[endless.slot].word;
        let message = format!(
            "{} has no initial value and no bounds, so there are endlessly many initial states",
            quoted(&word.name)
        );
        return Err(RawDiagnostic::error(word.place, message));
    }
    Ok((all, fixed_checks))
}

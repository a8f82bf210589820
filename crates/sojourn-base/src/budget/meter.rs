//! Counts the steps of a run against its limits.

use super::debt::{is_outgrown, take_debt, take_outgrown};
use super::memory::{Memory, Outlook};
use super::{Cost, Halt, Portion, Work, allowance};

/// Counts steps against a limit. A step is a few nanoseconds of work.
pub struct Meter<'a> {
    used: u64,
    limit: u64,
    /// The count at which the limit or the callback is next due.
    due: u64,
    max_states: usize,
    stopped: bool,
    memory: Memory,
    pub outlook: Outlook,
    /// The count at which the memory is next looked at.
    memory_due: u64,
    /// A callback that gets the steps used so far, and returns whether to go on.
    progress: Option<&'a dyn Fn(u64) -> bool>,
}

impl<'a> Meter<'a> {
    /// A meter without a limit on steps; [`Meter::within`] sets one.
    pub fn new(max_states: usize, progress: Option<&'a dyn Fn(u64) -> bool>) -> Self {
        take_debt();
        let (due, memory, memory_due) = (allowance::PROGRESS, Memory::default(), allowance::MEMORY);
        Meter {
            used: 0,
            limit: u64::MAX,
            due,
            max_states,
            stopped: false,
            memory,
            outlook: Outlook::Usual,
            memory_due,
            progress,
        }
    }

    /// Counts a piece of work, and fails if the steps have run out.
    #[inline]
    pub fn pay(&mut self, cost: Cost, count: usize) -> Work<()> {
        self.used = self.used.saturating_add(cost.of(count)).saturating_add(take_debt());
        if self.used < self.due { Ok(()) } else { self.report() }
    }

    #[cold]
    fn report(&mut self) -> Work<()> {
        self.stopped = self.stopped || self.progress.is_some_and(|go_on| !go_on(self.used));
        if self.stopped {
            return Err(Halt::Stopped);
        }
        if is_outgrown() {
            return Err(Halt::RationalFunction);
        }
        if self.used >= self.limit {
            return Err(Halt::Budget);
        }
        self.due = self.used.saturating_add(allowance::PROGRESS).min(self.limit);
        if self.used >= self.memory_due {
            if self.memory.is_short(self.outlook) {
                return Err(Halt::Memory);
            }
            self.memory_due = self.used.saturating_add(allowance::MEMORY);
        }
        Ok(())
    }

    pub fn used(&self) -> u64 {
        self.used
    }

    pub fn left(&self) -> u64 {
        self.limit.saturating_sub(self.used)
    }

    /// The number of steps in this share of the remaining budget.
    pub fn share(&self, share: Portion) -> u64 {
        self.left() / share.one_in
    }

    pub fn max_states(&self) -> usize {
        self.max_states
    }

    /// Refuses an automaton past the limit on states, or past the limit on transitions that follows from it.
    pub fn admit(&self, states: usize, transitions: usize) -> Work<()> {
        let max_transitions = self.max_states.saturating_mul(5).clamp(10_000_000, 2_000_000_000);
        if states > self.max_states {
            Err(Halt::States(self.max_states))
        } else if transitions > max_transitions {
            Err(Halt::Transitions(max_transitions))
        } else {
            Ok(())
        }
    }

    /// Runs `work` on at most `allowance` of the steps that are left.
    pub fn within<T>(&mut self, allowance: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.limit;
        self.limit = outer.min(self.used.saturating_add(allowance));
        self.due = self.due.min(self.limit);
        let result = work(self);
        self.limit = outer;
        result
    }

    /// Runs `work`, which may compute with rational functions. Its result is dropped if one of them has passed a limit.
    pub fn with_functions<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> Work<T> {
        let result = work(self);
        self.used = self.used.saturating_add(take_debt());
        if take_outgrown() { Err(Halt::RationalFunction) } else { Ok(result) }
    }

    /// Runs `work` under a limit of at most so many states.
    pub fn up_to_states<T>(&mut self, most: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.max_states;
        self.max_states = outer.min(most);
        let result = work(self);
        self.max_states = outer;
        result
    }

    /// Like [`Meter::within`], for work that may be given up: `None` if it outgrew its allowance or a limit on size.
    pub fn attempt<T>(&mut self, allowance: u64, work: impl FnOnce(&mut Self) -> Work<T>) -> Work<Option<T>> {
        match self.within(allowance, work) {
            Ok(result) => Ok(Some(result)),
            Err(Halt::Stopped) => Err(Halt::Stopped),
            Err(_) => Ok(None),
        }
    }
}

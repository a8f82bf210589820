//! The ways in which work ends without a result.

/// Why a computation gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    Budget,
    /// The progress callback asked for it.
    Stopped,
    /// An automaton outgrew this many states.
    States(usize),
    /// An automaton outgrew this many transitions.
    Transitions(usize),
}

pub(crate) type Work<T> = Result<T, Halt>;

/// A count with its thousands set apart: `20,000,000`.
pub(crate) fn grouped(count: u64) -> String {
    let digits = count.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

impl Halt {
    /// What happened, as a clause, and the option that helps.
    pub fn describe(self) -> (String, Option<&'static str>) {
        let more_states = Some("`--max-states` (`maxStates` in JavaScript) raises the limit");
        match self {
            Halt::Budget => {
                ("the budget of steps ran out".into(), Some("`--budget` (`budget` in JavaScript) raises the budget"))
            }
            Halt::Stopped => ("the work was stopped".into(), None),
            Halt::States(n) => {
                (format!("the model has more than {} states, the limit", grouped(n as u64)), more_states)
            }
            Halt::Transitions(n) => {
                (format!("the model has more than {} transitions, the limit", grouped(n as u64)), more_states)
            }
        }
    }
}

//! The ways in which work ends without a result.

/// The highest power of a parameter, and the most terms in the numerator or denominator of a rational function.
pub const MOST_DEGREE: usize = 127;
pub const MOST_TERMS: usize = 2000;

/// Why a computation gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    Budget,
    /// The progress callback asked for it.
    Stopped,
    /// An automaton outgrew this many states.
    States(usize),
    /// An automaton outgrew this many transitions.
    Transitions(usize),
    /// The memory would soon have run out.
    Memory,
    /// A rational function outgrew [`MOST_DEGREE`] or [`MOST_TERMS`], or would have taken too long to work out.
    RationalFunction,
}

pub type Work<T> = Result<T, Halt>;

/// A count with its thousands set apart: `20,000,000`.
pub fn grouped(count: u64) -> String {
    let digits = count.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

impl Halt {
    /// What happened, as a clause.
    pub fn cause(self) -> String {
        match self {
            Halt::Budget => "the budget of steps ran out".into(),
            Halt::Memory => "the model needs more memory than there is".into(),
            Halt::RationalFunction => format!(
                "a formula grew too large; the limits are {} terms and the degree {MOST_DEGREE}",
                grouped(MOST_TERMS as u64)
            ),
            Halt::Stopped => "the work was stopped".into(),
            Halt::States(n) => format!("the model has more than {} states, the limit", grouped(n as u64)),
            Halt::Transitions(n) => format!("the model has more than {} transitions, the limit", grouped(n as u64)),
        }
    }

    /// The option that helps, as a clause.
    pub fn remedy(self) -> Option<&'static str> {
        match self {
            Halt::Budget => Some("`--budget` (`budget` in JavaScript) raises the budget"),
            Halt::Stopped | Halt::Memory | Halt::RationalFunction => None,
            Halt::States(_) | Halt::Transitions(_) => {
                Some("`--max-states` (`maxStates` in JavaScript) raises the limit")
            }
        }
    }
}

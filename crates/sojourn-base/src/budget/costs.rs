//! Every tuned number of the budget: what each piece of work costs, and how the steps are dealt out.
//!
//! The weights make a step take a few nanoseconds, whatever the work. Where work holds memory they are higher than its
//! time would ask for. Changing one can turn a verdict near the budget into "undecided", or the other way round.

/// A number of steps that grows with a count: `fixed + each * count`.
#[derive(Clone, Copy)]
pub struct Cost {
    fixed: u64,
    each: u64,
}

impl Cost {
    #[inline(always)]
    pub fn of(self, count: usize) -> u64 {
        self.fixed + self.each * count as u64
    }
}

/// A fraction of the steps that are left.
#[derive(Clone, Copy)]
pub struct Portion {
    pub(super) one_in: u64,
}

const fn steps(fixed: u64, each: u64) -> Cost {
    Cost { fixed, each }
}

const fn one_in(one_in: u64) -> Portion {
    Portion { one_in }
}

/// What work costs. The comment says what is counted; the *size* of an automaton is its states and branches together.
#[rustfmt::skip]
pub mod cost {
    use super::{Cost, steps};

    // Big numbers
    pub const BIG_RESULT: Cost        = steps(100, 1);     // words of the numerator × words of the denominator
    pub const BIG_COMPARISON: Cost    = steps(30, 1);      // products of two words
    pub const GCD_DIVISION: Cost      = steps(20, 1);      // products of two words
    pub const GCD_MATRIX: Cost        = steps(120, 4);     // words

    // Rational functions
    pub const FUNCTION: Cost          = steps(0, 60);      // rational functions
    pub const POLYNOMIAL: Cost        = steps(30, 15);     // terms, before like ones are added up
    pub const SAMPLE: Cost            = steps(100, 100);   // parameters of a valuation that is tried

    // Reading
    pub const CALL_PATH: Cost         = steps(0, 1);       // unguarded calls that lead to a call
    pub const INSTANCE: Cost          = steps(0, 10);      // nodes of a definition's syntax
    pub const LINT: Cost              = steps(0, 1);       // summands
    pub const AUT_ITEM: Cost          = steps(0, 50);      // transitions and outcomes of an .aut file
    pub const ROW_SUM: Cost           = steps(0, 10);      // entries of a row
    pub const ROW_SCALING: Cost       = steps(0, 20);      // entries of a row
    pub const TERM: Cost              = steps(0, 5);       // terms of PRISM or JANI, and the copies made of them

    // Exploring guarded commands
    pub const VALUATION: Cost         = steps(5, 1);       // variables of a state
    pub const EVALUATION: Cost        = steps(1, 1);       // fours of terms, since most guards fail early
    pub const UPDATE: Cost            = steps(10, 2);      // assignments, and words of a state
    pub const COMBINATION: Cost       = steps(2, 1);       // commands that synchronise
    pub const SHAPING: Cost           = steps(10, 20);     // parts of all synchronisations, for each split tried

    // Building automata
    pub const STATE: Cost             = steps(10, 10);     // branches
    pub const GLOBAL_STATE: Cost      = steps(0, 1);       // local states
    pub const TAGGED_STATE: Cost      = steps(2, 1);       // local states
    pub const SYNCHRONISING: Cost     = steps(0, 1);       // pairs of transitions
    pub const RENAMING: Cost          = steps(200, 10);    // size of a component
    pub const DEMANDED_OFFER: Cost    = steps(10, 5);      // offers of a state that is explored on demand
    pub const DEMANDED_TARGET: Cost   = steps(5, 1);       // local states of all outcomes
    pub const ARENA: Cost             = steps(0, 5);       // size of both sides
    pub const MOMENT: Cost            = steps(0, 300);     // moments inside fixed delays

    // Solving
    pub const REACHING: Cost          = steps(0, 2);       // size
    pub const LEAST_DURATION: Cost    = steps(20, 20);     // transitions into a state
    pub const POLICY_CHOICE: Cost     = steps(5, 10);      // outcomes of a choice
    pub const EQUATION: Cost          = steps(10, 10);     // terms
    pub const ELIMINATION: Cost       = steps(0, 30);      // terms
    pub const SUBSTITUTION: Cost      = steps(0, 10);      // terms
    pub const SIMPLEX_PRICES: Cost    = steps(30, 30);     // entries of a row
    pub const SIMPLEX_PIVOT: Cost     = steps(0, 30);      // entries of a row
    pub const HULL_CANDIDATE: Cost    = steps(0, 10);      // points
    pub const HULL_COLUMN: Cost       = steps(0, 20);      // entries of all columns

    // Signatures, and shrinking before `weak`
    pub const SIGNATURE: Cost         = steps(5, 3);       // transitions of a state
    pub const COLOURS: Cost           = steps(0, 1);       // states and branches of races
    pub const STALE_SIGNATURES: Cost  = steps(0, 1);       // states
    pub const TAU_CYCLES: Cost        = steps(0, 2);       // size
    pub const BYPASS: Cost            = steps(10, 30);     // states that replace the one bypassed

    // Refinement by tests
    pub const REFINER: Cost           = steps(0, 10);      // size
    pub const JOURNAL: Cost           = steps(0, 20);      // size
    pub const VALUE_STEPS: Cost       = steps(10, 5);      // transitions of a state
    pub const VALUE_PAYOFF: Cost      = steps(0, 10);      // coordinates
    pub const VALUE_FLOW: Cost        = steps(0, 5);       // branches × (coordinates + 1)
    pub const VALUE_CYCLE: Cost       = steps(0, 50);      // choices of a state on a cycle
    pub const SPLIT: Cost             = steps(10, 5);      // coordinates of a changed value
    pub const JOURNAL_ENTRY: Cost     = steps(0, 35);      // coordinates of a changed value

    // The exact match
    pub const MATCH: Cost             = steps(0, 5);       // size
    pub const MATCH_ANSWERER: Cost    = steps(0, 10);      // challenges of a block
    pub const MATCH_CHALLENGE: Cost   = steps(20, 20);     // branches
    pub const WEAK_NODE: Cost         = steps(0, 50);      // states that a weak transition can pass
    pub const WEAK_CHOICE: Cost       = steps(30, 30);     // branches

    // Eds
    pub const EXITS: Cost             = steps(10, 5);      // distributions in which a state is replaced
    pub const EXIT: Cost              = steps(0, 60);      // terms of the result
    pub const TREE_NODE: Cost         = steps(30, 1);      // other open nodes, up to WIDEST_TREE
    pub const TREE_EFFECT: Cost       = steps(0, 30);      // children
    pub const TREE_COPY: Cost         = steps(100, 50);    // open nodes and leaves
    pub const TREE_LEAVES: Cost       = steps(0, 100);     // leaves
    pub const SPAN: Cost              = steps(0, 50);      // outcomes
    pub const STEPWISE_NODE: Cost     = steps(0, 50);      // nodes
    pub const MERGED_DELAY: Cost      = steps(0, 100);     // targets
    pub const SERIES_TERM: Cost       = steps(100, 100);   // terms of polynomials
    pub const LAW: Cost               = steps(100, 2);     // laws or runs that are looked through
    pub const RUNNING_DELAY: Cost     = steps(100, 60);    // delays that run at one moment
    pub const TRACK: Cost             = steps(2000, 2);    // states of the arena
    pub const WIDEST_TREE: usize      = 300;

    // Proofs
    pub const STRONG_ROUND: Cost      = steps(0, 100);     // size, both to prove and to verify
    pub const PROVE_ANSWER: Cost      = steps(500, 200);   // flows of a scheduler
    pub const PROVE_ROUND: Cost       = steps(0, 20);      // states
    pub const PROVE_TEST: Cost        = steps(0, 200);     // states with a value
    pub const VERIFY_ANSWER: Cost     = steps(0, 100);     // flows of a scheduler
    pub const VERIFY_TEST: Cost       = steps(0, 60);      // size

    // Measures
    pub const MDP_PASS: Cost          = steps(20, 3);      // size of an MDP, for each search through it
    pub const ORDERING: Cost          = steps(20, 60);     // terms of the equations of an SCC
    pub const FRONT: Cost             = steps(60, 1);      // entries of a front, and the steps of its products
    pub const FLOAT_PASS: Cost        = steps(10, 1);      // products of floats
    pub const WHOLE_ROW: Cost         = steps(20, 30);     // branches of a choice that is scaled to whole numbers
    pub const LIFTING: Cost           = steps(50, 1);      // products for one digit of all unknowns
    pub const LONG_ROW: Cost          = steps(40, 30);     // words of the numbers of a row that needs big ones
    pub const STAIR: Cost             = steps(100, 30);    // delays that end at one moment
    pub const INDUCTION: Cost         = steps(30, 1);      // floats or words that one more step of a bound multiplies
    pub const UNROLLED_NODE: Cost     = steps(200, 100);   // branches of a node at one moment

    // Formulas
    pub const FORMULA_STATE: Cost     = steps(150, 60);    // branches of a state's transitions
    pub const FORMULA_NODE: Cost      = steps(100, 50);    // branches of a node of an unfolding
    pub const FORMULA_PASS: Cost      = steps(20, 8);      // nodes and branches, or values, in one pass
    pub const FORMULA_SCC: Cost       = steps(0, 1);       // SCCs of an unfolding
    pub const FORMULA_CANDIDATE: Cost = steps(100, 20);    // values of a formula that the search tries

    // What readers get
    pub const DUEL: Cost              = steps(0, 2000);    // duels of a counterexample
    pub const OBSERVE: Cost           = steps(5, 10);      // branches of a transition that a search for runs looks at
    pub const TRACE_OBSERVATION: Cost = steps(0, 60);      // observations that follow a pair of sets
    pub const STATEMENT: Cost         = steps(0, 1000);    // flows and ends of a duel
    pub const MEMBERSHIP: Cost        = steps(0, 2000);    // states
    pub const PATH_NODE: Cost         = steps(0, 300);     // nodes of a tree
    pub const PATH_STEP: Cost         = steps(0, 30);      // transitions of a path
    pub const WAIT_NODE: Cost         = steps(100, 40);    // branches of a node of a wait
    pub const LISTED_NODE: Cost       = steps(60, 60);     // branches of a node at one duration
    pub const FLOAT_ROW: Cost         = steps(10, 8);      // entries of a row that is eliminated in floats
    pub const TICK: Cost              = steps(20, 1);      // operations on floats in one tick of a grid
    pub const GRAPH_STATE: Cost       = steps(500, 300);   // transitions of a state
}

/// How much of what is left a method may use, so that those after it still get their turn.
#[rustfmt::skip]
pub mod share {
    use super::{Portion, one_in};

    pub const CONGRUENCE: Portion     = one_in(4);    // comparing two networks component by component
    pub const COMPONENT_PAIR: Portion = one_in(16);   // within that, one pair of components
    pub const STEPWISE: Portion       = one_in(2);    // each way of matching trees step by step
    pub const PROBES: Portion         = one_in(4);    // measuring words
    pub const MOMENTS: Portion        = one_in(2);    // within that, the moments of the words of one length
    pub const LAWS: Portion           = one_in(16);   // matching the laws of durations; they are held in memory
    pub const RECURRENCE: Portion     = one_in(16);   // waiting for running delays to recur; held in memory too
    pub const SHOWN_HORIZON: Portion  = one_in(3);    // a horizon that shows a difference which a probe has found
    pub const CYCLE: Portion          = one_in(4);    // bypassing a cycle of `tau` transitions
    pub const LIFTING: Portion        = one_in(2);    // exact values on such a cycle, before plain elimination
    pub const HORIZON: Portion        = one_in(8);    // moving the horizon out; spans are held in memory
    pub const MERGE_DELAYS: Portion   = one_in(4);    // one pass of merging delays, in a reduction
    pub const CONFIRM: Portion        = one_in(2);    // confirming that a weak quotient keeps eds
    pub const NEXT_DURATION: Portion  = one_in(8);    // one more duration to show
    pub const NEARBY: Portion         = one_in(4);    // each look near the roots, for a counterexample or a proof
    pub const ACTIONS: Portion        = one_in(4);    // looking for a run of actions that one side lacks
    pub const PROVING_TRACE: Portion  = one_in(2);    // a trace in place of a long chain of tests
    pub const TRACE: Portion          = one_in(8);    // looking for a run with delays that one side lacks
    pub const LONG_SHOT: Portion      = one_in(8);    // LU factorisation for an exact value that is likely too long
    pub const GEOMETRIC_TAIL: Portion = one_in(4);    // waiting for a stiff chain to forget its start
    pub const LONG_STEPS: Portion     = one_in(2);    // the curve of a stiff model, before uniformisation
    pub const RESOLVENT: Portion      = one_in(16);   // within that, one LU factorisation
    pub const LIMIT: Portion          = one_in(4);    // the unbounded probability that a curve tends to
    pub const SAMPLE: Portion         = one_in(16);   // a verdict at one valuation of the parameters
    pub const PARAMETERS: Portion     = one_in(2);    // solving with the other constants as parameters
    pub const UNKNOWN: Portion        = one_in(2);    // the page's search for a value of one constant
    pub const EQUATIONS: Portion      = one_in(4);    // each search for equations that an unknown should solve
    pub const CANDIDATE: Portion      = one_in(4);    // confirming one solution
    pub const CAUSE: Portion          = one_in(2);    // each check for a known cause
    pub const FORMULA_STORY: Portion  = one_in(2);    // formulas along a counterexample
    pub const FORMULA_SIZES: Portion  = one_in(4);    // formulas in order of size
}

/// Fixed amounts of steps.
#[rustfmt::skip]
pub mod allowance {
    use super::{Cost, steps};

    pub const VERDICT: u64             = 4_000_000_000;           // the default budget
    pub const PROGRESS: u64            = 1 << 18;                 // between two reports of progress
    pub const MEMORY: u64              = 1 << 22;                 // between two looks at the memory that is left
    pub const UNPAID: u64              = 200_000_000;             // work on rational functions between two payments
    pub const LINT: u64                = 20_000_000;              // checking definitions before a query uses them
    pub const MODULE_TRIAL: u64        = 100_000_000;             // exploring some modules without their partners
    pub const FIRST_HORIZONS: u64      = 400_000;                 // eds with loops: a first look at spans
    pub const ALL_SPANS: Cost          = steps(400_000, 200);     // eds without loops: listing all spans, by size
    pub const SPANS_TO_SHOW: Cost      = steps(3_000_000, 200);   // listing all spans for a reader, by size
    pub const SHORT_TURN: Cost         = steps(4_000_000, 3000);  // eds: the first try of each method, by size
    pub const NEARBY_VERDICT: Cost     = steps(0, 20_000);        // a look near the roots before a verdict, by reach
    pub const SHOWN_HORIZON: u64       = 5_000_000;               // a horizon that shows what a probe has found
    pub const VERDICT_METHOD: u64      = 200_000_000;             // finding again the method that gave a verdict, and its classes
    pub const OTHER_METHOD: u64        = 5_000_000;               // the classes of any other method that confirms
    pub const SCHEDULE: u64            = 10_000_000;              // finding the choices behind a span
    pub const LISTING: u64             = 10_000_000;              // the exact durations of a chart
    pub const PARTING: u64             = 40_000_000;              // listing on to the first duration at which the sides part
    pub const EXACT_MEAN: u64          = 3_000_000;               // the exact mean of a wait
    pub const BINS: u64                = 300_000_000;             // the bins of a chart, or a mean in floats
    pub const DURATION_TO_SHOW: Cost   = steps(150_000, 1000);    // spans up to one more duration, by size
    pub const DURATIONS_TO_SHOW: u64   = 5_000_000;               // the same for all durations together
    pub const EXPECTED_COUNTEREXAMPLE: u64 = 1_000_000;           // explaining a difference that an assert claims
    pub const VAST_COUNTEREXAMPLE: u64 = 200_000;                 // explaining such a difference in a vast network
    pub const WANTED_COUNTEREXAMPLE: u64 = VERDICT / 5;           // explaining any other difference
    pub const ACTIONS: u64             = 40_000_000;              // looking for a run of actions that one side lacks
    pub const LATER_TRACE: u64         = 200_000;                 // looking for a run again, later in a counterexample
    pub const CAUSE: u64               = 20_000_000;              // a check for a known cause that may be left out
    pub const FORMULA: u64             = 200_000_000;             // finding a formula for a difference
    pub const EXPECTED_FORMULA: u64    = 40_000_000;              // the same for a difference that an assert claims
    pub const SHORTER_FORMULA: u64     = 2_000_000;               // looking for a better formula than the one in hand
    pub const INTERVAL: Cost           = steps(3 * VERDICT, 20_000); // the floats for one value of a measure, by size
    pub const EXACT_VALUE: u64         = 25_000_000;              // making a narrow interval exact, at least
    pub const EXACT_SHARES: u64        = 500_000_000;             // making the long-run shares of all states exact
    pub const CUT_CYCLE: Cost          = steps(2_000_000, 10_000); // cutting a cycle that takes no time, by its nodes
    pub const PAGE_QUICK_EXACT: u64    = 3_000_000;               // the exact value of a measure, before the page shows any
    pub const PAGE_EXACT: u64          = 100_000_000;             // the exact value of a measure in the page
    pub const PAGE_CURVE: u64          = VERDICT / 4;             // one curve of the plot
    pub const PAGE_STAIRCASE: u64      = 30_000_000;              // one staircase of the plot
    pub const PAGE_QUICK_QUERY: u64    = 4_000_000;               // the page's first pass, for one query
    pub const PAGE_QUICK_QUERIES: u64  = 40_000_000;              // the page's first pass, for all queries together
    pub const PAGE_PART: u64           = VERDICT / 5;             // each part of a scene: evidence, a duel, a picture
    pub const PAGE_SYMBOLS: u64        = 150_000_000;             // a parametric scene, or a remark beside a verdict
    pub const PAGE_CLASSES: u64        = 100_000_000;             // classes and challenges beside a counterexample
    pub const PAGE_PREVIEW: u64        = 15_000_000;              // evidence that is waited for, before a preview is sent
    pub const PAGE_QUICK_COUNT: u64    = 10_000_000;              // counting states before a model is drawn
    pub const PAGE_FORMULA: u64        = 80_000_000;              // the formula beside a counterexample
    pub const PAGE_SKETCH: u64         = 100_000_000;             // the pictures that come before a slow verdict
    pub const PAGE_OPENING: u64        = 10_000_000;              // looking further for a match that tells something
    pub const PAGE_OPENING_PATHS: u64  = 500_000;                 // tracing one span in that search
    pub const PAGE_PATHS: u64          = 30_000_000;              // tracing the paths of one span
}

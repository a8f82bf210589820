//! The command line.

use clap::{Args, Parser, Subcommand};
use sojourn::{Format, Measure, Options, Relation, Schedulers};
use sojourn_prism_jani::split_list;
use std::ffi::OsString;
use std::path::PathBuf;

const MODELS_AND_STATUS: &str = "\
A MODEL is `file.soj:Process`, a .soj file with a process `Main` or with one model, or a
PRISM, JANI, .drn, .ma or .aut file, also inside gzip, xz or tar. `-` is standard input.

Exit status: 0 all is well; 1 an assert fails, or `compare --relation` finds a difference;
2 bad input or a limit; 3 undecided.";

const MEASURING: &str = "\
A MODEL is `file.soj:Process`, a .soj file with a process `Main` or with one model, or a
PRISM, JANI, .drn, .ma or .aut file. A value is exact if that is quick, and otherwise an
interval that surely holds it. A larger --budget buys more exact values, and 0 asks for none.

Exit status: 0 all is well; 2 bad input or a limit; 3 an interval is wider than it should be.";

const EVALUATING: &str = "\
A MODEL is `file.soj:Process`, a .soj file with a process `Main` or with one model, or a
PRISM, JANI, .drn, .ma or .aut file. With a range such as --const lambda=1:0.5:5, which is
first:step:last, the values are printed as CSV.

Exit status: 0 all is well; 2 bad input, a limit, or a property that is refused;
3 a property is undecided, or an interval is wider than it should be.";

const SOLVING: &str = "\
LEFT and RIGHT are models such as `file.soj:Process`. The value that the file gives the constant
is only a guess. Each solution is proved, but there may be others.

Exit status: 0 there is a solution; 1 none was found; 2 bad input or a limit; 3 undecided.";

const GRADING: &str = "\
An EXERCISE is a .soj file with lines such as `#| target: Spec`, `#| relation: weak` and
`#| max-states: 3`. The flags of those names take their place. Each answer defines `Answer`,
or with `#| fill: Recv` only `Recv`.

Exit status: 0 every answer has its grade; 2 a bad exercise or folder; 3 an answer is undecided.";

/// Decides whether two Markov automata behave the same, exactly, and says why.
#[derive(Parser)]
#[command(name = "sojourn", version, after_help = MODELS_AND_STATUS)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: CliCommand,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Subcommand)]
pub enum CliCommand {
    /// Run the checks and asserts of .soj files
    Check {
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
    },
    /// Compare two models
    #[command(after_help = MODELS_AND_STATUS)]
    Compare {
        left: PathBuf,
        right: PathBuf,
        /// strong, weak, eds or timed [default: all four]
        #[arg(short, long)]
        relation: Option<Relation>,
        #[command(flatten)]
        labels: Facts,
    },
    /// Find values of a constant that make two models equivalent
    #[command(after_help = SOLVING)]
    Solve {
        left: PathBuf,
        right: PathBuf,
        /// The constant
        #[arg(long = "for", value_name = "NAME")]
        unknown: String,
        /// strong, weak or eds
        #[arg(short, long, default_value = "eds")]
        relation: Relation,
    },
    /// Build a model's state space, and print its size or write it
    #[command(after_help = MODELS_AND_STATUS)]
    Compose {
        model: PathBuf,
        #[command(flatten)]
        destination: Destination,
    },
    /// Reduce a model modulo a relation
    #[command(alias = "minimise", after_help = MODELS_AND_STATUS)]
    Minimize {
        model: PathBuf,
        /// strong, weak, eds or timed
        #[arg(short, long)]
        relation: Relation,
        #[command(flatten)]
        destination: Destination,
        /// Also print the map from old states to new ones
        #[arg(long)]
        map: bool,
        #[command(flatten)]
        labels: Facts,
    },
    /// How likely a goal is, how long it takes, and its throughput or share in the long run
    #[command(after_help = MEASURING)]
    Measure {
        model: PathBuf,
        /// An action, a label or a state; for PRISM and JANI also a rate's name, or a condition such as "x>0 & !done"
        #[arg(short, long, value_name = "NAME")]
        goal: String,
        /// Also give the chance of the goal within this time
        #[arg(long, value_name = "T", allow_hyphen_values = true)]
        within: Option<String>,
        /// probability, time, throughput, share or within [default: all that apply]
        #[arg(long, value_name = "MEASURE")]
        only: Option<Measure>,
        #[command(flatten)]
        scheduling: Scheduling,
    },
    /// The values of properties in PRISM's notation, such as 'P=? [F<=2 "full"]'
    #[command(after_help = EVALUATING)]
    Eval {
        model: PathBuf,
        /// A property, or "name" for one of the file [default: all of the file's, or a JANI model's own]
        #[arg(value_name = "FORMULA")]
        formulas: Vec<String>,
        /// A property file, with its constants and labels
        #[arg(short, long, value_name = "FILE")]
        properties: Option<PathBuf>,
        /// Also give the value from each state; with no property, each state's long-run share
        #[arg(long)]
        per_state: bool,
        #[command(flatten)]
        scheduling: Scheduling,
    },
    /// Check a folder of answers against an exercise, and write CSV
    #[command(after_help = GRADING)]
    Grade {
        exercise: PathBuf,
        /// Files, or folders that are searched for them
        #[arg(required = true)]
        answers: Vec<PathBuf>,
        /// The process that answers must behave like
        #[arg(long, value_name = "PROCESS")]
        target: Option<String>,
        /// The one definition that answers write, while the rest of `Answer` is fixed
        #[arg(long, value_name = "NAME")]
        fill: Option<String>,
        /// The process that a formula must tell the target from; answers are then formulas
        #[arg(long, value_name = "PROCESS")]
        against: Option<String>,
        /// The most modalities and connectives that such a formula may have
        #[arg(long, value_name = "N")]
        max_size: Option<usize>,
        /// strong, weak, eds or timed [default: eds]
        #[arg(short, long)]
        relation: Option<Relation>,
        /// Write the CSV here, and not to standard output
        #[arg(short, long, value_name = "OUT")]
        output: Option<PathBuf>,
    },
    /// Print the link that opens a model or an exercise in the playground
    Link {
        file: PathBuf,
        /// The address of the playground
        #[arg(long, value_name = "URL", value_parser = crate::link::site)]
        site: String,
    },
}

#[derive(Args)]
pub struct Destination {
    /// Write the model here, as .soj, .jani, .prism, .drn, .aut, .dot, .tex or .json; `-` is standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// The format to write, named like its extension [default: that of OUT, or for `-` the model's own]
    #[arg(long, value_name = "FORMAT", requires = "output", value_parser = format)]
    pub format: Option<Format>,
}

#[derive(Args)]
pub struct Scheduling {
    /// fair ones never end in endless tau steps if they can help it [default: fair for .soj and .aut, otherwise all]
    #[arg(long, value_name = "fair|all")]
    pub schedulers: Option<Schedulers>,
    /// Whether each step takes one unit of time [default: in a DTMC or an MDP; for `eval`, in any model without delays]
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    pub steps: Option<bool>,
}

#[derive(Args)]
pub struct Facts {
    /// Whether state labels are facts about states, as for a model checker; false drops rewards [default: if there are any, but for two .soj models compared]
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    for_checker: Option<bool>,
}

fn format(name: &str) -> Result<Format, &'static str> {
    Format::from_extension(name.trim_start_matches('.'))
        .ok_or("the formats are soj, jani, prism, drn, aut, dot, tex and json")
}

#[derive(Args)]
#[command(next_help_heading = "Settings")]
pub struct Settings {
    /// Print one JSON object
    #[arg(long, global = true)]
    pub json: bool,
    /// Replay each verdict's evidence in the verifier
    #[arg(long, global = true)]
    verify: bool,
    /// Print the evidence for every verdict in full; for `grade`, explain differences from a secret target
    #[arg(long, global = true)]
    pub evidence: bool,
    /// The steps that one verdict may take before it is undecided, or one exact measure
    #[arg(long, global = true, value_name = "STEPS", value_parser = count, default_value_t = Options::default().budget)]
    pub budget: u64,
    /// The most states that an automaton may have [default: 20000000]; for `grade`, that an answer may have
    #[arg(long, global = true, value_name = "N", value_parser = count)]
    max_states: Option<u64>,
    /// Give constants their values, or other ones; for `measure` and `eval` also a range such as 1:0.5:5
    #[arg(long = "const", global = true, value_name = "N=2,K=3", value_parser = constants)]
    constants: Vec<Constants>,
    /// Keep only these state labels and rewards, or for PRISM and JANI conditions; may be repeated
    #[arg(long, global = true, value_name = "A,B")]
    labels: Option<Vec<String>>,
    /// Turn every action, but no state label, into tau
    #[arg(long, global = true)]
    closed: bool,
    /// The one silent action of another tool's file, also in an .aut file that is written
    #[arg(long, global = true, value_name = "NAME")]
    tau: Option<String>,
    /// Read each decimal of six or more digits as the simplest fraction that rounds to it
    #[arg(long, global = true)]
    snap: bool,
    /// Read a decimal of 15 digits or more as that very number, and not as the fraction whose double it is
    #[arg(long, global = true, conflicts_with = "snap")]
    exact_decimals: bool,
}

type Constants = Vec<(String, String)>;

fn constants(list: &str) -> Result<Constants, &'static str> {
    let constant = |item: &str| {
        let (name, value) = item.split_once('=').map(|(name, value)| (name.trim(), value.trim()))?;
        (!name.is_empty() && !value.is_empty()).then(|| (name.into(), value.into()))
    };
    split_list(list)
        .into_iter()
        .map(constant)
        .collect::<Option<_>>()
        .ok_or("expected names with values, such as N=2,p=0.5")
}

/// A whole number, which may be written `5000000`, `5_000_000` or `5e6`.
fn count(text: &str) -> Result<u64, &'static str> {
    let text = text.replace(['_', ','], "");
    let (digits, zeros) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
    let value = digits
        .parse::<u64>()
        .ok()
        .zip(zeros.parse().ok())
        .and_then(|(n, zeros)| n.checked_mul(10u64.checked_pow(zeros)?));
    value.ok_or("expected a whole number, such as 5000000 or 5e6")
}

impl Arguments {
    /// `-:Process` would pass for a flag, so it gets a space in front, which the model's reader drops.
    pub fn read() -> Arguments {
        let shield = |word: OsString| match word.to_str() {
            Some(text) if text.starts_with("-:") => format!(" {text}").into(),
            _ => word,
        };
        Arguments::parse_from(std::env::args_os().map(shield))
    }
}

impl Settings {
    pub fn max_states(&self) -> Option<usize> {
        self.max_states.map(|most| most.try_into().unwrap_or(usize::MAX))
    }

    pub fn options(&self, command: &CliCommand) -> Options {
        let mut options = Options::default();
        options.budget = self.budget;
        if !matches!(command, CliCommand::Grade { .. }) {
            options.max_states = self.max_states().unwrap_or(options.max_states);
        }
        if let CliCommand::Minimize { labels, .. } | CliCommand::Compare { labels, .. } = command
            && let Some(is_on) = labels.for_checker
        {
            (options.labels_are_facts, options.for_checker) = (is_on, is_on);
        }
        (options.verify, options.evidence) = (self.verify, self.evidence);
        (options.closed, options.tau, options.snap) = (self.closed, self.tau.clone(), self.snap);
        options.exact_decimals = self.exact_decimals;
        options.constants = self.constants.concat();
        options.labels = self
            .labels
            .as_ref()
            .map(|lists| lists.iter().flat_map(|list| split_list(list)).map(String::from).collect());
        options
    }
}

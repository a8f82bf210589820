//! What the page asks to have measured.

use serde::{Deserialize, Serialize};
use sojourn::{Measure, Schedulers, Verdict};
use sojourn_base::question::Side;
use tsify::Tsify;

#[derive(Deserialize, Tsify)]
pub struct MeasureRequest {
    /// What the one or two models are called.
    pub(crate) titles: Vec<String>,
    /// If present, the models are this side of the subject and its reduction. Otherwise they are its sides.
    pub(crate) reduced: Option<Side>,
    /// The verdict on two models under the subject's relation.
    pub(super) verdict: Option<Verdict>,
    /// A goal's key or name. Absent until the reader picks one.
    pub(super) goal: Option<String>,
    pub(super) schedulers: Schedulers,
    pub(super) plot: PlotWish,
    /// What the reader has typed, as in a property file.
    #[serde(default)]
    pub(super) properties: String,
}

/// Which curves over time are wanted.
#[derive(Clone, Copy, PartialEq, Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum PlotWish {
    None,
    Curves,
    Staircases,
}

/// What a row of a table is about.
#[derive(Clone, PartialEq, Serialize, Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum RowTopic {
    /// A measure of the goal.
    Measure(Measure),
    /// A property as it is written, or its name in quotes.
    Property(String),
}

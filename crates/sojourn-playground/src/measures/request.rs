//! What the page asks to have measured.

use serde::Deserialize;
use sojourn::{Schedulers, Verdict};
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
    /// Absent until the reader picks one. A label has its mark, as in `@goal`.
    pub(super) goal: Option<String>,
    pub(super) schedulers: Schedulers,
    pub(super) plot: PlotWish,
}

#[derive(Clone, Copy, PartialEq, Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum PlotWish {
    None,
    Curves,
    Staircases,
}

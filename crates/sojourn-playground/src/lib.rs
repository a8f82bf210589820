//! The view model of the project's own page. None of it is covered by the promise of compatibility.
//!
//! An edit costs two calls of a [`Workbench`]: [`Workbench::outline`] for the editor, and [`Workbench::scene`] for the
//! rest. Measures and `for all` claims go to a second workbench, so that they never hold up those two calls. Every call
//! carries all its inputs, so the page can restart its worker at any time.

mod canvas;
mod chart;
mod components;
mod counterexample;
mod duels;
mod evidence;
mod formula;
mod game;
mod guarded;
mod inspection;
mod lighting;
mod measures;
mod models;
mod naming;
mod opening;
mod outline;
mod panes;
mod parts;
mod picture;
mod reduction;
mod remark;
mod rounds;
mod scene;
mod states;
mod symbolic;
mod walk;
mod workbench;

pub use measures::{MeasureRequest, Plotted, PropertiesView, RowTopic, StateFigure, ValuesView};
pub use models::Refusal;
pub use outline::{Claims, Outline, Patience};
pub use remark::SymbolsView;
pub use scene::{SceneNews, SceneView, Subject, Tab};
pub use sojourn_base::question::Side;
pub use sojourn_formats::{Figure, write};
pub use workbench::{Findings, Opened, Posed, Workbench, Written};

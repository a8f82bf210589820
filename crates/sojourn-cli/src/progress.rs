//! A progress bar on a terminal, after a second of work.

use indicatif::{ProgressBar, ProgressStyle};
use std::time::Duration;

pub struct Progress(ProgressBar);

impl Progress {
    /// The bar is full when one budget of steps is used.
    pub fn new(budget: u64) -> Progress {
        let style = ProgressStyle::with_template("{spinner} {elapsed} {bar:30} {human_pos} steps");
        Progress(ProgressBar::new(budget).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar())))
    }

    pub fn show(&self, steps: u64) {
        if self.0.elapsed() >= Duration::from_secs(1) {
            self.0.set_position(steps);
        }
    }

    pub fn clear(&self) {
        self.0.finish_and_clear();
    }
}

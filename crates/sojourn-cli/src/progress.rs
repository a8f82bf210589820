//! A progress bar on a terminal, after a second of work.

use indicatif::{ProgressBar, ProgressStyle};
use std::sync::Once;
use std::time::Duration;

const QUIET: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

pub struct Progress {
    bar: ProgressBar,
    ticking: Once,
}

impl Progress {
    /// The bar is full when one budget of steps is used.
    pub fn new(budget: u64) -> Progress {
        let style = ProgressStyle::with_template("{spinner} {elapsed} {bar:30} {human_pos} steps");
        let bar = ProgressBar::new(budget).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        Progress { bar, ticking: Once::new() }
    }

    /// From the first steps on, the clock runs by itself, also through work that counts none, such as writing a file.
    /// Before them it would draw over an input that is being typed.
    pub fn show(&self, steps: u64) {
        if self.bar.is_hidden() {
            return;
        }
        self.ticking.call_once(|| {
            let bar = self.bar.clone();
            std::thread::spawn(move || {
                std::thread::sleep(QUIET);
                bar.enable_steady_tick(TICK);
            });
        });
        if self.bar.elapsed() >= QUIET {
            self.bar.set_position(steps);
        }
    }

    pub fn clear(&self) {
        self.bar.finish_and_clear();
    }
}

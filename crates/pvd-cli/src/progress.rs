//! A progress bar that appears only on a terminal, and only when the work is long.

use std::{
    sync::Once,
    time::{Duration, Instant},
};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const PATIENCE: Duration = Duration::from_millis(500);
const TICKS: u64 = 1_000;

/// The bar is erased when this is dropped.
pub(crate) struct Progress(ProgressBar);

impl Progress {
    pub(crate) fn new(label: &'static str) -> Self {
        let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}% {elapsed}")
            .expect("the template is valid");
        let bar = ProgressBar::with_draw_target(Some(TICKS), ProgressDrawTarget::hidden());
        Self(bar.with_style(style).with_message(label))
    }

    /// A function to call with the share of the work that is done.
    pub(crate) fn reporter(&self) -> impl Fn(f64) + Send + Sync + 'static {
        let (bar, start, shown) = (self.0.clone(), Instant::now(), Once::new());
        move |share| {
            if start.elapsed() >= PATIENCE {
                // This target draws nothing unless standard error is a terminal.
                shown.call_once(|| bar.set_draw_target(ProgressDrawTarget::stderr()));
                bar.set_position((share * TICKS as f64) as u64);
            }
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}

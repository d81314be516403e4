//! A progress bar on a terminal, and a library's notes and warnings anywhere.

use std::{
    sync::{
        Mutex, PoisonError,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use jibyard_indexer::Observer;

use crate::ui;

/// Further warnings are only counted, so that a big run's result stays on the screen.
const MAX_WARNINGS: usize = 50;

#[derive(Default)]
pub(crate) struct Progress {
    /// Absent before the first step, so that a passphrase can be asked for, and where there is no terminal.
    bar: Mutex<Option<ProgressBar>>,
    /// The step that is under way, and when it began.
    step: Mutex<Option<(String, Instant)>>,
    warnings: AtomicUsize,
}

impl Progress {
    /// Clears the bar. Call it before printing a result.
    pub(crate) fn finish(&self) {
        self.replace(None);
        self.log_step(None);
        if let more @ 1.. = self.warnings.swap(0, Relaxed).saturating_sub(MAX_WARNINGS) {
            ui::warning(format_args!("and {}", ui::count(more, "more warning")));
        }
    }

    /// Ends the step that is under way, and starts `next`.
    fn log_step(&self, next: Option<&str>) {
        let mut step = self.step.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((name, started)) = step.take() {
            tracing::info!("{name}: took {:.1?}", started.elapsed());
        }
        if let Some(name) = next {
            tracing::info!("{name}");
            *step = Some((name.to_owned(), Instant::now()));
        }
    }

    fn replace(&self, bar: Option<ProgressBar>) {
        let old = std::mem::replace(&mut *self.bar.lock().unwrap_or_else(PoisonError::into_inner), bar);
        old.iter().for_each(ProgressBar::finish_and_clear);
    }

    fn current(&self) -> Option<ProgressBar> {
        self.bar.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    fn above_bar(&self, print: impl FnOnce()) {
        match self.current() {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }
}

impl Observer for Progress {
    fn step(&self, name: &str, total: Option<usize>) {
        self.replace(None);
        self.log_step(Some(name));
        let target = ProgressDrawTarget::stderr();
        if target.is_hidden() || ui::log::is_on() {
            return;
        }
        let template = if total.is_some() { "{msg} [{bar:30}] {human_pos}/{human_len}" } else { "{msg} {spinner}" };
        let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::with_draw_target(total.map(|total| total as u64), target);
        let bar = bar.with_style(style.progress_chars("=> ")).with_message(name.to_owned());
        bar.enable_steady_tick(Duration::from_millis(100));
        self.replace(Some(bar));
    }

    fn advance(&self) {
        self.current().iter().for_each(|bar| bar.inc(1));
    }

    fn note(&self, message: &str) {
        self.above_bar(|| ui::note(message));
    }

    fn warn(&self, message: &str) {
        if self.warnings.fetch_add(1, Relaxed) < MAX_WARNINGS {
            self.above_bar(|| ui::warning(message));
        }
    }
}

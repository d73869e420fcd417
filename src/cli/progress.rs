//! The line on which a command that has run for a second says how far it is.

use std::io::{IsTerminal, stderr};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::text::ascii;
use crate::text::progress::{ENDED, Rehearsal, Work};
use crate::text::quantity::wait;

const PATIENCE: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);
pub const BAR_STEPS: u64 = 1000;
/// A rehearsal this long is past the caches and the fixed costs.
const TELLING_SECONDS: f64 = 0.04;

static SHOWN: Mutex<Option<ProgressBar>> = Mutex::new(None);

pub fn bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:20} {wide_msg}").expect("the template is valid");
    let style = if ascii::is_wanted() { style.progress_chars("#-") } else { style };
    ProgressBar::new(BAR_STEPS).with_style(style)
}

/// Clears the line, and keeps it clear while the guard lives.
pub fn hide() -> MutexGuard<'static, Option<ProgressBar>> {
    let mut shown = SHOWN.lock().unwrap_or_else(PoisonError::into_inner);
    shown.take().iter().for_each(ProgressBar::finish_and_clear);
    shown
}

/// Watches the command's work from now on, if standard error is a terminal.
pub fn watch() {
    std::mem::forget(watch_for_now());
}

/// Ends a watch when it is dropped, so that the terminal is free for the dashboard.
pub struct Watch(#[allow(dead_code)] Arc<()>);

impl Drop for Watch {
    fn drop(&mut self) {
        drop(hide());
    }
}

pub fn watch_for_now() -> Watch {
    let (launch, watch) = (Instant::now(), Arc::new(()));
    let alive = Arc::downgrade(&watch);
    let follow = move || {
        while alive.strong_count() > 0 {
            match Work::current().filter(|work| work.done() != ENDED) {
                Some(work) => follow(work, launch),
                None => thread::sleep(TICK),
            }
        }
    };
    if stderr().is_terminal() {
        // Without the thread, the command only runs unwatched.
        let _ = thread::Builder::new().name("progress".into()).spawn(follow);
    }
    Watch(watch)
}

fn follow(work: Arc<Work>, launch: Instant) {
    let (start, mut seen, mut step_seconds) = (Instant::now(), 0, None);
    let mut rehearsal = work.rehearsal.as_ref();
    loop {
        thread::sleep(TICK);
        let done = work.done();
        if done > seen {
            (seen, step_seconds) = (done, Some(start.elapsed().as_secs_f64() / done as f64));
        }
        if launch.elapsed() >= PATIENCE {
            step_seconds = step_seconds.or_else(|| foreseen(rehearsal.take()?));
        }
        let mut shown = SHOWN.lock().unwrap_or_else(PoisonError::into_inner);
        if work.done() == ENDED {
            return shown.take().iter().for_each(ProgressBar::finish_and_clear);
        } else if launch.elapsed() >= PATIENCE {
            let whole =
                step_seconds.filter(|_| work.steps > 0).map(|each| each * work.steps as f64);
            let (share, words) = outlook(start.elapsed().as_secs_f64(), whole);
            let bar = shown.get_or_insert_with(bar);
            bar.set_message(format!("{}, {words}", work.name));
            bar.set_position((share * BAR_STEPS as f64) as u64);
        }
    }
}

/// The seconds of one step, from the first smaller size that takes long enough to tell.
fn foreseen(rehearsal: &Rehearsal) -> Option<f64> {
    let growth = 3f64.powf(1.0 / rehearsal.exponent);
    let mut size = 16f64;
    loop {
        let seconds = (rehearsal.run)(size as usize)?;
        if seconds >= TELLING_SECONDS || size * growth > rehearsal.size {
            return Some(seconds * (rehearsal.size / size).powf(rehearsal.exponent));
        }
        size = (size * growth).ceil();
    }
}

/// The share that is done, and what is left in words.
fn outlook(spent: f64, whole: Option<f64>) -> (f64, String) {
    let rounded = |seconds: f64| wait(seconds.ceil());
    match whole {
        Some(whole) if spent < whole => {
            (spent / whole, format!("about {} left", rounded(whole - spent)))
        }
        Some(_) => (1.0, format!("{} so far, which is past the estimate", rounded(spent))),
        None => (0.0, format!("{} so far", rounded(spent))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_estimate_follows_the_growth_and_owns_up_when_it_is_passed() {
        let run = Box::new(|n: usize| Some(1e-9 * (n as f64).powi(3)));
        let whole = foreseen(&Rehearsal { size: 4000.0, exponent: 3.0, run });
        assert!((whole.unwrap() - 64.0).abs() < 1e-6);
        assert_eq!(outlook(16.0, Some(64.0)), (0.25, "about 48 s left".into()));
        assert_eq!(outlook(70.0, Some(64.0)).1, "70 s so far, which is past the estimate");
        assert_eq!(outlook(3.0, None).1, "3 s so far");
    }
}

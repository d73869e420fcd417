//! A clock that stands still while mulscope is suspended, so that a Ctrl-Z uses up no time limit.

use std::sync::{LazyLock, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crate::math::arith::interrupt::Interrupt;

/// A thread reads the clock this often. A far longer gap between readings is therefore a stop.
const TICK: Duration = Duration::from_millis(25);
const LONGEST_GAP: Duration = Duration::from_millis(150);

struct Clock {
    last_reading: Instant,
    awake: Duration,
    is_ticking: bool,
}

static CLOCK: LazyLock<Mutex<Clock>> = LazyLock::new(|| {
    let ticker = thread::Builder::new().name("clock".into()).spawn(|| {
        loop {
            thread::sleep(TICK);
            now();
        }
    });
    let is_ticking = ticker.is_ok();
    Mutex::new(Clock { last_reading: Instant::now(), awake: Duration::ZERO, is_ticking })
});

/// The seconds for which mulscope has been running, since the first call.
pub fn now() -> f64 {
    let mut clock = CLOCK.lock().unwrap_or_else(PoisonError::into_inner);
    let reading = Instant::now();
    let gap = reading - clock.last_reading;
    let was_stopped = clock.is_ticking && gap > LONGEST_GAP;
    clock.awake += if was_stopped { TICK } else { gap };
    clock.last_reading = reading;
    clock.awake.as_secs_f64()
}

/// How long to wait for a program.
#[derive(Clone, Copy)]
pub struct Deadline<'a> {
    until: f64,
    pub interrupt: &'a Interrupt,
}

impl<'a> Deadline<'a> {
    pub fn after(seconds: f64, interrupt: &'a Interrupt) -> Self {
        Self { until: now() + seconds, interrupt }
    }

    pub fn has_passed(self) -> bool {
        now() > self.until
    }
}

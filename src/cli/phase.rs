//! Which phase is running, for timings and for the message about an internal fault.
//!
//! The record is global, because a panic hook must reach it, and so must `main` after a panic has unwound.

use kontra::driver::Observer;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

struct Record {
    /// The phase that started last.
    latest: String,
    /// The phases that have finished, in the order in which each first did.
    timings: Vec<Timing>,
    /// The text of the last panic.
    panic: String,
}

/// The time of all the runs of one phase.
struct Timing {
    phase: String,
    time: Duration,
}

static RECORD: Mutex<Record> = Mutex::new(Record { latest: String::new(), timings: Vec::new(), panic: String::new() });

fn record() -> MutexGuard<'static, Record> {
    RECORD.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `work` as the phase with this name.
pub(super) fn during<T>(phase: &str, work: impl FnOnce() -> T) -> T {
    record().latest = phase.into();
    let start = Instant::now();
    let result = work();
    add_time(phase, start.elapsed());
    result
}

fn add_time(phase: &str, time: Duration) {
    let timings = &mut record().timings;
    match timings.iter_mut().find(|timing| timing.phase == phase) {
        Some(timing) => timing.time += time,
        None => timings.push(Timing { phase: phase.into(), time }),
    }
}

/// Adds the driver's phases to the record.
pub(super) struct Recorded;

impl Observer for Recorded {
    fn during<T>(&self, phase: &str, work: impl FnOnce() -> T) -> T {
        during(phase, work)
    }
}

/// The name of the phase that started last.
pub(super) fn latest() -> String {
    record().latest.clone()
}

/// The table that `--timings` prints.
pub(super) fn timings() -> String {
    let row = |name: &str, time: Duration| format!("{name:24} {:8.1} ms\n", milliseconds(time));
    let mut table = String::new();
    let mut total = Duration::ZERO;
    for timing in &record().timings {
        table.push_str(&row(&timing.phase, timing.time));
        total += timing.time;
    }
    table + &row("total", total)
}

pub(super) fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1000.0
}

/// Keeps a panic's text for the one message at the end. With `RUST_BACKTRACE=full` it is printed at once as well.
pub(super) fn watch_for_panics() {
    let standard_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        record().panic = panic.to_string().replace('\n', " ");
        if std::env::var_os("RUST_BACKTRACE").is_some_and(|value| value == "full") {
            standard_hook(panic);
        }
    }));
}

pub(super) fn last_panic() -> String {
    record().panic.clone()
}

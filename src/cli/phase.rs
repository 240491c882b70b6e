//! Which phase is running, for timings and for the message about an internal fault.

use std::sync::{Mutex, MutexGuard};
use std::time::{Duration, Instant};

struct Record {
    current: String,
    finished: Vec<(String, Duration)>,
    panic: String,
}

fn record() -> MutexGuard<'static, Record> {
    static RECORD: Mutex<Record> =
        Mutex::new(Record { current: String::new(), finished: Vec::new(), panic: String::new() });
    RECORD.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
}

pub(super) fn during<T>(name: &str, work: impl FnOnce() -> T) -> T {
    record().current = name.into();
    let (start, result) = (Instant::now(), work());
    let finished = &mut record().finished;
    match finished.iter_mut().find(|(known, _)| known == name) {
        Some((_, total)) => *total += start.elapsed(),
        None => finished.push((name.into(), start.elapsed())),
    }
    result
}

pub(super) fn timings() -> String {
    let finished = &record().finished;
    let total = ("total".to_owned(), finished.iter().map(|(_, time)| *time).sum());
    finished
        .iter()
        .chain([&total])
        .map(|(name, time)| format!("{name:24} {:8.1} ms\n", time.as_secs_f64() * 1e3))
        .collect()
}

/// Keeps a panic's text for the one message at the end, unless a backtrace is asked for.
pub(super) fn watch_for_panics() {
    let standard = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        record().panic = panic.to_string().replace('\n', " ");
        if std::env::var_os("RUST_BACKTRACE").is_some_and(|value| value == "full") {
            standard(panic);
        }
    }));
}

pub(super) fn last_panic() -> String {
    record().panic.clone()
}

pub(super) fn internal_fault(detail: &str) -> String {
    format!("a fault in Kontra, in the phase \"{}\"; please report it with the input\n{detail}", record().current)
}

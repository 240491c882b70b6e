//! Catches a panic, and keeps its message from being printed. Reduction makes a pass panic hundreds of times.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    /// Whether this thread is inside [`catch_panic`].
    static IS_CATCHING: Cell<bool> = const { Cell::new(false) };
    /// Where this thread last panicked, for `catch_panic` to take.
    static LAST_PLACE: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// A panic that was caught.
pub struct Panic {
    /// What it said.
    pub message: String,
    /// Its file, line and column. They are not known if it came from another thread.
    place: Option<String>,
}

impl Panic {
    /// That there was a panic, and where. Unlike the message, this is the same on every term that shows the bug.
    pub fn summary(&self) -> String {
        match &self.place {
            Some(place) => format!("panicked at {place}"),
            None => "panicked".into(),
        }
    }
}

/// Runs `work`, and gives its panic as an error. The caller must not use what `work` was changing when it panicked.
pub fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, Panic> {
    static INSTALL_HOOK: Once = Once::new();
    // The hook cannot be changed while the thread unwinds.
    if !std::thread::panicking() {
        INSTALL_HOOK.call_once(install_hook);
    }

    let was_catching = IS_CATCHING.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    IS_CATCHING.set(was_catching);
    let place = LAST_PLACE.take();

    result.map_err(|payload| {
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        let message = formatted.or(payload.downcast_ref::<&str>().copied()).unwrap_or("(no message)");
        Panic { message: message.into(), place }
    })
}

/// Wraps the process's hook. That still gets every other panic, and all of them with `RUST_BACKTRACE=full`.
fn install_hook() {
    let outer_hook = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        let is_caught = IS_CATCHING.get();
        if is_caught {
            LAST_PLACE.set(panic.location().map(ToString::to_string));
        }
        if !is_caught || std::env::var_os("RUST_BACKTRACE").is_some_and(|value| value == "full") {
            outer_hook(panic);
        }
    }));
}

//! Whether Ctrl-C has been pressed, and whether the program is ready to act on that.

use core::sync::atomic::{AtomicBool, AtomicU8, Ordering};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Masking {
    Unmasked = 0,
    /// An interrupt is taken only by a read or a write that would have to wait.
    Interruptible = 1,
    Uninterruptible = 2,
}

impl Masking {
    pub fn numbered(level: i64) -> Self {
        match level {
            0 => Masking::Unmasked,
            1 => Masking::Interruptible,
            _ => Masking::Uninterruptible,
        }
    }
}

static IS_PENDING: AtomicBool = AtomicBool::new(false);
static MASKING: AtomicU8 = AtomicU8::new(Masking::Unmasked as u8);

/// Notes an interrupt. A signal handler may call it.
pub fn post() {
    IS_PENDING.store(true, Ordering::Relaxed);
}

fn masking() -> Masking {
    Masking::numbered(MASKING.load(Ordering::Relaxed).into())
}

/// Gives the earlier setting.
pub fn set_masking(new: Masking) -> Masking {
    let earlier = masking();
    MASKING.store(new as u8, Ordering::Relaxed);
    earlier
}

/// Says whether the caller must act on an interrupt, which is then no longer pending.
pub fn take_if_unmasked() -> bool {
    take_before_call(|| false)
}

/// The same, for a caller that is about to make a system call.
pub fn take_before_call(would_wait: impl FnOnce() -> bool) -> bool {
    if !IS_PENDING.load(Ordering::Relaxed) {
        return false;
    }
    let is_taken = match masking() {
        Masking::Unmasked => true,
        Masking::Interruptible => would_wait(),
        Masking::Uninterruptible => false,
    };
    IS_PENDING.store(!is_taken, Ordering::Relaxed);
    is_taken
}

/// Does some work that must not be left half done.
pub fn deferring<T>(work: impl FnOnce() -> T) -> T {
    let earlier = set_masking(Masking::Uninterruptible);
    let result = work();
    set_masking(earlier);
    result
}

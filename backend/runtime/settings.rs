//! The `KONTRA_` variables of the environment, and how much memory a program may use.

use crate::system::{self, control_groups, memory};
use core::ffi::CStr;

/// The least limit, which leaves room for the process, the nursery and a small old generation.
const MIN_LIMIT: u64 = 8 << 20;
/// The limit if the size of the machine's memory is unknown.
const MAX_LIMIT: u64 = 1 << 40;
/// The address space that is needed whatever the limit: the slack after each space, and some for C's heap.
const FIXED_ADDRESS_SPACE: u64 = 48 << 20;
/// The address space for each byte of the limit: one for large objects, and a half each for the stack and the two old
/// spaces, rounded up.
const ADDRESS_SPACE_PER_BYTE: u64 = 3;
/// While there is too little address space, the limit is lowered by one part in this many.
const LOWERING_SHARE: u64 = 8;

/// The bytes that the program may take: most of what the machine, its control groups and `ulimit` allow.
pub fn memory_limit() -> u64 {
    let mut available = memory::physical_bytes().unwrap_or(MAX_LIMIT);
    if let Some(allowed) = control_groups::memory_limit(system::read_file) {
        available = available.min(allowed);
    }

    let wanted = number(c"KONTRA_MAX_HEAP").unwrap_or(available / 4 * 3);
    let mut limit = wanted.min(available);
    while limit > MIN_LIMIT && !memory::can_reserve(FIXED_ADDRESS_SPACE + ADDRESS_SPACE_PER_BYTE * limit) {
        limit -= limit / LOWERING_SHARE;
    }
    limit.max(MIN_LIMIT)
}

/// Whether to collect at every heap check.
pub fn wants_stress() -> bool {
    is_on(c"KONTRA_GC_STRESS")
}

/// Whether to print statistics at the end.
pub fn wants_statistics() -> bool {
    is_on(c"KONTRA_STATS")
}

fn is_on(name: &CStr) -> bool {
    number(name).is_some_and(|value| value > 0)
}

/// The number in a variable of the environment, if that is set.
fn number(name: &CStr) -> Option<u64> {
    // SAFETY: the text is parsed at once, before anything can change the environment.
    let text = unsafe { system::environment_variable(name) }?;
    let Some(size) = parse_size(text.to_bytes()) else {
        system::stop(c"a KONTRA_ variable must be a number, such as 1 or 512M")
    };
    Some(size)
}

/// Reads digits, which K, M or G may follow.
fn parse_size(text: &[u8]) -> Option<u64> {
    let (digits, unit) = match text.split_last()? {
        (b'k' | b'K', digits) => (digits, 1 << 10),
        (b'm' | b'M', digits) => (digits, 1 << 20),
        (b'g' | b'G', digits) => (digits, 1 << 30),
        _ => (text, 1),
    };
    let count: u64 = str::from_utf8(digits).ok()?.parse().ok()?;
    count.checked_mul(unit)
}

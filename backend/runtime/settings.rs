//! The `KONTRA_` variables of the environment, and how much memory a program may use.

use crate::contract::YOUNG_BITS;
use crate::system::{self, memory};
use core::ffi::CStr;

/// The least limit, which leaves room for the nursery and the smallest old generation.
const MIN_LIMIT: u64 = 8 << 20;
/// The address space that is needed whatever the limit: the young region, and some for the executable and C's heap.
const FIXED_ADDRESS_SPACE: u64 = (1 << YOUNG_BITS) + (32 << 20);
/// The address space reserved for each byte of the limit: two old spaces and half as much stack, rounded up.
const ADDRESS_SPACE_PER_BYTE: u64 = 3;
/// `ulimit -v` does not lower the limit below this, since the two estimates above are generous.
const MIN_ADDRESSABLE: u64 = 16 << 20;

/// Where versions 2 and 1 of Linux's control groups give a container's memory.
const CONTAINER_LIMITS: [&CStr; 2] = [c"/sys/fs/cgroup/memory.max", c"/sys/fs/cgroup/memory/memory.limit_in_bytes"];

/// The bytes that the heap and the stack may take: most of what the machine, the container and `ulimit -v` allow.
pub fn memory_limit() -> u64 {
    let mut available = memory::physical_bytes();
    for path in CONTAINER_LIMITS {
        if let Some(size) = size_in_file(path) {
            available = available.min(size);
        }
    }

    let address_space = memory::address_space_limit().saturating_sub(FIXED_ADDRESS_SPACE);
    let addressable = (address_space / ADDRESS_SPACE_PER_BYTE).max(MIN_ADDRESSABLE);

    let wanted = number(c"KONTRA_MAX_HEAP").unwrap_or(available / 4 * 3);
    wanted.min(available).min(addressable).max(MIN_LIMIT)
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

fn size_in_file(path: &CStr) -> Option<u64> {
    // A 64-bit number has at most 20 digits.
    let mut buffer = [0; 32];
    let text = system::read_start_of_file(path, &mut buffer)?;
    parse_size(text.trim_ascii())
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

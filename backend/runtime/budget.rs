//! How the limit on a program's memory is shared out.

/// The memory that a process has before it allocates: its code, the C library and their data.
const PROCESS_BYTES: u64 = 2 << 20;
/// The nursery never grows past this, however much of it survives.
pub const MAX_NURSERY: u64 = 16 << 20;
/// The nursery may take one byte in this many of the limit.
const NURSERY_SHARE: u64 = 64;
/// The nursery and the two survivor spaces may each be as large as the largest nursery.
const YOUNG_SPACES: u64 = 3;
/// The old generation passes its threshold by at most two nurseries, and the copy of it by three.
const OVERSHOOT_NURSERIES: u64 = 5;
/// One byte in this many is set aside for pages that are not in use, and are kept or are part of a huge page.
const IDLE_SHARE: u64 = 32;
/// Under this limit, huge pages would waste more than is set aside.
const HUGE_PAGE_LIMIT: u64 = 512 << 20;

#[derive(Clone, Copy)]
pub struct Budget {
    limit: u64,
}

impl Budget {
    pub fn new(limit: u64) -> Self {
        Self { limit }
    }

    /// The most that the nursery may grow to, which leaves most of a small limit for the old generation.
    pub fn largest_nursery(self) -> u64 {
        MAX_NURSERY.min(self.limit / NURSERY_SHARE)
    }

    pub fn largest_stack(self) -> u64 {
        self.limit / 2
    }

    /// The most that an old space holds, since there must be room for a copy of it.
    pub fn largest_old_space(self) -> u64 {
        self.limit / 2
    }

    pub fn idle_bytes(self) -> u64 {
        self.limit / IDLE_SHARE
    }

    pub fn allows_huge_pages(self) -> bool {
        self.limit >= HUGE_PAGE_LIMIT
    }

    /// What the old generation, its copy and the stack may take together.
    pub fn for_old_and_stack(self) -> u64 {
        self.limit - PROCESS_BYTES - YOUNG_SPACES * self.largest_nursery() - self.idle_bytes()
    }

    /// The part of that for which collections are planned. The rest is for what the last minor one promotes.
    pub fn planned(self) -> u64 {
        self.for_old_and_stack() - OVERSHOOT_NURSERIES * self.largest_nursery()
    }
}

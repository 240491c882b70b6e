//! Address space, and the allocator behind the runtime's own vectors.

use super::out_of_memory;
use crate::services::libc;
use core::alloc::{GlobalAlloc, Layout};
use core::ffi::c_int;

pub const PAGE_BYTES: u64 = 4096;

/// A range of addresses.
#[derive(Clone, Copy)]
pub struct Region {
    pub start: u64,
    pub size: u64,
}

impl Region {
    pub fn between(start: u64, end: u64) -> Self {
        Self { start, size: end - start }
    }

    pub fn end(self) -> u64 {
        self.start + self.size
    }

    pub fn contains(self, address: u64) -> bool {
        // An address below the start wraps round to a large offset, so one comparison does for both ends.
        address.wrapping_sub(self.start) < self.size
    }

    /// What is left of the region without its first bytes. That may be nothing.
    pub fn skip(self, bytes: u64) -> Self {
        Self { start: self.start + bytes, size: self.size.saturating_sub(bytes) }
    }
}

/// The size of the machine's memory, if it is known.
pub fn physical_bytes() -> Option<u64> {
    let pages = u64::try_from(libc::sysconf(libc::SC_PHYS_PAGES)).ok()?;
    Some(pages * PAGE_BYTES)
}

/// Maps whole pages, at the hinted address if that is free. With a hint of 0, the kernel chooses.
fn map(hint: u64, size: u64) -> Option<Region> {
    let size = size.next_multiple_of(PAGE_BYTES);
    let protection = libc::PROT_READ | libc::PROT_WRITE;
    let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
    // SAFETY: without `MAP_FIXED`, the mapping overlaps nothing.
    let start = unsafe { libc::mmap(hint, size, protection, flags, -1, 0) };
    if start == libc::MAP_FAILED { None } else { Some(Region { start, size }) }
}

/// # Safety
/// The region must come from [`map`], and nothing may use it.
unsafe fn unmap(region: Region) {
    // SAFETY: the caller vouches for the region.
    unsafe { libc::munmap(region.start, region.size) };
}

/// Whether so much address space can be had. `ulimit -v`, `ulimit -d` and strict overcommit may each refuse it.
pub fn can_reserve(size: u64) -> bool {
    let Some(region) = map(0, size) else { return false };
    // SAFETY: the region has just been mapped.
    unsafe { unmap(region) };
    true
}

/// Reserves whole pages of address space, which cost nothing until they are touched.
pub fn reserve(size: u64) -> Region {
    map(0, size).unwrap_or_else(|| out_of_memory())
}

/// Reserves a part of a large aligned range in which nothing else will be mapped, and gives the start of the range.
///
/// Reserving all of the range would count against `ulimit -v`. So it is put where the kernel puts nothing unasked: far
/// above C's heap in a position-dependent executable, and far below everything else.
pub fn reserve_secluded(part: Region) -> u64 {
    const FIRST_RANGE: u64 = 1 << 40;
    const RANGE_BYTES: u64 = 1 << 36;
    /// A range is taken only if a tool such as a debugger has put something there, so a few tries are enough.
    const TRIES: u64 = 16;

    for index in 0..TRIES {
        let range = FIRST_RANGE + index * RANGE_BYTES;
        let Some(region) = map(range + part.start, part.size) else { break };
        if region.start == range + part.start {
            return range;
        }
        // SAFETY: the region has just been mapped.
        unsafe { unmap(region) };
    }
    out_of_memory()
}

/// # Safety
/// The region must be whole pages from [`reserve`], and nothing may need an access that this forbids.
pub unsafe fn protect(region: Region, protection: c_int) {
    // SAFETY: the caller vouches for the pages.
    if unsafe { libc::mprotect(region.start, region.size, protection) } != 0 {
        out_of_memory();
    }
}

/// Asks for huge pages, which make touching new memory much cheaper. The region must start at a page.
pub fn prefer_huge_pages(region: Region) {
    // SAFETY: this advice changes no contents, whatever the region.
    unsafe { libc::madvise(region.start, region.size, libc::MADV_HUGEPAGE) };
}

/// Gives back the memory behind a region, which stays reserved and will read as zero.
///
/// # Safety
/// The pages of the region must come from [`reserve`], and hold nothing that is still needed.
pub unsafe fn release(region: Region) {
    // SAFETY: the caller has no more use for the contents.
    unsafe { libc::madvise(region.start, region.size, libc::MADV_DONTNEED) };
}

/// C's allocator. It stops the program when it has no memory.
struct Malloc;

#[global_allocator]
static ALLOCATOR: Malloc = Malloc;

fn or_out_of_memory(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        out_of_memory();
    }
    block
}

// SAFETY: C's allocator aligns to 16 bytes, which is more than any type in the runtime needs.
unsafe impl GlobalAlloc for Malloc {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        or_out_of_memory(libc::malloc(layout.size()))
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        or_out_of_memory(libc::calloc(layout.size(), 1))
    }

    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        // SAFETY: the block came from this allocator.
        unsafe { libc::free(block) }
    }

    unsafe fn realloc(&self, block: *mut u8, _: Layout, size: usize) -> *mut u8 {
        // SAFETY: the block came from this allocator.
        or_out_of_memory(unsafe { libc::realloc(block, size) })
    }
}

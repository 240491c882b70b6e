//! Address space, and the allocator behind the runtime's own vectors.

use super::{libc, out_of_memory};
use core::alloc::{GlobalAlloc, Layout};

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

/// The size of the machine's memory.
pub fn physical_bytes() -> u64 {
    libc::sysconf(libc::SC_PHYS_PAGES) as u64 * PAGE_BYTES
}

/// The bytes of address space that `ulimit -v` allows.
pub fn address_space_limit() -> u64 {
    let mut limit = libc::ResourceLimit { soft: u64::MAX, hard: u64::MAX };
    // SAFETY: the call only fills in the structure.
    unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) };
    limit.soft
}

/// Reserves whole pages of address space, which cost nothing until they are touched.
pub fn reserve(size: u64) -> Region {
    let size = size.next_multiple_of(PAGE_BYTES);
    let protection = libc::PROT_READ | libc::PROT_WRITE;
    let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
    // SAFETY: the kernel chooses the address, so the mapping overlaps nothing.
    let start = unsafe { libc::mmap(0, size, protection, flags, -1, 0) };
    if start == libc::MAP_FAILED {
        out_of_memory();
    }
    Region { start, size }
}

/// Reserves this power of two of bytes, at an address that is a multiple of it.
pub fn reserve_aligned(bits: u32) -> Region {
    let size = 1 << bits;
    let whole = reserve(2 * size);
    let aligned = Region { start: whole.start.next_multiple_of(size), size };
    // SAFETY: both ends belong to the mapping that was just made, and nothing uses them.
    unsafe {
        libc::munmap(whole.start, aligned.start - whole.start);
        libc::munmap(aligned.end(), whole.end() - aligned.end());
    }
    aligned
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

//! mimalloc, with large pages once a program turns out to be large. They save it many faults, but zeroing them would
//! slow a small build.

use mimalloc::MiMalloc;
use std::alloc::{GlobalAlloc, Layout};

const PAGE: usize = 4 << 10;
const LARGE_BLOCK: usize = 4 << 20;
/// mimalloc fills its arena upwards, so what lies this far past a block is what it gives out next.
const AHEAD: usize = 256 << 20;

struct LargePages;

#[global_allocator]
static ALLOCATOR: LargePages = LargePages;

fn advised(block: *mut u8, size: usize) -> *mut u8 {
    if size >= LARGE_BLOCK && !block.is_null() {
        // SAFETY: this advice changes no contents, wherever it falls.
        unsafe { libc::madvise(block.wrapping_sub(block.addr() % PAGE).cast(), size + AHEAD, libc::MADV_HUGEPAGE) };
    }
    block
}

// SAFETY: every block comes from, and goes back to, mimalloc.
unsafe impl GlobalAlloc for LargePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's contract is the same.
        advised(unsafe { MiMalloc.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's contract is the same.
        advised(unsafe { MiMalloc.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's contract is the same.
        advised(unsafe { MiMalloc.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's contract is the same.
        unsafe { MiMalloc.dealloc(block, layout) }
    }
}

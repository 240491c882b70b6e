//! mimalloc, with large pages under the tables of a large program. They save it many page faults, but zeroing them would
//! slow a small build.

use mimalloc::MiMalloc;
use std::alloc::{GlobalAlloc, Layout};

const PAGE: usize = 4 << 10;
/// A block of this size is sure to hold a whole large page.
const LARGE_BLOCK: usize = 4 << 20;

struct LargePages;

#[global_allocator]
static ALLOCATOR: LargePages = LargePages;

/// If a new block is large, asks the kernel for large pages under it.
fn advise_if_large(block: *mut u8, size: usize) {
    if size < LARGE_BLOCK || block.is_null() {
        return;
    }
    let page_start = block.wrapping_sub(block.addr() % PAGE);
    // SAFETY: this advice changes no contents, wherever it falls. If it is refused, the pages just stay small.
    unsafe { libc::madvise(page_start.cast(), size, libc::MADV_HUGEPAGE) };
}

// SAFETY: every block comes from, and goes back to, mimalloc.
unsafe impl GlobalAlloc for LargePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: mimalloc asks of us only what `GlobalAlloc` asks of our caller.
        let block = unsafe { MiMalloc.alloc(layout) };
        advise_if_large(block, layout.size());
        block
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: mimalloc asks of us only what `GlobalAlloc` asks of our caller.
        let block = unsafe { MiMalloc.alloc_zeroed(layout) };
        advise_if_large(block, layout.size());
        block
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: mimalloc asks of us only what `GlobalAlloc` asks of our caller.
        let block = unsafe { MiMalloc.realloc(block, layout, size) };
        advise_if_large(block, size);
        block
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: mimalloc asks of us only what `GlobalAlloc` asks of our caller.
        unsafe { MiMalloc.dealloc(block, layout) }
    }
}

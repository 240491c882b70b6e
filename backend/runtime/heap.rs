//! A precise copying collector with two generations. Survivors of the nursery are promoted at once.
//!
//! Big integers live outside both spaces and never move, so arithmetic needs no roots. They are marked and swept.

use crate::integer::{BIG, Big};
use crate::layout::*;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

const NURSERY_BYTES: u64 = 1 << 20;
const COUNT_MASK: u64 = (1 << (WORDS_SHIFT - RAW_SHIFT)) - 1;

#[unsafe(export_name = "kontra_heap_limit")]
static LIMIT: AtomicU64 = AtomicU64::new(0);

#[derive(Default)]
struct Space {
    memory: Vec<u64>,
    used: u64,
}

impl Space {
    fn new(bytes: u64) -> Self {
        let mut memory = Vec::new();
        if memory.try_reserve_exact(bytes as usize / 8).is_err() {
            crate::stop("out of memory");
        }
        Self { memory, used: 0 }
    }

    fn start(&self) -> u64 {
        self.memory.as_ptr() as u64
    }

    fn bytes(&self) -> u64 {
        self.memory.capacity() as u64 * 8
    }

    fn holds(&self, address: u64) -> bool {
        address.wrapping_sub(self.start()) < self.bytes()
    }
}

#[derive(Default)]
struct Heap {
    nursery: Space,
    old: Space,
    /// The old space that a major collection is emptying.
    condemned: Space,
    /// Old thunks that have been given a value since the last collection.
    remembered: Vec<u64>,
    bigs: Vec<*mut Big>,
    big_bytes: u64,
    /// The bytes of old objects and big integers at which the next collection is major.
    threshold: u64,
    major: bool,
    stress: bool,
}

static mut HEAP: *mut Heap = std::ptr::null_mut();

fn heap() -> &'static mut Heap {
    // SAFETY: `start` has set the pointer, there is one thread, and each entry to the runtime borrows it once.
    unsafe { &mut *HEAP }
}

fn slot(address: u64) -> &'static mut u64 {
    // SAFETY: callers pass only the address of a word in a live object or among the roots, and keep no reference.
    unsafe { &mut *(address as *mut u64) }
}

/// The bytes before an object's uniform words, and its whole size.
fn extent(header: u64) -> (u64, u64) {
    let raw = 8 + 8 * (header >> RAW_SHIFT & COUNT_MASK);
    (raw, raw + 8 * (header >> WORDS_SHIFT & COUNT_MASK))
}

pub fn start() -> u64 {
    let stress = std::env::var_os("KONTRA_GC_STRESS").is_some_and(|value| value == "1");
    // SAFETY: nothing else is running yet.
    unsafe { HEAP = Box::into_raw(Box::new(Heap { stress, ..Heap::default() })) };
    heap().reopen(0)
}

pub fn adopt(big: Big) -> u64 {
    let heap = heap();
    heap.big_bytes += big.bytes();
    if heap.old.used + heap.big_bytes > heap.threshold {
        LIMIT.store(0, Relaxed);
    }
    let big = Box::into_raw(Box::new(big));
    heap.bigs.push(big);
    big as u64 + POINTER_TAG
}

#[unsafe(no_mangle)]
extern "C" fn kontra_update(thunk: u64, value: u64) {
    let address = thunk - THUNK_TAG;
    if thunk & TAG_MASK == THUNK_TAG && *slot(address) & KIND_MASK == BLACKHOLE {
        *slot(address) = header(EVALUATED, 0, 1, 0);
        *slot(address + 8) = value;
        let heap = heap();
        if !heap.nursery.holds(address) {
            heap.remembered.push(address + 8);
        }
    }
}

/// Gives the new allocation pointer, with at least `bytes` free.
#[unsafe(no_mangle)]
extern "C" fn kontra_collect(roots: u64, count: u64, bytes: u64) -> u64 {
    let heap = heap();
    heap.collect((0..count).map(|index| roots + 8 * index));
    heap.reopen(bytes)
}

impl Heap {
    fn reopen(&mut self, bytes: u64) -> u64 {
        if self.nursery.bytes() < bytes.max(NURSERY_BYTES) {
            self.nursery = Space::new(bytes.max(NURSERY_BYTES));
        }
        LIMIT.store(if self.stress { 0 } else { self.nursery.start() + self.nursery.bytes() }, Relaxed);
        self.nursery.start()
    }

    fn collect(&mut self, roots: impl Iterator<Item = u64>) {
        let most = self.old.used + self.nursery.bytes();
        self.major = most > self.old.bytes() || self.old.used + self.big_bytes > self.threshold;
        if self.major {
            self.remembered.clear();
            self.condemned = std::mem::replace(&mut self.old, Space::new(2 * most + 4 * NURSERY_BYTES));
        }
        let mut scan = self.old.used;
        roots.chain(std::mem::take(&mut self.remembered)).for_each(|root| self.evacuate(root));
        while scan < self.old.used {
            let object = self.old.start() + scan;
            let (raw, size) = extent(*slot(object));
            (object + raw..object + size).step_by(8).for_each(|field| self.evacuate(field));
            scan += size;
        }
        if self.major {
            self.condemned = Space::default();
            self.sweep();
            let slack = if self.stress { 256 } else { 4 * NURSERY_BYTES };
            self.threshold = 2 * (self.old.used + self.big_bytes) + slack;
        }
    }

    fn sweep(&mut self) {
        self.bigs.retain(|&pointer| {
            // SAFETY: `adopt` made the pointer from a box, and this list is its only owner.
            let mut big = unsafe { Box::from_raw(pointer) };
            let live = std::mem::take(&mut big.marked) != 0;
            if live {
                Box::leak(big);
            } else {
                self.big_bytes -= big.bytes();
            }
            live
        });
    }

    fn evacuate(&mut self, field: u64) {
        loop {
            let tag = *slot(field) & TAG_MASK;
            if tag == 0 {
                return;
            }
            let address = *slot(field) - tag;
            if !self.nursery.holds(address) && !self.condemned.holds(address) {
                if self.major && *slot(address) == BIG {
                    *slot(address + 8) = 1;
                }
                return;
            }
            let header = *slot(address);
            if header & KIND_MASK == EVALUATED {
                *slot(field) = *slot(address + 8);
                continue;
            }
            // A header is odd, so an even word in its place is where the object went.
            if header & 1 == 1 {
                let (copy, size) = (self.old.start() + self.old.used, extent(header).1);
                (0..size).step_by(8).for_each(|offset| *slot(copy + offset) = *slot(address + offset));
                self.old.used += size;
                *slot(address) = copy;
            }
            *slot(field) = *slot(address) + tag;
            return;
        }
    }
}

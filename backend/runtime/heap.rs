//! The spaces of the heap, allocation by the runtime, and the write barrier.
//!
//! The young region holds a survivor space, the nursery and another survivor space, in that order, so that what a minor
//! collection empties is always one range. The old generation is two spaces, and the large objects, which never move.

use crate::layout::*;
use crate::object::Address;
use crate::system;
use alloc::vec::Vec;

/// It fits the second-level cache.
const NURSERY: u64 = 1 << 20;
/// The nursery grows to this while much of it survives.
const MAX_NURSERY: u64 = 16 << 20;
const MIN_OLD: u64 = 4 << 20;
const LARGE: u64 = 128 << 10;

#[derive(Default)]
pub struct Statistics {
    pub allocated: u64,
    pub copied: u64,
    pub most_live: u64,
    pub collections: [u64; 2],
    pub microseconds: u64,
}

#[derive(Clone, Copy, Default)]
pub struct Space {
    pub start: u64,
    pub top: u64,
}

impl Space {
    pub fn used(self) -> u64 {
        self.top - self.start
    }
}

#[derive(Default)]
pub struct Heap {
    pub nursery_end: u64,
    pub nursery_size: u64,
    /// The space in use comes first.
    pub survivors: [Space; 2],
    pub old: [Space; 2],
    /// Each is a mark and an object.
    pub large: Vec<Vec<u64>>,
    pub large_bytes: u64,
    /// Words outside the young region that may point into it.
    pub remembered: Vec<Address>,
    /// Large arrays made since the last collection, which count as remembered whole.
    pub fresh_arrays: Vec<Address>,
    /// The innermost frame of a program whose frames are on the heap.
    pub frame: u64,
    /// The size of the old generation that calls for a major collection.
    pub threshold: u64,
    pub limit: u64,
    pub stress: bool,
    pub statistics: Option<Statistics>,
}

static mut HEAP: core::mem::MaybeUninit<Heap> = core::mem::MaybeUninit::zeroed();

/// Compiled code keeps the allocation pointer in r15, and leaves it here around a call that allocates.
#[unsafe(export_name = "kontra_allocation_pointer")]
pub static mut POINTER: u64 = 0;

pub fn heap() -> &'static mut Heap {
    // SAFETY: there is one thread, `main` starts the heap first, and no caller holds this across another call to it.
    unsafe { &mut *(&raw mut HEAP).cast() }
}

pub fn pointer() -> u64 {
    // SAFETY: there is one thread.
    unsafe { POINTER }
}

pub fn set_pointer(address: u64) {
    // SAFETY: there is one thread.
    unsafe { POINTER = address }
}

impl Heap {
    /// Gives the first allocation pointer.
    pub fn start(&mut self, limit: u64) -> u64 {
        let young = system::reserve_aligned(1 << YOUNG_BITS);
        let space = |start| Space { start, top: start };
        let old = |_| {
            let (start, size) = system::reserve(limit + 4 * MAX_NURSERY.min(limit / 8));
            system::prefer_large_pages(start + MIN_OLD, size - MIN_OLD);
            space(start)
        };
        let is_on = |name| system::setting(name).is_some_and(|value| value > 0);
        let heap = Heap {
            nursery_end: young + NURSERY_END,
            nursery_size: NURSERY,
            survivors: [young, young + NURSERY_END + 4 * ROOM].map(space),
            old: [0, 1].map(old),
            threshold: MIN_OLD,
            limit,
            stress: is_on(c"KONTRA_GC_STRESS"),
            statistics: is_on(c"KONTRA_STATS").then(Statistics::default),
            ..Heap::default()
        };
        core::mem::forget(core::mem::replace(self, heap));
        if self.statistics.is_some() {
            system::at_exit(report);
        }
        set_pointer(self.nursery_start());
        pointer()
    }

    /// Under stress the nursery is always full.
    pub fn nursery_start(&self) -> u64 {
        self.nursery_end - if self.stress { 0 } else { self.nursery_size }
    }

    pub fn old_bytes(&self) -> u64 {
        self.old[0].used() + self.large_bytes
    }

    pub fn is_young(&self, word: u64) -> bool {
        (word ^ self.nursery_end) >> YOUNG_BITS == 0 && word & TAG_MASK != 0
    }

    /// Sizes the spaces after a collection that copied so many bytes.
    pub fn adapt(&mut self, copied: u64, major: bool, stack: u64) {
        if major {
            // The next major collection needs room for a copy.
            let live = self.old_bytes();
            if live + self.old[0].used() + stack > self.limit - self.limit / 8 {
                system::out_of_memory();
            }
            self.threshold = (live + (live + stack).max(MIN_OLD)).min((self.limit - stack + self.large_bytes) / 2);
        } else if copied > self.nursery_size / 16 {
            self.nursery_size = (self.nursery_size * 2).min(MAX_NURSERY.min(self.limit / 8) & !7);
        } else if copied < self.nursery_size / 512 {
            self.nursery_size = (self.nursery_size / 2).max(NURSERY) & !7;
        }
    }

    /// Makes an object without collecting. The next heap check does that, if it is due.
    pub fn allocate(&mut self, words: u64, header: u64) -> Address {
        let (start, bytes) = (pointer(), words.saturating_mul(8));
        let object = if bytes < LARGE && start + bytes < self.nursery_end + ROOM {
            set_pointer(start + bytes);
            Address(start)
        } else {
            self.allocate_large(bytes, header)
        };
        object.set(0, header);
        object
    }

    #[cold]
    fn allocate_large(&mut self, bytes: u64, header: u64) -> Address {
        if bytes.saturating_add(self.old_bytes()) > self.limit {
            system::out_of_memory();
        }
        let mut block = alloc::vec![0; 1 + bytes as usize / 8];
        let object = Address(block.as_mut_ptr() as u64).at(1);
        system::prefer_large_pages(object.0 & !(system::PAGE - 1), bytes);
        self.large.push(block);
        self.large_bytes += bytes;
        self.fresh_arrays.extend((!matches!(header as u8, BYTES | BIG)).then_some(object));
        if let Some(statistics) = &mut self.statistics {
            statistics.allocated += bytes;
        }
        if self.old_bytes() > self.threshold {
            set_pointer(pointer().max(self.nursery_end));
        }
        object
    }

    /// Stores a word in an object of any age.
    pub fn write(&mut self, object: Address, index: u64, word: u64) {
        object.set(index, word);
        if !self.is_young(object.tagged()) {
            kontra_remember(object.at(index).0);
        }
    }
}

/// Notes that a word outside the young region has been written.
#[unsafe(no_mangle)]
pub extern "C" fn kontra_remember(slot: u64) {
    let heap = heap();
    if heap.is_young(Address(slot).get(0)) {
        // A loop that allocates nothing could repeat one write for ever.
        if heap.remembered.len() == heap.remembered.capacity() && heap.remembered.len() >= 1 << 20 {
            heap.remembered.sort_unstable();
            heap.remembered.dedup();
            heap.remembered.reserve(heap.remembered.len());
        }
        heap.remembered.push(Address(slot));
    }
}

extern "C" fn report() {
    let heap = heap();
    let Some(statistics) = &heap.statistics else { return };
    system::report(c"bytes allocated", statistics.allocated + pointer().saturating_sub(heap.nursery_start()));
    system::report(c"bytes copied", statistics.copied);
    system::report(c"most bytes live", statistics.most_live);
    system::report(c"minor collections", statistics.collections[0]);
    system::report(c"major collections", statistics.collections[1]);
    system::report(c"milliseconds collecting", statistics.microseconds / 1000);
    system::report(c"milliseconds in all", system::microseconds() / 1000);
}

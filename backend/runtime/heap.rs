//! The spaces of the heap and their sizes, allocation by the runtime, and the write barrier.
//!
//! The young region is aligned to its size, and is laid out so that what a minor collection empties, the nursery and
//! one of the survivor spaces, is always one range. Only these spaces, around its middle, are mapped:
//!
//! ```text
//! | survivors →        | nursery → | overrun | survivors →        |
//!                                  ^ NURSERY_END
//! ```
//!
//! The old generation is two spaces, of which one is in use, and the large objects, which never move.

use crate::budget::{Budget, MAX_NURSERY};
use crate::contract::{HEADER_WORD, Header, Kind, NURSERY_END, ROOM, WORD_BYTES, YOUNG_BITS};
use crate::object::{Address, is_pointer};
use crate::settings;
use crate::statistics::Statistics;
use crate::system::memory::{self, PAGE_BYTES, Region};
use crate::system::signals::{COPY_GUARD, GUARD_BYTES};
use crate::system::{self, out_of_memory};
use alloc::vec::Vec;
use core::mem::MaybeUninit;

/// The nursery's first size, which fits the second-level cache. A small limit makes it smaller still.
const MIN_NURSERY: u64 = 1 << 20;
/// The nursery doubles when a collection copies more than one byte in this many.
const GROWTH_RATIO: u64 = 16;
/// Up to this size the nursery fits the last level of the cache. Past it, it goes on doubling only while that pays.
const CACHED_NURSERY: u64 = 4 << 20;
/// The nursery halves when a collection copies less than one byte in this many.
const SHRINK_RATIO: u64 = 512;
/// The space after the nursery's end. The runtime may allocate `ROOM` there, and then compiled code as much again.
const OVERRUN: u64 = 4 * ROOM;
/// How much the old generation grows at the least between major collections, so that a small heap has few.
const MIN_OLD_GROWTH: u64 = 4 << 20;
/// An object of this size costs more to copy than to allocate on its own.
const LARGE_OBJECT: u64 = 128 << 10;
/// A remembered set with this many slots is worth sorting, to drop those that are there twice.
const LARGE_REMEMBERED_SET: usize = 1 << 20;

const _: () = {
    let most_survivors = MAX_NURSERY + OVERRUN;
    assert!(most_survivors <= NURSERY_END - MAX_NURSERY, "the first survivor space must end before the nursery");
    assert!(NURSERY_END + OVERRUN + most_survivors <= 1 << YOUNG_BITS, "the second must end inside the region");
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Collection {
    /// It empties the nursery and the survivor space.
    Minor,
    /// It empties the old space too, and frees the large objects that are dead.
    Major,
}

/// A space that is filled from its start.
#[derive(Clone, Copy)]
pub struct Space {
    pub start: u64,
    pub top: u64,
}

impl Space {
    pub fn empty(start: u64) -> Self {
        Self { start, top: start }
    }

    pub fn used(self) -> Region {
        Region::between(self.start, self.top)
    }
}

pub struct Heap {
    nursery_end: u64,
    nursery_size: u64,
    /// What the collection copied that last made the nursery double.
    copied_before_growth: u64,
    /// The objects that have survived one collection.
    pub survivors: Space,
    /// The start of the empty survivor space, which the next collection fills.
    pub spare_survivors: u64,
    pub old: Space,
    /// The start of the empty old space, which the next major collection fills.
    pub spare_old: u64,
    /// Each block is one word for the collector's mark, and then an object.
    large_objects: Vec<Vec<u64>>,
    large_bytes: u64,

    /// The slots outside the young region that may point into it.
    pub remembered: Vec<Address>,
    /// The large objects made since the last collection that hold uniform words. They count as remembered whole.
    pub fresh_large_objects: Vec<Address>,
    /// The innermost of the frames on the heap, as a uniform word. It is a root.
    pub top_frame: u64,

    /// The size of the old generation that calls for a major collection.
    major_threshold: u64,
    /// The size of the stack when that was set.
    planned_stack: u64,
    budget: Budget,
    /// Whether every heap check collects.
    is_stressed: bool,
    pub statistics: Option<Statistics>,
}

static mut HEAP: MaybeUninit<Heap> = MaybeUninit::uninit();

/// Compiled code keeps the allocation pointer in r15, and leaves it here while the runtime may allocate.
#[unsafe(export_name = "kontra_allocation_pointer")]
pub static mut ALLOCATION_POINTER: u64 = 0;

/// # Safety
/// The heap must have started, and the result of an earlier call must not be used after this one.
pub unsafe fn heap<'a>() -> &'a mut Heap {
    let heap = (&raw mut HEAP).cast::<Heap>();
    // SAFETY: `start` has initialised it, and the caller holds no other reference.
    unsafe { &mut *heap }
}

/// The allocation pointer as compiled code last left it.
pub fn allocation_pointer() -> u64 {
    // SAFETY: there is one thread.
    unsafe { ALLOCATION_POINTER }
}

/// # Safety
/// The address must be in the nursery or its overrun, and above every live object there.
unsafe fn set_allocation_pointer(address: u64) {
    // SAFETY: there is one thread.
    unsafe { ALLOCATION_POINTER = address }
}

/// Sets up the heap, and the first allocation pointer.
///
/// # Safety
/// It must be called once, before anything else here.
pub unsafe fn start(budget: Budget) {
    let heap = Heap::new(budget);
    let wants_statistics = heap.statistics.is_some();
    // SAFETY: nothing refers to the heap yet, and its nursery is empty. It has started before `at_exit` is called.
    unsafe {
        set_allocation_pointer(heap.nursery_start());
        (&raw mut HEAP).write(MaybeUninit::new(heap));
        if wants_statistics {
            system::at_exit(print_statistics);
        }
    }
}

/// # Safety
/// The heap must have started, and the program must be exiting.
unsafe extern "C" fn print_statistics() {
    // SAFETY: `exit` does not return, so no earlier reference is used again.
    let heap = unsafe { heap() };
    if let Some(statistics) = &heap.statistics {
        statistics.print(allocation_pointer().saturating_sub(heap.nursery_start()));
    }
}

/// The most that the nursery or a survivor space can hold, in whole pages.
fn young_space_bytes(budget: Budget) -> u64 {
    budget.largest_nursery().next_multiple_of(PAGE_BYTES) + OVERRUN
}

/// The most that an old space can hold. Its size is checked only after a collection, which may have promoted the
/// nursery and a survivor space by then. So may the major collection after that.
fn old_space_bytes(budget: Budget) -> u64 {
    budget.largest_old_space() + 3 * young_space_bytes(budget)
}

/// Reserves an old space, and gives its start.
fn reserve_old_space(budget: Budget) -> u64 {
    let space = memory::reserve(old_space_bytes(budget) + GUARD_BYTES);
    if budget.allows_huge_pages() {
        // A small program stays within the first pages, and a huge page would only add to its memory.
        memory::prefer_huge_pages(space.skip(MIN_OLD_GROWTH));
    }
    space.start
}

impl Heap {
    fn new(budget: Budget) -> Self {
        let space_bytes = young_space_bytes(budget);
        let spaces = Region { start: NURSERY_END + OVERRUN - 2 * space_bytes, size: 3 * space_bytes };
        let young = memory::reserve_secluded(spaces);
        debug_assert!(young.is_multiple_of(1 << YOUNG_BITS));
        let nursery_end = young + NURSERY_END;
        Self {
            nursery_end,
            nursery_size: MIN_NURSERY.min(budget.largest_nursery()) / WORD_BYTES * WORD_BYTES,
            copied_before_growth: 0,
            survivors: Space::empty(young + spaces.start),
            spare_survivors: nursery_end + OVERRUN,
            old: Space::empty(reserve_old_space(budget)),
            spare_old: reserve_old_space(budget),
            large_objects: Vec::new(),
            large_bytes: 0,
            remembered: Vec::new(),
            fresh_large_objects: Vec::new(),
            top_frame: 0,
            major_threshold: MIN_OLD_GROWTH.min(budget.planned() / 2),
            planned_stack: 0,
            budget,
            is_stressed: settings::wants_stress(),
            statistics: if settings::wants_statistics() { Some(Statistics::default()) } else { None },
        }
    }

    fn nursery_start(&self) -> u64 {
        // Under stress the nursery has no room, so every heap check fails.
        if self.is_stressed { self.nursery_end } else { self.nursery_end - self.nursery_size }
    }

    /// The part of the nursery and its overrun that has been allocated.
    pub fn used_nursery(&self) -> Region {
        Region::between(self.nursery_start(), allocation_pointer())
    }

    /// The size of the old generation.
    pub fn old_bytes(&self) -> u64 {
        self.old.used().size + self.large_bytes
    }

    /// Whether a uniform word points into the young region.
    pub fn is_young(&self, word: u64) -> bool {
        (word ^ self.nursery_end) >> YOUNG_BITS == 0 && is_pointer(word)
    }
}

/// Allocation and the write barrier.
impl Heap {
    /// Makes an object without collecting. The next heap check does that, if it is due.
    ///
    /// # Safety
    /// Compiled code must have left its allocation pointer here. The caller must make the object valid, and no larger
    /// than `words`, before the next collection.
    pub unsafe fn allocate(&mut self, words: u64, header: Header) -> Address {
        let start = allocation_pointer();
        let bytes = words.saturating_mul(WORD_BYTES);
        let object = if bytes < LARGE_OBJECT && start + bytes < self.nursery_end + ROOM {
            // SAFETY: the pointer only moves up, and stays inside the overrun.
            unsafe { set_allocation_pointer(start + bytes) };
            Address(start)
        } else {
            self.allocate_large(bytes, header.kind())
        };
        // SAFETY: the memory has just been set aside for this object.
        unsafe { object.at(HEADER_WORD).write(header.bits()) };
        object
    }

    /// Sets aside zeroed memory for an object that never moves.
    #[cold]
    fn allocate_large(&mut self, bytes: u64, kind: Kind) -> Address {
        if bytes.saturating_add(self.old_bytes()) > self.budget.for_old_and_stack() {
            out_of_memory();
        }
        let mut block = alloc::vec![0_u64; 1 + (bytes / WORD_BYTES) as usize];
        // The block's first word is the collector's mark.
        let object = Address(block.as_mut_ptr() as u64).at(1);
        memory::prefer_huge_pages(Region { start: object.0 - object.0 % PAGE_BYTES, size: bytes });

        self.large_objects.push(block);
        self.large_bytes += bytes;
        if !matches!(kind, Kind::Bytes | Kind::Big) {
            self.fresh_large_objects.push(object);
        }
        if let Some(statistics) = &mut self.statistics {
            statistics.bytes_allocated += bytes;
        }

        // Large objects do not fill the nursery, so a collection that is due has to be asked for.
        if self.old_bytes() > self.major_threshold {
            // SAFETY: the pointer only moves up, to the nursery's end, where the next heap check fails.
            unsafe { set_allocation_pointer(allocation_pointer().max(self.nursery_end)) };
        }
        object
    }

    /// Stores a uniform word in an object of any age.
    ///
    /// # Safety
    /// The object and the word must be valid, and `index` must be that of a uniform word of the object.
    pub unsafe fn store(&mut self, object: Address, index: u64, word: u64) {
        let slot = object.at(index);
        // SAFETY: the slot is a uniform word of a valid object.
        unsafe {
            slot.write(word);
            if self.is_young(word) && !self.is_young(object.tagged()) {
                self.remember(slot);
            }
        }
    }

    /// Adds a slot to the remembered set.
    ///
    /// # Safety
    /// The slot must be a uniform word of a valid object outside the young region.
    unsafe fn remember(&mut self, slot: Address) {
        let is_full = self.remembered.len() == self.remembered.capacity();
        if is_full && self.remembered.len() >= LARGE_REMEMBERED_SET {
            self.drop_repeated_slots();
        }
        self.remembered.push(slot);
    }

    /// Keeps the remembered set bounded. A loop that allocates nothing never collects, and could otherwise remember
    /// one slot without end.
    #[cold]
    fn drop_repeated_slots(&mut self) {
        self.remembered.sort_unstable();
        self.remembered.dedup();
        // With room for as many again, the cost of sorting is spread over many writes.
        self.remembered.reserve(self.remembered.len());
    }
}

/// The slow path of the write barrier, which is told of a write to a slot outside the young region.
///
/// # Safety
/// It is a leaf routine. The slot must be a uniform word of a valid object outside the young region.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kontra_remember(slot: u64) {
    let slot = Address(slot);
    // SAFETY: the runtime is not running, so it holds no reference to the heap. The caller vouches for the slot.
    unsafe {
        let heap = heap();
        if heap.is_young(slot.read()) {
            heap.remember(slot);
        }
    }
}

/// Makes the next collection a major one. A program that has run out of descriptors calls it.
///
/// # Safety
/// It is a leaf routine.
#[unsafe(no_mangle)]
unsafe extern "C" fn kontra_request_collection() {
    // SAFETY: the runtime is not running, so it holds no reference to the heap.
    unsafe { heap() }.major_threshold = 0;
}

/// Gives 1 until the requested collection has happened. The argument is there to make the caller allocate.
///
/// # Safety
/// It is a leaf routine.
#[unsafe(no_mangle)]
unsafe extern "C" fn kontra_awaits_collection(_filler: *const u8) -> i64 {
    // SAFETY: the runtime is not running, so it holds no reference to the heap.
    i64::from(unsafe { heap() }.major_threshold == 0)
}

/// What happens before and after the copying.
impl Heap {
    /// Chooses the kind of the collection that is about to start.
    pub fn choose_collection(&mut self, stack_bytes: u64) -> Collection {
        /// Under stress each collection lowers the threshold by this, so that a small test has major ones too.
        const STRESS_STEP: u64 = 256 << 10;

        if self.is_stressed {
            self.major_threshold = self.major_threshold.saturating_sub(STRESS_STEP);
        }
        // A stack that has grown since the threshold was set may have taken the room for the copy.
        let crowds_out_copy = stack_bytes > self.planned_stack && self.peak_bytes(stack_bytes) > self.budget.planned();
        if self.old_bytes() >= self.major_threshold || crowds_out_copy { Collection::Major } else { Collection::Minor }
    }

    /// The memory that a major collection would need if all of the old generation were live.
    fn peak_bytes(&self, stack_bytes: u64) -> u64 {
        self.old_bytes() + self.old.used().size + stack_bytes
    }

    /// Whether a major collection could pass the limit if the stack kept all the pages that it may have touched.
    pub fn needs_memory_of_stack(&self) -> bool {
        self.peak_bytes(self.budget.largest_stack()) > self.budget.planned()
    }

    /// Before a major collection, sees to it that the program stops rather than copy more than the limit has room for.
    pub fn limit_copying(&mut self, stack_bytes: u64) {
        let room = self.budget.for_old_and_stack().saturating_sub(self.old_bytes() + stack_bytes);
        if room < self.old.used().size + self.survivors.used().size {
            let offset = (room + self.budget.idle_bytes()).min(old_space_bytes(self.budget)) / PAGE_BYTES * PAGE_BYTES;
            // SAFETY: the spare space is empty, and is reserved with room for a guard after its end.
            unsafe { COPY_GUARD.raise(self.spare_old + offset) };
        }
    }

    /// Makes the spare old space the one in use, and frees the large objects that have no mark.
    ///
    /// # Safety
    /// A major collection must have copied or marked all that is live in the old generation.
    pub unsafe fn free_old_generation(&mut self, bytes_copied: u64) {
        COPY_GUARD.lower();
        let emptied = self.old;
        self.old = Space::empty(self.spare_old);
        self.spare_old = emptied.start;
        // The next major collection will probably copy as much, so those pages are kept.
        let kept = bytes_copied.max(MIN_OLD_GROWTH).min(self.budget.idle_bytes()) / PAGE_BYTES * PAGE_BYTES;
        // SAFETY: the space holds only garbage and the originals of copies.
        unsafe { memory::release(emptied.used().skip(kept)) };

        self.large_objects.retain_mut(|block| {
            let is_marked = block[0] != 0;
            block[0] = 0;
            is_marked
        });
        self.large_bytes = self.large_objects.iter().map(|block| WORD_BYTES * block.len() as u64).sum();
    }

    /// After a major collection, sets the threshold for the next. It stops the program if the next would not fit.
    pub fn resize_old_generation(&mut self, stack_bytes: u64) {
        // Without some room to grow, nearly every collection would be a major one.
        let live = self.old_bytes();
        if self.peak_bytes(stack_bytes) + 2 * self.budget.largest_nursery() > self.budget.planned() {
            out_of_memory();
        }
        // The stack counts towards the growth, because each major collection scans all of it.
        let doubled = live + (live + stack_bytes).max(MIN_OLD_GROWTH);
        let largest_with_copy = (self.budget.planned() - stack_bytes + self.large_bytes) / 2;
        self.major_threshold = doubled.min(largest_with_copy);
        self.planned_stack = stack_bytes;
    }

    /// Empties the nursery. After a minor collection, it also sizes it by how much survived.
    ///
    /// # Safety
    /// A collection must have copied all that is live in the nursery.
    pub unsafe fn reset_nursery(&mut self, collection: Collection, bytes_copied: u64) {
        if collection == Collection::Minor {
            let mut size = self.nursery_size;
            // If nearly twice as much survives in twice the room, objects do not die by being given more time.
            let growth_pays = size < CACHED_NURSERY || 2 * bytes_copied < 3 * self.copied_before_growth;
            if bytes_copied > size / GROWTH_RATIO && growth_pays {
                size *= 2;
                self.copied_before_growth = bytes_copied;
            } else if bytes_copied < size / SHRINK_RATIO {
                size = (size / 2).max(MIN_NURSERY);
            }
            self.nursery_size = size.min(self.budget.largest_nursery()) / WORD_BYTES * WORD_BYTES;
        }
        // SAFETY: nothing in the nursery is live.
        unsafe { set_allocation_pointer(self.nursery_start()) };
    }
}

//! The collector: Cheney's copying, in two generations.
//!
//! An object is promoted when it survives a second time, or when an old object points to it. Promoting at once would
//! make the current cell of a lazy stream old, and that cell, even when dead, would keep all the later ones alive.
//!
//! In the `Safety` sections here, a word is *reachable* if it was read from a root or from a live object. What it
//! points to is then a valid object, or one that this collection has copied.

use crate::contract::{
    CONTENTS_WORD, HEADER_WORD, Header, Kind, NO_NODE, OUTCOME_WORD, POINTER_TAG, RECORD_WORD, TAG_MASK, THUNK_TAG,
    WEAK_UPDATE_SITE, WORD_BYTES,
};
use crate::control::{Frames, release_unused_stack, stack_bytes};
use crate::heap::{Collection, Heap, Space, heap};
use crate::object::{Address, is_pointer};
use crate::services::table::table;
use crate::system::{self, memory::Region};
use crate::tables;
use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::mem;

/// How many selectors of selectors are evaluated at once. It bounds the collector's own stack.
const MAX_SELECTOR_DEPTH: u32 = 16;
/// How many words of each object are copied without a look at its size. Most objects are no larger.
const EAGER_WORDS: u64 = 4;

/// What holds the word that is being evacuated.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Holder {
    /// A root or a young object.
    Young,
    /// An old, large or static object. A pointer from there into the young region has to be remembered.
    Old,
}

/// A space that copies go to. The objects between `scanned` and `top` are Cheney's queue.
struct ToSpace {
    scanned: u64,
    top: u64,
}

impl ToSpace {
    fn at(start: u64) -> Self {
        Self { scanned: start, top: start }
    }
}

/// One collection. It is compiled once for each kind, so that a minor one pays nothing for the work of a major one.
struct Collector<'a, const MAJOR: bool> {
    heap: &'a mut Heap,
    nursery: Region,
    /// The nursery and the survivor space in use, with the gap between them.
    from_young: Region,
    /// The old space in use. Only a major collection empties it.
    from_old: Region,
    to_survivors: ToSpace,
    to_old: ToSpace,

    // Only a major collection uses the rest.
    /// Which nodes of the reference graph have been reached, by their indices.
    reached_nodes: Vec<bool>,
    /// The nodes that have been reached and not yet followed.
    pending_nodes: Vec<u32>,
    /// The large objects and static thunks that have been reached and not yet scanned.
    pending_objects: Vec<Address>,
    /// The slots of the frames that wait for weak thunks.
    weak_slots: Vec<Address>,
}

/// Collects, because a heap check has failed.
///
/// # Safety
/// Only `kontra_collect` calls it, with its own frame pointer, after it has stored the allocation pointer.
pub unsafe extern "C" fn collect(frame_pointer: u64) {
    // SAFETY: compiled code is the caller, so the heap has started and the runtime holds no reference to it.
    let heap = unsafe { heap() };
    let started = if heap.statistics.is_some() { system::microseconds() } else { 0 };
    let bytes_allocated = heap.used_nursery().size;

    let collection = heap.choose_collection(stack_bytes(frame_pointer));
    if collection == Collection::Major {
        if heap.needs_memory_of_stack() {
            // SAFETY: this is the collector, and that is its stub's frame pointer.
            unsafe { release_unused_stack(frame_pointer) };
        }
        heap.limit_copying(stack_bytes(frame_pointer));
    }
    // SAFETY: at a heap check, every frame is in a call that its descriptor describes.
    let bytes_copied = unsafe {
        let frames = Frames::under(frame_pointer);
        match collection {
            Collection::Minor => Collector::<false>::new(heap).run(frames),
            Collection::Major => Collector::<true>::new(heap).run(frames),
        }
    };
    if collection == Collection::Major {
        heap.resize_old_generation(stack_bytes(frame_pointer));
    }
    // SAFETY: the collection is over.
    unsafe { heap.reset_nursery(collection, bytes_copied) };

    let old_bytes = heap.old_bytes();
    if let Some(statistics) = &mut heap.statistics {
        statistics.bytes_allocated += bytes_allocated;
        statistics.bytes_copied += bytes_copied;
        match collection {
            Collection::Minor => statistics.minor_collections += 1,
            Collection::Major => {
                statistics.major_collections += 1;
                statistics.most_bytes_live = statistics.most_bytes_live.max(old_bytes);
            }
        }
        statistics.microseconds_collecting += system::microseconds() - started;
    }
}

impl<'a, const MAJOR: bool> Collector<'a, MAJOR> {
    fn new(heap: &'a mut Heap) -> Self {
        let nursery = heap.used_nursery();
        let young_start = heap.survivors.start.min(nursery.start);
        let young_end = heap.survivors.top.max(nursery.end());
        Self {
            nursery,
            from_young: Region::between(young_start, young_end),
            from_old: heap.old.used(),
            to_survivors: ToSpace::at(heap.spare_survivors),
            to_old: ToSpace::at(if MAJOR { heap.spare_old } else { heap.old.top }),
            reached_nodes: Vec::new(),
            pending_nodes: Vec::new(),
            pending_objects: Vec::new(),
            weak_slots: Vec::new(),
            heap,
        }
    }

    /// Copies all that is live, and gives the bytes copied.
    ///
    /// # Safety
    /// `frames` must be all the frames of the program, which must hold no pointer anywhere else.
    unsafe fn run(mut self, frames: Frames) -> u64 {
        let first_old_copy = self.to_old.top;

        // Scanning builds the remembered set anew. A major collection scans every live old object, so it needs none.
        let remembered = mem::take(&mut self.heap.remembered);
        let fresh_large_objects = mem::take(&mut self.heap.fresh_large_objects);
        if !MAJOR {
            // What old objects point to is copied before the stack is read, so that all of it is promoted.
            // SAFETY: both lists are about old objects, which have not moved since they were listed.
            unsafe {
                for slot in remembered {
                    self.update_slot(slot, Holder::Old);
                }
                for object in fresh_large_objects {
                    self.scan(object, Holder::Old);
                }
                self.drain();
            }
        }

        // SAFETY: the frames on the stack and the top frame on the heap are the roots.
        unsafe {
            self.scan_stack(frames);
            self.heap.top_frame = self.evacuate(self.heap.top_frame, Holder::Young);
            self.drain();
            self.update_weak_slots();
        }

        // SAFETY: a stream's key is bytes, whose address every collection has kept up. No stream is in use now.
        unsafe {
            table().close_unreachable(|contents| {
                let key = self.survivor(Address(contents - WORD_BYTES * CONTENTS_WORD))?;
                Some(key.at(CONTENTS_WORD).0)
            });
        }

        // The spaces that were filled take the place of those that were emptied.
        let heap = self.heap;
        let survivors = Space { start: heap.spare_survivors, top: self.to_survivors.top };
        heap.spare_survivors = heap.survivors.start;
        heap.survivors = survivors;
        if MAJOR {
            // SAFETY: the queues are empty, so all that is live has been copied or marked.
            unsafe { heap.free_old_generation(self.to_old.top - first_old_copy) };
        }
        heap.old.top = self.to_old.top;

        self.to_old.top - first_old_copy + survivors.used().size
    }

    /// Where an object is now, unless this collection has found it dead.
    ///
    /// # Safety
    /// The object must have been valid when the collection started, and the queues must be empty.
    unsafe fn survivor(&self, object: Address) -> Option<Address> {
        // SAFETY: nothing has been freed yet. An old object that does not move is static, or has a mark before it.
        unsafe {
            if self.is_moving(object) {
                return object.forwarding_address();
            }
            let is_dead = MAJOR && !tables::is_static(object) && object.before().read() == 0;
            if is_dead { None } else { Some(object) }
        }
    }

    /// Evacuates what the frames point to.
    ///
    /// A frame is marked clean if neither it nor any frame under it points to a young object. A minor collection
    /// stops at the first clean frame. A frame that runs again loses its mark, when its next call stores a descriptor.
    ///
    /// # Safety
    /// Each frame's slots must be as its descriptor says.
    unsafe fn scan_stack(&mut self, frames: Frames) {
        let mut deepest_dirty = Address(0);
        for frame in frames.clone() {
            // SAFETY: the frame is in a call, and its site lists the slots that hold valid words.
            unsafe {
                if !MAJOR && frame.is_clean() {
                    break;
                }
                if MAJOR && frame.site() == WEAK_UPDATE_SITE {
                    // Its slot is filled in later, perhaps with a young pointer.
                    self.weak_slots.push(frame.slot(0));
                    deepest_dirty = frame.address();
                    continue;
                }
                let site = tables::site(frame.site());
                self.reach(site.node);
                for &number in site.slots {
                    let slot = frame.slot(number);
                    let word = self.evacuate(slot.read(), Holder::Young);
                    slot.write(word);
                    if self.heap.is_young(word) {
                        deepest_dirty = frame.address();
                    }
                }
                frame.mark_clean();
            }
        }

        // The stack grows downwards, so the frames over the deepest dirty one have lower addresses.
        for frame in frames {
            if frame.address() > deepest_dirty {
                break;
            }
            // SAFETY: the frame is still in its call.
            unsafe { frame.mark_dirty() };
        }
    }

    /// Lets go of the running weak thunks that only their frames refer to. Nothing can force those again, and they would
    /// keep their free variables alive, which an ordinary thunk drops when it starts.
    ///
    /// # Safety
    /// All that is live must have been copied.
    unsafe fn update_weak_slots(&self) {
        for slot in &self.weak_slots {
            // SAFETY: the frame is in its call, and its slot holds 0 or a thunk that was valid before this collection.
            unsafe {
                let word = slot.read();
                let thunk = Address::of(word);
                if is_pointer(word) && self.is_moving(thunk) {
                    slot.write(thunk.forwarding_address().map_or(0, |copy| copy.tagged_like(word)));
                }
            }
        }
    }

    /// Scans until no queue has anything left. Old objects go first, so that what they point to is promoted.
    ///
    /// # Safety
    /// The queues must hold only valid objects and the indices of nodes.
    unsafe fn drain(&mut self) {
        // SAFETY: each object and node comes from a queue, and scanning adds only valid ones.
        unsafe {
            loop {
                while self.to_old.scanned < self.to_old.top {
                    self.to_old.scanned += self.scan(Address(self.to_old.scanned), Holder::Old);
                }
                if self.to_survivors.scanned < self.to_survivors.top {
                    self.to_survivors.scanned += self.scan(Address(self.to_survivors.scanned), Holder::Young);
                } else if let Some(object) = self.pending_objects.pop() {
                    self.scan(object, Holder::Old);
                } else if let Some(index) = self.pending_nodes.pop() {
                    let node = tables::node(index);
                    self.pending_objects.extend(node.thunk);
                    for &successor in node.successors {
                        self.reach(successor);
                    }
                } else {
                    return;
                }
            }
        }
    }

    /// Notes that the code or static object of a node can still be used, and so can the static thunks that it leads to.
    #[inline(always)]
    fn reach(&mut self, node: u32) {
        if !MAJOR || node == NO_NODE {
            return;
        }
        let index = node as usize;
        if index >= self.reached_nodes.len() {
            self.reached_nodes.resize(index + 1, false);
        }
        if !self.reached_nodes[index] {
            self.reached_nodes[index] = true;
            self.pending_nodes.push(node);
        }
    }

    /// Evacuates what an object points to, and gives the object's size in bytes.
    ///
    /// # Safety
    /// The object must be valid, and outside the spaces that are being emptied.
    #[inline(always)]
    unsafe fn scan(&mut self, object: Address, holder: Holder) -> u64 {
        // SAFETY: the object is valid, and its extent says which of its words are uniform.
        unsafe {
            let header = object.header();
            if MAJOR {
                match header.kind() {
                    Kind::Closure | Kind::Thunk | Kind::Weak | Kind::WeakRunning => self.reach(header.extra() as u32),
                    Kind::WeakEvaluated => {
                        object.set_kind(Kind::Weak);
                        object.at(header.weak_value_word()).write(0);
                        self.reach(header.extra() as u32);
                    }
                    _ => {}
                }
            }
            let extent = object.extent();
            for index in extent.first_uniform..extent.words {
                self.update_slot(object.at(index), holder);
            }
            WORD_BYTES * extent.words
        }
    }

    /// Evacuates what one word of an object points to.
    ///
    /// # Safety
    /// The slot must hold a reachable word, and be outside the spaces that are being emptied.
    #[inline(always)]
    unsafe fn update_slot(&mut self, slot: Address, holder: Holder) {
        // SAFETY: the caller vouches for the slot and its word.
        unsafe {
            let word = slot.read();
            if is_pointer(word) {
                let moved = self.evacuate(word, holder);
                slot.write(moved);
                if holder == Holder::Old && self.heap.is_young(moved) {
                    self.heap.remembered.push(slot);
                }
            }
        }
    }

    /// Whether an object is in a space that is being emptied.
    #[inline(always)]
    fn is_moving(&self, object: Address) -> bool {
        self.from_young.contains(object.0) | (MAJOR && self.from_old.contains(object.0))
    }

    /// Keeps what a word points to alive, and gives the word that replaces it.
    ///
    /// # Safety
    /// The word must be reachable.
    #[inline(always)]
    unsafe fn evacuate(&mut self, mut word: u64, holder: Holder) -> u64 {
        while is_pointer(word) {
            let object = Address::of(word);
            // SAFETY: the word is reachable, so its object is valid unless it has a forwarding address. The outcome of
            // a valid thunk is reachable in turn.
            unsafe {
                if !self.is_moving(object) {
                    if MAJOR {
                        self.mark(object);
                    }
                    return word;
                }
                if let Some(copy) = object.forwarding_address() {
                    return copy.tagged_like(word);
                }

                // A thunk that only stands for another word is not copied. That word takes its place.
                let header = object.header();
                let kind = header.kind();
                if matches!(kind, Kind::Evaluated | Kind::Shared) || kind == Kind::Selector && self.select(object, 0) {
                    word = object.outcome();
                    continue;
                }
                return self.copy(object, header, holder).tagged_like(word);
            }
        }
        word
    }

    /// Copies an object to the end of a queue, and leaves its forwarding address.
    ///
    /// # Safety
    /// The object must be valid, have this header, and be in a space that is being emptied.
    #[inline(always)]
    unsafe fn copy(&mut self, object: Address, header: Header, holder: Holder) -> Address {
        // In a major collection nearly everything hangs from something old, so only an object's age decides.
        let may_stay_young = MAJOR || holder == Holder::Young;
        let stays_young = may_stay_young && self.nursery.contains(object.0);
        let space = if stays_young { &mut self.to_survivors } else { &mut self.to_old };
        let copy = Address(space.top);

        // SAFETY: every space is reserved with slack after the most that it can hold. So the copy fits, and words past
        // the end of a small object can be read and written. The next copy overwrites those.
        unsafe {
            let words = object.extent().words;
            space.top += WORD_BYTES * words;
            copy.at(HEADER_WORD).write(header.bits());
            for index in 1..EAGER_WORDS {
                let field = object.at(index).read();
                copy.at(index).write(field);
                // A prefetch of what is no address walks the page tables, so the copy stands in for such a word.
                select_unpredictable(self.is_moving(Address(field)), Address(field), copy).prefetch();
            }
            if words > EAGER_WORDS {
                copy_rest(object, copy, words);
            }
            object.at(HEADER_WORD).write(copy.0);
        }
        copy
    }

    /// In a major collection, keeps an object alive that does not move.
    ///
    /// # Safety
    /// The object must be valid, and outside the spaces that are being emptied.
    unsafe fn mark(&mut self, object: Address) {
        // SAFETY: such an object is static, a copy, or large. The word before a static object is its node, and the
        // word before a large one is its mark.
        unsafe {
            if tables::is_static(object) {
                self.reach(object.before().read() as u32);
            } else if !self.is_copy(object) && object.before().read() == 0 {
                object.before().write(1);
                self.pending_objects.push(object);
            }
        }
    }

    /// Whether an object that is not moving is a copy that this major collection has made.
    fn is_copy(&self, object: Address) -> bool {
        self.heap.is_young(object.tagged()) || (self.heap.spare_old..self.to_old.top).contains(&object.0)
    }

    /// Evaluates a selector if its record is evaluated, so that it does not keep the record's other fields alive
    /// (Wadler, "Fixing some space leaks with a garbage collector"). Says whether it did.
    ///
    /// The selector becomes `Evaluated`, although the field may be a thunk. Only the collector sees that, because the
    /// selector is moving, and so every pointer to it is replaced by one to the field.
    ///
    /// # Safety
    /// The selector must be valid, and in a space that is being emptied.
    #[inline(never)]
    unsafe fn select(&self, selector: Address, depth: u32) -> bool {
        // SAFETY: a selector's record is reachable. Once it is evaluated, it is a constructor that has the word picked.
        unsafe {
            // While it is `Running`, `resolve` stops at this selector, so a cycle of selectors does not loop.
            selector.set_kind(Kind::Running);

            let record = self.resolve(selector.at(RECORD_WORD).read(), depth);
            if record & TAG_MASK == POINTER_TAG {
                let field = Address::of(record).at(selector.header().extra()).read();
                // A field that is a selector itself is left for `evacuate`, whose loop takes no stack.
                let field = self.resolve(field, MAX_SELECTOR_DEPTH);
                let selects_itself = field == selector.0 | THUNK_TAG;
                if !selects_itself {
                    selector.set_kind(Kind::Evaluated);
                    selector.at(OUTCOME_WORD).write(field);
                    return true;
                }
            }

            selector.set_kind(Kind::Selector);
            false
        }
    }

    /// Follows forwarding addresses and evaluated thunks from a word, without copying anything. It evaluates the
    /// selectors that it meets, unless `depth` has reached `MAX_SELECTOR_DEPTH`.
    ///
    /// # Safety
    /// The word must be reachable.
    unsafe fn resolve(&self, mut word: u64, depth: u32) -> u64 {
        while is_pointer(word) {
            let object = Address::of(word);
            // SAFETY: the word is reachable, so its object is valid unless it has a forwarding address. A copy and the
            // outcome of a thunk are reachable in turn.
            unsafe {
                if let Some(copy) = object.forwarding_address() {
                    word = copy.tagged_like(word);
                    continue;
                }
                let has_value = match object.kind() {
                    Kind::Evaluated | Kind::Shared => true,
                    Kind::Selector => {
                        depth < MAX_SELECTOR_DEPTH && self.is_moving(object) && self.select(object, depth + 1)
                    }
                    _ => false,
                };
                if !has_value {
                    break;
                }
                word = object.outcome();
            }
        }
        word
    }
}

/// Copies the words after the first `EAGER_WORDS`. It is out of line to keep the collector's inner loop small.
///
/// # Safety
/// Both addresses must have `words` words.
#[inline(never)]
unsafe fn copy_rest(from: Address, to: Address, words: u64) {
    for index in EAGER_WORDS..words {
        // SAFETY: the index is below the size of both.
        unsafe { to.at(index).write(from.at(index).read()) };
    }
}

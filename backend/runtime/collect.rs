//! The collector: Cheney's copying, in two generations. An object is promoted when it survives a second time, or when
//! an old object points to it. Promoting at once would keep the whole of a lazy stream behind its first old cell.

use crate::control::{CLEAN, Frames};
use crate::heap::{Heap, Space, heap, pointer, set_pointer};
use crate::layout::*;
use crate::object::{self, Address, RUNNING, SHARED};
use crate::system;
use alloc::vec::Vec;

const MAX_SELECTOR_DEPTH: u32 = 16;

#[derive(Clone, Copy)]
struct Range(u64, u64);

impl Range {
    fn holds(self, address: u64) -> bool {
        address.wrapping_sub(self.0) < self.1
    }
}

struct Collector<const MAJOR: bool> {
    heap: &'static mut Heap,
    /// What is being emptied.
    from_young: Range,
    from_old: Range,
    nursery: Range,
    /// Where copies go. Each `start` is the first object that is not scanned yet.
    survivors: Space,
    old: Space,
    /// For a major collection: the nodes reached, those not yet followed, and the unmoved objects not yet scanned.
    marked: Vec<bool>,
    nodes: Vec<u32>,
    unmoved: Vec<Address>,
}

/// Called with the frame pointer of the stub that a failed heap check calls.
pub extern "C" fn collect(frame: u64) {
    let heap = heap();
    let started = if heap.statistics.is_some() { system::microseconds() } else { 0 };
    let allocated = pointer() - heap.nursery_start();
    // Under stress, every so often a major collection comes early.
    heap.threshold -= if heap.stress { heap.threshold.min(1 << 18) } else { 0 };
    let major = heap.old_bytes() >= heap.threshold;
    let copied = if major { Collector::<true>::new().run(frame) } else { Collector::<false>::new().run(frame) };
    let heap = self::heap();
    heap.adapt(copied, major, crate::control::stack_depth(frame));
    set_pointer(heap.nursery_start());
    let live = heap.old_bytes();
    if let Some(statistics) = &mut heap.statistics {
        statistics.allocated += allocated;
        statistics.copied += copied;
        statistics.most_live = statistics.most_live.max(if major { live } else { 0 });
        statistics.collections[usize::from(major)] += 1;
        statistics.microseconds += system::microseconds() - started;
    }
}

impl<const MAJOR: bool> Collector<MAJOR> {
    fn new() -> Self {
        let heap = heap();
        let nursery = Range(heap.nursery_start(), pointer() - heap.nursery_start());
        let (start, end) = (heap.survivors[0].start.min(nursery.0), heap.survivors[0].top.max(pointer()));
        let empty = |start| Space { start, top: start };
        Self {
            from_young: Range(start, end - start),
            from_old: Range(heap.old[0].start, heap.old[0].used()),
            nursery,
            survivors: empty(heap.survivors[1].start),
            old: empty(if MAJOR { heap.old[1].start } else { heap.old[0].top }),
            marked: Vec::new(),
            nodes: Vec::new(),
            unmoved: Vec::new(),
            heap,
        }
    }

    /// Gives the bytes copied.
    fn run(mut self, frame: u64) -> u64 {
        let first_old = self.old.top;
        let (remembered, fresh) =
            (core::mem::take(&mut self.heap.remembered), core::mem::take(&mut self.heap.fresh_arrays));
        if !MAJOR {
            remembered.into_iter().for_each(|slot| self.update_old(slot));
            fresh.into_iter().for_each(|array| _ = self.scan::<true>(array));
            self.drain();
        }
        self.stack(frame);
        self.heap.frame = self.evacuate::<false>(self.heap.frame);
        self.drain();
        let heap = self.heap;
        heap.survivors[1].top = self.survivors.top;
        heap.survivors.swap(0, 1);
        if MAJOR {
            heap.old.swap(0, 1);
            system::release(heap.old[1].start + (4 << 20), heap.old[1].top);
            heap.large.retain_mut(|block| core::mem::take(&mut block[0]) != 0);
            heap.large_bytes = heap.large.iter().map(|block| 8 * block.len() as u64).sum();
        }
        heap.old[0].top = self.old.top;
        self.old.top - first_old + heap.survivors[0].used()
    }

    /// A frame is marked clean if neither it nor any below it points to a young object. A minor collection stops at
    /// the first such frame, and a frame that runs again loses its mark with its next call.
    fn stack(&mut self, top: u64) {
        let mut deepest_dirty = 0;
        for frame in Frames(top) {
            if !MAJOR && frame.descriptor() & CLEAN != 0 {
                break;
            }
            let (node, slots) = object::site(frame.descriptor() & !CLEAN);
            self.reach(node);
            for &slot in slots {
                let slot = frame.slot(slot);
                slot.set(0, self.evacuate::<false>(slot.get(0)));
                if self.heap.is_young(slot.get(0)) {
                    deepest_dirty = frame.0.0;
                }
            }
            frame.set_descriptor(frame.descriptor() | CLEAN);
        }
        let dirty = Frames(top).take_while(|frame| frame.0.0 <= deepest_dirty);
        dirty.for_each(|frame| frame.set_descriptor(frame.descriptor() & !CLEAN));
    }

    fn drain(&mut self) {
        loop {
            while self.old.start < self.old.top {
                self.old.start += self.scan::<true>(Address(self.old.start));
            }
            if self.survivors.start < self.survivors.top {
                self.survivors.start += self.scan::<false>(Address(self.survivors.start));
            } else if let Some(object) = self.unmoved.pop() {
                self.scan::<true>(object);
            } else if let Some(node) = self.nodes.pop() {
                let (thunk, successors) = object::node(node);
                self.unmoved.extend(thunk);
                successors.iter().for_each(|&successor| self.reach(successor));
            } else {
                return;
            }
        }
    }

    /// Static thunks are kept only while code that can still run refers to them.
    #[inline(always)]
    fn reach(&mut self, node: u32) {
        if MAJOR && node != 0 {
            self.marked.resize(self.marked.len().max(node as usize + 1), false);
            if !core::mem::replace(&mut self.marked[node as usize], true) {
                self.nodes.push(node);
            }
        }
    }

    /// Gives the object's size in bytes.
    #[inline(always)]
    fn scan<const OLD: bool>(&mut self, object: Address) -> u64 {
        if MAJOR && matches!(object.kind(), CLOSURE | THUNK) {
            self.reach(object.extra() as u32);
        }
        let (first, size) = object.extent();
        for index in first..size {
            if OLD {
                self.update_old(object.at(index));
            } else {
                object.set(index, self.evacuate::<false>(object.get(index)));
            }
        }
        8 * size
    }

    #[inline(always)]
    fn update_old(&mut self, slot: Address) {
        let word = slot.get(0);
        if word & TAG_MASK != 0 {
            let moved = self.evacuate::<true>(word);
            slot.set(0, moved);
            if self.heap.is_young(moved) {
                self.heap.remembered.push(slot);
            }
        }
    }

    #[inline(always)]
    fn is_moving(&self, address: u64) -> bool {
        self.from_young.holds(address) || MAJOR && self.from_old.holds(address)
    }

    #[inline(always)]
    fn evacuate<const PROMOTE: bool>(&mut self, mut word: u64) -> u64 {
        while word & TAG_MASK != 0 {
            let object = Address::of(word);
            if !self.is_moving(object.0) {
                if MAJOR {
                    self.mark(object);
                }
                break;
            }
            let header = object.get(0);
            if header & 1 == 0 {
                return header | word & TAG_MASK;
            }
            if matches!(header as u8, EVALUATED | SHARED) || header as u8 == SELECTOR && self.select(object, 0) {
                word = object.get(1);
                continue;
            }
            if MAJOR && header as u8 == WEAK {
                return 0;
            }
            // In a major collection everything hangs from something old, so only age decides.
            let stays_young = (MAJOR || !PROMOTE) && self.nursery.holds(object.0);
            let space = if stays_young { &mut self.survivors } else { &mut self.old };
            let (copy, size) = (Address(space.top), object.extent().1);
            space.top += 8 * size;
            // Most objects are small, and both spaces have slack, so four words are copied unasked.
            copy.set(0, header);
            for index in 1..4 {
                copy.set(index, object.get(index));
                Address(object.get(index)).prefetch();
            }
            if size > 4 {
                copy_rest(object, copy, size);
            }
            object.set(0, copy.0);
            return copy.0 | word & TAG_MASK;
        }
        word
    }

    /// The word before an object that never moves is its node if it is static, and its mark if it is large.
    fn mark(&mut self, object: Address) {
        let before = Address(object.0 - 8);
        if object::is_static(object) {
            self.reach(before.get(0) as u32);
        } else if !self.is_copy(object) && before.get(0) == 0 {
            before.set(0, 1);
            self.unmoved.push(object);
        }
    }

    fn is_copy(&self, object: Address) -> bool {
        self.heap.is_young(object.tagged()) || (self.heap.old[1].start..self.old.top).contains(&object.0)
    }

    /// Follows evaluated thunks and forwarding addresses, without copying anything.
    fn resolve(&mut self, mut word: u64, depth: u32) -> u64 {
        while word & TAG_MASK != 0 {
            let object = Address::of(word);
            let selects = |this: &mut Self| {
                depth < MAX_SELECTOR_DEPTH && this.is_moving(object.0) && this.select(object, depth + 1)
            };
            word = match object.kind() {
                kind if kind & 1 == 0 => object.get(0) | word & TAG_MASK,
                EVALUATED | SHARED => object.get(1),
                SELECTOR if selects(self) => object.get(1),
                _ => break,
            };
        }
        word
    }

    /// Turns a selector into a link to its field, if the record is evaluated (Wadler, "Fixing some space leaks with a
    /// garbage collector"). The link may lead to a thunk, but only the collector sees it.
    #[inline(never)]
    fn select(&mut self, selector: Address, depth: u32) -> bool {
        selector.set_kind(RUNNING);
        let record = self.resolve(selector.get(2), depth);
        let field = (record & TAG_MASK == POINTER_TAG).then(|| Address::of(record).get(selector.extra()));
        let field =
            field.map(|field| self.resolve(field, MAX_SELECTOR_DEPTH)).filter(|&field| field != selector.0 | THUNK_TAG);
        selector.set_kind(if field.is_some() { EVALUATED } else { SELECTOR });
        field.inspect(|&field| selector.set(1, field)).is_some()
    }
}

#[inline(never)]
fn copy_rest(from: Address, to: Address, size: u64) {
    (4..size).for_each(|index| to.set(index, from.get(index)));
}

//! Frames on the stack, and the Rust behind the stubs in stack.s.
//!
//! A frame describes itself while it makes a call that may collect. The chain of frame pointers leads from each frame
//! to its caller's:
//!
//! ```text
//!                     slot 1                ↑ higher addresses
//!                     slot 0
//!           Frame →   descriptor            the caller's stack pointer
//!                     return address
//!   frame pointer →   the caller's frame pointer
//! ```

use super::{thunk_needs_itself, update_thunk};
use crate::collect::collect;
use crate::contract::{
    BOTTOM_SITE, CATCH_SITE, CODE_WORD, DESCRIPTOR_WORD, FIRST_SLOT_WORD, HEADER_WORD, Header, INTERRUPT, Kind,
    NURSERY_END, OUTCOME_WORD, POINTER_TAG, RESULT_SITE, SUBJECT_SLOT, THUNK_FRAME, THUNK_TAG, UPDATE_SITE,
    WEAK_UPDATE_SITE, YOUNG_BITS, displacement,
};
use crate::heap::{ALLOCATION_POINTER, allocation_pointer, heap, kontra_remember};
use crate::object::{Address, is_pointer};
use crate::services::interrupts;
use crate::system::end_interrupted;
use crate::system::memory::{self, PAGE_BYTES, Region};
use core::sync::atomic::{AtomicU64, Ordering};

core::arch::global_asm!(
    include_str!("stack.s"),
    allocation_pointer = sym ALLOCATION_POINTER,
    collect = sym collect,
    finish = sym crate::finish,
    take_interrupt = sym take_interrupt,
    interrupt = const INTERRUPT,
    remember = sym kontra_remember,
    thunk_needs_itself = sym thunk_needs_itself,
    unwind = sym unwind,
    update_weak_thunk = sym update_weak_thunk,
    bottom_site = const BOTTOM_SITE,
    update_descriptor = const UPDATE_SITE | THUNK_FRAME,
    without_clean = const !CLEAN,
    result_site = const RESULT_SITE,
    nursery_end = const NURSERY_END,
    stack_end = sym STACK_END,
    throw_target = sym THROW_TARGET,
    catch_site = const CATCH_SITE,
    weak_update_site = const WEAK_UPDATE_SITE,
    running = const Kind::Running as u8,
    evaluated = const Kind::Evaluated as u8,
    shared = const Kind::Shared as u8,
    weak = const Kind::Weak as u8,
    weak_running = const Kind::WeakRunning as u8,
    thunk_tag = const THUNK_TAG,
    thunk_kind = const displacement(THUNK_TAG, HEADER_WORD),
    thunk_uniform_words = const displacement(THUNK_TAG, HEADER_WORD) + Header::UNIFORM_BYTE,
    thunk_raw_words = const displacement(THUNK_TAG, HEADER_WORD) + Header::RAW_BYTE,
    thunk_code = const displacement(THUNK_TAG, CODE_WORD),
    thunk_outcome = const displacement(THUNK_TAG, OUTCOME_WORD),
    closure_code = const displacement(POINTER_TAG, CODE_WORD),
    young_bits = const YOUNG_BITS,
);

const _: () = assert!(DESCRIPTOR_WORD == 0 && FIRST_SLOT_WORD == 1, "stack.s pushes a slot, and then a descriptor");

unsafe extern "C" {
    fn kontra_start(stack_end: u64, allocation_pointer: u64) -> !;
}

static STACK_START: AtomicU64 = AtomicU64::new(0);
/// The high end of the stack, where it starts to grow from.
static STACK_END: AtomicU64 = AtomicU64::new(0);

/// The code that `kontra_throw` goes on to.
#[unsafe(export_name = "kontra_throw_target")]
static THROW_TARGET: AtomicU64 = AtomicU64::new(0);

/// Runs compiled code on its own stack.
///
/// # Safety
/// The heap must have started, and the stack must be a mapping that nothing else uses.
pub unsafe fn run_program(stack: Region) -> ! {
    STACK_START.store(stack.start, Ordering::Relaxed);
    STACK_END.store(stack.end(), Ordering::Relaxed);
    // SAFETY: both the stack and the nursery are mapped.
    unsafe { kontra_start(stack.end(), allocation_pointer()) }
}

/// How much of the stack is in use, down to this frame pointer.
pub fn stack_bytes(frame_pointer: u64) -> u64 {
    STACK_END.load(Ordering::Relaxed) - frame_pointer
}

/// Gives back the memory of frames that have returned.
///
/// # Safety
/// Only the collector may call it, with the frame pointer of its stub.
pub unsafe fn release_unused_stack(frame_pointer: u64) {
    /// The collector's own frames take less than this.
    const COLLECTOR_BYTES: u64 = 64 << 10;

    let start = STACK_START.load(Ordering::Relaxed);
    let lowest_in_use = (frame_pointer - COLLECTOR_BYTES) / PAGE_BYTES * PAGE_BYTES;
    // SAFETY: no frame is that low. The stack's guard is larger than the margin, so the region is inside the stack.
    unsafe { memory::release(Region::between(start, lowest_in_use)) };
}

/// The bit of a descriptor by which the collector marks a frame as clean.
const CLEAN: u32 = 1 << 31;

/// A frame on the stack.
#[derive(Clone, Copy)]
pub struct Frame(Address);

impl Frame {
    pub fn address(self) -> Address {
        self.0
    }

    pub fn slot(self, number: u32) -> Address {
        self.0.at(FIRST_SLOT_WORD + u64::from(number))
    }

    /// # Safety
    /// The frame must still be in its call.
    unsafe fn descriptor(self) -> u32 {
        // SAFETY: such a frame has a descriptor, in the low half of its word.
        unsafe { self.0.at(DESCRIPTOR_WORD).read() as u32 }
    }

    /// # Safety
    /// The frame must still be in its call, and the descriptor must name the same site as the old one.
    unsafe fn set_descriptor(self, descriptor: u32) {
        // SAFETY: such a frame has a whole word for its descriptor.
        unsafe { self.0.at(DESCRIPTOR_WORD).write(descriptor.into()) }
    }

    /// # Safety
    /// The frame must still be in its call.
    pub unsafe fn site(self) -> u32 {
        // SAFETY: the caller vouches for the frame.
        unsafe { self.descriptor() & !(CLEAN | THUNK_FRAME) }
    }

    /// # Safety
    /// The frame must still be in its call.
    unsafe fn is_evaluating_thunk(self) -> bool {
        // SAFETY: the caller vouches for the frame.
        unsafe { self.descriptor() & THUNK_FRAME != 0 }
    }

    /// # Safety
    /// The frame must still be in its call.
    pub unsafe fn is_clean(self) -> bool {
        // SAFETY: the caller vouches for the frame.
        unsafe { self.descriptor() & CLEAN != 0 }
    }

    /// # Safety
    /// The frame must still be in its call. Minor collections will skip it, and all frames under it.
    pub unsafe fn mark_clean(self) {
        // SAFETY: the site stays the same.
        unsafe { self.set_descriptor(self.descriptor() | CLEAN) }
    }

    /// # Safety
    /// The frame must still be in its call.
    pub unsafe fn mark_dirty(self) {
        // SAFETY: the site stays the same.
        unsafe { self.set_descriptor(self.descriptor() & !CLEAN) }
    }
}

/// The frames from some point down to the bottom one, which is left out.
#[derive(Clone)]
pub struct Frames {
    /// The frame pointer of the function that the next frame is calling, or `None` at the bottom.
    callee: Option<Address>,
}

impl Frames {
    /// The frames of a stub's callers.
    ///
    /// # Safety
    /// This must be the frame pointer of a stub, which must not return while the iterator is in use.
    pub unsafe fn under(frame_pointer: u64) -> Self {
        Self { callee: Some(Address(frame_pointer)) }
    }
}

impl Iterator for Frames {
    type Item = Frame;

    fn next(&mut self) -> Option<Frame> {
        let callee = self.callee.take()?;
        // The caller's frame starts after the saved frame pointer and the return address.
        let frame = Frame(callee.at(2));
        // SAFETY: every function from a stub down to the bottom frame keeps a frame pointer, and is in a call.
        unsafe {
            if frame.descriptor() == BOTTOM_SITE {
                return None;
            }
            self.callee = Some(Address(callee.read()));
        }
        Some(frame)
    }
}

/// Says whether a heap check must raise `INTERRUPT`. Only one that has collected asks, so the others pay nothing.
///
/// # Safety
/// Only `kontra_collect` calls it, with its own frame pointer.
unsafe extern "C" fn take_interrupt(frame_pointer: u64) -> bool {
    if !interrupts::take_if_unmasked() {
        return false;
    }
    // SAFETY: the frames stay until this returns.
    let has_handler = unsafe { Frames::under(frame_pointer).any(|frame| frame.site() == CATCH_SITE) };
    if !has_handler {
        end_interrupted();
    }
    true
}

/// Gives a weak thunk its value, unless the collector has found the thunk dead and left 0 in its place.
///
/// # Safety
/// Only `kontra_force` calls it, with the slot of its frame and a valid word.
unsafe extern "C" fn update_weak_thunk(word: u64, value: u64) {
    if !is_pointer(word) {
        return;
    }
    let thunk = Address::of(word);
    // SAFETY: the thunk is `WeakRunning`, and has the same words in each state.
    unsafe {
        thunk.set_kind(Kind::WeakEvaluated);
        heap().store(thunk, thunk.header().weak_value_word(), value);
    }
}

/// Fails the thunks under evaluation down to the nearest `catch`, and gives the address of that one's frame, or 0 if the
/// stack has none.
///
/// # Safety
/// Only `kontra_raise` calls it, with a valid word and its own frame pointer.
unsafe extern "C" fn unwind(exception: u64, frame_pointer: u64) -> u64 {
    // SAFETY: the frames stay until this returns. One that is evaluating a thunk has that in its slot.
    unsafe {
        for frame in Frames::under(frame_pointer) {
            if frame.is_evaluating_thunk() {
                update_thunk(frame.slot(SUBJECT_SLOT).read(), Kind::Failed, exception);
            }
            match frame.site() {
                // A weak thunk has no room for the exception, and will raise it again by running again.
                WEAK_UPDATE_SITE if is_pointer(frame.slot(0).read()) => {
                    Address::of(frame.slot(0).read()).set_kind(Kind::Weak);
                }
                CATCH_SITE => return frame.address().0,
                _ => {}
            }
        }
    }
    0
}

//! Frames on the heap, and the Rust behind the stubs in heap_frames.s.
//!
//! A first-class continuation is an ordinary closure. Only `force` and `catch` make a frame,
//! which is a closure too: the thunk or the function is given it as its continuation. Each frame points to the one
//! that was on top before it, so a jump to a frame restores the chain, however often that happens.

use super::{thunk_needs_itself, update_thunk};
use crate::contract::{CATCH_SITE, CODE_WORD, Header, Kind, TAG_MASK, UPDATE_SITE, displacement};
use crate::heap::{ALLOCATION_POINTER, heap};
use crate::object::{Address, is_pointer, is_thunk};
use crate::system::{Place, stop_at};
use core::mem::offset_of;

core::arch::global_asm!(
    include_str!("heap_frames.s"),
    allocation_pointer = sym ALLOCATION_POINTER,
    transfer = sym TRANSFER,
    force = sym force,
    catch = sym catch,
    raise = sym raise,
    return_to_frame = sym return_to_frame,
    target = const offset_of!(Transfer, target),
    first = const offset_of!(Transfer, first),
    second = const offset_of!(Transfer, second),
    without_tag = const !TAG_MASK as i64,
    code = const displacement(0, CODE_WORD),
);

unsafe extern "C" {
    fn kontra_heap_return();
}

/// The tail call that a stub makes when its function returns.
#[repr(C)]
struct Transfer {
    /// A closure, or a thunk that is to start.
    target: u64,
    first: u64,
    second: u64,
}

static mut TRANSFER: Transfer = Transfer { target: 0, first: 0, second: 0 };

/// # Safety
/// The target must be valid, and its code must take these arguments.
unsafe fn set_transfer(transfer: Transfer) {
    // SAFETY: there is one thread.
    unsafe { TRANSFER = transfer }
}

/// Makes the stub jump to a closure or a thunk with one argument.
///
/// # Safety
/// The target must be valid, and its code must take this argument.
unsafe fn jump(target: u64, argument: u64) {
    // SAFETY: the caller vouches for the target, whose code ignores a second argument.
    unsafe { set_transfer(Transfer { target, first: argument, second: 0 }) }
}

// A frame's words: the code and the site are raw, and the other three are uniform.
const FRAME_HEADER: Header = Header::new(Kind::Closure, 2, 3);
const SITE_WORD: u64 = 2;
const PARENT_WORD: u64 = 3;
const CONTINUATION_WORD: u64 = 4;
const SUBJECT_WORD: u64 = 5;
const FRAME_WORDS: u64 = SUBJECT_WORD + 1;

const _: () = {
    assert!(PARENT_WORD == 1 + FRAME_HEADER.raw_words(), "the header must describe the frame");
    assert!(FRAME_WORDS == PARENT_WORD + FRAME_HEADER.uniform_words());
};

struct Frame {
    /// `UPDATE_SITE` or `CATCH_SITE`.
    site: u32,
    /// Where the value goes that is returned to the frame.
    continuation: u64,
    /// The handler of a catch frame, or the thunk of an update frame. Once that thunk has been evaluated, the
    /// collector may replace it by its value.
    subject: u64,
}

/// Puts a new frame on top, and gives its uniform word.
///
/// # Safety
/// Only the function of a stub may call it, with valid words.
unsafe fn push(frame: Frame) -> u64 {
    // SAFETY: the stub has stored the allocation pointer, and every word of the new object is set.
    unsafe {
        let heap = heap();
        let object = heap.allocate(FRAME_WORDS, FRAME_HEADER);
        object.at(CODE_WORD).write(kontra_heap_return as *const () as u64);
        object.at(SITE_WORD).write(frame.site.into());
        object.at(PARENT_WORD).write(heap.top_frame);
        object.at(CONTINUATION_WORD).write(frame.continuation);
        object.at(SUBJECT_WORD).write(frame.subject);
        heap.top_frame = object.tagged();
        heap.top_frame
    }
}

/// Reads a frame, and puts its parent on top.
///
/// # Safety
/// Only the function of a stub may call it, with a valid frame.
unsafe fn pop(frame: u64) -> Frame {
    let object = Address::of(frame);
    // SAFETY: `push` made the object, with these words.
    unsafe {
        heap().top_frame = object.at(PARENT_WORD).read();
        Frame {
            site: object.at(SITE_WORD).read() as u32,
            continuation: object.at(CONTINUATION_WORD).read(),
            subject: object.at(SUBJECT_WORD).read(),
        }
    }
}

/// `force`.
///
/// # Safety
/// Only `kontra_heap_force` calls it.
unsafe extern "C" fn force(word: u64, continuation: u64) {
    // SAFETY: inference has checked that the word is a thunk or a value, and that the continuation takes that value.
    // The code of a thunk takes a continuation for its value, which the frame is.
    unsafe {
        if !is_thunk(word) {
            jump(continuation, word);
            return;
        }
        let thunk = Address::of(word);
        match thunk.kind() {
            Kind::Evaluated => jump(continuation, thunk.outcome()),
            Kind::Failed => raise(thunk.outcome(), Place::UNKNOWN),
            Kind::Running => thunk_needs_itself(),
            // It is a `Thunk` or a `Selector`, since only `kontra_update` makes one `Shared`.
            _ => {
                thunk.set_kind(Kind::Running);
                let frame = push(Frame { site: UPDATE_SITE, continuation, subject: word });
                jump(word, frame);
            }
        }
    }
}

/// `catch`.
///
/// # Safety
/// Only `kontra_heap_catch` calls it.
unsafe extern "C" fn catch(body: u64, handler: u64, continuation: u64) {
    // SAFETY: inference has checked that the body takes a continuation, besides a token, which is not passed.
    unsafe {
        let frame = push(Frame { site: CATCH_SITE, continuation, subject: handler });
        jump(body, frame);
    }
}

/// A jump to a frame.
///
/// # Safety
/// Only `kontra_heap_return` calls it.
unsafe extern "C" fn return_to_frame(frame: u64, value: u64) {
    // SAFETY: only frames have that code. The value has the type that the frame's thunk and continuation expect.
    unsafe {
        let frame = pop(frame);
        if frame.site == UPDATE_SITE && is_thunk(frame.subject) {
            update_thunk(frame.subject, Kind::Evaluated, value);
        }
        jump(frame.continuation, value);
    }
}

/// `raise`. It fails the thunks under evaluation down to the nearest `catch`, and goes to that one's handler.
///
/// # Safety
/// Only `kontra_heap_raise` and [`force`] call it.
unsafe extern "C" fn raise(exception: u64, place: Place) {
    // SAFETY: the chain holds valid frames, and ends in an immediate. A handler takes an exception and a continuation.
    unsafe {
        while is_pointer(heap().top_frame) {
            let frame = pop(heap().top_frame);
            if frame.site == CATCH_SITE {
                set_transfer(Transfer { target: frame.subject, first: exception, second: frame.continuation });
                return;
            }
            if is_thunk(frame.subject) {
                update_thunk(frame.subject, Kind::Failed, exception);
            }
        }
    }
    stop_at(c"an exception was not caught", place)
}

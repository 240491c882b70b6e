//! Forcing, catching and raising, for frames on the stack and for frames on the heap.
//!
//! A frame on the stack describes itself. The word at its stack pointer, during a call, is the index of the call's
//! site, and its slots follow. The chain of frame pointers leads from one to the next.

use crate::heap::{POINTER, heap, kontra_remember};
use crate::layout::*;
use crate::object::{Address, FAILED, RUNNING, SHARED};
use crate::system::stop;

const BOTTOM: u32 = 0;
const UPDATE: u32 = RUNTIME_SITES[0].len() as u32;
const CATCH: u32 = UPDATE + RUNTIME_SITES[1].len() as u32;
/// The collector's mark on a descriptor.
pub const CLEAN: u32 = 1 << 31;

static mut STACK_TOP: u64 = 0;
/// Where a transfer with heap frames goes next: a closure or thunk, and two arguments.
static mut TRANSFER: [u64; 3] = [0; 3];

#[derive(Clone, Copy)]
pub struct Frame(pub Address);

impl Frame {
    pub fn descriptor(self) -> u32 {
        self.0.get(0) as u32
    }

    pub fn set_descriptor(self, descriptor: u32) {
        self.0.set(0, descriptor.into());
    }

    pub fn slot(self, index: u32) -> Address {
        self.0.at(1 + u64::from(index))
    }
}

/// The frames under the one with this frame pointer.
pub struct Frames(pub u64);

impl Iterator for Frames {
    type Item = Frame;

    fn next(&mut self) -> Option<Frame> {
        let frame = Frame(Address(self.0).at(2));
        self.0 = Address(self.0).get(0);
        (frame.descriptor() != BOTTOM).then_some(frame)
    }
}

unsafe extern "C" {
    fn kontra_start(stack: u64, allocation_pointer: u64) -> !;
    fn kontra_heap_return();
}

pub fn start(stack: u64, allocation_pointer: u64) -> ! {
    // SAFETY: there is one thread, and both the stack and the nursery are mapped.
    unsafe {
        STACK_TOP = stack;
        kontra_start(stack, allocation_pointer)
    }
}

pub fn stack_depth(frame: u64) -> u64 {
    // SAFETY: there is one thread.
    unsafe { STACK_TOP - frame }
}

core::arch::global_asm!(
    ".macro function name",
    ".globl \\name; .type \\name, @function; .p2align 4; \\name:",
    ".endm",
    // A tail call to the runtime, which says where to go next.
    ".macro trampoline name, target",
    "function \\name",
    "push rbp; mov [rip + {pointer}], r15; call \\target; mov r15, [rip + {pointer}]; pop rbp",
    "mov rdi, [rip + {transfer}]; mov rsi, [rip + {transfer} + 8]; mov rdx, [rip + {transfer} + 16]",
    "mov rax, rdi; and rax, -4; jmp [rax + 8]",
    ".size \\name, . - \\name",
    ".endm",
    //
    "function kontra_start",
    "mov rsp, rdi; mov r15, rsi; push 0; push {bottom}; call kontra_main; mov rsi, rax",
    "function kontra_halt",
    "mov [rip + {pointer}], r15; and rsp, -16; mov rdi, rsi; call {finish}",
    //
    "function kontra_force",
    "cmp byte ptr [rdi - 1], {running}; jae 3f",
    "lea rax, [rip + 5f]; cmp [rsp], rax; je 6f",
    "4: push rbp; mov rbp, rsp; push rdi; push {update}",
    "mov byte ptr [rdi - 1], {running}; call [rdi + 7]",
    "5: mov rdi, [rsp + 8]; mov byte ptr [rdi - 1], {evaluated}; mov [rdi + 7], rax",
    "mov rcx, rdi; xor rcx, r15; shr rcx, {young_bits}; jnz 2f",
    "leave; ret",
    "2: mov [rsp], rax; add rdi, 7; call {remember}; mov rax, [rsp]; leave; ret",
    // A young thunk that another forces last shares that one's frame, so a chain of them takes no stack.
    "6: mov rcx, rdi; xor rcx, r15; shr rcx, {young_bits}; jnz 4b",
    "mov rax, [rdi + 7]; mov rcx, [rsp + 16]; mov byte ptr [rdi - 1], {shared}; mov [rdi + 7], rcx; jmp rax",
    "3: je 8f; cmp byte ptr [rdi - 1], {shared}; mov rdi, [rdi + 7]; jne kontra_raise",
    "mov rax, rdi; test al, 1; jz 7f; cmp byte ptr [rdi - 1], {evaluated}; jne kontra_force; mov rax, [rdi + 7]",
    "7: ret",
    "8: push rbp; call {looped}",
    ".size kontra_force, . - kontra_force",
    //
    "function kontra_catch",
    "push rbp; mov rbp, rsp; push rbx; push r12; push r13; push r14; push rsi; push {catch}",
    "call [rdi + 6]; leave; ret",
    //
    "function kontra_raise",
    "push rbp; mov rbp, rsp; mov rbx, rdi; mov rsi, rbp; call {unwind}; mov rsi, rbx",
    "lea rsp, [rax + 8]; pop rdi; pop r14; pop r13; pop r12; pop rbx; pop rbp; jmp [rdi + 6]",
    // It keeps every register but the allocation pointer, so that a heap check costs its caller none.
    "function kontra_collect",
    "push rbp; mov rbp, rsp; sub rsp, 256",
    ".irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15; movups [rsp + 16 * \\n], xmm\\n; .endr",
    ".irp register, rax, rax, rcx, rdx, rsi, rdi, r8, r9, r10, r11; push \\register; .endr",
    "mov [rip + {pointer}], r15; mov rdi, rbp; call {collect}; mov r15, [rip + {pointer}]",
    ".irp register, r11, r10, r9, r8, rdi, rsi, rdx, rcx, rax, rax; pop \\register; .endr",
    ".irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15; movups xmm\\n, [rsp + 16 * \\n]; .endr",
    "leave; ret",
    //
    "trampoline kontra_heap_force, {heap_force}",
    "trampoline kontra_heap_catch, {heap_catch}",
    "trampoline kontra_heap_raise, {heap_raise}",
    "trampoline kontra_heap_return, {heap_return}",
    pointer = sym POINTER,
    transfer = sym TRANSFER,
    finish = sym crate::finish,
    remember = sym kontra_remember,
    collect = sym crate::collect::collect,
    looped = sym looped,
    unwind = sym unwind,
    heap_force = sym heap_force,
    heap_catch = sym heap_catch,
    heap_raise = sym heap_raise,
    heap_return = sym heap_return,
    bottom = const BOTTOM,
    update = const UPDATE,
    catch = const CATCH,
    running = const RUNNING,
    shared = const SHARED,
    evaluated = const EVALUATED,
    young_bits = const YOUNG_BITS,
);

extern "C" fn looped() -> ! {
    stop(c"a thunk needs its own value")
}

fn uncaught() -> ! {
    stop(c"an exception was not caught")
}

/// A thunk keeps the first outcome that reaches it.
fn settle(thunk: u64, kind: u8, outcome: u64) {
    let thunk = Address::of(thunk);
    if thunk.kind() == RUNNING {
        thunk.set_kind(kind);
        heap().write(thunk, 1, outcome);
    }
}

/// Fails the thunks under evaluation, up to the nearest `catch`, and gives its frame.
extern "C" fn unwind(exception: u64, top: u64) -> u64 {
    for frame in Frames(top) {
        match frame.descriptor() & !CLEAN {
            UPDATE => settle(frame.slot(0).get(0), FAILED, exception),
            CATCH => return frame.0.0,
            _ => {}
        }
    }
    uncaught()
}

fn transfer(target: u64, first: u64, second: u64) {
    // SAFETY: there is one thread.
    unsafe { TRANSFER = [target, first, second] }
}

/// A frame on the heap is a closure. After its code come its site, the frame before it, the continuation, and the thunk
/// or handler.
fn push_frame(site: u32, next: u64, subject: u64) -> u64 {
    let heap = heap();
    let frame = heap.allocate(6, header(CLOSURE, 2, 3, 0));
    let words = [kontra_heap_return as *const () as u64, site.into(), heap.frame, next, subject];
    (1..).zip(words).for_each(|(index, word)| frame.set(index, word));
    heap.frame = frame.tagged();
    heap.frame
}

/// Gives the frame's site, continuation and subject.
fn pop_frame(frame: u64) -> (u32, u64, u64) {
    let frame = Address::of(frame);
    heap().frame = frame.get(3);
    (frame.get(2) as u32, frame.get(4), frame.get(5))
}

extern "C" fn heap_force(word: u64, next: u64) {
    let thunk = Address::of(word);
    match (word & THUNK_TAG != 0).then(|| thunk.kind()) {
        None => transfer(next, word, 0),
        Some(EVALUATED) => transfer(next, thunk.get(1), 0),
        Some(FAILED) => heap_raise(thunk.get(1)),
        Some(RUNNING) => looped(),
        Some(_) => {
            thunk.set_kind(RUNNING);
            transfer(word, push_frame(UPDATE, next, word), 0);
        }
    }
}

extern "C" fn heap_catch(body: u64, handler: u64, next: u64) {
    transfer(body, push_frame(CATCH, next, handler), 0);
}

extern "C" fn heap_return(frame: u64, value: u64) {
    let (site, next, subject) = pop_frame(frame);
    if site == UPDATE && subject & THUNK_TAG != 0 {
        settle(subject, EVALUATED, value);
    }
    transfer(next, value, 0);
}

extern "C" fn heap_raise(exception: u64) {
    while heap().frame != 0 {
        match pop_frame(heap().frame) {
            (CATCH, next, handler) => return transfer(handler, exception, next),
            (_, _, thunk) if thunk & THUNK_TAG != 0 => settle(thunk, FAILED, exception),
            _ => {}
        }
    }
    uncaught()
}

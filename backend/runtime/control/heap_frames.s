# The stubs that work with frames on the heap. contract.rs gives the registers of compiled code, and
# heap_frames.rs defines the names in braces.
#
# Compiled code reaches each stub by a tail call. The stub hands its arguments to a Rust function, which may allocate,
# and which says where to go next. The stub then makes that tail call, so the stack does not grow.

.macro trampoline name, function
    .globl \name
    .type \name, @function
    .p2align 4
\name:
    push rbp
    mov rbp, rsp
    mov [rip + {allocation_pointer}], r15
    call \function
    mov r15, [rip + {allocation_pointer}]
    pop rbp

    mov rdi, [rip + {transfer} + {target}]
    mov rsi, [rip + {transfer} + {first}]
    mov rdx, [rip + {transfer} + {second}]
    mov rax, rdi                            # The target is a closure or a thunk, so its tag is not known.
    and rax, {without_tag}
    jmp [rax + {code}]
    .size \name, . - \name
.endm

#   rdi   the thunk, or a value
#   rsi   the continuation
trampoline kontra_heap_force, {force}

#   rdi   the function
#   rsi   the handler
#   rdx   the continuation
trampoline kontra_heap_catch, {catch}

# Only `kontra_raise` jumps here, once it has emptied the stack.
#
#   rdi   the exception
#   rsi   its place
trampoline kontra_heap_raise, {raise}

# The code of every frame.
#
#   rdi   the frame
#   rsi   the value that is returned to it
trampoline kontra_heap_return, {return_to_frame}

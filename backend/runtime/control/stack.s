# The stubs that work with frames on the stack. Every program starts, ends and collects through them. Only a
# bracketed program uses the rest.
#
# contract.rs gives the registers of compiled code, and stack.rs draws a frame and defines the names in braces.
# Unless a stub says otherwise, it keeps rbx, rbp and r12 to r14, and has the allocation pointer in r15.

.macro begin_stub name
    .globl \name
    .type \name, @function
    .p2align 4
\name:
.endm

.macro end_stub name
    .size \name, . - \name
.endm


# Switches to the program's own stack, and runs the program. It does not return.
#
#   rdi   the high end of the stack
#   rsi   the first allocation pointer
begin_stub kontra_start
    mov rsp, rdi
    mov r15, rsi
    push 0                                  # Padding, which aligns the stack for the call.
    push {bottom_site}
    call kontra_main
    mov rsi, rax                            # A bracketed program returns its result.
    jmp kontra_halt
end_stub kontra_start


# The code of the closure `k`, which ends the program.
#
#   rsi   the result, or NO_VALUE
begin_stub kontra_halt
    mov [rip + {allocation_pointer}], r15   # The statistics read it.
    and rsp, -16
    mov rdi, rsi
    call {finish}
end_stub kontra_halt


# Evaluates a thunk. Compiled code has dealt with values, and with thunks that are `Evaluated`.
#
#   rdi   the thunk
#   rax   on return, its value
begin_stub kontra_force
    cmp byte ptr [rdi + {thunk_kind}], {running}
    jae .Lforce_started
    lea rax, [rip + .Lforce_update]         # If we are to return there, this is another thunk's tail call.
    cmp [rsp], rax
    je .Lforce_in_tail_position

.Lforce_push_frame:
    push rbp
    mov rbp, rsp
    push rdi                                # Slot 0 of the update frame.
    push {update_site}
    mov byte ptr [rdi + {thunk_kind}], {running}
    call [rdi + {thunk_code}]

.Lforce_update:
    mov rdi, [rsp + 8]                      # The thunk may have moved.
    mov byte ptr [rdi + {thunk_kind}], {evaluated}
    mov [rdi + {thunk_outcome}], rax
    mov rcx, rdi                            # The write barrier: is the thunk young?
    xor rcx, r15
    shr rcx, {young_bits}
    jnz .Lforce_remember
    leave
    ret

.Lforce_remember:
    mov [rsp], rax                          # The value waits in the descriptor's word, since nothing collects now.
    add rdi, {thunk_outcome}
    call {remember}
    mov rax, [rsp]
    leave
    ret

    # Both thunks will have the same outcome. So this one points to the other and shares its update frame, and a
    # chain of such thunks takes no stack. An old thunk gets its own frame, because the pointer would need the barrier.
.Lforce_in_tail_position:
    mov rcx, rdi
    xor rcx, r15
    shr rcx, {young_bits}
    jnz .Lforce_push_frame
    mov rax, [rdi + {thunk_code}]
    mov rcx, [rsp + 16]                     # The other thunk, past the return address and the descriptor.
    mov byte ptr [rdi + {thunk_kind}], {shared}
    mov [rdi + {thunk_outcome}], rcx
    jmp rax

    # The thunk is `Running`, `Failed`, `Shared` or weak. The flags are still those of the comparison with `Running`.
.Lforce_started:
    je .Lforce_running
    cmp byte ptr [rdi + {thunk_kind}], {weak}
    jae .Lforce_weak
    cmp byte ptr [rdi + {thunk_kind}], {shared}
    mov rdi, [rdi + {thunk_outcome}]
    jne kontra_raise                        # It is `Failed`, so raise its exception again.

    # Force the thunk that it shares. The collector may have replaced that by its value.
    mov rax, rdi
    test al, {thunk_tag}
    jz .Lforce_return
    cmp byte ptr [rdi + {thunk_kind}], {evaluated}
    jne kontra_force
    mov rax, [rdi + {thunk_outcome}]
.Lforce_return:
    ret

    # The flags are those of the comparison with `Weak`.
.Lforce_weak:
    je .Lforce_start_weak
    cmp byte ptr [rdi + {thunk_kind}], {weak_running}
    je .Lforce_running
    movzx eax, word ptr [rdi + {thunk_raw_words}]
    movzx ecx, word ptr [rdi + {thunk_uniform_words}]
    add eax, ecx
    mov rax, [rdi + 8 * rax + {thunk_kind}] # The value is the last word.
    ret

.Lforce_start_weak:
    push rbp
    mov rbp, rsp
    push rdi                                # Slot 0 of the update frame.
    push {weak_update_site}
    mov byte ptr [rdi + {thunk_kind}], {weak_running}
    call [rdi + {thunk_code}]
    mov rdi, [rsp + 8]
    mov rsi, rax
    mov [rsp], rax                          # The value waits in the descriptor's word, since nothing collects now.
    call {update_weak_thunk}
    mov rax, [rsp]
    leave
    ret

.Lforce_running:
    push rbp                                # This aligns the stack for the call.
    call {thunk_needs_itself}
end_stub kontra_force


# Calls a function under a handler.
#
#   rdi   the function
#   rsi   the handler
#   rax   on return, the first result of either
begin_stub kontra_catch
    push rbp
    mov rbp, rsp
    push rbx                                # A raise skips the code that would restore these four.
    push r12
    push r13
    push r14
    push rsi                                # Slot 0 of the catch frame.
    push {catch_site}
    call [rdi + {closure_code}]
    leave
    ret
end_stub kontra_catch


# Pops the frames down to the nearest catch frame, and that one too. Then it jumps to the handler, which returns to
# the caller of `kontra_catch`.
#
#   rdi   the exception
begin_stub kontra_raise
    push rbp
    mov rbp, rsp
    mov rbx, rdi                            # The exception waits in rbx, which is restored below.
    mov rsi, rbp
    call {unwind}
    mov rsi, rbx
    lea rsp, [rax + 8]                      # Slot 0 of the catch frame. The pops undo the pushes of `kontra_catch`.
    pop rdi
    pop r14
    pop r13
    pop r12
    pop rbx
    pop rbp
    jmp [rdi + {closure_code}]
end_stub kontra_raise


# Collects, because a heap check has failed. It changes no register but r15, so that a heap check does not make its
# caller spill raw values. After Ctrl-C it raises an exception instead of returning.
begin_stub kontra_collect
    push rbp
    mov rbp, rsp

    # Save what a C function may change. rax goes twice, to keep the stack aligned.
    sub rsp, 16 * 16
    .irp number, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
        movups [rsp + 16 * \number], xmm\number
    .endr
    .irp register, rax, rax, rcx, rdx, rsi, rdi, r8, r9, r10, r11
        push \register
    .endr

    mov [rip + {allocation_pointer}], r15
    mov rdi, rbp
    call {collect}
    mov r15, [rip + {allocation_pointer}]
    mov rdi, rbp
    call {take_interrupt}
    test al, al
    jnz .Lcollect_interrupted

    .irp register, r11, r10, r9, r8, rdi, rsi, rdx, rcx, rax, rax
        pop \register
    .endr
    .irp number, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
        movups xmm\number, [rsp + 16 * \number]
    .endr
    leave
    ret

.Lcollect_interrupted:
    leave
    mov edi, {interrupt}
    jmp kontra_raise
end_stub kontra_collect

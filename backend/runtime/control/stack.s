# The stubs that work with frames on the stack.
#
# contract.rs gives the registers of compiled code, and stack.rs draws a frame and defines the names in braces.
# Unless a stub says otherwise, it keeps rbx, rbp and r12 to r14, and has the allocation pointer in r15.

.macro begin_stub name
    .globl \name
    .type \name, @function
    .p2align 4
\name:
    .cfi_startproc
.endm

# These two keep the frame pointer, and tell debuggers and profilers how to find the caller.
.macro enter_frame
    push rbp
    .cfi_def_cfa_offset 16
    .cfi_offset rbp, -16
    mov rbp, rsp
    in_frame
.endm

.macro leave_frame
    leave
    .cfi_def_cfa rsp, 8
    .cfi_same_value rbp
.endm

# For code that is reached with a frame, and comes after a `leave_frame`.
.macro in_frame
    .cfi_def_cfa rbp, 16
    .cfi_offset rbp, -16
.endm

# Leaves on the stack only the bottom frame, and the address to which the program would return.
.macro empty_stack
    mov rsp, [rip + {stack_end}]
    sub rsp, 24
    xor ebp, ebp
    .cfi_def_cfa rsp, 8
.endm

# Returns the value in rax in both the forms that a `force` may expect.
.macro return_value
    lea rcx, [rax + {thunk_tag}]
    ret
.endm

.macro end_stub name
    .cfi_endproc
    .size \name, . - \name
.endm


# The entry point of an executable that Kontra has linked by itself. The C library sets itself up, and calls `main`.
#
#   rdx   the dynamic loader's function to run at exit
#   rsp   the number of arguments, and then the arguments
begin_stub kontra_entry
    .cfi_undefined rip
    xor ebp, ebp
    lea rdi, [rip + main]
    mov rsi, [rsp]
    mov r9, rdx
    lea rdx, [rsp + 8]
    xor ecx, ecx                            # There is nothing more to run first, or last.
    xor r8d, r8d
    and rsp, -16
    push rdx                                # The end of the stack goes twice, to keep it aligned.
    push rdx
    call [rip + __libc_start_main@GOTPCREL]
end_stub kontra_entry


# Switches to the program's own stack, and runs the program. It does not return.
#
#   rdi   the high end of the stack
#   rsi   the first allocation pointer
begin_stub kontra_start
    .cfi_undefined rip                      # A backtrace ends here.
    xor ebp, ebp
    mov rsp, rdi
    mov r15, rsi
    push 0                                  # Padding, which aligns the stack for the call.
    push {bottom_site}
    call kontra_main
    mov rsi, rax                            # Where `k` is a local, the program returns its result.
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


# Ends the code of a thunk: it updates the subject, and returns the value to whoever forced that.
#
#   rdi   the value, or else a thunk that has to be forced for it
#   rsi   the subject
#   rax   on return, the value
#   rcx   on return, the same plus THUNK_TAG
begin_stub kontra_update
    test dil, {thunk_tag}
    jnz .Lupdate_by_thunk
.Lupdate_by_value:
    mov rax, rdi
    mov byte ptr [rsi + {thunk_kind}], {evaluated}
    mov [rsi + {thunk_outcome}], rdi
    mov rcx, rsi                            # The write barrier: is the subject young?
    xor rcx, r15
    shr rcx, {young_bits}
    jnz .Lupdate_remember
    return_value

.Lupdate_remember:
    push rax                                # This aligns the stack too.
    .cfi_adjust_cfa_offset 8
    lea rdi, [rsi + {thunk_outcome}]
    call {remember}
    pop rax
    .cfi_adjust_cfa_offset -8
    return_value

.Lupdate_by_thunk:
    mov rax, [rdi + {thunk_code}]           # The code, or the outcome.
    cmp byte ptr [rdi + {thunk_kind}], {evaluated}
    cmove rdi, rax
    je .Lupdate_by_value
    ja .Lupdate_after_force

    # Both thunks will have the same outcome. So this one points to the subject and runs in its place. An old thunk
    # gets a frame instead, because the pointer would need the barrier.
    mov rcx, rdi
    xor rcx, r15
    shr rcx, {young_bits}
    jnz .Lupdate_after_force
    mov byte ptr [rdi + {thunk_kind}], {shared}
    mov [rdi + {thunk_outcome}], rsi
    sub rdi, {thunk_tag}
    sub rsi, {thunk_tag}
    jmp rax

.Lupdate_after_force:
    enter_frame
    push rsi                                # Slot 0.
    push {update_descriptor}
    call .Lforce_to_value
    mov rdi, rax
    mov rsi, [rsp + 8]                      # The subject may have moved.
    leave_frame
    jmp .Lupdate_by_value
end_stub kontra_update


# Stands for the code of a thunk that cannot be started, and is called in the same way.
begin_stub kontra_force_started
    add rdi, {thunk_tag}
    jmp .Lforce_started
end_stub kontra_force_started


# Forces a thunk of any kind. Compiled code comes here by a tail call. The results are those of `kontra_update`.
#
#   rdi   the thunk
begin_stub kontra_force
    # If we are to return to a thunk's last call, the thunk is handed back, for `kontra_update`.
    mov eax, [rsp + 8]
    and eax, {without_clean}
    cmp eax, {update_descriptor}
    mov rax, rdi
    je .Lforce_return

.Lforce_to_value:
    mov rax, [rdi + {thunk_code}]           # The code, or the outcome.
    cmp byte ptr [rdi + {thunk_kind}], {evaluated}
    je .Lforce_return
    ja .Lforce_started
    sub rdi, {thunk_tag}
    mov rsi, rdi
    jmp rax

    # The thunk is `Running`, `Failed`, `Shared` or weak.
.Lforce_started:
    cmp byte ptr [rdi + {thunk_kind}], {running}
    je .Lforce_running
    cmp byte ptr [rdi + {thunk_kind}], {weak}
    jae .Lforce_weak
    cmp byte ptr [rdi + {thunk_kind}], {shared}
    mov rdi, [rdi + {thunk_outcome}]
    mov esi, 0                              # This keeps the flags.
    jne kontra_raise                        # It is `Failed`, so raise its exception again, from no place.

    # Force the thunk that it shares. The collector may have replaced that by its value.
    mov rax, rdi
    test al, {thunk_tag}
    jnz .Lforce_to_value
.Lforce_return:
    return_value

    # The flags are those of the comparison with `Weak`.
.Lforce_weak:
    je .Lforce_start_weak
    cmp byte ptr [rdi + {thunk_kind}], {weak_running}
    je .Lforce_running
    movzx eax, word ptr [rdi + {thunk_raw_words}]
    movzx ecx, word ptr [rdi + {thunk_uniform_words}]
    add eax, ecx
    mov rax, [rdi + 8 * rax + {thunk_kind}] # The value is the last word.
    return_value

.Lforce_start_weak:
    enter_frame
    push rdi                                # Slot 0 of the update frame.
    push {weak_update_site}
    mov byte ptr [rdi + {thunk_kind}], {weak_running}
    call [rdi + {thunk_code}]
    mov rdi, [rsp + 8]
    mov rsi, rax
    mov [rsp], rax                          # The value waits in the descriptor's word, since nothing collects now.
    call {update_weak_thunk}
    mov rax, [rsp]
    leave_frame
    return_value

.Lforce_running:
    enter_frame
    call {thunk_needs_itself}
end_stub kontra_force


# Calls a function under a handler.
#
#   rdi   the function
#   rsi   the handler
#   rax   on return, the results of either
begin_stub kontra_catch
    enter_frame
    push rbx                                # A raise skips the code that would restore these four.
    push r12
    push r13
    push r14
    push rsi                                # Slot 0 of the catch frame.
    push {catch_site}
    call [rdi + {closure_code}]
    leave_frame
    ret
end_stub kontra_catch


# Jumps to first-class code, which nothing on the stack can be returned to from.
#
#   rdi to r9             its arguments
#   kontra_throw_target   its address
begin_stub kontra_throw
    empty_stack
    jmp [rip + {throw_target}]
end_stub kontra_throw


# Pops the frames down to the nearest catch frame, and that one too. Then it jumps to the handler, which returns to
# the caller of `kontra_catch`. If the stack has no such frame, the heap may.
#
#   rdi   the exception
#   rsi   its place
begin_stub kontra_raise
    enter_frame
    mov rbx, rdi                            # Both wait in registers that are restored or abandoned below.
    mov r12, rsi
    mov rsi, rbp
    call {unwind}
    test rax, rax
    jz .Lraise_on_heap
    mov rsi, rbx
    lea rsp, [rax + 8]                      # Slot 0 of the catch frame. The pops undo the pushes of `kontra_catch`.
    pop rdi
    pop r14
    pop r13
    pop r12
    pop rbx
    pop rbp
    jmp [rdi + {closure_code}]

.Lraise_on_heap:
    mov rdi, rbx
    mov rsi, r12
    empty_stack
    jmp kontra_heap_raise
end_stub kontra_raise


# Calls an allocating routine, and then collects if the nursery is full. So the fast path of its caller needs no heap
# check.
#
#   rdi, rsi   the arguments
#   rdx        the routine
#   rax        on return, its result, which is a uniform word
begin_stub kontra_int_call
    enter_frame
    mov [rip + {allocation_pointer}], r15
    call rdx
    mov r15, [rip + {allocation_pointer}]
    test r15d, {nursery_end}
    jz .Lint_call_done
    push rax                                # Slot 0.
    push {result_site}
    call kontra_collect
    mov rax, [rsp + 8]
.Lint_call_done:
    leave_frame
    ret
end_stub kontra_int_call


# Collects, because a heap check has failed. It changes no register but r15, so that a heap check does not make its
# caller spill raw values. After Ctrl-C it raises an exception instead of returning.
begin_stub kontra_collect
    enter_frame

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
    leave_frame
    ret

.Lcollect_interrupted:
    in_frame
    leave_frame
    mov edi, {interrupt}
    xor esi, esi
    jmp kontra_raise
end_stub kontra_collect

//! The stubs through which compiled code calls C. They do the two parts of the System V ABI that it cannot do itself.
//!
//! - A variadic function reads `al` to learn how many vector registers hold arguments, and Cranelift never sets it. A
//!   declaration does not say whether its function is variadic, so every stub sets it.
//! - The arguments that have no register go on the stack, where Cranelift would put them between the stack pointer and
//!   the frame's descriptor. So compiled code leaves them in the overflow buffer, and the stub pushes them.

use crate::contract::WORD_BYTES;
use cranelift_codegen::binemit::Reloc;
use cranelift_module::{DataId, FuncId, ModuleReloc, ModuleRelocTarget};

// The instructions, in x86-64 machine code. The last four are followed by an operand of 32 bits.
const PUSH_RBP: &[u8] = &[0x55];
const MOV_RBP_RSP: &[u8] = &[0x48, 0x89, 0xe5];
const PUSH_RAX: &[u8] = &[0x50];
const LEAVE: &[u8] = &[0xc9];
const RET: &[u8] = &[0xc3];
const MOV_EAX_IMMEDIATE: &[u8] = &[0xb8];
const PUSH_FROM_MEMORY: &[u8] = &[0xff, 0x35];
const CALL_THROUGH_MEMORY: &[u8] = &[0xff, 0x15];
const JUMP_THROUGH_MEMORY: &[u8] = &[0xff, 0x25];

const OPERAND_BYTES: usize = size_of::<u32>();

/// What tells one stub from another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct CStub {
    pub(super) function: FuncId,
    /// How many arguments are in vector registers.
    pub(super) vector_registers: usize,
    /// How many arguments are at the start of the overflow buffer.
    pub(super) stack_words: usize,
}

#[derive(Default)]
pub(super) struct MachineCode {
    pub(super) bytes: Vec<u8>,
    pub(super) relocations: Vec<ModuleReloc>,
}

impl CStub {
    pub(super) fn assemble(self, overflow_buffer: DataId) -> MachineCode {
        let mut code = MachineCode::default();
        code.emit(MOV_EAX_IMMEDIATE);
        code.emit(&(self.vector_registers as u32).to_le_bytes());
        if self.stack_words == 0 {
            code.emit_relative(JUMP_THROUGH_MEMORY, Reloc::X86GOTPCRel4, self.function.into(), 0);
            return code;
        }

        // The stack is aligned to two words once rbp is pushed, and has to be so again at the call.
        code.emit(PUSH_RBP);
        code.emit(MOV_RBP_RSP);
        if !self.stack_words.is_multiple_of(2) {
            code.emit(PUSH_RAX);
        }
        for position in (0..self.stack_words as u64).rev() {
            code.emit_relative(PUSH_FROM_MEMORY, Reloc::X86PCRel4, overflow_buffer.into(), WORD_BYTES * position);
        }
        code.emit_relative(CALL_THROUGH_MEMORY, Reloc::X86GOTPCRel4, self.function.into(), 0);
        code.emit(LEAVE);
        code.emit(RET);
        code
    }
}

impl MachineCode {
    fn emit(&mut self, bytes: &[u8]) {
        self.bytes.extend(bytes);
    }

    /// Emits an instruction whose operand the linker fills in, as a distance from the end of the instruction.
    fn emit_relative(&mut self, opcode: &[u8], kind: Reloc, name: ModuleRelocTarget, byte_offset: u64) {
        self.emit(opcode);
        let addend = byte_offset as i64 - OPERAND_BYTES as i64;
        self.relocations.push(ModuleReloc { offset: self.bytes.len() as u32, kind, name, addend });
        self.emit(&[0; OPERAND_BYTES]);
    }
}

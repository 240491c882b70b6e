//! The object file while it is being made: its symbols, its static data, and the tables that the collector reads.

use super::c_stub::CStub;
use super::references::References;
use super::sites::Sites;
use super::statics::{Constant, Statics};
use super::{FUNCTION_ALIGNMENT, function_signature, word_signature};
use crate::Error;
use crate::closure::Plan;
use crate::contract::{Header, WORD_BYTES};
use cranelift_codegen::ir::Signature;
use cranelift_codegen::isa::{CallConv, OwnedTargetIsa};
use cranelift_module::{DataDescription, DataId, FuncId, Linkage, Module, default_libcall_names};
use cranelift_object::{ObjectBuilder, ObjectModule, ObjectProduct};
use kontra_cps::Var;
use rustc_hash::FxHashMap;

/// Whether the program may write to some data.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Access {
    ReadOnly,
    Writable,
}

/// What the lowering of all functions shares.
pub(super) struct Unit {
    pub(super) module: ObjectModule,
    function_ids: FxHashMap<Var, FuncId>,
    c_stub_ids: FxHashMap<CStub, FuncId>,
    pub(super) references: References,
    pub(super) sites: Sites,
    pub(super) statics: Statics,
    pub(super) statics_symbol: DataId,
    /// The buffer for the arguments and results that do not fit in registers. Each has the word at its own position.
    pub(super) overflow_symbol: DataId,
    overflow_words: usize,
}

impl Unit {
    /// Lays out the static objects and declares the functions, so that any function can refer to any of them.
    pub(super) fn new(plan: &Plan, functions: &[Var], target: OwnedTargetIsa) -> Result<Self, Error> {
        let builder = ObjectBuilder::new(target, "program", default_libcall_names()).map_err(Error::cannot_generate)?;
        let mut module = ObjectModule::new(builder);
        let statics_symbol = declare_data(&mut module, "kontra_statics", Linkage::Hidden, Access::Writable)?;
        let overflow_symbol = declare_data(&mut module, "kontra.overflow", Linkage::Local, Access::Writable)?;

        let mut function_ids = FxHashMap::default();
        for (number, &var) in functions.iter().enumerate() {
            let signature = function_signature(plan, var);
            let declared = if var == plan.program.halt() {
                module.declare_function("kontra_main", Linkage::Export, &signature)
            } else {
                // The number makes the name unique. C names have no dot, so it cannot clash with a foreign function.
                let name = format!("{}.{number}", plan.program.name(var).replace('\0', ""));
                module.declare_function(&name, Linkage::Local, &signature)
            };
            function_ids.insert(var, declared.map_err(Error::cannot_generate)?);
        }

        let references = References::new(plan);
        Ok(Self {
            module,
            function_ids,
            c_stub_ids: FxHashMap::default(),
            statics: Statics::new(plan, &references),
            references,
            sites: Sites::new(),
            statics_symbol,
            overflow_symbol,
            overflow_words: 1,
        })
    }

    /// The symbol of one of the program's functions.
    pub(super) fn function_id(&self, function: Var) -> FuncId {
        self.function_ids[&function]
    }

    /// The symbol of a function of the runtime, or of a C library.
    pub(super) fn import_function(&mut self, name: &str, signature: &Signature) -> Result<FuncId, Error> {
        self.module.declare_function(name, Linkage::Import, signature).map_err(Error::cannot_generate)
    }

    /// The symbol of a stub for a C function, which is defined when it is first asked for.
    pub(super) fn c_stub_id(&mut self, symbol: &str, stub: CStub) -> Result<FuncId, Error> {
        if let Some(&id) = self.c_stub_ids.get(&stub) {
            return Ok(id);
        }
        // The name ends in a word, so it is not that of one of the program's functions.
        let name = format!("{symbol}.{}.stub", self.c_stub_ids.len());
        let declared = self.module.declare_function(&name, Linkage::Local, &Signature::new(CallConv::SystemV));
        let id = declared.map_err(Error::cannot_generate)?;
        let code = stub.assemble(self.overflow_symbol);
        let defined = self.module.define_function_bytes(id, FUNCTION_ALIGNMENT, &code.bytes, &code.relocations);
        defined.map_err(Error::cannot_generate)?;
        self.c_stub_ids.insert(stub, id);
        Ok(id)
    }

    /// The symbol of one of the runtime's variables.
    pub(super) fn import_word(&mut self, name: &str) -> Result<DataId, Error> {
        declare_data(&mut self.module, name, Linkage::Import, Access::Writable)
    }

    /// Makes the overflow buffer at least this long.
    pub(super) fn grow_overflow(&mut self, words: usize) {
        self.overflow_words = self.overflow_words.max(words);
    }

    /// Defines the data, which is complete once every function is lowered.
    pub(super) fn finish(mut self, plan: &Plan) -> Result<ObjectProduct, Error> {
        let nodes = self.references.table(|thunk| self.statics.offset_of_thunk(thunk));
        // The header of a closure or a thunk has to hold the index of its node.
        if nodes.len() as u64 > Header::MAX_EXTRA {
            return Err(Error::cannot_generate("the program has too many references to top-level thunks"));
        }
        define_table(&mut self.module, "kontra_nodes", &nodes)?;
        define_table(&mut self.module, "kontra_sites", self.sites.table())?;

        let overflow = vec![0; WORD_BYTES as usize * self.overflow_words];
        define_data(&mut self.module, self.overflow_symbol, DataDescription::new(), overflow)?;
        self.define_statics(plan)?;
        Ok(self.module.finish())
    }

    fn define_statics(&mut self, plan: &Plan) -> Result<(), Error> {
        // As a function, `k` names the root. As a closure, its code is the runtime's, and takes itself and the result.
        let halt = self.import_function("kontra_halt", &word_signature(CallConv::Tail, 2))?;

        // The linker fills in the addresses, which are zero in the bytes.
        let mut description = DataDescription::new();
        let block = self.module.declare_data_in_data(self.statics_symbol, &mut description);
        let mut bytes = Vec::new();
        for constant in self.statics.words() {
            let position = bytes.len() as u32;
            let word = match constant {
                Constant::Word(word) => word,
                Constant::Address(offset) => {
                    description.write_data_addr(position, block, offset.into());
                    0
                }
                Constant::Code(var) => {
                    let id = if var == plan.program.halt() { halt } else { self.function_id(var) };
                    let code = self.module.declare_func_in_data(id, &mut description);
                    description.write_function_addr(position, code);
                    0
                }
            };
            bytes.extend(word.to_le_bytes());
        }
        define_data(&mut self.module, self.statics_symbol, description, bytes)
    }
}

fn declare_data(module: &mut ObjectModule, name: &str, linkage: Linkage, access: Access) -> Result<DataId, Error> {
    let is_thread_local = false;
    module.declare_data(name, linkage, access == Access::Writable, is_thread_local).map_err(Error::cannot_generate)
}

fn define_data(
    module: &mut ObjectModule,
    id: DataId,
    mut description: DataDescription,
    bytes: Vec<u8>,
) -> Result<(), Error> {
    description.define(bytes.into());
    description.set_align(WORD_BYTES);
    module.define_data(id, &description).map_err(Error::cannot_generate)
}

fn define_table(module: &mut ObjectModule, name: &str, table: &[u32]) -> Result<(), Error> {
    let id = declare_data(module, name, Linkage::Hidden, Access::ReadOnly)?;
    let bytes = table.iter().flat_map(|word| word.to_le_bytes()).collect();
    define_data(module, id, DataDescription::new(), bytes)
}

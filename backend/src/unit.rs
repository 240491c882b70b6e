//! The object file: a function for each closure and thunk, and the tables that the runtime reads.

use crate::layout::RUNTIME_SITES;
use crate::lower::{Lowering, entry_signature};
use crate::plan::{Plan, Role};
use crate::references::References;
use crate::statics::{Constant, Statics};
use crate::{Error, cache::cache, erase::erase, failed};
use cranelift_codegen::Context;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::{AbiParam, Function, Signature, types::I64};
use cranelift_codegen::isa::{self, CallConv, TargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::{DataDescription, DataId, FuncId, Linkage, Module, ModuleReloc};
use cranelift_object::{ObjectBuilder, ObjectModule};
use kontra_cps::{Program, Var};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

/// Functions go to the other cores in batches of this many, which bounds the memory that their IR takes.
const BATCH: usize = 512;

/// What [`compile`] gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Emit {
    /// An ELF object, for [`link`](crate::link).
    Object,
    /// Cranelift's IR.
    Clif,
    /// Cranelift's listing of the machine code.
    Asm,
}

pub(crate) struct Unit {
    pub(crate) module: ObjectModule,
    pub(crate) code: FxHashMap<Var, FuncId>,
    pub(crate) references: References,
    pub(crate) statics: Statics,
    pub(crate) statics_symbol: DataId,
    /// Holds the arguments and results that do not fit in registers.
    pub(crate) overflow: DataId,
    pub(crate) overflow_words: usize,
    sites: Vec<u32>,
    site_indices: FxHashMap<Vec<u32>, u32>,
}

struct Compiled {
    id: FuncId,
    bytes: Vec<u8>,
    relocations: Vec<ModuleReloc>,
    listing: String,
}

pub(crate) fn signature(convention: CallConv, parameters: usize, results: usize) -> Signature {
    let words = |count| vec![AbiParam::new(I64); count];
    Signature { params: words(parameters), returns: words(results), call_conv: convention }
}

/// Compiles a closed program that has passed inference.
pub fn compile(mut program: Program, emit: Emit, optimise: bool) -> Result<Vec<u8>, Error> {
    erase(&mut program);
    let weak = if optimise { cache(&mut program) } else { Vec::new() };
    let plan = Plan::new(&program, weak);
    let target = target(optimise)?;
    let mut unit = Unit::new(&plan, target.clone())?;
    let has_code = |&var: &Var| plan.code(var).is_some() && plan.roles[var] != Role::Label;
    let functions: Vec<_> = plan.objects.iter().copied().filter(has_code).chain([program.halt()]).collect();
    for &var in &functions {
        // C names have no dot, so these cannot clash with a foreign function.
        let name = format!("{}.{}", program.name(var).replace('\0', ""), unit.code.len());
        let (name, linkage) =
            if var == program.halt() { ("kontra_main", Linkage::Export) } else { (&*name, Linkage::Local) };
        unit.code
            .insert(var, unit.module.declare_function(name, linkage, &entry_signature(&plan, var)).map_err(failed)?);
    }
    let (mut listing, mut scratch) = (String::new(), FunctionBuilderContext::new());
    for batch in functions.chunks(BATCH) {
        let lower = |&var: &Var| {
            let mut function = Function::new();
            function.signature = entry_signature(&plan, var);
            Lowering::function(&plan, &mut unit, FunctionBuilder::new(&mut function, &mut scratch), var)?;
            Ok((unit.code[&var], function))
        };
        let lowered = batch.iter().map(lower).collect::<Result<Vec<_>, Error>>()?;
        let generate = |context: &mut Context, (id, function)| generate(context, id, function, &*target, emit);
        for Compiled { id, bytes, relocations, listing: text } in
            lowered.into_par_iter().with_max_len(4).map_init(Context::new, generate).collect::<Result<Vec<_>, _>>()?
        {
            unit.module.define_function_bytes(id, 16, &bytes, &relocations).map_err(failed)?;
            listing += &format!("; {}\n{text}\n", unit.module.declarations().get_function_decl(id).linkage_name(id));
        }
    }
    if emit == Emit::Object { unit.finish(&plan) } else { Ok(listing.into_bytes()) }
}

fn target(optimise: bool) -> Result<isa::OwnedTargetIsa, Error> {
    let mut flags = settings::builder();
    for flag in ["preserve_frame_pointers", "enable_pinned_reg", "is_pic"] {
        flags.enable(flag).map_err(failed)?;
    }
    flags.set("opt_level", if optimise { "speed" } else { "none" }).map_err(failed)?;
    flags.set("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }).map_err(failed)?;
    flags.set("unwind_info", "false").map_err(failed)?;
    isa::lookup_by_name("x86_64-unknown-linux-gnu").map_err(failed)?.finish(settings::Flags::new(flags)).map_err(failed)
}

fn generate(
    context: &mut Context,
    id: FuncId,
    function: Function,
    target: &dyn TargetIsa,
    emit: Emit,
) -> Result<Compiled, Error> {
    let clif = if emit == Emit::Clif { function.display().to_string() } else { String::new() };
    context.clear();
    context.func = function;
    context.set_disasm(emit == Emit::Asm);
    context.compile(target, &mut ControlPlane::default()).map_err(|error| failed(format!("{:?}", error.inner)))?;
    let code = context.compiled_code().expect("it has just been compiled");
    let relocations = code.buffer.relocs().iter().map(|reloc| ModuleReloc::from_mach_reloc(reloc, &context.func, id));
    Ok(Compiled {
        id,
        bytes: code.code_buffer().into(),
        relocations: relocations.collect(),
        listing: code.vcode.clone().unwrap_or(clif),
    })
}

impl Unit {
    fn new(plan: &Plan, target: isa::OwnedTargetIsa) -> Result<Self, Error> {
        let builder = ObjectBuilder::new(target, "program", cranelift_module::default_libcall_names());
        let mut module = ObjectModule::new(builder.map_err(failed)?);
        let references = References::new(plan);
        Ok(Self {
            statics: Statics::new(plan, &references),
            statics_symbol: module.declare_data("kontra_statics", Linkage::Hidden, true, false).map_err(failed)?,
            overflow: module.declare_data("kontra.overflow", Linkage::Local, true, false).map_err(failed)?,
            overflow_words: 1,
            code: FxHashMap::default(),
            sites: RUNTIME_SITES.concat(),
            site_indices: FxHashMap::default(),
            references,
            module,
        })
    }

    /// The descriptor of a frame that goes on in the code of `next`, and has these slots live.
    pub(crate) fn site(&mut self, next: Var, slots: &[u32]) -> u32 {
        let entry = [&[self.references.code(next), slots.len() as u32], slots].concat();
        *self.site_indices.entry(entry).or_insert_with_key(|entry| {
            self.sites.extend(entry);
            (self.sites.len() - entry.len()) as u32
        })
    }

    fn finish(mut self, plan: &Plan) -> Result<Vec<u8>, Error> {
        let nodes = self.references.table(|var| self.statics.offset(var));
        if nodes.len() >> 24 != 0 {
            return Err(failed("the program has too many references to top-level thunks"));
        }
        for (name, table) in [("kontra_nodes", nodes), ("kontra_sites", std::mem::take(&mut self.sites))] {
            let id = self.module.declare_data(name, Linkage::Hidden, false, false).map_err(failed)?;
            self.define(id, DataDescription::new(), table.into_iter().flat_map(u32::to_le_bytes).collect())?;
        }
        self.define(self.overflow, DataDescription::new(), vec![0; 8 * self.overflow_words])?;
        let halt = self.module.declare_function("kontra_halt", Linkage::Import, &signature(CallConv::Tail, 2, 1));
        self.code.insert(plan.program.halt(), halt.map_err(failed)?);
        let (mut data, mut bytes) = (DataDescription::new(), Vec::new());
        let block = self.module.declare_data_in_data(self.statics_symbol, &mut data);
        self.statics.words[0] = Constant::Word(8 * self.statics.words.len() as i64);
        for &word in &self.statics.words {
            match word {
                Constant::Word(_) => {}
                Constant::Address(offset) => data.write_data_addr(bytes.len() as u32, block, offset.into()),
                Constant::Code(var) => {
                    let code = self.module.declare_func_in_data(self.code[&var], &mut data);
                    data.write_function_addr(bytes.len() as u32, code);
                }
            }
            bytes.extend(if let Constant::Word(word) = word { word } else { 0 }.to_le_bytes());
        }
        self.define(self.statics_symbol, data, bytes)?;
        self.module.finish().emit().map_err(failed)
    }

    fn define(&mut self, id: DataId, mut data: DataDescription, bytes: Vec<u8>) -> Result<(), Error> {
        data.define(bytes.into());
        data.set_align(8);
        self.module.define_data(id, &data).map_err(failed)
    }
}

//! The object file: symbols, static data, and a function for each closure and thunk.

use crate::function::{Lowering, REGISTER_ARGUMENTS};
use crate::layout::{PLAIN, POINTER_TAG, header};
use crate::plan::{Plan, immediate};
use crate::{Error, failed};
use cranelift_codegen::ir::{AbiParam, Signature, types::I64};
use cranelift_codegen::isa::{self, CallConv};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::{DataDescription, DataId, FuncId, Linkage, Module};
use cranelift_object::{ObjectBuilder, ObjectModule};
use kontra_cps::{Operand, Program, Value, Var};
use rustc_hash::FxHashMap;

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
    pub(crate) data: FxHashMap<Var, DataId>,
    /// The code of the continuation that a thunk's body is given.
    pub(crate) update: FuncId,
    /// Holds the arguments that do not fit in registers.
    pub(crate) overflow: DataId,
    pub(crate) most_arguments: usize,
    emit: Emit,
    listing: String,
}

pub(crate) fn signature(convention: CallConv, parameters: usize, results: usize) -> Signature {
    let words = |count| vec![AbiParam::new(I64); count];
    Signature { params: words(parameters), returns: words(results), call_conv: convention }
}

/// Compiles a closed program that has passed inference.
pub fn compile(program: &Program, emit: Emit, optimise: bool) -> Result<Vec<u8>, Error> {
    let plan = Plan::new(program);
    let mut unit = Unit::new(emit, optimise)?;
    let mut functions = Vec::new();
    for var in std::iter::once(program.halt()).chain(plan.objects.iter().copied()) {
        // C names have no dot, so these cannot clash with a foreign function.
        let name = format!("{}.{}", program.name(var).replace('\0', ""), var.as_u32());
        if plan.statics.contains(&var) {
            let data = unit.module.declare_data(&format!("{name}.data"), Linkage::Local, false, false);
            unit.data.insert(var, data.map_err(failed)?);
        }
        let arity = match plan.values.get(&var) {
            Some(Value::Construct(..)) => continue,
            Some(Value::Continuation(..)) if plan.labels.contains(&var) => continue,
            Some(Value::Continuation(parameters, _)) => parameters.len().clamp(1, REGISTER_ARGUMENTS),
            _ => 1,
        };
        let id = unit.module.declare_function(&name, Linkage::Local, &signature(CallConv::Tail, 1 + arity, 0));
        unit.code.insert(var, id.map_err(failed)?);
        functions.push(var);
    }
    for var in functions {
        unit.function(&plan, unit.code[&var], |lowering| lowering.closure(var))?;
    }
    for var in std::iter::once(program.halt()).chain(plan.objects.iter().copied()) {
        if plan.statics.contains(&var) {
            unit.static_object(&plan, var)?;
        }
    }
    unit.function(&plan, unit.update, |lowering| lowering.update())?;
    let root = unit.module.declare_function("kontra.root", Linkage::Local, &signature(CallConv::Tail, 0, 0));
    let root = root.map_err(failed)?;
    unit.function(&plan, root, |lowering| lowering.root())?;
    let main = unit.module.declare_function("kontra_main", Linkage::Export, &signature(CallConv::SystemV, 1, 0));
    unit.function(&plan, main.map_err(failed)?, |lowering| lowering.entry_from_c(root))?;
    let mut overflow = DataDescription::new();
    overflow.define_zeroinit(8 * (unit.most_arguments + 1));
    overflow.set_align(8);
    unit.module.define_data(unit.overflow, &overflow).map_err(failed)?;
    if emit == Emit::Object { unit.module.finish().emit().map_err(failed) } else { Ok(unit.listing.into_bytes()) }
}

impl Unit {
    fn new(emit: Emit, optimise: bool) -> Result<Self, Error> {
        let mut flags = settings::builder();
        for flag in ["preserve_frame_pointers", "enable_pinned_reg", "is_pic"] {
            flags.enable(flag).map_err(failed)?;
        }
        flags.set("opt_level", if optimise { "speed" } else { "none" }).map_err(failed)?;
        let target = isa::lookup_by_name("x86_64-unknown-linux-gnu").map_err(failed)?;
        let target = target.finish(settings::Flags::new(flags)).map_err(failed)?;
        let builder = ObjectBuilder::new(target, "program", cranelift_module::default_libcall_names());
        let mut module = ObjectModule::new(builder.map_err(failed)?);
        let update = module.declare_function("kontra.update", Linkage::Local, &signature(CallConv::Tail, 2, 0));
        let overflow = module.declare_data("kontra.arguments", Linkage::Local, true, false).map_err(failed)?;
        let (code, data, listing) = Default::default();
        Ok(Self { module, code, data, update: update.map_err(failed)?, overflow, most_arguments: 0, emit, listing })
    }

    fn function(
        &mut self,
        plan: &Plan,
        id: FuncId,
        body: impl FnOnce(&mut Lowering) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut context = self.module.make_context();
        let declaration = self.module.declarations().get_function_decl(id);
        let name = declaration.linkage_name(id).into_owned();
        context.func.signature = declaration.signature.clone();
        let mut scratch = FunctionBuilderContext::new();
        let mut lowering = Lowering::new(plan, self, FunctionBuilder::new(&mut context.func, &mut scratch));
        body(&mut lowering)?;
        lowering.finish();
        if self.emit == Emit::Clif {
            self.listing += &format!("; {name}\n{}\n", context.func.display());
        }
        context.set_disasm(self.emit == Emit::Asm);
        self.module.define_function(id, &mut context).map_err(|error| failed(format!("{error:?}")))?;
        if let Some(text) = context.compiled_code().and_then(|code| code.vcode.as_ref()) {
            self.listing += &format!("{name}:\n{text}\n");
        }
        Ok(())
    }

    fn static_object(&mut self, plan: &Plan, var: Var) -> Result<(), Error> {
        let is_halt = var == plan.program.halt();
        let mut data = DataDescription::new();
        let mut words = vec![if is_halt { header(PLAIN, 1, 0, 0) } else { plan.header(var) }];
        if let Some(&code) = self.code.get(&var) {
            let code = self.module.declare_func_in_data(code, &mut data);
            data.write_function_addr(8, code);
            words.push(0);
        }
        for field in if is_halt { Vec::new() } else { plan.fields(var) } {
            if let Operand::Var(held) = field {
                let held = self.module.declare_data_in_data(self.data[&held], &mut data);
                data.write_data_addr(8 * words.len() as u32, held, POINTER_TAG as i64);
            }
            words.push(immediate(plan.program, field).unwrap_or(0) as u64);
        }
        data.define(words.into_iter().flat_map(u64::to_le_bytes).collect());
        data.set_align(8);
        self.module.define_data(self.data[&var], &data).map_err(failed)
    }
}

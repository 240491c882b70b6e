//! Turns a planned program into an object file, with Cranelift.
//!
//! `function` lowers one function at a time to Cranelift's IR, and records its symbols and data in a [`Unit`]. Meanwhile
//! the other cores make machine code from that IR.

mod c_stub;
mod function;
mod line_tables;
mod references;
mod sites;
mod statics;
mod unit;

use crate::closure::{Plan, Role};
use crate::contract::REGISTER_ARGUMENTS;
use crate::{Emit, Error, Options};
use cranelift_codegen::Context;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{AbiParam, Function, Signature};
use cranelift_codegen::isa::{self, CallConv, OwnedTargetIsa, TargetIsa};
use cranelift_codegen::settings::{self, Configurable, SetResult};
use cranelift_frontend::FunctionBuilderContext;
use cranelift_module::{FuncId, Module, ModuleReloc};
use kontra_cps::{Span, Var};
use line_tables::{LineTables, Row};
use rayon::iter::{ParallelBridge, ParallelIterator};
use std::cmp::Reverse;
use unit::Unit;

/// Functions start at a multiple of this, which is the size of a block that the processor fetches.
const FUNCTION_ALIGNMENT: u64 = 16;

/// A function in Cranelift's IR.
struct LoweredFunction {
    var: Var,
    id: FuncId,
    function: Function,
}

/// A function in machine code.
struct CompiledFunction {
    var: Var,
    id: FuncId,
    bytes: Vec<u8>,
    relocations: Vec<ModuleReloc>,
    /// It is empty unless line tables were asked for.
    rows: Vec<Row>,
    /// Its text, if a listing was asked for.
    listing: Option<String>,
}

/// Gives the object file or the listing.
pub(crate) fn lower(plan: &Plan, options: Options) -> Result<Vec<u8>, Error> {
    let emit = options.emit;
    let target = target(options)?;
    let mut functions = plan.functions();
    let mut unit = Unit::new(plan, &functions, target.clone())?;
    let mut line_tables = if options.line_tables { Some(LineTables::new(options.sources)) } else { None };

    // A large function that came last would leave the other cores idle.
    functions.sort_by_cached_key(|&var| Reverse(own_size(plan, var)));

    // Lowering adds to the unit, so it is done in order, by whichever core is free, and the object is the same on any
    // number of cores.
    let mut builder_context = FunctionBuilderContext::new();
    let mut has_failed = false;
    let lowered = functions.iter().map_while(|&var| {
        // A failure leaves the builder in the middle of a function.
        if has_failed {
            return None;
        }
        let function = function::lower(plan, options, &mut unit, &mut builder_context, var);
        has_failed = function.is_err();
        Some(function.map(|function| LoweredFunction { var, id: unit.function_id(var), function }))
    });
    let mut compiled: Vec<CompiledFunction> = lowered
        .par_bridge()
        .map_init(Context::new, |context, function| compile_function(context, function?, &*target, emit))
        .collect::<Result<_, _>>()?;
    compiled.sort_unstable_by_key(|function| function.id);

    let mut listing = String::new();
    for CompiledFunction { var, id, bytes, relocations, rows, listing: text } in compiled {
        let defined = unit.module.define_function_bytes(id, FUNCTION_ALIGNMENT, &bytes, &relocations);
        defined.map_err(Error::cannot_generate)?;
        if let Some(tables) = &mut line_tables {
            let name = if var == plan.program.halt() { "kontra_main" } else { plan.program.name(var) };
            tables.add_function(id, name, bytes.len() as u64, &rows);
        }
        if let Some(text) = text {
            let name = unit.module.declarations().get_function_decl(id).linkage_name(id);
            listing += &format!("; {name}\n{text}\n");
        }
    }

    if emit != Emit::Object {
        return Ok(listing.into_bytes());
    }
    let mut product = unit.finish(plan)?;
    if let Some(tables) = line_tables {
        tables.write(&mut product)?;
    }
    product.emit().map_err(Error::cannot_generate)
}

/// The commands of a function and its labels, without those of the functions that it defines.
fn own_size(plan: &Plan, function: Var) -> usize {
    let mut size = 0;
    let mut pending = vec![plan.body(function)];
    while let Some(id) = pending.pop() {
        size += 1;
        let command = &plan.program[id];
        let labels = command.bindings().iter().filter(|binding| plan.role(binding.var) == Role::Label);
        pending.extend(labels.map(|label| plan.body(label.var)));
        pending.extend(command.group().map(|(_, body)| body));
        pending.extend(command.arms().iter().map(|arm| arm.body));
    }
    size
}

fn target(options: Options) -> Result<OwnedTargetIsa, Error> {
    let flags = flags(options).map_err(Error::cannot_generate)?;
    let builder = isa::lookup_by_name("x86_64-unknown-linux-gnu").map_err(Error::cannot_generate)?;
    builder.finish(flags).map_err(Error::cannot_generate)
}

fn flags(options: Options) -> SetResult<settings::Flags> {
    let mut flags = settings::builder();
    // The collector and `raise` walk the stack by frame pointers, so they need no tables for unwinding.
    flags.enable("preserve_frame_pointers")?;
    flags.set("unwind_info", "false")?;
    // The pinned register is r15, the allocation pointer.
    flags.enable("enable_pinned_reg")?;
    flags.set("opt_level", if options.optimise { "speed" } else { "none" })?;
    flags.set("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" })?;
    Ok(settings::Flags::new(flags))
}

fn compile_function(
    context: &mut Context,
    lowered: LoweredFunction,
    target: &dyn TargetIsa,
    emit: Emit,
) -> Result<CompiledFunction, Error> {
    let LoweredFunction { var, id, function } = lowered;
    // Compiling rewrites the IR, so it is printed first.
    let clif = if emit == Emit::Clif { Some(function.display().to_string()) } else { None };

    context.clear();
    context.func = function;
    context.set_disasm(emit == Emit::Asm);
    if let Err(error) = context.compile(target, &mut ControlPlane::default()) {
        return Err(Error::cannot_generate(format!("{:?}", error.inner)));
    }

    let code = context.compiled_code().expect("the function has just been compiled");
    let relocations = code.buffer.relocs().iter().map(|reloc| ModuleReloc::from_mach_reloc(reloc, &context.func, id));
    let mut rows = Vec::new();
    for range in code.buffer.get_srclocs_sorted().iter().filter(|range| !range.loc.is_default()) {
        let start = range.loc.bits() as usize;
        rows.push(Row { offset: range.start, span: Span::new(start..start + 1) });
    }
    Ok(CompiledFunction {
        var,
        rows,
        id,
        bytes: code.code_buffer().to_vec(),
        relocations: relocations.collect(),
        listing: if emit == Emit::Asm { code.vcode.clone() } else { clif },
    })
}

/// The signature of a function that takes this many words, and returns one.
fn word_signature(convention: CallConv, parameters: usize) -> Signature {
    let word = AbiParam::new(I64);
    Signature { params: vec![word; parameters], returns: vec![word], call_conv: convention }
}

/// The signature of compiled code that takes and returns these numbers of words.
fn tail_signature(parameters: usize, results: usize) -> Signature {
    Signature { returns: vec![AbiParam::new(I64); results], ..word_signature(CallConv::Tail, parameters) }
}

/// The signature of one of the program's functions. The inputs that it leaves out are in the overflow buffer.
fn function_signature(plan: &Plan, function: Var) -> Signature {
    // The code of a thunk that updates itself also takes the thunk to update.
    let words = plan.inputs(function).len() + usize::from(plan.updates_itself(function));
    word_signature(CallConv::Tail, words.min(REGISTER_ARGUMENTS))
}

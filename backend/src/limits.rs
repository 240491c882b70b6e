//! What a well-typed program may say, and native code cannot do.

use crate::contract::Header;
use crate::shape::Shape;
use kontra_cps::{ConstructorId, Diagnostic, ForeignId, Program, Value};
use rustc_hash::FxHashMap;

/// The most constructors that a type may have, since a header has to hold the tag of each.
const MAX_CONSTRUCTORS: u64 = Header::MAX_EXTRA + 1;
/// The most words that may follow the header of a constructor, a closure or a thunk.
pub(crate) const MAX_OBJECT_WORDS: u64 = Header::MAX_COUNT;

/// The symbols by which compiled code and the runtime reach each other.
const INTERNAL_SYMBOLS: [&str; 22] = [
    "main",
    "kontra_allocation_pointer",
    "kontra_catch",
    "kontra_collect",
    "kontra_division_by_zero",
    "kontra_entry",
    "kontra_force",
    "kontra_force_started",
    "kontra_update",
    "kontra_halt",
    "kontra_i64_to_int",
    "kontra_main",
    "kontra_no_arm",
    "kontra_nodes",
    "kontra_print",
    "kontra_raise",
    "kontra_remember",
    "kontra_sites",
    "kontra_start",
    "kontra_statics",
    "kontra_throw",
    "kontra_throw_target",
];
/// The rest of them come in families that start with these.
const INTERNAL_PREFIXES: [&str; 5] =
    ["kontra_argument_", "kontra_array_", "kontra_bytes_", "kontra_heap_", "kontra_int_"];

pub(crate) fn is_internal_symbol(symbol: &str) -> bool {
    INTERNAL_SYMBOLS.contains(&symbol) || INTERNAL_PREFIXES.iter().any(|prefix| symbol.starts_with(prefix))
}

/// Checks that each constructor that a program builds fits an object, and that it calls no C function by one of the
/// runtime's internal names. Declarations that are not used in those ways are left alone.
pub fn check_limits(program: &Program) -> Result<(), Diagnostic> {
    // Declarations are few and almost never at fault, so most programs need no walk.
    let mut constructor_faults = FxHashMap::default();
    for (_, data) in program.data() {
        for &constructor in &data.constructors {
            if let Some(fault) = constructor_fault(program, constructor) {
                constructor_faults.insert(constructor, fault);
            }
        }
    }
    let mut foreign_faults = FxHashMap::default();
    for (function, _) in program.foreigns() {
        if let Some(fault) = foreign_fault(program, function) {
            foreign_faults.insert(function, fault);
        }
    }
    if constructor_faults.is_empty() && foreign_faults.is_empty() {
        return Ok(());
    }

    for id in program.descendants(program.root()) {
        for binding in program[id].bindings() {
            let fault = if let Value::Construct(constructor, _) = &binding.value {
                constructor_faults.remove(constructor)
            } else if let Value::Foreign(function, _) = &binding.value {
                foreign_faults.remove(function)
            } else {
                None
            };
            if let Some(message) = fault {
                return Err(Diagnostic::new(program.var_span(binding.var), message));
            }
        }
    }
    Ok(())
}

/// Why a constructor cannot be built. One that is an immediate has no header, and so no limit.
fn constructor_fault(program: &Program, id: ConstructorId) -> Option<String> {
    let Shape::Object { fields, .. } = Shape::of(program, id) else { return None };
    let constructor = &program[id];
    if u64::from(constructor.tag) >= MAX_CONSTRUCTORS {
        let name = &program[constructor.data].name;
        return Some(format!("`{name}` has more constructors than the limit of {MAX_CONSTRUCTORS}"));
    }
    if fields.len() as u64 > MAX_OBJECT_WORDS {
        return Some(format!("`{}` has more fields than the limit of {MAX_OBJECT_WORDS}", constructor.name));
    }
    None
}

/// Why a C function cannot be called. The linker would find the runtime's symbol, which the interpreter does not have.
fn foreign_fault(program: &Program, id: ForeignId) -> Option<String> {
    let symbol = &program[id].symbol;
    if !is_internal_symbol(symbol) {
        return None;
    }
    Some(format!("`{symbol}` cannot be called: Kontra's runtime keeps that name for itself"))
}

//! Dead fields: a lazy field that no `case` of a whole program reads is filled with one thunk that is never forced.
//!
//!     let d = Show(show, showList) in c
//!     ~>    let poly lazy absent(r) = case 0 of {} in let d = Show(show, absent) in c
//!
//! What was there can then go, such as the methods of a dictionary that are never called. Typing is preserved, because
//! `absent` has every lazy type.

use crate::facts::{Census, Marked, prepare};
use kontra_cps::*;
use rustc_hash::FxHashSet;

pub(crate) fn dead_fields(program: &mut Program) {
    // An unknown continuation could read anything, and only a pure program has polymorphic thunks.
    if check_closed(program).is_err() || !prepare(program) {
        return;
    }
    let (census, mut read) = (Census::of(program), FxHashSet::default());
    for &id in &census.commands {
        let Command::Case(_, arms) = &program[id] else { continue };
        for arm in arms {
            let Pattern::Constructor(constructor, fields) = &arm.pattern else { continue };
            read.extend((0..fields.len()).filter(|&at| census.uses[fields[at]] > 0).map(|at| (*constructor, at)));
        }
    }
    let (absent, mut is_used) = (program.var("absent"), false);
    for &id in &census.commands {
        let mut command = program.take(id);
        for binding in command.bindings_mut() {
            let Value::Construct(constructor, atoms) = &mut binding.value else { continue };
            for (at, (atom, field)) in atoms.iter_mut().zip(&program[*constructor].fields).enumerate() {
                if matches!(field.ty, Type::Lazy(_)) && atom.var().is_some() && !read.contains(&(*constructor, at)) {
                    (*atom, is_used) = (absent.into(), true);
                }
            }
        }
        program[id] = command;
    }
    if is_used {
        let (root, result) = (program.root(), program.new_local("r"));
        let never = program.add_near(root, Command::Case(Operand::Int(0).into(), Vec::new()));
        program.set_poly(absent, true);
        program.bind_before(root, Binding::new(absent, Value::Thunk(result, never)));
    }
}

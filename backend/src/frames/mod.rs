//! Decides which calls keep their frames on the stack (docs/runtime.md, "Control").
//!
//! In a bracketed program all do. In any other, a continuation is a local, a function that returns through the stack, or
//! *first class*: a closure that is entered with an empty stack. A transfer that passes no local is a *throw*, which
//! drops the frames of the stack, since nothing can return to them any more.
//!
//! 1. `flow` finds what may reach each unknown jump, all of which must agree on a convention.
//! 2. `demotion` starts from what looks like a local, and takes away all that a captured continuation touches.
//! 3. `bridges` lets first-class code call the functions that are left, so that being called does not demote those.

mod bridges;
mod demotion;
mod flow;
#[cfg(test)]
mod tests;

use crate::SourceMap;
use cranelift_entity::{EntityRef, EntitySet};
use kontra_cps::analysis::Brackets;
use kontra_cps::{Program, Var};

pub(crate) struct Frames {
    /// The return points, labels and return parameters, with `k` if the program ends by returning.
    pub(crate) locals: EntitySet<Var>,
    heap_functions: Vec<HeapFunction>,
}

/// A function or a thunk that is given its return point as a closure.
struct HeapFunction {
    function: Var,
    /// The first-class continuation that is the reason.
    captured: Var,
}

impl Frames {
    /// Decides for an erased program, given the brackets that it had when it was checked. It adds the bridges.
    pub(crate) fn choose(program: &mut Program, brackets: Option<&Brackets>) -> Self {
        if let Some(brackets) = brackets {
            let mut locals = EntitySet::new();
            locals.extend((0..program.variable_count()).map(Var::new).filter(|&var| brackets.is_local(var)));
            return Self { locals, heap_functions: Vec::new() };
        }
        let demotion::Division { mut frames, bridges } = demotion::divide(program);
        bridges.build(program, &mut frames.locals);
        frames
    }

    /// A line for each function that a captured continuation has put on the heap.
    pub(crate) fn listing(&self, program: &Program, sources: &SourceMap) -> String {
        let show = |var: Var| match sources.place(program.var_span(var)) {
            Some(place) => format!("`{}` at {place}", program.name(var)),
            None => format!("`{}`", program.name(var)),
        };
        let mut text = String::new();
        for &HeapFunction { function, captured } in &self.heap_functions {
            text += &format!("{} returns through the heap, because {} is captured\n", show(function), show(captured));
        }
        if text.is_empty() { "every function returns through the stack\n".into() } else { text }
    }
}

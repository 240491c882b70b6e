//! Worker/wrapper unboxing: a product that a continuation only takes apart is passed as its fields, and so is one that
//! a function always builds to return.
//!
//!     let f(p, r) = case p of { Int(n) -> … let q = Int(m) in r(q) } in …
//!     ~>    let f(n, r) = … r(m) in …
//!
//! A result changes only if those of all its tail callees change too, so that tail calls stay tail calls.
//! Typing is preserved, because each such parameter or result was already known to have the product's type.

use super::split::split;
use crate::analysis::flow::{self, Flow};
use crate::analysis::returns::{Returner, returners};
use crate::context::Context;
use crate::rewrite::reshape::{Change, Changes, Reshaping, reshape};
use cranelift_entity::SecondaryMap;
use kontra_cps::analysis::{Continuation, Occurrences, UseCounts};
use kontra_cps::{Atom, Command, ConstructorId, Operand, Pattern, Value, Var};

/// Unpacking stops at this many parameters, which registers and a little memory can pass.
const MAX_PARAMETERS: usize = 10;
/// The most fields that are returned one by one, so that they all come back in registers.
const MAX_RESULTS: usize = 4;

pub(crate) fn unbox(context: &mut Context) {
    let occurrences = Occurrences::of(context);
    let mut analysis = Analysis { context, occurrences: &occurrences, changes: Changes::new() };
    analysis.unpack_matched_parameters();
    analysis.unpack_built_parameters();
    analysis.limit_parameters();
    analysis.unpack_built_results();
    let changes = analysis.changes;
    reshape(context, &occurrences, Reshaping { changes, ..Reshaping::default() });
    split(context);
}

/// A variable that is wanted as the fields of a product.
struct Demand {
    var: Var,
    product: ConstructorId,
}

/// The place of a parameter.
#[derive(Clone, Copy)]
struct Slot<'a> {
    continuation: Continuation<'a>,
    index: usize,
}

struct Analysis<'a> {
    context: &'a Context,
    occurrences: &'a Occurrences,
    changes: Changes,
}

impl<'a> Analysis<'a> {
    /// Unpacks the parameters that are matched, or are passed to one that is, where that allocates no more.
    fn unpack_matched_parameters(&mut self) {
        // The uses that need a product whole: all but its matches, and the places where it is passed on unpacked.
        let mut whole_uses = self.occurrences.use_counts().clone();
        let mut worklist = self.matched_variables();
        for demand in &worklist {
            whole_uses.remove(demand.var);
        }
        let slots = self.slots(&mut whole_uses);

        while let Some(Demand { var: parameter, product }) = worklist.pop() {
            let Some(slot) = slots[parameter] else { continue };
            if self.changes[parameter] != Change::Keep {
                continue;
            }
            // One that is also needed whole is built again by the worker. That is no loss if it is cheap, or if the
            // callers built it only for this.
            let costs_nothing = whole_uses.get(parameter) == 0
                || self.context.is_number(product)
                || self.context.is_newtype(product)
                || self.sources(slot).all(|source| self.is_built_for_one_use(source));
            if !costs_nothing || !Change::Unpack(product).suits(self.context, slot.continuation, slot.index) {
                continue;
            }
            self.changes[parameter] = Change::Unpack(product);
            for source in self.sources(slot) {
                whole_uses.remove(source);
                worklist.push(Demand { var: source, product });
            }
        }
    }

    /// Each `case` of a variable against a product.
    fn matched_variables(&self) -> Vec<Demand> {
        let mut matched = Vec::new();
        for &id in self.occurrences.commands() {
            if let Command::Case(scrutinee, arms) = &self.context[id]
                && let Some(var) = scrutinee.var()
                && let Some(&Pattern::Constructor(product, _)) = arms.first().map(|arm| &arm.pattern)
                && self.context.is_product(product)
            {
                matched.push(Demand { var, product });
            }
        }
        matched
    }

    /// The slots of the continuations that are called. A parameter that is passed on in its own slot is not thereby
    /// needed whole, so those uses are taken from `whole_uses`.
    fn slots(&self, whole_uses: &mut UseCounts) -> SecondaryMap<Var, Option<Slot<'a>>> {
        let mut slots = SecondaryMap::new();
        for continuation in self.occurrences.continuations(self.context) {
            if self.occurrences.calls(continuation.var).is_empty() {
                continue;
            }
            for (index, &parameter) in continuation.parameters.iter().enumerate() {
                slots[parameter] = Some(Slot { continuation, index });
                for argument in self.occurrences.arguments(self.context, continuation.var, index) {
                    if argument == parameter.into() {
                        whole_uses.remove(parameter);
                    }
                }
            }
        }
        slots
    }

    /// The variables that are passed in a slot, other than its own parameter.
    fn sources(&self, slot: Slot<'a>) -> impl Iterator<Item = Var> + use<'a> {
        let parameter = slot.continuation.parameters[slot.index];
        let arguments = self.occurrences.arguments(self.context, slot.continuation.var, slot.index);
        arguments.filter_map(|argument| argument.var()).filter(move |&source| source != parameter)
    }

    fn is_built_for_one_use(&self, var: Var) -> bool {
        let definition = self.occurrences.definition(self.context, var);
        matches!(definition, Some(Value::Construct(..))) && self.occurrences.uses(var) == 1
    }

    /// Unpacks the parameters for which every caller builds the product. The worker may need it whole and build it
    /// again, so this is done only where that is cheap.
    fn unpack_built_parameters(&mut self) {
        let mut flows = Vec::new();
        for continuation in self.occurrences.continuations(self.context) {
            if self.occurrences.escapes(continuation.var) || self.context.signature(continuation.var).is_some() {
                continue;
            }
            for (index, &parameter) in continuation.parameters.iter().enumerate() {
                if self.changes[parameter] == Change::Keep && !self.context.is_local(parameter) {
                    let sources = self.occurrences.arguments(self.context, continuation.var, index).collect();
                    flows.push(Flow { var: parameter, sources });
                }
            }
        }
        for (parameter, product) in flow::solve(&flows, |source| self.cheap_product(source)) {
            self.changes[parameter] = Change::Unpack(product);
        }
    }

    /// Takes back each change that would add parameters to a continuation and leave it with more than `MAX_PARAMETERS`.
    fn limit_parameters(&mut self) {
        for continuation in self.occurrences.continuations(self.context) {
            let mut count = continuation.parameters.len();
            for &parameter in continuation.parameters {
                let Change::Unpack(product) = self.changes[parameter] else { continue };
                let unpacked_count = count + self.context[product].fields.len() - 1;
                if unpacked_count <= count.max(MAX_PARAMETERS) {
                    count = unpacked_count;
                } else {
                    self.changes[parameter] = Change::Keep;
                }
            }
        }
    }

    /// Unpacks the results that a function always builds.
    fn unpack_built_results(&mut self) {
        let mut flows = Vec::new();
        for Returner { function, mut flow, ends_in_force } in returners(self.context, self.occurrences) {
            // If one result is a cheap product, the others have its type, and the worker can take them apart on return.
            // So they are ignored, except for tail calls, whose callees must change too.
            if flow.sources.iter().any(|&source| self.cheap_product(source).is_some()) {
                let is_tail_call = |source: Atom| source.var().is_some_and(|var| self.context.is_local(var));
                flow.sources.retain(|&source| self.product(source).is_some() || is_tail_call(source));
            } else if ends_in_force {
                continue;
            }
            if self.signature_shows_result(function) {
                flows.push(flow);
            }
        }
        let is_small = |&product: &ConstructorId| self.context[product].fields.len() <= MAX_RESULTS;
        for (result, product) in flow::solve(&flows, |source| self.product(source).filter(is_small)) {
            self.changes[result] = Change::Unpack(product);
        }
    }

    /// Whether a function's signature, if it has one, gives its result as a data type, and not as a variable or a hole.
    fn signature_shows_result(&self, function: Continuation) -> bool {
        if self.context.signature(function.var).is_none() {
            return true;
        }
        let last = function.parameters.len() - 1;
        let mut constructors = self.context.data().filter_map(|(_, data)| data.constructors.first());
        constructors.any(|&constructor| Change::Unpack(constructor).suits(self.context, function, last))
    }

    /// The product that an atom is known to be, whose fields are at hand.
    fn product(&self, atom: Atom) -> Option<ConstructorId> {
        if atom.ready {
            return None;
        }
        let constructor = if let Operand::Constructor(constructor) = atom.operand {
            constructor
        } else if let Some(Value::Construct(constructor, _)) = self.occurrences.definition(self.context, atom.var()?) {
            *constructor
        } else if let Change::Unpack(constructor) = self.changes[atom.var()?] {
            constructor
        } else {
            return None;
        };
        self.context.is_product(constructor).then_some(constructor)
    }

    /// The same, if the product costs little or nothing to build again.
    fn cheap_product(&self, atom: Atom) -> Option<ConstructorId> {
        let context = self.context;
        self.product(atom)
            .filter(|&id| context.is_number(id) || context.is_newtype(id) || context[id].fields.is_empty())
    }
}

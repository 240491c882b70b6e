//! Takes away the locals that cannot be on the stack.
//!
//! Each command gives some implications between [`Fact`]s, all of which say that something is on the heap. What does
//! not follow from them is on the stack.

use super::bridges::{Bridges, Call};
use super::flow::{Class, Flow};
use super::{Frames, HeapFunction};
use cranelift_entity::EntitySet;
use kontra_cps::analysis::{Candidates, Occurrences};
use kontra_cps::{Atom, Binding, Catch, Command, CommandId, Program, Representation, Value, Var};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use std::collections::hash_map::Entry;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Fact {
    Always,
    /// This candidate is no local.
    Demoted(Var),
    /// The closures of this class are first class.
    FirstClass(Class),
    /// The thunks of this class have their update frames on the heap.
    HeapThunks(Class),
    /// The body of this continuation or thunk may throw.
    Throws(Var),
    /// Some function of this class may throw.
    SomeThrow(Class),
}

/// A jump to what may be a function, a `force` or a `catch`.
struct Site {
    command: CommandId,
    /// The innermost continuation or thunk around it.
    code: Var,
    /// What makes the callee take its continuation as a closure.
    heap_callee: Fact,
    continuation: Var,
}

pub(super) struct Division {
    pub(super) frames: Frames,
    pub(super) bridges: Bridges,
}

struct Analysis<'p> {
    program: &'p Program,
    candidates: &'p Candidates,
    occurrences: &'p Occurrences,
    flow: Flow<'p>,
    sites: Vec<Site>,
    implications: FxHashMap<Fact, Vec<Fact>>,
    /// The facts that hold, each with the first-class continuation that it follows from, if there is one.
    known: FxHashMap<Fact, Option<Var>>,
}

pub(super) fn divide(program: &Program) -> Division {
    let candidates = &Candidates::of(program);
    let mut analysis = Analysis {
        program,
        candidates,
        occurrences: &Occurrences::of(program),
        flow: Flow::of(program),
        sites: Vec::new(),
        implications: FxHashMap::default(),
        known: FxHashMap::default(),
    };
    analysis.make_first_class(program.halt());
    for &(id, code) in candidates.commands() {
        analysis.read_command(id, code);
    }

    for &var in candidates.misused() {
        analysis.conclude(Fact::Demoted(var), Some(var));
    }
    analysis.conclude(Fact::Always, None);
    analysis.demote_needless_functions();
    analysis.division()
}

/// The implications.
impl Analysis<'_> {
    fn implies(&mut self, premise: Fact, conclusion: Fact) {
        self.implications.entry(premise).or_default().push(conclusion);
    }

    fn demoted(&self, var: Var) -> Fact {
        if self.candidates.contains(var) { Fact::Demoted(var) } else { Fact::Always }
    }

    /// The fact that a continuation or a thunk has no return parameter.
    fn has_no_return(&self, parameters: &[Var]) -> Fact {
        parameters.last().map_or(Fact::Always, |&last| self.demoted(last))
    }

    /// What is returned to is a local or else first class, and is never a function.
    fn make_first_class(&mut self, var: Var) {
        let class = self.flow.class(var);
        self.implies(Fact::Always, Fact::FirstClass(class));
    }

    fn read_command(&mut self, id: CommandId, code: Var) {
        let command = &self.program[id];
        for binding in command.bindings() {
            self.read_definition(binding, code);
        }
        if let Command::Jump(target, arguments) = command {
            self.read_jump(id, code, *target, arguments);
        } else if let Command::Force(thunk, continuation) = *command {
            // A literal is no thunk. Any class that has none will do for it.
            let class = self.flow.class(thunk.var().unwrap_or(continuation));
            self.add_site(Site { command: id, code, heap_callee: Fact::HeapThunks(class), continuation });
        } else if let Some(catch) = command.as_catch() {
            self.read_catch(id, code, catch);
        }
    }

    fn read_definition(&mut self, binding: &Binding, code: Var) {
        let var = binding.var;
        let Some((parameters, _)) = binding.value.code() else { return };
        let class = self.flow.class(var);
        let has_no_return = self.has_no_return(parameters);
        if let Value::Thunk(result, _) = binding.value {
            // An update frame stays when control leaves it, so one on the stack must not be thrown past.
            self.implies(Fact::Throws(var), has_no_return);
            self.implies(has_no_return, Fact::HeapThunks(class));
            self.implies(Fact::HeapThunks(class), has_no_return);
            self.make_first_class(result);
        } else if self.candidates.contains(var) {
            self.make_first_class(var);
            self.implies(Fact::Throws(var), Fact::Throws(code));
            for &mentioned in self.candidates.mentioned_by(var) {
                self.implies(Fact::Demoted(var), Fact::Demoted(mentioned));
            }
        } else {
            // The reverse does not hold: a function in a first-class class gets a bridge.
            self.implies(has_no_return, Fact::FirstClass(class));
            self.implies(Fact::Throws(var), Fact::SomeThrow(class));
            if let Fact::Demoted(result) = has_no_return {
                self.make_first_class(result);
            }
        }
    }

    fn read_jump(&mut self, id: CommandId, code: Var, target: Var, arguments: &[Atom]) {
        if self.candidates.contains(target) {
            self.make_first_class(target);
            return self.implies(Fact::Demoted(target), Fact::Throws(code));
        }
        let class = self.flow.class(target);
        let (heap_callee, callee_throws) = match self.occurrences.continuation(self.program, target) {
            Some(callee) => (self.has_no_return(callee.parameters), Fact::Throws(target)),
            None => (Fact::FirstClass(class), Fact::SomeThrow(class)),
        };
        self.implies(callee_throws, Fact::Throws(code));

        if let Some(last) = arguments.last()
            && let Some(continuation) = last.var()
            && !last.ready
            && self.program.representation(continuation) == Representation::Word
        {
            self.sites.push(Site { command: id, code, heap_callee, continuation });
            self.implies(heap_callee, self.demoted(continuation));
            self.implies(self.demoted(continuation), Fact::Throws(code));
        } else {
            self.implies(Fact::Always, heap_callee);
            self.implies(Fact::Always, Fact::Throws(code));
        }
    }

    fn read_catch(&mut self, id: CommandId, code: Var, catch: Catch) {
        let body = self.flow.class(catch.body);
        let handler = self.flow.class(catch.handler);
        self.implies(Fact::FirstClass(body), Fact::FirstClass(handler));
        self.implies(Fact::FirstClass(handler), Fact::FirstClass(body));
        // A handler stays in force when its body throws, so its frame has to outlive the stack.
        self.implies(Fact::SomeThrow(body), Fact::FirstClass(body));
        self.implies(Fact::SomeThrow(handler), Fact::Throws(code));
        self.add_site(Site {
            command: id,
            code,
            heap_callee: Fact::FirstClass(body),
            continuation: catch.continuation,
        });
    }

    /// Adds a `force` or a `catch`.
    fn add_site(&mut self, site: Site) {
        self.make_first_class(site.continuation);
        self.implies(site.heap_callee, self.demoted(site.continuation));
        self.implies(self.demoted(site.continuation), Fact::Throws(site.code));
        self.sites.push(site);
    }
}

/// What follows from them.
impl Analysis<'_> {
    fn holds(&self, fact: Fact) -> bool {
        self.known.contains_key(&fact)
    }

    fn is_local(&self, var: Var) -> bool {
        !self.holds(self.demoted(var))
    }

    fn conclude(&mut self, fact: Fact, reason: Option<Var>) {
        let mut worklist = VecDeque::from([fact]);
        while let Some(fact) = worklist.pop_front() {
            if let Entry::Vacant(entry) = self.known.entry(fact) {
                entry.insert(reason);
                worklist.extend(self.implications.get(&fact).into_iter().flatten());
            }
        }
    }

    /// A function that is never given a local would only ever be called over a bridge, and a tail call is cheaper.
    fn demote_needless_functions(&mut self) {
        let mut given_a_local = FxHashSet::default();
        for site in &self.sites {
            if self.is_local(site.continuation) {
                given_a_local.insert(site.heap_callee);
                if let Some(catch) = self.program[site.command].as_catch() {
                    given_a_local.insert(Fact::FirstClass(self.flow.class(catch.handler)));
                }
            }
        }

        let unknown_callees = self.sites.iter().map(|site| site.heap_callee);
        let needless =
            unknown_callees.filter(|fact| matches!(fact, Fact::FirstClass(_)) && !given_a_local.contains(fact));
        for fact in Vec::from_iter(needless) {
            self.conclude(fact, None);
        }
        for function in self.occurrences.continuations(self.program) {
            let has_no_return = self.has_no_return(function.parameters);
            let is_first_class = Fact::FirstClass(self.flow.class(function.var));
            let is_needed_as_closure = given_a_local.contains(&is_first_class) && !self.holds(is_first_class);
            if !given_a_local.contains(&has_no_return) && !is_needed_as_closure {
                self.conclude(has_no_return, None);
            }
        }
    }

    fn division(mut self) -> Division {
        let program = self.program;
        let mut frames = Frames { locals: EntitySet::new(), heap_functions: Vec::new() };
        let mut bridges = Bridges::default();
        if self.is_local(program.halt()) {
            frames.locals.insert(program.halt());
        }

        // The continuations and thunks whose bodies run with frames of the program's under them.
        let mut on_stack = EntitySet::new();
        for binding in self.occurrences.commands().iter().flat_map(|&id| program[id].bindings()) {
            let var = binding.var;
            let Some((parameters, _)) = binding.value.code() else { continue };
            if self.is_local(var) {
                frames.locals.insert(var);
                if on_stack.contains(self.candidates.enclosing(var)) {
                    on_stack.insert(var);
                }
                continue;
            }
            let Fact::Demoted(result) = self.has_no_return(parameters) else { continue };
            if self.is_local(result) {
                frames.locals.insert(result);
                on_stack.insert(var);
                let is_first_class = Fact::FirstClass(self.flow.class(var));
                if self.holds(is_first_class)
                    && self.occurrences.escapes(var)
                    && matches!(binding.value, Value::Continuation(..))
                {
                    bridges.add_closure(var, self.flow.widest_jump(result));
                }
            } else if let Some(captured) = self.known[&Fact::Demoted(result)] {
                frames.heap_functions.push(HeapFunction { function: var, captured });
            }
        }

        for site in std::mem::take(&mut self.sites) {
            if !self.holds(site.heap_callee) && !self.is_local(site.continuation) {
                // A `force` may go straight to its bridge with the one value, and so has no spare words to give it.
                let is_force = matches!(program[site.command], Command::Force(..));
                let results = if is_force { 1 } else { self.flow.widest_jump(site.continuation) };
                bridges.add_call(Call { command: site.command, results, is_on_stack: on_stack.contains(site.code) });
            }
        }
        Division { frames, bridges }
    }
}

//! Finds which continuations and thunks may reach the same unknown jump or `force`.
//!
//! Variables that may hold the same value are put in one *class*, by unification (Steensgaard, "Points-to Analysis in
//! Almost Linear Time"). A thunk, a cell and an array are in the class of what they hold, since no value is two of those.

use crate::shape::is_erased;
use kontra_cps::support::unknown_variant;
use kontra_cps::{Atom, Binding, Catch, Command, ConstructorId, Operand, Pattern, Program, Value, Var};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Class(usize);

/// A way from a value to another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    /// The position counts only what is passed at run time.
    Parameter(usize),
    /// The constructor goes by its tag, since after a coercion one of another type may match it.
    Field { tag: u32, position: usize },
}

pub(super) struct Flow<'p> {
    program: &'p Program,
    /// The union-find forest. Its first nodes are the variables.
    parents: Vec<Class>,
    /// The parts of each root.
    parts: Vec<FxHashMap<Part, Class>>,
    exceptions: Class,
}

impl<'p> Flow<'p> {
    pub(super) fn of(program: &'p Program) -> Self {
        let exceptions = Class(program.variable_count());
        let parents: Vec<Class> = (0..=exceptions.0).map(Class).collect();
        let mut flow = Self { program, parts: vec![FxHashMap::default(); parents.len()], parents, exceptions };
        for id in program.descendants(program.root()) {
            flow.read_command(&program[id]);
        }
        flow
    }

    pub(super) fn class(&mut self, var: Var) -> Class {
        self.find(node(var))
    }

    /// The most words that any continuation in a variable's class is passed.
    pub(super) fn widest_jump(&mut self, var: Var) -> usize {
        let class = self.class(var);
        (0..).take_while(|&position| self.parts[class.0].contains_key(&Part::Parameter(position))).count()
    }

    fn read_command(&mut self, command: &Command) {
        match command {
            Command::Jump(target, arguments) => self.pass(*target, arguments),
            Command::Let(..) | Command::LetRec(..) => {
                for binding in command.bindings() {
                    self.read_binding(binding);
                }
            }
            Command::Case(scrutinee, arms) => {
                let Some(var) = scrutinee.var() else { return };
                for arm in arms {
                    if let Pattern::Constructor(constructor, fields) = &arm.pattern {
                        self.store(var, *constructor, &atoms(fields));
                    }
                }
            }
            Command::Force(thunk, next) => self.pass(*next, &[*thunk]),
            Command::Raise(exception) => {
                if let Some(var) = exception.var() {
                    self.unify(node(var), self.exceptions);
                }
            }
            Command::Catch(variables) => {
                let Catch { body, continuation, handler, .. } = Catch::from(*variables);
                self.pass(body, &[continuation.into()]);
                let caught = self.part(handler, Part::Parameter(0));
                self.unify(caught, self.exceptions);
                self.put(handler, Part::Parameter(1), continuation.into());
            }
            _ => unknown_variant(command),
        }
    }

    fn read_binding(&mut self, Binding { var, value, .. }: &Binding) {
        match value {
            Value::Continuation(parameters, _) => self.pass(*var, &atoms(parameters)),
            Value::Thunk(result, _) => self.pass(*result, &[(*var).into()]),
            Value::Construct(constructor, fields) => self.store(*var, *constructor, fields),
            // After erasure, only the primitives on cells and arrays are polymorphic.
            Value::Primitive(primitive, operands) => {
                let types = primitive.parameters().iter().chain([primitive.result()]);
                let variables = operands.iter().map(|operand| operand.var()).chain([Some(*var)]);
                let mut related =
                    types.zip(variables).filter(|(ty, _)| ty.variable_count() > 0).filter_map(|(_, var)| var);
                let Some(first) = related.next() else { return };
                for other in related {
                    self.unify(node(first), node(other));
                }
            }
            Value::Foreign(..) => {}
            _ => unknown_variant(value),
        }
    }

    fn pass(&mut self, continuation: Var, arguments: &[Atom]) {
        let program = self.program;
        let passed = arguments.iter().filter(|argument| !is_erased(program, argument.operand));
        for (position, &argument) in passed.enumerate() {
            self.put(continuation, Part::Parameter(position), argument);
        }
    }

    fn store(&mut self, object: Var, constructor: ConstructorId, fields: &[Atom]) {
        for (position, &field) in fields.iter().enumerate() {
            self.put(object, Part::Field { tag: self.program[constructor].tag, position }, field);
        }
    }

    fn put(&mut self, whole: Var, part: Part, atom: Atom) {
        let class = self.part(whole, part);
        if let Operand::Var(var) = atom.operand {
            self.unify(class, node(var));
        }
    }

    fn part(&mut self, whole: Var, part: Part) -> Class {
        let root = self.class(whole);
        let fresh = Class(self.parents.len());
        let class = *self.parts[root.0].entry(part).or_insert(fresh);
        if class == fresh {
            self.parents.push(fresh);
            self.parts.push(FxHashMap::default());
        }
        class
    }

    /// The root of a node. It halves the path on the way.
    fn find(&mut self, mut node: Class) -> Class {
        while self.parents[node.0] != node {
            self.parents[node.0] = self.parents[self.parents[node.0].0];
            node = self.parents[node.0];
        }
        node
    }

    /// Merges two classes, and so their parts.
    fn unify(&mut self, first: Class, second: Class) {
        let mut worklist = vec![(first, second)];
        while let Some((first, second)) = worklist.pop() {
            let mut kept = self.find(first);
            let mut merged = self.find(second);
            if kept == merged {
                continue;
            }
            // Moving the fewer parts keeps the whole nearly linear.
            if self.parts[kept.0].len() < self.parts[merged.0].len() {
                std::mem::swap(&mut kept, &mut merged);
            }
            self.parents[merged.0] = kept;
            for (part, class) in std::mem::take(&mut self.parts[merged.0]) {
                match self.parts[kept.0].entry(part) {
                    Entry::Occupied(own) => worklist.push((*own.get(), class)),
                    Entry::Vacant(absent) => _ = absent.insert(class),
                }
            }
        }
    }
}

fn node(var: Var) -> Class {
    Class(var.as_u32() as usize)
}

fn atoms(vars: &[Var]) -> Vec<Atom> {
    vars.iter().map(|&var| var.into()).collect()
}

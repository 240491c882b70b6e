//! Compares two pieces of code up to the names that they bind, for the mutants that merge code.

use kontra::ir::{Atom, Binding, Command, CommandId, Pattern, Program, Value, Var};
use std::collections::HashMap;
use std::mem::discriminant;

/// What two pieces of code of the same shape have at one place, if it is not the same.
#[derive(Clone, Copy, PartialEq)]
pub enum Difference {
    Literal,
    Variable,
    Primitive,
}

/// Whether two definitions differ in exactly these ways.
pub fn bindings_differ_by(program: &Program, left: &Binding, right: &Binding, wanted: &[Difference]) -> bool {
    let (Some((_, left_body)), Some((_, right_body))) = (left.value.code(), right.value.code()) else { return false };
    let mut comparison = Comparison::default();
    comparison.bindings(left, right) && comparison.trees(program, left_body, right_body) && comparison.found == wanted
}

/// Whether two commands differ in exactly these ways.
pub fn commands_differ_by(program: &Program, left: CommandId, right: CommandId, wanted: &[Difference]) -> bool {
    let mut comparison = Comparison::default();
    comparison.trees(program, left, right) && comparison.found == wanted
}

/// Each method tells whether its two arguments have the same shape, and records their differences.
#[derive(Default)]
struct Comparison {
    /// The variable on the right that stands for each one that is bound on the left.
    partners: HashMap<Var, Var>,
    found: Vec<Difference>,
}

impl Comparison {
    fn trees(&mut self, program: &Program, left: CommandId, right: CommandId) -> bool {
        // Commands of one shape have as many children, so the two walks stay in step.
        let mut pairs = program.descendants(left).zip(program.descendants(right));
        pairs.all(|(left, right)| self.commands(&program[left], &program[right]))
    }

    fn commands(&mut self, left: &Command, right: &Command) -> bool {
        discriminant(left) == discriminant(right)
            && self.all(left.bindings(), right.bindings(), Self::bindings)
            && self.all(left.arms(), right.arms(), |this, left, right| this.patterns(&left.pattern, &right.pattern))
            && self.all(&own_atoms(left), &own_atoms(right), Self::atoms)
    }

    fn bindings(&mut self, left: &Binding, right: &Binding) -> bool {
        self.partners.insert(left.var, right.var);
        match (&left.value, &right.value) {
            (Value::Continuation(left, _), Value::Continuation(right, _)) => self.all(left, right, Self::binders),
            (Value::Thunk(left, _), Value::Thunk(right, _)) => self.binders(left, right),
            (Value::Construct(left, _), Value::Construct(right, _)) => left == right,
            (Value::Foreign(left, _), Value::Foreign(right, _)) => left == right,
            (Value::Primitive(left, _), Value::Primitive(right, _)) => {
                if left != right {
                    self.found.push(Difference::Primitive);
                }
                true
            }
            _ => false,
        }
    }

    fn patterns(&mut self, left: &Pattern, right: &Pattern) -> bool {
        match (left, right) {
            (Pattern::Constructor(left, left_fields), Pattern::Constructor(right, right_fields)) => {
                left == right && self.all(left_fields, right_fields, Self::binders)
            }
            _ => left == right,
        }
    }

    fn binders(&mut self, left: &Var, right: &Var) -> bool {
        self.partners.insert(*left, *right);
        true
    }

    fn atoms(&mut self, left: &Atom, right: &Atom) -> bool {
        let renamed = left.substitute(|var| self.partners.get(&var).copied().unwrap_or(var).into());
        if renamed != *right {
            self.found.push(if left.var().is_some() { Difference::Variable } else { Difference::Literal });
        }
        left.ready == right.ready && discriminant(&left.operand) == discriminant(&right.operand)
    }

    fn all<T>(&mut self, left: &[T], right: &[T], compare: fn(&mut Self, &T, &T) -> bool) -> bool {
        left.len() == right.len() && left.iter().zip(right).all(|(left, right)| compare(self, left, right))
    }
}

/// All that a command uses outside its children.
fn own_atoms(command: &Command) -> Vec<Atom> {
    match command {
        Command::Jump(target, arguments) => [&[Atom::from(*target)], arguments.as_slice()].concat(),
        Command::Case(atom, _) | Command::Raise(atom) => vec![*atom],
        Command::Force(thunk, continuation) => vec![*thunk, Atom::from(*continuation)],
        Command::Catch(variables) => variables.iter().map(|&var| Atom::from(var)).collect(),
        _ => command.bindings().iter().flat_map(|binding| binding.value.atoms()).copied().collect(),
    }
}

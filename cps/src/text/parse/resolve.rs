//! Points each use of a name at its nearest binder.
//!
//! A use may come before its binder, in `let rec` and in Thielecke's notation. So each name has one free variable,
//! which stands for all its uses until the whole text is read. A walk then redirects those that turn out to be bound.

use super::cursor::Name;
use crate::analysis::scope::{Step, Walk};
use crate::ir::program::NameId;
use crate::{Atom, ConstructorId, Operand, Program, Representation, Var};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

pub(super) struct Resolver<'a> {
    /// The free variable for each name.
    by_name: FxHashMap<&'a str, Var>,
}

impl<'a> Resolver<'a> {
    pub(super) fn new(program: &Program) -> Self {
        Self { by_name: FxHashMap::from_iter([("k", program.halt())]) }
    }

    /// The variable that stands for every use of a name until [`Self::resolve`].
    pub(super) fn free_variable(&mut self, program: &mut Program, name: Name<'a>) -> Var {
        *self.by_name.entry(name.text).or_insert_with(|| program.fresh(name.text, Representation::Word, name.span))
    }

    /// A new variable, for a place where a name is bound.
    pub(super) fn binder(&mut self, program: &mut Program, name: Name<'a>, representation: Representation) -> Var {
        let free = self.free_variable(program, name);
        program.namesake(free, representation, name.span)
    }

    /// Gives each use its meaning: the nearest binder of its name, or else a constructor without fields. Any other use
    /// stays free.
    pub(super) fn resolve(self, program: &mut Program, constructors: &FxHashMap<&str, ConstructorId>) {
        // What each name means at the current point of the walk.
        let mut meanings = SecondaryMap::<NameId, Option<Meaning>>::new();
        for (name, &constructor) in constructors {
            if let Some(&free) = self.by_name.get(name)
                && program[constructor].fields.is_empty()
            {
                meanings[program.name_id(free)] = Some(Meaning::Constant(constructor));
            }
        }
        drop(self);

        // What the name of each binder in scope means again when that scope ends, the innermost last.
        let mut shadowed = Vec::new();
        let mut walk = Walk::new(program);
        while let Some(step) = walk.next(program) {
            match step {
                Step::Enter(binder) => {
                    shadowed.push(meanings[program.name_id(binder)].replace(Meaning::Binder(binder)));
                }
                Step::Leave(binder) => {
                    meanings[program.name_id(binder)] = shadowed.pop().expect("a scope ends after it starts");
                }
                Step::Uses(id) => {
                    let mut command = program.take(id);
                    command.substitute(|free| match meanings[program.name_id(free)] {
                        Some(Meaning::Binder(binder)) => Atom::from(binder),
                        Some(Meaning::Constant(constructor)) => Atom::from(Operand::Constructor(constructor)),
                        None => Atom::from(free),
                    });
                    program[id] = command;
                }
            }
        }
    }
}

#[derive(Clone, Copy)]
enum Meaning {
    Binder(Var),
    /// A constructor without fields.
    Constant(ConstructorId),
}

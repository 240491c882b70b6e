//! Points each use of a name at its nearest binder.
//!
//! A use may come before its binder, in `let rec` and in Thielecke's notation. So each name has one free variable,
//! which stands for all its uses until the whole text is read. A walk then redirects those that turn out to be bound.

use super::cursor::Name;
use crate::analysis::scope::{Step, Walk};
use crate::{Atom, ConstructorId, Operand, Program, Representation, Var};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

pub(super) struct Resolver<'a> {
    /// The free variable for each name.
    by_name: FxHashMap<&'a str, Var>,
    /// For each binder, the free variable for its name.
    by_binder: SecondaryMap<Var, Var>,
}

impl<'a> Resolver<'a> {
    pub(super) fn new(program: &Program) -> Self {
        let halt = program.halt();
        Self { by_name: FxHashMap::from_iter([("k", halt)]), by_binder: SecondaryMap::with_default(halt) }
    }

    /// The variable that stands for every use of a name until [`Self::resolve`].
    pub(super) fn free_variable(&mut self, program: &mut Program, name: Name<'a>) -> Var {
        *self.by_name.entry(name.text).or_insert_with(|| program.fresh(name.text, Representation::Word, name.span))
    }

    /// A new variable, for a place where a name is bound.
    pub(super) fn binder(&mut self, program: &mut Program, name: Name<'a>, representation: Representation) -> Var {
        let free = self.free_variable(program, name);
        let binder = program.namesake(free, representation, name.span);
        self.by_binder[binder] = free;
        binder
    }

    /// Gives each use its meaning: the nearest binder of its name, or else a constructor without fields. Any other use
    /// stays free.
    pub(super) fn resolve(self, program: &mut Program, constructors: &FxHashMap<&str, ConstructorId>) {
        // What each name means at the current point of the walk, by the name's free variable.
        let mut meanings = SecondaryMap::<Var, Option<Meaning>>::new();
        for (name, &constructor) in constructors {
            if let Some(&free) = self.by_name.get(name)
                && program[constructor].fields.is_empty()
            {
                meanings[free] = Some(Meaning::Constant(constructor));
            }
        }

        // What each binder's name means again when the binder's scope ends.
        let mut shadowed = SecondaryMap::<Var, Option<Meaning>>::new();
        let mut walk = Walk::new(program);
        while let Some(step) = walk.next(program) {
            match step {
                Step::Enter(binder) => {
                    let free = self.by_binder[binder];
                    shadowed[binder] = meanings[free];
                    meanings[free] = Some(Meaning::Binder(binder));
                }
                Step::Leave(binder) => meanings[self.by_binder[binder]] = shadowed[binder],
                Step::Uses(id) => program[id].substitute(|free| match meanings[free] {
                    Some(Meaning::Binder(binder)) => Atom::from(binder),
                    Some(Meaning::Constant(constructor)) => Atom::from(Operand::Constructor(constructor)),
                    None => Atom::from(free),
                }),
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

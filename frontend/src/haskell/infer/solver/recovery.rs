//! Keeps an error in one binding from causing others where the binding is used.
//!
//! A binding that fails is given every type, so its uses cannot clash. But neither do they settle the unknowns that its
//! true type would have settled, and the constraints on those would be defaulted or reported as ambiguous.

use super::{Checkpoint, Solver, Wanted};
use crate::haskell::infer::classes::ClassEnv;
use crate::haskell::infer::context::Context;
use crate::unify::Ty;
use rustc_hash::FxHashSet;

impl<'a> Solver<'a> {
    /// Records the type of a use of a variable whose scheme is unreliable.
    pub(crate) fn note_unreliable_use(&mut self, ty: Ty) {
        self.unreliable_uses.push(ty);
    }

    /// It grows with each such use, and starts again at each top-level binding.
    pub(crate) fn unreliable_use_count(&self) -> usize {
        self.unreliable_uses.len()
    }

    /// Drops the constraints that the true types of those uses might have solved. An error has been reported, so their
    /// dictionaries are never needed.
    pub(super) fn excuse_unreliable(&mut self, cx: &Context<'_, 'a>, classes: &ClassEnv, start: Checkpoint) {
        let mut types = std::mem::take(&mut self.unreliable_uses);
        // A constraint might have settled its other unknowns in turn, through a functional dependency.
        while !types.is_empty() {
            debug_assert!(cx.tables.has_errors());
            let unsettled: FxHashSet<_> = cx.types.unknowns(&types).into_iter().collect();
            let is_excused = |wanted: &mut Wanted| {
                let unknowns = cx.types.unknowns(&[wanted.constraint]);
                unknowns.iter().any(|unknown| unsettled.contains(unknown))
                    && !classes.is_hopeless(cx, wanted.constraint)
            };
            types = self.wanted.extract_if(start.0.., is_excused).map(|wanted| wanted.constraint).collect();
        }
    }
}

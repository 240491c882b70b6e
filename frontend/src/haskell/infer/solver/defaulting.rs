//! Finishes the constraints that are left at the top level.

use super::{Checkpoint, Solver};
use crate::haskell::core::Checked;
use crate::haskell::infer::classes::ClassEnv;
use crate::haskell::infer::context::Context;
use crate::haskell::syntax::Extension;
use crate::unify::{Level, Ty};
use kontra_cps::Diagnostic;
use rustc_hash::FxHashMap;

/// The classes that are enough for a default under `ExtendedDefaultRules`, besides the numeric ones.
const INTERACTIVE_CLASSES: [&str; 5] = ["Show", "Eq", "Ord", "Foldable", "Traversable"];

/// The level of the unknowns that the monomorphism restriction leaves to the whole module.
const MODULE_LEVEL: Level = 0;

impl<'a> Solver<'a> {
    /// Solves what a top-level binding wants. It keeps only the constraints that wait for an unknown of the module.
    pub(crate) fn finish_binding(
        &mut self,
        cx: &mut Context<'_, 'a>,
        classes: &ClassEnv,
        start: Checkpoint,
    ) -> Checked {
        self.finish(cx, classes, start, MODULE_LEVEL + 1)
    }

    /// Solves all that is left when a module has been checked.
    pub(crate) fn finish_module(mut self, cx: &mut Context<'_, 'a>, classes: &ClassEnv) -> Checked {
        cx.types.reset_steps();
        self.finish(cx, classes, Checkpoint(0), MODULE_LEVEL)
    }

    /// Solves constraints by any means. It may choose a type for each unknown whose level is `level` or deeper.
    fn finish(&mut self, cx: &mut Context<'_, 'a>, classes: &ClassEnv, start: Checkpoint, level: Level) -> Checked {
        loop {
            self.simplify(cx, classes, start)?;
            self.excuse_unreliable(cx, classes, start);
            let has_learnt =
                self.resolve_overloads(cx, classes, start, level)? || self.apply_defaults(cx, classes, start, level);
            if !has_learnt {
                break;
            }
        }

        // A missing instance is the likelier cause, so it is reported before an ambiguity.
        let stuck: Vec<_> = self.wanted[start.0..].iter().filter(|own| !own.waits_outside(cx.types, level)).collect();
        // Among those, a value that is used as a number is nearer to the slip than what is then done with the result.
        let hopeless = stuck.iter().filter(|wanted| classes.is_hopeless(cx, wanted.constraint));
        if let Some(missing) = hopeless.min_by_key(|wanted| !cx.is_numeric(wanted.constraint)) {
            return Err(classes.no_instance(cx, missing.constraint, missing.span));
        }
        for whole in stuck.iter().filter(|wanted| cx.is_named(wanted.constraint, "Integral")) {
            if let Some(fraction) = stuck.iter().find(|other| needs_fractions(cx, other.constraint, whole.constraint)) {
                return Err(Diagnostic::new(fraction.span, "this needs a fraction, but the same number must be whole")
                    .label(whole.span, "this needs a whole number")
                    .note("convert with `fromIntegral` or `round`, or divide with `div`"));
            }
        }
        if let Some(ambiguous) = stuck.first() {
            let shown = cx.printer().show(ambiguous.constraint);
            let message = format!("the type here is ambiguous: nothing says which `{shown}` is meant");
            return Err(Diagnostic::new(ambiguous.span, message).note("give the type with `::`"));
        }
        Ok(())
    }

    /// Gives a default type to each unknown that may have one. Tells whether there was any.
    pub(super) fn apply_defaults(&self, cx: &mut Context, classes: &ClassEnv, start: Checkpoint, level: Level) -> bool {
        let mut unknowns = Vec::new();
        let mut constraints_on = FxHashMap::<Ty, Vec<Ty>>::default();
        for constraint in self.constraints_since(start) {
            for unknown in cx.types.unknowns_from(&[constraint], level) {
                let constraints = constraints_on.entry(unknown).or_default();
                if constraints.is_empty() {
                    unknowns.push(unknown);
                }
                constraints.push(constraint);
            }
        }

        let standard = standard_defaults(cx);
        let candidates = classes.default_types(cx.module()).unwrap_or(&standard);
        let mark = cx.types.mark();
        for unknown in unknowns {
            let constraints = &constraints_on[&unknown];
            if is_defaultable(cx, constraints) {
                choose_default(cx, classes, unknown, constraints, candidates);
            }
        }
        cx.types.mark() != mark
    }
}

/// Whether a constraint asks for fractions in the type that `other` is about.
fn needs_fractions(cx: &Context, constraint: Ty, other: Ty) -> bool {
    ["Fractional", "Floating", "RealFrac"].iter().any(|class| cx.is_named(constraint, class))
        && cx.types.same(cx.types.arguments(constraint)[0], cx.types.arguments(other)[0])
}

/// The candidates in a module that has no `default` declaration.
fn standard_defaults(cx: &mut Context) -> Vec<Ty> {
    let mut candidates = Vec::new();
    if cx.has(Extension::ExtendedDefaultRules) {
        candidates.extend([cx.known("()", &[]), cx.known("[]", &[])]);
    }
    candidates.extend([cx.known("Integer", &[]), cx.known("Double", &[])]);
    if cx.has(Extension::OverloadedStrings) {
        let character = cx.known("Char", &[]);
        candidates.push(cx.known("[]", &[character]));
    }
    candidates
}

/// The Report's rule: the classes on an unknown are all the library's, and one is numeric. Overloaded names may be
/// among them too. Under `OverloadedStrings`, `IsString` counts as numeric. The extended rules take any other classes.
fn is_defaultable(cx: &Context, constraints: &[Ty]) -> bool {
    let is_extended = cx.has(Extension::ExtendedDefaultRules);
    let mut has_default = false;
    for &constraint in constraints {
        let class = cx.types.class_of(constraint);
        if !is_extended && !cx.tables.is_library_type(class) && !cx.tables.is_overloaded(class) {
            return false;
        }
        let name = cx.tables.known_name(class);
        has_default |= cx.is_numeric(constraint)
            || (name == "IsString" && cx.has(Extension::OverloadedStrings))
            || (is_extended && INTERACTIVE_CLASSES.contains(&name));
    }
    has_default
}

/// Solves an unknown with the first candidate under which its constraints may hold, if there is one.
fn choose_default(cx: &mut Context, classes: &ClassEnv, unknown: Ty, constraints: &[Ty], candidates: &[Ty]) {
    for &candidate in candidates {
        let mark = cx.types.mark();
        if cx.try_unify(unknown, candidate) && constraints.iter().all(|&constraint| classes.may_hold(cx, constraint)) {
            return;
        }
        cx.types.undo(mark);
    }
}

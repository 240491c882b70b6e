//! Chooses the instance for a constraint, also where several fit.

use super::implicit::implicit_instance;
use super::{ClassEnv, typeable};
use crate::haskell::core::{Checked, InstanceId, Scheme};
use crate::haskell::infer::context::Context;
use crate::unify::{Node, Substitution, Ty};
use kontra_cps::{Diagnostic, Span};

/// An instance that solves a constraint.
pub(crate) struct InstanceMatch {
    pub(crate) instance: InstanceId,
    /// The types for the variables of the instance's head.
    pub(crate) substitution: Substitution,
}

impl ClassEnv {
    /// The instance of which a constraint is a special case. There is none while another could still come to fit, so
    /// that the choice does not depend on where it is made.
    pub(crate) fn matching_instance(&self, cx: &mut Context, goal: Ty, span: Span) -> Checked<Option<InstanceMatch>> {
        let class = cx.types.class_of(goal);
        let mut matches = Vec::new();
        let implicit = implicit_instance(cx, goal).or_else(|| typeable::instance_for(cx, goal));
        for &instance in self.instances(class).iter().chain(&implicit) {
            let scheme = cx.tables[instance].scheme;
            let mut substitution = Substitution::new();
            if cx.types.matches(scheme.ty, goal, scheme.variables, &mut substitution) {
                matches.push(InstanceMatch { instance, substitution });
            }
        }

        if matches.len() > 1 {
            let matching: Vec<_> = matches.iter().map(|found| found.instance).collect();
            matches.retain(|found| !gives_way(cx, found.instance, &matching));
        }
        if self.overlapping.contains(&class) {
            let matching: Vec<_> = matches.iter().map(|found| found.instance).collect();
            for &other in self.instances(class) {
                if !matching.contains(&other) && may_fit(cx, other, goal) && !gives_way(cx, other, &matching) {
                    return Ok(None);
                }
            }
            let is_beaten = |own| matching.iter().any(|&other| other != own && beats(cx, other, own));
            matches.retain(|found| !is_beaten(found.instance));
        }

        if let [first, second, ..] = &matches[..] {
            return Err(Diagnostic::new(span, format!("two instances fit `{}`", cx.printer().show(goal)))
                .label(cx.tables[first.instance].span, "this one")
                .label(cx.tables[second.instance].span, "and this one")
                .note("if one is a special case of the other, {-# OVERLAPPING #-} after `instance` lets it win"));
        }
        Ok(matches.pop())
    }

    /// Whether some instance fits a constraint, or may yet.
    pub(crate) fn may_hold(&self, cx: &mut Context, constraint: Ty) -> bool {
        match self.matching_instance(cx, constraint, Span::default()) {
            Ok(None) => !self.is_hopeless(cx, constraint),
            Ok(Some(_)) | Err(_) => true,
        }
    }

    /// Whether a constraint that no instance matches will stay so, whatever is learnt about its unknowns.
    pub(crate) fn is_hopeless(&self, cx: &Context, constraint: Ty) -> bool {
        if cx.types.unknowns(&[constraint]).is_empty() {
            return true;
        }
        let arguments = cx.types.arguments(constraint);
        let is_open = |ty| matches!(cx.types.head_node(ty), Node::Unknown { .. });
        if is_open(constraint) || arguments.iter().copied().all(is_open) {
            return false;
        }

        // Only the outermost constructors are compared.
        let may_agree = |(theirs, &ours)| match (cx.types.head(theirs), cx.types.head_node(ours)) {
            (Some(theirs), Node::Con(ours)) => theirs == ours,
            (Some(_), Node::Rigid { .. }) => false,
            _ => true,
        };
        !self.instances(cx.types.class_of(constraint)).iter().any(|&instance| {
            let theirs = cx.types.arguments(cx.tables[instance].scheme.ty);
            theirs.into_iter().zip(&arguments).all(may_agree)
        })
    }

    /// Whether some constraint could fit both the head of a new instance and one that is already there.
    pub(super) fn overlaps_another(&self, cx: &mut Context, head: Ty) -> bool {
        let subject = cx.types.subject_of(head);
        for &other in self.instances(cx.types.class_of(head)) {
            // Most instances are for different type constructors, which needs no unification to see.
            let other_subject = cx.types.subject_of(cx.tables[other].scheme.ty);
            let is_apart = subject.is_some() && other_subject.is_some() && subject != other_subject;
            if !is_apart && may_fit(cx, other, head) {
                return true;
            }
        }
        false
    }
}

/// Whether an instance would fit a constraint for some choice of the constraint's variables, rigid ones included.
fn may_fit(cx: &mut Context, instance: InstanceId, constraint: Ty) -> bool {
    let mark = cx.types.mark();
    let variables = cx.types.rigids_from(constraint, 0);
    let (_, ours) = Scheme { variables: &variables, context: &[], ty: constraint }.instantiate(cx.types);
    let (_, theirs) = cx.tables[instance].scheme.instantiate(cx.types);
    let fits = cx.unify(ours, theirs).is_ok();
    cx.types.undo(mark);
    fits
}

/// Whether an instance is left out because of a conflict between a user's instance and one that the library has added.
/// The user's code then uses the user's, and the library's code, which may rely on its context, uses the library's.
fn gives_way(cx: &Context, instance: InstanceId, rivals: &[InstanceId]) -> bool {
    let is_users = |id: InstanceId| !cx.tables[cx.tables[id].module].is_library;
    let is_added = |id: InstanceId| cx.tables.is_added_instance(cx.types, id);
    if cx.is_library() {
        is_users(instance) && rivals.iter().any(|&rival| is_added(rival))
    } else {
        rivals.iter().any(|&rival| is_users(rival)) && is_added(instance)
    }
}

/// Whether one instance is a special case of another, and a pragma lets it win.
fn beats(cx: &Context, special: InstanceId, general: InstanceId) -> bool {
    let special = &cx.tables[special];
    let general = &cx.tables[general];
    (special.overlap.overlapping || general.overlap.overlappable) && general.scheme.covers(cx.types, special.scheme.ty)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::haskell::core::BASE;
    use crate::haskell::fixture::Fixture;
    use bumpalo::Bump;

    /// The head of the instance that is chosen for a constraint, or the error.
    fn chosen(fixture: &mut Fixture, constraint: &str) -> Result<Option<String>, String> {
        let goal = fixture.ty(constraint);
        let mut cx = Context::new(&mut fixture.db, BASE);
        match fixture.classes.matching_instance(&mut cx, goal, Span::default()) {
            Ok(found) => Ok(found.map(|found| cx.printer().show(cx.tables[found.instance].scheme.ty))),
            Err(fault) => Err(fault.message),
        }
    }

    #[test]
    fn the_special_instance_wins_once_the_types_decide() {
        let arena = Bump::new();
        let mut fixture = Fixture::new(&arena, "class C a; instance C [a]; instance {-# OVERLAPPING #-} C [Int]");
        assert_eq!(chosen(&mut fixture, "C [Int]"), Ok(Some("C [Int]".into())));
        assert_eq!(chosen(&mut fixture, "C [Double]"), Ok(Some("C [a]".into())));
        assert_eq!(chosen(&mut fixture, "C [unknown]"), Ok(None));
    }

    #[test]
    fn without_a_pragma_two_instances_that_fit_are_an_error() {
        let arena = Bump::new();
        let mut fixture = Fixture::new(&arena, "class C a; instance C [a]; instance C [Int]");
        assert_eq!(chosen(&mut fixture, "C [Int]"), Err("two instances fit `C [Int]`".into()));
    }

    #[test]
    fn a_constraint_may_hold_while_an_instance_could_come_to_fit() {
        let arena = Bump::new();
        let mut fixture = Fixture::new(&arena, "class C a; instance C [Int]");
        for (text, expected) in
            [("C a", true), ("C [a]", true), ("C [Int]", true), ("C (a, b)", false), ("C Int", false)]
        {
            let constraint = fixture.ty(text);
            let mut cx = Context::new(&mut fixture.db, BASE);
            assert_eq!(fixture.classes.may_hold(&mut cx, constraint), expected, "{text}");
        }
    }
}

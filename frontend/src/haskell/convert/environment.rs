//! What the local variables of the source stand for, in the code that is being built.

use super::dictionaries::Dictionary;
use super::sites::SiteId;
use crate::haskell::core::{Binding, EvidenceId, VarId};
use kontra_cps::{Atom, Var};
use rustc_hash::FxHashMap;

#[derive(Clone)]
pub(super) enum Bound<'a> {
    /// A thunk, or a value that is marked as ready.
    Lazy(Atom),
    /// A function that takes this many arguments at once.
    Function {
        var: Var,
        arity: usize,
    },
    /// A definition that is converted when it is asked for, and is bound at this site.
    OnDemand(SiteId, Binding<'a>),
    Dictionary(Dictionary),
    /// The witness of an equality.
    Proof(Atom),
}

/// The variables of the source are unique, so there are no scopes and nothing is ever unbound. A term that is converted
/// more than once binds its variables again each time, before it uses them.
#[derive(Default)]
pub(super) struct Environment<'a> {
    variables: FxHashMap<VarId, Bound<'a>>,
    /// The thunks of the recursive dictionaries that are being built, the innermost last.
    knots: Vec<(EvidenceId, Var)>,
}

/// What some variables stood for before [`Environment::shadow_dictionaries`].
#[must_use]
pub(super) struct Shadowed<'a>(Vec<(VarId, Bound<'a>)>);

impl<'a> Environment<'a> {
    /// What a local variable stands for. A global gives `None`.
    pub(super) fn get(&self, var: VarId) -> Option<&Bound<'a>> {
        self.variables.get(&var)
    }

    pub(super) fn bind(&mut self, var: VarId, bound: Bound<'a>) {
        self.variables.insert(var, bound);
    }

    pub(super) fn dictionary(&self, var: VarId) -> Dictionary {
        match self.get(var) {
            Some(Bound::Dictionary(dictionary)) => dictionary.clone(),
            // A pattern that is not matched yet provides it, and the caller only asks whether it is known.
            _ => Dictionary::placeholder(),
        }
    }

    pub(super) fn witness(&self, var: VarId) -> Atom {
        match self.get(var) {
            Some(&Bound::Proof(witness)) => witness,
            _ => unreachable!("a pattern has bound the variable to a witness"),
        }
    }

    /// Binds the dictionary parameters of a definition, to look inside it. That definition may be the very one that is
    /// being converted, at other dictionaries, so they must be restored afterwards.
    pub(super) fn shadow_dictionaries(&mut self, parameters: &[VarId], values: &[Dictionary]) -> Shadowed<'a> {
        let mut shadowed = Vec::new();
        for (&parameter, value) in parameters.iter().zip(values) {
            if let Some(earlier) = self.variables.insert(parameter, Bound::Dictionary(value.clone())) {
                shadowed.push((parameter, earlier));
            }
        }
        Shadowed(shadowed)
    }

    pub(super) fn restore(&mut self, shadowed: Shadowed<'a>) {
        self.variables.extend(shadowed.0);
    }

    pub(super) fn enter_knot(&mut self, knot: EvidenceId, thunk: Var) {
        self.knots.push((knot, thunk));
    }

    pub(super) fn leave_knot(&mut self, knot: EvidenceId) {
        let innermost = self.knots.pop();
        debug_assert!(innermost.is_some_and(|(own, _)| own == knot), "knots nest");
    }

    /// The thunk for a recursive dictionary, from inside it.
    pub(super) fn knot(&self, knot: EvidenceId) -> Var {
        let found = self.knots.iter().rfind(|&&(own, _)| own == knot);
        let &(_, thunk) = found.expect("a dictionary recurs only inside its knot");
        thunk
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::haskell::core::InstanceId;

    fn instance(number: u32) -> Dictionary {
        Dictionary::Instance(InstanceId(number), [].into())
    }

    #[test]
    fn a_shadowed_dictionary_comes_back() {
        let parameter = VarId(0);
        let mut environment = Environment::default();
        assert_eq!(environment.dictionary(parameter).known_instances(), None);

        environment.bind(parameter, Bound::Dictionary(instance(1)));
        let shadowed = environment.shadow_dictionaries(&[parameter], &[instance(2)]);
        assert_eq!(environment.dictionary(parameter).known_instances(), Some(vec![InstanceId(2)]));
        environment.restore(shadowed);
        assert_eq!(environment.dictionary(parameter).known_instances(), Some(vec![InstanceId(1)]));
    }
}

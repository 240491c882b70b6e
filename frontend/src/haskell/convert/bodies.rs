//! Converts the right side of a clause, with its guards and local bindings.

use super::Converter;
use super::builder::{Next, ThunkKind};
use super::environment::Bound;
use super::expressions::arity;
use super::matching::Failures;
use super::names::binding_name;
use crate::haskell::core::{Binding, Body, Checked, Clause, Group, Term};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Atom, Hint, Var};

impl<'a> Converter<'a, '_> {
    /// Converts a body whose value goes to `result`, and adds the holes at which it fails to `failures`.
    pub(super) fn body(&mut self, body: &'a Body<'a>, result: Var, failures: &mut Failures) -> Checked {
        ensure_sufficient_stack(|| match *body {
            Body::Result(term) => {
                self.evaluate(term, Next::To(result))?;
                Ok(())
            }
            Body::Let(groups, rest) => self.local_groups(groups, rest, result, failures),
            Body::Guard(pattern, term, rest) => {
                let subject = self.scrutinee(term, Some(pattern))?;
                let clause = Clause { patterns: self.db.tables.slice(&[pattern]), body: rest, span: term.span };
                self.match_clauses(&[clause], &[subject], result, failures)
            }
            Body::Force(..) => unreachable!("inference makes this a guard, or removes it"),
            Body::Either(first, second) => self.or_else(
                |this, first_failures| this.body(first, result, first_failures),
                |this| this.body(second, result, failures),
            ),
        })
    }

    /// Converts some groups of bindings, and then the body that they scope over.
    fn local_groups(
        &mut self,
        groups: &'a [Group<'a>],
        rest: &'a Body<'a>,
        result: Var,
        failures: &mut Failures,
    ) -> Checked {
        for (position, group) in groups.iter().enumerate() {
            self.actions.add_locals(*group);
            let &first = group.bindings().next().expect("a group has a binding");
            if !group.is_recursive && first.dictionaries.is_empty() {
                debug_assert_eq!(group.bindings().count(), 1, "bindings share a group only through recursion");
                let bound = self.plain_binding(first)?;
                self.environment.bind(first.var, bound);
                continue;
            }

            // A recursive or overloaded group is converted on demand, as globals are, so its scope is converted first.
            return self.with_site(|this, site| {
                for &binding in group.bindings() {
                    this.environment.bind(binding.var, Bound::OnDemand(site, binding));
                }
                this.local_groups(&groups[position + 1..], rest, result, failures)
            });
        }
        self.body(rest, result, failures)
    }

    /// Converts a binding that is neither recursive nor overloaded, where it stands.
    fn plain_binding(&mut self, binding: Binding<'a>) -> Checked<Bound<'a>> {
        let name = binding_name(&self.db.tables, binding.var);
        let arity = arity(binding.term);
        if arity == 0 {
            let scheme = self.scheme_of(binding.var)?;
            let kind = if scheme.variables.is_empty() { ThunkKind::Monomorphic } else { ThunkKind::Polymorphic };
            let thunk = self.with_thunk_kind(kind, |this| {
                if this.db.tables[binding.var].is_opaque() {
                    this.opaque_thunk(binding.term, name)
                } else {
                    this.delay_named(binding.term, name)
                }
            })?;
            return Ok(Bound::Lazy(thunk));
        }

        let var = self.builder.fresh(name);
        self.builder.program_mut().set_hint(var, self.db.tables[binding.var].hint);
        let parameters = self.definition_parameters(binding.term);
        let arguments: Vec<_> = parameters.iter().copied().map(Atom::from).collect();
        let value =
            self.function_value(parameters, |this, result| this.definition_body(binding.term, &arguments, result))?;
        self.builder.bind(var, value);
        Ok(Bound::Function { var, arity })
    }

    /// A `noinline` thunk for a term, even for one that is a variable or a value.
    fn opaque_thunk(&mut self, term: Term<'a>, name: &str) -> Checked<Atom> {
        let thunk = self.thunk(name, |this, next| this.evaluate(term, next))?;
        let var = thunk.var().expect("a new thunk is a variable");
        self.builder.program_mut().set_hint(var, Some(Hint::NoInline));
        Ok(thunk)
    }
}

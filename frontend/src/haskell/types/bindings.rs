//! Checks bindings against their signatures, and generalises those that have none.

use super::{Checked, Checker, Node, Scheme, Ty, Wanted};
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::TypeKind;
use crate::haskell::term::{Binding, Generality, Group};
use kontra_cps::Span;

impl<'a> Checker<'a> {
    pub(super) fn check_groups(&mut self, groups: &[Group<'a>]) -> Checked<&'a [Group<'a>]> {
        let mut checked = Vec::new();
        for group in groups {
            for binding in group.bindings() {
                if let Some(written) = self.tables[binding.var].signature {
                    self.tables[binding.var].scheme = Some(self.signature(written)?);
                }
            }
            let parts = group
                .parts
                .iter()
                .map(|part| self.check_part(part, group.is_recursive))
                .collect::<Checked<Vec<_>>>()?;
            checked.push(Group { parts: self.tables.slice(&parts), ..*group });
        }
        Ok(self.tables.slice(&checked))
    }

    /// One binding with a signature, or some without that depend on each other.
    pub(super) fn check_part(&mut self, part: &[Binding<'a>], is_recursive: bool) -> Checked<&'a [Binding<'a>]> {
        let checked = match self.tables[part[0].var].signature {
            Some(_) => vec![self.scheme_of(part[0].var).and_then(|scheme| self.check_declared(part[0], scheme))?],
            None => self.search_types(part, is_recursive)?,
        };
        Ok(self.tables.slice(&checked))
    }

    pub(super) fn check_declared(&mut self, binding: Binding<'a>, scheme: Scheme<'a>) -> Checked<Binding<'a>> {
        let outer = self.snapshot();
        self.tables[binding.var].is_declared = true;
        if let Some(TypeKind::Forall(Some(binders), ..)) =
            self.tables[binding.var].signature.map(|written| written.kind)
        {
            self.scope_variables(&scheme.variables[..binders.len()]);
        }
        self.store.level += 1;
        let dictionaries = self.give(scheme.context, binding.term.span);
        let term = self.check(binding.term, scheme.ty);
        self.leave(outer);
        Ok(Binding { term: term?, dictionaries, ..binding })
    }

    pub(super) fn scope_variables(&mut self, variables: &[Ty]) {
        for &variable in
            variables.iter().filter(|_| self.tables[self.module].extensions.has(Extension::ScopedTypeVariables))
        {
            if let Node::Rigid(name, _) = self.store.find(variable).1 {
                self.type_variables.push((name, variable));
            }
        }
    }

    /// Damas-Milner. Recursive uses are monomorphic, unless schemes are assumed for them.
    pub(super) fn infer_part(
        &mut self,
        part: &[Binding<'a>],
        assumed: Option<&[Scheme<'a>]>,
    ) -> Checked<Vec<Binding<'a>>> {
        let outer = self.snapshot();
        self.store.level += 1;
        let types: Vec<_> = part.iter().map(|_| self.store.meta()).collect();
        for (index, binding) in part.iter().enumerate() {
            let variable = &mut self.tables[binding.var];
            (variable.scheme, variable.is_declared) =
                (Some(assumed.map_or(Scheme::plain(types[index]), |assumed| assumed[index])), false);
        }
        let terms =
            part.iter().zip(&types).map(|(binding, &ty)| self.check(binding.term, ty)).collect::<Checked<Vec<_>>>()?;
        self.simplify(outer.wanted)?;
        self.leave(outer);
        let is_restricted = part.iter().any(|binding| binding.generality != Generality::Full);
        let (scheme, dictionaries) = self.generalise(&types, outer.wanted, is_restricted, part[0].term.span)?;
        for (binding, ty) in part.iter().zip(types) {
            self.tables[binding.var].scheme = Some(Scheme { ty, ..scheme });
        }
        Ok(part.iter().zip(terms).map(|(&binding, term)| Binding { term, dictionaries, ..binding }).collect())
    }

    /// Quantifies the unknowns of `types` that nothing outside knows, with the constraints from `start` on that are
    /// about them. Gives the scheme of the first type, and the variables for its dictionaries.
    pub(super) fn generalise(
        &mut self,
        types: &[Ty],
        start: usize,
        is_restricted: bool,
        span: Span,
    ) -> Checked<(Scheme<'a>, &'a [crate::haskell::tables::VarId])> {
        let (level, mut others) = (self.store.level, self.wanted.split_off(start));
        let (mut variables, mut own) = (self.store.metas(types, level + 1), Vec::<Wanted>::new());
        if is_restricted {
            let constrained =
                self.store.metas(&Vec::from_iter(others.iter().map(|wanted| wanted.constraint)), level + 1);
            let constrained = rustc_hash::FxHashSet::from_iter(constrained);
            variables
                .iter()
                .filter(|variable| constrained.contains(variable))
                .for_each(|&held| self.store.set(held, Node::Meta(level)));
            variables.retain(|variable| !constrained.contains(variable));
        }
        // A constraint on a quantified variable brings its other variables with it.
        while let found @ [_, ..] = &*Vec::from_iter(
            others.extract_if(.., |wanted| !is_restricted && self.store.mentions(wanted.constraint, &variables)),
        ) {
            own.extend(found);
            variables = self.store.metas(
                &Vec::from_iter(variables.iter().copied().chain(found.iter().map(|wanted| wanted.constraint))),
                level + 1,
            );
        }
        self.wanted.extend(others);
        let context = self.minimal_context(&own)?;
        variables.iter().for_each(|&variable| self.store.set(variable, Node::Rigid("", level + 1)));
        let outer = self.scope;
        let dictionaries = self.give(&context, span);
        let givens = self.scope.givens;
        for wanted in own {
            self.scope = wanted.scope;
            self.solve_from(&wanted, givens);
        }
        self.scope = outer;
        self.check_size(span)?;
        Ok((
            Scheme { variables: self.tables.slice(&variables), context: self.tables.slice(&context), ty: types[0] },
            dictionaries,
        ))
    }

    /// The constraints that no other implies.
    pub(super) fn minimal_context(&mut self, wanted: &[Wanted<'a>]) -> Checked<Vec<Ty>> {
        let (outer, mut context, mut implied) = (self.scope, Vec::new(), Vec::new());
        for wanted in wanted {
            self.scope = wanted.scope;
            let constraint = self.normal_form(wanted.constraint);
            self.scope = outer;
            if context.iter().any(|&known| self.store.same(known, constraint)) {
                continue;
            } else if self.is_unusable(constraint) {
                return Err(self.no_instance(wanted));
            }
            context.push(constraint);
            let mut pending = self.superclasses_of(constraint);
            while let Some(superclass) = pending.pop() {
                pending.extend(self.superclasses_of(superclass));
                implied.push(superclass);
            }
        }
        context.retain(|&constraint| !implied.iter().any(|&known| self.store.same(known, constraint)));
        Ok(context)
    }

    /// A constraint such as `Num [a]` in an inferred type nearly always hides a mistake.
    fn is_unusable(&self, constraint: Ty) -> bool {
        let is_written_class = self.tables[self.class_of(constraint)].class.parameters.len() == 1;
        is_written_class
            && !self.has(Extension::FlexibleContexts)
            && self.store.head(self.store.spine(constraint).1[0]).is_some()
    }
}

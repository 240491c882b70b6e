//! System CT. An overloaded name is a class with one method, whose parameter is the whole type, and each definition is
//! an instance. Unlike a class it is closed, so `sat` can choose a definition or improve a constraint.

use super::store::Substitution;
use super::{Checked, Checker, Scheme, Ty, Wanted};
use crate::haskell::tables::*;
use crate::haskell::term::{Binding, Group};
use kontra_cps::Diagnostic;
use rustc_hash::FxHashMap;

/// How many definitions deep `sat` looks, beyond those that the types already decide.
const SAT_DEPTH: u32 = 4;

impl<'a> Checker<'a> {
    fn is_overloaded(&self, constraint: Ty) -> bool {
        matches!(self.tables[self.class_of(constraint)].definition, TypeDefinition::Overloaded)
    }

    /// Each use is then improved by `sat`, which gives it at least the lcg of the definitions.
    pub(super) fn overloaded_scheme(&mut self, class: TypeId) -> Scheme<'a> {
        let ty = self.store.rigid("", 1);
        let constraint = self.store.applied(class, &[ty]);
        Scheme { variables: self.tables.slice(&[ty]), context: self.tables.slice(&[constraint]), ty }
    }

    /// The type to show for an overloaded name: the lcg of its definitions.
    pub(crate) fn generalised_definitions(&mut self, class: TypeId) -> Scheme<'a> {
        let heads: Vec<_> =
            self.tables[class].class.instances.iter().map(|&instance| self.tables[instance].scheme.ty).collect();
        let constraint = self.store.lcg(&heads, &mut Vec::new());
        Scheme { variables: &[], context: self.tables.slice(&[constraint]), ty: self.store.spine(constraint).1[0] }
    }

    /// The definitions of the names in some constraints, and of those that they need, after the givens.
    fn rules(&self, wanted: &[Wanted<'a>]) -> Vec<Scheme<'a>> {
        let givens = wanted.iter().flat_map(|wanted| wanted.scope.givens).map(|&(given, _)| given);
        let mut rules: Vec<_> = givens.filter(|&given| self.is_overloaded(given)).map(Scheme::plain).collect();
        rules.dedup_by_key(|rule| rule.ty);
        let (mut pending, mut seen) = (Vec::from_iter(wanted.iter().map(|wanted| wanted.constraint)), Vec::new());
        while let Some(constraint) = pending.pop() {
            let class = self.class_of(constraint);
            if self.is_overloaded(constraint) && !seen.contains(&class) {
                seen.push(class);
                let schemes = self.tables[class].class.instances.iter().map(|&instance| self.tables[instance].scheme);
                rules.extend(schemes.inspect(|scheme| pending.extend(scheme.context)));
            }
        }
        rules
    }

    fn with_definitions(&self, fault: Diagnostic, class: TypeId) -> Diagnostic {
        self.tables[class].class.instances.iter().fold(fault, |fault, &instance| {
            let Instance { scheme, span, .. } = self.tables[instance];
            fault.label(
                span,
                format!(
                    "a definition of type `{}`",
                    self.show_scheme(Scheme { ty: self.store.spine(scheme.ty).1[0], ..scheme })
                ),
            )
        })
    }

    fn unsatisfiable(&self, wanted: &Wanted<'a>) -> Diagnostic {
        let fault = Diagnostic::new(
            wanted.span,
            format!("`{}` is unsatisfiable: no definition fits", self.show_alone(wanted.constraint)),
        );
        self.with_definitions(fault, self.class_of(wanted.constraint))
    }

    /// The one definition that can satisfy a constraint. If there are several, the constraint is improved instead.
    pub(super) fn choose_definition(
        &mut self,
        wanted: &Wanted<'a>,
        class: TypeId,
    ) -> Checked<Option<(InstanceId, Substitution)>> {
        if self.open_classes.contains(&class) {
            return Ok(None);
        }
        let (goal, rules) = (self.normal_form(wanted.constraint), self.rules(&[*wanted]));
        let givens = rules
            .iter()
            .filter(|rule| wanted.scope.givens.iter().any(|&(given, _)| given == rule.ty))
            .map(|&rule| (None, rule));
        let definitions =
            self.tables[class].class.instances.iter().map(|&instance| (Some(instance), self.tables[instance].scheme));
        let (mut fitting, mut solutions) = (Vec::new(), Vec::new());
        for (instance, scheme) in givens.chain(definitions).collect::<Vec<_>>() {
            let (mark, (premises, head)) = (self.store.mark(), self.store.instantiate(scheme));
            if self.unify(head, goal).is_ok() {
                let (premises, side): (Vec<_>, Vec<_>) =
                    premises.into_iter().partition(|&premise| self.is_overloaded(premise));
                let own = self.sat(&premises, &rules, goal, &side, SAT_DEPTH);
                fitting.extend((own.is_partial || !own.found.is_empty()).then_some((instance, scheme)));
                solutions
                    .extend(own.found.is_empty().then(|| self.store.substitute(goal, &[])).filter(|_| own.is_partial));
                solutions.extend(own.found);
            }
            self.store.undo(mark);
        }
        match fitting[..] {
            // A constraint on a signature's variable is reported with the others that no context provides.
            [] => Err(self.unsatisfiable(wanted)),
            [(instance, scheme)] => {
                let fresh = self.store.fresh_for(scheme.variables);
                let head = self.store.substitute(scheme.ty, &fresh);
                self.unifies(head, goal);
                Ok(instance.map(|instance| (instance, fresh)))
            }
            _ => {
                self.improve_by(goal, &solutions);
                Ok(None)
            }
        }
    }

    /// Settles the overloaded uses that nothing outside can affect, all together. Tells whether it learnt anything.
    pub(super) fn resolve_overloads(&mut self, start: usize, least: u32) -> Checked<bool> {
        let is_resolved = |wanted: &Wanted| {
            self.store.metas(&[wanted.constraint], least).len() == self.store.metas(&[wanted.constraint], 0).len()
        };
        let Some(&first) =
            self.wanted[start..].iter().find(|wanted| self.is_overloaded(wanted.constraint) && is_resolved(wanted))
        else {
            return Ok(false);
        };
        let (mut linked, mut others) = (vec![first], Vec::from(&self.wanted[start..]));
        others.retain(|other| other.evidence.0 != first.evidence.0);
        let metas =
            |linked: &[Wanted]| self.store.metas(&Vec::from_iter(linked.iter().map(|wanted| wanted.constraint)), 0);
        while let Some(at) = others.iter().position(|other| self.store.mentions(other.constraint, &metas(&linked))) {
            linked.push(others.remove(at));
        }
        let (goals, side): (Vec<_>, Vec<_>) =
            linked.iter().map(|wanted| wanted.constraint).partition(|&constraint| self.is_overloaded(constraint));
        let (observed, rules, mark) = (self.function(&goals, first.constraint), self.rules(&linked), self.store.mark());
        let level = std::mem::replace(&mut self.store.level, first.level);
        let mut solutions = self.sat(&goals, &rules, observed, &side, SAT_DEPTH).found;
        self.store.level = level;
        if solutions.len() > 1 && self.apply_defaults(start, least) {
            return Ok(true);
        }
        match solutions.pop() {
            None => Err(self.unsatisfiable(&first)),
            Some(only) if solutions.is_empty() && self.unifies(observed, only) && self.store.mark() != mark => Ok(true),
            _ => {
                let fault = Diagnostic::new(
                    first.span,
                    format!("`{}` is ambiguous: several definitions fit", self.show_alone(first.constraint)),
                );
                Err(self.with_definitions(fault, self.class_of(first.constraint)))
            }
        }
    }

    /// Checks definitions of overloaded names, with the ordinary bindings that are in a cycle with them.
    pub(super) fn check_overloads(
        &mut self,
        part: &[Binding<'a>],
        group: &Group<'a>,
        classes: &FxHashMap<VarId, TypeId>,
    ) -> Checked<&'a [Binding<'a>]> {
        let (definitions, ordinary): (Vec<Binding>, Vec<_>) =
            part.iter().partition(|binding| classes.contains_key(&binding.var));
        // What has a signature is checked late, but the rest of its cycle must see it.
        for binding in group.bindings().filter(|binding| classes.contains_key(&binding.var)) {
            if self.tables[binding.var].signature.is_some()
                && self.instance_of(classes[&binding.var], binding.var).is_none()
            {
                self.scheme_of(binding.var).map(|scheme| self.define(classes[&binding.var], binding.var, scheme))?;
            }
        }
        if !group.is_recursive || self.tables[part[0].var].signature.is_some() {
            let checked = self.check_part(part, false)?;
            self.scheme_of(part[0].var).map(|scheme| self.define(classes[&part[0].var], part[0].var, scheme))?;
            return Ok(checked);
        }
        self.open_classes = definitions.iter().map(|binding| classes[&binding.var]).collect();
        let ordinary = if ordinary.is_empty() { Ok(ordinary) } else { self.infer_part(&ordinary, None) };
        let drafted = ordinary.and_then(|ordinary| {
            definitions.iter().try_for_each(|binding| self.draft(binding, classes[&binding.var])).map(|()| ordinary)
        });
        self.open_classes.clear();
        let mut checked = drafted?;
        for binding in &definitions {
            let (start, drafted) = (self.snapshot(), self.scheme_of(binding.var)?);
            self.store.level += 1;
            let (context, ty) = self.store.instantiate(drafted);
            self.want(&context, binding.term.span);
            self.simplify(start.wanted)?;
            self.leave(start);
            let (scheme, _) = self.generalise(&[ty], start.wanted, false, binding.term.span)?;
            self.define(classes[&binding.var], binding.var, scheme);
        }
        for &binding in &definitions {
            checked.push(self.scheme_of(binding.var).and_then(|scheme| self.check_declared(binding, scheme))?);
        }
        Ok(self.tables.slice(&checked))
    }

    /// A first type for a recursive definition. A use of its own name that can have its own type is taken to.
    fn draft(&mut self, binding: &Binding<'a>, class: TypeId) -> Checked {
        let start = self.snapshot();
        self.store.level += 1;
        let (_, ty) = self.infer(binding.term)?;
        let own = self.store.applied(class, &[ty]);
        for wanted in self.wanted.split_off(start.wanted) {
            if !self.unifies(wanted.constraint, own) {
                self.wanted.push(wanted);
            }
        }
        self.simplify(start.wanted)?;
        self.leave(start);
        let (scheme, _) = self.generalise(&[ty], start.wanted, false, binding.term.span)?;
        self.wanted.truncate(start.wanted);
        self.define(class, binding.var, scheme);
        Ok(())
    }

    fn instance_of(&self, class: TypeId, var: VarId) -> Option<InstanceId> {
        self.tables[class]
            .class
            .instances
            .iter()
            .copied()
            .find(|&instance| self.tables[instance].methods[0] == Some(var))
    }

    fn define(&mut self, class: TypeId, var: VarId, scheme: Scheme<'a>) {
        let head = Scheme { ty: self.store.applied(class, &[scheme.ty]), ..scheme };
        let instance = self
            .instance_of(class, var)
            .unwrap_or_else(|| self.add_instance(class, head, self.tables[var].name.span, None));
        (self.tables[instance].scheme, self.tables[instance].methods[0], self.tables[var].scheme) =
            (head, Some(var), Some(scheme));
    }
}

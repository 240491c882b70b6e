//! Enters a module's instances, and finds the contexts of those that are derived.

use super::{Checked, Checker, EvidenceId, Node, Scheme, Ty};
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::{Decl, Name, Overlap, TypeExpr};
use crate::haskell::tables::*;
use kontra_cps::{Diagnostic, Span};

/// The context of a derived instance is a fixed point, which real programs reach in a few rounds.
const MAX_ROUNDS: usize = 100;

impl<'a> Checker<'a> {
    pub(super) fn declare_instances(&mut self, ids: &[TypeId], declarations: &[Decl<'a>]) -> Vec<InstanceId> {
        let (mut written, mut derived) = (Vec::new(), Vec::new());
        for &declaration in declarations {
            if let Decl::Instance(overlap, head, body) = declaration {
                let instance = self.declare_instance(head, body).inspect(|&id| self.tables[id].overlap = overlap);
                written.extend(self.tables.report(instance));
            }
        }
        for &id in ids {
            let TypeDefinition::Data(data) = self.tables[id].definition else { continue };
            for &class in data.deriving {
                let instance = self.declare_derived(id, class);
                derived.extend(self.tables.report(instance));
            }
        }
        for _ in 0..MAX_ROUNDS {
            let grown: Checked<Vec<_>> = derived.iter().map(|&instance| self.grow_context(instance)).collect();
            if !self.tables.report(grown).is_some_and(|grown| grown.contains(&true)) {
                break;
            }
        }
        [written, derived].concat()
    }

    pub(super) fn add_instance(
        &mut self,
        class: TypeId,
        scheme: Scheme<'a>,
        span: Span,
        derivation: Option<Derivation>,
    ) -> InstanceId {
        let methods = vec![None; self.tables[class].members.len()];
        let (module, overlap) = (self.module, Overlap::default());
        let id = Instance { class, module, span, scheme, methods, superclasses: None, derivation, overlap }
            .add_to(&mut self.tables);
        self.tables[class].class.instances.push(id);
        if !self.tables[module].is_library {
            self.note_overlap(id);
        }
        id
    }

    fn declare_instance(&mut self, head: TypeExpr<'a>, body: Option<&'a [Decl<'a>]>) -> Checked<InstanceId> {
        let is_library = self.tables[self.module].is_library;
        if !is_library {
            self.check_kind(head, "Constraint")?;
        }
        let scheme = self.scheme(head, true)?;
        let class = self.store.head(scheme.ty).ok_or_else(|| Diagnostic::new(head.span, "this is not a class"))?;
        if !is_library {
            self.check_head(scheme, head.span)?;
            self.check_dependencies(class, scheme, head.span)?;
        }
        let Some(body) = body else {
            let data = self.store.spine(scheme.ty).1.last().and_then(|&ty| self.store.head(ty));
            return self.derive_instance(
                class,
                data.ok_or_else(|| Diagnostic::new(head.span, "only a data type can derive an instance"))?,
                scheme,
                head.span,
            );
        };
        if let Some(Decl::Signature(_, ty)) = body.iter().find(|member| matches!(member, Decl::Signature(..))) {
            self.require(Extension::InstanceSigs, "a signature in an instance", ty.span)?;
        }
        let id = self.add_instance(class, scheme, head.span, None);
        for (index, name, clauses) in self.tables.method_definitions(class, body) {
            self.tables[id].methods[index] =
                Some(self.tables.variable(name, self.module, Origin::InstanceMethod(id, index, Some(clauses))));
        }
        Ok(id)
    }

    fn check_head(&mut self, scheme: Scheme<'a>, span: Span) -> Checked {
        for argument in self.store.spine(scheme.ty).1 {
            let (head, parts) = self.store.spine(argument);
            let is_new_variable =
                |(at, part): (usize, &Ty)| scheme.variables.contains(part) && !parts[..at].contains(part);
            if !matches!(head, Node::Con(_)) || !parts.iter().enumerate().all(is_new_variable) {
                self.require(
                    Extension::FlexibleInstances,
                    "an instance for anything but a type constructor on distinct variables",
                    span,
                )?;
            }
        }
        Ok(())
    }

    fn derive_instance(&mut self, class: TypeId, data: TypeId, scheme: Scheme<'a>, span: Span) -> Checked<InstanceId> {
        let derivation = self.derivation(class, data, span)?;
        let id = self.add_instance(class, scheme, span, Some(derivation));
        for (index, method) in self.tables[class].members.clone().into_iter().enumerate() {
            let name = Name::plain(self.tables[method].name.text, span);
            if matches!(derivation, Derivation::Newtype(_))
                || super::derive::is_derived(name.text, self.tables.known_name(class))
            {
                self.tables[id].methods[index] =
                    Some(self.tables.variable(name, self.module, Origin::InstanceMethod(id, index, None)));
            }
        }
        Ok(id)
    }

    fn declare_derived(&mut self, data: TypeId, written: TypeExpr<'a>) -> Checked<InstanceId> {
        let TypeDefinition::Data(declaration) = self.tables[data].definition else {
            unreachable!("it has a `deriving` clause")
        };
        let names = (0..self.parameter_count(data))
            .map(|at| declaration.parameters.get(at).map_or("", |binder| binder.name.text));
        let variables = self.quantify(Vec::from_iter(names));
        let partial = self.translate(written);
        self.type_variables.clear();
        let partial = partial?;
        let class = self.store.head(partial).filter(|&class| self.tables.is_class(class));
        let class = class.ok_or_else(|| Diagnostic::new(written.span, "this is not a class"))?;
        // The class says how many of the type's parameters the instance leaves off.
        let kinds =
            std::iter::successors(Some(self.kind_of(class)).and_then(|kind| self.as_function(kind)), |&(_, rest)| {
                self.as_function(rest)
            });
        let wanted = kinds.map(|(parameter, _)| parameter).nth(self.store.spine(partial).1.len());
        let dropped = wanted
            .map(|kind| std::iter::successors(self.as_function(kind), |&(_, rest)| self.as_function(rest)).count());
        let kept = dropped
            .and_then(|dropped| variables.len().checked_sub(dropped))
            .filter(|_| self.store.spine(partial).1.len() + 1 == self.tables[class].class.parameters.len());
        let kept = kept.ok_or_else(|| {
            Diagnostic::new(written.span, format!("`{}` has the wrong kind for this class", declaration.name))
        })?;
        let subject = self.store.applied(data, &variables[..kept]);
        let scheme = Scheme {
            variables: self.tables.slice(&variables[..kept]),
            context: &[],
            ty: self.store.apply(partial, &[subject]),
        };
        self.derive_instance(class, data, scheme, written.span)
    }

    /// Adds what a derived instance needs and does not have yet, and tells whether there was any.
    fn grow_context(&mut self, id: InstanceId) -> Checked<bool> {
        self.store.reset_steps();
        let Instance { scheme, span, .. } = self.tables[id];
        let (needs, mut context) = (self.derived_needs(id)?, Vec::from(scheme.context));
        let start = self.wanted.len();
        self.want(&needs, span);
        self.simplify(start)?;
        for wanted in self.wanted.split_off(start) {
            // As in GHC, it may be made of the type's variables alone, each at most once, as `Show (f a)` is.
            let (mut pending, mut unused) = (self.store.spine(wanted.constraint).1, Vec::from(scheme.variables));
            while let Some(&ty) = pending.last() {
                match self.store.find(ty) {
                    (_, super::Node::App(head, last)) => _ = pending.splice(pending.len() - 1.., [head, last]),
                    (leaf, _) if unused.extract_if(.., |variable| *variable == leaf).count() > 0 => _ = pending.pop(),
                    _ => break,
                }
            }
            if !pending.is_empty() {
                return Err(self.no_instance(&wanted).note("a derived instance needs it for a field"));
            }
            context.extend(
                (!context.iter().any(|&known| self.store.same(known, wanted.constraint))).then_some(wanted.constraint),
            );
        }
        self.tables[id].scheme.context = self.tables.slice(&context);
        Ok(context.len() > scheme.context.len())
    }

    /// Checks all of an instance of a user's module.
    pub(super) fn check_instance(&mut self, id: InstanceId) -> Checked {
        let Instance { class, scheme, span, .. } = self.tables[id];
        let is_twin = |&&other: &&InstanceId| {
            let Instance { scheme: theirs, .. } = self.tables[other];
            let covers = |a: Scheme, b: Scheme| self.store.matches(a.ty, b.ty, a.variables, &mut Vec::new());
            other < id && covers(scheme, theirs) && covers(theirs, scheme)
        };
        if let Some(&twin) = self.tables[class].class.instances.iter().find(is_twin) {
            let fault = Diagnostic::new(span, format!("there is already an instance `{}`", self.show_alone(scheme.ty)));
            return Err(fault.label(self.tables[twin].span, "here"));
        }
        if self.tables.known_name(class) == "Exception" && !scheme.variables.is_empty() {
            return Err(Diagnostic::new(span, "an exception type with type variables is not supported"));
        }
        self.superclasses(id)?;
        for (index, method) in self.tables[id].methods.clone().into_iter().enumerate() {
            if let Some(method) = method {
                let checked = self.definition(method);
                self.tables.report(checked);
            } else if !self.tables[class].class.defaults.contains_key(&index) {
                let name = self.tables[self.tables[class].members[index]].name;
                self.tables.warnings.push(Diagnostic::new(span, format!("this instance does not define `{name}`")));
            }
        }
        Ok(())
    }

    /// The dictionaries of an instance's context, and those of its superclasses in terms of them.
    pub(crate) fn superclasses(&mut self, id: InstanceId) -> Checked<(&'a [VarId], &'a [EvidenceId])> {
        let Instance { scheme, span, module, superclasses, .. } = self.tables[id];
        if let Some(known) = superclasses {
            return Ok(known);
        }
        let found = self.at_top_level(module, |this| {
            let (dictionaries, superclasses) = (this.give(scheme.context, span), this.superclasses_of(scheme.ty));
            Ok((dictionaries, this.want(&superclasses, span)))
        });
        Ok(*self.tables[id]
            .superclasses
            .insert(found.map_err(|fault| fault.note("the instance needs it for a superclass"))?))
    }

    pub(super) fn superclasses_of(&mut self, constraint: Ty) -> Vec<Ty> {
        let (Node::Con(class), arguments) = self.store.spine(constraint) else { return Vec::new() };
        let Class { parameters, superclasses, .. } = self.tables[class].class;
        let substitution: Vec<_> = parameters.iter().copied().zip(arguments).collect();
        superclasses.iter().map(|&superclass| self.store.substitute(superclass, &substitution)).collect()
    }
}

//! Gives types to a module's constructors and classes.

use super::{Checked, Checker, Scheme, Ty};
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::{self, Decl, Name, TypeExpr, TypeKind};
use crate::haskell::tables::*;
use kontra_cps::analysis::strongly_connected_components;
use kontra_cps::{Diagnostic, Span};

fn constructors_in<'a>(types: &[TypeExpr<'a>]) -> Vec<Name<'a>> {
    let (mut pending, mut found) = (Vec::from(types), Vec::new());
    while let Some(ty) = pending.pop() {
        match *ty.kind {
            TypeKind::Var(_) => {}
            TypeKind::Con(name) => found.push(name),
            TypeKind::Apply(head, last) => pending.extend([head, last]),
            TypeKind::Forall(_, context, body) => pending.extend(context.iter().chain([&body])),
            TypeKind::Kinded(inner, _) | TypeKind::Strict(inner) => pending.push(inner),
        }
    }
    found
}

impl<'a> Checker<'a> {
    /// `ids` are the types and classes that the module declares. Gives its instances.
    pub(crate) fn declare(&mut self, module: ModuleId, ids: &[TypeId], declarations: &[Decl<'a>]) -> Vec<InstanceId> {
        self.module = module;
        self.check_cycles(ids);
        self.infer_kinds(ids);
        if !self.tables.errors.is_empty() {
            return Vec::new();
        }
        for &id in ids {
            self.store.reset_steps();
            let declared = match self.tables[id].definition {
                TypeDefinition::Data(data) => self.declare_data(id, data),
                TypeDefinition::Class(class) => self.declare_class(id, class),
                TypeDefinition::Synonym(parameters, body) => {
                    self.quantify_binders(parameters);
                    self.translate(body).map(drop)
                }
                _ => Ok(()),
            };
            self.type_variables.clear();
            if self.tables.report(declared).is_none() && self.store.is_exhausted() {
                break;
            }
        }
        let is_checked = !self.tables[module].is_library && self.tables.errors.is_empty();
        for &id in ids.iter().filter(|_| is_checked) {
            let checked = self.check_methods(id);
            self.tables.report(checked);
        }
        let instances =
            if self.tables.errors.is_empty() { self.declare_instances(ids, declarations) } else { Vec::new() };
        for &declaration in declarations {
            if let Decl::Default(types, span) = declaration {
                let declared = self.declare_defaults(types, span);
                self.tables.report(declared);
            }
        }
        instances
    }

    /// This waits for all the classes, since a superclass's dependencies count.
    fn check_methods(&mut self, id: TypeId) -> Checked {
        let methods = if self.tables.is_class(id) { self.tables[id].members.clone() } else { Vec::new() };
        methods.into_iter().try_for_each(|method| match self.tables[method].scheme.zip(self.tables[method].signature) {
            Some((scheme, written)) => self.check_ambiguity(scheme, written.span),
            None => Ok(()),
        })
    }

    fn declare_defaults(&mut self, written: &[TypeExpr<'a>], span: Span) -> Checked {
        let mut types = Vec::new();
        for &written in written {
            let (ty, class) = (self.translate(written)?, self.store.con(self.tables.known_type("Num")));
            let constraint = self.store.apply(class, &[ty]);
            if !self.may_hold(constraint) {
                return Err(Diagnostic::new(written.span, "a default type must be an instance of `Num`"));
            }
            types.push(ty);
        }
        let earlier = self.defaults.insert(self.module, types);
        earlier.map_or(Ok(()), |_| Err(Diagnostic::new(span, "a module can have only one `default` declaration")))
    }

    /// A synonym may not expand to itself, nor a class be its own superclass.
    fn check_cycles(&mut self, ids: &[TypeId]) {
        let edges = Vec::from_iter(ids.iter().map(|&id| {
            let mentioned = match self.tables[id].definition {
                TypeDefinition::Synonym(_, body) => constructors_in(&[body]),
                TypeDefinition::Class(class) => constructors_in(class.context),
                _ => Vec::new(),
            };
            Vec::from_iter(
                mentioned
                    .into_iter()
                    .filter_map(|name| ids.binary_search(&self.tables.lookup_type(self.module, name).ok()?).ok()),
            )
        }));
        for cycle in strongly_connected_components(&edges)
            .into_iter()
            .filter(|cycle| cycle.len() > 1 || edges[cycle[0]].contains(&cycle[0]))
        {
            let (first, names) =
                (ids[cycle[0]], Vec::from_iter(cycle.iter().map(|&at| self.tables[ids[at]].name.text)));
            let what = if self.tables.is_class(first) { "superclasses" } else { "type synonyms" };
            self.tables.errors.push(Diagnostic::new(
                self.tables[first].name.span,
                format!("a cycle of {what}: {}", names.join(", ")),
            ));
        }
    }

    /// How many arguments a data type takes.
    pub(crate) fn parameter_count(&mut self, id: TypeId) -> usize {
        let kind = self.kind_of(id);
        std::iter::successors(self.as_function(kind), |&(_, rest)| self.as_function(rest)).count()
    }

    /// Those of lists and tuples are made on demand.
    pub(crate) fn constructor_typing(&mut self, con: ConId) -> ConstructorTyping<'a> {
        let data = self.tables[con].data;
        if let (TypeDefinition::BuiltIn(count), []) = (self.tables[data].definition, self.tables[con].typing.universals)
        {
            let variables: Vec<_> = (0..count).map(|_| self.store.rigid("", 0)).collect();
            let result = self.store.applied(data, &variables);
            let fields = match self.tables[con].name.text {
                "[]" => Vec::new(),
                ":" => vec![variables[0], result],
                _ => variables.clone(),
            };
            self.tables[con].typing = self.typing(&variables, &[], &fields, result);
        }
        self.tables[con].typing
    }

    /// An argument of the result that is not a new variable becomes one, with an equality.
    fn typing(&mut self, variables: &[Ty], context: &[Ty], fields: &[Ty], result: Ty) -> ConstructorTyping<'a> {
        let (mut universals, mut equalities) = (Vec::new(), Vec::new());
        for argument in self.store.spine(result).1 {
            let is_new = variables.contains(&argument) && !universals.contains(&argument);
            universals.push(if is_new { argument } else { self.store.rigid("", 0) });
            equalities.extend((!is_new).then(|| (universals[universals.len() - 1], argument)));
        }
        let existentials: Vec<_> =
            variables.iter().copied().filter(|variable| !universals.contains(variable)).collect();
        let ty = self.function(fields, result);
        let slice = |types| self.tables.slice(types);
        ConstructorTyping {
            scheme: Scheme { variables: slice(variables), context: slice(context), ty },
            universals: slice(&universals),
            existentials: slice(&existentials),
            equalities: self.tables.slice(&equalities),
            fields: slice(fields),
        }
    }

    fn declare_data(&mut self, id: TypeId, data: &ast::Data<'a>) -> Checked {
        for (con, written) in self.tables[id].constructors.clone().into_iter().zip(data.constructors) {
            self.type_variables.clear();
            let mut variables =
                if written.result.is_none() { self.quantify_binders(data.parameters) } else { Vec::new() };
            let mut result = self.store.applied(id, &variables);
            variables.extend(match (written.variables, written.result) {
                (None, Some(last)) => {
                    self.quantify(self.unbound(written.context.iter().chain(written.fields).copied().chain([last])))
                }
                (binders, _) => self.quantify_binders(binders.unwrap_or(&[])),
            });
            if let Some(written) = written.result {
                result = self.translate(written)?;
                if self.store.head(result) != Some(id) {
                    return Err(Diagnostic::new(
                        written.span,
                        format!("a constructor of `{0}` must give a `{0}`", data.name),
                    ));
                }
            } else if !written.context.is_empty() && !self.has(Extension::GADTs) {
                self.require(
                    Extension::ExistentialQuantification,
                    "a context on a constructor",
                    written.context[0].span,
                )?;
            }
            let unmarked = |&field: &TypeExpr<'a>| {
                std::iter::successors(Some(field), |ty| {
                    if let TypeKind::Strict(inner) = ty.kind { Some(*inner) } else { None }
                })
                .last()
            };
            let fields = written
                .fields
                .iter()
                .filter_map(unmarked)
                .map(|field| self.translate(field))
                .collect::<Checked<Vec<_>>>()?;
            let context = self.context(written.context)?;
            let typing = self.typing(&variables, &context, &fields, result);
            if data.is_newtype
                && (typing.existentials.len() + typing.equalities.len() > 0 || self.tables[con].is_strict[0])
            {
                return Err(Diagnostic::new(
                    written.name.span,
                    "the constructor of a newtype cannot be strict, hide a type or refine one",
                ));
            }
            self.tables[con].typing = typing;
        }
        Ok(())
    }

    fn declare_class(&mut self, id: TypeId, class: &ast::Class<'a>) -> Checked {
        let parameters = self.quantify_binders(class.parameters);
        let (superclasses, own) = (self.context(class.context)?, self.store.applied(id, &parameters));
        let position = |name: &Name| {
            let found = class.parameters.iter().position(|parameter| parameter.name.text == name.text);
            found.ok_or_else(|| Diagnostic::new(name.span, format!("`{name}` is not a parameter of the class")))
        };
        let side = |names: &[Name]| names.iter().map(position).collect::<Checked<Vec<_>>>();
        self.tables[id].class.dependencies =
            class.dependencies.iter().map(|[from, to]| Ok([side(from)?, side(to)?])).collect::<Checked<_>>()?;
        (self.tables[id].class.parameters, self.tables[id].class.superclasses) =
            (self.tables.slice(&parameters), self.tables.slice(&superclasses));
        for (index, method) in self.tables[id].members.clone().into_iter().enumerate() {
            let written = self.tables[method].signature.expect("a method is declared by its signature");
            let inner = self.scheme(written, true)?;
            let (variables, context) = ([&parameters, inner.variables].concat(), [&[own], inner.context].concat());
            let scheme = Some(Scheme {
                variables: self.tables.slice(&variables),
                context: self.tables.slice(&context),
                ty: inner.ty,
            });
            for var in self.tables[id].class.defaults.get(&index).copied().into_iter().chain([method]) {
                (self.tables[var].scheme, self.tables[var].is_declared) = (scheme, true);
            }
        }
        Ok(())
    }
}

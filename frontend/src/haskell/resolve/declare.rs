//! Enters the names that a module defines at its top level.

use super::patterns::binders;
use crate::haskell::core::{
    Constructor, ConstructorTyping, Entity, ModuleId, Namespace, Origin, Tables, TypeDefinition, TypeId, VarId,
    suggestion,
};
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::{self, Decl, Fixity, Name, TypeKind};
use kontra_cps::{Diagnostic, Span};
use rustc_hash::FxHashMap;

pub(super) fn defined_twice(name: Name, first: Span) -> Diagnostic {
    Diagnostic::new(name.span, format!("`{name}` is defined twice")).label(first, "first here")
}

impl<'a> Tables<'a> {
    fn enter(&mut self, module: ModuleId, name: Name<'a>, entity: Entity) {
        if name.qualifier.is_some() {
            self.errors
                .push(Diagnostic::new(name.span, format!("a definition cannot have the qualified name `{name}`")));
        }
        let namespace = if let Entity::Type(_) = entity { Namespace::Type } else { Namespace::Value };
        let first = match self[module].own.insert((namespace, name.text), entity) {
            None => return,
            Some(Entity::Var(var)) => self[var].name,
            Some(Entity::Con(con)) => self[con].name,
            Some(Entity::Type(id)) => self[id].name,
        };
        let fault = defined_twice(name, first.span);
        self.errors.push(if let Entity::Var(_) = entity {
            fault.note("the equations of a function must be next to each other")
        } else {
            fault
        });
    }

    fn enter_variable(&mut self, module: ModuleId, name: Name<'a>, origin: Origin<'a>) -> VarId {
        let var = self.variable(name, module, origin);
        self.enter(module, name, Entity::Var(var));
        var
    }

    fn enter_type(&mut self, module: ModuleId, name: Name<'a>, definition: TypeDefinition<'a>) -> TypeId {
        let id = self.type_constructor(name, module, definition);
        self.enter(module, name, Entity::Type(id));
        id
    }

    pub(crate) fn declare(&mut self, module: ModuleId, declarations: &[Decl<'a>]) {
        for &declaration in declarations {
            match declaration {
                Decl::Function(name, clauses) => {
                    self.enter_variable(
                        module,
                        name,
                        if self[module].is_library { Origin::Library(clauses) } else { Origin::TopLevel },
                    );
                }
                Decl::Pattern(ast::Expr { kind: ast::ExprKind::Bang(_), span }, _) => {
                    self.errors.push(Diagnostic::new(span, "a top-level binding cannot be strict"))
                }
                Decl::Pattern(pattern, _) => binders(pattern)
                    .into_iter()
                    .for_each(|name| _ = self.enter_variable(module, name, Origin::TopLevel)),
                Decl::Foreign(foreign) => {
                    let var = self.enter_variable(module, foreign.name, Origin::Foreign(foreign));
                    self[var].signature = Some(foreign.ty);
                }
                Decl::Data(data) => self.declare_data(module, data),
                Decl::Synonym(name, parameters, body) => {
                    _ = self.enter_type(module, name, TypeDefinition::Synonym(parameters, body))
                }
                Decl::Class(class) => self.declare_class(module, class),
                Decl::Overload(name, ..) if self.overloaded(module, name.text).is_none() => {
                    let class = self.type_constructor(name, module, TypeDefinition::Overloaded);
                    let method = self.enter_variable(module, name, Origin::Method(class, 0));
                    self[class].members.push(method);
                }
                _ => {}
            }
        }
        let members = declarations
            .iter()
            .flat_map(|declaration| if let Decl::Class(class) = declaration { class.body } else { &[] });
        let fixities = members.filter(|member| matches!(member, Decl::Fixity(..)));
        self.annotate(declarations.iter().chain(fixities), |this, name| {
            this[module].own.get(&(Namespace::Value, name)).copied()
        });
    }

    /// Gives signatures and fixities to the things that they name.
    pub(super) fn annotate<'d>(
        &mut self,
        declarations: impl Iterator<Item = &'d Decl<'a>>,
        find: impl Fn(&Self, &'a str) -> Option<Entity>,
    ) where
        'a: 'd,
    {
        let mut fixities = FxHashMap::default();
        for &declaration in declarations {
            let (Decl::Signature(names, _) | Decl::Fixity(_, names)) = declaration else { continue };
            for &name in names {
                if matches!(declaration, Decl::Fixity(..))
                    && let Some(first) = fixities.insert(name.text, name.span)
                {
                    self.errors.push(
                        Diagnostic::new(name.span, format!("`{name}` has two fixities")).label(first, "first here"),
                    );
                }
                match (declaration, find(self, name.text)) {
                    (Decl::Fixity(fixity, _), Some(Entity::Var(var))) => self[var].fixity = fixity,
                    (Decl::Fixity(fixity, _), Some(Entity::Con(con))) => self[con].fixity = fixity,
                    (Decl::Signature(_, ty), Some(Entity::Var(var)))
                        if !matches!(self[var].origin, Origin::Method(..) | Origin::Selector(_)) =>
                    {
                        if let Some(first) = self[var].signature.replace(ty) {
                            self.errors.push(
                                Diagnostic::new(name.span, format!("`{name}` has two signatures"))
                                    .label(first.span, "first here"),
                            );
                        }
                    }
                    _ => self.errors.push(Diagnostic::new(
                        name.span,
                        format!("`{name}` is declared here, but has no definition beside it"),
                    )),
                }
            }
        }
    }

    fn declare_data(&mut self, module: ModuleId, declaration: &'a ast::Data<'a>) {
        let data = self.enter_type(module, declaration.name, TypeDefinition::Data(declaration));
        let strict_by_default = self[module].extensions.has(Extension::StrictData) && !declaration.is_newtype;
        for (tag, &ast::Constructor { name, fields, labels, is_infix, .. }) in
            declaration.constructors.iter().enumerate()
        {
            let mut selectors = Vec::new();
            for &label in labels {
                let known = self[data]
                    .members
                    .iter()
                    .copied()
                    .find(|&var| self[var].name.text == label.text && !selectors.contains(&var));
                selectors.push(known.unwrap_or_else(|| self.enter_variable(module, label, Origin::Selector(data))));
                self[data].members.extend(selectors.last().filter(|_| known.is_none()));
            }
            let is_strict = self.arena.alloc_slice_fill_iter(fields.iter().map(|field| match field.kind {
                TypeKind::Strict(inner) => !matches!(inner.kind, TypeKind::Strict(_)),
                _ => strict_by_default,
            }));
            let (labels, fixity, typing) = (self.slice(&selectors), Fixity::default(), ConstructorTyping::default());
            let con = Constructor { name, data, tag, fixity, is_infix, labels, is_strict, typing }.add_to(self);
            self[data].constructors.push(con);
            self.enter(module, name, Entity::Con(con));
        }
    }

    fn declare_class(&mut self, module: ModuleId, declaration: &'a ast::Class<'a>) {
        let class = self.enter_type(module, declaration.name, TypeDefinition::Class(declaration));
        for &member in declaration.body {
            let Decl::Signature(names, ty) = member else { continue };
            for &name in names {
                let method = self.enter_variable(module, name, Origin::Method(class, self[class].members.len()));
                self[method].signature = Some(ty);
                self[class].members.push(method);
            }
        }
        for (index, name, clauses) in self.method_definitions(class, declaration.body) {
            let default = self.variable(name, module, Origin::DefaultMethod(class, clauses));
            self[class].class.defaults.insert(index, default);
        }
    }

    /// The definitions in a class or an instance, each with the position of its method.
    pub(crate) fn method_definitions(
        &mut self,
        class: TypeId,
        body: &[Decl<'a>],
    ) -> Vec<(usize, Name<'a>, &'a [ast::Clause<'a>])> {
        let mut found = Vec::<(usize, Name, _)>::new();
        for &member in body {
            match member {
                Decl::Function(name, clauses) => {
                    let methods = || self[class].members.iter().map(|&method| self[method].name.text);
                    match (
                        methods().position(|method| method == name.text),
                        found.iter().find(|(_, first, _)| first.text == name.text),
                    ) {
                        (Some(index), None) => found.push((index, name, clauses)),
                        (_, Some((_, first, _))) => self.errors.push(defined_twice(name, first.span)),
                        (None, _) => {
                            let fault = Diagnostic::new(
                                name.span,
                                format!("`{name}` is not a method of `{}`", self[class].name),
                            );
                            self.errors.push(suggestion(fault, name.text, methods()));
                        }
                    }
                }
                Decl::Pattern(pattern, _) => {
                    self.errors.push(Diagnostic::new(pattern.span, "a method cannot be defined by a pattern"))
                }
                _ => {}
            }
        }
        found
    }
}

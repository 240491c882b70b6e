//! Enters the names that a module defines at its top level. No right side and no type is looked into here.

use super::annotations::{annotate, annotate_types, attach_method_hints};
use super::binders::bound_names;
use super::defined_twice;
use super::synonyms::{check_parameters, declare_synonym};
use crate::haskell::core::{
    Constructor, ConstructorTyping, Entity, ModuleId, Namespace, Origin, Tables, TypeDefinition, TypeId, VarId,
    suggestion,
};
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::{self, DataKeyword, Decl, Expr, ExprKind, Fixity, Name, TypeExpr, TypeKind};
use kontra_cps::Diagnostic;

/// Makes an entry in the tables for each thing that the module defines, with its signature and its fixity.
pub(crate) fn declare<'a>(tables: &mut Tables<'a>, module: ModuleId, declarations: &[Decl<'a>]) {
    let mut declarer = Declarer { tables, module };
    for &declaration in declarations {
        declarer.declare(declaration);
    }
    // A `..` in a synonym's pattern binds the fields of a constructor, which may be declared after it.
    for &declaration in declarations {
        if let Decl::PatternSynonym(synonym) = declaration {
            check_parameters(tables, module, synonym);
        }
    }

    // A fixity in the body of a class counts as one at the top level.
    let mut class_fixities = Vec::new();
    for declaration in declarations {
        if let Decl::Class(class) = declaration {
            class_fixities.extend(class.body.iter().filter(|member| matches!(member, Decl::Fixity(..))));
        }
    }
    annotate(tables, declarations.iter().chain(class_fixities).copied(), |tables, name| {
        let own = &tables[module].own;
        own.get(&(Namespace::Value, name)).or_else(|| own.get(&(Namespace::Type, name))).copied()
    });
    annotate_types(tables, module, declarations);
}

struct Declarer<'a, 't> {
    tables: &'t mut Tables<'a>,
    module: ModuleId,
}

impl<'a> Declarer<'a, '_> {
    fn declare(&mut self, declaration: Decl<'a>) {
        match declaration {
            Decl::Function(name, clauses) => {
                let is_library = self.tables[self.module].is_library;
                let origin = if is_library { Origin::Library(clauses) } else { Origin::TopLevel };
                self.add_variable(name, origin);
            }
            Decl::Pattern(pattern, _) => self.declare_pattern(pattern),
            Decl::Foreign(foreign) => {
                let var = self.add_variable(foreign.name, Origin::Foreign(foreign));
                self.tables[var].signature = Some(foreign.ty);
            }
            Decl::PatternSynonym(synonym) => declare_synonym(self.tables, self.module, synonym),
            Decl::Data(data) => self.declare_data(data),
            Decl::Synonym { name, parameters, body } => {
                self.add_type(name, TypeDefinition::Synonym(parameters, body));
            }
            Decl::Class(class) => self.declare_class(class),
            Decl::Overload { name, .. } => self.declare_overloaded(name),
            // These define no name.
            Decl::Signature(..)
            | Decl::KindSignature(..)
            | Decl::Fixity(..)
            | Decl::Hint(..)
            | Decl::Instance { .. }
            | Decl::DerivedInstance { .. }
            | Decl::DefaultSignature(..)
            | Decl::Roles(_)
            | Decl::Default(..) => {}
        }
    }

    fn declare_pattern(&mut self, pattern: Expr<'a>) {
        if let ExprKind::Bang(_) = pattern.kind {
            self.tables.errors.push(Diagnostic::new(pattern.span, "a top-level binding cannot be strict"));
            return;
        }
        for name in bound_names(self.tables, self.module, pattern) {
            self.add_variable(name, Origin::TopLevel);
        }
    }

    /// An overloaded name is the only method of a class that has no name of its own. Its first definition makes both.
    fn declare_overloaded(&mut self, name: Name<'a>) {
        if self.tables.overloaded(self.module, name.text).is_some() {
            return;
        }
        let class = self.tables.type_constructor(name, self.module, TypeDefinition::Overloaded);
        self.add_method(class, name);
    }

    fn declare_data(&mut self, declaration: &'a ast::Data<'a>) {
        let data = self.add_type(declaration.name, TypeDefinition::Data(declaration));
        let has_strict_data = self.tables[self.module].extensions.has(Extension::StrictData);
        let is_strict_by_default = has_strict_data && declaration.keyword == DataKeyword::Data;

        for (tag, written) in declaration.constructors.iter().enumerate() {
            let labels = self.declare_selectors(data, written.labels);
            let strictness =
                written.fields.iter().map(|&field| marked_strictness(field).unwrap_or(is_strict_by_default));
            let constructor = Constructor {
                name: written.name,
                data,
                tag,
                fixity: Fixity::default(),
                is_infix: written.is_infix,
                labels,
                is_strict: self.tables.arena.alloc_slice_fill_iter(strictness),
                typing: ConstructorTyping::default(),
            };
            let con = constructor.add_to(self.tables);
            self.tables[data].constructors.push(con);
            self.add_name(written.name, Entity::Con(con));
        }
    }

    /// The selector for each label of one constructor. The constructors of a type share the selector of a label.
    fn declare_selectors(&mut self, data: TypeId, labels: &[Name<'a>]) -> &'a [VarId] {
        let mut selectors = Vec::new();
        for &label in labels {
            // A label that one constructor has twice is not shared. It is declared again, which reports the error.
            let can_share = |&var: &VarId| self.tables[var].name.text == label.text && !selectors.contains(&var);
            if let Some(shared) = self.tables[data].members.iter().copied().find(can_share) {
                selectors.push(shared);
            } else {
                let selector = self.add_selector(label, data);
                self.tables[data].members.push(selector);
                selectors.push(selector);
            }
        }
        self.tables.slice(&selectors)
    }

    fn declare_class(&mut self, declaration: &'a ast::Class<'a>) {
        let class = self.add_type(declaration.name, TypeDefinition::Class(declaration));
        for &member in declaration.body {
            let Decl::Signature(names, ty) = member else { continue };
            for &name in names {
                let method = self.add_method(class, name);
                self.tables[method].signature = Some(ty);
            }
        }

        // A default definition has a variable of its own, which no name refers to.
        for MethodDefinition { position, name, clauses } in method_definitions(self.tables, class, declaration.body) {
            let default = self.tables.variable(name, self.module, Origin::DefaultMethod(class, clauses));
            attach_method_hints(self.tables, default, declaration.body);
            self.tables[class].class.defaults.insert(position, default);
        }
    }

    // Making entries

    fn add_method(&mut self, class: TypeId, name: Name<'a>) -> VarId {
        let position = self.tables[class].members.len();
        let method = self.add_variable(name, Origin::Method(class, position));
        self.tables[class].members.push(method);
        method
    }

    /// Under `DuplicateRecordFields`, a selector may share the name of another type's.
    fn add_selector(&mut self, label: Name<'a>, data: TypeId) -> VarId {
        let origin = Origin::Selector(data);
        if self.tables[self.module].extensions.has(Extension::DuplicateRecordFields)
            && let Some(first) = self.tables.own_variable(self.module, label.text)
            && matches!(self.tables[first].origin, Origin::Selector(_))
            && !self.tables[data].members.iter().any(|&own| self.tables[own].name.text == label.text)
        {
            let selector = self.tables.variable(label, self.module, origin);
            let earlier = self.tables.duplicate_fields.get(&first).copied().unwrap_or(std::slice::from_ref(&first));
            let all = self.tables.slice(&[earlier, &[selector]].concat());
            self.tables.duplicate_fields.extend(all.iter().map(|&var| (var, all)));
            return selector;
        }
        self.add_variable(label, origin)
    }

    fn add_variable(&mut self, name: Name<'a>, origin: Origin<'a>) -> VarId {
        let var = self.tables.variable(name, self.module, origin);
        self.add_name(name, Entity::Var(var));
        var
    }

    fn add_type(&mut self, name: Name<'a>, definition: TypeDefinition<'a>) -> TypeId {
        let id = self.tables.type_constructor(name, self.module, definition);
        self.add_name(name, Entity::Type(id));
        id
    }

    /// Makes a name refer to an entity in this module. If it referred to another, that is an error.
    fn add_name(&mut self, name: Name<'a>, entity: Entity) {
        if name.qualifier.is_some() {
            let message = format!("a definition cannot have the qualified name `{name}`");
            self.tables.errors.push(Diagnostic::new(name.span, message));
        }
        let Some(earlier) = self.tables[self.module].own.insert((entity.namespace(), name.text), entity) else {
            return;
        };

        let earlier_name = match earlier {
            Entity::Var(var) => self.tables[var].name,
            Entity::Con(con) => self.tables[con].name,
            Entity::Type(id) => self.tables[id].name,
        };
        let mut fault = defined_twice(name, earlier_name.span);
        if let Entity::Var(_) = entity {
            fault = fault.note("the equations of a function must be next to each other");
        }
        self.tables.errors.push(fault);
    }
}

/// Whether a field is marked as strict, or `None` if it has no mark. A `!` on another mark leaves the field lazy.
fn marked_strictness(field: TypeExpr) -> Option<bool> {
    match field.kind {
        TypeKind::Strict(inner) => Some(!matches!(inner.kind, TypeKind::Strict(_) | TypeKind::Lazy(_))),
        TypeKind::Lazy(_) => Some(false),
        _ => None,
    }
}

/// The equations for a method, in a class or in an instance.
pub(crate) struct MethodDefinition<'a> {
    /// The position of the method in its class.
    pub(crate) position: usize,
    pub(crate) name: Name<'a>,
    pub(crate) clauses: &'a [ast::Clause<'a>],
}

/// The valid definitions in the body of a class or of one of its instances. The others are reported.
pub(crate) fn method_definitions<'a>(
    tables: &mut Tables<'a>,
    class: TypeId,
    body: &[Decl<'a>],
) -> Vec<MethodDefinition<'a>> {
    let mut definitions: Vec<MethodDefinition> = Vec::new();
    for &member in body {
        if let Decl::Pattern(pattern, _) = member {
            tables.errors.push(Diagnostic::new(pattern.span, "a method cannot be defined by a pattern"));
        }
        let Decl::Function(name, clauses) = member else { continue };

        if let Some(first) = definitions.iter().find(|earlier| earlier.name.text == name.text) {
            tables.errors.push(defined_twice(name, first.name.span));
        } else if let Some(position) = method_names(tables, class).position(|method| method == name.text) {
            definitions.push(MethodDefinition { position, name, clauses });
        } else {
            let fault = Diagnostic::new(name.span, format!("`{name}` is not a method of `{}`", tables[class].name));
            let fault = suggestion(fault, name.text, method_names(tables, class));
            tables.errors.push(fault);
        }
    }
    definitions
}

fn method_names<'a>(tables: &Tables<'a>, class: TypeId) -> impl Iterator<Item = &'a str> {
    tables[class].members.iter().map(|&method| tables[method].name.text)
}

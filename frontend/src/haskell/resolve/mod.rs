//! Name resolution and desugaring: from the syntax tree to core terms.
//!
//! The names of a module go into the tables first, by [`import`], [`declare`] and [`export`], in that order. After that
//! a [`Resolver`] can translate any definition of the module. It finds what each name refers to, groups operators by
//! their fixities, tells patterns from expressions, removes sugar, and sorts bindings by their dependencies.
//!
//! Nothing here stops at an error. The error goes to the tables, and a faulty expression becomes `undefined` and a
//! faulty pattern `_`, so that one run finds all the errors.

mod annotations;
mod binders;
mod bindings;
mod clauses;
mod declare;
mod dependencies;
mod expressions;
mod fixity;
mod imports;
mod labels;
mod patterns;
mod records;
mod recursive_do;
mod scopes;
mod statements;
mod synonyms;
mod terms;

pub(super) use annotations::{attach_method_hints, attach_method_signatures};
pub(super) use bindings::TopLevelBindings;
pub(super) use declare::{MethodDefinition, declare, method_definitions};
pub(super) use imports::{export, import};
pub(super) use recursive_do::imports_for_recursive_do;

use super::core::{BASE, Checked, ConId, Entity, ModuleId, Namespace, Origin, Tables, Term, TypeId, VarId};
use super::syntax::Extension;
use super::syntax::ast::{Expr, ExprKind, Name};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Diagnostic, Span};
use scopes::{BindingSite, Scopes};

/// Translates the definitions of one module.
pub(super) struct Resolver<'a, 't> {
    tables: &'t mut Tables<'a>,
    /// The module whose top-level names and extensions are in force.
    module: ModuleId,
    /// The method whose derived text is being translated. It is `None` for code from a file.
    derived: Option<DerivedMethod>,
    scopes: Scopes<'a>,
    /// Every use of a variable so far, in order. A binding depends on those that are added while it is translated.
    uses: Vec<VarId>,
    /// Whether the statements of an `mdo` are being translated only to learn what they use.
    is_probing: bool,
}

/// What the special names in the text of a derived method refer to. The module `derive` describes them.
#[derive(Clone, Copy)]
struct DerivedMethod {
    /// The type that derives the instance.
    data: TypeId,
    /// The method of the class.
    method: VarId,
}

impl<'a, 't> Resolver<'a, 't> {
    pub(super) fn new(tables: &'t mut Tables<'a>, module: ModuleId) -> Self {
        Self { tables, module, derived: None, scopes: Scopes::default(), uses: Vec::new(), is_probing: false }
    }

    /// A resolver for the text that `derive` writes for a method. That text sees the names of the library's base.
    pub(super) fn for_derived_method(tables: &'t mut Tables<'a>, data: TypeId, method: VarId) -> Self {
        Self { derived: Some(DerivedMethod { data, method }), ..Self::new(tables, BASE) }
    }

    fn has(&self, extension: Extension) -> bool {
        self.tables[self.module].extensions.has(extension)
    }

    fn require(&self, extension: Extension, what: &str, span: Span) -> Checked {
        self.tables[self.module].extensions.require(extension, what, span)
    }

    /// A node of syntax, for a translation that is easier to state in the source language.
    fn syntax(&self, span: Span, kind: ExprKind<'a>) -> Expr<'a> {
        Expr { kind: self.tables.arena.alloc(kind), span }
    }

    /// Records an error, and gives the term that stands in for the faulty expression.
    fn error_term(&mut self, fault: Diagnostic) -> Term<'a> {
        let term = self.call_library("undefined", fault.span, &[]);
        self.tables.errors.push(fault);
        term
    }

    // Binding names

    /// Runs `inside`, and then takes the variables that it bound out of scope.
    fn in_new_scope<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.scopes.mark();
        let result = ensure_sufficient_stack(|| inside(self));
        self.scopes.restore(mark);
        result
    }

    fn new_binding_site(&self) -> BindingSite {
        BindingSite::starting_at(self.tables.next_variable())
    }

    /// Makes a local variable and brings it into scope. It is an error if the site has bound that name already.
    fn bind(&mut self, name: Name<'a>, site: BindingSite) -> VarId {
        let var = self.tables.variable(name, self.module, Origin::Local);
        if let Some(shadowed) = self.scopes.bind(name.text, var)
            && site.binds(shadowed)
        {
            self.tables.errors.push(defined_twice(name, self.tables[shadowed].name.span));
        }
        var
    }

    // Looking names up

    /// The variable or the constructor that a name refers to here.
    fn lookup(&mut self, name: Name<'a>) -> Checked<Entity> {
        if name.qualifier.is_none()
            && let Some(var) = self.scopes.get(name.text)
        {
            return Ok(Entity::Var(var));
        }
        if let Some(derived) = self.derived
            && let Some(entity) = derived.special_name(self.tables, name.text)
        {
            return Ok(entity);
        }
        self.tables.lookup(self.module, Namespace::Value, name, self.scopes.names())
    }

    /// The constructor or the pattern synonym that a name refers to. The name must be spelled like one.
    fn lookup_constructor(&mut self, name: Name<'a>) -> Checked<ConId> {
        let entity = self.lookup(name)?;
        let con = self.tables.as_constructor(entity);
        con.ok_or_else(|| Diagnostic::new(name.span, format!("`{name}` is no constructor and no pattern synonym")))
    }
}

impl DerivedMethod {
    fn special_name(self, tables: &Tables, name: &str) -> Option<Entity> {
        if name == "m'" {
            return Some(Entity::Var(self.method));
        }
        if let Some(digits) = name.strip_prefix("C'") {
            let tag: usize = digits.parse().ok()?;
            return Some(Entity::Con(tables[self.data].constructors[tag]));
        }
        let index = name.strip_prefix("K'")?.parse().ok()?;
        Some(Entity::Con(ConId(index)))
    }
}

fn defined_twice(name: Name, first: Span) -> Diagnostic {
    Diagnostic::new(name.span, format!("`{name}` is defined twice")).label(first, "first here")
}

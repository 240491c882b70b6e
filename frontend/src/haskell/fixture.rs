//! For unit tests: a few declarations in place of the library, and types written as text.

use super::core::{BASE, Binding, Database, Group, Scheme};
use super::driver::declare_module;
use super::infer::{ClassEnv, Context, scheme_of};
use super::resolve::Resolver;
use super::syntax::ast::{self, Decl, TypeExpr};
use super::syntax::{Extensions, Owner, Parser};
use crate::unify::Ty;
use bumpalo::Bump;
use kontra_cps::Span;

/// What resolving and printing expect the library to have.
const PRELUDE: &str = "type String = [Char]; ($) function = function";

pub(super) struct Fixture<'a> {
    pub(super) db: Database<'a>,
    pub(super) classes: ClassEnv,
    groups: &'a [Group<'a>],
}

fn parse<'a>(arena: &'a Bump, text: &str) -> ast::Module<'a> {
    let text = arena.alloc_str(text);
    Parser::new(text, 0, Extensions::of_library(), Owner::Library, arena).unwrap().module().unwrap()
}

impl<'a> Fixture<'a> {
    /// Declares and resolves some source as the module [`BASE`], by the rules for a user's. No value is checked.
    pub(super) fn new(arena: &'a Bump, source: &str) -> Self {
        let mut module = parse(arena, source);
        module.declarations.extend(parse(arena, PRELUDE).declarations);
        let mut db = Database::new(arena);
        let mut classes = ClassEnv::default();
        db.tables[BASE].is_library = false;
        declare_module(&mut db, &mut classes, BASE, &module);
        let groups = Resolver::new(&mut db.tables, BASE).top_level(&module.declarations).groups;
        assert_eq!(db.tables.errors, []);
        Self { db, classes, groups }
    }

    /// The binding group that defines a name.
    pub(super) fn binding_group(&self, name: &'static str) -> &'a [Binding<'a>] {
        let var = self.db.tables.known_var(name);
        let mut groups = self.groups.iter().flat_map(|group| group.binding_groups);
        groups.find(|group| group.iter().any(|binding| binding.var == var)).unwrap()
    }

    pub(super) fn written(&self, text: &str) -> TypeExpr<'a> {
        match parse(self.db.tables.arena, &format!("it :: {text}")).declarations[..] {
            [Decl::Signature(_, written)] => written,
            _ => panic!("`{text}` is not a type"),
        }
    }

    /// The scheme for some text. It is trusted as the library's are, so it may be a constraint or be ambiguous.
    pub(super) fn scheme(&mut self, text: &str) -> Scheme<'a> {
        let var = self.db.tables.local("it", Span::default());
        self.db.tables[var].signature = Some(self.written(text));
        let was_library = std::mem::replace(&mut self.db.tables[BASE].is_library, true);
        let scheme = scheme_of(&mut Context::new(&mut self.db, BASE), var).unwrap();
        self.db.tables[BASE].is_library = was_library;
        scheme
    }

    /// The context and the type for some text. Its variables are unknowns, at the level inside a top-level binding.
    pub(super) fn instantiate(&mut self, text: &str) -> (Vec<Ty>, Ty) {
        let scheme = self.scheme(text);
        self.db.types.set_level(1);
        let instance = scheme.instantiate(&mut self.db.types);
        self.db.types.set_level(0);
        instance
    }

    pub(super) fn ty(&mut self, text: &str) -> Ty {
        self.instantiate(text).1
    }
}

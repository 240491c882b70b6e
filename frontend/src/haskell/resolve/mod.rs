//! Enters the names that modules define, import and export, and translates syntax to the core language.

mod bindings;
mod declare;
mod expressions;
mod fixity;
mod imports;
mod patterns;
mod records;
mod statements;

use super::core::{
    Body, Clause, ConId, Entity, Match, ModuleId, Namespace, Origin, Pattern, PatternKind, Tables, Term, TermKind,
    TypeId, VarId,
};
use super::syntax::Extension;
use super::syntax::ast::Name;
use kontra_cps::{Diagnostic, Span};
use rustc_hash::FxHashMap;

/// Errors go to the tables, and the faulty part becomes `undefined`, so that one run finds them all.
pub(super) struct Resolver<'a, 't> {
    tables: &'t mut Tables<'a>,
    module: ModuleId,
    /// In derived code, `C'n` is this type's nth constructor, `K'n` the program's, and `m'` is this method.
    derived: Option<(TypeId, VarId)>,
    locals: FxHashMap<&'a str, VarId>,
    /// Each local in scope, with what it shadows.
    shadowed: Vec<(&'a str, Option<VarId>)>,
    /// Every use of a variable, from which dependencies are read.
    uses: Vec<VarId>,
}

impl<'a, 't> Resolver<'a, 't> {
    pub(super) fn new(tables: &'t mut Tables<'a>, module: ModuleId, derived: Option<(TypeId, VarId)>) -> Self {
        Self { tables, module, derived, locals: FxHashMap::default(), shadowed: Vec::new(), uses: Vec::new() }
    }

    fn has(&self, extension: Extension) -> bool {
        self.tables[self.module].extensions.has(extension)
    }

    fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.shadowed.len();
        let result = kontra_cps::support::ensure_sufficient_stack(|| inside(self));
        for (name, outer) in self.shadowed.drain(depth..).rev() {
            match outer {
                Some(outer) => self.locals.insert(name, outer),
                None => self.locals.remove(name),
            };
        }
        result
    }

    /// Brings a local into scope. It must differ from the variables made since `first`.
    fn bind(&mut self, name: Name<'a>, first: VarId) -> VarId {
        let var = self.tables.variable(name, self.module, Origin::Local);
        let outer = self.locals.insert(name.text, var);
        self.shadowed.push((name.text, outer));
        if let Some(twin) = outer.filter(|&outer| outer >= first) {
            self.tables.errors.push(declare::defined_twice(name, self.tables[twin].name.span));
        }
        var
    }

    fn next_variable(&self) -> VarId {
        self.tables.next_variable()
    }

    fn lookup(&mut self, name: Name<'a>) -> Result<Entity, Diagnostic> {
        if let Some(&var) = self.locals.get(name.text).filter(|_| name.qualifier.is_none()) {
            return Ok(Entity::Var(var));
        }
        let number = |prefix| name.text.strip_prefix(prefix)?.parse::<u32>().ok();
        match self.derived {
            Some((data, _)) if let Some(tag) = number("C'") => {
                Ok(Entity::Con(self.tables[data].constructors[tag as usize]))
            }
            Some(_) if let Some(id) = number("K'") => Ok(Entity::Con(ConId(id))),
            Some((_, method)) if name.text == "m'" => Ok(Entity::Var(method)),
            _ => self.tables.lookup(self.module, Namespace::Value, name, self.locals.keys().copied()),
        }
    }

    fn fail(&mut self, fault: Diagnostic) -> Term<'a> {
        let term = self.known("undefined", fault.span, &[]);
        self.tables.errors.push(fault);
        term
    }

    fn var(&mut self, var: VarId, span: Span) -> Term<'a> {
        self.uses.push(var);
        self.tables.term(span, TermKind::Var(var))
    }

    fn apply(&self, span: Span, head: Term<'a>, arguments: &[Term<'a>]) -> Term<'a> {
        match *head.kind {
            _ if arguments.is_empty() => head,
            TermKind::Apply(head, first) => self.apply(span, head, &[first, arguments].concat()),
            _ => self.tables.term(span, TermKind::Apply(head, self.tables.slice(arguments))),
        }
    }

    /// A call of something from the library, whatever is in scope.
    fn known(&self, name: &'static str, span: Span, arguments: &[Term<'a>]) -> Term<'a> {
        self.apply(span, self.tables.term(span, TermKind::Var(self.tables.known_var(name))), arguments)
    }

    fn construct(&self, con: ConId, span: Span, arguments: &[Term<'a>]) -> Term<'a> {
        self.apply(span, self.tables.term(span, TermKind::Con(con, &[])), arguments)
    }

    /// A match that sugar makes.
    fn plain_match(&self, subject: &'a str, rows: &[(&[Pattern<'a>], Term<'a>)]) -> Match<'a> {
        let clause = |&(patterns, result): &(&[Pattern<'a>], Term<'a>)| Clause {
            patterns: self.tables.slice(patterns),
            body: self.tables.body(Body::Result(result)),
            span: result.span,
        };
        let clauses = self.tables.arena.alloc_slice_fill_iter(rows.iter().map(clause));
        Match { arity: rows.first().map_or(1, |(patterns, _)| patterns.len()), clauses, subject, is_written: false }
    }

    /// A variable that no source can name, as a pattern and as a term.
    fn temporary(&mut self, name: &'a str, span: Span) -> (Pattern<'a>, Term<'a>) {
        let var = self.tables.local(name, span);
        (self.tables.pattern(span, PatternKind::Bind(var, self.wild(span))), self.var(var, span))
    }

    fn wild(&self, span: Span) -> Pattern<'a> {
        self.tables.pattern(span, PatternKind::Wild)
    }

    fn con_pattern(&self, con: ConId, span: Span, fields: &[Pattern<'a>]) -> Pattern<'a> {
        self.tables.pattern(span, PatternKind::Con(con, &[], self.tables.slice(fields)))
    }
}

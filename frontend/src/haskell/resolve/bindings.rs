//! Translates groups of bindings, and sorts them by their dependencies.

use super::Resolver;
use super::patterns::binders;
use crate::haskell::core::{
    Binding, Body, Entity, Generality, Group, Namespace, Origin, PatternKind, Term, TermKind, TypeId, VarId,
};
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::{self, Decl, Expr, ExprKind, Name};
use kontra_cps::analysis::strongly_connected_components;
use rustc_hash::FxHashMap;

/// The bindings of one block, each with the variables that it uses, and what must be evaluated before the block's body.
#[derive(Default)]
struct Block<'a> {
    bindings: Vec<(Binding<'a>, Vec<VarId>)>,
    strict: Vec<Term<'a>>,
}

impl<'a> Resolver<'a, '_> {
    /// The right side of a function, or of a variable.
    pub(crate) fn definition(&mut self, name: Name<'a>, clauses: &[ast::Clause<'a>]) -> Term<'a> {
        let (subject, span) =
            (self.tables.text(&format!("function {name}")), clauses[0].span.to(clauses[clauses.len() - 1].span));
        let function = self.clauses(subject, clauses);
        match *function.clauses[0].body {
            Body::Result(term) if function.arity == 0 => term,
            _ => self.tables.term(span, TermKind::Function(function)),
        }
    }

    pub(super) fn local(
        &mut self,
        declarations: &[Decl<'a>],
        inside: impl FnOnce(&mut Self) -> &'a Body<'a>,
    ) -> &'a Body<'a> {
        self.scoped(|this| {
            if declarations.is_empty() {
                return inside(this);
            }
            let (first, mut own) = (this.next_variable(), FxHashMap::default());
            for &declaration in declarations {
                let names = match declaration {
                    Decl::Function(name, _) => vec![name],
                    Decl::Pattern(pattern, _) => binders(pattern),
                    _ => continue,
                };
                own.extend(names.into_iter().map(|name| (name.text, Entity::Var(this.bind(name, first)))));
            }
            this.tables.annotate(declarations.iter(), |_, name| own.get(name).copied());
            let block = this.block(declarations, Origin::Local);
            let (groups, body) = (this.sort(&block), inside(this));
            let body = block.strict.iter().rfold(body, |body, &term| {
                let bang = this.tables.pattern(term.span, PatternKind::Bang(this.wild(term.span)));
                this.tables.body(Body::Guard(bang, term, body))
            });
            this.tables.body(Body::Let(groups, body))
        })
    }

    /// Also gives the definitions of overloaded names, each with its class.
    pub(crate) fn top_level(&mut self, declarations: &[Decl<'a>]) -> (&'a [Group<'a>], FxHashMap<VarId, TypeId>) {
        let (mut block, mut overloads) = (self.block(declarations, Origin::TopLevel), FxHashMap::default());
        for &declaration in declarations {
            let Decl::Overload(name, clauses, signature) = declaration else { continue };
            let var = self.tables.variable(name, self.module, Origin::TopLevel);
            self.tables[var].signature = signature;
            self.add(&mut block, var, Generality::Full, |this| this.definition(name, clauses));
            overloads.extend(self.tables.overloaded(self.module, name.text).map(|class| (var, class)));
        }
        // A use of an overloaded name depends on all its definitions.
        for (_, uses) in block.bindings.iter_mut().filter(|_| !overloads.is_empty()) {
            let is_used = |class: TypeId| uses.contains(&self.tables[class].members[0]);
            let definitions: Vec<_> =
                overloads.iter().filter(|&(_, &class)| is_used(class)).map(|(&var, _)| var).collect();
            uses.extend(definitions);
        }
        (self.sort(&block), overloads)
    }

    fn defined(&self, name: Name<'a>) -> Option<VarId> {
        let global = || self.tables[self.module].own.get(&(Namespace::Value, name.text));
        self.locals.get(name.text).copied().or_else(|| if let Entity::Var(var) = global()? { Some(*var) } else { None })
    }

    fn add(
        &mut self,
        block: &mut Block<'a>,
        var: VarId,
        generality: Generality,
        term: impl FnOnce(&mut Self) -> Term<'a>,
    ) {
        let start = self.uses.len();
        let term = term(self);
        let is_lifted = generality == Generality::Restricted
            && self.has(Extension::NoMonomorphismRestriction)
            && !self.tables[var].name.text.is_empty();
        let generality = if is_lifted { Generality::Full } else { generality };
        block.bindings.push((Binding { var, term, generality, dictionaries: &[] }, self.uses[start..].into()));
    }

    fn block(&mut self, declarations: &[Decl<'a>], origin: Origin<'a>) -> Block<'a> {
        let (mut block, is_strict) = (Block::default(), self.has(Extension::Strict));
        for &declaration in declarations {
            match declaration {
                Decl::Function(name, clauses) => self.function(&mut block, name, clauses, is_strict),
                Decl::Pattern(Expr { kind: &ExprKind::Bang(Expr { kind: &ExprKind::Name(name), .. }), .. }, clause)
                    if !name.is_constructor() =>
                {
                    self.function(&mut block, name, std::slice::from_ref(clause), true);
                }
                Decl::Pattern(pattern, clause) => self.pattern_binding(&mut block, pattern, clause, origin),
                _ => {}
            }
        }
        block
    }

    fn function(&mut self, block: &mut Block<'a>, name: Name<'a>, clauses: &[ast::Clause<'a>], is_strict: bool) {
        let (Some(var), is_variable) = (self.defined(name), clauses[0].patterns.is_empty()) else { return };
        self.add(block, var, if is_variable { Generality::Restricted } else { Generality::Full }, |this| {
            this.definition(name, clauses)
        });
        block.strict.extend((is_variable && is_strict).then(|| self.var(var, name.span)));
    }

    /// `p = e` becomes `whole = e`, and `x = case whole of p -> x` for each variable of `p`.
    fn pattern_binding(&mut self, block: &mut Block<'a>, expr: Expr<'a>, clause: &ast::Clause<'a>, origin: Origin<'a>) {
        let span = expr.span;
        let whole = self.tables.variable(Name::plain("", span), self.module, origin);
        self.add(block, whole, Generality::Restricted, |this| {
            this.definition(Name::plain("a pattern", span), std::slice::from_ref(clause))
        });
        let pattern = self.scoped(|this| this.parameter(expr, this.next_variable()));
        let select = |this: &mut Self, result| {
            let scrutinee = this.var(whole, clause.span);
            this.tables
                .term(span, TermKind::Case(scrutinee, this.plain_match("a pattern binding", &[(&[pattern], result)])))
        };
        for inner in pattern.variables() {
            let name = self.tables[inner].name;
            let (Some(outer), result) = (self.defined(name), self.var(inner, name.span)) else { continue };
            self.add(block, outer, Generality::Restricted, |this| select(this, result));
        }
        if matches!(pattern.kind, PatternKind::Bang(_)) || pattern.variables().next().is_none() {
            let (unit, check) = (
                self.construct(self.tables.known_con("()"), span, &[]),
                self.tables.variable(Name::plain("", span), self.module, origin),
            );
            self.add(block, check, Generality::Restricted, |this| select(this, unit));
            block.strict.extend(matches!(pattern.kind, PatternKind::Bang(_)).then(|| self.var(check, span)));
        }
    }

    fn sort(&self, Block { bindings, .. }: &Block<'a>) -> &'a [Group<'a>] {
        let positions: FxHashMap<_, _> =
            bindings.iter().enumerate().map(|(at, (binding, _))| (binding.var, at)).collect();
        let edges: Vec<Vec<_>> = bindings
            .iter()
            .map(|(_, uses)| uses.iter().filter_map(|var| positions.get(var).copied()).collect())
            .collect();
        let group = |cycle: Vec<usize>| {
            let unsigned = |used: &usize| {
                cycle.binary_search(used).ok().filter(|_| self.tables[bindings[*used].0.var].signature.is_none())
            };
            let inner: Vec<_> = cycle.iter().map(|&at| edges[at].iter().filter_map(unsigned).collect()).collect();
            let part = |part: Vec<usize>| {
                &*self.tables.arena.alloc_slice_fill_iter(part.into_iter().map(|at| bindings[cycle[at]].0))
            };
            let parts: Vec<_> = strongly_connected_components(&inner).into_iter().map(part).collect();
            Group {
                is_recursive: cycle.len() > 1 || edges[cycle[0]].contains(&cycle[0]),
                binding_groups: self.tables.slice(&parts),
            }
        };
        self.tables.slice(&Vec::from_iter(strongly_connected_components(&edges).into_iter().map(group)))
    }
}

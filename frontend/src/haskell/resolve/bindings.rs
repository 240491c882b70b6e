//! Translates blocks of bindings: those of a `let` or a `where`, and the top level of a module.

use super::Resolver;
use super::annotations::annotate;
use super::binders::declared_names;
use super::dependencies::{UnsortedBinding, sort_into_groups};
use super::synonyms::check_recursion;
use crate::haskell::core::{
    Binding, Body, Entity, Generality, Group, Origin, Pattern, PatternKind, Term, TypeId, VarId,
};
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::{self, Decl, Expr, ExprKind, Name};
use kontra_cps::Span;
use rustc_hash::{FxHashMap, FxHashSet};

/// The values that a module defines at its top level.
pub(crate) struct TopLevelBindings<'a> {
    /// Each comes after those that it uses.
    pub(crate) groups: &'a [Group<'a>],
    /// The variable for each definition of an overloaded name, with the class of that name.
    pub(crate) overloads: FxHashMap<VarId, TypeId>,
}

/// The bindings of one block, as far as they are translated.
struct Block<'a> {
    /// The origin of the variables that the translation adds to the block.
    origin: Origin<'a>,
    bindings: Vec<UnsortedBinding<'a>>,
    /// The variables that are evaluated before the block's body. The top level has no body, and ignores them.
    forced: Vec<Forced>,
}

/// The variable of a strict binding, with the place of that binding.
struct Forced {
    var: VarId,
    span: Span,
}

impl<'a> Resolver<'a, '_> {
    // Local blocks

    /// `let declarations in body`. The variables are in scope while `inside` translates the body.
    pub(super) fn with_declarations(
        &mut self,
        declarations: &[Decl<'a>],
        inside: impl FnOnce(&mut Self) -> &'a Body<'a>,
    ) -> &'a Body<'a> {
        if declarations.is_empty() {
            return inside(self);
        }
        self.in_new_scope(|this| {
            this.declare_locals(declarations);
            let block = this.block(declarations, Origin::Local);
            let groups = this.groups(&block);
            let body = inside(this);
            this.tables.body(Body::Let(groups, this.force_before(&block.forced, body)))
        })
    }

    /// Brings all the variables of a block into scope, with their signatures and fixities. This comes before any right
    /// side is translated, because each may use them all.
    fn declare_locals(&mut self, declarations: &[Decl<'a>]) {
        let site = self.new_binding_site();
        for name in declared_names(self.tables, self.module, declarations) {
            self.bind(name, site);
        }
        annotate(self.tables, declarations.iter().copied(), |_, name| {
            self.scopes.get(name).filter(|&var| site.binds(var)).map(Entity::Var)
        });
    }

    fn force_before(&self, forced: &[Forced], mut body: &'a Body<'a>) -> &'a Body<'a> {
        for &Forced { var, span } in forced.iter().rev() {
            body = self.tables.body(Body::Force(var, span, body));
        }
        body
    }

    // The top level

    /// Translates the values of a module, whose names must have been declared.
    pub(crate) fn top_level(&mut self, declarations: &[Decl<'a>]) -> TopLevelBindings<'a> {
        let mut block = self.block(declarations, Origin::TopLevel);
        let overloads = self.add_overloads(&mut block, declarations);

        if !overloads.is_empty() {
            for unsorted in &mut block.bindings {
                self.depend_on_definitions(unsorted, &overloads);
            }
        }
        check_recursion(self.tables, &block.bindings);
        TopLevelBindings { groups: self.groups(&block), overloads }
    }

    /// Only inference can tell which definition of an overloaded name is meant, so a binding depends on them all. It
    /// may need the name itself, or through a signature: its own, or that of something that it uses.
    fn depend_on_definitions(&self, unsorted: &mut UnsortedBinding<'a>, overloads: &FxHashMap<VarId, TypeId>) {
        let mut needed = FxHashSet::default();
        for &var in unsorted.uses.iter().chain([&unsorted.binding.var]) {
            needed.extend(self.tables.class_of_overloaded(var));
            let Some(signature) = self.tables[var].signature else { continue };
            for name in signature.overloaded_names() {
                needed.extend(self.tables.overloaded(self.module, name.text));
            }
        }
        for (&definition, class) in overloads {
            if needed.contains(class) {
                unsorted.uses.push(definition);
            }
        }
    }

    /// Each definition of an overloaded name gets a variable of its own, which no name refers to.
    fn add_overloads(&mut self, block: &mut Block<'a>, declarations: &[Decl<'a>]) -> FxHashMap<VarId, TypeId> {
        let mut overloads = FxHashMap::default();
        for &declaration in declarations {
            let Decl::Overload { name, clauses, signature } = declaration else { continue };
            let var = self.tables.variable(name, self.module, Origin::TopLevel);
            self.tables[var].signature = signature;
            self.add_binding(block, var, Generality::Full, |this| this.definition(name, clauses));
            if let Some(class) = self.tables.overloaded(self.module, name.text) {
                self.tables[var].hint = self.tables[self.tables[class].members[0]].hint;
                overloads.insert(var, class);
            }
        }
        overloads
    }

    // The bindings of either kind of block

    /// Translates the function bindings and the pattern bindings. Their variables must be in scope.
    fn block(&mut self, declarations: &[Decl<'a>], origin: Origin<'a>) -> Block<'a> {
        let mut block = Block { origin, bindings: Vec::new(), forced: Vec::new() };
        for &declaration in declarations {
            match declaration {
                Decl::Function(name, equations) => {
                    self.add_equations(&mut block, name, equations);
                    if defines_variable(equations) && self.has(Extension::Strict) {
                        self.force(&mut block, name);
                    }
                }
                // `!x = e` is an ordinary binding of `x`, which is also evaluated.
                Decl::Pattern(pattern, right_side) if let Some(name) = as_banged_variable(pattern) => {
                    self.add_equations(&mut block, name, std::slice::from_ref(right_side));
                    self.force(&mut block, name);
                }
                Decl::Pattern(pattern, right_side) => self.add_pattern_binding(&mut block, pattern, right_side),
                _ => {}
            }
        }
        block
    }

    /// Sorts the bindings of a block, and tells each recursive variable which others are in its group.
    fn groups(&mut self, block: &Block<'a>) -> &'a [Group<'a>] {
        let groups = sort_into_groups(self.tables, &block.bindings);
        for group in groups.iter().filter(|group| group.is_recursive) {
            let members: Vec<_> = group.bindings().map(|binding| binding.var).collect();
            let cycle = self.tables.slice(&members);
            for member in members {
                self.tables[member].cycle = cycle;
            }
        }
        groups
    }

    /// The variable that was declared for a name that the current block defines. It is missing only after an error.
    fn declared_variable(&self, name: Name<'a>) -> Option<VarId> {
        self.scopes.get(name.text).or_else(|| self.tables.own_variable(self.module, name.text))
    }

    /// Binds a variable to the term that `translate` gives, and notes which variables that term uses.
    fn add_binding(
        &mut self,
        block: &mut Block<'a>,
        var: VarId,
        generality: Generality,
        translate: impl FnOnce(&mut Self) -> Term<'a>,
    ) {
        let first_use = self.uses.len();
        let term = translate(self);
        let binding = Binding { var, term, generality, dictionaries: &[] };
        block.bindings.push(UnsortedBinding { binding, uses: self.uses[first_use..].to_vec() });
    }

    /// How far a variable that the source defines without parameters is generalised.
    fn variable_generality(&self) -> Generality {
        if self.has(Extension::MonomorphismRestriction) { Generality::Restricted } else { Generality::Full }
    }

    fn add_equations(&mut self, block: &mut Block<'a>, name: Name<'a>, equations: &[ast::Clause<'a>]) {
        let Some(var) = self.declared_variable(name) else { return };
        // Without the extension, `pattern P = e` defines a function, which matches a constructor that does not exist.
        if name.text == "pattern"
            && let Some(first) = equations[0].patterns.first().and_then(|first| first.as_constructor())
            && self.lookup(first).is_err()
        {
            let allowed = self.require(Extension::PatternSynonyms, "a pattern synonym", name.span);
            self.tables.report(allowed);
        }
        let is_restricted = defines_variable(equations) && !ast::is_generated(name.text);
        let generality = if is_restricted { self.variable_generality() } else { Generality::Full };
        self.add_binding(block, var, generality, |this| this.definition(name, equations));
    }

    fn force(&self, block: &mut Block<'a>, name: Name<'a>) {
        if let Some(var) = self.declared_variable(name) {
            block.forced.push(Forced { var, span: name.span });
        }
    }

    /// `p = e` becomes `whole = e`, and `x = case whole of p -> x` for each variable of `p`.
    fn add_pattern_binding(&mut self, block: &mut Block<'a>, written: Expr<'a>, right_side: &ast::Clause<'a>) {
        let span = written.span;
        let whole = self.unnamed_variable(block, span);
        self.add_binding(block, whole, Generality::Restricted, |this| {
            this.definition(Name::plain("a pattern", span), std::slice::from_ref(right_side))
        });

        // The pattern binds variables of its own, which have the same names as those that the block has declared.
        let first_use = self.uses.len();
        let pattern = self.in_new_scope(|this| this.lone_pattern(written));
        let uses = self.tables.slice(&self.uses[first_use..]);
        let binding = PatternBinding { pattern, uses, span, whole, right_side_span: right_side.span };
        for matched in pattern.variables() {
            let name = self.tables[matched].name;
            let result = self.use_variable(matched, name.span);
            if let Some(declared) = self.declared_variable(name) {
                self.add_binding(block, declared, self.variable_generality(), |this| this.select(binding, result));
            }
        }

        // `check = case whole of p -> ()` is what a strict binding evaluates. It is also the only place where a pattern
        // without variables meets the right side, and so has its type checked.
        let is_strict = matches!(pattern.kind, PatternKind::Bang(_));
        if is_strict || pattern.variables().next().is_none() {
            let unit = self.construct(self.tables.known_con("()"), span, &[]);
            let check = self.unnamed_variable(block, span);
            self.add_binding(block, check, Generality::Restricted, |this| this.select(binding, unit));
            if is_strict {
                block.forced.push(Forced { var: check, span });
            }
        }
    }

    fn unnamed_variable(&mut self, block: &Block<'a>, span: Span) -> VarId {
        self.tables.variable(Name::plain("", span), self.module, block.origin)
    }

    /// `case whole of pattern -> result`
    fn select(&mut self, binding: PatternBinding<'a>, result: Term<'a>) -> Term<'a> {
        self.uses.extend(binding.uses);
        let scrutinee = self.use_variable(binding.whole, binding.right_side_span);
        let clause = self.plain_clause(&[binding.pattern], result);
        self.generated_case(binding.span, "a pattern binding", scrutinee, &[clause])
    }
}

/// `pattern = e`, once `e` is bound to a variable.
#[derive(Clone, Copy)]
struct PatternBinding<'a> {
    pattern: Pattern<'a>,
    /// The variables that the pattern's views use.
    uses: &'a [VarId],
    /// The pattern as it is written, with any parentheses around it.
    span: Span,
    /// The variable for `e`.
    whole: VarId,
    right_side_span: Span,
}

/// Whether the equations have no parameters.
fn defines_variable(equations: &[ast::Clause]) -> bool {
    equations[0].patterns.is_empty()
}

/// The `x` of the pattern `!x`.
fn as_banged_variable(pattern: Expr) -> Option<Name> {
    let ExprKind::Bang(inner) = *pattern.kind else { return None };
    match *inner.kind {
        ExprKind::Name(name) if !name.is_constructor() => Some(name),
        _ => None,
    }
}

//! Translates `rec` and `mdo` (Erkök and Launchbury, "A Recursive do for Haskell").

use super::Resolver;
use super::binders::statement_names;
use crate::haskell::core::Term;
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::{Clause, Expr, ExprKind, GuardedExpr, Import, ImportList, Name, Statement};
use kontra_cps::Span;
use rustc_hash::FxHashMap;

/// The qualifier under which the translation finds `mfix` and `return`. No source can spell it.
const QUALIFIER: &str = "rec";

/// What a module with `RecursiveDo` imports without saying so.
pub(crate) fn imports_for_recursive_do<'a>() -> [Import<'a>; 2] {
    let import = |module| Import {
        module: Name::plain(module, Span::default()),
        alias: QUALIFIER,
        is_qualified: true,
        list: ImportList::All,
    };
    [import("Control.Monad"), import("Control.Monad.Fix")]
}

impl<'a> Resolver<'a, '_> {
    /// `rec statements` becomes `xs <- mfix (\ ~xs -> do {statements; return xs})`, for a tuple of its variables.
    pub(super) fn fixed_point(&mut self, span: Span, statements: &[Statement<'a>]) -> Statement<'a> {
        let variables = self.tuple_of_variables(span, statements);
        let mut pattern = self.syntax(span, ExprKind::Lazy(variables));
        if self.has(Extension::Strict) {
            // The first `~` only undoes the extension.
            pattern = self.syntax(span, ExprKind::Lazy(pattern));
        }
        let last = Statement::Expr(self.call_imported("return", span, variables));
        let expr = self.syntax(span, ExprKind::Do(self.tables.slice(&[statements, &[last]].concat())));
        let results = self.tables.slice(&[GuardedExpr { guards: &[], expr }]);
        let clause = Clause { patterns: self.tables.slice(&[pattern]), results, where_declarations: &[], span };
        let function = self.syntax(span, ExprKind::Lambda(self.tables.slice(&[clause])));
        Statement::Bind(variables, self.call_imported("mfix", span, function))
    }

    fn call_imported(&self, text: &'a str, span: Span, argument: Expr<'a>) -> Expr<'a> {
        let function = self.syntax(span, ExprKind::Name(Name { qualifier: Some(QUALIFIER), text, span }));
        self.syntax(span, ExprKind::Apply(function, self.tables.slice(&[argument])))
    }

    /// `mdo statements` is a `do` block in which each shortest run that uses its own later variables is a `rec`.
    pub(super) fn recursive_do(&mut self, span: Span, statements: &[Statement<'a>]) -> Term<'a> {
        let Some((&last, statements)) = statements.split_last() else { return self.do_block(span, &[]) };
        if self.is_probing {
            // Any division has the same free variables, and probing again would take time exponential in the depth.
            return self.do_block(span, &[Statement::Rec(self.tables.slice(statements), span), last]);
        }

        let last_needed = self.in_new_scope(|this| this.last_needed(span, statements));
        let mut segments = Vec::new();
        let mut start = 0;
        let mut end = None;
        for (position, &needed) in last_needed.iter().enumerate() {
            end = end.max(needed);
            if end < Some(position) {
                segments.push(statements[position]);
                start = position + 1;
            } else if end == Some(position) {
                segments.push(Statement::Rec(self.tables.slice(&statements[start..=position]), span));
                start = position + 1;
            }
        }
        segments.push(last);
        self.do_block(span, &segments)
    }

    /// For each statement, the position of the last that binds a variable that it uses. The uses are found by a
    /// translation that is thrown away.
    fn last_needed(&mut self, span: Span, statements: &[Statement<'a>]) -> Vec<Option<usize>> {
        let site = self.new_binding_site();
        let mut positions = FxHashMap::default();
        for (position, &statement) in statements.iter().enumerate() {
            for name in statement_names(self.tables, self.module, &[statement]) {
                positions.insert(self.bind(name, site), position);
            }
        }

        let error_count = self.tables.errors.len();
        let warning_count = self.tables.warnings.len();
        let unit = Statement::Expr(self.tuple_of_variables(span, &[]));
        let mut last_needed = Vec::new();
        self.is_probing = true;
        for &statement in statements {
            let first_use = self.uses.len();
            self.do_block(span, &[statement, unit]);
            last_needed.push(self.uses.drain(first_use..).filter_map(|var| positions.get(&var).copied()).max());
        }
        self.is_probing = false;
        self.tables.errors.truncate(error_count);
        self.tables.warnings.truncate(warning_count);
        last_needed
    }
}

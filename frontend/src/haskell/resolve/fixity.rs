//! Groups a chain of operators by their fixities, with Dijkstra's shunting-yard algorithm.
//!
//! The result is still syntax, because it may yet be read as an expression or as a pattern. A binary operator becomes
//! an application to two arguments. A negation becomes a chain of just the sign and its operand.

use super::Resolver;
use crate::haskell::core::Entity;
use crate::haskell::syntax::ast::{Associativity, ChainItem, Expr, ExprKind, Fixity, Name};
use bumpalo::Bump;
use kontra_cps::Diagnostic;

/// A prefix minus has the fixity of the Prelude's binary one, whatever is in scope.
const NEGATION: Fixity = Fixity { associativity: Associativity::Left, precedence: 6 };

impl<'a> Resolver<'a, '_> {
    pub(super) fn group_operators(&mut self, chain: &[ChainItem<'a>]) -> Expr<'a> {
        let grouped = group(self.tables.arena, chain, |operator| self.fixity(operator));
        self.tables.errors.extend(grouped.errors);
        grouped.expr
    }

    /// A name that does not resolve has the default fixity. Its error is reported when the result is translated.
    fn fixity(&mut self, operator: Name<'a>) -> Fixity {
        match self.lookup(operator) {
            Ok(Entity::Var(var)) => self.tables[var].fixity,
            Ok(Entity::Con(con)) => self.tables[con].fixity,
            Ok(Entity::Type(_)) | Err(_) => Fixity::default(),
        }
    }

    /// The operand of `(chain op)`. The section is valid if `chain op _` groups as `(chain) op _`.
    pub(super) fn left_section_operand(&mut self, chain: &[ChainItem<'a>], operator: Name<'a>) -> Expr<'a> {
        let completed = [chain, &[ChainItem::Operator(operator), hole(operator)]].concat();
        match *self.group_operators(&completed).kind {
            ExprKind::Apply(_, &[operand, Expr { kind: ExprKind::Wildcard, .. }]) => operand,
            _ => self.invalid_section_operand(chain, operator),
        }
    }

    /// The operand of `(op chain)`. The section is valid if `_ op chain` groups as `_ op (chain)`.
    pub(super) fn right_section_operand(&mut self, operator: Name<'a>, chain: &[ChainItem<'a>]) -> Expr<'a> {
        let completed = [&[hole(operator), ChainItem::Operator(operator)], chain].concat();
        match *self.group_operators(&completed).kind {
            ExprKind::Apply(_, &[Expr { kind: ExprKind::Wildcard, .. }, operand]) => operand,
            _ => self.invalid_section_operand(chain, operator),
        }
    }

    /// Reports the error, and goes on as if the operand were in parentheses.
    fn invalid_section_operand(&mut self, chain: &[ChainItem<'a>], operator: Name<'a>) -> Expr<'a> {
        let message =
            format!("the operand of this section binds less tightly than `{operator}`; put it in parentheses");
        self.tables.errors.push(Diagnostic::new(operator.span, message));
        self.group_operators(chain)
    }
}

/// Stands for the operand that a section lacks.
fn hole(operator: Name) -> ChainItem {
    ChainItem::Operand(Expr { kind: &ExprKind::Wildcard, span: operator.span })
}

struct Grouped<'a> {
    /// It is some grouping of the whole chain, even if there are errors.
    expr: Expr<'a>,
    errors: Vec<Diagnostic>,
}

fn group<'a>(arena: &'a Bump, chain: &[ChainItem<'a>], mut fixity_of: impl FnMut(Name<'a>) -> Fixity) -> Grouped<'a> {
    let mut yard = ShuntingYard { arena, operands: Vec::new(), operators: Vec::new(), errors: Vec::new() };
    for &item in chain {
        match item {
            ChainItem::Operand(operand) => yard.operands.push(operand),
            ChainItem::Operator(name) => yard.push_infix(Operator { name, fixity: fixity_of(name), form: Form::Infix }),
            ChainItem::Negate(span) => {
                yard.push_prefix(Operator { name: Name::plain("-", span), fixity: NEGATION, form: Form::Prefix });
            }
        }
    }
    yard.finish()
}

#[derive(Clone, Copy)]
struct Operator<'a> {
    name: Name<'a>,
    fixity: Fixity,
    form: Form,
}

#[derive(Clone, Copy)]
enum Form {
    Infix,
    /// Negation is the only prefix operator.
    Prefix,
}

struct ShuntingYard<'a> {
    arena: &'a Bump,
    /// The expressions that no operator has taken yet.
    operands: Vec<Expr<'a>>,
    /// The operators whose right operand may still grow. The last binds most tightly.
    operators: Vec<Operator<'a>>,
    errors: Vec<Diagnostic>,
}

impl<'a> ShuntingYard<'a> {
    /// First applies the waiting operators that have a better claim to the operand before the new one.
    fn push_infix(&mut self, next: Operator<'a>) {
        while let Some(&previous) = self.operators.last() {
            let previous_goes_first = previous.fixity.goes_before(next.fixity).unwrap_or_else(|| {
                self.errors.push(cannot_be_mixed(previous, next));
                next.fixity.associativity != Associativity::Right
            });
            if !previous_goes_first {
                break;
            }
            self.reduce();
        }
        self.operators.push(next);
    }

    /// A negation may follow only an operator that binds less tightly: `a == -b` is valid, and `a * -b` is not.
    fn push_prefix(&mut self, next: Operator<'a>) {
        if let Some(&previous) = self.operators.last()
            && previous.fixity.precedence >= next.fixity.precedence
        {
            self.errors.push(cannot_be_mixed(previous, next));
        }
        self.operators.push(next);
    }

    /// Applies the last operator to the last operands.
    fn reduce(&mut self) {
        let Operator { name, form, .. } = self.operators.pop().expect("an operator is waiting");
        let right = self.pop_operand();
        let applied = match form {
            Form::Infix => {
                let left = self.pop_operand();
                let function = Expr { kind: self.arena.alloc(ExprKind::Name(name)), span: name.span };
                let kind = ExprKind::Apply(function, self.arena.alloc([left, right]));
                Expr { kind: self.arena.alloc(kind), span: left.span.to(right.span) }
            }
            Form::Prefix => {
                let chain = self.arena.alloc([ChainItem::Negate(name.span), ChainItem::Operand(right)]);
                Expr { kind: self.arena.alloc(ExprKind::Operators(chain)), span: name.span.to(right.span) }
            }
        };
        self.operands.push(applied);
    }

    fn pop_operand(&mut self) -> Expr<'a> {
        self.operands.pop().expect("operands and operators alternate")
    }

    fn finish(mut self) -> Grouped<'a> {
        while !self.operators.is_empty() {
            self.reduce();
        }
        let expr = self.pop_operand();
        debug_assert!(self.operands.is_empty());
        Grouped { expr, errors: self.errors }
    }
}

fn cannot_be_mixed(first: Operator, second: Operator) -> Diagnostic {
    let message = format!("`{}` and `{}` cannot be mixed without parentheses", first.name, second.name);
    let is_comparison = |operator: Operator| matches!(operator.name.text, "<" | "<=" | ">" | ">=" | "==" | "/=");
    let note = if is_comparison(first) && is_comparison(second) {
        "comparisons do not chain: write `a < b && b < c`".into()
    } else if second.name.text == "-" && first.fixity.precedence >= second.fixity.precedence {
        "a negative operand needs parentheses, as in `x * (-1)`".into()
    } else {
        format!("their precedences are {} and {}", first.fixity.precedence, second.fixity.precedence)
    };
    Diagnostic::new(second.name.span, message).note(note)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::haskell::syntax::ast::Decl;
    use crate::haskell::syntax::{Extensions, Owner, Parser};

    fn fixity_of(operator: Name) -> Fixity {
        let (associativity, precedence) = match operator.text {
            "==" => (Associativity::None, 4),
            "+" | "-" => (Associativity::Left, 6),
            "<>" => (Associativity::Right, 6),
            "*" => (Associativity::Left, 7),
            "^" => (Associativity::Right, 8),
            _ => panic!("the tests use no other operator"),
        };
        Fixity { associativity, precedence }
    }

    fn show(expr: &Expr) -> String {
        match expr.kind {
            ExprKind::Name(name) => name.to_string(),
            ExprKind::Apply(operator, [left, right]) => format!("({} {} {})", show(left), show(operator), show(right)),
            ExprKind::Operators([ChainItem::Negate(_), ChainItem::Operand(operand)]) => format!("(-{})", show(operand)),
            _ => panic!("the chain is not grouped"),
        }
    }

    /// Checks the grouping of a chain, and how each of its errors starts.
    #[track_caller]
    fn check(text: &str, expected: &str, expected_errors: &[&str]) {
        let arena = Bump::new();
        let source = arena.alloc_str(&format!("it = {text}"));
        let module = Parser::new(source, 0, Extensions::default(), Owner::User, &arena).unwrap().module().unwrap();
        let [Decl::Function(_, [clause])] = module.declarations[..] else { panic!("`{text}` is no expression") };
        let ExprKind::Operators(chain) = clause.results[0].expr.kind else { panic!("`{text}` is no chain") };

        let Grouped { expr, errors } = group(&arena, chain, fixity_of);
        assert_eq!(show(&expr), expected);
        assert_eq!(errors.len(), expected_errors.len(), "{errors:?}");
        for (error, start) in errors.iter().zip(expected_errors) {
            assert!(error.message.starts_with(start), "{error:?}");
        }
    }

    #[test]
    fn a_higher_precedence_binds_more_tightly() {
        check("a + b * c ^ d == e", "((a + (b * (c ^ d))) == e)", &[]);
    }

    #[test]
    fn associativity_decides_between_equal_precedences() {
        check("a - b + c", "((a - b) + c)", &[]);
        check("a ^ b ^ c", "(a ^ (b ^ c))", &[]);
    }

    #[test]
    fn equal_precedences_must_associate_the_same_way() {
        check("a == b == c", "((a == b) == c)", &["`==` and `==` cannot be mixed"]);
        check("a + b * c <> d", "(a + ((b * c) <> d))", &["`+` and `<>` cannot be mixed"]);
    }

    #[test]
    fn negation_binds_like_subtraction() {
        check("- a * b + c", "((-(a * b)) + c)", &[]);
        check("a == - b", "(a == (-b))", &[]);
    }

    #[test]
    fn negation_cannot_follow_an_operator_that_binds_as_tightly() {
        check("a + - b", "(a + (-b))", &["`+` and `-` cannot be mixed"]);
        check("a * - b", "(a * (-b))", &["`*` and `-` cannot be mixed"]);
    }
}

//! Recognises the common slips behind a syntax error. It runs only once parsing has failed, so a wrong guess costs
//! nothing but a note.

use super::Parser;
use crate::haskell::syntax::ast::{Expr, ExprKind};
use crate::haskell::syntax::token::Token;
use kontra_cps::{Diagnostic, Span};

pub(super) const LAMBDA: &str = "a function without a name is written `\\x -> …`";
const SIGNATURE: &str = "a signature is written with two colons, as in `f :: Int -> Int`";

/// A statement that is followed by `=`. That is not yet an error, since a `do` block may end a guard.
#[derive(Clone, Copy)]
pub(super) struct Assignment<'a> {
    pub(super) left: Expr<'a>,
    pub(super) sign: Span,
}

impl Assignment<'_> {
    pub(super) fn error(self) -> Diagnostic {
        let fault = Diagnostic::new(self.sign, "a definition in a `do` block needs `let`");
        match self.left.kind {
            ExprKind::Name(name) => {
                fault.note(format!("write `let {name} = …`, or `{name} <- …` to name the result of an action"))
            }
            _ => fault.note("put `let` before it"),
        }
    }
}

impl Parser<'_> {
    /// Advice for a next token that is not the `wanted` one.
    pub(super) fn advice_for_token(&self, wanted: &str) -> Option<&'static str> {
        let found = self.tokens.current().token;
        let previous = self.tokens.taken().last().map(|lexeme| lexeme.token);
        Some(match (wanted, found) {
            (_, Token::Operator { text: "//" | "#" | "/*" | "/**", .. }) => {
                "a comment starts with `--`, or is written between `{-` and `-}`"
            }
            ("`else`", Token::Then) => "another condition is written `else if … then …`",
            ("`else`", _) => "every `if` has an `else`; an action that does nothing is `return ()`",
            ("`in`", _) => "outside a `do` block, a `let` is followed by `in` and an expression",
            ("`then`" | "`)`" | "`]`", Token::Equals) => "`=` defines a name, and `==` compares two values",
            ("`then`", _) => "a choice is written `if c then x else y`",
            ("`->`", Token::Equals | Token::DoubleArrow) => "a lambda and an alternative of a `case` use `->`",
            ("`=`", Token::RightArrow) if self.line_has_single_colon() => SIGNATURE,
            ("`=`", Token::RightArrow) => "an equation and its guards use `=`; only a lambda and a `case` use `->`",
            ("`)`", Token::DoubleArrow) => LAMBDA,
            ("an expression", Token::Bar) if previous == Some(Token::Equals) => {
                "an equation with guards has no `=` before the first `|`"
            }
            ("an expression", Token::Else) if previous == Some(Token::Bar) => {
                "the guard that always holds is `otherwise`"
            }
            ("an expression", Token::RightBracket) if previous == Some(Token::Comma) => {
                "a list has no comma after its last element"
            }
            ("an expression", Token::Import) => "imports come before all the declarations of a module",
            _ if self.peek() != found => return None,
            (_, Token::LeftArrow) if self.tokens.taken().iter().any(|own| own.token == Token::identifier("mdo")) => {
                "`mdo` needs {-# LANGUAGE RecursiveDo #-}"
            }
            (_, Token::LeftArrow) => "`<-` belongs in a `do` block: is `do` missing, or is this line out of step?",
            ("a new declaration", Token::Equals) => {
                "a line that is indented further continues the one before, so definitions must line up; to compare two \
                 values, use `==`"
            }
            (_, Token::Class | Token::Data | Token::Default | Token::Instance | Token::Module | Token::Type)
                if !self.tokens.current().starts_line =>
            {
                "this word is reserved, so it cannot be a name"
            }
            _ => return None,
        })
    }

    /// Advice for an expression that stands where a declaration should. It began at the token at `start`.
    pub(super) fn advice_for_expression(&self, start: usize) -> &'static str {
        match self.tokens.taken()[start..] {
            [first, _, ..]
                if let Token::Identifier { text: "def" | "function" | "func" | "fun" | "fn", .. } = first.token =>
            {
                "a function is defined with no keyword, as in `f x y = …`"
            }
            [_, second, ..] if second.token == Token::operator(":") => SIGNATURE,
            _ => "if it continues the line before, or belongs to a block there, indent it further",
        }
    }

    /// Whether the current line starts with `name :`.
    fn line_has_single_colon(&self) -> bool {
        let taken = self.tokens.taken();
        let start = taken.iter().rposition(|lexeme| lexeme.starts_line).unwrap_or(0);
        taken.get(start + 1).is_some_and(|second| second.token == Token::operator(":"))
    }
}

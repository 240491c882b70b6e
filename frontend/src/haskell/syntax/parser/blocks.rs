//! Parses blocks: the items after `where`, `let`, `do` and `of`. This is the parser's half of the layout algorithm, and
//! `layout.rs` is the other.
//!
//! An item is parsed as far as it goes. If no separator follows it, the block ends there, even in the middle of a line.
//! That is how the Report's parse-error rule is met, as in `let x = 1 in x` or `(case x of y -> y)`.

use super::{Parsed, Parser};
use crate::haskell::syntax::layout::{Block, Indentation};
use crate::haskell::syntax::token::Token;

impl<'a> Parser<'a> {
    /// Parses a block, which may be in braces or laid out by indentation.
    pub(super) fn block<T>(
        &mut self,
        indentation: Indentation,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        let Some(block) = self.tokens.open_block(indentation) else { return Ok(items) };

        self.eat_separators();
        // An empty `let` may end a guard, so `=` or `->` can follow at once. Anywhere later they are a mistake, which
        // the parser of an item reports better.
        let is_empty = matches!(self.peek(), Token::Equals | Token::RightArrow);
        while !is_empty && !ends_block(self.peek()) {
            items.push(self.nested(&mut item)?);
            if !self.eat_separators() {
                break;
            }
        }

        if block == Block::Explicit {
            self.expect(Token::RightBrace)?;
        }
        self.tokens.close_block();
        Ok(items)
    }

    /// Takes all the semicolons and `NextItem`s that come next, and says whether there were any.
    fn eat_separators(&mut self) -> bool {
        let mut found = false;
        loop {
            match self.peek() {
                Token::NextItem => self.tokens.accept_next_item(),
                Token::Semicolon => self.advance(),
                _ => return found,
            }
            found = true;
        }
    }

    /// Takes `then`, `else` or `in`. A separator may come first, so that the keyword can start a line of a `do` block.
    pub(super) fn expect_after_optional_separator(&mut self, keyword: Token) -> Parsed<()> {
        match self.peek() {
            Token::NextItem if self.tokens.current().token == keyword => self.tokens.accept_next_item(),
            Token::Semicolon if self.tokens.ahead(1) == keyword => self.advance(),
            _ => {}
        }
        self.expect(keyword)
    }

    /// Parses the fields of a record, with their braces. Layout does not apply between the braces.
    pub(super) fn record_braces<T: Copy>(&mut self, field: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<&'a [T]> {
        self.tokens.open_braces();
        let fields = self.list_until(Token::RightBrace, field)?;
        self.tokens.close_block();
        Ok(fields)
    }
}

/// Whether a token that stands where an item could start belongs to something around the block instead.
fn ends_block(token: Token) -> bool {
    match token {
        Token::BlockEnd | Token::EndOfFile => true,
        Token::RightBrace | Token::RightParen | Token::RightBracket | Token::Comma => true,
        Token::In | Token::Where | Token::Then | Token::Else | Token::Of => true,
        // An operator takes the whole construct as its left operand, unless it can be a negation or a bang.
        Token::Backquote => true,
        Token::Operator { text, .. } => !matches!(text, "-" | "!"),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::haskell::syntax::ast::{ChainItem, Clause, Decl, Expr, ExprKind, FieldBinding, Fields, Statement};
    use crate::haskell::syntax::{Extensions, Owner};
    use bumpalo::Bump;

    /// Parses a module, and prints it with a brace or a semicolon wherever layout implied one.
    fn with_braces(text: &str) -> Result<String, String> {
        let arena = Bump::new();
        let mut parser = Parser::new(text, 0, Extensions::default(), Owner::User, &arena).unwrap();
        let module = parser.module().map_err(|error| error.message)?;
        Ok(show_block(&module.declarations, show_declaration))
    }

    #[track_caller]
    fn check(text: &str, expected: &str) {
        assert_eq!(with_braces(text).as_deref(), Ok(expected));
    }

    fn show_block<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
        format!("{{{}}}", items.iter().map(show).collect::<Vec<_>>().join("; "))
    }

    fn show_declaration(declaration: &Decl) -> String {
        let Decl::Function(name, [clause]) = declaration else { panic!("the tests define only variables") };
        format!("{name} = {}", show_right_side(clause))
    }

    /// Shows the first result of a clause, without its guards, and the clause's `where`.
    fn show_right_side(clause: &Clause) -> String {
        let result = show(&clause.results[0].expr);
        if clause.where_declarations.is_empty() {
            return result;
        }
        format!("{result} where {}", show_block(clause.where_declarations, show_declaration))
    }

    fn show_statement(statement: &Statement) -> String {
        match statement {
            Statement::Let(declarations) => format!("let {}", show_block(declarations, show_declaration)),
            Statement::Bind(pattern, action) => format!("{} <- {}", show(pattern), show(action)),
            Statement::Expr(action) => show(action),
            Statement::Rec(..) => panic!("the tests use no `rec`"),
        }
    }

    fn show(expr: &Expr) -> String {
        match expr.kind {
            ExprKind::Name(name) => name.to_string(),
            ExprKind::Apply(function, [argument]) => format!("{} {}", show(function), show(argument)),
            ExprKind::Operators(
                [ChainItem::Operand(left), ChainItem::Operator(operator), ChainItem::Operand(right)],
            ) => {
                format!("{} {operator} {}", show(left), show(right))
            }
            ExprKind::Parenthesised(inner) => format!("({})", show(inner)),
            ExprKind::Record { subject, fields: Fields { named: [FieldBinding { label, value }], .. } } => {
                format!("{} {{{label} = {}}}", show(subject), show(value))
            }
            ExprKind::If(condition, yes, no) => format!("if {} then {} else {}", show(condition), show(yes), show(no)),
            ExprKind::Do(statements) => format!("do {}", show_block(statements, show_statement)),
            ExprKind::Let(declarations, body) => {
                format!("let {} in {}", show_block(declarations, show_declaration), show(body))
            }
            ExprKind::Case(scrutinee, alternatives) => {
                let alternative =
                    |clause: &Clause| format!("{} -> {}", show(&clause.patterns[0]), show_right_side(clause));
                format!("case {} of {}", show(scrutinee), show_block(alternatives, alternative))
            }
            _ => panic!("the tests use no other expression"),
        }
    }

    #[test]
    fn indentation_separates_items_and_ends_blocks() {
        check(
            "a = do\n  x <- f\n    y\n  let b = c\n      d = e\n  g\nh = i",
            "{a = do {x <- f y; let {b = c; d = e}; g}; h = i}",
        );
    }

    #[test]
    fn semicolons_mix_with_indentation_and_may_be_spare() {
        check("a = do ;b; c;\n       d\n       ;e", "{a = do {b; c; d; e}}");
    }

    #[test]
    fn a_token_that_cannot_continue_an_item_ends_the_block() {
        check("a = let b = c in d", "{a = let {b = c} in d}");
        check("a = f (case b of c -> d)", "{a = f (case b of {c -> d})}");
        check("a = if b then do c else do d", "{a = if b then do {c} else do {d}}");
    }

    #[test]
    fn a_level_line_that_cannot_start_an_item_ends_the_block() {
        check("a = do\n  b\n  where b = c", "{a = do {b} where {b = c}}");
        check("a = do\n  b\n  <|> c", "{a = do {b} <|> c}");
        check("a = do\n  b\n  `catch` c", "{a = do {b} catch c}");
    }

    #[test]
    fn a_block_can_be_empty() {
        check("a = b where\nc = case d of\ne | let = f", "{a = b; c = case d of {}; e = f}");
        check("a = do", "{a = do {}}");
        check("", "{}");
    }

    #[test]
    fn only_a_do_block_may_be_level_with_the_block_around_it() {
        check("a = do\n  f $ do\n  b\n  c", "{a = do {f $ do {b; c}}}");
        check("a = do\n  case b of\n  c", "{a = do {case b of {}; c}}");
    }

    #[test]
    fn then_else_and_in_may_start_a_line_of_a_do_block() {
        check("a = do\n  if b\n  then c\n  else d", "{a = do {if b then c else d}}");
        check("a = do {if b; then c; else d}", "{a = do {if b then c else d}}");
        check("a = do\n  let b = c\n  in d", "{a = do {let {b = c} in d}}");
    }

    #[test]
    fn indentation_means_nothing_between_braces() {
        check("a = do {\nb\nc; d }\ne = f", "{a = do {b c; d}; e = f}");
        check("a = r {\nx =\ny }\ne = f", "{a = r {x = y}; e = f}");
    }

    #[test]
    fn errors_say_when_layout_is_the_cause() {
        let expected = "expected `)`, but this line is not indented enough to continue the one before";
        assert_eq!(with_braces("a = (b\nc = d").unwrap_err(), expected);
        assert_eq!(with_braces("a = do { b").unwrap_err(), "expected `}`, but the file ends");
    }
}

//! Parses a term by recursive descent, and points each variable at its binder.
//!
//! ```text
//! term    ::= term (+ | -) term | term * term | operand operand…
//! operand ::= name | integer | ( term ) | (λ | \) name name… . term | let name = term in term
//! ```

use super::tree::{BinderId, Node, NodeId, Tree};
use kontra_cps::support::{ensure_sufficient_stack, unexpected_character};
use kontra_cps::{Diagnostic, Primitive, Span};
use rustc_hash::FxHashMap;

type Parsed<T = NodeId> = Result<T, Diagnostic>;

/// The operators by rising precedence. All associate to the left.
const OPERATORS: [&[(&str, Primitive)]; 2] =
    [&[("+", Primitive::IntAdd), ("-", Primitive::IntSub)], &[("*", Primitive::IntMul)]];

/// Gives the tree and its root.
pub(super) fn parse(source: &str) -> Parsed<(Tree, NodeId)> {
    let mut parser = Parser::new(source);
    let root = parser.term()?;
    if !parser.token.is_empty() {
        return Err(parser.unexpected("the end of the term"));
    }
    Ok((parser.tree, root))
}

/// `λ` is a letter to Unicode, but here it is always the binder.
fn starts_word(c: char) -> bool {
    (c.is_alphabetic() && c != 'λ') || c == '_'
}

fn continues_word(c: char) -> bool {
    (c.is_alphanumeric() && c != 'λ') || c == '_' || c == '\''
}

fn is_name(token: &str) -> bool {
    token.starts_with(starts_word) && !matches!(token, "let" | "in")
}

fn skip_spaces_and_comments(text: &str) -> &str {
    let mut rest = text.trim_start();
    while rest.starts_with("--") {
        let Some((_, next_line)) = rest.split_once('\n') else { return "" };
        rest = next_line.trim_start();
    }
    rest
}

/// The token that some text starts with. It is empty only if the text is.
fn first_token(text: &str) -> &str {
    let run_of = |belongs: fn(char) -> bool| text.find(|c| !belongs(c)).unwrap_or(text.len());
    let length = match text.chars().next() {
        None => 0,
        Some('0'..='9') => run_of(|c| c.is_ascii_digit()),
        Some(first) if starts_word(first) => run_of(continues_word),
        Some(first) => first.len_utf8(),
    };
    &text[..length]
}

#[derive(Clone, Copy)]
struct Name<'a> {
    text: &'a str,
    span: Span,
}

struct Parser<'a> {
    source: &'a str,
    /// The current token, which is empty at the end of the text.
    token: &'a str,
    /// Where the current token ends. At the end of the text it stays put, so that an error points just past the last
    /// token.
    token_end: usize,
    previous_token_end: usize,
    /// The binders of each name that are in scope, the innermost last.
    scope: FxHashMap<&'a str, Vec<BinderId>>,
    tree: Tree,
}

impl<'a> Parser<'a> {
    fn new(source: &'a str) -> Self {
        let mut parser = Self {
            source,
            token: "",
            token_end: 0,
            previous_token_end: 0,
            scope: FxHashMap::default(),
            tree: Tree::default(),
        };
        parser.advance();
        parser
    }

    fn advance(&mut self) {
        self.previous_token_end = self.token_end;
        let rest = skip_spaces_and_comments(&self.source[self.token_end..]);
        self.token = first_token(rest);
        if !self.token.is_empty() {
            self.token_end = self.source.len() - rest.len() + self.token.len();
        }
    }

    fn span(&self) -> Span {
        Span::new(self.token_end - self.token.len()..self.token_end)
    }

    fn unexpected(&self, expected: &str) -> Diagnostic {
        let message = match self.token.chars().next() {
            None => format!("expected {expected}, but the text ends"),
            Some(stray) if !stray.is_ascii() && !stray.is_alphabetic() => unexpected_character(stray),
            Some(_) => format!("expected {expected}, but found `{}`", self.token),
        };
        Diagnostic::new(self.span(), message)
    }

    /// Passes over the current token if it is this one.
    fn eat(&mut self, token: &str) -> bool {
        let is_there = self.token == token;
        if is_there {
            self.advance();
        }
        is_there
    }

    fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { Err(self.unexpected(&format!("`{token}`"))) }
    }

    fn name(&mut self) -> Parsed<Name<'a>> {
        if !is_name(self.token) {
            return Err(self.unexpected("a name"));
        }
        let name = Name { text: self.token, span: self.span() };
        self.advance();
        Ok(name)
    }

    /// Adds a node that reaches from `start` to the last token that was passed.
    fn add(&mut self, node: Node, start: Span) -> NodeId {
        self.tree.add(node, Span::new(start.range().start..self.previous_token_end))
    }

    fn term(&mut self) -> Parsed {
        ensure_sufficient_stack(|| self.operators(0))
    }

    /// A term whose operators have this precedence or a higher one.
    fn operators(&mut self, precedence: usize) -> Parsed {
        let Some(operators) = OPERATORS.get(precedence) else { return self.application() };
        let start = self.span();
        let mut left = self.operators(precedence + 1)?;
        while let Some(&(_, operator)) = operators.iter().find(|&&(symbol, _)| symbol == self.token) {
            self.advance();
            let right = self.operators(precedence + 1)?;
            left = self.add(Node::Arithmetic { operator, left, right }, start);
        }
        Ok(left)
    }

    fn application(&mut self) -> Parsed {
        let start = self.span();
        let Some(mut function) = self.operand()? else { return Err(self.unexpected("a term")) };
        while let Some(argument) = self.operand()? {
            function = self.add(Node::Apply { function, argument }, start);
        }
        Ok(function)
    }

    /// Gives nothing if no operand starts here.
    fn operand(&mut self) -> Parsed<Option<NodeId>> {
        let start = self.span();
        let operand = if self.eat("(") {
            let inner = self.term()?;
            self.expect(")")?;
            inner
        } else if self.eat("\\") || self.eat("λ") {
            self.lambda(start)?
        } else if self.eat("let") {
            self.let_binding(start)?
        } else if is_name(self.token) {
            self.variable()?
        } else if let Ok(value) = self.token.parse() {
            self.advance();
            self.add(Node::Int(value), start)
        } else {
            return Ok(None);
        };
        Ok(Some(operand))
    }

    fn variable(&mut self) -> Parsed {
        let name = self.name()?;
        let Some(&binder) = self.scope.get(name.text).and_then(|binders| binders.last()) else {
            return Err(Diagnostic::new(name.span, format!("`{}` is not bound", name.text))
                .note("bind it with `λ` or `let` (which is not recursive), or correct its spelling"));
        };
        Ok(self.add(Node::Var(binder), name.span))
    }

    /// What follows a `λ`. Each further parameter starts a λ of its own.
    fn lambda(&mut self, start: Span) -> Parsed {
        let name = self.name()?;
        let binder = self.bind(name);
        let body = if self.eat(".") { self.term()? } else { ensure_sufficient_stack(|| self.lambda(self.span()))? };
        self.unbind(name);
        Ok(self.add(Node::Lambda { binder, body }, start))
    }

    /// What follows a `let`.
    fn let_binding(&mut self, start: Span) -> Parsed {
        let name = self.name()?;
        self.expect("=")?;
        let bound = self.term()?;
        self.expect("in")?;
        let binder = self.bind(name);
        let body = self.term()?;
        self.unbind(name);
        Ok(self.add(Node::Let { binder, bound, body }, start))
    }

    fn bind(&mut self, name: Name<'a>) -> BinderId {
        let binder = self.tree.add_binder(name.text, name.span);
        self.scope.entry(name.text).or_default().push(binder);
        binder
    }

    fn unbind(&mut self, name: Name<'a>) {
        self.scope.get_mut(name.text).expect("the name was bound").pop();
    }
}

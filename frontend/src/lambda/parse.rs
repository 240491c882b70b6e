//! Parses a term, and points each variable at its binder.

use super::{Binder, Node, NodeId, Tree};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Diagnostic, Primitive, Span};
use rustc_hash::FxHashMap;

type Parsed<T = NodeId> = Result<T, Diagnostic>;

/// By rising precedence. All associate to the left.
const OPERATORS: [&[(&str, Primitive)]; 2] =
    [&[("+", Primitive::IntAdd), ("-", Primitive::IntSub)], &[("*", Primitive::IntMul)]];

pub(super) fn parse(source: &str) -> Parsed<(Tree, NodeId)> {
    let mut parser =
        Parser { source, token: "", end: 0, previous: 0, scope: Default::default(), tree: Tree::default() };
    parser.advance();
    let root = parser.term()?;
    if parser.token.is_empty() { Ok((parser.tree, root)) } else { Err(parser.unexpected("the end of the term")) }
}

fn is_name(token: &str) -> bool {
    token.starts_with(|c: char| c != 'λ' && c.is_alphabetic() || c == '_') && !matches!(token, "let" | "in")
}

struct Parser<'a> {
    source: &'a str,
    /// Empty at the end of the text.
    token: &'a str,
    end: usize,
    previous: usize,
    scope: FxHashMap<&'a str, Vec<Binder>>,
    tree: Tree,
}

impl<'a> Parser<'a> {
    fn advance(&mut self) {
        self.previous = self.end;
        let mut rest = self.source[self.end..].trim_start();
        while rest.starts_with("--") {
            rest = rest.split_once('\n').map_or("", |(_, next)| next).trim_start();
        }
        let run = |continues: fn(char) -> bool| rest.find(|c| !continues(c)).unwrap_or(rest.len());
        let length = match rest.chars().next() {
            None => return self.token = "",
            Some('0'..='9') => run(|c| c.is_ascii_digit()),
            Some(_) if is_name(rest) || matches!(rest, "let" | "in") => {
                run(|c| c != 'λ' && c.is_alphanumeric() || c == '_' || c == '\'')
            }
            Some(other) => other.len_utf8(),
        };
        self.token = &rest[..length];
        self.end = self.source.len() - rest.len() + length;
    }

    fn span(&self) -> Span {
        Span::new(self.end - self.token.len()..self.end)
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        if let Some(stray) = self.token.chars().next().filter(|c| !c.is_ascii() && !c.is_alphabetic()) {
            return Diagnostic::new(self.span(), kontra_cps::support::unexpected_character(stray));
        }
        let found = if self.token.is_empty() { "the text ends".into() } else { format!("found `{}`", self.token) };
        Diagnostic::new(self.span(), format!("expected {wanted}, but {found}"))
    }

    fn eat(&mut self, token: &str) -> bool {
        (self.token == token).then(|| self.advance()).is_some()
    }

    fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { Err(self.unexpected(&format!("`{token}`"))) }
    }

    fn name(&mut self) -> Parsed<(&'a str, Span)> {
        let name = (self.token, self.span());
        is_name(self.token).then(|| self.advance()).map(|()| name).ok_or_else(|| self.unexpected("a name"))
    }

    fn add(&mut self, node: Node, start: Span) -> NodeId {
        self.tree.add(node, Span::new(start.range().start..self.previous))
    }

    fn term(&mut self) -> Parsed {
        ensure_sufficient_stack(|| self.operators(0))
    }

    fn operators(&mut self, level: usize) -> Parsed {
        let Some(operators) = OPERATORS.get(level) else { return self.application() };
        let start = self.span();
        let mut left = self.operators(level + 1)?;
        while let Some(&(_, primitive)) = operators.iter().find(|(symbol, _)| self.eat(symbol)) {
            let right = self.operators(level + 1)?;
            left = self.add(Node::Arithmetic(primitive, left, right), start);
        }
        Ok(left)
    }

    fn application(&mut self) -> Parsed {
        let start = self.span();
        let mut function = self.operand()?.ok_or_else(|| self.unexpected("a term"))?;
        while let Some(argument) = self.operand()? {
            function = self.add(Node::Apply(function, argument), start);
        }
        Ok(function)
    }

    fn operand(&mut self) -> Parsed<Option<NodeId>> {
        let start = self.span();
        let node = if self.eat("(") {
            let inner = self.term()?;
            return self.expect(")").map(|()| Some(inner));
        } else if self.eat("\\") || self.eat("λ") {
            return self.lambda(start).map(Some);
        } else if self.eat("let") {
            let name = self.name()?;
            self.expect("=")?;
            let bound = self.term()?;
            self.expect("in")?;
            let (binder, body) = self.scoped(name, Self::term)?;
            Node::Let(binder, bound, body)
        } else if is_name(self.token) {
            let (name, _) = self.name()?;
            let unbound = || {
                Diagnostic::new(start, format!("`{name}` is not bound"))
                    .note("bind it with `λ` or `let` (which is not recursive), or correct its spelling")
            };
            Node::Var(*self.scope.get(name).and_then(|binders| binders.last()).ok_or_else(unbound)?)
        } else if let Ok(value) = self.token.parse() {
            self.advance();
            Node::Int(value)
        } else {
            return Ok(None);
        };
        Ok(Some(self.add(node, start)))
    }

    fn lambda(&mut self, start: Span) -> Parsed {
        let name = self.name()?;
        let rest = |parser: &mut Self| {
            if parser.eat(".") { parser.term() } else { ensure_sufficient_stack(|| parser.lambda(parser.span())) }
        };
        let (binder, body) = self.scoped(name, rest)?;
        Ok(self.add(Node::Lambda(binder, body), start))
    }

    fn scoped(&mut self, name: (&'a str, Span), body: impl FnOnce(&mut Self) -> Parsed) -> Parsed<(Binder, NodeId)> {
        let binder = self.tree.bind(name.0, name.1);
        self.scope.entry(name.0).or_default().push(binder);
        let body = body(self)?;
        self.scope.entry(name.0).or_default().pop();
        Ok((binder, body))
    }
}

//! Parses a term by recursive descent, and points each variable at its binder.
//!
//! ```text
//! term    ::= term (== | < | <=) term | term (+ | -) term | term * term | operand operand…
//! operand ::= name | integer | character | ( term ) | ( term , term ) | (λ | \) name name… (. | -> | →) term
//!           | let [rec] name name… = term in term | if term then term else term
//! ```
//!
//! Only `let` and `in` are reserved. Any other word is a variable where one of that name is in scope, except that an
//! `if` takes the `then` and the `else` that it is waiting for.

use super::tree::{BinderId, Builtin, Node, NodeId, Tree};
use crate::haskell::scan_character;
use kontra_cps::support::{ensure_sufficient_stack, unexpected_character};
use kontra_cps::{Diagnostic, Primitive, Span};
use rustc_hash::FxHashMap;

type Parsed<T = NodeId> = Result<T, Diagnostic>;

/// These bind less tightly than arithmetic, and do not associate.
const COMPARISONS: [(&str, Primitive); 3] =
    [("==", Primitive::IntEq), ("<", Primitive::IntLt), ("<=", Primitive::IntLe)];

const LONG_SYMBOLS: [&str; 3] = ["->", "==", "<="];

/// The arithmetic operators by rising precedence. All associate to the left.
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

fn predefined(name: &str) -> Option<Node> {
    match name {
        "True" => Some(Node::Bool(true)),
        "False" => Some(Node::Bool(false)),
        "fst" => Some(Node::Builtin(Builtin::Fst)),
        "snd" => Some(Node::Builtin(Builtin::Snd)),
        "callcc" => Some(Node::Builtin(Builtin::CallCc)),
        _ => None,
    }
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
        // A malformed literal is a lone quote, so that the parser meets it and says what is wrong.
        Some('\'') => scan_character(text).map_or(1, |literal| literal.length),
        Some(first) => match LONG_SYMBOLS.iter().find(|&symbol| text.starts_with(symbol)) {
            Some(symbol) => symbol.len(),
            None => first.len_utf8(),
        },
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
    /// The word that ends the current term, if that is the condition or the first branch of an `if`.
    awaited: Option<&'static str>,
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
            awaited: None,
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
            Some(stray) if stray != '→' && !stray.is_ascii() && !stray.is_alphabetic() => unexpected_character(stray),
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
        ensure_sufficient_stack(|| self.comparison())
    }

    /// A term that some token must follow, so that an `if` further out cannot be waiting for a word inside it.
    fn enclosed_term(&mut self, awaited: Option<&'static str>) -> Parsed {
        let outer = std::mem::replace(&mut self.awaited, awaited);
        let term = self.term();
        self.awaited = outer;
        term
    }

    fn comparison(&mut self) -> Parsed {
        let start = self.span();
        let left = self.operators(0)?;
        let Some(operator) = self.operator_among(&COMPARISONS) else { return Ok(left) };
        self.advance();
        let right = self.operators(0)?;
        if self.operator_among(&COMPARISONS).is_some() {
            return Err(Diagnostic::new(self.span(), "comparisons cannot be chained"));
        }
        Ok(self.add(Node::Compare { operator, left, right }, start))
    }

    /// The meaning of the current token, if it is one of these operators.
    fn operator_among(&self, operators: &[(&str, Primitive)]) -> Option<Primitive> {
        let &(_, operator) = operators.iter().find(|&&(symbol, _)| symbol == self.token)?;
        Some(operator)
    }

    /// A term whose operators have this precedence or a higher one.
    fn operators(&mut self, precedence: usize) -> Parsed {
        let Some(operators) = OPERATORS.get(precedence) else { return self.application() };
        let start = self.span();
        let mut left = self.operators(precedence + 1)?;
        while let Some(operator) = self.operator_among(operators) {
            self.advance();
            let right = self.operators(precedence + 1)?;
            left = self.add(Node::Arithmetic { operator, left, right }, start);
        }
        Ok(left)
    }

    fn application(&mut self) -> Parsed {
        let start = self.span();
        let Some(mut function) = self.operand()? else { return Err(self.unexpected("a term")) };
        while self.awaited != Some(self.token)
            && let Some(argument) = self.operand()?
        {
            function = self.add(Node::Apply { function, argument }, start);
        }
        Ok(function)
    }

    /// Gives nothing if no operand starts here.
    fn operand(&mut self) -> Parsed<Option<NodeId>> {
        let start = self.span();
        let operand = if self.eat("(") {
            self.parenthesised(start)?
        } else if self.eat("\\") || self.eat("λ") {
            self.lambda(start)?
        } else if self.eat("let") {
            self.let_binding(start)?
        } else if is_name(self.token) {
            return self.word();
        } else if self.token.starts_with('\'') {
            self.character()?
        } else if let Ok(value) = self.token.parse() {
            self.advance();
            self.add(Node::Int(value), start)
        } else {
            return Ok(None);
        };
        Ok(Some(operand))
    }

    /// What follows a `(`.
    fn parenthesised(&mut self, start: Span) -> Parsed {
        let first = self.enclosed_term(None)?;
        if !self.eat(",") {
            self.expect(")")?;
            return Ok(first);
        }
        let second = self.enclosed_term(None)?;
        if self.token == "," {
            return Err(self.unexpected("`)`").note("the only tuples are pairs, which can nest: (a, (b, c))"));
        }
        self.expect(")")?;
        Ok(self.add(Node::Pair { first, second }, start))
    }

    /// The operand that starts with a word. A variable in scope comes before any other meaning of the word.
    fn word(&mut self) -> Parsed<Option<NodeId>> {
        let start = self.span();
        let node = if let Some(&binder) = self.scope.get(self.token).and_then(|binders| binders.last()) {
            Node::Var(binder)
        } else if let Some(node) = predefined(self.token) {
            node
        } else if self.eat("if") {
            return self.conditional(start).map(Some);
        } else if matches!(self.token, "then" | "else") {
            return Ok(None);
        } else {
            return Err(Diagnostic::new(start, format!("`{}` is not bound", self.token)).note(
                "bind it with `λ`, `let` or (to use it in its own definition) `let rec`, or correct its spelling",
            ));
        };
        self.advance();
        Ok(Some(self.add(node, start)))
    }

    fn character(&mut self) -> Parsed {
        let start = self.span();
        let literal = scan_character(&self.source[start.range().start..]);
        let code = literal.map_err(|reason| Diagnostic::new(start, reason))?.value;
        self.advance();
        Ok(self.add(Node::Char(code), start))
    }

    /// What follows an `if`.
    fn conditional(&mut self, start: Span) -> Parsed {
        let condition = self.enclosed_term(Some("then"))?;
        self.expect("then")?;
        let consequent = self.enclosed_term(Some("else"))?;
        self.expect("else")?;
        let alternative = self.term()?;
        Ok(self.add(Node::If { condition, consequent, alternative }, start))
    }

    /// What follows a `λ`. Each further parameter starts a λ of its own.
    fn lambda(&mut self, start: Span) -> Parsed {
        let name = self.name()?;
        let binder = self.bind(name);
        let body = if self.eat(".") || self.eat("->") || self.eat("→") {
            self.term()?
        } else if is_name(self.token) {
            ensure_sufficient_stack(|| self.lambda(self.span()))?
        } else {
            return Err(self.unexpected("a name, `.` or `->`"));
        };
        self.unbind(name);
        Ok(self.add(Node::Lambda { binder, body }, start))
    }

    /// What follows a `let`.
    fn let_binding(&mut self, start: Span) -> Parsed {
        let mut name = self.name()?;
        // In `let rec = …`, the word is the name that is bound.
        let bound = if name.text == "rec" && is_name(self.token) {
            name = self.name()?;
            let binder = self.bind(name);
            let body = self.definition()?;
            self.unbind(name);
            self.add(Node::Fix { binder, body }, name.span)
        } else {
            self.definition()?
        };
        self.expect("in")?;
        let binder = self.bind(name);
        let body = self.term()?;
        self.unbind(name);
        Ok(self.add(Node::Let { binder, bound, body }, start))
    }

    /// What follows the name that a `let` binds. Each parameter starts a λ.
    fn definition(&mut self) -> Parsed {
        if !is_name(self.token) {
            self.expect("=")?;
            return self.enclosed_term(None);
        }
        let name = self.name()?;
        let binder = self.bind(name);
        let body = ensure_sufficient_stack(|| self.definition())?;
        self.unbind(name);
        Ok(self.add(Node::Lambda { binder, body }, name.span))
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

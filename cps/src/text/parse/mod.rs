//! The parser, by recursive descent. Each method is named after what it reads.

mod atoms;
mod bindings;
mod commands;
mod cursor;
mod declarations;
mod resolve;
mod types;

use crate::text::lexer::Token;
use crate::{ConstructorId, DataId, Diagnostic, ForeignId, Program, Representation, Span, Type, Var};
use cursor::{Cursor, Name};
use resolve::Resolver;
use rustc_hash::FxHashMap;

type Parsed<T> = Result<T, Diagnostic>;

/// The brackets that a list may stand in. The last two are for Thielecke's notation.
const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("⟨", "⟩"), ("<", ">")];

/// Few texts have less than this for each command or variable. Room that is never touched costs nothing.
const BYTES_PER_COMMAND: usize = 8;

/// Reads a program in either notation.
pub fn parse(source: &str) -> Result<Program, Diagnostic> {
    let mut parser = Parser::new(source);
    parser.program.reserve(source.len() / BYTES_PER_COMMAND);
    parser.declarations()?;
    let root = parser.command()?;
    if parser.cursor.peek() != Token::End {
        return Err(parser.cursor.unexpected("the end of the program"));
    }

    let Parser { mut program, resolver, constructors, .. } = parser;
    program.set_root(root);
    resolver.resolve(&mut program, &constructors);
    Ok(program)
}

/// `pattern = replacement`. The variables of the replacement are those of the pattern.
pub struct TypeRule {
    /// The form of the types that the rule is for.
    pub pattern: Type,
    /// What such a type becomes.
    pub replacement: Type,
}

/// Reads a rule about the types of a program. A name with a capital is a data type, which is declared if it is new.
pub fn parse_type_rule(source: &str, program: &mut Program) -> Result<TypeRule, Diagnostic> {
    let mut parser = Parser::new(source);
    std::mem::swap(&mut parser.program, program);
    let rule = parser.type_rule();
    std::mem::swap(&mut parser.program, program);
    if rule.is_ok() && parser.cursor.peek() != Token::End {
        return Err(parser.cursor.unexpected("the end of the rule"));
    }
    rule
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    /// What has been read so far.
    program: Program,
    resolver: Resolver<'a>,
    types: FxHashMap<&'a str, DataId>,
    constructors: FxHashMap<&'a str, ConstructorId>,
    foreigns: FxHashMap<&'a str, ForeignId>,
}

impl<'a> Parser<'a> {
    fn new(source: &'a str) -> Self {
        let program = Program::new();
        Self {
            cursor: Cursor::new(source),
            resolver: Resolver::new(&program),
            program,
            types: FxHashMap::default(),
            constructors: FxHashMap::default(),
            foreigns: FxHashMap::default(),
        }
    }

    /// `(item, …)`, or the same in angle brackets.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let Some((_, close)) = BRACKETS.into_iter().find(|(open, _)| self.cursor.at(open)) else {
            return Err(self.cursor.unexpected("`(`"));
        };
        self.cursor.advance();

        // Most lists have one or two items, and a large program is mostly lists.
        let mut items = Vec::with_capacity(2);
        while !self.cursor.eat(close) {
            if !items.is_empty() && !self.cursor.eat(",") {
                return Err(self.cursor.unexpected(&format!("`,` or `{close}`")));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// `(item, …)`, or nothing in place of `()`.
    fn optional_list<T>(&mut self, item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        if self.cursor.at("(") { self.list(item) } else { Ok(Vec::new()) }
    }

    /// The `(k)` of a thunk or of a `force`.
    fn one_continuation(&mut self, item: impl FnMut(&mut Self) -> Parsed<Var>) -> Parsed<Var> {
        let start = self.cursor.span();
        let [continuation] = self.list(item)?[..] else {
            return Err(self.error_since(start, "a thunk takes exactly one continuation"));
        };
        Ok(continuation)
    }

    /// A use of a variable. `wanted` says in an error what it is for.
    fn variable(&mut self, wanted: &str) -> Parsed<Var> {
        let name = self.cursor.name(wanted)?;
        Ok(self.resolver.free_variable(&mut self.program, name))
    }

    /// A new variable, for a place where a name is bound.
    fn binder(&mut self, name: Name<'a>, representation: Representation) -> Var {
        self.resolver.binder(&mut self.program, name, representation)
    }

    /// Checks the length of the list that was just read after `name`.
    fn check_arity(&self, name: Name, wanted: usize, given: usize) -> Parsed<()> {
        if wanted != given {
            let plural = if wanted == 1 { "" } else { "s" };
            let message = format!("`{}` takes {wanted} argument{plural}, but is given {given}", name.text);
            return Err(self.error_since(name.span, message));
        }
        Ok(())
    }

    /// An error in all that has been read since `start`.
    fn error_since(&self, start: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.cursor.since(start), message)
    }
}

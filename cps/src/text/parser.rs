//! Parses commands. A use may come before its binder (in `let rec`, and in Thielecke's notation), so each use starts as
//! the free variable of its name, and [`resolve`] redirects those that turn out to be bound.

use super::ANNOTATIONS;
use super::lexer::{Token, Tokens, unescape};
use super::resolve::resolve;
use crate::*;
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

pub(super) type Parsed<T> = Result<T, Diagnostic>;

/// Reads a program in either notation.
pub fn parse(source: &str) -> Result<Program, Diagnostic> {
    let program = Program::new();
    let mut parser = Parser {
        tokens: Tokens::new(source),
        free: FxHashMap::from_iter([("k", program.halt())]),
        names: SecondaryMap::with_default(program.halt()),
        types: FxHashMap::default(),
        constructors: FxHashMap::default(),
        foreigns: FxHashMap::default(),
        program,
    };
    parser.declarations()?;
    let root = parser.command()?;
    if parser.tokens.peek(0) != Token::End {
        return Err(parser.tokens.unexpected("the end of the program"));
    }
    parser.program.set_root(root);
    resolve(&mut parser.program, &parser.free, &parser.names, &parser.constructors);
    Ok(parser.program)
}

pub(super) struct Parser<'a> {
    pub(super) tokens: Tokens<'a>,
    pub(super) program: Program,
    pub(super) types: FxHashMap<&'a str, DataId>,
    pub(super) constructors: FxHashMap<&'a str, ConstructorId>,
    pub(super) foreigns: FxHashMap<&'a str, ForeignId>,
    free: FxHashMap<&'a str, Var>,
    /// The free variable with the name of each binder.
    names: SecondaryMap<Var, Var>,
}

impl<'a> Parser<'a> {
    fn command(&mut self) -> Parsed<CommandId> {
        let mut spine = Vec::new();
        while self.tokens.eat("let") {
            let recursive = self.tokens.eat_keyword("rec");
            let (bindings, span) = ensure_sufficient_stack(|| self.bindings(recursive))?;
            self.tokens.expect("in")?;
            spine.push((recursive, bindings, span));
        }
        let mut body = ensure_sufficient_stack(|| self.simple_command())?;
        while self.tokens.eat("{") {
            let (name, span) = self.tokens.name("a continuation's name")?;
            let binding = ensure_sufficient_stack(|| self.continuation(name, span, false))?;
            self.tokens.expect("}")?;
            body = self.program.add(Command::Let(binding, body), span);
        }
        Ok(spine.into_iter().rfold(body, |body, (recursive, mut bindings, span)| {
            let command =
                if recursive { Command::LetRec(bindings, body) } else { Command::Let(bindings.remove(0), body) };
            self.program.add(command, span)
        }))
    }

    fn simple_command(&mut self) -> Parsed<CommandId> {
        let start = self.tokens.span();
        if self.tokens.eat("(") {
            let inner = self.command()?;
            self.tokens.expect(")")?;
            return Ok(inner);
        }
        if self.tokens.eat_keyword("case") {
            let scrutinee = self.atom()?;
            let span = self.tokens.since(start);
            self.tokens.one_of(&[("of", ())])?;
            let arms = self.arms()?;
            return Ok(self.program.add(Command::Case(scrutinee, arms), span));
        }
        let command = if self.tokens.eat_keyword("force") {
            Command::Force(self.atom()?, self.only(|parser| parser.variable("a continuation"))?)
        } else if self.tokens.eat_keyword("raise") {
            Command::Raise(self.atom()?)
        } else if self.tokens.eat_keyword("catch") {
            let body = self.variable("a continuation")?;
            let [token, next] = self.list(|parser| parser.variable("a variable"))?[..] else {
                return Err(Diagnostic::new(self.tokens.since(start), "`catch` passes a token and a continuation"));
            };
            self.tokens.one_of(&[("with", ())])?;
            Command::Catch([body, token, next, self.variable("a handler")?])
        } else {
            Command::Jump(self.variable("a command")?, self.list(Self::atom)?)
        };
        Ok(self.program.add(command, self.tokens.since(start)))
    }

    fn arms(&mut self) -> Parsed<Vec<Arm>> {
        self.tokens.expect("{")?;
        let mut arms = Vec::new();
        while !self.tokens.eat("}") {
            if !self.tokens.eat("|") && !arms.is_empty() {
                return Err(self.tokens.unexpected("`|` or `}`"));
            }
            let pattern = self.pattern()?;
            self.tokens.expect("->")?;
            arms.push(Arm::new(pattern, self.command()?));
        }
        Ok(arms)
    }

    fn pattern(&mut self) -> Parsed<Pattern> {
        let start = self.tokens.span();
        if let Token::Number(text) = self.tokens.peek(0) {
            return match self.number(text)? {
                Operand::Int(n) => Ok(Pattern::Int(n)),
                Operand::I64(n) => Ok(Pattern::I64(n)),
                _ => Err(Diagnostic::new(start, "a literal pattern must be an integer that fits 64 bits")),
            };
        }
        let (name, _) = self.tokens.name("a pattern")?;
        if name == "_" {
            return Ok(Pattern::Default);
        }
        let Some(&constructor) = self.constructors.get(name) else {
            return Err(Diagnostic::new(start, format!("no constructor `{name}` is declared")));
        };
        let names = if self.tokens.at("(") { self.list(|parser| parser.tokens.name("a variable"))? } else { vec![] };
        self.check_arity(name, start, self.program[constructor].fields.len(), names.len())?;
        let fields = names.into_iter().enumerate().map(|(index, (name, span))| {
            let representation = self.program[constructor].fields[index].ty.representation();
            self.binder(name, representation, span)
        });
        Ok(Pattern::Constructor(constructor, fields.collect()))
    }

    /// The bindings of a `let`, and the place to blame for a fault in them.
    fn bindings(&mut self, recursive: bool) -> Parsed<(Vec<Binding>, Span)> {
        let start = self.tokens.span();
        let mut bindings = vec![self.binding(recursive)?];
        let has_body = matches!(bindings[0].value, Value::Continuation(..) | Value::Thunk(..));
        let span = if has_body { start } else { self.tokens.since(start) };
        if recursive {
            while self.tokens.eat_keyword("and") {
                bindings.push(self.binding(recursive)?);
            }
            let mut names = FxHashMap::default();
            for Binding { var, .. } in &bindings {
                let (name, span) = (self.program.name(*var), self.program.var_span(*var));
                if let Some(first) = names.insert(name, span) {
                    let fault = Diagnostic::new(span, format!("`{name}` is defined twice in one group"));
                    return Err(fault.label(first, "first here"));
                }
            }
        }
        Ok((bindings, span))
    }

    fn binding(&mut self, recursive: bool) -> Parsed<Binding> {
        let poly = self.tokens.peek(1) == Token::Name("lazy") && self.tokens.eat_keyword("poly");
        let lazy = self.tokens.eat_keyword("lazy");
        let (name, span) = self.tokens.name("a name to bind")?;
        if lazy {
            let var = self.binder(name, Representation::Word, span);
            let result = self.only(Self::parameter)?;
            let signature = self.signature(recursive)?;
            self.program.set_poly(var, poly);
            self.program.set_signature(var, signature);
            Ok(Binding::new(var, Value::Thunk(result, self.command()?)))
        } else if self.tokens.at("=") || self.tokens.at(":") {
            let signature = self.signature(recursive)?;
            let (value, representation) = self.operation()?;
            let var = self.binder(name, representation, span);
            self.program.set_signature(var, signature);
            Ok(Binding::new(var, value))
        } else {
            self.continuation(name, span, recursive)
        }
    }

    /// `: scheme =`, or just `=`.
    fn signature(&mut self, recursive: bool) -> Parsed<Option<Type>> {
        let signature = if recursive && self.tokens.eat(":") { Some(self.scheme(&[], true)?.ty) } else { None };
        self.tokens.expect("=").map(|()| signature)
    }

    fn continuation(&mut self, name: &'a str, span: Span, recursive: bool) -> Parsed<Binding> {
        let var = self.binder(name, Representation::Word, span);
        let parameters = self.list(Self::parameter)?;
        let signature = self.signature(recursive)?;
        self.program.set_signature(var, signature);
        Ok(Binding::new(var, Value::Continuation(parameters, self.command()?)))
    }

    fn operation(&mut self) -> Parsed<(Value, Representation)> {
        let (name, start) = self.tokens.name("a constructor, a primitive or a foreign function")?;
        let arguments = if self.tokens.at("(") { self.list(Self::atom)? } else { Vec::new() };
        let given = arguments.len();
        let (value, wanted, representation) = if let Some(&id) = self.constructors.get(name) {
            (Value::Construct(id, arguments), self.program[id].fields.len(), Representation::Word)
        } else if let Some(&id) = self.foreigns.get(name) {
            let Foreign { parameters, result, .. } = &self.program[id];
            (Value::Foreign(id, arguments), parameters.len(), result.ir_type().representation())
        } else if let Some(primitive) = Primitive::named(name) {
            (Value::Primitive(primitive, arguments), primitive.parameters().len(), primitive.result().representation())
        } else {
            return Err(Diagnostic::new(start, format!("`{name}` is no constructor, primitive or foreign function"))
                .note("a continuation does not return: pass it another one, which receives the result"));
        };
        self.check_arity(name, start, wanted, given)?;
        Ok((value, representation))
    }

    fn check_arity(&self, name: &str, start: Span, wanted: usize, given: usize) -> Parsed<()> {
        if wanted == given {
            return Ok(());
        }
        let plural = if wanted == 1 { "" } else { "s" };
        let message = format!("`{name}` takes {wanted} argument{plural}, but is given {given}");
        Err(Diagnostic::new(self.tokens.since(start), message))
    }

    fn parameter(&mut self) -> Parsed<Var> {
        let (name, span) = self.tokens.name("a parameter")?;
        let representation =
            if self.tokens.eat(":") { self.tokens.one_of(&ANNOTATIONS)? } else { Representation::Word };
        Ok(self.binder(name, representation, span))
    }

    fn variable(&mut self, what: &str) -> Parsed<Var> {
        let (name, span) = self.tokens.name(what)?;
        Ok(self.named(name, span))
    }

    fn named(&mut self, name: &'a str, span: Span) -> Var {
        *self.free.entry(name).or_insert_with(|| self.program.fresh(name, Representation::Word, span))
    }

    fn binder(&mut self, name: &'a str, representation: Representation, span: Span) -> Var {
        let named = self.named(name, span);
        let var = self.program.namesake(named, representation, span);
        self.names[var] = named;
        var
    }

    fn atom(&mut self) -> Parsed<Atom> {
        let ready = self.tokens.eat("&");
        let operand = match self.tokens.peek(0) {
            Token::Number(text) => self.number(text)?,
            Token::Bytes(text) => {
                let malformed = || Diagnostic::new(self.tokens.span(), "this literal has a malformed escape");
                let bytes = unescape(text).ok_or_else(malformed)?;
                self.tokens.advance();
                self.program.bytes(bytes)
            }
            _ if self.tokens.eat("≡") => Operand::Refl,
            _ => Operand::Var(self.variable("a variable or a literal")?),
        };
        Ok(Atom { operand, ready })
    }

    fn number(&mut self, text: &str) -> Parsed<Operand> {
        let operand = if let Some(digits) = text.strip_suffix("i64") {
            digits.parse().ok().map(Operand::I64)
        } else if let Some(bits) = text.strip_prefix("0f") {
            u64::from_str_radix(bits, 16).ok().map(Operand::F64)
        } else if text.contains(['.', 'e']) {
            text.parse::<f64>().ok().map(|x| Operand::F64(x.to_bits()))
        } else {
            text.parse::<IBig>().ok().map(|n| self.program.integer(n))
        };
        let malformed = || Diagnostic::new(self.tokens.span(), format!("`{text}` is malformed or out of range"));
        let operand = operand.ok_or_else(malformed)?;
        self.tokens.advance();
        Ok(operand)
    }

    /// `(item, …)`, or the same in angle brackets.
    pub(super) fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let brackets = [("(", ")"), ("⟨", "⟩"), ("<", ">")].into_iter().find(|(open, _)| self.tokens.eat(open));
        let (_, close) = brackets.ok_or_else(|| self.tokens.unexpected("`(`"))?;
        let mut items = Vec::new();
        while !self.tokens.eat(close) {
            if !items.is_empty() && !self.tokens.eat(",") {
                return Err(self.tokens.unexpected(&format!("`,` or `{close}`")));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// A list of one continuation.
    fn only(&mut self, item: impl FnMut(&mut Self) -> Parsed<Var>) -> Parsed<Var> {
        let start = self.tokens.span();
        match self.list(item)?[..] {
            [var] => Ok(var),
            _ => Err(Diagnostic::new(self.tokens.since(start), "a thunk takes exactly one continuation")),
        }
    }
}

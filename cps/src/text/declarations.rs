//! Parses what comes before the command: the format's version, data types and C functions.

use super::C_TYPES;
use super::lexer::Token;
use super::parser::{Parsed, Parser};
use crate::{CType, Diagnostic, Primitive, Representation, Span, Type};

const MAX_TYPE_DEPTH: usize = 200;

const BASE_TYPES: [(&str, Type); 4] =
    [("int", Type::Int), ("i64", Type::I64), ("f64", Type::F64), ("world", Type::World)];

impl<'a> Parser<'a> {
    pub(super) fn declarations(&mut self) -> Parsed<()> {
        if self.tokens.eat_keyword("version") {
            if self.tokens.peek(0) != Token::Number("1") {
                return Err(self.tokens.unexpected("version 1").note("this file needs a newer Kontra"));
            }
            self.tokens.advance();
        }
        self.declare_type_names();
        loop {
            if self.tokens.eat_keyword("data") {
                self.data()?;
            } else if self.tokens.eat_keyword("foreign") {
                self.foreign()?;
            } else {
                self.tokens.eat("in");
                return Ok(());
            }
        }
    }

    /// Looks ahead for `data T a b =`, so that types can mention each other in any order.
    fn declare_type_names(&mut self) {
        let mut words = Vec::new();
        for ahead in 0.. {
            match self.tokens.peek(ahead) {
                Token::End | Token::Fixed("let" | "{") => return,
                Token::Name(word) => words.push(word),
                token => {
                    let header = words.iter().position(|&word| word == "data").map(|at| &words[at + 1..]);
                    if let (Token::Fixed("="), Some([name, parameters @ ..])) = (token, header) {
                        let declare = || self.program.declare_data(name, parameters.len() as u32);
                        self.types.entry(name).or_insert_with(declare);
                    }
                    words.clear();
                }
            }
        }
    }

    fn data(&mut self) -> Parsed<()> {
        let (name, span) = self.tokens.name("the type's name")?;
        let mut parameters = Vec::new();
        while !self.tokens.eat("=") {
            parameters.push(self.tokens.name("a type parameter or `=`")?.0);
        }
        let built_in = name == "lazy" || BASE_TYPES.iter().any(|(base, _)| *base == name);
        let unused = self.types.get(name).filter(|&&data| !built_in && self.program[data].constructors.is_empty());
        let &data = unused.ok_or_else(|| Diagnostic::new(span, format!("there is already a type `{name}`")))?;
        loop {
            let (name, span) = self.operation_name("a constructor")?;
            let fields = if self.tokens.at("(") { self.list(|parser| parser.ty(&parameters, 0))? } else { vec![] };
            if matches!(name, "_" | "data" | "k") {
                return Err(Diagnostic::new(span, format!("a constructor cannot be called `{name}`")));
            }
            self.constructors.insert(name, self.program.declare_constructor(data, name, fields));
            if !self.tokens.eat("|") {
                return Ok(());
            }
        }
    }

    fn foreign(&mut self) -> Parsed<()> {
        let (name, span) = self.operation_name("a C function's name")?;
        let parameters = self.list(|parser| parser.tokens.one_of(&C_TYPES))?;
        self.tokens.expect("->")?;
        let result = self.tokens.one_of(&C_TYPES)?;
        let fault = if name.is_empty() || !name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
            "a C function's name has only ASCII letters, digits and `_`"
        } else if parameters.contains(&CType::Void) || result == CType::World {
            "`void` can only be a result, and `world` only a parameter"
        } else {
            self.foreigns.insert(name, self.program.declare_foreign(name, parameters, result));
            return Ok(());
        };
        Err(Diagnostic::new(self.tokens.since(span), fault))
    }

    /// A new name among the constructors, foreign functions and primitives.
    fn operation_name(&mut self, what: &str) -> Parsed<(&'a str, Span)> {
        let (name, span) = self.tokens.name(what)?;
        let primitive = Primitive::ALL.iter().any(|primitive| primitive.name() == name);
        if primitive || self.constructors.contains_key(name) || self.foreigns.contains_key(name) {
            return Err(Diagnostic::new(span, format!("`{name}` is already declared")));
        }
        Ok((name, span))
    }

    fn ty(&mut self, parameters: &[&str], depth: usize) -> Parsed<Type> {
        let start = self.tokens.span();
        if depth > MAX_TYPE_DEPTH {
            return Err(Diagnostic::new(start, format!("a declared type may nest at most {MAX_TYPE_DEPTH} deep")));
        }
        if self.tokens.eat("(") {
            let inner = self.ty(parameters, depth + 1)?;
            self.tokens.expect(")")?;
            return Ok(inner);
        }
        if self.tokens.eat("¬") {
            let mut part = |parser: &mut Self| parser.ty(parameters, depth + 1);
            return Ok(Type::Not(if self.tokens.at("(") { self.list(&mut part)? } else { vec![part(self)?] }));
        }
        let (name, _) = self.tokens.name("a type")?;
        if let Some(index) = parameters.iter().position(|&parameter| parameter == name) {
            Ok(Type::Var(index as u32))
        } else if let Some((_, base)) = BASE_TYPES.into_iter().find(|(base, _)| *base == name) {
            Ok(base)
        } else if name == "lazy" {
            Ok(Type::Lazy(Box::new(self.type_argument(parameters, depth)?)))
        } else if let Some(&data) = self.types.get(name) {
            let wanted = self.program[data].parameters as usize;
            let mut applied = Type::Data(data);
            for given in 0..wanted {
                if self.tokens.at(",") || self.tokens.at(")") {
                    self.check_arity(name, start, wanted, given)?;
                }
                applied = Type::Apply(Box::new(applied), Box::new(self.type_argument(parameters, depth + given)?));
            }
            Ok(applied)
        } else {
            Err(Diagnostic::new(start, format!("no type `{name}` is declared")))
        }
    }

    fn type_argument(&mut self, parameters: &[&str], depth: usize) -> Parsed<Type> {
        let start = self.tokens.span();
        let argument = self.ty(parameters, depth + 1)?;
        if matches!(argument, Type::Lazy(_)) || argument.representation() != Representation::Word {
            let message = "the argument of a type must be a uniform word, and not `lazy`";
            return Err(Diagnostic::new(self.tokens.since(start), message).note("wrap it in a data type"));
        }
        Ok(argument)
    }
}

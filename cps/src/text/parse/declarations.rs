//! Reads what comes before the command: the format's version, data types and C functions.

use super::cursor::Name;
use super::{Parsed, Parser};
use crate::text::lexer::Token;
use crate::text::words::{C_TYPES, c_type_name, is_reserved_operation, is_reserved_type};
use crate::{CType, DataId, Diagnostic};
use rustc_hash::FxHashSet;

impl<'a> Parser<'a> {
    pub(super) fn declarations(&mut self) -> Parsed<()> {
        self.version()?;
        self.declare_type_names();

        let mut defined = FxHashSet::default();
        let mut coercion = None;
        loop {
            if self.cursor.eat_keyword("data") || self.cursor.eat_keyword("newtype") {
                self.data(&mut defined)?;
            } else if self.cursor.eat_keyword("coercion") {
                coercion = Some(self.data(&mut defined)?);
            } else if self.cursor.eat_keyword("foreign") {
                self.foreign()?;
            } else {
                break;
            }
        }
        // The axioms are about types that may be declared after them.
        if let Some(name) = coercion {
            if !self.program[self.types[name.text]].is_coercion {
                return Err(Diagnostic::new(name.span, "a coercion type has two parameters"));
            }
            if let Some(fault) = self.program.declaration_fault() {
                return Err(Diagnostic::new(name.span, fault));
            }
        }
        self.cursor.eat("in");
        Ok(())
    }

    /// `version 1` or `version 2`, if it is there.
    fn version(&mut self) -> Parsed<()> {
        if !self.cursor.eat_keyword("version") {
            return Ok(());
        }
        if !matches!(self.cursor.peek(), Token::Number("1" | "2")) {
            return Err(self.cursor.unexpected("version 1 or 2").note("this file needs a newer Kontra"));
        }
        self.cursor.advance();
        Ok(())
    }

    /// Looks ahead for each `data T a b =` and declares `T`, so that types can mention each other in any order. It
    /// takes no token, and leaves errors to the reading that follows.
    fn declare_type_names(&mut self) {
        let mut lookahead = self.cursor.clone();
        // The names since the last token of another kind.
        let mut words = Vec::new();
        loop {
            match lookahead.peek() {
                // These can only be part of the command.
                Token::Fixed("let" | "{") | Token::End | Token::Invalid(_) => return,
                Token::Name(word) => words.push(word),
                Token::Fixed("=") => {
                    self.declare_type_name(&words);
                    words.clear();
                }
                Token::Fixed(_) | Token::Number(_) | Token::Bytes(_) => words.clear(),
            }
            lookahead.advance();
        }
    }

    /// Declares the type if `words` end with a header `data T a b`. Words before that belong to the previous
    /// declaration.
    fn declare_type_name(&mut self, words: &[&'a str]) {
        // `coercion` is not reserved, so it may also be the name of a type or of a constructor.
        let start = words.iter().position(|&word| word == "data" || word == "newtype");
        let Some(start) = start.or_else(|| words.iter().position(|&word| word == "coercion")) else { return };
        let [keyword, name, ref parameters @ ..] = words[start..] else { return };
        if self.types.contains_key(name) {
            return;
        }
        let parameter_count = parameters.len() as u32;
        let data = match keyword {
            "newtype" => self.program.declare_newtype(name, parameter_count),
            "coercion" if parameter_count == 2 => self.program.declare_coercion(name),
            _ => self.program.declare_data(name, parameter_count),
        };
        self.types.insert(name, data);
    }

    /// `T α… = constructor | …`, after the keyword. `defined` has the types whose declarations have been read.
    fn data(&mut self, defined: &mut FxHashSet<DataId>) -> Parsed<Name<'a>> {
        let name = self.cursor.name("the type's name")?;
        let mut parameters = Vec::new();
        while !self.cursor.eat("=") {
            parameters.push(self.cursor.name("a type parameter or `=`")?.text);
        }

        let data = match self.types.get(name.text) {
            Some(&data) if !is_reserved_type(name.text) && !defined.contains(&data) => data,
            _ => return Err(Diagnostic::new(name.span, format!("there is already a type `{}`", name.text))),
        };
        defined.insert(data);

        // A lone bar stands for no constructors.
        if !self.cursor.eat("|") {
            self.constructor(data, &parameters)?;
            while self.cursor.eat("|") {
                self.constructor(data, &parameters)?;
            }
        }

        match self.program.data_fault(data) {
            Some(fault) => Err(self.error_since(name.span, fault)),
            None => Ok(name),
        }
    }

    /// `[exists α….] C[(scheme, …)]`.
    fn constructor(&mut self, data: DataId, parameters: &[&'a str]) -> Parsed<()> {
        let existentials = self.quantifier("exists")?;
        let variables = [parameters, &existentials].concat();
        let name = self.new_operation_name("a constructor")?;
        let fields = self.optional_list(|parser| parser.field(&variables))?;
        let constructor = self.program.declare_constructor(data, name.text, existentials.len() as u32, fields);
        self.constructors.insert(name.text, constructor);
        Ok(())
    }

    /// `f(c-type, …) -> c-type`, after the keyword.
    fn foreign(&mut self) -> Parsed<()> {
        let name = self.new_operation_name("a C function's name")?;
        let parameters = self.list(Self::c_type)?;
        self.cursor.expect("->")?;
        let result = self.c_type()?;

        // One symbol can be declared at several types, as `f`, `f'1` and so on.
        let symbol = match name.text.split_once('\'') {
            Some((symbol, _)) => symbol,
            None => name.text,
        };
        let function = self.program.declare_foreign(symbol, parameters, result);
        self.foreigns.insert(name.text, function);

        match self.program[function].fault() {
            Some(fault) => Err(self.error_since(name.span, fault)),
            None => Ok(()),
        }
    }

    fn c_type(&mut self) -> Parsed<CType> {
        self.cursor.one_of(&C_TYPES, c_type_name)
    }

    /// A name that no constructor, foreign function or primitive has. The three share a namespace.
    fn new_operation_name(&mut self, wanted: &str) -> Parsed<Name<'a>> {
        let name = self.cursor.name(wanted)?;
        let is_declared = self.constructors.contains_key(name.text) || self.foreigns.contains_key(name.text);
        if is_declared || is_reserved_operation(name.text) {
            return Err(Diagnostic::new(name.span, format!("the name `{}` is already taken", name.text)));
        }
        Ok(name)
    }
}

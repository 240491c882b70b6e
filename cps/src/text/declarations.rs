//! Reads and writes what comes before the command: the format's version, data types and C functions.

use super::lexer::Token;
use super::parser::{Parsed, Parser};
use super::{C_TYPES, commas, is_reserved_operation, is_reserved_type, quoted, spelling};
use crate::{CType, Constructor, DataId, Diagnostic, Field, Foreign, Program, Span};
use rustc_hash::FxHashSet;

impl<'a> Parser<'a> {
    pub(super) fn declarations(&mut self) -> Parsed<()> {
        if self.tokens.eat_keyword("version") {
            if self.tokens.peek(0) != Token::Number("1") {
                return Err(self.tokens.unexpected("version 1").note("this file needs a newer Kontra"));
            }
            self.tokens.advance();
        }
        self.declare_type_names();
        let mut defined = FxHashSet::default();
        loop {
            if self.tokens.eat_keyword("data") || self.tokens.eat_keyword("newtype") {
                self.data(&mut defined)?;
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
        let (mut words, mut tokens) = (Vec::new(), self.tokens.clone());
        loop {
            let next = tokens.peek(0);
            tokens.advance();
            match next {
                Token::End | Token::Invalid(_) | Token::Fixed("let" | "{") => return,
                Token::Name(word) => words.push(word),
                token => {
                    let header = words.iter().position(|&word| word == "data" || word == "newtype");
                    if let (Token::Fixed("="), Some([keyword, name, rest @ ..])) =
                        (token, header.map(|at| &words[at..]))
                    {
                        let declare = if *keyword == "data" { Program::declare_data } else { Program::declare_newtype };
                        self.types.entry(name).or_insert_with(|| declare(&mut self.program, name, rest.len() as u32));
                    }
                    words.clear();
                }
            }
        }
    }

    fn data(&mut self, defined: &mut FxHashSet<DataId>) -> Parsed<()> {
        let (name, span) = self.tokens.name("the type's name")?;
        let mut parameters = Vec::new();
        while !self.tokens.eat("=") {
            parameters.push(self.tokens.name("a type parameter or `=`")?.0);
        }
        let unused = self.types.get(name).filter(|&&data| !is_reserved_type(name) && defined.insert(data));
        let &data = unused.ok_or_else(|| Diagnostic::new(span, format!("there is already a type `{name}`")))?;
        let mut more = !self.tokens.eat("|");
        while more {
            let existentials = self.quantifier("exists")?;
            let scope = [&parameters[..], &existentials].concat();
            let (name, _) = self.operation_name("a constructor")?;
            let fields = if self.tokens.at("(") { self.list(|parser| parser.scheme(&scope, false))? } else { vec![] };
            let id = self.program.declare_constructor(data, name, existentials.len() as u32, fields);
            self.constructors.insert(name, id);
            more = self.tokens.eat("|");
        }
        self.program.data_fault(data).map_or(Ok(()), |fault| Err(Diagnostic::new(self.tokens.since(span), fault)))
    }

    fn foreign(&mut self) -> Parsed<()> {
        let (name, span) = self.operation_name("a C function's name")?;
        // One symbol can be declared at several types, as `f`, `f'1` and so on.
        let symbol = name.split('\'').next().unwrap_or(name);
        let parameters = self.list(|parser| parser.tokens.one_of(&C_TYPES))?;
        self.tokens.expect("->")?;
        let result = self.tokens.one_of(&C_TYPES)?;
        let id = self.program.declare_foreign(symbol, parameters, result);
        self.foreigns.insert(name, id);
        self.program[id].fault().map_or(Ok(()), |fault| Err(Diagnostic::new(self.tokens.since(span), fault)))
    }

    /// A new name among the constructors, foreign functions and primitives.
    fn operation_name(&mut self, what: &str) -> Parsed<(&'a str, Span)> {
        let (name, span) = self.tokens.name(what)?;
        if is_reserved_operation(name) || self.constructors.contains_key(name) || self.foreigns.contains_key(name) {
            return Err(Diagnostic::new(span, format!("the name `{name}` is already taken")));
        }
        Ok((name, span))
    }
}

pub(super) fn show_declarations(program: &Program) -> String {
    let mut text = String::new();
    for (_, data) in program.data() {
        let alternative = |Constructor { name, existentials, fields, .. }: &Constructor| {
            let field = |field: &Field| {
                program.show_quantifier("forall", data.parameters + existentials, field.quantified)
                    + &program.show_type(&field.ty)
            };
            let fields =
                if fields.is_empty() { String::new() } else { format!("({})", commas(fields.iter().map(field))) };
            format!("{}{}{fields}", program.show_quantifier("exists", data.parameters, *existentials), quoted(name))
        };
        let alternatives: Vec<_> = data.constructors.iter().map(|&id| alternative(&program[id])).collect();
        let alternatives = if alternatives.is_empty() { "|".into() } else { alternatives.join(" | ") };
        let keyword = if data.is_newtype { "newtype" } else { "data" };
        text += &format!(
            "{keyword} {}{} = {alternatives}\n",
            quoted(&data.name),
            program.show_variables(0..data.parameters)
        );
    }
    let c_type = |ty: &CType| spelling(&C_TYPES, ty).unwrap_or_default().to_owned();
    for (_, Foreign { name, parameters, result, .. }) in program.foreigns() {
        text += &format!("foreign {}({}) -> {}\n", quoted(name), commas(parameters.iter().map(c_type)), c_type(result));
    }
    if text.is_empty() { text } else { text + "\n" }
}

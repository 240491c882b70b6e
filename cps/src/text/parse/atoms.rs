//! Reads atoms and patterns.

use super::{Parsed, Parser};
use crate::text::lexer::{Token, unescape};
use crate::{Atom, Diagnostic, IBig, Operand, Pattern};

impl Parser<'_> {
    pub(super) fn atom(&mut self) -> Parsed<Atom> {
        let ready = self.cursor.eat("&");
        let operand = self.operand()?;
        Ok(Atom { operand, ready })
    }

    /// A constructor without fields is read as a variable, since a binder may shadow it.
    fn operand(&mut self) -> Parsed<Operand> {
        match self.cursor.peek() {
            Token::Number(text) => self.number(text),
            Token::Bytes(contents) => self.bytes(contents),
            Token::Fixed("≡") => {
                self.cursor.advance();
                Ok(Operand::Refl)
            }
            Token::Name(_) | Token::Fixed(_) | Token::Invalid(_) | Token::End => {
                Ok(Operand::Var(self.variable("a variable or a literal")?))
            }
        }
    }

    /// Takes the next token, which is a number with this text.
    fn number(&mut self, text: &str) -> Parsed<Operand> {
        let Some(operand) = self.value_of_number(text) else {
            return Err(Diagnostic::new(self.cursor.span(), format!("`{text}` is malformed or out of range")));
        };
        self.cursor.advance();
        Ok(operand)
    }

    fn value_of_number(&mut self, text: &str) -> Option<Operand> {
        if let Some(digits) = text.strip_suffix("i64") {
            Some(Operand::I64(digits.parse().ok()?))
        } else if let Some(bits) = text.strip_prefix("0f") {
            Some(Operand::F64(u64::from_str_radix(bits, 16).ok()?))
        } else if text.contains(['.', 'e']) {
            Some(Operand::F64(text.parse::<f64>().ok()?.to_bits()))
        } else {
            Some(self.program.integer(text.parse::<IBig>().ok()?))
        }
    }

    /// Takes the next token, which is a `bytes` literal with these contents.
    fn bytes(&mut self, contents: &str) -> Parsed<Operand> {
        let Some(bytes) = unescape(contents) else {
            return Err(Diagnostic::new(self.cursor.span(), "this literal has a malformed escape"));
        };
        self.cursor.advance();
        Ok(self.program.bytes(bytes))
    }

    pub(super) fn pattern(&mut self) -> Parsed<Pattern> {
        if let Token::Number(text) = self.cursor.peek() {
            return self.literal_pattern(text);
        }
        let name = self.cursor.name("a pattern")?;
        if name.text == "_" {
            return Ok(Pattern::Default);
        }
        let Some(&constructor) = self.constructors.get(name.text) else {
            return Err(Diagnostic::new(name.span, format!("no constructor `{}` is declared", name.text)));
        };
        let field_names = self.optional_list(|parser| parser.cursor.name("a variable"))?;
        self.check_arity(name, self.program[constructor].fields.len(), field_names.len())?;

        // The variables need no annotations, because the declaration has their representations.
        let mut fields = Vec::with_capacity(field_names.len());
        for (index, field_name) in field_names.into_iter().enumerate() {
            let representation = self.program[constructor].fields[index].ty.representation();
            fields.push(self.binder(field_name, representation));
        }
        Ok(Pattern::Constructor(constructor, fields))
    }

    fn literal_pattern(&mut self, text: &str) -> Parsed<Pattern> {
        let span = self.cursor.span();
        let literal = self.number(text)?;
        if let Operand::Int(value) = literal {
            Ok(Pattern::Int(value))
        } else if let Operand::I64(value) = literal {
            Ok(Pattern::I64(value))
        } else {
            Err(Diagnostic::new(span, "a literal pattern must be an integer that fits 64 bits"))
        }
    }
}

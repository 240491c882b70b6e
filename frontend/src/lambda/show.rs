//! Makes the program that prints a term's value as Haskell's `show` does. It is IR, so it is checked with the term.

use super::builder::{Builder, Frame};
use super::convert::{Converter, Name};
use super::tree::NodeId;
use super::types::{Shape, shape};
use crate::haskell::CONTROL_NAMES;
use crate::unify::Ty;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{
    Arm, Atom, Binding, CType, Command, CommandId, Operand, Pattern, Primitive, Program, Representation, Span, Value,
    Var,
};

/// What is printed for a function inside a pair.
const FUNCTION: &str = "<function>";

/// The program that evaluates a term, with all the components of its pairs, and then prints it on one line.
pub(super) fn print_value(mut converter: Converter, root: NodeId) -> Program {
    let span = converter.tree.span(root);
    let ty = converter.typing.ty;
    let block = converter.builder.open();
    let value = converter.evaluate(root, Name { text: "it", span });

    // Nothing is written until all is evaluated, since a component may loop, or return to an earlier continuation.
    let mut shower = Shower { converter, span, pieces: Vec::new(), character_function: None };
    shower.show(value, ty);
    shower.literal("\n");
    let Shower { converter: Converter { mut builder, .. }, pieces, .. } = shower;

    let write = define_write(&mut builder, span);
    let token = primitive(&mut builder, "w", Representation::World, Primitive::World, Vec::new(), span);
    for piece in pieces {
        let continuation = builder.fresh("j", span);
        let command = builder.jump(write, vec![token.into(), piece, Operand::I64(0).into(), continuation.into()], span);
        builder.push(Frame::Return { continuation, parameters: Vec::new(), command }, span);
    }
    let end = builder.jump(builder.program.halt(), Vec::new(), span);
    let root = builder.close(block, end);
    builder.finish(root)
}

struct Shower<'a> {
    converter: Converter<'a>,
    span: Span,
    /// The `bytes` to write, in order.
    pieces: Vec<Atom>,
    /// The function that gives the text of a character, once it has been bound.
    character_function: Option<Var>,
}

impl Shower<'_> {
    /// Adds the pieces of a value's text, and the commands that compute them.
    fn show(&mut self, value: Atom, ty: Ty) {
        let span = self.span;
        match shape(&self.converter.typing.table, ty) {
            Shape::Integer => {
                let builder = &mut self.converter.builder;
                let digits = primitive(builder, "text", Representation::Word, Primitive::IntDecimal, vec![value], span);
                self.pieces.push(digits.into());
            }
            Shape::Bool => self.boolean(value),
            Shape::Char => self.character(value),
            Shape::Pair(first_type, second_type) => ensure_sufficient_stack(|| {
                let (first, second) = self.converter.components(value, span);
                self.literal("(");
                let first = self.converter.demand(first, Name { text: "v", span });
                self.show(first, first_type);
                self.literal(",");
                let second = self.converter.demand(second, Name { text: "v", span });
                self.show(second, second_type);
                self.literal(")");
            }),
            Shape::Function(..) => self.literal(FUNCTION),
            // No value has every type, so the evaluation of this component never returns.
            Shape::Variable(_) => {}
        }
    }

    fn literal(&mut self, text: &str) {
        self.pieces.push(self.converter.builder.program.bytes(text).into());
    }

    fn boolean(&mut self, value: Atom) {
        let continuation = self.converter.builder.fresh("j", self.span);
        let yes = self.give_text(continuation, "True");
        let no = self.give_text(continuation, "False");
        let choice = self.converter.case_of_boolean(value, yes, no);
        self.piece_from(continuation, choice);
    }

    fn character(&mut self, value: Atom) {
        let function = match self.character_function {
            Some(function) => function,
            None => self.define_character_function(),
        };
        self.character_function = Some(function);
        let continuation = self.converter.builder.fresh("j", self.span);
        self.piece_from(continuation, Command::Jump(function, vec![value, continuation.into()]));
    }

    /// No operation makes a character, so the function has one arm for each literal of the term.
    fn define_character_function(&mut self) -> Var {
        let span = self.span;
        let r = self.converter.builder.fresh("r", span);
        let mut arms = Vec::new();
        for &code in &self.converter.tree.features().characters {
            arms.push(Arm::new(Pattern::I64(code.into()), self.give_text(r, &show_character(code))));
        }

        let builder = &mut self.converter.builder;
        let character = builder.fresh("c", span);
        let code = builder.program.fresh("code", Representation::I64, span);
        let choice = builder.program.add(Command::Case(code.into(), arms), span);
        let pattern = Pattern::Constructor(self.converter.declarations.character(), vec![code]);
        let body = builder.program.add(Command::Case(character.into(), vec![Arm::new(pattern, choice)]), span);
        let function = builder.fresh("show_char", span);
        builder.bind(function, Value::Continuation(vec![character, r], body), span);
        function
    }

    /// `continuation("text")`.
    fn give_text(&mut self, continuation: Var, text: &str) -> CommandId {
        let bytes = self.converter.builder.program.bytes(text);
        self.converter.builder.jump(continuation, vec![bytes.into()], self.span)
    }

    /// Adds the piece that a command passes to a continuation.
    fn piece_from(&mut self, continuation: Var, command: Command) {
        let builder = &mut self.converter.builder;
        let text = builder.fresh("text", self.span);
        let command = builder.program.add(command, self.span);
        builder.push(Frame::Return { continuation, parameters: vec![text], command }, self.span);
        self.pieces.push(text.into());
    }
}

/// Binds `write(w, text, index, r)`, which writes the bytes of `text` from `index` on.
fn define_write(builder: &mut Builder, span: Span) -> Var {
    let write = builder.fresh("write", span);
    let token = builder.program.fresh("w", Representation::World, span);
    let text = builder.fresh("text", span);
    let index = builder.program.fresh("index", Representation::I64, span);
    let r = builder.fresh("r", span);
    let raw = |builder: &mut Builder, name, operation, arguments| {
        Atom::from(primitive(builder, name, Representation::I64, operation, arguments, span))
    };

    // Write one byte, and go on to the next.
    let block = builder.open();
    let byte = raw(builder, "byte", Primitive::BytesGet8, vec![token.into(), text.into(), index.into()]);
    let putchar = builder.program.declare_foreign("putchar", vec![CType::World, CType::I32], CType::I32);
    let ignored = builder.program.fresh("_", Representation::I64, span);
    builder.bind(ignored, Value::Foreign(putchar, vec![token.into(), byte]), span);
    let next = raw(builder, "next", Primitive::I64Add, vec![index.into(), Operand::I64(1).into()]);
    let again = builder.jump(write, vec![token.into(), text.into(), next, r.into()], span);
    let write_byte = builder.close(block, again);

    // Do that only if a byte is left.
    let block = builder.open();
    let length = raw(builder, "length", Primitive::BytesLength, vec![text.into()]);
    let has_more = raw(builder, "more", Primitive::I64Lt, vec![index.into(), length]);
    let done = builder.jump(r, Vec::new(), span);
    let arms = vec![Arm::new(Pattern::I64(0), done), Arm::new(Pattern::Default, write_byte)];
    let choice = builder.program.add(Command::Case(has_more, arms), span);
    let body = builder.close(block, choice);

    let definition = Value::Continuation(vec![token, text, index, r], body);
    builder.push(Frame::LetRec(Binding::new(write, definition)), span);
    write
}

/// Adds `let name = operation(arguments…) in □`.
fn primitive(
    builder: &mut Builder,
    name: &str,
    representation: Representation,
    operation: Primitive,
    arguments: Vec<Atom>,
    span: Span,
) -> Var {
    let result = builder.program.fresh(name, representation, span);
    builder.bind(result, Value::Primitive(operation, arguments), span);
    result
}

/// The literal that Haskell shows for a character.
fn show_character(code: u32) -> String {
    let inside = match u8::try_from(code) {
        Ok(0x07) => r"\a".into(),
        Ok(0x08) => r"\b".into(),
        Ok(b'\t') => r"\t".into(),
        Ok(b'\n') => r"\n".into(),
        Ok(0x0b) => r"\v".into(),
        Ok(0x0c) => r"\f".into(),
        Ok(b'\r') => r"\r".into(),
        Ok(b'\'') => r"\'".into(),
        Ok(b'\\') => r"\\".into(),
        Ok(0x7f) => r"\DEL".into(),
        Ok(control @ ..b' ') => format!(r"\{}", CONTROL_NAMES[usize::from(control)]),
        Ok(plain @ b' '..=b'~') => char::from(plain).to_string(),
        _ => format!(r"\{code}"),
    };
    format!("'{inside}'")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::haskell::scan_character;

    #[test]
    fn a_character_is_shown_as_an_ascii_literal_that_reads_back() {
        for code in (0..300).chain([0xd800, 0x10ffff]) {
            let literal = show_character(code);
            assert!(literal.bytes().all(|byte| matches!(byte, b' '..=b'~')), "{literal}");
            assert_eq!(scan_character(&literal).unwrap().value, code, "{literal}");
        }
    }
}

//! Reads the bindings of `let` and `let rec`.

use super::cursor::Name;
use super::{Parsed, Parser};
use crate::text::lexer::Token;
use crate::text::words::{ANNOTATED, annotation};
use crate::{
    Atom, Binding, Command, CommandId, Diagnostic, Hint, Primitive, Program, Representation, Span, Type, Value, Var,
};
use rustc_hash::FxHashMap;

/// Only the members of a `let rec` may have signatures.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum LetKind {
    Plain,
    Recursive,
}

/// A `let` or `let rec` whose body is still to be read.
pub(super) struct Group {
    members: Members,
    /// The place to blame for a fault in it.
    span: Span,
}

enum Members {
    Plain(Binding),
    Recursive(Vec<Binding>),
}

impl Group {
    /// Adds the command that binds the group. The caller gives it its body, once that is read.
    pub(super) fn add_without_body(self, program: &mut Program) -> CommandId {
        let body = program.root();
        let command = match self.members {
            Members::Plain(binding) => Command::Let(binding, body),
            Members::Recursive(bindings) => Command::LetRec(bindings, body),
        };
        program.add(command, self.span)
    }
}

/// A constructor, a primitive or a foreign function, applied to its arguments.
struct Operation {
    value: Value,
    result: Representation,
}

impl<'a> Parser<'a> {
    /// What is between `let` and `in`.
    pub(super) fn group(&mut self) -> Parsed<Group> {
        let kind = if self.cursor.eat_keyword("rec") { LetKind::Recursive } else { LetKind::Plain };

        // The group's place is its first binding, or only the first word of that if it has a body.
        let start = self.cursor.span();
        let first = self.binding(kind)?;
        let span = if first.value.code().is_some() { start } else { self.cursor.since(start) };
        if kind == LetKind::Plain {
            return Ok(Group { members: Members::Plain(first), span });
        }

        let mut bindings = vec![first];
        while self.cursor.eat_keyword("and") {
            bindings.push(self.binding(kind)?);
        }
        self.check_distinct_names(&bindings)?;
        Ok(Group { members: Members::Recursive(bindings), span })
    }

    fn check_distinct_names(&self, bindings: &[Binding]) -> Parsed<()> {
        let mut places = FxHashMap::default();
        for binding in bindings {
            let name = self.program.name(binding.var);
            let span = self.program.var_span(binding.var);
            if let Some(first) = places.insert(name, span) {
                let message = format!("`{name}` is defined twice in one group");
                return Err(Diagnostic::new(span, message).label(first, "first here"));
            }
        }
        Ok(())
    }

    fn binding(&mut self, kind: LetKind) -> Parsed<Binding> {
        let start = self.cursor.span();
        let hint = self.hint();
        let binding = self.plain_binding(kind)?;
        if hint.is_some() && binding.value.code().is_none() {
            return Err(Diagnostic::new(start, "only a continuation or a thunk can have a hint"));
        }
        self.program.set_hint(binding.var, hint);
        Ok(binding)
    }

    pub(super) fn hint(&mut self) -> Option<Hint> {
        Hint::ALL.iter().copied().find(|hint| self.cursor.eat_keyword(hint.name()))
    }

    fn plain_binding(&mut self, kind: LetKind) -> Parsed<Binding> {
        let is_poly = self.cursor.peek_second() == Token::Name("lazy") && self.cursor.eat_keyword("poly");
        let is_lazy = self.cursor.eat_keyword("lazy");
        let name = self.cursor.name("a name to bind")?;
        if is_lazy {
            let thunk = self.thunk(name, kind)?;
            self.program.set_poly(thunk.var, is_poly);
            Ok(thunk)
        } else if self.cursor.at("=") || self.cursor.at(":") {
            self.operation_binding(name, kind)
        } else {
            self.continuation(name, kind)
        }
    }

    /// `(parameter, …) = command`, after the name.
    pub(super) fn continuation(&mut self, name: Name<'a>, kind: LetKind) -> Parsed<Binding> {
        let var = self.binder(name, Representation::Word);
        let parameters = self.list(Self::parameter)?;
        let signature = self.signature_and_equals(kind)?;
        self.program.set_signature(var, signature);
        let body = self.command()?;
        Ok(Binding::new(var, Value::Continuation(parameters, body)))
    }

    /// `(r) = command`, after `lazy` and the name.
    fn thunk(&mut self, name: Name<'a>, kind: LetKind) -> Parsed<Binding> {
        let var = self.binder(name, Representation::Word);
        let result = self.one_continuation(Self::parameter)?;
        let signature = self.signature_and_equals(kind)?;
        self.program.set_signature(var, signature);
        let body = self.command()?;
        Ok(Binding::new(var, Value::Thunk(result, body)))
    }

    /// `= operation(a, …)`, after the name. The variable is made last, since the operation decides its representation.
    fn operation_binding(&mut self, name: Name<'a>, kind: LetKind) -> Parsed<Binding> {
        let signature = self.signature_and_equals(kind)?;
        let operation = self.operation()?;
        let var = self.binder(name, operation.result);
        self.program.set_signature(var, signature);
        Ok(Binding::new(var, operation.value))
    }

    /// `: scheme =`, or just `=`.
    fn signature_and_equals(&mut self, kind: LetKind) -> Parsed<Option<Type>> {
        let mut signature = None;
        if kind == LetKind::Recursive && self.cursor.eat(":") {
            signature = Some(self.signature()?);
        }
        self.cursor.expect("=")?;
        Ok(signature)
    }

    fn parameter(&mut self) -> Parsed<Var> {
        let name = self.cursor.name("a parameter")?;
        let mut representation = Representation::Word;
        if self.cursor.eat(":") {
            representation = self.cursor.one_of(&ANNOTATED, annotation)?;
        }
        Ok(self.binder(name, representation))
    }

    fn operation(&mut self) -> Parsed<Operation> {
        let is_strict = self.cursor.eat("!");
        let name = self.cursor.name("a constructor, a primitive or a foreign function")?;
        let arguments = self.optional_list(Self::atom)?;

        if is_strict {
            let Some(primitive) = Primitive::named(&format!("!{}", name.text)) else {
                return Err(Diagnostic::new(name.span, format!("there is no primitive `!{}`", name.text)));
            };
            return self.primitive(name, primitive, arguments);
        }
        if let Some(&constructor) = self.constructors.get(name.text) {
            self.check_arity(name, self.program[constructor].fields.len(), arguments.len())?;
            return Ok(Operation { value: Value::Construct(constructor, arguments), result: Representation::Word });
        }
        if let Some(&function) = self.foreigns.get(name.text) {
            self.check_arity(name, self.program[function].parameters.len(), arguments.len())?;
            let result = self.program[function].result.ir_type().representation();
            return Ok(Operation { value: Value::Foreign(function, arguments), result });
        }
        if let Some(primitive) = Primitive::named(name.text) {
            return self.primitive(name, primitive, arguments);
        }

        let message = format!("`{}` is no constructor, primitive or foreign function", name.text);
        Err(Diagnostic::new(name.span, message)
            .note("a continuation does not return: pass it another one, which receives the result"))
    }

    fn primitive(&self, name: Name<'a>, primitive: Primitive, arguments: Vec<Atom>) -> Parsed<Operation> {
        self.check_arity(name, primitive.parameters().len(), arguments.len())?;
        Ok(Operation { value: Value::Primitive(primitive, arguments), result: primitive.result().representation() })
    }
}

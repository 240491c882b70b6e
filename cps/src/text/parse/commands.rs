//! Reads commands.

use super::bindings::LetKind;
use super::{Parsed, Parser};
use crate::support::ensure_sufficient_stack;
use crate::{Arm, Catch, Command, CommandId, Span};

impl Parser<'_> {
    /// `let … in let … in command { … } { … }`, with any number of each kind of binding.
    pub(super) fn command(&mut self) -> Parsed<CommandId> {
        // A chain of `let`s may be as long as the program, so it is read by a loop.
        let mut lets = Vec::new();
        while self.cursor.eat("let") {
            lets.push(ensure_sufficient_stack(|| self.group())?.add_without_body(&mut self.program));
            self.cursor.expect("in")?;
        }

        let mut command = ensure_sufficient_stack(|| self.simple_command())?;

        // Each of Thielecke's bindings encloses the command and the bindings before it.
        while self.cursor.eat("{") {
            let hint = self.hint();
            let name = self.cursor.name("a continuation's name")?;
            let binding = ensure_sufficient_stack(|| self.continuation(name, LetKind::Plain))?;
            self.program.set_hint(binding.var, hint);
            self.cursor.expect("}")?;
            command = self.program.add(Command::Let(binding, command), name.span);
        }

        for id in lets.into_iter().rev() {
            let (Command::Let(_, body) | Command::LetRec(_, body)) = &mut self.program[id] else {
                unreachable!("a group is added as a `let`")
            };
            *body = command;
            command = id;
        }
        Ok(command)
    }

    /// A command that has no bindings, unless they are in parentheses.
    fn simple_command(&mut self) -> Parsed<CommandId> {
        let start = self.cursor.span();
        if self.cursor.eat("(") {
            let inner = self.command()?;
            self.cursor.expect(")")?;
            return Ok(inner);
        }
        if self.cursor.eat_keyword("case") {
            return self.case(start);
        }

        let command = if self.cursor.eat_keyword("force") {
            let thunk = self.atom()?;
            let continuation = self.one_continuation(|parser| parser.variable("a continuation"))?;
            Command::Force(thunk, continuation)
        } else if self.cursor.eat_keyword("raise") {
            Command::Raise(self.atom()?)
        } else if self.cursor.eat_keyword("catch") {
            Command::from(self.catch(start)?)
        } else {
            let target = self.variable("a command")?;
            let arguments = self.list(Self::atom)?;
            Command::Jump(target, arguments)
        };
        Ok(self.program.add(command, self.cursor.since(start)))
    }

    /// `body(token, continuation) with handler`, after the `catch` at `start`.
    fn catch(&mut self, start: Span) -> Parsed<Catch> {
        let body = self.variable("a continuation")?;
        let arguments = self.list(|parser| parser.variable("a variable"))?;
        let [token, continuation] = arguments[..] else {
            return Err(self.error_since(start, "`catch` passes a token and a continuation"));
        };
        self.cursor.expect_word("with")?;
        let handler = self.variable("a handler")?;
        Ok(Catch { body, token, continuation, handler })
    }

    /// `a of { pattern -> command | … }`, after the `case` at `start`.
    fn case(&mut self, start: Span) -> Parsed<CommandId> {
        let scrutinee = self.atom()?;
        // The command's place leaves out the arms, so that an error in it quotes one line.
        let span = self.cursor.since(start);
        self.cursor.expect_word("of")?;
        self.cursor.expect("{")?;

        let mut arms = Vec::new();
        while !self.cursor.eat("}") {
            // The bar is optional before the first arm.
            let has_bar = self.cursor.eat("|");
            if !has_bar && !arms.is_empty() {
                return Err(self.cursor.unexpected("`|` or `}`"));
            }
            let pattern = self.pattern()?;
            self.cursor.expect("->")?;
            let body = self.command()?;
            arms.push(Arm::new(pattern, body));
        }
        Ok(self.program.add(Command::Case(scrutinee, arms), span))
    }
}

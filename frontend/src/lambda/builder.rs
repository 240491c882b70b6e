//! Builds commands in the order that they run, although a command of the IR needs its successor first.

use kontra_cps::{Arm, Atom, Binding, Command, CommandId, Pattern, Program, Representation, Span, Value, Var};

/// A command with a hole for what runs after it.
pub(super) enum Frame {
    /// `let binding in □`.
    Let(Binding),
    /// `let rec binding in □`.
    LetRec(Binding),
    /// `let continuation(parameters…) = □ in command`.
    Return { continuation: Var, parameters: Vec<Var>, command: CommandId },
    /// `case scrutinee of { pattern -> □ }`.
    Case { scrutinee: Atom, pattern: Pattern },
}

/// The start of a command that is being built. Blocks are closed in the reverse of the order that they were opened.
#[must_use]
pub(super) struct Block(usize);

pub(super) struct Builder {
    pub(super) program: Program,
    /// The frames of all the open blocks, the outermost first.
    frames: Vec<(Frame, Span)>,
}

impl Builder {
    pub(super) fn new(program: Program) -> Self {
        Self { program, frames: Vec::new() }
    }

    /// A new variable for a uniform word.
    pub(super) fn fresh(&mut self, name: &str, span: Span) -> Var {
        self.program.fresh(name, Representation::Word, span)
    }

    pub(super) fn open(&self) -> Block {
        Block(self.frames.len())
    }

    /// Adds a frame to the innermost open block.
    pub(super) fn push(&mut self, frame: Frame, span: Span) {
        self.frames.push((frame, span));
    }

    /// Adds `let var = value in □`.
    pub(super) fn bind(&mut self, var: Var, value: Value, span: Span) {
        self.push(Frame::Let(Binding::new(var, value)), span);
    }

    /// The command that is a block's frames around `last`.
    pub(super) fn close(&mut self, block: Block, last: CommandId) -> CommandId {
        let mut rest = last;
        for (frame, span) in self.frames.drain(block.0..).rev() {
            let command = match frame {
                Frame::Let(binding) => Command::Let(binding, rest),
                Frame::LetRec(binding) => Command::LetRec(vec![binding], rest),
                Frame::Return { continuation, parameters, command } => {
                    Command::Let(Binding::new(continuation, Value::Continuation(parameters, rest)), command)
                }
                Frame::Case { scrutinee, pattern } => Command::Case(scrutinee, vec![Arm::new(pattern, rest)]),
            };
            rest = self.program.add(command, span);
        }
        rest
    }

    pub(super) fn jump(&mut self, target: Var, arguments: Vec<Atom>, span: Span) -> CommandId {
        self.program.add(Command::Jump(target, arguments), span)
    }

    pub(super) fn finish(mut self, root: CommandId) -> Program {
        debug_assert!(self.frames.is_empty(), "each block has been closed");
        self.program.set_root(root);
        self.program
    }
}
